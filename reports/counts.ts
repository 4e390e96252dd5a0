/** Joins what several workers, shards or searches found: their counts are added, and one case of each kind is kept. */

import type { Case } from "../model/formats/data.js";
import { compareLists } from "../support/order.js";
import type { Counterexample, Counts, Reach } from "./report.js";
import { STOPS } from "./stop.js";

export function noCounts(): Counts {
  return {
    exhaustive: [],
    random: { runs: 0, steps: 0 },
    replayed: { cases: 0, steps: 0 },
    programs: { runs: 0, steps: 0 },
    checked: { rewrite: 0, bubble: 0 },
    situations: {},
    failures: {},
    problems: [],
    notes: [],
  };
}

export function sumCounts(parts: readonly Counts[]): Counts {
  const sizes = [...new Set(parts.flatMap((part) => part.exhaustive.map((row) => row.nodes)))].sort((a, b) => a - b);
  const all = [noCounts(), ...parts];
  const featureSteps = parts.flatMap((part) => (part.featureSteps ? [part.featureSteps] : []));
  const reach = parts.flatMap((part) => part.reach ?? []);
  const clauses = parts.flatMap((part) => (part.clauses ? [part.clauses] : []));
  const precision = parts.flatMap((part) => part.precision ?? []);
  const reported = parts.flatMap((part) => part.reported ?? []);
  const generated = parts.flatMap((part) => part.generated ?? []);
  const logged = parts.flatMap((part) => part.logged ?? []);
  const uncheckedSteps = parts.flatMap((part) => (part.uncheckedSteps ? [part.uncheckedSteps] : []));
  const stopped = STOPS.find((stop) => parts.some((part) => part.stopped === stop));
  return {
    exhaustive: sizes.map((nodes) => ({
      ...sum(parts.flatMap((part) => part.exhaustive.filter((row) => row.nodes === nodes))),
      nodes,
    })),
    ...(featureSteps.length > 0 && { featureSteps: sorted(sum(featureSteps)) }),
    random: sum(all.map((part) => part.random)),
    ...(reach.length > 0 && { reach: furthest(reach) }),
    ...(precision.length > 0 && { precision: sum(precision) }),
    replayed: sum(all.map((part) => part.replayed)),
    programs: sum(all.map((part) => part.programs)),
    ...(generated.length > 0 && { generated: sum(generated) }),
    ...(logged.length > 0 && { logged: sum(logged) }),
    ...(reported.length > 0 && { reported: sum(reported) }),
    ...(uncheckedSteps.length > 0 && { uncheckedSteps: sorted(sum(uncheckedSteps)) }),
    checked: sum(all.map((part) => part.checked)),
    ...(clauses.length > 0 && {
      clauses: clauses[0].map((clause, i) => ({ ...clause, fired: clauses.some((own) => own[i]?.fired) })),
    }),
    situations: sum(all.map((part) => part.situations)),
    failures: sorted(sum(all.map((part) => part.failures))),
    ...(stopped && { stopped }),
    problems: [...new Set(parts.flatMap((part) => part.problems))].sort(),
    notes: [...new Set(parts.flatMap((part) => part.notes))].sort(),
  };
}

/** For each dimension, the furthest that any run went, and the steps of them all. */
function furthest(rows: readonly Reach[]): Reach[] {
  return [...new Set(rows.map((row) => row.dimension))].sort().map((dimension) => {
    const own = rows.filter((row) => row.dimension === dimension);
    const [{ bound }] = own;
    const reached = Math.max(...own.map((row) => row.reached));
    // A run that was cut for being slow leaves cases unchecked, even if another run reached the bound.
    const reasons = reached < bound ? (["failure", "slow", "limits"] as const) : (["slow"] as const);
    const stopped = reasons.find((reason) => own.some((row) => row.stopped === reason));
    return {
      dimension,
      bound,
      reached,
      steps: own.reduce((total, row) => total + row.steps, 0),
      ...(stopped && { stopped }),
    };
  });
}

function sorted(record: Record<string, number>): Record<string, number> {
  return Object.fromEntries(Object.entries(record).sort());
}

function sum<T extends Record<string, number>>(records: readonly T[]): T {
  const total = new Map<string, number>();
  for (const [key, value] of records.flatMap(Object.entries)) total.set(key, (total.get(key) ?? 0) + value);
  return Object.fromEntries(total) as T;
}

type Ranked = Pick<Counterexample, "kind" | "found">;

/** Of each kind, the `most` failures of lowest rank. They are in the order of the kinds' names, and then of their ranks. */
export function bestOfEachKind<T extends Ranked>(failures: readonly T[], most = 1): T[] {
  const byRank = failures.toSorted((a, b) => compareLists(a.found.rank, b.found.rank));
  const kinds = [...new Set(failures.map(({ kind }) => kind))].sort();
  return kinds.flatMap((kind) => byRank.filter((each) => each.kind === kind).slice(0, most));
}

export function sizeOfCases(cases: readonly Case[]): number {
  return cases.reduce((size, { graph, steps }) => size + graph.nodes.length + steps.length, 0);
}

/** By the nodes and steps of each case and of its history. */
export function smallestFirst(counterexamples: readonly Counterexample[]): Counterexample[] {
  const sizeOf = (each: Counterexample): number => sizeOfCases([...(each.history ?? []), each]);
  return counterexamples.toSorted((a, b) => sizeOf(a) - sizeOf(b));
}
