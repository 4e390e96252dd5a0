import { assertEngine } from "bubblecheck";
import { test } from "vitest";
import ExampleEngine from "./engine.js";

// On a failure, assertEngine throws an error whose message shows the shrunk counterexample. These options keep the test
// quick: leave them out, and raise the timeout, to run the default search.
test("the engine keeps its dominators correct", { timeout: 120_000 }, async () => {
  await assertEngine(() => new ExampleEngine(), { nodes: 3, rhs: 1, runs: 30 });
});
