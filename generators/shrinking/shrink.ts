/** Greedy shrinking: take the first smaller sketch that still fails in the same way, until there is none. */
import type { Start } from "../../model/data.js";
import { DominatorTree } from "../../model/dominance.js";
import { startsAs } from "../starts.js";
import { type Drawing, graphOf, type Pattern, reachable, type Sketch } from "./editable-case.js";
import { smallerSketches } from "./edits.js";
import { Performance } from "./interpreter.js";
import { withReadableNames } from "./readable-names.js";

export interface Shrinking<Result> {
  start: Start;
  onCycles: boolean;
  /** Plays a candidate, and gives a result only if it fails with the same kind of fault. */
  attempt(performance: Performance): Promise<Result | undefined>;
  /** True when it is time to stop, and keep the smallest case so far. */
  spent(): boolean;
}

/** Undefined if no form of the sketch fails. */
export async function shrink<Result>(sketch: Sketch, shrinking: Shrinking<Result>): Promise<Result | undefined> {
  const attempt = async (candidate: Sketch): Promise<Failing<Result> | undefined> => {
    const performance = new Performance(candidate, shrinking.onCycles);
    const result = await shrinking.attempt(performance);
    if (result === undefined) return undefined;
    const { played } = performance;
    return { result, played, sketch: { graph: candidate.graph, moves: played.map(({ move }) => move) } };
  };

  let best = await attempt(sketch);
  if (!best) return undefined;
  // A pass resumes where the last edit succeeded, and only a whole pass without success ends the loop.
  for (let resumeAt = 0, done = false; !done && !shrinking.spent(); ) {
    const size = sizeOf(best.sketch);
    const skipped = resumeAt;
    let index = 0;
    resumeAt = 0;
    done = skipped === 0;
    for (const candidate of candidates(best, shrinking.start)) {
      if (shrinking.spent()) break;
      if (index++ < skipped || !isBefore(sizeOf(candidate), size)) continue;
      const failing = await attempt(candidate);
      if (!failing) continue;
      [best, resumeAt, done] = [failing, failing.played.length < size[0] ? 0 : index - 1, false];
      break;
    }
  }
  const renamed =
    (await attempt(withReadableNames(best.sketch, false))) ?? (await attempt(withReadableNames(best.sketch)));
  return (renamed ?? best).result;
}

interface Failing<Result> {
  sketch: Sketch;
  played: Performance["played"];
  result: Result;
}

function* candidates({ sketch, played }: Failing<unknown>, start: Start): Generator<Sketch> {
  // Restart from a later state, the last good one first. Only a fault that needs its history keeps it.
  for (let i = played.length - 1; i > 0; i--) {
    if (startsAs(graphOf(played[i].from).graph, start)) yield { graph: played[i].from, moves: sketch.moves.slice(i) };
  }
  yield* smallerSketches(sketch, start);
}

/** Steps, nodes, edges, the size of the rules, and the distance of the dominators from the immediate ones. */
export function sizeOf({ graph: drawing, moves }: Sketch): number[] {
  const { graph } = graphOf(drawing);
  const tree = new DominatorTree(graph);
  const sum = (numbers: number[]): number => numbers.reduce((a, b) => a + b, 0);
  const symbols = (pattern: Pattern): number => (pattern.children ? 1 + sum(pattern.children.map(symbols)) : 0);
  const weight = (rhs: Drawing): number =>
    sum(reachable(rhs).map((name) => 1 + (rhs.nodes.get(name)?.args.length ?? -0.5)));
  const rules = moves.map((move) => (move.op === "rewrite" ? sum(move.children.map(symbols)) + weight(move.rhs) : 0));
  const looseness = graph.nodes().map((n) => tree.dominatorsOf(n).indexOf(graph.doms[n]) + Number(n === graph.root));
  return [moves.length, graph.size, graph.edgeCount, sum(rules), sum(looseness)];
}

/** Lexicographic order. */
export function isBefore(a: readonly number[], b: readonly number[]): boolean {
  const differs = a.findIndex((value, i) => value !== b[i]);
  return differs >= 0 && a[differs] < b[differs];
}
