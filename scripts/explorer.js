// Bundles explorer/ with all that it imports, as one script that can stand inside a page.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "rolldown";

/** The file of explorer/platform/ that takes the place of an import, if one does. */
function standInFor(id, importer) {
  if (id.endsWith("support/package.js")) return "package.ts";
  return id === "node:timers/promises" && importer.endsWith("yield-timer.ts") ? "timers.ts" : undefined;
}

/** The libraries in the script whose own code has no notice. */
const LICENCES = ["zod", "@dagrejs/graphlib"];

export async function explorerScript(root) {
  const textOf = (name) => readFileSync(join(root, name), "utf8");
  const policies = readdirSync(join(root, "model/policies")).filter((name) => name.endsWith(".curry"));
  const shipped = ["curry/lowering/Prelude.curry", ...policies.map((name) => `model/policies/${name}`)];
  const { output } = await build({
    cwd: root,
    input: "explorer/main.ts",
    platform: "browser",
    write: false,
    plugins: [
      {
        name: "browser",
        resolveId(id, importer) {
          const standIn = standInFor(id, importer);
          if (standIn) return join(root, "explorer/platform", standIn);
          return id.startsWith("node:") ? { id, external: true, moduleSideEffects: false } : undefined;
        },
      },
    ],
    transform: {
      define: {
        PACKAGE_FILES: JSON.stringify(Object.fromEntries(shipped.map((name) => [name, textOf(name)]))),
        PACKAGE_VERSION: JSON.stringify(JSON.parse(textOf("package.json")).version),
        "process.platform": '"linux"',
      },
    },
    output: { codeSplitting: false, minify: true, comments: { legal: true } },
  });
  const [{ code }] = output;
  // Some modules also read files or start processes. The explorer calls none of that, so the bundler has left it out.
  const [leftOver] = code.match(/["'`]node:[\w/]+["'`]|[\0\r]/) ?? [];
  if (leftOver) throw new Error(`a page cannot run the explorer, since it holds ${JSON.stringify(leftOver)}`);
  const notices = LICENCES.map((name) => `/*! ${name}\n${textOf(`node_modules/${name}/LICENSE`)}*/\n`);
  return (notices.join("") + code).replace(/<(?=\/script|!--)/gi, "\\x3c");
}
