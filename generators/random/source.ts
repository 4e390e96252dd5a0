import { Random } from "fast-check";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";

/** The few kinds of draw that the generators need, from fast-check's source of randomness. */
export class RandomSource {
  constructor(private readonly random: Random) {}

  static seeded(seed: number): RandomSource {
    return new RandomSource(new Random(xoroshiro128plus(scramble(seed))));
  }

  /**
   * The stream of one unit of work, which the numbers in `path` identify. It depends on nothing but these and the seed,
   * so it is the same on whichever worker runs the unit.
   */
  static at(seed: number, ...path: number[]): RandomSource {
    return RandomSource.seeded(
      path.reduce((mixed, number) => scramble(mixed) + number, seed ^ scramble(seed / 2 ** 32)),
    );
  }

  /** From `min` to `max`, both included. */
  between(min: number, max: number): number {
    // Without the `| 0`, V8 takes the result for a float, and turns every array that it reaches into one of floats.
    return this.random.nextInt(min, max) | 0;
  }

  chance(probability: number): boolean {
    return this.between(0, 999) < probability * 1000;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.between(0, items.length - 1)];
  }
}

/** Spreads nearby seeds far apart, so that their streams do not begin alike. A bijection on 32 bits. */
export function scramble(seed: number): number {
  let x = Math.imul(seed ^ (seed >>> 16), 0x45d9f3b);
  x = Math.imul(x ^ (x >>> 16), 0x45d9f3b);
  return x ^ (x >>> 16);
}
