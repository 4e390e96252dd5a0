import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { MAIN, run, workingDirectory } from "../helpers/cli.js";
import { gate, ours, pretend, verdicts } from "../helpers/compilers.js";
import { ROOT } from "../helpers/workspace.js";

const { write } = workingDirectory();

describe("by values alone", () => {
  test.each(["repaired", "tight"])("%s passes, with no verdict on the propositions", async (engine) => {
    const found = await gate(ours(engine), { runs: 100, cyclic: true });
    expect(verdicts(found)).toEqual({ values: "holds" });
    expect(found.generated.goals).toBe(100);
    expect(Object.keys(found.situations).filter((name) => found.situations[name] === 0)).toEqual([]);
  });

  test("order, repeats, spelling and other lines make no difference", async () => {
    expect((await gate(pretend("chatty"))).verdict).toBe("holds");
  });

  test.each([
    [pretend("silent"), "it printed no line for G1 A"],
    [pretend("rubbish"), "<b>rubbish</b>"],
    [pretend("drops-last"), "it printed no line for G2 (P A B)"],
    ["no-such-curry {file}", "it exited with code 127"],
  ])("%s fails on the trivial module", async (command, words) => {
    expect(await gate(command)).toMatchObject({ verdict: "inconclusive", problems: [expect.stringContaining(words)] });
  });

  test("a value that is left out is a counterexample, and so is a failure in a value", async () => {
    const [dropped] = (await gate(pretend("drops-triples"))).counterexamples;
    expect(dropped.program.text).toMatch(/^goal1 = Q [ABC] [ABC] [ABC]$/m);
    expect(dropped.values).toEqual({ missing: [expect.stringMatching(/^G1 \(Q . . .\)$/)], extra: [] });
    expect(dropped.partlyShrunk).toBeUndefined();
    const { verdict, counterexamples } = await gate(pretend("prints-failed"), { runs: 40, failFast: true });
    expect(verdict).toBe("refuted");
    expect(counterexamples[0].values.extra).toEqual(["G1 failed"]);
  });

  test("a difference that does not happen again is flaky", async () => {
    expect(await gate(pretend("drops-once"))).toMatchObject({
      verdict: "inconclusive",
      counterexamples: [],
      flaky: [{ kind: "values" }],
    });
  });

  test("no goal is no pass", async () => {
    expect((await gate(pretend("correct"), { runs: 0 })).verdict).toBe("inconclusive");
  });
});

describe("a command that breaks down", () => {
  test("keeps as many goals as it takes", async () => {
    const [{ program, partlyShrunk }] = (await gate(pretend("crashes-on-many"))).counterexamples;
    expect(program.text.match(/^goal\d+ =/gm).length).toBe(9);
    expect(partlyShrunk).toBe(true);
  });

  test("because time runs out is inconclusive", async () => {
    const found = await gate("sleep 100 # {file}", { timeout: 0.3 });
    expect(found).toMatchObject({ verdict: "inconclusive", problems: ["time ran out after 0.3 s"] });
  });
});

describe("with a trace", () => {
  test("repaired passes both propositions, as a real process", async () => {
    expect(verdicts(await gate(`"${process.execPath}" "${MAIN}" run {file} --trace {trace}`))).toEqual({
      values: "holds",
      dominators: "holds",
      "proposition-1": "holds",
      "proposition-2": "holds",
    });
  });

  test("a wrong dominator is a counterexample, even if only the trivial module shows it", async () => {
    const found = await gate(pretend("wrong-on-trivial", "{trace}"), { runs: 3 });
    expect(verdicts(found)).toEqual({ values: "holds", dominators: "refuted" });
    expect(found.problems).toEqual([]);
  });

  test.each([
    ["correct", "the command names {trace}, but wrote no file there"],
    ["first-trace-only", "the command names {trace}, but wrote no file there"],
    ["empty-trace", "the command left {trace} empty"],
    ["bad-trace", "{trace}:1: "],
    ["bare-trace", "nothing was checked"],
  ])("%s is no pass", async (whim, words) => {
    const { verdict, claims } = await gate(pretend(whim, "{trace}"));
    expect(verdict).toBe("inconclusive");
    expect(claims[1].detail).toEqual(expect.stringContaining(words));
  });
});

describe("flags", () => {
  test("a case of steps cannot be replayed on a compiler", async () => {
    const found = await gate(pretend("correct"), { corpus: join(ROOT, "test/fixtures/format-1/corpus") });
    expect(found.verdict).toBe("inconclusive");
    expect(found.problems[0]).toEqual(expect.stringContaining("only an engine takes"));
  });

  test("a saved module whose values cannot be read is inconclusive, and not the compiler's fault", async () => {
    const program = { file: "Goals.curry", text: "data Own = Own\nmain = Own\n", goal: "main" };
    const graph = { root: 0, nodes: [{ id: 0, label: "main" }] };
    write("own.json", { graph, steps: [], program, values: { missing: [], extra: [] } });
    expect((await run("replay", "own.json", "--compiler-command", pretend("correct"))).code).toBe(3);
  });

  test.each([
    [["pakcs"], "must name {file}"],
    [["pakcs {file}", "--nodes", "3"], "--nodes does not apply"],
    [["pakcs {file}", "--no-features"], "--no-features does not apply"],
    [["pakcs {file}", "--oracle", "z3"], "only if the command names {trace}"],
    [["pakcs {file}", "--engine", "paper"], "cannot be used with"],
  ])("%j is refused", async (flags, words) => {
    expect(await run("check", "--compiler-command", ...flags)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(words),
    });
  });
});
