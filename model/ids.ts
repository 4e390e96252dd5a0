import type { Id } from "./data.js";
import { NONE } from "./graph.js";

/** Where each id stands in a list. Small integers, the usual ids, are looked up in an array, which is far faster. */
export class IdIndex {
  /** An id that stands twice, if one does. */
  readonly repeated: Id | undefined;
  private readonly small: Int32Array;
  private readonly others = new Map<Id, number>();

  constructor(ids: readonly Id[]) {
    this.small = new Int32Array(ids.length > 1000 ? 2 * ids.length : 0).fill(NONE);
    for (let index = 0; index < ids.length; index++) {
      const id = ids[index];
      if (this.placeOf(id) !== NONE) this.repeated ??= id;
      else if (this.isSmall(id)) this.small[id] = index;
      else this.others.set(id, index);
    }
  }

  /** NONE for an id that is not there. */
  placeOf(id: Id): number {
    return this.isSmall(id) ? this.small[id] : (this.others.get(id) ?? NONE);
  }

  private isSmall(id: Id): id is number {
    return typeof id === "number" && id >= 0 && id < this.small.length;
  }
}
