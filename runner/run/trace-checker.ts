/**
 * Checks the lines of one trace in order. A line with a rewrite or a bubbling step is a step of a `CheckedRun`, and the
 * graph or the changes on it stand for the engine's reply. Any other line begins a new run, and only its dominators are
 * checked: one with no step, or with a step of the runtime's own, such as `{"op":"other","name":"pull-tab"}`. A
 * collection is a `load` of the state before it, which the line answers.
 */
import { withChanges } from "../../model/formats/changes.js";
import type { Changes, Graph, NodeStep, Step } from "../../model/formats/data.js";
import { toData, toFlat } from "../../model/formats/graphs.js";
import type { RecordedCase } from "../../model/formats/recorded-case.js";
import { toAction } from "../../model/formats/steps.js";
import { Signature } from "../../model/formats/validate.js";
import { type FlatGraph, NONE } from "../../model/graph.js";
import type { Action } from "../../model/step.js";
import { liveNodes, nodeAt } from "../../model/walk.js";
import type { Fault } from "../../properties/checker.js";
import { lostPrecision } from "../../properties/precision.js";
import { InputError, within } from "../../support/errors.js";
import { quote } from "../../support/text.js";
import { type Answer, isChanges, type Reply, type ReplySource } from "../drivers/driver.js";
import { type Line, nodesOn } from "../files/traces.js";
import { CheckedRun, outcomeAt } from "./checked-run.js";
import { Constants } from "./constants.js";
import { countChecks } from "./count.js";
import { foundBy, type StepsFinding } from "./finding.js";
import { type Harness, harnessFor, type Setting } from "./harness.js";
import { isBetter, type Tally } from "./tally.js";

/** When one graph follows another with no step between, the report counts an unchecked step of this name. */
const NEW_GRAPH = "(a new graph)";

/** Stands in for the engine. It answers any request with what is on the present line. */
class Recording implements ReplySource {
  readonly declared = { changes: false, limits: {} };
  readonly history = [];
  private reply!: Reply;

  play(reply: Reply): void {
    this.reply = reply;
    this.declared.changes = isChanges(reply);
  }

  async load(): Promise<Answer> {
    return this.reply as Answer;
  }

  step(): Reply {
    return this.reply;
  }
}

export class TraceChecker {
  /** The lines that hold a whole graph. */
  graphs = 0;
  /** The rewrites and bubbling steps. */
  steps = 0;
  otherSteps = 0;
  collections = 0;
  /** The nodes, over all the lines, that the root reaches. */
  checked = 0;
  /** The nodes that it does not reach. */
  ignored = 0;
  /** The nodes that were checked, without the roots and the constants, which store no dominator. */
  dominators = 0;
  private readonly recording = new Recording();
  private readonly constants = new Constants();
  private readonly harness: Harness;
  private run: CheckedRun | undefined;
  /** The arities of a recent state, and of the rules since. */
  private signature = new Signature();
  private readonly tally: Tally;

  constructor(setting: Setting) {
    this.harness = harnessFor(this.recording, setting);
    this.tally = this.harness.tally;
  }

  /** The faults on one line. After any, the trace can go on only from a whole graph with no step. */
  async check(line: Line, place: string): Promise<StepsFinding[]> {
    await this.harness.yieldTimer.pauseIfDue();
    try {
      const { step } = line;
      const wasPrecise = this.run?.impreciseNode === NONE;
      const isFollowed = step?.op === "rewrite" || step?.op === "bubble";
      const faults = await (isFollowed ? this.follow(line, step) : this.begin(line));
      for (const { kind } of faults) this.tally.countFailure(kind);
      if (faults.length > 0) await this.finish();
      else this.keepPrecisionLoss(place, wasPrecise && isFollowed);
      return faults;
    } catch (error) {
      return within(place, () => {
        throw error;
      });
    }
  }

  /**
   * Ends the present run, and counts its steps. If its last lines were changes, the state that they give is checked
   * whole.
   */
  async finish(): Promise<void> {
    const { run } = this;
    this.run = undefined;
    await run?.checkWholeState();
    if (run) countChecks(run);
  }

  /** Begins a run at the state on a line that has no rewrite and no bubbling step. */
  private async begin(line: Line): Promise<StepsFinding[]> {
    const { step } = line;
    const previous = step ? this.runSoFar() : this.run;
    await this.finish();
    const collected = step?.op === "collect" ? previous?.state : undefined;
    const otherStep = step?.op === "other" ? step.name : undefined;
    const graph = this.stateOn(line, previous as CheckedRun, collected);
    this.signature = new Signature().addGraph(graph);
    if (otherStep !== undefined) this.otherSteps++;
    if (collected) this.collections++;
    else if (previous) this.tally.countUncheckedStep(otherStep ?? NEW_GRAPH);
    this.recording.play(graph);
    this.run = await new CheckedRun(this.harness, collected ?? graph, { precision: "measured" }).load("graph");
    this.countWhole(line, graph, this.run);

    const [fault] = this.run.faults;
    if (!fault) return [];
    if (!previous || !step) return [findingInTrace(fault, { graph: storingRoot(fault.after as Graph), steps: [] })];
    const before = { graph: toData(previous.current.withEngineIds), steps: [] };
    if (!collected) return [findingInTrace({ ...fault, kind: "after-other-step", otherStep }, before)];
    const { expected, ...evidence } = fault;
    const kind = expected ? "collection-structure" : "after-collection";
    return [findingInTrace({ ...evidence, kind, otherStep: step.op }, before)];
  }

