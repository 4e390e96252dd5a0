/** How long an engine takes over the replies of one run, and so whether its silence is a hang. */
import { Outgrown } from "../support/errors.js";
import { plural } from "../support/text.js";
import type { Breakdown } from "./drivers/driver.js";

/** Past this many nodes or steps, a correct engine may be slow. */
export const LARGE = 250;

/** Twice the size costs a cubic engine 8 times as long. A silence must last this many usual replies to be a hang. */
const SLOWDOWN = 20;

export class ReplyTimes {
  /** In seconds. */
  total = 0;
  slowest = 0;
  private began = 0;

  /** `usual` is the seconds that the engine took over half as large a case. Without it, silence on a large one proves nothing. */
  constructor(public usual?: number) {}

  ask(): void {
    this.began = performance.now();
  }

  hear(): void {
    const { waited } = this;
    this.total += waited;
    this.slowest = Math.max(this.slowest, waited);
  }

  /** Throws if a breakdown may come of the size of the case, and not of a fault. */
  excuse({ cause, isTooLong }: Breakdown, nodes: number, steps: number): void {
    const { waited, usual = waited, slowest } = this;
    const state = `a state of ${plural(nodes, "node")}`;
    if (cause === "hang" && nodes > LARGE && waited < SLOWDOWN * Math.max(usual, slowest))
      throw new Outgrown(`the engine gave no reply in time on ${state}; it may only be slow, so raise --reply-timeout`);
    if (isTooLong && Math.max(nodes, steps) > LARGE)
      throw new Outgrown(`the engine's reply on ${state} is too long to be read`);
  }

  private get waited(): number {
    return (performance.now() - this.began) / 1000;
  }
}
