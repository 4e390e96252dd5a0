/**
 * Random goals, aimed at sharing. A goal binds a choice to a variable, and uses it in several places, each by another
 * route: through collapsing rules, patterns, further choices and recursion. Its value shows what each use chose. So a
 * system that parts one choice into two, as a wrong dominator makes it do, has values that the goal does not have.
 *
 * A function is written when a call needs it, to fit that call's arguments.
 */
import type { RandomSource } from "../random/source.js";
import { Draft, equationOf, numeral, type Scope, type ShapedVariable } from "./draft.js";
import { choice, constructorOfArity, FAILED, GOAL, type Goal, LEAVES, type Term, term, withoutUnused } from "./goal.js";
import { constructorShape, isSameShape, type Shape, shapeAround } from "./shapes.js";
import { streamPrefix } from "./streams.js";

interface Signature {
  name: string;
  parameters: readonly Shape[];
  result: Shape;
}

const MAX_FUNCTIONS = 7;

export function randomGoal(random: RandomSource, cyclic: boolean): Goal {
  return withoutUnused(new GoalWriter(random, cyclic).goal());
}

class GoalWriter extends Draft {
  private readonly signatures: Signature[] = [];
  /**
   * How often `randomTerm` picks each form. Each goal favours some forms and leaves out others, since one form may hide
   * a fault that another would show.
   */
  private readonly weights: Record<
    "call" | "permute" | "collapse" | "survive" | "choose" | "share" | "repeat" | "stream",
    number
  >;

  constructor(random: RandomSource, cyclic: boolean) {
    super(random);
    const weight = (): number => random.pick([0, 1, 3]);
    this.weights = {
      call: 1 + weight(),
      permute: 1 + weight(),
      collapse: weight(),
      survive: weight(),
      choose: weight(),
      share: weight(),
      repeat: random.pick([0, 0, 1]),
      stream: cyclic ? weight() : 0,
    };
  }

  goal(): Goal {
    const { random } = this;
    const last = equationOf(GOAL, [], [], (scope) => {
      do this.bind(scope, this.sharedLeaf(scope), "leaf");
      while (scope.variables.length < 3 && random.chance(0.3));
      // A shared call that depends on a choice has one result for each alternative, which a system must keep apart.
      while (scope.variables.length < 4 && random.chance(0.4)) this.bind(scope, this.dependentCall(scope), "leaf");
      const depth = random.between(2, 4);
      return random.chance(0.6) ? this.constructed("any", scope, depth) : this.call("any", scope, depth);
    });
    return [...this.equations, last];
  }

  /**
   * A leaf for the goal to share: a choice, or a call `c` with `c = permute (A ? B)`. In the second case the choice
   * bubbles to a node that is shared.
   */
  private sharedLeaf(scope: Scope): Term {
    return this.random.chance(0.8)
      ? this.coin(scope)
      : this.constant((own) => term(this.permutation(), this.coin(own)));
  }

  /** A call that matches on a leaf, most often a variable in scope, and that may make choices of its own. */
  private dependentCall(scope: Scope): Term {
    const { random } = this;
    const argument = this.simpleTerm("leaf", scope);
    if (random.chance(0.5)) return term(this.permutation(), argument);
    const name = this.functionName();
    for (const leaf of LEAVES) {
      const [first, second] = this.shuffledLeaves();
      this.add(name, [term(leaf)], random.chance(0.6) ? choice(first, second) : first);
    }
    return term(name, argument);
  }

  /** A new function without arguments. The root of its right side will be the stored dominator of the rest of it. */
  private constant(body: (scope: Scope) => Term): Term {
    const name = this.functionName();
    this.equations.push(equationOf(name, [], [], body));
    return term(name);
  }

  /** A choice between different leaves: written out, or the value of overlapping rules. */
  private coin(scope: Scope): Term {
    const { random } = this;
    const [first, second, third] = this.shuffledLeaves();
    if (random.chance(0.6)) return choice(first, random.chance(0.2) ? choice(second, third) : second);
    if (scope.variables.length > 0 && random.chance(0.5)) return choice(random.pick(scope.variables).term, first);
    const name = this.functionName();
    for (const leaf of [first, second]) this.add(name, [], leaf);
    // Each further call of it must choose anew.
    this.signatures.push({ name, parameters: [], result: "leaf" });
    return term(name);
  }

