/** The runs in a saved case or a report. Answers that it records are checked as a trace; other cases run on an engine. */
import type { Graph, Step } from "../../model/formats/data.js";
import { conform } from "../../model/formats/schema.js";
import { stepText } from "../../reports/case-text.js";
import { explanationOf } from "../../reports/explanation.js";
import { type Counterexample, counterexampleSchema, type EngineRun, reportSchema } from "../../reports/report.js";
import { InputError } from "../../support/errors.js";
import { plural } from "../../support/text.js";
import type { Driver } from "../drivers/driver.js";
import { casesIn, type SavedCase } from "../files/saved-cases.js";
import type { Line, PlacedLine } from "../files/traces.js";
import { foundBy } from "../run/finding.js";
import { harnessFor } from "../run/harness.js";
import { replayCase } from "../run/saved-case.js";
import { recordedWalk } from "./recorded.js";
import { cutIfLong, type FileRun, Walk } from "./walk.js";

export function savedRuns(saved: unknown, file: string): FileRun[] {
  const { counterexamples = [saved], otherReadings, flaky, engine } = Object(saved);
  const values: unknown[] = [counterexamples, otherReadings, flaky].filter(Array.isArray).flat();
  const cases = casesIn("counterexamples" in Object(saved) ? { engine, counterexamples: values } : saved);
  const { engineRuns = [] } = conform(reportSchema.pick({ engineRuns: true }), saved);
  const caseRuns = cases.flatMap((each, i) => {
    const reported = counterexampleSchema.safeParse(values[i]).data;
    // The runs of `step` show a wrong dominator already, but they end before any other fault.
    return engineRuns.length > 0 && reported?.property === "dominators" ? [] : caseRun({ ...each, file }, reported);
  });
  const runs = [...caseRuns, ...engineRuns.map(stepRun)];
  if (runs.length === 0) throw new InputError("this report holds no counterexample");
  return runs;
}

function stepRun({ engine, engineFlags, graph, steps, after }: EngineRun): FileRun {
  const lines = [{ graph }, ...steps.map((step, i) => ({ step, graph: after[i] }))];
  return { title: engine, recorder: engine, engineFlags, walk: () => recordedWalk(placed(lines), engine) };
}

/** `reported` is all that the file says of the case, unless it was written by hand. */
function caseRun(saved: SavedCase, reported?: Counterexample): FileRun {
  if (!reported) return { title: saved.file, walk: (driver) => replayedWalk(saved, driver) };
  const { steps, recent = steps, engine = "the trace", reading } = reported;
  const title = reading ? `${reported.title}, reading "${reading}"` : reported.title;
  const lines = recordedLines(reported);
  const annotated = (walk: Walk): Walk => {
    const skipped = steps.length - recent.length;
    if (lines && skipped > 0) walk.sources[0] = `after ${plural(skipped, "earlier step")}, whose states were not saved`;
    if (walk.fault) return walk;
    // A crash, or a compiler's wrong values, show in no state. They are no fault of an engine that runs the case now.
    if (lines) walk.fault = `the file reports: ${reported.title}`;
    walk.remarks.push(...(lines ? [] : [`the file reports: ${reported.title}`]), ...accountOf(reported));
    return walk;
  };
  if (!lines) return { title, walk: (driver) => replayedWalk(saved, driver).then(annotated) };
  const { file, engineFlags } = saved;
  return { title, recorder: engine, engineFlags, walk: () => recordedWalk(placed(lines), file).then(annotated) };
}

function accountOf(counterexample: Counterexample): string[] {
  const { frames, sentence } = explanationOf(counterexample);
  const unanswered = frames.filter(({ after }) => !after).map(({ outcome }) => `the next step is ${stepText(outcome)}`);
  return [...unanswered, sentence];
}

/** The answers that a counterexample records, as the lines of a trace. */
function recordedLines(counterexample: Counterexample): Line[] | undefined {
  const { graph, steps, states, recent, after, otherStep, values, property } = counterexample;
  if (values) return undefined;
  if (steps.length === 0) {
    // A trace cannot say that a load gave another graph, and that graph alone would look correct.
    if (otherStep === undefined || !after) return [{ graph: after && property !== "structure" ? after : graph }];
    const step = otherStep === "collect" ? { op: "collect" as const } : { op: "other" as const, name: otherStep };
    return [{ graph }, { step, graph: after }];
  }
  const befores = recent ?? states ?? [graph];
  if (befores.length === 0 || (!recent && befores.length !== steps.length)) return undefined;
  const answers: (Graph | undefined)[] = [...befores.slice(1), after];
  const answered = (step: Step, i: number): Line[] => (answers[i] ? [{ step, graph: answers[i] }] : []);
  return [{ graph: befores[0] }, ...steps.slice(-befores.length).flatMap(answered)];
}

function placed(lines: readonly Line[]): PlacedLine[] {
  return lines.map((line) => ({ line, place: "" }));
}

async function replayedWalk(saved: SavedCase, driver: Driver): Promise<Walk> {
  const walk = new Walk();
  const replay = async (): Promise<void> => {
    const { unfinished } = await replayCase(harnessFor(driver, walk.setting()), saved, foundBy("corpus"));
    if (unfinished) walk.remarks.push(unfinished);
  };
  await cutIfLong(walk, replay());
  return walk;
}
