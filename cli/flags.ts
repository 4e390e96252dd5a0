/** The flags that several commands share. */
import { InvalidArgumentError, Option } from "commander";
import { DIMENSIONS } from "../generators/stress/dimensions.js";
import { STARTS } from "../model/dominance.js";
import { BUILTINS } from "../model/engines/names.js";
import { type Reading, readingNamed } from "../model/engines/paper.js";
import { OPS } from "../model/step.js";
import { ORACLES } from "../properties/oracles/oracle.js";
import { DEFAULT_REPLY_TIMEOUT } from "../support/limits.js";
import { flagOf } from "../support/text.js";

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

/** About 12 days. A timer of Node overflows at twice that. */
const MOST_SECONDS = 1e6;

function seconds(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError("It must be a number of seconds above 0.");
  if (Number(text) > MOST_SECONDS) throw new InvalidArgumentError("It is more seconds than can be waited for.");
  return Number(text);
}

function percentage(text: string): number {
  const value = Number.parseFloat(text);
  if (!/^\d+(\.\d+)?%?$/.test(text) || value > 100)
    throw new InvalidArgumentError("It must be a percentage, from 0 to 100.");
  return value;
}

function shard(text: string): { index: number; count: number } {
  const [, index, count] = /^(\d+)\/(\d+)$/.exec(text)?.map(Number) ?? [];
  if (!(index >= 1 && index <= count)) throw new InvalidArgumentError("It must be I/N, with I from 1 to N.");
  return { index, count };
}

function reading(text: string): Reading {
  const named = readingNamed(text);
  if (!named) throw new InvalidArgumentError("It must be unshared, adjusted, or both with a comma between.");
  return named;
}

/** A flag whose value is a whole number. */
export function numberFlag(usage: string, meaning: string): Option {
  return new Option(usage, meaning).argParser(wholeNumber);
}

/** Commander ties an `Option` to one command, so each of these makes new ones. */
export const flag = {
  /** The ways to name an engine. At most one may be given. */
  engine: (): Option[] => [
    new Option("--engine-command <command>", "a program that speaks the engine protocol"),
    new Option("--engine-module <file>", "a JS or TS module that exports an engine").conflicts("engineCommand"),
    new Option("--policy <file>", "a file that says which dominator a node stores").conflicts([
      "engineModule",
      "engineCommand",
    ]),
    new Option("--engine <name>", "a built-in engine")
      .choices(BUILTINS)
      .conflicts(["engineModule", "engineCommand", "policy"]),
  ],
  /** The same flags and `--reading`, any number of times. Each of them holds the list of all, in the order given. */
  engines: (): Option[] => {
    const given: object[] = [];
    return [...flag.engine(), flag.reading()].map((single) => {
      const parse = (text: string): unknown => single.parseArg?.(text, undefined) ?? text;
      const option = new Option(single.flags, single.description);
      option.argChoices = single.argChoices;
      return option.argParser((text) => {
        given.push({ [single.attributeName()]: parse(text) });
        return given;
      });
    });
  },
  reading: (): Option =>
    new Option("--reading <names>", "for --engine paper: unshared, adjusted, or both").argParser(reading),
  compiler: (): Option =>
    new Option(
      "--compiler-command <command>",
      "a command that prints the values of main in {file}, and may write a {trace}",
    ).conflicts(["engine", "policy", "engineModule", "engineCommand", "reading"]),
  replyTimeout: (): Option =>
    new Option(
      "--reply-timeout <seconds>",
      `when a silent engine counts as hung (default: ${DEFAULT_REPLY_TIMEOUT})`,
    ).argParser(seconds),
  queryTimeout: (): Option =>
    new Option("--query-timeout <seconds>", "the deadline of each Z3 query").argParser(seconds).default(300),
  only: (): Option => new Option("--only <step>", "one kind of step alone").choices(OPS),
  start: (byDefault: string): Option =>
    new Option("--start <kind>", `the dominators to start from (default: ${byDefault})`).choices(STARTS),
  oracle: (): Option => new Option("--oracle <name>", "the source of true dominators").choices(ORACLES).default("fast"),
  shard: (): Option => new Option("--shard <i/n>", "do part I of N; join the parts with merge").argParser(shard),
  workers: (): Option => numberFlag("--workers <n>", "threads, each with its own engine (default: the cores, up to 4)"),
  /** `nodes` and `runs` are the defaults, as the help words them. */
  smallCases: (nodes: string, runs: string): Option[] => [
    numberFlag("--nodes <n>", `every graph of up to N nodes; 0 for none (default: ${nodes})`),
    numberFlag("--arity <k>", "with up to K arguments a node (default: 2)"),
    numberFlag("--pattern <n>", "patterns of up to N symbols (default: 3)"),
    numberFlag("--rhs <n>", "right sides of up to N symbols (default: 2)"),
    new Option("--cyclic", "graphs with cycles too"),
    numberFlag("--runs <n>", `random sequences of steps; 0 for none (default: ${runs})`),
    numberFlag("--seed <s>", "the seed of the random runs (default: 1)"),
  ],
  profiles: (): Option[] =>
    Object.entries(DIMENSIONS).map(([dimension, { bound, meaning }]) =>
      numberFlag(`${flagOf(dimension)} <n>`, `${meaning} (default: ${bound})`),
    ),
  everyState: (): Option =>
    new Option("--every-state", "ask an engine that reports changes for its whole state after each step"),
  minImmediate: (): Option =>
    new Option("--min-immediate <percent>", "refute if a lower share of the stored dominators is immediate").argParser(
      percentage,
    ),
  out: (): Option => new Option("--out <dir>", "write the page, JSON, JUnit, Markdown and pictures here"),
  timeout: (): Option =>
    new Option("--timeout <seconds>", "stop the whole command, keeping what was found").argParser(seconds),
  json: (): Option => new Option("--json", "print the JSON report alone on stdout"),
  /** What every command takes. */
  common: (): Option[] => [flag.timeout(), flag.out(), flag.json()],
};

/** The flags, under a heading of the help. */
export function headed(heading: string, ...options: (Option | Option[])[]): Option[] {
  return options.flat().map((option) => option.helpGroup(`${heading}:`));
}
