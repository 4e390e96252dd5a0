import { expect, onTestFinished, test, vi } from "vitest";
import { check } from "../../../index.js";
import { Solver } from "../../../properties/smt/solver.js";
import { needsFullChecks } from "../../../runner/run/harness.js";
import { quickEngine } from "../../engines/quick.js";

const NOTHING = { nodes: 0, runs: 0 };

test.each([
  [{ oracle: "fast" }, false],
  [{ oracle: "fast", everyState: false }, false],
  [{ oracle: "fast", everyState: true }, true],
  [{ oracle: "fast", minImmediate: 0 }, true],
  [{ oracle: "paths" }, true],
])("with %j, that every step needs the full check is %s", (options, needs) => {
  expect(needsFullChecks(options)).toBe(needs);
});

test("a workload asks the oracle that was chosen, and says when a graph was too large for it", async () => {
  const asked = vi.spyOn(Solver.prototype, "check");
  onTestFinished(() => asked.mockRestore());
  const small = await check("repaired", { ...NOTHING, programSteps: 20, features: false, oracle: "z3" });
  expect(small.verdict).toBe("holds");
  expect(asked).toHaveBeenCalled();
  const large = await check("repaired", { ...NOTHING, heapNodes: 200, oracle: "z3" });
  expect(large.notes).toEqual(["graphs too large for the z3 oracle were checked with the fast one"]);
});

test.each([{ oracle: "paths" }, { minImmediate: 0 }, { everyState: true }])(
  "under %j, long runs and workloads ask for the whole state after each step",
  async (flag) => {
    const engine = quickEngine();
    const wholeState = vi.fn(engine.wholeState);
    const { checked, reported } = await check(
      { ...engine, wholeState },
      { ...NOTHING, runSteps: 100, programSteps: 100, ...flag },
    );
    expect(checked.rewrite).toBeGreaterThan(200);
    expect(wholeState).toHaveBeenCalledTimes(checked.rewrite + checked.bubble);
    expect(reported).toBeUndefined();
  },
);
