/**
 * A position in a list of tokens, under the layout rule. Inside a block, a line that is indented no further than the
 * block ends the current item, such as a declaration. The cursor shows the first token of that line as the end of the
 * input, so the grammar needs no rules for layout.
 */
import type { InputError } from "../../support/errors.js";
import { INPUT_LIMITS } from "../../support/limits.js";
import { quote } from "../../support/text.js";
import type { Token } from "./lexer.js";
import { errorAt } from "./syntax.js";

export class Cursor {
  private index = 0;
  /** The column of the innermost block, or 0 where layout does not count. */
  private margin = 0;
  /** The index of the token that began the block's current item. That token stands at the margin, and ends nothing. */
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

  /** Skips to the end of the current item, or to the mark `stop`, and returns the tokens skipped. */
  skipItem(stop = ";"): Token[] {
    const start = this.index;
    for (let open = 0; this.peek().kind !== "end"; this.take()) {
      if (open === 0 && [stop, ";", "}", "in"].some((mark) => this.sees(mark))) break;
      if (this.sees("{")) open++;
      if (this.sees("}")) open--;
    }
    return this.tokens.slice(start, this.index);
  }

  /** Skips a group in braces, in which layout does not count, and returns the tokens inside. */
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

  /**
   * Runs `parse` that many `levels` deeper, and refuses text that is nested beyond the limit. A flat sequence counts too
   * if it becomes a deep tree, as `a + b + c` does, since later passes recurse over that tree.
   */
  nested<T>(parse: () => T, levels = 1): T {
    this.depth += levels;
    if (this.depth > INPUT_LIMITS.nesting)
      throw errorAt(this.peek(), `nested deeper than the limit of ${INPUT_LIMITS.nesting}`);
    const result = parse();
    this.depth -= levels;
    return result;
  }

  /** Parses the items of a block, which stand in braces or are lined up under one another. A semicolon also ends an item. */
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
