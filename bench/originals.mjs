// Each drop-in beside its original: the table of docs/performance.md.
import { DIALECTS } from "./dialects.mjs";
import { fastestTimes, findProgram, run, usageOf } from "./measure.mjs";
import {
  checkOutput,
  folder,
  generate,
  milliseconds,
  onNode,
  outputOf,
  printHead,
  printRow,
  script,
  standalone,
} from "./workspace.mjs";

const EXECUTABLE = "executable";
const LIBRARY = "warm library";
const NODE = "Node";

const ROWS = [
  { program: "code", lines: 2_000, how: EXECUTABLE },
  { program: "code", lines: 20_000, how: EXECUTABLE },
  { program: "code", lines: 200_000, how: EXECUTABLE, without: "mads", showsMemory: true },
  { program: "macros", lines: 20_000, how: EXECUTABLE },
  { program: "data", lines: 20_000, how: EXECUTABLE, without: "mads" },
  { program: "listing", lines: 20_000, how: EXECUTABLE, workload: "code", wantsListing: true },
  { program: "procedures", lines: 20_000, how: EXECUTABLE, workload: "code", only: "mads", source: "mads.asm" },
  { program: "code", lines: 20_000, how: LIBRARY },
  { program: "code", lines: 20_000, how: NODE },
];

/** The rivals of one cell take turns for this long, so that the whole table needs about a minute. */
const CELL_MS = 650;

function argumentsOf({ source: usual, options, listing, positional }, { source = usual, wantsListing }) {
  return positional?.(source, wantsListing) ?? [...options, ...(wantsListing ? listing : []), source];
}

function originalCommand(dialect, row) {
  const program = dialect.original && findProgram(dialect.original);
  return program && [program, ...argumentsOf(dialect, row)];
}

function warmTime({ name, source }) {
  const { status, stdout, stderr } = run(script("warm.mjs", name, source), folder);
  if (status !== 0) throw new Error(stderr);
  return Number(stdout);
}

/** A dialect whose original does not run here is held against that of its `relative`, on the relative's own source. */
function measure(dialect, row) {
  const relative = DIALECTS.find(({ name }) => name === dialect.relative);
  const ours = (row.how === NODE ? onNode : standalone)(dialect.name, ...argumentsOf(dialect, row));
  const theirs = originalCommand(relative ?? dialect, row);
  const bytes = theirs && outputOf(theirs);
  checkOutput(ours, relative ? undefined : bytes);

  const rivals = [...(row.how === LIBRARY ? [] : [ours]), ...(bytes ? [theirs] : [])];
  const times = fastestTimes(rivals, folder, row.how === LIBRARY ? CELL_MS / 2 : CELL_MS);
  const [ourTime, theirTime] = row.how === LIBRARY ? [warmTime(dialect), ...times] : times;
  const usage = row.showsMemory && usageOf(ours, folder);
  const ratio = bytes ? (ourTime / theirTime).toFixed(2) : theirs ? "it fails" : "no original";
  return `${ratio} (${milliseconds(ourTime)}${usage ? `, ${usage.megabytes.toFixed(0)} MB` : ""})`;
}

/** A cell whose bytes differ says so, and fails the command once the rest of the table is there. */
function cellOf(dialect, row) {
  if (row.without === dialect.name || (row.only ?? dialect.name) !== dialect.name) return "";
  try {
    return measure(dialect, row);
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
    return "wrong";
  }
}

/** `choose` narrows a list down to the items that the user named by the given key. */
export function compareWithOriginals(choose) {
  const dialects = choose(DIALECTS, "name");
  printHead(["Program", "Lines", "How", ...dialects.map(({ title }) => title)]);
  for (const row of choose(choose(ROWS, "program"), "lines")) {
    generate(row.lines, row.workload ?? row.program);
    printRow([row.program, row.lines.toLocaleString("en"), row.how, ...dialects.map((each) => cellOf(each, row))]);
  }
}
