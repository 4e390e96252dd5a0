// A function in place of a compiler's process. The gate treats it as it does any command, but for the call of `spawn`.
import childProcess from "node:child_process";
import { EventEmitter } from "node:events";
import { syncBuiltinESMExports } from "node:module";
import { PassThrough } from "node:stream";

const programs = new Map();
const { spawn } = childProcess;

/** The words of a command line that has quotes, but no other syntax of the shell. */
export const wordsOf = (line) => line.match(/"[^"]*"|'[^']*'|\S+/g).map((word) => word.replace(/^["']|["']$/g, ""));

childProcess.spawn = (line, ...rest) => {
  const [name, ...args] = wordsOf(line);
  return programs.has(name) ? processFor(programs.get(name)(...args)) : spawn(line, ...rest);
};
syncBuiltinESMExports();

function processFor(result) {
  const [stdout, stderr] = [new PassThrough(), new PassThrough()];
  const child = Object.assign(new EventEmitter(), { stdout, stderr, stdio: [null, stdout, stderr] });
  result.then(async (done) => {
    stdout.write(done.stdout);
    stderr.write(done.stderr ?? "");
    const code = (await done.code) ?? 0;
    child.emit("exit", code, null);
    await Promise.all([stdout, stderr].map((pipe) => new Promise((ended) => pipe.once("end", ended).end())));
    child.emit("close");
  });
  return child;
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
