// Runs generated programs through an original and through its drop-in, and sends each verdict to the parent process.
// The drop-in runs in this process, since starting Node would take far longer than the work.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { Random } from "./random.mjs";
import { shrink } from "./shrink.mjs";

const [dialect, original, firstSeed, count] = process.argv.slice(2);
const generator = await import(`./generators/${dialect}.mjs`);
const { generate, hasFailed, comparable = (text) => text, printed, explain } = generator;
const dropIn = createRequire(import.meta.url)(`../../dist/commands/${generator.dropIn ?? dialect}.cjs`);
Object.assign(process.env, generator.environment);

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "poly65-differential-"));
process.on("exit", () => fs.rmSync(folder, { recursive: true }));
process.chdir(folder);

/** Takes the files that the run has made out of the folder. */
function outcomeOf({ status, stdout, stderr }, { files }) {
  const made = fs.readdirSync(".").filter((name) => !(name in files));
  const outputs = Object.fromEntries(made.map((name) => [name, comparable(fs.readFileSync(name, "latin1"), name)]));
  for (const name of made) fs.rmSync(name);
  return { status, outputs: { ...outputs, ...printed?.(stdout, stderr) } };
}

function runDropIn(args) {
  const { writeSync } = fs;
  const streams = { 1: "", 2: "" };
  fs.writeSync = (descriptor, bytes, ...rest) => {
    if (!(descriptor in streams)) return writeSync(descriptor, bytes, ...rest);
    streams[descriptor] += Buffer.from(bytes).toString("latin1");
    return bytes.length;
  };
  try {
    return { status: dropIn.run(args), stdout: streams[1], stderr: streams[2] };
  } finally {
    fs.writeSync = writeSync;
  }
}

function differenceOf(theirs, ours) {
  // Where the original crashes or hangs, any orderly end is right.
  if (theirs.status === null) return undefined;
  if (hasFailed(theirs.status) && hasFailed(ours.status)) return undefined;
  if (theirs.status !== ours.status) return `exit status ${ours.status}, not ${theirs.status}`;
  const names = Object.keys({ ...theirs.outputs, ...ours.outputs });
  const unlike = names.find((name) => theirs.outputs[name] !== ours.outputs[name]);
  return unlike && `${unlike} differs`;
}

/** The first line that differs, of each file that does. */
function unlikeLines(theirs, ours) {
  return Object.keys(theirs.outputs).flatMap((name) => {
    const [wanted, got] = [theirs, ours].map(({ outputs }) => outputs[name]?.split("\n") ?? []);
    const at = [...wanted, undefined].findIndex((line, index) => line !== got[index]);
    if (at < 0 || got.length === 0) return [];
    return `--- ${name}:${at + 1}, the original's and ours\n${JSON.stringify(wanted[at])}\n${JSON.stringify(got[at])}`;
  });
}

function compare(program) {
  for (const [name, lines] of Object.entries(program.files)) fs.writeFileSync(name, `${lines.join("\n")}\n`, "latin1");
  const { status, stdout, stderr } = spawnSync(original, program.args, { timeout: 3000, encoding: "latin1" });
  const theirs = outcomeOf({ status, stdout, stderr }, program);
  let difference;
  let unlike = [];
  try {
    const ours = outcomeOf(runDropIn(program.args), program);
    difference = differenceOf(theirs, ours);
    if (difference) unlike = unlikeLines(theirs, ours);
  } catch (error) {
    difference = `poly65 throws ${error}`;
  }
  for (const name of fs.readdirSync(".")) fs.rmSync(name);
  return {
    difference,
    unlike,
    isAssembled: status !== null && !hasFailed(status),
    said: stderr || (generator.speaksOnStdout ? stdout : ""),
  };
}

/** A smaller program must not fail for another reason. The original's last words tell which it is. */
function kindOf({ difference, isAssembled, said }) {
  return `${difference} ${
    isAssembled
      ? ""
      : said
          .trim()
          .replace(/.*[\n)]/s, "")
          .replace(/\d/g, "")
  }`;
}

for (let seed = Number(firstSeed); seed < Number(firstSeed) + Number(count); seed++) {
  const random = new Random(seed);
  const program = generate(random);
  const first = compare(program);
  const { difference, isAssembled } = first;
  const verdict = { seed, isAssembled, features: [...random.features], difference };
  if (difference) {
    verdict.program = shrink(program, (candidate) => kindOf(compare(candidate)) === kindOf(first));
    const { said, unlike } = compare(verdict.program);
    Object.assign(verdict, { said, unlike });
    verdict.reason = explain(Object.values(verdict.program.files).flat().join("\n"), verdict.said);
  }
  await new Promise((resolve) => process.send(verdict, resolve));
}
process.disconnect();
