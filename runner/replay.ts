/** `replay`: run saved counterexamples against an engine, as they are. */
import { plural, reasonOf } from "../model/errors.js";
import { type OracleName, oracleNamed } from "../properties/oracle.js";
import { Referee } from "../properties/referee.js";
import type { Solver } from "../properties/smt/solver.js";
import { type EngineSpec, infoOf, withDriver } from "./drivers/open.js";
import type { Job } from "./job.js";
import { foundBy } from "./play.js";
import type { Claim, Counterexample, Report } from "./result.js";
import { opsIn, replayCase, type SavedCase } from "./saved.js";
import { Tally } from "./search/tally.js";
import { settle } from "./settle.js";
import { judgement, NOTHING_CHECKED, reportOf } from "./verdict.js";

export interface ReplayOptions {
  engine: EngineSpec;
  oracle: OracleName;
  patience?: number;
}

export async function runReplay(
  cases: readonly SavedCase[],
  options: ReplayOptions,
  { signal }: Job,
  solver: Solver,
): Promise<Report> {
  const { engine, oracle, patience } = options;
  const tally = new Tally();
  const findings: Counterexample[] = [];
  /** For each case that was played to its end or to a fault, nothing; for the others, why not. */
  const obstacles = new Map<SavedCase, string | undefined>();
  let info = infoOf(engine);
  let stopped = NOTHING_CHECKED;
  try {
    await withDriver(engine, { signal, patience }, async (driver) => {
      info = infoOf(engine, driver);
      const table = { driver, signal, referee: new Referee(oracleNamed(oracle, solver)) };
      for (const [index, saved] of cases.entries()) {
        const missing = opsIn(saved).find((op) => !driver.steps.includes(op));
        const { plays, unfinished } = missing
          ? { plays: [], unfinished: `${saved.file}: the engine does not take ${missing} steps` }
          : await replayCase(table, saved);
        const found = foundBy("corpus", [index], saved.file);
        for (const played of plays) {
          tally.countPlay(played, found);
          findings.push(...played.counterexamples(found));
          if (played.breakdown) await driver.restart();
        }
        tally.counts.replayed.cases += Number(plays.length > 0);
        obstacles.set(saved, unfinished);
      }
    });
  } catch (error) {
    stopped = reasonOf(error);
  }

  const settled = await settle(findings, { engine, signal, patience, solver, shrink: false });
  const problemsOf = (saved: SavedCase): string[] =>
    obstacles.has(saved) ? [obstacles.get(saved) ?? []].flat() : [stopped];
  const claims = cases.map((saved, index): Claim => {
    const own = ({ found }: Counterexample): boolean => found.rank[1] === index;
    const evidence = { counterexamples: settled.counterexamples.filter(own), flaky: settled.flaky.filter(own) };
    const judged = judgement({ ...evidence, problems: problemsOf(saved) }, 1);
    const bounds = `this one case, of ${plural(saved.steps.length, "step")}`;
    return { id: `case-${index + 1}`, title: saved.file, ...judged, bounds, engine: info.name };
  });
  tally.counts.replayed.steps = tally.steps;
  const problems =
    cases.length > 0 ? [...new Set(cases.flatMap(problemsOf))] : ["the files hold no counterexample to replay"];
  return reportOf("replay", {
    engine: info,
    options: { oracle },
    claims,
    ...tally.total(info.steps),
    problems,
    ...settled,
  });
}
