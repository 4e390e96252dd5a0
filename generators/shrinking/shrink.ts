/**
 * Greedy shrinking: take the first smaller case that still fails in the same way, until there is none. A long or large
 * case is halved first, since small edits would take too long over it.
 */
import { DominatorTree, type Start } from "../../model/dominance.js";
import { compareLists } from "../../support/order.js";
import { startsAs } from "../starts.js";
import {
  type EditableCase,
  graphOf,
  type NamedGraph,
  type Pattern,
  reachable,
  withShortestPositions,
} from "./editable-case.js";
import { MERGE_BELOW, smallerEdits } from "./edits.js";
import { dropChunks, goRound, type Judge } from "./greedy.js";
import { halvings, LARGE_RIGHT_SIDE } from "./halving.js";
import { type Allowed, CaseInterpreter } from "./interpreter.js";
import { withReadableLabels } from "./readable-labels.js";
import { realLabelsOf, withShortLabels } from "./short-labels.js";

export interface Shrinking<Result> {
  start: Start;
  allowed: Allowed;
  /** Runs a candidate, and gives a result only if it fails with the same kind of fault. */
  attempt(interpreter: CaseInterpreter): Promise<Result | undefined>;
  /** Whether the budget for shrinking has run out. */
  isSpent(): boolean;
  /**
   * Called before each candidate, even one that is not run, with about its steps plus its nodes. It throws if the work
   * must stop.
   */
  consider?(size: number): Promise<void> | undefined;
}

/** A case is halved first if it has more steps or more nodes than this, or a large right side. */
const HALVED_ABOVE = { steps: 20, nodes: 60 };
/** Small edits are tried only on a case of at most this many nodes. */
const EDITED_UP_TO = 1000;

/** Realistic labels are shortened one by one only if there are at most this many. */
const MOST_LABELS = 24;

/**
 * Gives the result of the smallest case that fails, and the realistic labels that are left in it because shortening
 * them was not seen to keep the fault. Undefined if the case does not fail at all.
 */
export async function shrink<Result>(
  editable: EditableCase,
  shrinking: Shrinking<Result>,
): Promise<{ result: Result; labels: string[] } | undefined> {
  const shrinker = new Shrinker(shrinking);
  if (!(await shrinker.begin(editable))) return undefined;
  await shrinker.halve(HALVED_ABOVE.nodes);
  // Small edits merge no nodes in a graph that stays large, so there they take turns with the bold ones.
  do await shrinker.edit();
  while (await shrinker.halve(MERGE_BELOW - 1));
  const { editable: smallest } = shrinker.best;
  if (!(await shrinker.adopts(withReadableLabels(smallest, false))))
    await shrinker.adopts(withReadableLabels(smallest));
  await shrinker.shortenLabels();
  return { result: shrinker.best.result, labels: realLabelsOf(shrinker.best.editable) };
}

/** Sizes are compared lexicographically. `looseness` is how far the stored dominators are above the immediate ones. */
type Size = [steps: number, nodes: number, edges: number, rules: number, looseness: number];

interface Failing<Result> {
  editable: EditableCase;
  size: Size;
  taken: CaseInterpreter["taken"];
  result: Result;
}

class Shrinker<Result> {
  best!: Failing<Result>;

  constructor(private readonly shrinking: Shrinking<Result>) {}

  private get steps(): number {
    return this.best.size[0];
  }

  private get nodes(): number {
    return this.best.size[1];
  }

  /** Runs a candidate. If it fails, it becomes the best, without the steps that were not taken. */
  async adopts(candidate: EditableCase): Promise<boolean> {
    const interpreter = new CaseInterpreter(candidate, this.shrinking.allowed);
    const result = await this.shrinking.attempt(interpreter);
    if (result === undefined) return false;
    const { taken } = interpreter;
    const editable = { graph: candidate.graph, steps: taken.map(({ named }) => named()) };
    this.best = { result, taken, editable, size: sizeOf(editable) };
    return true;
  }

