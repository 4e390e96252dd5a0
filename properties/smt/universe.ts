/**
 * How the symbolic search numbers its nodes. With N old ones, those come first. Then come the N that a right side may
 * make; or r, and the N clones of each side. Last is `nothing`.
 *
 * Without cycles, every edge among the old nodes, or within a right side, leads to a higher number. With cycles they are
 * numbered breadth first. Either way a node has a parent with a lower number, and so its dominators have lower ones too.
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

  /** e if it is made, or r. */
  get firstMade(): number {
    return this.nodes;
  }

  cloneOf(old: number, side: number): number {
    return (side + 1) * this.nodes + 1 + old;
  }

  /** What the numbering alone settles. */
  readonly fixed: Fixed = (name, [u, v]) => {
    const { nodes, nothing, firstMade, cyclic } = this;
    const isOld = (n: number): boolean => n < nodes;
    const isMade = (n: number): boolean => n >= nodes && n < nothing;
    const sideOf = (n: number): number => (isMade(n) && n !== firstMade ? Math.floor((n - 1) / nodes) - 1 : NONE);
    const only = (isPossible: boolean): false | undefined => (isPossible ? undefined : false);
    const orNothing = (result: number): boolean | undefined =>
      result === NONE ? v === nothing : only(v === result || v === nothing);
    switch (name) {
      case "nothing":
        return u === nothing;
      case "old-root":
        return u === 0;
      case "r":
        return u === firstMade;
      case "e":
        return only(u <= firstMade);
      case "made":
        return only(isMade(u));
      case "live":
        return only(u !== nothing);
      case "old-edge":
        return only(isOld(u) && isOld(v) && (cyclic || u < v));
      case "made-edge":
        return only(isMade(u) && (isOld(v) || (isMade(v) && (cyclic || u < v))));
      case "old-avoids":
        return only(isOld(v));
      case "D":
        return u > 0 && isOld(u) ? only(v < u || v === nothing) : v === nothing;
      case "climb":
        return isOld(u) ? only(v <= u || v === nothing) : v === nothing;
      case "left-clone":
      case "right-clone":
        return orNothing(isOld(u) ? this.cloneOf(u, Number(name === "right-clone")) : NONE);
      case "is-left-clone":
      case "is-right-clone":
        return only(sideOf(u) === Number(name === "is-right-clone"));
      case "original":
        return orNothing(this.op === "bubble" && sideOf(u) !== NONE ? (u - 1) % nodes : NONE);
      default:
        return OF_OLD_NODES.has(name) ? only(isOld(u)) : undefined;
    }
  };
}

const OF_OLD_NODES = new Set(["node", "f", "pattern", "c", "left", "right", "region", "one-edge-in"]);
