// Takes the README's picture of the explorer. Usage: npm run screenshot
import { withExplorer } from "./explorer-page.js";

await withExplorer({ viewport: { width: 1060, height: 900 } }, async (page) => {
  await page.selectOption("#example", { label: "collapse onto a shared node" });
  await page.waitForSelector("body[aria-busy=false]");
  const [main, pictures] = [await page.locator("main").boundingBox(), await page.locator(".pictures").boundingBox()];
  const [top, bottom] = [main.y - 10, pictures.y + pictures.height + 10];
  await page.screenshot({ path: "docs/explorer.png", clip: { x: 0, y: top, width: 1060, height: bottom - top } });
});
