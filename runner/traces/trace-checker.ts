import { withChanges } from "../../model/changes.js";
import { toData, toFlat } from "../../model/convert.js";
import type { Graph, NodeStep, Step } from "../../model/data.js";
import { InputError, quote, within } from "../../model/errors.js";
import type { FlatGraph } from "../../model/graph.js";
import { NONE } from "../../model/graph.js";
import { applyStep, type Outcome, toFlatStep } from "../../model/step.js";
import { Signature } from "../../model/validate.js";
import { liveNodes, positionOf } from "../../model/walk.js";
import type { Checker, Fault } from "../../properties/checker.js";
import { titleOf } from "../../properties/kinds.js";
import { lostPrecision, measureState, measureStep, noPrecision } from "../../properties/precision.js";
import { allSituationsOf } from "../../properties/situations.js";
import type { Counterexample } from "../../reports/report.js";
import { foundBy } from "../case-run.js";
import { refuseNewer } from "../files/text.js";
import type { ChangesLine, WholeLine } from "../files/traces.js";
import { toTraceLine } from "../files/traces.js";
import type { YieldTimer } from "../jobs/yield-timer.js";
import type { Tally } from "../tally.js";
import { isBetter } from "../tally.js";
import { LocalTrace } from "./local-trace.js";

/** The name under which a graph is counted that follows another without a step. */
const NO_STEP = "(no step)";

/** Checks the entries of one file in order, and keeps only the last state. */
export class TraceChecker {
  graphs = 0;
  steps = 0;
  otherSteps = 0;
  /** Nodes over all the graphs: those that the root reaches, and the rest. */
  checked = 0;
  ignored = 0;
  private state: FlatGraph | undefined;
  /** The same state, under the trace's ids. */
  private whole: FlatGraph | undefined;
  /** While lines of changes are accepted, this has the state instead. */
  private local: LocalTrace | undefined;
  private isPrecise = true;

  constructor(
    private readonly checker: Checker,
    private readonly tally: Tally,
    /** Whether lines of changes get the full check too. */
    private readonly inFull: boolean,
    /** A very large graph takes seconds, so the check can be stopped between its stages. */
    private readonly yieldTimer?: YieldTimer,
  ) {}

  async check(value: unknown, place: string): Promise<Omit<Counterexample, "found">[]> {
    const given = within(place, () => toTraceLine(refuseNewer(value)));
    if ("changed" in given && this.accepts(given)) return [];
    const { tally, checker, yieldTimer } = this;
    this.finish();
    if (yieldTimer?.due) await yieldTimer.pause();
    const { line, answer, outcome } = within(place, () => this.read(given));
    const before = this.state;
    const otherStep = given.step?.op === "other" ? given.step.name : undefined;
    if (otherStep !== undefined) this.otherSteps++;
    if (before && !outcome) tally.countUncheckedStep(otherStep ?? NO_STEP);
    if (yieldTimer?.due) await yieldTimer.pause();
    let faults: Fault[];
    try {
      if (outcome) faults = await checker.step(outcome, answer);
      else ({ state: this.state, faults } = await checker.load(answer, answer, "graph"));
    } catch (error) {
      return within(place, () => {
        throw error;
      });
    }
    if (faults.length === 0 && yieldTimer?.due) await yieldTimer.pause();
    const live = liveNodes(answer).length;
    this.whole = answer;
    this.graphs += Number("graph" in given);
    this.checked += live;
    this.ignored += line.graph.nodes.length - live;
    tally.counts.replayed.cases++;
    if (outcome) {
      tally.countSteps(outcome.step.op, allSituationsOf(outcome, this.steps++ > 0), 1);
      tally.counts.replayed.steps++;
      this.state = outcome.graph;
    }
    if (faults.length === 0) return this.measure(line, place, outcome);

    if (before && otherStep !== undefined) {
      const kind = "after-other-step";
      tally.countFailure(kind);
      return [{ ...faults[0], kind, title: titleOf(kind), graph: toData(before), steps: [], otherStep }];
    }
    // A counterexample starts from a correct state. For a graph that stands alone, that is the same graph with the
    // root as every dominator.
    const { root, nodes } = faults[0].after ?? line.graph;
    const graph = outcome
      ? toData(outcome.before)
      : { root, nodes: nodes.map((node) => (node.id === root ? node : { ...node, dom: root })) };
    return faults.map((fault) => {
      tally.countFailure(fault.kind);
      return { ...fault, title: titleOf(fault.kind), graph, steps: line.step ? [line.step] : [] };
    });
  }

  /** Makes the full check that is owed after lines of changes. */
  finish(): void {
    if (!this.local) return;
    this.whole = this.local.finish();
    [this.state, this.local, this.isPrecise] = [this.whole.copy(), undefined, false];
  }

  private accepts(line: ChangesLine): boolean {
    const { whole, tally } = this;
    if (this.inFull || !whole || line.step.op === "other") return false;
    this.local ??= new LocalTrace(whole, tally);
    const live = this.local.accept(line.step, line.changed, this.steps > 0);
    if (live === undefined) return false;
    this.steps++;
    this.checked += live;
    this.ignored += line.changed.nodes.length - live;
    tally.counts.replayed.cases++;
    tally.counts.replayed.steps++;
    return true;
  }

  /** Of the lines that are not precise, the best to show is the smallest step from a state that was. */
  private measure({ step }: PlainLine, place: string, outcome?: Outcome): [] {
    const { tally } = this;
    const state = this.state as FlatGraph;
    const precision = noPrecision();
    const loose = outcome ? measureStep(precision, outcome) : measureState(precision, state);
    const found = foundBy("trace", [Number(!(outcome && this.isPrecise)), state.size], place);
    tally.countPrecision(precision);
    this.isPrecise = loose === NONE;
    if (this.isPrecise || !isBetter(found, tally.precisionLoss)) return [];
    const fault = lostPrecision(state, loose);
    const saved = { graph: outcome ? toData(outcome.before) : (fault.after as Graph), steps: step ? [step] : [] };
    tally.precisionLoss = { ...fault, title: titleOf(fault.kind), ...saved, found };
    return [];
  }

  private read(given: WholeLine | ChangesLine): { line: PlainLine; answer: FlatGraph; outcome?: Outcome } {
    const { state, whole } = this;
    if (given.step && !(state && whole))
      throw new InputError('a trace must begin with a line that has a "graph" and no "step"');
    const answer =
      "graph" in given
        ? toFlat(given.graph)
        : within("changed", () => withChanges(whole as FlatGraph, [given.changed]));
    const graph = "graph" in given ? given.graph : toData(answer);
    if (!state || !whole || !given.step || given.step.op === "other") {
      new Signature().addGraph(answer);
      return { line: { graph }, answer };
    }
    const line = { step: atPosition(given.step, whole), graph };
    const step = toFlatStep(line.step);
    const outcome = applyStep(state, step);
    new Signature().addGraph(state).addStep(step);
    return { line, answer, outcome };
  }
}

/** A line as it would be with a position and a whole graph. */
interface PlainLine {
  step?: Step;
  graph: Graph;
}

function atPosition(step: Step | NodeStep, state: FlatGraph): Step {
  if ("at" in step) return step;
  const { node, ...action } = step;
  const n = state.ids?.indexOf(node) ?? NONE;
  if (n === NONE) throw new InputError(`the step is at the node ${quote(node)}, but no live node has that id`);
  return { ...action, at: positionOf(state, n) };
}
