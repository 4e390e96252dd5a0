import { expect, test } from "vitest";
import { FiniteLogic } from "../../../properties/smt/finite.js";
import { Reachability } from "../../../properties/smt/reach.js";
import { Universe } from "../../../properties/smt/universe.js";

/** Six old nodes, 0 to 5, and six made ones, 6 to 11, with the edges of the given paths. */
function along(...paths) {
  const universe = new Universe("rewrite", 6, true);
  const logic = new FiniteLogic(universe.size, (_, [u, v]) =>
    paths.some((path) => path.some((n, i) => n === u && path[i + 1] === v)),
  );
  const setOf = (members) => (node) => String(members.includes(node[0][0]));
  return { reach: new Reachability(logic, universe), nodes: logic.nodes, edge: logic.predicate("edge"), setOf };
}

test("a path whose every edge leads to a lower number is followed to its end", () => {
  const { reach, nodes, edge, setOf } = along([5, 4, 3, 2, 1, 0]);
  expect(reach.grounded(setOf([0, 1, 2, 3, 4, 5]), nodes[5], edge)).toBe("true");
  expect(reach.grounded(setOf([0, 1, 2, 4, 5]), nodes[5], edge)).toBe("false");
});

test("the nodes of a cycle do not vouch for each other", () => {
  const { reach, nodes, edge, setOf } = along([0, 1], [2, 3, 2], [4, 4]);
  const answers = [[], [2, 3], [4]].map((more) => [
    reach.grounded(setOf([0, 1, ...more]), nodes[0], edge),
    reach.numbered(reach.olds, setOf([0, 1, ...more]), edge),
  ]);
  expect(answers.join(" ")).toBe("true,true false,false false,false");
});

test("after a step, a path is followed through old, made and old nodes, as far as the node that it must avoid", () => {
  const path = [0, 6, 11, 10, 9, 8, 7, 5, 4, 3, 2, 1];
  const { reach, nodes, edge } = along([...path, 6]);
  for (const [length, avoided] of [...path, 12].entries()) {
    const isReached = reach.afterStep({ root: nodes[0], edge }, nodes[avoided]);
    expect(path.filter((n) => isReached(nodes[n]) === "true")).toEqual(path.slice(0, length));
  }
});
