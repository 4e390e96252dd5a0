/** What every long piece of work is given: a way to be stopped, and a way to say how far it is. */
import { setMaxListeners } from "node:events";
import { setImmediate } from "node:timers/promises";
import { Inconclusive } from "../../model/errors.js";

export interface Job {
  /** Its reason is an `Inconclusive`. */
  signal: AbortSignal;
  /** `stage` changes a few times a run, and `detail` many times a second. */
  progress(stage: string, detail?: string): void;
}

export function quietJob(signal: AbortSignal = new AbortController().signal): Job {
  return { signal, progress: () => undefined };
}

/** A signal that is aborted after `seconds`, or by `cause`. */
export function stopSignal(seconds?: number, cause?: AbortSignal): AbortSignal {
  const controller = new AbortController();
  if (seconds !== undefined) {
    const reason = new Inconclusive(`time ran out after ${seconds} s`);
    setTimeout(() => controller.abort(reason), Math.min(seconds * 1000, 2 ** 31 - 1)).unref();
  }
  if (cause) whenAborted(cause, () => controller.abort(new Inconclusive("interrupted")));
  return controller.signal;
}

const graces = new WeakMap<AbortSignal, AbortSignal>();

/** A signal that follows `signal` a little later: time enough to confirm and shrink what has been found. */
export function withGrace(signal: AbortSignal): AbortSignal {
  const known = graces.get(signal);
  if (known) return known;
  const controller = new AbortController();
  graces.set(signal, controller.signal);
  whenAborted(signal, () => setTimeout(() => controller.abort(signal.reason), 1500).unref());
  return controller.signal;
}

/** Calls `react` once, now or later, unless the function returned is called first. */
export function whenAborted(signal: AbortSignal, react: () => void): () => void {
  setMaxListeners(0, signal);
  if (signal.aborted) react();
  else signal.addEventListener("abort", react, { once: true });
  return () => signal.removeEventListener("abort", react);
}

/** A busy loop hears of a stop only if it lets the event loop run. `if (pacer.due) await pacer.pause()` does that. */
export class Pacer {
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
