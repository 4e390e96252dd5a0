// `repaired` as an outside engine that reports changes, and takes each step in the time of the step.

import { HeapEngine } from "../../model/engines/engine.js";
import { Repaired } from "../../model/engines/repaired.js";
import { ReportingHeap } from "../../model/engines/reporting.js";
import { toData, toFlat } from "../../model/formats/graphs.js";
import { toFlatRule } from "../../model/formats/steps.js";

/** Each `load` makes a new `tamperer(heap)`. That is called before each step, and may give a function to alter its changes. */
export function quickEngine(tamperer = () => () => undefined) {
  const heap = new ReportingHeap();
  const engine = new HeapEngine(new Repaired(), heap);
  const wholeState = () => toData(engine.addressedState());
  let before;
  function step(node, action, rule) {
    const alter = before(action.op, node, rule);
    engine.stepAt(node, action);
    const changed = heap.changes();
    return { changed: alter?.(changed) ?? changed };
  }
  return {
    name: "quick",
    features: ["cycles", "choice-rules", "changes"],
    load(graph) {
      engine.load(toFlat(graph));
      before = tamperer(heap);
      return wholeState();
    },
    wholeState,
    rewriteNode: (node, rule) => step(node, { op: "rewrite", rule: toFlatRule(rule) }, rule),
    bubbleNode: (node) => step(node, { op: "bubble" }),
  };
}

/** It notes a change once a step by a mark of so many bits, which counts the steps of the kinds in `ops`, and skips 0. */
export const wrappingMark = (bits, ops) => () => {
  const marks = new Map();
  let mark = 0;
  return (op) => {
    if (!ops.includes(op)) return undefined;
    mark = (mark % (2 ** bits - 1)) + 1;
    return ({ root, nodes }) => ({
      root,
      nodes: nodes.filter(({ id }) => marks.get(id) !== mark && marks.set(id, mark)),
    });
  };
};

/** A rule that had so many uses in a row at an unshared redex is compiled for such redexes, and fails at any other. */
export const specialising = (threshold) => (heap) => {
  const uses = new Map();
  return (op, node, rule) => {
    if (op !== "rewrite") return;
    const key = JSON.stringify(rule);
    const isShared = node !== heap.root && !heap.hasOneIncomingEdge(node);
    if (isShared && uses.get(key) >= threshold) throw new Error("the fast code met a shared redex");
    uses.set(key, isShared ? Number.NEGATIVE_INFINITY : (uses.get(key) ?? 0) + 1);
  };
};
