// Proofs and searches by the real Z3.
import { readFileSync } from "node:fs";
import { afterAll, describe, expect, test } from "vitest";
import { runProve } from "../../commands/prove.js";
import { check } from "../../index.js";
import { parsePolicy, shippedPolicy } from "../../model/policies/read.js";
import { obligationsOf } from "../../properties/smt/proof/obligations.js";
import { retrySeconds } from "../../properties/smt/proof/prover.js";
import { Solver, withSolver } from "../../properties/smt/solver.js";
import { formatJson } from "../../reports/formats/json.js";
import { formatJunit } from "../../reports/formats/junit.js";
import { formatMarkdown } from "../../reports/formats/markdown.js";
import { formatText } from "../../reports/formats/terminal.js";
import { searchSymbolically } from "../../runner/search/symbolic.js";
import { RIGHT_POLICIES, WRONG_POLICIES } from "../engines/policies.js";
import { LEAST_SIZES, sizesOf } from "../helpers/cases.js";
import { report as reportOf, run, workingDirectory } from "../helpers/cli.js";
import { quietJob } from "../helpers/jobs.js";
import { isRunning } from "../helpers/processes.js";
import { ROOT } from "../helpers/workspace.js";

const solver = new Solver();
afterAll(() => solver.close());
const { path, write } = workingDirectory();

async function prove(engine, options = {}, using = solver) {
  return (await runProve({ engine, nodes: 5, start: "correct", ...options }, quietJob(using))).report;
}

const policy = (text) => ({ policy: { file: "p.curry", text } });
const fixture = (name) => policy(readFileSync(`${ROOT}/test/fixtures/policies/${name}`, "utf8"));
const REPAIRED = shippedPolicy("repaired").text;

test.each(["repaired", "tight"])("%s is proved, and each obligation is unsat", async (builtin) => {
  const { verdict, claims, obligations } = await prove({ builtin }, { nodes: 16 });
  expect(verdict).toBe("proved");
  expect(claims.map((claim) => claim.verdict)).toEqual(["proved", "proved"]);
  expect(obligations.map(({ status }) => status)).toEqual(Array(builtin === "tight" ? 48 : 46).fill("unsat"));
});

test("Z3 alone finds the four faults of paper, and no other", async () => {
  const report = await prove({ builtin: "paper" }, { nodes: 6 });
  expect(report).toMatchObject({ verdict: "refuted", problems: [] });
  expect(Object.keys(sizesOf(report)).sort()).toEqual(Object.keys(LEAST_SIZES));
  for (const size of Object.values(sizesOf(report))) expect(size).toBeLessThanOrEqual(5);
  expect(report.counterexamples[0].kind).toBe("pattern-node-survives");
});

test.each(Object.keys(RIGHT_POLICIES))("is proved without hints: %s", async (name) => {
  expect(await prove(policy(RIGHT_POLICIES[name]), { nodes: 0 })).toMatchObject({ verdict: "proved" });
});

describe.each(Object.keys(WRONG_POLICIES))("a wrong policy: %s", (name) => {
  const { text, line } = WRONG_POLICIES[name];

  test("is refuted on the real engine, with its clause", async () => {
    const { verdict, counterexamples } = await prove(policy(text));
    expect(verdict).toBe("refuted");
    expect(counterexamples[0].clause).toMatchObject(line ? { line } : { text: expect.stringContaining("no guard") });
  });

  test("has an obligation for that clause which Z3 cannot prove", async () => {
    const [[op, clauses]] = Object.entries(parsePolicy(policy(text).policy).clauses);
    const obligation = obligationsOf(op, clauses).clauses.at(clauses.findIndex((clause) => clause.line === line));
    expect((await solver.check(obligation.script, 200_000)).status).not.toBe("unsat");
  });
});

test.each([
  [
    "bubble n\n  | hadOneEdgeIn n && parent n /= nothing = parent n\n  | isNew n || hadOneEdgeIn n = root\n  | otherwise = n",
    "bubble",
  ],
  [WRONG_POLICIES["one step of the climb"].text, "rewrite"],
  ["rewrite n | parent n == nothing = dom n | otherwise = parent n", "rewrite"],
])("Z3's search finds faults that need each word, and its models reproduce (%#)", async (text, op) => {
  const engine = policy(text);
  const clauses = parsePolicy(engine.policy).clauses[op];
  const { findings, problems } = await searchSymbolically(
    engine,
    clauses,
    { op, nodes: 5, start: "correct" },
    quietJob(solver),
  );
  expect(findings.length > 0).toBe(true);
  expect(problems).toEqual([]);
});

