/** `step`: take steps that were typed by hand, on one engine or several, and show each state. */
import type { TypedCase } from "../model/notation/cases.js";
import type { OracleName } from "../properties/oracles/oracle.js";
import { conclude } from "../reports/conclusion.js";
import { sumCounts } from "../reports/counts.js";
import type { Claim, Report } from "../reports/report.js";
import { judgement } from "../reports/verdict.js";
import { engineText, OUTSIDE_THE_PAPER } from "../reports/wording.js";
import type { EngineInfo, EngineSpec } from "../runner/drivers/open.js";
import type { Job } from "../runner/jobs/job.js";
import { countRun } from "../runner/run/count.js";
import { foundBy } from "../runner/run/finding.js";
import type { Checks } from "../runner/run/harness.js";
import { TypedRun } from "../runner/run/typed-run.js";
import { type Tried, tryOnFreshEngine } from "../runner/triage/fresh-engine.js";
import { InputError } from "../support/errors.js";
import { numbered, plural } from "../support/text.js";

interface StepOptions extends Checks {
  engines: EngineSpec[];
  oracle: OracleName;
}

type Stepped = Tried & { run: TypedRun };

export async function runStep(typed: TypedCase, { engines, ...checks }: StepOptions, job: Job): Promise<Report> {
  const all: Stepped[] = [];
  for (const [index, engine] of engines.entries()) {
    const run = new TypedRun(typed);
    const tried = await tryOnFreshEngine(engine, checks, job, async (harness) => {
      countRun(await run.follow(harness), foundBy("typed", [index]));
      return run.obstacle?.message ?? (typed.steps.length === 0 ? "no step was given" : undefined);
    });
    all.push({ ...tried, run });
  }
  // A step that fits on no engine is a mistake in the input. One that fits on some shows that they have come apart.
  const [{ run: first }] = all;
  if (all.every(({ run }) => run.obstacle instanceof InputError)) throw first.obstacle;

  const titles = numbered(all.map(({ engine }) => titleOf(engine)));
  const named = (text: string, i: number): string => (all.length > 1 ? `${titles[i]}: ${text}` : text);
  const results = all.map((each, i) => ({
    ...each,
    problems: each.problems.map((problem) => named(problem, i)),
    notes: [...each.notes, ...remarksOn(each)].map((note) => named(note, i)),
  }));
  const found = {
    engine: all.length === 1 ? all[0].engine : undefined,
    options: { oracle: checks.oracle },
    ...sumCounts(results),
    counterexamples: results.flatMap(({ counterexamples }) => counterexamples),
    flaky: results.flatMap(({ flaky }) => flaky),
    engineRuns: results.flatMap(({ run, engine }, i) => run.shown.saved(titles[i], engine.flags) ?? []),
  };
  return conclude("step", found, () => ({ claims: results.map((each, i) => claimOn(each, i, titles[i])) }));
}

function titleOf({ name, version, flags }: EngineInfo): string {
  const isBuiltIn = flags[0] === "--engine";
  return isBuiltIn ? engineText({ engine: name, reading: flags[3] }) : [name, version].join(" ").trim();
}

function claimOn(stepped: Stepped, index: number, title: string): Claim {
  const steps = stepped.checked.rewrite + stepped.checked.bubble;
  const faults = stepped.counterexamples.map((each) => each.title).join("; ");
  const reach = steps === 0 ? "no step was checked" : `this one case, of ${plural(steps, "step")}`;
  return {
    id: `engine-${index + 1}`,
    title,
    ...judgement(stepped, steps),
    bounds: faults ? `${steps === 0 ? "at the start" : `at step ${steps}`}: ${faults}` : reach,
  };
}

/** A failure on a kind of step that the engine never promised to take is told as such. */
function remarksOn({ counterexamples, engine, run }: Stepped): string[] {
  const feature = run.featureOfLastStep;
  if (counterexamples.length === 0 || !feature) return [];
  if (engine.flags[1] === "paper") return [OUTSIDE_THE_PAPER[feature]];
  const isDeclared = engine.features?.includes(feature);
  return isDeclared ? [] : [`it does not declare ${feature}, so check sends it no step like the one that failed`];
}
