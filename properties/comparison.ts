/**
 * Compares an engine's answer with the graph that the step must give. `difference` checks the *structure* property, and
 * finds the renaming between the two graphs. `nextWrong` then uses that renaming to check the *dominators* property.
 */
import type { Dominance } from "../model/dominance.js";
import { type FlatGraph, type GraphView, NONE, type NodeId } from "../model/graph.js";
import { plural, quote } from "../support/text.js";

/** One object serves for any number of answers, and keeps the renaming that it found for the last one. */
export class Comparison {
  // Stryker disable ArrayDeclaration: these always hold stale entries, which no result depends on
  /** For each node of the expected graph, the node of the answer; and the other way round. */
  readonly image: NodeId[] = [];
  private readonly preimage: NodeId[] = [];
  // Stryker restore ArrayDeclaration
  /** How many nodes that renaming covers: all of the expected graph, or 0 after a difference. */
  private matched = 0;
  /**
   * After a difference: the node of the expected graph at which it lies, and the index of the wrong argument, if any.
   */
  differsAt: { node: NodeId; index?: number } | undefined;

  /**
   * How `answer` differs from `expected` up to renaming, or undefined if it does not. The numbering of `expected`
   * must be canonical: then an edge leads either to a node met before or to the very next one.
   */
  difference(expected: FlatGraph, answer: GraphView): string | undefined {
    // Stryker disable next-line ConditionalExpression: the search finds the same renaming, only more slowly
    return this.linesUpAsBefore(expected, answer) ? undefined : this.lineUp(expected, answer);
  }

  /** Whether the last renaming that was found turns `expected` into `answer`: each label, and each edge. */
  private linesUpAsBefore({ size, labels, firstEdge, targets }: FlatGraph, answer: GraphView): boolean {
    const { image } = this;
    if (size !== this.matched || image[0] !== answer.root) return false;
    for (let n = 0, edge = 0; n < size; n++) {
      const a = image[n];
      const arity = firstEdge[n + 1] - edge;
      if (answer.label(a) !== labels[n] || answer.arity(a) !== arity) return false;
      for (let i = 0; i < arity; i++) if (answer.arg(a, i) !== image[targets[edge++]]) return false;
    }
    return true;
  }

  /** Finds the renaming, or describes the first difference that rules one out. */
  private lineUp(expected: FlatGraph, answer: GraphView): string | undefined {
    const { image, preimage } = this;
    this.matched = 0;
    // Stryker disable next-line ConditionalExpression,EqualityOperator: an array without holes is only faster
    while (preimage.length < answer.size) preimage.push(0);
    const { size, labels, firstEdge, targets } = expected;
    image[0] = answer.root;
    preimage[answer.root] = 0;
    let matched = 1;
    for (let n = 0; n < size; n++) {
      const a = image[n];
      const first = firstEdge[n];
      const arity = firstEdge[n + 1] - first;
      if (answer.label(a) !== labels[n] || answer.arity(a) !== arity) {
        this.differsAt = { node: n };
        return `${describe(answer, a)} stands where ${describe(expected, n)} should`;
      }
      for (let i = 0; i < arity; i++) {
        const wanted = targets[first + i];
        const given = answer.arg(a, i);
        const isMet = wanted < matched;
        // A node met before must have the same image again. A new one must have an image that no other node has.
        if (isMet ? image[wanted] !== given : preimage[given] < matched && image[preimage[given]] === given) {
          this.differsAt = { node: n, index: i };
          return wrongArgument(expected, n, i, answer.label(given), isMet);
        }
        if (isMet) continue;
        image[wanted] = given;
        preimage[given] = matched++;
      }
    }
    this.matched = matched;
    return undefined;
  }

  /** After a comparison without a difference: the dominator stored on `n`, or NONE if it is missing or dead. */
  storedOn(n: NodeId, answer: GraphView): NodeId {
    const dom = answer.dominatorOf(this.image[n]);
    // Stryker disable next-line ConditionalExpression: the test only saves a slow read at a negative index
    return dom < 0 ? NONE : this.expectedNode(dom);
  }

  /** After a comparison without a difference: the first node from `from` on whose dominator is wrong, or NONE. */
  nextWrong(from: NodeId, answer: GraphView, truth: Dominance): NodeId {
    for (let n = from; n < this.matched; n++) {
      const stored = this.storedOn(n, answer);
      if (stored < 0 || !truth.dominates(stored, n)) return n;
    }
    return NONE;
  }

  /**
   * The preimage of `a`, or NONE if it has none. `preimage` is never cleared, so an entry counts only if `image`
   * agrees.
   */
  private expectedNode(a: NodeId): NodeId {
    const n = this.preimage[a];
    return n < this.matched && this.image[n] === a ? n : NONE;
  }
}

function describe(graph: GraphView, n: NodeId): string {
  return `${quote(graph.label(n))} with ${plural(graph.arity(n), "argument")}`;
}

function wrongArgument(expected: FlatGraph, n: NodeId, index: number, given: string, shared: boolean): string {
  const wanted = expected.labels[expected.arg(n, index)];
  const place = `argument ${index + 1} of ${quote(expected.labels[n])}`;
  if (given !== wanted) return `${place} is ${quote(given)}, and should be ${quote(wanted)}`;
  return shared
    ? `${place} is not the ${quote(wanted)} that it should share with another node`
    : `${place} is a shared ${quote(wanted)}, and should be one of its own`;
}
