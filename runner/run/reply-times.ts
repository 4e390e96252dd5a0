/**
 * Times an engine's replies in one run, to tell a hang from slowness. On a small state, no reply within the time-out is
 * a hang. On a large one the engine may be correct and slow, so it must also have been silent far longer than it
 * usually is.
 */
import { Outgrown } from "../../support/errors.js";
import { plural } from "../../support/text.js";
import type { Breakdown } from "../drivers/driver.js";
import type { TimeBudget } from "./time-budget.js";

/** Past this many nodes or steps, a correct engine may be slow. */
export const LARGE_CASE = 250;

/**
 * A hang lasts this many times the usual reply. That leaves room for a cubic engine, which needs 8 at twice the size.
 */
const SLOWDOWN = 20;

export class ReplyTimes {
  /** In seconds. */
  private slowest = 0;
  private began = 0;

  /**
   * `usual` is the seconds of the engine's slowest reply on a case of half the size. If it is 0, only the replies of
   * this run count. If it is undefined, silence on a large state is never taken for a hang.
   */
  constructor(
    public usual?: number,
    private readonly budget?: TimeBudget,
  ) {}

  start(): void {
    this.began = performance.now();
  }

  stop(): void {
    const { waited } = this;
    this.budget?.countReply(waited);
    this.slowest = Math.max(this.slowest, waited);
  }

  /** Throws if the size of the case may explain the breakdown, which is then no counterexample. */
  throwIfOutgrown({ cause, isTooLong }: Breakdown, nodes: number, steps: number): void {
    const { waited, usual = waited, slowest } = this;
    const state = `a state of ${plural(nodes, "node")}`;
    if (cause === "hang" && nodes > LARGE_CASE && waited < SLOWDOWN * Math.max(usual, slowest))
      throw new Outgrown(`the engine gave no reply in time on ${state}; it may only be slow, so raise --reply-timeout`);
    if (isTooLong && Math.max(nodes, steps) > LARGE_CASE)
      throw new Outgrown(`the engine's reply on ${state} is too long to be read`);
  }

  private get waited(): number {
    return (performance.now() - this.began) / 1000;
  }
}
