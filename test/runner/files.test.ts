// Saved counterexamples, graphs and traces: what `replay`, `check --corpus` and `verify` make of them.
import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { runMerge } from "../../commands/merge.js";
import { runReplay } from "../../commands/replay.js";
import { runVerify } from "../../commands/verify.js";
import { check, InputError, parseGraph, parseRule } from "../../index.js";
import { formatText } from "../../reports/formats/terminal.js";
import { readProgram } from "../../runner/files/programs.js";
import { readCases } from "../../runner/files/saved-cases.js";
import { switchable } from "../engines/switchable.js";
import { quietJob } from "../helpers/jobs.js";
import { ROOT, workspace } from "../helpers/workspace.js";

const { write, path } = workspace();
const STORED = `${ROOT}/test/fixtures/format-1`;
const verify = (file, oracle = "fast") => runVerify([file], { oracle }, quietJob());
const replay = async (file, engine = { builtin: "paper" }) =>
  runReplay(await readCases([file]), { engine, oracle: "fast" }, quietJob());
const read = (file) => readFileSync(file, "utf8");

const COLLAPSE = {
  format: 1,
  graph: parseGraph("p z (h (id z)) where z = A"),
  steps: [{ op: "rewrite", at: [1, 0], rule: parseRule("id x = x") }],
};

describe("files of format 1 keep opening", () => {
  test.each(readdirSync(`${STORED}/corpus`))("%s refutes paper, and not repaired", async (name) => {
    const file = `${STORED}/corpus/${name}`;
    expect((await replay(file)).counterexamples.map(({ kind }) => kind)).toContain(JSON.parse(read(file)).kind);
    expect((await replay(file, { builtin: "repaired" })).verdict).toBe("holds");
  });

  test("shards merge, and a trace verifies", async () => {
    expect(await runMerge([1, 2].map((i) => `${STORED}/shard-${i}.json`))).toMatchObject({
      verdict: "refuted",
      exhaustive: [{}, {}, { steps: 1486 }],
    });
    expect(await verify(`${ROOT}/examples/trace.jsonl`)).toMatchObject({
      verdict: "holds",
      checked: { rewrite: 1, bubble: 1 },
    });
  });
});

