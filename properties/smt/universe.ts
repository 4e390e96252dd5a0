/**
 * How the symbolic search numbers its nodes, for graphs of up to N nodes:
 *
 *             old         made                                                nothing
 *   rewrite   0 … N - 1   the right side: N … 2N - 1                          2N
 *   bubble    0 … N - 1   r: N; left clones: up to 2N; right ones: up to 3N   3N + 1
 *
 * Without cycles, every edge among the old nodes, or within a right side, leads to a higher number. With cycles, both
 * are numbered breadth first. Either way each node but the first has a parent with a lower number, and so its
 * dominators have lower numbers too.
 */

import { NONE } from "../../model/graph.js";
import type { Op } from "../../model/step.js";
import type { Fixed } from "./finite.js";

export class Universe {
  readonly size: number;
  readonly nothing: number;

  constructor(
    private readonly op: Op,
    readonly nodes: number,
    readonly cyclic = false,
  ) {
    this.nothing = op === "rewrite" ? 2 * nodes : 3 * nodes + 1;
    this.size = this.nothing + 1;
  }

  /** The number of r, or of e unless the rule collapses. */
  get firstMade(): number {
    return this.nodes;
  }

  cloneOf(old: number, side: number): number {
    return (side + 1) * this.nodes + 1 + old;
  }

  /**
   * The atoms that the numbering alone decides, such as that the old root is node 0. Z3 is left to choose the others.
   */
  readonly fixed: Fixed = (name, [u, v]) => {
    const { nodes, nothing, firstMade, cyclic } = this;
    const isOld = (n: number): boolean => n < nodes;
    const isMade = (n: number): boolean => n >= nodes && n < nothing;
    const sideOf = (n: number): number => (isMade(n) && n !== firstMade ? Math.floor((n - 1) / nodes) - 1 : NONE);
    const falseUnless = (isPossible: boolean): false | undefined => (isPossible ? undefined : false);
    const orNothing = (result: number): boolean | undefined =>
      result === NONE ? v === nothing : falseUnless(v === result || v === nothing);
    switch (name) {
      case "nothing":
        return u === nothing;
      case "old-root":
        return u === 0;
      case "r":
        return u === firstMade;
      case "e":
        return falseUnless(u <= firstMade);
      case "made":
        return falseUnless(isMade(u));
      case "live":
        return falseUnless(u !== nothing);
      case "old-edge":
        return falseUnless(isOld(u) && isOld(v) && (cyclic || u < v));
      case "made-edge":
        return falseUnless(isMade(u) && (isOld(v) || (isMade(v) && (cyclic || u < v))));
      case "old-avoids":
        return falseUnless(isOld(v));
      case "D":
        return u > 0 && isOld(u) ? falseUnless(v < u || v === nothing) : v === nothing;
      case "climb":
        return isOld(u) ? falseUnless(v <= u || v === nothing) : v === nothing;
      case "left-clone":
      case "right-clone":
        return orNothing(isOld(u) ? this.cloneOf(u, Number(name === "right-clone")) : NONE);
      case "is-left-clone":
      case "is-right-clone":
        return falseUnless(sideOf(u) === Number(name === "is-right-clone"));
      case "original":
        return orNothing(this.op === "bubble" && sideOf(u) !== NONE ? (u - 1) % nodes : NONE);
      default:
        return OF_OLD_NODES.has(name) ? falseUnless(isOld(u)) : undefined;
    }
  };
}

const OF_OLD_NODES = new Set(["node", "f", "pattern", "c", "left", "right", "region", "one-edge-in"]);