test("a policy that is wrong only on cycles is refuted, and its clause is not said never to have fired", async () => {
  const report = await prove(fixture("wrong-on-cycles.curry"), { nodes: 4 });
  expect(report).toMatchObject({ verdict: "refuted", problems: [] });
  expect(new Set(report.counterexamples.map(({ clause }) => clause.line))).toEqual(new Set([2]));
  expect(formatText(report)).not.toContain("never fired");
});

test.each([
  ["rewrite", "a collapse onto an ancestor", "rewrite n | e == dom f = n | otherwise = root"],
  ["bubble", "an edge back to the root", "bubble n | hadOneEdgeIn root = n | otherwise = root"],
  ["bubble", "a choice on a cycle", "bubble n | onPath left = n | otherwise = root"],
])("Z3 finds a %s fault that needs %s, only in the search with cycles", async (op, _, text) => {
  const engine = policy(text);
  const clauses = parsePolicy(engine.policy).clauses[op];
  const search = (cyclic) =>
    searchSymbolically(engine, clauses, { op, nodes: 4, start: "correct", cyclic }, quietJob(solver));
  const results = [await search(false), await search(true)];
  expect(results.map(({ findings, problems }) => [findings.length > 0, ...problems])).toEqual([[false], [true]]);
});

describe("a policy that is neither proved nor refuted", () => {
  const TEXT = "rewrite n\n  | isNew n = root\n  | otherwise = root";
  const FIRST = "at line 2: | isNew n = root";
  const SAT = { status: "sat", truths: [] };
  const GAVE_UP = { status: "unknown", reason: "out of effort", gaveUp: true };
  const LATE = { status: "unknown", reason: "late", timedOut: true };

  /** Z3 finds each lemma and each search unsat, but for the given answers. Each is listed under a part of its script. */
  async function proveWith({ first, again, ...options }, text = TEXT) {
    const asked = [];
    const answer = (script) => Object.entries(first).find(([part]) => script.includes(part))?.[1];
    const scripted = {
      seconds: 300,
      async check(script) {
        if (!/^; Lemma|role-/.test(script)) return solver.check(script);
        asked.push(script.includes("role-") ? "search" : "lemma");
        return answer(script) ?? { status: "unsat" };
      },
      async checkAfresh(_, seconds) {
        asked.push(`again for ${seconds} s`);
        return again;
      },
    };
    const report = await prove(policy(text), { nodes: 2, ...options }, scripted);
    return { report, claim: report.claims[0], asked };
  }

  function expectInEachFormat(report, verdict) {
    const texts = [formatText(report), formatJunit(report, new Map()), formatMarkdown(report, new Map())];
    for (const text of texts) expect(text).toContain(verdict);
    expect(JSON.parse(formatJson(report)).claims[0].shortfall).toBe("proof");
    expect(texts[1]).toContain(`errors="${Number(report.verdict === "inconclusive")}"`);
  }

  test("says so first, and then gives its bound, and the clause that does not follow", async () => {
    const { report, claim, asked } = await proveWith({ first: { "Lemma rewrite-clause-1": SAT } });
    expect(claim).toMatchObject({ verdict: "holds", nodes: 2 });
    expect(claim.detail).toBe(`rewrite-clause-1 does not follow from the lemmas, ${FIRST}`);
    expectInEachFormat(report, "not proved; holds up to 2 nodes");
    expect(asked).not.toContain("again for 30 s");
  });

  test("has the bound of the search with cycles, though acyclic graphs go further", async () => {
    const { claim } = await proveWith({ first: { "Lemma rewrite-clause-1": SAT }, nodes: 7 });
    expect(claim).toMatchObject({
      nodes: 6,
      bounds: expect.stringContaining("of up to 6 nodes, cycles included, and every acyclic one of up to 7 nodes"),
    });
  });

  test.each([
    ["under --strict", { strict: true }, /^--strict asks for a proof; rewrite-clause-1 does not/],
    ["without a search", { nodes: 0 }, /^rewrite-clause-1 does not/],
  ])("is inconclusive %s", async (_, options, detail) => {
    const { report, claim } = await proveWith({ first: { "Lemma rewrite-clause-1": SAT }, ...options });
    expect(report.verdict).toBe("inconclusive");
    expect(claim.detail).toEqual(expect.stringMatching(detail));
    expectInEachFormat(report, "not proved; inconclusive");
  });

  test.each([
    [
      "a general lemma",
      { "Lemma rewrite-untouched": LATE },
      "no answer came for rewrite-untouched; not tried: 2 of 2 clause lemmas",
    ],
    [
      "a clause",
      { "Lemma rewrite-clause-1": LATE },
      `no answer came for rewrite-clause-1, ${FIRST}; not tried: 1 of 2`,
    ],
    [
      "the search",
      { "Lemma rewrite-clause-1": SAT, "old-edge_1_0": LATE },
      `rewrite-clause-1 does not follow from the lemmas, ${FIRST}; not tried: 1 of 2 clause lemmas`,
    ],
  ])("claims no bound when time runs out in %s, and says what was not tried", async (_, first, detail) => {
    const { report, claim } = await proveWith({ first });
    expect(claim).toMatchObject({ verdict: "inconclusive", nodes: undefined, detail: expect.stringContaining(detail) });
    expect(claim.bounds).toMatch(/^(no search|Z3: every acyclic graph [^,]*); not finished$/);
    expect(report.problems).toEqual([expect.stringMatching(/^query .*: late$/)]);
    expectInEachFormat(report, "not proved; inconclusive");
  });

  test.each([
    [{ status: "unsat" }, "proved", "each unsat"],
    [SAT, "holds", "rewrite-clause-1 does not follow from the lemmas"],
    [LATE, "holds", `Z3 gave up after 30 s on rewrite-clause-1, ${FIRST}`],
    [GAVE_UP, "holds", "Z3 gave up twice on rewrite-clause-1"],
    [{ status: "unknown", reason: "interrupted" }, "inconclusive", "no answer came for rewrite-clause-1"],
  ])("gets a second try, after the search, where Z3 gave up: %j", async (again, verdict, detail) => {
    const { claim, asked } = await proveWith({ first: { "Lemma rewrite-clause-1": GAVE_UP }, again });
    expect(claim).toMatchObject({ verdict, detail: expect.stringContaining(detail) });
    expect(asked.slice(-4)).toEqual(["search", "search", "lemma", "again for 30 s"]);
  });

  test("gets no second try that could not end in a proof", async () => {
    const first = { "Lemma rewrite-clause-1": GAVE_UP };
    const stuck = await proveWith({ first: { ...first, "Lemma rewrite-clause-2": SAT } });
    const wrong = await proveWith({ first, nodes: 3 }, `${TEXT}\nbubble n = n`);
    expect(stuck.claim.detail).toMatch(/^Z3 gave up at its first, short try on rewrite-clause-1.*-2 does not follow/);
    expect(wrong.report.verdict).toBe("refuted");
    expect([...stuck.asked, ...wrong.asked]).not.toContain("again for 30 s");
  });

  test("has a second try that keeps within the deadline of a query, and grows with it", () => {
    expect([5, 60, 300, 3000].map(retrySeconds)).toEqual([5, 30, 30, 300]);
  });
});

