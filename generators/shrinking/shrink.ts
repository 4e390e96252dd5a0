/** Greedy shrinking: take the first smaller case that still fails in the same way, until there is none. */
import type { Start } from "../../model/data.js";
import { DominatorTree } from "../../model/dominance.js";
import { isBefore } from "../../model/order.js";
import { startsAs } from "../starts.js";
import { type EditableCase, graphOf, type NamedGraph, type Pattern, reachable } from "./editable-case.js";
import { smallerEdits } from "./edits.js";
import { CaseInterpreter } from "./interpreter.js";
import { withReadableNames } from "./readable-names.js";

export interface Shrinking<Result> {
  start: Start;
  onCycles: boolean;
  /** Runs a candidate, and gives a result only if it fails with the same kind of fault. */
  attempt(interpreter: CaseInterpreter): Promise<Result | undefined>;
  /** True when it is time to stop, and keep the smallest case so far. */
  spent(): boolean;
}

/** Undefined if no form of the case fails. */
export async function shrink<Result>(
  editable: EditableCase,
  shrinking: Shrinking<Result>,
): Promise<Result | undefined> {
  const attempt = async (candidate: EditableCase): Promise<Failing<Result> | undefined> => {
    const interpreter = new CaseInterpreter(candidate, shrinking.onCycles);
    const result = await shrinking.attempt(interpreter);
    if (result === undefined) return undefined;
    const { taken } = interpreter;
    return { result, taken, editable: { graph: candidate.graph, steps: taken.map(({ named }) => named) } };
  };

  let best = await attempt(editable);
  if (!best) return undefined;
  // A pass resumes where the last edit succeeded, and only a whole pass without success ends the loop.
  for (let resumeAt = 0, done = false; !done && !shrinking.spent(); ) {
    const size = sizeOf(best.editable);
    const skipped = resumeAt;
    let index = 0;
    resumeAt = 0;
    done = skipped === 0;
    for (const candidate of candidates(best, shrinking.start)) {
      if (shrinking.spent()) break;
      if (index++ < skipped || !isBefore(sizeOf(candidate), size)) continue;
      const failing = await attempt(candidate);
      if (!failing) continue;
      [best, resumeAt, done] = [failing, failing.taken.length < size[0] ? 0 : index - 1, false];
      break;
    }
  }
  const renamed =
    (await attempt(withReadableNames(best.editable, false))) ?? (await attempt(withReadableNames(best.editable)));
  return (renamed ?? best).result;
}

interface Failing<Result> {
  editable: EditableCase;
  taken: CaseInterpreter["taken"];
  result: Result;
}

function* candidates({ editable, taken }: Failing<unknown>, start: Start): Generator<EditableCase> {
  // Restart from a later state, the last good one first. Only a fault that needs its history keeps it.
  for (let i = taken.length - 1; i > 0; i--) {
    if (startsAs(graphOf(taken[i].from).graph, start)) yield { graph: taken[i].from, steps: editable.steps.slice(i) };
  }
  yield* smallerEdits(editable, start);
}

/** Steps, nodes, edges, the size of the rules, and the distance of the dominators from the immediate ones. */
export function sizeOf({ graph: named, steps }: EditableCase): number[] {
  const { graph } = graphOf(named);
  const tree = new DominatorTree(graph);
  const sum = (numbers: number[]): number => numbers.reduce((a, b) => a + b, 0);
  const symbols = (pattern: Pattern): number => (pattern.children ? 1 + sum(pattern.children.map(symbols)) : 0);
  const weight = (rhs: NamedGraph): number =>
    sum(reachable(rhs).map((name) => 1 + (rhs.nodes.get(name)?.args.length ?? -0.5)));
  const rules = steps.map((step) => (step.op === "rewrite" ? sum(step.children.map(symbols)) + weight(step.rhs) : 0));
  const looseness = graph.nodes().map((n) => tree.dominatorsOf(n).indexOf(graph.doms[n]) + Number(n === graph.root));
  return [steps.length, graph.size, graph.edgeCount, sum(rules), sum(looseness)];
}
