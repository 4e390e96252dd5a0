/**
 * The engine that a policy stands for. It changes the structure, and then asks the policy for the dominator of each
 * live node that the step touched. A node is touched if it is new, if its stored dominator was in the redex pattern or
 * the bubbled region, or if its set of parents changed. Every other node keeps its dominator.
 */
import { CHOICE, NONE, type NodeId } from "../graph.js";
import { mentions, type Policy, type Word } from "../policies/policy.js";
import { type FlatRule, isCollapsing, type Redex } from "../rule.js";
import { type Op, SIDES, type Side } from "../step.js";
import type { Algorithm } from "./engine.js";
import type { Heap } from "./heap.js";
import { NodeMap } from "./node-map.js";
import { compileClauses, type Decision } from "./policy-compiler.js";
import { HeapWords } from "./policy-words.js";
import { cloneSide, contract, isShared, mapPaths } from "./structure.js";

const NO_NODES: readonly NodeId[] = [];

/** The clauses for one kind of step. */
interface Compiled {
  decide: Decision;
  /** Whether the clauses use `isShared` or `hadOneEdgeIn`, whose values must be recorded before the edges change. */
  readsOldEdges: boolean;
  /** For each clause, whether it has given an answer. */
  fired: boolean[];
}

export class PolicyAlgorithm implements Algorithm {
  /** After a step: the index of the clause that answered for each node, or the number of clauses if none did. */
  readonly answeringClause = new NodeMap();
  private readonly words = new HeapWords();
  private readonly compiled: Record<Op, Compiled>;

  constructor(readonly policy: Policy) {
    const compile = (op: Op, word: Word): Compiled => {
      const clauses = policy.clauses[op] ?? [];
      return {
        decide: compileClauses(clauses),
        readsOldEdges: mentions(clauses, word),
        fired: clauses.map(() => false),
      };
    };
    this.compiled = { rewrite: compile("rewrite", "isShared"), bubble: compile("bubble", "hadOneEdgeIn") };
  }

  hasFired(op: Op, clause: number): boolean {
    return this.compiled[op].fired[clause];
  }

  rewrite(heap: Heap, redex: Redex, rule: FlatRule): void {
    const { words, compiled } = this;
    const { root: f, pattern } = redex;
    words.begin(heap);
    for (const p of pattern) words.region.set(p, p);
    if (compiled.rewrite.readsOldEdges) {
      for (const p of pattern) words.beforeStep.set(p, Number(isShared(heap, redex, p)));
    }
    // A collapse such as `f x = x` makes no node: it redirects the parents of f to an old node, the target. If f is a
    // parent of the target, the target loses that parent and is touched anyway, so its new parents are not worked out.
    const target = isCollapsing(rule) ? redex.bindings[rule.rhs[0].variable] : NONE;
    const newParents = target === NONE || hasArgument(heap, f, target) ? NO_NODES : parentsOnlyOf(heap, f, target);

    const contractum = contract(heap, redex, rule);
    words.f = f;
    words.e = contractum[0];
    this.answeringClause.clear();
    // Each node of the right side is new or has a new parent, except that a target's new parents may all be erased.
    if (target === NONE || newParents.some((parent) => !heap.isErased(parent)))
      for (const n of contractum) this.ask(compiled.rewrite, n);
    this.askDominatedByRegion(compiled.rewrite);
    this.askChildrenOfErased(compiled.rewrite, target, newParents);
  }

  bubble(heap: Heap, c: NodeId): void {
    const { words, compiled } = this;
    const { map } = heap;
    const d = heap.dominatorOf(c);
    words.begin(heap);
    words.originals.clear();
    mapPaths(heap, c, d);
    if (!map.has(d)) throw new Error("the choice's stored dominator is not among its ancestors");
    for (let i = 0; i < map.size; i++) {
      const x = map.keyAt(i);
      words.region.set(x, x);
      if (compiled.bubble.readsOldEdges) this.recordEdgesIn(x);
    }

    const r = heap.create(CHOICE, 2, d);
    for (const side of SIDES) {
      cloneSide(heap, c, side);
      heap.connect(r, side, map.get(d));
      this.recordClones(side);
    }
    words.c = c;
    words.d = d;
    words.r = r;
    words.left = heap.arg(c, 0);
    words.right = heap.arg(c, 1);
    heap.redirect(d, r);
    heap.collect();

    this.answeringClause.clear();
    this.ask(compiled.bubble, r);
    for (let i = 0; i < words.originals.size; i++) this.ask(compiled.bubble, words.originals.keyAt(i));
    this.askDominatedByRegion(compiled.bubble);
    this.askChildrenOfErased(compiled.bubble, NONE, NO_NODES);
  }

  /** Records `hadOneEdgeIn` for a node of the region, which the step erases, and its arguments, which the clones share. */
  private recordEdgesIn(x: NodeId): void {
    const { heap, beforeStep } = this.words;
    beforeStep.set(x, Number(heap.hasOneIncomingEdge(x)));
    for (let i = 0; i < heap.arity(x); i++) {
      const arg = heap.arg(x, i);
      beforeStep.set(arg, Number(heap.hasOneIncomingEdge(arg)));
    }
  }

  /** Keeps what `cloneSide` left in `heap.map`, which the other side will overwrite. */
  private recordClones(side: Side): void {
    const { heap, clones, originals } = this.words;
    const { map } = heap;
    clones[side].clear();
    for (let i = 1; i < map.size; i++) {
      const x = map.keyAt(i);
      clones[side].set(x, map.get(x));
      originals.set(map.get(x), x);
    }
  }

  private askDominatedByRegion(compiled: Compiled): void {
    const { heap, region } = this.words;
    for (let i = 0; i < region.size; i++) {
      for (let z = heap.firstDominatedBy(region.keyAt(i)); z !== NONE; z = heap.nextDominated(z)) this.ask(compiled, z);
    }
  }

  /**
   * Asks about the nodes that lost a parent. An edge that the step both made and erased is no such loss: one from a
   * fresh node, or one from `newParents` to the `target` of a collapse.
   */
  private askChildrenOfErased(compiled: Compiled, target: NodeId, newParents: readonly NodeId[]): void {
    const { heap } = this.words;
    for (let i = 0; i < heap.erasedCount; i++) {
      const parent = heap.erased[i];
      if (heap.isFresh(parent)) continue;
      for (let k = heap.arity(parent) - 1; k >= 0; k--) {
        const n = heap.arg(parent, k);
        if (n !== target || !newParents.includes(parent)) this.ask(compiled, n);
      }
    }
  }

  private ask({ decide, fired }: Compiled, n: NodeId): void {
    const { words, answeringClause } = this;
    if (n === words.root || words.heap.isErased(n) || answeringClause.has(n)) return;
    const clause = decide(words, n);
    if (clause !== NONE) fired[clause] = true;
    answeringClause.set(n, clause === NONE ? fired.length : clause);
  }
}

function hasArgument(heap: Heap, n: NodeId, argument: NodeId): boolean {
  for (let i = 0; i < heap.arity(n); i++) if (heap.arg(n, i) === argument) return true;
  return false;
}

/** The parents of `f` that are not parents of `other`. */
function parentsOnlyOf(heap: Heap, f: NodeId, other: NodeId): NodeId[] {
  const parents: NodeId[] = [];
  for (let edge = heap.firstEdgeInto(f); edge !== NONE; edge = heap.nextEdgeInto(edge)) {
    if (!hasArgument(heap, heap.sourceOf(edge), other)) parents.push(heap.sourceOf(edge));
  }
  return parents;
}
