// How many of the small faults does the default gate of a compiler catch, by values alone and with a trace? The system
// has no collector, so the goals that allocate are left out. Usage: npm run bench:compiler [-- SEED]
import { FAULTS } from "../test/engines/faults.js";
import { systemOn } from "../test/engines/system.js";
import { firstFailures } from "../test/helpers/first-failure.js";
import { standIn } from "../test/helpers/stand-in.js";

const seed = Number(process.argv[2] ?? 1);

const failuresOf = (name, ...trace) =>
  firstFailures(standIn(systemOn(name), ...trace), { seed, replyTimeout: 600, programSteps: 0 }).then(
    (kinds) => kinds.join(", "),
    ({ message }) => `inconclusive: ${message.split("\n")[0]}`,
  );

const rows = {};
for (const name of Object.keys(FAULTS))
  rows[name] = { "by values": await failuresOf(name), "with a trace": await failuresOf(name, "{trace}") };
console.table(rows);
for (const way of ["by values", "with a trace"]) {
  const caught = Object.values(rows).filter((row) => row[way] && !row[way].startsWith("inconclusive"));
  console.log(`${way}: ${caught.length} of ${Object.keys(rows).length} refuted`);
}
