// Traces as a real runtime writes them: with steps of its own, and with rules that name a node of their pattern.
import { describe, expect, test } from "vitest";
import { runReplay } from "../../../commands/replay.js";
import { runVerify } from "../../../commands/verify.js";
import { parseGraph, parseRule, printRule } from "../../../index.js";
import { formatText } from "../../../reports/formats/terminal.js";
import { readCases } from "../../../runner/files/saved-cases.js";
import { quietJob } from "../../helpers/jobs.js";
import { bundle } from "../../helpers/reports.js";
import { workspace } from "../../helpers/workspace.js";

const { write } = workspace();
const verify = (...lines) =>
  runVerify([write("t.jsonl", lines.map((line) => JSON.stringify(line)).join("\n"))], { oracle: "fast" }, quietJob());

describe("a step of another kind", () => {
  const other = (name) => ({ op: "other", name });
  const [before, pulled] = [parseGraph("f (A ? B)"), parseGraph("f A ? f B")];
  const next = { step: { op: "rewrite", at: [0], rule: parseRule("f x = x") }, graph: parseGraph("A ? f B") };

  test("gets the dominators check, is counted by name, and the run goes on", async () => {
    const report = await verify(
      { graph: before },
      { step: other("pull-tab"), graph: pulled },
      { step: other("__proto__"), changed: { root: 0, nodes: [] } },
      next,
      { graph: before },
    );
    expect(report).toMatchObject({ verdict: "holds", checked: { rewrite: 1 } });
    expect(formatText(report)).toMatch(/after 3 transitions.*pull-tab 1,\s+__proto__\s+1,\s+\(a\s+new\s+graph\)\s+1/s);
  });

  test.each(["graph", "changed"])("with a wrong dominator in its %s is shown with the state before", async (field) => {
    const wrong = { ...pulled, nodes: pulled.nodes.map((node) => (node.label === "A" ? { ...node, dom: 2 } : node)) };
    const report = await verify({ graph: before }, { step: other("pull-tab"), [field]: wrong });
    expect(report.counterexamples).toMatchObject([{ kind: "after-other-step", otherStep: "pull-tab", graph: before }]);
    expect(formatText(report)).toMatch(
      /step +pull-tab\n +before +f \(A \? B\)\n +after +n1 \? n2 +where n1 = f A; n2 = f B/,
    );
    expect((await bundle(report)).get("index.html")).toMatch(/<figcaption>Before.*<figcaption>After pull-tab/s);
  });

  test.each([
    [
      { op: "buble", at: [0] },
      ':2: step.op: "buble" is not known; if it is no misspelling of "rewrite", "bubble" or "collect", write {"op":"other"',
    ],
    [{ op: "other" }, ":2: step.name: expected string"],
  ])("%j is refused", async (step, message) => {
    await expect(verify({ graph: before }, { step, graph: pulled })).rejects.toThrow(message);
  });
});

describe("a rule that names a node of its pattern", () => {
  const rule = parseRule("both x@(S y) = P x y");
  const graph = parseGraph("both (S A)");
  const shared = parseGraph("P (S z) z where z = A");

  test.each(["both x@(S y) = P x y", "f x@(P y@A z@(S _1)) = Q x y z"])("%s reads and prints", (text) => {
    expect(printRule(parseRule(text))).toBe(text);
  });

  test("keeps that node, in whole graphs and in changes", async () => {
    expect(rule.lhs.nodes[1]).toEqual({ id: 1, label: "S", args: [2], var: "x" });
    const step = { op: "rewrite", at: [], rule };
    const changed = (dom) => ({
      root: 0,
      nodes: [
        { id: 0, label: "P", args: [1, 2] },
        { id: 2, label: "A", dom },
      ],
    });
    const verdicts = [
      { graph: shared },
      { changed: changed(0) },
      { graph: parseGraph("P (S A) A") },
      { changed: changed(1) },
    ];
    const kinds = [];
    for (const line of verdicts) kinds.push((await verify({ graph }, { step, ...line })).counterexamples[0]?.kind);
    expect(kinds).toEqual([undefined, undefined, "rewrite-structure", "pattern-node-survives"]);
  });

  test("is never sent to an engine", async () => {
    const file = write("case.json", { graph, steps: [{ op: "rewrite", at: [], rule }] });
    const report = await runReplay(
      await readCases([file]),
      { engine: { builtin: "repaired" }, oracle: "fast" },
      quietJob(),
    );
    expect(report).toMatchObject({ verdict: "inconclusive", problems: [expect.stringContaining("names a node")] });
  });

  test.each([
    ["f x@(S x) = x", "not left-linear"],
    ["f x@y = x", "two names"],
  ])("%s is refused", (text, cause) => {
    expect(() => parseRule(text)).toThrow(cause);
  });
});
