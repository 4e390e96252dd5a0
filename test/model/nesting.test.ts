// Whether a run from immediate dominators can meet the fourth fault. proof/Theorems.v says when it cannot.
import { expect, test } from "vitest";
import { isNested } from "../../generators/starts.js";
import { HeapEngine } from "../../model/engines/engine.js";
import { Repaired } from "../../model/engines/repaired.js";
import { applyStep } from "../../model/step.js";
import { MET, situationsOfAttribute } from "../../properties/situations.js";
import { bubbleAt, everyCase, flat, rewriteAt } from "../helpers/cases.js";

const engine = new HeapEngine(new Repaired());

test("repaired keeps a nested attribute nested, and then meets no loose dominator on the path", () => {
  const seen = new Set();
  for (const { graph, step } of everyCase({ nodes: 4, start: "nested" })) {
    const after = engine.load(graph).step(step).state();
    seen.add(
      [
        step.op,
        isNested(after, after.doms),
        step.op === "bubble" && situationsOfAttribute(applyStep(graph, step)),
      ].join(),
    );
  }
  expect([...seen].sort()).toEqual(["bubble,true,0", "rewrite,true,false"]);
});

test("a pattern that goes round a cycle can leave a loose dominator on the path", () => {
  engine.load(flat("p z where z = C y (q y); y = f z")).step(rewriteAt([0, 0], "f (C x y) = y ? y"));
  expect(situationsOfAttribute(applyStep(engine.state(), bubbleAt([0, 0])))).toBe(MET.loose);
});
