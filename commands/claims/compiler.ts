/** From the evidence of a search of a compiler, or of all its shards, to claims on its values and on what it logged. */

import { PARTS, type Part } from "../../generators/programs/language.js";
import { OPS } from "../../model/step.js";
import { momentOf } from "../../properties/kinds.js";
import { type Claimed, conclude } from "../../reports/conclusion.js";
import { laterRounds, reachText } from "../../reports/coverage.js";
import { type PrecisionDemand, percentImmediate } from "../../reports/precision.js";
import type { Claim, Counterexample, Counts, Report } from "../../reports/report.js";
import { type Evidence, judgement, PROPOSITIONS, shortProfiles } from "../../reports/verdict.js";
import { TRACE } from "../../runner/drivers/compiler-process.js";
import { SITUATIONS_ENGINE } from "../../runner/search/modules.js";
import { grouped, plural } from "../../support/text.js";
import type { Head } from "./search.js";

/** `loss` is the step to show if `--min-immediate` is not met. */
export function compilerReport(head: Head, found: Evidence, loss?: Counterexample): Report {
  const { engine, options, shard } = head;
  const hasTrace = engine.flags[1].includes(TRACE);
  const given = { ...head, seed: Number(options.seed), ...found, situationsOn: SITUATIONS_ENGINE };
  const claimsOn = (evidence: Evidence): Claimed => {
    const claims = [valuesClaim(head, evidence), ...(hasTrace ? traceClaims(evidence) : [])];
    const isShort = shortProfiles(evidence).length > 0;
    return {
      claims: claims.map((claim) => ({
        ...claim,
        ...(isShort && claim.verdict === "holds" && { shortfall: "reach" }),
        ...(options.quick === true && { quick: true }),
        engine: engine.name,
        method: "search",
      })),
      unchecked: [
        ...laterRounds(options),
        ...(hasTrace ? [] : [`stored dominators, and so the propositions: have the command write a ${TRACE}`]),
        ...partsLeftOut(options, evidence),
        ...(options.programSteps === 0 ? ["goals that make a collector run: add --program-steps 1000000"] : []),
      ],
    };
  };
  const { minImmediate } = options as PrecisionDemand;
  return conclude("check", given, claimsOn, shard ? {} : { minImmediate, loss });
}

/** A shard of an earlier release has no `language`, and did not count its cyclic goals. */
function languageOf({ language, cyclic }: Head["options"]): Part[] {
  const named = String(language ?? (cyclic && "cycles")).split(",");
  return PARTS.filter((part) => named.includes(part));
}

function partsLeftOut(options: Head["options"], { goalsUsing }: Counts): string[] {
  const language = languageOf(options);
  const unasked = PARTS.filter((part) => !language.includes(part));
  const unmet = language.filter((part) => options.language !== undefined && !goalsUsing?.[part]);
  return [
    ...(unasked.length > 0 ? [`goals with ${unasked.join(", ")}: add --language`] : []),
    ...(unmet.length > 0 ? [`goals with ${unmet.join(", ")}: none was run to its end`] : []),
  ];
}

/** A command that stops, even at a wrong dominator, has shown nothing of its other goals. */
function doubtsAboutValues({ generated }: Counts): string[] {
  const { unfinished = 0 } = generated ?? {};
  return unfinished > 0 ? [`the command did not run ${plural(unfinished, "module")} to the end`] : [];
}

/** Why traces without a fault are no pass, if they are not. */
export function doubtsAboutTraces(counts: Counts): string[] {
  const { goalsLacking = 0 } = counts.logged ?? {};
  const lacking = `no state of the trace holds some value that was printed, for ${plural(goalsLacking, "goal")}`;
  return [
    ...doubtsAboutValues(counts),
    ...(goalsLacking > 0 ? [`${lacking}; log every step from the root, and flush the trace`] : []),
  ];
}

/** The verdict on the failures that `concerns` picks. */
function judged(
  { problems, counterexamples, flaky }: Evidence,
  concerns: (failure: Counterexample) => boolean,
  checked: number,
  doubts: readonly string[],
): ReturnType<typeof judgement> {
  const own = { counterexamples: counterexamples.filter(concerns), flaky: flaky.filter(concerns) };
  return judgement({ ...own, problems: [...problems, ...doubts] }, checked);
}

function valuesClaim({ options, shard }: Head, evidence: Evidence): Claim {
  const { generated, goalsUsing, replayed, programs, reach = [], problems } = evidence;
  const { goals = 0, values = 0 } = generated ?? {};
  const uses = languageOf(options).flatMap((part) =>
    goalsUsing?.[part] ? `${grouped(goalsUsing[part])} use ${part}` : [],
  );
  const parts = [
    `${plural(goals, options.cyclic ? "generated goal" : "acyclic goal")} from seed ${options.seed}, with ${plural(values, "value")}`,
    uses.join(", "),
    replayed.cases > 0 && plural(replayed.cases, "saved module"),
    programs.runs > 0 && plural(programs.runs, "program"),
    ...reach.map(reachText),
    problems.length > 0 && "not finished",
  ];
  return {
    id: "values",
    title: "Each goal has the values that Curry gives it",
    ...judged(
      evidence,
      ({ values }) => values !== undefined,
      goals + replayed.cases + programs.runs + reach.filter(({ reached }) => reached > 0).length,
      doubtsAboutValues(evidence),
    ),
    bounds: `${shard ? `shard ${shard.index}/${shard.count}: ` : ""}${parts.filter(Boolean).join("; ")}`,
  };
}

function traceClaims(evidence: Evidence): Claim[] {
  const { logged, checked, precision, counterexamples, flaky } = evidence;
  const { states = 0, dominators = 0, goals, goalsLacking = 0, collections = 0 } = logged ?? {};
  const doubts = dominators > 0 ? doubtsAboutTraces(evidence) : [];
  // The shards of an earlier release did not count these.
  const covered =
    goals === undefined ? "" : `, which account for ${grouped(goals)} of ${plural(goals + goalsLacking, "goal")}`;
  const share = precision ? `; ${percentImmediate(precision)} immediate` : "";
  const onStates = {
    id: "dominators",
    title: "Each logged dominator is correct",
    ...judged(evidence, ({ property }) => property === "dominators", dominators, doubts),
    bounds: `${plural(dominators, "stored dominator")} in ${plural(states, "state")}, as logged${covered}${share}`,
  };
  // A proposition is about one kind of step, so it gets a verdict only if the runtime logged such steps.
  const onSteps = OPS.flatMap((op) => {
    const concerns = ({ kind }: Counterexample): boolean => momentOf(kind) === op;
    if (checked[op] === 0 && ![...counterexamples, ...flaky].some(concerns)) return [];
    const bounds = `${checked[op] > 0 ? plural(checked[op], "step") : "the steps of the trivial module"}, as logged`;
    return [{ ...PROPOSITIONS[op], ...judged(evidence, concerns, checked[op], doubtsAboutTraces(evidence)), bounds }];
  });
  const changesGraph = ({ kind }: Counterexample): boolean => kind === "collection-structure";
  const onCollections = {
    id: "collections",
    title: "Each collection keeps the live graph",
    ...judged(evidence, changesGraph, collections, doubtsAboutTraces(evidence)),
    bounds: `${plural(collections, "collection")}, as logged`,
  };
  const hasCollections = collections > 0 || [...counterexamples, ...flaky].some(changesGraph);
  return [onStates, ...onSteps, ...(hasCollections ? [onCollections] : [])];
}