test("--strict leaves a proof and a refutation as they are, and an unused definition is named", async () => {
  const proved = await prove(policy("rewrite n = root\nspare = f"), { nodes: 0, strict: true });
  const refuted = await prove(policy("rewrite n = n"), { nodes: 2, strict: true });
  expect([proved, refuted].map(({ verdict, claims }) => [verdict, claims[0].shortfall])).toEqual([
    ["proved", undefined],
    ["refuted", undefined],
  ]);
  expect(proved.notes).toContain('no step uses the definition of "spare" at p.curry:2');
});

test("a clause that never fires is reported, by prove and by check", async () => {
  const text = "bubble n\n  | n == c = d\n  | otherwise = root";
  const proved = await prove(policy(text), { nodes: 3 });
  const checked = await check({ policy: write("idle.curry", text) }, { nodes: 3, runs: 5, workers: 2 });
  expect(proved.verdict).toBe("proved");
  expect(checked.verdict).toBe("holds");
  for (const report of [proved, checked])
    expect(formatText(report).match(/never fired.*/g)).toEqual([expect.stringMatching(/curry:2: \| n == c = d$/)]);
});

test("a lemma that Z3 cannot decide is inconclusive, and is named", async () => {
  const stuck = {
    check: async (script) =>
      script.startsWith("; Lemma bubble-without-r\n") ? { status: "unknown", reason: "gave up" } : { status: "unsat" },
  };
  const report = await prove({ builtin: "repaired" }, { only: "bubble" }, stuck);
  expect(report).toMatchObject({ verdict: "inconclusive", problems: ["query bubble-without-r: gave up"] });
});

