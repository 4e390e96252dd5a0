import { toData } from "../../model/convert.js";
import type { Changes } from "../../model/data.js";
import type { FlatGraph } from "../../model/graph.js";
import { toRuleData } from "../../model/rule.js";
import type { FlatStep } from "../../model/step.js";
import { toStepData } from "../../model/step.js";
import { nodeAt } from "../../model/walk.js";
import type { Declaration } from "./declaration.js";
import { declarationOf } from "./declaration.js";
import type { Answer, ChangeRequests, Condition, Driver, SentCase } from "./driver.js";
import { Breakdown, isChanges } from "./driver.js";
import type { StateRequest } from "./protocol.js";
import { answerByChanges } from "./protocol.js";

/** The older half of a history is forgotten when it holds this many nodes and steps. A default search has a third of that. */
const HISTORY_LIMIT = 4_000_000;

export abstract class OutsideDriver implements Driver {
  abstract readonly isProcess: boolean;
  declared: Declaration = declarationOf("", [], {});
  condition: Condition = "fresh";
  history: SentCase[] = [];
  private historySize = 0;
  /** The last whole state. */
  private latest: Answer = new Breakdown("error", "no graph has been loaded");
  private readonly requests: ChangeRequests = {
    load: (graph, isLarge) => this.load(graph, isLarge),
    step: (node, step, isLarge) => {
      this.remember(step);
      const request = step.op === "bubble" ? { op: step.op, node } : { op: step.op, node, rule: toRuleData(step.rule) };
      return this.send(request, isLarge);
    },
    state: (isLarge) => this.sendForGraph({ op: "state" }, isLarge),
  };

  constructor(
    public replyTimeout: number,
    protected readonly signal: AbortSignal,
  ) {}

  /** A step at a node must wait for the reply that names the node. */
  get pipelined(): boolean {
    return this.isProcess && !this.declared.changes;
  }

  get changes(): ChangeRequests | undefined {
    return this.declared.changes ? this.requests : undefined;
  }

  load(graph: FlatGraph, isLarge = false): Promise<Answer> {
    if (this.historySize > HISTORY_LIMIT) this.keepOf(this.history.slice(Math.ceil(this.history.length / 2)));
    this.history.push({ graph, steps: [] });
    this.historySize += graph.size;
    return this.sendForGraph({ op: "load", graph: toData(graph) }, isLarge);
  }

  step(step: FlatStep, isLarge = false): Promise<Answer> {
    if (this.declared.changes) return this.stepAndState(step, isLarge);
    this.remember(step);
    return this.sendForGraph(toStepData(step), isLarge);
  }

  async restart(): Promise<void> {
    this.keepOf([]);
    this.declared = await this.start();
    this.condition = "fresh";
  }

  abstract close(): Promise<void>;

  /** Ends the engine if it is running, and starts it. */
  protected abstract start(): Promise<Declaration>;

  protected abstract ask(request: StateRequest, seconds: number): Promise<Changes | Answer>;

  /** Whoever wants each whole state pays for it anyway, so each report of changes is held against one. */
  private async stepAndState(step: FlatStep, isLarge: boolean): Promise<Answer> {
    const before = this.latest;
    if (before instanceof Breakdown) return before;
    const reply = await this.requests.step(before.idOf(nodeAt(before, step.at)), step, isLarge);
    this.latest = isChanges(reply) ? await this.wholeAfter(before, reply, isLarge) : reply;
    if (this.latest instanceof Breakdown) this.condition = "broken";
    return this.latest;
  }

  private async wholeAfter(before: FlatGraph, changes: Changes, isLarge: boolean): Promise<Answer> {
    const actual = await this.requests.state(isLarge);
    return answerByChanges(before, changes, actual);
  }

  private remember(step: FlatStep): void {
    this.history.at(-1)?.steps.push(step);
    this.historySize++;
  }

  /** Only a step at a node is ever read as answered with changes. */
  private async sendForGraph(request: StateRequest, isLarge: boolean): Promise<Answer> {
    this.latest = (await this.send(request, isLarge)) as Answer;
    return this.latest;
  }

  private async send(request: StateRequest, isLarge: boolean): Promise<Changes | Answer> {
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
