/**
 * A policy says which dominator a node stores after a step. Once checked it is a list of clauses for each step, whose
 * helpers are inlined. The engine (engines/policy-engine.ts) and the formulas (properties/smt) are both made from that.
 */
import type { Op } from "../step.js";
import { OPS } from "../step.js";

export type Sort = "node" | "truth";

interface WordType {
  /** Left out for a word of both steps. */
  step?: Op;
  /** Whether it is applied to a node. */
  isFunction?: true;
  gives: Sort;
}

/** docs/policies.md says what each means. */
export const WORDS = {
  root: { gives: "node" },
  nothing: { gives: "node" },
  dom: { isFunction: true, gives: "node" },
  parent: { isFunction: true, gives: "node" },
  isNew: { isFunction: true, gives: "truth" },
  isErased: { isFunction: true, gives: "truth" },

  f: { step: "rewrite", gives: "node" },
  e: { step: "rewrite", gives: "node" },
  climb: { step: "rewrite", isFunction: true, gives: "node" },
  inPattern: { step: "rewrite", isFunction: true, gives: "truth" },
  isShared: { step: "rewrite", isFunction: true, gives: "truth" },

  c: { step: "bubble", gives: "node" },
  d: { step: "bubble", gives: "node" },
  r: { step: "bubble", gives: "node" },
  left: { step: "bubble", gives: "node" },
  right: { step: "bubble", gives: "node" },
  leftClone: { step: "bubble", isFunction: true, gives: "node" },
  rightClone: { step: "bubble", isFunction: true, gives: "node" },
  original: { step: "bubble", isFunction: true, gives: "node" },
  onPath: { step: "bubble", isFunction: true, gives: "truth" },
  hadOneEdgeIn: { step: "bubble", isFunction: true, gives: "truth" },
} as const satisfies Record<string, WordType>;

export type Word = keyof typeof WORDS;

export function typeOfWord(name: string): WordType | undefined {
  return Object.hasOwn(WORDS, name) ? WORDS[name as Word] : undefined;
}

/** `n` is the node that is asked about. */
export interface PolicyTerm {
  readonly op: Word | "n" | "true" | "false" | "not" | "and" | "or" | "equal" | "if";
  readonly args: readonly PolicyTerm[];
  readonly sort: Sort;
}

export interface PolicyClause {
  guard: PolicyTerm;
  answer: PolicyTerm;
  line: number;
  /** As the file has it, on one line. */
  text: string;
}

export interface PolicySource {
  file: string;
  text: string;
}

/** The first clause whose guard holds decides. If none does, the answer is `nothing`. */
export interface Policy extends PolicySource {
  clauses: Partial<Record<Op, readonly PolicyClause[]>>;
  /** For the report: one on each definition that no step uses. */
  remarks: readonly string[];
}

export function stepsOfPolicy({ clauses }: Policy): Op[] {
  return OPS.filter((op) => clauses[op]);
}

export function mentions(clauses: readonly PolicyClause[], word: Word): boolean {
  const isIn = ({ op, args }: PolicyTerm): boolean => op === word || args.some(isIn);
  return clauses.some(({ guard, answer }) => isIn(guard) || isIn(answer));
}
