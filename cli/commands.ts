/**
 * The commands: their flags, their help, and the runner that each one calls. A runner is imported only once its command
 * has been chosen, so that a command loads no more than it uses.
 */
import { type Command, Option } from "commander";
import type { ProgramOptions } from "../commands/run.js";
import { PARTS } from "../generators/programs/language.js";
import type { Start } from "../model/dominance.js";
import type { Op } from "../model/step.js";
import type { OracleName } from "../properties/oracles/oracle.js";
import type { SearchOptions } from "../runner/search/plan.js";
import { InputError } from "../support/errors.js";
import { DEFAULT_MAX_STEPS, DEFAULT_SYMBOLIC_NODES, INPUT_LIMITS } from "../support/limits.js";
import { VERSION } from "../support/package.js";
import type { CommonFlags, Invocation, Work } from "./execute.js";
import { flag, headed, numberFlag } from "./flags.js";
import type { EngineFlags } from "./subject.js";

type Execute = (invocation: Invocation) => Promise<void>;

type Explore = (directory: string, file?: string) => Promise<void>;

type Flags<Own> = Own & CommonFlags & EngineFlags & { oracle: OracleName; replyTimeout?: number };

export const AUDIT_OUT = "report";

const OVERVIEW = `
Examples:
  bubblecheck audit                                       check the paper's claims
  bubblecheck step 'h (A ? B)' bubble                     try a graph by hand
  bubblecheck check --engine-command "python3 engine.py"  gate your own engine
  bubblecheck check --compiler-command "mycurry {file}"   gate a Curry compiler
  bubblecheck prove --policy mine.curry                   prove your own rule
  bubblecheck help check                                  the flags of one command

Exit codes:
  0 holds or proved    1 refuted    2 bad usage or input    3 inconclusive`;

/** `program` must have its output and exits configured already, since each command takes them over. */
export function addCommands(program: Command, execute: Execute, explore: Explore): Command {
  program
    .name("bubblecheck")
    .description("Checks that a term-graph engine keeps its stored dominators correct through rewriting and bubbling.")
    .version(VERSION)
    .addHelpText("after", OVERVIEW);
  const addReporting = ({ prepare, ...help }: Definition<never>): void => {
    const command = addCommand(program, help);
    command.action(async () => {
      const [given, inputs] = [command.opts<never>(), command.processedArgs.flat()];
      await execute({ command: command.name(), flags: given, inputs, work: await prepare(given, inputs) });
    });
  };
  [AUDIT, STEP].forEach(addReporting);
  addCommand(program, EXPLORE).action((file: string | undefined, { out }: { out: string }) => explore(out, file));
  [CHECK, REPLAY, PROVE, VERIFY, RUN, MERGE].forEach(addReporting);
  return program;
}

function addCommand(program: Command, { usage, summary, flags, examples }: Help): Command {
  const command = program.command(usage).description(summary);
  for (const option of flags().flat()) command.addOption(option);
  // The line for --help goes under the last heading, if there are any.
  const lastHeading = command.options.at(-1)?.helpGroupHeading;
  if (lastHeading) command.optionsGroup(lastHeading).helpOption(true);
  return command.addHelpText("after", `\nExamples:\n${examples.map((each) => `  bubblecheck ${each}`).join("\n")}`);
}

interface Help {
  usage: string;
  summary: string;
  flags(): (Option | Option[])[];
  examples: string[];
}

/** A command that ends in a report, as all but `explore` do. */
interface Definition<Own> extends Help {
  /** Loads what the command needs, and gives its work. What it refuses is refused before `--out` is made. */
  prepare(flags: Flags<Own>, files: string[]): Promise<Work>;
}

const AUDIT: Definition<SearchOptions> = {
  usage: "audit",
  summary: 'check every claim of "Making Bubbling Practical", as printed and as repaired',
  flags: () => [
    [...flag.smallCases("5", "300"), flag.workers()],
    [flag.only(), flag.start("each in turn"), flag.oracle(), flag.queryTimeout()],
    [flag.timeout(), flag.out().default(AUDIT_OUT), flag.json()],
  ],
  examples: ["audit", "audit --nodes 4 --out report"],
  async prepare(flags) {
    const { runAudit } = await import("../commands/audit/audit.js");
    const { planOf } = await import("../runner/search/plan.js");
    (await import("./v8.js")).enlargeThreads();
    // Planning refuses bad options, before any work is done.
    planOf({ builtin: "paper" }, searchOptionsOf(flags));
    return (job) => runAudit(searchOptionsOf(flags), job);
  },
};

