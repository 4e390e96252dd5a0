// `step`, the line by which a counterexample leads to it, and saved cases in the notation.
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parseGraph } from "../../index.js";
import { LEAST_SIZES } from "../helpers/cases.js";
import { argumentsOf, report, run } from "../helpers/cli.js";
import { served } from "../helpers/processes.js";
import { ROOT, workspace } from "../helpers/workspace.js";

const { path, write } = workspace();
const COLLAPSE = ["p z (q (f z)) where z = A", "f x = x"];
const PRINTED = `${ROOT}/examples/policies/printed.curry`;
const serve = (...args) => ["--engine-command", served(...args)];
const verdictsOf = ({ claims }) => claims.map(({ title, verdict }) => `${title} ${verdict}`);

test("it leads with the verdicts, and sets the engines side by side", async () => {
  const { code, stdout } = await run("step", ...COLLAPSE, "--engine", "paper", "--engine", "repaired");
  expect(code).toBe(1);
  expect(stdout).toContain(`
✗ paper   refuted
    at step 1: collapse onto a shared node
✓ repaired   holds
    this one case, of 1 step

start    p z (q (f z))  where z = A

step 1   f x = x
after    p z (q z)  where z = A

         node   paper stores       repaired stores   immediate
         A      q (wrong; was p)   p                 p

         ✗ paper: A stores q as its dominator, but the path p → A avoids q.
`);
});

test("by default it runs repaired, and a dominator that is not immediate is told but is no fault", async () => {
  const { code, stdout } = await run("step", "f (g z) (g z) where z = 0", "f x y = h y");
  expect(code).toBe(0);
  expect(stdout).toContain("✓ repaired   holds");
  expect(stdout).toMatch(/\n +0 +h \(not immediate; was the old f\) +g\n/);
});

test("the fourth fault needs its stores", async () => {
  const args = ["step", "p (q (s (A ? B)))", "bubble", "--engine", "paper"];
  expect((await run(...args)).code).toBe(0);
  const { counterexamples } = await report(...args, "--stores", "s = p", "--stores", "? = q");
  expect(counterexamples.map(({ kind }) => kind)).toEqual(["loose-dominator-on-path"]);
});

test("a name stays with its node, from the graph that was typed to a later step", async () => {
  const { stdout } = await run("step", "P (f a) b where a = f A; b = f B", "f x = g x -- at [0]", "f x = x -- at b");
  expect(stdout).toContain("after    P (g a) B  where a = f A");
});

test("engines that bubble to different nodes each get their own graph", async () => {
  const steps = ["f (g z) (g z) where z = A ? B", "f x y = h y", "bubble"];
  const { code, stdout } = await run("step", ...steps, "--engine", "repaired", "--engine", "tight");
  expect(code).toBe(0);
  expect(stdout).toContain("up to h   (on repaired)\nafter    h (g A) ? h (g B)");
  expect(stdout).toContain("up to g   (on tight)\nafter    h (g A ? g B)");
});

test("every engine flag may be repeated, and the engines keep their order", async () => {
  const flags = [
    ["--policy", PRINTED],
    ["--engine", "paper", "--reading", "unshared"],
    serve("correct"),
    ["--engine-module", `${ROOT}/examples/typescript/engine.ts`],
    ["--engine", "paper"],
    ["--engine", "paper"],
  ];
  expect(verdictsOf(await report("step", ...COLLAPSE, ...flags.flat()))).toEqual([
    expect.stringMatching(/^printed.curry \w+ refuted$/),
    'paper, reading "unshared" refuted',
    "correct holds",
    "typescript-example holds",
    "paper refuted",
    "paper (2) refuted",
  ]);
});

test.each([
  ["a wrong graph", ["h (A ? B)", "bubble", ...serve("swapped-alternatives")], "expected h A ? h B"],
  ["a crash", [...COLLAPSE, ...serve("correct", "crash")], "panic: no contractum"],
])("%s refutes an outside engine, and is explained", async (_, args, text) => {
  const { code, stdout } = await run("step", ...args);
  expect(code).toBe(1);
  expect(stdout).toContain(text);
});

test.each([
  ["there is no step", ["h (A ? B)"], "no step was given"],
  ["the engine lacks that kind of step", ["h (A ? B)", "bubble", "--policy", PRINTED], "does not take bubble steps"],
  ["one engine does not start", [...COLLAPSE, "--engine", "tight", "--engine-command", "false"], "did not start"],
  [
    "a step fits on one engine alone",
    ["f (g z) (g z) where z = A ? B", "f x y = h y", "bubble", "bubble", "--engine", "repaired", "--engine", "tight"],
    "repaired: step 3, on h (g A) ? h (g B)",
  ],
])("it is no pass if %s", async (_, args, problem) => {
  const { code, problems } = await report("step", ...args);
  expect(code).toBe(3);
  expect(problems.join()).toContain(problem);
});

