/** How the claims of an audit are arranged: the answer first, and then the grids of searches behind it. */
import { titleOf } from "../properties/kinds.js";
import type { Claim, Report, Verdict } from "./report.js";
import { PROPOSITIONS } from "./verdict.js";
import { engineText } from "./wording.js";

/** The claims that show the faults in programs. */
export const PROGRAM_CLAIMS = ["ordinary-program", "program-values"];

const SUBJECTS = { paper: "as printed", repaired: "with four repairs", tight: "in tight" };

/** For each engine and proposition, the claim that counts: any that is refuted or unsettled, or else the strongest. */
export function answersOf({ claims }: Report): Claim[] {
  const order: Verdict[] = ["refuted", "inconclusive", "proved", "holds"];
  return Object.entries(SUBJECTS).flatMap(([engine, subject]) =>
    Object.values(PROPOSITIONS).flatMap(({ id, title }) => {
      const own = claims.filter((claim) => claim.id === id && claim.engine === engine && !claim.reading);
      const claim = order.flatMap((verdict) => own.filter((each) => each.verdict === verdict))[0];
      const detail = [...new Set(own.flatMap(({ kinds = [] }) => kinds))].map(titleOf).sort().join("; ");
      return claim ? [{ ...claim, title: `${title}, ${subject}`, engine: undefined, detail: detail || undefined }] : [];
    }),
  );
}

/** The audit's searches as one grid for each proposition: a row for each engine and reading, a column for each start. */
export function gridsOf(report: Report): { title: string; starts: string[]; rows: Claim[][] }[] {
  const searches =
    report.command === "audit" ? report.claims.filter((claim) => claim.method === "search" && claim.start) : [];
  return [...new Set(searches.map((claim) => claim.title))].map((title) => {
    const own = searches.filter((claim) => claim.title === title);
    const rows = [...new Set(own.map(engineText))].map((subject) =>
      own.filter((claim) => engineText(claim) === subject),
    );
    return { title, starts: rows[0].map((claim) => claim.start ?? ""), rows };
  });
}

/** What a grid's searches covered. That is told of its last row, `repaired`, whose runs no failure cut short. */
export function gridBounds(rows: readonly Claim[][]): string {
  const { bounds, start } = rows[rows.length - 1][0];
  return bounds.replace(/^[\d,]+ steps?: /, "").replace(`; ${start} starts`, "");
}

export function claimsOutsideGrids(report: Report): Claim[] {
  const inGrids = new Set(gridsOf(report).flatMap((grid) => grid.rows.flat()));
  return report.claims.filter((claim) => !inGrids.has(claim));
}
