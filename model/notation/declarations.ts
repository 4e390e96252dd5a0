/**
 * The grammar of declarations and whole programs. A class, a record type or an external function is not supported, but
 * is no error here. The names that it declares are kept, so that a program is refused only if it needs one of them.
 */
import { Cursor } from "./cursor.js";
import { ExpressionParser } from "./expressions.js";
import { declaredFixities, type Fixities, isFixityKeyword, STANDARD_FIXITIES } from "./fixity.js";
import { isNameOrOperator, type Token, tokenize } from "./lexer.js";
import { membersOf } from "./members.js";
import {
  type Clause,
  type DataConstructor,
  type Declaration,
  type Expression,
  errorAt,
  type Place,
  type TypeName,
  unsupported,
} from "./syntax.js";

function typeNames(tokens: readonly Token[]): TypeName[] {
  return tokens.filter(({ kind }) => kind === "name").map((at) => ({ name: at.text, at }));
}

/** The names of a record's fields: a, b and c in `a, b :: Int, c :: (Int, Bool)`. */
function fieldNames(tokens: readonly Token[]): string[] {
  const names: string[] = [];
  let [depth, inType] = [0, false];
  for (const token of tokens) {
    if (isNameOrOperator(token) && !inType) names.push(token.text);
    if (token.kind !== "mark") continue;
    depth += Number(["(", "["].includes(token.text)) - Number([")", "]"].includes(token.text));
    if (depth === 0 && ["::", ","].includes(token.text)) inType = token.text === "::";
  }
  return names;
}

class DeclarationParser extends ExpressionParser {
  program(): Declaration[] {
    const { cursor } = this;
    if (cursor.accept("module")) {
      while (!cursor.accept("where")) if (cursor.take().kind === "end") throw cursor.expected('"where"');
    }
    const declarations = cursor.block(() => this.topLevel()).flat();
    const late = declarations.find(({ is }, i) => is === "import" && i > 0 && declarations[i - 1].is !== "import");
    if (late) throw errorAt(late.at, "an import must come before the declarations");
    return declarations;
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
    if (cursor.accept("import")) return [this.importOfPrelude(at)];
    if (cursor.sees("default")) throw unsupported(at, "default declarations");
    if (cursor.accept("type")) {
      const [head, ...types] = typeNames(cursor.skipItem());
      return head ? [{ is: "synonym", at, name: head.name, types }] : [];
    }
    if (cursor.sees("external") && cursor.sees("data", 1)) {
      cursor.skipItem();
      return [];
    }
    return cursor.accept("class") || cursor.accept("instance") ? [this.classOrInstance(at)] : this.declaration();
  }

  /** Only the Prelude can be imported. Any other import is refused at once, since the names it supplies are not known. */
  private importOfPrelude(at: Place): Declaration {
    const { cursor, fixities } = this;
    const [module, keyword, ...list] = cursor.skipItem();
    if (module?.text !== "Prelude" || (keyword && keyword.text !== "hiding")) {
      throw errorAt(at, 'imports are not supported, except "import Prelude" and "import Prelude hiding (…)"');
    }
    if (keyword && (list[0]?.text !== "(" || list.at(-1)?.text !== ")")) {
      throw errorAt(keyword, 'expected names in parentheses after "hiding"');
    }
    // In `hiding (Maybe(..))`, the name of the type stands two tokens before the dots.
    const hiding = list.flatMap((token, i) =>
      isNameOrOperator(token) ? [token.text] : token.text === ".." && i >= 2 ? membersOf(list[i - 2].text) : [],
    );
    // A hidden operator takes its fixity with it.
    for (const name of hiding) if (fixities.get(name) === STANDARD_FIXITIES.get(name)) fixities.delete(name);
    return { is: "import", at, hiding };
  }

  private classOrInstance(at: Token): Declaration {
    const { cursor } = this;
    const tokens = cursor.skipItem("where");
    const body = cursor.accept("where") ? this.locals() : [];
    if (at.text === "instance") {
      // The class comes after any context, and may be written as in Prelude.Eq.
      const context = tokens.findLastIndex(({ text }) => text === "=>");
      const head = typeNames(tokens.filter((_, i) => i > context && tokens[i + 1]?.text !== "."));
      const [className, ...types] = head.map(({ name }) => name);
      if (className === undefined) throw errorAt(at, "expected the class of this instance");
      return { is: "instance", at, className, types };
    }
    const functions = body.flatMap((member) => (member.is === "signature" ? member.names : []));
    return { is: "unsupported", at, feature: "type classes", functions, constructors: [] };
  }

