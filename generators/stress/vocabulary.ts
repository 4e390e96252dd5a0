/**
 * The generators use a few short labels, such as `f2`. A vocabulary puts realistic ones in their place, such as
 * `Data.List.foldr`, and leaves the shapes as they are.
 */
import { CHOICE, type FlatGraph, NONE } from "../../model/graph.js";
import type { FlatRule, Part } from "../../model/rule.js";
import type { FlatStep } from "../../model/step.js";
import { isOperation } from "../labels.js";
import type { Run } from "../random/runs.js";
import type { RandomSource } from "../random/source.js";
import { type Namer, STYLES, type Style } from "./label-styles.js";

/** The styles to pick from, the first three twice as often. `counting` is left out, since it is meant for long runs. */
const USUAL_STYLES: readonly Style[] = [
  ...(["qualified", "joining", "numeric"] as const).flatMap((style) => [style, style]),
  "foreign",
  "colliding",
  "reserved",
];

export class Vocabulary {
  private readonly namer: Namer;
  private readonly names = new Map<string, string>();
  private readonly taken = new Set<string>();
  private draws = 0;

  constructor(
    random: RandomSource,
    private readonly style: Style = random.pick(USUAL_STYLES),
  ) {
    this.namer = STYLES[style](random);
  }

  /** Relabels a graph in place. */
  graph(graph: FlatGraph): FlatGraph {
    for (let n = 0; n < graph.size; n++) graph.labels[n] = this.label(graph.labels[n], graph.arity(n));
    return graph;
  }

  private side(parts: readonly Part[]): Part[] {
    return parts.map(({ label, args, variable }) => ({
      label: variable === NONE ? this.label(label, args.length) : label,
      args,
      variable,
    }));
  }

  rule({ lhs, rhs, cyclic }: FlatRule): FlatRule {
    return { lhs: this.side(lhs), rhs: this.side(rhs), cyclic };
  }

  /**
   * Relabels only the right side. The left side of a random step is read off the state, which is relabelled already.
   */
  step(step: FlatStep): FlatStep {
    if (step.op === "bubble") return step;
    const { lhs, rhs, cyclic } = step.rule;
    return { op: step.op, at: step.at, rule: { lhs, rhs: this.side(rhs), cyclic } };
  }

  run({ graph, choose }: Run): Run {
    return {
      graph: this.graph(graph),
      choose: (state, last) => {
        const step = choose(state, last);
        return step && this.step(step);
      },
    };
  }

  /** A short label has one name throughout, except in the style `counting`, where each use gets a new one. */
  label(short: string, arity: number): string {
    if (short === CHOICE) return short;
    const known = this.names.get(short);
    if (known !== undefined) return known;
    const role = isOperation(short) ? "operation" : arity === 0 ? "constant" : "constructor";
    let name = this.namer(role, this.draws++);
    if (this.style === "counting") return name;
    for (let tries = 0; this.taken.has(name); tries++) name = tries < 8 ? this.namer(role, this.draws++) : `${name}'`;
    this.taken.add(name);
    this.names.set(short, name);
    return name;
  }
}
