import { confirm } from "../../properties/oracles/confirm.js";
import type { Solver } from "../../properties/smt/solver.js";
import { generatedModuleIn } from "../../reports/curry-module.js";
import type { Counterexample, Report } from "../../reports/report.js";
import { reasonOf } from "../../support/errors.js";

/** A case on which the oracles disagree is no counterexample, but a problem. */
export async function confirmAll(
  findings: readonly Counterexample[],
  solver: Solver,
): Promise<Pick<Report, "counterexamples" | "problems">> {
  const counterexamples: Counterexample[] = [];
  const problems: string[] = [];
  for (const finding of findings) {
    const { after, node, path, property } = finding;
    try {
      // Both reference evaluators have agreed on the values of any generated module that was run.
      const evaluators = ["backtracking", ...(generatedModuleIn(finding) === undefined ? [] : ["rules"])];
      if (property === "values") counterexamples.push({ ...finding, confirmedBy: evaluators });
      else if (property !== "dominators" || after === undefined || node === undefined) counterexamples.push(finding);
      else counterexamples.push({ ...finding, confirmedBy: await confirm({ after, node, path }, solver) });
    } catch (error) {
      problems.push(reasonOf(error));
    }
  }
  return { counterexamples, problems };
}
