/** Integers and characters are nullary symbols, labelled as Curry writes them: `42`, `-1`, `'a'`, `'\n'`. */

const ESCAPES: Record<string, string> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

export const ESCAPE = /\\(?:\d+|x[\da-fA-F]+|[abfnrtv\\'"&])/;

export function isIntLabel(label: string): boolean {
  return /^(0|-?[1-9]\d*)$/.test(label);
}

/** The text that the inside of a literal stands for, or undefined if an escape is beyond Unicode. */
export function unescaped(text: string): string[] | undefined {
  const characters: string[] = [];
  for (const [piece] of text.matchAll(new RegExp(`${ESCAPE.source}|.`, "gsu"))) {
    if (piece === "\\&") continue;
    const code = /^\\[\dx]/.test(piece) ? Number(piece.replace("\\", "0")) : undefined;
    if (code !== undefined && code > 0x10ffff) return undefined;
    if (code !== undefined) characters.push(String.fromCodePoint(code));
    else characters.push(piece[0] === "\\" ? (ESCAPES[piece[1]] ?? piece[1]) : piece);
  }
  return characters;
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
  const endsEscape = (piece: string, i: number): boolean => /^\\\d/.test(piece) && /^\d/.test(pieces[i + 1] ?? "");
  return `"${pieces.map((piece, i) => (endsEscape(piece, i) ? `${piece}\\&` : piece)).join("")}"`;
}
