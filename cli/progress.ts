import { printable } from "../support/text.js";
import type { Terminal } from "./terminal.js";

/** On a terminal, one line that keeps changing. Anywhere else, a plain line for each stage. Both go to stderr. */
export class Progress {
  private readonly stages = new Set<string>();
  private readonly announced = new Set<string>();
  private shownAt = 0;

  constructor(private readonly stderr: Terminal["stderr"]) {}

  readonly show = (stage: string, detail = ""): void => {
    const { stderr } = this;
    const isNew = !this.stages.has(stage);
    this.stages.add(stage);
    if (!stderr.isTTY) {
      if (isNew) stderr.write(`${stage}\n`);
    } else if (isNew || Date.now() - this.shownAt >= 100) {
      this.shownAt = Date.now();
      stderr.write(`\r\x1b[K${printable(`${stage} … ${detail}`).slice(0, (stderr.columns || 80) - 1)}`);
    }
  };

  /** A line that stays. A command that makes several searches may meet the same failure in each. */
  readonly announce = (title: string): void => {
    if (this.announced.has(title)) return;
    this.announced.add(title);
    this.clear();
    this.stderr.write(`found a failure: ${printable(title)}\n`);
  };

  clear(): void {
    if (this.stderr.isTTY && this.stages.size > 0) this.stderr.write("\r\x1b[K");
  }
}
