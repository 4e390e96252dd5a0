import { readFileSync } from "node:fs";
import { afterAll, describe, expect, test } from "vitest";
import { runProve } from "../../commands/prove.js";
import { Paper } from "../../model/engines/paper.js";
import { Repaired } from "../../model/engines/repaired.js";
import { inSmallSort, obligationsOf } from "../../properties/smt/proof/obligations.js";
import { Solver, withSolver } from "../../properties/smt/solver.js";
import { paperRules, repairedRules } from "../../properties/smt/update-rules.js";
import { quietJob } from "../../runner/jobs/job.js";
import { LEAST_SIZES, sizesOf, UNDONE } from "../support/cases.js";
import { isRunning, workspace } from "../support/cli.js";

const solver = new Solver();
afterAll(() => solver.close());
const { path, write } = workspace();

async function prove(engine, options = {}, using = solver) {
  return (
    await runProve({ engine, ops: ["rewrite", "bubble"], nodes: 5, start: "correct", ...options }, quietJob(), using)
  ).report;
}

test("repaired is proved, and each obligation is unsat", async () => {
  const { verdict, claims, obligations } = await prove({ builtin: "repaired" });
  expect([verdict, ...claims.map((claim) => claim.verdict)]).toEqual(["proved", "proved", "proved"]);
  expect(obligations.map(({ status }) => status)).toEqual(Array(31).fill("unsat"));
});

test("Z3 alone finds the four faults of paper, and no other", async () => {
  const report = await prove({ builtin: "paper" }, { nodes: 6 });
  expect(report).toMatchObject({ verdict: "refuted", problems: [] });
  expect(Object.keys(sizesOf(report)).sort()).toEqual(Object.keys(LEAST_SIZES));
  for (const size of Object.values(sizesOf(report))) expect(size).toBeLessThanOrEqual(5);
});

test.each(UNDONE)("with repair $repair undone, Z3 finds $kind", async ({ repair, algorithm, op, kind }) => {
  const report = await prove({ algorithm, name: "undone" }, { ops: [op], rules: repairedRules(repair) });
  expect(report).toMatchObject({ verdict: "refuted", problems: [] });
  expect(sizesOf(report)).toHaveProperty(kind);
});

const BROKEN = [
  "rewrite-lifted-to-f",
  "rewrite-collapse-target",
  "bubble-shared-alternative",
  "bubble-left-loose-clone",
];

test.each(UNDONE)(
  "the lemma that repair $repair is for fails without it, and fails for paper",
  async ({ repair, op, kind }) => {
    for (const rules of [repairedRules(repair), paperRules()]) {
      const { script } = obligationsOf(op, rules).find(({ name }) => name === BROKEN[repair - 1]);
      expect((await solver.check(inSmallSort(script, LEAST_SIZES[kind]))).status).toBe("sat");
    }
  },
);

test("a lemma that does not close leaves holds, with its bound and the lemma's name", async () => {
  const { algorithm, op } = UNDONE[1];
  const [claim] = (await prove({ algorithm, name: "undone" }, { ops: [op], nodes: 3, rules: repairedRules(2) })).claims;
  expect(claim).toMatchObject({
    verdict: "holds",
    nodes: 3,
    detail: "not proved for all sizes; open: rewrite-collapse-target",
  });
});

test("a lemma that Z3 cannot decide is inconclusive, and is named", async () => {
  const stuck = {
    check: async (script) =>
      script.includes("; Lemma bubble-r-separates\n") ? { status: "unknown", reason: "gave up" } : { status: "unsat" },
  };
  const report = await prove({ builtin: "repaired" }, { ops: ["bubble"] }, stuck);
  expect(report).toMatchObject({ verdict: "inconclusive", problems: ["query bubble-r-separates: gave up"] });
});

test("a model that does not reproduce is an internal error", async () => {
  const report = await prove({ algorithm: new Repaired(), name: "repaired" }, { ops: ["bubble"], rules: paperRules() });
  expect(report.verdict).toBe("inconclusive");
  expect(report.problems[0]).toMatch(/^internal error: .* does not reproduce/);
});

test("an engine without an encoding is pointed to check", async () => {
  await expect(prove({ algorithm: new Paper(), name: "mine" })).rejects.toThrow("use bubblecheck check");
});

describe("when Z3 gives no answer", () => {
  const prelude = `import { writeFileSync } from "node:fs"; writeFileSync(${JSON.stringify(path("pid"))}, String(process.pid));`;
  test.each([
    ["is silent", "process.on('message', () => {})", 2, "Z3 gave no answer in 2 s"],
    ["crashes", "process.on('message', () => process.exit(134))", 60, "Z3 crashed"],
    [
      "says unknown",
      "process.on('message', () => process.send({ status: 'unknown', reason: 'gave up' }))",
      60,
      "gave up",
    ],
  ])("a solver that %s leaves the claim inconclusive, and no process", async (_, body, seconds, reason) => {
    const script = write("solver.mjs", prelude + body);
    const report = await withSolver({ script, seconds }, (broken) =>
      prove({ builtin: "repaired" }, { ops: ["bubble"] }, broken),
    );
    expect(report).toMatchObject({ verdict: "inconclusive", problems: [`query bubble-up-to-5-nodes: ${reason}`] });
    expect(isRunning(readFileSync(path("pid"), "utf8"))).toBe(false);
  });

  test("a script that it cannot read is unknown, and never unsat", async () => {
    expect((await solver.check("(assert false) (assert (undeclared 1))")).status).toBe("unknown");
    expect((await solver.check("(assert true)")).status).toBe("sat");
  });
});
