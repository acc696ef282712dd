// Times poly65 on generated programs: node bench/run.mjs [TABLE...] [DIALECT...] [PROGRAM...] [LINES...]
// Without a table's name it prints the first. A ratio is given only if both programs wrote the same bytes.
import os from "node:os";
import { timeEdits } from "./editing.mjs";
import { compareFrames } from "./frames.mjs";
import { measureLimits } from "./limits.mjs";
import { compareWithOriginals } from "./originals.mjs";
import { compareWithOthers } from "./others.mjs";
import { compareSimulators } from "./simulator.mjs";

const TABLES = [
  { name: "originals", print: compareWithOriginals },
  { name: "others", print: compareWithOthers },
  { name: "simulator", print: compareSimulators },
  { name: "frames", print: compareFrames },
  { name: "editing", print: timeEdits },
  { name: "limits", print: measureLimits },
];

/** The items that the command line names, or else `usual`. */
function choose(items, key, usual = items) {
  const named = items.filter((item) => process.argv.includes(String(item[key])));
  return named.length > 0 ? named : usual;
}

console.log(`Node ${process.version}, ${os.availableParallelism()} x ${os.cpus()[0].model}`);
for (const { print } of choose(TABLES, "name", TABLES.slice(0, 1))) await print(choose);
