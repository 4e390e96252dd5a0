/** From the way a user names an engine to a running driver. */
import { resolve } from "node:path";
import { algorithmOf, type Builtin } from "../../model/engines/builtin.js";
import { type Algorithm, HeapEngine } from "../../model/engines/engine.js";
import type { Reading } from "../../model/engines/paper.js";
import { scriptPath } from "../../model/package.js";
import type { Report } from "../../reports/report.js";
import type { Driver } from "./driver.js";
import type { EngineOrFactory } from "./engine.js";
import { HeapDriver } from "./heap-driver.js";
import { ObjectDriver } from "./object-driver.js";
import { ProcessDriver } from "./process-driver.js";

export type EngineSpec =
  | { builtin: Builtin; reading?: Reading }
  | { command: string }
  | { module: string }
  /** These two cannot be handed to another thread. */
  | { object: EngineOrFactory }
  | { algorithm: Algorithm; name: string };

export type EngineInfo = NonNullable<Report["engine"]>;

export const DEFAULT_REPLY_TIMEOUT = 5;

export function isOutside(spec: EngineSpec): boolean {
  return !("builtin" in spec || "algorithm" in spec);
}

export function isPortable(spec: EngineSpec): boolean {
  return !("object" in spec || "algorithm" in spec);
}

/** The name, the flags that select the engine on the command line, and the steps. */
export function infoOf(spec: EngineSpec, driver?: Driver): EngineInfo {
  const steps = [...(driver?.steps ?? [])];
  const version = driver?.version === undefined ? {} : { version: driver.version };
  const info = (flags: string[]): EngineInfo => ({
    name: driver?.name ?? flags[1] ?? "engine",
    ...version,
    flags,
    steps,
  });
  if ("command" in spec) return info(["--engine-command", spec.command]);
  if ("module" in spec) return info(["--engine-module", spec.module]);
  if (!("builtin" in spec)) return info([]);
  const readings = [spec.reading?.erased, spec.reading?.alternative].filter(
    (r) => r === "unshared" || r === "adjusted",
  );
  return info(["--engine", spec.builtin, ...(readings.length > 0 ? ["--reading", readings.join(",")] : [])]);
}

/** Lends `use` a started engine, and leaves no process behind however it ends. */
export async function withDriver<T>(
  spec: EngineSpec,
  { signal, replyTimeout = DEFAULT_REPLY_TIMEOUT }: { signal: AbortSignal; replyTimeout?: number },
  use: (driver: Driver) => Promise<T>,
): Promise<T> {
  const driver = driverFor(spec, replyTimeout, signal);
  try {
    await driver.restart();
    return await use(driver);
  } finally {
    await driver.close();
  }
}

function driverFor(spec: EngineSpec, replyTimeout: number, signal: AbortSignal): Driver {
  if ("builtin" in spec) return new HeapDriver(spec.builtin, new HeapEngine(algorithmOf(spec.builtin, spec.reading)));
  if ("algorithm" in spec) return new HeapDriver(spec.name, new HeapEngine(spec.algorithm));
  if ("object" in spec) return new ObjectDriver(spec.object, replyTimeout, signal);
  if ("command" in spec) return new ProcessDriver(spec.command, replyTimeout, signal);
  return new ProcessDriver(
    [process.execPath, scriptPath("runner/drivers/module-host"), resolve(spec.module)],
    replyTimeout,
    signal,
  );
}
