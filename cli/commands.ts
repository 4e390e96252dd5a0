/** The commands: their flags, their help, and the runner that each one calls. */
import { type Command, Option } from "commander";
import { runAudit } from "../commands/audit/audit.js";
import { checkOf } from "../commands/check.js";
import { runMerge } from "../commands/merge.js";
import { DEFAULT_SYMBOLIC_NODES, runProve } from "../commands/prove.js";
import { runReplay } from "../commands/replay.js";
import { type ProgramOptions, runProgram } from "../commands/run.js";
import { runVerify } from "../commands/verify.js";
import type { Start } from "../model/dominance.js";
import type { Op } from "../model/step.js";
import type { OracleName } from "../properties/oracles/oracle.js";
import { VERSION } from "../reports/report.js";
import { readProgram } from "../runner/files/programs.js";
import { readSaved } from "../runner/files/saved-cases.js";
import { DEFAULT_MAX_STEPS } from "../runner/program-run.js";
import { planOf, type SearchOptions } from "../runner/search/plan.js";
import { InputError } from "../support/errors.js";
import { INPUT_LIMITS } from "../support/limits.js";
import { type CommonFlags, execute } from "./execute.js";
import { type EngineFlags, engineOf, flag, subjectOf, wholeNumber } from "./flags.js";
import { compileLess } from "./v8.js";

type Flags<Own> = Own & CommonFlags & EngineFlags & { oracle: OracleName; replyTimeout?: number };

export const AUDIT_OUT = "report";

const OVERVIEW = `
Examples:
  bubblecheck audit                                       check the paper's claims
  bubblecheck check --engine-command "python3 engine.py"  gate your own engine
  bubblecheck check --compiler-command "mycurry {file}"   gate a Curry compiler
  bubblecheck prove --policy mine.curry                   prove your own rule
  bubblecheck help check                                  the flags of one command

Exit codes:
  0 holds or proved    1 refuted    2 bad usage or input    3 inconclusive`;

