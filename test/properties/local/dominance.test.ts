// The questions that are settled without a search, and so without the cost of one.
import { expect, test } from "vitest";
import { LocalDominance } from "../../../properties/local/dominance.js";
import { EarlierDominance } from "../../../properties/local/earlier-dominance.js";
import { LocalStep } from "../../../properties/local/local-step.js";
import { Mirror } from "../../../properties/local/mirror.js";
import { graphOf, rewriting } from "./runs.js";

/** One step on a graph. `cell` takes an id, or "e" for the replacement. */
function taken(graph, site, action, prepare = () => {}) {
  const mirror = new Mirror(graph);
  const earlier = new EarlierDominance(mirror);
  prepare(earlier);
  const step = new LocalStep(mirror, mirror.byId.get(site), action);
  step.take();
  earlier.follow(step);
  return { step, earlier, cell: (id) => (id === "e" ? step.replacement : mirror.byId.get(id)) };
}

/** `S (S (f (C (p a a))))`, where `a` has the id 5 and stores `dom`. */
const nested = (dom) =>
  graphOf(["S", [1]], ["S", [2], 0], ["f", [3], 1], ["C", [4], 2], ["p", [5, 5], 3], ["A", [], dom]);
const UNWRAP = [2, rewriting("f (C x) = g x")];
/** The choice 3 bubbles to 1, past the node 2, which stores the root and is stored by the node 4. */
const LOOSE = graphOf(["S", [1]], ["S", [2], 0], ["p", [3, 4], 0], ["?", [5, 5], 1], ["A", [], 2], ["B", [], 3]);

test.each([
  ["the root", nested(4), UNWRAP, 0, 5],
  ["what a node stored", nested(4), UNWRAP, 4, 5],
  ["what the redex stored, for a node that stored the pattern", nested(3), UNWRAP, 1, 5],
  ["the replacement, for a node that stored the pattern", nested(3), UNWRAP, "e", 5],
  ["the replacement, for a node that stored the region", LOOSE, [3, { op: "bubble" }], "e", 4],
  ["an only parent", graphOf(["f", [1]], ["S", [2], 0], ["A", [], 0]), [0, rewriting("f x = g x")], 1, 2],
])("no search is needed for %s", (_, graph, [site, action], d, n) => {
  const { step, earlier, cell } = taken(graph, site, action);
  const truth = new LocalDominance(step, earlier);
  expect(truth.dominates(cell(d), cell(n))).toBe(true);
  expect(truth.followed).toBe(0);
});

test("a made replacement stands for the replaced cell in the earlier state", () => {
  const { earlier, cell } = taken(nested(0), ...UNWRAP, (each) => each.renew());
  expect(earlier.proves(cell("e"), cell(5))).toBe(true);
  expect(earlier.proves(cell(1), cell("e"))).toBe(true);
});

test("the earlier state is renewed once searches have followed over 4 edges for each live cell", () => {
  const mirror = new Mirror(nested(0));
  const earlier = new EarlierDominance(mirror);
  const provesAfter = (edges) => {
    earlier.charge(edges);
    return earlier.proves(mirror.cell(1), mirror.cell(5));
  };
  expect(provesAfter(4 * 6)).toBe(false);
  expect(provesAfter(1)).toBe(true);
});

test("a step that makes its replacement does not list the parents", () => {
  expect(taken(nested(0), ...UNWRAP).step.redirected).toEqual([]);
});

test("what the root stores is ignored", () => {
  const graph = nested(0);
  graph.doms[0] = 1;
  expect(new Mirror(graph).rootCell.dominator).toBeUndefined();
});
