/**
 * A trial is a case of one step. Trials are run in bulk: an engine that allows it is sent the requests of later trials
 * before it has answered the earlier ones, which saves a round trip for each.
 */
import { type FlatGraph, type Id, NONE } from "../../model/graph.js";
import type { FlatStep } from "../../model/step.js";
import { isHang } from "../../properties/kinds.js";
import { type Answer, Breakdown, type Driver, type Reply, type ReplySource } from "../drivers/driver.js";
import { type CaseRun, inOrder, runCase } from "../run/case-run.js";
import { countFaults } from "../run/count.js";
import type { Found } from "../run/finding.js";
import type { Harness } from "../run/harness.js";
import type { Search } from "./search.js";

export interface Trial {
  graph: FlatGraph;
  step: FlatStep;
  found: Found;
  /** Counts the steps that were taken. */
  count(steps: number): void;
}

export function runTrial(harness: Harness, { graph, step }: Trial): Promise<CaseRun> {
  return runCase(harness, graph, inOrder([step]));
}

/** A trial whose run ended in a breakdown while other requests had been sent ahead. One of those may be the cause. */
interface Suspect {
  trial: Trial;
  run: CaseRun;
}

export async function runTrials(search: Search, trials: readonly Trial[]): Promise<void> {
  const wanted = trials.filter((trial) => isWanted(search, trial));
  const { done, suspect } = search.driver.pipelined ? await runSentAhead(search, wanted) : { done: 0 };
  await runOneByOne(search, wanted.slice(done), suspect);
}

/** Runs trials until the engine breaks down, and gives how many were done before that. */
async function runSentAhead(search: Search, trials: readonly Trial[]): Promise<{ done: number; suspect?: Suspect }> {
  const { driver } = search;
  const ahead = new SentAhead(driver, trials);
  const harness = { ...search.harness, driver: ahead };
  for (let done = 0; done < trials.length; done++) {
    const trial = trials[done];
    const run = await runTrial(harness, trial);
    if (run.breakdown || (run.steps === 0 && (await ahead.hasBrokenDown()))) {
      await driver.restart();
      return { done, suspect: run.breakdown && { trial, run } };
    }
    await record(search, trial, run);
  }
  return { done: trials.length };
}

/**
 * An engine that dies or hangs may lose replies that it had not yet written, so the suspect may be the wrong trial.
 * Running them one by one finds the right one. If none breaks down this time, the suspect is recorded after all.
 */
async function runOneByOne(search: Search, trials: readonly Trial[], suspect?: Suspect): Promise<void> {
  const { driver, yieldTimer } = search.harness;
  const { replyTimeout } = driver;
  // A hang has had the full wait once, and gets it again in triage, so a shorter one is enough to locate it.
  if (isHang(suspect?.run.breakdown?.kind ?? ""))
    driver.replyTimeout = Math.max(replyTimeout / 5, Math.min(1, replyTimeout));
  let hasRecurred = false;
  for (const trial of trials) {
    if (yieldTimer.due) await yieldTimer.pause();
    if (!isWanted(search, trial)) continue;
    const run = await runTrial(search.harness, trial);
    if (run.breakdown) hasRecurred = true;
    await record(search, trial, run);
  }
  driver.replyTimeout = replyTimeout;
  if (!suspect || hasRecurred) return;
  countFaults(suspect.run, suspect.trial.found);
  await search.recover(suspect.run);
}

/** The search may have given up on a kind of step since the trial was made. */
function isWanted({ ops }: Search, { step }: Trial): boolean {
  return ops.includes(step.op);
}

function record(search: Search, trial: Trial, run: CaseRun): Promise<void> | undefined {
  trial.count(run.steps);
  return search.record(run, trial.found);
}

/**
 * Stands in for the driver while the trials are run in order, and hands out the answers to requests that it sent ahead.
 * A step that is given by its position needs no earlier reply, so all the requests go at once. An engine that declares
 * `changes` is given the step's node by its id, which comes from the reply to `load`. For that engine, only the next
 * trial's `load` is sent ahead, along with this trial's `state` request.
 */
class SentAhead implements ReplySource {
  readonly pipelined = true;
  readonly declared: ReplySource["declared"];
  readonly history: ReplySource["history"];
  readonly state: ReplySource["state"];
  private readonly loads: Promise<Answer>[] = [];
  private readonly steps: (Reply | Promise<Reply>)[] = [];
  private current = -1;

  constructor(
    private readonly driver: Driver,
    private readonly trials: readonly Trial[],
  ) {
    const { state } = driver;
    this.declared = driver.declared;
    this.history = driver.history;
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

  /** Whether the engine broke down on the current step. After a fault on `load`, the run never reads that answer. */
  async hasBrokenDown(): Promise<boolean> {
    return (await this.steps[this.current]) instanceof Breakdown;
  }

  private sendLoad(index: number): void {
    if (index < this.trials.length) this.loads[index] ??= this.driver.load(this.trials[index].graph);
  }
}
