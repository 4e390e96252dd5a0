// Does the default gate catch each fault that is planted in the C example? Usage: npm run bench:c-faults [-- "{trace}"]
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { C_FAULTS } from "../test/engines/c-faults.js";
import { withFault } from "../test/helpers/c-example.js";
import { firstFailures } from "../test/helpers/first-failure.js";

const scratch = mkdtempSync(join(tmpdir(), "bubblecheck-"));
const rows = {};
for (const [name, fault] of Object.entries(C_FAULTS)) {
  const compiler = [withFault(join(scratch, name), fault), ...process.argv.slice(2)].join(" ");
  rows[name] = { "in the collector": fault.isInCollector, failures: (await firstFailures(compiler)).join(", ") };
}
rmSync(scratch, { recursive: true });
console.table(rows);
console.log(`${Object.values(rows).filter(({ failures }) => failures).length} of ${Object.keys(rows).length} caught`);
