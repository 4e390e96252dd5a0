/** Literate Curry, in which a line of code begins with ">" and every other line is prose. */
import { errorAt } from "./syntax.js";

export function isLiterate(file: string): boolean {
  return /\.lcurry$/i.test(file);
}

/** The code alone, with each character still in its line and column. */
export function codeOfLiterate(text: string): string {
  const lines = text.split(/\r\n?|\n/);
  const isCode = (line: string | undefined): boolean => line?.[0] === ">";
  if (!lines.some(isCode)) {
    throw errorAt({ line: 1, column: 1 }, 'there is no code: in a literate program, a line of code begins with ">"');
  }
  // As in Curry, prose may not touch code. Otherwise a forgotten ">" would silently drop a rule.
  const stray = lines.findIndex(
    (line, i) => /\S/.test(line) && !isCode(line) && [lines[i - 1], lines[i + 1]].some(isCode),
  );
  if (stray >= 0) {
    throw errorAt(
      { line: stray + 1, column: 1 },
      'this prose touches code; begin it with ">", or put a blank line between them',
    );
  }
  return lines.map((line) => (isCode(line) ? ` ${line.slice(1)}` : "")).join("\n");
}

/** Whether the file's name is that of a Curry module, literate or not. */
export function isCurryFile(file: string): boolean {
  return /\.l?curry$/i.test(file);
}
