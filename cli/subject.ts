/** The engine or the compiler that the flags name. */
import { existsSync } from "node:fs";
import type { Builtin } from "../model/engines/names.js";
import type { Reading } from "../model/engines/paper.js";
import type { EngineSpec } from "../runner/drivers/open.js";
import { readPolicy } from "../runner/files/programs.js";
import type { CompilerSpec } from "../runner/search/compiler-plan.js";
import { InputError } from "../support/errors.js";

export interface EngineFlags {
  engine?: Builtin;
  policy?: string;
  engineModule?: string;
  engineCommand?: string;
  compilerCommand?: string;
  reading?: Reading;
}

export function namesSubject({ engine, policy, engineModule, engineCommand, compilerCommand }: EngineFlags): boolean {
  return (engine ?? policy ?? engineModule ?? engineCommand ?? compilerCommand) !== undefined;
}

export async function engineOf(flags: EngineFlags, signal: AbortSignal, byDefault?: Builtin): Promise<EngineSpec> {
  const { engine, policy, engineModule, engineCommand, reading } = flags;
  const builtin = namesSubject(flags) ? engine : byDefault;
  if (reading && builtin !== "paper") throw new InputError("--reading applies only to --engine paper");
  if (builtin) return { builtin, reading };
  if (policy !== undefined) return { policy: await readPolicy(policy, signal) };
  if (engineCommand?.trim()) return { command: engineCommand };
  if (engineModule === undefined)
    throw new InputError("name an engine, with --engine, --policy, --engine-module or --engine-command");
  if (!existsSync(engineModule)) throw new InputError(`${engineModule}: no such file or directory`);
  return { module: engineModule };
}

export async function engineOrCompilerOf(flags: EngineFlags, signal: AbortSignal): Promise<EngineSpec | CompilerSpec> {
  return flags.compilerCommand === undefined ? engineOf(flags, signal) : { compiler: flags.compilerCommand };
}

/** The engines that repeated flags name. A `--reading` belongs to the `--engine paper` before it, or else to the next. */
export async function enginesOf(given: readonly EngineFlags[], signal: AbortSignal): Promise<EngineSpec[]> {
  const own = given.map((flags) => ({ ...flags }));
  const isFree = ({ engine, reading }: EngineFlags): boolean => engine === "paper" && !reading;
  for (const [i, { reading }] of given.entries()) {
    if (!reading) continue;
    const paper = own.slice(0, i).findLast(isFree) ?? own.find(isFree);
    if (!paper) throw new InputError("each --reading needs an --engine paper of its own");
    paper.reading = reading;
  }
  const named = own.filter(namesSubject);
  return Promise.all((named.length > 0 ? named : [{}]).map((flags) => engineOf(flags, signal, "repaired")));
}
