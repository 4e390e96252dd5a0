/** The paper's estimates of precision, overhead and cloning, beside what is measured on programs. */
import { basename } from "node:path";
import { lowerProgram, type Program } from "../../curry/lowering/program.js";
import { algorithmOf } from "../../model/engines/builtin.js";
import { MeteredHeap } from "../../model/engines/metered.js";
import type { SourceFile } from "../../model/notation/syntax.js";
import { noPrecision } from "../../properties/precision.js";
import type { Measurement } from "../../reports/report.js";
import type { YieldTimer } from "../../runner/jobs/yield-timer.js";
import { Inconclusive } from "../../support/errors.js";
import { plural } from "../../support/text.js";
import { type Cost, costOf, type RunPrecision, TECHNIQUES } from "./techniques.js";

/** The engines that are measured. */
export const MEASURED = ["repaired", "tight"] as const;

/** One program on one of them. */
interface Bubbled {
  cost: Cost;
  precision: RunPrecision;
  written: MeteredHeap["written"];
}

interface ProgramCosts {
  name: string;
  /** In the order of MEASURED. */
  engines: Bubbled[];
  /** In the order of OTHERS. */
  others: Cost[];
}

const OTHERS = TECHNIQUES.slice(1);
const LIMIT = { steps: 5_000_000, values: Number.POSITIVE_INFINITY };

const percent = (part: number, whole: number): number => Math.round((1000 * part) / whole) / 10;
const ratio = (a: number, b: number): number => Math.round((100 * a) / b) / 100;
const sum = <T>(items: readonly T[], count: (item: T) => number): number =>
  items.reduce((all, item) => all + count(item), 0);

/** As in "3% on repaired and 4% on tight". `figure` is given one engine's runs of all the programs. */
function onEach(programs: readonly ProgramCosts[], figure: (runs: Bubbled[]) => string | number): string {
  return MEASURED.map((name, i) => `${figure(programs.map(({ engines }) => engines[i]))} on ${name}`).join(" and ");
}

export async function measureCosts(
  files: readonly (SourceFile & { goal?: string })[],
  yieldTimer: YieldTimer,
): Promise<Measurement[]> {
  const programs: ProgramCosts[] = [];
  for (const { file, text, goal } of files)
    programs.push(await costsOf(basename(file, ".curry"), lowerProgram(text, file, goal), yieldTimer));
  return [precisionOf(programs), overheadOf(programs), techniquesOf(programs)];
}

async function costsOf(name: string, program: Program, yieldTimer: YieldTimer): Promise<ProgramCosts> {
  const engines: Bubbled[] = [];
  for (const engine of MEASURED) {
    const heap = new MeteredHeap();
    const precision = { ...noPrecision(), bubbles: 0, immediateDestinations: 0 };
    const algorithm = algorithmOf(engine);
    const cost = await costOf("bubbling", program, LIMIT, yieldTimer, { heap, precision, algorithm });
    engines.push({ cost, precision, written: heap.written });
  }
  const others: Cost[] = [];
  for (const technique of OTHERS) others.push(await costOf(technique, program, LIMIT, yieldTimer));
  const costs = [...engines.map(({ cost }) => cost), ...others];
  if (costs.some(({ steps }) => steps >= LIMIT.steps))
    throw new Inconclusive(`${name} did not finish in ${plural(LIMIT.steps, "step")}`);
  if (new Set(costs.map(({ values }) => JSON.stringify([...values].sort()))).size > 1)
    throw new Error(`the techniques disagree on the values of ${name}`);
  return { name, engines, others };
}

function precisionOf(programs: readonly ProgramCosts[]): Measurement {
  const total = (runs: Bubbled[], key: keyof RunPrecision): number => sum(runs, ({ precision }) => precision[key]);
  const immediate = onEach(programs, (runs) => `${percent(total(runs, "immediate"), total(runs, "stored"))}%`);
  const extra = onEach(programs, (runs) => {
    const least = total(runs, "leastClones");
    return `${percent(total(runs, "clones") - least, least)}%`;
  });
  const columns = ["steps", "immediate (%)", "bubbling steps", "to the immediate dominator", "clones", "extra clones"];
  const cells = ({ cost, precision: p }: Bubbled): number[] => [
    cost.steps,
    percent(p.immediate, p.stored),
    p.bubbles,
    p.immediateDestinations,
    p.clones,
    p.clones - p.leastClones,
  ];
  return {
    id: "precision",
    title: "Precision",
    paper: "the stored dominator is typically the immediate one, or rather close to the node",
    finding: `immediate dominators are ${immediate}; extra clones, ${extra}`,
    ours:
      "both engines are ours, and the first repair loosens dominators that the paper's rule would keep. Extra clones are counted " +
      "step by step: our strategy goes on bubbling a needed choice, so closer dominators may give more steps and as many clones in all",
    method:
      `After each step of ${plural(programs.length, "program")}, the live nodes that store their immediate dominator. ` +
      "Extra clones are those that a bubbling step would not have made had it gone to the immediate dominator.",
    columns: ["program", ...columns, ...columns.map((name) => `tight: ${name}`)],
    rows: programs.map(({ name, engines }) => [name, ...engines.flatMap(cells)]),
    plot: { style: "bars", series: [2, 8], unit: "% of stored dominators that are immediate" },
  };
}

