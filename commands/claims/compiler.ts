/** From the evidence of a search of a compiler, or of all its shards, to claims on its values and on what it logged. */
import { OPS } from "../../model/step.js";
import { momentOf } from "../../properties/kinds.js";
import { uncheckedStructure } from "../../reports/coverage.js";
import type { Claim, Counterexample, Report } from "../../reports/report.js";
import { type Evidence, judgement, lostFailures, PROPOSITIONS, reportOf } from "../../reports/verdict.js";
import { TRACE } from "../../runner/compiler/command.js";
import type { EngineInfo } from "../../runner/drivers/open.js";
import { plural } from "../../support/text.js";

type Head = Pick<Report, "options" | "shard"> & { engine: EngineInfo };

export function compilerReport(head: Head, found: Evidence): Report {
  const evidence = { ...found, problems: [...found.problems, ...lostFailures(found)] };
  const hasTrace = head.engine.flags[1].includes(TRACE);
  const claims = [valuesClaim(head, evidence), ...(hasTrace ? traceClaims(evidence) : [])];
  const unchecked = [
    ...(hasTrace
      ? uncheckedStructure(evidence)
      : [`stored dominators, and so the propositions: have the command write a ${TRACE}`]),
    ...(head.options.cyclic ? [] : ["cyclic data: add --cyclic"]),
  ];
  return reportOf("check", {
    ...head,
    seed: Number(head.options.seed),
    claims: claims.map((claim) => ({ ...claim, engine: head.engine.name, method: "search" })),
    ...evidence,
    ...(unchecked.length > 0 && { unchecked }),
  });
}

/** The verdict on the failures that `concerns` picks. */
function judged(
  evidence: Evidence,
  concerns: (failure: Counterexample) => boolean,
  checked: number,
): ReturnType<typeof judgement> {
  const { problems, counterexamples, flaky } = evidence;
  return judgement(
    { problems, counterexamples: counterexamples.filter(concerns), flaky: flaky.filter(concerns) },
    checked,
  );
}

function valuesClaim({ options, shard }: Head, evidence: Evidence): Claim {
  const { generated, replayed, problems } = evidence;
  const { goals = 0, values = 0, unfinished = 0 } = generated ?? {};
  // A command that stops at a wrong dominator has not shown the values of its other goals.
  const reason = unfinished > 0 ? [`the command did not run ${plural(unfinished, "module")} to the end`] : [];
  const parts = [
    `${plural(goals, options.cyclic ? "generated goal" : "acyclic goal")} from seed ${options.seed}, with ${plural(values, "value")}`,
    replayed.cases > 0 && plural(replayed.cases, "saved module"),
    problems.length > 0 && "not finished",
  ];
  return {
    id: "values",
    title: "Each goal has the values that Curry gives it",
    ...judged(
      { ...evidence, problems: [...problems, ...reason] },
      ({ values }) => values !== undefined,
      goals + replayed.cases,
    ),
    bounds: `${shard ? `shard ${shard.index}/${shard.count}: ` : ""}${parts.filter(Boolean).join("; ")}`,
  };
}

/** A proposition is about one kind of step, so it gets a verdict only if the runtime logged such steps. */
function traceClaims(evidence: Evidence): Claim[] {
  const { logged: { states, dominators } = { states: 0, dominators: 0 }, checked } = evidence;
  const onStates = {
    id: "dominators",
    title: "Each logged dominator is correct",
    ...judged(evidence, ({ property }) => property === "dominators", dominators),
    bounds: `${plural(dominators, "stored dominator")} in ${plural(states, "state")}, as logged`,
  };
  const onSteps = OPS.filter((op) => checked[op] > 0).map((op) => ({
    ...PROPOSITIONS[op],
    ...judged(evidence, ({ kind }) => momentOf(kind) === op, checked[op]),
    bounds: `${plural(checked[op], "step")}, as logged`,
  }));
  return [onStates, ...onSteps];
}
