import { runReplay } from "../../commands/replay.js";
import { parseGraph, parseRule } from "../../index.js";
import { withSolver } from "../../properties/smt/solver.js";
import { bundleOf } from "../../reports/formats/bundle.js";
import { AWKWARD_LABELS } from "./cases.js";
import { quietJob } from "./jobs.js";

export const bundle = async (report) => (await bundleOf(report, new Map(), new Map())).files;

/** A fault of `paper` at the second step of a case in which every label, and the file's name, tries to be markup. */
export function awkwardReport() {
  const labels = AWKWARD_LABELS.map((label) => `#${JSON.stringify(label)}`).join(" ");
  const saved = {
    file: "<img src=x>|b\x1b[2J.json",
    graph: parseGraph(`p z (h (id z)) (g ${labels}) start where z = A`),
    steps: [
      { op: "rewrite", at: [3], rule: parseRule("start = Done") },
      { op: "rewrite", at: [1, 0], rule: parseRule("id x = x") },
    ],
  };
  return withSolver({}, (solver) =>
    runReplay({ cases: [saved], notes: [] }, { engine: { builtin: "paper" }, oracle: "fast" }, quietJob(solver)),
  );
}
