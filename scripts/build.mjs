// Builds dist/: the launcher, one bundle for each command, the library for ESM and CommonJS with its types,
// and the playground.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { build as buildSite } from "vite";
import { importSource, noticesOf, readJson } from "./bundling.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const common = {
  bundle: true,
  target: "node20",
  metafile: true,
  logLevel: "warning",
  // Its main file is a UMD module, whose `require` calls no bundler can follow.
  alias: { "jsonc-parser": "jsonc-parser/lib/esm/main.js" },
  define: { POLY65_VERSION: JSON.stringify(readJson("package.json").version), POLY65_STANDALONE: "false" },
};
const forNode = { ...common, platform: "node", format: "cjs", outExtension: { ".js": ".cjs" } };
const commands = {
  ...forNode,
  entryPoints: ["src/cli/commands/*.ts", "src/cli/drop-ins/*.ts"],
  entryNames: "[name]",
  outdir: "dist/commands",
  // Each start reads the whole bundle. Names are kept, for stack traces and profiles.
  minifyWhitespace: true,
  minifySyntax: true,
  legalComments: "none",
  plugins: [withoutSubprocesses()],
};
const library = { ...common, platform: "browser", entryPoints: ["src/index.ts"] };

/** Commander loads child_process, at a tenth of Node's start, for subcommands that are programs. We have none. */
function withoutSubprocesses() {
  return {
    name: "without-subprocesses",
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
        importer.includes("commander") ? { path, namespace: "unused" } : undefined,
      );
      onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "" }));
    },
  };
}

function writeTypes() {
  const manifest = createRequire(import.meta.url).resolve("typescript/package.json");
  const tsc = path.join(path.dirname(manifest), readJson(manifest).bin.tsc);
  execFileSync(process.execPath, [tsc, "-p", "tsconfig.types.json"], { stdio: "inherit" });
  // One set of declarations serves both module systems, because ESM may import CommonJS.
  fs.writeFileSync("dist/types/package.json", '{ "type": "commonjs" }\n');
  fs.writeFileSync("dist/index.d.mts", 'export * from "./types/index.js";\n');
}

/** The schema names every dialect, option and warning, so it is taken from the code that knows them. */
async function writeSchema() {
  const { projectSchema } = await importSource("src/cli/commands/project/schema.ts", common);
  fs.writeFileSync("dist/poly65.schema.json", `${JSON.stringify(projectSchema(), null, 2)}\n`);
}

/** Gives the paths of the modules in the page and its worker. */
async function buildPlayground() {
  const inputs = [];
  const plugins = () => [{ name: "inputs", renderChunk: (_, chunk) => void inputs.push(...chunk.moduleIds) }];
  await buildSite({ root: "web", logLevel: "warn", plugins: plugins(), worker: { plugins } });
  return inputs;
}

fs.rmSync("dist", { recursive: true, force: true });
const [playgroundInputs, ...results] = await Promise.all([
  buildPlayground(),
  build({ ...forNode, entryPoints: { poly65: "src/cli/launcher.ts" }, outdir: "dist" }),
  build(commands),
  build({ ...library, format: "esm", outfile: "dist/index.mjs" }),
  build({ ...library, format: "cjs", platform: "node", outfile: "dist/index.cjs" }),
]);
fs.chmodSync("dist/poly65.cjs", 0o755);
writeTypes();
await writeSchema();
const inputs = [...playgroundInputs, ...results.flatMap((result) => Object.keys(result.metafile.inputs))];
fs.writeFileSync("dist/THIRD-PARTY-NOTICES.md", noticesOf(inputs));
