// Builds bench/engine.cpp, as it is or with the edits of one of native-faults.js. It needs a C++ compiler.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";

export function builtEngine(path, edits = []) {
  const source = edits.reduce(
    (text, [from, to]) => {
      const parts = text.split(from);
      if (parts.length !== 2) throw new Error(`engine.cpp must have ${from} once`);
      return parts.join(to);
    },
    readFileSync("bench/engine.cpp", "utf8"),
  );
  execFileSync("c++", ["-O2", "-std=c++17", "-x", "c++", "-o", path, "-"], { input: source });
  return `"${path}"`;
}
