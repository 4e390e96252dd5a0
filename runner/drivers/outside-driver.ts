import { toData } from "../../model/convert.js";
import type { Id } from "../../model/data.js";
import type { FlatGraph } from "../../model/graph.js";
import { toRuleData } from "../../model/rule.js";
import { type FlatStep, toStepData } from "../../model/step.js";
import { type Declaration, declarationOf } from "./declaration.js";
import { type Answer, Breakdown, type Condition, type Driver, type Reply, type SentCase, waitFor } from "./driver.js";
import type { StateRequest } from "./protocol.js";

/** The older half of a history is forgotten when it holds this many nodes and steps. A default search has a third of that. */
const HISTORY_LIMIT = 4_000_000;

export abstract class OutsideDriver implements Driver {
  abstract readonly isProcess: boolean;
  declared: Declaration = declarationOf("", [], {});
  condition: Condition = "fresh";
  history: SentCase[] = [];
  private historySize = 0;
  /** Only a step at a node is ever read as answered with changes. */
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
    if (this.historySize > HISTORY_LIMIT) this.keepOf(this.history.slice(Math.ceil(this.history.length / 2)));
    this.history.push({ graph, steps: [] });
    this.historySize += graph.size;
    return this.send({ op: "load", graph: toData(graph) }, isLarge) as Promise<Answer>;
  }

  step(step: FlatStep, node: Id, isLarge = false): Promise<Reply> {
    this.history.at(-1)?.steps.push(step);
    this.historySize++;
    if (!this.declared.changes) return this.send(toStepData(step), isLarge);
    return this.send(
      step.op === "bubble" ? { op: step.op, node } : { op: step.op, node, rule: toRuleData(step.rule) },
      isLarge,
    );
  }

  async restart(): Promise<void> {
    this.keepOf([]);
    this.declared = await this.start();
    this.condition = "fresh";
  }

  abstract close(): Promise<void>;

  /** Ends the engine if it is running, and starts it. */
  protected abstract start(): Promise<Declaration>;

  protected abstract ask(request: StateRequest, seconds: number): Promise<Reply>;

  private async send(request: StateRequest, isLarge: boolean): Promise<Reply> {
    const answer = await this.ask(request, waitFor(this.replyTimeout, isLarge));
    if (this.condition !== "broken") this.condition = answer instanceof Breakdown ? "broken" : "used";
    return answer;
  }

  private keepOf(history: SentCase[]): void {
    this.history = history;
    this.historySize = history.reduce((size, { graph, steps }) => size + graph.size + steps.length, 0);
  }
}
