/** Writes down what an engine is asked and what it answers, as a trace that `verify` reads. */
import { closeSync, openSync, writeFileSync } from "node:fs";
import { toData } from "../../model/convert.js";
import type { Changes, NodeStep, Step } from "../../model/data.js";
import { toRuleData } from "../../model/rule.js";
import { toStepData } from "../../model/step.js";
import type { Harness } from "../case-run.js";
import { type Answer, Breakdown, type ChangeRequests, isChanges } from "../drivers/driver.js";
import { onFile } from "../files/text.js";

/** Characters that are gathered before each write. */
const BUFFER = 2 ** 16;

export class TraceWriter {
  private readonly descriptor: number;
  private unwritten = "";

  constructor(private readonly file: string) {
    this.descriptor = onFile(file, () => openSync(file, "w"));
  }

  /** `driver`, with a line written for each of its answers. */
  follow(driver: Harness["driver"]): Harness["driver"] {
    const { declared, direct, changes } = driver;
    return {
      declared,
      direct,
      get history() {
        return driver.history;
      },
      load: async (graph, isLarge) => this.log(await driver.load(graph, isLarge)),
      step: async (step, isLarge) => this.log(await driver.step(step, isLarge), toStepData(step)),
      changes: changes && this.followChanges(changes, direct !== undefined),
    };
  }

  close(): void {
    this.flush();
    closeSync(this.descriptor);
  }

  /** The whole state of a built-in engine adds nothing to its changes. Another engine's may have new ids. */
  private followChanges(requests: ChangeRequests, isBuiltin: boolean): ChangeRequests {
    return {
      load: async (graph, isLarge) => this.log(await requests.load(graph, isLarge)),
      step: async (node, step, isLarge) => {
        const logged =
          step.op === "bubble" ? { op: step.op, node } : { op: step.op, node, rule: toRuleData(step.rule) };
        return this.log(await requests.step(node, step, isLarge), logged);
      },
      state: async (isLarge) => (isBuiltin ? requests.state(isLarge) : this.log(await requests.state(isLarge))),
    };
  }

  private log<Reply extends Changes | Answer>(reply: Reply, step?: Step | NodeStep): Reply {
    const answer: Changes | Answer = reply;
    if (answer instanceof Breakdown) return reply;
    const line = isChanges(answer) ? { step, changed: tidied(answer) } : { step, graph: toData(answer) };
    this.unwritten += `${JSON.stringify(line)}\n`;
    if (this.unwritten.length > BUFFER) this.flush();
    return reply;
  }

  private flush(): void {
    const text = this.unwritten;
    this.unwritten = "";
    onFile(this.file, () => writeFileSync(this.descriptor, text));
  }
}

/** The root stores no dominator, whatever an engine keeps in that field. */
function tidied({ root, nodes }: Changes): Changes {
  return { root, nodes: nodes.map((node) => (node.id === root ? { ...node, dom: undefined } : node)) };
}
