// Prints the milliseconds that the library takes once it is warm: node warm.mjs DIALECT SOURCE
import fs from "node:fs";
import { assemble } from "../dist/index.mjs";

const BUDGET_MS = 1200;
const FEWEST_RUNS = 8;

const [dialect, fileName] = process.argv.slice(2);
const source = fs.readFileSync(fileName);
const times = [];
for (const end = performance.now() + BUDGET_MS; times.length < FEWEST_RUNS || performance.now() < end; ) {
  const start = performance.now();
  const { ok, diagnostics } = assemble(source, { dialect, fileName });
  times.push(performance.now() - start);
  if (!ok) throw new Error(diagnostics[0].message);
}
console.log(Math.min(...times));
