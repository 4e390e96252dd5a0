// How soon the explorer shows a step that was clicked, on both its engines. Usage: npm run bench:explorer
import { EXAMPLES } from "../explorer/examples.js";
import { writeAddress } from "../reports/explorer-address.js";
import { withExplorer } from "../scripts/explorer-page.js";
import { median } from "./table.js";

const ROUNDS = 21;

/** Runs in the page. It goes to a case that has no step yet, and gives the milliseconds from a click to the next paint. */
async function timeStep(hash) {
  const frame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const painted = async () => {
    do await frame();
    while (document.body.ariaBusy === "true");
    await frame();
  };
  location.hash = hash;
  await painted();
  const node = document.querySelector(".movable");
  const began = performance.now();
  node.dispatchEvent(new MouseEvent("click", { bubbles: true }));
  await painted();
  if (!document.getElementById("step").textContent.startsWith("Step 1")) throw new Error("no step was taken");
  return performance.now() - began;
}

await withExplorer({ viewport: { width: 1280, height: 900 } }, async (page) => {
  console.log(`It opens in ${Math.round(await page.evaluate(() => performance.now()))} ms.\n`);
  console.log("| example | first, ms | median | slowest |\n| --- | --: | --: | --: |");
  for (const { title, address } of EXAMPLES) {
    const times = [];
    for (let round = 0; round < ROUNDS; round++)
      times.push(await page.evaluate(timeStep, writeAddress({ ...address, steps: "", at: 0 })));
    console.log(`| ${title} | ${[times[0], median(times), Math.max(...times)].map(Math.round).join(" | ")} |`);
  }
});
