/** The gate's short random runs. Each is a scenario, as the library's users get them, with the engine's features added. */
import type { Arbitrary } from "fast-check";
import { toFlat } from "../../model/formats/graphs.js";
import { scenariosWith } from "./arbitraries.js";
import { type CaseSpace, limited, type Run, randomSettings } from "./runs.js";
import { RandomSource, seedArbitrary } from "./source.js";
import { randomStep } from "./steps.js";

export function shortRuns(space: CaseSpace): Arbitrary<Run> {
  return seedArbitrary.chain((seed) => {
    const random = RandomSource.seeded(seed);
    const settings = randomSettings(random, space);
    // A label need keep its arity only within one case. `K` changes its arity from run to run, to catch an engine whose
    // table of labels outlives `load`.
    const relabelled = `C${random.between(0, settings.maxArity)}`;
    return scenariosWith(settings).map(({ graph: data, seeds }): Run => {
      const graph = toFlat(data);
      for (const n of graph.nodes()) if (graph.labels[n] === relabelled) graph.labels[n] = "K";
      const choosers = seeds.map((ofStep) => {
        const own = RandomSource.seeded(ofStep);
        return limited(1, space.limits, (state, last) => randomStep(own, state, settings, last));
      });
      return { graph, choose: (state, last) => choosers.shift()?.(state, last) };
    });
  });
}
