/** The `paths` oracle is the definition itself: walk every root path, and keep the nodes that all of them contain. */

import type { Dominance } from "../../model/dominance.js";
import { toGraphlib } from "../../model/formats/graphlib.js";
import { toData } from "../../model/formats/graphs.js";
import type { FlatGraph } from "../../model/graph.js";
import { TooLarge } from "../../support/errors.js";
import { INPUT_LIMITS } from "../../support/limits.js";
import { plural } from "../../support/text.js";

export function pathDominance(source: FlatGraph): Dominance {
  if (source.size > INPUT_LIMITS.pathsNodes) throw pastLimit(plural(INPUT_LIMITS.pathsNodes, "node"));
  const graph = toGraphlib(toData(source.copy()));
  const common = new Map<string, string[]>();
  // A path with a loop contains a path without one, so simple paths decide the matter.
  const path = new Set<string>();
  const stack: { node: string; untried: string[] }[] = [];
  let [paths, lengths] = [0, 0];

  const enter = (node: string): void => {
    lengths += path.size;
    if (++paths > INPUT_LIMITS.paths) throw pastLimit(plural(INPUT_LIMITS.paths, "path"));
    if (lengths > INPUT_LIMITS.pathLengths)
      throw pastLimit(`${plural(INPUT_LIMITS.pathLengths, "edge")} over all paths`);
    common.set(node, common.get(node)?.filter((d) => path.has(d)) ?? [...path]);
    path.add(node);
    // Stryker disable next-line ArrayDeclaration: graphlib gives undefined only for a node that it lacks
    stack.push({ node, untried: [...(graph.successors(node) ?? [])] });
  };

  enter(String(source.root));
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const next = top.untried.pop();
    if (next === undefined) {
      path.delete(top.node);
      stack.pop();
    } else if (!path.has(next)) {
      enter(next);
    }
  }
  return { dominates: (d, n) => common.get(String(n))?.includes(String(d)) ?? false };
}

function pastLimit(limit: string): TooLarge {
  return new TooLarge(`the graph is too large for the paths oracle, whose limit is ${limit}; use --oracle fast`);
}
