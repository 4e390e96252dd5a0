// A node has one name from the first line of a case to the last, and no other node has it.
import { expect, test } from "vitest";
import { checkStep, parseGraph, parseRule } from "../../index.js";
import { caseLines } from "../../reports/case-text.js";
import { explanationOf } from "../../reports/explanation.js";
import { report } from "../helpers/cli.js";
import { workspace } from "../helpers/workspace.js";

const { write } = workspace();
const rewrite = (rule, at = []) => ({ op: "rewrite", at, rule: parseRule(rule) });

const graphsIn = (counterexample) =>
  caseLines(counterexample, explanationOf(counterexample))
    .filter((line) => /^(before|then|after|expected) /.test(line))
    .map((line) => line.slice(9).replace(/ +/g, " "));

async function onPaper(graph, ...steps) {
  const file = write("case.json", { graph: parseGraph(graph), steps });
  return graphsIn((await report("replay", file, "--engine", "paper")).counterexamples[0]);
}

test("a node that becomes shared does not take the name of one that was", async () => {
  expect(await onPaper("f z z where z = C A", rewrite("f x (C y) = k y x"))).toEqual([
    "f z z where z = C A",
    "k y (C y) where y = A",
  ]);
});

test("shared nodes keep their names when they change places, and after a state in which they were not shared", async () => {
  const steps = [rewrite("g a b c d = h c a"), rewrite("h b a = p (b ? b) a a"), { op: "bubble", at: [0] }];
  expect(await onPaper("g z z y y where z = A; y = B", ...steps)).toEqual([
    "g z z y y where z = A; y = B",
    "h B A",
    "p (y ? y) z z where y = B; z = A",
    "p y z z ? p y z z where y = B; z = A",
  ]);
});

test("a wrong graph has the names of the right one where the two agree", async () => {
  const before = parseGraph("f z z y y where z = A; y = B");
  const [wrong] = await checkStep(before, rewrite("f a b c d = g c c a a"), parseGraph("g y y z z where y = B; z = C"));
  expect(graphsIn(wrong)).toEqual([
    "f z z y y where z = A; y = B",
    "g y y x x where y = B; x = C",
    "g y y z z where y = B; z = A",
  ]);
});

test("so it is in the part of a large graph that is printed", async () => {
  const graph = `p (f z z) [${Array(20).fill(1)}] where z = C A`;
  const [before, after] = await onPaper(graph, rewrite("f x (C y) = k y x", [0]));
  expect(before).toBe("(45 nodes) p (f n4 n4) (… : …) where n4 = C n3; n3 = A");
  expect(after).toBe("(45 nodes) p (k n3 n4) (… : …) where n3 = A; n4 = C n3");
});
