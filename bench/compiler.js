// How many of the small faults does the default gate of a compiler catch, by values alone and with a trace?
// Usage: npm run bench:compiler [-- SEED]
import { runCheck } from "../commands/check.js";
import { QUIET, withJob } from "../runner/jobs/job.js";
import { stopSignal } from "../runner/jobs/signals.js";
import { FAULTS } from "../test/engines/faults.js";
import { systemOn } from "../test/engines/system.js";
import { standIn } from "../test/helpers/stand-in.js";

const seed = Number(process.argv[2] ?? 1);

/** The kinds of failure in the first batch that has any. Shrinking them would add nothing to the count. */
async function failuresOf(name, ...trace) {
  const stop = new AbortController();
  const { failures, problems } = await withJob(
    { ...QUIET, signal: stopSignal(undefined, stop.signal), announce: () => stop.abort() },
    (job) => runCheck({ compiler: standIn(systemOn(name), ...trace) }, { seed, replyTimeout: 600 }, job),
  );
  return Object.keys(failures).join(", ") || (problems.length > 0 ? `inconclusive: ${problems[0].split("\n")[0]}` : "");
}

const rows = {};
for (const name of Object.keys(FAULTS))
  rows[name] = { "by values": await failuresOf(name), "with a trace": await failuresOf(name, "{trace}") };
console.table(rows);
for (const way of ["by values", "with a trace"]) {
  const caught = Object.values(rows).filter((row) => row[way] && !row[way].startsWith("inconclusive"));
  console.log(`${way}: ${caught.length} of ${Object.keys(rows).length} refuted`);
}
