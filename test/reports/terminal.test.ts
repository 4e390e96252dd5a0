import { describe, expect, test } from "vitest";
import { compilerReport } from "../../commands/claims/compiler.js";
import { checkReport } from "../../commands/claims/search.js";
import { noCounts } from "../../reports/counts.js";
import { formatText } from "../../reports/formats/terminal.js";

const linesOf = (report) => formatText(report).trimEnd().split("\n");
const profile = (dimension, stopped) => ({ dimension, bound: 5000, reached: stopped ? 2048 : 5000, steps: 9, stopped });

/** Counts like those of the default gate. */
const EVIDENCE = {
  ...noCounts(),
  counterexamples: [],
  flaky: [],
  checked: { rewrite: 228_173, bubble: 68_713 },
  featureSteps: { "choice-rules": 12_267, cycles: 42_936 },
  random: { runs: 3000, steps: 25_300 },
  reach: [profile("a large graph"), profile("a deep pattern")],
  precision: { stored: 1000, immediate: 876, clones: 15, leastClones: 14 },
  situations: { "collapsing rule": 37_168, "shared redex": 41_380 },
};

const pass = ({ engine, ...found } = {}) =>
  checkReport(
    {
      engine: {
        name: "mine",
        flags: [],
        steps: ["rewrite", "bubble"],
        features: ["cycles", "choice-rules"],
        ...engine,
      },
      options: { nodes: 4, runs: 3000, seed: 1 },
    },
    { ...EVIDENCE, ...found },
  );

describe("a pass", () => {
  test("is the verdicts, and what was checked in a sentence", () => {
    expect(formatText(pass())).toBe(`bubblecheck check · mine

✓ Proposition 1 (fix_dominator)   holds up to 4 nodes
✓ Proposition 2 (bubble)   holds up to 4 nodes

checked     228,173 rewrites and 68,713 bubbling steps: every acyclic graph of up to 4 nodes and arity 2,
            patterns of up to 3 symbols, right sides of up to 2; small cases of choice-rules and cycles; 3,000
            random runs and 2 profiles from seed 1; correct starts
precision   87.6% of 1,000 stored dominators are immediate; 15 clones, where 14 would do
`);
  });

  test("names what fell short, and no other profile", () => {
    const text = formatText(pass({ reach: [profile("a large graph", "slow"), profile("a deep pattern")] }));
    expect(text).toContain("\nfell short  a large graph 2,048 (not 5,000: replies got slow)\n");
    expect(text).not.toContain("a deep pattern");
  });

  test("says all that went unchecked, however long that is", () => {
    const worst = pass({
      engine: { features: ["changes"], limits: { nodes: 4096, arity: 8 } },
      reach: Array.from({ length: 21 }, (_, i) => profile(`a long run of large right sides, number ${i}`, "slow")),
      reported: { steps: 162_379, states: 478 },
      notes: ["one", "two\nlines", "three"],
    });
    const text = formatText(worst).replace(/\s+/g, " ");
    const remarks = [...worst.unchecked, ...worst.reach.map(({ dimension }) => `${dimension} 2,048`), "note: three"];
    for (const remark of remarks) expect(text).toContain(remark);
    expect(text).not.toContain("precision");
  });

  test("of a compiler with a trace fits too", () => {
    const report = compilerReport(
      { engine: { name: "mine", flags: ["--compiler-command", "c {file} {trace}"] }, options: { seed: 1 } },
      {
        ...EVIDENCE,
        generated: { goals: 1000, values: 2400, unfinished: 0 },
        logged: { states: 90, dominators: 900 },
        uncheckedSteps: { "pull-tab": 7 },
      },
    );
    expect(report.verdict).toBe("holds");
    expect(report.claims.length).toBe(4);
    expect(linesOf(report).length).toBeLessThanOrEqual(13);
  });
});

test("a search that does not pass prints every remark", () => {
  const notes = Array.from({ length: 20 }, (_, i) => `number ${i}`);
  const lines = linesOf(pass({ notes, problems: ["time ran out"] }));
  expect(lines.filter((line) => line.startsWith("note: "))).toHaveLength(20);
  expect(lines).toContain("inconclusive: time ran out");
});
