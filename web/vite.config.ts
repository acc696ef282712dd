import { defineConfig } from "vite";
import { romSources } from "../scripts/rom-sources.mjs";

const rolldownOptions = { checks: { bundlerTimings: false } };

export default defineConfig({
  // Relative addresses in one flat folder, so that the site works anywhere on any static server.
  base: "./",
  // The parts of the language server that the worker calls need its types, and none of its protocol.
  resolve: { alias: { "vscode-languageserver": "vscode-languageserver-types" } },
  plugins: [romSources()],
  worker: { format: "es", plugins: () => [romSources()], rolldownOptions },
  build: {
    outDir: "../dist/playground",
    emptyOutDir: true,
    assetsDir: "",
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1000,
    rolldownOptions,
  },
});
