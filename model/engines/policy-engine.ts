/**
 * The engine that a policy stands for. It changes the structure, and then asks the policy about each live node that the
 * step touched: one that is new, that stored a node of the pattern or the region, or whose set of parents changed.
 */

import type { NodeId } from "../graph.js";
import { CHOICE, NONE } from "../graph.js";
import type { Policy, Word } from "../policies/policy.js";
import { mentions } from "../policies/policy.js";
import type { FlatRule, Redex } from "../rule.js";
import { isCollapsing } from "../rule.js";
import type { Op } from "../step.js";
import { SIDES } from "../step.js";
import type { Algorithm } from "./engine.js";
import type { Heap } from "./heap.js";
import { NodeMap } from "./node-map.js";
import { compileClauses, type Decision } from "./policy-compiler.js";
import { HeapWords } from "./policy-words.js";
import { cloneSide, contract, isShared, mapPaths } from "./structure.js";

interface Compiled {
  decide: Decision;
  /** Whether the policy asks about edges that the step changes, which must then be looked at before it. */
  looksBack: boolean;
  /** For each clause, whether it has given an answer. */
  fired: boolean[];
}

export class PolicyEngine implements Algorithm {
  /** After a step: the index of the clause that answered for each node, or the number of clauses if none did. */
  readonly asked = new NodeMap();
  private readonly words = new HeapWords();
  private readonly compiled: Record<Op, Compiled>;

  constructor(readonly policy: Policy) {
    const compile = (op: Op, word: Word): Compiled => {
      const clauses = policy.clauses[op] ?? [];
      return { decide: compileClauses(clauses), looksBack: mentions(clauses, word), fired: clauses.map(() => false) };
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
    if (compiled.rewrite.looksBack) for (const p of pattern) words.noted.set(p, Number(isShared(heap, redex, p)));
    const target = isCollapsing(rule) ? redex.bindings[rule.rhs[0].variable] : NONE;
    const gained = target === NONE || hasArgument(heap, f, target) ? NO_NODES : parentsOnlyOf(heap, f, target);

    const contractum = contract(heap, redex, rule);
    words.f = f;
    words.e = contractum[0];
    this.asked.clear();
    // Each node of the right side is new, or has a new parent. The target of a collapse may have neither.
    if (target === NONE || gained.some((parent) => !heap.isErased(parent)))
      for (const n of contractum) this.ask(compiled.rewrite, n);
    this.askAround(compiled.rewrite, gained, target);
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
      if (compiled.bubble.looksBack) this.noteEdges(x);
    }

    const r = heap.create(CHOICE, 2, d);
    for (const side of SIDES) {
      cloneSide(heap, c, side);
      heap.connect(r, side, map.get(d));
      words.clones[side].clear();
      for (let i = 1; i < map.size; i++) {
        const x = map.keyAt(i);
        words.clones[side].set(x, map.get(x));
        words.originals.set(map.get(x), x);
      }
    }
    words.c = c;
    words.d = d;
    words.r = r;
    words.left = heap.arg(c, 0);
    words.right = heap.arg(c, 1);
    heap.redirect(d, r);
    heap.collect();

    this.asked.clear();
    this.ask(compiled.bubble, r);
    for (let i = 0; i < words.originals.size; i++) this.ask(compiled.bubble, words.originals.keyAt(i));
    this.askAround(compiled.bubble, NO_NODES, NONE);
  }

  private noteEdges(x: NodeId): void {
    const { heap, noted } = this.words;
    noted.set(x, Number(heap.hasOneIncomingEdge(x)));
    for (let i = 0; i < heap.arity(x); i++) noted.set(heap.arg(x, i), Number(heap.hasOneIncomingEdge(heap.arg(x, i))));
  }

  /** Those that stored a node of the region, and those that lost a parent. The edges from `gained` to `target` are new. */
  private askAround(compiled: Compiled, gained: readonly NodeId[], target: NodeId): void {
    const { heap, region } = this.words;
    for (let i = 0; i < region.size; i++) {
      for (let z = heap.firstDominatedBy(region.keyAt(i)); z !== NONE; z = heap.nextDominated(z)) this.ask(compiled, z);
    }
    for (let i = 0; i < heap.erasedCount; i++) {
      const parent = heap.erased[i];
      for (let k = heap.isFresh(parent) ? 0 : heap.arity(parent); k-- > 0; ) {
        const n = heap.arg(parent, k);
        if (n !== target || !gained.includes(parent)) this.ask(compiled, n);
      }
    }
  }

  private ask({ decide, fired }: Compiled, n: NodeId): void {
    const { words, asked } = this;
    if (n === words.root || words.heap.isErased(n) || asked.has(n)) return;
    const clause = decide(words, n);
    if (clause !== NONE) fired[clause] = true;
    asked.set(n, clause === NONE ? fired.length : clause);
  }
}

const NO_NODES: readonly NodeId[] = [];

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
