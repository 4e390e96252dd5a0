import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { runProgram } from "../../commands/run.js";
import { lowerProgram } from "../../curry/lowering/program.js";
import { check, InputError } from "../../index.js";
import { Solver } from "../../properties/smt/solver.js";
import { readProgram } from "../../runner/files/programs.js";
import { switchable } from "../engines/switchable.js";
import { quietJob } from "../helpers/jobs.js";
import { ROOT } from "../helpers/workspace.js";

const solver = new Solver();
afterAll(() => solver.close());

const DIRECTORY = `${ROOT}/examples/programs`;
const example = (name) => ({ file: `${name}.curry`, text: readFileSync(`${DIRECTORY}/${name}.curry`, "utf8") });

function run(program, options = {}) {
  const file = typeof program === "string" ? { file: "t.curry", text: program } : program;
  return runProgram(
    file,
    { engine: { builtin: "repaired" }, goal: "main", oracle: "fast", maxSteps: 20_000, ...options },
    quietJob(solver),
  );
}

async function valuesOf(program, options) {
  const { verdict, problems, values } = await run(program, options);
  expect({ verdict, problems }).toEqual({ verdict: "holds", problems: [] });
  return values.sort();
}

const EXAMPLES = {
  bmi: ["Carol", "Dave"],
  colouring: expect.objectContaining({ length: 12 }),
  isin: ["2", "5", "7", "8"],
  last: ["'e'"],
  pair: ["Pair A A", "Pair B B"],
  permsort: ["[1,2,3,4,5,6]"],
  primes: ["[2,3,5,7,11,13,17,19,23,29]"],
  queens: ["[2,4,1,3]", "[3,1,4,2]"],
  regex: ['"a"', '"ab"', '"abb"', '"abc"', '"ac"', '"acb"', '"acc"'],
  roots: ["[1,2,3,4,5,6]"],
  streams: ["[0,1,1,2,3,5,8,13]", "[2,1,3,4,7,11,18,29]"],
  subsets: ["[1,3,8]", "[3,4,5]", "[3,9]", "[4,8]"],
  triples: ["(3,4,5)", "(6,8,10)"],
  xor: ["False"],
};

test.each(readdirSync(DIRECTORY).map((file) => file.replace(".curry", "")))("the values of %s", async (name) => {
  expect(await valuesOf(example(name))).toEqual(EXAMPLES[name]);
});

