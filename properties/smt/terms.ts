/** SMT-LIB terms as text. Constants are folded as terms are built, which keeps grounded queries small. */

export type Term = string;

export const TRUE: Term = "true";
export const FALSE: Term = "false";

function connective(name: string, unit: Term, zero: Term, terms: readonly Term[]): Term {
  if (terms.includes(zero)) return zero;
  const rest = terms.filter((term) => term !== unit);
  return rest.length === 0 ? unit : rest.length === 1 ? rest[0] : `(${name} ${rest.join(" ")})`;
}

export function and(...terms: Term[]): Term {
  return connective("and", TRUE, FALSE, terms);
}

export function or(...terms: Term[]): Term {
  return connective("or", FALSE, TRUE, terms);
}

export function not(term: Term): Term {
  return term === TRUE ? FALSE : term === FALSE ? TRUE : `(not ${term})`;
}

export function implies(condition: Term, consequence: Term): Term {
  if (condition === FALSE || consequence === TRUE) return TRUE;
  if (consequence === FALSE) return not(condition);
  return condition === TRUE ? consequence : `(=> ${condition} ${consequence})`;
}

export function iff(a: Term, b: Term): Term {
  return a === TRUE ? b : b === TRUE ? a : a === FALSE ? not(b) : b === FALSE ? not(a) : `(= ${a} ${b})`;
}

export function ite(condition: Term, then: Term, otherwise: Term): Term {
  if (condition === TRUE || then === otherwise) return then;
  if (condition === FALSE) return otherwise;
  if (then === TRUE || then === FALSE) return then === TRUE ? or(condition, otherwise) : and(not(condition), otherwise);
  if (otherwise === TRUE || otherwise === FALSE)
    return otherwise === TRUE ? implies(condition, then) : and(condition, then);
  return `(ite ${condition} ${then} ${otherwise})`;
}

/** The symbols and keywords of a piece of SMT-LIB, without those in its comments. */
export function wordsOf(text: string): string[] {
  return text.replace(/;.*/g, "").split(/[\s()]+/);
}
