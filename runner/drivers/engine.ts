/** An engine written in JavaScript or TypeScript. */

import { CHANGES, type EngineLimits } from "../../model/formats/capabilities.js";
import type { Changes, Graph, NodeStep, Rule } from "../../model/formats/data.js";
import type { Id } from "../../model/graph.js";
import { OPS, type Op } from "../../model/step.js";
import { Inconclusive } from "../../support/errors.js";
import type { StateRequest } from "./protocol.js";

/**
 * Each method answers with the engine's whole state. The engine keeps that state until the next `load`. Leave out
 * `rewrite` or `bubble` if the engine does not take that kind of step.
 */
export interface Engine {
  name?: string;
  /** Such as a commit. Shards are merged only if theirs are equal. */
  version?: string | number;
  /** "cycles" and "choice-rules" add kinds of case. With "changes", a step may be answered with what it changed. */
  features?: readonly string[];
  /** No generated state has more nodes, or a node of more arguments. */
  limits?: EngineLimits;
  load(graph: Graph): Graph | Promise<Graph>;
  rewrite?(at: number[], rule: Rule): Graph | Promise<Graph>;
  bubble?(at: number[]): Graph | Promise<Graph>;
  /** An engine that declares "changes" gets its steps through these instead, and may be asked for its whole state. */
  rewriteNode?(node: Id, rule: Rule): StepReply | Promise<StepReply>;
  bubbleNode?(node: Id): StepReply | Promise<StepReply>;
  wholeState?(): Graph | Promise<Graph>;
}

type StepReply = { changed: Changes } | { graph: Graph };

/** An engine, or a function that makes one. With a function, a fresh engine is made after each failure. */
export type EngineOrFactory = Engine | (() => Engine | Promise<Engine>);

/** The engine that `source` is or makes. It may be an engine, a class, or a function that returns an engine. */
export async function instantiate(source: unknown): Promise<Engine> {
  const isClass = typeof source === "function" && typeof source.prototype?.load === "function";
  const engine = typeof source !== "function" ? source : isClass ? Reflect.construct(source, []) : await source();
  if (typeof engine?.load !== "function")
    throw new Inconclusive("expected an engine with a load method, or a function that returns one");
  if (declaresChanges(engine) && (typeof engine.wholeState !== "function" || stepsOf(engine).length === 0))
    throw new Inconclusive(
      'an engine that declares "changes" needs the methods wholeState, and rewriteNode or bubbleNode',
    );
  return engine;
}

function declaresChanges({ features }: Engine): boolean {
  return [features].flat().includes(CHANGES);
}

export function stepsOf(engine: Engine): Op[] {
  return OPS.filter((op) => typeof engine[declaresChanges(engine) ? (`${op}Node` as const) : op] === "function");
}

/** Calls the engine's method for a request, and gives the result in the form of a reply of the protocol. */
export async function perform(engine: Engine, request: StateRequest): Promise<object> {
  if (!("node" in request)) return { graph: (await graphFor(engine, request)) ?? null };
  const reply =
    request.op === "rewrite" ? engine.rewriteNode?.(request.node, request.rule) : engine.bubbleNode?.(request.node);
  const { graph = null, changed } = Object(await reply);
  return { graph, changed };
}

function graphFor(engine: Engine, request: Exclude<StateRequest, NodeStep>): Graph | Promise<Graph> | undefined {
  if (request.op === "load") return engine.load(request.graph);
  if (request.op === "state") return engine.wholeState?.();
  return request.op === "rewrite" ? engine.rewrite?.(request.at, request.rule) : engine.bubble?.(request.at);
}
