// The explorer in Chromium, on a case that is typed or picked.
import { expect } from "vitest";
import { EXAMPLES, FAULT_EXAMPLES } from "../../explorer/examples.js";
import { AWKWARD_LABELS } from "../helpers/cases.js";
import { argumentsOf, report } from "../helpers/cli.js";
import { CORRECT, explorerTest, settled } from "../helpers/explorer.js";
import { ROOT, workspace } from "../helpers/workspace.js";

const test = explorerTest();
const { write } = workspace();
const COLLAPSE = { graph: "p z (q (f z)) where z = A", rules: "f x = x" };
const COLLAPSED = { ...COLLAPSE, steps: "f x = x", at: 1 };
const WRONG = "✗ collapse onto a shared node";

test("each of the four faults shows on paper under its title, and all other states are correct", async ({ open }) => {
  const explorer = await open();
  for (const example of EXAMPLES) {
    await explorer.pick("#example", example.title);
    expect(await explorer.verdicts()).toEqual([
      FAULT_EXAMPLES.includes(example) ? `✗ ${example.title}` : CORRECT,
      CORRECT,
    ]);
  }
});

test("the example of a fault brings paper back", async ({ open }) => {
  const explorer = await open({ address: { ...COLLAPSE, left: "repaired" } });
  await explorer.pick("#example", "a shared alternative");
  expect(await explorer.text("#left-state")).toContain("A stores p (right) as its dominator");
});

test("a click on the choice of Figure 1 gives Figure 3", async ({ open }) => {
  const explorer = await open();
  await explorer.clickNode("left", "?");
  const clicked = await explorer.graphs();
  expect(clicked[0]).toMatch(/^\(weight \w+ \/ height .* \? weight .*\) > 25/);
  await explorer.pick("#example", "Figure 3: Figure 1 after bubbling");
  expect(await explorer.graphs()).toEqual(clicked);
});

test("a graph and a rule are typed, a click applies it, and the wrong dominator is drawn with its path", async ({
  open,
}) => {
  const explorer = await open();
  await explorer.type("#graph", COLLAPSE.graph);
  await explorer.type("#rules", COLLAPSE.rules);
  await explorer.clickNode("left", "q");
  expect(await explorer.text("#hint")).toBe("No rule fits q, and it cannot bubble.");
  await explorer.clickNode("right", "f");
  expect(await explorer.verdicts()).toEqual([WRONG, CORRECT]);
  expect(await explorer.text("#left-state")).toContain("A stores q as its dominator, but the path p → A avoids q.");
  for (const mark of [".node.wrong", ".edge.wrong", ".edge.path"]) {
    expect(await explorer.page.locator(`#left-state ${mark}`).count(), mark).toBe(1);
    expect(await explorer.page.locator(`#right-state ${mark}`).count(), mark).toBe(0);
  }
});

test("of several rules that fit, the user picks one, and a step from an earlier state replaces the later ones", async ({
  open,
}) => {
  const explorer = await open({ address: { graph: "p (f A)", rules: "f x = B\nf A = C" } });
  await explorer.clickNode("left", "f");
  expect(await explorer.text("#hint")).toContain("2 steps fit f");
  await explorer.press("Enter");
  expect(await explorer.graphs()).toEqual(["p B", "p B"]);
  await explorer.click("#back");
  await explorer.click("#left-state button:has-text('f A = C')");
  expect(await explorer.page.inputValue("#steps")).toBe("f A = C");
});

test("it works by keyboard alone", async ({ open }) => {
  const explorer = await open({ address: COLLAPSE });
  const focused = () => explorer.page.evaluate(() => document.activeElement.ariaLabel);
  for (let tabs = 0; tabs < 30 && (await focused()) !== "Take a step at f"; tabs++) await explorer.press("Tab");
  await explorer.press("Enter");
  expect(await explorer.verdicts()).toEqual([WRONG, CORRECT]);
  await explorer.press("ArrowLeft");
  expect(await explorer.text("#step")).toBe("Start");
  await expect.poll(() => explorer.page.url(), { timeout: 60_000 }).toMatch(/&at=0$/);
  await explorer.press("ArrowRight");
  expect(await explorer.text("#step")).toBe("Step 1 of 1: f x = x");
});

test("what the start stores can be changed, and that brings the fourth fault", async ({ open }) => {
  const explorer = await open({ address: { graph: "p (q (s (A ? B)))", steps: "bubble" } });
  expect(await explorer.page.getAttribute("#fault", "aria-disabled")).toBe("true");
  await explorer.pick("[aria-label='What s stores']", "p");
  await explorer.pick("[aria-label='What ? stores']", "q");
  await explorer.click("#fault");
  expect(await explorer.verdicts()).toEqual(["✗ a loose dominator on the path", CORRECT]);
  expect(await explorer.page.inputValue("#stores")).toBe("s = p\n? = q");
});

