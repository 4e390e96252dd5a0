import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { afterAll, expect, test } from "vitest";
import { BLANK, writeAddress } from "../../reports/explorer-address.js";
import { launchChromium, needsChromium } from "./browser.js";
import { run } from "./cli.js";
import { workspace } from "./workspace.js";

export const CORRECT = "✓ each stored dominator is correct";

/** Waits until the page shows what was last asked of it. */
export const settled = (page) => page.waitForSelector("body[aria-busy=false]");

export const verdictsOn = (page) => page.locator(".state .verdict:visible").allTextContents();

/** The page as its user has it. Each action waits for its result. */
function explorerOn(page) {
  const act =
    (action) =>
    async (...args) => {
      await action(...args);
      await settled(page);
    };
  const click = act((selector) => page.click(selector));
  return {
    page,
    click,
    clickNode: (side, label) => click(`#${side}-state .node:has(text:text-is("${label}"))`),
    type: act((selector, text) => page.fill(selector, text)),
    press: act((key) => page.keyboard.press(key)),
    pick: act((selector, label) => page.selectOption(selector, { label })),
    openFile: act((file) => page.setInputFiles("#chooser", file)),
    text: (selector) => page.innerText(selector),
    graphs: () => page.locator(".state > code").allTextContents(),
    verdicts: () => verdictsOn(page),
    async download(selector) {
      const [download] = await Promise.all([page.waitForEvent("download"), page.click(selector)]);
      return readFileSync(await download.path(), "utf8");
    },
  };
}

/**
 * A `test` that has `open`, which writes the explorer, perhaps at a `file`, and opens it offline at an `address`. The
 * test fails if the page makes a request, or logs or throws an error.
 */
export function explorerTest() {
  const { path } = workspace();
  let browser = null;
  afterAll(() => browser?.close());
  return test.extend({
    async open({ skip }, use) {
      needsChromium({ skip });
      browser ??= await launchChromium();
      const mishaps = [];
      await use(async ({ address, file, ...options } = {}) => {
        await run("explore", "--out", path("."), ...(file ? [file] : []));
        const url = pathToFileURL(path("explorer.html")).href;
        const page = await browser.newPage({ offline: true, ...options });
        page.on("request", (request) => request.url() === url || mishaps.push(request.url()));
        page.on("console", (message) => mishaps.push(message.text()));
        page.on("pageerror", (error) => mishaps.push(error.message));
        await page.goto(url + (typeof address === "object" ? writeAddress({ ...BLANK, ...address }) : (address ?? "")));
        await settled(page);
        return explorerOn(page);
      });
      for (const context of browser.contexts()) await context.close();
      expect(mishaps).toEqual([]);
    },
  });
}
