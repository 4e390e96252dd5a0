/** A list comprehension in terms of concatMap, case, if and let. */
import {
  apply,
  type Clause,
  type Expression,
  type Place,
  type Qualifier,
  WILDCARD,
} from "../../model/notation/syntax.js";

/** The variable for an item of a generator. No program can spell this name, so it hides none of the program's. */
const ITEM = "an item";

export function expandComprehension(result: Expression, qualifiers: readonly Qualifier[], at: Place): Expression {
  const none: Expression = { is: "list", at, items: [] };
  const item: Expression = { is: "name", at, name: ITEM };
  const clause = (pattern: Expression, body: Expression): Clause => ({
    at: pattern.at,
    patterns: [pattern],
    bodies: [{ result: body }],
    locals: [],
  });
  const qualified = (rest: Expression, qualifier: Qualifier): Expression => {
    if (qualifier.is === "let") return { is: "let", at, locals: qualifier.locals, body: rest };
    if (qualifier.is === "guard")
      return apply({ is: "prelude", at, name: "ifThenElse" }, [qualifier.condition, rest, none]);
    // An item that does not match is left out.
    const clauses = [clause(qualifier.pattern, rest), clause({ is: "name", at, name: WILDCARD }, none)];
    const each = clause(item, { is: "case", at, subject: item, clauses, flexible: false });
    return apply({ is: "prelude", at, name: "concatMap" }, [{ is: "lambda", at, clause: each }, qualifier.source]);
  };
  return qualifiers.reduceRight(qualified, { is: "list", at, items: [result] });
}