  /** A term of this shape, in a form that is drawn by `weights`. `depth` limits how far forms are nested. */
  private randomTerm(shape: Shape, scope: Scope, depth: number): Term {
    const { random, weights } = this;
    if (depth <= 0 || this.functions >= MAX_FUNCTIONS || random.chance(0.15)) return this.simpleTerm(shape, scope);
    const items = { item: () => this.randomTerm("leaf", scope, 1), mapping: () => this.permutation() };
    const forms: [number, () => Term][] = [
      [shape === "leaf" ? 0 : 4, () => this.constructed(shape, scope, depth)],
      [weights.call, () => this.call(shape, scope, depth)],
      [
        typeof shape === "string" ? weights.permute : 0,
        () => term(this.permutation(), this.randomTerm("leaf", scope, depth - 1)),
      ],
      [weights.collapse, () => this.collapse(shape, scope, depth)],
      [shape === "any" ? weights.collapse : 0, () => this.collapseBelow(scope)],
      [weights.survive, () => this.survivingPattern(shape, scope, depth)],
      [weights.choose, () => this.choose(shape, scope, depth)],
      [weights.share, () => this.afterBinding(shape, scope, depth)],
      [weights.repeat, () => this.repetition(shape, scope, depth)],
      [shape === "any" ? weights.stream : 0, () => streamPrefix(this, scope, items)],
    ];
    return random.pick(forms.flatMap(([weight, form]) => Array<() => Term>(weight).fill(form)))();
  }

  /** Nearly always a variable if one fits, since every use of a variable is sharing. Otherwise it is plain data. */
  private simpleTerm(shape: Shape, scope: Scope): Term {
    const { random } = this;
    const fitting = scope.variables.filter((each) => shape === "any" || isSameShape(each.shape, shape));
    if (fitting.length > 0 && random.chance(0.92)) return random.pick(fitting).term;
    return typeof shape === "string" ? term(random.pick(LEAVES)) : this.constructed(shape, scope, 0);
  }

  private constructed(wanted: Shape, scope: Scope, depth: number): Term {
    const shape =
      typeof wanted === "string" ? constructorShape(...Array(this.random.pick([2, 2, 3])).fill("any")) : wanted;
    const { head, parts } = shape as Exclude<Shape, string>;
    return term(head, ...parts.map((part) => this.randomTerm(part, scope, depth - 1)));
  }

  /** A term that may use one more variable, which is bound to a leaf or to a constructor around one. */
  private afterBinding(shape: Shape, scope: Scope, depth: number): Term {
    const bound = this.random.chance(0.6) ? "leaf" : shapeAround(this.random, "leaf");
    this.bind(scope, this.randomTerm(bound, scope, depth - 1), bound);
    return this.randomTerm(shape, scope, depth - 1);
  }

  /** A choice. Its alternatives may be one node, as in `x ? x`, or be shared with the context. One may be `failed`. */
  private choose(shape: Shape, scope: Scope, depth: number): Term {
    const { random } = this;
    const drawn = this.randomTerm(shape, scope, depth - 1);
    const first = random.chance(0.6) ? this.bind(scope, drawn, shape) : drawn;
    const second = random.pick([() => first, () => term(FAILED), () => this.randomTerm(shape, scope, depth - 1)])();
    return random.chance(0.5) ? choice(first, second) : choice(second, first);
  }

  /**
   * The name of a function that permutes the leaves. It needs its argument, and its result shows which leaf that was.
   */
  private permutation(): string {
    const known = this.signatures.find(({ name }) => name.startsWith("permute"));
    if (known && this.random.chance(0.7)) return known.name;
    const name = this.functionName("permute");
    const images = this.shuffledLeaves();
    for (const [i, leaf] of LEAVES.entries()) this.add(name, [term(leaf)], images[i]);
    this.signatures.push({ name, parameters: ["leaf"], result: "leaf" });
    return name;
  }

  /** A call of a collapsing rule, whose right side is an argument or a part of one, as in `f _ (P x _) = x`. */
  private collapse(shape: Shape, scope: Scope, depth: number): Term {
    const { random } = this;
    let [pattern, argument] = [this.variable(), this.randomTerm(shape, scope, depth - 1)];
    const result = pattern;
    // Puts the pattern among `count` unused variables, and the argument at the same place among as many terms.
    const beside = (count: number): [Term[], Term[]] => {
      const at = random.between(0, count);
      const others = (make: () => Term): Term[] => Array.from({ length: count }, make);
      return [
        others(() => this.variable()).toSpliced(at, 0, pattern),
        others(() => this.simpleTerm("any", scope)).toSpliced(at, 0, argument),
      ];
    };
    while (random.chance(0.35))
      [pattern, argument] = beside(random.between(0, 1)).map((parts) =>
        term(constructorOfArity(parts.length), ...parts),
      );
    const [patterns, args] = beside(random.between(0, 1));
    const name = this.functionName();
    this.add(name, patterns, result);
    return term(name, ...args);
  }

  /**
   * A collapse inside a right side, as in `f x = S (g x)` with `g y = y`. The node that it collapses to is shared with
   * the caller, so that node and the redex have different dominators.
   */
  private collapseBelow(scope: Scope): Term {
    const parameter: ShapedVariable = { term: this.variable(), shape: "leaf" };
    const name = this.functionName();
    this.equations.push(
      equationOf(name, [parameter.term], [parameter], (own) => term("S", this.collapse("leaf", own, 1))),
    );
    return term(name, this.simpleTerm("leaf", scope));
  }

