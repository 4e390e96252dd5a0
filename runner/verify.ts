/** `verify`: check graphs and traces that an engine wrote down. */
import { z } from "zod";
import { toData, toFlat } from "../model/convert.js";
import { OPS } from "../model/data.js";
import { Inconclusive, InputError, plural, within } from "../model/errors.js";
import type { FlatGraph } from "../model/graph.js";
import { parseJson } from "../model/json.js";
import { LIMITS } from "../model/limits.js";
import { conform, graphSchema, stepSchema } from "../model/schema.js";
import { applyStep, type Outcome, toFlatStep } from "../model/step.js";
import { Signature } from "../model/validate.js";
import { titleOf } from "../properties/kinds.js";
import { type OracleName, oracleNamed } from "../properties/oracle.js";
import { type Fault, Referee } from "../properties/referee.js";
import type { Solver } from "../properties/smt/solver.js";
import { readLines, refuseNewer } from "./files.js";
import type { Job } from "./job.js";
import { foundBy } from "./play.js";
import type { Claim, Counterexample, Report } from "./result.js";
import { Tally } from "./search/tally.js";
import { confirmAll } from "./settle.js";
import { judgement, reportOf } from "./verdict.js";

export const traceLineSchema = z.object({ step: stepSchema.optional(), graph: graphSchema });

export async function runVerify(
  files: readonly string[],
  oracle: OracleName,
  { signal, progress }: Job,
  solver: Solver,
): Promise<Report> {
  const tally = new Tally();
  const claims: Claim[] = [];
  const counterexamples: Counterexample[] = [];
  for (const [index, file] of files.entries()) {
    const trace = new Trace(new Referee(oracleNamed(oracle, solver)), tally);
    const problems: string[] = [];
    let found: Counterexample[] = [];
    try {
      for await (const { value, place } of entriesOf(file, signal)) {
        signal.throwIfAborted();
        progress("verifying", place);
        const faults = await trace.check(value, place);
        found = faults.map((fault) => ({ ...fault, found: foundBy("trace", [index], place) }));
        if (found.length > 0) break;
      }
    } catch (error) {
      if (!(error instanceof Inconclusive)) throw error;
      problems.push(error.message);
    }
    const evidence = { problems, counterexamples: await confirmAll(found, solver), flaky: [] };
    const bounds = `${plural(trace.graphs, "graph")} and ${plural(trace.steps, "step")}, as recorded`;
    claims.push({ id: `file-${index + 1}`, title: file, ...judgement(evidence, trace.graphs), bounds });
    counterexamples.push(...evidence.counterexamples);
    tally.counts.problems.push(...problems);
  }
  return reportOf("verify", { options: { oracle }, claims, counterexamples, ...tally.total(OPS) });
}

/** The JSON values in a file: one a line, or one in all if the first line is not a value by itself. */
async function* entriesOf(file: string, signal: AbortSignal): AsyncGenerator<{ value: unknown; place: string }> {
  let document: string[] | undefined;
  let [count, length] = [0, 0];
  for await (const { text, number } of readLines(file, signal)) {
    if (document) {
      document.push(text);
      length += text.length;
      if (length > LIMITS.jsonBytes)
        throw new InputError(`${file}: larger than the limit of ${LIMITS.jsonBytes / 2 ** 20} MiB`);
    } else if (text.trim() !== "") {
      const place = `${file}:${number}`;
      let value: unknown;
      try {
        value = within(place, () => parseJson(text));
      } catch (error) {
        if (count > 0 || /^\s*\{\s*"(graph|step)".*\}\s*$/s.test(text)) throw error;
        document = ["\n".repeat(number - 1) + text];
        continue;
      }
      count++;
      yield { value, place };
    }
  }
  const text = document?.join("\n");
  if (text !== undefined) yield { value: within(file, () => parseJson(text)), place: file };
}

/** Checks the entries of one file in order, and keeps only the last state. */
export class Trace {
  graphs = 0;
  steps = 0;
  private state: FlatGraph | undefined;

  constructor(
    private readonly referee: Referee,
    private readonly tally: Tally,
  ) {}

  async check(value: unknown, place: string): Promise<Omit<Counterexample, "found">[]> {
    const { line, answer, outcome } = within(place, () => this.read(refuseNewer(value)));
    const { tally, referee } = this;
    let faults: Fault[];
    try {
      if (outcome) faults = await referee.step(outcome, answer);
      else ({ state: this.state, faults } = await referee.load(answer, answer, "graph"));
    } catch (error) {
      return within(place, () => {
        throw error;
      });
    }
    this.graphs++;
    tally.counts.replayed.cases++;
    if (outcome) {
      tally.countStep(outcome, this.steps++ > 0);
      tally.counts.replayed.steps++;
      this.state = outcome.graph;
    }
    if (faults.length === 0) return [];

    // A counterexample starts from a correct state. For a graph that stands alone, that is the same graph with the
    // root as every dominator.
    const { root, nodes } = faults[0].after ?? line.graph;
    const graph = outcome
      ? toData(outcome.before)
      : { root, nodes: nodes.map((node) => (node.id === root ? node : { ...node, dom: root })) };
    return faults.map((fault) => {
      tally.countFailure(fault.kind);
      return { ...fault, title: titleOf(fault.kind), graph, steps: line.step ? [line.step] : [] };
    });
  }

  private read(value: unknown): { line: z.infer<typeof traceLineSchema>; answer: FlatGraph; outcome?: Outcome } {
    const fields = Object(value);
    if ("steps" in fields || "counterexamples" in fields) {
      throw new InputError("this is a saved counterexample or a report; use bubblecheck replay for those");
    }
    // Other fields are the engine's own business, but a misplaced step must not go unchecked.
    if ("op" in fields || Object.keys(fields).some((key) => key !== "step" && "op" in Object(fields[key]))) {
      throw new InputError('a step belongs in the field "step"');
    }
    const isBare = "nodes" in fields || "root" in fields;
    const line = isBare ? { graph: conform(graphSchema, value) } : conform(traceLineSchema, value);
    const answer = toFlat(line.graph);
    if (!("step" in line) || !line.step) {
      new Signature().addGraph(answer);
      return { line, answer };
    }
    if (!this.state) throw new InputError('a trace must begin with a line that has a "graph" and no "step"');
    const step = toFlatStep(line.step);
    const outcome = applyStep(this.state, step);
    new Signature().addGraph(this.state).addStep(step);
    return { line, answer, outcome };
  }
}
