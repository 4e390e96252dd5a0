// Builds the package in dist/: its types by tsc, and its code by bundle.js.
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { bundlePackage } from "./bundle.js";

const typescript = dirname(createRequire(import.meta.url).resolve("typescript/package.json"));
rmSync("dist", { recursive: true, force: true });
const { status } = spawnSync(process.execPath, [join(typescript, "bin", "tsc")], { stdio: "inherit" });
if (status !== 0) process.exit(1);
await bundlePackage();
