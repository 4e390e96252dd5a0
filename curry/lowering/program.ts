/**
 * Lowers a Curry program and a goal to a start graph and a LOIS system: one that is inductively sequential, except that
 * the two rules of `?` overlap.
 *
 * The text is parsed, and desugar.ts turns it into the definitions of core.ts. reach.ts refuses what is unsupported, if
 * the goal can reach it. Then trees.ts gives each definition its definitional tree.
 */
import { storeImmediate } from "../../model/dominance.js";
import { CHOICE, type FlatGraph } from "../../model/graph.js";
import { parseExpression, parseProgram } from "../../model/notation/declarations.js";
import { type Fixities, STANDARD_FIXITIES } from "../../model/notation/fixity.js";
import { codeOfLiterate, isLiterate } from "../../model/notation/literate.js";
import { type Declaration, located, spine } from "../../model/notation/syntax.js";
import { graphOfSide } from "../../model/rule.js";
import { InputError } from "../../support/errors.js";
import { packageText } from "../../support/package.js";
import type { Context } from "../primitives/primitive.js";
import { PRIMITIVES } from "../primitives/table.js";
import { type Callable, FAILED, Symbols } from "../symbols.js";
import { Matched } from "../template.js";
import { closeCaptures, type Definition } from "./core.js";
import { Desugarer } from "./desugar.js";
import { refuseReachable } from "./reach.js";
import { templateOf } from "./right-side.js";
import { Scope, symbolFor } from "./scope.js";
import { addTree } from "./trees.js";

export interface Program {
  symbols: Symbols;
  /** The goal, with its immediate dominators. */
  start: FlatGraph;
}

let preludeDeclarations: Declaration[] | undefined;

/** Errors name `file`, a line and a column. The extension of `file` says whether the text is literate. */
export function lowerProgram(text: string, file: string, goalText = "main"): Program {
  preludeDeclarations ??= parseProgram(packageText("curry/lowering/Prelude.curry")).declarations;
  const { declarations, fixities } = located(file, () => parseModule(isLiterate(file) ? codeOfLiterate(text) : text));
  const symbols = new Symbols();
  const prelude = new Scope();
  const own = new Scope(prelude, new Set(declarations.flatMap((each) => (each.is === "import" ? each.hiding : []))));
  const preludeLabel = (name: string): string => (prelude.lookUp(name, { line: 1, column: 1 }) as Callable).label;
  const context: Context = {
    symbols,
    call: (name, ...args) => ({ label: preludeLabel(name), args }),
  };

  // The program declares first, so that its own names get the plain labels. Constructors come before functions, since
  // they decide which equations define a function.
  const desugarers = [file, "Prelude.curry", "--goal"].map((name) => new Desugarer(symbols, prelude, name));
  const [ofProgram, ofPrelude, ofGoal] = desugarers;
  located(file, () => declareTypes(declarations, own, symbols));
  declareTypes(preludeDeclarations, prelude, symbols);
  prelude.define(":", symbolFor(symbols, ":"));
  const pending = located(file, () => ofProgram.declare(declarations, own));
  const preludePending = ofPrelude.declare(preludeDeclarations, prelude);
  addPrimitives(prelude, context);
  for (const each of preludePending) ofPrelude.addClauses(each, prelude);
  for (const each of pending) ofProgram.addClauses(each, own);

  if (goalText === "main" && !own.has("main"))
    throw new InputError(`${file}: there is no main; define it, or give run a --goal`);
  const goal = located("--goal", () => {
    const result = parseExpression(goalText, fixities);
    return ofGoal.anonymous("goal", { at: result.at, patterns: [], bodies: [{ result }], locals: [] }, own);
  });
  refuseReachable(goal, { file, declarations, own, prelude });

  const definitions = desugarers.flatMap((desugarer) => desugarer.definitions);
  closeCaptures(definitions);
  for (const definition of definitions) addTree(context, definition);
  for (const { label } of definitions.filter(({ firstMatch }) => firstMatch)) symbols.rigid.add(label);
  for (const name of ["ifThenElse", "&>", ...Object.keys(PRIMITIVES).filter((each) => each !== "=:=")])
    symbols.rigid.add(preludeLabel(name));
  return { symbols, start: startGraph(context, goal) };
}

function startGraph(context: Context, goal: Definition): FlatGraph {
  const { rhs } = new Matched(goal).ruleTo(templateOf(context, goal.equations[0].body, new Map()));
  // A goal that only names an expression, as `main` does, is replaced by that expression. The expression then starts
  // with its immediate dominators, and not with those that a rewrite would give it.
  const named = rhs.length === 1 ? context.symbols.treeOf(rhs[0].label) : undefined;
  const isName = named?.is === "rule" && named.rule.lhs.length === 1;
  return storeImmediate(graphOfSide(isName ? named.rule.rhs : rhs));
}

function declareTypes(declarations: readonly Declaration[], scope: Scope, symbols: Symbols): void {
  for (const declaration of declarations) {
    if (declaration.is !== "data") continue;
    const { constructors, at } = declaration;
    const added = symbols.addType(constructors.map(({ name, arity }) => ({ label: name, arity })));
    for (const [i, { name }] of constructors.entries()) scope.define(name, added[i], at);
  }
}

/** Curry's Prelude declares no fixity for `^`, so in a program `2 ^ 3 ^ 2` is 64. In the graph notation it has one. */
const PRELUDE_FIXITIES: Fixities = new Map([...STANDARD_FIXITIES].filter(([name]) => name !== "^"));

/** An operator that the program defines is not the Prelude's, and does not have its fixity. */
function parseModule(text: string): ReturnType<typeof parseProgram> {
  const parsed = parseProgram(text, PRELUDE_FIXITIES);
  const fixities = new Map(PRELUDE_FIXITIES);
  for (const declaration of parsed.declarations) {
    const head = declaration.is === "equation" ? spine(declaration.left).head : undefined;
    if (head?.is === "name") fixities.delete(head.name);
  }
  return fixities.size === PRELUDE_FIXITIES.size ? parsed : parseProgram(text, fixities);
}

function addPrimitives(prelude: Scope, context: Context): void {
  const { symbols } = context;
  prelude.define(CHOICE, { label: CHOICE, arity: 2 });
  prelude.define("failed", { label: FAILED, arity: 0 });
  for (const [name, { arity, tree }] of Object.entries(PRIMITIVES)) {
    const operation = { label: symbols.freshLabel(name), arity };
    prelude.define(name, operation);
    symbols.define(operation.label, () => tree(new Matched(operation), context));
  }
}
