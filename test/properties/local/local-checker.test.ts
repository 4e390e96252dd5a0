// The local check against the specification and the full check, on few enough cases for the mutation tests.
import { expect, test } from "vitest";
import { DominatorTree } from "../../../model/dominance.js";
import { unreportedChange, withChanges } from "../../../model/formats/changes.js";
import { toData } from "../../../model/formats/graphs.js";
import { NONE } from "../../../model/graph.js";
import { Comparison } from "../../../properties/comparison.js";
import { LocalChecker } from "../../../properties/local/local-checker.js";
import { measureStep, noPrecision } from "../../../properties/precision.js";
import { MET, situationsOfStep } from "../../../properties/situations.js";
import { InputError } from "../../../support/errors.js";
import { graphOf, randomRun, rewriting, siteOf } from "./runs.js";

const checkerOf = (graph, precision = noPrecision()) => new LocalChecker(graph, precision);

/** The seeds are split among tests, since the mutation tests bound the turns of loops in each. */
const PARTS = Array.from({ length: 16 }, (_, part) => part);

test.each(PARTS)("correct runs are accepted, and the mirror is the specification's graph: part %i", (part) => {
  for (let seed = 5 * part; seed < 5 * (part + 1); seed++) {
    const { start, steps } = randomRun(seed, 14, 12);
    const [ofLocal, ofFull] = [noPrecision(), noPrecision()];
    const local = checkerOf(start, ofLocal);
    for (const { outcome, changes } of steps) {
      const situations = situationsOfStep(outcome);
      const counted = situations & MET.onCycle ? situations : situations & ~MET.cycle;
      expect(local.take(siteOf(local.mirror, outcome), outcome.step)).toEqual(counted);
      expect(local.accepts(changes)).toBe(true);
      const { graph } = outcome;
      const { mirror } = local;
      const { labels, targets, doms } = mirror.snapshot();
      const given = [labels, targets, doms, mirror.liveCount, mirror.byId.size, mirror.hasIdsOf(graph)];
      expect(JSON.stringify(given)).toBe(
        JSON.stringify([graph.labels, graph.targets, graph.doms, graph.size, graph.size, true]),
      );
      measureStep(ofFull, outcome);
    }
    expect(ofLocal.clones).toEqual(ofFull.clones);
    expect(ofLocal.leastClones).toEqual(ofFull.leastClones);
  }
});

function fullyAccepts({ before, graph }, changes) {
  const comparison = new Comparison();
  try {
    const answer = withChanges(before, [changes]);
    return !comparison.difference(graph, answer) && comparison.nextWrong(1, answer, new DominatorTree(graph)) < 0;
  } catch {
    return false;
  }
}

/** Reports that differ from the right one in one place. With `isExact`, the local check must accept each that is right. */
function* alterations({ before, graph }, changes) {
  const ids = [...new Set([...before.ids, ...graph.ids])];
  for (const root of ids) yield { root, nodes: changes.nodes };
  for (const node of toData(graph).nodes) {
    const others = changes.nodes.filter(({ id }) => id !== node.id);
    const report = (...forms) => ({ root: changes.root, nodes: [...others, ...forms] });
    const { args = [] } = node;
    yield* [
      report(),
      report(node, node),
      report({ ...node, label: "X" }),
      report({ ...node, args: [...args, node.id] }),
    ];
    for (const dom of [...ids, null, undefined]) yield { ...report({ ...node, dom }), isExact: true };
    for (const id of args.length > 0 ? ids : []) yield report({ ...node, args: args.with(-1, id) });
  }
}

test.each(PARTS)("an altered report is accepted only if the full check accepts it: part %i", (part) => {
  const wrong = [];
  for (let seed = 3 * part; seed < 3 * (part + 1); seed++) {
    for (const { outcome, changes } of randomRun(seed, 6, 1).steps) {
      if (outcome.graph.size > 8) continue;
      for (const altered of alterations(outcome, changes)) {
        const local = checkerOf(outcome.before);
        local.take(siteOf(local.mirror, outcome), outcome.step);
        const isAccepted = local.accepts(altered);
        if ((isAccepted || altered.isExact) && isAccepted !== fullyAccepts(outcome, altered))
          wrong.push({ seed, altered });
      }
    }
  }
  expect(wrong).toEqual([]);
});

test("the dominators of an earlier state prove only what is true after any later step", () => {
  const wrong = [];
  let proved = 0;
  for (let seed = 0; seed < 30; seed++) {
    const { start, steps } = randomRun(seed, 14, 8);
    const local = checkerOf(start);
    const { earlier } = local;
    earlier.renew();
    for (const { outcome, changes } of steps) {
      local.take(siteOf(local.mirror, outcome), outcome.step);
      local.accepts(changes);
      const truth = new DominatorTree(outcome.graph);
      const cells = outcome.graph.ids.map((id) => local.mirror.byId.get(id));
      for (const [d, above] of cells.entries()) {
        for (const [n, below] of cells.entries()) {
          if (!earlier.proves(above, below)) continue;
          proved++;
          if (!truth.dominates(d, n)) wrong.push({ seed, d, n });
        }
      }
    }
  }
  expect(wrong).toEqual([]);
  expect(proved).toBeGreaterThan(1000);
});

