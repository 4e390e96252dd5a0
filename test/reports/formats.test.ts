import { readFileSync } from "node:fs";
import Ajv from "ajv/dist/2020.js";
import { SaxesParser } from "saxes";
import { beforeAll, expect, test } from "vitest";
import { jsonSchemas } from "../../commands/json-schemas.js";
import { check, parseGraph } from "../../index.js";
import { toFlat } from "../../model/formats/graphs.js";
import { formatJson } from "../../reports/formats/json.js";
import { formatText } from "../../reports/formats/terminal.js";
import { toDot } from "../../reports/pictures/dot.js";
import { AWKWARD_LABELS } from "../helpers/cases.js";
import { awkwardReport, bundle } from "../helpers/reports.js";
import { ROOT } from "../helpers/workspace.js";

/** Throws unless the XML is well formed. */
function parseXml(xml) {
  const [tags, texts] = [[], []];
  const parser = new SaxesParser();
  parser.on("opentag", (tag) => tags.push(tag));
  parser.on("text", (text) => texts.push(text));
  parser.write(xml).close();
  return { tags, texts };
}

let paper: unknown;
let awkward: unknown;

beforeAll(async () => {
  paper = await check("paper", { nodes: 4, runs: 0 });
  awkward = await bundle(await awkwardReport());
});

test("a counterexample reads as it should", () => {
  const saved = new Map([[paper.counterexamples[0], "my report/case.json"]]);
  expect(
    formatText(paper, { saved }),
  ).toContain(`✗ Proposition 1 (fix_dominator)   refuted · collapse onto a shared node · 4 nodes

    rule     f x = x
    before   p z (q (f z))  where z = A
    after    p z (q z)      where z = A

    A stores q as its dominator, but the path p → A avoids q.
    by hand  bubblecheck step 'p z (q (f z)) where z = A' 'f x = x' --engine paper
    replay   bubblecheck replay 'my report/case.json' --engine paper
`);
});

test("a pass is printed with its bounds, and never as a proof", async () => {
  const text = formatText(await check("repaired", { nodes: 3, runs: 0 }));
  expect(text).toContain("holds up to 3 nodes");
  expect(text).toMatch(/^not reached \d+ of \d+ situations, such as /m);
  expect(text).not.toContain("proved");
});

test("JUnit has a failure for refuted and an error for inconclusive", async () => {
  const names = async (report) => parseXml((await bundle(report)).get("junit.xml")).tags.map(({ name }) => name);
  expect((await names(paper)).filter((name) => name === "failure")).toHaveLength(2);
  expect((await names(await check("repaired", { nodes: 0, runs: 0 }))).filter((name) => name === "error")).toHaveLength(
    2,
  );
});

test("no two JUnit tests have one name, in a report or across shards", async () => {
  const reports = [1, 2].map((index) => ({
    ...paper,
    shard: { index, count: 2 },
    claims: [...paper.claims, ...paper.claims],
  }));
  const tags = (await Promise.all(reports.map(bundle))).flatMap((files) => parseXml(files.get("junit.xml")).tags);
  expect(new Set(tags.filter(({ name }) => name === "testcase").map(({ attributes }) => attributes.name)).size).toBe(8);
});

test("labels stay text in SVG, and so in the DOT that it is drawn from", () => {
  const { texts } = parseXml(awkward.get("pictures/collapse-onto-shared-step-2-after.svg"));
  expect(texts).toEqual(expect.arrayContaining(AWKWARD_LABELS));
});

test("labels and names stay text in JUnit, Markdown and the terminal", async () => {
  const { tags, texts } = parseXml(awkward.get("junit.xml"));
  expect(new Set(tags.map(({ name }) => name))).toEqual(
    new Set(["testsuites", "testsuite", "testcase", "failure", "system-out"]),
  );
  expect(texts.join("")).toContain('#"</script>"');
  const [outside, inside] = awkward.get("summary.md").split(/^````.*$/m);
  expect(outside).not.toMatch(/<img|[^\\]\|b/);
  expect(inside).toContain('#"```"');
  expect(formatText(await awkwardReport())).not.toContain("\x1b");
});

test("a large graph is cut down to the fault, and says so", () => {
  const graph = toFlat(parseGraph(`[${Array(200).fill("A")}]`));
  graph.doms[300] = 297;
  const { dot, cropped } = toDot(graph, { wrong: { node: 300, stored: 297, path: [0, 2, 298, 300] } });
  expect(cropped).toMatch(/^Cut down to the \d\d of 401 nodes nearest the fault.$/);
  expect(dot).toContain(cropped);
  expect(dot).toMatch(/n300 -> n297 \[class="dominator wrong"/);
});

test("the schemas that ship are current, and accept what is written", async () => {
  for (const [name, schema] of jsonSchemas())
    expect(readFileSync(`${ROOT}/schemas/${name}`, "utf8")).toBe(formatJson(schema));
  const files = await bundle(paper);
  const fits = (name, text) =>
    new Ajv({ strict: false }).validate(jsonSchemas().get(`${name}.schema.json`), JSON.parse(text));
  expect(fits("report", files.get("report.json"))).toBe(true);
  expect(fits("counterexample", files.get("shared-alternative.json"))).toBe(true);
  expect(fits("counterexample", JSON.stringify({ graph: parseGraph("A"), steps: [] }))).toBe(true);
  expect(fits("trace-line", readFileSync(`${ROOT}/examples/trace.jsonl`, "utf8").split("\n")[1])).toBe(true);
  expect(fits("request", '{"op":"bubble","at":[-1]}')).toBe(false);
});
