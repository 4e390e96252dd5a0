import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { needs, onPath } from "./processes.js";

const CHROMIUM = process.env.CHROMIUM ?? ["chromium", "chromium-browser", "google-chrome"].map(onPath).find(Boolean);

export const needsChromium = ({ skip }) => needs({ skip }, "chromium", CHROMIUM !== undefined);

export function launchChromium() {
  const args = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];
  return chromium.launch({ executablePath: CHROMIUM, args });
}

/** Opens a file offline and without scripts, and lends `use` the page and the list of all that it requested. */
export async function withPage(file, options, use) {
  const browser = await launchChromium();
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
