/** An engine written in JavaScript or TypeScript. */
import { type Graph, OPS, type Op, type Rule } from "../../model/data.js";
import { Inconclusive } from "../../model/errors.js";
import type { Limits } from "../../model/scope.js";
import type { StateRequest } from "./protocol.js";

/**
 * Each method answers with the engine's whole state. The engine keeps that state until the next `load`. Leave out
 * `rewrite` or `bubble` if the engine does not take that kind of step.
 */
export interface Engine {
  name?: string;
  /** Such as a commit. Shards are merged only if theirs are equal. */
  version?: string | number;
  /** The further kinds of case that the engine takes: "cycles" and "choice-rules". */
  features?: readonly string[];
  /** No generated state is larger. */
  limits?: Limits;
  load(graph: Graph): Graph | Promise<Graph>;
  rewrite?(at: number[], rule: Rule): Graph | Promise<Graph>;
  bubble?(at: number[]): Graph | Promise<Graph>;
}

/** An engine, or a function that makes one. With a function, a fresh engine is made after each failure. */
export type EngineOrFactory = Engine | (() => Engine | Promise<Engine>);

export async function instantiate(source: unknown): Promise<Engine> {
  const isClass = typeof source === "function" && typeof source.prototype?.load === "function";
  const engine = typeof source !== "function" ? source : isClass ? Reflect.construct(source, []) : await source();
  if (typeof engine?.load === "function") return engine;
  throw new Inconclusive("expected an engine with a load method, or a function that returns one");
}

export function stepsOf(engine: Engine): Op[] {
  return OPS.filter((op) => typeof engine[op] === "function");
}

export async function perform(engine: Engine, request: StateRequest): Promise<Graph | undefined> {
  if (request.op === "load") return engine.load(request.graph);
  return request.op === "rewrite" ? engine.rewrite?.(request.at, request.rule) : engine.bubble?.(request.at);
}
