import { describe, expect, test } from "vitest";
import { CHROMIUM, withPage } from "../helpers/browser.js";
import { AWKWARD_LABELS } from "../helpers/cases.js";
import { workspace } from "../helpers/cli.js";
import { awkwardReport, bundle } from "../helpers/reports.js";

const { write } = workspace();

describe.skipIf(!CHROMIUM)("in Chromium", () => {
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
