/**
 * The operations that Curry cannot define. Each is a definitional tree, so each use is an ordinary rewrite step:
 * `1 + 2` is reduced by the rule `1 + 2 = 3`, which is made when it is needed.
 */
import { InputError } from "../../support/errors.js";
import { quote } from "../../support/text.js";
import { errorTree } from "../error.js";
import { at, node } from "../template.js";
import { ARITHMETIC } from "./arithmetic.js";
import { COMPARISONS } from "./comparison.js";
import { ENUMERATION } from "./enumeration.js";
import type { Primitive } from "./primitive.js";

export const PRIMITIVES: Record<string, Primitive> = {
  ...ARITHMETIC,
  ...ENUMERATION,
  ...COMPARISONS,
  error: { arity: 1, tree: (matched) => errorTree(matched.fail()) },
  seq: {
    arity: 2,
    tree: (matched) => matched.branch([0], (next) => next.rewriteTo(at(1), "the primitive seq"), true),
  },
  deepSeq: {
    arity: 2,
    tree: (matched, { call }) =>
      matched.branch(
        [0],
        (next, { arity }) => {
          const parts = Array.from({ length: arity }, (_, i) => at(0, i));
          const each = parts.reduceRight((rest, part) => call("deepSeq", part, rest), at(1));
          return next.rewriteTo(each, "the primitive deepSeq");
        },
        true,
      ),
  },
  apply: {
    arity: 2,
    tree: (matched, { symbols }) =>
      matched.branch([0], (next, { label, arity }) => {
        const callee = symbols.calleeOf(label);
        if (!callee)
          throw new InputError(`the program is ill-typed: it applies ${quote(label)}, which is not a function`);
        const args = Array.from({ length: arity }, (_, i) => at(0, i));
        return next.rewriteTo(
          node(symbols.labelOfCall(callee, arity + 1), ...args, at(1)),
          `a call of ${callee.label}`,
        );
      }),
  },
};
