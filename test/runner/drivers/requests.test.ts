import fc from "fast-check";
import { expect, test } from "vitest";
import { shortRuns } from "../../../generators/random/short-runs.js";
import { unreportedChange } from "../../../model/formats/changes.js";
import { toFlat } from "../../../model/formats/graphs.js";
import { isPlainGraph } from "../../../model/formats/plain-graph.js";
import { graphSchema } from "../../../model/formats/schema.js";
import { dataOf, lineOf } from "../../../runner/drivers/requests.js";
import { AWKWARD_LABELS } from "../../helpers/cases.js";

const scope = { ops: ["rewrite", "bubble"], start: "correct", features: ["cycles"], limits: {} };

test("the line of a request is the JSON of its data", () => {
  for (const [seed, { graph, choose }] of fc.sample(shortRuns(scope), { seed: 1, numRuns: 100 }).entries()) {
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

const graphOf = (...nodes) =>
  toFlat({ root: 0, nodes: nodes.map(([id, label, ...args]) => ({ id, label, args, dom: id ? 0 : undefined })) });

test("an unreported change is explained by the node that changed, under the engine's ids", () => {
  // The root's arguments change places. Both are an S, so the first difference in shape is elsewhere.
  const rest = [
    [1, "S", 3],
    [2, "S", 4],
    [3, "A"],
    [4, "B"],
  ];
  expect(unreportedChange(graphOf([0, "P", 1, 2], ...rest), graphOf([0, "P", 2, 1], ...rest))).toBe(
    'node 0 is {"label":"P","args":[2,1]} in the whole state, but {"label":"P","args":[1,2]} by the changes that were reported',
  );
});

test("renumbering is no change, and does not hide one", () => {
  const reported = toFlat({
    root: 7,
    nodes: [
      { id: 7, label: "S", args: [8] },
      { id: 8, label: "A", dom: 7 },
    ],
  });
  expect(unreportedChange(reported, graphOf([0, "S", 1], [1, "A"]))).toBeUndefined();
  expect(unreportedChange(reported, graphOf([0, "S", 1], [1, "B"]))).toMatch(
    /^node 1 is {"label":"B".* but {"label":"A"/,
  );
});
