// The compiler in examples/c. `npm run bench:c-faults` runs the default gate on all its planted faults.
import { beforeEach, expect, test } from "vitest";
import { C_FAULTS } from "../engines/c-faults.js";
import { C_EXAMPLE, withFault } from "../helpers/c-example.js";
import { gate, verdicts } from "../helpers/compilers.js";
import { firstFailures } from "../helpers/first-failure.js";
import { needs } from "../helpers/processes.js";
import { workspace } from "../helpers/workspace.js";

const { path } = workspace();
beforeEach(({ skip }) => needs({ skip }, "cc"));

test("it passes by values and by trace, with a tiny heap", async () => {
  const options = { runs: 60, cyclic: true, programSteps: 500, minImmediate: 90 };
  const found = await gate(`HEAP=100 ${C_EXAMPLE} {trace}`, options);
  expect(verdicts(found)).toEqual({
    values: "holds",
    dominators: "holds",
    "proposition-1": "holds",
    "proposition-2": "holds",
    collections: "holds",
    precision: "holds",
  });
  expect(found.logged.collections).toBeGreaterThan(50);
});

test("a fault in its collector needs the goals that allocate", async () => {
  const faulty = withFault(path("faulty"), C_FAULTS["copy-keeps-passed-dominator"]);
  expect(await firstFailures(faulty, { runs: 100 })).toEqual([]);
  expect(await firstFailures(faulty, { runs: 0, programSteps: 1_000_000 })).toEqual(["values"]);
});

test.each(Object.entries(C_FAULTS))("the fault %s can still be planted", (name, fault) => {
  expect(withFault(path(name), fault)).toContain(name);
});
