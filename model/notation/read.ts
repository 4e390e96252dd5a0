/** The paper's notation as graphs and rules: application gives the successors, and `where` names shared nodes. */

import { quote } from "../../support/text.js";
import { storeImmediate } from "../dominance.js";
import type { Graph, GraphNode, Rule, RuleNode, RuleSide } from "../formats/data.js";
import { toData, toFlat } from "../formats/graphs.js";
import { placesOf } from "../formats/ids.js";
import { toFlatRule, toRuleData } from "../formats/steps.js";
import { Signature } from "../formats/validate.js";
import type { FlatGraph } from "../graph.js";
import { positionOf } from "../walk.js";
import { parseExpression, parseProgram } from "./declarations.js";
import type { NodeNames } from "./names.js";
import { positionText } from "./nodes.js";
import {
  type Declaration,
  type Expression,
  errorAt,
  isConstructorName,
  type Place,
  spine,
  WILDCARD,
} from "./syntax.js";

/** The id of the node that each variable or local name stands for. */
type NamedNodes = ReadonlyMap<string, number>;

interface Definition {
  name: string;
  id: number;
  at: Place;
}

function withoutTypes(declarations: readonly Declaration[]): Declaration[] {
  return declarations.filter(({ is }) => is !== "signature" && is !== "synonym");
}

/**
 * Collects the nodes of a graph, or of one side of a rule. A name under `where` gets a placeholder node before its
 * definition is read, which is what allows cycles. `finish` leads each edge to a placeholder on to the node it names.
 */
class NodeBuilder {
  private readonly nodes: (GraphNode & { args: number[] })[] = [];
  private readonly variables = new Set<number>();
  /** For `x@(S y)`, from the node of S to the node of x. */
  private readonly asPatterns = new Map<number, number>();
  /** For each placeholder, the node of its definition, which may be another placeholder. */
  private readonly placeholders = new Map<number, { target: number; at: Place }>();

  node(label: string, args: number[] = []): number {
    return this.nodes.push({ id: this.nodes.length, label, args }) - 1;
  }

  variable(name: string): number {
    this.variables.add(this.nodes.length);
    return this.node(name);
  }

  /**
   * Adds the nodes of an expression, and returns its root. A lower-case name that is not in `names` is a constant,
   * except in a pattern, where `declare` is given and makes it a variable.
   */
  build(expression: Expression, names: NamedNodes, declare?: (name: string) => number): number {
    const inner = (item: Expression): number => this.build(item, names, declare);
    if (expression.is === "let") return this.build(expression.body, this.bind(expression.locals, names));
    if (expression.is === "as" && declare) {
      const [variable, symbol] = [declare(expression.name), inner(expression.pattern)];
      if (this.variables.has(symbol) || this.asPatterns.has(symbol))
        throw errorAt(expression.at, "this node has two names");
      this.asPatterns.set(symbol, variable);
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
    return (
      names.get(head.name) ?? (declare && !isConstructorName(head.name) ? declare(head.name) : this.node(head.name))
    );
  }

  /** Adds the nodes that a `where` or `let` defines, and returns the names that hold under it. */
  bind(locals: readonly Declaration[], outer: NamedNodes): NamedNodes {
    const names = new Map(outer);
    const seen = new Set<string>();
    const bindings = withoutTypes(locals).map((local) => {
      if (local.is !== "equation" || local.left.is !== "name" || local.clause.bodies[0].guard) {
        throw errorAt(local.at, "in a graph, where can only name a node, as in: where x = A ? B");
      }
      const { name } = local.left;
      if (seen.has(name)) throw errorAt(local.at, `${quote(name)} is defined twice`);
      seen.add(name);
      const id = this.node(name);
      names.set(name, id);
      return { id, clause: local.clause };
    });
    for (const { id, clause } of bindings) {
      const target = this.build(clause.bodies[0].result, this.bind(clause.locals, names));
      this.placeholders.set(id, { target, at: clause.at });
    }
    return names;
  }

  /** Each name that was defined, with the id of its node. */
  get definitions(): Definition[] {
    return [...this.placeholders].map(([id, { at }]) => ({ name: this.nodes[id].label, id: this.resolve(id), at }));
  }

  private resolve(start: number): number {
    let id = start;
    for (let hops = 0, definition = this.placeholders.get(id); definition; definition = this.placeholders.get(id)) {
      if (hops++ > this.placeholders.size)
        throw errorAt(definition.at, `${quote(this.nodes[id].label)} is defined as itself`);
      id = definition.target;
    }
    return id;
  }

  finish(root: number): RuleSide {
    const resolve = (id: number): number => this.resolve(id);
    const nodes = this.nodes.map(({ label, args }, id): RuleNode => {
      if (this.variables.has(id)) return { id, var: label };
      const name = this.asPatterns.get(id);
      return { id, label, args: args.map(resolve), ...(name !== undefined && { var: this.nodes[name].label }) };
    });
    return { root: resolve(root), nodes };
  }
}

/** The graph has the builder's ids. Each node stores its immediate dominator. */
function builtGraph(text: string, builder: NodeBuilder): FlatGraph {
  const graph = toFlat(builder.finish(builder.build(parseExpression(text), new Map())) as Graph);
  new Signature().addGraph(graph, (n) => `position ${positionText(positionOf(graph, n))}`);
  return storeImmediate(graph);
}

/** Reads a graph such as `f c c where c = A ? B`. Each node stores its immediate dominator. */
export function parseGraph(text: string): Graph {
  return toData(builtGraph(text, new NodeBuilder()).copy());
}

/** A state, and the names that its nodes have after `where`. */
export interface NamedState {
  graph: FlatGraph;
  names: NodeNames;
}

/** As `parseGraph`, with the names. One that the root does not reach is refused, since its use was probably misspelt. */
export function readState(text: string): NamedState {
  const builder = new NodeBuilder();
  const graph = builtGraph(text, builder);
  const places = placesOf(graph.ids ?? []);
  const [names, given]: [NodeNames, Set<string>] = [new Map(), new Set()];
  for (const { name, id, at } of builder.definitions) {
    const n = places.get(id);
    if (n === undefined) throw errorAt(at, `${quote(name)} is defined, but the graph does not use it`);
    // Two nested definitions may have one name.
    if (!names.has(n) && !given.has(name)) names.set(n, name);
    given.add(name);
  }
  return { graph: graph.copy(), names };
}

/** Reads a rule such as `f y (C x) = k z z where z = g x`. */
export function parseRule(text: string): Rule {
  const [equation, ...more] = withoutTypes(parseProgram(text).declarations);
  if (equation?.is !== "equation" || more.length > 0 || equation.clause.bodies[0].guard) {
    throw errorAt(equation?.at ?? { line: 1, column: 1 }, "expected one rule, as in: f x = g x x");
  }
  const [left, right] = [new NodeBuilder(), new NodeBuilder()];
  const names = new Map<string, number>();
  let wildcards = 0;
  const declare = (name: string): number => {
    if (name === WILDCARD) return left.variable(`_${++wildcards}`);
    names.set(name, right.variable(name));
    return left.variable(name);
  };
  // A left side that is one name, as in `ones = 1 : ones`, is a symbol and no variable.
  const lhs = left.finish(left.build(equation.left, new Map(), equation.left.is === "name" ? undefined : declare));
  const rhs = right.finish(right.build(equation.clause.bodies[0].result, right.bind(equation.clause.locals, names)));
  return toRuleData(toFlatRule({ lhs, rhs }));
}