describe("replay", () => {
  test("a corpus catches an old bug with no search at all", async () => {
    const options = { nodes: 0, runs: 0, corpus: `${STORED}/corpus` };
    expect(await check("repaired", options)).toMatchObject({ verdict: "holds", replayed: { cases: 4 } });
    const { counterexamples } = await check(() => switchable("collapse-inherits"), options);
    expect(counterexamples).toMatchObject([
      { found: { source: "corpus", place: expect.stringContaining("collapse-onto-shared.json") } },
    ]);
  });

  test("a corpus of one kind of step passes on that kind, and claims nothing of the other", async () => {
    write("rewrites/case.json", COLLAPSE);
    const report = await check("repaired", { nodes: 0, runs: 0, corpus: path("rewrites") });
    expect(report).toMatchObject({ verdict: "holds", claims: [{ id: "proposition-1" }] });
  });

  test("a history is not sent to an engine that does not take its steps", async () => {
    const history = [{ graph: parseGraph("f (A ? B)"), steps: [{ op: "bubble", at: [0] }] }];
    write("history/case.json", { ...COLLAPSE, history });
    const rewriter = () => {
      const engine = switchable();
      return { load: (graph) => engine.load(graph), rewrite: (at, rule) => engine.rewrite(at, rule) };
    };
    expect(await check(rewriter, { nodes: 0, runs: 0, corpus: path("history") })).toMatchObject({
      verdict: "inconclusive",
      counterexamples: [],
      problems: [expect.stringContaining("case.json: the engine does not take bubble steps")],
    });
  });

  test("--only keeps a case of its own kind, whatever the history holds", async () => {
    const history = [{ graph: parseGraph("f (A ? B)"), steps: [{ op: "bubble", at: [0] }] }];
    write("kept/case.json", { ...COLLAPSE, history });
    const report = await check("repaired", { nodes: 0, runs: 0, only: "rewrite", corpus: path("kept") });
    expect(report).toMatchObject({ verdict: "holds", replayed: { cases: 1 }, notes: [] });
  });

  test("--only says that it leaves out a saved program", async () => {
    write("only/case.json", COLLAPSE);
    write("only/program.json", { ...COLLAPSE, program: { file: "a.curry", text: "main = 1 + 1", goal: "main" } });
    const report = await check("repaired", { nodes: 0, runs: 0, only: "rewrite", corpus: path("only") });
    expect(report.notes).toContain("--only rewrite leaves out 1 of the 2 saved cases");
  });

  test("a step that no longer applies goes on from the recorded state, or is inconclusive without one", async () => {
    const graph = parseGraph("p (h (A ? B))");
    const steps = [
      { op: "bubble", at: [0, 0] },
      { op: "rewrite", at: [0, 1], rule: parseRule("h B = C") },
    ];
    const engine = { object: () => switchable("always-root") };
    expect((await replay(write("bare.json", { graph, steps }), engine)).verdict).toBe("inconclusive");
    const states = [graph, parseGraph("p (h A ? h B)")];
    expect(await replay(write("full.json", { graph, steps, states }), engine)).toMatchObject({
      verdict: "holds",
      checked: { rewrite: 1, bubble: 1 },
    });
  });

  test.each([
    [{ ...COLLAPSE, format: 2 }, "format 2 is newer than this bubblecheck"],
    [{ ...COLLAPSE, steps: [{ ...COLLAPSE.steps[0], at: [1, 5] }] }, "steps[0]: position [1,5] does not exist"],
    [{ ...COLLAPSE, steps: [COLLAPSE.steps[0], { op: "bubble", at: [7] }] }, "steps[1]: position [7] does not exist"],
    [{ ...COLLAPSE, steps: [{ op: "hop", at: [] }] }, 'steps[0].op: expected a step whose "op" is'],
    [{ ...COLLAPSE, steps: undefined }, "steps: expected array, but it is missing"],
    [
      { ...COLLAPSE, steps: [{ ...COLLAPSE.steps[0], rule: parseRule("id x = h x x") }] },
      "steps[0]: rule: wrong arity",
    ],
    [
      JSON.parse(JSON.stringify(COLLAPSE).replaceAll('"label":"id","args":[1]', '"label":"id","args":[1,1]')),
      "steps[0]: rule.lhs: the rule is not left-linear",
    ],
    ['{\n "format": 1,\n}', "not valid JSON at line 3, column 1"],
    ['{\n "format": NaN\n}', 'not valid JSON at line 2, column 12: unexpected "N"'],
    ["", "expected JSON, but it is empty"],
  ])("bad case %# is refused with its place", async (content, message) => {
    await expect(readCases([write("bad.json", content)])).rejects.toThrow(`${path("bad.json")}: ${message}`);
  });
});

describe("verify", () => {
  const wrong = parseGraph("p z (h z) where z = A");
  wrong.nodes[1].dom = 2;
  const trace = (...lines) =>
    write("trace.jsonl", lines.map((line) => (typeof line === "string" ? line : JSON.stringify(line))).join("\n"));

  test("names the first bad line, the node and the path, and reads no further", async () => {
    const file = trace({ graph: COLLAPSE.graph }, "", { step: COLLAPSE.steps[0], graph: wrong }, "not JSON");
    expect((await verify(file)).counterexamples).toMatchObject([
      { kind: "collapse-onto-shared", node: 1, path: [0, 1], found: { place: `${file}:3` } },
    ]);
  });

  test("holds each step to its rule", async () => {
    const file = trace({ graph: COLLAPSE.graph }, { step: COLLAPSE.steps[0], graph: parseGraph("p A (h A)") });
    expect((await verify(file)).counterexamples).toMatchObject([{ property: "structure" }]);
  });

  test.each([undefined, 1, 77, "gone"])("a graph that stores %s on node 1 is refuted, without a path", async (dom) => {
    const graph = {
      root: 0,
      nodes: [
        { id: 0, label: "p", args: [1] },
        { id: 1, label: "A", dom },
        { id: "gone", label: "B" },
      ],
    };
    const [counterexample] = (await verify(write("graph.json", JSON.stringify(graph, null, 2)))).counterexamples;
    expect(counterexample.node).toBe(1);
    expect(counterexample.path).toBe(undefined);
  });

  test("an empty file is not a pass", async () => {
    expect((await verify(trace("", " "))).verdict).toBe("inconclusive");
  });

  test.each([
    [[{ step: COLLAPSE.steps[0], graph: wrong }], ":1: a trace must begin"],
    [[{ graph: COLLAPSE.graph }, '{"graph":'], ":2: not valid JSON at column 10"],
    [[COLLAPSE], ":1: this is a saved counterexample"],
    [
      [{ graph: COLLAPSE.graph }, { stepp: COLLAPSE.steps[0], graph: COLLAPSE.graph }],
      ':2: the key "stepp" is not read; write "step"',
    ],
  ])("bad trace %# is refused with its line", async (lines, message) => {
    await expect(verify(trace(...lines))).rejects.toThrow(message);
  });

  test("a chain of 200,000 nodes with a fault at its end is found, confirmed and told briefly", async () => {
    const size = 200_000;
    const nodes = Array.from({ length: size }, (_, id) => ({ id, label: "S", args: [id + 1], dom: id - 1 }));
    nodes.push(
      { id: size, label: "P", args: ["a", "b"], dom: size - 1 },
      { id: "a", label: "A", dom: size },
      { id: "b", label: "B", dom: "a" },
    );
    const file = write("chain.json", { root: 0, nodes });
    const report = await verify(file);
    expect(report.counterexamples[0].path).toHaveLength(size + 2);
    expect(formatText(report).length).toBeLessThan(1000);
    await expect(verify(file, "paths")).rejects.toThrow("too large for the paths oracle");
  });
});

