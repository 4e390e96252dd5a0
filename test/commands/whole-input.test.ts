// A pass covers all of its input, says in numbers what it checked, and is about the engine that the user means.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { runReplay } from "../../commands/replay.js";
import { runVerify } from "../../commands/verify.js";
import { check, checkStep, parseGraph, parseRule } from "../../index.js";
import { readCases } from "../../runner/files/saved-cases.js";
import { switchable } from "../engines/switchable.js";
import { quietJob } from "../helpers/jobs.js";
import { served } from "../helpers/processes.js";
import { ROOT, workspace } from "../helpers/workspace.js";

const { write, path } = workspace();
const CORPUS = `${ROOT}/test/fixtures/format-1/corpus`;
const verify = (...files) => runVerify(files, { oracle: "fast" }, quietJob());
const trace = (...lines) => write("trace.jsonl", lines.map((line) => JSON.stringify(line)).join("\n"));
const replay = async (files, options) =>
  runReplay(await readCases([files].flat()), { oracle: "fast", ...options }, quietJob());
const renamed = (value, from, to) => JSON.parse(JSON.stringify(value).replaceAll(`"${from}":`, `"${to}":`));

const BEFORE = parseGraph("f (A ? B)");
const STEP = { op: "rewrite", at: [], rule: parseRule("f x = h x") };
const AFTER = parseGraph("h (A ? B)");
const WRONG = parseGraph("p (q z) z where z = A");
WRONG.nodes[2].dom = 1;

describe("verify", () => {
  test("counts the nodes that it checked, and those that it ignored", async () => {
    const garbage = { ...AFTER, nodes: [...AFTER.nodes, { id: "old", label: "f", args: [1] }] };
    expect(await verify(trace({ graph: BEFORE }, { step: STEP, graph: garbage }))).toMatchObject({
      recordedNodes: { checked: 8, ignored: 1 },
      claims: [
        { verdict: "holds", bounds: "2 graphs and 1 step, as recorded; 8 nodes checked, 1 unreachable node ignored" },
      ],
    });
  });

  test("checks a step that stands beside the fields of its graph", async () => {
    const report = await verify(trace(BEFORE, { step: STEP, ...parseGraph("h (B ? A)") }));
    expect(report.counterexamples).toMatchObject([{ kind: "rewrite-structure" }]);
  });

  test.each([
    ["args", "Args"],
    ["args", "children"],
    ["args", "agrs"],
    ["args", "arg"],
    ["args", "out_edges"],
    ["dom", "DOM"],
    ["dom", "idom"],
    ["nodes", "Nodes"],
  ])("refuses a graph that writes %s as %s", async (key, slip) => {
    await expect(verify(trace(renamed(WRONG, key, slip)))).rejects.toThrow(`"${slip}" is not read; write "${key}"`);
  });

  test.each([
    [{ Step: renamed(STEP, "op", "Op"), graph: AFTER }, 'the key "Step" is not read; write "step"'],
    [{ Step: STEP, ...AFTER }, 'the key "Step" is not read'],
    [{ step: renamed(STEP, "args", "Args"), graph: AFTER }, 'step.rule.lhs.nodes[0]: the key "Args"'],
    [{ did: renamed(STEP, "op", "Op"), graph: AFTER }, 'not in "did"'],
    [{ did: [STEP], graph: AFTER }, 'not in "did"'],
    [{ ...STEP, graph: AFTER }, 'not in "op"'],
    [{ bubble: [0], graph: AFTER }, 'not in "bubble"'],
    [{ graph: { ...AFTER, step: STEP } }, 'a step belongs in the field "step" of its line'],
    [{ ...AFTER, graph: WRONG }, "there are two graphs here"],
  ])("refuses a line of which a part would go unread (%#)", async (line, message) => {
    await expect(verify(trace({ graph: BEFORE }, line))).rejects.toThrow(message);
  });

  test("does not pass a graph whose edges stand under a key that it cannot guess", async () => {
    const report = await verify(trace(renamed(WRONG, "args", "below")));
    expect(report).toMatchObject({ verdict: "inconclusive", recordedNodes: { checked: 1, ignored: 2 } });
  });

  test("does not pass changes that the root never reaches, nor a lone root", async () => {
    expect(await verify(`${ROOT}/test/fixtures/cases/nothing-reachable.jsonl`)).toMatchObject({
      verdict: "inconclusive",
      recordedNodes: { checked: 3, ignored: 3 },
      problems: [expect.stringContaining("no dominator was checked")],
    });
    expect((await verify(trace(parseGraph("main")))).claims).toMatchObject([{ detail: "nothing was checked" }]);
  });

  test("passes over fields that are the engine's own, and takes null as left out", async () => {
    const own = { doc: "a node", arity: 2, children: [], arg: 7, parents: [0], tags: ["hot"] };
    const extended = (graph) => ({ ...graph, name: "g", nodes: graph.nodes.map((node) => ({ ...own, ...node })) });
    const withNulls = (side) => ({
      ...side,
      nodes: side.nodes.map((node) => ({ var: null, label: null, args: null, ...node })),
    });
    const { lhs, rhs } = parseRule("f x = k x C");
    const step = { ...STEP, rule: { lhs: withNulls(lhs), rhs: withNulls(rhs), name: "f" } };
    const lines = [
      { ...extended(BEFORE), step: 0 },
      { step: null, graph: extended(BEFORE), time: 3, nodes: 4 },
      { step, graph: extended(parseGraph("k (A ? B) C")), meta: { op: "f" } },
    ];
    expect(await verify(trace(...lines))).toMatchObject({ verdict: "holds", checked: { rewrite: 1 } });
  });

  test("a malformed file hides no counterexample in another, before it or after", async () => {
    const [wrong, bad] = [write("wrong.json", WRONG), write("bad.json", "{")];
    for (const files of [
      [wrong, bad],
      [bad, wrong],
    ]) {
      expect(await verify(...files)).toMatchObject({
        verdict: "refuted",
        counterexamples: [{ kind: "stored-dominator" }],
        problems: [expect.stringContaining("bad.json: not valid JSON")],
      });
    }
    await expect(verify(write("right.json", BEFORE), bad)).rejects.toThrow("bad.json: not valid JSON");
  });

  test("checkStep does not pass without a step", async () => {
    await expect(checkStep(BEFORE, undefined, AFTER)).rejects.toThrow("needs a step");
  });
});

