/** "Completeness w.r.t. backtracking", on a program whose first alternative never ends. */
import { basename } from "node:path";
import { lowerProgram } from "../../curry/lowering/program.js";
import type { SourceFile } from "../../model/notation/syntax.js";
import type { Claim, Measurement } from "../../reports/report.js";
import type { YieldTimer } from "../../runner/jobs/yield-timer.js";
import { plural } from "../../support/text.js";
import { type Cost, costOf, TECHNIQUES } from "./techniques.js";

/** The steps after which a technique is said to give no answer. */
const GIVE_UP_AFTER = 100_000;

export async function checkCompleteness(
  { file, text }: SourceFile,
  yieldTimer: YieldTimer,
): Promise<[Claim, Measurement]> {
  const costs: Cost[] = [];
  for (const technique of TECHNIQUES)
    costs.push(await costOf(technique, lowerProgram(text, file), { steps: GIVE_UP_AFTER, values: 1 }, yieldTimer));
  const answers = costs.map(({ values }) => [...values][0]);
  const [bubbling, backtracking] = [TECHNIQUES.indexOf("bubbling"), TECHNIQUES.indexOf("backtracking")];
  const told = (i: number): string =>
    `${TECHNIQUES[i]} gives ${answers[i] ?? "nothing"} after ${plural(costs[i].steps, "step")}`;
  const id = "completeness";
  const finding = `${told(bubbling)}; ${told(backtracking)}`;
  const claim: Claim = {
    id,
    title: "Bubbling answers where backtracking does not",
    // One program can show this, and cannot refute it.
    verdict: answers[bubbling] !== undefined && answers[backtracking] === undefined ? "holds" : "inconclusive",
    bounds: `one program, ${basename(file)}`,
    engine: "repaired",
    method: "measurement",
    detail: finding,
  };
  const measurement: Measurement = {
    id,
    title: "Completeness",
    method: `The first value of a program whose left alternative loops. A technique is given ${plural(GIVE_UP_AFTER, "step")}.`,
    finding,
    columns: ["technique", "steps", "first value"],
    rows: TECHNIQUES.map((technique, i) => [technique, costs[i].steps, answers[i] ?? "none"]),
  };
  return [claim, measurement];
}
