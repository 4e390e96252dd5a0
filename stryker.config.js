// `npm run mutation`. docs/testing.md describes it.

/** The code that decides a verdict. Each of these files is tested by its namesake under test/. */
const singles = [
  "model/dominance.ts",
  "model/step.ts",
  "properties/comparison.ts",
  "properties/oracles/confirm.ts",
  "properties/oracles/fast.ts",
  "properties/oracles/oracle.ts",
  "properties/oracles/paths.ts",
  "properties/checker.ts",
  "properties/oracles/z3.ts",
  "reports/conclusion.ts",
  "reports/counts.ts",
  "commands/merge.ts",
  "reports/verdict.ts",
  "commands/claims/search.ts",
  "commands/claims/bounds.ts",
  "commands/claims/reach.ts",
  "commands/claims/compiler.ts",
];

/** The files of the local check work only together, and so share their tests. They take most of the run's time. */
const LOCAL_TESTS = ["local-checker", "dominance", "work", "forest", "cycle-search", "steady-map"];

export const tests = [
  ...singles.map((file) => `test/${file.replace(/\.ts$/, ".test.ts")}`),
  ...LOCAL_TESTS.map((name) => `test/properties/local/${name}.test.ts`),
];

export default {
  mutate: [...singles, "properties/local/*.ts"],
  testRunner: "vitest",
  vitest: { configFile: "vitest.mutation.config.ts", related: false },
  // Stryker would read this file through TypeScript's JavaScript API, which the native compiler lacks.
  ignorePatterns: ["/tsconfig.json"],
  concurrency: 1,
  // A time-out counts as a kill, so a busy machine must not cause one.
  timeoutMS: 30_000,
  thresholds: { high: 100, low: 100, break: 100 },
  reporters: ["clear-text", "progress"],
  clearTextReporter: { reportTests: false, logTests: false },
  cleanTempDir: "always",
};
