// A Coq file of small cases, each with what the running engines answered. It compiles only if proof/Spec.v gives the same.
import { families, graphs, setAttribute, startBatches } from "../../generators/exhaustive/cases.js";
import { algorithmOf } from "../../model/engines/builtin.js";
import { HeapEngine } from "../../model/engines/engine.js";
import { Paper, readingNamed } from "../../model/engines/paper.js";
import { CHOICE, NONE } from "../../model/graph.js";
import { applyStep } from "../../model/step.js";

/** As `algorithms` in proof/Agreement.v. Each reading concerns one kind of step, so the second engine covers both. */
const ENGINES = [
  algorithmOf("paper"),
  new Paper(readingNamed("unshared,adjusted")),
  algorithmOf("repaired"),
  algorithmOf("tight"),
].map((algorithm) => new HeapEngine(algorithm));

/** Of each of these searches, every `stride`th case is taken. */
const SEARCHES = [
  { op: "rewrite", nodes: 3, stride: 1 },
  { op: "rewrite", nodes: 4, stride: 101 },
  { op: "rewrite", nodes: 3, stride: 1009, cyclic: true, onCycles: true, cyclicRules: true },
  { op: "bubble", nodes: 4, stride: 1 },
  { op: "bubble", nodes: 5, stride: 3 },
  { op: "bubble", nodes: 4, stride: 101, cyclic: true, onCycles: true },
];
const CHUNK = 50;

function* casesOf({ op, stride, ...given }) {
  const bounds = { arity: 2, cyclic: false, pattern: 3, rhs: 2, ...given };
  let index = 0;
  for (const shape of graphs(bounds)) {
    for (const batch of startBatches(shape, "correct")) {
      for (const { graph, step, starts } of families(shape, batch, [op], bounds)) {
        for (const start of starts) if (index++ % stride === 0) yield applyStep(setAttribute(graph, start), step);
      }
    }
  }
}

const list = (items) => `[${items.join(";")}]`;

/** The rule as Spec.v has it, and the number of each part of its right side among the symbols there. */
function ruleOf({ lhs, rhs }, labelOf) {
  const positions = [[]];
  for (const [part, { args }] of lhs.entries())
    for (const [i, arg] of args.entries()) positions[arg] = [i, ...positions[part]];
  const isSymbol = ({ variable }) => variable === NONE;
  const numberOf = (part) => rhs.slice(0, part).filter(isSymbol).length;
  const partOf = (part) =>
    isSymbol(rhs[part])
      ? `Symbol ${numberOf(part)}`
      : `Variable_at ${list(positions[lhs.findIndex(({ variable }) => variable === rhs[part].variable)])}`;
  const left = lhs.flatMap((each, part) =>
    isSymbol(each) ? [`(${list(positions[part])},${labelOf(each.label)})`] : [],
  );
  const right = rhs.filter(isSymbol).map(({ label, args }) => `(${labelOf(label)},${list(args.map(partOf))})`);
  return { text: `(Build_rule ${list(left)} ${list(right)} (${partOf(0)}))`, numberOf };
}

function testOf(outcome) {
  const { before, graph, step, site } = outcome;
  const { size } = before;
  const labels = [CHOICE];
  const labelOf = (label) => (labels.includes(label) ? labels.indexOf(label) : labels.push(label) - 1);
  const rule = step.op === "rewrite" ? ruleOf(step.rule, labelOf) : undefined;
  const nameOf = (n) => {
    if (n === NONE || n >= graph.size) return rule ? size + rule.numberOf(step.rule.rhs.length) : 3 * size + 1;
    const { from, node, part, side } = outcome.originOf(n);
    if (from === "rule") return size + rule.numberOf(part);
    return from === "old" ? node : from === "clone" ? (side + 1) * size + node : 3 * size;
  };

  const states = ENGINES.map((engine) => engine.load(before).step(step).state());
  const state = states.at(-1);
  const answers = state.nodes().map((n) => {
    const stored = list(states.map(({ doms }) => nameOf(doms[n])));
    return `N ${nameOf(n)} ${labelOf(state.labels[n])} ${list(state.args(n).map(nameOf))} ${stored}`;
  });
  const nodes = list(before.nodes().map((n) => `(${labelOf(before.labels[n])},${list(before.args(n))})`));
  const doms = list(before.nodes().map((n) => Math.max(0, before.doms[n])));
  return `${step.op}_agrees ${nodes} ${doms} ${site} ${rule?.text ?? ""} ${list(answers)}`;
}

export function agreementOf(op) {
  const tests = SEARCHES.filter((search) => search.op === op).flatMap((search) => Array.from(casesOf(search), testOf));
  const goals = [];
  for (let i = 0; i < tests.length; i += CHUNK)
    goals.push(
      `Goal forallb id [\n${tests.slice(i, i + CHUNK).join(";\n")}] = true.\nProof. vm_cast_no_check (eq_refl true). Qed.`,
    );
  return {
    count: tests.length,
    text: `From Bubbling Require Import Agreement.\n\n${withNamedNumbers(goals.join("\n\n"))}\n`,
  };
}

/** Coq spells out each numeral in unary, and checks all of it. A name for each number saves most of the time. */
function withNamedNumbers(text) {
  const NUMERAL = /\b\d+\b/g;
  const definitions = [...new Set(text.match(NUMERAL))].map((number) => `Definition n${number} := ${number}.\n`);
  return `${definitions.join("")}\n${text.replace(NUMERAL, "n$&")}`;
}