const BUBBLE = { op: "bubble" };

test.each([
  ["the node cannot bubble", 0, BUBBLE, graphOf(["?", [1, 1]], ["A", [], 0])],
  ["the node cannot bubble", 1, BUBBLE, graphOf(["S", [1]], ["p", [2, 2], 0], ["A", [], 1])],
  ["the node cannot bubble", 1, BUBBLE, graphOf(["S", [1]], ["?", [2], 0], ["A", [], 1])],
  ["the node cannot bubble", 1, BUBBLE, graphOf(["S", [1]], ["?", [2, 1], 0], ["A", [], 1])],
  ["the redex collapses onto itself", 0, rewriting("f x = x"), graphOf(["f", [0]])],
])("a step that is not valid is refused, since %s (%#)", (reason, site, action, graph) => {
  const local = checkerOf(graph);
  expect(() => local.take(local.mirror.cell(site), action)).toThrow(new InputError(reason));
});

/** The graph `S f`, after `count` steps that overwrite f with its own likeness. */
function stepped(count, precision) {
  const local = checkerOf(graphOf(["S", [1]], ["f", [], 0]), precision);
  const action = rewriting("f = f");
  for (let i = 0; i < count; i++) {
    local.take(local.mirror.byId.get(1), action);
    local.accepts({ root: 0, nodes: [{ id: 1, label: "f", dom: 0 }] });
  }
  return local;
}

test("a full check is due once the steps have handled 4,000 cells and 16 for each live one, and starts the count again", () => {
  const precision = noPrecision();
  const local = stepped(2017, precision);
  expect(stepped(2016).isWholeStateDue).toBe(false);
  expect(local.isWholeStateDue).toBe(true);
  expect(local.stepsSinceWhole).toBe(2017);
  const state = local.recorded();
  local.checkWholeState(state);
  expect(local.isWholeStateDue).toBe(false);
  expect(local.stepsSinceWhole).toBe(0);
  expect(precision.stored).toBe(1);
  expect(local.recorded()).toBe(state);
});

test("a full check is also due once the state has doubled, and grown by 4,000 cells more", () => {
  const local = checkerOf(graphOf(["S", [1]], ["f", [], 0]));
  const action = rewriting("f = S f");
  for (let id = 1; !local.isWholeStateDue && id < 5000; id++) {
    local.take(local.mirror.byId.get(id), action);
    const nodes = [
      { id, label: "S", args: [id + 1], dom: id - 1 },
      { id: id + 1, label: "f", dom: id },
    ];
    local.accepts({ root: 0, nodes });
  }
  expect(local.mirror.liveCount).toBe(4005);
});

test("the full check of a wrong state is an internal error", () => {
  expect(() => stepped(0).checkWholeState(graphOf(["S", [1]], ["f", [], 1]))).toThrow(
    "the local check accepted a wrong dominator on node 1",
  );
});

test("the record gives the state after each accepted step", () => {
  const { start, steps } = randomRun(2, 14, 3);
  const local = checkerOf(start);
  for (const { outcome, changes } of steps) {
    local.take(siteOf(local.mirror, outcome), outcome.step);
    local.accepts(changes);
  }
  const states = [start, ...steps.map(({ outcome }) => outcome.graph)].reverse();
  expect(states.map((state, back) => unreportedChange(local.recorded(back), state))).toEqual(Array(4).fill(undefined));
});

test("the mirror is a view of the graph, and forgets a dead cell", () => {
  const { mirror } = stepped(1);
  expect(mirror.root).toBe(0);
  expect(mirror.size).toBe(3);
  expect(mirror.arg(0, 0)).toBe(2);
  expect(mirror.cell(1)).toBe(undefined);
  expect(mirror.dominatorOf(0)).toEqual(NONE);
  expect(mirror.dominatorOf(2)).toBe(0);
  const cyclic = checkerOf(graphOf(["S", [1]], ["f", [1], 0])).mirror;
  expect(cyclic.mayBeOnCycle(0)).toBe(false);
  expect(cyclic.mayBeOnCycle(1)).toBe(true);
  const graph = mirror.snapshot();
  const hasIds = (...ids) => mirror.hasIdsOf(Object.assign(graph, { ids }));
  expect(hasIds(0, 1)).toBe(true);
  expect(hasIds(1, 0)).toBe(false);
  expect(hasIds(0, 7)).toBe(false);
});
