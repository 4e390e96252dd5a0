/**
 * Holds an engine's report of changes against a step that the mirror has taken. It accepts only if the full check would.
 * It gives no reason when it does not, since the full check then decides, and explains.
 */
import type { Changes, GraphNode } from "../../model/formats/data.js";
import type { Id } from "../../model/graph.js";
import type { Cell } from "./cell.js";
import type { LocalDominance } from "./dominance.js";
import type { LocalStep } from "./local-step.js";
import type { Mirror } from "./mirror.js";

export class Acceptance {
  /** The live cells that were reported, each with its `reported`. */
  private readonly paired: Cell[] = [];
  /** The reports whose id is that of no old cell that lives: those of made nodes, and any of dead ones. */
  private unpaired = new Map<Id, GraphNode>();
  /** The dominators to store once all are found correct. */
  private readonly writes: [cell: Cell, dominator: Cell][] = [];

  /** If the report is accepted, the mirror takes its ids and dominators. If not, neither that nor this is of further use. */
  accepts(step: LocalStep, truth: LocalDominance, { root, nodes }: Changes): boolean {
    this.unpaired = new Map();
    const { paired, writes } = this;
    if (!this.pairById(step.mirror, nodes) || !this.hasStructure(step, root) || !this.hasDominators(step, truth))
      return false;
    if (step.isInPlace) step.replacement.takeDominatedOf(step.replaced);
    for (let write = writes.pop(); write; write = writes.pop()) write[0].store(write[1]);
    step.mirror.rootCell.store(undefined);
    for (let cell = paired.pop(); cell; cell = paired.pop()) cell.reported = undefined;
    return true;
  }

  /** False if an id stands twice. */
  private pairById({ byId }: Mirror, nodes: readonly GraphNode[]): boolean {
    for (const node of nodes) {
      const cell = byId.get(node.id);
      if (cell ? cell.reported : this.unpaired.get(node.id)) return false;
      if (cell) this.pair(cell, node);
      else this.unpaired.set(node.id, node);
    }
    return true;
  }

  private pair(cell: Cell, node: GraphNode): void {
    cell.reported = node;
    this.paired.push(cell);
  }

  /** Whether the reported cells are right, and the others needed no report. */
  private hasStructure(step: LocalStep, root: Id): boolean {
    const { mirror, replaced, replacement } = step;
    if (!this.matchId(mirror, mirror.rootCell, root)) return false;
    // An engine that overwrites in place does not change the parents.
    if (step.hasUnreportedParent() && !this.matchId(mirror, replacement, replaced.id as Id)) return false;
    for (const cell of this.paired) {
      const { edges } = cell;
      const reported = cell.reported as GraphNode;
      const args = reported.args ?? [];
      if (reported.label !== cell.label || args.length !== edges.length) return false;
      for (let i = 0; i < edges.length; i++) if (!this.matchId(mirror, edges[i].target, args[i])) return false;
    }
    return true;
  }

  /** A made cell takes the first id that stands in its place, if that was reported and no other cell has it. */
  private matchId(mirror: Mirror, cell: Cell, id: Id): boolean {
    if (cell.id !== undefined) return cell.id === id;
    const node = this.unpaired.get(id);
    if (!node || mirror.byId.has(id)) return false;
    mirror.name(cell, id);
    this.pair(cell, node);
    return true;
  }

  /** Checks the cells that were reported, and those that stored a cell of the region. Any other keeps a correct dominator. */
  private hasDominators(step: LocalStep, truth: LocalDominance): boolean {
    for (const cell of this.paired)
      if (!this.admitDominator(step.mirror, truth, cell, (cell.reported as GraphNode).dom)) return false;
    for (const { id, firstDominated } of step.region) {
      // Those that stored the replaced cell now store the replacement, which dominates all that the replaced cell did.
      if (id === step.replaced.id && step.isInPlace) continue;
      for (let cell = firstDominated; cell; cell = cell.nextDominated)
        if (!cell.reported && !this.admitDominator(step.mirror, truth, cell, id)) return false;
    }
    return true;
  }

  private admitDominator(
    { rootCell, byId }: Mirror,
    truth: LocalDominance,
    cell: Cell,
    id: Id | null | undefined,
  ): boolean {
    if (cell === rootCell) return true;
    // No cell is found under a missing id.
    const dominator = byId.get(id as Id);
    if (!dominator || !truth.dominates(dominator, cell)) return false;
    this.writes.push([cell, dominator]);
    return true;
  }
}
