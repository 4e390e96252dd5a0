import type { FlatGraph, Id } from "../../model/graph.js";
import type { FlatStep } from "../../model/step.js";
import { type Declaration, declarationOf } from "./declaration.js";
import {
  type Answer,
  Breakdown,
  type Condition,
  type Driver,
  type Reply,
  type SentCase,
  secondsToWait,
} from "./driver.js";
import { NarrowForm } from "./narrow-form.js";
import type { FlatRequest } from "./requests.js";

/** A history of this many nodes and steps loses its older half. A default search sends a third as many. */
const HISTORY_LIMIT = 4_000_000;

/** What the drivers of a user's engine share: its history, its condition, and the narrow form of requests. */
export abstract class OutsideDriver implements Driver {
  abstract readonly isProcess: boolean;
  declared: Declaration = declarationOf("", [], {});
  condition: Condition = "fresh";
  history: SentCase[] = [];
  private historySize = 0;
  private readonly narrow = new NarrowForm();
  /** The reply to `state`, as to `load`, is never read as changes, and so is an `Answer`. */
  private readonly askState = (isLarge = false): Promise<Answer> =>
    this.send({ op: "state" }, isLarge) as Promise<Answer>;

  constructor(
    public replyTimeout: number,
    protected readonly signal: AbortSignal,
  ) {}

  get pipelined(): boolean {
    return this.isProcess;
  }

  get state(): Driver["state"] {
    return this.declared.changes ? this.askState : undefined;
  }

  load(graph: FlatGraph, isLarge = false): Promise<Answer> {
    if (this.historySize > HISTORY_LIMIT) this.setHistory(this.history.slice(Math.ceil(this.history.length / 2)));
    this.history.push({ graph, steps: [] });
    this.historySize += graph.size;
    return this.send({ op: "load", graph }, isLarge) as Promise<Answer>;
  }

  step(step: FlatStep, node: Id, isLarge = false): Promise<Reply> {
    this.history.at(-1)?.steps.push(step);
    this.historySize++;
    return this.send({ op: "step", step, node: this.declared.changes ? node : undefined }, isLarge);
  }

  async restart(): Promise<void> {
    this.setHistory([]);
    this.declared = await this.start();
    this.condition = "fresh";
  }

  abstract close(): Promise<void>;

  /** Ends the engine if it is running, and starts it. */
  protected abstract start(): Promise<Declaration>;

  /** Sends a request and waits so many `seconds` for its reply, which it must pass through `received`. */
  protected abstract ask(request: FlatRequest, seconds: number): Promise<Reply>;

  protected received(reply: Reply): Reply {
    if (this.condition !== "broken") this.condition = reply instanceof Breakdown ? "broken" : "used";
    return this.narrow.restored(reply);
  }

  private send(request: FlatRequest, isLarge: boolean): Promise<Reply> {
    return this.ask(this.narrow.of(request), secondsToWait(this.replyTimeout, isLarge));
  }

  private setHistory(history: SentCase[]): void {
    this.history = history;
    this.historySize = history.reduce((size, { graph, steps }) => size + graph.size + steps.length, 0);
  }
}