const STEP: Definition<{ stores?: string[] }> = {
  usage: "step <graph> [steps...]",
  summary:
    'take steps on a graph in the notation, each a rule or "bubble", and show the dominators (by default on repaired)',
  flags: () => [
    new Option(
      "--stores <node = dominator>",
      "what a node stores at the start, if not its immediate dominator",
    ).argParser((store, earlier: string[] = []) => [...earlier, store]),
    headed("Engines (repeat these to compare several)", flag.engines()),
    headed("Running it", flag.oracle(), flag.replyTimeout(), flag.common()),
  ],
  examples: [
    "step 'p z (q (f z)) where z = A' 'f x = x' --engine paper --engine repaired",
    "step 'p (q (s (A ? B)))' bubble --stores 's = p' --stores '? = q' --engine paper",
    "step 'P (f A) (f B)' 'f x = x ? C -- at position [1]' bubble --out pictures",
  ],
  async prepare(flags, [graph, ...steps]) {
    const { runStep } = await import("../commands/step.js");
    const { readCase } = await import("../model/notation/cases.js");
    const { enginesOf } = await import("./subject.js");
    const { stores = [], oracle, replyTimeout } = flags;
    const typed = readCase({ graph, stores, steps });
    const lists: unknown[] = [flags.engine, flags.policy, flags.engineModule, flags.engineCommand, flags.reading];
    const given = (lists.find(Boolean) ?? []) as EngineFlags[];
    return async (job) => runStep(typed, { engines: await enginesOf(given, job.signal), oracle, replyTimeout }, job);
  },
};

const EXPLORE: Help = {
  usage: "explore [file]",
  summary: "write explorer.html, a page to take steps in, opened at a case, a report, a trace or a Curry program",
  flags: () => [new Option("--out <dir>", "write the page here").default(AUDIT_OUT)],
  examples: ["explore --out report", "explore --out report examples/map.curry"],
};

const CHECK: Definition<SearchOptions> = {
  usage: "check",
  summary: "search one engine or compiler for counterexamples: the CI gate",
  // The first two groups hold all that most people need.
  flags: () => [
    headed("What to check (name one)", flag.engine(), flag.compiler()),
    headed(
      "Most often needed",
      flag.out(),
      new Option("--strict", "wait for a slow engine in long and large runs, so that all machines check as much"),
      new Option("--quick", "only the first round: every kind of case at a small size"),
      new Option("--fail-fast", "stop at the first failure that repeats"),
      new Option("--corpus <dir>", "first replay the counterexamples saved here"),
      new Option("--programs <dir>", "also run main of each Curry program here"),
      new Option("--language <parts>", `what a compiler's goals may use too: ${PARTS.join(", ")}, or all`).argParser(
        (parts, earlier?: string) => (earlier === undefined ? parts : `${earlier},${parts}`),
      ),
      flag.timeout(),
    ),
    headed(
      "Small cases and short random runs",
      flag.smallCases("5; 4 for an outside engine", "1000; 3000 for an outside engine; 1000 goals for a compiler"),
    ),
    headed("Long and large runs (0 turns one off)", flag.profiles()),
    headed(
      "What is sent, and how it is judged",
      [flag.only(), flag.start("correct")],
      new Option("--no-features", "leave out the cases that the engine's features add"),
      [flag.everyState(), flag.minImmediate(), flag.oracle(), flag.reading()],
    ),
    headed("Running it", flag.workers(), flag.shard(), flag.replyTimeout(), flag.json()),
  ],
  examples: [
    'check --engine-command "python3 engine.py" --strict --out report',
    "check --engine-module engine.ts --quick --fail-fast",
    'check --compiler-command "pakcs -q :load {file} :eval main :quit" --language all',
    "check --engine paper --only bubble --nodes 4",
  ],
  async prepare(flags) {
    const { runCheck } = await import("../commands/check.js");
    const { engineOrCompilerOf } = await import("./subject.js");
    const { compileLess, enlargeThreads } = await import("./v8.js");
    enlargeThreads();
    if (flags.engineCommand ?? flags.engineModule) compileLess();
    return async (job) => runCheck(await engineOrCompilerOf(flags, job.signal), searchOptionsOf(flags), job);
  },
};

