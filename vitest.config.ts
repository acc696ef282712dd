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
/** `--mode emulators` runs the tests that need the real Atari800 and VICE. */
const FOR_EMULATORS = { include: ["test/emulators/*.test.ts"] };
const FOR_NODE = { include: ["test/**/*.test.ts"], exclude: ["test/{standalone,emulators}/**"] };

export default defineConfig(({ mode }) => ({
  plugins: [romSources()],
  test: {
    ...(mode === "standalone" ? FOR_STANDALONE : mode === "emulators" ? FOR_EMULATORS : FOR_NODE),
    // The engine keeps no module state, so test files can share one load of it.
    isolate: false,
    maxWorkers: availableParallelism(),
    maxConcurrency: 2,
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
}));
