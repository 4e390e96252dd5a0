/** The paper's own examples, replayed on `paper`, and two small programs that meet its faults. */

import { DominatorTree } from "../../model/dominance.js";
import { HeapEngine } from "../../model/engines/engine.js";
import { Paper } from "../../model/engines/paper.js";
import { toFlat } from "../../model/formats/graphs.js";
import { toFlatRule } from "../../model/formats/steps.js";
import { CHOICE, type FlatGraph } from "../../model/graph.js";
import { parseGraph, parseRule } from "../../model/notation/read.js";
import type { FlatStep } from "../../model/step.js";
import { positionOf } from "../../model/walk.js";
import { Comparison } from "../../properties/comparison.js";
import type { Claim, Report } from "../../reports/report.js";
import { readProgram } from "../../runner/files/programs.js";
import type { Job } from "../../runner/jobs/job.js";
import { DEFAULT_MAX_STEPS } from "../../support/limits.js";
import { packagePath } from "../../support/package.js";
import { plural } from "../../support/text.js";
import { runProgram } from "../run.js";

interface Example {
  id: string;
  title: string;
  before: string;
  step(graph: FlatGraph): FlatStep;
  /** What the paper says comes out: the graph, and a node's stored and immediate dominators, by their labels. */
  after: string;
  says: readonly [node: string, stored: string, immediate: string];
}

const EXAMPLES: Example[] = [
  {
    id: "figures-1-and-3",
    title: "Figure 1 bubbles to Figure 3",
    before: "weight x / (height x) ^ 2 > 25 where x = Alice ? parent Bob",
    step: (graph) => ({ op: "bubble", at: positionOf(graph, graph.labels.indexOf(CHOICE)) }),
    after: "(weight x / height x ^ z ? weight y / height y ^ z) > 25 where x = Alice; y = parent Bob; z = 2",
    says: ["2", CHOICE, CHOICE],
  },
  {
    id: "loose-after-rewrite",
    title: "f x y = h y leaves a dominator that is not immediate",
    before: "f (g z) (g z) where z = 0",
    step: () => ({ op: "rewrite", at: [], rule: toFlatRule(parseRule("f x y = h y")) }),
    after: "h (g 0)",
    says: ["0", "h", "g"],
  },
];

export function replayExamples(): Claim[] {
  return EXAMPLES.map(({ id, title, before, step, after, says }) => {
    const start = toFlat(parseGraph(before));
    const graph = new HeapEngine(new Paper()).load(start).step(step(start)).state();
    const truth = new DominatorTree(graph);
    const n = graph.labels.indexOf(says[0]);
    const [stored, immediate] = [graph.doms[n], truth.immediate[n]].map((d) => graph.labels[d]);
    const difference = new Comparison().difference(toFlat(parseGraph(after)), graph);
    const isCorrect = graph.nodes().every((v) => v === graph.root || truth.dominates(graph.doms[v], v));
    const agrees = !difference && isCorrect && stored === says[1] && immediate === says[2];
    const detail =
      difference ?? `the node "${says[0]}" stores "${stored}", and its immediate dominator is "${immediate}"`;
    return {
      id,
      title,
      verdict: agrees ? "holds" : "refuted",
      bounds: "this one example",
      engine: "paper",
      method: "example",
      detail,
    };
  });
}

async function runOnPaper(file: string, keepGoing: boolean, job: Job): Promise<Report> {
  const options = { engine: { builtin: "paper" }, goal: "main", oracle: "fast", maxSteps: DEFAULT_MAX_STEPS } as const;
  return runProgram(await readProgram(packagePath(file)), { ...options, keepGoing }, job);
}

export async function runOrdinaryProgram(job: Job): Promise<Claim> {
  const { claims, counterexamples, programs } = await runOnPaper("examples/map.curry", false, job);
  const [{ verdict, detail }, [fault]] = [claims[0], counterexamples];
  return {
    id: "ordinary-program",
    title: "An ordinary program keeps its dominators correct",
    verdict,
    bounds: "map (+ 1) [0,2,1]",
    engine: "paper",
    method: "example",
    detail: fault ? `at step ${programs.steps}, ${fault.title}` : detail,
  };
}

export async function runPairProgram(job: Job): Promise<Claim> {
  const report = await runOnPaper("examples/programs/pair.curry", true, job);
  const { claims, values = [], referenceValues = [], problems } = report;
  const verdict = claims.find((claim) => claim.id === "values")?.verdict ?? "inconclusive";
  const counted = `${plural(values.length, "value")}, where call-time choice gives ${referenceValues.length}`;
  return {
    id: "program-values",
    title: "A program gets the right values",
    verdict,
    bounds: "Pair (h (id c)) c where c = A ? B",
    engine: "paper",
    method: "example",
    detail: verdict === "inconclusive" ? problems[0] : counted,
  };
}
