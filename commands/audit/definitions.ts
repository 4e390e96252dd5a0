/** The paper's definitions of bubbling, checked of every small case without an engine between. */
import { families, graphs, setAttribute, startBatches } from "../../generators/exhaustive/cases.js";
import { editableCaseOf, graphOf } from "../../generators/shrinking/editable-case.js";
import { withReadableLabels } from "../../generators/shrinking/readable-labels.js";
import { DominatorTree } from "../../model/dominance.js";
import { definition4 } from "../../model/engines/definition4.js";
import { HeapEngine } from "../../model/engines/engine.js";
import { Paper } from "../../model/engines/paper.js";
import { CHOICE, type FlatGraph, NONE } from "../../model/graph.js";
import { printGraph } from "../../model/notation/print.js";
import { applyStep, type Outcome } from "../../model/step.js";
import { roleOf, titleOf } from "../../properties/kinds.js";
import { sameValues } from "../../properties/values.js";
import type { Claim } from "../../reports/report.js";
import { NOTHING_CHECKED } from "../../reports/verdict.js";
import type { YieldTimer } from "../../runner/jobs/yield-timer.js";
import { plural } from "../../support/text.js";

/** Each outcome's `before` is overwritten by the next. */
function* everyBubbling(nodes: number): Generator<Outcome> {
  const bounds = { nodes, arity: 2, cyclic: false, pattern: 0, rhs: 0 };
  for (const shape of graphs(bounds)) {
    for (const batch of startBatches(shape, "correct")) {
      for (const { graph, step, starts } of families(shape, batch, ["bubble"], bounds)) {
        for (const start of starts) yield applyStep(setAttribute(graph, start), step);
      }
    }
  }
}

/** The same step, with each set of the other binary nodes as further choices. */
function* withMoreChoices({ before, site, step }: Outcome): Generator<Outcome> {
  const binary = before.nodes().filter((n) => n !== site && before.arity(n) === 2);
  for (let set = 0; set < 2 ** binary.length; set++) {
    const graph = before.copy();
    for (const [i, n] of binary.entries()) if ((set >> i) & 1) graph.labels[n] = CHOICE;
    yield applyStep(graph, step);
  }
}

class Score {
  cases = 0;
  failures = 0;
  readonly reasons = new Set<string>();
  private smallest = "";

  add(graph: FlatGraph, reasons: readonly string[]): void {
    this.cases++;
    if (reasons.length === 0) return;
    this.failures++;
    this.smallest ||= printGraph(graphOf(withReadableLabels(editableCaseOf(graph, [])).graph).graph);
    for (const reason of reasons) this.reasons.add(reason);
  }

  claim(id: string, title: string, nodes: number): Claim {
    const bounds = `${plural(this.cases, "bubbling step")}: every acyclic graph of up to ${plural(nodes, "node")} and arity 2`;
    const head = { id, title, bounds, nodes, method: "search" } as const;
    if (this.cases === 0) return { ...head, verdict: "inconclusive", detail: NOTHING_CHECKED };
    if (this.failures === 0) return { ...head, verdict: "holds" };
    const detail = `fails in ${plural(this.failures, "case")} (${[...this.reasons].join("; ")}), first in ${this.smallest}`;
    return { ...head, verdict: "refuted", detail };
  }
}

export async function checkDefinitions(nodes: number, yieldTimer: YieldTimer): Promise<Claim[]> {
  const [values, correctness, agreement] = [new Score(), new Score(), new Score()];
  const paper = new HeapEngine(new Paper());
  for (const outcome of everyBubbling(nodes)) {
    if (yieldTimer.due) await yieldTimer.pause();
    const { before, graph, step, site } = outcome;
    const defined = definition4(outcome);
    const truth = new DominatorTree(graph);
    const wrong = graph
      .nodes()
      .filter((n) => n !== graph.root && (defined[n] === NONE || !truth.dominates(defined[n], n)));
    correctness.add(
      before,
      wrong.map((n) => titleOf(roleOf(outcome, n))),
    );

    const computed = paper.load(before).step(step).state().doms;
    const isOverwritten = (n: number): boolean =>
      n === outcome.survivorOf(before.arg(site, 0)) && computed[n] === outcome.replacement;
    const differences = graph.nodes().filter((n) => computed[n] !== defined[n]);
    agreement.add(
      before,
      differences.map((n) =>
        isOverwritten(n) ? "the second traverse resets the left alternative to r" : titleOf(roleOf(outcome, n)),
      ),
    );

    // The values depend on the attribute only through the destination.
    const immediate = new DominatorTree(before).immediate;
    if (!before.nodes().every((n) => n === site || before.doms[n] === immediate[n])) continue;
    for (const each of withMoreChoices(outcome))
      values.add(each.before, sameValues(each.before, each.graph) ? [] : ["the values change"]);
  }
  return [
    values.claim("definition-3", "Bubbling (Definition 3) keeps the values", nodes),
    correctness.claim("definition-4", "Definition 4 gives correct dominators", nodes),
    agreement.claim("definition-4-algorithm", "The algorithm computes Definition 4", nodes),
  ];
}
