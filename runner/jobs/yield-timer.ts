import { setImmediate } from "node:timers/promises";

/** A busy loop hears of a stop only if it lets the event loop run. `if (yieldTimer.due) await yieldTimer.pause()` does that. */
export class YieldTimer {
  private calls = 0;
  private next = performance.now();

  constructor(
    private readonly signal: AbortSignal,
    private readonly onPause?: () => void,
  ) {}

  get due(): boolean {
    return (this.calls++ & 15) === 0 && performance.now() >= this.next;
  }

  /** Throws if it is time to stop. */
  async pause(): Promise<void> {
    this.onPause?.();
    await setImmediate();
    this.signal.throwIfAborted();
    this.next = performance.now() + 50;
  }
}