describe("the language", () => {
  test.each([
    ["(1 + 2 * 3, 2 ^ 3 ^ 2, 10 - 3 - 2, - 2 * 3)", "(7,64,5,-6)"],
    ["[div (-7) 2, mod (-7) 2, quot (-7) 2, rem (-7) 2]", "[-4,1,-3,-1]"],
    ["2 ^ 70", "1180591620717411303424"],
    ["([1 .. 3], [5, 3 .. 0], take 2 [7 ..], ['a' .. 'c'])", '([1,2,3],[5,3,1],[7,8],"abc")'],
    ["(map (+ 1) [1], map (2 -) [1], map (`div` 2) [8], map (subtract 1) [1])", "([2],[1],[4],[0])"],
    ["(\\(a, b) c -> a - b - c) (9, 2) 3", "4"],
    ["map (Just . negate) [1]", "[Just (-1)]"],
    ['zipWith ($) [succ, pred] "bb"', '"ca"'],
    ["([1, 2] < [1, 3], (1, 'b') >= (1, 'a'), compare Nothing (Just 1), Just 1 == Just 2)", "(True,True,LT,False)"],
    ["let (a, b) = (1, a + 1); c = b + 1 in [a, b, c]", "[1,2,3]"],
    ["let xs = 1 : map (* 2) xs in take 4 xs", "[1,2,4,8]"],
    ["let even' n = n == 0 || odd' (n - k); odd' n = n /= 0 && even' (n - k); k = 1 in even' 10", "True"],
    ["case [1, 2] of { [] -> 0; all@(x:_) | x > 5 -> 1 | x > 4 -> 2; other -> length other + 1 }", "3"],
    ["case 3 of { 0 -> 0; n -> n + 1 }", "4"],
    ["(fst (1, failed), length [failed], const 1 (div 1 0))", "(1,1,1)"],
    ["(ord '\\n', chr 955, \"a\\tb\", ())", "(10,'λ',\"a\\tb\",())"],
    ["(1 :: Int) + 1", "2"],
    ["map (max 1)", "map (max 1)"],
  ])("%s is %s", async (goal, value) => {
    expect(await valuesOf("", { goal })).toEqual([value]);
  });

  test.each([
    ["coin = 0\ncoin = 1\nmain = (coin, coin)", ["(0,0)", "(0,1)", "(1,0)", "(1,1)"]],
    ["main = (x, x) where x = 0 ? 1", ["(0,0)", "(1,1)"]],
    ["f 0 _ = 1\nf _ 0 = 2\nf _ _ = 3\nmain = f 0 0 ? 10 * f 1 0", ["1", "2", "20", "3", "30"]],
    // The rules overlap, and those of one group overlap again.
    ["f 0 0 _ = 1\nf _ 1 _ = 2\nf 0 _ 0 = 3\nmain = (f 0 1 0, f 0 0 1)", ["(2,1)", "(3,1)"]],
    ["main = head [] ? 1", ["1"]],
    ["main = [1, head []]", []],
    ["main | xs ++ ys =:= [1, 2] = (xs, ys) where xs, ys free", ["([1,2],[])", "([1],[2])", "([],[1,2])"]],
    ["one 1 = True\ntwo 2 = True\nmain = (one x ? two x) &> x where x free", ["1", "2"]],
    ["main = (not x, y) where x, y free", ["(False,_)", "(True,_)"]],
    ["main = (x =:= y, x, not y) where x, y free", ["(True,False,True)", "(True,True,False)"]],
    ["main = not (x =:= y ? False) `seq` (x =:= 1) &> y where x, y free", ["1", "_"]],
    ["f 1 = 1\ng x = case x of {1 -> failed; _ -> 0}\nmain = g x `seq` x =:= y &> f y where x, y free", []],
    ["main = (const 1 $!! [failed]) ? (const 2 $! [failed]) ? length (normalForm [3 ? failed])", ["1", "2"]],
    ["main = take 2 xs where xs = [] ? 1 : xs", ["[1,1]", "[]"]],
    ["map = 1\nreverse x = x\nmain = (map, reverse [1, 2], concatMap (: []) [3])", ["(1,[1,2],[3])"]],
    ["data Bool = False | True\ndata Way = Left | Right\nmain = if (1 < 2) == True then Left else Right", ["Left"]],
    ["main = 1 <+> 2 <+> 3\ninfixr 5 <+>\na <+> b = a - b", ["2"]],
    [
      "{-# LANGUAGE X #-}\nmodule M (main) where\n{- a {- nested -} comment -}\ntype T = Int\nmain, f ::\n  T\nmain = f\nf = 1 -- one",
      ["1"],
    ],
    ["main = f 1\n where\n\tf x = case x of\n\t  0 -> a\n\t  _ -> b\n\t  where a = 1\n\t        b = 2", ["2"]],
    ["data Größe = Klein\n名前 = Klein\nmain = 名前", ["Klein"]],
    ["unused = 1.5\nmain = 1", ["1"]],
  ])("program %#", async (text, values) => {
    expect(await valuesOf(text)).toEqual(values);
  });

  test.each([
    ["import Data.List", "1:1: imports are not supported"],
    ["main = do\n  x", "1:8: IO and do blocks"],
    ['main = putStrLn "a"', "1:8: IO actions such as putStrLn"],
    ["main = 1.5", "1:8: floating-point numbers"],
    ["f (Just a b) = a\nmain = f", '1:4: wrong arity: "Just" takes 1 argument, not 2'],
    ["f x = 1\nf = 2", "2:1: wrong arity"],
    ["main = nope", '1:8: "nope" is not defined'],
    ["main = (1\n+ 2)", '2:1: expected ")", but this line is not indented enough'],
    ['main = "abc', "1:8: this string is not closed"],
  ])("%j is refused by name and place", (text, message) => {
    expect(() => lowerProgram(text, "t.curry")).toThrow(`t.curry:${message}`);
  });

  test("any text gives a program or a located error", () => {
    const words = Object.keys(EXAMPLES).map((name) =>
      example(name)
        .text.replace(/--.*/g, "")
        .split(/(?<=[\s()[\],])|(?=[()[\],])/),
    );
    const word = fc.oneof(
      fc.constantFrom(...new Set(words.flat()), ...'{ } ; ` \\ @ \' " {- :: .. let in of data infixl _ #"'.split(" ")),
      fc.string({ unit: "binary", maxLength: 2 }),
    );
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.array(word, { maxLength: 2 })), {
      minLength: 1,
      maxLength: 3,
    });
    const outcomes = new Set();
    const isHandled = fc.property(fc.constantFrom(...words), edits, (original, changes) => {
      const text = changes
        .reduce((all, [at, cut, added]) => all.toSpliced(at % all.length, cut, ...added), original)
        .join("");
      try {
        outcomes.add(typeof lowerProgram(text, "t.curry"));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.message).toMatch(/^t\.curry:(\d+:\d+: | there is no main)/);
        outcomes.add("refused");
      }
    });
    fc.assert(isHandled, { seed: 1, numRuns: 1500 });
    expect(outcomes.size).toBe(2);
  });
});

