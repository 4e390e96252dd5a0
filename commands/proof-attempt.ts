/** The attempt to settle one proposition for one policy: by lemmas, or else by a search for a counterexample. */
import type { Start } from "../model/dominance.js";
import type { PolicyClause } from "../model/policies/policy.js";
import type { Op } from "../model/step.js";
import { Prover } from "../properties/smt/proof/prover.js";
import type { SymbolicBounds } from "../properties/smt/symbolic.js";
import { smallestFirst } from "../reports/counts.js";
import type { Claim, Counterexample, Report } from "../reports/report.js";
import { judgement, PROPOSITIONS } from "../reports/verdict.js";
import { type EngineSpec, infoOf } from "../runner/drivers/open.js";
import type { Job } from "../runner/jobs/job.js";
import { profileBounds, type SearchOptions } from "../runner/search/plan.js";
import { type Script, searchSymbolically } from "../runner/search/symbolic.js";
import { engineSubject } from "../runner/triage/engine-subject.js";
import { triage } from "../runner/triage/triage.js";
import { DEFAULT_SYMBOLIC_NODES } from "../support/limits.js";
import { plural } from "../support/text.js";
import { runCheck } from "./check.js";

export interface ProveOptions {
  engine: EngineSpec;
  /** By default, each kind of step that the engine takes. */
  only?: Op;
  nodes: number;
  start: Start;
  /** Whether a policy that is neither proved nor refuted is `inconclusive`. */
  strict?: boolean;
}

/** Most faults show on this many nodes, where running every case, or asking Z3, takes under a second. */
const SMALL = { rewrite: 4, bubble: 5, symbolic: 5, runs: 100 };

type Size = Required<Pick<SymbolicBounds, "nodes" | "cyclic">>;

type Coverage = Pick<Claim, "bounds" | "method" | "nodes">;

const NOT_REPEATED = "internal error: a counterexample did not happen again";

export class ProofAttempt {
  readonly counterexamples: Counterexample[] = [];
  readonly prover: Prover;
  readonly scripts: Script[];
  private readonly searchProblems: string[] = [];
  private readonly fired: NonNullable<Report["clauses"]> = [];
  /** How the counterexamples were found, or else how far the search for them went. */
  private searched: Coverage = { bounds: "no search", method: "symbolic" };
  private covered: Size[] = [];

  constructor(
    readonly op: Op,
    private readonly clauses: readonly PolicyClause[],
    private readonly options: ProveOptions,
    private readonly job: Job,
  ) {
    this.prover = new Prover(op, clauses, job.solver, job.progress);
    this.scripts = this.prover.obligations.map(({ name, script }) => ({
      path: `all-sizes-${name}.smt2`,
      text: script,
    }));
  }

  get problems(): string[] {
    const { problem } = this.prover;
    return problem ? [...this.searchProblems, problem] : this.searchProblems;
  }

  /** Whether there is nothing more to try: the policy is refuted, or the work was cut short. */
  private get isSettled(): boolean {
    return this.counterexamples.length > 0 || this.problems.length > 0;
  }

  /**
   * A user's policy is first run on the smallest cases and a few random ones, cycles included. That also shows whether
   * a clause never fires.
   */
  async runSmallCases(): Promise<void> {
    const { engine, nodes } = this.options;
    if (!("policy" in engine) || nodes === 0) return;
    const runs = nodes < SMALL[this.op] ? 0 : SMALL.runs;
    const { clauses = [] } = await this.check({
      nodes: Math.min(nodes, SMALL[this.op]),
      runs,
      ...profileBounds(0),
    });
    this.fired.push(...clauses);
  }

  async prove({ untilOneIsOpen }: { untilOneIsOpen: boolean }): Promise<void> {
    if (!this.isSettled) await this.prover.tryEach({ untilOneIsOpen });
  }

  async refute(): Promise<void> {
    const { nodes } = this.options;
    if (this.prover.isProved) return;
    for (const size of sizesUpTo(nodes)) if (!this.isSettled) await this.askZ3(size);
    // Random runs reach larger graphs than Z3 does.
    if (nodes >= DEFAULT_SYMBOLIC_NODES && !this.isSettled)
      await this.check({ nodes: 0, runs: 1000, ...profileBounds(0) });
  }

  async proveHarder(): Promise<void> {
    if (!this.isSettled) await this.prover.tryHarder();
  }

