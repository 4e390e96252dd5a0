import { toData, toFlat } from "../model/convert.js";
import { InputError, within } from "../model/errors.js";
import type { FlatGraph } from "../model/graph.js";
import { applyStep, type Outcome, toFlatStep } from "../model/step.js";
import { Signature } from "../model/validate.js";
import { liveNodes } from "../model/walk.js";
import type { Checker, Fault } from "../properties/checker.js";
import { titleOf } from "../properties/kinds.js";
import type { Counterexample } from "../reports/report.js";
import { refuseNewer } from "./files/text.js";
import type { TraceLine } from "./files/traces.js";
import { toTraceLine } from "./files/traces.js";
import type { Tally } from "./tally.js";

/** Checks the entries of one file in order, and keeps only the last state. */
export class TraceChecker {
  graphs = 0;
  steps = 0;
  /** Nodes over all the graphs: those that the root reaches, and the rest. */
  checked = 0;
  ignored = 0;
  private state: FlatGraph | undefined;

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
      tally.countStep(outcome, this.steps++ > 0);
      tally.counts.replayed.steps++;
      this.state = outcome.graph;
    }
    if (faults.length === 0) return [];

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
