// Engines and traces that report changes.
import { readdirSync } from "node:fs";
import { afterAll, describe, expect, test } from "vitest";
import { runReplay } from "../../commands/replay.js";
import { runProgram } from "../../commands/run.js";
import { runVerify } from "../../commands/verify.js";
import { check, parseGraph, parseRule } from "../../index.js";
import { HeapEngine } from "../../model/engines/engine.js";
import { Repaired } from "../../model/engines/repaired.js";
import { ReportingHeap } from "../../model/engines/reporting.js";
import { toData, toFlat } from "../../model/formats/graphs.js";
import { toAction } from "../../model/formats/steps.js";
import { Solver } from "../../properties/smt/solver.js";
import { formatText } from "../../reports/formats/terminal.js";
import { readProgram } from "../../runner/files/programs.js";
import { readCases } from "../../runner/files/saved-cases.js";
import { heapEngine } from "../engines/heap/engine.js";
import { reporting } from "../engines/reporting.js";
import { switchable } from "../engines/switchable.js";
import { quietJob } from "../helpers/jobs.js";
import { ROOT, workspace } from "../helpers/workspace.js";

const solver = new Solver();
afterAll(() => solver.close());
const { write, path } = workspace();

function run(program, engine, options = {}) {
  const file = typeof program === "string" ? { file: "t.curry", text: program } : program;
  return runProgram(file, { engine, goal: "main", oracle: "fast", maxSteps: 200_000, ...options }, quietJob(solver));
}

const kindsOf = ({ verdict, counterexamples }) => [verdict, ...counterexamples.map(({ kind }) => kind)];

describe("a program", () => {
  const examples = readdirSync(`${ROOT}/examples/programs`).filter(
    (name) => !/triples|roots|colouring|queens/.test(name),
  );

  test.each(examples)("%s takes the same steps when the strategy keeps its place", async (name) => {
    const stepsOn = async (wrap) => {
      const [engine, steps] = [heapEngine(), []];
      const logged = { ...engine };
      for (const op of ["rewrite", "bubble"]) {
        logged[op] = (at, rule) => {
          const graph = engine[op](at, rule);
          steps.push([op, graph.nodes.length, rule].map((part) => JSON.stringify(part)).join());
          return graph;
        };
      }
      const { verdict, values } = await run(await readProgram(`${ROOT}/examples/programs/${name}`), {
        object: wrap(logged),
      });
      return { verdict, values, steps };
    };
    expect(await stepsOn(reporting)).toEqual({ ...(await stepsOn((engine) => engine)), verdict: "holds" });
  });

  test("on a growing graph asks for the whole state ever more rarely", async () => {
    const asked = [];
    const engine = reporting(switchable());
    const wholeState = () => {
      asked.push(engine.wholeState().nodes.length);
      return engine.wholeState();
    };
    const { verdict, checked } = await run("main = length [1 .. 200]", { object: { ...engine, wholeState } });
    expect(verdict).toBe("holds");
    expect(checked.rewrite).toBe(1404);
    expect(asked.at(-1)).toBe(1);
    expect(asked.length).toBeGreaterThan(1);
    expect(asked.reduce((sum, nodes) => sum + nodes)).toBeLessThan(checked.rewrite);
  });

  test("that goes 5,000 deep is checked, and the report says that precision was sampled", async () => {
    const report = await run("main = length [1 .. 5000]", { builtin: "tight" });
    expect(report).toMatchObject({
      verdict: "holds",
      values: ["5000"],
      notes: [expect.stringContaining("full checks")],
    });
  });

  test("is checked in full when a verdict rests on its precision", async () => {
    const [sampled, whole] = await Promise.all(
      [{}, { minImmediate: 1 }].map((options) => run("main = length [1 .. 50]", { builtin: "repaired" }, options)),
    );
    expect(whole.notes).toEqual([]);
    expect(whole.precision.stored > 100 * sampled.precision.stored).toBe(true);
  });

  test.each(["renumbers", "in-place", "string-ids"])("passes on an engine that %s", async (name) => {
    const sometimesWhole = (reply, steps, graph) => (steps % 3 === 0 ? { graph } : reply);
    const report = await run("main = sum [1 ? 2, 3 ? 4]", {
      object: () => reporting(switchable(name), sometimesWhole),
    });
    expect(report.verdict).toBe("holds");
    expect(report.values.sort()).toEqual(["4", "5", "6"]);
  });

  test("names the rule at which a reported dominator is wrong", async () => {
    const text = "same x = x\nh True = True\nmain = (h (same c), c) where c = True ? False";
    const report = await run(text, { object: () => reporting(switchable("collapse-inherits")) });
    expect(report.counterexamples).toMatchObject([
      {
        kind: "collapse-onto-shared",
        confirmedBy: ["witness", "paths", "z3"],
        found: { place: "the rule of same at t.curry:1" },
      },
    ]);
  });
});

