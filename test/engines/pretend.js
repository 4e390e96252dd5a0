// Quick Curry systems for testing the gate, each with one whim. helpers/compilers.ts runs them in place of a command.
import { readFileSync, writeFileSync } from "node:fs";
import { directValues } from "../../curry/reference/direct.js";
import { withLeastWork } from "../../generators/programs/work.js";
import { parseGraph } from "../../model/notation/read.js";

const node = (id, label, args, dom) => ({ id, label, args, dom });
const hasTriple = (values) => values.some((value) => value.includes("Q"));
const sleep = (seconds) => new Promise((done) => setTimeout(done, 1000 * seconds));

/** A line of a trace whose state holds these values. */
export const holding = (values) => ({ graph: parseGraph(`tasks ${values.map((value) => `(${value})`).join(" ")}`) });

/** A pull-tab that gives the shared `A` this dominator, and then the values. */
function pullTab(dom, values) {
  const before = [node(0, "S", [1]), node(1, "?", [2, 2], 0), node(2, "A", [], 1)];
  const after = [node(0, "?", [3, 4]), node(3, "S", [2], 0), node(4, "S", [2], 0), node(2, "A", [], dom)];
  return [
    { graph: { root: 0, nodes: before } },
    { step: { op: "other", name: "pull-tab" }, graph: { root: 0, nodes: after } },
    holding(values),
  ];
}

/**
 * From a module, its right `values`, its number of `goals` and the number of this `run`, to what the system does: the
 * lines that it `prints`, its `stderr`, the lines of its `trace`, and its exit `code`.
 */
const WHIMS = {
  correct: () => ({}),
  chatty({ values }) {
    const chat = ["Compiling Goals ...", "    ? G1 goal1", "G1", "G1 T", "2 values: G1 A, G1 B"];
    const respelled = (value) => `\x1b[1m( ${value.replace(/\w+/g, "(Goals.$&)").replaceAll(" ", "  ")} )\x1b[0m\r`;
    return { prints: [...chat, ...[...values, ...values].reverse().map(respelled)] };
  },
  silent: () => ({ prints: [] }),
  rubbish: () => ({ prints: ["<b>rubbish</b> ]]> \x07"] }),
  "drops-last": ({ values }) => ({ prints: values.filter((value) => value !== values.at(-1)) }),
  "drops-triples": ({ values }) => ({ prints: values.filter((value) => !value.includes("Q")) }),
  "drops-once": ({ values, run }) => ({ prints: values.filter((value) => !(run === 2 && value.includes("G3 "))) }),
  "prints-failed": ({ values, module }) => ({
    prints: [...values, ...(module.includes("failed") ? ["G1 failed"] : [])],
  }),
  crashes: ({ values }) =>
    hasTriple(values) && { prints: [], stderr: "<script>alert(1)</script> ]]> \x1b[31m```\x00 panic\n", code: 101 },
  "fails-at-exit": ({ values }) => hasTriple(values) && { code: 3 },
  "crashes-on-many": ({ goals }) => goals > 8 && { prints: [], code: 1 },
  hangs({ values }) {
    const first = values.findIndex((value) => value.includes("Q"));
    return first >= 0 && { prints: values.slice(0, first), code: new Promise(() => undefined) };
  },
  slow: ({ goals }) => sleep(Math.max(0, goals - 2) * 0.25),
  "empty-trace": () => ({ trace: [] }),
  "bad-trace": () => ({ trace: [{ graph: { root: 0, nodes: [] } }] }),
  "bare-trace": () => ({ trace: [{ graph: { root: 0, nodes: [node(0, "main")] } }] }),
  "first-trace-only": ({ goals, values }) => goals === 2 && { trace: pullTab(0, values) },
  "pull-tabs": ({ values }) => ({ trace: pullTab(0, values) }),
  "wrong-pull-tabs": ({ values }) => ({ trace: pullTab(hasTriple(values) ? 3 : 0, values) }),
  "wrong-on-trivial": ({ goals, values }) => ({ trace: pullTab(goals < 3 ? 3 : 0, values) }),
};

/** A system with the whim of this name, or with a whim of the test's own. */
export function pretending(whim) {
  let runs = 0;
  return async (file, traceFile) => {
    const module = readFileSync(file, "utf8");
    const values = directValues(withLeastWork(module), 1e7);
    const goals = module.match(/^goal\d+ =/gm).length;
    const done = await (WHIMS[whim] ?? whim)({ module, values, goals, run: ++runs, file });
    const { prints = values, stderr, trace, code } = done || {};
    if (trace) writeFileSync(traceFile, trace.map((line) => `${JSON.stringify(line)}\n`).join(""));
    return { stdout: prints.map((line) => `${line}\n`).join(""), stderr, code };
  };
}
