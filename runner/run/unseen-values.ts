/**
 * Ties a trace to its module. If the command printed `G7 (P A B)`, some state of the trace must hold that value: a node
 * `G7` over `P`, and that over `A` and `B`. A trace of another program does not, and nor does one that stops short.
 *
 * Runtimes differ in what else a finished value holds, such as choices, indirections and wrappers. So a node that is no
 * constructor of data may stand for any of its arguments.
 */
import { CONSTRUCTORS } from "../../generators/programs/goal.js";
import { goalIndexOf } from "../../generators/programs/module.js";
import type { GraphNode } from "../../model/formats/data.js";
import type { Id } from "../../model/graph.js";
import type { Tree } from "../../model/notation/phrase.js";
import { parseValue } from "../drivers/printed-values.js";
import type { Line } from "../files/traces.js";

/** A label without its module and its arity: `P` for `Goals.P/2`. */
export function nameOf(label: string): string {
  return label.slice(label.lastIndexOf(".") + 1).replace(/\/\d+$/, "");
}

export class UnseenValues {
  /** For each tag, the values under it that no state has held so far. */
  private readonly byTag = new Map<string, Tree[]>();
  private readonly nodes = new Map<Id, { name: string; args: readonly Id[] }>();
  private readonly parents = new Map<Id, Set<Id>>();

  constructor(values: readonly string[]) {
    for (const value of values.filter((each) => goalIndexOf(each) !== undefined)) {
      const { label, args } = parseValue(value) as Tree;
      this.byTag.set(label, [...(this.byTag.get(label) ?? []), args[0] as Tree]);
    }
  }

  /** How many goals have such a value. */
  get goals(): number {
    return this.byTag.size;
  }

  read(line: Line): void {
    if (this.byTag.size === 0) return;
    const { nodes } = "graph" in line ? line.graph : line.changed;
    if ("graph" in line) for (const table of [this.nodes, this.parents]) table.clear();
    for (const node of nodes) this.store(node);
    // A new value can lie only under a tag that is above a changed node.
    const above = new Set(nodes.map(({ id }) => id));
    for (const id of above) {
      const { name = "", args = [] } = this.nodes.get(id) ?? {};
      if (goalIndexOf(name) === undefined) for (const parent of this.parents.get(id) ?? []) above.add(parent);
      else this.strikeOff(name, args[0]);
    }
  }

  private store({ id, label, args = [] }: GraphNode): void {
    for (const arg of this.nodes.get(id)?.args ?? []) this.parents.get(arg)?.delete(id);
    for (const arg of args) this.parents.set(arg, (this.parents.get(arg) ?? new Set<Id>()).add(id));
    this.nodes.set(id, { name: nameOf(label), args });
  }

  private strikeOff(tag: string, id: Id): void {
    const unseen = this.byTag.get(tag)?.filter((value) => !this.holds(id, value)) ?? [];
    if (unseen.length > 0) this.byTag.set(tag, unseen);
    else this.byTag.delete(tag);
  }

  private holds(start: Id, value: Tree): boolean {
    const reached = new Set([start]);
    for (const id of reached) {
      const { name = "", args = [] } = this.nodes.get(id) ?? {};
      if (!CONSTRUCTORS.has(name)) for (const arg of args) reached.add(arg);
      else if (name === value.label && value.args.every((part, i) => this.holds(args[i], part as Tree))) return true;
    }
    return false;
  }
}
