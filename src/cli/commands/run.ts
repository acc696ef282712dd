// poly65 run: runs a source or a binary in the simulator, and tells how it stopped.

import { Option } from "commander";
import { LIMITS } from "../../base/limits.js";
import { plural } from "../../base/text.js";
import { Profile } from "../../debug/profile.js";
import { memoryRows, registersText, sourceRow, traceRow } from "../../debug/rows.js";
import type { Target } from "../../debug/target.js";
import { watchForWaiting } from "../../debug/waiting.js";
import type { Computer } from "../../machines/computer.js";
import { NEVER } from "../../machines/cpu/bus.js";
import type { Stop } from "../../machines/simulator.js";
import { aboutFile, CommandError, EXIT } from "../system/command-error.js";
import { printError, STDERR, STDOUT, show } from "../system/streams.js";
import { EMULATOR_NAMES } from "./emulator/emulators.js";
import type { EmulatorOptions } from "./emulator/run.js";
import { defineCommand, runCommand } from "./shared/arguments.js";
import { inputReader, Printer } from "./simulation/console.js";
import { Machines } from "./simulation/machines.js";
import { addProgramOptions, addressIn, loadTarget, type ProgramOptions } from "./simulation/targets.js";

interface RunOptions extends ProgramOptions {
  readonly dump?: string;
  readonly trace?: boolean;
  readonly profile?: boolean;
  readonly json?: boolean;
}

/** An emulator has no use for these. */
const SIMULATOR_OPTIONS = "dump trace profile json start maxCycles frames screenshot audio input rom".split(" ");

// range = address ["-" address]
function rangeOf(target: Target, text: string): [first: number, last: number] {
  const [, from = "", to = from] = /^([^-]*)(?:-(.*))?$/s.exec(text)!;
  const [first, last] = [addressIn(target, "--dump", from), addressIn(target, "--dump", to)];
  if (last < first) throw new CommandError(`--dump: ${text} ends before it starts`);
  return [first, last];
}

/** A run without the chips is watched once after this many cycles, and once more if it reaches its limit. */
const CYCLES_BEFORE_WATCH = 4_000_000;
const CYCLES_WATCHED = 50_000;
const HARDWARE_ADVICE = "--hardware adds them; try --frames 100 --screenshot screen.png";

class Run {
  readonly profile: Profile | undefined;
  private isWaitingTold = false;

  constructor(
    private readonly computer: Computer,
    private readonly target: Target,
    private readonly options: RunOptions,
    private readonly printer: Printer,
  ) {
    this.profile = options.profile ? new Profile(computer, target.map) : undefined;
  }

  /** A trace that nobody reads any more, as in `--trace | head`, ends the run and gives no stop. */
  execute(maxCycles: number): Stop | undefined {
    const { computer, printer } = this;
    const mayWait = computer.hardware === undefined && this.target.machine !== "bare";
    const watches = mayWait
      ? [Math.min(CYCLES_BEFORE_WATCH, maxCycles - CYCLES_WATCHED), maxCycles - CYCLES_WATCHED]
      : [];
    let stop: Stop | undefined;
    for (const cycle of watches) stop ??= this.runUntil(cycle) ?? this.watch(maxCycles);
    stop ??= this.runUntil(maxCycles);
    computer.flush();
    for (const row of this.profile?.report() ?? []) printer.row(row);
    return printer.hasReader ? (stop ?? "limit") : stop;
  }

  private step(): Stop | undefined {
    const { computer, profile } = this;
    const { hardware } = computer;
    const isInstruction = !hardware?.pendingInterrupt && !hardware?.isWaiting;
    if (this.options.trace && isInstruction)
      this.printer.row(traceRow(computer, this.target.map, computer.pc, computer));
    return profile ? profile.step() : computer.step();
  }

  private runUntil(cycle: number): Stop | undefined {
    const { computer, options, printer } = this;
    if (!options.trace && !options.profile) {
      const stop = computer.run(cycle - computer.cycles);
      return stop === "limit" ? undefined : stop;
    }
    let stop: Stop | undefined;
    while (stop === undefined && computer.cycles < cycle && printer.hasReader) stop = this.step();
    return stop;
  }

  /** The run goes on after the note, since it has to end as it would without one. */
  private watch(maxCycles: number): Stop | undefined {
    const { computer, printer } = this;
    if (this.isWaitingTold || !printer.hasReader) return undefined;
    const { stop, waiting } = watchForWaiting(computer, this.target.map, () =>
      computer.cycles < maxCycles ? this.step() : "limit",
    );
    if (waiting !== undefined) {
      this.isWaitingTold = true;
      printer.flush();
      printError(
        `${printer.isInLine ? "\n" : ""}poly65: ${waiting}, but this machine has no chips\n  ${HARDWARE_ADVICE}`,
      );
    }
    return stop;
  }
}

