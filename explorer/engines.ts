/** The engines that the page can run, under the names that its address has for them. */
import { algorithmOf } from "../model/engines/builtin.js";
import { type Algorithm, HeapEngine } from "../model/engines/engine.js";
import { isBuiltin } from "../model/engines/names.js";
import { readingNamed } from "../model/engines/paper.js";
import { PolicyAlgorithm } from "../model/engines/policy-engine.js";
import type { SourceFile } from "../model/notation/syntax.js";
import { parsePolicy } from "../model/policies/read.js";
import type { Address } from "../reports/explorer-address.js";
import { engineText } from "../reports/wording.js";
import type { Driver } from "../runner/drivers/driver.js";
import { HeapDriver } from "../runner/drivers/heap-driver.js";
import { InputError } from "../support/errors.js";
import { packageText } from "../support/package.js";
import { quote } from "../support/text.js";

export const POLICY = "policy";
export const POLICY_FILE = "policy.curry";

export const ENGINES = [
  "paper",
  "paper unshared",
  "paper adjusted",
  "paper unshared,adjusted",
  "repaired",
  "tight",
  POLICY,
];

/** Until it is edited, the policy is that of `repaired`. */
export function policyText({ policy }: Address): string {
  return policy || packageText("model/policies/repaired.curry");
}

/** A policy's file has the same extension as a program's. */
export function isPolicy({ file, text }: SourceFile): boolean {
  return file.endsWith(".curry") && /^(rewrite|bubble) /m.test(text) && !/^main\b/m.test(text);
}

export function titleOfEngine(name: string): string {
  const [engine, ...rest] = name.split(" ");
  return name === POLICY ? "your policy" : engineText({ engine, reading: rest.join(" ") });
}

export function flagsOfEngine(name: string): string[] {
  const [builtin, reading] = name.split(" ");
  return name === POLICY
    ? ["--policy", POLICY_FILE]
    : ["--engine", builtin, ...(reading ? ["--reading", reading] : [])];
}

/** The built-in engine that these flags select, if they select one. */
export function engineWith(flags: readonly string[] = []): string | undefined {
  return ENGINES.find((name) => name !== POLICY && `${flagsOfEngine(name)}` === `${flags}`);
}

export function driverNamed(name: string, address: Address): Driver {
  return new HeapDriver(name, new HeapEngine(algorithmNamed(name, address)));
}

function algorithmNamed(name: string, address: Address): Algorithm {
  if (name === POLICY) return new PolicyAlgorithm(parsePolicy({ file: POLICY_FILE, text: policyText(address) }));
  const [builtin, reading = ""] = name.split(" ");
  if (!ENGINES.includes(name) || !isBuiltin(builtin)) throw new InputError(`there is no engine ${quote(name)}`);
  return algorithmOf(builtin, readingNamed(reading));
}
