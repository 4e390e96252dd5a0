/** The grammar of expressions and patterns, by recursive descent. declarations.ts has the other half. */
import { quote } from "../../support/text.js";
import type { Cursor } from "./cursor.js";
import { type Fixity, fixityOf } from "./fixity.js";
import { charactersOf, type Token } from "./lexer.js";
import { charLabel, isIntLabel } from "./literals.js";
import {
  apply,
  type Clause,
  type Declaration,
  type Expression,
  errorAt,
  FLOATS,
  type Place,
  type Qualifier,
  type TypeName,
  tupleLabel,
} from "./syntax.js";

/** An operator in the text. It takes up one token, or three if it is a name in backquotes. */
type Operator = Fixity & { name: string; at: Place; tokens: number };

/** Unary minus has precedence 6, so `-a * b` negates the product, and `-a + b` only the `a`. */
const ABOVE_NEGATION = 7;

export abstract class ExpressionParser {
  constructor(
    protected readonly cursor: Cursor,
    protected readonly fixities: Map<string, Fixity>,
  ) {}

  protected abstract locals(): Declaration[];

  /** What follows the patterns of a clause: `arrow` and a result, or guards, and then any `where`. */
  protected abstract clause(at: Place, patterns: Expression[], arrow: string): Clause;

  expression(): Expression {
    const expression = this.infix(0);
    if (!this.cursor.accept("::")) return expression;
    return { ...expression, types: this.skipType([...(expression.types ?? [])]) };
  }

  /** Operands joined by operators whose precedence is at least `least`. `outer` is the operator just before them. */
  protected infix(least: number, outer?: Operator): Expression {
    let left = this.operand();
    let previous = outer;
    for (let length = 1; ; length++) {
      const operator = this.operatorAhead();
      // An operator just before ")" belongs to a section, as in `(x +)`.
      if (!operator || this.cursor.sees(")", operator.tokens)) return left;
      const { name, at, precedence, associativity } = operator;
      if (
        previous?.precedence === precedence &&
        (associativity === "infix" || previous.associativity !== associativity)
      ) {
        throw errorAt(at, `${quote(previous.name)} and ${quote(name)} need parentheses to stand together`);
      }
      if (precedence < least) return left;
      this.takeOperator(operator);
      const tighter = associativity === "infixr" ? precedence : precedence + 1;
      const right = this.cursor.nested(() => this.infix(tighter, operator), length);
      left = { is: "apply", at: left.at, head: { is: "name", at, name }, args: [left, right] };
      previous = operator;
    }
  }

  private operatorAhead(): Operator | undefined {
    const quoted = this.cursor.sees("`") && this.cursor.peek(1).kind === "name" && this.cursor.sees("`", 2);
    const token = this.cursor.peek(quoted ? 1 : 0);
    if (!quoted && token.kind !== "operator") return undefined;
    return { ...fixityOf(token.text, this.fixities), name: token.text, at: token, tokens: quoted ? 3 : 1 };
  }

  private takeOperator({ name, at, tokens }: Operator): Expression {
    for (let i = 0; i < tokens; i++) this.cursor.take();
    return { is: "name", at, name };
  }

  private operand(): Expression {
    const { cursor } = this;
    const at = cursor.peek();
    const inner = (): Expression => cursor.nested(() => this.expression());
    if (at.kind === "operator" && at.text === "-") return this.negation(cursor.take());
    if (cursor.accept("do")) {
      cursor.block(() => this.qualifier());
      return { is: "unsupported", at, feature: "IO and do blocks" };
    }
    if (cursor.accept("\\")) {
      const patterns = [this.atom(), ...this.atoms()];
      cursor.expect("->");
      return { is: "lambda", at, clause: { at, patterns, bodies: [{ result: inner() }], locals: [] } };
    }
    if (cursor.accept("let")) {
      const locals = this.locals();
      cursor.expect("in");
      return { is: "let", at, locals, body: inner() };
    }
    if (cursor.accept("if")) {
      const args = [inner()];
      for (const keyword of ["then", "else"]) {
        cursor.expectAligned(keyword);
        args.push(inner());
      }
      return apply({ is: "prelude", at, name: "ifThenElse" }, args);
    }
    if (cursor.accept("case") || cursor.accept("fcase")) {
      const subject = inner();
      cursor.expect("of");
      const clauses = cursor.block(() => this.clause(cursor.peek(), [this.infix(0)], "->"));
      if (clauses.length === 0) throw cursor.expected("an alternative");
      return { is: "case", at, subject, clauses, flexible: at.text === "fcase" };
    }
    return apply(this.atom(), this.atoms());
  }

  private negation(at: Token): Expression {
    const operand = this.cursor.nested(() => this.infix(ABOVE_NEGATION));
    if (operand.is === "symbol" && isIntLabel(operand.label)) {
      return { ...operand, at, label: String(-BigInt(operand.label)) };
    }
    return apply({ is: "prelude", at, name: "negate" }, [operand]);
  }