test.each([
  [["P (f A) (f B)", "f x = x"], 'step 1, on P (f A) (f B): it fits 2 nodes; add "-- at position [0]" or'],
  [[...COLLAPSE, "bubble"], "step 2, on p z (q z)  where z = A: there is no choice"],
  [[...COLLAPSE, "--reading", "unshared"], "each --reading needs an --engine paper of its own"],
  [[...COLLAPSE, "--engine", "papr"], "papr"],
])("bad usage: %j", async (args, message) => {
  const { code, stdout, stderr } = await run("step", ...args);
  expect(code).toBe(2);
  expect(stdout).toBe("");
  expect(stderr).toContain(message);
});

test.each([
  [["z where z = C (p (f z))", "f (C x) = x"], "the paper does not spell out a step on a cycle"],
  [["p z (q (z ? B)) where z = A", "x ? y = x"], "the paper excludes rewrites of ?"],
])("a fault of paper outside the paper's claims is told as such: %j", async (args, note) => {
  const { stdout } = await run("step", ...args, "--engine", "paper");
  expect(stdout).toContain(note);
  expect(stdout).not.toContain("Proposition");
});

test("--out draws each state of each engine, and saves a case that replays", async () => {
  await run("step", ...COLLAPSE, "--engine", "paper", "--engine", "tight", "--out", path("out"));
  expect(readdirSync(path("out/pictures"))).toEqual(
    expect.arrayContaining(["paper-start.svg", "paper-step-1.svg", "tight-start.svg", "tight-step-1.svg"]),
  );
  expect(readFileSync(path("out/pictures/paper-step-1.svg"), "utf8")).toContain('class="edge dominator wrong"');
  expect(readFileSync(path("out/pictures/tight-step-1.svg"), "utf8")).not.toContain("wrong");
  expect((await run("replay", path("out/collapse-onto-shared.json"))).code).toBe(1);
});

describe("a counterexample", () => {
  const FILES = Object.keys(LEAST_SIZES).map((kind) => [kind, `${ROOT}/test/fixtures/format-1/corpus/${kind}.json`]);
  const kindsOf = async (args) => (await report(...args)).counterexamples.map(({ kind }) => kind);

  test.each(FILES)("gives the line that shows it again: %s", async (kind, file) => {
    const [, line] = /by hand {2}(.*)/.exec((await run("replay", file)).stdout);
    expect(await kindsOf(argumentsOf(line))).toContain(kind);
  });

  test.each(FILES)("can be pasted row by row: %s", async (kind, file) => {
    const { stdout } = await run("replay", file);
    const [before, step] = [/^ +before .*/m, /^ +(rule|bubble) .*/m].map((row) => row.exec(stdout)[0]);
    const stores = (stdout.match(/\(.* stores .*\)/g) ?? []).flatMap((store) => ["--stores", store]);
    expect(await kindsOf(["step", before, step, ...stores, "--engine", "paper"])).toContain(kind);
  });

  test("has a line in which awkward labels stay text", async () => {
    const graph = `#"$(exit 9) 'x'" z (#"\\"\`" (f z)) where z = -1`;
    const { stdout } = await run("replay", write("odd.json", { graph, steps: ["f x = x"] }), "--engine", "paper");
    expect(argumentsOf(/by hand {2}(.*)/.exec(stdout)[1])).toEqual(["step", graph, "f x = x", "--engine", "paper"]);
  });
});

describe("a saved case in the notation", () => {
  test.each([
    ["text", "p (q (s (A ? B)))", "bubble"],
    ["data", parseGraph("p (q (s (A ? B)))"), { op: "bubble", at: [0, 0, 0] }],
  ])("may have stores, if all else is %s", async (_, graph, step) => {
    const file = write("loose.json", { graph, stores: ["s = p", "? = q"], steps: [step] });
    expect((await run("replay", file, "--engine", "paper")).stdout).toContain("a loose dominator on the path");
    expect((await run("replay", file, "--engine", "repaired")).code).toBe(0);
  });

  test("may mix text and data, and serve as a corpus", async () => {
    const steps = ["f x = x ? x", { op: "bubble", at: [0] }];
    write("corpus/mixed.json", { graph: "p (f A)", steps });
    const found = await report("check", "--engine", "paper", "--corpus", path("corpus"), "--nodes", "0", "--runs", "0");
    expect(found.counterexamples.map(({ kind }) => kind)).toEqual(["shared-alternative"]);
  });

  test.each([
    [{ graph: "p (", steps: [] }, "bad.json: graph, column 4: "],
    [{ graph: "p (f A)", steps: ["f x = x", "f x = x"] }, 'bad.json: steps[1]: no node has the label "f"'],
    [{ graph: "p (f A)", stores: ["A = q"], steps: [] }, "bad.json: stores[0]: no node has the name or the label"],
    [{ graph: "p (f A)" }, "bad.json: steps: "],
    [{ graph: "p (f A)", store: ["A = p"], steps: ["f x = x"] }, '"store"'],
  ])("has its mistake placed: %j", async (saved, message) => {
    const { code, stderr } = await run("replay", write("bad.json", saved), "--engine", "tight");
    expect(code).toBe(2);
    expect(stderr).toContain(message);
  });
});
