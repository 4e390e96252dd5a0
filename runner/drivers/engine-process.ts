/** One process of an engine. Each request gets a line in reply, or the `Breakdown` that prevents one. */
import type { Writable } from "node:stream";
import { INPUT_LIMITS } from "../../support/limits.js";
import { LineSplitter } from "../files/lines.js";
import { withTimeout } from "../jobs/signals.js";
import { Child, type Command } from "./child.js";
import { Breakdown } from "./driver.js";
import { Log } from "./log.js";
import { strayOutput } from "./replies.js";

/** How long a process that is ending gets to close its pipes, so that its last output is read. */
const CLOSING_SECONDS = 0.2;

export class EngineProcess {
  private readonly child: Child;
  private readonly requests: Writable;
  private readonly lines = new LineSplitter(INPUT_LIMITS.replyBytes);
  /** The requests that have no reply yet, oldest first. */
  private readonly waiting: ((line: string | Breakdown) => void)[] = [];
  private unsent = "";
  /** What the engine has logged since a request last found it idle. */
  private stderr = new Log();
  /** The log before that, which is shown if the present one is empty. */
  private earlierStderr = "";
  private broken: Breakdown | undefined;
  private stopped: Promise<string> | undefined;
  /** The timer of the wait for a reply, and how often that wait has begun anew. */
  private deadline: { timer: NodeJS.Timeout; seconds: number } | undefined;
  private waits = 0;
  private replyTimeout = 0;

  /** A shell command speaks on stdin and stdout. A program with a list of arguments speaks on its channel. */
  constructor(command: Command) {
    this.child = Child.start(command);
    const { stdin, stdout, stderr, channel, ended } = this.child;
    if (channel) stdin.end();
    this.requests = channel ?? stdin;
    (channel ?? stdout).setEncoding("utf8").on("data", (chunk: string) => this.receive(chunk));
    for (const log of channel ? [stdout, stderr] : [stderr]) {
      log.setEncoding("utf8").on("data", (chunk: string) => this.stderr.add(chunk));
    }
    ended.then(async ({ text }) => {
      await this.waitForClose();
      this.fail(new Breakdown("crash", text));
    });
  }

  /** Sends a line, and gives the line of its reply. `replyTimeout` is the seconds that may pass without a reply. */
  send(request: string, replyTimeout: number): Promise<string | Breakdown> {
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
      await this.child.kill();
      await this.waitForClose();
      this.child.release();
      return this.stderr.text || this.earlierStderr;
    })();
    return this.stopped;
  }

  private waitForClose(): Promise<unknown> {
    return withTimeout(CLOSING_SECONDS, Promise.all([this.child.closed, this.child.ended]));
  }

  /** A log keeps only its two ends. A fresh one begins with what the engine says about the coming request. */
  private restartLog(): void {
    const { text } = this.stderr;
    if (text !== "") [this.earlierStderr, this.stderr] = [text, new Log()];
  }

  private flush(): void {
    if (!this.broken) this.requests.write(this.unsent);
    this.unsent = "";
  }

  private receive(chunk: string): void {
    if (this.broken) return;
    const unanswered = this.waiting.length;
    for (const line of this.lines.push(chunk)) {
      if (line.trim() === "") continue;
      const resolve = this.waiting.shift();
      if (resolve) resolve(line);
      else this.fail(strayOutput(line));
    }
    if (this.lines.overflowing) {
      const limit = `the limit of ${INPUT_LIMITS.replyBytes / 2 ** 20} MiB`;
      this.fail(new Breakdown("malformed-reply", `it printed a line on stdout that is longer than ${limit}`, "", true));
    }
    if (this.waiting.length > 0 && this.waiting.length < unanswered) this.restartDeadline();
  }

  /** This is done for each reply, and refreshing a timer is much cheaper than making one. */
  private restartDeadline(): void {
    const { deadline, replyTimeout: seconds } = this;
    this.waits++;
    if (deadline?.seconds === seconds) return void deadline.timer.refresh();
    clearTimeout(deadline?.timer);
    const checkForHang = (wait: number): void => {
      if (this.waits !== wait || this.waiting.length === 0) return;
      this.fail(new Breakdown("hang", `no reply in ${seconds} s; a reply must end with a newline and be flushed`));
    };
    // If this thread was the busy one, the reply is waiting to be read, and is read before setImmediate fires.
    this.deadline = { seconds, timer: setTimeout(() => setImmediate(checkForHang, this.waits), 1000 * seconds) };
  }

  private fail(breakdown: Breakdown): void {
    this.broken ??= breakdown;
    clearTimeout(this.deadline?.timer);
    for (const resolve of this.waiting.splice(0)) resolve(this.broken);
  }
}
