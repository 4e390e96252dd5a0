/**
 * Rules under construction. A definitional tree records the symbols that it has found in a `Matched`, which becomes the
 * left side. The right side is a `Template`, which refers to the left by position. For `head (x : _) = x`, the tree has
 * found `:` at [0], and the template is `at(0, 0)`.
 */
import { type FlatRule, type Part, ruleOf, symbolPart, variablePart } from "../model/rule.js";
import { type Callable, type DefinitionalTree, FAILED, type Position } from "./symbols.js";

/**
 * A node of a right side: a symbol, what the left side has at a position, or a variable of a `let`. The `alias` of such
 * a variable is set after it is made, so that its value can refer to it.
 */
export type Template = { label: string; args: Template[] } | { position: Position } | { alias: Template | undefined };

export function node(label: string, ...args: Template[]): Template {
  return { label, args };
}

export function at(...position: number[]): Template {
  return { position };
}

const MAX_CACHED_CASES = 100;

/** An operation and the symbols that have been found below it. */
export class Matched {
  constructor(
    readonly operation: Callable,
    private readonly symbols: ReadonlyMap<string, Callable> = new Map([["", operation]]),
  ) {}

  with(position: Position, label: string, arity: number): Matched {
    return new Matched(this.operation, new Map(this.symbols).set(position.join(), { label, arity }));
  }

  /**
   * A branch on `position`. If the argument there has failed, so does the operation, and otherwise `next` makes the
   * subtree. Subtrees are cached, but only the first few if the branch `hasEndlessCases`, as one on an integer has.
   */
  branch(
    position: Position,
    next: (matched: Matched, head: Callable) => DefinitionalTree,
    hasEndlessCases = false,
  ): DefinitionalTree {
    const made = new Map<string, DefinitionalTree>();
    return {
      is: "branch",
      position,
      next: (label, arity) => {
        let tree = made.get(label);
        if (tree) return tree;
        const matched = this.with(position, label, arity);
        tree = label === FAILED ? matched.fail() : next(matched, { label, arity });
        if (!hasEndlessCases || made.size < MAX_CACHED_CASES) made.set(label, tree);
        return tree;
      },
    };
  }

  fail(): DefinitionalTree {
    return this.rewriteTo(node(FAILED), `the failure of ${this.operation.label}`);
  }

  rewriteTo(rhs: Template, source: string, position: Position = []): DefinitionalTree {
    return { is: "rule", position, rule: this.ruleTo(rhs), source };
  }

  /** The rule whose left side is what has been matched. */
  ruleTo(root: Template): FlatRule {
    const { lhs, variables } = this.leftSide();
    return ruleOf(lhs, this.rightSide(root, variables));
  }

  /** The matched symbols, with a variable at each position below them. `variables` is keyed by position. */
  private leftSide(): { lhs: Part[]; variables: Map<string, Part> } {
    const lhs: Part[] = [];
    const variables = new Map<string, Part>();
    const positions: Position[] = [[]];
    for (const position of positions) {
      const symbol = this.symbols.get(position.join());
      const args = childrenOf(position, symbol?.arity ?? 0).map((child) => positions.push(child) - 1);
      lhs.push(symbol ? symbolPart(symbol.label, args) : variablePart(variables.size));
      if (!symbol) variables.set(position.join(), lhs[lhs.length - 1]);
    }
    return { lhs, variables };
  }

  /** One part for each node of the template, however often it is used, so that sharing and cycles are kept. */
  private rightSide(root: Template, variables: ReadonlyMap<string, Part>): Part[] {
    const numbers = new Map<Template | string, number>();
    const pending: Resolved[] = [];
    const partOf = (template: Template): number => {
      const resolved = resolve(template);
      const key = "position" in resolved ? resolved.position.join() : resolved;
      let number = numbers.get(key);
      if (number === undefined) {
        number = pending.push(resolved) - 1;
        numbers.set(key, number);
      }
      return number;
    };
    partOf(root);
    const rhs: Part[] = [];
    for (const template of pending) {
      if ("label" in template) {
        rhs.push(symbolPart(template.label, template.args.map(partOf)));
        continue;
      }
      // A left-linear rule cannot bind a node that it matches, so a matched constructor is built again.
      const key = template.position.join();
      const { label = "", arity = 0 } = this.symbols.get(key) ?? {};
      const args = childrenOf(template.position, arity).map((position) => partOf({ position }));
      rhs.push(variables.get(key) ?? symbolPart(label, args));
    }
    return rhs;
  }
}

function childrenOf(position: Position, arity: number): Position[] {
  return Array.from({ length: arity }, (_, i) => [...position, i]);
}

type Resolved = Exclude<Template, { alias: unknown }>;

/** Follows aliases to a node. Variables that stand only for one another, as in `let x = x`, have no value. */
function resolve(template: Template): Resolved {
  const failed: Resolved = { label: FAILED, args: [] };
  const seen = new Set<Template>();
  let current: Template | undefined = template;
  while (current && "alias" in current) {
    if (seen.has(current)) return failed;
    seen.add(current);
    current = current.alias;
  }
  return current ?? failed;
}
