/** A run that is shown state by state, as `step` and the explorer do. */
import { toData, toFlat } from "../../model/formats/graphs.js";
import { toFlatStep, toStepData } from "../../model/formats/steps.js";
import type { FlatGraph } from "../../model/graph.js";
import { CaseNames, type NodeNames } from "../../model/notation/names.js";
import type { NamedState } from "../../model/notation/read.js";
import { applyStep, type Outcome } from "../../model/step.js";
import { nodesToName } from "../excerpt.js";
import type { EngineRun } from "../report.js";

/** A graph with the structure that the specification gives it, and the dominators that an engine stored, right or wrong. */
export interface ShownState extends NamedState {
  /** The step that led here from the state before. `graph` is numbered as `outcome.graph` is. */
  outcome?: Outcome;
}

export class ShownRun {
  readonly states: ShownState[] = [];
  private names = new CaseNames();

  /** `given` has the names that the user gave to nodes of the first state. */
  constructor(private readonly given: NodeNames = new Map()) {
    this.names.keep(given);
  }

  static of({ graph, names, steps, after }: EngineRun): ShownRun {
    const run = new ShownRun(new Map(Object.entries(names).map(([name, n]) => [n, name])));
    let state = run.add(toFlat(graph));
    for (const [i, step] of steps.entries())
      state = run.add(toFlat(after[i]), applyStep(state.graph, toFlatStep(step)));
    return run;
  }

  /** A state that no step leads to begins a new case. */
  add(graph: FlatGraph, outcome?: Outcome): ShownState {
    if (outcome) this.names.follow((n) => outcome.survivorOf(n));
    else if (this.states.length > 0) this.names = new CaseNames();
    const names = this.names.in(graph, nodesToName);
    const state = { graph, names, outcome };
    this.states.push(state);
    return state;
  }

  /** The run as a report holds it, if it has a state. */
  saved(engine: string, engineFlags: string[]): EngineRun | undefined {
    const [start, ...later] = this.states;
    return (
      start && {
        engine,
        engineFlags,
        graph: toData(start.graph),
        names: Object.fromEntries([...this.given].map(([n, name]) => [name, n])),
        steps: later.flatMap(({ outcome }) => (outcome ? toStepData(outcome.step) : [])),
        after: later.map(({ graph }) => toData(graph)),
      }
    );
  }
}

/** The states in groups that have the same graph, apart from its dominators, and came to it by the same step. */
export function byStructure<T extends { state: ShownState }>(items: readonly T[]): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const { graph, outcome } = item.state;
    const { labels, targets } = outcome?.graph ?? graph;
    const key = JSON.stringify([labels, targets, outcome?.before.labels, outcome?.before.targets, outcome?.replaced]);
    groups.set(key, [...(groups.get(key) ?? []), item]);
  }
  return [...groups.values()];
}
