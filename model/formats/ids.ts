import type { Id } from "../graph.js";

/** Where each id stands in a list. Of an id that stands twice, it is the later place. */
export function placesOf(ids: readonly Id[]): Map<Id, number> {
  const places = new Map<Id, number>();
  for (let place = 0; place < ids.length; place++) places.set(ids[place], place);
  return places;
}

/** An id that stands twice, if one does. */
export function repeatedIn(ids: readonly Id[], places = placesOf(ids)): Id | undefined {
  return places.size < ids.length ? ids.find((id, place) => places.get(id) !== place) : undefined;
}
