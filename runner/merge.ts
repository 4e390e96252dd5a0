/** `merge`: join the reports of the shards of one `check` into the report that an unsharded run gives. */
import { InputError, quote, within } from "../model/errors.js";
import { conform } from "../model/schema.js";
import { checkReport } from "./check.js";
import { onePerKind, sumCounts } from "./counts.js";
import { readJson } from "./files.js";
import { type Report, reportSchema } from "./result.js";
import { casesIn } from "./saved.js";
import { boundsSchema } from "./search/plan.js";

type ShardReport = Report & Required<Pick<Report, "shard" | "engine">> & { file: string };

export function runMerge(files: readonly string[]): Report {
  const reports = files.map((file) => readJson(file, (value) => ({ ...shardReport(value), file })));
  const [first] = reports;
  const byIndex = new Map<number, ShardReport>();
  for (const report of reports) {
    const { index, count } = report.shard;
    refuseMismatch(first, report);
    const earlier = byIndex.get(index);
    if (earlier)
      throw new InputError(`${report.file}: shard ${index}/${count} is repeated; ${earlier.file} has it too`);
    byIndex.set(index, report);
  }

  const counts = sumCounts(reports);
  const { count } = first.shard;
  if (byIndex.size < count) {
    const missing: number[] = [];
    for (let index = 1; index <= count && missing.length < 10; index++) if (!byIndex.has(index)) missing.push(index);
    const more = count - byIndex.size > missing.length ? ", …" : "";
    counts.problems.unshift(
      `missing ${missing.length > 1 ? "shards" : "shard"} ${missing.map((i) => `${i}/${count}`).join(", ")}${more}`,
    );
  }
  const ordered = reports.toSorted((a, b) => a.shard.index - b.shard.index);
  const counterexamples = onePerKind(ordered.flatMap((report) => report.counterexamples));
  const flaky = onePerKind(ordered.flatMap((report) => report.flaky));
  const { engine } = ordered.find(hasStarted) ?? first;
  const merged = checkReport(engine, first.options, { ...counts, counterexamples, flaky });
  return { ...merged, command: "merge" };
}

function shardReport(value: unknown): Omit<ShardReport, "file"> {
  const report = conform(reportSchema, value);
  const { shard, engine } = report;
  if (!shard || !engine) throw new InputError("this is not the report of a shard; make one with check --shard I/N");
  if (shard.index < 1 || shard.index > shard.count)
    throw new InputError(`there is no shard ${shard.index}/${shard.count}`);
  within("options", () => conform(boundsSchema, report.options));
  casesIn({ counterexamples: [...report.counterexamples, ...report.flaky] });
  return { ...report, shard, engine };
}

function hasStarted({ engine }: ShardReport): boolean {
  return engine.steps.length > 0;
}

function refuseMismatch(first: ShardReport, other: ShardReport): void {
  // An engine that did not start has not told its name. That shard is inconclusive, which is refusal enough.
  const named = hasStarted(first) && hasStarted(other);
  const traits = ({ version, shard, options, seed, engine }: ShardReport): Record<string, unknown> => ({
    version,
    "number of shards": shard.count,
    ...options,
    seed,
    engine: engine.flags.join(" "),
    "engine's name": named ? engine.name : "",
    "engine's steps": named ? engine.steps.join() : "",
  });
  const [ours, theirs] = [traits(first), traits(other)];
  const trait = Object.keys({ ...ours, ...theirs }).find((key) => ours[key] !== theirs[key]);
  if (trait === undefined) return;
  const [here, there] = [theirs, ours].map((each) => quote(String(each[trait] ?? "not set")));
  throw new InputError(
    `${other.file}: this shard does not match ${first.file}: ${trait} is ${here} here and ${there} there`,
  );
}
