/** `prove`: Z3's search of every case up to a size, and then the proof for all sizes. */
import type { Op, Start } from "../model/data.js";
import { InputError, plural, reasonOf } from "../model/errors.js";
import { Checker } from "../properties/checker.js";
import type { Kind } from "../properties/kinds.js";
import { fastDominance } from "../properties/oracles/fast.js";
import { decode } from "../properties/smt/decode.js";
import { discharge, type Obligation, obligationsOf } from "../properties/smt/proof/obligations.js";
import type { Solver } from "../properties/smt/solver.js";
import { queryOf, symbolicSearch } from "../properties/smt/symbolic.js";
import { paperRules, repairedRules, type UpdateRules } from "../properties/smt/update-rules.js";
import type { Claim, Counterexample, Report } from "../reports/report.js";
import { judgement, PROPOSITIONS, reportOf } from "../reports/verdict.js";
import { foundBy, inOrder, runCase } from "../runner/case-run.js";
import { type EngineSpec, infoOf, withDriver } from "../runner/drivers/open.js";
import type { Job } from "../runner/jobs/job.js";
import { triage } from "../runner/triage/triage.js";

export interface ProveOptions {
  engine: EngineSpec;
  ops: readonly Op[];
  nodes: number;
  start: Start;
  /** The engine's encoding, if it is not a built-in one. */
  rules?: UpdateRules;
}

/** An SMT-LIB script that was given to Z3, under the path that `--out` gives it. */
export interface Script {
  path: string;
  text: string;
}

export const DEFAULT_SYMBOLIC_NODES = 8;

export async function runProve(
  options: ProveOptions,
  job: Job,
  solver: Solver,
): Promise<{ report: Report; scripts: Script[] }> {
  const { engine, ops, nodes, start } = options;
  const prover = new Prover(options, options.rules ?? rulesOf(engine), job, solver);
  const claims: Claim[] = [];
  for (const op of ops) claims.push(await prover.claimOn(op));
  const { counterexamples, problems, scripts } = prover;
  const obligations = [...prover.obligations.values()];
  const info = { ...infoOf(engine), steps: [...ops] };
  const report = reportOf("prove", {
    engine: info,
    options: { nodes, start },
    claims,
    counterexamples,
    problems,
    obligations,
  });
  return { report, scripts };
}

function rulesOf(engine: EngineSpec): UpdateRules {
  if ("builtin" in engine) return engine.builtin === "paper" ? paperRules(engine.reading) : repairedRules();
  throw new InputError("this engine has no Z3 encoding; only paper and repaired do. To test it, use bubblecheck check");
}

class Prover {
  readonly counterexamples: Counterexample[] = [];
  readonly problems: string[] = [];
  readonly scripts: Script[] = [];
  readonly obligations = new Map<string, NonNullable<Report["obligations"]>[number]>();

  constructor(
    private readonly options: ProveOptions,
    private readonly rules: UpdateRules,
    private readonly job: Job,
    private readonly solver: Solver,
  ) {}

