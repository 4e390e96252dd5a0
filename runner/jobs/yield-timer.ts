import { setImmediate } from "node:timers/promises";

/** A busy loop hears of a stop only if it lets the event loop run. `if (yieldTimer.due) await yieldTimer.pause()` does that. */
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

  /** Throws if it is time to stop. */
  async pause(): Promise<void> {
    this.onPause?.();
    // Timers and signals are dealt with before the second of these, in whichever phase of the loop the first is asked for.
    await setImmediate();
    await setImmediate();
    this.signal.throwIfAborted();
    this.next = performance.now() + 50;
  }
}
