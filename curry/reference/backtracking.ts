/**
 * The values of a program by backtracking: a needed choice is overwritten with its left alternative, and later all
 * changes since then are undone and it gets its right one. This shares the lowered rules with the bubbling evaluator,
 * but uses no dominators, no engine and no steps at positions.
 */
import { CHOICE } from "../../model/graph.js";
import { Inconclusive } from "../../support/errors.js";
import { quote } from "../../support/text.js";
import { ProgramError } from "../error.js";
import { isFree } from "../free.js";
import type { Program } from "../lowering/program.js";
import { type Consultation, consult, pathOfRoot, selfDependent } from "../needed.js";
import { showValue } from "../show.js";
import { type DefinitionalTree, FAILED } from "../symbols.js";
import { type Cell, Cells } from "./cells.js";

/** What is still to be evaluated, as a list that choice points can share. */
interface Demand {
  cell: Cell;
  /** Whether the cell's arguments must be evaluated too, and not just its head. */
  toNormalForm: boolean;
  /** The length of the chain of demands that led to this one. */
  depth: number;
  next: Demand | undefined;
}

interface Options {
  /** A run-time error ends only its own path, as suits a search for one given value. */
  skipsErrors?: boolean;
  /** It is `Inconclusive` to narrow a variable where other systems suspend. */
  mustNotSuspend?: boolean;
}

export class Backtracking {
  readonly cells = new Cells();
  steps = 0;
  /** Whether some path was given up for want of fuel. */
  ranOutOfFuel = false;

  constructor(
    private readonly program: Program,
    private readonly options: Options = {},
  ) {}

  /** Yields each value, and undefined after each step. A path may take `fuel` steps. */
  *run(fuel = Number.POSITIVE_INFINITY): Generator<string | undefined> {
    const { cells } = this;
    const { symbols, start } = this.program;
    const root = cells.fromGraph(start);
    const undoLog: Cell[] = [];
    const choicePoints: { choice: Cell; demand: Demand; undoLength: number; fuelLeft: number }[] = [];
    const forward = (cell: Cell, to: Cell): void => {
      if (cell === to) throw selfDependent();
      cell.forward = to;
      if (choicePoints.length > 0) undoLog.push(cell);
      this.steps++;
    };
    let demand: Demand | undefined = { cell: root, toNormalForm: true, depth: 0, next: undefined };

    for (let fuelLeft = fuel; ; yield undefined) {
      const cell: Cell | undefined = demand && cells.resolve(demand.cell);
      // This path has ended, in a value, in a failure or for want of fuel. Go back to the last choice.
      if (!demand || !cell || cell.label === FAILED || fuelLeft <= 0) {
        if (!demand) yield showValue(symbols, cells, cells.resolve(root));
        else if (fuelLeft <= 0) this.ranOutOfFuel = true;
        const point = choicePoints.pop();
        if (!point) return;
        for (const undone of undoLog.splice(point.undoLength)) undone.forward = undefined;
        ({ demand, fuelLeft } = point);
        forward(point.choice, cells.arg(point.choice, 1));
        continue;
      }
      // A chain of demands longer than the heap has gone round a cycle.
      if (demand.depth > cells.made) throw selfDependent();
      const tree = symbols.treeOf(cell.label);
      const depth: number = demand.depth + 1;
      if (cell.label === CHOICE) {
        choicePoints.push({ choice: cell, demand, undoLength: undoLog.length, fuelLeft: --fuelLeft });
        forward(cell, cells.arg(cell, 0));
      } else if (tree) {
        const need: Consultation<Cell> | undefined = this.needOf(cell, tree);
        if (!need) forward(cell, cells.make(FAILED, []));
        else if (need.is === "binding") forward(cells.arg(need.at.node, 0), cells.arg(need.at.node, 1));
        else if (need.is !== "rewrite") demand = { cell: need.at.node, toNormalForm: false, depth, next: demand };
        else {
          if (this.options.mustNotSuspend && isFree(need.at.node.label) && symbols.rigid.has(cell.label))
            throw new Inconclusive(`a free variable meets ${quote(cell.label)}, where some systems suspend`);
          forward(need.at.node, cells.contract(need.at.node, need.rule));
          // The demand moves on to the current cell. Otherwise each step of a long loop would follow all the earlier
          // `forward` links again.
          demand = { ...demand, cell };
          fuelLeft--;
        }
      } else {
        const args: Cell[] = demand.toNormalForm ? cell.args : [];
        demand = args.reduceRight(
          (next: Demand | undefined, arg) => ({ cell: arg, toNormalForm: true, depth, next }),
          demand.next,
        );
      }
    }
  }

  /** Undefined for a run-time error that is skipped. */
  private needOf(cell: Cell, tree: DefinitionalTree): Consultation<Cell> | undefined {
    try {
      return consult(this.program.symbols, this.cells, pathOfRoot(cell), tree);
    } catch (error) {
      if (this.options.skipsErrors && error instanceof ProgramError) return undefined;
      throw error;
    }
  }
}
