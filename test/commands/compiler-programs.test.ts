// A compiler under --programs and --min-immediate.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { describe, expect, test } from "vitest";
import { systemOn } from "../engines/system.js";
import { report, run, workingDirectory } from "../helpers/cli.js";
import { gate, kinds, lineCount, ours, PATIENT, verdicts } from "../helpers/compilers.js";
import { standIn } from "../helpers/stand-in.js";
import { ROOT } from "../helpers/workspace.js";

const { path } = workingDirectory();

/** A system that is right on generated modules, and answers the program `text` with `answer`. */
let folders = 0;
function onProgram(text, answer, options = {}) {
  const folder = path(`programs-${folders++}`);
  mkdirSync(folder);
  writeFileSync(`${folder}/Own.curry`, text);
  const system = standIn((file) =>
    basename(file) === "Own.curry" ? Promise.resolve(answer) : systemOn("repaired")(file),
  );
  return gate(system, { runs: 0, programs: folder, ...options });
}

describe("--programs", () => {
  test("refutes paper by a program, which replays", async () => {
    const flags = ["--compiler-command", ours("paper"), ...PATIENT];
    mkdirSync(path("pair"));
    writeFileSync(path("pair/pair.curry"), readFileSync(`${ROOT}/examples/programs/pair.curry`));
    const found = await report("check", ...flags, "--runs", "0", "--programs", "pair", "--out", "found");
    expect(found.counterexamples).toMatchObject([
      {
        values: { extra: ["Pair A B", "Pair B A"] },
        program: { file: "pair/pair.curry" },
        confirmedBy: ["backtracking"],
      },
    ]);
    expect(readdirSync(path("found")).filter((name) => name.endsWith(".curry"))).toEqual([]);
    expect((await run("replay", "found/values.json", ...flags)).code).toBe(1);
    expect((await run("replay", "found/values.json", "--compiler-command", ours("tight"), ...PATIENT)).code).toBe(0);
  });

  test.each([
    ['main = ("a.b", [-1], Just ())', "Compiling Own ...\n42\n( ['a','.','b'], (-1) : [], (Prelude.Just ()) )\n"],
    ['main = "a.b" ? ""', '"a.b"\n""\nDone\n'],
    ["main = 1 ? 2", "2\n1\n1\nTime: 3 ms\n"],
  ])("passes %j, however it is spelled", async (text, stdout) => {
    expect(await onProgram(text, { stdout })).toMatchObject({ verdict: "holds", programs: { runs: 1 } });
  });

  test.each([
    ["a wrong value", { stdout: "[1]\n[2]\n" }, "values"],
    ["a value with a failure in it", { stdout: "[1]\n[1,Fail]\n" }, "values"],
    ["silence", { stdout: "" }, "values"],
    ["a signal", { stdout: "", code: 139 }, "crash"],
    ["an error after a value", { stdout: "[1]\n", code: 1 }, "crash"],
  ])("refutes %s", async (_, answer, kind) => {
    expect(kinds(await onProgram("main = [1]", answer))).toEqual([kind]);
  });

  test.each([
    ["main = [1]", "may have rejected the program: it exited with code 1\ntype error"],
    ["main = head []", "its main has no value"],
    ["main = Just x where x free", "systems differ in how they print its value Just _"],
    ["main = [1 .. 3000]", "too long"],
    ["main = Just not", "systems differ"],
    ["main = if x then 1 else 2 where x free", "where some systems suspend"],
    ["main = case x of True -> 1\n  where x free", "where some systems suspend"],
    ['main = error "boom"', "boom"],
  ])("is inconclusive, and blames no compiler, on %j", async (text, words) => {
    const found = await onProgram(text, { stdout: "", stderr: "type error", code: 1 });
    expect(found).toMatchObject({
      verdict: "inconclusive",
      counterexamples: [],
      problems: [expect.stringContaining(words)],
    });
    expect(found.problems[0]).toContain("Own.curry: ");
  });
});

describe("precision", () => {
  const traced = (engine) => standIn(systemOn(engine), "{trace}");
  const share = ({ precision }) => precision.immediate / precision.stored;

  test("is measured from the trace", async () => {
    const [tight, repaired] = [await gate(traced("tight")), await gate(traced("repaired"))];
    expect(share(tight)).toBeGreaterThan(0.9);
    expect(share(repaired)).toBeLessThan(share(tight));
  });

  test("that is too low is refuted with a small module, which replays but is no fault in a corpus", async () => {
    const flags = ["--compiler-command", traced("repaired"), ...PATIENT];
    const found = await report("check", ...flags, "--runs", "6", "--min-immediate", "99", "--out", "loose");
    expect(verdicts(found)).toMatchObject({ dominators: "holds", precision: "refuted" });
    expect(lineCount(found.counterexamples[0].program.text)).toBeLessThanOrEqual(6);
    expect((await run("replay", "loose/lost-precision.json", ...flags)).code).toBe(1);
    expect((await run("check", ...flags, "--runs", "0", "--corpus", "loose")).code).toBe(0);
  });

  test("is judged by merge, of all the shards", async () => {
    const flags = ["--compiler-command", traced("repaired"), ...PATIENT, "--runs", "6", "--min-immediate", "99"];
    for (const i of [1, 2])
      expect((await run("check", ...flags, "--shard", `${i}/2`, "--out", `shard-${i}`)).code).toBe(0);
    const merged = await report("merge", "shard-1/report.json", "shard-2/report.json");
    expect(verdicts(merged).precision).toBe("refuted");
    expect(kinds(merged)).toEqual(["lost-precision"]);
  });

  test("cannot be demanded without a trace", async () => {
    const { code, stderr } = await run("check", "--compiler-command", "cc {file}", "--min-immediate", "50");
    expect(code).toBe(2);
    expect(stderr).toContain("only if the command names {trace}");
  });
});
