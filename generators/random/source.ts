import { type Arbitrary, integer, nat, noBias, noShrink, Random } from "fast-check";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";

/** The few kinds of draw that the generators need, from fast-check's source of randomness. */
export class RandomSource {
  /** fast-check's runner gives a `biasFactor` when it wants about one value in so many to be an edge case. */
  constructor(
    private readonly random: Random,
    private readonly biasFactor?: number,
  ) {}

  static seeded(seed: number): RandomSource {
    return new RandomSource(new Random(xoroshiro128plus(scramble(seed))));
  }

  /**
   * The stream of one unit of work, which the numbers in `path` identify. It depends on nothing but these and the seed,
   * so it is the same on whichever worker runs the unit.
   */
  static at(seed: number, ...path: number[]): RandomSource {
    return RandomSource.seeded(seedAt(seed, ...path));
  }

  /** From `min` to `max`, both included. */
  between(min: number, max: number): number {
    // Without the `| 0`, V8 takes the result for a float, and turns every array that it reaches into one of floats.
    return this.random.nextInt(min, max) | 0;
  }

  /** Under bias, now and then a number close to `min` or to `max`, as fast-check picks those. Otherwise undefined. */
  extreme(min: number, max: number): number | undefined {
    if (this.biasFactor === undefined || this.between(1, this.biasFactor) > 1) return undefined;
    return integer({ min, max }).generate(this.random, 1).value | 0;
  }

  chance(probability: number): boolean {
    return this.between(0, 999) < probability * 1000;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.between(0, items.length - 1)];
  }
}

/** A seed of 32 bits, from one of up to 53 and a path. */
export function seedAt(seed: number, ...path: number[]): number {
  return path.reduce((mixed, number) => scramble(mixed) + number, seed ^ scramble(seed / 2 ** 32));
}

/** No seed is simpler than another, or more of an edge case. */
export const seedArbitrary: Arbitrary<number> = noShrink(noBias(nat()));

/** Spreads nearby seeds far apart, so that their streams do not begin alike. A bijection on 32 bits. */
export function scramble(seed: number): number {
  let x = Math.imul(seed ^ (seed >>> 16), 0x45d9f3b);
  x = Math.imul(x ^ (x >>> 16), 0x45d9f3b);
  return x ^ (x >>> 16);
}
