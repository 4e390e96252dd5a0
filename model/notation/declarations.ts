/** The grammar of declarations and whole programs. What bubblecheck has no use for is skipped or refused by name. */
import { Cursor } from "./cursor.js";
import { ExpressionParser } from "./expressions.js";
import { declaredFixities, type Fixities, isFixityKeyword, STANDARD_FIXITIES } from "./fixity.js";
import { tokenize } from "./lexer.js";
import {
  type Clause,
  type Declaration,
  type Expression,
  isConstructorName,
  type Place,
  unsupported,
} from "./syntax.js";

const REFUSED: Record<string, string> = {
  import: "imports",
  class: "type classes",
  instance: "type class instances",
  default: "default declarations",
  external: "external declarations",
};

class Parser extends ExpressionParser {
  program(): Declaration[] {
    const { cursor } = this;
    if (cursor.accept("module")) {
      while (!cursor.accept("where")) if (cursor.take().kind === "end") throw cursor.expected('"where"');
    }
    return cursor.block(() => this.topLevel()).flat();
  }

  /** An expression and any `where` after it, as the paper writes a graph. */
  goal(): Expression {
    const body = this.expression();
    return this.cursor.accept("where") ? { is: "let", at: body.at, locals: this.locals(), body } : body;
  }

  protected locals(): Declaration[] {
    return this.cursor.block(() => this.declaration()).flat();
  }

  protected clause(at: Place, patterns: Expression[], arrow: string): Clause {
    const { cursor } = this;
    const bodies: Clause["bodies"] = [];
    do {
      const guard = cursor.accept("|") ? this.expression() : undefined;
      cursor.expect(arrow);
      bodies.push({ guard, result: cursor.nested(() => this.expression(), bodies.length) });
    } while (bodies[0].guard && cursor.sees("|"));
    return { at, patterns, bodies, locals: cursor.accept("where") ? this.locals() : [] };
  }

  private topLevel(): Declaration[] {
    const { cursor } = this;
    const at = cursor.peek();
    if (cursor.accept("data") || cursor.accept("newtype")) return [this.data(at)];
    if (!cursor.sees("type")) return this.declaration();
    cursor.skipItem();
    return [];
  }

  private data(at: Place): Declaration {
    const { cursor } = this;
    const constructors: { name: string; arity: number }[] = [];
    this.skipType();
    if (cursor.accept("=")) {
      do constructors.push(this.dataConstructor());
      while (cursor.accept("|"));
    }
    if (cursor.sees("deriving")) cursor.skipItem();
    return { is: "data", at, constructors };
  }

  /** `Branch Int Tree Tree`, `(:+) a a`, or infix: `a :+ a`. */
  private dataConstructor(): { name: string; arity: number } {
    const { cursor } = this;
    const prefixOperator = cursor.sees("(") && cursor.peek(1).kind === "operator";
    let { text: name } = cursor.peek(prefixOperator ? 1 : 0);
    for (let i = 0; prefixOperator && i < 3; i++) cursor.take();
    let arity = prefixOperator ? 0 : -1;
    while (this.skipTypeAtom()) arity++;
    if (cursor.sees("{")) throw unsupported(cursor.peek(), "records");
    const quoted = cursor.accept("`");
    if (quoted || cursor.peek().kind === "operator") {
      [name, arity] = [cursor.take().text, 2];
      if (quoted) cursor.expect("`");
      this.skipType();
    }
    if (arity < 0 || !isConstructorName(name)) throw cursor.expected("a constructor");
    return { name, arity };
  }

  private declaration(): Declaration[] {
    const { cursor } = this;
    const at = cursor.peek();
    if (at.kind === "mark" && Object.hasOwn(REFUSED, at.text)) throw unsupported(at, REFUSED[at.text]);
    if (isFixityKeyword(at)) {
      cursor.skipItem();
      return [];
    }
    const left = [this.infix(0)];
    while (cursor.accept(",")) left.push(this.infix(0));
    if (cursor.sees("external")) throw unsupported(at, REFUSED.external);
    if (cursor.accept("::")) {
      cursor.skipItem();
      return [];
    }
    const names = left.flatMap((item) => (item.is === "name" ? [item.name] : []));
    if (names.length === left.length && cursor.accept("free")) return [{ is: "free", at, names }];
    if (left.length > 1) throw cursor.expected('"free" or "::" after a list of names');
    return [{ is: "equation", at, left: left[0], clause: this.clause(at, [], "=") }];
  }
}

function parse<T>(text: string, outer: Fixities, rule: (parser: Parser) => T): { result: T; fixities: Fixities } {
  const tokens = tokenize(text);
  const fixities = declaredFixities(tokens, outer);
  const cursor = new Cursor(tokens);
  const result = rule(new Parser(cursor, fixities));
  cursor.expectEnd();
  return { result, fixities };
}

export function parseProgram(text: string): { declarations: Declaration[]; fixities: Fixities } {
  const { result, fixities } = parse(text, STANDARD_FIXITIES, (parser) => parser.program());
  return { declarations: result, fixities };
}

export function parseExpression(text: string, fixities: Fixities = STANDARD_FIXITIES): Expression {
  return parse(text, fixities, (parser) => parser.goal()).result;
}