test("a policy that is edited takes the same steps, and a mistake in it leaves no verdict", async ({ open }) => {
  const explorer = await open({ address: COLLAPSED });
  await explorer.click("summary");
  await explorer.type("#policy", "rewrite n = dom f");
  expect(await explorer.page.inputValue("#right")).toBe("policy");
  await explorer.openFile(`${ROOT}/examples/policies/printed.curry`);
  expect(await explorer.verdicts()).toEqual([WRONG, WRONG]);
  expect(await explorer.text("#right-state")).toContain("policy.curry:3: | n == e = dom f");
  await explorer.type("#policy", "rewrite n = root");
  expect(await explorer.verdicts()).toEqual([WRONG, CORRECT]);
  expect(await explorer.download("#save-policy")).toBe("rewrite n = root");
  await explorer.type("#policy", "");
  expect(await explorer.verdicts()).toEqual([WRONG]);
  await explorer.type("#policy", "rewrite n = rot");
  expect(await explorer.verdicts()).toEqual([WRONG]);
  expect(await explorer.text("#right-state")).toContain("policy.curry:1:13");
});

test("a mistake gets its place and cause, and nothing of the last verdict stays", async ({ open }) => {
  const explorer = await open({ address: COLLAPSED });
  await explorer.type("#rules", "f x = x\ng x = (");
  expect(await explorer.text("#rule-complaints")).toMatch(/^rule 2, column 8: /);
  await explorer.type("#steps", "g x = x");
  expect(await explorer.text("#complaint")).toMatch(/^step 1, on .*: no node has the label "g"$/);
  await explorer.type("#graph", "p (");
  expect(await explorer.text("#complaint")).toMatch(/^the graph, column 4: /);
  expect(await explorer.verdicts()).toEqual([]);
});

test("the address holds the state, and the browser's Back button undoes a step", async ({ open }) => {
  const explorer = await open({ address: COLLAPSE });
  await explorer.pick("#right", 'paper, reading "unshared"');
  await explorer.clickNode("left", "f");
  const other = await open({ address: new URL(explorer.page.url()).hash });
  expect(await other.verdicts()).toEqual([WRONG, WRONG]);
  await explorer.page.goBack();
  await settled(explorer.page);
  expect(await explorer.text("#step")).toBe("Start");
  expect(await explorer.page.inputValue("#steps")).toBe("");
});

test("the line, the case and the picture that are taken away show the same fault", async ({ open }) => {
  const explorer = await open({
    address: FAULT_EXAMPLES[3].address,
    permissions: ["clipboard-read", "clipboard-write"],
  });
  await explorer.click("#copy");
  const line = await explorer.page.evaluate(() => navigator.clipboard.readText());
  const saved = write("case.json", await explorer.download("#save-case"));
  for (const args of [argumentsOf(line), ["replay", saved]])
    expect((await report(...args)).counterexamples.map(({ kind }) => kind)).toEqual(["loose-dominator-on-path"]);
  expect(await explorer.download("#left-svg")).toMatch(/<svg .*✗ no dominator/s);
});

test("text from a link stays text", async ({ open }) => {
  const markup = "<img src=x onerror=alert(1)>";
  const labels = AWKWARD_LABELS.map((label) => `#${JSON.stringify(label)}`);
  const rule = `f x = #"${markup}!" x`;
  const addresses = [
    { graph: `p (f (g ${labels.join(" ")}))`, rules: rule },
    { graph: "p (f A)", steps: rule, at: 1 },
    { graph: "p A", right: markup },
    { graph: "p A", stores: markup },
    { file: markup },
  ];
  for (const address of addresses) {
    const { page } = await open({ address });
    expect(await page.innerText("main")).toContain(markup);
    expect(await page.locator("img").count()).toBe(0);
  }
});

test.for([
  ["light", 1200],
  ["dark", 360],
])("it reads in a %s theme at %i pixels", async ([colorScheme, width], { open }) => {
  const { page } = await open({ address: FAULT_EXAMPLES[3].address, colorScheme, viewport: { width, height: 800 } });
  const style = (selector, name) => page.$eval(selector, (element, key) => getComputedStyle(element)[key], name);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  expect(await style(".drawing .node text", "fill")).toBe(await style("body", "color"));
  expect((await style("body", "backgroundColor")) === "rgb(255, 255, 255)").toBe(colorScheme === "light");
  const [left, right] = await Promise.all(
    ["#left-column", "#right-column"].map((id) => page.locator(id).boundingBox()),
  );
  expect(left.y === right.y).toBe(width > 1000);
});
