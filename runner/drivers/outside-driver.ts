/** What the drivers of users' engines have in common: they speak in requests, and remember what they have sent. */
import { toData } from "../../model/convert.js";
import type { FlatGraph } from "../../model/graph.js";
import type { FlatStep } from "../../model/step.js";
import { toStepData } from "../../model/step.js";
import type { Declaration } from "./declaration.js";
import { declarationOf } from "./declaration.js";
import type { Answer, Condition, Driver, SentCase } from "./driver.js";
import { Breakdown } from "./driver.js";
import type { StateRequest } from "./protocol.js";

/** The older half of a history is forgotten when it holds this many nodes and steps. A default search has a third of that. */
const HISTORY_LIMIT = 4_000_000;

export abstract class OutsideDriver implements Driver {
  abstract readonly pipelined: boolean;
  declared: Declaration = declarationOf("", [], {});
  condition: Condition = "fresh";
  history: SentCase[] = [];
  private historySize = 0;

  constructor(
    public replyTimeout: number,
    protected readonly signal: AbortSignal,
  ) {}

  load(graph: FlatGraph, isLarge = false): Promise<Answer> {
    if (this.historySize > HISTORY_LIMIT) this.keepOf(this.history.slice(Math.ceil(this.history.length / 2)));
    this.history.push({ graph, steps: [] });
    this.historySize += graph.size;
    return this.send({ op: "load", graph: toData(graph) }, isLarge);
  }

  step(step: FlatStep, isLarge = false): Promise<Answer> {
    this.history.at(-1)?.steps.push(step);
    this.historySize++;
    return this.send(toStepData(step), isLarge);
  }

  async restart(): Promise<void> {
    this.keepOf([]);
    this.declared = await this.start();
    this.condition = "fresh";
  }

  abstract close(): Promise<void>;

  /** Ends the engine if it is running, and starts it. */
  protected abstract start(): Promise<Declaration>;

  protected abstract ask(request: StateRequest, seconds: number): Promise<Answer>;

  private async send(request: StateRequest, isLarge: boolean): Promise<Answer> {
    const { replyTimeout } = this;
    const answer = await this.ask(
      request,
      isLarge ? Math.max(4 * replyTimeout, Math.min(10 * replyTimeout, 10)) : replyTimeout,
    );
    this.condition = answer instanceof Breakdown ? "broken" : "used";
    return answer;
  }

  private keepOf(history: SentCase[]): void {
    this.history = history;
    this.historySize = history.reduce((size, { graph, steps }) => size + graph.size + steps.length, 0);
  }
}
