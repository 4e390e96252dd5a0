/**
 * Compiles a policy's clauses to one JavaScript function. The clause `| isNew n = e` becomes
 *
 *     if (w.isNew(n)) { w.heap.setDominator(n, w.e); return 0; }
 *
 * The code is put together from the fixed names of the words, and holds no text that the user wrote.
 */
import { NONE, type NodeId } from "../graph.js";
import type { PolicyClause, PolicyTerm } from "../policies/policy.js";
import type { HeapWords } from "./policy-words.js";

/**
 * Sets the dominator of `n` to the answer of the first clause whose guard holds, and returns the index of that clause.
 * If no guard holds, both the dominator and the index are NONE.
 */
export type Decision = (words: HeapWords, n: NodeId) => number;

export function compileClauses(clauses: readonly PolicyClause[]): Decision {
  const store = (answer: string, index: number): string => `{ w.heap.setDominator(n, ${answer}); return ${index}; }`;
  const tests = clauses.map(({ guard, answer }, index) => `if (${code(guard)}) ${store(code(answer), index)}`);
  return new Function("w", "n", `${tests.join("\n")}\n${store("w.nothing", NONE)}`) as Decision;
}

function code({ op, args }: PolicyTerm): string {
  const [a, b, c] = args.map(code);
  switch (op) {
    case "n":
    case "true":
    case "false":
      return op;
    case "not":
      return `!${a}`;
    case "and":
      return `(${a} && ${b})`;
    case "or":
      return `(${a} || ${b})`;
    case "equal":
      return `(${a} === ${b})`;
    case "if":
      return `(${a} ? ${b} : ${c})`;
    default:
      return args.length > 0 ? `w.${op}(${a})` : `w.${op}`;
  }
}