describe("a change that is not reported", () => {
  /** At one step, a deep node comes to store the root. That is correct, but goes unsaid. */
  const silentAt = (when) => () =>
    reporting(switchable(), (reply, steps, { root, nodes }) => {
      const node = nodes.find(
        (each) => each.dom !== undefined && each.dom !== root && !reply.changed.nodes.includes(each),
      );
      if (steps === when && node) node.dom = root;
      return reply;
    });

  test("is a counterexample of check", async () => {
    const rewrites = await check(silentAt(1), { nodes: 4, runs: 0, only: "rewrite", pattern: 1, rhs: 1 });
    expect(rewrites.engine.features).toEqual(["changes"]);
    expect(kindsOf(rewrites)).toEqual(["refuted", "unreported-change"]);
    expect(rewrites.counterexamples[0].message).toMatch(/in the whole state, but .* by the changes that were reported/);
  });

  test("is a counterexample of run, even when it shows only later", async () => {
    const forgetful = () =>
      reporting(switchable(), (reply, steps) => {
        if (steps === 30) reply.changed.nodes.shift();
        return reply;
      });
    expect(kindsOf(await run("main = [1 .. 20]", { object: forgetful }))).toEqual(["refuted", "unreported-change"]);
  });

  test("that is wrong for one step is seen only under everyState, and the report says so", async () => {
    const fleeting = () => {
      let isWrong = false;
      const engine = reporting(switchable(), (reply, steps) => {
        isWrong = steps === 10;
        return reply;
      });
      const spoilt = ({ root, nodes }) => ({ root, nodes: nodes.map((node) => ({ ...node, dom: node.id })) });
      return { ...engine, wholeState: () => (isWrong ? spoilt(engine.wholeState()) : engine.wholeState()) };
    };
    const report = await run("main = [1 .. 20]", { object: fleeting });
    expect(report.claims[0]).toMatchObject({
      verdict: "holds",
      title: "Every step is correct as the engine reported it",
    });
    expect(formatText(report)).toMatch(/not checked a wrong dominator that is not reported.*add --every-state/s);
    const thorough = await run("main = [1 .. 20]", { object: fleeting }, { everyState: true });
    expect(kindsOf(thorough)).toEqual(["refuted", "unreported-change"]);
    expect(thorough.unchecked).toBe(undefined);

    write("listing/t.curry", "main = [1 .. 20]");
    const gate = (options) => check(fleeting, { nodes: 0, runs: 0, programs: path("listing"), ...options });
    expect((await gate()).unchecked.at(-1)).toContain("add --every-state");
    expect((await gate({ everyState: true })).verdict).toBe("refuted");
  });

  test("is found by the check at the end of a run", async () => {
    const { checked } = await run("main = [1 .. 5]", { builtin: "repaired" });
    const report = await run("main = [1 .. 5]", { object: silentAt(checked.rewrite) });
    expect(kindsOf(report)).toEqual(["refuted", "unreported-change"]);
  });
});

