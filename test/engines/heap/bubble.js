// Bubbling finds the region through predecessor lists, clones it for each alternative, and overwrites the destination
// with the new choice. Dominators follow repairs 3 and 4 of docs/findings.md.

import { follow, INDIRECTION } from "./heap.js";

export function bubble(heap, choice, allocate) {
  const destination = choice.dom;
  if (choice.label !== "?" || !destination) throw new Error("there is no choice to bubble");
  const region = findRegion(heap, choice, destination);
  const alternatives = choice.args.map(follow);
  const unshared = choice.args.map(isOnlyEdge);
  const sides = alternatives.map((alternative) => cloneRegion(heap, region, choice, alternative, allocate));
  const tops = sides.map((clones) => clones.get(destination));

  for (const cell of [choice, ...region]) {
    if (cell === destination) continue;
    for (const below of [...cell.dominated]) heap.setDominator(below, destination);
  }
  for (const [side, alternative] of alternatives.entries()) {
    if (unshared[side]) heap.setDominator(alternative, tops[side]);
  }
  heap.overwrite(destination, "?", tops);
  // On a cycle, a clone may be reachable only through the other alternative.
  heap.reclaim(sides.flatMap((clones) => [...clones.values()]));
}

/** Whether an edge is the only reference to its target, and to each indirection on the way. */
function isOnlyEdge(edge) {
  let cell = edge;
  while (cell.label === INDIRECTION && cell.count === 1) cell = cell.args[0];
  return cell.count === 1;
}

/** The number of edges from a cell to each that it reaches, without passing `stop`. */
function distancesFrom(start, stop) {
  const distances = new Map([[start, 0]]);
  for (const [cell, distance] of distances) {
    if (cell === stop) continue;
    for (const arg of cell.args) if (!distances.has(arg)) distances.set(arg, distance + 1);
  }
  return distances;
}

/** The region without the choice. Dead cycles stay in predecessor lists until a collection, and are passed over. */
function findRegion(heap, choice, destination) {
  const live = distancesFrom(heap.root);
  const found = new Set([choice]);
  const region = new Set([destination]);
  for (const cell of found) {
    for (const from of cell.predecessors.keys()) {
      if (from === destination || !live.has(from) || region.size >= heap.limit("region-buffer")) continue;
      found.add(from);
      if (from !== choice && from.label !== INDIRECTION) region.add(from);
    }
  }
  if (heap.has("below-choice-shared")) {
    for (const [cell, distance] of distancesFrom(choice, destination)) {
      if (cell !== destination && distance > heap.limit("below-choice-shared")) region.delete(cell);
    }
  }
  return region;
}

/** One side's clones, by their originals. */
function cloneRegion(heap, region, choice, alternative, allocate) {
  const destination = choice.dom;
  const clones = new Map([...region].map((cell) => [cell, allocate(cell.label)]));
  const redirect = (edge, index) => {
    const cell = follow(edge);
    if (index >= heap.limit("argument-mask")) return cell;
    if (cell === destination && heap.has("back-edge-to-choice")) return cell;
    if (cell !== choice) return clones.get(cell) ?? cell;
    return heap.has("alternative-not-cloned") ? alternative : (clones.get(alternative) ?? alternative);
  };
  for (const [cell, clone] of clones) {
    heap.setArguments(clone, cell.args.map(redirect));
    heap.setDominator(clone, cell === destination ? destination : (clones.get(cell.dom) ?? clones.get(destination)));
  }
  return clones;
}
