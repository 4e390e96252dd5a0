import { expect, test } from "vitest";
import { RandomSource } from "../../../generators/random/source.js";
import { SteadyMap } from "../../../properties/local/steady-map.js";

test("it holds what a Map would, through many deletions", () => {
  const random = RandomSource.seeded(1);
  const [steady, plain] = [new SteadyMap(), new Map()];
  for (let turn = 0; turn < 6000; turn++) {
    const key = random.between(turn - 5, turn);
    if (random.chance(0.7) && !plain.has(key)) {
      steady.add(key, { turn });
      plain.set(key, { turn });
    }
    const old = random.between(turn - 12, turn - 4);
    for (const map of turn % 50 > 0 ? [steady, plain] : []) for (const each of [old, turn - 13]) map.delete(each);
    expect(steady.size).toEqual(plain.size);
    expect(steady.has(old)).toEqual(plain.has(old));
    expect(steady.get(key)).toEqual(plain.get(key));
  }
  const turns = (values) => [...values].map(({ turn }) => turn).sort();
  expect(turns(steady.values())).toEqual(turns(plain.values()));
});
