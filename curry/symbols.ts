/** A lowered program is a table of symbols: constructors, and operations with their definitional trees. */
import { CHOICE } from "../model/graph.js";
import { isTupleLabel } from "../model/notation/syntax.js";
import type { FlatRule } from "../model/rule.js";

/** A path of argument indices from an operation's node. In `f x (y : ys)`, `ys` is at [1, 1], and `f` itself at []. */
export type Position = readonly number[];

/**
 * A definitional tree says which arguments an operation needs, in which order, and which rule then applies. Subtrees
 * are made when they are asked for, which lets arithmetic be a tree too: one with a branch for every integer.
 */
export type DefinitionalTree =
  /** The argument at `position` is needed. `next` is asked once that is neither an operation nor a choice. */
  | { is: "branch"; position: Position; next(label: string, arity: number): DefinitionalTree }
  /** Apply the rule at `position`: at the operation itself, or at a free variable that it narrows. */
  | { is: "rule"; position: Position; rule: FlatRule; source: string }
  /** The two arguments at `position` are free variables. The first is bound to the second, and `next` follows. */
  | { is: "binding"; position: Position; next: DefinitionalTree };

export interface Callable {
  label: string;
  arity: number;
}

interface Constructor extends Callable {
  /** The constructors of its type, in order. */
  siblings: Constructor[];
}

/** An expression that has no value. */
export const FAILED = "failed";

export class Symbols {
  /** The operations that narrow a free variable here, and may suspend on it in other systems. */
  readonly rigid = new Set<string>();
  private readonly operations = new Map<string, { make: () => DefinitionalTree; tree?: DefinitionalTree }>();
  private readonly constructors = new Map<string, Constructor>();
  private readonly partials = new Map<string, Callable>();
  private readonly labelUses = new Map([FAILED, CHOICE].map((label) => [label, 1]));

  constructor() {
    this.addType([
      { label: "[]", arity: 0 },
      { label: ":", arity: 2 },
    ]);
  }

  define(label: string, make: () => DefinitionalTree): void {
    this.operations.set(label, { make });
  }

  /** Undefined unless `label` is an operation. */
  treeOf(label: string): DefinitionalTree | undefined {
    const operation = this.operations.get(label);
    if (operation) operation.tree ??= operation.make();
    return operation?.tree;
  }

  /** A label with the name of `wanted`, and a number if that is taken: the second `map` is labelled `map (2)`. */
  freshLabel(wanted: string): string {
    const name = this.nameOf(wanted);
    const uses = (this.labelUses.get(name) ?? 0) + 1;
    this.labelUses.set(name, uses);
    return uses === 1 ? name : `${name} (${uses})`;
  }

  /**
   * A type that is declared again with the same constructors is the same type, so a program may declare its own Bool.
   * In any other type, a constructor whose name is taken gets a fresh label.
   */
  addType(declared: readonly Callable[]): Constructor[] {
    const known = this.constructors.get(declared[0]?.label)?.siblings ?? [];
    const isSameType =
      known.length === declared.length &&
      declared.every(({ label, arity }) => known.some((each) => each.label === label && each.arity === arity));
    const siblings: Constructor[] = [];
    for (const { label: wanted, arity } of declared) {
      const label = isSameType ? wanted : this.freshLabel(wanted);
      siblings.push({ label, arity, siblings });
      if (!isSameType) this.constructors.set(label, siblings[siblings.length - 1]);
    }
    return siblings;
  }

  constructorOf(label: string): Constructor | undefined {
    if (isTupleLabel(label) && !this.constructors.has(label))
      this.addType([{ label, arity: label === "()" ? 0 : label.length - 1 }]);
    return this.constructors.get(label);
  }

  /**
   * The label of `callee` with `given` arguments. With fewer than its arity, it is a partial application, as in
   * `map/1`.
   */
  labelOfCall(callee: Callable, given: number): string {
    if (given === callee.arity) return callee.label;
    this.partials.set(`${callee.label}/${given}`, callee);
    return `${callee.label}/${given}`;
  }

  /** Undefined unless the label is that of a partial application. */
  calleeOf(partialLabel: string): Callable | undefined {
    return this.partials.get(partialLabel);
  }

  /** The name to print for a label. It is `map` for both `map/1` and `map (2)`. */
  nameOf(label: string): string {
    return (this.calleeOf(label)?.label ?? label).replace(/ \(\d+\)$/, "");
  }
}
