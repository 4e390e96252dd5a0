/** How a command that is running hears that it must stop, and tells how far it is. */
export interface Job {
  /** It is aborted on a time-out or an interrupt, with a `Stopped` as its reason. */
  signal: AbortSignal;
  /** `stage` changes a few times a run, and `detail` many times a second. */
  progress(stage: string, detail?: string): void;
  /** Tells of a failure as soon as it is found, before it is confirmed. */
  announce(title: string): void;
}

export function quietJob(signal: AbortSignal = new AbortController().signal): Job {
  return { signal, progress: () => undefined, announce: () => undefined };
}
