/**
 * The names that nodes have after `where`, through the states of one case. In `f z z where z = C A`, and then
 * `k y y where y = A`, the second shared node is not called z, since that is the name of C.
 */
import { type FlatGraph, NONE, type NodeId } from "../graph.js";
import { NODE_LETTERS, namesOutside } from "./print.js";

/** The nodes of one graph that have been given a name. */
export type NodeNames = Map<NodeId, string>;

export class CaseNames {
  /** The nodes of the present state that have ever had a name. */
  private known: NodeNames = new Map();
  /** The names that are printed even while their node is not shared. */
  private readonly kept = new Set<string>();
  private readonly taken: Set<string>;
  private readonly nextName: () => string;

  /** No node gets one of the `reserved` names, unless `keep` gives it. */
  constructor(reserved: Iterable<string> = []) {
    this.taken = new Set(reserved);
    this.nextName = namesOutside(this.taken, NODE_LETTERS);
  }

  /** Gives these names to nodes of the present state, for as long as those live. */
  keep(names: ReadonlyMap<NodeId, string>): void {
    for (const [n, name] of names) {
      this.known.set(n, name);
      this.kept.add(name);
      this.taken.add(name);
    }
  }

  /** Moves on to the next state, in which `successorOf` says what each node is, or gives NONE. */
  follow(successorOf: (n: NodeId) => NodeId): void {
    this.known = new Map([...this.known].map(([n, name]) => [successorOf(n), name]));
    this.known.delete(NONE);
  }

  /** The names to print the present state with. `toName` gives the nodes that need one, beside those that are kept. */
  in(graph: FlatGraph, toName: (graph: FlatGraph, kept: NodeNames) => NodeId[]): NodeNames {
    for (const label of graph.labels) this.taken.add(label);
    this.avoidConstantsOf(graph);
    const names = new Map([...this.known].filter(([, name]) => this.kept.has(name)));
    for (const n of toName(graph, names)) {
      if (!this.known.has(n)) this.known.set(n, this.nextName());
      names.set(n, this.known.get(n) as string);
    }
    return names;
  }

  /** A rule may bring in a constant that is spelled like a name, and would be read back as that node. */
  private avoidConstantsOf(graph: FlatGraph): void {
    const constants = new Set(graph.labels.filter((_, n) => graph.arity(n) === 0));
    for (const [n, name] of this.known) {
      if (!constants.has(name)) continue;
      let primed = name;
      while (this.taken.has(primed)) primed += "'";
      this.keep(new Map([[n, primed]]));
    }
  }
}
