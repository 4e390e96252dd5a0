/** The trace that a runtime wrote of one module. It holds many goals, so the check goes on past a fault. */
import { existsSync } from "node:fs";
import { goalIndexOfTags, goalIndicesOf, isInnerTag, isOuterTag } from "../../generators/programs/tags.js";
import type { Graph } from "../../model/formats/data.js";
import type { Id } from "../../model/graph.js";
import type { Fault } from "../../properties/checker.js";
import type { Counts } from "../../reports/report.js";
import { InputError } from "../../support/errors.js";
import { TRACE } from "../drivers/compiler-process.js";
import { readLines } from "../files/text.js";
import { type Line, linesOf } from "../files/traces.js";
import { YieldTimer } from "../jobs/yield-timer.js";
import type { ModuleOrigin, StepsFinding } from "./finding.js";
import type { Setting } from "./harness.js";
import { Tally } from "./tally.js";
import { TraceChecker } from "./trace-checker.js";
import { nameOf, UnseenValues } from "./unseen-values.js";

/** A fault, and where in its module it lies. */
export type LocatedFault = { fault: Fault } & Pick<ModuleOrigin, "suspects" | "case">;

interface CheckedTrace {
  faults: LocatedFault[];
  /** A step after which a dominator is correct, but not immediate. */
  precisionLoss: LocatedFault | undefined;
  /** Why the trace could not be checked to its end: it is missing, empty or malformed. */
  problem: string | undefined;
  counts: Partial<Counts>;
}

/** `values` are those that the command gave, which the trace must show. */
export async function checkTrace(file: string, values: readonly string[], setting: Setting): Promise<CheckedTrace> {
  const tally = new Tally();
  const checker = new TraceChecker({ ...setting, tally });
  const unseen = new UnseenValues(values);
  const findings: StepsFinding[] = [];
  const yieldTimer = new YieldTimer(setting.signal);
  let problem: string | undefined;
  try {
    if (!existsSync(file)) throw new InputError(`the command names ${TRACE}, but wrote no file there`);
    let isPastFault = false;
    for await (const { line, place } of linesOf(file, readLines(file, setting.signal))) {
      await yieldTimer.pauseIfDue();
      unseen.read(line);
      // Past a fault there is no correct state to check from, until the next whole graph that is correct.
      const resumed = "graph" in line ? { graph: line.graph } : undefined;
      const next: Line | undefined = isPastFault ? resumed : line;
      if (!next) continue;
      const faults = await checker.check(next, place);
      // A wrong graph with no step before it may only be what an earlier fault left behind.
      findings.push(...faults.filter(({ kind }) => findings.length === 0 || kind !== "stored-dominator"));
      isPastFault = faults.length > 0;
    }
    if (checker.graphs === 0) throw new InputError(`the command left ${TRACE} empty`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    problem = error.message.replaceAll(file, TRACE);
  }
  await checker.finish();

  const { checked, uncheckedSteps, replayed, precision } = tally.total([]);
  const goalsLacking = unseen.goals;
  const goals = goalIndicesOf(values).length - goalsLacking;
  const { dominators, collections } = checker;
  const logged = { states: replayed.cases, dominators, goals, goalsLacking, collections };
  const counts = { checked, uncheckedSteps, logged, precision, notes: tally.counts.notes };
  return {
    faults: findings.map(located),
    precisionLoss: tally.precisionLoss && located(tally.precisionLoss),
    problem,
    counts,
  };
}

function located({ found, origin, ...fault }: StepsFinding): LocatedFault {
  return { fault, case: origin.case, suspects: suspectsIn(fault.after ?? origin.case.graph, fault.node) };
}

/** The goals whose tags, such as `G3`, lie above the wrong node. If there are none, all whose tags are in the graph. */
function suspectsIn({ nodes }: Graph, node: Id | undefined): number[] {
  const names = new Map(nodes.map(({ id, label }) => [id, nameOf(label)]));
  const parents = new Map<Id, Id[]>(nodes.map(({ id }) => [id, []]));
  for (const { id, args = [] } of nodes) for (const arg of args) parents.get(arg)?.push(id);
  const upFrom = (start: Id): Id[] => {
    const above = new Set([start]);
    for (const id of above) for (const parent of parents.get(id) ?? []) above.add(parent);
    return [...above];
  };
  const goalsAt = (ids: Id[]): number[] =>
    ids.flatMap((id) => {
      const inner = names.get(id) ?? "";
      if (!isInnerTag(inner)) return [];
      const outer = upFrom(id)
        .map((each) => names.get(each) ?? "")
        .find(isOuterTag);
      return goalIndexOfTags(outer ? [outer, inner] : [inner]) ?? [];
    });
  const nearest = node === undefined ? [] : goalsAt(upFrom(node));
  return [...new Set(nearest.length > 0 ? nearest : goalsAt([...names.keys()]))];
}
