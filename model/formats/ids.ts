import { filled } from "../../support/arrays.js";
import { type Id, NONE } from "../graph.js";

/** Where each id stands in a list. Integers that lie close together, the usual ids, are looked up in an array. */
export class IdIndex {
  /** An id that stands twice, if one does. */
  readonly repeated: Id | undefined;
  private readonly least: number;
  /** The place of the id `least + i` is `near[i]`. Strings, and integers past its end, are in `others`. */
  private readonly near: number[];
  private others: Map<Id, number> | undefined;

  constructor(ids: readonly Id[]) {
    let [least, most] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    for (const id of ids) {
      if (typeof id === "number" && id < least) least = id;
      if (typeof id === "number" && id > most) most = id;
    }
    this.least = least <= most ? least : 0;
    this.near = filled(least <= most ? Math.min(most - least + 1, 4 * ids.length) : 0, NONE);
    for (let index = 0; index < ids.length; index++) {
      const id = ids[index];
      if (this.placeOf(id) !== NONE) this.repeated ??= id;
      else if (this.isNear(id)) this.near[id - this.least] = index;
      else this.others = (this.others ?? new Map()).set(id, index);
    }
  }

  /** NONE for an id that is not there. */
  placeOf(id: Id): number {
    return this.isNear(id) ? this.near[id - this.least] : (this.others?.get(id) ?? NONE);
  }

  private isNear(id: Id): id is number {
    return typeof id === "number" && id >= this.least && id - this.least < this.near.length;
  }
}
