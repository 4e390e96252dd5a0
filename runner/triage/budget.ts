/**
 * What may be spent on shrinking failures. Work is counted in units, and not timed, so that the result is the same on
 * most machines. There is also a deadline, which matters only with a slow engine or on a busy machine.
 */

/** The units charged for each case, step, node and so on. A unit is about a millisecond with a quick engine. */
export const COST = { case: 0.3, step: 0.1, node: 1 / 300, restart: 40, hang: 600, largeHang: 3000 };

export class Budget {
  constructor(
    private left: number,
    /** A time on the clock of `performance.now`. */
    private readonly deadline: number = Number.POSITIVE_INFINITY,
    /** The budget that this is a part of. What is spent here is spent there too. */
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

  /**
   * A budget with `share` of the units that are left, but at least `least`; and with that share of the time that is
   * left once `reserve` seconds are set aside.
   */
  part(share: number, { least = 0, reserve = 0 } = {}): Budget {
    const now = performance.now();
    return new Budget(Math.max(least, share * this.left), now + share * (this.deadline - 1000 * reserve - now), this);
  }
}
