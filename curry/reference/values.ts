/** The values that a program should have, and how those of a run differ from them. */
import { Inconclusive } from "../../support/errors.js";
import { plural } from "../../support/text.js";
import type { Program } from "../lowering/program.js";
import { Backtracking } from "./backtracking.js";

/**
 * The values by backtracking, in at most `budget` steps. It yields after each step, so that the caller can pause.
 *
 * `wanted` is for a run that stopped at its first value. The program may then have endless paths, so the search deepens
 * iteratively, and returns just the first of `wanted` that it meets.
 */
export function referenceValues(
  program: Program,
  budget: number,
  wanted?: ReadonlySet<string>,
): Generator<void, Set<string>> {
  return valuesBy(new Backtracking(program, { skipsErrors: wanted !== undefined }), budget, wanted);
}

export function* valuesBy(
  search: Backtracking,
  budget: number,
  wanted?: ReadonlySet<string>,
): Generator<void, Set<string>> {
  const values = new Set<string>();
  for (let fuel = wanted ? 8 : Number.POSITIVE_INFINITY; ; fuel = Math.ceil(fuel * 1.3)) {
    search.ranOutOfFuel = false;
    for (const value of search.run(fuel)) {
      yield;
      if (search.steps > budget) throw new Inconclusive(`backtracking did not finish in ${plural(budget, "step")}`);
      if (value !== undefined) values.add(value);
      if (value !== undefined && wanted?.has(value)) return new Set([value]);
    }
    if (!search.ranOutOfFuel) return values;
  }
}

/**
 * The wrong and missing values in words, or undefined if there are none. With `isPartial`, the run stopped at its first
 * value, so none counts as missing.
 */
export function differenceOfValues(
  values: ReadonlySet<string>,
  reference: ReadonlySet<string>,
  isPartial: boolean,
): string | undefined {
  const only = (a: ReadonlySet<string>, b: ReadonlySet<string>): string[] => [...a].filter((value) => !b.has(value));
  const listed = (what: string, some: string[]): string[] =>
    some.length > 0 ? [`${what}: ${some.slice(0, 5).join(", ")}${some.length > 5 ? ", …" : ""}`] : [];
  const missing = isPartial ? [] : only(reference, values);
  return (
    [...listed("wrong values", only(values, reference)), ...listed("missing values", missing)].join("; ") || undefined
  );
}
