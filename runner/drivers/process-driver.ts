import { toData } from "../../model/convert.js";
import type { Op } from "../../model/data.js";
import { Inconclusive } from "../../model/errors.js";
import type { FlatGraph } from "../../model/graph.js";
import { conform } from "../../model/schema.js";
import { type FlatStep, toStepData } from "../../model/step.js";
import { whenAborted } from "../jobs/signals.js";
import { type Answer, Breakdown, type Condition, type Driver, PROTOCOL, versionOf } from "./driver.js";
import { type Command, EngineProcess } from "./engine-process.js";
import { answerOf, greetingSchema, type Request, readReply } from "./protocol.js";

/** Starting may include compiling, so it is given this many times the wait for a reply. */
const START_TIMEOUTS = 4;

/** An engine in another process, behind the protocol. `restart` starts it. */
export class ProcessDriver implements Driver {
  readonly pipelined = true;
  condition: Condition = "fresh";
  name = "";
  version: string | undefined;
  steps: readonly Op[] = [];
  private process: EngineProcess | undefined;
  private forgetSignal = (): void => undefined;
  private readonly startTimeout: number;

  constructor(
    private readonly command: Command,
    public replyTimeout: number,
    private readonly signal: AbortSignal,
  ) {
    this.startTimeout = Math.max(START_TIMEOUTS * replyTimeout, 10);
  }

  load(graph: FlatGraph): Promise<Answer> {
    return this.ask({ op: "load", graph: toData(graph) }, "graph", answerOf);
  }

  step(step: FlatStep): Promise<Answer> {
    return this.ask(toStepData(step), "graph", answerOf);
  }

  async restart(): Promise<void> {
    await this.close();
    this.signal.throwIfAborted();
    const process = new EngineProcess(this.command);
    this.process = process;
    this.forgetSignal = whenAborted(this.signal, () => process.stop());
    const hello: Request = { op: "hello", protocol: PROTOCOL };
    const greeting = await this.ask(hello, "protocol", (reply) => conform(greetingSchema, reply), this.startTimeout);
    this.signal.throwIfAborted();
    if (greeting instanceof Breakdown) {
      const stderr = greeting.stderr && `\nits stderr ends with:\n${greeting.stderr}`;
      throw new Inconclusive(`the engine did not start: ${greeting.message}${stderr}`);
    }
    ({ name: this.name, steps: this.steps } = greeting);
    this.condition = "fresh";
    this.version = versionOf(greeting.version);
  }

  async close(): Promise<void> {
    this.forgetSignal();
    await this.process?.stop();
  }

  private async ask<T>(
    request: Request,
    field: string,
    read: (reply: unknown) => T | Breakdown,
    replyTimeout = this.replyTimeout,
  ): Promise<T | Breakdown> {
    const { process } = this;
    if (!process) throw new Error("the engine has not been started");
    const line = await process.send(request, replyTimeout);
    const reply = line instanceof Breakdown ? line : readReply(line, field, read);
    if (process === this.process) this.condition = reply instanceof Breakdown ? "broken" : "used";
    return reply instanceof Breakdown ? new Breakdown(reply.cause, reply.message, await process.stop()) : reply;
  }
}
