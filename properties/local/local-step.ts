/** A step taken on the mirror, in place. It does to the structure what model/step.ts does, and sets no dominators. */

import { CHOICE, NONE, type NodeId } from "../../model/graph.js";
import { type FlatRule, isCollapsing, match } from "../../model/rule.js";
import { type Action, SIDES } from "../../model/step.js";
import { InputError } from "../../support/errors.js";
import type { Cell } from "./cell.js";
import type { Mirror } from "./mirror.js";

export class LocalStep {
  /** The root of the redex, or the destination of the choice: the paper's f or d. */
  readonly replaced: Cell;
  /** The redex pattern, or the cells on the paths from d to c. The site is first. */
  readonly region: Cell[] = [];
  /** The root of the contractum, or the new choice: the paper's e or r. `take` sets it. */
  replacement!: Cell;
  /** The cells that the step makes. Some may be garbage as soon as it is taken. */
  readonly made: Cell[] = [];
  /** After a collapse, the source of each edge that led to `replaced`. */
  readonly redirected: Cell[] = [];
  private readonly firstMade: NodeId;
  /** What the variables of a rewrite matched. */
  private bindings!: readonly NodeId[];

  /** Finds the step's region, and does not change the graph yet. An `InputError` means that the step is not valid. */
  constructor(
    readonly mirror: Mirror,
    readonly site: Cell,
    readonly action: Action,
  ) {
    this.firstMade = mirror.size;
    this.replaced = action.op === "rewrite" ? this.findPattern(action.rule) : this.findRegion();
  }

  inRegion(cell: Cell): boolean {
    return this.region[cell.place] === cell;
  }

  isMade(cell: Cell): boolean {
    return cell.n >= this.firstMade;
  }

  take(): void {
    const { mirror, action, replaced } = this;
    const replacement = action.op === "rewrite" ? this.instantiate(action.rule) : this.cloneRegion();
    this.replacement = replacement;
    if (!this.isMade(replacement))
      for (let edge = replaced.firstIn; edge; edge = edge.next) this.redirected.push(edge.source);
    mirror.replace(replaced, replacement, this.made);
  }

  /**
   * Whether a live old cell had an edge to `replaced`, and was not reported. After a step that made its replacement,
   * the walk stops at the first such parent, and so is no longer than the report.
   */
  hasUnreportedParent(): boolean {
    const { replacement, redirected } = this;
    if (!this.isMade(replacement)) return redirected.some((parent) => !parent.isErased && !parent.reported);
    let edge = replacement.firstIn;
    while (edge && (edge.source.reported || this.isMade(edge.source))) edge = edge.next;
    return edge !== undefined;
  }

  /** Whether the engine has given `replacement` the id of `replaced`. */
  get isInPlace(): boolean {
    return this.replacement.id === this.replaced.id;
  }

  private findPattern(rule: FlatRule): Cell {
    const { mirror, site } = this;
    const { pattern, bindings } = match(mirror, site.n, rule);
    if (isCollapsing(rule) && bindings[rule.rhs[0].variable] === site.n)
      throw new InputError("the redex collapses onto itself");
    for (const n of pattern) this.enter(mirror.cell(n));
    this.bindings = bindings;
    return site;
  }

  private findRegion(): Cell {
    const { site: c } = this;
    const d = c.dominator;
    if (!d || c.label !== CHOICE || c.edges.length !== 2 || c.edges.some(({ target }) => target === c))
      throw new InputError("the node cannot bubble");
    this.enter(c);
    for (const cell of this.region) {
      if (cell !== d) for (let edge = cell.firstIn; edge; edge = edge.next) this.enter(edge.source);
    }
    return d;
  }

  private enter(cell: Cell): void {
    if (!this.inRegion(cell)) cell.place = this.region.push(cell) - 1;
  }

  private make(label: string, arity: number, mayBeOnCycle: boolean): Cell {
    const cell = this.mirror.make(label, arity, mayBeOnCycle);
    this.made.push(cell);
    return cell;
  }

  private instantiate({ rhs, cyclic }: FlatRule): Cell {
    const { mirror, bindings, site } = this;
    const instance = rhs.map(({ label, args, variable }) =>
      variable === NONE ? this.make(label, args.length, cyclic || site.mayBeOnCycle) : mirror.cell(bindings[variable]),
    );
    for (let part = 0; part < rhs.length; part++) {
      const { args } = rhs[part];
      for (let i = 0; i < args.length; i++) instance[part].connect(i, instance[args[i]]);
    }
    return instance[0];
  }

  private cloneRegion(): Cell {
    const { site: c, replaced: d, region } = this;
    const r = this.make(CHOICE, 2, d.mayBeOnCycle);
    for (const side of SIDES) {
      const clones = region.map((cell) =>
        cell === c ? c : this.make(cell.label, cell.edges.length, cell.mayBeOnCycle),
      );
      const renamed = (cell: Cell): Cell => (this.inRegion(cell) ? clones[cell.place] : cell);
      clones[0] = renamed(c.edges[side].target);
      for (let k = 1; k < region.length; k++) {
        const { edges } = region[k];
        for (let i = 0; i < edges.length; i++) clones[k].connect(i, renamed(edges[i].target));
      }
      r.connect(side, renamed(d));
    }
    return r;
  }
}
