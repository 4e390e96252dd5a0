// Traces with collections and static constants.
import { describe, expect, test } from "vitest";
import { parseRule } from "../../../index.js";
import { report, run, workingDirectory } from "../../helpers/cli.js";
import { ROOT } from "../../helpers/workspace.js";

const { write } = workingDirectory();
let files = 0;
const trace = (...lines) => write(`${files++}.jsonl`, lines.map((line) => JSON.stringify(line)).join("\n"));
const verified = (...lines) => report("verify", trace(...lines));
const node = (id, label, args, dom) => ({ id, label, args, dom });
const constant = (id, label) => ({ id, label, constant: true });
const graph = (...nodes) => ({ root: nodes[0].id, nodes });
const rewrite = (id, rule) => ({ op: "rewrite", node: id, rule: parseRule(rule) });
const kinds = ({ counterexamples }) => counterexamples.map(({ kind }) => kind);

test.each([
  ["test/fixtures/cases/collect-unshares", ["collection-structure"]],
  ["test/fixtures/cases/shared-constant", []],
  ["examples/compressed-edge", ["after-other-step"]],
])("%s.jsonl has the faults %j", async (name, expected) => {
  const found = await report("verify", `${ROOT}/${name}.jsonl`);
  expect(kinds(found)).toEqual(expected);
  expect(found.code).toBe(expected.length);
});

describe("a collection", () => {
  const start = { graph: graph(node(1, "P", [2, 3]), node(2, "S", [3], 1), node(3, "S", [4], 1), node(4, "A", [], 3)) };
  const moved = (dom, leaf = node(14, "A", [], 11)) =>
    graph(node(11, "P", [12, 13]), node(12, "S", [13], 11), node(13, "S", [14], dom), leaf);
  const step = { op: "collect" };

  test.each(["graph", "changed"])("may give nodes other ids and dominators, in a line's %s", async (field) => {
    const found = await verified(start, { step, [field]: moved(11) });
    expect(found.verdict).toBe("holds");
    expect(found.claims[0].bounds).toContain("1 step");
    expect(found.uncheckedSteps).toBeUndefined();
  });

  test("may put a constant in the place of a leaf", async () => {
    expect((await verified(start, { step, graph: moved(11, constant(14, "A")) })).verdict).toBe("holds");
  });

  test.each([
    ["leaves a dominator at its old address", moved(1), "after-collection"],
    ["stores a wrong dominator", moved(12), "after-collection"],
    ["changes a label", moved(11, node(14, "B", [], 11)), "collection-structure"],
    ["puts another constant in the place of a leaf", moved(11, constant(14, "B")), "collection-structure"],
  ])("that %s is refuted", async (_, after, kind) => {
    expect(kinds(await verified(start, { step, graph: after }))).toEqual([kind]);
  });

  test("shows a node under one name in the sentence and in both graphs", async () => {
    const { stdout } = await run("verify", trace(start, { step, graph: moved(12) }), "--out", "named");
    expect(stdout).toContain("S (n13) stores S (n12) as its dominator, but the path P → S (n13) avoids S (n12).");
    expect(stdout).toMatch(/before +P n12 n13 +where n12 = S n13; n13 = S A\n/);
    expect(stdout).toMatch(/after +P n12 n13 +where n12 = S n13; n13 = S A\n/);
  });
});

describe("a constant", () => {
  const TRUE = constant("t", "True");
  const start = { graph: graph(node(1, "P", [2, 2]), node(2, "f", ["t"], 1), TRUE) };

  test.each([
    ["is copied by a rule", "f x = P x x", [node(2, "P", ["t", "t"], 1)]],
    ["is what a shared call collapses to", "f x = x", [node(1, "P", ["t", "t"])]],
    ["is shared within a right side", "f True = P z z where z = True", [node(2, "P", ["t", "t"], 1)]],
    ["stands beside a leaf of the same label", "f x = P x True", [node(2, "P", ["t", 3], 1), node(3, "True", [], 2)]],
  ])("that %s holds", async (_, rule, nodes) => {
    expect((await verified(start, { step: rewrite(2, rule), changed: { root: 1, nodes } })).verdict).toBe("holds");
  });

  test("is shared by the clones of bubbling, and may first be logged after some steps", async () => {
    const found = await verified(
      { graph: graph(node(1, "f")) },
      { step: rewrite(1, "f = g"), changed: graph(node(1, "g")) },
      {
        step: rewrite(1, "g = P (True ? True) True"),
        changed: graph(node(1, "P", [2, "t"]), node(2, "?", ["t", "t"], 1), TRUE),
      },
      {
        step: { op: "bubble", node: 2 },
        changed: graph(node(1, "?", [3, 4]), node(3, "P", ["t", "t"], 1), node(4, "P", ["t", "t"], 1)),
      },
    );
    expect(found).toMatchObject({ verdict: "holds", checked: { rewrite: 2, bubble: 1 } });
  });

  test("does not hide a wrong graph or a wrong dominator", async () => {
    const after = (...nodes) => verified(start, { step: rewrite(2, "f x = S (S x)"), changed: { root: 1, nodes } });
    expect(kinds(await after(node(2, "S", [3], 1), node(3, "S", ["u"], 2), constant("u", "False")))).toEqual([
      "rewrite-structure",
    ]);
    expect(kinds(await after(node(2, "S", [3], 1), node(3, "S", ["t"], "t")))).toEqual(["contractum-node"]);
  });

  test("counts neither as a stored dominator nor as an immediate one", async () => {
    const loose = graph(node(1, "S", [2]), node(2, "S", [3], 1), node(3, "P", ["t", "t"], 1), TRUE);
    expect((await verified({ graph: loose })).precision).toMatchObject({ stored: 2, immediate: 1 });
    expect((await verified({ graph: graph(node(1, "S", ["t"]), TRUE) })).verdict).toBe("inconclusive");
  });

  test("is no constant if the key holds something of the trace's own", async () => {
    const own = { ...node(2, "A", [], 2), constant: "no" };
    expect(kinds(await verified({ graph: graph(node(1, "S", [2]), own) }))).toEqual(["stored-dominator"]);
  });

  test.each([
    [
      [{ graph: graph(node(1, "S", [2]), { ...node(2, "S", [1], 1), constant: true }) }],
      ":1: the constant 2 has arguments",
    ],
    [[start, { step: rewrite("t", "True = A"), ...start }], ":2: the step is at a constant"],
    [[start, { step: { op: "other", name: "x" }, changed: graph(node(1, "P", [2, 9])) }], "no node has that id"],
  ])("is refused in %j", async (lines, words) => {
    expect(await run("verify", trace(...lines))).toMatchObject({ code: 2, stderr: expect.stringContaining(words) });
  });
});
