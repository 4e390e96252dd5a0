/** The paper's claims about precision, overhead and the other techniques, measured on programs. */
import { basename } from "node:path";
import { lowerProgram } from "../../curry/lowering/program.js";
import { MeteredHeap } from "../../model/engines/metered.js";
import { PolicyEngine } from "../../model/engines/policy-engine.js";
import { Inconclusive, plural } from "../../model/errors.js";
import { shippedPolicy } from "../../model/policies/read.js";
import { noPrecision } from "../../properties/precision.js";
import type { Claim, Measurement } from "../../reports/report.js";
import type { ProgramFile } from "../../runner/files/programs.js";
import type { YieldTimer } from "../../runner/jobs/yield-timer.js";
import type { RunPrecision } from "./techniques.js";
import { type Cost, costOf, TECHNIQUES } from "./techniques.js";

export interface Measured {
  claim: Claim;
  measurement: Measurement;
}

interface Profile {
  name: string;
  /** In the order of TECHNIQUES. */
  costs: Cost[];
  precision: RunPrecision;
  /** That of the same program on `tight`. */
  tight: RunPrecision;
  written: MeteredHeap["written"];
}

const MAX_STEPS = 5_000_000;
/** The steps after which a technique is said to give no answer. */
const GIVE_UP_AFTER = 100_000;

const total = (profiles: readonly Profile[], count: (profile: Profile) => number): number =>
  profiles.reduce((sum, p) => sum + count(p), 0);
const percent = (part: number, whole: number): number => Math.round((1000 * part) / whole) / 10;
const ratio = (a: number, b: number): number => Math.round((100 * a) / b) / 100;

function measured(claim: Pick<Claim, "title" | "bounds">, holds: boolean, measurement: Measurement): Measured {
  const { id, finding } = measurement;
  return {
    claim: {
      id,
      ...claim,
      verdict: holds ? "holds" : "refuted",
      engine: "repaired",
      method: "measurement",
      detail: finding,
    },
    measurement,
  };
}

export async function measureCosts(
  programs: readonly (ProgramFile & { goal?: string })[],
  yieldTimer: YieldTimer,
): Promise<Measured[]> {
  const profiles: Profile[] = [];
  for (const { file, text, goal } of programs) {
    const program = lowerProgram(text, file, goal);
    const name = basename(file, ".curry");
    const [heap, precision] = [new MeteredHeap(), { ...noPrecision(), bubbles: 0, immediateDestinations: 0 }];
    const costs: Cost[] = [];
    for (const technique of TECHNIQUES) {
      const limit = { steps: MAX_STEPS, values: Number.POSITIVE_INFINITY };
      costs.push(
        await costOf(technique, program, limit, yieldTimer, technique === "bubbling" ? { heap, precision } : {}),
      );
    }
    if (costs.some(({ steps }) => steps >= MAX_STEPS))
      throw new Inconclusive(`${name} did not finish in ${plural(MAX_STEPS, "step")}`);
    if (new Set(costs.map(({ values }) => JSON.stringify([...values].sort()))).size > 1) {
      throw new Error(`the techniques disagree on the values of ${name}`);
    }
    const tight = { ...noPrecision(), bubbles: 0, immediateDestinations: 0 };
    const algorithm = new PolicyEngine(shippedPolicy("tight"));
    await costOf("bubbling", program, { steps: MAX_STEPS, values: Number.POSITIVE_INFINITY }, yieldTimer, {
      precision: tight,
      algorithm,
    });
    profiles.push({ name, costs, precision, tight, written: heap.written });
  }
  const bounds = `${plural(profiles.length, "program")}, ${plural(
    total(profiles, (p) => p.costs[0].steps),
    "step",
  )}`;
  return [precisionOf(profiles, bounds), overheadOf(profiles, bounds), techniquesOf(profiles, bounds)];
}

function precisionOf(profiles: readonly Profile[], bounds: string): Measured {
  const sum = (key: keyof RunPrecision): number => total(profiles, (p) => p.precision[key]);
  const share = percent(sum("immediate"), sum("stored"));
  const destinations = `${percent(sum("immediateDestinations"), sum("bubbles"))}% of ${plural(sum("bubbles"), "destination")}`;
  const extra = `${percent(sum("clones") - sum("leastClones"), sum("leastClones"))}% more clones than the least`;
  return measured({ title: "The stored dominator is typically the immediate one", bounds }, share > 50, {
    id: "precision",
    title: "Precision",
    method:
      'After each step of repaired, the live nodes that store their immediate dominator. "Typically" is taken to mean more than half. ' +
      "Extra clones are those that a bubbling step would not have made had it gone to the immediate dominator.",
    finding: `${share}% of stored dominators and ${destinations} are immediate; ${extra}. On tight, ${percent(
      total(profiles, (p) => p.tight.immediate),
      total(profiles, (p) => p.tight.stored),
    )}% are immediate`,
    columns: [
      "program",
      "steps",
      "immediate (%)",
      "bubbling steps",
      "to the immediate dominator",
      "clones",
      "extra clones",
    ],
    rows: profiles.map(({ name, costs, precision: p }) => {
      return [
        name,
        costs[0].steps,
        percent(p.immediate, p.stored),
        p.bubbles,
        p.immediateDestinations,
        p.clones,
        p.clones - p.leastClones,
      ];
    }),
    plot: { style: "bars", series: [2], unit: "% of stored dominators that are immediate" },
  });
}

