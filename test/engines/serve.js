// switchable.js behind the protocol: `node serve.js NAME [MISCHIEF] [FILE]`. Mischief is for testing the driver.
import { appendFileSync, existsSync, writeFileSync, writeSync } from "node:fs";
import { createInterface } from "node:readline";
import { switchable } from "./switchable.js";

const [name, mischief, file] = process.argv.slice(2);
const engine = switchable(name);
const steps = mischief === "bubble-only" ? ["bubble"] : ["rewrite", "bubble"];
const print = (text) => {
  // An engine may hold its replies until it has worked through the requests that it has read.
  if (mischief === "hang" && !process.stdout.writableCorked) {
    process.stdout.cork();
    setImmediate(() => process.stdout.uncork());
  }
  process.stdout.write(`${text}\n`);
};

if (mischief === "banner") print("starting up...");
if (mischief === "pids" || mischief === "hang") appendFileSync(file, `${process.pid}\n`);

function misbehave(request) {
  const collapses =
    request.op === "rewrite" &&
    request.rule.rhs.nodes.some((node) => "var" in node && node.id === request.rule.rhs.root);
  if (mischief === "once" && collapses && !existsSync(file)) {
    writeFileSync(file, "");
    process.exit(9);
  }
  if (mischief === "backtrace" && request.op === "hello") writeSync(2, "starting up\n".repeat(400));
  if (!collapses) return undefined;
  if (mischief === "backtrace") {
    const frames = Array.from({ length: 400 }, (_, i) => `  ${i}: engine::heap::release\n`).join("");
    writeSync(2, `thread 'main' panicked: index out of bounds\nstack backtrace:\n${frames}note: details omitted\n`);
    process.exit(101);
  }
  if (mischief === "crash") {
    writeSync(2, "panic: no contractum\n");
    process.exit(7);
  }
  if (mischief === "hang") Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  if (mischief === "flood")
    setInterval(() => process.stdout.writableNeedDrain || process.stdout.write("x".repeat(2 ** 20)), 0);
  if (mischief === "log") print("debug: collapsing");
  return { flood: "", error: '{"error":"cannot collapse"}', dangling: '{"graph":{"root":0,"nodes":[]}}' }[mischief];
}

for await (const line of createInterface({ input: process.stdin })) {
  const request = JSON.parse(line);
  const instead = misbehave(request);
  if (instead) print(instead);
  else if (instead === "") await new Promise(() => undefined);
  else if (request.op === "hello") print(JSON.stringify({ protocol: 1, name, steps }));
  else
    print(
      JSON.stringify({
        graph: request.op === "load" ? engine.load(request.graph) : engine[request.op](request.at, request.rule),
      }),
    );
}
