import { Inconclusive, messageOf } from "../../support/errors.js";
import { withTimeout } from "../jobs/signals.js";
import { type Declaration, declarationOf } from "./declaration.js";
import { Breakdown, isChanges, type Reply } from "./driver.js";
import { type Engine, type EngineOrFactory, instantiate, perform, stepsOf } from "./engine.js";
import { OutsideDriver } from "./outside-driver.js";
import { answerOf, changesOrAnswerOf } from "./replies.js";
import { dataOf, type FlatRequest } from "./requests.js";

/**
 * Drives a user's engine in this thread. `restart` starts it. A promise that never settles is reported as a hang, but
 * nothing can interrupt an engine that loops without yielding.
 */
export class ObjectDriver extends OutsideDriver {
  readonly isProcess = false;
  private engine: Engine | undefined;

  constructor(
    private readonly source: EngineOrFactory,
    replyTimeout: number,
    signal: AbortSignal,
  ) {
    super(replyTimeout, signal);
  }

  async close(): Promise<void> {}

  protected async start(): Promise<Declaration> {
    this.engine = await instantiate(this.source).catch((error) => {
      throw new Inconclusive(`the engine did not start: ${messageOf(error)}`);
    });
    return declarationOf(this.engine.name ?? "engine", stepsOf(this.engine), this.engine);
  }

  protected async ask(flat: FlatRequest, seconds: number): Promise<Reply> {
    const request = dataOf(flat);
    if (!this.engine) throw new Error("the engine has not been started");
    const replied = perform(this.engine, request).then(
      "node" in request ? (reply) => copied(changesOrAnswerOf(reply)) : answerOf,
      (error) => new Breakdown("error", messageOf(error), error?.stack),
    );
    const reply = await withTimeout(seconds, replied, this.signal);
    return this.received(reply ?? new Breakdown("hang", `no reply in ${seconds} s`));
  }
}

/** The local check reads changes again later, by when the engine may have reused their objects. */
function copied(reply: Reply): Reply {
  if (!isChanges(reply)) return reply;
  return {
    root: reply.root,
    nodes: reply.nodes.map(({ id, label, args, dom }) => ({ id, label, args: args?.slice(), dom })),
  };
}
