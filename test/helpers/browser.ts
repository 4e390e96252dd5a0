import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const onPath = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
  (process.env.PATH ?? "").split(delimiter).map((directory) => join(directory, name)),
);

export const CHROMIUM = process.env.CHROMIUM ?? onPath.find(existsSync);

if (!CHROMIUM && process.env.REQUIRE_BROWSER) throw new Error("REQUIRE_BROWSER is set, but there is no Chromium");
if (!CHROMIUM) console.warn("SKIPPED: the browser tests need Chromium on PATH, or its path in CHROMIUM.");

/** Opens a file offline and without scripts, and lends `use` the page and the list of all that it requested. */
export async function withPage(file, options, use) {
  const args = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];
  const browser = await chromium.launch({ executablePath: CHROMIUM, args });
  try {
    const page = await browser.newPage({ javaScriptEnabled: false, offline: true, ...options });
    const requests = [];
    page.on("request", (request) => requests.push(request.url()));
    await page.goto(pathToFileURL(file).href);
    await use(page, requests);
  } finally {
    await browser.close();
  }
}
