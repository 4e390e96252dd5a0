/** Turns the realistic labels of a case, such as `Data.List.foldr`, back into short ones, which are easier to read. */
import { namesOutside } from "../../model/notation/print.js";
import { isOperation } from "../labels.js";
import { type EditableCase, type NamedGraph, reachable } from "./editable-case.js";

/** The choice, or a letter with an arity. An edit that changes an arity adds a prime. */
const SHORT = /^(\?|[A-Za-z]\d*'*)$/;

function labelsOf({ graph, steps }: EditableCase): string[] {
  const graphs = [graph, ...steps.flatMap((step) => (step.op === "rewrite" ? [step.rhs] : []))];
  return [...new Set(graphs.flatMap((each) => reachable(each).flatMap((name) => each.nodes.get(name)?.label ?? [])))];
}

export function realLabelsOf(editable: EditableCase): string[] {
  return labelsOf(editable).filter((label) => !SHORT.test(label));
}

/** Each of `labels` gets a new short label of its own, so two nodes have equal labels just if they did before. */
export function withShortLabels(editable: EditableCase, labels: readonly string[]): EditableCase {
  const taken = new Set(labelsOf(editable));
  const [operation, other] = ["fghk", "ABCDE"].map((letters) => namesOutside(taken, letters));
  const short = new Map(labels.map((label) => [label, isOperation(label) ? operation() : other()]));
  const relabel = ({ root, nodes }: NamedGraph): NamedGraph => ({
    root,
    nodes: new Map([...nodes].map(([name, node]) => [name, { ...node, label: short.get(node.label) ?? node.label }])),
  });
  return {
    graph: relabel(editable.graph),
    steps: editable.steps.map((step) => (step.op === "rewrite" ? { ...step, rhs: relabel(step.rhs) } : step)),
  };
}
