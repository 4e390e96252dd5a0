import { toData } from "../../model/convert.js";
import type { Op } from "../../model/data.js";
import { Inconclusive, messageOf } from "../../model/errors.js";
import type { FlatGraph } from "../../model/graph.js";
import { type FlatStep, toStepData } from "../../model/step.js";
import { whenAborted } from "../jobs/signals.js";
import { type Answer, Breakdown, type Condition, type Driver, versionOf } from "./driver.js";
import { type Engine, type EngineOrFactory, instantiate, perform, stepsOf } from "./engine.js";
import { answerOf } from "./protocol.js";

/** A user's engine in this thread. `restart` starts it. A promise that never settles is a hang; a busy loop is fatal. */
export class ObjectDriver implements Driver {
  readonly pipelined = false;
  condition: Condition = "fresh";
  name = "";
  version: string | undefined;
  steps: readonly Op[] = [];
  private engine: Engine | undefined;

  constructor(
    private readonly source: EngineOrFactory,
    public replyTimeout: number,
    private readonly signal: AbortSignal,
  ) {}

  load(graph: FlatGraph): Promise<Answer> {
    return this.ask({ op: "load", graph: toData(graph) });
  }

  step(step: FlatStep): Promise<Answer> {
    return this.ask(toStepData(step));
  }

  async restart(): Promise<void> {
    this.engine = await instantiate(this.source).catch((error) => {
      throw new Inconclusive(`the engine did not start: ${messageOf(error)}`);
    });
    this.condition = "fresh";
    this.name = this.engine.name ?? "engine";
    this.version = versionOf(this.engine.version);
    this.steps = stepsOf(this.engine);
  }

  async close(): Promise<void> {}

  private ask(request: Parameters<typeof perform>[1]): Promise<Answer> {
    const { engine, replyTimeout } = this;
    if (!engine) throw new Error("the engine has not been started");
    let cleanUp = (): void => undefined;
    return new Promise<Answer>((resolve, reject) => {
      const hang = (): void => resolve(new Breakdown("hang", `no reply in ${replyTimeout} s`));
      const timer = setTimeout(hang, replyTimeout * 1000);
      const forget = whenAborted(this.signal, hang);
      cleanUp = () => {
        clearTimeout(timer);
        forget();
      };
      perform(engine, request)
        .then(
          (graph) => answerOf({ graph }),
          (error) => new Breakdown("error", messageOf(error), error?.stack),
        )
        .then(resolve, reject);
    })
      .then((answer) => {
        this.condition = answer instanceof Breakdown ? "broken" : "used";
        return answer;
      })
      .finally(() => cleanUp());
  }
}