function overheadOf(profiles: readonly Profile[], bounds: string): Measured {
  const plain = ({ written }: Profile): number => written.labels + written.successors;
  const added = (p: Profile): number => plain(p) + p.written.successors + p.written.dominators;
  const all = (p: Profile): number => added(p) + p.written.dominators + p.written.removals;
  const [kindest, fullest] = [added, all].map((count) => ratio(total(profiles, count), total(profiles, plain)));
  return measured({ title: "The overhead is a factor below 2, in attributes written", bounds }, kindest < 2, {
    id: "overhead",
    title: "Overhead",
    method:
      "Attributes that the steps of repaired write. Without dominators they are labels and successors. The kindest count adds one write for each " +
      "predecessor and each dominator, and decides the verdict. The full count adds the inverse-dominator lists, and removals from both kinds of list. " +
      "The paper's estimate also credits pattern matching, which is unchanged, so a ratio of times may be lower than these.",
    finding: `${kindest} times by the kindest count, ${fullest} with all list upkeep; time is not measured`,
    columns: ["program", "without", "kindest count", "full count", "kindest ratio", "full ratio"],
    rows: profiles.map((p) => [p.name, plain(p), added(p), all(p), ratio(added(p), plain(p)), ratio(all(p), plain(p))]),
    plot: { style: "bars", series: [4, 5], unit: "times the attributes written without dominators" },
  });
}

function techniquesOf(profiles: readonly Profile[], bounds: string): Measured {
  const nodes = TECHNIQUES.map((_, i) => total(profiles, (p) => p.costs[i].nodes));
  const versus = (i: number): string => {
    const [fewer, more] = [-1, 1].map(
      (sign) => profiles.filter((p) => Math.sign(p.costs[0].nodes - p.costs[i].nodes) === sign).length,
    );
    return `${ratio(nodes[0], nodes[i]).toFixed(2)} times those of ${TECHNIQUES[i]} (fewer on ${fewer}, more on ${more})`;
  };
  return measured({ title: "Bubbling makes fewer nodes than copying", bounds }, nodes[0] < nodes[1], {
    id: "techniques",
    title: "Against the other techniques",
    method:
      "Steps taken and nodes made to find all values, which were equal under all four. The ratios are of totals, so the largest runs weigh most. Copying bubbles each needed choice to the root at once. " +
      "Pull-tabbing keeps sharing work between the alternatives of a choice at the root; the other three evaluate them apart.",
    finding: `nodes made by bubbling are ${[1, 2, 3].map(versus).join(", ")}`,
    columns: ["program", "values", ...TECHNIQUES.map((t) => `${t} steps`), ...TECHNIQUES.map((t) => `${t} nodes`)],
    rows: profiles.map(({ name, costs }) => [
      name,
      costs[0].values.size,
      ...costs.map((c) => c.steps),
      ...costs.map((c) => c.nodes),
    ]),
    plot: { style: "bars", series: [6, 7, 8, 9], unit: "nodes made" },
  });
}

/** A program whose first alternative never ends. */
export async function measureCompleteness({ file, text }: ProgramFile, yieldTimer: YieldTimer): Promise<Measured> {
  const costs: Cost[] = [];
  for (const technique of TECHNIQUES)
    costs.push(await costOf(technique, lowerProgram(text, file), { steps: GIVE_UP_AFTER, values: 1 }, yieldTimer));
  const answers = costs.map(({ values }) => [...values][0]);
  const told = (i: number): string =>
    `${TECHNIQUES[i]} gives ${answers[i] ?? "nothing"} after ${plural(costs[i].steps, "step")}`;
  const claim = { title: "Bubbling answers where backtracking does not", bounds: `one program, ${basename(file)}` };
  return measured(claim, answers[0] !== undefined && answers[3] === undefined, {
    id: "completeness",
    title: "Completeness",
    method: `The first value of a program whose left alternative loops. A technique is given ${plural(GIVE_UP_AFTER, "step")}.`,
    finding: `${told(0)}; ${told(3)}`,
    columns: ["technique", "steps", "first value"],
    rows: TECHNIQUES.map((technique, i) => [technique, costs[i].steps, answers[i] ?? "none"]),
  });
}
