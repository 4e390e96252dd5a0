/** The lines of a trace: what one may hold, and checking each against the one before. */
import { z } from "zod";
import { toData, toFlat } from "../model/convert.js";
import { InputError, quote, within } from "../model/errors.js";
import type { FlatGraph } from "../model/graph.js";
import { conformWhole, graphSchema, stepSchema } from "../model/schema.js";
import { applyStep, type Outcome, toFlatStep } from "../model/step.js";
import { Signature } from "../model/validate.js";
import { liveNodes } from "../model/walk.js";
import type { Fault, Referee } from "../properties/checker.js";
import { titleOf } from "../properties/kinds.js";
import type { Counterexample } from "../reports/report.js";
import { refuseNewer } from "./files/text.js";
import type { Tally } from "./tally.js";

export const traceLineSchema = z.object({ step: stepSchema.nullish(), graph: graphSchema });

type TraceLine = z.infer<typeof traceLineSchema>;

function toTraceLine(value: unknown): TraceLine {
  const fields: Record<string, unknown> = Object(value);
  if ("steps" in fields || "counterexamples" in fields) {
    throw new InputError("this is a saved counterexample or a report; use bubblecheck replay for those");
  }
  const isBare = !isGraphLike(fields.graph) && Object.keys(fields).some((key) => /^(root|nodes)$/i.test(key));
  if (!isBare && isGraphLike(fields))
    throw new InputError('there are two graphs here: one in "graph", and one beside it');
  const line = isBare
    ? {
        ...conformWhole(traceLineSchema.pick({ step: true }), besideGraph(fields)),
        graph: conformWhole(graphSchema, value),
      }
    : conformWhole(traceLineSchema, value);

  // Other fields are the engine's own business, but a misplaced step must not go unchecked.
  const others = line.step ? [] : [fields, isBare ? {} : Object(fields.graph)].flatMap(Object.entries);
  const misplaced = others.find(([key, field]) => key !== "nodes" && holdsStep(key, field));
  if (misplaced) throw new InputError(`a step belongs in the field "step" of its line, not in ${quote(misplaced[0])}`);
  return line;
}

function isGraphLike(value: unknown): boolean {
  return Array.isArray(Object(value).nodes);
}

/** Beside a bare graph, a `step` that is just a number or a name counts the graphs. */
function besideGraph(fields: Record<string, unknown>): Record<string, unknown> {
  return typeof fields.step === "object" ? fields : { ...fields, step: undefined };
}

function holdsStep(key: string, field: unknown): boolean {
  if (typeof field !== "object" || field === null) return /^op$/i.test(key);
  const keys = [field].flat().flatMap((each) => Object.keys(Object(each)));
  return /^(rewrite|bubble|at)$/i.test(key) || keys.some((inner) => /^op$/i.test(inner));
}

/** Checks the entries of one file in order, and keeps only the last state. */
export class Trace {
  graphs = 0;
  steps = 0;
  /** Nodes over all the graphs: those that the root reaches, and the rest. */
  checked = 0;
  ignored = 0;
  private state: FlatGraph | undefined;

  constructor(
    private readonly referee: Referee,
    private readonly tally: Tally,
  ) {}

  async check(value: unknown, place: string): Promise<Omit<Counterexample, "found">[]> {
    const { line, answer, outcome } = within(place, () => this.read(refuseNewer(value)));
    const { tally, referee } = this;
    let faults: Fault[];
    try {
      if (outcome) faults = await referee.step(outcome, answer);
      else ({ state: this.state, faults } = await referee.load(answer, answer, "graph"));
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