  async claimOn(op: Op): Promise<Claim> {
    const { engine, nodes, start } = this.options;
    const findings: Counterexample[] = [];
    const problems = await this.search(op, findings).catch((error) => [reasonOf(error)]);
    const { counterexamples, flaky, ...triaged } = await triage(findings, {
      engine,
      start,
      solver: this.solver,
      signal: this.job.signal,
    });
    problems.push(...triaged.problems);
    if (flaky.length > 0)
      problems.push(flaky[0].untried ?? "internal error: a counterexample from Z3 did not happen again");
    this.counterexamples.push(...counterexamples);
    const obligations = obligationsOf(op, this.rules);
    for (const { name, script } of obligations) this.scripts.push({ path: `all-sizes-${name}.smt2`, text: script });

    const head = { ...PROPOSITIONS[op], engine: infoOf(engine).name };
    const sizes = `every acyclic graph${op === "rewrite" ? " and right side" : ""} of up to ${plural(nodes, "node")}`;
    const bounds = `Z3: ${sizes}; any arity${op === "rewrite" ? " and pattern" : ""}; ${start} starts`;
    // A choice that can bubble needs a parent and an alternative.
    const hasCases = nodes >= (op === "bubble" ? 3 : 1);
    const bounded = (detail?: string): Claim => {
      this.problems.push(...problems);
      const judged = judgement({ problems, counterexamples, flaky: [] }, Number(hasCases));
      const covered = problems.length === 0 && hasCases ? { bounds, nodes } : { bounds: `${bounds}; not finished` };
      return { ...head, detail, ...judged, ...covered, start, method: "symbolic" };
    };
    if (counterexamples.length > 0 || problems.length > 0) return bounded();

    const open = await this.openAmong(obligations, problems);
    if (open.length > 0 || problems.length > 0) return bounded(`not proved for all sizes; open: ${open.join(", ")}`);
    const everything = `graphs${op === "rewrite" ? " and rules" : ""} of every size, cycles included; correct starts`;
    const detail = `${plural(obligations.length, "lemma")}, each unsat${hasCases ? `; so is the search up to ${nodes} nodes` : ""}`;
    return { ...head, verdict: "proved", bounds: everything, start: "correct", method: "proof", detail };
  }

  /** Asks for a failure, blocks its kind, and asks again until there is none. Gives what kept it from finishing. */
  private async search(op: Op, findings: Counterexample[]): Promise<string[]> {
    const { nodes, start } = this.options;
    if (nodes === 0) return [];
    this.job.progress(`searching ${op} steps with Z3, up to ${nodes} nodes`);
    const search = symbolicSearch(this.rules, { op, nodes, start });
    for (const blocked: Kind[] = []; ; ) {
      const name = `${op}-up-to-${nodes}-nodes${blocked.length > 0 ? `-round-${blocked.length + 1}` : ""}`;
      const query = queryOf(search, blocked);
      const comment = `; Is there a ${op} step on up to ${nodes} nodes that leaves a wrong dominator? unsat means no.`;
      const except = blocked.map((kind) => `; Left aside: ${kind}\n`).join("");
      this.scripts.push({
        path: `bounded-${name}.smt2`,
        text: `${comment}\n${except}(set-logic QF_UF)\n${query}\n(check-sat)\n`,
      });
      const answer = await this.solver.check(query);
      if (answer.status === "unsat") return [];
      if (answer.status === "unknown") return [`query ${name}: ${answer.reason}`];
      const kind = [...search.roles.keys()].find((role) => answer.truths.includes(role));
      const finding = (await this.reproduce(op, answer.truths)).find((each) => each.kind === kind);
      if (!kind || !finding) throw new Error(`Z3's model for the query ${name} does not reproduce on the engine`);
      findings.push(finding);
      blocked.push(kind);
    }
  }

  private reproduce(op: Op, truths: readonly string[]): Promise<Counterexample[]> {
    const { graph, step } = decode(op, this.options.nodes, truths);
    const { signal } = this.job;
    return withDriver(this.options.engine, { signal }, async (driver) => {
      const run = await runCase({ driver, signal, checker: new Checker(fastDominance) }, graph, inOrder([step]));
      return run.counterexamples(foundBy("symbolic"));
    });
  }

  /** Gives the lemmas that Z3 shows not to follow. One that it cannot decide is a problem. */
  private async openAmong(obligations: readonly Obligation[], problems: string[]): Promise<string[]> {
    const open: string[] = [];
    for (const obligation of obligations) {
      const { name, statement } = obligation;
      this.job.progress("proving lemmas for all sizes", name);
      const answer = await discharge(obligation, this.solver);
      // A lemma that both propositions use is listed once, by its worse result.
      if (!this.obligations.has(name) || answer.status !== "unsat")
        this.obligations.set(name, { name, statement, status: answer.status });
      if (answer.status === "sat") open.push(name);
      if (answer.status !== "unknown") continue;
      problems.push(`query ${name}: ${answer.reason}`);
      break;
    }
    return open;
  }
}
