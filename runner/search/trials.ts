/** Cases of one step, run in bulk. An engine that allows it is sent each request as soon as that can be written. */
import type { Id } from "../../model/graph.js";
import { type FlatGraph, NONE } from "../../model/graph.js";
import type { FlatStep } from "../../model/step.js";
import { isHang } from "../../properties/kinds.js";
import type { Counterexample } from "../../reports/report.js";
import { type CaseRun, inOrder, runCase } from "../case-run.js";
import type { Harness } from "../checked-run.js";
import { type Answer, Breakdown, type Driver, type Reply, type Source } from "../drivers/driver.js";
import type { Search } from "./search.js";

export interface Trial {
  graph: FlatGraph;
  step: FlatStep;
  found: Counterexample["found"];
  /** Counts the steps that were taken. */
  count(steps: number): void;
}

export function runTrial(harness: Harness, { graph, step }: Trial): Promise<CaseRun> {
  return runCase(harness, graph, inOrder([step]));
}

export async function runTrials(search: Search, trials: readonly Trial[]): Promise<void> {
  const { driver, checker, signal, tally, yieldTimer } = search;
  const isWanted = (trial: Trial): boolean => search.ops.includes(trial.step.op);
  const record = (trial: Trial, run: CaseRun): Promise<void> | undefined => {
    trial.count(run.steps);
    return search.record(run, trial.found);
  };

  const wanted = trials.filter(isWanted);
  let done = 0;
  let unexplained: { run: CaseRun; trial: Trial } | undefined;
  const ahead = driver.pipelined ? new SentAhead(driver, wanted) : undefined;
  for (; ahead && done < wanted.length; done++) {
    const trial = wanted[done];
    const run = await runTrial({ driver: ahead, checker, signal }, trial);
    if (run.breakdown || (run.steps === 0 && (await ahead.hasBrokenDown()))) {
      unexplained = run.breakdown && { run, trial };
      await driver.restart();
      break;
    }
    await record(trial, run);
  }

  // An engine that dies or hangs may take unsent replies with it, so the blame is laid one trial at a time. A hang has
  // had its whole wait already, and gets it again when it is confirmed.
  const { replyTimeout } = driver;
  if (isHang(unexplained?.run.breakdown?.kind ?? ""))
    driver.replyTimeout = Math.max(replyTimeout / 5, Math.min(1, replyTimeout));
  for (const trial of wanted.slice(done)) {
    if (yieldTimer.due) await yieldTimer.pause();
    if (!isWanted(trial)) continue;
    const run = await runTrial(search, trial);
    if (run.breakdown) unexplained = undefined;
    await record(trial, run);
  }
  driver.replyTimeout = replyTimeout;
  if (!unexplained) return;
  // It did not happen again, but it did happen.
  tally.countFaults(unexplained.run, unexplained.trial.found);
  await search.recover(unexplained.run);
}

/**
 * The answers to trials, which must be run in order. A step at a position needs no earlier reply, so all the requests
 * go at once. A step at a node needs the reply to its load, and goes with its `state` and the next load.
 */
class SentAhead implements Source {
  readonly pipelined = true;
  readonly declared: Source["declared"];
  readonly history: Source["history"];
  readonly state: Source["state"];
  private readonly loads: Promise<Answer>[] = [];
  private readonly steps: (Reply | Promise<Reply>)[] = [];
  private current = -1;

  constructor(
    private readonly driver: Driver,
    private readonly trials: readonly Trial[],
  ) {
    const { state } = driver;
    ({ declared: this.declared, history: this.history } = driver);
    for (const [i, { step }] of state ? [] : trials.entries()) {
      this.sendLoad(i);
      this.steps[i] = driver.step(step, NONE);
    }
    this.state =
      state &&
      (() => {
        const answer = state();
        this.sendLoad(this.current + 1);
        return answer;
      });
  }

  load(): Promise<Answer> {
    this.sendLoad(++this.current);
    return this.loads[this.current];
  }

  step(step: FlatStep, node: Id): Reply | Promise<Reply> {
    return this.steps[this.current] ?? this.driver.step(step, node);
  }

  /** After a fault on load the answer to the step is not judged, but it may still have been the end of the engine. */
  async hasBrokenDown(): Promise<boolean> {
    return (await this.steps[this.current]) instanceof Breakdown;
  }

  private sendLoad(index: number): void {
    if (index < this.trials.length) this.loads[index] ??= this.driver.load(this.trials[index].graph);
  }
}
