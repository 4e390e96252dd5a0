/**
 * `prove`: that a policy keeps the attribute correct on graphs of every size. The lemmas come first. Only if one stays
 * open does Z3 search for a counterexample, so that a slow search cannot keep a proof waiting. The long second try at
 * a clause comes last, so that it cannot keep a counterexample waiting.
 */
import type { Start } from "../model/dominance.js";
import { policyOf } from "../model/engines/builtin.js";
import type { Policy, PolicyClause } from "../model/policies/policy.js";
import { parsePolicy } from "../model/policies/read.js";
import type { Op } from "../model/step.js";
import { OPS } from "../model/step.js";
import { Prover } from "../properties/smt/proof/prover.js";
import type { Solver } from "../properties/smt/solver.js";
import type { SymbolicBounds } from "../properties/smt/symbolic.js";
import type { Claim, Counterexample, Report } from "../reports/report.js";
import { judgement, PROPOSITIONS, reportOf } from "../reports/verdict.js";
import type { EngineSpec } from "../runner/drivers/open.js";
import { infoOf } from "../runner/drivers/open.js";
import type { Job } from "../runner/jobs/job.js";
import type { SearchOptions } from "../runner/search/plan.js";
import { planOf, profileBounds } from "../runner/search/plan.js";
import type { Script } from "../runner/search/symbolic.js";
import { searchSymbolically } from "../runner/search/symbolic.js";
import { triage } from "../runner/triage/triage.js";
import { InputError } from "../support/errors.js";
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

export const DEFAULT_SYMBOLIC_NODES = 8;

/** Most faults show on this many nodes, where running every case, or asking Z3, takes under a second. */
const SMALL = { rewrite: 4, bubble: 5, symbolic: 5, runs: 100 };

/** With cycles, Z3 takes about as long as on two nodes more without them. */
const CYCLIC = { least: 6, fewer: 2 };

type Size = Required<Pick<SymbolicBounds, "nodes" | "cyclic">>;

type Coverage = Pick<Claim, "bounds" | "method" | "nodes">;

export async function runProve(
  options: ProveOptions,
  job: Job,
  solver: Solver,
): Promise<{ report: Report; scripts: Script[] }> {
  const { engine, only, nodes, start } = options;
  const attempts = (only ? [only] : OPS).flatMap((op) => {
    const clauses = policyFor(engine, op).clauses[op];
    return clauses ? [new Attempt(op, clauses, options, job, solver)] : [];
  });
  if (attempts.length === 0) throw new InputError(`${infoOf(engine).name} does not define ${only}`);

  // Z3 takes a second to start, and can do so meanwhile.
  void solver.check("(assert true)");
  for (const attempt of attempts) await attempt.runSmallCases();
  for (const attempt of attempts) await attempt.prove(true);
  for (const attempt of attempts) await attempt.refute();
  for (const attempt of attempts) await attempt.prove(false);
  if (attempts.every(({ counterexamples }) => counterexamples.length === 0))
    for (const attempt of attempts) await attempt.proveHarder();

  const steps = attempts.map(({ op }) => op);
  const report = reportOf("prove", {
    engine: { ...infoOf(engine), steps },
    options: { nodes, start },
    claims: attempts.map((attempt) => attempt.claim()),
    counterexamples: attempts.flatMap((attempt) => attempt.counterexamples),
    problems: attempts.flatMap((attempt) => attempt.problems),
    notes: [
      ...(only || steps.length > 1 ? [] : [`the policy defines ${steps[0]} alone`]),
      ...("policy" in engine ? parsePolicy(engine.policy).remarks : []),
    ],
    clauses: "policy" in engine ? attempts.flatMap((attempt) => attempt.clausesFired()) : undefined,
    obligations: attempts
      .flatMap(({ prover }) => [...prover.answers])
      .map(([{ name, statement }, { status }]) => ({ name, statement, status })),
  });
  return { report, scripts: attempts.flatMap((attempt) => attempt.scripts) };
}

