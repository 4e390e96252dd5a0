/** `replay`: run saved counterexamples against an engine. */
import { isBuiltin } from "../model/engines/names.js";
import { type Reading, readingNamed } from "../model/engines/paper.js";
import type { OracleName } from "../properties/oracles/oracle.js";
import { conclude } from "../reports/conclusion.js";
import { sumCounts } from "../reports/counts.js";
import type { Claim, Report } from "../reports/report.js";
import { attributedTo, judgement } from "../reports/verdict.js";
import type { EngineSpec } from "../runner/drivers/open.js";
import type { SavedCase, SavedCases } from "../runner/files/saved-cases.js";
import { type Job, QUIET } from "../runner/jobs/job.js";
import { foundBy } from "../runner/run/finding.js";
import type { Checks } from "../runner/run/harness.js";
import { replayCase, whyNotReplayable } from "../runner/run/saved-case.js";
import { COMPILER_FLAG, type CompilerSpec, compilerInfo, compilerPlanOf } from "../runner/search/compiler-plan.js";
import { findFaults } from "../runner/search/gate.js";
import { searchCompiler } from "../runner/search/modules.js";
import { type Tried, tryOnFreshEngine } from "../runner/triage/fresh-engine.js";
import { InputError } from "../support/errors.js";
import { plural, quote } from "../support/text.js";
import { doubtsAboutTraces } from "./claims/compiler.js";

interface ReplayOptions extends Checks {
  /** By default each case runs on the built-in engine that it was found on, under `reading` if that is given. */
  engine?: EngineSpec | CompilerSpec;
  reading?: Reading;
  oracle: OracleName;
}

export async function runReplay(saved: SavedCases, options: ReplayOptions, job: Job): Promise<Report> {
  const { cases } = saved;
  const engines = cases.map((each) => options.engine ?? recordedEngine(each, options.reading));
  const replays: Tried[] = [];
  for (const [index, each] of cases.entries()) {
    const engine = engines[index];
    const replay = await ("compiler" in engine
      ? replayOnCompiler(each, engine, options, job)
      : replayOnEngine(each, index, engine, options, job));
    if (!options.engine) doubtGuessedEngine(each, replay);
    const reading = recordedReading(each);
    if (reading && replay.engine.flags.join(" ") === "--engine paper")
      replay.notes.push(`${each.file} was found under --reading ${reading}, and is replayed without it`);
    replays.push(replay);
  }

  const claims = replays.map((replay, index) => claimOn(cases, index, replay));
  const counts = sumCounts(replays);
  const isOneEngine = new Set(replays.map(({ engine }) => engine.flags.join())).size === 1;
  const found = {
    engine: isOneEngine ? replays[0].engine : undefined,
    options: { oracle: options.oracle },
    ...counts,
    problems: cases.length > 0 ? counts.problems : ["the files hold no counterexample to replay"],
    notes: [...saved.notes, ...counts.notes],
    counterexamples: replays.flatMap((replay) => replay.counterexamples),
    flaky: replays.flatMap((replay) => replay.flaky),
  };
  return conclude("replay", found, () => ({ claims }));
}

/**
 * A file without `engineFlags` gives only its engine's name, and an outside engine may call itself "paper" too. So if
 * the built-in engine of that name passes, nothing has been shown.
 */
function doubtGuessedEngine({ file, kind, engine, engineFlags }: SavedCase, replay: Tried): void {
  if (kind === undefined || engineFlags) return;
  if (judgement(replay, 1).verdict === "holds") {
    const doubt = `the built-in ${engine} does not fail here, so the case comes from another engine or reading`;
    replay.problems.push(`${file}: ${doubt}; name the one that you mean`);
  } else {
    replay.notes.push(`${file} names its engine ${engine}, which is taken to be the built-in one`);
  }
}

function claimOn(cases: readonly SavedCase[], index: number, replay: Tried): Claim {
  const saved = cases[index];
  const { name, flags } = replay.engine;
  const siblings = cases.filter(({ file }) => file === saved.file);
  return {
    id: `case-${index + 1}`,
    title: siblings.length > 1 ? `${saved.file}, case ${siblings.indexOf(saved) + 1}` : saved.file,
    ...judgement(replay, replay.replayed.cases),
    bounds: boundsOf(saved, replay),
    engine: name,
    ...(flags[2] === "--reading" ? { reading: flags[3] } : {}),
  };
}

function boundsOf({ steps, program, loop }: SavedCase, { programs, engine }: Tried): string {
  if (engine.flags[0] === COMPILER_FLAG) return "this one module";
  if (program) return `the first ${plural(programs.steps, "step")} of ${program.goal} in the saved ${program.file}`;
  if (loop) return `the saved loop, of ${plural(loop.order.length, "step")}`;
  return `this one case, of ${steps.length > 0 ? plural(steps.length, "step") : "a load alone"}`;
}

function recordedReading({ engineFlags, reading }: SavedCase): string | undefined {
  return engineFlags?.[2] === "--reading" ? engineFlags[3] : reading;
}

/** The engine that a file names, if it is a built-in one. A command in a file is shown in the error, and never run. */
function recordedEngine(saved: SavedCase, given?: Reading): EngineSpec {
  const { file, engine, engineFlags = ["--engine", engine] } = saved;
  const [flag, builtin] = engineFlags;
  if (flag !== "--engine" || !isBuiltin(builtin)) {
    const whose = flag === "--engine" || !builtin ? "" : `; this case was found with ${flag} ${quote(builtin)}`;
    if (flag === COMPILER_FLAG) throw new InputError(`${file}: name the compiler, with ${COMPILER_FLAG}${whose}`);
    throw new InputError(
      `${file}: name an engine, with --engine, --policy, --engine-module or --engine-command${whose}`,
    );
  }
  if (builtin !== "paper" && given) throw new InputError("--reading applies only to --engine paper");
  const names = builtin === "paper" ? recordedReading(saved) : undefined;
  const reading = given ?? (names === undefined ? undefined : readingNamed(names));
  if (names !== undefined && !reading) throw new InputError(`${file}: there is no reading ${quote(names)}`);
  return { builtin, reading };
}

async function replayOnCompiler(
  saved: SavedCase,
  { compiler }: CompilerSpec,
  { oracle, replyTimeout }: ReplayOptions,
  job: Job,
): Promise<Tried> {
  const plan = compilerPlanOf(compiler, { oracle, replyTimeout, runs: 0 });
  const quiet = { ...job, ...QUIET };
  const { evidence } = await findFaults((watcher) => searchCompiler({ plan, corpus: [saved] }, watcher), plan, quiet);
  const engine = compilerInfo(compiler);
  const doubts =
    evidence.logged?.dominators === 0 ? ["the trace holds no stored dominator"] : doubtsAboutTraces(evidence);
  const restsOnTrace = saved.values === undefined && evidence.counterexamples.length === 0;
  const problems = [...evidence.problems, ...(restsOnTrace ? doubts : []).map((doubt) => `${saved.file}: ${doubt}`)];
  return { ...evidence, engine, problems, ...attributedTo(engine, evidence) };
}

/** Each case gets a fresh engine, so that its verdict does not depend on the others. */
function replayOnEngine(saved: SavedCase, index: number, engine: EngineSpec, checks: Checks, job: Job): Promise<Tried> {
  return tryOnFreshEngine(
    engine,
    checks,
    job,
    async (harness) =>
      whyNotReplayable(saved, harness.driver.declared.steps) ??
      (await replayCase(harness, saved, foundBy("corpus", [index], saved.file))).unfinished,
  );
}