describe("a fault too late in a run to be saved as a case", () => {
  const failingAt = (when, spoil) => () => {
    const engine = new HeapEngine(new Repaired(), new ReportingHeap());
    let steps = 0;
    const stepAt = (node, action) => {
      const changed = engine.stepAt(node, toAction(action)).heap.changes();
      if (++steps === when) spoil(changed);
      return { changed };
    };
    return {
      features: ["changes"],
      load(graph) {
        steps = 0;
        return toData(engine.load(toFlat(graph)).addressedState());
      },
      wholeState: () => toData(engine.addressedState()),
      rewriteNode: (node, rule) => stepAt(node, { op: "rewrite", rule }),
      bubbleNode: (node) => stepAt(node, { op: "bubble" }),
    };
  };
  const mislabel = ({ nodes }) => Object.assign(nodes[0], { label: "other" });
  const raise = () => {
    throw new Error("out of stamps");
  };
  const replay = async (file, object) =>
    runReplay(await readCases([file]), { engine: { object }, oracle: "fast" }, quietJob(solver));

  test.each([
    ["unreported-change", mislabel],
    ["rewrite-error", raise],
  ])("is saved with its program, which replay and a corpus run again: %s", async (kind, spoil) => {
    const [faulty, mended] = [failingAt(15_000, spoil), failingAt(0)];
    const report = await run("total = length [1 .. 2500]", { object: faulty }, { goal: "total" });
    expect(kindsOf(report)).toEqual(["refuted", kind]);
    expect(report.flaky).toEqual([]);
    expect(formatText(report)).toContain("This is step 15,000 of total in t.curry");

    const file = write(`${kind}/late.json`, report.counterexamples[0]);
    const gate = (engine) => check(engine, { nodes: 0, runs: 0, corpus: path(kind) });
    expect([await replay(file, faulty), await gate(faulty)].map(kindsOf)).toEqual(Array(2).fill(["refuted", kind]));
    expect((await gate(mended)).verdict).toBe("holds");
    expect((await replay(file, mended)).claims).toMatchObject([
      { verdict: "holds", bounds: "the first 15,000 steps of total in the saved t.curry" },
    ]);
  });

  test("is no pass where an earlier release saved only its last step", async () => {
    const corpus = `${ROOT}/test/fixtures/format-1-e110cc2/late`;
    const reports = [
      await replay(`${corpus}/rewrite-structure.json`, failingAt(0)),
      await check("repaired", { nodes: 0, runs: 0, corpus }),
    ];
    for (const { verdict, problems } of reports) {
      expect(verdict).toBe("inconclusive");
      expect(problems).toEqual([expect.stringContaining("only the last step")]);
    }
  });
});

test("an engine that declares changes without the methods for it does not start", async () => {
  const report = await check({ ...switchable(), features: ["changes"] }, { nodes: 2, runs: 0 });
  expect(report.verdict).toBe("inconclusive");
  expect(report.problems).toEqual([expect.stringContaining("wholeState")]);
});

describe("a trace", () => {
  const graph = parseGraph("p (f z) z where z = A");
  const [p, f, z] = ["p", "f", "A"].map((label) => graph.nodes.find((node) => node.label === label).id);
  const step = { op: "rewrite", node: f, rule: parseRule("f x = g x") };
  const changed = (dom) => ({ root: p, nodes: [{ id: f, label: "g", args: [z], dom }] });
  const verify = (lines, oracle = "fast") =>
    runVerify(
      [write("trace.jsonl", lines.map((line) => JSON.stringify(line)).join("\n"))],
      { oracle },
      quietJob(solver),
    );

  test.each(["fast", "paths"])("of changes is judged with the oracle %s", async (oracle) => {
    expect(kindsOf(await verify([{ graph }, { step, changed: changed(p) }], oracle))).toEqual(["holds"]);
    expect(kindsOf(await verify([{ graph }, { step, changed: changed(z) }], oracle))).toEqual([
      "refuted",
      "contractum-root",
    ]);
  });

  test("may mix changes with whole graphs, and nodes with positions", async () => {
    const back = { op: "rewrite", node: f, rule: parseRule("g x = f x") };
    const atPosition = { op: "rewrite", at: [0], rule: step.rule };
    const report = await verify([
      { graph },
      { step, changed: changed(p) },
      { step: back, graph },
      { step: atPosition, changed: changed(p) },
    ]);
    expect(report.verdict).toBe("holds");
    expect(report.checked.rewrite).toBe(3);
  });

  test.each([
    [[{ step, changed: changed(p) }], ':1: a trace must begin with a line that has a "graph"'],
    [[{ graph }, { changed: changed(p) }], ":2: step: expected a step"],
    [[{ graph }, { step, changes: changed(p) }], ':2: the key "changes" is not read; write "changed"'],
    [
      [{ graph }, { step: { ...step, node: 99 }, changed: changed(p) }],
      ":2: the step is at the node 99, but no live node",
    ],
    [[{ graph }, { step: { ...step, node: z }, changed: changed(p) }], ":2: the rule does not match"],
    [[{ graph }, { step, changed: { root: 99, nodes: [] } }], ":2: changed: the root is 99"],
  ])("that is malformed is refused, case %#", async (lines, message) => {
    await expect(verify(lines)).rejects.toThrow(message);
  });
});
