/** Left-linear rewrite rules: their flat form, their validity, and matching. */
import { toFlat } from "./convert.js";
import type { Id, Rule, RuleNode, RuleSide } from "./data.js";
import { InputError, quote, within } from "./errors.js";
import { FlatGraph, filled, type GraphView, NONE, type NodeId } from "./graph.js";

/** A node of one side of a rule: a symbol whose `args` are indices of other parts, or a variable. */
export interface Part {
  readonly label: string;
  readonly args: readonly number[];
  /** The variable's number, or NONE for a symbol. */
  readonly variable: number;
  /** For a symbol of a left side, as `S y` in `f x@(S y)`: the variable that is bound to its node. */
  readonly boundTo?: Part;
}

/** On both sides part 0 is the root. On the left, a part comes after its parent. */
export interface FlatRule {
  readonly lhs: readonly Part[];
  readonly rhs: readonly Part[];
  /** Whether the right side has a cycle of its own, as in `ones = xs where xs = 1 : xs`. */
  readonly cyclic: boolean;
}

/** Where a rule matches. */
export interface Redex {
  /** The paper's f. */
  readonly root: NodeId;
  /** The redex pattern: the nodes matched by symbols, `root` first, each once. */
  readonly pattern: readonly NodeId[];
  /** The node that each variable matched. */
  readonly bindings: readonly NodeId[];
}

export function symbolPart(label: string, args: readonly number[]): Part {
  return { label, args, variable: NONE };
}

export function variablePart(variable: number, name: string = "xyzuvw"[variable] ?? `x${variable}`): Part {
  return { label: name, args: [], variable };
}

export function isCollapsing(rule: FlatRule): boolean {
  return rule.rhs[0].variable !== NONE;
}

/** Whether the rule binds a variable to a node of its own pattern. Only traces hold such rules. */
export function namesPatternNode({ lhs }: FlatRule): boolean {
  return lhs.some((part) => part.boundTo !== undefined);
}

/** One side of a rule as a graph whose node n is part n. */
export function graphOfSide(parts: readonly Part[]): FlatGraph {
  return FlatGraph.of(
    parts.map((part) => part.label),
    parts.map((part) => part.args),
  );
}

export function ruleOf(lhs: readonly Part[], rhs: readonly Part[]): FlatRule {
  const leadsBack = rhs.some(({ args }, part) => args.some((arg) => arg <= part && rhs[arg].args.length > 0));
  return { lhs, rhs, cyclic: leadsBack && graphOfSide(rhs).cyclicNodes().size > 0 };
}

/** The redex of `rule` at `root`, or an error that says why there is none. */
export function match(graph: GraphView, root: NodeId, rule: FlatRule): Redex {
  const matched = filled(rule.lhs.length, NONE);
  const pattern: NodeId[] = [];
  const bindings = matched.slice();
  matched[0] = root;
  for (let index = 0; index < rule.lhs.length; index++) {
    const { label, args, variable, boundTo } = rule.lhs[index];
    const n = matched[index];
    if (boundTo !== undefined) bindings[boundTo.variable] = n;
    if (variable !== NONE) {
      bindings[variable] = n;
      continue;
    }
    if (graph.label(n) !== label || graph.arity(n) !== args.length) {
      const found = `${quote(graph.label(n))} of arity ${graph.arity(n)}`;
      throw new InputError(`the rule does not match: it needs ${quote(label)} of arity ${args.length}, not ${found}`);
    }
    if (!pattern.includes(n)) pattern.push(n);
    for (let i = 0; i < args.length; i++) matched[args[i]] = graph.arg(n, i);
  }
  return { root, pattern, bindings };
}

export function toFlatRule({ lhs, rhs }: Rule): FlatRule {
  const variables = new Map<string, number>();
  const repeated = (name: string): InputError =>
    new InputError(`the rule is not left-linear: the variable ${quote(name)} occurs twice`);

  const left = within("rule.lhs", () => {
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
  });
  const right = within("rule.rhs", () =>
    partsOf(rhs, "right", (name) => {
      const variable = variables.get(name);
      if (variable === undefined) throw new InputError(`the variable ${quote(name)} is not on the left side`);
      return variable;
    }),
  );
  return ruleOf(left, right);
}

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
