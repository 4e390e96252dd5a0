import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** This code runs from the source and from several bundles. Above each of those is the folder that holds schemas/. */
function rootAbove(path: string): string {
  const folder = dirname(path);
  return folder === path || existsSync(join(folder, "schemas")) ? folder : rootAbove(folder);
}

const ROOT = rootAbove(fileURLToPath(import.meta.url));

export const VERSION: string = JSON.parse(packageText("package.json")).version;

/** The path of a file that ships in the package, such as "examples/programs". */
export function packagePath(name: string): string {
  return join(ROOT, name);
}

/** The text of such a file. */
export function packageText(name: string): string {
  return readFileSync(packagePath(name), "utf8");
}

/** The path of a program that runs in a thread or process of its own. scripts/bundle.js lists them. */
export function scriptPath(name: string): string {
  return packagePath(`dist/${name}.js`);
}
