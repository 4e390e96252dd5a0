/** Writes down what an engine is asked and what it answers, as a trace that `verify` reads. */
import { closeSync, writeFileSync } from "node:fs";
import type { Changes, Graph, NodeStep, Step } from "../../model/formats/data.js";
import { toData } from "../../model/formats/graphs.js";
import { InputError } from "../../support/errors.js";
import type { Declaration } from "../drivers/declaration.js";
import { type Answer, Breakdown, type Driver, isChanges, type Reply, type ReplySource } from "../drivers/driver.js";
import { stepAt } from "../drivers/requests.js";
import { isSameFile, onFile, openToWrite } from "../files/open.js";

/** Characters that are gathered before each write. */
const BUFFER = 2 ** 16;

export class TraceWriter {
  /** Why the trace could not be written. The run goes on without it, since it may yet find a counterexample. */
  failure: unknown;
  private unwritten = "";
  /** The latest line is held back: if the whole state is asked for next, it is written in place of the changes. */
  private latest: { step?: Step | NodeStep; graph?: Graph; changed?: Changes } | undefined;

  private constructor(
    private readonly file: string,
    private readonly descriptor: number,
  ) {}

  /** `inputs` are the files that the run reads, which the trace must not replace under any name. */
  static async open(file: string, inputs: Record<string, string[]>, signal: AbortSignal): Promise<TraceWriter> {
    for (const [what, files] of Object.entries(inputs)) {
      const input = files.find((each) => isSameFile(each, file));
      if (input !== undefined) throw new InputError(`${input}: --trace would overwrite the ${what}`);
    }
    return new TraceWriter(file, await openToWrite(file, signal));
  }

  /** A source that passes each request on to `driver`, and writes a line for each answer. */
  follow(driver: Driver): ReplySource & { declared: Declaration } {
    const { declared, direct, state } = driver;
    return {
      declared,
      direct,
      get history() {
        return driver.history;
      },
      load: async (graph, isLarge) => this.log(await driver.load(graph, isLarge)),
      step: async (step, node, isLarge) => {
        return this.log(await driver.step(step, node, isLarge), stepAt(step, declared.changes ? node : undefined));
      },
      state: state && (async (isLarge) => this.amend(await state(isLarge))),
    };
  }

  close(): void {
    this.endLine();
    this.flush();
    closeSync(this.descriptor);
  }

  private log<Given extends Reply>(given: Given, step?: Step | NodeStep): Given {
    const reply: Reply = given;
    this.endLine();
    if (!(reply instanceof Breakdown))
      this.latest = isChanges(reply) ? { step, changed: withoutRootDominator(reply) } : { step, graph: toData(reply) };
    return given;
  }

  private amend(state: Answer): Answer {
    if (this.latest && !(state instanceof Breakdown)) this.latest = { step: this.latest.step, graph: toData(state) };
    return state;
  }

  private endLine(): void {
    if (this.latest) this.unwritten += `${JSON.stringify(this.latest)}\n`;
    this.latest = undefined;
    if (this.unwritten.length > BUFFER) this.flush();
  }

  private flush(): void {
    const text = this.unwritten;
    this.unwritten = "";
    try {
      if (!this.failure) onFile(this.file, () => writeFileSync(this.descriptor, text));
    } catch (error) {
      this.failure = error;
    }
  }
}

/** The root stores no dominator, whatever an engine keeps in that field. */
function withoutRootDominator({ root, nodes }: Changes): Changes {
  return { root, nodes: nodes.map((node) => (node.id === root ? { ...node, dom: undefined } : node)) };
}
