import { setFlagsFromString } from "node:v8";

/**
 * The gate of an outside engine runs much code and has no one hot loop, so V8's optimiser takes a fifth of its time. These
 * settings win back about half of that. They hold for the whole process, which is why the library does not make them.
 */
export function compileLess(): void {
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=250 --no-turbo-loop-peeling");
}