test("a model that does not reproduce is an internal error", async () => {
  const bounds = { op: "bubble", nodes: 4, start: "correct" };
  const { problems } = await searchSymbolically(
    { builtin: "repaired" },
    shippedPolicy("paper").clauses.bubble,
    bounds,
    quietJob(solver),
  );
  expect(problems[0]).toMatch(/^internal error: .* does not reproduce/);
});

test("a policy's text stays a comment in the scripts", () => {
  const { clauses } = parsePolicy(policy("rewrite n = {- \f(assert false)\u2028(assert false) -} n").policy);
  expect(obligationsOf("rewrite", clauses.rewrite).clauses[0].script.replace(/^;.*/gm, "")).not.toContain(
    "assert false",
  );
});

test("--policy names an engine in run and replay too, and a bad one exits 2", async () => {
  write("mine.curry", shippedPolicy("paper").text);
  const ran = await run("run", `${ROOT}/examples/programs/pair.curry`, "--policy", "mine.curry", "--out", "out");
  expect(ran.code).toBe(1);
  expect(ran.stdout).toEqual(expect.stringContaining("clause   mine.curry:5: | n == e = dom f"));
  expect(readFileSync(path("out/index.html"), "utf8")).toContain("mine.curry, line 5");
  write("mine.curry", REPAIRED);
  expect((await run("replay", "out/collapse-onto-shared.json", "--policy", "mine.curry")).code).toBe(0);
  write("mine.curry", "rewrite n = r");
  expect(await run("prove", "--policy", "mine.curry")).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^bubblecheck: mine.curry:1:13: .*\n$/),
  });
});

describe("when Z3 gives no answer", () => {
  const prelude = `import { writeFileSync } from "node:fs"; writeFileSync(${JSON.stringify(path("pid"))}, String(process.pid));`;
  test.each([
    ["is silent", "process.on('message', () => {})", 1, "Z3 gave no answer in 1 s"],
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
      prove({ builtin: "repaired" }, { only: "bubble" }, broken),
    );
    expect(report).toMatchObject({
      verdict: "inconclusive",
      problems: [`query bubble-old-dominance-transitive: ${reason}`],
    });
    expect(isRunning(readFileSync(path("pid"), "utf8"))).toBe(false);
  });

  test("a second try has a process of its own, no limit on effort, and its own deadline", async () => {
    const body = `process.on("message", ({ script, effort }) =>
      script === "silent" || process.send({ status: "sat", truths: [process.pid, effort ?? "no limit"] }))`;
    await withSolver({ script: write("solver.mjs", body) }, async (echoing) => {
      const [pid] = (await echoing.check("", 1)).truths;
      const { truths } = await echoing.checkAfresh("", 60);
      expect(truths[0] === pid).toBe(false);
      expect(truths[1]).toBe("no limit");
      expect(isRunning(pid)).toBe(false);
      expect(await echoing.checkAfresh("silent", 0.01)).toMatchObject({ status: "unknown", timedOut: true });
    });
  });

  test("a script that it cannot read is unknown, and never unsat", async () => {
    expect((await solver.check("(assert false) (assert (undeclared 1))")).status).toBe("unknown");
    expect((await solver.check("(assert true)")).status).toBe("sat");
  });
});

test("run and replay name an unused definition too", async () => {
  const policy = write("spare.curry", "rewrite n = root\nbubble n = root\nspare n = dom n\n");
  const commands = [
    ["run", `${ROOT}/examples/map.curry`],
    ["replay", `${ROOT}/test/fixtures/format-1/corpus/shared-alternative.json`],
  ];
  for (const command of commands)
    expect((await reportOf(...command, "--policy", policy)).notes).toContainEqual(expect.stringContaining('"spare"'));
});

test("the idle clauses of a built-in engine get no note, since they are not the user's to change", async () => {
  const report = await check("tight", { nodes: 2, runs: 0, features: false });
  expect(report.clauses.filter(({ fired }) => !fired)).not.toEqual([]);
  expect(formatText(report)).not.toContain("never fired");
});
