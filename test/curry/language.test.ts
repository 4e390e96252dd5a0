import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { runProgram } from "../../commands/run.js";
import { lowerProgram } from "../../curry/lowering/program.js";
import { referenceValues } from "../../curry/reference/values.js";
import { check } from "../../index.js";
import { Solver } from "../../properties/smt/solver.js";
import { quietJob } from "../helpers/jobs.js";

const solver = new Solver();
afterAll(() => solver.close());

function run(text, { file = "t.curry", ...options } = {}) {
  const defaults = { engine: { builtin: "repaired" }, goal: "main", oracle: "fast", maxSteps: 20_000 };
  return runProgram({ file, text }, { ...defaults, ...options }, quietJob(solver));
}

async function valuesOf(text, options) {
  const { verdict, problems, values } = await run(text, options);
  expect({ verdict, problems }).toEqual({ verdict: "holds", problems: [] });
  return values.sort();
}

const gives = (rows) =>
  test.each(rows)("%j gives %s", async (text, ...values) => expect(await valuesOf(text)).toEqual(values));

const refuses = (rows) =>
  test.each(rows)("%j is refused at %s", (text, message) =>
    expect(() => lowerProgram(text, "t.curry")).toThrow(`t.curry:${message}`),
  );

/** The report of the gate on a directory that holds just these programs. */
function gate(programs) {
  const directory = mkdtempSync(join(tmpdir(), "bubblecheck-"));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  for (const [name, text] of Object.entries(programs)) writeFileSync(join(directory, name), text);
  return check("repaired", { nodes: 0, runs: 0, programs: directory });
}

describe("comments and escapes", () => {
  gives([
    ["main = 1 + 1 --> two", "2"],
    ["--| The goal.\nmain = 1 +-- and\n  2 --^ three", "3"],
    ['main = "a--b" ---', '"a--b"'],
    [String.raw`main = map ord "\o101\x41\65\DEL\NUL\SP\ESC\DC4\US"`, "[65,65,65,127,0,32,27,20,31]"],
    [String.raw`main = map ord "\^A\^@\^\\^_\SOH\SO\&H\1\&2"`, "[1,0,28,31,1,14,72,1,50]"],
    [String.raw`main = (map ord ['\o7', '\DEL', '\^Z'], "\&")`, "([7,127,26],[])"],
    ['main = "a\\  \\b\\\n\n   \\c"', '"abc"'],
    ['main = x where\n          x = "a\\\n\\b" ++ y\n          y = "c"', '"abc"'],
  ]);
  refuses([
    ['main = "a\\\n  \\b" ++ nope', '2:10: "nope" is not defined'],
    [String.raw`main = '\&'`, "1:8: this escape is not a character"],
    [String.raw`main = "\o7777777"`, "1:8: this escape is not a character"],
    [String.raw`main = "\DEX"`, "1:8: this string is not closed on its line, or has an unknown escape"],
  ]);
});

describe("a literate program", () => {
  const text = "A coin's \"sides {-\n\n> coin = 0\n> coin = 1\n\nmain = 5\n\n> main = x + 1\n>   where x = coin\n";

  test.each(["\n", "\r\n", "\r"])("runs with lines that end in %j", async (end) => {
    expect(await valuesOf(text.replaceAll("\n", end), { file: "t.lcurry" })).toEqual(["1", "2"]);
  });

  test.each([
    ["Prose.\n\n> main = nope", '3:10: "nope" is not defined'],
    ["> main = 1\nmain = 2", "2:1: this prose touches code"],
    ["main = 1", "1:1: there is no code"],
  ])("%j is refused at %s", (bad, message) => {
    expect(() => lowerProgram(bad, "t.lcurry")).toThrow(`t.lcurry:${message}`);
  });

  test("is part of the gate", async () => {
    const report = await gate({ "a.lcurry": text, "b.curry": "main = not (True ? False)", "C.LCURRY": text });
    expect(report).toMatchObject({ verdict: "holds", programs: { runs: 3 } });
  });
});

