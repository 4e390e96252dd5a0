import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { check } from "../../index.js";
import { storeImmediate } from "../../model/dominance.js";
import { algorithmOf, policyOf } from "../../model/engines/builtin.js";
import { HeapEngine } from "../../model/engines/engine.js";
import { Paper } from "../../model/engines/paper.js";
import { PolicyAlgorithm } from "../../model/engines/policy-engine.js";
import { printGraph } from "../../model/notation/print.js";
import { parsePolicy, shippedPolicy } from "../../model/policies/read.js";
import { inOrder, runCase } from "../../runner/run/case-run.js";
import { withEngine } from "../../runner/run/with-engine.js";
import { bubbleAt, everyCase, flat, rewriteAt, search, UNDONE } from "../helpers/cases.js";
import { quietJob } from "../helpers/jobs.js";
import { ROOT } from "../helpers/workspace.js";

const parse = (text) => parsePolicy({ file: "p.curry", text });

describe("a bad policy gets one line with its place", () => {
  test.each([
    ["rewrite n = domm n", '1:13: "domm" is not a word of policies, and is not defined'],
    ["rewrite n | isnew n = e", '1:13: "isnew" is not a word of policies, and is not defined; did you mean "isNew"?'],
    ["rewrite n = r", '1:13: "r" is a word of bubble, and means nothing in rewrite'],
    ["bubble n = up n\nup x = climb x", '2:8: "climb" is a word of rewrite, and means nothing in bubble'],
    ["rewrite n = isNew n", "1:13: this is a truth, but a node is needed here"],
    ["rewrite n = dom (isNew n)", "1:18: this is a truth, but a node is needed here"],
    ["rewrite n | dom n = e", "1:13: this is a node, but a truth is needed here"],
    ["rewrite n | n == isNew n = e", "1:18: this is a truth, but a node is needed here"],
    ["rewrite n = if isNew n then e else True", "1:36: this is a truth, but a node is needed here"],
    ["rewrite n = up n\nup x = up (dom x)", '2:8: "up" is recursive'],
    ["rewrite n = a\n  where a = b\n        b = a", '3:13: "a" is recursive'],
    ["rewrite n = rewrite (dom n)", '1:13: "rewrite" is recursive'],
    ["rewrite n = root\nunused x = unused x", '2:12: "unused" is recursive'],
    ["rewrite n = root where unused = nope", '1:33: "nope" is not a word'],
    ["rewrite n = dom", '1:13: "dom" takes 1 argument, not 0'],
    ["rewrite n = e n", '1:13: "e" takes 0 arguments, not 1'],
    ["rewrite = root", '1:1: "rewrite" takes one node'],
    ["rewrite n = e\nrewrite n = f", '2:1: "rewrite" is defined twice'],
    ["rewrite n = root\ndom x = x", '2:1: "dom" is a word of the language'],
    ["rewrite n = case n of x -> x", "1:13: a policy is written with"],
    ["rewrite (C n) = n", "1:10: a parameter must be a plain name"],
    ["data T = A", "1:1: a policy holds only definitions"],
    ["rewrite n = (dom n", '1:19: expected ")"'],
    ["rewrite n = root\nbuble n = c", '2:1: nothing uses "buble"; did you mean "bubble"?'],
    ["Rewrite n = root", '1:1: nothing uses "Rewrite"; did you mean "rewrite"?'],
    ["bubble n = root\nfix_dominator n = e", '2:1: nothing uses "fix_dominator"; did you mean "rewrite"?'],
    ["rewrite n = root\nspare = bubbling root\nbubbling n = c", '3:1: nothing uses "bubbling"'],
    ["rewrite n = up\n  where up = root\n        bubble n = root", '3:9: this "bubble" is local to another definition'],
    ["rewrite n | n != e = root", '1:15: "!=" is not a word of policies; write "/="'],
    ["rewrite n | n == e and isNew n = root", '1:20: "and" is not a word of policies; write "&&"'],
    ["rewrite n\n  | n == e\n    or n == f = root", '3:5: "or" is not a word of policies; write "||"'],
    ["rewrite n | !isNew n = root", '1:13: "!" is not a word of policies; write "not"'],
    ["rewrite n | true = root", '1:13: "true" is not a word of policies; write "True"'],
    ["rewrite n | dom n ≠ f = root", '1:19: "≠" is not a word of policies; write "/="'],
    ["rewrite n | parent n == null = root", '1:25: "null" is not a word of policies; write "nothing"'],
    ["rewrite n = D n", '1:13: "D" is not a word of policies; write "dom x"'],
    ["rewrite n = D(n)", '1:13: "D" is not a word of policies; write "dom x"'],
    ["rewrite n | or True False = domm n\nor a b = a || b", '1:29: "domm" is not a word'],
    ["rewrite n = up domm -- and D\n  where up none = none", '1:16: "domm" is not a word'],
    ["-- nothing yet", ' a policy must define "rewrite n"'],
    [
      `rewrite n = h20 n\nh0 x = dom x\n${Array.from({ length: 20 }, (_, i) => `h${i + 1} x = h${i} (h${i} x)`).join("\n")}`,
      "larger than the limit",
    ],
  ])("%j", (text, message) => {
    expect(() => parse(text)).toThrow(/^p\.curry:[^\n]+$/);
    expect(() => parse(text)).toThrow(message);
  });
});

