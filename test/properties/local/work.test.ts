// The work of a step must not grow with the graph. Work is counted as the cells and edges that are read.
import { expect, test } from "vitest";
import { Cell, Edge } from "../../../properties/local/cell.js";
import { EarlierDominance } from "../../../properties/local/earlier-dominance.js";
import { LocalChecker } from "../../../properties/local/local-checker.js";
import { LocalStep } from "../../../properties/local/local-step.js";
import { noPrecision } from "../../../properties/precision.js";
import { graphOf, rewriting } from "./runs.js";

const SIZE = 200;
const times = (length, make) => Array.from({ length }, (_, i) => make(i));
const scattered = (i) => 1 + ((i * 79) % SIZE);
const node = (id, label, args, dom) => ({ id, label, args, dom });

/** How often `run` calls the given methods and getters. */
function callsOf(members, run) {
  let calls = 0;
  const originals = members.map(([{ prototype }, name]) => {
    const original = Object.getOwnPropertyDescriptor(prototype, name);
    const kind = original.get ? "get" : "value";
    const counted = function (...args) {
      calls++;
      return original[kind].apply(this, args);
    };
    Object.defineProperty(prototype, name, { ...original, [kind]: counted });
    return [prototype, name, original];
  });
  try {
    run();
  } finally {
    for (const original of originals) Object.defineProperty(...original);
  }
  return calls;
}

/** The calls of `members` for each step. Step i is at the first node that it reports, which it overwrites in place, or else at `site(i)`. */
function perStep(members, { rows, rule, changed, site }) {
  const local = new LocalChecker(graphOf(...rows), noPrecision());
  // The search that only counts steps on cycles has its own test.
  local.cycles.findsCycleThrough = () => false;
  const action = rewriting(rule);
  let accepted = 0;
  const calls = callsOf(members, () => {
    for (const [i, nodes] of times(SIZE, changed).entries()) {
      local.take(local.mirror.byId.get(site?.(i) ?? nodes[0].id), action);
      accepted += Number(local.accepts({ root: 0, nodes }));
    }
  });
  expect(accepted).toBe(SIZE);
  return calls / SIZE;
}

const READS = [
  [Cell, "firstIn"],
  [Cell, "dominator"],
  [Edge, "target"],
  [Edge, "moveTo"],
  [LocalStep, "isMade"],
];

const chainTo = (last) => [...times(SIZE + 1, (id) => ["S", [id + 1], 0]), last];

const SHAPES = {
  "a node with many parents": {
    rows: [...times(SIZE, (id) => ["C", [SIZE + 1, id + 1], 0]), ["A", [], 0], ["f", [], 0]],
    rule: "f = f",
    changed: () => [node(SIZE + 1, "f", [], 0)],
  },
  "a node with many parents on its cycle": {
    rows: [["S", [1]], ["f", [2], 0], ...times(SIZE, (i) => ["C", [1, i + 3], 1]), ["A", [], 1]],
    rule: "f x = f x",
    changed: () => [node(1, "f", [2], 0)],
  },
  "a node that many store": {
    rows: [["S", [1]], ["f", [2], 0], ...times(SIZE, (i) => ["S", [i + 3], 1]), ["A", [], 1]],
    rule: "f x = f x",
    changed: () => [node(1, "f", [2], 0)],
  },
  "collapses onto a node with many parents": {
    rows: [
      ...times(SIZE, (id) => ["C", [SIZE + 1 + id, id + 1], 0]),
      ["A", [], 0],
      ...times(SIZE, () => ["f", [SIZE], 0]),
    ],
    rule: "f x = x",
    site: (i) => SIZE + 1 + i,
    changed: (i) => [node(i, "C", [SIZE, i + 1], 0)],
  },
  "steps all over one cycle": {
    rows: times(SIZE + 1, (id) => ["f", [(id % SIZE) + 1], id - 1]),
    rule: "f x = f x",
    changed: (i) => [node(scattered(i), "f", [(scattered(i) % SIZE) + 1], scattered(i) - 1)],
  },
  "a walk round one cycle": {
    rows: [["f", [1]], ...times(SIZE, (i) => ["S", [((i + 1) % SIZE) + 1], 0])],
    rule: "f (S x) = f x",
    changed: (i) => [node(0, "f", [((i + 1) % SIZE) + 1])],
  },
  "a cycle that grows": {
    rows: [
      ["S", [1]],
      ["S", [2], 0],
      ["f", [1], 1],
    ],
    rule: "f x = S (f x)",
    changed: (i) => [node(i + 2, "S", [i + 3], i + 1), node(i + 3, "f", [1], i + 2)],
  },
  "far dominators": {
    rows: chainTo(["f", [], 0]),
    rule: "f = f",
    changed: (i) => [node(SIZE + 1, "f", [], scattered(i))],
  },
  "far dominators in a graph that grows": {
    rows: [["f", []]],
    rule: "f = S f",
    changed: (id) => [node(id, "S", [id + 1], id - 1), node(id + 1, "f", [], Math.floor(id / 2))],
  },
};

test.each(Object.keys(SHAPES))("the work of a step is small with %s", (name) => {
  expect(perStep(READS, SHAPES[name])).toBeLessThan(50);
});

test("the true dominators are worked out again only when far searches have paid for that", () => {
  const renewals = (shape) => SIZE * perStep([[EarlierDominance, "renew"]], shape);
  const near = { ...SHAPES["far dominators"], changed: (i) => [node(SIZE + 1, "f", [], SIZE - 6 - (i % 2))] };
  expect(renewals(near)).toBe(0);
  expect(renewals(SHAPES["far dominators"])).toBe(1);
});
