/**
 * The values of a program by backtracking: decide each needed choice in place, and undo it from a trail. It shares the
 * lowered rules with the bubbling evaluator, and nothing else: no dominators, no engine, no steps at positions.
 */
import { CHOICE } from "../../model/graph.js";
import { ProgramError } from "../error.js";
import type { Program } from "../lowering/program.js";
import { type Consultation, consult, selfDependent, trailOfRoot } from "../needed.js";
import { showValue } from "../show.js";
import { FAILED, type Tree } from "../symbols.js";
import { type Cell, Cells } from "./cells.js";

/** What is still to be evaluated, as a list that choice points can share. */
interface Goal {
  cell: Cell;
  /** To a normal form, and not just to its head. */
  fully: boolean;
  depth: number;
  next: Goal | undefined;
}

export class Backtracking {
  readonly cells = new Cells();
  steps = 0;
  /** Whether some path was given up for want of fuel. */
  cut = false;

  /** With `pastErrors`, a call of `error` ends only its own path, as suits a search for one given value. */
  constructor(
    private readonly program: Program,
    private readonly pastErrors = false,
  ) {}

  /** Yields each value, and undefined after each step. A path may take `fuel` steps. */
  *run(fuel = Number.POSITIVE_INFINITY): Generator<string | undefined> {
    const { cells } = this;
    const { symbols, start } = this.program;
    const root = cells.fromGraph(start);
    const trail: Cell[] = [];
    const points: { choice: Cell; goal: Goal; trail: number; left: number }[] = [];
    const forward = (cell: Cell, to: Cell): void => {
      if (cell === to) throw selfDependent();
      cell.forward = to;
      if (points.length > 0) trail.push(cell);
      this.steps++;
    };
    let goal: Goal | undefined = { cell: root, fully: true, depth: 0, next: undefined };

    for (let left = fuel; ; yield undefined) {
      const cell: Cell | undefined = goal && cells.resolve(goal.cell);
      if (!goal || !cell || cell.label === FAILED || left <= 0) {
        if (!goal) yield showValue(symbols, cells, cells.resolve(root));
        else if (left <= 0) this.cut = true;
        const point = points.pop();
        if (!point) return;
        for (const undone of trail.splice(point.trail)) undone.forward = undefined;
        ({ goal, left } = point);
        forward(point.choice, cells.arg(point.choice, 1));
        continue;
      }
      // A chain of demands longer than the heap has gone round a cycle.
      if (goal.depth > cells.made) throw selfDependent();
      const tree = symbols.treeOf(cell.label);
      const depth: number = goal.depth + 1;
      if (cell.label === CHOICE) {
        points.push({ choice: cell, goal, trail: trail.length, left: --left });
        forward(cell, cells.arg(cell, 0));
      } else if (tree) {
        const need: Consultation<Cell> | undefined = this.needOf(cell, tree);
        if (!need) forward(cell, cells.make(FAILED, []));
        else if (need.is !== "rewrite") goal = { cell: need.at.node, fully: false, depth, next: goal };
        else {
          forward(need.at.node, cells.contract(need.at.node, need.rule));
          // Going on from the redex, and not from where the goal began, keeps a long loop linear.
          goal = { ...goal, cell };
          left--;
        }
      } else {
        const args: Cell[] = goal.fully ? cell.args : [];
        goal = args.reduceRight((next: Goal | undefined, arg) => ({ cell: arg, fully: true, depth, next }), goal.next);
      }
    }
  }

  /** Undefined for a call of `error` that is passed over. */
  private needOf(cell: Cell, tree: Tree): Consultation<Cell> | undefined {
    try {
      return consult(this.program.symbols, this.cells, trailOfRoot(cell), tree);
    } catch (error) {
      if (this.pastErrors && error instanceof ProgramError) return undefined;
      throw error;
    }
  }
}
