// Bundles TypeScript into JavaScript that Node can run. A few large files load far sooner than hundreds of small ones.
import { chmodSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, isAbsolute, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "rolldown";
import { explorerScript } from "./explorer.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const DIST = join(ROOT, "dist");

const COMMAND = "cli/main.ts";
const HELPERS = ["properties/smt/z3-process.ts", "runner/drivers/module-host.ts", "runner/search/worker.ts"];

/** The modules that run in a process, a thread or a page of their own. Nothing imports them. */
export const PROGRAMS = [COMMAND, ...HELPERS, "explorer/**"];

/** The dependencies that are slow to load as they are. Bundling zod leaves out its locales, and all else that is unused. */
const BUNDLED = ["commander", "zod"];

const isExternal = (id) => !id.startsWith(".") && !isAbsolute(id) && !BUNDLED.includes(id);

/** A file is left alone if it is up to date, since another run of the tests may be reading it. */
function update(file, text) {
  if (existsSync(file) && readFileSync(file, "utf8") === text) return;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
}

async function bundle(input, dir, options) {
  const { output } = await build({
    cwd: ROOT,
    input,
    platform: "node",
    external: isExternal,
    write: false,
    output: { dir, chunkFileNames: "chunks/[name].js", sourcemap: true, comments: false, ...options },
  });
  for (const { fileName, code, source } of output) update(join(dir, fileName), code ?? source);
}

/** The command is CommonJS, which Node loads sooner than ESM by a sixth of the time of a short command. */
async function bundleCommand() {
  const dir = join(DIST, "cli");
  await bundle(COMMAND, dir, { format: "cjs", strict: true });
  update(join(dir, "package.json"), '{ "type": "commonjs" }\n');
  chmodSync(join(dir, "main.js"), 0o755);
}

/** Writes the library, the programs and the explorer into dist/, each under the path of its source. */
export async function bundlePackage() {
  const entries = ["index.ts", ...HELPERS].map((file) => [file.replace(/\.ts$/, ""), file]);
  await bundle(Object.fromEntries(entries), DIST);
  await bundleCommand();
  update(join(DIST, "explorer/main.js"), await explorerScript(ROOT));
  for (const name of BUNDLED) {
    const folder = dirname(createRequire(import.meta.url).resolve(name));
    update(join(DIST, `LICENSE.${name}`), readFileSync(join(folder, "LICENSE"), "utf8"));
  }
}

/** Bundles a script that imports the source, such as a benchmark, and gives the path of the result. */
export async function bundleScript(script) {
  const dir = join(ROOT, ".scripts");
  await bundle(script, dir, { codeSplitting: false });
  return join(dir, basename(script));
}