  private data(at: Place): Declaration {
    const { cursor } = this;
    const constructors: DataConstructor[] = [];
    const fields = new Set<string>();
    let record: Place | undefined;
    const [head] = this.skipType();
    if (!head) throw cursor.expected("the name of a type");
    if (cursor.accept("=")) {
      do {
        constructors.push(this.dataConstructor());
        if (!cursor.sees("{")) continue;
        record ??= cursor.peek();
        for (const field of fieldNames(cursor.skipBraces())) fields.add(field);
      } while (cursor.accept("|"));
    }
    if (cursor.sees("deriving")) cursor.skipItem();
    if (!record) return { is: "data", at, name: head.name, constructors };
    const names = constructors.map(({ name }) => name);
    return {
      is: "unsupported",
      at: record,
      feature: "records",
      functions: [...fields],
      constructors: names,
      typeName: head.name,
    };
  }

  /** `Branch Int Tree Tree`, `(:+) a a`, or infix: `a :+ a`. */
  private dataConstructor(): DataConstructor {
    const { cursor } = this;
    const prefixOperator = cursor.sees("(") && cursor.peek(1).kind === "operator";
    let name = cursor.peek(prefixOperator ? 1 : 0);
    for (let i = 0; prefixOperator && i < 3; i++) cursor.take();
    const types: TypeName[] = [];
    // In `Branch Int Tree`, the first atom is the constructor itself and no argument.
    let arity = prefixOperator ? 0 : -1;
    while (this.skipTypeAtom(types)) arity++;
    const quoted = cursor.accept("`");
    if (arity >= 0 && (quoted || cursor.peek().kind === "operator")) {
      [name, arity] = [cursor.take(), 2];
      if (name.text === "!") throw unsupported(name, "strictness marks");
      if (name.text === ".") throw unsupported(name, "qualified and existential types in data declarations");
      if (quoted) cursor.expect("`");
      this.skipType(types);
    }
    if (arity < 0 || !isNameOrOperator(name)) throw cursor.expected("a constructor");
    return { name: name.text, arity, types: types.filter(({ at }) => at !== name) };
  }

  private declaration(): Declaration[] {
    const { cursor } = this;
    const at = cursor.peek();
    if (isFixityKeyword(at)) {
      // `declaredFixities` has read it already.
      cursor.skipItem();
      return [];
    }
    const left = [this.infix(0)];
    while (cursor.accept(",")) left.push(this.infix(0));
    const names = left.flatMap((item) => (item.is === "name" ? [item.name] : []));
    if (cursor.accept("external")) {
      return [{ is: "unsupported", at, feature: "external declarations", functions: names, constructors: [] }];
    }
    if (cursor.accept("::")) return [{ is: "signature", at, names, types: typeNames(cursor.skipItem()) }];
    if (names.length === left.length && cursor.accept("free")) return [{ is: "free", at, names }];
    if (left.length > 1) throw cursor.expected('"free" or "::" after a list of names');
    return [{ is: "equation", at, left: left[0], clause: this.clause(at, [], "=") }];
  }
}

function parse<T>(
  text: string,
  outer: Fixities,
  rule: (parser: DeclarationParser) => T,
): { result: T; fixities: Fixities } {
  const tokens = tokenize(text);
  const fixities = declaredFixities(tokens, outer);
  const cursor = new Cursor(tokens);
  const result = rule(new DeclarationParser(cursor, fixities));
  cursor.expectEnd();
  return { result, fixities };
}

export function parseProgram(
  text: string,
  outer = STANDARD_FIXITIES,
): { declarations: Declaration[]; fixities: Fixities } {
  const { result, fixities } = parse(text, outer, (parser) => parser.program());
  return { declarations: result, fixities };
}

export function parseExpression(text: string, fixities: Fixities = STANDARD_FIXITIES): Expression {
  return parse(text, fixities, (parser) => parser.goal()).result;
}
