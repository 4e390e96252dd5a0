// The formulas describe the code. With every symbol fixed to its meaning in a real step, a formula folds to a constant.
import fc from "fast-check";
import { expect, test } from "vitest";
import { randomGraph } from "../../../generators/random/graphs.js";
import { RandomSource } from "../../../generators/random/source.js";
import { randomStep } from "../../../generators/random/steps.js";
import { startsAs } from "../../../generators/starts.js";
import { HeapEngine } from "../../../model/engines/engine.js";
import { PolicyAlgorithm } from "../../../model/engines/policy-engine.js";
import { printGraph } from "../../../model/notation/print.js";
import { WORDS } from "../../../model/policies/policy.js";
import { parsePolicy, shippedPolicy } from "../../../model/policies/read.js";
import { roleOf } from "../../../properties/kinds.js";
import { fastDominance } from "../../../properties/oracles/fast.js";
import { Bubbling } from "../../../properties/smt/bubbling.js";
import { atomName, FiniteLogic } from "../../../properties/smt/finite.js";
import { EncodedPolicy } from "../../../properties/smt/policy.js";
import { proofOf } from "../../../properties/smt/proof/proof.js";
import { Rewriting } from "../../../properties/smt/rewriting.js";
import { withSolver } from "../../../properties/smt/solver.js";
import { symbolicSearch } from "../../../properties/smt/symbolic.js";
import { not, or } from "../../../properties/smt/terms.js";
import { everyCase } from "../../helpers/cases.js";
import { breadthFirst, distinctToZ3, inTopologicalOrder, interpret } from "../../helpers/interpretation.js";

const OPS = ["rewrite", "bubble"];
const ACYCLIC = {
  rewrite: [...distinctToZ3(everyCase({ nodes: 4, ops: ["rewrite"] }))],
  bubble: [...distinctToZ3(everyCase({ nodes: 5, ops: ["bubble"] }))],
};
const withCycles = (op) => [
  ...distinctToZ3(everyCase({ nodes: 3, ops: [op], cyclic: true, onCycles: true, cyclicRules: true, rhs: 1 })),
];
const CYCLIC = { rewrite: withCycles("rewrite"), bubble: withCycles("bubble") };
const CASES = {
  rewrite: [...ACYCLIC.rewrite, ...CYCLIC.rewrite],
  bubble: [...ACYCLIC.bubble, ...CYCLIC.bubble],
};

function encode({ graph, step }) {
  const interpreted = interpret(graph, step);
  const logic = new FiniteLogic(interpreted.universe.size, interpreted.fixed);
  return { ...interpreted, logic, encoded: step.op === "rewrite" ? new Rewriting(logic) : new Bubbling(logic) };
}

/** What each node but the root stores, by the formulas and by the engine. -1 is nothing, or a dead node. */
function storedBy(policy, engine, { outcome, logic, encoded, numbers }) {
  const { before, step } = outcome;
  const formulas = new EncodedPolicy(encoded, policy.clauses[step.op]);
  const { doms } = engine.load(before).step(step).state();
  return {
    formulas: numbers.slice(1).map((n) => numbers.indexOf(formulas.stored(logic.nodes[n])[0][0])),
    engine: doms.slice(1, numbers.length).map((dom) => (dom < numbers.length ? dom : -1)),
  };
}

/** Every step on up to 3 nodes, and one in five of the others. */
const ENCODED = Object.fromEntries(
  OPS.map((op) => [op, CASES[op].filter(({ graph }, i) => graph.size <= 3 || i % 5 === 0).map(encode)]),
);

test.each(OPS)("the encoded %s step gives the same graph", (op) => {
  const disagreements = ENCODED[op].filter(({ outcome, logic, encoded, numbers }) => {
    const successors = numbers.map((from) =>
      logic.nodes.flatMap((to, v) => (encoded.after.edge(logic.nodes[from], to) === "true" ? [v] : [])),
    );
    const actual = numbers.map((_, n) =>
      [...new Set(outcome.graph.args(n).map((m) => numbers[m]))].sort((a, b) => a - b),
    );
    return encoded.after.root[0][0] !== numbers[0] || successors.join("|") !== actual.join("|");
  });
  expect(CASES[op].length).toBeGreaterThan(1000);
  expect(disagreements.slice(0, 3)).toEqual([]);
});

