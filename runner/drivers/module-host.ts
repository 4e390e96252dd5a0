/**
 * The process behind `--engine-module`. It puts a module behind the protocol, where a hang or an exit can be survived.
 * The protocol has a descriptor of its own, so the module may write to stdout by any means.
 */
import { Socket } from "node:net";
import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { messageOf } from "../../support/errors.js";
import { LineSplitter } from "../files/lines.js";
import { PROTOCOL } from "./driver.js";
import { type Engine, instantiate, perform, stepsOf } from "./engine.js";
import type { Request } from "./protocol.js";

const file = process.argv[2];

// Node's streams leave these descriptors non-blocking, and a logger that writes to one directly would then get EAGAIN.
for (const stream of [process.stdout, process.stderr]) Object(stream)._handle?.setBlocking?.(true);

async function importTypeScript(): Promise<unknown> {
  const { createJiti } = await import("jiti");
  const loader = (tsconfigPaths: boolean): ReturnType<typeof createJiti> =>
    createJiti(file, { interopDefault: false, tsconfigPaths });
  try {
    return loader(true).import(file);
  } catch (error) {
    process.stderr.write(`tsconfig.json was not read: ${messageOf(error)}\n`);
    return loader(false).import(file);
  }
}

async function loadEngine(): Promise<Engine> {
  const module = Object(/\.[cm]?tsx?$/.test(file) ? await importTypeScript() : await import(pathToFileURL(file).href));
  const exported = module.default ?? module;
  // Node gives all the exports of a CommonJS module as its default. If it was compiled from ESM, the engine is in
  // `default` there.
  return instantiate(exported.load ? exported : (exported.default ?? exported));
}

/** `value` as JSON data, or undefined. A module may use a field such as `limits` for what JSON cannot hold. */
function asJson(value: unknown): unknown {
  try {
    return JSON.parse(JSON.stringify(value));
  } catch {
    return undefined;
  }
}

let engine: Engine | undefined;

async function answer(request: Request): Promise<string> {
  try {
    engine ??= await loadEngine();
    if (request.op !== "hello") return JSON.stringify(await perform(engine, request));
    const { name, version, features, limits } = engine;
    const optional = { version: asJson(version), features: asJson(features), limits: asJson(limits) };
    return JSON.stringify({ protocol: PROTOCOL, name: name ?? basename(file), steps: stepsOf(engine), ...optional });
  } catch (error) {
    if (engine && error instanceof Error) process.stderr.write(`${error.stack}\n`);
    return JSON.stringify({ error: engine ? messageOf(error) : `${basename(file)}: ${messageOf(error)}` });
  }
}

const channel = new Socket({ fd: 3 }).setEncoding("utf8");
const lines = new LineSplitter(Number.POSITIVE_INFINITY);
for await (const chunk of channel) {
  for (const line of lines.push(chunk)) channel.write(`${await answer(JSON.parse(line))}\n`);
}
