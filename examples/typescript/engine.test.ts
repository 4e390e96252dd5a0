import { assertEngine } from "bubblecheck";
import { test } from "vitest";
import ExampleEngine from "./engine.js";

// On failure, assertEngine throws the shrunk counterexample, ready to read. Leave out the options for the whole gate.
test("the engine keeps its dominators correct", { timeout: 120_000 }, async () => {
  await assertEngine(() => new ExampleEngine(), { nodes: 3, rhs: 1, runs: 30 });
});
