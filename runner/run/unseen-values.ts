/**
 * Ties a trace to its module. If the command printed `G7 (P A B)`, some state of the trace must hold that value: a node
 * `G7` over `P`, and that over `A` and `B`. A trace of another program does not, and nor does one that stops short.
 *
 * Runtimes differ in what else a finished value holds, such as choices, indirections and wrappers. So a node that is no
 * constructor of data may stand for any of its arguments.
 */

import { goalIndexOf, isInnerTag, isOuterTag } from "../../generators/programs/tags.js";
import { CONSTRUCTORS } from "../../generators/programs/term.js";
import type { GraphNode } from "../../model/formats/data.js";
import type { Id } from "../../model/graph.js";
import type { Tree } from "../../model/notation/phrase.js";
import { parseValue } from "../drivers/printed-values.js";
import { type Line, nodesOn } from "../files/traces.js";

/** A label without its module and its arity: `P` for `Goals.P/2`. */
export function nameOf(label: string): string {
  return label.slice(label.lastIndexOf(".") + 1).replace(/\/\d+$/, "");
}

export class UnseenValues {
  /** For each outermost tag, the values under it that no state has held so far. */
  private readonly byTag = new Map<string, { goal: number; value: Tree }[]>();
  private readonly nodes = new Map<Id, { name: string; args: readonly Id[] }>();
  /** These outlast a whole graph that does not list them. */
  private readonly constants = new Map<Id, string>();
  private readonly parents = new Map<Id, Set<Id>>();

  constructor(values: readonly string[]) {
    for (const text of values) {
      const [goal, value] = [goalIndexOf(text), parseValue(text) as Tree];
      if (goal !== undefined) this.byTag.set(value.label, [...(this.byTag.get(value.label) ?? []), { goal, value }]);
    }
  }

  /** How many goals have such a value. */
  get goals(): number {
    return new Set([...this.byTag.values()].flat().map(({ goal }) => goal)).size;
  }

  read(line: Line): void {
    const { nodes } = nodesOn(line);
    if ("graph" in line) for (const table of [this.nodes, this.parents]) table.clear();
    for (const node of nodes) this.store(node);
    for (const { id, label } of nodes.filter(({ constant }) => constant)) this.constants.set(id, nameOf(label));
    // A new value can lie only under a tag that is above a changed node.
    const above = new Set(nodes.map(({ id }) => id));
    for (const id of above) {
      const name = this.nodes.get(id)?.name ?? "";
      const unseen = this.byTag.get(name)?.filter(({ value }) => !this.holds(id, value));
      if (unseen) this.byTag.set(name, unseen);
      else for (const parent of this.parents.get(id) ?? []) above.add(parent);
    }
  }

  private store({ id, label, args = [] }: GraphNode): void {
    for (const arg of this.nodes.get(id)?.args ?? []) this.parents.get(arg)?.delete(id);
    for (const arg of args) this.parents.set(arg, (this.parents.get(arg) ?? new Set<Id>()).add(id));
    this.nodes.set(id, { name: nameOf(label), args });
  }

  private holds(start: Id, value: Tree): boolean {
    const reached = new Set([start]);
    for (const id of reached) {
      const { name = this.constants.get(id) ?? "", args = [] } = this.nodes.get(id) ?? {};
      if (!CONSTRUCTORS.has(name) && !isOuterTag(name) && !isInnerTag(name)) for (const arg of args) reached.add(arg);
      else if (name === value.label && value.args.every((part, i) => this.holds(args[i], part as Tree))) return true;
    }
    return false;
  }
}
