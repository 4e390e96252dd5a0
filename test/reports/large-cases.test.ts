import { expect, test } from "vitest";
import { checkStep, parseGraph, parseRule, printRule } from "../../index.js";
import { caseLines } from "../../reports/case-text.js";
import { explanationOf } from "../../reports/explanation.js";
import { reportOf } from "../../reports/verdict.js";
import { bundle } from "../helpers/reports.js";

const LIST = `[${Array(40).fill("B")}]`;
const VARIABLES = Array.from({ length: 90 }, (_, i) => `x${i + 100}`).join(" ");
const RULE = parseRule(`f (C x) (D ${VARIABLES}) = k x (h x)`);
const BEFORE = parseGraph(`p ${LIST} (q (s (f (C (S A)) (D ${Array(90).fill("E").join(" ")}))))`);

/** The fault of an engine that answers `after`, under the ids of the labels, once `spoil` has changed it. */
async function faultIn(after, spoil = () => undefined) {
  const graph = parseGraph(after);
  const nodeOf = (label) => graph.nodes.find((node) => node.label === label);
  spoil(nodeOf);
  const [fault] = await checkStep(BEFORE, { op: "rewrite", at: [1, 0, 0], rule: RULE }, graph);
  return { fault, id: (label) => `n${nodeOf(label).id}`, lines: caseLines(fault, explanationOf(fault)) };
}

const wrongDominator = () =>
  faultIn(`p ${LIST} (q (s (k z (h z)))) where z = S A`, (nodeOf) => {
    nodeOf("S").dom = nodeOf("h").id;
  });

test("a long rule is printed whole, on lines that fit a terminal", async () => {
  const { lines } = await wrongDominator();
  const rule = lines.slice(
    0,
    lines.findIndex((line) => line.startsWith("before")),
  );
  expect(rule.map((line) => line.slice(9)).join(" ")).toBe(printRule(RULE));
  expect(Math.max(...rule.map((line) => line.length))).toBeLessThanOrEqual(106);
});

test("the state before it shows the redex, with its whole pattern", async () => {
  expect((await wrongDominator()).lines.join("\n")).toContain(
    "at [1])  q (s (f (C n11) (D E E E E …)))  where n11 = S …",
  );
});

test("a wrong dominator is shown with the nodes around it, under the engine's ids, on the page too", async () => {
  const { fault, lines, id } = await wrongDominator();
  const around = [
    `the node        ${id("S")} = S(${id("A")}), stores ${id("h")}`,
    `what it stores  ${id("h")} = h(${id("S")}), stores ${id("k")}`,
    `1 of 2 parents  ${id("k")} = k(${id("S")}, ${id("h")}), stores ${id("s")}`,
    `another         ${id("h")} = h(${id("S")}), stores ${id("k")}`,
  ];
  expect(lines.join("\n")).toContain(`\naround   ${around.join("\n         ")}\n`);
  const page = (await bundle(reportOf("verify", { claims: [], counterexamples: [fault] }))).get("index.html");
  expect(page).toContain(around.join("\n"));
  expect(page).toContain(printRule(RULE));
});

test("a wrong graph is shown with the node that differs, and its parent", async () => {
  const { lines, id } = await faultIn(`p ${LIST} (q (s (k z (g z)))) where z = S A`);
  expect(lines).toContain(`around   the node    ${id("g")} = g(${id("S")}), stores ${id("k")}`);
  expect(lines).toContain(`         its parent  ${id("k")} = k(${id("S")}, ${id("g")}), stores ${id("s")}`);
});