  claim(): Claim {
    const { op, prover, searched, problems, counterexamples } = this;
    const { engine, start, strict } = this.options;
    const head = { ...PROPOSITIONS[op], engine: infoOf(engine).name };
    if (prover.isProved && !this.isSettled) {
      const { general, clauses } = prover;
      const bounds = `graphs${op === "rewrite" ? " and rules" : ""} of every size, cycles included; correct starts`;
      const detail = `${plural(general.length, "general lemma")}, and ${clauses.length} for the clauses, each unsat`;
      return { ...head, verdict: "proved", bounds, start: "correct", method: "proof", detail };
    }
    // The smallest graph with a bubbling step has two nodes: a choice, and a parent that is also its alternative.
    const hasCases = (searched.nodes ?? 0) >= (op === "bubble" ? 2 : 1);
    const judged = judgement({ problems, counterexamples, flaky: [] }, Number(hasCases));
    const cutShort = problems.length > 0 && { bounds: `${searched.bounds}; not finished`, nodes: undefined };
    const claim = { ...head, ...judged, ...searched, ...cutShort, start };
    if (claim.verdict === "refuted") return claim;
    const fails = strict && claim.verdict === "holds" ? ["--strict asks for a proof"] : [];
    const detail = [...fails, ...prover.shortfalls()].join("; ");
    return { ...claim, verdict: strict ? "inconclusive" : claim.verdict, shortfall: "proof", detail };
  }

  /** A clause that the small cases did not reach may still have fired in a counterexample. */
  clausesFired(): NonNullable<Report["clauses"]> {
    const blamed = this.counterexamples.map(({ clause }) => clause);
    return this.fired.map((own) => ({
      ...own,
      fired: own.fired || blamed.some((clause) => clause?.line === own.line && clause.text === own.text),
    }));
  }

  private record({ counterexamples, problems, flaky }: Pick<Report, "counterexamples" | "problems" | "flaky">): void {
    this.counterexamples.push(...counterexamples);
    this.searchProblems.push(...problems, ...flaky.map(({ untried }) => untried ?? NOT_REPEATED));
  }

  private async check(bounds: SearchOptions): Promise<Report> {
    const { engine, start } = this.options;
    const report = await runCheck(engine, { ...bounds, only: this.op, start, workers: 1 }, this.job);
    this.record(report);
    if (this.isSettled)
      this.searched = { bounds: report.claims[0].bounds.replace("; not finished", ""), method: "search" };
    return report;
  }

  private async askZ3(size: Size): Promise<void> {
    const { op, job } = this;
    const { engine, start } = this.options;
    const { findings, problems, scripts } = await searchSymbolically(engine, this.clauses, { op, start, ...size }, job);
    const triaged = await triage(findings, engineSubject({ engine, start }), job);
    this.scripts.push(...scripts);
    this.searchProblems.push(...problems);
    this.record({ ...triaged, counterexamples: smallestFirst(triaged.counterexamples) });
    // A search that was cut short covers nothing, unless it is the one that found a counterexample.
    if (this.counterexamples.length > 0) this.covered = [size];
    else if (this.problems.length === 0) this.covered.push(size);
    if (this.covered.length > 0) this.searched = boundsOfSearches(op, start, this.covered);
  }
}

/** Z3's searches, in order. Acyclic counterexamples are the easier to read, so a small acyclic search comes first. */
function sizesUpTo(nodes: number): Size[] {
  if (nodes === 0) return [];
  // With cycles, Z3 takes about as long on two nodes fewer. Up to 6 nodes, that saving is not needed.
  const withCycles = Math.min(nodes, Math.max(6, nodes - 2));
  return [
    { nodes: Math.min(nodes, SMALL.symbolic), cyclic: false },
    { nodes: withCycles, cyclic: true },
    ...(nodes > withCycles ? [{ nodes, cyclic: false }] : []),
  ];
}

/** A proof would have covered cycles. So `nodes`, which the verdict line shows, is the bound of the search with cycles. */
function boundsOfSearches(op: Op, start: Start, sizes: readonly Size[]): Coverage {
  const largest = (cyclic: boolean): number =>
    Math.max(0, ...sizes.filter((size) => size.cyclic === cyclic).map(({ nodes }) => nodes));
  const [cyclic, acyclic] = [largest(true), largest(false)];
  const [cases, unbounded] = op === "rewrite" ? ["graph and right side", "arity and pattern"] : ["graph", "arity"];
  const graphs = [
    ...(cyclic > 0 ? [`every ${cases} of up to ${plural(cyclic, "node")}, cycles included`] : []),
    ...(acyclic > cyclic ? [`every acyclic ${cyclic > 0 ? "one" : cases} of up to ${plural(acyclic, "node")}`] : []),
  ];
  return {
    bounds: `Z3: ${graphs.join(", and ")}; any ${unbounded}; ${start} starts`,
    method: "symbolic",
    nodes: cyclic || undefined,
  };
}
