/** Definition 4 of the paper: the dominators after a bubbling step, by cases and without a heap. */
import { NONE, type NodeId } from "../graph.js";
import { type Outcome, SIDES, type Side } from "../step.js";

/** D' for each node of `outcome.graph`; NONE where the definition gives no node. */
export function definition4(outcome: Outcome): NodeId[] {
  const { before, graph, site: c, replaced: d, replacement: r } = outcome;
  const kept = (old: NodeId): NodeId => (old === NONE ? NONE : outcome.survivorOf(old));
  const cloneOf = (old: NodeId, side: Side): NodeId =>
    graph.nodes().findIndex((n) => {
      const origin = outcome.originOf(n);
      return origin.from === "clone" && origin.node === old && origin.side === side;
    });

  return graph.nodes().map((n) => {
    const origin = outcome.originOf(n);
    if (origin.from === "clone") {
      if (origin.node === d) return r; // (b.1)
      // (b.2) The renaming of D(n) is read as its clone, like map[D(x)] in Figure 4. If D(n) has none, there is no node.
      return cloneOf(before.doms[origin.node], origin.side);
    }
    if (origin.from !== "old") return kept(before.doms[d]); // (a) n is r
    // (c.1) The text gives two dominators to a node that is both alternatives. The right one stands, as in Figure 4.
    const side = SIDES.findLast((s) => before.arg(c, s) === origin.node);
    if (side !== undefined) return cloneOf(d, side);
    const dominator = before.doms[origin.node];
    return outcome.inRegion(dominator) ? r : kept(dominator); // (c.2) and (c.3)
  });
}
