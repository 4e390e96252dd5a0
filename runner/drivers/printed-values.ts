/** The values among the lines that a Curry system prints. Systems differ in spaces, parentheses and module prefixes. */
import { stripVTControlCharacters } from "node:util";
import { isTagged } from "../../generators/programs/tags.js";
import { parseExpression } from "../../model/notation/declarations.js";
import { phraseOf, type Tree } from "../../model/notation/phrase.js";
import { type Expression, spine } from "../../model/notation/syntax.js";
import { InputError } from "../../support/errors.js";

/** The tags of a goal, as in `G7`, `(G7)` or `H3 (G7`, and what follows them. */
const TAGGED = /^[\s(]*(?:(H\d+)\)*\s*\([\s(]*(G\d)|(G[1-9]\d*))\)*\s*((?<=[\s)])\S.*|\(.*)/;

/** What follows a tag where a message quotes the module, or gives the tag's type. */
const QUOTED = /^(goal\d+|T)\b|^::/;

const LONGEST_GARBLED = 200;

/**
 * The value of `main` on a line, spelled as the reference spells it; or undefined if the line is something else. A line
 * that begins as a goal's value is one, however it goes on: `G7 (P C Fail)` is a value that no goal has.
 */
export function valueOn(line: string): string | undefined {
  const bare = withoutModules(stripVTControlCharacters(line)).replace(/\s+/g, " ").trim();
  const [, outer, inner, single, rest] = TAGGED.exec(bare) ?? [];
  const tag = outer ? `${outer} (${inner}` : single;
  if (tag && QUOTED.test(rest)) return undefined;
  const tree = parseValue(bare);
  if (tree && isTagged(tree)) return phraseOf(tree).text;
  return tag && `${tag} ${rest}`.slice(0, LONGEST_GARBLED);
}

export function withoutModules(text: string): string {
  return text.replace(/\b[A-Za-z]\w*\.(?=[A-Za-z])/g, "");
}

/** Undefined unless the text is names applied to each other. */
export function parseValue(text: string): Tree | undefined {
  try {
    return /^[\w ()]+$/.test(text) ? treeOf(parseExpression(text)) : undefined;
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
