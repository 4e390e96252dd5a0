/**
 * A child gets a process group of its own. Ctrl-C then does not reach it, which would look like a crash, and whatever
 * it starts can be ended with it.
 */
import { type ChildProcess, spawn } from "node:child_process";

export const OWN_GROUP = { detached: process.platform !== "win32" };

export function killGroup({ pid }: ChildProcess): void {
  try {
    if (process.platform === "win32") spawn("taskkill", ["/pid", String(pid), "/t", "/f"]);
    else if (pid) process.kill(-pid, "SIGKILL");
  } catch {
    // The group is empty already.
  }
}

/** Why a process ended, in words. */
export function endingOf(code: number | null, signal: NodeJS.Signals | null): string {
  return signal ? `it was ended by ${signal}` : `it exited with code ${code}`;
}
