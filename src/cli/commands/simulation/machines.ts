// A target and its options go in, and out come fresh machines, with or without their chips.

import { inputCheckOf, readInputScript } from "../../../debug/input-script.js";
import { firstKernalCall } from "../../../debug/kernal-calls.js";
import type { Computer } from "../../../machines/computer.js";
import { PlainComputer } from "../../../machines/plain-computer.js";
import type { SimulatorOptions, TerminalHooks } from "../../../machines/simulator.js";
import { printDiagnostics } from "../../messages.js";
import { aboutFile, CommandError, EXIT } from "../../system/command-error.js";
import { Drives, mountedImages } from "../../system/drives.js";
import { readInput } from "../../system/files.js";
import { printError } from "../../system/streams.js";
import { Writer } from "../../system/writer.js";
import { Recording } from "./recording.js";
import { addressIn, type LoadedTarget, type ProgramOptions } from "./targets.js";

export class Machines {
  /** It protects the target's files, the script, the ROM and the mounted images. */
  readonly writer: Writer;
  readonly recording: Recording;
  private readonly inputs: readonly string[];
  private readonly rom: Uint8Array | undefined;
  private readonly script: Uint8Array | undefined;

  constructor(
    private readonly path: string,
    private readonly target: LoadedTarget,
    private readonly options: ProgramOptions,
  ) {
    const { hardware = {} } = target;
    const { rom, input } = hardware;
    this.inputs = (target.inputs ?? [path]).concat(options.labels ?? [], rom ?? [], input ?? []);
    this.writer = new Writer([...this.inputs, ...mountedImages(options.drive)]);
    this.recording = new Recording(hardware, this.writer);
    this.rom = rom === undefined ? undefined : readInput(rom);
    this.script = input === undefined ? undefined : readInput(input);
    const call = options.machine === undefined && target.machine !== "c64" ? firstKernalCall(target.map) : undefined;
    if (call) printError(`poly65: ${path} calls ${call}, but has no SYS line; if it is for the C64, add --machine c64`);
    if (hardware.audio !== undefined && target.machine === "c64") {
      printError(`poly65: the simulated C64 makes no sound, so ${hardware.audio} will be empty; try --emulator`);
    }
  }

  boot(terminal?: TerminalHooks): Computer {
    const { path, target, options } = this;
    const { program, machine, cpu, hardware } = target;
    const start = options.start === undefined ? undefined : addressIn(target, "--start", options.start);
    const settings = { machine, cpu, start, files: new Drives(options.drive, ".", this.inputs), ...terminal };
    if (hardware === undefined) return aboutFile(path, () => new PlainComputer(program, settings));
    return aboutFile(hardware.rom ? `${path} with ${hardware.rom}` : path, () => this.bootHardware(settings));
  }

  private bootHardware(settings: SimulatorOptions): Computer {
    const { target, rom, script, recording } = this;
    const { tv, frames, input = "" } = target.hardware ?? {};
    const { onAudio } = recording;
    // The chips' tables take longer to set up than most plain runs take.
    const { hardwareComputer } =
      require("../../../machines/hardware-machines.js") as typeof import("../../../machines/hardware-machines.js");
    const computer = hardwareComputer(target.program, { ...settings, ...target.medium, tv, frames, rom, onAudio });
    recording.begin(computer.hardware);
    if (script === undefined) return computer;
    const { events, errors } = readInputScript(input, script, inputCheckOf(computer.hardware));
    printDiagnostics(errors, input);
    if (errors.length > 0) throw new CommandError(`the script ${input} has errors`, EXIT.failed);
    computer.hardware.schedule(events);
    return computer;
  }
}