describe("error", () => {
  test.each([
    ['main = error "boom"', '"boom"', []],
    ['main = 1 ? error ("bo" ++ map succ "nl") ? 2', '"boom"', ["1"]],
    ['main = 1 + (error "two\\nlines" ? 2)', '"two\\nlines"', []],
    ["main = error ('a' : _)", '"a…"', []],
    ["main = error xs where xs = 'a' : xs", `"${"a".repeat(500)}…"`, []],
  ])("ends the run of %s with its message", async (text, message, values) => {
    const problems = [`the program called error ${message}`];
    expect(await run(text)).toMatchObject({ verdict: "inconclusive", problems, values });
  });

  gives([
    ['main = fst (1, error "boom")', "1"],
    ["main = error ('a' : failed) ? 1", "1"],
  ]);

  test("counts under --first only if the run meets it", async () => {
    expect(await valuesOf('main = sum [1 .. 5] ? error "boom"', { first: true })).toEqual(["15"]);
    expect((await run('main = error ("bo" ++ "om") ? 1', { first: true })).verdict).toBe("inconclusive");
  });

  test("keeps the gate from passing", async () => {
    expect(await gate({ "a.curry": 'main = not (True ? False) ? error "boom"' })).toMatchObject({
      verdict: "inconclusive",
      problems: [expect.stringContaining('a.curry: the program called error "boom"')],
    });
  });
});

describe("a division by zero", () => {
  const problems = ['the program divided by zero, in a call of "div"'];

  test("ends the run with the values so far", async () => {
    expect(await run("main = 1 ? div 1 0 ? 2")).toMatchObject({ verdict: "inconclusive", problems, values: ["1"] });
  });

  test("counts under --first only if the run meets it", async () => {
    expect(await valuesOf("main = sum [1 .. 5] ? div 1 0", { first: true })).toEqual(["15"]);
    expect(await run("main = div 1 0 ? 1", { first: true })).toMatchObject({ verdict: "inconclusive", problems });
  });

  test("ends backtracking too, unless it only looks for a given value", () => {
    const program = lowerProgram("main = div 1 0 ? 1", "t.curry");
    function* search(wanted) {
      yield yield* referenceValues(program, 1000, wanted);
    }
    expect(() => [...search()]).toThrow(problems[0]);
    expect([...search(new Set(["1"]))].at(-1)).toEqual(new Set(["1"]));
  });

  test("keeps the gate from passing", async () => {
    expect(await gate({ "a.curry": "main = not (True ? False) ? div 1 0 == 0" })).toMatchObject({
      verdict: "inconclusive",
      problems: [expect.stringContaining(problems[0])],
    });
  });
});

describe("names of either case", () => {
  gives([
    ["data T = lo | hi\nf lo = 1\nf hi = 2\nmain = (f hi, lo < hi, lo)", "(2,True,lo)"],
    ["data T = lo | hi\nup lo = hi\nmain = (x, up x) where x free", "(lo,hi)"],
    ["data nat = z | s nat\nAdd z N = N\nAdd (s M) N = s (Add M N)\nmain = Add (s z) (s z)", "s (s z)"],
    ["data P = pair Int Int\nmain = Twice A + B where { pair A B = pair 1 2; Twice X = X + X }", "4"],
    ["data T = id | Int +++ Int\nf (a +++ b) = a :+ b\na :+ b = a + b\nmain = (f (1 +++ 2), id)", "(3,id)"],
    ["main = not X &> X where X free", "False"],
  ]);
  refuses([
    ["f (Jist x) = x\nmain = f", '1:4: "Jist" is not defined'],
    ["data T = lo\nlo = 1", "2:1: only functions and data"],
    ["data T = C !Int", "1:12: strictness marks"],
  ]);
});

describe("a type that reuses a constructor's name leaves the Prelude's type as it is", () => {
  gives([
    ["data T = Nothing | Other\nmain = maybe 0 (const 1) x where x free", "0", "1"],
    ["data T = GT | LT\nmain = (GT < LT, compare 1 2 < compare 2 1, compare 1 2)", "(True,True,LT)"],
  ]);
});

