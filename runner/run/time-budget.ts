/** The time that an engine may spend on one size of a scaled run. Each step that it takes earns it a little more. */

/** The seconds that a step earns, and that each node of the state before it does. */
export interface Rate {
  step: number;
  node: number;
}

const SECONDS_AT_START = 3;

export class TimeBudget {
  steps = 0;
  /** In seconds. */
  slowestReply = 0;
  private secondsLeft = SECONDS_AT_START;

  /** The engine may take `slack` times as long as the rate allows. */
  constructor(
    private readonly rate: Rate,
    private readonly slack: number,
  ) {}

  get isSpent(): boolean {
    return this.secondsLeft < 0;
  }

  countStep(nodes: number): void {
    this.steps++;
    this.secondsLeft += this.rate.step + this.rate.node * nodes;
  }

  countReply(seconds: number): void {
    this.secondsLeft -= seconds / this.slack;
    this.slowestReply = Math.max(this.slowestReply, seconds);
  }
}
