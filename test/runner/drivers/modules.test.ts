// Engines as modules, built and logging as real ones are.
import { describe, expect, test } from "vitest";
import { check, parseGraph } from "../../../index.js";
import { toFlat } from "../../../model/formats/graphs.js";
import { lineOf } from "../../../runner/drivers/requests.js";
import { ROOT, workspace } from "../../helpers/workspace.js";

const { write, path } = workspace();
const SMALL = { nodes: 2, runs: 5, workers: 1 };
const SWITCHABLE = JSON.stringify(`${ROOT}/test/engines/switchable.js`);

describe("a correct module passes", () => {
  test.each([
    [
      "that writes to descriptor 1 directly",
      "loud.mjs",
      `import { writeSync } from "node:fs";
       const engine = (await import(${SWITCHABLE})).switchable();
       console.log("ready");
       export default { ...engine, load(graph) { writeSync(1, '{"graph":1}\\n'.repeat(9000)); return engine.load(graph); } };`,
    ],
    [
      "that tsc compiled to CommonJS",
      "compiled.cjs",
      `Object.defineProperty(exports, "__esModule", { value: true });
       exports.default = async () => (await import(${SWITCHABLE})).switchable();`,
    ],
    ["that imports through tsconfig paths", "aliased/engine.ts", `export { default } from "@core/make";`],
    ["beside a tsconfig that cannot be read", "broken/engine.ts", `export { default } from "../aliased/core/make";`],
  ])("%s", async (_, file, source) => {
    write(
      "aliased/tsconfig.json",
      '{ /* as people write it */ "compilerOptions": { "paths": { "@core/*": ["./core/*"] } } }',
    );
    write("aliased/core/make.ts", `import { switchable } from ${SWITCHABLE}; export default () => switchable();`);
    write("broken/tsconfig.json", { extends: "@absent/base" });
    expect(await check({ module: write(file, source) }, SMALL)).toMatchObject({ verdict: "holds", problems: [] });
  });
});

test("what a module printed is shown when it breaks down", async () => {
  const module = write(
    "dies.mjs",
    `export default { load() { console.log("last words"); process.exit(4); }, bubble() {} };`,
  );
  const { counterexamples } = await check({ module }, { nodes: 3, runs: 0, workers: 1 });
  expect(counterexamples).toMatchObject([{ kind: "load-crash", stderr: "last words" }]);
});

test("a label may hold a character at which some readers end a line", async () => {
  const graph = parseGraph('h (#"a\\u2028b\\u2029\\u0085" ? B)');
  expect(lineOf({ op: "load", graph: toFlat(graph) })).toMatch(/^[ -~]+\n$/);
  write("corpus/case.json", { graph, steps: [{ op: "bubble", at: [0] }] });
  const module = `${ROOT}/examples/typescript/engine.ts`;
  expect(await check({ module }, { nodes: 0, runs: 0, corpus: path("corpus") })).toMatchObject({ verdict: "holds" });
});
