// Does the default gate catch each fault that is planted in the C example? Usage: npm run bench:c-faults [-- "{trace}"]
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runCheck } from "../commands/check.js";
import { QUIET, withJob } from "../runner/jobs/job.js";
import { stopSignal } from "../runner/jobs/signals.js";
import { C_FAULTS } from "../test/engines/c-faults.js";
import { withFault } from "../test/helpers/c-example.js";

const scratch = mkdtempSync(join(tmpdir(), "bubblecheck-"));
const rows = {};
for (const [name, fault] of Object.entries(C_FAULTS)) {
  const compiler = [withFault(join(scratch, name), fault), ...process.argv.slice(2)].join(" ");
  // Shrinking would add nothing to the count.
  const stop = new AbortController();
  const { failures } = await withJob(
    { ...QUIET, signal: stopSignal(undefined, stop.signal), announce: () => stop.abort() },
    (job) => runCheck({ compiler }, {}, job),
  );
  rows[name] = { "in the collector": fault.isInCollector, failures: Object.keys(failures).join(", ") };
}
rmSync(scratch, { recursive: true });
console.table(rows);
console.log(`${Object.values(rows).filter(({ failures }) => failures).length} of ${Object.keys(rows).length} caught`);