/** Policies whose answers are often live nodes, since all the dead ones look alike. */
function policyArbitrary(op) {
  const words = (gives, isFunction) =>
    fc.constantFrom(
      ...Object.keys(WORDS).filter(
        (word) =>
          (WORDS[word].step ?? op) === op && WORDS[word].gives === gives && WORDS[word].isFunction === isFunction,
      ),
    );
  const spelled = (...parts) =>
    fc
      .tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)))
      .map((all) => `(${all.join(" ")})`);
  const { node, truth } = fc.letrec((tie) => ({
    node: fc.oneof(
      { maxDepth: 3 },
      { weight: 3, arbitrary: fc.constantFrom("n", "n", "(dom n)") },
      { weight: 2, arbitrary: words("node") },
      { weight: 4, arbitrary: spelled(words("node", true), tie("node")) },
      spelled("if", tie("truth"), "then", tie("node"), "else", tie("node")),
    ),
    truth: fc.oneof(
      { maxDepth: 2 },
      { weight: 4, arbitrary: spelled(words("truth", true), tie("node")) },
      { weight: 3, arbitrary: spelled(tie("node"), fc.constantFrom("==", "/="), tie("node")) },
      spelled("not", tie("truth")),
      spelled(tie("truth"), fc.constantFrom("&&", "||", "==", "/="), tie("truth")),
    ),
  }));
  const clauses = fc.array(fc.tuple(truth, fc.oneof(node, fc.constantFrom("n", "root"))), {
    minLength: 1,
    maxLength: 4,
  });
  return clauses.map((all) => `${op} n\n${all.map(([guard, answer]) => `  | ${guard} = ${answer}\n`).join("")}`);
}

test.each(OPS)("a random policy gives the same dominators as formulas and as an engine, in each %s step", (op) => {
  const cases = ENCODED[op];
  const sampled = fc.array(fc.nat(cases.length - 1), { minLength: 40, maxLength: 40 });
  let [live, cyclic] = [0, 0];
  const agrees = fc.property(policyArbitrary(op), fc.noShrink(fc.noBias(sampled)), (text, indices) => {
    const policy = parsePolicy({ file: "random.curry", text });
    const engine = new HeapEngine(new PolicyAlgorithm(policy));
    for (const each of indices.map((index) => cases[index])) {
      const stored = storedBy(policy, engine, each);
      if (stored.engine.join() !== stored.formulas.join())
        expect(stored.engine, printGraph(each.outcome.before)).toEqual(stored.formulas);
      live += stored.engine.filter((dom) => dom >= 0).length;
      cyclic += each.outcome.before.cyclicNodes().size;
    }
  });
  fc.assert(agrees, { seed: 1, numRuns: 100 });
  expect(Math.min(live, cyclic)).toBeGreaterThan(1000);
});

test.each(OPS)("the engine asks about just the nodes that the formulas say a %s step touches", (op) => {
  const policy = parsePolicy({ file: "self.curry", text: `${op} n = n` });
  const engine = new HeapEngine(new PolicyAlgorithm(policy));
  const disagreements = ENCODED[op]
    .map((each) => storedBy(policy, engine, each))
    .filter((stored) => stored.engine.join() !== stored.formulas.join());
  expect(disagreements.slice(0, 3)).toEqual([]);
});

test.each(OPS)(
  "every axiom, induction instance and lemma of the %s proof is true, and no hypothesis is empty",
  (op) => {
    const { [op]: clauses } = shippedPolicy("tight").clauses;
    const [falsehoods, met] = [new Set(), new Set()];
    let names: unknown;
    for (const [index, each] of CASES[op].entries()) {
      if (index % 47 !== 0) continue;
      const { logic } = encode(each);
      const { facts, general } = proofOf(op, logic, clauses);
      const expectTrue = (name, formula) => formula === "true" || falsehoods.add(name);
      names = general.map(({ name }) => name);
      for (const { name, formula } of facts) expectTrue(name, formula);
      for (const { name, variables, given, shows, by } of index % 470 === 0 ? general : []) {
        const forall = (body) => (variables === "" ? body() : logic.forall(variables, body));
        const holds = (...nodes) => {
          if (given(...nodes) !== "true") return "true";
          if (by && !met.has(name)) expectTrue(`induction in ${name}`, by(...nodes).formula);
          met.add(name);
          return shows(...nodes);
        };
        expectTrue(name, forall(holds));
      }
    }
    expect([...falsehoods]).toEqual([]);
    expect(names.filter((name) => !met.has(name))).toEqual([]);
  },
);

