// Compares poly65 with the originals in $ORIGINALS on random programs, and shrinks each difference to a few lines:
//   node test/differential/run.mjs [DIALECT...] [--count N] [--seed N]
//
// A file in generators/ is named after its original, and exports
//   dropIn, environment     optional: the drop-in, if it has another name, and the variables that it needs
//   speaksOnStdout          optional: whether the original prints its errors there
//   generate(random)        a program: { args, files }, each file a list of lines
//   hasFailed(status)       whether an exit status of the original means an error
//   explain(source, said)   the documented fault of the original that a shrunk program shows, if any
//   comparable(text, name)  optional: an output file without what may differ, such as a date
//   printed(stdout, stderr) optional: the parts of the two streams that must agree, by name
import { fork } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { count: { type: "string", default: "2000" }, seed: { type: "string", default: "1" } },
});
const generators = fs.readdirSync(new URL("generators", import.meta.url)).map((file) => path.parse(file).name);

function countsOf(names) {
  const counts = new Map();
  for (const name of names.toSorted()) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts].map(([name, count]) => `${name} (${count})`).join(", ") || "none";
}

function show(dialect, { seed, difference, program, said, unlike }) {
  console.log(`\n${dialect}, seed ${seed}: ${difference}\n$ ${dialect} ${program.args.join(" ")}`);
  for (const [name, lines] of Object.entries(program.files)) {
    if (lines.length > 0) console.log(`--- ${name}\n${lines.join("\n")}`);
  }
  if (said) console.log(`--- the original says\n${said.trimEnd()}`);
  for (const lines of unlike) console.log(lines);
}

async function agrees(dialect) {
  const original = path.resolve(process.env.ORIGINALS ?? "", dialect);
  if (process.env.ORIGINALS === undefined || !fs.existsSync(original)) {
    console.error(`${dialect}: set ORIGINALS to a folder that holds the original ${dialect}`);
    return false;
  }
  const verdicts = [];
  const isUnexplained = ({ difference, reason }) => difference && !reason;
  const worker = fork(new URL("compare.mjs", import.meta.url), [dialect, original, values.seed, values.count], {
    stdio: "ignore",
  });
  worker.on("message", (verdict) => {
    verdicts.push(verdict);
    if (isUnexplained(verdict)) show(dialect, verdict);
  });
  await once(worker, "close");
  const assembled = verdicts.filter(({ isAssembled }) => isAssembled);
  const unexplained = verdicts.filter(isUnexplained).length;
  console.log(`\n${dialect}: ${verdicts.length} of ${values.count} programs compared, ${assembled.length} assembled`);
  console.log(`  features of those: ${countsOf(assembled.flatMap(({ features }) => features))}`);
  console.log(`  documented differences: ${countsOf(verdicts.flatMap(({ reason }) => reason ?? []))}`);
  console.log(`  unexplained differences: ${unexplained}`);
  return unexplained === 0 && verdicts.length === Number(values.count) && assembled.length > verdicts.length / 2;
}

for (const dialect of positionals.length > 0 ? positionals : generators) {
  if (!(await agrees(dialect))) process.exitCode = 1;
}
