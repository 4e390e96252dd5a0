import { Inconclusive } from "../../support/errors.js";
import { whenAborted } from "../jobs/signals.js";
import type { Command } from "./child.js";
import { type Declaration, declarationOf } from "./declaration.js";
import { Breakdown, PROTOCOL, type Reply } from "./driver.js";
import { EngineProcess } from "./engine-process.js";
import { OutsideDriver } from "./outside-driver.js";
import { readAnswer, readChangesOrAnswer, readGreeting } from "./replies.js";
import { type FlatRequest, lineOf } from "./requests.js";

/** Starting may include compiling, so it is given this many times the wait for a reply. */
const START_TIMEOUTS = 4;

/** An engine in another process, behind the protocol. `restart` starts it. */
export class ProcessDriver extends OutsideDriver {
  readonly isProcess = true;
  private process: EngineProcess | undefined;
  private forgetSignal = (): void => undefined;
  private readonly startTimeout: number;

  constructor(
    private readonly command: Command,
    replyTimeout: number,
    signal: AbortSignal,
  ) {
    super(replyTimeout, signal);
    this.startTimeout = Math.max(START_TIMEOUTS * replyTimeout, 10);
  }

  async close(): Promise<void> {
    this.forgetSignal();
    await this.process?.stop();
  }

  protected async start(): Promise<Declaration> {
    await this.close();
    this.signal.throwIfAborted();
    const process = new EngineProcess(this.command);
    this.process = process;
    this.forgetSignal = whenAborted(this.signal, () => process.stop());
    const hello = `${JSON.stringify({ op: "hello", protocol: PROTOCOL })}\n`;
    const line = await process.send(hello, this.startTimeout);
    const greeting = line instanceof Breakdown ? line : readGreeting(line);
    this.signal.throwIfAborted();
    if (!(greeting instanceof Breakdown)) return declarationOf(greeting.name, greeting.steps, greeting);
    const stderr = await process.stop();
    throw new Inconclusive(
      `the engine did not start: ${greeting.message}${stderr && `\nit wrote to stderr:\n${stderr}`}`,
    );
  }

  protected ask(request: FlatRequest, seconds: number): Promise<Reply> {
    const { process } = this;
    if (!process) throw new Error("the engine has not been started");
    const read = request.op === "step" && request.node !== undefined ? readChangesOrAnswer : readAnswer;
    return process.send(lineOf(request), seconds).then((line) => {
      const reply = line instanceof Breakdown ? line : read(line);
      if (!(reply instanceof Breakdown)) return this.received(reply);
      // The process is stopped first, so that the breakdown has all that it wrote to stderr.
      return process
        .stop()
        .then((stderr) => this.received(new Breakdown(reply.cause, reply.message, stderr, reply.isTooLong)));
    });
  }
}
