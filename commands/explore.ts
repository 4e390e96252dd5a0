/** `explore`: the page in which any graph can be tried. Its script is explorer/, which the build has bundled. */
import { createHash } from "node:crypto";
import { basename } from "node:path";
import type { SourceFile } from "../model/notation/syntax.js";
import { mostBytesOf, runsIn } from "../runner/explored/files.js";
import { readText } from "../runner/files/text.js";
import { packageText, VERSION } from "../support/package.js";

/** A file that the page could not open is refused here. The page may be passed on, so it holds no path. */
export async function readExplored(file: string): Promise<SourceFile> {
  const text = await readText(file, mostBytesOf(file));
  for (const run of runsIn({ file, text })) if (run.recorder !== undefined) await run.walk();
  return { file: basename(file), text };
}

/** It lets only its own script run, and makes no request. Policies are compiled to functions, and Graphviz is WebAssembly. */
export function explorerPage(opened?: SourceFile): string {
  const script = packageText("dist/explorer/main.js");
  const hash = createHash("sha256").update(script).digest("base64");
  const policy = `default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash}' 'unsafe-eval'`;
  const data = JSON.stringify(opened ?? null).replaceAll("<", "\\u003c");
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="generator" content="bubblecheck ${VERSION}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}; base-uri 'none'; form-action 'none'">
<title>bubblecheck explorer</title></head>
<body><noscript>The explorer needs JavaScript. The command <code>bubblecheck step</code> takes the same steps in a terminal.</noscript>
<script type="application/json" id="opened">${data}</script>
<script type="module">${script}</script>
</body></html>
`;
}
