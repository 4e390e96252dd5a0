import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const dist = fileURLToPath(new URL("dist", import.meta.url));

export default defineConfig({
  // Tests name the source and run its build: the searches are several times slower through vitest's module loader.
  resolve: {
    alias: [
      {
        find: /^(?:\.\.\/){2,}((?:cli|commands|runner|reports|generators|properties|curry|model|support)\/.*|index\.js)$/,
        replacement: `${dist}/$1`,
      },
    ],
  },
  test: {
    include: ["test/**/*.test.ts", "examples/**/*.test.ts"],
    tags: [
      { name: "slow", description: "takes several seconds, so `npm run test:slow` runs it in place of `npm test`" },
    ],
    // No test measures time. This only ends one that is stuck.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    maxWorkers: "100%",
    isolate: false,
    server: { deps: { external: [/\/dist\//] } },
  },
});
