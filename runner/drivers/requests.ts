/** The requests that follow `hello`: as data for an engine in this thread, and as lines for one in another process. */
import { toData } from "../../model/formats/graphs.js";
import { toRuleData, toStepData } from "../../model/formats/steps.js";
import type { Id } from "../../model/graph.js";
import { type FlatGraph, NONE } from "../../model/graph.js";
import type { FlatRule, Part } from "../../model/rule.js";
import type { FlatStep } from "../../model/step.js";
import { liveNodes } from "../../model/walk.js";
import type { StateRequest } from "./protocol.js";

/** A step with a `node` is sent at that node, and any other at its position. */
export type FlatRequest =
  { op: "load"; graph: FlatGraph } | { op: "step"; step: FlatStep; node?: Id } | { op: "state" };

export function dataOf(request: FlatRequest): StateRequest {
  if (request.op !== "step") return request.op === "load" ? { op: "load", graph: toData(request.graph) } : request;
  const { step, node } = request;
  if (node === undefined) return toStepData(step);
  return step.op === "bubble" ? { op: step.op, node } : { op: step.op, node, rule: toRuleData(step.rule) };
}

/**
 * The JSON of `dataOf(request)`, and a newline. It is written directly, since building that data first would double the
 * time.
 */
export function lineOf(request: FlatRequest): string {
  if (request.op === "state") return '{"op":"state"}\n';
  if (request.op === "load") return `{"op":"load","graph":${graphText(request.graph)}}\n`;
  const { step, node } = request;
  const place = node === undefined ? `"at":[${step.at}]` : `"node":${textOf(node)}`;
  return step.op === "bubble"
    ? `{"op":"bubble",${place}}\n`
    : `{"op":"rewrite",${place},"rule":${ruleText(step.rule)}}\n`;
}

function graphText(graph: FlatGraph): string {
  const nodes = liveNodes(graph).map((n) => {
    let text = `{"id":${textOf(graph.idOf(n))},"label":${textOf(graph.labels[n])}`;
    for (let i = 0; i < graph.arity(n); i++)
      text += `${i === 0 ? ',"args":[' : ","}${textOf(graph.idOf(graph.arg(n, i)))}`;
    if (graph.arity(n) > 0) text += "]";
    return n === graph.root || graph.doms[n] === NONE
      ? `${text}}`
      : `${text},"dom":${textOf(graph.idOf(graph.doms[n]))}}`;
  });
  return `{"root":${textOf(graph.idOf(graph.root))},"nodes":[${nodes.join()}]}`;
}

/** The text of the latest rule, since a rule is often sent many times in a row. */
const last: { rule?: FlatRule; text: string } = { text: "" };

function ruleText(rule: FlatRule): string {
  if (last.rule !== rule) last.text = `{"lhs":${sideText(rule.lhs)},"rhs":${sideText(rule.rhs)}}`;
  last.rule = rule;
  return last.text;
}

function sideText(parts: readonly Part[]): string {
  let text = '{"root":0,"nodes":[';
  for (let id = 0; id < parts.length; id++) {
    const { label, args, variable } = parts[id];
    text += `${id > 0 ? "," : ""}{"id":${id},${variable === NONE ? '"label"' : '"var"'}:${textOf(label)}`;
    for (let i = 0; i < args.length; i++) text += `${i === 0 ? ',"args":[' : ","}${args[i]}`;
    text += args.length > 0 ? "]}" : "}";
  }
  return `${text}]}`;
}

function textOf(value: string | number): string {
  if (typeof value === "number") return String(value);
  return /["\\]|[^ -~]/.test(value) ? oneLine(JSON.stringify(value)) : `"${value}"`;
}

/**
 * Escapes three characters that JSON allows, but at which some readers end a line. An engine's own ids may hold them.
 */
function oneLine(json: string): string {
  return json.replace(
    /[\u0085\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
