/** Stopping work: at a deadline, on request, and with a little time to spare. */
import { setMaxListeners } from "node:events";
import { Inconclusive } from "../../support/errors.js";

/** Node fires a longer timer at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

const GRACE_MS = 1500;

/** A signal that is aborted after `seconds`, or by `cause`. */
export function stopSignal(seconds?: number, cause?: AbortSignal): AbortSignal {
  const controller = new AbortController();
  if (seconds !== undefined) {
    const reason = new Inconclusive(`time ran out after ${seconds} s`);
    setTimeout(() => controller.abort(reason), Math.min(seconds * 1000, LONGEST_TIMER_MS)).unref();
  }
  if (cause) whenAborted(cause, () => controller.abort(new Inconclusive("interrupted")));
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

/** Calls `react` when `signal` is aborted, or now if it is already. The function that is returned cancels this. */
export function whenAborted(signal: AbortSignal, react: () => void): () => void {
  setMaxListeners(0, signal);
  if (signal.aborted) react();
  else signal.addEventListener("abort", react, { once: true });
  return () => signal.removeEventListener("abort", react);
}
