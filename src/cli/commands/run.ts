// poly65 run: runs a source or a binary in the simulator, and tells how it stopped.

import { LIMITS } from "../../base/limits.js";
import { plural } from "../../base/text.js";
import { Profile } from "../../debug/profile.js";
import { memoryRows, registersText, sourceRow, traceRow } from "../../debug/rows.js";
import type { Target } from "../../debug/target.js";
import type { Computer } from "../../machines/computer.js";
import type { Stop } from "../../machines/simulator.js";
import { aboutFile, CommandError, EXIT } from "../system/command-error.js";
import { printError, STDERR, STDOUT, show } from "../system/streams.js";
import { defineCommand, runCommand } from "./shared/arguments.js";
import { inputReader, Printer } from "./simulation/console.js";
import { addProgramOptions, addressIn, boot, loadTarget, type ProgramOptions } from "./simulation/targets.js";

interface RunOptions extends ProgramOptions {
  readonly dump?: string;
  readonly trace?: boolean;
  readonly profile?: boolean;
  readonly json?: boolean;
}

// range = address ["-" address]
function rangeOf(target: Target, text: string): [first: number, last: number] {
  const [, from = "", to = from] = /^([^-]*)(?:-(.*))?$/s.exec(text)!;
  const [first, last] = [addressIn(target, "--dump", from), addressIn(target, "--dump", to)];
  if (last < first) throw new CommandError(`--dump: ${text} ends before it starts`);
  return [first, last];
}

/** A trace that nobody reads any more, as in `--trace | head`, ends the run and gives no stop. */
function execute(computer: Computer, { map }: Target, options: RunOptions, printer: Printer): Stop | undefined {
  if (!options.trace && !options.profile) return computer.run(options.maxCycles);
  const profile = options.profile ? new Profile(computer, map) : undefined;
  let stop: Stop | undefined;
  while (stop === undefined && computer.cycles < options.maxCycles && printer.hasReader) {
    if (options.trace) printer.row(traceRow(computer, map, computer.pc, computer));
    stop = profile ? profile.step() : computer.step();
  }
  computer.flush();
  for (const row of profile?.report() ?? []) printer.row(row);
  return printer.hasReader ? (stop ?? "limit") : stop;
}

function summary(computer: Computer, { map }: Target, stop: Stop): string {
  const site = stop === "return" ? undefined : map.siteAt(computer.stopAddress, computer.memory);
  const counts = `${plural(computer.cycles, "cycle")}, ${plural(computer.instructions, "instruction")}`;
  return [
    `poly65: ${computer.explain(stop)}${stop === "limit" ? "; --max-cycles sets it" : ""}`,
    ...(site ? [`  ${sourceRow(site.line)}`] : []),
    `  ${registersText(computer)}  ${counts}`,
  ].join("\n");
}

function runFile(path: string, options: RunOptions): number {
  const target = loadTarget(path, options);
  if (target === undefined) return EXIT.failed;
  const [first, last] = options.dump === undefined ? [0, -1] : rangeOf(target, options.dump);
  const printer = new Printer(options.json ? STDERR : STDOUT);
  const read = inputReader();
  const computer = boot(path, target, options, {
    onOutput: options.json ? undefined : (text) => printer.print(text),
    readInput() {
      printer.flush();
      return read();
    },
  });

  const stop = aboutFile(path, () => execute(computer, target, options, printer));
  if (stop === undefined) return EXIT.done;
  const isStranded = stop === "jam" && computer.isInRom();
  // A program that prints and returns speaks for itself.
  const needsSummary = options.json ? isStranded : stop !== "return" || !printer.isUsed || options.profile;
  if (!options.json) for (const row of memoryRows(computer.memory, first, last)) printer.row(row);
  printer.flush();
  if (options.json) {
    const { pc, a, x, y, sp, p, cycles, instructions, output } = computer;
    const memory = [...computer.memory.subarray(first, last + 1)];
    show(STDOUT, `${JSON.stringify({ stop, pc, a, x, y, sp, p, cycles, instructions, memory, output })}\n`);
  }
  if (needsSummary) printError((printer.isInLine ? "\n" : "") + summary(computer, target, stop));
  return stop === "limit" || isStranded ? EXIT.failed : EXIT.done;
}

export function run(args: string[]): number | Promise<number> {
  const examples = ["poly65 run hello.asx", "poly65 run sort.bin --load 0x600 --dump 0x2000-0x20ff --profile"];
  const command = addProgramOptions(defineCommand("run", ...examples), LIMITS.cyclesInRun)
    .option("--dump <from-to>", "show this memory at the end")
    .option("--trace", "show each instruction, with its registers and its line of source")
    .option("--profile", "show where the cycles went, by routine and by line")
    .option("--json", "print the result as one line of JSON");
  return runCommand(command, args, () => runFile(command.args[0]!, command.opts<RunOptions>()));
}
