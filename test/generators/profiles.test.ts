import { expect, test } from "vitest";
import { RandomSource } from "../../generators/random/source.js";
import { startsAs } from "../../generators/starts.js";
import { PROFILES } from "../../generators/stress/profiles.js";
import { HeapEngine } from "../../model/engines/engine.js";
import { Repaired } from "../../model/engines/repaired.js";
import { fits } from "../../model/formats/capabilities.js";
import { toData } from "../../model/formats/graphs.js";
import { toState } from "../../model/formats/validate.js";
import { applyStep } from "../../model/step.js";

const SCOPES = [
  { ops: ["rewrite", "bubble"], start: "correct", features: ["cycles", "choice-rules"], limits: {} },
  { ops: ["rewrite", "bubble"], start: "nested", features: [], limits: { nodes: 40, arity: 2 } },
  { ops: ["rewrite"], start: "immediate", features: ["cycles"], limits: {} },
  { ops: ["bubble"], start: "immediate", features: [], limits: {}, cyclic: true },
];

test.each(PROFILES)("$name has valid states and steps, within its scope", (profile) => {
  const engine = new HeapEngine(new Repaired());
  let steps = 0;
  for (let seed = 0; seed < 240; seed++) {
    const scope = SCOPES[seed % SCOPES.length];
    if (profile.needs && !scope.ops.includes(profile.needs)) continue;
    const { graph, choose } = profile.run(RandomSource.seeded(seed), scope, 1 + (seed % 13));
    let state = engine.load(toState(toData(graph))).state();
    expect(startsAs(state, scope.start)).toBe(true);
    for (let step = choose(state), last: unknown; step; step = choose(state, last), steps++) {
      last = applyStep(state, step);
      const isOnCycle = state.cyclicNodes().has(last.site);
      const matchesChoice = step.rule?.lhs.some(({ label }) => label === "?");
      if (!scope.ops.includes(step.op) || !fits(last.graph, scope.limits))
        throw new Error(`seed ${seed} leaves its scope`);
      if (scope.features.length === 0 && (isOnCycle || matchesChoice)) throw new Error(`seed ${seed} uses a feature`);
      state = engine.step(step).state();
    }
  }
  expect(steps).toBeGreaterThan(100);
});

test("a long run keeps its size, makes garbage steadily, and erases nodes that are over a thousand steps old", () => {
  const profile = PROFILES.find(({ name }) => name === "a long run with many old nodes");
  const { graph, choose } = profile.run(RandomSource.seeded(1), { ...SCOPES[0], features: [] }, 3000);
  const engine = new HeapEngine(new Repaired()).load(graph);
  let [born, last, clock, made, oldest, largest] = [graph.nodes().fill(0), undefined, 0, 0, 0, 0];
  for (let step = choose(graph); step; step = choose(engine.state(), last)) {
    last = applyStep(engine.state(), step);
    engine.step(step);
    clock++;
    oldest = Math.max(oldest, ...born.map((time, n) => (last.survivorOf(n) < 0 ? clock - time : 0)));
    born = last.graph.nodes().map((n) => (last.originOf(n).from === "old" ? born[last.originOf(n).node] : clock));
    made += born.filter((time) => time === clock).length;
    largest = Math.max(largest, last.graph.size);
  }
  expect({ clock, isOld: oldest > 1000, isBusy: made > 3000, isBounded: largest < 3 * 90 }).toEqual({
    clock: 3000,
    isOld: true,
    isBusy: true,
    isBounded: true,
  });
});
