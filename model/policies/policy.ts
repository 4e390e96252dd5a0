/**
 * A policy says which dominator a node stores after a step. Once it has been read, it is a list of clauses for each
 * kind of step, with all helpers inlined. The running engine (engines/policy-engine.ts) and the formulas for Z3
 * (properties/smt) are both made from these clauses.
 */

import type { SourceFile } from "../notation/syntax.js";
import { OPS, type Op } from "../step.js";

export type Sort = "node" | "truth";

interface WordType {
  /** The kind of step in which the word has a meaning. It is left out if the word has one in both. */
  step?: Op;
  /** Whether it is applied to a node. */
  isFunction?: true;
  gives: Sort;
}

/** The words that a policy can use to speak of the graph. docs/policies.md says what each means. */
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

/** An expression without helpers. The operation `n` stands for the node whose dominator is asked for. */
export interface PolicyTerm {
  readonly op: Word | "n" | "true" | "false" | "not" | "and" | "or" | "equal" | "if";
  readonly args: readonly PolicyTerm[];
  readonly sort: Sort;
}

export interface PolicyClause {
  guard: PolicyTerm;
  answer: PolicyTerm;
  line: number;
  /** The clause as it is written in the file, on one line and without comments. */
  text: string;
}

/** The first clause whose guard holds decides. If none does, the answer is `nothing`. */
export interface Policy extends SourceFile {
  clauses: Partial<Record<Op, readonly PolicyClause[]>>;
  /** Notes for the report, one for each definition that no step uses. */
  remarks: readonly string[];
}

export function stepsOfPolicy({ clauses }: Policy): Op[] {
  return OPS.filter((op) => clauses[op]);
}

export function mentions(clauses: readonly PolicyClause[], word: Word): boolean {
  const isIn = ({ op, args }: PolicyTerm): boolean => op === word || args.some(isIn);
  return clauses.some(({ guard, answer }) => isIn(guard) || isIn(answer));
}
