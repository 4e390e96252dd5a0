import { quote } from "../../support/text.js";
import { charLabel, ESCAPE, GAP, unescaped } from "./literals.js";
import { errorAt, type Place } from "./syntax.js";

export interface Token extends Place {
  /** A `mark` is a keyword or punctuation. A `symbol` is an integer, a character or a quoted label. */
  kind: "name" | "operator" | "mark" | "symbol" | "string" | "float" | "end";
  /** The token as it is written, except that a symbol has its label here, and a string the source between its quotes. */
  text: string;
  startsLine: boolean;
}

const KEYWORDS = new Set(
  (
    "case class data default deriving do else external fcase free if import in infix infixl infixr instance let " +
    "module newtype of then type where = | -> <- \\ :: .. @ ~ =>"
  ).split(" "),
);

const NAME = /[\p{L}_][\p{L}\p{M}\p{N}_']*/u;
/** Every `--` starts a comment, so no operator contains one. */
const OPERATOR = /(?:-(?!-)|[!#$%&*+./<=>?@\\^|~:]|\p{Sm})+/u;

const TOKEN = new RegExp(
  [
    /(?<space>\s+|--[^\n]*)/,
    /(?<label>#"(?:[^"\\\n]|\\.)*")/,
    /(?<float>\d+(?:\.\d+(?:[eE][-+]?\d+)?|[eE][-+]?\d+))/,
    /(?<int>0[xX][\da-fA-F]+|0[oO][0-7]+|0[bB][01]+|\d+)/,
    { source: `'(?<char>[^'\\\\\\n]|${ESCAPE.source})'` },
    // An escape takes one digit here. If it took many, a string that is never closed would be tried in every way.
    { source: `"(?<string>(?:[^"\\\\\\n]|${GAP.source}|${ESCAPE.source.replaceAll("+", "")})*)"` },
    { source: `(?<name>${NAME.source})` },
    /(?<blockComment>\{-)/,
    { source: `(?<operator>${OPERATOR.source})` },
    /(?<mark>[()[\],;`{}])/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "uy",
);

const NO_CHARACTER = "this escape is not a character";

const WHOLE_NAME = new RegExp(`^${NAME.source}$`, "u");
const WHOLE_OPERATOR = new RegExp(`^${OPERATOR.source}$`, "u");

export function isNameOrOperator({ kind }: Token): boolean {
  return kind === "name" || kind === "operator";
}

export function isName(text: string): boolean {
  return WHOLE_NAME.test(text) && !KEYWORDS.has(text) && text !== "_";
}

export function isOperator(text: string): boolean {
  return WHOLE_OPERATOR.test(text) && !KEYWORDS.has(text);
}

/** The tokens of `text`, without comments and pragmas, and then one of kind "end". Tab stops are 8 apart. */
export function tokenize(text: string): Token[] {
  const source = text.replace(/\r\n?/g, "\n");
  const tokens: Token[] = [];
  const place = { line: 1, column: 1 };
  let offset = 0;
  // The line on which the last token ended. A string with a gap ends on a later line than it begins.
  let lastLine = 0;

  const moveTo = (end: number): void => {
    for (const character of source.slice(offset, end)) {
      if (character === "\n") place.line++;
      place.column = character === "\n" ? 1 : character === "\t" ? ((place.column + 7) & ~7) + 1 : place.column + 1;
    }
    offset = end;
  };
  const emit = (kind: Token["kind"], text: string): void => {
    tokens.push({ kind, text, ...place, startsLine: lastLine !== place.line });
  };

  while (offset < source.length) {
    TOKEN.lastIndex = offset;
    const found = TOKEN.exec(source);
    if (!found?.groups) throw errorAt(place, complaintAbout(String.fromCodePoint(source.codePointAt(offset) ?? 0)));
    const { label, float, int, char, string, name, blockComment, operator, mark } = found.groups;
    const count = tokens.length;
    let end = TOKEN.lastIndex;
    if (blockComment) end = endOfComment(source, offset, place);
    else if (label) emit("symbol", unquotedLabel(label, place));
    else if (float) emit("float", float);
    else if (int) emit("symbol", String(BigInt(int)));
    else if (char) emit("symbol", charLabel(characterOf(char, place)));
    else if (string !== undefined) emit("string", string);
    else if (mark || KEYWORDS.has(found[0])) emit("mark", found[0]);
    else if (name || operator) emit(name ? "name" : "operator", found[0]);
    moveTo(end);
    if (tokens.length > count) lastLine = place.line;
  }
  emit("end", "");
  return tokens;
}

export function charactersOf(literal: string, at: Place): string[] {
  const characters = unescaped(literal);
  if (!characters) throw errorAt(at, NO_CHARACTER);
  return characters;
}

function characterOf(literal: string, at: Place): string {
  const [character] = charactersOf(literal, at);
  if (character === undefined) throw errorAt(at, NO_CHARACTER);
  return character;
}

function unquotedLabel(text: string, at: Place): string {
  try {
    return JSON.parse(text.slice(1));
  } catch {
    throw errorAt(at, 'a quoted label is # and then a JSON string, as in #"two words"');
  }
}

function endOfComment(source: string, start: number, at: Place): number {
  const delimiter = /\{-|-\}/g;
  delimiter.lastIndex = start;
  let depth = 0;
  for (let found = delimiter.exec(source); found; found = delimiter.exec(source)) {
    depth += found[0] === "{-" ? 1 : -1;
    if (depth === 0) return delimiter.lastIndex;
  }
  throw errorAt(at, "this comment is never closed");
}

function complaintAbout(character: string): string {
  if (character === '"') return "this string is not closed on its line, or has an unknown escape";
  if (character === "'") return "this character literal is not closed, or has an unknown escape";
  return `unexpected character ${quote(character)}`;
}
