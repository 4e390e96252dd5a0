/** Joins what several workers, shards or searches found: their counts are added, and one case of each kind is kept. */

import type { Case } from "../model/formats/data.js";
import { compareLists } from "../support/order.js";
import type { Counterexample, Counts, Reach } from "./report.js";
import { STOPS } from "./stop.js";

/** The counts that are records of numbers: those with fixed keys, and those whose keys are the names that were met. */
const TOTALS = ["random", "precision", "replayed", "programs", "generated", "logged", "reported", "checked"] as const;
const BY_NAME = ["featureSteps", "goalsUsing", "uncheckedSteps", "failures"] as const;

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

export function sumCounts(parts: readonly Partial<Counts>[]): Counts {
  const all = [noCounts(), ...parts];
  /** The field, from each part that has it. */
  const each = <K extends keyof Counts>(field: K): NonNullable<Counts[K]>[] =>
    all.map((part) => part[field]).filter((value) => value !== undefined) as NonNullable<Counts[K]>[];
  const totals = TOTALS.filter((field) => each(field).length > 0).map((field) => [field, sum(each(field))]);
  const byName = BY_NAME.filter((field) => each(field).length > 0).map((field) => [field, sorted(sum(each(field)))]);
  const [rows, reach, clauses] = [each("exhaustive").flat(), each("reach").flat(), each("clauses")];
  const sizes = [...new Set(rows.map((row) => row.nodes))].sort((a, b) => a - b);
  const stopped = STOPS.find((stop) => each("stopped").includes(stop));
  return {
    exhaustive: sizes.map((nodes) => ({ ...sum(rows.filter((row) => row.nodes === nodes)), nodes })),
    ...Object.fromEntries([...totals, ...byName]),
    situations: sum(each("situations")),
    ...(reach.length > 0 && { reach: furthest(reach) }),
    ...(clauses.length > 0 && {
      clauses: clauses[0].map((clause, i) => ({ ...clause, fired: clauses.some((own) => own[i]?.fired) })),
    }),
    ...(stopped && { stopped }),
    problems: [...new Set(each("problems").flat())].sort(),
    notes: [...new Set(each("notes").flat())].sort(),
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

type Ranked = Pick<Counterexample, "kind" | "language" | "found">;

/** Failures of a compiler that need different parts of the language are kept apart, as if of different kinds. */
export function fullKindOf({ kind, language = [] }: Omit<Ranked, "found">): string {
  return [kind, ...language].join("-");
}

/** Of each kind, the `most` failures of lowest rank. They are in the order of the kinds' names, and then of their ranks. */
export function bestOfEachKind<T extends Ranked>(failures: readonly T[], most = 1): T[] {
  const byRank = failures.toSorted((a, b) => compareLists(a.found.rank, b.found.rank));
  const kinds = [...new Set(failures.map(fullKindOf))].sort();
  return kinds.flatMap((kind) => byRank.filter((each) => fullKindOf(each) === kind).slice(0, most));
}

export function sizeOfCases(cases: readonly Case[]): number {
  return cases.reduce((size, { graph, steps }) => size + graph.nodes.length + steps.length, 0);
}

/** By the nodes and steps of each case and of its history. */
export function smallestFirst(counterexamples: readonly Counterexample[]): Counterexample[] {
  const sizeOf = (each: Counterexample): number => sizeOfCases([...(each.history ?? []), each]);
  return counterexamples.toSorted((a, b) => sizeOf(a) - sizeOf(b));
}
