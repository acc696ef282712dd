// Builds dist/poly65, one executable that needs no Node. Arguments go to `bun build`, such as --target=bun-darwin-arm64.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const { version } = JSON.parse(fs.readFileSync("package.json", "utf8"));

/** Bun's install script moves the program out of its platform's package, but npm does not always run that script. */
function findBun() {
  const unmoved = fs.readdirSync("node_modules/@oven").flatMap((name) => {
    return ["bun", "bun.exe"].map((file) => `node_modules/@oven/${name}/bin/${file}`);
  });
  return [...unmoved, "node_modules/bun/bin/bun.exe"].find((file) => spawnSync(file, ["--version"]).status === 0);
}

const bun = findBun();
if (bun === undefined) throw new Error("Bun is missing, or has no build for this machine: run npm ci");
// Most builds are over before a JIT has warmed up, so machine code made now takes half the time of bytecode.
// Bun makes machine code only for the system that it runs on.
const isForAnotherSystem = process.argv.some((argument) => argument.startsWith("--target"));
const { status, stdout, stderr } = spawnSync(bun, [
  "build",
  "--compile",
  ...(isForAnotherSystem ? ["--bytecode"] : ["--aot", "--trim", "--no-compile-function-source"]),
  `--define=POLY65_VERSION=${JSON.stringify(version)}`,
  // Files in the user's folder must not steer the runtime.
  "--no-compile-autoload-dotenv",
  "--no-compile-autoload-bunfig",
  "--define=POLY65_STANDALONE=true",
  "--asset=dist/playground",
  "--outfile=dist/poly65",
  ...process.argv.slice(2),
  "src/cli/standalone.ts",
]);
if (status !== 0) process.stderr.write(`${stdout}${stderr}`);
process.exitCode = status ?? 1;
