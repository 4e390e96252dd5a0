/** Runs the modules of one search of a compiler, and keeps what they show. */
import type { CompilerDriver } from "../drivers/compiler-driver.js";
import type { Found, ModuleFinding } from "../run/finding.js";
import type { Setting } from "../run/harness.js";
import { type Module, type ModuleRun, runModule } from "../run/module-run.js";
import { isBetter, Tally } from "../run/tally.js";

export class ModuleTally {
  readonly tally: Tally<ModuleFinding>;
  /** Whether the command has run several times at once. */
  hasOverlapped = false;
  /** Of the modules so far whose traces lost precision, the one of lowest rank. */
  precisionLoss: ModuleFinding | undefined;
  private running = 0;

  constructor(
    readonly driver: CompilerDriver,
    readonly setting: Setting,
    onFailure: (kind: string) => void,
  ) {
    this.tally = new Tally(onFailure);
  }

  async runModule(module: Module): Promise<ModuleRun> {
    this.hasOverlapped ||= this.running > 0;
    this.running++;
    return runModule(this.driver, module, this.setting).finally(() => this.running--);
  }

  keepAll({ findings, precisionLoss: loss }: ModuleRun, foundOf: (finding: ModuleFinding) => Found): void {
    for (const finding of findings) this.keep(finding, foundOf(finding));
    if (loss && isBetter(foundOf(loss), this.precisionLoss)) this.precisionLoss = { ...loss, found: foundOf(loss) };
  }

  /** Wrong values count once for each goal that has any. */
  keep(finding: ModuleFinding, found: Found): void {
    this.tally.keep({ ...finding, found });
    this.tally.countFailure(finding.kind, finding.kind === "values" ? Math.max(1, finding.origin.suspects.length) : 1);
  }
}
