/** A program's time on an engine, from one `load` to the next. */
import type { State } from "../../curry/evaluation/fair-search.js";
import type { LocatedStep } from "../../curry/evaluation/located-step.js";
import type { FlatGraph } from "../../model/graph.js";
import type { Counterexample, SavedProgram } from "../../reports/report.js";
import type { Harness } from "../case-run.js";
import { CaseRun } from "../case-run.js";
import type { Tally } from "../tally.js";

export interface Turn {
  /** The state to go on from, while there is no failure. */
  readonly state: State;
  /** The case in which a check failed. */
  readonly failed: CaseRun | undefined;
  load(): Promise<void>;
  step(step: LocatedStep): Promise<void> | undefined;
  /** Makes any check that is still owed. */
  finish(): Promise<void>;
  /** `program` is the run so far, which is saved with a failure that has no earlier steps. */
  count(tally: Tally, found: Counterexample["found"], program: SavedProgram): void;
}

/** Each step is answered with the whole graph, and gets the full check. */
export class WholeTurn implements Turn {
  private readonly run: CaseRun;

  constructor(harness: Harness, start: FlatGraph) {
    this.run = new CaseRun(harness, start, { precision: "measured" });
  }

  get state(): State {
    return this.run.state;
  }

  get failed(): CaseRun | undefined {
    return this.run.faults.length > 0 ? this.run : undefined;
  }

  async load(): Promise<void> {
    await this.run.load();
  }

  async step(step: LocatedStep): Promise<void> {
    await this.run.step(step);
  }

  async finish(): Promise<void> {}

  count(tally: Tally, found: Counterexample["found"]): void {
    tally.countRun(this.run, found);
    tally.counts.programs.steps += this.run.record.steps.length;
  }
}