  /** A constructor that is matched by a pattern and survives the step: `f s s`, with `f x (S y) = …`. */
  private survivingPattern(result: Shape, scope: Scope, depth: number): Term {
    const shape = shapeAround(this.random, "leaf");
    const withCoin = (own: Scope): Term => {
      this.bind(own, this.coin(own), "leaf");
      return this.constructed(shape, own, 0);
    };
    const value = this.random.chance(0.5) ? this.constant(withCoin) : this.constructed(shape, scope, depth);
    const shared = this.bind(scope, value, shape);
    const matched = this.random.between(0, 1);
    const name = this.define([shape, shape], result, depth, (index) => index === matched);
    return term(name, shared, shared);
  }

  /**
   * A call of an existing function, or of a new one whose parameters have shapes like those of the variables in scope.
   */
  private call(result: Shape, scope: Scope, depth: number): Term {
    const { random } = this;
    const known = this.signatures.filter((each) => result === "any" || isSameShape(each.result, result));
    // A failure as an argument shows a system that evaluates what no rule needs.
    const argumentFor = (shape: Shape): Term =>
      random.chance(0.06) ? term(FAILED) : this.randomTerm(shape, scope, random.between(0, depth - 1));
    if (known.length > 0 && random.chance(0.3)) {
      const { name, parameters } = random.pick(known);
      return term(name, ...parameters.map(argumentFor));
    }
    const shapes = ["leaf" as const, ...scope.variables.map(({ shape }) => shape)];
    const parameters = Array.from({ length: random.pick([1, 1, 2, 2, 3]) }, () =>
      random.chance(0.8) ? random.pick(shapes) : shapeAround(random, random.pick(shapes)),
    );
    const args = parameters.map(argumentFor);
    return term(
      this.define(parameters, result, depth, () => random.chance(0.5)),
      ...args,
    );
  }

  /**
   * Writes a new function, and returns its name. Its rules take apart the parameters for which `isMatched` holds. If
   * one of those is a leaf, there is a rule for each of A, B and C, though some may be left out. An extra rule may
   * overlap the others.
   */
  private define(
    parameters: readonly Shape[],
    result: Shape,
    depth: number,
    isMatched: (index: number) => boolean,
  ): string {
    const { random } = this;
    const name = this.functionName();
    const matched = parameters.map((_, index) => isMatched(index));
    const hasCases = parameters.some((shape, i) => matched[i] && shape === "leaf");
    // The leaf that each rule matches, or undefined for a rule that takes any.
    const cases: (string | undefined)[] = hasCases ? LEAVES.filter(() => random.chance(0.9)) : [];
    if (cases.length === 0) cases.push(undefined);
    if (random.chance(0.2)) cases.push(undefined);
    const written = cases.map((leaf) => {
      const { patterns, variables } = this.leftSide(parameters, matched, leaf);
      return equationOf(name, patterns, variables, (scope) => {
        const body = this.randomTerm(result, scope, cases.length > 1 ? depth - 2 : depth);
        return result === "any" && leaf ? term("P", term(leaf), body) : body;
      });
    });
    this.equations.push(...written);
    this.signatures.push({ name, parameters, result });
    return name;
  }

  /**
   * The patterns of one rule. A `matched` parameter that is a constructor is taken apart, to a random depth. The first
   * that is a leaf gets `leaf` as its pattern, if one is given. All else is a variable.
   */
  private leftSide(
    parameters: readonly Shape[],
    matched: readonly boolean[],
    leaf: string | undefined,
  ): { patterns: Term[]; variables: ShapedVariable[] } {
    const variables: ShapedVariable[] = [];
    const patternOf = (shape: Shape, isOpened: boolean): Term => {
      if (isOpened && typeof shape !== "string")
        return term(shape.head, ...shape.parts.map((part) => patternOf(part, this.random.chance(0.5))));
      const variable = this.variable();
      variables.push({ term: variable, shape });
      return variable;
    };
    const leafAt = parameters.findIndex((shape, i) => matched[i] && shape === "leaf");
    const patterns = parameters.map((shape, i) => (leaf && i === leafAt ? term(leaf) : patternOf(shape, matched[i])));
    return { patterns, variables };
  }

  /**
   * A function applied several times over, by recursion on a numeral. A choice below the pending calls has many nodes
   * to clone when it bubbles.
   */
  private repetition(shape: Shape, scope: Scope, depth: number): Term {
    const { random } = this;
    const carried = shape === "any" ? "leaf" : shape;
    const start = this.randomTerm(carried, scope, depth - 1);
    const step =
      carried === "leaf" && random.chance(0.7) ? this.permutation() : this.define([carried], carried, 1, () => true);
    const name = this.functionName();
    const [last, count, next] = [this.variable(), this.variable(), this.variable()];
    const again = random.pick([term(step, term(name, count, next)), term(name, count, term(step, next))]);
    this.add(name, [term("A"), last], last);
    this.add(name, [term("S", count), next], again);
    return term(name, numeral(random.between(1, 9)), start);
  }

  private shuffledLeaves(): Term[] {
    const left = [...LEAVES];
    return LEAVES.map(() => term(left.splice(this.random.between(0, left.length - 1), 1)[0]));
  }
}
