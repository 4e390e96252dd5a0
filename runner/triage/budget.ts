/**
 * What may be spent on repeating and shrinking failures. Work is counted, and not timed, so that the result is the same
 * on most machines. The clock only ends what a slow engine or a busy machine would drag out.
 */

/** A unit is about a millisecond with a quick engine. */
export const COST = { case: 0.3, step: 0.1, node: 1 / 300, restart: 40, hang: 600, largeHang: 3000 };

export class Budget {
  constructor(
    private left: number,
    /** As `performance.now` gives it. */
    private readonly deadline: number = Number.POSITIVE_INFINITY,
    private readonly whole?: Budget,
  ) {}

  get isSpent(): boolean {
    return this.left <= 0 || !this.hasSeconds(0);
  }

  hasSeconds(seconds: number): boolean {
    return performance.now() + 1000 * seconds < this.deadline;
  }

  spend(units: number): void {
    this.left -= units;
    this.whole?.spend(units);
  }

  /** A share of what is left, but at least `least` units. It ends early enough to leave `reserve` seconds. */
  part(share: number, { least = 0, reserve = 0 } = {}): Budget {
    const now = performance.now();
    return new Budget(Math.max(least, share * this.left), now + share * (this.deadline - 1000 * reserve - now), this);
  }
}
