/**
 * A position in a list of tokens, under the layout rule. Inside a block, a line that is indented no further than the
 * block ends the current item, so the cursor shows its first token as the end of the input.
 */
import type { InputError } from "../../support/errors.js";
import { INPUT_LIMITS } from "../../support/limits.js";
import { quote } from "../../support/text.js";
import type { Token } from "./lexer.js";
import { errorAt } from "./syntax.js";

export class Cursor {
  private index = 0;
  /** The column of the innermost block, and the token that began its current item. */
  private margin = 0;
  private itemStart = 0;
  private depth = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  peek(ahead = 0): Token {
    const index = Math.min(this.index + ahead, this.tokens.length - 1);
    const token = this.tokens[index];
    const offside = token.startsLine && token.column <= this.margin && index !== this.itemStart;
    return offside ? { ...token, kind: "end" } : token;
  }

  take(): Token {
    const token = this.peek();
    if (token.kind !== "end") this.index++;
    return token;
  }

  sees(mark: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.kind === "mark" && token.text === mark;
  }

  accept(mark: string): boolean {
    const seen = this.sees(mark);
    if (seen) this.index++;
    return seen;
  }

  expect(mark: string): void {
    if (!this.accept(mark)) throw this.expected(quote(mark));
  }

  expectEnd(): void {
    if (this.peek().kind !== "end") throw errorAt(this.peek(), `unexpected ${quote(this.peek().text)}`);
  }

  expected(what: string): InputError {
    const token = this.peek();
    if (token.kind !== "end") return errorAt(token, `expected ${what}, but found ${quote(token.text)}`);
    const cause = token === this.tokens.at(-1) ? "the text ends" : "this line is not indented enough to go on";
    return errorAt(token, `expected ${what}, but ${cause}`);
  }

  /** Takes `mark` even if it stands where a new item would, as `then` and `else` may in a do block. */
  expectAligned(mark: string): void {
    const { kind, text, column } = this.tokens[this.index];
    if (kind === "mark" && text === mark && column === this.margin) this.itemStart = this.index;
    this.expect(mark);
  }

  /** Passes over the rest of the current item, or up to `stop`, and gives the tokens passed. */
  skipItem(stop = ";"): Token[] {
    const start = this.index;
    for (let open = 0; this.peek().kind !== "end"; this.take()) {
      if (open === 0 && [stop, ";", "}", "in"].some((mark) => this.sees(mark))) break;
      if (this.sees("{")) open++;
      if (this.sees("}")) open--;
    }
    return this.tokens.slice(start, this.index);
  }

  /** Passes over a group in braces, in which layout does not count, and gives the tokens inside. */
  skipBraces(): Token[] {
    const { margin } = this;
    this.expect("{");
    this.margin = 0;
    const start = this.index;
    for (let open = 0; this.peek().kind !== "end" && (open > 0 || !this.sees("}")); this.take()) {
      open += Number(this.sees("{")) - Number(this.sees("}"));
    }
    this.expect("}");
    this.margin = margin;
    return this.tokens.slice(start, this.index - 1);
  }

  /** Counts `levels` towards the limit on nesting while `parse` runs. */
  nested<T>(parse: () => T, levels = 1): T {
    this.depth += levels;
    if (this.depth > INPUT_LIMITS.nesting)
      throw errorAt(this.peek(), `nested deeper than the limit of ${INPUT_LIMITS.nesting}`);
    const result = parse();
    this.depth -= levels;
    return result;
  }

  /** Items in braces, or lined up under one another. Semicolons separate them too. */
  block<T>(item: () => T): T[] {
    const outer = { margin: this.margin, itemStart: this.itemStart };
    const braces = this.accept("{");
    if (!braces && this.peek().kind === "end") return [];
    this.margin = braces ? 0 : this.peek().column;
    const items: T[] = [];
    for (let more = true; more; ) {
      while (this.accept(";"));
      const next = this.tokens[this.index];
      if (next.column >= this.margin) this.itemStart = this.index;
      if (this.peek().kind === "end" || ["}", ")", "in", "where"].some((mark) => this.sees(mark))) break;
      items.push(this.nested(item));
      more = this.sees(";") || this.peek().kind === "end";
    }
    if (braces) this.expect("}");
    Object.assign(this, outer);
    return items;
  }
}
