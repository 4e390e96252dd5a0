// How the time of `run` and `verify` grows with the graph, when steps are checked locally.
// Usage: npm run bench:steps [-- TEXT], which measures only the inputs whose names hold TEXT.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseRule } from "../index.js";

const PERMSORT = "examples/programs/permsort.curry";
const ONES = `knot n = length (take n ones) + head ones where ones = 1 : map id ones
plain n = length (take n ones) + head ones where ones = repeat 1
ring n = length (take (3 * n) xs) where xs = [1..n] ++ xs
`;
const directory = mkdtempSync(join(tmpdir(), "bubblecheck-"));
const grouped = (value) => Math.round(value).toLocaleString("en-US");

const times = (length, make) => Array.from({ length }, (_, i) => make(i));
/** The i-th of a series that jumps about among the numbers from 1 to `size`. */
const scattered = (i, size) => 1 + ((i * 7919) % size);

/**
 * For a size, each gives the nodes of a graph whose root is 0, a rule, and the nodes that step i reports. The first of
 * those has the id of the redex, which is overwritten in place.
 */
const TRACES = {
  "on a growing graph": () => ({
    nodes: [{ id: 0, label: "f" }],
    rule: "f = S f",
    changed: (id) => [
      { id, label: "S", args: [id + 1], dom: id - 1 },
      { id: id + 1, label: "f", dom: id },
    ],
  }),
  "at a node with many parents": (size) => {
    const f = { id: size + 1, label: "f", dom: 0 };
    const list = times(size, (id) => ({ id, label: "C", args: [f.id, id + 1], dom: id - 1 }));
    return { nodes: [...list, { id: size, label: "A", dom: 0 }, f], rule: "f = f", changed: () => [f] };
  },
  "at a node that many store": (size) => {
    const f = { id: 1, label: "f", args: [2], dom: 0 };
    const chain = times(size, (i) => ({ id: i + 2, label: "S", args: [i + 3], dom: 1 }));
    const nodes = [{ id: 0, label: "S", args: [1] }, f, ...chain, { id: size + 2, label: "A", dom: 1 }];
    return { nodes, rule: "f x = f x", changed: () => [f] };
  },
  "all over one large cycle": (size) => {
    const nodes = times(size + 1, (id) => ({ id, label: "f", args: [(id % size) + 1], dom: id - 1 }));
    return { nodes, rule: "f x = f x", changed: (i) => [nodes[scattered(i, size)]] };
  },
  "that walks round one large cycle": (size) => {
    const cycle = times(size, (i) => ({ id: i + 1, label: "S", args: [((i + 1) % size) + 1], dom: 0 }));
    const at = (i) => ({ id: 0, label: "f", args: [(i % size) + 1] });
    return { nodes: [at(0), ...cycle], rule: "f (S x) = f x", changed: (i) => [at(i + 1)] };
  },
  "that reports far dominators": (size) => {
    const chain = times(size + 1, (id) => ({ id, label: "S", args: [id + 1], dom: 0 }));
    const f = (dom) => ({ id: size + 1, label: "f", dom });
    return { nodes: [...chain, f(0)], rule: "f = f", changed: (i) => [f(scattered(i, size))] };
  },
  "that reports far dominators on a growing graph": () => ({
    nodes: [{ id: 0, label: "f" }],
    rule: "f = S f",
    changed: (id) => [
      { id, label: "S", args: [id + 1], dom: id - 1 },
      { id: id + 1, label: "f", dom: Math.floor(id / 2) },
    ],
  }),
};

function written(name, text) {
  const file = join(directory, name);
  writeFileSync(file, text);
  return file;
}

function traceFile({ nodes, rule: text, changed }, steps) {
  const rule = parseRule(text);
  const lines = times(steps, changed).map((reported) => ({
    step: { op: "rewrite", node: reported[0].id, rule },
    changed: { root: 0, nodes: reported },
  }));
  return written(
    "trace.jsonl",
    [{ graph: { root: 0, nodes } }, ...lines].map((line) => JSON.stringify(line)).join("\n"),
  );
}

function measure(name, ...args) {
  if (!name.includes(process.argv[2] ?? "")) return;
  const began = performance.now();
  const { status, stdout } = spawnSync(process.execPath, ["dist/cli/main.js", ...args, "--json"], { encoding: "utf8" });
  const seconds = (performance.now() - began) / 1000;
  if (status !== 0) throw new Error(`${name} did not hold`);
  const { rewrite, bubble } = JSON.parse(stdout).checked;
  console.log(
    `| ${name} | ${grouped(rewrite + bubble)} | ${seconds.toFixed(1)} | ${grouped((rewrite + bubble) / seconds)} |`,
  );
}

console.log("| input | steps | seconds | steps a second |\n| --- | --: | --: | --: |");
for (const goal of ["length [1..2000]", "length [1..20000]", "sort [13,12..1]"])
  measure(`\`${goal}\``, "run", PERMSORT, "--goal", goal);
measure(
  "the same sort on `tight`",
  "run",
  PERMSORT,
  "--goal",
  "sort [13,12..1]",
  "--engine",
  "tight",
  "--max-steps",
  "2000000",
);
for (const name of ["plain", "knot", "ring"]) {
  for (const goal of [`${name} 4000`, `${name} 40000`])
    measure(`\`${goal}\``, "run", written("ones.curry", ONES), "--goal", goal, "--max-steps", "2000000");
}
for (const [name, trace] of Object.entries(TRACES)) {
  for (const size of [20_000, 200_000]) measure(`a trace ${name}`, "verify", traceFile(trace(size), size));
}
rmSync(directory, { recursive: true });
