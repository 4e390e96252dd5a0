/** Integers and characters are nullary symbols, labelled as Curry writes them: `42`, `-1`, `'a'`, `'\n'`. */

const ESCAPES: Record<string, string> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

/** The names of the characters 0 to 32, and of 127. SOH comes before SO, so the longer name is tried first. */
const ASCII_NAMES = new Map(
  "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP"
    .split(" ")
    .map((name, code) => [name, code]),
).set("DEL", 127);

export const ESCAPE = new RegExp(
  String.raw`\\(?:\d+|o[0-7]+|x[\da-fA-F]+|\^[@-_]|${[...ASCII_NAMES.keys()].join("|")}|[abfnrtv\\'"&])`,
);

/** White space between two backslashes, which lets a string go on in another line. */
export const GAP = /\\\s+\\/;

const PIECE = new RegExp(`${GAP.source}|${ESCAPE.source}|.`, "gsu");

export function isIntLabel(label: string): boolean {
  return /^(0|-?[1-9]\d*)$/.test(label);
}

/** The characters that the text between a literal's quotes stands for, or undefined if an escape is beyond Unicode. */
export function unescaped(text: string): string[] | undefined {
  const characters: string[] = [];
  for (const [piece] of text.matchAll(PIECE)) {
    // `\&` and a gap stand for no character.
    if (/^\\[&\s]/.test(piece)) continue;
    const code = piece[0] === "\\" ? codeOfEscape(piece.slice(1)) : undefined;
    if (code !== undefined && code > 0x10ffff) return undefined;
    if (code !== undefined) characters.push(String.fromCodePoint(code));
    else characters.push(piece[0] === "\\" ? (ESCAPES[piece[1]] ?? piece[1]) : piece);
  }
  return characters;
}

/** The code point of an escape such as `\65`, `\x41`, `\^A` or `\SOH`, given without its backslash. */
function codeOfEscape(text: string): number | undefined {
  if (/^[\dox]/.test(text)) return Number(`0${text}`);
  return text[0] === "^" ? text.charCodeAt(1) - 64 : ASCII_NAMES.get(text);
}

function escaped(character: string, delimiter: string): string {
  if (character === delimiter || character === "\\") return `\\${character}`;
  const name = Object.keys(ESCAPES).find((key) => ESCAPES[key] === character);
  if (name) return `\\${name}`;
  return /[\p{C}\p{Zl}\p{Zp}]/u.test(character) ? `\\${character.codePointAt(0)}` : character;
}

export function charLabel(character: string): string {
  return `'${escaped(character, "'")}'`;
}

/** The character that a label stands for, if it stands for one. */
export function charOf(label: string): string | undefined {
  const character = label[0] === "'" ? unescaped(label.slice(1, -1))?.[0] : undefined;
  return character !== undefined && charLabel(character) === label ? character : undefined;
}

export function stringLiteral(characters: readonly string[]): string {
  const pieces = characters.map((character) => escaped(character, '"'));
  // A numeric escape would swallow a digit after it, so `\&` is put between them.
  const needsSeparator = (piece: string, i: number): boolean => /^\\\d/.test(piece) && /^\d/.test(pieces[i + 1] ?? "");
  return `"${pieces.map((piece, i) => (needsSeparator(piece, i) ? `${piece}\\&` : piece)).join("")}"`;
}
