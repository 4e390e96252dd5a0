/** The values among the lines that a Curry system prints. Systems differ in spaces, parentheses and module prefixes. */
import { stripVTControlCharacters } from "node:util";
import { CONSTRUCTORS, FAILED, NEXT } from "../../generators/programs/goal.js";
import { isTag } from "../../generators/programs/module.js";
import { parseExpression } from "../../model/notation/declarations.js";
import { phraseOf, type Tree } from "../../model/notation/phrase.js";
import { type Expression, spine } from "../../model/notation/syntax.js";
import { InputError } from "../../support/errors.js";

/** The value of `main` on a line, spelled as the reference spells it; or undefined if the line is something else. */
export function valueOn(line: string): string | undefined {
  const bare = stripVTControlCharacters(line).replace(/\b[A-Za-z]\w*\.(?=[A-Za-z])/g, "");
  if (!/^[\w\s()]+$/.test(bare)) return undefined;
  try {
    const tree = treeOf(parseExpression(bare.replace(/\s+/g, " ").trim()));
    return tree && isTag(tree.label, tree.args.length) && tree.args.every(isData) ? phraseOf(tree).text : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function treeOf(expression: Expression): Tree | undefined {
  const { head, args } = spine(expression);
  const trees = args.map(treeOf).filter((tree) => tree !== undefined);
  return head.is === "name" && trees.length === args.length ? { label: head.name, args: trees } : undefined;
}

/**
 * A failure or a free variable inside a value makes it a wrong value. Any other name makes it no value, since a warning
 * may quote a part of the module, such as `G1 goal1`.
 */
function isData(term: Tree["args"][number]): boolean {
  const { label, args } = term as Tree;
  return (CONSTRUCTORS.has(label) || label === NEXT || label === FAILED || label[0] === "_") && args.every(isData);
}
