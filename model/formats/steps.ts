/** Between the steps and rules of files and requests, and flat ones. A rule is checked to be valid as it is read. */
import { InputError, within } from "../../support/errors.js";
import { quote } from "../../support/text.js";
import { type Id, NONE } from "../graph.js";
import { type FlatRule, type Part, ruleOf, symbolPart, variablePart } from "../rule.js";
import type { Action, FlatStep } from "../step.js";
import type { NodeStep, Rule, RuleNode, RuleSide, Step } from "./data.js";
import { toFlat } from "./graphs.js";

export function toAction(step: Step | NodeStep): Action {
  return step.op === "bubble" ? { op: "bubble" } : { op: "rewrite", rule: toFlatRule(step.rule) };
}

export function toFlatStep(step: Step): FlatStep {
  return step.op === "bubble" ? step : { op: "rewrite", at: step.at, rule: toFlatRule(step.rule) };
}

export function toStepData(step: FlatStep): Step {
  const at = [...step.at];
  return step.op === "bubble" ? { op: "bubble", at } : { op: "rewrite", at, rule: toRuleData(step.rule) };
}

export function toFlatRule({ lhs, rhs }: Rule): FlatRule {
  const variables = new Map<string, number>();
  const left = within("rule.lhs", () => leftSideOf(lhs, variables));
  const right = within("rule.rhs", () => rightSideOf(rhs, variables));
  return ruleOf(left, right);
}

/** It numbers the variables as it meets them, and enters them in `variables`. */
function leftSideOf(lhs: RuleSide, variables: Map<string, number>): Part[] {
  const repeated = (name: string): InputError =>
    new InputError(`the rule is not left-linear: the variable ${quote(name)} occurs twice`);
  const parts = partsOf(lhs, "left", (name) => {
    if (variables.has(name)) throw repeated(name);
    return variables.set(name, variables.size).size - 1;
  });
  if (parts[0].variable !== NONE) throw new InputError("the left side must start with a symbol, not a variable");
  if (parts[0].boundTo) throw new InputError("the root of the left side is replaced, so no variable can name it");
  const seen = new Set([0]);
  for (const index of parts.flatMap((part) => part.args)) {
    const { label, variable } = parts[index];
    if (seen.has(index) && variable !== NONE) throw repeated(label);
    if (seen.has(index)) throw new InputError(`the left side must be a tree, but ${quote(label)} is shared`);
    seen.add(index);
  }
  return parts;
}

function rightSideOf(rhs: RuleSide, variables: ReadonlyMap<string, number>): Part[] {
  return partsOf(rhs, "right", (name) => {
    const variable = variables.get(name);
    if (variable === undefined) throw new InputError(`the variable ${quote(name)} is not on the left side`);
    return variable;
  });
}

/** The nodes of a side, breadth first from its root. On the left, one with both `label` and `var` is an as-pattern. */
function partsOf(side: RuleSide, which: "left" | "right", numberOf: (variable: string) => number): Part[] {
  const fields: { id: Id; label?: string | null; var?: string | null; args?: Id[] }[] = side.nodes;
  const byId = new Map(fields.map((node) => [node.id, node]));
  const graph = toFlat({ root: side.root, nodes: fields.map(({ id, args }) => ({ id, label: "", args })) });
  return graph.nodes().map((n) => {
    const { label, var: name } = byId.get(graph.idOf(n)) ?? {};
    if (typeof label !== "string") return variablePart(numberOf(name as string), name as string);
    const symbol = symbolPart(label, graph.args(n));
    return name && which === "left" ? { ...symbol, boundTo: variablePart(numberOf(name), name) } : symbol;
  });
}

export function toRuleData(rule: FlatRule): Rule {
  const nodeOf = ({ label, args, variable, boundTo }: Part, id: number): RuleNode => {
    if (variable !== NONE) return { id, var: label };
    const symbol = args.length > 0 ? { id, label, args: [...args] } : { id, label };
    return boundTo ? { ...symbol, var: boundTo.label } : symbol;
  };
  return { lhs: { root: 0, nodes: rule.lhs.map(nodeOf) }, rhs: { root: 0, nodes: rule.rhs.map(nodeOf) } };
}
