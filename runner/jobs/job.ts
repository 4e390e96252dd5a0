export interface Job {
  /** Its reason is an `Inconclusive`. */
  signal: AbortSignal;
  /** `stage` changes a few times a run, and `detail` many times a second. */
  progress(stage: string, detail?: string): void;
  /** Tells of a failure as soon as it is found, before it is confirmed. */
  announce(title: string): void;
}

export function quietJob(signal: AbortSignal = new AbortController().signal): Job {
  return { signal, progress: () => undefined, announce: () => undefined };
}
