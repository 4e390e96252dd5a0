// The local check against the full one.
import { expect, test } from "vitest";
import { RandomSource } from "../../../generators/random/source.js";
import { PROFILES } from "../../../generators/stress/profiles.js";
import { algorithmOf } from "../../../model/engines/builtin.js";
import { HeapEngine } from "../../../model/engines/engine.js";
import { ReportingHeap } from "../../../model/engines/reporting.js";
import { unreportedChange, withChanges } from "../../../model/formats/changes.js";
import { toData, toFlat } from "../../../model/formats/graphs.js";
import { toStepData } from "../../../model/formats/steps.js";
import { applyStep } from "../../../model/step.js";
import { livePart, nodeAt } from "../../../model/walk.js";
import { Comparison } from "../../../properties/comparison.js";
import { LocalChecker } from "../../../properties/local/local-checker.js";
import { fastDominance } from "../../../properties/oracles/fast.js";
import { measureStep, noPrecision } from "../../../properties/precision.js";
import { MET, situationsOfStep } from "../../../properties/situations.js";
import { toTraceLine } from "../../../runner/files/traces.js";
import { TraceChecker } from "../../../runner/run/trace-checker.js";
import { FAULTS, LIBERTIES } from "../../engines/faults.js";
import { heapEngine } from "../../engines/heap/engine.js";
import { HEAP_FAULTS } from "../../engines/heap/faults.js";
import { changesBetween } from "../../engines/reporting.js";
import { switchable } from "../../engines/switchable.js";
import { everyCase } from "../../helpers/cases.js";
import { firstFailure } from "../../helpers/first-failure.js";

const reportingEngine = (name) => new HeapEngine(algorithmOf(name), new ReportingHeap());
const comparison = new Comparison();

function fullyAccepts(before, step, changes) {
  const { graph } = applyStep(before, step);
  try {
    const answer = withChanges(before, [changes]);
    return !comparison.difference(graph, answer) && comparison.nextWrong(1, answer, fastDominance(graph)) < 0;
  } catch {
    return false;
  }
}

function locallyAccepts(before, step, changes) {
  const local = new LocalChecker(before, noPrecision());
  local.take(local.mirror.cell(nodeAt(before, step.at)), step);
  return local.accepts(changes);
}

function* smallCases() {
  yield* everyCase({ nodes: 4, ops: ["rewrite"] });
  yield* everyCase({ nodes: 5, ops: ["bubble"] });
  yield* everyCase({ nodes: 3, cyclic: true, onCycles: true, rhs: 1 });
  yield* everyCase({ nodes: 2, cyclic: true, onCycles: true, cyclicRules: true });
}

function answered(engine, { graph, step }) {
  const before = engine.load(graph).addressedState();
  return { before, changes: engine.step(step).heap.changes() };
}

test("both give the same verdict on paper in every small case", () => {
  const engine = reportingEngine("paper");
  const verdicts = new Set();
  for (const each of smallCases()) {
    const { before, changes } = answered(engine, each);
    verdicts.add(`${fullyAccepts(before, each.step, changes)} ${locallyAccepts(before, each.step, changes)}`);
  }
  expect([...verdicts].sort()).toEqual(["false false", "true true"]);
});

test("both give the same verdict when any one node is left out, or given any dominator, argument or label", () => {
  const engine = reportingEngine("repaired");
  const verdicts = new Set();
  let index = 0;
  for (const each of smallCases()) {
    if (index++ % 97 !== 0) continue;
    const { before, changes } = answered(engine, each);
    const { nodes } = toData(engine.addressedState());
    const ids = [...new Set([...before.ids, ...nodes.map(({ id }) => id)])];
    for (const node of nodes) {
      const others = changes.nodes.filter(({ id }) => id !== node.id);
      const forms = [
        [],
        [{ ...node, label: "other" }],
        [{ ...node, dom: null }],
        [node, node],
        ...ids.map((dom) => [{ ...node, dom }]),
        ...(node.args ? ids.map((arg) => [{ ...node, args: node.args.with(-1, arg) }]) : []),
      ];
      for (const form of forms) {
        const altered = { root: changes.root, nodes: [...others, ...form] };
        const isRight = fullyAccepts(before, each.step, altered);
        // A dead node may pass for a new one that looks like it. Only the full check sees that this is right.
        const mayDecline = form.length === 0 || form[0].args !== node.args;
        const isAccepted = locallyAccepts(before, each.step, altered);
        verdicts.add(`${isRight} ${isAccepted || (isRight && mayDecline)}`);
      }
    }
  }
  expect([...verdicts].sort()).toEqual(["false false", "true true"]);
});

