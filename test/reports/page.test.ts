import { beforeEach, describe, expect, test } from "vitest";
import { check } from "../../index.js";
import { needsChromium, withPage } from "../helpers/browser.js";
import { AWKWARD_LABELS } from "../helpers/cases.js";
import { awkwardReport, bundle } from "../helpers/reports.js";
import { workspace } from "../helpers/workspace.js";

const { write } = workspace();

test("the table of cases says when a search did not finish them", async () => {
  const report = await check("repaired", { nodes: 2, runs: 0, features: false });
  const pageOf = async (problems) => (await bundle({ ...report, problems })).get("index.html");
  expect(await pageOf([])).not.toContain("may have had no step taken");
  expect(await pageOf(["time ran out"])).toContain("may have had no step taken");
});

describe("in Chromium", () => {
  beforeEach(needsChromium);

  test("labels stay text, and the steps of a case can be stepped through without scripts", async () => {
    const file = write("index.html", (await bundle(await awkwardReport())).get("index.html"));
    await withPage(file, {}, async (page, requests) => {
      expect(await page.locator("script, img").count()).toBe(0);
      expect(requests).toHaveLength(1);
      expect(await page.locator(".frame:visible svg text").allTextContents()).toEqual(
        expect.arrayContaining(AWKWARD_LABELS),
      );
      expect(await page.locator(".frame:visible > p").allTextContents()).toEqual(["Rule: id x = x"]);
      await page.getByText("Step 1", { exact: true }).click();
      expect(await page.locator(".frame:visible > p").allTextContents()).toEqual(["Rule: start = Done"]);
    });
  });
});
