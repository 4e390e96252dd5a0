/** One case on one live engine: a load, then steps, with every answer checked. It ends at the first that fails. */
import { toData } from "../model/convert.js";
import type { FlatGraph } from "../model/graph.js";
import { applyStep, type FlatStep, type Outcome, toStepData } from "../model/step.js";
import { livePart } from "../model/walk.js";
import type { Checker, Fault } from "../properties/checker.js";
import { type Moment, titleOf } from "../properties/kinds.js";
import { type Counterexample, SOURCES } from "../reports/report.js";
import { type Answer, Breakdown, type Driver } from "./drivers/driver.js";

/** What it takes to run a case: an engine, its checker, and the signal to stop. */
export interface Harness {
  driver: Pick<Driver, "name" | "load" | "step">;
  checker: Checker;
  signal: AbortSignal;
}

/** Chooses the next step, given the engine's state and the step that led to it. Undefined ends the case. */
export type Chooser = (state: FlatGraph, last?: Outcome) => FlatStep | undefined;

export class CaseRun {
  readonly outcomes: Outcome[] = [];
  /** The faults of the latest answer. */
  faults: Fault[] = [];
  /** The latest answer, canonically numbered. */
  state: FlatGraph;

  constructor(
    private readonly harness: Harness,
    readonly start: FlatGraph,
  ) {
    this.state = start;
  }

  get breakdown(): Fault | undefined {
    return this.faults.find((fault) => fault.property === "protocol");
  }

  async load(): Promise<this> {
    const answer = await this.harness.driver.load(this.start);
    if (!this.isGraph(answer, "load")) return this;
    ({ state: this.state, faults: this.faults } = await this.harness.checker.load(this.start, answer));
    return this;
  }

  async step(step: FlatStep): Promise<Outcome> {
    const outcome = applyStep(this.state, step);
    this.outcomes.push(outcome);
    const answer = await this.harness.driver.step(step);
    if (!this.isGraph(answer, step.op)) return outcome;
    this.faults = await this.harness.checker.step(outcome, answer);
    this.state = outcome.graph;
    return outcome;
  }

  /** One counterexample for each fault. */
  counterexamples(found: Counterexample["found"]): Counterexample[] {
    const start = this.outcomes[0]?.before ?? this.start;
    const graph = toData(livePart(this.start).graph);
    const steps = this.outcomes.map((outcome) => toStepData(outcome.step));
    const differs = steps.length > 1 || JSON.stringify(toData(livePart(start).graph)) !== JSON.stringify(graph);
    const states = differs ? { states: this.outcomes.map((outcome) => toData(outcome.before)) } : {};
    const engine = this.harness.driver.name;
    return this.faults.map(({ kind, property, ...evidence }) => {
      return { kind, title: titleOf(kind), property, engine, graph, steps, ...states, ...evidence, found };
    });
  }

  private isGraph(answer: Answer, moment: Moment): answer is FlatGraph {
    if (!(answer instanceof Breakdown)) return true;
    // An engine that was stopped from here has not failed.
    this.harness.signal.throwIfAborted();
    const { cause, message, stderr } = answer;
    this.faults = [{ kind: `${moment}-${cause}`, property: "protocol", message, ...(stderr ? { stderr } : {}) }];
    return false;
  }
}

export async function runCase(harness: Harness, start: FlatGraph, choose: Chooser): Promise<CaseRun> {
  const current = await new CaseRun(harness, start).load();
  while (current.faults.length === 0) {
    const step = choose(current.state, current.outcomes.at(-1));
    if (!step) break;
    await current.step(step);
  }
  return current;
}

export function inOrder(steps: readonly FlatStep[]): Chooser {
  let next = 0;
  return () => steps[next++];
}

export function foundBy(
  source: Counterexample["found"]["source"],
  rank: number[] = [],
  place?: string,
): Counterexample["found"] {
  return { source, rank: [SOURCES.indexOf(source), ...rank], ...(place ? { place } : {}) };
}