test("helpers, where, let and shadowing mean what they do in Curry", () => {
  const plain = parse("bubble n | if isNew n then True else False = dom (dom n)");
  const spelled = parse(`bubble :: Node -> Node
bubble x
  | fresh x = let d = up x in up d
  where up c = dom c
fresh y | isNew y = True`);
  const terms = ({ clauses }) => clauses.bubble.map(({ guard, answer }) => [guard, answer]);
  expect(terms(spelled)).toEqual(terms(plain));
  expect(spelled.clauses.bubble).toMatchObject([{ line: 3, text: "| fresh x = let d = up x in up d" }]);
});

test("each definition that no step uses is named, and a used one may have any name", async () => {
  const text = `rewrite n = rewrites n
  where idle = deep n
rewrites x = let spare = x in root
deep x = x
bubble n = shared
shared = root`;
  const remarks = [
    ["idle", 2],
    ["spare", 3],
    ["deep", 4],
  ].map(([name, line]) => `no step uses the definition of "${name}" at p.curry:${line}`);
  expect(parse(text).remarks).toEqual(remarks);
  const { notes } = await search({ policy: { file: "p.curry", text } }, { nodes: 3, runs: 0, workers: 1 });
  expect(notes).toEqual(expect.arrayContaining(remarks));
  expect(shippedPolicy("tight").remarks).toEqual([]);
});

test("a literate policy keeps its lines, its columns and the text of its clauses", () => {
  const literate = (...lines) => parsePolicy({ file: "p.lcurry", text: lines.join("\r\n") });
  const { clauses } = literate(
    "Prose, and D(n).",
    "",
    "> rewrite n",
    ">  | isNew n",
    ">     = e -- why",
    ">  | True = root",
  );
  expect(clauses.rewrite).toMatchObject([
    { line: 4, text: "| isNew n = e" },
    { line: 6, text: "| True = root" },
  ]);
  expect(() => literate("Prose, and D(n).", "", "> rewrite n = domm n")).toThrow('p.lcurry:3:15: "domm"');
  expect(() => literate("> rewrite n = root", "bubble n = c")).toThrow("p.lcurry:2:1: this prose touches code");
});

test("a policy that mends the first three faults in another way meets the fourth, from immediate dominators", async () => {
  const file = `${ROOT}/test/fixtures/policies/mended-otherwise.curry`;
  const mended = { policy: { file, text: readFileSync(file, "utf8") } };
  expect(await search(mended, { nodes: 4, runs: 0, start: "immediate", workers: 1 })).toMatchObject({
    verdict: "holds",
  });

  const graph = flat("p (f z (q y z)) where z = C (s y); y = g");
  storeImmediate(graph);
  const steps = [rewriteAt([0], "f (C y) x = x"), rewriteAt([0, 0], "g = x ? x where x = A"), bubbleAt([0, 0])];
  const { signal } = quietJob();
  const faultsOf = (engine) =>
    withEngine(engine, { signal }, async (harness) => {
      const { faults } = await runCase(harness, graph, inOrder(steps));
      return faults.map(({ kind }) => kind);
    });
  expect(await faultsOf(mended)).toEqual(["loose-dominator-on-path"]);
  expect(await faultsOf({ algorithm: UNDONE[3].algorithm, name: "our first three repairs" })).toEqual([]);
});

describe("each hand-written engine follows its policy", () => {
  const REREAD = { erased: "unshared", alternative: "adjusted" };
  test.each([["repaired"], ["paper"], ["paper", REREAD]])("%s %j", (name, reading) => {
    const byHand = new HeapEngine(algorithmOf(name, reading));
    const differences = new Set();
    for (const op of ["rewrite", "bubble"]) {
      const compiled = new HeapEngine(new PolicyAlgorithm(policyOf(name, op, reading)));
      const acyclic = everyCase({ nodes: op === "bubble" ? 5 : 4, ops: [op] });
      for (const cases of [
        acyclic,
        everyCase({ nodes: 3, ops: [op], cyclic: true, onCycles: name === "repaired", rhs: 1 }),
      ]) {
        for (const { graph, step } of cases) {
          const [ours, theirs] = [compiled, byHand].map((engine) => engine.load(graph).step(step).state().doms);
          if (ours.join() !== theirs.join()) differences.add(printGraph(graph));
        }
      }
    }
    expect([...differences].slice(0, 3)).toEqual([]);
  });

  test("except that line 3 of fix_dominator sets an e whose parents stay the same, about which a policy is not asked", () => {
    const [graph, step] = [flat("p y (q (f y) z) where y = C z; z = A"), rewriteAt([1, 0], "f (C x) = x")];
    const storedOnE = (algorithm) => {
      const { labels, doms } = new HeapEngine(algorithm).load(graph).step(step).state();
      return labels[doms[labels.indexOf("A")]];
    };
    expect([new Paper(), new PolicyAlgorithm(shippedPolicy("paper"))].map(storedOnE)).toEqual(["q", "p"]);
  });
});

test("tight holds, cycles included, and keeps most dominators immediate on the example programs", async () => {
  expect(await check("tight", { nodes: 3, runs: 100 })).toMatchObject({ verdict: "holds" });
  const { verdict, precision } = await check("tight", {
    nodes: 0,
    runs: 0,
    programs: `${ROOT}/examples/programs`,
    minImmediate: 95,
  });
  expect(verdict).toBe("holds");
  expect(precision.stored > 100_000).toBe(true);
});