describe("a corpus", () => {
  const SMALL = { nodes: 3, runs: 0 };

  test("that is empty is refused", async () => {
    write("empty/README.md", "none yet");
    await expect(check("repaired", { ...SMALL, corpus: path("empty") })).rejects.toThrow("there is no saved case");
  });

  test("with a case that the engine cannot take is no pass", async () => {
    const report = await check({ command: served("correct", "bubble-only") }, { ...SMALL, corpus: CORPUS });
    expect(report.verdict).toBe("inconclusive");
    expect(report.problems).toEqual(Array(2).fill(expect.stringContaining("does not take rewrite steps")));
  });

  test("says how many cases --only left out, and is refused if that is all of them", async () => {
    expect(await check("repaired", { ...SMALL, corpus: CORPUS, only: "bubble" })).toMatchObject({
      verdict: "holds",
      notes: ["--only bubble leaves out 2 of the 4 saved cases"],
    });
    write("one/CASE.JSON", { graph: BEFORE, steps: [STEP] });
    await expect(check("repaired", { ...SMALL, corpus: path("one"), only: "bubble" })).rejects.toThrow(
      "every saved case",
    );
  });

  test("has its misspelt keys refused too", async () => {
    const file = write("slip.json", { graph: BEFORE, steps: [STEP], States: [BEFORE] });
    await expect(readCases([file])).rejects.toThrow('slip.json: the key "States" is not read; write "states"');
  });
});

describe("replay", () => {
  const onlyBubbles = { nodes: 3, runs: 0, only: "bubble" };

  test("of a state that verify found wrong is no pass, but that of a fault on load may be", async () => {
    const [state] = (await verify(write("wrong.json", WRONG))).counterexamples;
    const engine = { builtin: "repaired" };
    expect(await replay(write("state.json", state), { engine })).toMatchObject({
      verdict: "inconclusive",
      problems: [expect.stringContaining("no step to replay")],
    });
    const onLoad = write("load.json", { ...state, kind: "load-dominator" });
    expect(await replay(onLoad, { engine })).toMatchObject({
      claims: [{ verdict: "holds", bounds: "this one case, of a load alone" }],
    });
  });

  test("of a loop or a program that takes no step is no pass, in a corpus either", async () => {
    const program = { file: "t.curry", text: "main = not True", goal: "main", steps: 0 };
    const loop = JSON.parse(readFileSync(`${ROOT}/test/fixtures/cases/empty-loop.json`, "utf8"));
    for (const saved of [loop, { graph: BEFORE, steps: [STEP], program }]) {
      const noPass = { verdict: "inconclusive", problems: [expect.stringContaining("no step to replay")] };
      expect(await replay(write("idle/case.json", saved), { engine: { builtin: "paper" } })).toMatchObject(noPass);
      expect(
        await check("repaired", { ...onlyBubbles, only: undefined, features: false, corpus: path("idle") }),
      ).toMatchObject(noPass);
    }
  });

  test("does not take an outside engine for the built-in one of its name", async () => {
    const report = await check({ ...switchable("alternative-takes-clone"), name: "repaired" }, onlyBubbles);
    const [found] = report.counterexamples;
    for (const saved of [found, report])
      await expect(replay(write("case.json", saved))).rejects.toThrow("name an engine");
    const { engineFlags, ...unrecorded } = found;
    expect(await replay(write("old.json", unrecorded))).toMatchObject({
      verdict: "inconclusive",
      problems: [expect.stringContaining("comes from another engine")],
    });
  });

  test("shows the command in a file, and does not run it", async () => {
    const file = write("case.json", { graph: BEFORE, steps: [STEP], engineFlags: ["--engine-command", "./mine"] });
    await expect(replay(file)).rejects.toThrow('this case was found with --engine-command "./mine"');
  });

  test("runs each case under the reading that it was found with", async () => {
    const saved = {
      graph: parseGraph("f c (g c) where c = C A"),
      steps: [{ op: "rewrite", at: [], rule: parseRule("f (C x) y = k x") }],
      engine: "paper",
    };
    const files = [
      write("plain.json", saved),
      write("audit.json", { ...saved, kind: "erased-dominator", reading: "unshared" }),
      write("check.json", { ...saved, engineFlags: ["--engine", "paper", "--reading", "unshared"] }),
    ];
    const { claims } = await replay(files);
    expect(claims.map(({ verdict, reading }) => [verdict, reading])).toEqual([
      ["holds", undefined],
      ["refuted", "unshared"],
      ["refuted", "unshared"],
    ]);
    expect((await replay(files[2], { engine: { builtin: "paper" } })).notes).toEqual([
      expect.stringContaining("was found under --reading unshared"),
    ]);
  });

  test("still runs a file of format 1 on the engine that it names", async () => {
    const file = `${CORPUS}/shared-alternative.json`;
    expect(JSON.parse(readFileSync(file, "utf8"))).not.toHaveProperty("engineFlags");
    expect(await replay(file)).toMatchObject({ verdict: "refuted", engine: { name: "paper" } });
  });
});