describe("importing the Prelude", () => {
  gives([
    ["module M where\nimport Prelude\nmain = not True", "False"],
    ["import Prelude hiding (map, (++))\nmap = 1\nmain = (map, concatMap (: []) [2])", "(1,[2])"],
    ["import Prelude hiding ((+))\na + b = a - b\nmain = 5 + 2 * 3", "9"],
    ["import Prelude hiding (Num (..))\ninfixr 6 +\na + b = div a b\nmain = 8 + 4 + 2", "4"],
    ["import Prelude hiding (Maybe (..))\nJust Nothing = Nothing\nmain = Just 1", "1"],
    ["import Prelude hiding (concatMap, enumFromTo)\nmain = [x | x <- [1 .. 2]]", "[1,2]"],
  ]);
  refuses([
    ["import Prelude hiding (map)\nmain = map", '2:8: "map" is not defined'],
    ["import Prelude hiding (map)\nmain = Prelude.map", "2:8: qualified names"],
    ["import Prelude (map)\nmain = 1", "1:1: imports are not supported"],
    ["import qualified Prelude\nmain = 1", "1:1: imports are not supported"],
    ["import Prelude\nimport Data.List hiding (sum)\nmain = 1", "2:1: imports are not supported"],
    ["import Prelude hiding map", "1:16: expected names in parentheses"],
    ["main = 1\nimport Prelude", "2:1: an import must come before"],
  ]);
});

describe("list comprehensions", () => {
  gives([
    ["main = [(x, y) | x <- [1 .. 3], odd x, y <- [x .. 3]]", "[(1,1),(1,2),(1,3),(3,3)]"],
    ["main = [x | Just (x, 'a') <- [Just (1, 'a'), Nothing, Just (2, 'b'), Just (3, 'a')]]", "[1,3]"],
    ["main = [z | x <- [1, 2], let y = x + 1; z = y * y, let w = 4 in z > w]", "[9]"],
    ["main = [x | x <- [[1, 2], [3]], x <- [x + 1 | x <- x]]", "[2,3,4]"],
    ["main = (take 2 [x | x <- [1 ..], even x], [1 | False])", "([2,4],[])"],
    ["main = [(x, x) | x <- [0 ? 1]]", "[(0,0)]", "[(1,1)]"],
    ["main = [0 ? 1 | _ <- [1, 2]]", "[0,0]", "[0,1]", "[1,0]", "[1,1]"],
  ]);

  test("have a limit on their qualifiers", () => {
    expect(() => lowerProgram(`main = [1 | ${"x <- [], ".repeat(5000)}True]`, "t.curry")).toThrow("nested deeper");
  });
});

