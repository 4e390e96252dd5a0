// A quick Curry system with one whim, for testing the gate: `node pretend.js WHIM FILE [OTHER]`.
import { existsSync, readFileSync, writeFileSync, writeSync } from "node:fs";
import { directValues } from "#built/curry/reference/direct";

const [whim, file, other] = process.argv.slice(2);
const module = readFileSync(file, "utf8");
const values = directValues(module, 1e7);
const goals = module.match(/^goal\d+ =/gm).length;
const hasTriple = values.some((value) => value.includes("Q"));
const print = (lines) => writeSync(1, lines.map((line) => `${line}\n`).join(""));
const sleep = (seconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, seconds * 1000);
const isFirstTime = () => !existsSync(other) && !writeFileSync(other, "");
const node = (id, label, args, dom) => ({ id, label, args, dom });

/** Logs a pull-tab that gives the shared `A` this dominator. */
function logPullTab(dom) {
  const before = [node(0, "S", [1]), node(1, "?", [2, 2], 0), node(2, "A", [], 1)];
  const after = [node(0, "?", [3, 4]), node(3, "S", [2], 0), node(4, "S", [2], 0), node(2, "A", [], dom)];
  const lines = [
    { graph: { root: 0, nodes: before } },
    { step: { op: "other", name: "pull-tab" }, graph: { root: 0, nodes: after } },
  ];
  writeFileSync(other, lines.map((line) => `${JSON.stringify(line)}\n`).join(""));
}

const WHIMS = {
  correct: () => print(values),
  chatty() {
    print(["Compiling Goals ...", "    ? G1 goal1", "G1", "G1 T", "2 values: G1 A, G1 B"]);
    const respelled = (value) => `\x1b[1m( ${value.replace(/\w+/g, "(Goals.$&)").replaceAll(" ", "  ")} )\x1b[0m\r`;
    print([...values, ...values].reverse().map(respelled));
  },
  silent() {},
  rubbish: () => print(["<b>rubbish</b> ]]> \x07"]),
  "drops-last": () => print(values.filter((value) => value !== values.at(-1))),
  "drops-triples": () => print(values.filter((value) => !value.includes("Q"))),
  "drops-once": () =>
    print(values.filter((value) => !(value.startsWith("G3 ") && !existsSync(other)))) && goals > 2 && isFirstTime(),
  "prints-failed": () => print([...values, ...(module.includes("failed") ? ["G1 failed"] : [])]),
  crashes() {
    if (!hasTriple) return print(values);
    writeSync(2, "<script>alert(1)</script> ]]> \x1b[31m```\x00 panic\n");
    process.exit(101);
  },
  "fails-at-exit"() {
    print(values);
    if (hasTriple) process.exit(3);
  },
  "crashes-on-many": () => (goals > 8 ? process.exit(1) : print(values)),
  hangs() {
    writeFileSync(other, `${process.pid}\n`, { flag: "a" });
    for (const value of values) value.includes("Q") ? sleep(1000) : print([value]);
  },
  slow() {
    sleep(Math.max(0, goals - 2) * 0.25);
    print(values);
  },
  "empty-trace": () => print(values) && writeFileSync(other, ""),
  "bad-trace": () => print(values) && writeFileSync(other, '{"graph":{"root":0,"nodes":[]}}\n'),
  "bare-trace": () => print(values) && writeFileSync(other, '{"graph":{"root":0,"nodes":[{"id":0,"label":"main"}]}}\n'),
  "first-trace-only": () => print(values) && goals === 2 && logPullTab(0),
  "pull-tabs": () => print(values) && logPullTab(0),
  "wrong-pull-tabs": () => print(values) && logPullTab(hasTriple ? 3 : 0),
};

WHIMS[whim]();
