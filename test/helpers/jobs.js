import { QUIET } from "../../runner/jobs/job.js";

/** Confirmation by Z3 has tests of its own. */
const absentZ3 = { check: async () => ({ status: "unknown", reason: "not asked" }) };

export const quietJob = (solver = absentZ3) => ({ ...QUIET, signal: new AbortController().signal, solver });
