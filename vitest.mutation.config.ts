import { defineConfig } from "vitest/config";
import { tests } from "./stryker.config.js";

/** Where the condition of each `for` and `while` under a node of the syntax tree starts. */
function loopConditions(node) {
  if (typeof node !== "object" || node === null) return [];
  const own = /^(For|While|DoWhile)Statement$/.test(node.type) && node.test ? [node.test.start] : [];
  return [...own, ...Object.values(node).flatMap(loopConditions)];
}

const COUNT_TURN = `
let loopTurns = 0;
function countTurn() {
  if (loopTurns++ === 0) queueMicrotask(() => { loopTurns = 0; });
  if (loopTurns > 1_000_000) throw new Error("a loop does not end");
}`;

/**
 * Many mutants loop for ever. Counting turns fails their test at once, where a time-out would cost a new process. So
 * keep these tests far below a million turns without an `await`. That includes the loop in which Stryker counts
 * coverage, which turns once for each mutant that a test passes through.
 */
const boundedLoops = {
  name: "bounded-loops",
  enforce: "post",
  transform(code, id) {
    if (!id.endsWith(".ts")) return undefined;
    const starts = loopConditions(this.parse(code)).sort((a, b) => a - b);
    const pieces = [0, ...starts].map((start, i) => code.slice(start, starts[i]));
    return { code: COUNT_TURN + pieces.join("countTurn(), "), map: { mappings: "" } };
  },
};

export default defineConfig({
  plugins: [boundedLoops],
  test: {
    include: tests,
    globalSetup: "test/setup/bundle.ts",
    isolate: false,
    testTimeout: 180_000,
    reporters: ["dot"],
  },
});