describe("files as people save them", () => {
  const utf16 = (text) => Buffer.from(text, "utf16le");
  const FORMS = {
    "a byte-order mark": (text) => `\ufeff${text}`,
    "UTF-16": (text) => utf16(`\ufeff${text}`),
    "UTF-16, big end first": (text) => utf16(`\ufeff${text}`).swap16(),
    "UTF-16 without a mark": utf16,
    "CRLF and blank lines": (text) => `\r\n${text.replaceAll("\n", "\r\n\r\n")}`,
    "old Mac line ends": (text) => text.replaceAll("\n", "\r"),
    tabs: (text) => text.replaceAll(": ", ":\t"),
  };
  const saved = JSON.stringify(COLLAPSE, null, 1).replaceAll('"A"', '"葉"');

  test.each(Object.keys(FORMS))("%s", async (form) => {
    const file = (text) => write("saved", FORMS[form](text));
    expect(await readCases([file(saved)])).toEqual(await readCases([write("saved", saved)]));
    expect(await verify(file(read(`${ROOT}/examples/trace.jsonl`)))).toMatchObject({
      verdict: "holds",
      replayed: { cases: 3 },
    });
    expect((await readProgram(file("main = 'é'\n"))).text.trim()).toBe("main = 'é'");
  });

  test("a legacy code page is named as the cause", async () => {
    await expect(readProgram(write("latin.curry", Buffer.from("main =\n 'é'", "latin1")))).rejects.toThrow(
      "latin.curry:2: the text is neither UTF-8 nor UTF-16",
    );
  });

  test("any damage to a JSON file gives a result or a located error", async () => {
    const placesIn = (value) =>
      typeof value === "object" && value
        ? Object.keys(value).flatMap((key) => [[value, key], ...placesIn(value[key])])
        : [];
    const readers = [
      [`${STORED}/corpus/pattern-node-survives.json`, replay],
      [`${STORED}/corpus/shared-alternative.json`, replay],
      [`${STORED}/shard-1.json`, async (file) => runMerge([file, `${STORED}/shard-2.json`])],
      [`${ROOT}/examples/trace.jsonl`, verify],
    ];
    const damage = fc.tuple(
      fc.nat(),
      fc.oneof(fc.nat(4), fc.constantFrom(undefined, "?", -1, [], [0]), fc.jsonValue({ maxDepth: 1 })),
    );
    const outcomes = new Set();
    const isHandled = fc.asyncProperty(
      fc.constantFrom(...readers),
      damage,
      fc.option(fc.nat(), { freq: 2 }),
      async ([source, reader], [index, value], cut) => {
        const values = source.endsWith("l")
          ? read(source).trim().split("\n").map(JSON.parse)
          : [JSON.parse(read(source))];
        const places = values.flatMap(placesIn);
        const [holder, key] = places[index % places.length];
        holder[key] = value;
        const text = values.map((each) => JSON.stringify(each)).join("\n");
        const file = write("damaged.json", cut === null || cut % 4 > 0 ? text : text.slice(0, cut % text.length));
        try {
          expect(formatText(await reader(file))).not.toContain("internal error");
          outcomes.add("result");
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          expect(error.message).toMatch(/^\S+\.json(:\d+)?: [^\n]+$/);
          outcomes.add("refused");
        }
      },
    );
    await fc.assert(isHandled, { seed: 1, numRuns: 800 });
    expect(outcomes.size).toBe(2);
  });
});