/** Steps on graphs of up to 6 nodes with many cycles, some of them with a cyclic right side. */
function randomCyclic(op, count) {
  const random = RandomSource.seeded(1);
  const options = { ops: [op], maxNodes: 6, maxArity: 3, cyclic: true, backEdges: 0.6, onCycles: true };
  const cases = [];
  while (cases.length < count) {
    const graph = randomGraph(random, { ...options, start: "correct" });
    const step = randomStep(random, graph, options);
    if (step && graph.size <= 6 && (step.rule?.rhs.length ?? 0) <= 6) cases.push({ graph, step });
  }
  return cases;
}

const everyNth = (n, cases) => cases.filter((_, index) => index % n === 0);
const SEARCHED = OPS.flatMap((op) => [
  {
    op,
    cyclic: false,
    cases: everyNth(80, ACYCLIC[op]).map(({ graph, step }) => ({ graph: inTopologicalOrder(graph), step })),
  },
  {
    op,
    cyclic: true,
    cases: [...everyNth(Math.ceil(CYCLIC[op].length / 100), CYCLIC[op]), ...randomCyclic(op, 25)].map(breadthFirst),
  },
]);

test.each(SEARCHED)(
  "the symbolic search (cycles: $cyclic) admits each real $op step, and accuses just the nodes that paper gets wrong",
  ({ op, cyclic, cases }) => {
    const policy = shippedPolicy("paper");
    const engine = new HeapEngine(new PolicyAlgorithm(policy));
    const seen = new Set();
    for (const [index, { graph, step }] of cases.entries()) {
      const { outcome, fixed, numbers, universe } = interpret(graph, step, cyclic);
      const { doms } = engine.load(graph).step(step).state();
      const truth = fastDominance(outcome.graph);
      const isWrong = (n) =>
        doms[n] < 0 || doms[n] === n || doms[n] >= outcome.graph.size || !truth.dominates(doms[n], n);
      const n = outcome.graph.nodes().slice(1).find(isWrong) ?? outcome.graph.size - 1;
      if (n === 0) continue;
      const start = ["correct", "nested", "immediate"][index % 3];
      const withNode = (name, indices) => {
        const value = name === "wrong" ? indices[0] === numbers[n] : fixed(name, indices);
        if ((universe.fixed(name, indices) ?? value) !== value) seen.add(`the numbering excludes ${name}`);
        return value;
      };
      const bounds = { op, nodes: universe.nodes, start, cyclic };
      const { valid, fails, roles } = symbolicSearch(policy.clauses[op], bounds, withNode);
      expect({ valid, fails, roles: [...roles.keys()].filter((kind) => roles.get(kind) === "true") }).toEqual({
        valid: String(startsAs(graph, start)),
        fails: String(isWrong(n)),
        roles: [roleOf(outcome, n)],
      });
      seen.add(`valid ${valid}`).add(`fails ${fails}`);
      if (graph.cyclicNodes().has(outcome.site)) seen.add("a step on a cycle");
      if (step.rule?.cyclic) seen.add("a cyclic right side");
    }
    const ofCycles = [...(op === "rewrite" ? ["a cyclic right side"] : []), "a step on a cycle"];
    expect([...seen].sort()).toEqual([
      ...(cyclic ? ofCycles : []),
      ...["fails false", "fails true", "valid false", "valid true"],
    ]);
  },
);

test("with cycles, a real step leaves Z3 no choice of what is reached or avoided", async () => {
  const derived = ["old-avoids", "live", "region", "climb", "parent"];
  const cases = OPS.flatMap((op) => randomCyclic(op, 10)).map(breadthFirst);
  const statuses = await withSolver({}, (solver) =>
    Promise.all(
      cases.map(async ({ graph, step }) => {
        const { fixed, universe } = interpret(graph, step, true);
        const { op } = step;
        const real = new Map();
        const leftOpen = (name, indices) => {
          if (!derived.includes(name) || (name === "old-avoids" && indices[0] >= universe.nodes))
            return fixed(name, indices);
          const known = universe.fixed(name, indices);
          if (known === undefined) real.set(atomName(name, ...indices), fixed(name, indices));
          return known;
        };
        const bounds = { op, nodes: universe.nodes, start: "correct", cyclic: true };
        const { logic, valid } = symbolicSearch(shippedPolicy("tight").clauses[op], bounds, leftOpen);
        const differs = or(...[...real].map(([atom, value]) => (value ? not(atom) : atom)));
        return (await solver.check(logic.script([valid, differs]))).status;
      }),
    ),
  );
  expect(statuses).toEqual(cases.map(() => "unsat"));
});