  /** Starts from the plainest form that fails, if any does. Most faults need neither long labels nor long positions. */
  async begin(editable: EditableCase): Promise<boolean> {
    const [real, direct] = [realLabelsOf(editable), withShortestPositions(editable)];
    for (const form of [...(real.length > 0 ? [withShortLabels(direct, real)] : []), direct, editable])
      if (await this.adopts(form)) return true;
    return false;
  }

  /** The nodes in the right side of the last step. */
  private get rightSide(): number {
    const last = this.best.editable.steps.at(-1);
    return last?.op === "rewrite" ? reachable(last.rhs).length : 0;
  }

  /** Halves the case while it is long, has a large right side, or has more nodes than `above`. Tells if it got smaller. */
  async halve(above: number): Promise<boolean> {
    const { best } = this;
    const judge = this.judgeWhile(
      () => this.steps > HALVED_ABOVE.steps || this.nodes > above || this.rightSide > LARGE_RIGHT_SIDE,
    );
    await goRound(() => this.laterStarts((back) => 2 * back), judge);
    await dropChunks({
      size: () => Math.max(this.steps, this.nodes, this.rightSide),
      without: (parts) => halvings(this.best.editable, parts, this.shrinking.start),
      ...judge,
    });
    return this.best !== best;
  }

  edit(): Promise<void> {
    return goRound(
      () => this.smallEdits(),
      this.judgeWhile(() => this.nodes <= EDITED_UP_TO),
    );
  }

  async shortenLabels(): Promise<void> {
    const real = realLabelsOf(this.best.editable);
    if (real.length === 0 || (await this.adopts(withShortLabels(this.best.editable, real)))) return;
    for (const label of real.length <= MOST_LABELS ? real : [])
      if (!this.shrinking.isSpent()) await this.adopts(withShortLabels(this.best.editable, [label]));
  }

  /** Adopts the candidates that are smaller and fail, for as long as there is budget and `isWanted`. */
  private judgeWhile(isWanted: () => boolean): Judge<EditableCase> {
    const { consider, isSpent } = this.shrinking;
    return {
      adopts: async (candidate) => {
        await consider?.(this.steps + this.nodes);
        return compareLists(sizeOf(candidate), this.best.size) < 0 && this.adopts(candidate);
      },
      goesOn: () => isWanted() && !isSpent(),
    };
  }

  private *smallEdits(): Generator<EditableCase> {
    yield* this.laterStarts((back) => back + 1);
    yield* smallerEdits(this.best.editable, this.shrinking.start);
  }

  /**
   * Each case that starts at a state which the run passed through, and keeps only the steps after it. The first keeps
   * one step, and `further` says how many the next keeps.
   */
  private *laterStarts(further: (back: number) => number): Generator<EditableCase> {
    const { taken, editable } = this.best;
    for (let back = 1; back < taken.length; back = further(back)) {
      const graph = taken[taken.length - back].from();
      if (startsAs(graphOf(graph).graph, this.shrinking.start)) yield { graph, steps: editable.steps.slice(-back) };
    }
  }
}

function sizeOf({ graph: named, steps }: EditableCase): Size {
  const { graph } = graphOf(named);
  const { immediate } = new DominatorTree(graph);
  const sum = (numbers: number[]): number => numbers.reduce((a, b) => a + b, 0);
  const symbols = (pattern: Pattern): number => (pattern.children ? 1 + sum(pattern.children.map(symbols)) : 0);
  // In a right side, a symbol and an edge each weigh 1, and a variable weighs a half.
  const weight = (rhs: NamedGraph): number =>
    sum(reachable(rhs).map((name) => 1 + (rhs.nodes.get(name)?.args.length ?? -0.5)));
  const rules = steps.map((step) => (step.op === "rewrite" ? sum(step.children.map(symbols)) + weight(step.rhs) : 0));
  // Breadth first, a node's dominators come before it.
  const depths = [0];
  for (let n = 1; n < graph.size; n++) depths[n] = depths[immediate[n]] + 1;
  const looseness = graph.nodes().map((n) => (n === graph.root ? 0 : depths[immediate[n]] - depths[graph.doms[n]]));
  return [steps.length, graph.size, graph.edgeCount, sum(rules), sum(looseness)];
}
