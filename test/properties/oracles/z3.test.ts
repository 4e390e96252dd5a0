import { expect, test } from "vitest";
import { z3Dominance } from "../../../properties/oracles/z3.js";
import { withSolver } from "../../../properties/smt/solver.js";
import { Inconclusive, TooLarge } from "../../../support/errors.js";
import { chain, dominatorsBy, shape, trueDominators } from "../../helpers/shapes.js";

const answering = (answer) => ({ check: async () => answer });

test("a solver that does not know leaves the question open", async () => {
  await expect(z3Dominance(answering({ status: "unknown", reason: "out of time" }), chain(2))).rejects.toThrow(
    new Inconclusive('query "paths that avoid a node": out of time'),
  );
});

test("a query without a model is an internal error", async () => {
  await expect(z3Dominance(answering({ status: "unsat" }), chain(2))).rejects.toThrow(
    new Error("Z3 finds no set of reachable nodes"),
  );
});

test("the z3 oracle takes 64 nodes, and refuses 65", async () => {
  const solver = answering({ status: "sat", truths: [] });
  expect((await z3Dominance(solver, chain(64), [0])).dominates(0, 63)).toBe(true);
  await expect(z3Dominance(solver, chain(65), [0])).rejects.toThrow(
    new TooLarge("the graph is too large for the z3 oracle, whose limit is 64 nodes; use --oracle fast"),
  );
});

test("Z3 finds the true dominators, and its query has no other model", () =>
  withSolver({}, async (z3) => {
    // A diamond above a cycle, whose nodes could vouch for each other if they had no ranks.
    const graph = shape([[3], [0, 2], [3], [4], [5], [4]], 1);
    const asked = [];
    const check = async (script) => {
      asked.push({ script, ...(await z3.check(script)) });
      return asked.at(-1);
    };
    expect(dominatorsBy(await z3Dominance({ check }, graph), graph)).toEqual(trueDominators(graph));

    const [{ script, truths }] = asked;
    const names = [...script.matchAll(/declare-const (\S+) Bool/g)].map(([, name]) => name);
    const differences = names.map((name) => (truths.includes(name) ? `(not ${name})` : name));
    expect(await z3.check(`${script} (assert (or ${differences.join(" ")}))`)).toEqual({ status: "unsat" });
  }));