const REPLAY: Definition<{ everyState?: boolean }> = {
  usage: "replay <files...>",
  summary: "run saved counterexamples against an engine (by default the built-in one that each was found on)",
  flags: () => [
    flag.engine(),
    flag.compiler(),
    flag.reading(),
    flag.oracle(),
    flag.everyState(),
    flag.replyTimeout(),
    flag.common(),
  ],
  examples: ["replay report/shared-alternative.json --engine repaired"],
  async prepare(flags, files) {
    const { runReplay } = await import("../commands/replay.js");
    const { readCases } = await import("../runner/files/saved-cases.js");
    const { engineOrCompilerOf, namesSubject } = await import("./subject.js");
    const { reading, oracle, everyState, replyTimeout } = flags;
    return async (job) => {
      const saved = await readCases(files, job.signal);
      const engine = namesSubject(flags) ? await engineOrCompilerOf(flags, job.signal) : undefined;
      return runReplay(saved, { engine, reading, oracle, everyState, replyTimeout }, job);
    };
  },
};

const PROVE: Definition<{ nodes: number; only?: Op; start?: Start; strict?: boolean }> = {
  usage: "prove",
  summary: "prove a policy or a built-in engine for all sizes, or refute it (by default repaired)",
  flags: () => [
    // Only a policy or a built-in engine can be proved. The other flags are taken so that the refusal can say so.
    flag.engine().map((option) => option.hideHelp(option.name().startsWith("engine-"))),
    flag.reading(),
    numberFlag("--nodes <n>", "if there is no proof, search every graph of up to N nodes; 0 for none").default(
      DEFAULT_SYMBOLIC_NODES,
    ),
    [flag.only(), flag.start("correct"), flag.queryTimeout()],
    new Option("--strict", "a policy that is neither proved nor refuted is inconclusive"),
    flag.common(),
  ],
  examples: ["prove --policy mine.curry", "prove --engine tight --out proof", "prove --engine paper --nodes 5"],
  async prepare(flags) {
    const { runProve } = await import("../commands/prove.js");
    const { engineOf } = await import("./subject.js");
    const { nodes, only, start = "correct", strict } = flags;
    if (nodes > INPUT_LIMITS.symbolicNodes)
      throw new InputError(`--nodes must be a whole number from 0 to ${INPUT_LIMITS.symbolicNodes}`);
    return async (job) =>
      runProve({ engine: await engineOf(flags, job.signal, "repaired"), only, nodes, start, strict }, job);
  },
};

const VERIFY: Definition<{ minImmediate?: number }> = {
  usage: "verify <files...>",
  summary: 'check graph files and recorded traces ("-" is standard input)',
  flags: () => [flag.oracle(), flag.minImmediate(), flag.common()],
  examples: ["verify trace.jsonl", "verify graph.json --oracle paths"],
  async prepare(flags, files) {
    const { runVerify } = await import("../commands/verify.js");
    return (job) => runVerify(files, flags, job);
  },
};

const RUN: Definition<Omit<ProgramOptions, "engine">> = {
  usage: "run <file>",
  summary: "evaluate a Curry program, checking after each step (by default on repaired)",
  flags: () => [
    new Option("--goal <expression>", "what to evaluate").default("main"),
    new Option("--first", "stop at the first value"),
    new Option("--keep-going", "run on past a wrong dominator, to see the values that follow"),
    new Option("--trace <file>", "write each step and the engine's answer here, as verify reads them"),
    numberFlag("--max-steps <n>", "give up, as inconclusive, after N steps").default(DEFAULT_MAX_STEPS),
    [...flag.engine(), flag.reading()],
    [flag.oracle(), flag.everyState(), flag.minImmediate(), flag.replyTimeout()],
    flag.common(),
  ],
  examples: [
    'run examples/programs/queens.curry --goal "queens 5"',
    "run examples/programs/pair.curry --engine paper --keep-going",
  ],
  async prepare(flags, [file]) {
    const { runProgram } = await import("../commands/run.js");
    const { readProgram } = await import("../runner/files/programs.js");
    const { engineOf } = await import("./subject.js");
    return async (job) => {
      const engine = await engineOf(flags, job.signal, "repaired");
      return runProgram(await readProgram(file, job.signal), { ...flags, engine }, job);
    };
  },
};

const MERGE: Definition<unknown> = {
  usage: "merge <files...>",
  summary: "join the JSON reports of shards",
  flags: () => [flag.common()],
  examples: ["merge shard-*/report.json --out report"],
  async prepare(_, files) {
    const { runMerge } = await import("../commands/merge.js");
    return ({ signal }) => runMerge(files, signal);
  },
};

/** The flags without those that name the engine or concern the command as a whole. */
function searchOptionsOf(flags: Flags<SearchOptions>): SearchOptions {
  const { engine, policy, engineModule, engineCommand, compilerCommand, reading, ...rest } = flags;
  const { timeout, queryTimeout, out, json, ...options } = rest;
  return options;
}
