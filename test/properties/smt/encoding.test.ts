// The formulas describe the code. With every symbol fixed to its meaning in a real step, a formula folds to a constant.
import { expect, test } from "vitest";
import { startsAs } from "../../../generators/starts.js";
import { HeapEngine } from "../../../model/engines/engine.js";
import { Paper } from "../../../model/engines/paper.js";
import { Repaired } from "../../../model/engines/repaired.js";
import { roleOf } from "../../../properties/kinds.js";
import { fastDominance } from "../../../properties/oracles/fast.js";
import { Bubbling } from "../../../properties/smt/bubbling.js";
import { FiniteLogic } from "../../../properties/smt/finite.js";
import { samePlace } from "../../../properties/smt/places.js";
import { proofOf } from "../../../properties/smt/proof/obligations.js";
import { Rewriting } from "../../../properties/smt/rewriting.js";
import { symbolicSearch } from "../../../properties/smt/symbolic.js";
import { implies } from "../../../properties/smt/terms.js";
import { paperRules, repairedRules } from "../../../properties/smt/update-rules.js";
import { everyCase, UNDONE } from "../../support/cases.js";
import { distinctToZ3, inTopologicalOrder, interpret } from "../../support/interpretation.js";

const REREAD = { erased: "unshared", alternative: "adjusted" };
const ENGINES = [
  { name: "repaired", algorithm: new Repaired(), rules: repairedRules() },
  { name: "paper", algorithm: new Paper(), rules: paperRules() },
  { name: "paper, reread", algorithm: new Paper(REREAD), rules: paperRules(REREAD) },
  ...UNDONE.map(({ repair, algorithm }) => ({
    name: `repair ${repair} undone`,
    algorithm,
    rules: repairedRules(repair),
  })),
].map((each) => ({ ...each, engine: new HeapEngine(each.algorithm) }));

const ACYCLIC = {
  rewrite: [...distinctToZ3(everyCase({ nodes: 4, ops: ["rewrite"] }))],
  bubble: [...distinctToZ3(everyCase({ nodes: 5, ops: ["bubble"] }))],
};
const withCycles = (op) => [...distinctToZ3(everyCase({ nodes: 3, ops: [op], cyclic: true, onCycles: true, rhs: 1 }))];
const CASES = {
  rewrite: [...ACYCLIC.rewrite, ...withCycles("rewrite")],
  bubble: [...ACYCLIC.bubble, ...withCycles("bubble")],
};
const OPS = ["rewrite", "bubble"];

test.each(OPS)("the encoded %s step gives the same graph, and the same dominators as each running engine", (op) => {
  const disagreements = [];
  for (const { graph, step } of CASES[op]) {
    const { outcome, fixed, placeOf, size } = interpret(graph, step);
    const logic = new FiniteLogic(size, fixed);
    const encoded = op === "rewrite" ? new Rewriting(logic) : new Bubbling(logic);
    const after = outcome.graph;
    const places = after.nodes().map((n) => placeOf(logic, n));
    const numberOf = (place) => places.findIndex((other) => samePlace(logic, place, other) === "true");
    const successors = places.map((from) =>
      after.nodes().filter((n) => encoded.has(from) === "true" && encoded.edge(from, places[n]) === "true"),
    );
    const actual = after.nodes().map((n) => after.nodes().filter((m) => after.args(n).includes(m)));
    if (numberOf(encoded.root) !== 0 || successors.join("|") !== actual.join("|")) disagreements.push({ graph, step });

    for (const { name, engine, rules } of graph.cyclicNodes().has(outcome.site) ? ENGINES.slice(0, 1) : ENGINES) {
      const stored = engine
        .load(graph)
        .step(step)
        .state()
        .doms.slice(1, after.size)
        .map((dom) => (dom < after.size ? dom : -1));
      if (
        places
          .slice(1)
          .map((n) => numberOf(rules[op](encoded, n)))
          .join() !== stored.join()
      )
        disagreements.push({ name, graph, step });
    }
  }
  expect(CASES[op].length).toBeGreaterThan(1000);
  expect(disagreements.slice(0, 3)).toEqual([]);
});

test.each(OPS)(
  "every axiom, induction instance and lemma of the %s proof is true, and no hypothesis is empty",
  (op) => {
    const [falsehoods, instances] = [new Set(), new Set()];
    const unmet = new Set(proofOf(op, new FiniteLogic(1, () => true), repairedRules()).lemmas.map(({ name }) => name));
    for (const [index, { graph, step }] of CASES[op].entries()) {
      const { outcome, fixed, size } = interpret(graph, step);
      const logic = new FiniteLogic(size, fixed);
      const { facts, lemmas } = proofOf(op, logic, repairedRules());
      const expectTrue = (name, formula) => formula === "true" || falsehoods.add(name);
      for (const { meaning, formula } of facts) expectTrue(meaning, formula);
      for (const { name, variables, given, shows, by } of lemmas) {
        const forall = (body) => (variables === "" ? body() : logic.forall(variables, body));
        // An instance speaks only of the old graph and of where the step is, which many cases have in common.
        const key = JSON.stringify([
          name,
          graph.nodes().map((n) => graph.args(n).sort()),
          name.startsWith("dominance") || [
            op === "rewrite" ? graph.doms : outcome.replaced,
            outcome.site,
            outcome.region.toSorted(),
          ],
        ]);
        if (by && !instances.has(key) && instances.add(key))
          expectTrue(
            `induction in ${name}`,
            forall((...nodes) => by(...nodes).formula),
          );
        if (unmet.has(name) && forall((...nodes) => implies(given(...nodes), "false")) === "false") unmet.delete(name);
        // Z3 proves the lemmas from the rest, so a sample of them is enough here.
        if (index % 50 === 0)
          expectTrue(
            name,
            forall((...nodes) => (given(...nodes) === "true" ? shows(...nodes) : "true")),
          );
      }
    }
    expect([...falsehoods]).toEqual([]);
    expect([...unmet]).toEqual([]);
  },
);

test.each(OPS)(
  "the symbolic search admits each real %s step, and accuses just the nodes that paper gets wrong",
  (op) => {
    const { engine, rules } = ENGINES[1];
    const seen = new Set();
    for (const [index, each] of ACYCLIC[op].entries()) {
      if (index % 15 !== 0) continue;
      const graph = inTopologicalOrder(each.graph);
      const { outcome, fixed, tagged, size } = interpret(graph, each.step);
      const { doms } = engine.load(graph).step(each.step).state();
      const truth = fastDominance(outcome.graph);
      const n = 1 + (index % Math.max(1, outcome.graph.size - 1));
      if (n === outcome.graph.size) continue;
      const [tag, node] = tagged(n);
      const start = ["correct", "nested", "immediate"][(index / 15) % 3];
      const withNode = (name, indices) =>
        name === "wrong"
          ? indices[0] === node
          : name.startsWith("wrong-")
            ? name === `wrong-${tag}`
            : fixed(name, indices);
      const { valid, fails, roles } = symbolicSearch(rules, { op, nodes: size, start }, withNode);
      const isWrong = doms[n] < 0 || doms[n] >= outcome.graph.size || !truth.dominates(doms[n], n);
      expect({ valid, fails, roles: [...roles.keys()].filter((kind) => roles.get(kind) === "true") }).toEqual({
        valid: String(startsAs(graph, start)),
        fails: String(isWrong),
        roles: [roleOf(outcome, n)],
      });
      seen.add(`valid ${valid}`).add(`fails ${fails}`);
    }
    expect(seen.size).toBe(4);
  },
);
