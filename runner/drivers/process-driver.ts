import { Inconclusive } from "../../model/errors.js";
import { whenAborted } from "../jobs/signals.js";
import type { Declaration } from "./declaration.js";
import { declarationOf } from "./declaration.js";
import type { Reply } from "./driver.js";
import { Breakdown, PROTOCOL } from "./driver.js";
import type { Command } from "./engine-process.js";
import { EngineProcess } from "./engine-process.js";
import { OutsideDriver } from "./outside-driver.js";
import { readAnswer, readChangesOrAnswer, readGreeting } from "./protocol.js";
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
    const greeting = await this.exchange(hello, this.startTimeout, readGreeting);
    this.signal.throwIfAborted();
    if (!(greeting instanceof Breakdown)) return declarationOf(greeting.name, greeting.steps, greeting);
    const stderr = greeting.stderr && `\nit wrote to stderr:\n${greeting.stderr}`;
    throw new Inconclusive(`the engine did not start: ${greeting.message}${stderr}`);
  }

  protected ask(request: FlatRequest, seconds: number): Promise<Reply> {
    const isAtNode = request.op === "step" && request.node !== undefined;
    return this.exchange(lineOf(request), seconds, isAtNode ? readChangesOrAnswer : readAnswer);
  }

  private async exchange<T>(request: string, seconds: number, read: (line: Buffer) => T): Promise<T | Breakdown> {
    const { process } = this;
    if (!process) throw new Error("the engine has not been started");
    const line = await process.send(request, seconds);
    const reply = line instanceof Breakdown ? line : read(line);
    return reply instanceof Breakdown
      ? new Breakdown(reply.cause, reply.message, await process.stop(), reply.isTooLong)
      : reply;
  }
}
