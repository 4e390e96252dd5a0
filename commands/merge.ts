/** `merge`: join the reports of the shards of one `check` into the report that an unsharded run gives. */

import { describeLimits } from "../model/formats/capabilities.js";
import { conform } from "../model/formats/schema.js";
import { bestOfEachKind, sumCounts } from "../reports/counts.js";
import { type Report, reportSchema } from "../reports/report.js";
import { stopText } from "../reports/stop.js";
import { reportOf } from "../reports/verdict.js";
import { casesIn } from "../runner/files/saved-cases.js";
import { readJson } from "../runner/files/text.js";
import { COMPILER_FLAG } from "../runner/search/compiler-plan.js";
import { boundsSchema } from "../runner/search/plan.js";
import { InputError, within } from "../support/errors.js";
import { quote } from "../support/text.js";
import { LEFT_TO_MERGE } from "./check.js";
import { compilerReport } from "./claims/compiler.js";
import { checkReport } from "./claims/search.js";

type ShardReport = Report & Required<Pick<Report, "shard" | "engine">> & { file: string };

export async function runMerge(files: readonly string[], signal?: AbortSignal): Promise<Report> {
  const read: (ShardReport | undefined)[] = [];
  for (const file of files) read.push(await readJson(file, (value) => shardReport(value, file), signal));
  const reports = read.filter((report) => report !== undefined);
  const unfinished = files.filter((_, i) => !read[i]).map((file) => `${file}: this run did not finish`);
  if (reports.length === 0) return reportOf("merge", { claims: [], problems: unfinished });

  // The shards are compared with one whose engine started, since only such a shard knows the engine's name and version.
  const model = reports.find(hasStarted) ?? reports[0];
  const byIndex = new Map<number, ShardReport>();
  for (const report of reports) {
    const { index, count } = report.shard;
    refuseMismatch(model, report);
    const earlier = byIndex.get(index);
    if (earlier)
      throw new InputError(`${report.file}: shard ${index}/${count} is repeated; ${earlier.file} has it too`);
    byIndex.set(index, report);
  }

  const counts = sumCounts(reports);
  const problems = [...missingShards(byIndex, model.shard.count), ...unfinished, ...counts.problems];
  const ordered = reports.toSorted((a, b) => a.shard.index - b.shard.index);
  const counterexamples = bestOfEachKind(ordered.flatMap((report) => report.counterexamples));
  const flaky = bestOfEachKind(ordered.flatMap((report) => report.flaky));
  const notes = counts.notes.filter((note) => note !== LEFT_TO_MERGE);
  const head = { engine: model.engine, options: model.options };
  const evidence = { ...counts, problems, notes, counterexamples, flaky };
  const [loss] = bestOfEachKind(ordered.flatMap((report) => report.precisionLoss ?? []));
  return {
    ...(isOfCompiler(model) ? compilerReport : checkReport)(head, evidence, loss),
    command: "merge",
  };
}

/** Undefined for a run that did not finish. */
function shardReport(value: unknown, file: string): ShardReport | undefined {
  const report = conform(reportSchema, value);
  const { shard, engine } = report;
  if (report.unfinished) return undefined;
  if (!shard || !engine) throw new InputError("this is not the report of a shard; make one with check --shard I/N");
  if (shard.index < 1 || shard.index > shard.count)
    throw new InputError(`there is no shard ${shard.index}/${shard.count}`);
  within("options", () =>
    conform(isOfCompiler({ engine }) ? boundsSchema.pick({ runs: true, seed: true }) : boundsSchema, report.options),
  );
  // Reading the cases refuses any that is not valid.
  const { counterexamples, flaky, precisionLoss = [] } = report;
  casesIn({ counterexamples: [counterexamples, flaky, precisionLoss].flat() });
  // An earlier release gave the reason for a stop only in words.
  const stopped = report.problems.includes(stopText({ is: "fail-fast" })) ? "fail-fast" : report.stopped;
  return { ...report, shard, engine, file, stopped };
}

function missingShards(present: ReadonlyMap<number, unknown>, count: number): string[] {
  const missing: string[] = [];
  for (let index = 1; index <= count && missing.length < 10; index++) {
    if (!present.has(index)) missing.push(`${index}/${count}`);
  }
  const more = count - present.size > missing.length ? ", …" : "";
  return missing.length > 0 ? [`missing ${missing.length > 1 ? "shards" : "shard"} ${missing.join(", ")}${more}`] : [];
}

function isOfCompiler({ engine: { flags } }: Pick<ShardReport, "engine">): boolean {
  return flags.length === 2 && flags[0] === COMPILER_FLAG;
}

function hasStarted({ engine }: ShardReport): boolean {
  return engine.steps.length > 0;
}

function refuseMismatch(first: ShardReport, other: ShardReport): void {
  // If a shard's engine did not start, what it declares cannot be compared. Such a shard keeps the merge from passing.
  const said = ({ name, version, steps, features, limits = {} }: ShardReport["engine"]): Record<string, unknown> => ({
    "engine's name": name,
    "engine's version": version,
    "engine's steps": steps.join(),
    "engine's features": features?.join(),
    "engine's limits": describeLimits(limits),
  });
  const traits = ({ version, shard, options, seed, engine }: ShardReport): Record<string, unknown> => ({
    version,
    // The releases before rounds, and so before `quick`, dealt out an engine's small cases in another way.
    release: isOfCompiler({ engine }) || "quick" in options ? "this one" : "an earlier one",
    "number of shards": shard.count,
    ...options,
    seed,
    engine: engine.flags.join(" "),
    ...(hasStarted(other) && said(engine)),
  });
  const [ours, theirs] = [traits(first), traits(other)];
  const trait = Object.keys({ ...ours, ...theirs }).find((key) => ours[key] !== theirs[key]);
  if (trait === undefined) return;
  const [here, there] = [theirs, ours].map((each) => quote(String(each[trait] ?? "not set")));
  throw new InputError(
    `${other.file}: this shard does not match ${first.file}: ${trait} is ${here} here and ${there} there`,
  );
}
