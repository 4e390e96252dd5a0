/** The public library. What is exported here keeps working in later releases, so there is little of it. */
import { type CheckOptions, check, type EngineSource } from "./commands/library.js";
import type { Graph, Rule } from "./model/formats/data.js";
import { toFlat } from "./model/formats/graphs.js";
import { conformWhole, graphSchema } from "./model/formats/schema.js";
import { toFlatRule } from "./model/formats/steps.js";
import { toState } from "./model/formats/validate.js";
import * as notation from "./model/notation/print.js";
import { formatText } from "./reports/formats/terminal.js";
import type { Report } from "./reports/report.js";

export { type CheckOptions, check, checkStep, type EngineSource } from "./commands/library.js";
export type { ArbitraryOptions, Scenario } from "./generators/random/arbitraries.js";
export { caseArbitrary, drawStep, graphArbitrary, scenarioArbitrary } from "./generators/random/arbitraries.js";
export type { Case, Changes, Graph, GraphNode, Rule, RuleNode, Step } from "./model/formats/data.js";
export { fromGraphlib, toGraphlib } from "./model/formats/graphlib.js";
export type { Id } from "./model/graph.js";
export { parseGraph, parseRule } from "./model/notation/read.js";
export type { Counterexample, Report, Verdict } from "./reports/report.js";
export type { Engine } from "./runner/drivers/engine.js";
export { InputError } from "./support/errors.js";

/** For a test in any framework: throws the readable report unless the verdict is `holds`. */
export async function assertEngine(engine: EngineSource, options?: CheckOptions): Promise<Report> {
  const report = await check(engine, options);
  if (report.verdict !== "holds") throw new Error(formatText(report));
  return report;
}

/** Throws an `InputError` unless `value` is a state by Definition 1, with a correct dominator on each non-root node. */
export function validateGraph(value: unknown): asserts value is Graph {
  toState(conformWhole(graphSchema, value));
}

/** In the paper's notation, which does not show the stored dominators. */
export function printGraph(graph: Graph): string {
  return notation.printGraph(toFlat(graph));
}

export function printRule(rule: Rule): string {
  return notation.printRule(toFlatRule(rule));
}