function summary(computer: Computer, { map }: Target, stop: Stop): string {
  const site = stop === "return" ? undefined : map.siteAt(computer.stopAddress, computer.memory);
  const counts = `${plural(computer.cycles, "cycle")}, ${plural(computer.instructions, "instruction")}`;
  const advice = `; --max-cycles sets it${computer.hardware ? ", and --frames ends a run well" : ""}`;
  return [
    `poly65: ${computer.explain(stop)}${stop === "limit" ? advice : ""}`,
    ...(site ? [`  ${sourceRow(site.line)}`] : []),
    `  ${registersText(computer)}  ${counts}`,
  ].join("\n");
}

/** The default limit must not cut short the frames that were asked for. */
function cycleLimit({ hardware }: Computer, { maxCycles }: RunOptions, isGiven: boolean): number {
  return isGiven || hardware === undefined || hardware.frameLimit === NEVER ? maxCycles : Number.MAX_SAFE_INTEGER;
}

function runFile(path: string, options: RunOptions, hasCycleLimit: boolean): number {
  const target = loadTarget(path, options);
  if (target === undefined) return EXIT.failed;
  const [first, last] = options.dump === undefined ? [0, -1] : rangeOf(target, options.dump);
  const printer = new Printer(options.json ? STDERR : STDOUT);
  const read = inputReader();
  const machines = new Machines(path, target, options);
  const computer = machines.boot({
    onOutput: options.json ? undefined : (text) => printer.print(text),
    readInput() {
      printer.flush();
      return read();
    },
  });

  const run = new Run(computer, target, options, printer);
  const stop = aboutFile(path, () => run.execute(cycleLimit(computer, options, hasCycleLimit)));
  if (stop === undefined) return EXIT.done;
  const { hardware } = computer;
  const hasCrashed = hardware ? stop === "jam" || stop === "brk" : stop === "jam" && computer.isInRom();
  // A program that prints and returns speaks for itself.
  const needsSummary = options.json ? hasCrashed : stop !== "return" || !printer.isUsed || options.profile;
  if (!options.json) for (const row of memoryRows(computer.memory, first, last)) printer.row(row);
  printer.flush();
  if (options.json) {
    const { pc, a, x, y, sp, p, cycles, instructions, output } = computer;
    const memory = [...computer.memory.subarray(first, last + 1)];
    const frames = { frames: hardware?.frame, profile: run.profile?.frames() };
    show(STDOUT, `${JSON.stringify({ stop, pc, a, x, y, sp, p, cycles, instructions, memory, output, ...frames })}\n`);
  }
  if (needsSummary) printError((printer.isInLine ? "\n" : "") + summary(computer, target, stop));
  machines.recording.write();
  return stop === "limit" || hasCrashed ? EXIT.failed : EXIT.done;
}

export function run(args: string[]): number | Promise<number> {
  const examples = [
    "poly65 run hello.asx",
    "poly65 run sort.bin --load 0x600 --dump 0x2000-0x20ff --profile",
    "poly65 run game.asx --frames 100 --screenshot game.png",
    "poly65 run game.asx --emulator --watch",
  ];
  const command = addProgramOptions(defineCommand("run", ...examples), LIMITS.cyclesInRun)
    .option("--dump <from-to>", "show this memory at the end")
    .option("--trace", "show each instruction, with its registers and its line of source")
    .option("--profile", "show where the cycles went, by routine, by line and by frame")
    .option("--json", "print the result as one line of JSON")
    .addOption(
      new Option("--emulator [name]", "run it in your own emulator; by default the one for its machine")
        .choices(EMULATOR_NAMES)
        .conflicts(SIMULATOR_OPTIONS),
    )
    .option("--watch", "start the emulator again whenever a file changes");
  return runCommand(command, args, () => {
    const path = command.args[0]!;
    const { emulator, watch, ...options } = command.opts<RunOptions & EmulatorOptions>();
    if (emulator)
      return import("./emulator/run.js").then((module) => module.runInEmulator(path, options, { emulator, watch }));
    if (watch) throw new CommandError("--watch starts an emulator again; add --emulator");
    return runFile(path, options, command.getOptionValueSource("maxCycles") === "cli");
  });
}
