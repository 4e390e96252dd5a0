/** The process behind `--engine-module`. It puts a module behind the protocol, where a hang or an exit can be survived. */
import { basename } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { messageOf } from "../../model/errors.js";
import { PROTOCOL, versionOf } from "./driver.js";
import { type Engine, instantiate, perform, stepsOf } from "./engine.js";
import type { Request } from "./protocol.js";

const file = process.argv[2];
const reply = process.stdout.write.bind(process.stdout);
// Whatever the module prints is a log.
process.stdout.write = process.stderr.write.bind(process.stderr);

async function loadEngine(): Promise<Engine> {
  const module: Record<string, unknown> = /\.[cm]?tsx?$/.test(file)
    ? await (await import("jiti")).createJiti(import.meta.url, { interopDefault: false }).import(file)
    : await import(pathToFileURL(file).href);
  return instantiate(module.default ?? module);
}

let engine: Engine | undefined;

async function answer(request: Request): Promise<string> {
  try {
    engine ??= await loadEngine();
    if (request.op !== "hello") return JSON.stringify({ graph: (await perform(engine, request)) ?? null });
    return JSON.stringify({
      protocol: PROTOCOL,
      name: engine.name ?? basename(file),
      version: versionOf(engine.version),
      steps: stepsOf(engine),
    });
  } catch (error) {
    if (engine && error instanceof Error) process.stderr.write(`${error.stack}\n`);
    return JSON.stringify({ error: engine ? messageOf(error) : `${basename(file)}: ${messageOf(error)}` });
  }
}

for await (const line of createInterface({ input: process.stdin })) reply(`${await answer(JSON.parse(line))}\n`);
