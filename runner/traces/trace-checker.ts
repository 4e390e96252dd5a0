import { toData, toFlat } from "../model/convert.js";
import type { Graph } from "../model/data.js";
import { InputError, within } from "../model/errors.js";
import type { FlatGraph } from "../model/graph.js";
import { NONE } from "../model/graph.js";
import { applyStep, type Outcome, toFlatStep } from "../model/step.js";
import { Signature } from "../model/validate.js";
import { liveNodes } from "../model/walk.js";
import type { Checker, Fault } from "../properties/checker.js";
import { titleOf } from "../properties/kinds.js";
import { lostPrecision, measureState, measureStep, noPrecision } from "../properties/precision.js";
import { allSituationsOf } from "../properties/situations.js";
import type { Counterexample } from "../reports/report.js";
import { foundBy } from "./case-run.js";
import { refuseNewer } from "./files/text.js";
import type { TraceLine } from "./files/traces.js";
import { toTraceLine } from "./files/traces.js";
import type { Tally } from "./tally.js";
import { isBetter } from "./tally.js";

/** Checks the entries of one file in order, and keeps only the last state. */
export class TraceChecker {
  graphs = 0;
  steps = 0;
  /** Nodes over all the graphs: those that the root reaches, and the rest. */
  checked = 0;
  ignored = 0;
  private state: FlatGraph | undefined;
  private isPrecise = true;

  constructor(
    private readonly checker: Checker,
    private readonly tally: Tally,
  ) {}

  async check(value: unknown, place: string): Promise<Omit<Counterexample, "found">[]> {
    const { line, answer, outcome } = within(place, () => this.read(refuseNewer(value)));
    const { tally, checker } = this;
    let faults: Fault[];
    try {
      if (outcome) faults = await checker.step(outcome, answer);
      else ({ state: this.state, faults } = await checker.load(answer, answer, "graph"));
    } catch (error) {
      return within(place, () => {
        throw error;
      });
    }
    const live = liveNodes(answer).length;
    this.graphs++;
    this.checked += live;
    this.ignored += line.graph.nodes.length - live;
    tally.counts.replayed.cases++;
    if (outcome) {
      tally.countSteps(outcome.step.op, allSituationsOf(outcome, this.steps++ > 0), 1);
      tally.counts.replayed.steps++;
      this.state = outcome.graph;
    }
    if (faults.length === 0) return this.measure(line, place, outcome);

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

  /** Of the lines that are not precise, the best to show is the smallest step from a state that was. */
  private measure({ step }: TraceLine, place: string, outcome?: Outcome): [] {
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

  private read(value: unknown): { line: TraceLine; answer: FlatGraph; outcome?: Outcome } {
    const line = toTraceLine(value);
    const answer = toFlat(line.graph);
    if (!line.step) {
      new Signature().addGraph(answer);
      return { line, answer };
    }
    if (!this.state) throw new InputError('a trace must begin with a line that has a "graph" and no "step"');
    const step = toFlatStep(line.step);
    const outcome = applyStep(this.state, step);
    new Signature().addGraph(this.state).addStep(step);
    return { line, answer, outcome };
  }
}
