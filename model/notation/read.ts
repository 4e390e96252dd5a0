/** The paper's notation as graphs and rules: application gives the successors, and `where` names shared nodes. */

import { quote } from "../../support/text.js";
import { storeImmediate } from "../dominance.js";
import type { Graph, GraphNode, Rule, RuleNode, RuleSide } from "../formats/data.js";
import { toData, toFlat } from "../formats/graphs.js";
import { toFlatRule, toRuleData } from "../formats/steps.js";
import { Signature } from "../formats/validate.js";
import { parseExpression, parseProgram } from "./declarations.js";
import {
  type Declaration,
  type Expression,
  errorAt,
  isConstructorName,
  type Place,
  spine,
  WILDCARD,
} from "./syntax.js";

type Scope = ReadonlyMap<string, number>;

function withoutTypes(declarations: readonly Declaration[]): Declaration[] {
  return declarations.filter(({ is }) => is !== "signature" && is !== "synonym");
}

/** Collects nodes. A local name gets an id before its definition is read, which is what allows cycles. */
class Builder {
  private readonly nodes: (GraphNode & { args: number[] })[] = [];
  private readonly variables = new Set<number>();
  /** For a symbol under a name, as in `x@(S y)`: the node of that variable. */
  private readonly named = new Map<number, number>();
  private readonly aliases = new Map<number, { target: number; at: Place }>();

  node(label: string, args: number[] = []): number {
    return this.nodes.push({ id: this.nodes.length, label, args }) - 1;
  }

  variable(name: string): number {
    this.variables.add(this.nodes.length);
    return this.node(name);
  }

  /** `fresh` says what a lower-case name that is not in scope stands for; by default, a nullary symbol. */
  build(expression: Expression, scope: Scope, fresh?: (name: string) => number): number {
    const inner = (item: Expression): number => this.build(item, scope, fresh);
    if (expression.is === "let") return this.build(expression.body, this.bind(expression.locals, scope));
    if (expression.is === "as" && fresh) {
      const [variable, symbol] = [fresh(expression.name), inner(expression.pattern)];
      if (this.variables.has(symbol) || this.named.has(symbol)) throw errorAt(expression.at, "this node has two names");
      this.named.set(symbol, variable);
      return symbol;
    }
    if (expression.is === "list") {
      return expression.items.map(inner).reduceRight((tail, item) => this.node(":", [item, tail]), this.node("[]"));
    }
    const { head, args } = spine(expression);
    if (head.is === "symbol") return this.node(head.label, args.map(inner));
    if (head.is !== "name" && head.is !== "prelude") {
      throw errorAt(head.at, "a graph is written with symbols, application and where alone");
    }
    if (args.length > 0) return this.node(head.name, args.map(inner));
    return scope.get(head.name) ?? (fresh && !isConstructorName(head.name) ? fresh(head.name) : this.node(head.name));
  }

  bind(locals: readonly Declaration[], outer: Scope): Scope {
    const scope = new Map(outer);
    const seen = new Set<string>();
    const bindings = withoutTypes(locals).map((local) => {
      if (local.is !== "equation" || local.left.is !== "name" || local.clause.bodies[0].guard) {
        throw errorAt(local.at, "in a graph, where can only name a node, as in: where x = A ? B");
      }
      const { name } = local.left;
      if (seen.has(name)) throw errorAt(local.at, `${quote(name)} is defined twice`);
      seen.add(name);
      const id = this.node(name);
      scope.set(name, id);
      return { id, clause: local.clause };
    });
    for (const { id, clause } of bindings) {
      const target = this.build(clause.bodies[0].result, this.bind(clause.locals, scope));
      this.aliases.set(id, { target, at: clause.at });
    }
    return scope;
  }

  finish(root: number): RuleSide {
    const resolve = (start: number): number => {
      let id = start;
      for (let hops = 0, alias = this.aliases.get(id); alias; alias = this.aliases.get(id)) {
        if (hops++ > this.aliases.size) throw errorAt(alias.at, `${quote(this.nodes[id].label)} is defined as itself`);
        id = alias.target;
      }
      return id;
    };
    const nodes = this.nodes.map(({ label, args }, id): RuleNode => {
      if (this.variables.has(id)) return { id, var: label };
      const name = this.named.get(id);
      return { id, label, args: args.map(resolve), ...(name !== undefined && { var: this.nodes[name].label }) };
    });
    return { root: resolve(root), nodes };
  }
}

/** Reads a graph such as `f c c where c = A ? B`. Each node stores its immediate dominator. */
export function parseGraph(text: string): Graph {
  const builder = new Builder();
  const graph = toFlat(builder.finish(builder.build(parseExpression(text), new Map())) as Graph).copy();
  new Signature().addGraph(graph);
  return toData(storeImmediate(graph));
}

/** Reads a rule such as `f y (C x) = k z z where z = g x`. */
export function parseRule(text: string): Rule {
  const [equation, ...more] = withoutTypes(parseProgram(text).declarations);
  if (equation?.is !== "equation" || more.length > 0 || equation.clause.bodies[0].guard) {
    throw errorAt(equation?.at ?? { line: 1, column: 1 }, "expected one rule, as in: f x = g x x");
  }
  const [left, right] = [new Builder(), new Builder()];
  const scope = new Map<string, number>();
  let wildcards = 0;
  const variable = (name: string): number => {
    if (name === WILDCARD) return left.variable(`_${++wildcards}`);
    scope.set(name, right.variable(name));
    return left.variable(name);
  };
  const lhs = left.finish(left.build(equation.left, new Map(), equation.left.is === "name" ? undefined : variable));
  const rhs = right.finish(right.build(equation.clause.bodies[0].result, right.bind(equation.clause.locals, scope)));
  return toRuleData(toFlatRule({ lhs, rhs }));
}
