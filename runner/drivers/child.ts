/**
 * A process of the user's: an engine, or one run of a compiler. It gets a process group of its own. Ctrl-C then does
 * not reach it, which would look like a crash, and whatever it starts can be ended with it.
 */
import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import type { Socket } from "node:net";
import type { Duplex, Readable, Writable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { openPipes } from "./pipes.js";

/** A command for the shell, or a program with its arguments. */
export type Command = string | readonly [string, ...string[]];

/** How a process ended, in words, and whether that was with code 0. A shell gives a signal as a code from 128 on. */
export interface Ending {
  text: string;
  isClean: boolean;
  isBySignal?: boolean;
}

const IS_WINDOWS = process.platform === "win32";

/** A process that was killed ends only once it gets a processor, which on a busy machine can take a while. */
const DYING_MS = 5000;

export class Child {
  readonly stdin: Writable;
  readonly stdout: Readable;
  readonly stderr: Readable;
  /** Descriptor 3, which only a program with arguments gets. */
  readonly channel: Duplex | undefined;
  readonly ended: Promise<Ending>;
  /** It resolves when all the output has been read, which may be later than the end. */
  readonly closed: Promise<unknown>;
  private readonly process: ChildProcess;
  private readonly watchdog: ChildProcess | undefined;

  static start(command: Command): Child {
    return new Child(command);
  }

  private constructor(command: Command) {
    const pipes = openPipes();
    const stdio = pipes?.theirs ?? (["pipe", "pipe", "pipe"] as const);
    const detached = !IS_WINDOWS;
    this.watchdog = IS_WINDOWS ? undefined : startWatchdog();
    try {
      // On Windows, only an overlapped pipe can be read and written at once. Elsewhere it is a plain one.
      this.process =
        typeof command === "string"
          ? spawn(command, { detached, shell: true, stdio: [...stdio] })
          : spawn(command[0], command.slice(1), { detached, stdio: [...stdio, "overlapped"] });
      this.watchdog?.stdin?.write(`${this.process.pid ?? ""}\n`);
    } catch (error) {
      this.watchdog?.kill("SIGKILL");
      throw error;
    } finally {
      pipes?.closeTheirs();
    }
    const { stdin, stdout, stderr } = this.process;
    [this.stdin, this.stdout, this.stderr] = pipes?.ours ?? ([stdin, stdout, stderr] as Socket[]);
    this.channel = this.process.stdio[3] as Duplex | undefined;
    for (const stream of this.streams) stream.on("error", () => undefined);
    this.closed = Promise.all(this.outputs.map((output) => new Promise((resolve) => output.on("close", resolve))));
    this.ended = new Promise((resolve) => {
      this.process.on("error", ({ message }) => resolve({ text: message, isClean: false }));
      this.process.on("exit", (code, signal) => {
        const text = signal ? `it was ended by ${signal}` : `it exited with code ${code}`;
        resolve({ text, isClean: code === 0, isBySignal: code === null || code >= 128 });
      });
    });
  }

  /**
   * Kills the process and all that it started, and resolves when they have ended: their pipes are closed, or the group
   * is empty. Neither sign is enough alone. A daemon may leave the group and keep a pipe, and a zombie stays in it.
   */
  async kill(): Promise<void> {
    const isClosed = (): boolean => this.outputs.every((output) => output.destroyed);
    const deadline = performance.now() + DYING_MS;
    while (killGroup(this.process) && !isClosed() && performance.now() < deadline) await sleep(2);
    this.watchdog?.kill("SIGKILL");
  }

  /** Gives up on any output that has not come. */
  release(): void {
    for (const stream of this.streams) stream.destroy();
  }

  private get outputs(): Readable[] {
    return [this.stdout, this.stderr, ...(this.channel ? [this.channel] : [])];
  }

  private get streams(): (Readable | Writable)[] {
    return [this.stdin, ...this.outputs];
  }
}

/**
 * It is told a group, and kills that if this process dies first, by whatever cause: its input then ends. It starts before
 * the group does, which would otherwise be unguarded for as long as a start takes. Windows needs none.
 */
function startWatchdog(): ChildProcess {
  const script = 'read group; read line; [ -n "$group" ] && kill -s KILL -- "-$group"';
  const watchdog = spawn(script, { shell: true, detached: true, stdio: ["pipe", "ignore", "ignore"] });
  watchdog.stdin?.on("error", () => undefined);
  return watchdog.on("error", () => undefined);
}

/** Returns whether there may be a process to wait for. */
function killGroup({ pid }: ChildProcess): boolean {
  if (pid === undefined) return false;
  try {
    if (IS_WINDOWS) spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"]);
    return !IS_WINDOWS && process.kill(-pid, "SIGKILL");
  } catch {
    return false;
  }
}
