/** How a tree of symbols is spelled: infix operators, lists, tuples, quoting, and no more parentheses than needed. */
import { type Fixity, fixityOf } from "./fixity.js";
import { isName, isOperator } from "./lexer.js";
import { charOf, isIntLabel, stringLiteral } from "./literals.js";
import { tupleLabel } from "./syntax.js";

/** Text with the fixity of its outermost operator, which decides where it needs parentheses. */
export interface Phrase extends Fixity {
  text: string;
}

export interface Tree {
  label: string;
  args: readonly Printable[];
}

/** A tree in which some subtrees are already spelled. */
export type Printable = Tree | Phrase;

/** Two precedences above those of all operators, which go from 0 to 9. */
const APPLICATION = 10;
const ATOM = 11;

/** Text that never needs parentheses. */
export function atom(text: string): Phrase {
  return { text, precedence: ATOM, associativity: "infix" };
}

export function phraseOf(term: Printable): Phrase {
  // Children before parents, without recursion: a value may be nested as deep as it is long.
  const trees = "text" in term ? [] : [term];
  const items = new Map<Tree, readonly Printable[] | undefined>();
  for (const tree of trees) {
    items.set(tree, itemsOfList(tree));
    for (const child of items.get(tree) ?? tree.args) if (!("text" in child)) trees.push(child);
  }
  const phrases = new Map<Printable, Phrase>();
  const spelled = (child: Printable): Phrase => phrases.get(child) ?? (child as Phrase);
  for (const tree of trees.reverse()) {
    const list = items.get(tree);
    phrases.set(tree, list ? listPhrase(list, spelled) : nodePhrase(tree.label, tree.args.map(spelled)));
  }
  return spelled(term);
}

/** The items, if the tree is a chain of `:` that ends in `[]`. */
function itemsOfList(tree: Tree): Printable[] | undefined {
  const items: Printable[] = [];
  let rest: Printable = tree;
  for (; "label" in rest && rest.label === ":" && rest.args.length === 2; rest = rest.args[1]) items.push(rest.args[0]);
  return "label" in rest && rest.label === "[]" && rest.args.length === 0 ? items : undefined;
}

function listPhrase(items: readonly Printable[], spelled: (term: Printable) => Phrase): Phrase {
  const characters = items.flatMap((item) =>
    "label" in item && item.args.length === 0 ? (charOf(item.label) ?? []) : [],
  );
  if (items.length > 0 && characters.length === items.length) return atom(stringLiteral(characters));
  return atom(`[${items.map((item) => spelled(item).text).join(",")}]`);
}

function nodePhrase(label: string, args: readonly Phrase[]): Phrase {
  if (args.length === 0 && isIntLabel(label)) return { ...atom(label), precedence: label[0] === "-" ? -1 : ATOM };
  if (args.length !== 1 && label === tupleLabel(args.length)) return atom(`(${args.map((arg) => arg.text).join(",")})`);
  if (args.length === 2 && isOperator(label)) return infixPhrase(label, args[0], args[1]);
  const head = isOperator(label)
    ? `(${label})`
    : label === "[]" && args.length > 0
      ? quotedLabel(label)
      : spellLabel(label);
  if (args.length === 0) return atom(head);
  const text = args.reduce((left, arg) => `${left} ${arg.precedence === ATOM ? arg.text : `(${arg.text})`}`, head);
  return { ...atom(text), precedence: APPLICATION };
}

function infixPhrase(operator: string, left: Phrase, right: Phrase): Phrase {
  const fixity = fixityOf(operator);
  const operand = (arg: Phrase, side: Fixity["associativity"]): string => {
    const chains = arg.precedence === fixity.precedence && arg.associativity === side && fixity.associativity === side;
    return chains || arg.precedence > fixity.precedence ? arg.text : `(${arg.text})`;
  };
  return { ...fixity, text: `${operand(left, "infixl")} ${operator} ${operand(right, "infixr")}` };
}

/** A label alone, quoted if it could be taken for anything else. */
export function spellLabel(label: string): string {
  const plain =
    isName(label) || isOperator(label) || charOf(label) !== undefined || /^(0|[1-9]\d*|\[\]|\(,*\))$/.test(label);
  return plain ? label : quotedLabel(label);
}

/** The form in which any label can be written, as in `#"two words"`. */
export function quotedLabel(label: string): string {
  return `#${JSON.stringify(label)}`;
}