  private atoms(): Expression[] {
    const { cursor } = this;
    const atoms: Expression[] = [];
    const marks = ["(", "[", "~"];
    while (!["operator", "mark", "end"].includes(cursor.peek().kind) || marks.some((mark) => cursor.sees(mark))) {
      atoms.push(this.atom());
    }
    return atoms;
  }

  /** An atom, with any braces of record syntax after it. */
  private atom(): Expression {
    const { cursor } = this;
    let atom = this.plainAtom();
    for (; cursor.sees("{"); cursor.skipBraces()) atom = { is: "unsupported", at: cursor.peek(), feature: "records" };
    return atom;
  }

  private plainAtom(): Expression {
    const { cursor } = this;
    const at = cursor.peek();
    if (cursor.accept("~")) {
      cursor.nested(() => this.atom());
      return { is: "unsupported", at, feature: "lazy patterns" };
    }
    if (cursor.accept("(")) return cursor.nested(() => this.parenthesised(at));
    if (cursor.accept("[")) return cursor.nested(() => this.bracketed(at));
    if (["operator", "mark", "end"].includes(at.kind)) throw cursor.expected("an expression");
    cursor.take();
    if (at.kind === "symbol") return { is: "symbol", at, label: at.text };
    if (at.kind === "float") return { is: "unsupported", at, feature: FLOATS };
    if (at.kind === "string") {
      const items = charactersOf(at.text, at).map((c): Expression => ({ is: "symbol", at, label: charLabel(c) }));
      return { is: "list", at, items };
    }
    if (cursor.accept("@")) return { is: "as", at, name: at.text, pattern: cursor.nested(() => this.atom()) };
    return { is: "name", at, name: at.text };
  }

  /** After "(": a tuple or its constructor, an operator as a function, a section, or just an expression. */
  private parenthesised(at: Place): Expression {
    const { cursor } = this;
    const close = (expression: Expression): Expression => {
      cursor.expect(")");
      return expression;
    };
    let commas = 0;
    while (cursor.accept(",")) commas++;
    if (commas > 0 || cursor.sees(")")) return close({ is: "symbol", at, label: tupleLabel(commas + 1) });

    const leading = this.operatorAhead();
    if (leading && (leading.name !== "-" || cursor.sees(")", 1))) {
      const operator = this.takeOperator(leading);
      if (cursor.sees(")")) return close(operator);
      return close(apply({ is: "prelude", at, name: "flip" }, [operator, this.infix(leading.precedence)]));
    }
    const items = [this.expression()];
    const trailing = this.operatorAhead();
    if (trailing) return close(apply(this.takeOperator(trailing), items, at));
    while (cursor.accept(",")) items.push(this.expression());
    return close(items.length === 1 ? items[0] : apply({ is: "symbol", at, label: tupleLabel(items.length) }, items));
  }

  /** After "[": a list, a range or a comprehension. */
  private bracketed(at: Place): Expression {
    const { cursor } = this;
    const items = cursor.sees("]") ? [] : [this.expression()];
    while (cursor.accept(",")) items.push(this.expression());
    let result: Expression = { is: "list", at, items };
    if (items.length === 1 && cursor.accept("|")) {
      const qualifiers: Qualifier[] = [];
      // Each qualifier is lowered to code that holds the later ones, so they count as nested.
      do qualifiers.push(cursor.nested(() => this.qualifier(), 2 * qualifiers.length));
      while (cursor.accept(","));
      result = { is: "comprehension", at, result: items[0], qualifiers };
    } else if (items.length <= 2 && cursor.accept("..")) {
      const name = `enumFrom${items.length === 2 ? "Then" : ""}${cursor.sees("]") ? "" : "To"}`;
      result = apply({ is: "prelude", at, name }, cursor.sees("]") ? items : [...items, this.expression()]);
    }
    cursor.expect("]");
    return result;
  }

  private qualifier(): Qualifier {
    const { cursor } = this;
    const at = cursor.peek();
    if (cursor.accept("let")) {
      const locals = this.locals();
      if (!cursor.accept("in")) return { is: "let", locals };
      return { is: "guard", condition: { is: "let", at, locals, body: this.expression() } };
    }
    const first = this.expression();
    if (!cursor.accept("<-")) return { is: "guard", condition: first };
    return { is: "generator", pattern: first, source: this.expression() };
  }

  /** Skips a type, as a run of names, arrows and bracketed groups. Adds the names in it to `names`, and returns those. */
  protected skipType(names: TypeName[] = []): TypeName[] {
    while (this.skipTypeAtom(names) || this.cursor.accept("->") || this.cursor.accept("=>"));
    return names;
  }

  /** Skips one name or bracketed group of a type, and says whether there was one. */
  protected skipTypeAtom(names: TypeName[]): boolean {
    const { cursor } = this;
    const closer = cursor.sees("(") ? ")" : cursor.sees("[") ? "]" : undefined;
    if (!closer && cursor.peek().kind !== "name") return false;
    const at = cursor.take();
    if (!closer) {
      names.push({ name: at.text, at });
      return true;
    }
    do cursor.nested(() => this.skipType(names));
    while (cursor.accept(","));
    cursor.expect(closer);
    return true;
  }
}
