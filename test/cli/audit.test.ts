// The audit, with its verdicts and its page. Its searches are small, unless WHOLE_AUDIT is set.
import { readFileSync } from "node:fs";
import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { needsChromium, withPage } from "../helpers/browser.js";
import { LEAST_SIZES, sizesOf } from "../helpers/cases.js";
import { report as reportOf, run, workingDirectory } from "../helpers/cli.js";
import { CORRECT, settled, verdictsOn } from "../helpers/explorer.js";
import { ROOT } from "../helpers/workspace.js";

const { path } = workingDirectory();
const SMALL = ["--pattern", "2", "--rhs", "1", "--runs", "5", "--workers", "1"];
let printed: unknown;
let report: unknown;

beforeAll(async () => {
  printed = await run("audit", ...(process.env.WHOLE_AUDIT ? [] : SMALL));
  report = JSON.parse(readFileSync(path("report/report.json"), "utf8"));
});

test("the audit exits 0, writes plain lines, and says where the page is", () => {
  expect(printed.code).toBe(0);
  expect(printed.stdout).toMatch(/report: report\/index.html\n$/);
  expect(printed.stdout + printed.stderr).not.toMatch(/\r|Warning/);
});

test("it announces each failure once, though several of its searches meet it", () => {
  const announced = printed.stderr.match(/^found a failure: .*/gm);
  expect(announced).toContain("found a failure: a shared alternative");
  expect(announced).toEqual([...new Set(announced)]);
});

test("it leads with the answer, and fits 80 lines", () => {
  const lines = printed.stdout.trimEnd().split("\n");
  expect(lines.slice(2, 8).map((line) => line.replace(/ +/g, " "))).toEqual([
    "✗ Proposition 1 (fix_dominator), as printed refuted: a pattern node survives; collapse onto a shared node",
    "✗ Proposition 2 (bubble), as printed refuted: a loose dominator on the path; a shared alternative",
    "∎ Proposition 1 (fix_dominator), with four repairs proved for all sizes",
    "∎ Proposition 2 (bubble), with four repairs proved for all sizes",
    "∎ Proposition 1 (fix_dominator), in tight proved for all sizes",
    "∎ Proposition 2 (bubble), in tight proved for all sizes",
  ]);
  expect(lines.slice(0, 30).join("\n")).toContain("but the path k → A avoids C");
  expect(lines.length).toBeLessThanOrEqual(80);
});

test("an estimate gets no verdict, and stands beside what is measured on both engines", () => {
  const estimates = report.measurements.filter(({ paper }) => paper);
  expect(estimates.map(({ id }) => id)).toEqual(["locality", "precision", "overhead", "techniques"]);
  for (const { id, ours, columns, rows } of estimates) {
    expect(report.claims.some((claim) => claim.id === id)).toBe(false);
    expect(ours.length > 0).toBe(true);
    expect(columns.at(-1).slice(0, 5)).toBe("tight");
    expect(rows[0].length).toEqual(columns.length);
  }
  expect(Number(/([\d.]+)% on tight/.exec(estimates[1].finding)[1])).toBeGreaterThan(95);
});

test("each proposition has a verdict for each engine, reading and start", () => {
  const searches = report.claims.filter(({ method, start }) => method === "search" && start);
  const holding = searches
    .filter(({ verdict }) => verdict === "holds")
    .map(({ id, engine, reading, start }) => [id, reading ?? engine, start].join(" "));
  expect(searches).toHaveLength(18);
  expect(holding).toEqual([
    ...["correct", "nested", "immediate"].map((start) => `proposition-1 repaired ${start}`),
    ...["nested", "immediate"].map((start) => `proposition-2 adjusted ${start}`),
    ...["correct", "nested", "immediate"].map((start) => `proposition-2 repaired ${start}`),
  ]);
});

test("the other claims", () => {
  const others = report.claims.filter(({ id, method }) => !id.startsWith("proposition") || method !== "search");
  expect(others.map(({ id, verdict }) => `${id} ${verdict}`)).toEqual([
    "proposition-1 refuted",
    "proposition-2 refuted",
    "proposition-1 proved",
    "proposition-2 proved",
    "proposition-1 proved",
    "proposition-2 proved",
    "definition-3 holds",
    "definition-4 refuted",
    "definition-4-algorithm refuted",
    "figures-1-and-3 holds",
    "loose-after-rewrite holds",
    "ordinary-program refuted",
    "program-values refuted",
    "completeness holds",
  ]);
});

