// The goals that make a compiler's collector run.
import { describe, expect, test } from "vitest";
import { lowerProgram } from "../../curry/lowering/program.js";
import { Backtracking } from "../../curry/reference/backtracking.js";
import { moduleOf } from "../../generators/programs/module.js";
import { allocating, allocationOf, withHalfTheWork } from "../../generators/programs/work.js";
import { allocatingGoalNumbered, expectedValues } from "../../runner/run/goal-values.js";
import { gate, kinds, pretend, useFakeClock } from "../helpers/compilers.js";
import { quietJob } from "../helpers/jobs.js";

const sleep = (seconds) => new Promise((done) => setTimeout(done, 1000 * seconds));
/** The nodes that all the calls of `work` in a module allocate. */
const nodesOf = (module) =>
  [...module.matchAll(/work ((?:\(S )+)A/g)].reduce((sum, [, count]) => sum + 32 * 2 ** (count.length / 3), 0);
const ONLY_ALLOCATION = { runs: 0, programSteps: 1_000_000, replyTimeout: 5 };

test.each([100, 3000])(
  "a goal that allocates %i nodes does so, and has the values that it has with least work",
  async (nodes) => {
    for (let number = 0; number < 8; number++) {
      const goal = allocating(allocatingGoalNumbered(number, 1), nodes);
      const module = moduleOf([goal]);
      const search = new Backtracking(lowerProgram(module, "Goals.curry"));
      expect(new Set([...search.run()].filter(Boolean))).toEqual(await expectedValues(module, quietJob().signal));
      expect(search.cells.made).toBeGreaterThan(nodes);
      expect(nodesOf(withHalfTheWork(module))).toBe(allocationOf(goal) / 2);
    }
  },
);

/** The shard of the default gate that has the goals that allocate, and few others. */
const DEFAULT_GATE = { runs: 1000, shard: { index: 1, count: 100 } };

test("the default gate goes to a million nodes, and a smaller one says that it does not", async () => {
  const { reach, verdict, claims } = await gate(pretend("correct"), DEFAULT_GATE);
  expect(verdict).toBe("holds");
  expect(reach).toMatchObject([{ bound: 1_000_000, reached: 1_000_000 }]);
  expect(claims[0].shortfall).toBeUndefined();
  expect((await gate(pretend("correct"))).unchecked.at(-1)).toContain("add --program-steps");
});

describe("a correct system", () => {
  const taking = (secondsFor) => pretend(({ module }) => sleep(0.1 + secondsFor(nodesOf(module))));

  test("that is slow falls short, and says so", async () => {
    useFakeClock();
    const { verdict, claims } = await gate(
      taking((nodes) => nodes / 10_000),
      { ...DEFAULT_GATE, replyTimeout: 5 },
    );
    expect(verdict).toBe("holds");
    expect(claims[0].shortfall).toBe("reach");
    expect(claims[0].bounds).toContain("3,907 (not 1,000,000: replies got slow)");
  });

  test.each([
    ["linear", (nodes) => nodes / 10_000],
    ["quadratic", (nodes) => (nodes / 100_000) ** 2],
  ])("whose time is %s is waited for, if the bound is given", async (_, secondsFor) => {
    useFakeClock();
    expect(await gate(taking(secondsFor), ONLY_ALLOCATION)).toMatchObject({
      verdict: "holds",
      reach: [{ reached: 1_000_000 }],
    });
  });
});

test.each([
  ["crash", { prints: [], code: 139 }],
  ["hang", { prints: [], code: new Promise(() => {}) }],
])("a %s at the first collection is shrunk to one goal that just fills the heap", async (kind, ending) => {
  useFakeClock();
  const found = await gate(
    pretend(({ module }) => nodesOf(module) > 200_000 && ending),
    ONLY_ALLOCATION,
  );
  expect(kinds(found)).toEqual([kind]);
  expect(found.counterexamples[0].program.text.match(/^goal\d+ =/gm)).toHaveLength(1);
  expect(nodesOf(found.counterexamples[0].program.text)).toBe(2 ** 18);
});
