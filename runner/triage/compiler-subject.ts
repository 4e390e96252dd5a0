/** Repeats and shrinks the failures of a compiler, one run at a time. */
import type { CompilerDriver } from "../drivers/compiler-driver.js";
import type { ModuleFinding } from "../run/finding.js";
import type { Setting } from "../run/harness.js";
import { runModule } from "../run/module-run.js";
import { ModuleShrinker } from "./module-shrinker.js";
import type { WithSubject } from "./triage.js";

export function compilerSubject(driver: CompilerDriver, setting: Omit<Setting, "signal">): WithSubject<ModuleFinding> {
  return (signal, use) => {
    const shrinkerOf = (finding: ModuleFinding): ModuleShrinker =>
      new ModuleShrinker((module) => runModule(driver, module, { ...setting, signal }), finding);
    const shrunk: ModuleFinding[] = [];
    return use({
      async repeat(finding) {
        const shrinker = shrinkerOf(finding);
        return (await shrinker.repeats()) ? { again: shrinker.best } : {};
      },
      async shrink(finding) {
        const shrinker = shrinkerOf(finding);
        // What has been gained by the time of a stop is kept.
        const isSmallest = await shrinker
          .shrink(shrunk)
          .catch((error) => (signal.aborted ? false : Promise.reject(error)));
        shrunk.push(shrinker.best);
        return { finding: shrinker.best, ...(!isSmallest && { partlyShrunk: true }) };
      },
    });
  };
}
