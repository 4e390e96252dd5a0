// A Curry system that memoises pull-tabs, for first-order modules.
//
// A choice at the root forks a task in two, and each task remembers the side that it took of each choice. When a call
// needs a choice that its task has decided, it is not pulled again. The call gets a copy over that side, which is the
// call's result for this task and for those that descend from it. So one call may have a result for several of a task's
// ancestors, and the right one is that of the nearest. With `isOldestFirst`, a task that has no result of its own takes that of the
// furthest.
import { readFileSync } from "node:fs";
import { lowerProgram } from "../../curry/lowering/program.js";
import { consult, firstUnevaluated, isHead, pathOfRoot, positionOfPath } from "../../curry/needed.js";
import { Cells } from "../../curry/reference/cells.js";
import { showValue } from "../../curry/show.js";

/** A cell belongs to the task `owner` and its descendants. Tasks are numbered as they start. */
class OwnedCells extends Cells {
  owner = 0;

  make(...fields) {
    return Object.assign(super.make(...fields), { owner: this.owner, results: new Map() });
  }

  /** A copy of `cell`, which has `other` at `position`. */
  with(cell, [index, ...below], other) {
    if (index === undefined) return other;
    return this.make(cell.label, cell.args.with(index, this.with(cell.args[index], below, other)));
  }
}

export function memoisedValues(text, isOldestFirst) {
  const { symbols, start } = lowerProgram(text, "Goals.curry");
  const cells = new OwnedCells();

  /** The task whose result for `cell` is taken, if any has one. */
  function holderOf(cell, { lineage }) {
    const ancestors = lineage.slice(0, -1);
    return [lineage.at(-1), ...(isOldestFirst ? ancestors : ancestors.reverse())].find((id) => cell.results.has(id));
  }

  /** Gives `call` another argument: in place, unless that belongs to a younger task than the call does. */
  function replace(call, position, other, owner) {
    cells.owner = owner;
    const copy = cells.with(call, position, other);
    if (owner > call.owner) call.results.set(owner, copy);
    else call.args = copy.args;
  }

  /** One step of `call`, after evaluating the argument that it needs. */
  function advance(call, task) {
    const need = consult(symbols, cells, pathOfRoot(call), symbols.treeOf(call.label));
    cells.owner = call.owner;
    if (need.is === "rewrite") return call.results.set(call.owner, cells.contract(call, need.rule));
    const position = positionOfPath(need.at);
    // The youngest task on whose results the argument rests.
    let owner = call.owner;
    const needed = headOf(need.at.node, task, (result, holder) => {
      owner = Math.max(owner, holder);
      replace(call, position, result, owner);
    });
    if (needed.label !== "?") return;
    const side = task.sides.get(needed.identity);
    if (side !== undefined) return replace(call, position, needed.args[side], task.lineage.at(-1));
    if (owner > call.owner) return;
    cells.owner = call.owner;
    const copies = needed.args.map((alternative) => cells.with(call, position, alternative));
    call.results.set(call.owner, cells.make("?", copies, needed.identity));
  }

  /** Evaluates `cell` to a head or a choice, and tells of each result on the way. */
  function headOf(start, task, onResult) {
    let cell = start;
    while (cell.label !== "?" && !isHead(symbols, cell.label)) {
      const holder = holderOf(cell, task);
      if (holder === undefined) advance(cell, task);
      else {
        cell = cell.results.get(holder);
        onResult(cell, holder);
      }
    }
    return cell;
  }

  const values = [];
  const stack = [{ root: cells.fromGraph(start), lineage: [], sides: new Map() }];
  for (let id = 0; stack.length > 0; id++) {
    const task = stack.pop();
    task.lineage = [...task.lineage, id];
    for (;;) {
      const next = firstUnevaluated(symbols, cells, task.root);
      if (next === "value") values.push(showValue(symbols, cells, task.root));
      if (typeof next === "string") break;
      const head = headOf(next.node, task, () => {});
      const rootWith = (other) => {
        cells.owner = id;
        return cells.with(task.root, positionOfPath(next), other);
      };
      const side = task.sides.get(head.identity);
      if (head.label !== "?") task.root = rootWith(head);
      else if (side !== undefined) task.root = rootWith(head.args[side]);
      else {
        for (const each of [1, 0])
          stack.push({ ...task, root: rootWith(head.args[each]), sides: new Map(task.sides).set(head.identity, each) });
        break;
      }
    }
  }
  return values;
}

export const memoising = (isOldestFirst) => async (file) => ({
  stdout: `${memoisedValues(readFileSync(file, "utf8"), isOldestFirst).join("\n")}\n`,
});
