/** From the way a user names an engine to a running driver. */
import { basename, resolve } from "node:path";
import { algorithmOf } from "../../model/engines/builtin.js";
import { type Algorithm, HeapEngine } from "../../model/engines/engine.js";
import type { Builtin } from "../../model/engines/names.js";
import type { Reading } from "../../model/engines/paper.js";
import { PolicyAlgorithm } from "../../model/engines/policy-engine.js";
import { CHANGES, describeLimits } from "../../model/formats/capabilities.js";
import type { SourceFile } from "../../model/notation/syntax.js";
import { parsePolicy } from "../../model/policies/read.js";
import type { Report } from "../../reports/report.js";
import { digest } from "../../support/digest.js";
import { scriptPath } from "../../support/package.js";
import type { Driver } from "./driver.js";
import type { EngineOrFactory } from "./engine.js";
import { HeapDriver } from "./heap-driver.js";
import { ObjectDriver } from "./object-driver.js";
import { ProcessDriver } from "./process-driver.js";

export type EngineSpec =
  | { builtin: Builtin; reading?: Reading }
  | { command: string }
  | { module: string }
  | { policy: SourceFile }
  | { object: EngineOrFactory }
  | { algorithm: Algorithm; name: string };

export type EngineInfo = NonNullable<Report["engine"]>;

/** Whether the engine is the user's own code, and not a built-in one or a policy. */
export function isOutside(spec: EngineSpec): boolean {
  return !("builtin" in spec || "policy" in spec || "algorithm" in spec);
}

/** Whether `spec` is plain data, which can be handed to a worker thread. */
export function isPortable(spec: EngineSpec): boolean {
  return !("object" in spec || "algorithm" in spec);
}

/** What the engine declared, if it has started, and the flags that select it on the command line. */
export function infoOf(spec: EngineSpec, driver?: Driver): EngineInfo {
  const flags = flagsOf(spec);
  if (!driver)
    return { name: "policy" in spec ? basename(spec.policy.file) : (flags[1] ?? "engine"), flags, steps: [] };
  const { steps, features, changes, limits, remarks, ...identity } = driver.declared;
  return {
    ...identity,
    flags,
    steps: [...steps],
    features: changes ? [...features, CHANGES] : [...features],
    ...(describeLimits(limits) && { limits }),
  };
}

function flagsOf(spec: EngineSpec): string[] {
  if ("command" in spec) return ["--engine-command", spec.command];
  if ("module" in spec) return ["--engine-module", spec.module];
  if ("policy" in spec) return ["--policy", spec.policy.file];
  if (!("builtin" in spec)) return [];
  const readings = [spec.reading?.erased, spec.reading?.alternative].filter(
    (r) => r === "unshared" || r === "adjusted",
  );
  return ["--engine", spec.builtin, ...(readings.length > 0 ? ["--reading", readings.join(",")] : [])];
}

/** `restart` starts it. */
export function driverFor(spec: EngineSpec, replyTimeout: number, signal: AbortSignal): Driver {
  if ("builtin" in spec) return heapDriver(spec.builtin, algorithmOf(spec.builtin, spec.reading));
  if ("policy" in spec) return heapDriver(basename(spec.policy.file), new PolicyAlgorithm(parsePolicy(spec.policy)));
  if ("algorithm" in spec) return heapDriver(spec.name, spec.algorithm);
  if ("object" in spec) return new ObjectDriver(spec.object, replyTimeout, signal);
  if ("command" in spec) return new ProcessDriver(spec.command, replyTimeout, signal);
  return new ProcessDriver(
    [process.execPath, scriptPath("runner/drivers/module-host"), resolve(spec.module)],
    replyTimeout,
    signal,
  );
}

/** The version of a policy is a digest of its text. */
function heapDriver(name: string, algorithm: Algorithm): Driver {
  const { policy } = algorithm;
  const version = policy && digest(policy.text.replace(/\r\n?/g, "\n")).slice(0, 8);
  return new HeapDriver(name, new HeapEngine(algorithm), version);
}
