/** Settings of V8 that make a search quicker. They hold for the whole process, so the library does not make them. */
import { setFlagsFromString } from "node:v8";

/**
 * The heaps of threads start large. A small one marks the record of all that an engine was sent whenever that grows a
 * little.
 */
export function enlargeThreads(): void {
  setFlagsFromString("--min-semi-space-size=64 --initial-old-space-size=400");
}

/**
 * The gate of an outside engine runs much code and has no one hot loop, so V8's optimiser takes a fifth of its time. This
 * wins back about half of that.
 */
export function compileLess(): void {
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=250 --no-turbo-loop-peeling");
}
