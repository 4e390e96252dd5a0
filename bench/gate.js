// Does the default gate catch each faulty engine? It prints those that escape, and a count for each kind.
// Usage: npm run bench:gate [-- SEED…]
import { FAULTS } from "../test/engines/faults.js";
import { heapEngine } from "../test/engines/heap/engine.js";
import { HEAP_FAULTS } from "../test/engines/heap/faults.js";
import { switchable } from "../test/engines/switchable.js";
import { firstFailure } from "../test/helpers/first-failure.js";

const seeds = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [1];
const engines = [
  ...Object.keys(FAULTS).map((name) => ({ name, kind: "small", make: () => switchable(name) })),
  ...Object.entries(HEAP_FAULTS).flatMap(([name, { kind, thresholds }]) =>
    thresholds.map((threshold) => ({ name: `${name} at ${threshold}`, kind, make: () => heapEngine(name, threshold) })),
  ),
];

const counts = {};
for (const { name, kind, make } of engines) {
  for (const seed of seeds) {
    // The random part alone finds most, and sooner.
    const failure = (await firstFailure(make, { seed, nodes: 0 })) ?? (await firstFailure(make, { seed }));
    counts[kind] ??= { caught: 0, tried: 0 };
    counts[kind].tried++;
    if (failure) counts[kind].caught++;
    else console.log(`escapes with seed ${seed}: ${name}`);
  }
}
console.table(counts);
