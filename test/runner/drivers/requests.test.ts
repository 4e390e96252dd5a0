import { expect, test } from "vitest";
import { shortRun } from "../../../generators/random/runs.js";
import { RandomSource } from "../../../generators/random/source.js";
import { addsUpTo, unreportedChange, withChanges } from "../../../model/formats/changes.js";
import { toData, toFlat } from "../../../model/formats/graphs.js";
import { isPlainGraph } from "../../../model/formats/plain-graph.js";
import { graphSchema } from "../../../model/formats/schema.js";
import { dataOf, lineOf } from "../../../runner/drivers/requests.js";
import { AWKWARD_LABELS } from "../../helpers/cases.js";

const scope = { ops: ["rewrite", "bubble"], start: "correct", features: ["cycles"], limits: {} };

test("the line of a request is the JSON of its data", () => {
  for (let seed = 0; seed < 100; seed++) {
    const { graph, choose } = shortRun(RandomSource.seeded(seed), scope);
    const step = choose(graph);
    graph.labels[0] = AWKWARD_LABELS[seed % AWKWARD_LABELS.length];
    if (seed % 2) graph.ids = graph.nodes().map((n) => `"${n}\\`);
    const steps = step ? [undefined, 7, 'a"b'].map((node) => ({ op: "step", step, node })) : [];
    for (const request of [{ op: "load", graph }, { op: "state" }, ...steps])
      expect(JSON.stringify(JSON.parse(lineOf(request)))).toBe(JSON.stringify(dataOf(request)));
  }
});

const NODES = [
  { id: 0, label: "P", args: [1, 2] },
  { id: 1, label: "S", args: [2], dom: 0 },
  { id: 2, label: "A", dom: 0 },
];

test("a graph is plain only if the schema takes it as it is", () => {
  const values = [undefined, null, true, 1, 1.5, 2 ** 53, "a", [], [1], [null], [1.5], {}];
  const graphs = values.flatMap((value) => [
    value,
    ...["root", "nodes", "other"].map((key) => ({ root: 0, nodes: NODES, [key]: value })),
    { root: 0, nodes: [value] },
    ...["id", "label", "args", "dom", "Args"].map((key) => ({ root: 0, nodes: [{ ...NODES[1], [key]: value }] })),
  ]);
  const plain = graphs.filter(isPlainGraph);
  expect(plain.length).toBeGreaterThan(10);
  for (const graph of plain) expect(graphSchema.parse(graph)).toStrictEqual(graph);
});

test("changes add up to a state just if they make it, under the same ids", () => {
  const before = toFlat({ root: 0, nodes: NODES });
  const edits = [{}, { label: "B" }, { args: [] }, { args: [2] }, { args: [1] }, { dom: 1 }, { dom: null }, { dom: 9 }];
  const reports = [0, 1].flatMap((root) =>
    NODES.flatMap((node) => edits.map((edit) => ({ root, nodes: [{ ...node, ...edit }] }))),
  );
  const states = reports.map((report) => withChanges(before, [report]));
  for (const [i, report] of reports.entries()) {
    for (const state of states) {
      const isSame = JSON.stringify(toData(state)) === JSON.stringify(toData(states[i]));
      if (addsUpTo(before, report, state))
        expect([isSame, unreportedChange(states[i], state)]).toEqual([true, undefined]);
      else expect(isSame && state.size === toData(state).nodes.length).toBe(false);
    }
  }
  expect(addsUpTo(before, { root: 0, nodes: [NODES[2], NODES[2]] }, before)).toBe(false);
});
