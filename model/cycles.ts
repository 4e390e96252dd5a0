/** The edges of node n lead to the `targets` from `firstEdge[n]` up to `firstEdge[n + 1]`. */
interface Adjacency {
  root: number;
  size: number;
  firstEdge: readonly number[];
  targets: readonly number[];
}

/** The reachable nodes that can reach themselves: Tarjan's strong components, without recursion. */
export function nodesOnCycles(graph: Adjacency): Set<number> {
  const cyclic = new Set<number>();
  if (leadsOnlyForward(graph)) return cyclic;
  // `order` counts from 1. A node whose component is complete gets FINISHED as its `low`, and so lowers no other.
  const [UNSEEN, FINISHED] = [0, graph.size + 1];
  const nextEdge = graph.firstEdge.slice(0, graph.size);
  const order = nextEdge.slice().fill(UNSEEN);
  const low = order.slice();
  const unassigned: number[] = [];
  const path = [graph.root];
  let seen = 0;

  while (path.length > 0) {
    const n = path[path.length - 1];
    if (order[n] === UNSEEN) {
      order[n] = low[n] = ++seen;
      unassigned.push(n);
    }
    if (nextEdge[n] < graph.firstEdge[n + 1]) {
      const target = graph.targets[nextEdge[n]];
      if (order[target] === UNSEEN) {
        // The edge is looked at again when the search comes back from its target.
        path.push(target);
        continue;
      }
      if (target === n) cyclic.add(n);
      low[n] = Math.min(low[n], low[target]);
      nextEdge[n]++;
      continue;
    }
    path.pop();
    if (low[n] < order[n]) continue;
    // The component of n is n and all that lies above it in `unassigned`.
    if (unassigned[unassigned.length - 1] !== n) cyclic.add(n);
    for (let member = unassigned.pop() as number; member !== n; member = unassigned.pop() as number) {
      low[member] = FINISHED;
      cyclic.add(member);
    }
    low[n] = FINISHED;
  }
  return cyclic;
}

/** Whether every edge leads to a higher number, which rules out a cycle. Most trees and right sides are numbered so. */
function leadsOnlyForward({ size, firstEdge, targets }: Adjacency): boolean {
  for (let n = 0; n < size; n++)
    for (let edge = firstEdge[n]; edge < firstEdge[n + 1]; edge++) if (targets[edge] <= n) return false;
  return true;
}