  /** Checks the step on a line, as the next of the present run. */
  private async follow(line: Line, step: Step | NodeStep): Promise<StepsFinding[]> {
    const run = this.runSoFar();
    const site = "at" in step ? nodeAt(run.view, step.at) : run.current.nodeWithId(step.node);
    if (site === NONE)
      throw new InputError(`the step is at the node ${quote((step as NodeStep).node)}, but no live node has that id`);
    const id = run.current.idOf(site);
    if (this.constants.leaves.has(id)) throw new InputError("the step is at a constant, which no step can replace");
    const action = "at" in step ? { ...toAction(step), at: step.at } : toAction(step);
    this.checkArities(action, run);
    const outcome = this.constants.concern(line) ? outcomeAt(run.current.withEngineIds, id, action) : undefined;
    const reply = "graph" in line || outcome ? this.stateOn(line, run, outcome?.graph) : line.changed;
    this.recording.play(reply);
    await run.step(action, site, outcome);
    if (run.breakdown) throw new InputError(`changed: ${run.breakdown.message}`);

    this.steps++;
    this.tally.counts.replayed.steps++;
    if (isChanges(reply)) this.countChanges(reply, run);
    else this.countWhole(line, reply, run);
    return run.faults.length > 0 ? run.findings(foundBy("trace")) : [];
  }

  /** The whole state on a line, which comes after the present state of `run`. */
  private stateOn(line: Line, run: CheckedRun, expected?: FlatGraph): FlatGraph {
    const { constants } = this;
    const read = (): FlatGraph => {
      if (constants.concern(line)) return constants.stateOn(line, () => toData(run.current.withEngineIds), expected);
      return "graph" in line ? toFlat(line.graph) : withChanges(run.current.withEngineIds, [line.changed]);
    };
    return "graph" in line ? read() : within("changed", read);
  }

  private runSoFar(): CheckedRun {
    if (!this.run) throw new InputError('a trace must begin with a line that has a "graph" and no "step"');
    return this.run;
  }

  /**
   * Throws if a rule gives a label another arity than the state does. `signature` also remembers nodes that have died,
   * so after a clash it is made afresh from the present state, and only a clash with that counts.
   */
  private checkArities(action: Action, run: CheckedRun): void {
    try {
      this.signature.addStep(action);
    } catch {
      this.signature = new Signature().addGraph(run.state).addStep(action);
    }
  }

  private countWhole(line: Line, graph: FlatGraph, { faults, precision }: CheckedRun): void {
    const live = liveNodes(graph);
    const { nodes } = nodesOn(line);
    const ids =
      "graph" in line && this.constants.leaves.size === 0 ? undefined : new Set(live.map((n) => graph.idOf(n)));
    const leaves = this.constants.leaves.size;
    this.graphs += Number("graph" in line);
    this.count(live.length, ids ? nodes.filter(({ id }) => !ids.has(id)).length : nodes.length - live.length);
    this.dominators += live.length - 1 - leaves;
    // The leaves were given their immediate dominators, which says nothing of the runtime.
    if (faults.length === 0) for (const count of ["stored", "immediate"] as const) precision[count] -= leaves;
  }

  private countChanges({ root, nodes }: Changes, run: CheckedRun): void {
    const live = nodes.filter(({ id }) => run.current.nodeWithId(id) !== NONE);
    this.count(live.length, nodes.length - live.length);
    this.dominators += live.filter(({ id }) => id !== root).length;
  }

  private count(live: number, dead: number): void {
    this.checked += live;
    this.ignored += dead;
    this.tally.counts.replayed.cases++;
  }

  /**
   * Keeps the best line to show a dominator that is not immediate: a step from a state that had none, and then the
   * smallest.
   */
  private keepPrecisionLoss(place: string, isFromPrecise: boolean): void {
    const { run, tally } = this;
    if (run?.impreciseNode === undefined || run.impreciseNode === NONE) return;
    const found = foundBy("trace", [Number(!isFromPrecise), run.state.size], place);
    if (!isBetter(found, tally.precisionLoss)) return;
    const fault = lostPrecision(run.state, run.impreciseNode);
    const saved = run.steps > 0 ? run.saved() : { graph: fault.after as Graph, steps: [] };
    tally.precisionLoss = findingInTrace(fault, saved, found);
  }
}

export function findingInTrace(fault: Fault, saved: RecordedCase, found = foundBy("trace")): StepsFinding {
  return { ...fault, found, origin: { is: "case", case: saved, history: [] } };
}

/**
 * The graph with the root as every dominator. A counterexample must start from a correct state, and this one always is.
 */
function storingRoot({ root, nodes }: Graph): Graph {
  return { root, nodes: nodes.map((node) => (node.id === root ? node : { ...node, dom: root })) };
}
