/** Repeats and shrinks the failures of a compiler, one run at a time. */
import type { CompilerDriver } from "../drivers/compiler-driver.js";
import type { ModuleFinding } from "../run/finding.js";
import type { Setting } from "../run/harness.js";
import { runModule } from "../run/module-run.js";
import { ModuleShrinker } from "./module-shrinker.js";
import type { Repetition, Subject, SubjectSource } from "./triage.js";

/** `hasOverlapped` is whether the search ran the command several times at once. */
export function compilerSubject(
  driver: CompilerDriver,
  setting: Omit<Setting, "signal">,
  hasOverlapped: boolean,
): SubjectSource<ModuleFinding> {
  function subjectFor(signal: AbortSignal): Subject<ModuleFinding> {
    const shrinkerOf = (finding: ModuleFinding): ModuleShrinker =>
      new ModuleShrinker((module) => runModule(driver, module, { ...setting, signal }), finding);
    return {
      async repeat(finding): Promise<Repetition<ModuleFinding>> {
        const shrinker = shrinkerOf(finding);
        return (await shrinker.repeats()) ? { again: shrinker.best } : {};
      },
      async shrink(finding) {
        const shrinker = shrinkerOf(finding);
        // What has been gained by the time of a stop is kept.
        const isSmallest = await shrinker.shrink().catch((error) => (signal.aborted ? false : Promise.reject(error)));
        return { finding: shrinker.best, ...(!isSmallest && { partlyShrunk: true }) };
      },
    };
  }
  return {
    withSubject: (signal, use) => use(subjectFor(signal)),
    // Runs that overlap may print each other's values. A fault in a trace stands whichever module it is of.
    isOwnEvidence: ({ property }) => property !== "protocol" && !(property === "values" && hasOverlapped),
  };
}
