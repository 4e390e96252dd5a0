/** Stopping work: at a deadline, on request, and with a little time to spare. */
import { setMaxListeners } from "node:events";
import { type Stop, stopText } from "../../reports/stop.js";
import { Inconclusive } from "../../support/errors.js";

/** Node fires a longer timer at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

const GRACE_MS = 1500;

/** The reason of every signal that stops work. Whatever is running throws it. */
export class Stopped extends Inconclusive {
  constructor(readonly stop: Stop) {
    super(stopText(stop));
  }
}

/** A signal that is aborted after `seconds`, or by `cause`. */
export function stopSignal(seconds?: number, cause?: AbortSignal): AbortSignal {
  const controller = new AbortController();
  if (seconds !== undefined) {
    const reason = new Stopped({ is: "timeout", seconds });
    setTimeout(() => controller.abort(reason), Math.min(seconds * 1000, LONGEST_TIMER_MS)).unref();
  }
  if (cause) whenAborted(cause, () => controller.abort(new Stopped({ is: "interrupt" })));
  return controller.signal;
}

/** All who ask for the grace of one signal share it, so the delays do not add up. */
const graces = new WeakMap<AbortSignal, AbortSignal>();

/** A signal that follows `signal` a little later: time enough to confirm and shrink what has been found. */
export function withGrace(signal: AbortSignal): AbortSignal {
  const known = graces.get(signal);
  if (known) return known;
  const controller = new AbortController();
  graces.set(signal, controller.signal);
  whenAborted(signal, () => setTimeout(() => controller.abort(signal.reason), GRACE_MS).unref());
  return controller.signal;
}

/** What `promise` gives, or undefined if it takes longer. It throws if `signal` stops it. */
export async function withTimeout<T>(
  seconds: number,
  promise: Promise<T>,
  signal?: AbortSignal,
): Promise<T | undefined> {
  let giveUp = (): void => undefined;
  const givenUp = new Promise<undefined>((resolve) => {
    giveUp = () => resolve(undefined);
  });
  // The timer may fire only because this thread was busy. Waiting for setImmediate lets what has happened be seen first.
  const timer = setTimeout(() => setImmediate(giveUp), Math.min(seconds * 1000, LONGEST_TIMER_MS));
  const forget = signal && whenAborted(signal, giveUp);
  try {
    const result = await Promise.race([promise, givenUp]);
    signal?.throwIfAborted();
    return result;
  } finally {
    forget?.();
    clearTimeout(timer);
  }
}

/** Calls `react` when `signal` is aborted, or now if it is already. The function that is returned cancels this. */
export function whenAborted(signal: AbortSignal, react: () => void): () => void {
  setMaxListeners(0, signal);
  if (signal.aborted) react();
  else signal.addEventListener("abort", react, { once: true });
  return () => signal.removeEventListener("abort", react);
}
