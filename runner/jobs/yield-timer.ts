import { setImmediate } from "node:timers/promises";

/** How long a loop may run between two pauses. */
const BUSY_MS = 50;

/**
 * A busy loop hears of a stop only if it lets the event loop run. `if (yieldTimer.due) await yieldTimer.pause()` does
 * that.
 */
export class YieldTimer {
  private next = performance.now();

  constructor(
    private readonly signal: AbortSignal,
    private readonly onPause?: () => void,
  ) {}

  /** It reads the clock each time, since any one turn of a loop may be slow. */
  get due(): boolean {
    return performance.now() >= this.next;
  }

  /** For work that is slow enough to afford an `await` each time. */
  pauseIfDue(): Promise<void> | undefined {
    return this.due ? this.pause() : undefined;
  }

  /** The result of `work`, which yields wherever it can be paused. */
  async finish<T>(work: Generator<void, T>): Promise<T> {
    for (let next = work.next(); ; next = work.next()) {
      if (next.done) return next.value;
      if (this.due) await this.pause();
    }
  }

  /** Lets the event loop run, and throws if the signal has been aborted. */
  async pause(): Promise<void> {
    this.onPause?.();
    // One `setImmediate` may fire before timers and signals are looked at. Between two, the event loop makes a whole
    // round.
    await setImmediate();
    await setImmediate();
    this.signal.throwIfAborted();
    this.next = performance.now() + BUSY_MS;
  }
}