function overheadOf(programs: readonly ProgramCosts[]): Measurement {
  const without = ({ written }: Bubbled): number => written.labels + written.successors;
  const kindest = (run: Bubbled): number => without(run) + run.written.successors + run.written.dominators;
  const full = (run: Bubbled): number => kindest(run) + run.written.dominators + run.written.removals;
  const columns = ["without", "kindest count", "full count", "kindest ratio", "full ratio"];
  const cells = (run: Bubbled): number[] => [
    without(run),
    kindest(run),
    full(run),
    ratio(kindest(run), without(run)),
    ratio(full(run), without(run)),
  ];
  return {
    id: "overhead",
    title: "Overhead",
    paper: "the attributes to set roughly double, and time and memory grow by a factor less than 2",
    finding: `attributes grow by a factor of ${onEach(programs, (runs) => ratio(sum(runs, kindest), sum(runs, without)))}. The manual has time and memory, in a runtime in C`,
    ours: "the full count, in the table, depends on the linked lists of our heap",
    method:
      "Attributes that the steps write. Without dominators they are labels and successors. The kindest count, which the finding gives, adds one " +
      "write for each predecessor and each dominator. The full count adds the inverse-dominator lists, and removals from both kinds of list.",
    columns: ["program", ...columns, ...columns.map((name) => `tight: ${name}`)],
    rows: programs.map(({ name, engines }) => [name, ...engines.flatMap(cells)]),
    plot: { style: "bars", series: [4, 9], unit: "times the attributes written without dominators" },
  };
}

function techniquesOf(programs: readonly ProgramCosts[]): Measurement {
  const [copying, pullTabbing] = [OTHERS.indexOf("copying"), OTHERS.indexOf("pull-tabbing")];
  const versus = (technique: number): string => {
    const theirs = sum(programs, ({ others }) => others[technique].nodes);
    return onEach(programs, (runs) => (sum(runs, ({ cost }) => cost.nodes) / theirs).toFixed(2));
  };
  const againstCopying = MEASURED.map((engine, i) => {
    const count = (sign: number): number =>
      programs.filter(({ engines, others }) => Math.sign(engines[i].cost.nodes - others[copying].nodes) === sign)
        .length;
    return `${engine} makes fewer on ${plural(count(-1), "program")} and more on ${count(1)}`;
  });
  return {
    id: "techniques",
    title: "Against the other techniques",
    paper: "bubbling clones less than copying, and does not have pull-tabbing's overhead for failures",
    finding: `nodes made, as a share of copying's, are ${versus(copying)}; of pull-tabbing's, ${versus(pullTabbing)}`,
    ours: `the programs and the strategy are ours, and the largest runs weigh most. Against copying, ${againstCopying.join("; ")}`,
    method:
      "Steps taken and nodes made to find all values, which were equal under all. Copying bubbles each needed choice to the root at once. " +
      "Pull-tabbing keeps sharing work between the alternatives of a choice at the root; the others evaluate them apart.",
    columns: [
      "program",
      "values",
      ...TECHNIQUES.map((t) => `${t} steps`),
      ...TECHNIQUES.map((t) => `${t} nodes`),
      "tight steps",
      "tight nodes",
    ],
    rows: programs.map(({ name, engines: [repaired, tight], others }) => {
      const costs = [repaired.cost, ...others];
      return [
        name,
        repaired.cost.values.size,
        ...costs.map((c) => c.steps),
        ...costs.map((c) => c.nodes),
        tight.cost.steps,
        tight.cost.nodes,
      ];
    }),
    plot: { style: "bars", series: [6, 11, 7, 8, 9], unit: "nodes made" },
  };
}
