/** One process of an engine. Each request gets a line in reply, or the `Breakdown` that prevents one. */
import { type ChildProcess, spawn } from "node:child_process";
import type { Duplex, Readable, Writable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { INPUT_LIMITS } from "../../support/limits.js";
import { ByteLineSplitter } from "../files/lines.js";
import { writeAtOnce } from "./direct-write.js";
import { Breakdown, CHANNEL } from "./driver.js";
import { Log } from "./log.js";
import { endGroup, endingOf, OWN_GROUP } from "./process-group.js";
import { strayOutput } from "./replies.js";

/** A shell command speaks on stdin and stdout. A program with a list of arguments speaks on `CHANNEL`. */
export type Command = string | readonly [string, ...string[]];

/** How long a process that is ending gets to close its pipes, so that its last output is read. */
const CLOSING_MS = 200;

const OPEN_BRACE = "{".charCodeAt(0);

export class EngineProcess {
  private readonly child: ChildProcess;
  private readonly requests: Writable;
  private readonly closed: Promise<unknown>;
  private readonly lines = new ByteLineSplitter(INPUT_LIMITS.replyBytes);
  /** The requests that have no reply yet, oldest first. */
  private readonly waiting: ((line: Buffer | Breakdown) => void)[] = [];
  private unsent = "";
  /** What the engine has logged since a request last found it idle. */
  private stderr = new Log();
  /** The log before that, which is shown if the present one is empty. */
  private earlierStderr = "";
  private broken: Breakdown | undefined;
  private stopped: Promise<string> | undefined;
  private timer: NodeJS.Timeout | undefined;
  /** The time at which the awaited reply is late. */
  private deadline = 0;
  /** The time for which `timer` is set. The deadline may have moved on since. */
  private timerEnds = Number.POSITIVE_INFINITY;
  private replyTimeout = 0;

  constructor(command: Command) {
    const child =
      typeof command === "string"
        ? spawn(command, { ...OWN_GROUP, shell: true })
        : spawn(command[0], command.slice(1), { ...OWN_GROUP, stdio: ["ignore", "pipe", "pipe", "pipe"] });
    this.child = child;
    this.closed = new Promise((resolve) => child.on("close", resolve).on("error", resolve));
    const channel = child.stdio[CHANNEL] as Duplex | undefined;
    const replies = (channel ?? child.stdout) as Readable;
    this.requests = ((channel ?? child.stdin) as Writable).on("error", () => undefined);
    replies.on("data", (chunk: Buffer) => this.receive(chunk));
    for (const log of channel ? [child.stdout, child.stderr] : [child.stderr]) {
      log?.setEncoding("utf8").on("data", (chunk: string) => this.stderr.add(chunk));
    }
    child.on("error", (error) => this.fail(new Breakdown("crash", error.message)));
    child.on("exit", async (code, signal) => {
      await this.waitForClose();
      this.fail(new Breakdown("crash", endingOf(code, signal)));
    });
  }

  /** Sends a line, and gives the line of its reply. `replyTimeout` is the seconds that may pass without a reply. */
  send(request: string, replyTimeout: number): Promise<Buffer | Breakdown> {
    if (this.broken) return Promise.resolve(this.broken);
    // Requests that are made before the next `await` share one write.
    if (this.unsent === "") Promise.resolve().then(() => this.flush());
    this.unsent += request;
    this.replyTimeout = replyTimeout;
    if (this.waiting.length === 0) {
      this.restartDeadline();
      this.restartLog();
    }
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  /** Ends the process and all that it started, and gives what it last wrote to stderr. */
  stop(): Promise<string> {
    this.stopped ??= (async () => {
      this.fail(new Breakdown("crash", "the engine was stopped"));
      this.requests.end();
      await this.waitForClose();
      await endGroup(this.child);
      await this.waitForClose();
      for (const stream of this.child.stdio) stream?.destroy();
      return this.stderr.text || this.earlierStderr;
    })();
    return this.stopped;
  }

  private async waitForClose(): Promise<void> {
    const done = new AbortController();
    await Promise.race([this.closed, sleep(CLOSING_MS, undefined, done).catch(() => undefined)]);
    done.abort();
  }

  /** A log keeps only its two ends. A fresh one begins with what the engine says about the coming request. */
  private restartLog(): void {
    const { text } = this.stderr;
    if (text !== "") [this.earlierStderr, this.stderr] = [text, new Log()];
  }

  private flush(): void {
    if (!this.broken) writeAtOnce(this.requests, this.unsent);
    this.unsent = "";
  }

  private receive(chunk: Buffer): void {
    if (this.broken) return;
    const unanswered = this.waiting.length;
    for (const line of this.lines.push(chunk)) {
      // Blank lines are skipped. The test of the first byte saves decoding a reply.
      if (line[0] !== OPEN_BRACE && line.toString().trim() === "") continue;
      const resolve = this.waiting.shift();
      if (resolve) resolve(line);
      else this.fail(strayOutput(line.toString()));
    }
    if (this.lines.overflowing) {
      const limit = `the limit of ${INPUT_LIMITS.replyBytes / 2 ** 20} MiB`;
      this.fail(new Breakdown("malformed-reply", `it printed a line on stdout that is longer than ${limit}`, "", true));
    }
    if (this.waiting.length > 0 && this.waiting.length < unanswered) this.restartDeadline();
  }

  /** A timer for each reply would be slow, so one timer is kept, and is set again if it fires early. */
  private restartDeadline(): void {
    this.deadline = performance.now() + 1000 * this.replyTimeout;
    if (this.deadline < this.timerEnds) this.setTimer();
  }

  private setTimer(): void {
    clearTimeout(this.timer);
    this.timerEnds = this.deadline;
    // If this thread was the busy one, the reply is waiting to be read, and is read before setImmediate fires.
    this.timer = setTimeout(() => setImmediate(() => this.checkForHang()), this.deadline - performance.now());
  }

  private checkForHang(): void {
    const { deadline, timerEnds, replyTimeout } = this;
    this.timerEnds = Number.POSITIVE_INFINITY;
    if (this.waiting.length === 0) return;
    if (deadline > timerEnds) this.setTimer();
    else
      this.fail(new Breakdown("hang", `no reply in ${replyTimeout} s; a reply must end with a newline and be flushed`));
  }

  private fail(breakdown: Breakdown): void {
    this.broken ??= breakdown;
    clearTimeout(this.timer);
    for (const resolve of this.waiting.splice(0)) resolve(this.broken);
  }
}
