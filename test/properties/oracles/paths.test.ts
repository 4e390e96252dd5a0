import { afterEach, expect, test, vi } from "vitest";
import { pathDominance } from "../../../properties/oracles/paths.js";
import { TooLarge } from "../../../support/errors.js";
import { INPUT_LIMITS } from "../../../support/limits.js";
import { dominatorsBy, randomShapes, shape, trueDominators } from "../../helpers/shapes.js";

afterEach(() => vi.restoreAllMocks());

test("the paths oracle agrees with the definition on random graphs", () => {
  for (const graph of randomShapes(20, 6))
    expect(dominatorsBy(pathDominance(graph), graph)).toEqual(trueDominators(graph));
});

test("nothing dominates garbage", () => {
  expect(pathDominance(shape([[], []])).dominates(0, 1)).toBe(false);
});

test.each([
  ["pathsNodes", 4, "3 nodes"],
  ["paths", 5, "4 paths"],
  ["pathLengths", 6, "5 edges over all paths"],
])("a diamond is within a limit on %s of %i, and past one of %s", (limit, needed, words) => {
  const diamond = shape([[1, 2], [3], [3], []]);
  const value = vi.spyOn(INPUT_LIMITS, limit, "get").mockReturnValue(needed);
  expect(pathDominance(diamond).dominates(0, 3)).toBe(true);
  value.mockReturnValue(needed - 1);
  expect(() => pathDominance(diamond)).toThrow(
    new TooLarge(`the graph is too large for the paths oracle, whose limit is ${words}; use --oracle fast`),
  );
});
