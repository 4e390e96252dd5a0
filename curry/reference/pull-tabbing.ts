/**
 * Evaluation by pull-tabbing, to compare costs with. A needed choice moves up one node at a time, and its copies keep
 * its identity. At the root it splits the computation, and a fingerprint remembers which side each part took.
 */
import { CHOICE } from "../../model/graph.js";
import { SIDES, type Side } from "../../model/step.js";
import { Inconclusive } from "../../support/errors.js";
import type { Program } from "../lowering/program.js";
import { firstUnevaluated, needOf } from "../needed.js";
import { showValue } from "../show.js";
import { type Cell, Cells } from "./cells.js";

export class PullTabbing {
  readonly cells = new Cells();
  steps = 0;

  constructor(private readonly program: Program) {}

  /** Yields each value, and undefined after each step. The parts take one step each in turn. */
  *run(): Generator<string | undefined> {
    const { cells } = this;
    const { symbols, start } = this.program;
    const queue = [{ cell: cells.fromGraph(start), fingerprint: new Map<number, Side>() }];
    for (let task = queue.shift(); task; task = queue.shift()) {
      const root = cells.resolve(task.cell);
      const first = firstUnevaluated(symbols, cells, root);
      if (first === "value") yield showValue(symbols, cells, root);
      if (typeof first === "string") continue;

      const need = needOf(symbols, cells, first);
      if (need.is === "binding") throw new Inconclusive("pull-tabbing cannot bind one free variable to another");
      const { node, index, parent } = need.at;
      if (need.is === "rewrite") node.forward = cells.contract(node, need.rule);
      else if (parent) parent.node.forward = this.pull(parent.node, index, node);
      else {
        const { fingerprint } = task;
        for (const side of SIDES.filter((each) => (fingerprint.get(node.identity) ?? each) === each)) {
          this.steps++;
          queue.push({ cell: node.args[side], fingerprint: new Map(fingerprint).set(node.identity, side) });
        }
        continue;
      }
      this.steps++;
      queue.push(task);
      yield undefined;
    }
  }

  private pull(parent: Cell, index: number, choice: Cell): Cell {
    const copies = choice.args.map((alternative) =>
      this.cells.make(parent.label, parent.args.with(index, alternative)),
    );
    return this.cells.make(CHOICE, copies, choice.identity);
  }
}
