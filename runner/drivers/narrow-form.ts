/**
 * The protocol promises requests in a narrow form, so that an engine's JSON reader can be a simple one: the ids of a
 * graph count from 0, every node is reachable, and no label holds a control character. Generated cases are in that form
 * already. A saved case or a program may have any ids and labels, and is put into it here.
 */
import { FlatGraph } from "../../model/graph.js";
import type { Part } from "../../model/rule.js";
import { liveNodes, livePart } from "../../model/walk.js";
import { Breakdown, type Reply } from "./driver.js";
import type { FlatRequest } from "./requests.js";

/** Control characters, halves of surrogate pairs, line separators, and the escape mark ␛ itself. */
const NEEDS_ESCAPE = /[\p{Cc}\p{Cs}\u2028\u2029␛]/u;

/** A newline becomes "␛a;". */
function escaped(label: string): string {
  return label.replace(new RegExp(NEEDS_ESCAPE, "gu"), (character) => `␛${character.charCodeAt(0).toString(16)};`);
}

function unescaped(label: string): string {
  return label.replace(/␛([0-9a-f]{1,4});/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
}

export class NarrowForm {
  private hasEscaped = false;

  of(request: FlatRequest): FlatRequest {
    if (request.op === "load") return { op: "load", graph: this.graph(request.graph) };
    if (request.op === "state" || request.step.op === "bubble") return request;
    const { rule } = request.step;
    const [lhs, rhs] = [this.side(rule.lhs), this.side(rule.rhs)];
    if (lhs === rule.lhs && rhs === rule.rhs) return request;
    return { ...request, step: { op: "rewrite", at: request.step.at, rule: { ...rule, lhs, rhs } } };
  }

  /** A reply with its labels unescaped, so that they are those of the case again. */
  restored(reply: Reply): Reply {
    if (!this.hasEscaped || reply instanceof Breakdown) return reply;
    if (reply instanceof FlatGraph) return relabelled(reply, unescaped);
    return { root: reply.root, nodes: reply.nodes.map((node) => ({ ...node, label: unescaped(node.label) })) };
  }

  /** A graph is renumbered only if it must be, since a fault may depend on its ids. */
  private graph(given: FlatGraph): FlatGraph {
    const graph = isNumberedFromZero(given) ? given : livePart(given).graph;
    if (!graph.labels.some((label) => NEEDS_ESCAPE.test(label))) return graph;
    this.hasEscaped = true;
    return relabelled(graph, escaped);
  }

  private side(parts: readonly Part[]): readonly Part[] {
    if (!parts.some(({ label }) => NEEDS_ESCAPE.test(label))) return parts;
    this.hasEscaped = true;
    return parts.map((part) => ({ ...part, label: escaped(part.label) }));
  }
}

function isNumberedFromZero(graph: FlatGraph): boolean {
  const live = liveNodes(graph);
  return live.every((n) => {
    const id = graph.idOf(n);
    return typeof id === "number" && id >= 0 && id < live.length;
  });
}

function relabelled(graph: FlatGraph, rename: (label: string) => string): FlatGraph {
  const copy = Object.assign(graph.copy(), { ids: graph.ids });
  for (let n = 0; n < copy.size; n++) copy.labels[n] = rename(copy.labels[n]);
  return copy;
}
