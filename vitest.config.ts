import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { romSources } from "./scripts/rom-sources.mjs";

const STANDALONE = fileURLToPath(new URL("dist/poly65", import.meta.url));

/** `--mode standalone` turns the tests that run commands on the one executable. */
const FOR_STANDALONE = {
  include: ["test/{cli,conformance,standalone}/**/*.test.ts"],
  env: { POLY65_EXECUTABLE: STANDALONE },
};
const FOR_NODE = { include: ["test/**/*.test.ts"], exclude: ["test/standalone/**"] };

export default defineConfig(({ mode }) => ({
  plugins: [romSources()],
  test: {
    ...(mode === "standalone" ? FOR_STANDALONE : FOR_NODE),
    // The engine keeps no module state, so test files can share one load of it.
    isolate: false,
    maxWorkers: availableParallelism(),
    maxConcurrency: 2,
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
}));
