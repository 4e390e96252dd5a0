import { configDefaults, defineConfig } from "vitest/config";
import { PROGRAMS } from "./scripts/bundle.js";

/**
 * Vitest turns each use of an imported name into a call of a getter, which makes the searches several times slower.
 * This reads each name once. That is safe, since no imports form a circle and no export is ever reassigned. Every line
 * keeps its number.
 */
const importsAsConstants = {
  name: "imports-as-constants",
  enforce: "post",
  transform(code, id) {
    if (id.includes("node_modules")) return undefined;
    const asConstants = (_, names, path, at) =>
      `import * as module${at} from ${path}; const {${names.replaceAll(" as ", ": ")}} = module${at};`;
    return { code: code.replace(/^import \{([^}]*)\} from ("\.[^"]*");/gm, asConstants), map: null };
  },
};

export default defineConfig({
  plugins: [importsAsConstants],
  resolve: { alias: [{ find: /^bubblecheck$/, replacement: `${import.meta.dirname}/index.ts` }] },
  test: {
    include: ["test/**/*.test.ts", "examples/**/*.test.ts"],
    globalSetup: ["test/setup/bundle.ts", "test/setup/z3-answers.ts"],
    setupFiles: "test/setup/share-z3.ts",
    // No test imports these programs, so vitest cannot tell which tests run them.
    forceRerunTriggers: [...configDefaults.forceRerunTriggers, ...PROGRAMS.map((file) => `**/${file}`)],
    // No test measures time. This only ends one that is stuck.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    maxWorkers: "100%",
    // Most tests are short and make much garbage. So V8 gets a larger young generation, and optimises less eagerly.
    execArgv: [
      "--min-semi-space-size=32",
      "--max-semi-space-size=32",
      "--max-inlined-bytecode-size-cumulative=250",
      "--no-turbo-loop-peeling",
    ],
    isolate: false,
  },
});
