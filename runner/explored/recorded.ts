/** The lines of a trace as a walk. Each is checked as `verify` checks it. */
import { titleOf } from "../../properties/kinds.js";
import { InputError } from "../../support/errors.js";
import type { Line, PlacedLine } from "../files/traces.js";
import { TraceChecker } from "../run/trace-checker.js";
import { Walk } from "./walk.js";

export async function recordedWalk(
  lines: AsyncIterable<PlacedLine> | Iterable<PlacedLine>,
  file: string,
): Promise<Walk> {
  const walk = new Walk();
  let source = "";
  const trace = new TraceChecker(walk.setting(() => source));
  for await (const { line, place } of lines) {
    source = [ownStepOf(line), place].filter(Boolean).join(" · ");
    const [finding] = await trace.check(line, place || file);
    if (!finding) continue;
    // Only the trace knows what led to a state that stands alone, and so what its fault is called.
    walk.fault = titleOf(finding.kind);
    break;
  }
  if (walk.states.length === 0) throw new InputError(`${file}: there is no graph in it`);
  return walk;
}

/** The name of a step that is neither a rewrite nor a bubbling step. */
function ownStepOf({ step }: Line): string | undefined {
  if (step?.op === "collect") return "a collection";
  return step?.op === "other" ? `${step.name}, whose structure is not checked` : undefined;
}