describe("what is not supported", () => {
  test.each([
    ["f = do\n  x <- g\n  let y = x\n  if y\n  then a\n  else do { b; c }\n where g = 1", "1:5: IO and do blocks"],
    ["f = nope", '1:5: "nope" is not defined'],
    ["f = g\ng x = \\y -> case y of _ -> [nope | _ <- x]", '2:29: "nope" is not defined'],
    ["f 1 = 1\nf (_ ++ [x]) = x", "2:4: functional patterns"],
    ["f x x = x", "1:5: non-linear patterns"],
    ["f = (<+>)\n~(a, b) <+> c = a", "2:1: lazy patterns"],
    ["f, g external\nexternal data T", "1:1: external declarations"],
    ["f r = r { a = 1 }", "1:9: records"],
    ["f R { a = x } = x\nf _ = 1", "1:5: records"],
    ["data R = R { a, length :: (Int, Int), b :: Int } | S { b :: Int }\nf = length", "1:12: records"],
    ["data R = r { a :: Int }\nf r = 1", "1:12: records"],
    [
      "class Eq a => C a where\n  length, m :: a\n  m = let x = 1 in x\ninstance C Int where m = 1\nf = length",
      "1:1: type classes",
    ],
    ["data T = A | B\ninstance Eq T where\n  _ == _ = True\nf = elem A [B]", "2:1: type class instances"],
    [
      "data T a = A | B\ninstance Eq a => Prelude.Ord (T a) where _ <= _ = True\nf = max A B",
      "2:1: type class instances",
    ],
    ["data T = A | B\ninstance Enum T where succ _ = A\nf = [A ..]", "2:1: type class instances"],
    ["data N = Z | S N\ninstance Num N where fromInt _ = Z\ntype M = N\nf :: M\nf = 1", "2:1: type class instances"],
    ["f :: Float -> Float\nf x = x / 2", "1:6: floating-point numbers"],
    ["f :: Fractional a => a\nf = 7", "1:6: floating-point numbers"],
    ["f = - (7 :: Float)", "1:13: floating-point numbers"],
    ["f = x where { x :: Float; x = 7 }", "1:20: floating-point numbers"],
    ["type A = [B]\ntype B = Float\nf :: A\nf = [7]", "2:10: floating-point numbers"],
    ["data S = Circle Float\nf = Circle 7", "1:17: floating-point numbers"],
  ])("%j is refused only if the goal can reach it", async (text, message) => {
    const program = `${text}\nmain = 1 + 1 == 2`;
    expect(await valuesOf(program)).toEqual(["True"]);
    expect(() => lowerProgram(program, "t.curry", "f")).toThrow(new RegExp(`^t\\.curry:${message}`));
  });

  gives([
    ["main = 1 where unused x = nope", "1"],
    ['data T = A\ninstance Show T where show _ = "a"\ninstance Eq T where _ == _ = False\nmain = A =:= A', "True"],
    ["data V = V { x :: Int }\ninstance Num V where a + _ = a\nmain = 1 + 1", "2"],
    ["data S = Circle Float | Dot\nmain = Dot", "Dot"],
    ["data Float = Float Int\nmain :: Float\nmain = Float 1", "Float 1"],
  ]);
  refuses([
    ["instance Num Bool\nmain = if 1 then 2 else 3", "1:1: type class instances"],
    ["default (Float)\nmain = 1", "1:1: default declarations"],
    ["f = (1\nmain = 1", '2:1: expected ")"'],
  ]);
});

describe("a quotient", () => {
  gives([
    ["main = [7 / 2 > 3, 7 / 2 == 3, 6 / 2 == 3, 1 / 2 =:= 2 / 4, 51 / 2 <= 25]", "[True,False,True,True,False]"],
    ["main = (compare (1 / 3) (1 / 2), [(-7) / 2] < [-3], 0 / (-1) == 0)", "(LT,True,True)"],
  ]);

  test.each([
    ["half x = x / 2\nmain = half 7", "7/2 can only be compared"],
    ["main = [6 / 2]", "6/2 can only be compared"],
    ["main = 7 / 2 * 2 == 7", "7/2 can only be compared"],
    ["f 3 = True\nmain = f (6 / 2)", "6/2 can only be compared"],
    ["main = x =:= 1 / 2 where x free", "1/2 can only be compared"],
    ["main = (2 ^ 53 + 1) / 1 > 1", "here it meets a number of 2^53 or more"],
  ])("in %j is refused", async (text, cause) => {
    await expect(run(text)).rejects.toThrow(
      `t.curry: floating-point numbers are not supported, and "/" gives one: ${cause}`,
    );
  });
});

describe("an operator that a program defines again has its own fixity", () => {
  gives([
    ["x ++ y = x - y\nmain = 10 ++ 3 ++ 2", "5"],
    ["infixr 5 ++\nx ++ y = x - y\nmain = 10 ++ 3 ++ 2", "9"],
  ]);
});

test("a fixity declaration covers its last operator, however many it names", async () => {
  const others = Array.from({ length: 300 }, (_, i) => `\`f${i}\``);
  const text = `infixr 5 ${others.join(", ")}, <->\nx <-> y = x - y\nmain = 10 <-> 3 <-> 2`;
  expect(await valuesOf(text)).toEqual(["9"]);
});
