/**
 * Compares an engine's report of changes with the step that the mirror has taken. It accepts a report only if the full
 * check would. It gives no reason for declining one, since the full check then decides and explains.
 */
import type { Changes, GraphNode } from "../../model/formats/data.js";
import type { Id } from "../../model/graph.js";
import type { Cell } from "./cell.js";
import type { LocalDominance } from "./dominance.js";
import type { LocalStep } from "./local-step.js";
import type { Mirror } from "./mirror.js";

export class Acceptance {
  /** The live cells that have been paired with a node of the report, which is their `reported`. */
  private readonly paired: Cell[] = [];
  /** The reported nodes whose id belongs to no live old cell. They are the made nodes, and any garbage. */
  private unpaired = new Map<Id, GraphNode>();
  /** The dominators to store once all are found correct. */
  private readonly writes: [cell: Cell, dominator: Cell][] = [];

  /**
   * If the report is accepted, the mirror takes its ids and dominators. If it is declined, both the mirror and this
   * object are left half updated, and must not be used again.
   */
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

  /**
   * Pairs each reported node with the old cell of its id, if there is one. Returns false if an id is reported twice.
   */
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

  /** Whether each reported cell has the right label and arguments, and no other cell needed to be reported. */
  private hasStructure(step: LocalStep, root: Id): boolean {
    const { mirror, replaced, replacement } = step;
    if (!this.matchId(mirror, mirror.rootCell, root)) return false;
    // A parent may go unreported only if the engine overwrote the replaced node in place, so that it kept its id.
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

  /**
   * Whether `id` can be the id of `cell`. A made cell has none yet, and takes `id` if the report has a node with that
   * id and no other cell has taken it. The cell then joins `paired`, so that its own arguments are checked in turn.
   */
  private matchId(mirror: Mirror, cell: Cell, id: Id): boolean {
    if (cell.id !== undefined) return cell.id === id;
    const node = this.unpaired.get(id);
    if (!node || mirror.byId.has(id)) return false;
    mirror.name(cell, id);
    this.pair(cell, node);
    return true;
  }

  /**
   * Checks the dominators of the reported cells, and of the cells that stored a cell of the region. Any other cell
   * keeps a correct one, by the lemmas that dominance.ts states.
   */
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

  /** Whether the cell called `id` properly dominates `cell`. If so, the pair is added to `writes`. */
  private admitDominator(
    { rootCell, byId }: Mirror,
    truth: LocalDominance,
    cell: Cell,
    id: Id | null | undefined,
  ): boolean {
    if (cell === rootCell) return true;
    // If the engine stored no dominator, `id` is null or undefined, and no cell is found.
    const dominator = byId.get(id as Id);
    if (!dominator || !truth.dominates(dominator, cell)) return false;
    this.writes.push([cell, dominator]);
    return true;
  }
}
