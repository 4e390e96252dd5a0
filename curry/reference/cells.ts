/** A graph of plain objects, for the evaluators that use neither dominators nor an engine. */
import { CHOICE, type FlatGraph, NONE } from "../../model/graph.js";
import { type FlatRule, type Part, symbolPart } from "../../model/rule.js";
import type { View } from "../needed.js";

export interface Cell {
  label: string;
  args: Cell[];
  /** What this cell was rewritten to. */
  forward: Cell | undefined;
  /** The copies that pull-tabbing makes of one choice have the same identity. */
  identity: number;
}

export class Cells implements View<Cell> {
  /** How many cells have been made. */
  made = 0;

  resolve(cell: Cell): Cell {
    let current = cell;
    while (current.forward) current = current.forward;
    return current;
  }

  label(cell: Cell): string {
    return cell.label;
  }

  arity(cell: Cell): number {
    return cell.args.length;
  }

  arg(cell: Cell, index: number): Cell {
    return this.resolve(cell.args[index]);
  }

  make(label: string, args: Cell[], identity = label === CHOICE ? this.made : NONE): Cell {
    this.made++;
    return { label, args, forward: undefined, identity };
  }

  fromGraph(graph: FlatGraph): Cell {
    const parts = graph.nodes().map((n) => symbolPart(graph.labels[n], graph.args(n)));
    return this.instantiate(parts, []);
  }

  /** The contractum of `rule` at `redex`. */
  contract(redex: Cell, rule: FlatRule): Cell {
    const matched = [redex];
    const bindings: Cell[] = [];
    rule.lhs.forEach(({ args, variable }, index) => {
      if (variable !== NONE) bindings[variable] = matched[index];
      for (let i = 0; i < args.length; i++) matched[args[i]] = this.arg(matched[index], i);
    });
    return this.instantiate(rule.rhs, bindings);
  }

  private instantiate(parts: readonly Part[], bindings: readonly Cell[]): Cell {
    const cells = parts.map(({ label, variable }) => (variable === NONE ? this.make(label, []) : bindings[variable]));
    parts.forEach(({ args }, index) => {
      for (const arg of args) cells[index].args.push(cells[arg]);
    });
    return cells[0];
  }
}
