/** What a compiler must print for a program of the user's, whose values have no tags and may be of any type. */
import { stripVTControlCharacters } from "node:util";
import { lowerProgram } from "../../curry/lowering/program.js";
import { Backtracking } from "../../curry/reference/backtracking.js";
import { valuesBy } from "../../curry/reference/values.js";
import type { Symbols } from "../../curry/symbols.js";
import { parseExpression } from "../../model/notation/declarations.js";
import { charOf, isIntLabel } from "../../model/notation/literals.js";
import { phraseOf, type Tree } from "../../model/notation/phrase.js";
import { type Expression, type SourceFile, spine } from "../../model/notation/syntax.js";
import { Inconclusive, InputError } from "../../support/errors.js";
import { MAX_LINE_LENGTH, MAX_VALUES } from "../drivers/compiler-process.js";
import { withoutModules } from "../drivers/printed-values.js";
import { YieldTimer } from "../jobs/yield-timer.js";
import { MODULE_STEPS } from "./goal-values.js";

/** What a module's values are, how to tell one on a line of output, and as how many goals it counts for its time limit. */
export interface Reference {
  values: Set<string>;
  valueOn(line: string): string | undefined;
  goals: number;
}

const STEPS_PER_GOAL = 100;

/** It throws `Inconclusive` for a program to which correct systems may give other values, or that they may reject. */
export async function referenceOfProgram({ file, text }: SourceFile, signal: AbortSignal): Promise<Reference> {
  const program = lowerProgram(text, file);
  const search = new Backtracking(program, { mustNotSuspend: true });
  const values = await new YieldTimer(signal).finish(valuesBy(search, MODULE_STEPS));
  if (values.size === 0) throw new Inconclusive("its main has no value, which some systems take for an error");
  // A system may spell a value at several times our length.
  if (values.size >= MAX_VALUES || [...values].some(({ length }) => 10 * length > MAX_LINE_LENGTH))
    throw new Inconclusive("its values are too many, or too long, to be read from a command's output");
  const sortOf = (tree: Tree): string | undefined => typeOf(tree.label, program.symbols);
  const isData = (tree: Tree): boolean => nodesOf(tree).every((each) => sortOf(each) !== undefined);
  const trees = [...values].map((value) => {
    const tree = treeOn(value);
    if (!tree || !isData(tree)) throw new Inconclusive(`systems differ in how they print its value ${value}`);
    return tree;
  });
  // A line is a value if it begins as one of the right type, however it goes on.
  const valueOn = (line: string): string | undefined => {
    const plain = stripVTControlCharacters(line);
    const readings = [treeOn(plain), treeOn(withoutModules(plain))].filter((tree) => tree !== undefined);
    const tree = readings.find((each) => sortOf(each) === sortOf(trees[0]));
    return tree && phraseOf(readings.find(isData) ?? tree).text;
  };
  return { values, valueOn, goals: Math.ceil(search.steps / STEPS_PER_GOAL) };
}

/** A name for the type of a constructor or a literal. */
function typeOf(label: string, symbols: Symbols): string | undefined {
  if (isIntLabel(label)) return "Int";
  return charOf(label) === undefined ? symbols.constructorOf(label)?.siblings[0].label : "Char";
}

function nodesOf(tree: Tree): Tree[] {
  const nodes = [tree];
  for (const { args } of nodes) nodes.push(...(args as Tree[]));
  return nodes;
}

function treeOn(line: string): Tree | undefined {
  try {
    return treeOf(parseExpression(line.trim()));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function treeOf(expression: Expression): Tree {
  const { head, args } = spine(expression);
  if (head.is === "list")
    return head.items.reduceRight((tail: Tree, item) => ({ label: ":", args: [treeOf(item), tail] }), {
      label: "[]",
      args: [],
    });
  return { label: head.is === "name" ? head.name : head.is === "symbol" ? head.label : "_", args: args.map(treeOf) };
}
