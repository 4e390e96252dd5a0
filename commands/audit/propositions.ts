/** Both propositions, searched under each reading and from each kind of start, for both engines. */

import { STARTS } from "../../model/dominance.js";
import { HeapEngine } from "../../model/engines/engine.js";
import { DEFAULT_READING, OTHER_READINGS } from "../../model/engines/paper.js";
import { Repaired } from "../../model/engines/repaired.js";
import { toData, toFlat } from "../../model/formats/graphs.js";
import { toFlatStep } from "../../model/formats/steps.js";
import type { Op } from "../../model/step.js";
import { smallestFirst } from "../../reports/counts.js";
import type { Claim, Counterexample, Counts, Report } from "../../reports/report.js";
import { PROPOSITIONS } from "../../reports/verdict.js";
import type { EngineSpec } from "../../runner/drivers/open.js";
import { caseKey } from "../../runner/files/saved-cases.js";
import type { Job } from "../../runner/jobs/job.js";
import type { SearchOptions } from "../../runner/search/plan.js";
import { runCheck } from "../check.js";
import { BLAME } from "./blame.js";

export interface PropositionSearch {
  claims: Claim[];
  counterexamples: Counterexample[];
  otherReadings: Counterexample[];
  /** Those of `paper` from the most general start. The other searches cover the same cases, or some of them. */
  counts: Counts;
}

/** The ambiguity that bears on each proposition. */
const AMBIGUITY = { rewrite: "unshared", bubble: "adjusted" } as const;

export async function searchProposition(op: Op, options: SearchOptions, job: Job): Promise<PropositionSearch> {
  const other = AMBIGUITY[op];
  const subjects: { engine: EngineSpec; name: string; reading?: string }[] = [
    { engine: { builtin: "paper" }, name: "paper" },
    {
      engine: { builtin: "paper", reading: { ...DEFAULT_READING, ...OTHER_READINGS[other] } },
      name: "paper",
      reading: other,
    },
    { engine: { builtin: "repaired" }, name: "repaired" },
  ];
  const claims: Claim[] = [];
  const fromWidestStart: Report[] = [];
  for (const { engine, name, reading } of subjects) {
    const stage = `${PROPOSITIONS[op].title}: searching ${name}${reading ? `, reading "${reading}"` : ""}`;
    const reports: Report[] = [];
    for (const start of options.start ? [options.start] : STARTS) {
      const progress = (_: string, detail = ""): void => job.progress(stage, `${start} starts ${detail}`);
      reports.push(await runCheck(engine, { ...options, only: op, start }, { ...job, progress }));
    }
    claims.push(...reports.map(({ claims: [claim] }) => ({ ...claim, reading })));
    fromWidestStart.push(reports[0]);
  }

  const [paper, reread, repaired] = fromWidestStart;
  // A reading is worth a counterexample of its own where it takes away one of the default reading's.
  const isNew = (candidate: Counterexample): boolean =>
    !paper.counterexamples.map(caseKey).includes(caseKey(candidate));
  return {
    claims,
    counterexamples: [...smallestFirst(paper.counterexamples).map(explained), ...repaired.counterexamples],
    otherReadings: smallestFirst(reread.counterexamples.filter(isNew)).map((each) => ({ ...each, reading: other })),
    counts: paper,
  };
}

/** Adds the line of the paper that is at fault, and what `repaired` makes of the same case. */
function explained(counterexample: Counterexample): Counterexample {
  const engine = new HeapEngine(new Repaired());
  const { states, graph, steps, kind } = counterexample;
  engine.load(toFlat(states?.at(-1) ?? graph));
  const repaired = toData(engine.step(toFlatStep(steps[steps.length - 1])).state());
  return { ...counterexample, blame: BLAME[kind], repaired };
}
