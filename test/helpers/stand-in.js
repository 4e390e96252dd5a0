// A function in place of a compiler's process. In all else the gate treats it as it does any command.
import { PassThrough } from "node:stream";
import { finished } from "node:stream/promises";
import { Child } from "../../runner/drivers/child.js";

const programs = new Map();
const { start } = Child;

/** The words of a command line that has quotes, but no other syntax of the shell. */
export const wordsOf = (line) => line.match(/"[^"]*"|'[^']*'|\S+/g).map((word) => word.replace(/^["']|["']$/g, ""));

Child.start = (command) => {
  const [name, ...args] = typeof command === "string" ? wordsOf(command) : [];
  return programs.has(name) ? childFor(programs.get(name)(...args)) : start(command);
};

function childFor(result) {
  const [stdin, stdout, stderr] = [new PassThrough(), new PassThrough(), new PassThrough()];
  const ended = result.then(async (done) => {
    stdout.end(done.stdout);
    stderr.end(done.stderr);
    const code = (await done.code) ?? 0;
    return { text: `it exited with code ${code}`, isClean: code === 0, isBySignal: code >= 128 };
  });
  const closed = Promise.all([finished(stdout), finished(stderr)]);
  return { stdin, stdout, stderr, ended, closed, async kill() {}, release() {} };
}

/**
 * From now on, a command that begins with `name` calls `program` with its other words. That resolves to the `stdout`,
 * the `stderr` and the exit `code`. A code that is a promise ends the command when it resolves.
 */
export function standInFor(name, program) {
  programs.set(name, program);
}

/** A compiler's command, which calls `system` with the path of the module and any `more` words. */
export function standIn(system, ...more) {
  const name = `stand-in-${programs.size}`;
  standInFor(name, system);
  return [name, "{file}", ...more].join(" ");
}
