/** The options of a search of a compiler, checked, with their defaults filled in. */
import { availableParallelism } from "node:os";
import { type Language, PARTS } from "../../generators/programs/language.js";
import type { Report } from "../../reports/report.js";
import { InputError } from "../../support/errors.js";
import { flagOf, quote } from "../../support/text.js";
import { FILE, TRACE } from "../drivers/compiler-process.js";
import { type Plan, planOf, type SearchOptions } from "./plan.js";

export const COMPILER_FLAG = "--compiler-command";

/** docs/compilers.md has the time that this many goals take. */
const DEFAULT_GOALS = 1000;
const QUICK_GOALS = 200;

/** The nodes that one goal allocates at most. Checking a trace takes far longer than writing it, so it gets fewer. */
const DEFAULT_ALLOCATION = { byValues: 1_000_000, traced: 125_000 };

/** The options of a search that apply to a compiler. Any other is refused. */
const APPLICABLE = [
  "runs",
  "seed",
  "cyclic",
  "oracle",
  "quick",
  "strict",
  "failFast",
  "workers",
  "replyTimeout",
  "shard",
  "corpus",
  "programs",
  "programSteps",
  "minImmediate",
] as const;

export interface CompilerSpec {
  compiler: string;
}

export interface CompilerPlan extends Pick<Plan, (typeof APPLICABLE)[number] | "given"> {
  command: string;
  language: Language;
  programSteps: number;
  /** Whether `programSteps` must be reached, however slow the system is. */
  waits: boolean;
}

/** `language` names parts, or "all", in a list or with commas between them. */
export type CompilerOptions = SearchOptions & { language?: string | readonly string[] };

export function compilerPlanOf(command: string, { language: named = [], ...options }: CompilerOptions): CompilerPlan {
  if (!command.includes(FILE))
    throw new InputError(`${COMPILER_FLAG} must name ${FILE}, which stands for the path of the module to run`);
  // The command line always passes `features` and `oracle`, so their default values do not count as given.
  const isGiven = ([option, value]: [string, unknown]): boolean =>
    value !== undefined && !(option === "features" && value === true) && !(option === "oracle" && value === "fast");
  const given = Object.fromEntries(Object.entries(options).filter(isGiven));
  const plan = planOf({ command }, { runs: DEFAULT_GOALS, workers: Math.min(availableParallelism(), 4), ...given });
  const other = Object.keys(given).find((option) => !(APPLICABLE as readonly string[]).includes(option));
  const flag = other === "features" ? "--no-features" : other && flagOf(other);
  if (flag) throw new InputError(`${flag} does not apply to ${COMPILER_FLAG}`);
  const isTraced = command.includes(TRACE);
  const onTraces = ["oracle", "minImmediate"].find((option) => option in given);
  if (onTraces && !isTraced)
    throw new InputError(`${flagOf(onTraces)} applies to ${COMPILER_FLAG} only if the command names ${TRACE}`);
  // A search of fewer goals is meant to be short.
  const allocation = plan.runs < DEFAULT_GOALS ? 0 : DEFAULT_ALLOCATION[isTraced ? "traced" : "byValues"];
  const bound = { programSteps: options.programSteps ?? allocation, waits: !!plan.strict || "programSteps" in given };
  const language = languageNamed([named, plan.cyclic ? "cycles" : []].flat());
  const runs = plan.quick && !("runs" in given) ? QUICK_GOALS : plan.runs;
  return { ...plan, ...bound, runs, command, language, cyclic: language.includes("cycles") };
}

function languageNamed(lists: readonly string[]): Language {
  const names = lists.flatMap((list) => String(list).split(",")).map((name) => name.trim());
  const known = [...PARTS, "all"];
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new InputError(
      `--language has no part ${quote(unknown)}; it takes ${known.join(", ")}, with commas between them`,
    );
  return PARTS.filter((part) => names.includes(part) || names.includes("all"));
}

export function compilerInfo(command: string): NonNullable<Report["engine"]> {
  return { name: command, flags: [COMPILER_FLAG, command], steps: [] };
}