test("bubbling and backtracking agree on random programs with shared choices and cyclic lists", async () => {
  const spelled = (...parts) =>
    fc
      .tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)))
      .map((words) => `(${words.join(" ")})`);
  const { int, list } = fc.letrec((tie) => {
    const [n, xs] = [tie("int"), tie("list")];
    return {
      int: fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom("0", "1", "a"),
        spelled(n, "?", n),
        spelled(n, "+", n),
        spelled("head", xs),
        spelled("id", n),
      ),
      list: fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom("xs", "[]", "[a]"),
        spelled(n, ":", xs),
        spelled(xs, "?", xs),
        spelled("map (+ a)", xs),
      ),
    };
  });
  const verdicts = [];
  for (const [n, goal, tail] of fc.sample(fc.tuple(int, list, list), { seed: 1, numRuns: 200 })) {
    const text = `main = (${n}, take 3 ${goal}) where { a = 0 ? 1; xs = a : ${tail} }`;
    const { verdict, problems } = await run(text, { maxSteps: 1000 });
    verdicts.push(verdict);
    if (verdict !== "holds") expect(problems[0], text).toMatch(/needs its own value|cut short/);
  }
  expect(verdicts.filter((verdict) => verdict === "holds").length).toBeGreaterThan(150);
});

describe("a run", () => {
  test("is fair: --first finds a value beside a loop", async () => {
    expect(await valuesOf(await readProgram(`${ROOT}/examples/endless.curry`), { first: true })).toEqual(["42"]);
    expect(await valuesOf("main | x * x =:= 49 = x where x free", { first: true })).toEqual(["7"]);
  });

  test.each([
    ["main = 1 ? main", "cut short at 300 steps"],
    ["main = x where x = x + 1", "needs its own value"],
    ["main = x where x = 1 : x", "a value is infinite"],
    ["main = x == y where x, y free", "two free variables"],
    ["main = x =:= 1 : x where x free", "cut short at 300 steps"],
  ])("%s is inconclusive", async (text, reason) => {
    expect(await run(text, { maxSteps: 300 })).toMatchObject({
      verdict: "inconclusive",
      problems: [expect.stringContaining(reason)],
    });
  });

  test("of an ill-typed program says so", async () => {
    await expect(run("main = 1 + True")).rejects.toThrow('t.curry: the program is ill-typed: "+" cannot take "True"');
  });

  test("that fails is shrunk, and names the program's rule", async () => {
    const text = "same x = x\nh True = True\nmain = ([1 .. 30], (h (same c), c)) where c = True ? False";
    const report = await run(text, { engine: { builtin: "paper" } });
    const [{ kind, graph, found }] = report.counterexamples;
    expect(report.verdict).toBe("refuted");
    expect(kind).toBe("collapse-onto-shared");
    expect(graph.nodes.length).toBe(4);
    expect(found.place).toBe("the rule of same at t.curry:1");
  });

  test("past a wrong dominator shows four values where there are two", async () => {
    const report = await run(example("pair"), { engine: { builtin: "paper" }, keepGoing: true });
    expect(report.values.length).toBe(4);
    expect(report.referenceValues.length).toBe(2);
    expect(report.claims.map(({ verdict }) => verdict)).toEqual(["refuted", "refuted"]);
  });

  test.each(["always-root", "string-ids"])("gives the same values on an outside engine that is %s", async (name) => {
    expect(await valuesOf(example("subsets"), { engine: { object: () => switchable(name) } })).toEqual(
      EXAMPLES.subsets,
    );
  });

  test("can be part of the gate", async () => {
    const options = { nodes: 0, runs: 0, programs: DIRECTORY };
    expect(await check("repaired", options)).toMatchObject({ verdict: "holds", programs: { runs: 14 } });
    expect((await check(() => switchable("swapped-alternatives"), options)).verdict).toBe("refuted");
  });
});
