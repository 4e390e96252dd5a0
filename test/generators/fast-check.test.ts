// The gate runs on fast-check, and must give the same verdict whatever else its host does with that library.
import fc from "fast-check";
import { afterEach, expect, test } from "vitest";
import { runProperty } from "../../generators/fast-check.js";
import { dropChunks, goRound, takeFirsts } from "../../generators/shrinking/greedy.js";
import { caseArbitrary, check, graphArbitrary, scenarioArbitrary } from "../../index.js";
import { profileBounds } from "../../runner/search/plan.js";

afterEach(() => fc.resetConfigureGlobal());

test("the host's settings of fast-check change no report, and are left as they were", async () => {
  const gate = () => check("paper", { nodes: 0, runs: 60, ...profileBounds(0) });
  const usual = await gate();
  const refuse = () => {
    throw new Error("the host's hook ran");
  };
  const settings = { endOnFailure: true, interruptAfterTimeLimit: 0, unbiased: true, beforeEach: refuse };
  fc.configureGlobal(settings);
  expect(await gate()).toEqual(usual);
  expect(usual).toMatchObject({ verdict: "refuted", random: { runs: 60 } });
  expect(fc.readConfigureGlobal()).toEqual(settings);
});

test("what a property throws is no failure: nothing more is run, and the caller gets it", async () => {
  let calls = 0;
  const outcomeOf = async () => (++calls === 3 ? Promise.reject(new Error("interrupted")) : "passes");
  await expect(runProperty(fc.nat(), outcomeOf, { seed: 1, numRuns: 9 })).rejects.toThrow("interrupted");
  expect(calls).toBe(3);
});

test.each([
  ["graphs", graphArbitrary()],
  ["cases", caseArbitrary().map(({ graph }) => graph)],
  ["scenarios", scenarioArbitrary().map(({ graph }) => graph)],
])("under bias, more %s are close to the largest size", (_, arbitrary) => {
  const largest = (each) =>
    fc.sample(each, { seed: 1, numRuns: 1000 }).filter(({ nodes }) => nodes.length >= 35).length;
  expect(largest(arbitrary)).toBeGreaterThan(1.4 * largest(fc.noBias(arbitrary)));
});

/** A list that fails for as long as it holds 3 and 12, with a record of the candidates. */
function failingList(most = Number.POSITIVE_INFINITY) {
  const list = { best: [...Array(16).keys()], tried: 0 };
  list.judge = {
    goesOn: () => list.tried < most,
    async adopts(candidate) {
      list.tried++;
      const fails = candidate.includes(3) && candidate.includes(12);
      if (fails) list.best = candidate;
      return fails;
    },
  };
  list.withoutOne = () => list.best.map((_, i) => list.best.toSpliced(i, 1));
  list.without = (parts) => {
    const length = Math.ceil(list.best.length / parts);
    return Array.from({ length: Math.ceil(list.best.length / length) }, (_, i) =>
      list.best.toSpliced(i * length, length),
    );
  };
  return list;
}

test.each([
  ["takeFirsts", ({ withoutOne, judge }) => takeFirsts(withoutOne, judge)],
  ["goRound", ({ withoutOne, judge }) => goRound(withoutOne, judge)],
  ["dropChunks", (list) => dropChunks({ size: () => list.best.length, without: list.without, ...list.judge })],
])("%s ends at the least failure, or when it is told to", async (_, shrink) => {
  const [whole, cut] = [failingList(), failingList(4)];
  await shrink(whole);
  await shrink(cut);
  expect(whole.best).toEqual([3, 12]);
  expect(cut.tried).toBe(4);
});
