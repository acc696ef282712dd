// What the tables share: a folder with generated programs, the commands that run poly65, and Markdown.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { OUTPUT } from "./dialects.mjs";
import { run } from "./measure.mjs";

const LINES_PER_ROUTINE = 40;
const fileOf = (name) => fileURLToPath(new URL(name, import.meta.url));

export const folder = fs.mkdtempSync(path.join(os.tmpdir(), "poly65-bench-"));
process.on("exit", () => fs.rmSync(folder, { recursive: true }));

export const script = (name, ...args) => [process.execPath, fileOf(name), ...args];
export const onNode = (...args) => script("../dist/poly65.cjs", ...args);
export const standalone = (...args) => [fileOf("../dist/poly65"), ...args];

export function generate(lines, workload) {
  run(script("generate.mjs", folder, String(lines / LINES_PER_ROUTINE), workload), folder);
}

/** Undefined if the command fails. */
export function outputOf(command) {
  const file = path.join(folder, OUTPUT);
  fs.rmSync(file, { force: true });
  return run(command, folder).status === 0 ? fs.readFileSync(file) : undefined;
}

/** No time is worth showing for a failure, or for other bytes than these, if any are given. */
export function checkOutput(command, bytes) {
  const output = outputOf(command);
  if (!output?.equals(bytes ?? output)) throw new Error(`${command.join(" ")} fails, or gives other bytes`);
}

export const milliseconds = (time) => `${time.toFixed(time < 100 ? 1 : 0)} ms`;
export const withRatio = (time, theirs) => milliseconds(time) + (theirs ? ` (${(time / theirs).toFixed(2)})` : "");
export const printRow = (cells) => console.log(`| ${cells.join(" | ")} |`);

export function printHead(columns) {
  console.log();
  printRow(columns);
  printRow(columns.map(() => "---"));
}
