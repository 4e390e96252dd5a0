import { DEFAULT_REPLY_TIMEOUT } from "../../support/limits.js";
import type { Driver } from "../drivers/driver.js";
import { driverFor, type EngineSpec, infoOf } from "../drivers/open.js";
import { type Harness, harnessFor, type Setting } from "./harness.js";

/** Starts the engine, and lends `use` a harness for it. However that ends, no process is left behind. */
export async function withEngine<T>(
  engine: EngineSpec,
  setting: Setting,
  use: (harness: Harness<Driver>) => Promise<T>,
): Promise<T> {
  const driver = driverFor(engine, setting.replyTimeout ?? DEFAULT_REPLY_TIMEOUT, setting.signal);
  try {
    await driver.restart();
    const harness = harnessFor(driver, setting);
    harness.tally.engine = infoOf(engine, driver);
    for (const remark of driver.declared.remarks) harness.tally.note(remark);
    return await use(harness);
  } finally {
    await driver.close();
  }
}
