import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { CHROMIUM, withPage } from "../support/browser.js";
import { LEAST_SIZES, sizesOf } from "../support/cases.js";
import { ROOT, workspace } from "../support/cli.js";

const { run, path, report: reportOf } = workspace();
let printed: unknown;
let report: unknown;

// The right sides are kept small to save time. CI runs the audit with its default bounds too.
beforeAll(async () => {
  printed = await run("audit", "--rhs", "1", "--runs", "50");
  report = JSON.parse(readFileSync(path("report/report.json"), "utf8"));
});

test("the audit exits 0, writes plain lines, and says where the page is", () => {
  expect(printed.code).toBe(0);
  expect(printed.stdout).toMatch(/report: report\/index.html\n$/);
  expect(printed.stdout + printed.stderr).not.toMatch(/\r|Warning/);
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
    "definition-3 holds",
    "definition-4 refuted",
    "definition-4-algorithm refuted",
    "figures-1-and-3 holds",
    "loose-after-rewrite holds",
    "program-values refuted",
    "locality refuted",
    "precision refuted",
    "overhead refuted",
    "techniques holds",
    "completeness holds",
  ]);
});

test("an ordinary step touches the same few nodes in any context, and the hard cases do not", () => {
  const { rows } = report.measurements.find(({ id }) => id === "locality");
  expect([rows[0], rows.at(-1)]).toEqual([
    [10, 5, 10, 19, 14, 13],
    [100_000, 5, 10, 100_009, 33_344, 100_003],
  ]);
});

test("each of the four faults names its line, shows the repair, and replays by the printed command", async () => {
  expect(sizesOf(report)).toEqual(LEAST_SIZES);
  for (const counterexample of report.counterexamples)
    expect(Object.keys(counterexample)).toEqual(expect.arrayContaining(["blame", "repaired"]));
  const commands = [...printed.stdout.matchAll(/replay {3}bubblecheck (.*)/g)].map(([, command]) => command.split(" "));
  expect(commands).toHaveLength(6);
  for (const command of [commands[0], commands[5]]) expect((await run(...command)).code).toBe(1);
  expect(await reportOf("replay", "report/report.json", "--engine", "repaired")).toMatchObject({
    code: 0,
    replayed: { cases: 4 },
  });
});

test("the README's picture is the one that the audit draws", () => {
  const name = "collapse-onto-shared-after.svg";
  expect(readFileSync(`${ROOT}/docs/${name}`, "utf8")).toBe(readFileSync(path(`report/pictures/${name}`), "utf8"));
});

describe.skipIf(!CHROMIUM)("in Chromium", () => {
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
        "Verdicts",
        "Counterexamples",
        "What was searched",
        "Costs",
        "The proof for all sizes",
      ]);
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
      expect([
        await marked(before, ".region"),
        await marked(after, ".node.wrong"),
        await marked(after, ".edge.wrong"),
      ]).toEqual([["f"], ["A"], ["✗"]]);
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