function policyFor(engine: EngineSpec, op: Op): Policy {
  if ("policy" in engine) return parsePolicy(engine.policy);
  if ("builtin" in engine) return policyOf(engine.builtin, op, engine.reading);
  throw new InputError("only a built-in engine or a --policy can be proved. To test this one, use bubblecheck check");
}

/** The attempt to settle one proposition. */
class Attempt {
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
    private readonly solver: Solver,
  ) {
    this.prover = new Prover(op, clauses, solver, job.progress);
    this.scripts = this.prover.obligations.map(({ name, script }) => ({
      path: `all-sizes-${name}.smt2`,
      text: script,
    }));
  }

  get problems(): string[] {
    const { problem } = this.prover;
    return problem ? [...this.searchProblems, problem] : this.searchProblems;
  }

  private get isSettled(): boolean {
    return this.counterexamples.length > 0 || this.problems.length > 0;
  }

  /** A user's policy is first run on the smallest cases and a few random ones, cycles included. That also shows a clause that never fires. */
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

  async prove(untilOneIsOpen: boolean): Promise<void> {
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
    // A choice that can bubble needs a parent, which on a cycle may be its alternative too.
    const hasCases = (searched.nodes ?? 0) >= (op === "bubble" ? 2 : 1);
    const judged = judgement({ problems, counterexamples, flaky: [] }, Number(hasCases));
    const reach = problems.length > 0 && { bounds: `${searched.bounds}; not finished`, nodes: undefined };
    const claim = { ...head, ...judged, ...searched, ...reach, start };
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

  private async check(bounds: SearchOptions): Promise<Report> {
    const { engine, start } = this.options;
    const report = await runCheck(
      planOf(engine, { ...bounds, only: this.op, start, workers: 1 }),
      this.job,
      this.solver,
    );
    this.counterexamples.push(...report.counterexamples);
    this.searchProblems.push(...report.problems, ...report.flaky.map(({ untried }) => untried ?? NOT_REPEATED));
    if (this.isSettled)
      this.searched = { bounds: report.claims[0].bounds.replace("; not finished", ""), method: "search" };
    return report;
  }

  private async askZ3(size: Size): Promise<void> {
    const { op, job, solver } = this;
    const { engine, start } = this.options;
    const { findings, problems, scripts } = await searchSymbolically(
      engine,
      this.clauses,
      { op, start, ...size },
      job,
      solver,
    );
    const triaged = await triage(findings, { engine, start, solver, signal: job.signal });
    this.scripts.push(...scripts);
    this.counterexamples.push(...triaged.counterexamples);
    this.searchProblems.push(
      ...problems,
      ...triaged.problems,
      ...triaged.flaky.map(({ untried }) => untried ?? NOT_REPEATED),
    );
    // A search that was cut short covers nothing, unless it is the one that found a counterexample.
    if (this.counterexamples.length > 0) this.covered = [size];
    else if (this.problems.length === 0) this.covered.push(size);
    if (this.covered.length > 0) this.searched = coverageOf(op, start, this.covered);
  }
}

/** Z3's searches, in order. Acyclic counterexamples are the easier to read, so a small acyclic search comes first. */
function sizesUpTo(nodes: number): Size[] {
  if (nodes === 0) return [];
  const withCycles = Math.min(nodes, Math.max(CYCLIC.least, nodes - CYCLIC.fewer));
  return [
    { nodes: Math.min(nodes, SMALL.symbolic), cyclic: false },
    { nodes: withCycles, cyclic: true },
    ...(nodes > withCycles ? [{ nodes, cyclic: false }] : []),
  ];
}

/** A proof covers cycles, so the bound that stands in for one, `nodes`, is that of the search with cycles. */
function coverageOf(op: Op, start: Start, sizes: readonly Size[]): Coverage {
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

const NOT_REPEATED = "internal error: a counterexample did not happen again";