/** `program` must have its output and exits configured already, since each command takes them over. */
export function addCommands(program: Command): Command {
  program
    .name("bubblecheck")
    .description("Checks that a term-graph engine keeps its stored dominators correct through rewriting and bubbling.")
    .version(VERSION)
    .addHelpText("after", OVERVIEW);
  const command = (usage: string, summary: string, options: (Option | Option[])[], examples: string[]): Command => {
    const added = program.command(usage).description(summary);
    for (const option of options.flat()) added.addOption(option);
    return added.addHelpText(
      "after",
      `\nExamples:\n${examples.map((example) => `  bubblecheck ${example}`).join("\n")}`,
    );
  };

  command(
    "audit",
    'check every claim of "Making Bubbling Practical", as printed and as repaired',
    [
      flag.search("5", "300"),
      flag.only(),
      flag.start("each in turn"),
      flag.oracle(),
      flag.queryTimeout(),
      flag.common(AUDIT_OUT),
    ],
    ["audit", "audit --nodes 4 --out report"],
  ).action((flags: Flags<SearchOptions>) => {
    planOf({ builtin: "paper" }, searchOptionsOf(flags));
    return execute("audit", flags, (job, solver) => runAudit(searchOptionsOf(flags), job, solver));
  });

  command(
    "check",
    "search one engine or compiler for counterexamples: the CI gate",
    [
      [...flag.engine(), flag.compiler()],
      flag.search("5; 4 for an outside engine", "1000; 3000 for an outside engine; 1000 goals for a compiler"),
      new Option("--fail-fast", "stop at the first failure that repeats"),
      new Option("--strict", "cut no long or large run for being slow, so that any machine reaches as far"),
      flag.profiles(),
      new Option("--no-features", "leave out the cases that the engine's features add"),
      [flag.only(), flag.start("correct"), flag.oracle(), flag.everyState(), flag.minImmediate()],
      [flag.shard(), flag.replyTimeout()],
      new Option("--corpus <dir>", "first replay the counterexamples saved here"),
      new Option("--programs <dir>", "also run main of each Curry program here"),
      flag.common(),
    ],
    [
      "check --engine paper --out report",
      'check --engine-command "python3 engine.py" --shard 1/4 --out shard-1',
      "check --engine-module engine.ts --only bubble --nodes 5",
      'check --compiler-command "pakcs -q :load {file} :eval main :quit"',
    ],
  ).action((flags: Flags<SearchOptions>) => {
    if (flags.engineCommand ?? flags.engineModule) compileLess();
    return execute("check", flags, checkOf(subjectOf(flags), searchOptionsOf(flags)));
  });

  command(
    "replay <files...>",
    "run saved counterexamples against an engine (by default the built-in one that each was found on)",
    [flag.engine(), flag.compiler(), flag.oracle(), flag.replyTimeout(), flag.common()],
    ["replay report/shared-alternative.json --engine repaired"],
  ).action((files: string[], flags: Flags<object>) => {
    const saved = readSaved(files);
    const isNamed =
      (flags.engine ?? flags.policy ?? flags.engineModule ?? flags.engineCommand ?? flags.compilerCommand) !==
      undefined;
    const { reading, oracle, replyTimeout } = flags;
    const options = { engine: isNamed ? subjectOf(flags) : undefined, reading, oracle, replyTimeout };
    return execute("replay", flags, (job, solver) => runReplay(saved, options, job, solver), files);
  });

  command(
    "prove",
    "prove a policy or a built-in engine for all sizes, or refute it (by default repaired)",
    [
      flag.engine(),
      new Option("--nodes <n>", "if there is no proof, search every graph of up to N nodes; 0 for none")
        .argParser(wholeNumber)
        .default(DEFAULT_SYMBOLIC_NODES),
      [flag.only(), flag.start("correct"), flag.queryTimeout()],
      new Option("--strict", "a policy that is neither proved nor refuted is inconclusive"),
      flag.common(),
    ],
    ["prove --policy mine.curry", "prove --engine tight --out proof", "prove --engine paper --nodes 5"],
  ).action((flags: Flags<{ nodes: number; only?: Op; start?: Start; strict?: boolean }>) => {
    const { nodes, only, start = "correct", strict } = flags;
    if (nodes > INPUT_LIMITS.symbolicNodes)
      throw new InputError(`--nodes must be a whole number from 0 to ${INPUT_LIMITS.symbolicNodes}`);
    const options = { engine: engineOf(flags, "repaired"), only, nodes, start, strict };
    return execute("prove", flags, (job, solver) => runProve(options, job, solver));
  });

  command(
    "verify <files...>",
    'check graph files and recorded traces ("-" is standard input)',
    [flag.oracle(), flag.minImmediate(), flag.common()],
    ["verify trace.jsonl", "verify graph.json --oracle paths"],
  ).action((files: string[], flags: Flags<{ minImmediate?: number }>) =>
    execute("verify", flags, (job, solver) => runVerify(files, flags, job, solver), files),
  );

  command(
    "run <file>",
    "evaluate a Curry program, checking after each step (by default on repaired)",
    [
      new Option("--goal <expression>", "what to evaluate").default("main"),
      new Option("--first", "stop at the first value"),
      new Option("--keep-going", "run on past a wrong dominator, to see the values that follow"),
      new Option("--trace <file>", "write each step and the engine's answer here, as verify reads them"),
      new Option("--max-steps <n>", "give up, as inconclusive, after N steps")
        .argParser(wholeNumber)
        .default(DEFAULT_MAX_STEPS),
      flag.engine(),
      [flag.oracle(), flag.everyState(), flag.minImmediate(), flag.replyTimeout()],
      flag.common(),
    ],
    [
      'run examples/programs/queens.curry --goal "queens 5"',
      "run examples/programs/pair.curry --engine paper --keep-going",
    ],
  ).action((file: string, flags: Flags<Omit<ProgramOptions, "engine">>) => {
    const options = { ...flags, engine: engineOf(flags, "repaired"), replyTimeout: flags.replyTimeout };
    return execute("run", flags, (job, solver) => runProgram(readProgram(file), options, job, solver));
  });

  command(
    "merge <files...>",
    "join the JSON reports of shards",
    [flag.common()],
    ["merge shard-*/report.json --out report"],
  ).action((files: string[], flags: CommonFlags) => execute("merge", flags, async () => runMerge(files), files));
  return program;
}

function searchOptionsOf(flags: Flags<SearchOptions>): SearchOptions {
  const {
    engine,
    policy,
    engineModule,
    engineCommand,
    compilerCommand,
    reading,
    timeout,
    queryTimeout,
    out,
    json,
    ...options
  } = flags;
  return options;
}
