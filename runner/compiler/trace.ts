/** The trace that a runtime wrote of one module. It holds many goals, so the check goes on past a fault. */
import { existsSync } from "node:fs";
import { goalIndexOf } from "../../generators/programs/module.js";
import type { Oracle } from "../../model/dominance.js";
import type { Graph } from "../../model/formats/data.js";
import type { Id } from "../../model/graph.js";
import { Checker } from "../../properties/checker.js";
import { InputError, within } from "../../support/errors.js";
import { entriesOf, toTraceLine } from "../files/traces.js";
import { YieldTimer } from "../jobs/yield-timer.js";
import { Tally } from "../run/tally.js";
import { TraceChecker } from "../run/trace-checker.js";
import { TRACE } from "./command.js";
import type { Failure } from "./failure.js";

export interface CheckedTrace {
  failures: Failure[];
  /** Why the trace could not be checked to its end: it is missing, empty or malformed. */
  problem?: string;
  tally: Tally;
  /** How many stored dominators were checked. */
  dominators: number;
}

export async function checkTrace(file: string, oracle: Oracle, signal: AbortSignal): Promise<CheckedTrace> {
  const result: CheckedTrace = { failures: [], tally: new Tally(), dominators: 0 };
  if (!existsSync(file)) return { ...result, problem: `the command names ${TRACE}, but wrote no file there` };
  const { failures, tally } = result;
  const yieldTimer = new YieldTimer(signal);
  let checker: TraceChecker | undefined;
  try {
    for await (const { value, place } of entriesOf(file, signal)) {
      if (yieldTimer.due) await yieldTimer.pause();
      // Past a fault there is no correct state to check from, until the next whole graph that is correct.
      const isPastFault = !checker && failures.length > 0;
      const line = isPastFault ? wholeGraphIn(value, place) : value;
      if (line === undefined) continue;
      checker ??= new TraceChecker({ checker: new Checker(oracle), signal, yieldTimer }, tally);
      // `checked` counts live nodes. The root of each whole graph is taken off, since it stores no dominator.
      const before = checker.checked - checker.graphs;
      const faults = await checker.check(line, place);
      result.dominators += checker.checked - checker.graphs - before;
      if (faults.length > 0) checker = undefined;
      // A wrong graph with no step before it may only be what an earlier fault left behind.
      const own = failures.length > 0 ? faults.filter(({ kind }) => kind !== "stored-dominator") : faults;
      failures.push(...own.map((evidence) => ({ evidence, suspects: suspectsOf(evidence) })));
    }
    await checker?.finish();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...result, problem: error.message.replaceAll(file, TRACE) };
  }
  const isEmpty = tally.counts.replayed.cases === 0;
  return isEmpty ? { ...result, problem: `the command left ${TRACE} empty` } : result;
}

function wholeGraphIn(value: unknown, place: string): { graph: Graph } | undefined {
  const line = within(place, () => toTraceLine(value));
  return "graph" in line ? { graph: line.graph } : undefined;
}

/** The goals whose tags, such as `G3`, lie above the wrong node. If there are none, all whose tags are in the graph. */
function suspectsOf({ after, graph, node }: Failure["evidence"]): number[] {
  const { nodes } = after ?? graph;
  const parents = new Map<Id, Id[]>(nodes.map(({ id }) => [id, []]));
  for (const { id, args = [] } of nodes) for (const arg of args) parents.get(arg)?.push(id);
  const above = new Set(node === undefined ? [] : [node]);
  for (const id of above) for (const parent of parents.get(id) ?? []) above.add(parent);
  const goalsIn = (some: Graph["nodes"]): number[] => [
    ...new Set(some.flatMap(({ label }) => goalIndexOf(label.slice(label.lastIndexOf(".") + 1)) ?? [])),
  ];
  const nearest = goalsIn(nodes.filter(({ id }) => above.has(id)));
  return nearest.length > 0 ? nearest : goalsIn(nodes);
}
