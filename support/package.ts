import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** The path of a file that ships in the package, such as "examples/programs". */
export function packagePath(name: string): string {
  return join(dirname(createRequire(import.meta.url).resolve("bubblecheck/package.json")), name);
}

/** The path of a compiled module that runs in a thread or process of its own, such as "runner/search/worker". */
export function scriptPath(name: string): string {
  return createRequire(import.meta.url).resolve(`#built/${name}`);
}
