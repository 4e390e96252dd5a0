/**
 * From equations to definitional trees. Where no argument is needed by every equation the rules overlap, and the tree
 * ends in one rule whose right side is a choice. So `?` is the only overlapping operation, as LOIS requires.
 */
import { CHOICE } from "../../model/graph.js";
import { isFree, narrowing } from "../free.js";
import type { Context } from "../primitives/primitive.js";
import { refuseQuotient } from "../quotient.js";
import type { Callable, DefinitionalTree, Position } from "../symbols.js";
import { at, Matched, node, type Template } from "../template.js";
import type { Definition, Equation, Local, Pattern } from "./core.js";
import { templateOf } from "./right-side.js";

/** An equation, part of the way through matching. */
interface Row {
  equation: Equation;
  /** The symbols that it still asks for, left to right. */
  needs: { position: Position; pattern: Pattern }[];
  /** The variables that it has bound so far. */
  bound: [Local, Template][];
}

export function addTree(context: Context, definition: Definition): void {
  new TreeBuilder(context, definition).add(definition.label, definition.equations);
}

class TreeBuilder {
  constructor(
    private readonly context: Context,
    private readonly definition: Definition,
  ) {}

  add(label: string, equations: readonly Equation[]): void {
    const { captured, arity } = this.definition;
    const bound = [...captured].map((local, i): [Local, Template] => [local, at(i)]);
    const rows = equations.map((equation) => {
      const { needs, bound: own } = expand(equation.patterns, (i) => [captured.size + i]);
      return { equation, needs, bound: [...bound, ...own] };
    });
    // Made on first use, so that a program pays only for the part of the Prelude that it runs.
    this.context.symbols.define(label, () => this.tree(new Matched({ label, arity }), rows));
  }

  private tree(matched: Matched, rows: readonly Row[]): DefinitionalTree {
    if (rows.length === 0) return matched.fail();
    const [first] = rows;
    const { firstMatch } = this.definition;
    const needed = first.needs.find(({ position }) => firstMatch || rows.every((row) => needAt(row, position)));
    if (needed) return this.branch(matched, rows, needed.position);
    if (firstMatch || rows.length === 1) return matched.rewriteTo(this.bodyOf(first), first.equation.source);

    // The rules overlap. Each group is one alternative: a right side if it needs nothing more, and else a call of a new
    // operation that has just the group's equations.
    const alternatives = groupsOf(rows).map((group) => {
      if (group[0].needs.length === 0) return this.bodyOf(group[0]);
      const label = this.context.symbols.freshLabel(matched.operation.label);
      this.add(
        label,
        group.map((row) => row.equation),
      );
      return node(label, ...Array.from({ length: matched.operation.arity }, (_, i) => at(i)));
    });
    return matched.rewriteTo(
      alternatives.reduceRight((rest, one) => node(CHOICE, one, rest)),
      first.equation.source,
    );
  }

  private branch(matched: Matched, rows: readonly Row[], position: Position): DefinitionalTree {
    const wanted = rows.flatMap((row) => needAt(row, position)?.pattern.symbol?.label ?? []);
    const next = (below: Matched, { label }: Callable): DefinitionalTree => {
      refuseQuotient(label);
      const step = isFree(label) ? narrowing(this.context.symbols, label, position, wanted) : undefined;
      return (
        step ??
        this.tree(
          below,
          rows.flatMap((row) => specialise(row, position, label)),
        )
      );
    };
    return matched.branch(position, next, !this.context.symbols.constructorOf(wanted[0]));
  }

  private bodyOf({ equation, bound }: Row): Template {
    return templateOf(this.context, equation.body, new Map(bound));
  }
}

function needAt(row: Row, position: Position): Row["needs"][number] | undefined {
  return row.needs.find((need) => need.position.join() === position.join());
}

/** What `patterns` need and bind at their top level, when the one at index i stands at `positionOf(i)`. */
function expand(patterns: readonly Pattern[], positionOf: (index: number) => Position): Omit<Row, "equation"> {
  return {
    needs: patterns.flatMap((pattern, i) => (pattern.symbol ? [{ position: positionOf(i), pattern }] : [])),
    bound: patterns.flatMap((pattern, i) =>
      pattern.binds.map((local): [Local, Template] => [local, at(...positionOf(i))]),
    ),
  };
}

/** The row once `label` has been found at `position`, if it can still match. */
function specialise(row: Row, position: Position, label: string): Row[] {
  const need = needAt(row, position);
  if (!need) return [row];
  if (need.pattern.symbol?.label !== label) return [];
  const below = expand(need.pattern.args, (i) => [...position, i]);
  const needs = row.needs.flatMap((other) => (other === need ? below.needs : [other]));
  return [{ equation: row.equation, needs, bound: [...row.bound, ...below.bound] }];
}

/**
 * Parts rows that need no position in common into groups that each do. A row that needs nothing is a group by itself.
 */
function groupsOf(rows: readonly Row[]): Row[][] {
  const groups: Row[][] = [];
  for (const row of rows) {
    const group = groups.find(([first]) => first.needs.length > 0 && needAt(row, first.needs[0].position));
    if (group) group.push(row);
    else groups.push([row]);
  }
  return groups;
}
