/** What can be wrong in the run of a module. */
import { goalIndicesOf } from "../../generators/programs/module.js";
import { titleOf } from "../../properties/kinds.js";
import type { Counterexample } from "../../reports/report.js";
import type { Execution } from "./command.js";

/** Something wrong in the run of a module, and the goals that it points to, by their indices. */
export interface Failure {
  evidence: Omit<Counterexample, "found">;
  suspects: number[];
  /** How the command ended, if it printed a wrong value and then failed. */
  ending?: string;
}

/**
 * The failure of a run, if it has one, apart from its trace. An extra value is a failure however the command ends.
 * Otherwise a crash or a hang is the failure, and explains the values that are missing.
 */
export function failuresOf({ breakdown, otherOutput }: Execution, missing: string[], extra: string[]): Failure[] {
  if (!breakdown && missing.length + extra.length === 0) return [];
  const cause = extra.length === 0 ? breakdown : undefined;
  const kind = cause?.kind ?? "values";
  const evidence: Failure["evidence"] = {
    kind,
    title: titleOf(kind),
    property: cause ? "protocol" : "values",
    // Every counterexample has a graph and steps. This one's evidence is its module, so they are placeholders.
    graph: { root: 0, nodes: [{ id: 0, label: "main" }] },
    steps: [],
    values: { missing: missing.toSorted(), extra: extra.toSorted() },
    ...(cause ? { message: cause.message } : { confirmedBy: ["backtracking", "rules"] }),
    // The other output may explain a missing value, but is of no interest beside an extra one.
    ...(otherOutput && extra.length === 0 && { stderr: otherOutput }),
  };
  // Most systems take the goals in order, so a breakdown points to the first that lacks a value.
  const suspects = cause
    ? goalIndicesOf(missing).slice(0, 1)
    : goalIndicesOf(breakdown ? extra : [...missing, ...extra]);
  return [{ evidence, suspects, ending: cause ? undefined : breakdown?.message }];
}
