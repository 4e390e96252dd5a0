/** Small helpers for strings, most of them for the messages that users read. */

/** A user's id or label, fit to stand in a one-line message. */
export function quote(value: string | number): string {
  return JSON.stringify(typeof value === "string" && value.length > 60 ? `${value.slice(0, 60)}…` : value);
}

/** `plural(1234, "step")` is "1,234 steps". */
export function plural(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * The same text, as the one copy that V8 keeps of it for property names. Two such strings are compared by address,
 * which is quicker than by content.
 */
export function interned(label: string): string {
  return Object.keys({ [label]: true })[0];
}

/** Control characters written out, so that a user's text can neither drive a terminal nor break XML. */
export function printable(text: string): string {
  return text.replace(/(?![\n\t])[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu, escapeOf);
}

/** `escapeOf("\n")` is "\u000a". */
export function escapeOf(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** `grouped(1234)` is "1,234". Text stays as it is. */
export function grouped(value: number | string): string {
  if (typeof value === "string") return value;
  // The first call of `toLocaleString` loads data, which would be a tenth of the time of a short command.
  return Number.isSafeInteger(value) ? String(value).replace(/\B(?=(\d{3})+$)/g, ",") : value.toLocaleString("en-US");
}

export function capitalised(text: string): string {
  return text.slice(0, 1).toUpperCase() + text.slice(1);
}

/** `flagOf("graphNodes")` is "--graph-nodes". */
export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** `word` as the shell must be given it. */
export function shellWord(word: string, platform: string = process.platform): string {
  // cmd.exe knows only double quotes, and a path on Windows holds none.
  if (platform === "win32") return /^[\w@+:./\\-]+$/.test(word) ? word : `"${word.replaceAll('"', '""')}"`;
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Text in lines of up to `width` characters, broken at spaces. A longer word gets a line to itself. */
export function wrapped(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + word.length <= width) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** The names, in which a second "a" has become "a (2)". */
export function numbered(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    let unique = name;
    for (let number = 2; taken.has(unique); number++) unique = `${name} (${number})`;
    taken.add(unique);
    return unique;
  });
}
