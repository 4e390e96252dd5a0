/** The checker's own copy of an engine's state. It holds no garbage, and shares no code with any engine. */
import { FlatGraph, type GraphView, type Id, NONE, type NodeId } from "../../model/graph.js";
import { Cell } from "./cell.js";
import { DeadCycles } from "./dead-cycles.js";
import { SteadyMap } from "./steady-map.js";

export class Mirror implements GraphView {
  rootCell: Cell;
  /** The number of live cells. */
  liveCount = 0;
  readonly byId = new SteadyMap<Id, Cell>();
  /** The cells by their numbers. An erased cell leaves a hole, and its number is never used again. */
  private readonly cells: (Cell | undefined)[] = [];
  private readonly deadCycles = new DeadCycles(this);

  /** `graph` must be a correct state without garbage. */
  constructor(graph: FlatGraph) {
    const cyclic = graph.cyclicNodes();
    for (let n = 0; n < graph.size; n++)
      this.name(this.make(graph.labels[n], graph.arity(n), cyclic.has(n)), graph.idOf(n));
    for (let n = 0; n < graph.size; n++) {
      const cell = this.cell(n);
      for (let i = 0; i < graph.arity(n); i++) cell.connect(i, this.cell(graph.arg(n, i)));
      if (n !== graph.root) cell.store(this.cell(graph.doms[n]));
    }
    this.rootCell = this.cell(graph.root);
  }

  get root(): NodeId {
    return this.rootCell.n;
  }

  get size(): number {
    return this.cells.length;
  }

  cell(n: NodeId): Cell {
    return this.cells[n] as Cell;
  }

  label(n: NodeId): string {
    return this.cell(n).label;
  }

  arity(n: NodeId): number {
    return this.cell(n).edges.length;
  }

  arg(n: NodeId, index: number): NodeId {
    return this.cell(n).edges[index].target.n;
  }

  dominatorOf(n: NodeId): NodeId {
    return this.cell(n).dominator?.n ?? NONE;
  }

  mayBeOnCycle(n: NodeId): boolean {
    return this.cell(n).mayBeOnCycle;
  }

  make(label: string, arity: number, mayBeOnCycle: boolean): Cell {
    const cell = new Cell(this.cells.length, label, arity, mayBeOnCycle);
    this.cells.push(cell);
    this.liveCount++;
    return cell;
  }

  name(cell: Cell, id: Id): void {
    cell.id = id;
    this.byId.add(id, cell);
  }

  /** Puts `replacement` in the place of `replaced`, and erases the garbage. `made` are the step's new cells. */
  replace(replaced: Cell, replacement: Cell, made: readonly Cell[]): void {
    if (this.rootCell === replaced) this.rootCell = replacement;
    this.deadCycles.redirect(replaced, replacement);
    // After a collapse the replacement is an old cell, and the engine reports each parent, so there is time to move each
    // edge. A made replacement may overwrite the old node in place. No parent is then reported, so all move at once.
    if (replacement.id !== undefined) replaced.giveEdgesTo(replacement);
    else replacement.takeEdgesOf(replaced);
    this.collect(made.slice());
    // Remember the made edges before looking for garbage. When `f (S x) = f x` walks along a cycle, only the new edge
    // keeps the cycle live, and a search would go all the way round to find it.
    for (const cell of made) {
      // Stryker disable next-line ConditionalExpression: a made cell dies only on a cycle, where no anchor then reaches it
      if (!cell.isErased) for (const { target } of cell.edges) this.deadCycles.rememberEdge(cell, target);
    }
    this.collect([replaced]);
  }

  /** The state as a whole graph, numbered canonically. Each cell's `place` becomes its number there. */
  snapshot(): FlatGraph {
    const graph = new FlatGraph();
    const order = [this.rootCell];
    this.rootCell.place = 0;
    for (const cell of order) {
      const n = graph.add(cell.label, cell.edges.length);
      for (let i = 0; i < cell.edges.length; i++) {
        const { target } = cell.edges[i];
        if (order[target.place] !== target) target.place = order.push(target) - 1;
        graph.setArg(n, i, target.place);
      }
    }
    for (let n = 1; n < order.length; n++) graph.doms[n] = (order[n].dominator as Cell).place;
    return graph;
  }

  /** Whether `graph` gives each node the same id as the mirror does. It must be numbered like the last snapshot. */
  hasIdsOf(graph: FlatGraph): boolean {
    return graph.nodes().every((n) => this.byId.get(graph.idOf(n))?.place === n);
  }

  /** Erases those of `suspects` that the root no longer reaches, and all that only they held. The list is used up. */
  private collect(suspects: Cell[]): void {
    for (let cell = suspects.pop(); cell; cell = suspects.pop()) {
      if (cell.isErased || cell === this.rootCell) continue;
      if (!cell.firstIn) this.erase(cell, suspects);
      else for (const dead of this.deadCycles.garbageAround(cell)) this.erase(dead, suspects);
    }
  }

  private erase(cell: Cell, suspects: Cell[]): void {
    cell.isErased = true;
    cell.leaveDominator();
    this.cells[cell.n] = undefined;
    this.liveCount--;
    this.byId.delete(cell.id as Id);
    for (const edge of cell.edges) {
      edge.detach();
      this.deadCycles.unlinked(cell, edge.target);
      suspects.push(edge.target);
    }
  }
}
