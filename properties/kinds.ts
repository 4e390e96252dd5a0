/** Faults are grouped by the part that the wrong node played in the step. Which engine made them does not enter. */

import { NONE, type NodeId } from "../model/graph.js";
import type { Op, Outcome } from "../model/step.js";
import { inDegree } from "../model/walk.js";

/** A fault shows at a step, at a `load`, or in a graph that stands alone in a file. */
export type Moment = Op | "load" | "graph";

export type BreakdownCause = "crash" | "hang" | "error" | "malformed-reply" | "unreported-change";

/**
 * The title of each kind. It says where the wrong node stood before the step, which is all that the kind fixes. It
 * must not guess at the mistake: an engine may store anything there, such as a live node, a dead one, or none.
 */
const ROLES = {
  rewrite: {
    "pattern-node-survives": "a pattern node survives",
    "collapse-onto-shared": "collapse onto a shared node",
    "collapse-target": "the target of a collapse",
    "erased-dominator": "a node dominated from the pattern",
    "contractum-root": "the root of the contractum",
    "contractum-node": "a new node of the contractum",
    "rewrite-bystander": "a node dominated from outside the pattern",
  },
  bubble: {
    "shared-alternative": "a shared alternative",
    "loose-dominator-on-path": "a loose dominator on the path",
    "sole-alternative": "an unshared alternative",
    "dominated-from-path": "a node dominated from the path",
    "new-choice": "the new choice",
    "destination-clone": "a clone of the destination",
    "path-clone": "a clone of a node on the path",
    "bubble-bystander": "a node dominated from off the path",
  },
  load: { "load-dominator": "a wrong dominator on load" },
  graph: {
    "stored-dominator": "a wrong dominator",
    "after-other-step": "a wrong dominator after a step of another kind",
    "after-collection": "a wrong dominator after a collection",
    "collection-structure": "a collection that changes the graph",
    "lost-precision": "a dominator that is not the immediate one",
    "unreported-change": "a change that the engine did not report",
  },
} as const;

/** The faults that are no wrong dominator. Their kinds start with the moment, as "rewrite-crash" does. */
const OTHERS = {
  structure: "the wrong graph",
  crash: "the engine crashes",
  hang: "the engine hangs",
  error: "the engine answers with an error",
  "malformed-reply": "the engine's reply is malformed",
} as const;

/** What a compiler may do wrong with a whole module. */
const OF_MODULES = { values: "the wrong values", crash: "the command fails", hang: "the command hangs" } as const;

export type Kind =
  { [M in Moment]: keyof (typeof ROLES)[M] }[Moment] | `${Moment}-${keyof typeof OTHERS}` | keyof typeof OF_MODULES;

const KINDS = new Map<string, { moment: Moment; title: string }>();
for (const [moment, roles] of Object.entries(ROLES) as [Moment, object][]) {
  for (const [kind, title] of Object.entries(roles)) KINDS.set(kind, { moment, title });
  for (const [what, title] of Object.entries(OTHERS)) KINDS.set(`${moment}-${what}`, { moment, title });
}
for (const [kind, title] of Object.entries(OF_MODULES)) KINDS.set(kind, { moment: "graph", title });

export function titleOf(kind: string): string {
  return KINDS.get(kind)?.title ?? kind;
}

export function momentOf(kind: string): Moment {
  return KINDS.get(kind)?.moment ?? "graph";
}

export function isHang(kind: string): boolean {
  return kind.endsWith("-hang");
}

/** The kind of fault that a wrong dominator on node `n` of the new graph is. */
export function roleOf(outcome: Outcome, n: NodeId): Kind {
  return outcome.step.op === "rewrite" ? roleInRewrite(outcome, n) : roleInBubble(outcome, n);
}

function roleInRewrite(outcome: Outcome, n: NodeId): Kind {
  const origin = outcome.originOf(n);
  if (origin.from !== "old") return n === outcome.replacement ? "contractum-root" : "contractum-node";
  if (n === outcome.replacement) return hasOtherWayIn(outcome) ? "collapse-onto-shared" : "collapse-target";
  const dominator = outcome.before.doms[origin.node];
  if (!outcome.inRegion(dominator)) return "rewrite-bystander";
  return outcome.survivorOf(dominator) >= 0 ? "pattern-node-survives" : "erased-dominator";
}

/** Whether the node that a rewrite collapses onto keeps an edge of its own, besides those it takes over from f. */
export function hasOtherWayIn(outcome: Outcome): boolean {
  const { before, replacement } = outcome;
  for (let n = 0; n < before.size; n++) {
    if (outcome.survivorOf(n) === NONE) continue;
    for (let i = 0; i < before.arity(n); i++) if (outcome.survivorOf(before.arg(n, i)) === replacement) return true;
  }
  return false;
}

function roleInBubble(outcome: Outcome, n: NodeId): Kind {
  const { before, site, replaced } = outcome;
  const origin = outcome.originOf(n);
  if (origin.from !== "old" && origin.from !== "clone") return "new-choice";
  const dominatedFromPath = outcome.inRegion(before.doms[origin.node]);
  if (origin.from === "clone") {
    if (origin.node === replaced) return "destination-clone";
    return dominatedFromPath ? "path-clone" : "loose-dominator-on-path";
  }
  if (before.args(site).includes(origin.node)) {
    return inDegree(before, origin.node) > 1 ? "shared-alternative" : "sole-alternative";
  }
  return dominatedFromPath ? "dominated-from-path" : "bubble-bystander";
}
