// The explorer in Chromium, for the benchmark and the screenshot.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writeExplorer } from "../cli/explore.js";
import { withPage } from "../test/helpers/browser.js";

/** Lends `use` the page, once it has drawn its first state. */
export async function withExplorer(options, use) {
  const directory = mkdtempSync(join(tmpdir(), "bubblecheck-"));
  try {
    await withPage(await writeExplorer(directory), { javaScriptEnabled: true, ...options }, async (page) => {
      await page.waitForSelector("body[aria-busy=false]");
      await use(page);
    });
  } finally {
    rmSync(directory, { recursive: true });
  }
}
