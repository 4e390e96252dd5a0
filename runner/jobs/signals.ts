/** Stopping work: at a deadline, on request, and with a little time to spare. */
import { setMaxListeners } from "node:events";
import { Inconclusive } from "../../support/errors.js";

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
