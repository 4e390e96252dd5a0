export interface Job {
  /** Its reason is an `Inconclusive`. */
  signal: AbortSignal;
  /** `stage` changes a few times a run, and `detail` many times a second. */
  progress(stage: string, detail?: string): void;
}

export function quietJob(signal: AbortSignal = new AbortController().signal): Job {
  return { signal, progress: () => undefined };
}