test.each(["repaired", "tight"])(
  "in random runs of %s with cycles, the mirror is the specification's graph",
  (name) => {
    const scope = { ops: ["rewrite", "bubble"], start: "correct", features: ["cycles", "choice-rules"], limits: {} };
    const engine = reportingEngine(name);
    const [ofLocal, ofFull] = [noPrecision(), noPrecision()];
    const disagreements = [];
    let seen = 0;
    for (let seed = 0; seed < 280; seed++) {
      const { graph, choose } = PROFILES[seed % PROFILES.length].run(RandomSource.seeded(seed), scope, 5 + (seed % 29));
      let state = engine.load(graph).addressedState();
      const local = new LocalChecker(state, ofLocal);
      for (let step = choose(state), last: unknown; step; step = choose(state, last)) {
        last = applyStep(state, step);
        const situations = local.take(local.mirror.byId.get(state.idOf(last.site)), step);
        const isAccepted = local.accepts(engine.step(step).heap.changes());
        state = engine.addressedState();
        const difference = isAccepted ? unreportedChange(local.mirror.snapshot(), state) : "declined";
        const [given, wanted] = [situations, situationsOfStep(last)].map((set) => set & ~MET.cycle);
        if (difference || given !== wanted || local.mirror.liveCount !== state.size)
          disagreements.push({ seed, difference });
        if (!isAccepted) break;
        measureStep(ofFull, last);
        seen |= situations;
      }
    }
    expect(disagreements).toEqual([]);
    expect(ofLocal.clones).toEqual(ofFull.clones);
    expect(ofLocal.leastClones).toEqual(ofFull.leastClones);
    expect(Object.keys(MET).filter((key) => !(seen & MET[key]))).toEqual(["laterStep"]);
  },
);

/** The verdicts on an engine's trace of a case, written with whole graphs, and with changes. */
async function verdictsOn(engine, { graph, steps }) {
  const graphs = [engine.load(graph)];
  for (const { op, at, rule } of steps) graphs.push(engine[op](at, rule));
  const whole = steps.map((step, i) => ({ step, graph: graphs[i + 1] }));
  const changes = steps.map(({ at, ...step }, i) => {
    const before = toFlat(graphs[i]);
    return {
      step: { ...step, node: before.idOf(nodeAt(before, at)) },
      changed: changesBetween(graphs[i], graphs[i + 1]),
    };
  });
  const verdictOn = async (lines) => {
    const trace = new TraceChecker({ signal: new AbortController().signal });
    for (const [line, value] of [{ graph: graphs[0] }, ...lines].entries()) {
      const faults = await trace.check(toTraceLine(value), "trace");
      if (faults.length > 0) return { line, kinds: faults.map(({ kind }) => kind) };
    }
    await trace.finish();
    return "holds";
  };
  return [await verdictOn(whole), await verdictOn(changes)];
}

test("both refute each faulty engine at the same step, with the same kinds", async () => {
  const sized = Object.keys(HEAP_FAULTS).filter((name) => HEAP_FAULTS[name].kind === "steps");
  const engines = [
    ...Object.keys(FAULTS).map((name) => () => switchable(name)),
    ...sized.map((name) => () => heapEngine(name)),
  ];
  let compared = 0;
  for (const make of engines) {
    const failure = await firstFailure(make, { nodes: 0 });
    // An engine that throws leaves no trace.
    if (failure.property === "protocol") continue;
    const [whole, changes] = await verdictsOn(make(), failure);
    expect(whole.line, make().name).toEqual(failure.steps.length);
    expect(changes, make().name).toEqual(whole);
    compared++;
  }
  expect(compared).toBeGreaterThan(30);
});

test.each([...LIBERTIES, "heap"])("both pass a long run of the correct engine %s", async (name) => {
  const make = () => (name === "heap" ? heapEngine() : switchable(name));
  const scope = { ops: ["rewrite", "bubble"], start: "correct", features: [], limits: {} };
  const { graph, choose } = PROFILES[2].run(RandomSource.seeded(1), scope, 120);
  const [engine, steps] = [make(), []];
  let state = livePart(toFlat(engine.load(toData(graph)))).graph;
  for (let step = choose(state), last: unknown; step; step = choose(state, last)) {
    last = applyStep(state, step);
    steps.push(toStepData(step));
    state = livePart(toFlat(engine[step.op](step.at, steps.at(-1).rule))).graph;
  }
  expect([steps.length, ...(await verdictsOn(make(), { graph: toData(graph), steps }))]).toEqual([
    120,
    "holds",
    "holds",
  ]);
});
