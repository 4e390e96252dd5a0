import type { Driver } from "../drivers/driver.js";
import { type EngineSpec, infoOf, withDriver } from "../drivers/open.js";
import { type Harness, harnessFor, type Setting } from "./harness.js";

/** Starts the engine, tells the tally what it declared, and lends `use` a harness for it. */
export function withEngine<T>(
  engine: EngineSpec,
  setting: Setting,
  use: (harness: Harness<Driver>) => Promise<T>,
): Promise<T> {
  return withDriver(engine, setting, (driver) => {
    const harness = harnessFor(driver, setting);
    harness.tally.engine = infoOf(engine, driver);
    for (const remark of driver.declared.remarks) harness.tally.note(remark);
    return use(harness);
  });
}
