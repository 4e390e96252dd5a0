/**
 * A child gets a process group of its own. Ctrl-C then does not reach it, which would look like a crash, and whatever
 * it starts can be ended with it.
 */
import { type ChildProcess, spawnSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";

export const OWN_GROUP = { detached: process.platform !== "win32" };

/** A process that was killed ends only once it gets a processor, which on a busy machine can take a while. */
const DYING_MS = 5000;

/**
 * Kills the child and all that it started, and resolves when they have ended: their pipes are closed, or the group is
 * empty. Neither sign is enough alone. A daemon may leave the group and keep a pipe, and a zombie stays in the group.
 */
export async function endGroup(child: ChildProcess): Promise<void> {
  const hasEnded = (): boolean => child.stdio.every((pipe) => pipe?.destroyed ?? true);
  const deadline = performance.now() + DYING_MS;
  while (killGroup(child) && !hasEnded() && performance.now() < deadline) await sleep(2);
}

/** Returns whether there may be a process to wait for. */
function killGroup({ pid }: ChildProcess): boolean {
  if (pid === undefined) return false;
  if (process.platform === "win32") {
    spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"]);
    return false;
  }
  try {
    return process.kill(-pid, "SIGKILL");
  } catch {
    return false;
  }
}

/** Why a process ended, in words. */
export function endingOf(code: number | null, signal: NodeJS.Signals | null): string {
  return signal ? `it was ended by ${signal}` : `it exited with code ${code}`;
}
