/** The requests that follow `hello`: as data for an engine in this thread, and as lines for one in another process. */

import type { NodeStep, Step } from "../../model/formats/data.js";
import { toData } from "../../model/formats/graphs.js";
import { toRuleData, toStepData } from "../../model/formats/steps.js";
import type { FlatGraph, Id } from "../../model/graph.js";
import type { FlatRule } from "../../model/rule.js";
import type { FlatStep } from "../../model/step.js";
import { escapeOf } from "../../support/text.js";
import type { StateRequest } from "./protocol.js";

/** A step with a `node` is sent at that node, and any other at its position. */
export type FlatRequest =
  { op: "load"; graph: FlatGraph } | { op: "step"; step: FlatStep; node?: Id } | { op: "state" };

export function dataOf(request: FlatRequest): StateRequest {
  if (request.op === "step") return stepAt(request.step, request.node);
  return request.op === "load" ? { op: "load", graph: toData(request.graph) } : request;
}

export function stepAt(step: FlatStep, node: Id | undefined): Step | NodeStep {
  if (node === undefined) return toStepData(step);
  return step.op === "bubble" ? { op: step.op, node } : { op: step.op, node, rule: toRuleData(step.rule) };
}

/** Three characters that JSON allows, but at which some readers end a line. An engine's own ids may hold them. */
const LINE_ENDS = /[\u0085\u2028\u2029]/g;

function jsonOf(value: unknown): string {
  return JSON.stringify(value).replace(LINE_ENDS, escapeOf);
}

/** A loop uses one rule many times in a row, and so does the exhaustive search. So the text of the latest is kept. */
let latest: { rule: FlatRule; text: string } | undefined;

/** The JSON of `dataOf(request)`, and a newline. */
export function lineOf(request: FlatRequest): string {
  if (request.op !== "step" || request.step.op === "bubble") return `${jsonOf(dataOf(request))}\n`;
  const { at, rule } = request.step;
  if (latest?.rule !== rule) latest = { rule, text: jsonOf(toRuleData(rule)) };
  const site = request.node === undefined ? `"at":[${at}]` : `"node":${jsonOf(request.node)}`;
  return `{"op":"rewrite",${site},"rule":${latest.text}}\n`;
}
