// docs/protocol.md, "The form of requests", held against the very lines that an engine reads.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { run, workingDirectory } from "../../helpers/cli.js";
import { ROOT } from "../../helpers/workspace.js";

const { path, write } = workingDirectory();

function breachesIn(line) {
  const { graph, rule } = JSON.parse(line);
  const breaches = /\p{Cc}|\\[^"\\]/u.test(line.replaceAll("\\\\", "")) ? ["an escape or a control character"] : [];
  for (const { root, nodes } of [graph, rule?.lhs, rule?.rhs].filter(Boolean)) {
    const byId = new Map(nodes.map((node) => [node.id, node]));
    const reached = new Set([root]);
    for (const id of reached) for (const arg of byId.get(id).args ?? []) reached.add(arg);
    if (!nodes.every((_, id) => byId.has(id))) breaches.push("ids");
    if (nodes[0].id !== root) breaches.push("the root is not first");
    if (reached.size < nodes.length) breaches.push("an unreachable node");
    if (graph && nodes.slice(1).some(({ dom }) => !byId.has(dom))) breaches.push("no dom");
  }
  return breaches.map((breach) => `${breach}: ${line.slice(0, 200)}`);
}

async function requestsOf(name, ...args) {
  const result = await run(
    ...args,
    "--engine-command",
    `tee -a "${path(name)}" | python3 "${ROOT}/examples/python/engine.py"`,
  );
  return { ...result, lines: readFileSync(path(name), "utf8").trimEnd().split("\n") };
}

test("every request of a search is in the narrow form, and needs no escape", async () => {
  const { code, lines } = await requestsOf(
    "search",
    "check",
    "--nodes",
    "2",
    "--runs",
    "20",
    "--workers",
    "1",
    "--loop-steps",
    "300",
    "--heap-nodes",
    "300",
    "--program-steps",
    "400",
  );
  expect(code).toBe(0);
  expect(lines.flatMap(breachesIn)).toEqual([]);
  expect(lines.filter((line) => line.includes("\\"))).toEqual([]);
  expect(lines.filter((line) => /[^ -~]/.test(line)).length).toBeGreaterThan(0);
});

test("and so is every request of a program", async () => {
  const program = write("chars.curry", "main = ('\\n' ? '\\SOH', \"a\\t\\\"\", 'λ')\n");
  const { code, lines } = await requestsOf("program", "run", program);
  expect(code).toBe(0);
  expect(lines.flatMap(breachesIn)).toEqual([]);
});

test("a saved case of any form is replayed in the narrow one", async () => {
  const labels = ["a\nb", "a␛a;b", "\u0000\u2028\ud800"];
  const nodes = [
    { id: 2 ** 40, label: labels[0], dom: "top" },
    { id: "top", label: labels[1], args: [2 ** 40] },
  ];
  const lhs = {
    root: "r",
    nodes: [
      { id: -1, var: "x\t" },
      { id: "r", label: labels[1], args: [-1] },
    ],
  };
  const rhs = {
    root: 7,
    nodes: [
      { id: 9, var: "x\t" },
      { id: 7, label: labels[2], args: [9, 9] },
    ],
  };
  const saved = { graph: { root: "top", nodes }, steps: [{ op: "rewrite", at: [], rule: { lhs, rhs } }] };
  const { code, lines } = await requestsOf("replay", "replay", write("odd.json", JSON.stringify(saved)));
  expect(code).toBe(0);
  expect(lines.flatMap(breachesIn)).toEqual([]);
  expect(JSON.parse(lines[1]).graph.nodes.map(({ label }) => label)).toEqual(["a␛241b;a;b", "a␛a;b"]);
});
