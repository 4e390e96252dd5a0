import type { Verdict } from "../reports/report.js";

export const EXIT: Record<Verdict | "usage", number> = { holds: 0, proved: 0, refuted: 1, usage: 2, inconclusive: 3 };