test("an ordinary step touches the same few nodes in any context, and the hard cases do not", () => {
  const { rows } = report.measurements.find(({ id }) => id === "locality");
  expect([rows[0], rows.at(-1)].map((row) => row.slice(0, 6))).toEqual([
    [10, 5, 8, 17, 12, 13],
    [100_000, 5, 8, 100_007, 33_342, 100_003],
  ]);
});

test("each of the four faults names its line, shows the repair, and replays by the printed command", async () => {
  expect(sizesOf(report)).toEqual(LEAST_SIZES);
  for (const counterexample of report.counterexamples)
    expect(Object.keys(counterexample)).toEqual(expect.arrayContaining(["blame", "repaired"]));
  const commands = [...printed.stdout.matchAll(/replay {3}bubblecheck (.*)/g)].map(([, command]) => command.split(" "));
  expect(commands).toHaveLength(4);
  for (const command of [commands[0], commands[3]]) expect((await run(...command)).code).toBe(1);
  expect(await reportOf("replay", "report/report.json", "--engine", "repaired")).toMatchObject({
    code: 0,
    replayed: { cases: 4 },
  });
});

test("the manual's picture is the one that the audit draws", () => {
  const name = "collapse-onto-shared-after.svg";
  expect(readFileSync(`${ROOT}/docs/${name}`, "utf8")).toBe(readFileSync(path(`report/pictures/${name}`), "utf8"));
});

describe("in Chromium", () => {
  beforeEach(needsChromium);

  test("each counterexample links into the explorer, which shows the same fault", () =>
    withPage(path("report/index.html"), { javaScriptEnabled: true }, async (page) => {
      const cases = [...report.counterexamples, ...report.otherReadings];
      const links = await page
        .locator("article a[href^='explorer.html#']")
        .evaluateAll((all) => all.map((link) => [link.closest("article").id, link.href]));
      expect(links).toHaveLength(cases.length);
      for (const [id, href] of links) {
        await page.goto(href);
        await settled(page);
        const { title } = JSON.parse(readFileSync(path(`report/${id}.json`), "utf8"));
        expect(await verdictsOn(page)).toEqual([`✗ ${title}`, CORRECT]);
      }
    }));

  test.each([
    ["light", 1200],
    ["dark", 380],
  ])("the page reads in a %s theme at %i pixels", (colorScheme, width) =>
    withPage(path("report/index.html"), { colorScheme, viewport: { width, height: 800 } }, async (page, requests) => {
      const style = (selector, property) =>
        page
          .locator(selector)
          .first()
          .evaluate((element, name) => getComputedStyle(element)[name], property);
      expect(requests).toHaveLength(1);
      expect(await page.locator("h2").allTextContents()).toEqual([
        "The faults",
        "In programs",
        "Costs",
        "Readings and starts",
        "Definitions and examples",
        "With Z3",
        "What was searched",
        "The proof for all sizes",
      ]);
      await page.locator("details").evaluateAll((all) => all.map((each) => each.setAttribute("open", "")));
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
      expect(await page.locator(".verdict.proved").first().textContent()).toContain("proved for all sizes");
      expect(await page.locator(".verdict.holds").first().textContent()).toContain("holds up to 5 nodes");
      expect(await style("article .node text", "fill")).toBe(await style("body", "color"));

      const [before, after] = await page.locator("#collapse-onto-shared figure").all();
      const marked = (figure, selector) =>
        figure
          .locator(selector)
          .allTextContents()
          .then((texts) => texts.map((text) => text.trim()));
      expect(await marked(before, ".region")).toEqual(["f"]);
      expect(await marked(after, ".node.wrong")).toEqual(["A\nz"]);
      expect(await marked(after, ".edge.wrong")).toEqual(["✗"]);
      const [first, second] = await Promise.all([before, after].map((figure) => figure.boundingBox()));
      expect(first.y === second.y).toBe(width > 1000);
      const clones = page.locator("#shared-alternative figure").nth(1);
      const [left, right] = await Promise.all(
        ["left", "right"].map((side) => clones.locator("text", { hasText: side }).boundingBox()),
      );
      expect(left.x).toBeLessThan(right.x);
    }),
  );
});
