/** `prove`: settle each proposition for a policy or a built-in engine, with the quickest means first. */
import { policyOf } from "../model/engines/builtin.js";
import type { Policy } from "../model/policies/policy.js";
import { parsePolicy } from "../model/policies/read.js";
import { OPS, type Op } from "../model/step.js";
import { conclude } from "../reports/conclusion.js";
import type { Report } from "../reports/report.js";
import { type EngineSpec, infoOf } from "../runner/drivers/open.js";
import type { Job } from "../runner/jobs/job.js";
import type { Script } from "../runner/search/symbolic.js";
import { InputError } from "../support/errors.js";
import { ProofAttempt, type ProveOptions } from "./proof-attempt.js";

export async function runProve(options: ProveOptions, job: Job): Promise<{ report: Report; scripts: Script[] }> {
  const { engine, only, nodes, start } = options;
  const attempts = (only ? [only] : OPS).flatMap((op) => {
    const clauses = policyFor(engine, op).clauses[op];
    return clauses ? [new ProofAttempt(op, clauses, options, job)] : [];
  });
  if (attempts.length === 0) throw new InputError(`${infoOf(engine).name} does not define ${only}`);

  // Z3 takes a second to start, and can do so meanwhile.
  void job.solver.check("(assert true)");
  for (const attempt of attempts) await attempt.runSmallCases();
  for (const attempt of attempts) await attempt.prove({ untilOneIsOpen: true });
  for (const attempt of attempts) await attempt.refute();
  for (const attempt of attempts) await attempt.prove({ untilOneIsOpen: false });
  if (attempts.every(({ counterexamples }) => counterexamples.length === 0))
    for (const attempt of attempts) await attempt.proveHarder();

  const steps = attempts.map(({ op }) => op);
  const found = {
    engine: { ...infoOf(engine), steps },
    options: { nodes, start },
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
  };
  const report = conclude("prove", found, () => ({ claims: attempts.map((attempt) => attempt.claim()) }));
  return { report, scripts: attempts.flatMap((attempt) => attempt.scripts) };
}

function policyFor(engine: EngineSpec, op: Op): Policy {
  if ("policy" in engine) return parsePolicy(engine.policy);
  if ("builtin" in engine) return policyOf(engine.builtin, op, engine.reading);
  throw new InputError("only a built-in engine or a --policy can be proved. To test this one, use bubblecheck check");
}
