import { expect, test } from "vitest";
import { CycleSearch } from "../../../properties/local/cycle-search.js";
import { Mirror } from "../../../properties/local/mirror.js";
import { graphOf } from "./runs.js";

const onCycleOf = (length) =>
  new Mirror(graphOf(...Array.from({ length }, (_, n) => ["S", [(n + 1) % length], 0]))).rootCell;
const answers = (search, site, length) => Array.from({ length }, () => Number(search.findsCycleThrough(site))).join("");

test("a cycle of 8 edges is always found, and a longer one when the steps have paid for it", () => {
  expect(answers(new CycleSearch(-1000), onCycleOf(8), 3)).toBe("111");
  expect(answers(new CycleSearch(-1000), onCycleOf(9), 3)).toBe("000");
  expect(answers(new CycleSearch(-16), onCycleOf(44), 12)).toBe("010000100001");
  expect(answers(new CycleSearch(), onCycleOf(44), 12)).toBe("111111111111");
});

test("the search spends nothing on what is known to be on no cycle", () => {
  const rows = Array.from({ length: 17 }, (_, n) => ["S", [n === 16 ? 10 : n + 1], 0]);
  expect(new CycleSearch(-1000).findsCycleThrough(new Mirror(graphOf(...rows)).byId.get(10))).toBe(true);
});
