// The library's simulator. It checks the types of its arguments, those of its methods, and what its callbacks return.

import type { Program } from "../../base/segment.js";
import { LAST_ADDRESS } from "../../formats/addresses.js";
import { startedByBasic } from "../../formats/commodore/prg.js";
import { SIMULATED_CPUS } from "../../machines/cpu/decoding.js";
import type { HardwareOptions } from "../../machines/hardware/types.js";
import { hardwareComputer } from "../../machines/hardware-machines.js";
import { MACHINE_NAMES } from "../../machines/machine.js";
import { PlainComputer } from "../../machines/plain-computer.js";
import {
  type FileSystem,
  type PlainOptions,
  type Simulator,
  type SimulatorOptions,
  type Stop,
  wantsHardware,
} from "../../machines/simulator.js";
import { addArgumentChecks, checkedInput, checkHardwareFiles, HARDWARE_FIELDS } from "./hardware-checks.js";
import * as check from "./type-checks.js";

const checkSegment = check.objectWith({
  loadAddress: check.number,
  runAddress: check.optional(check.number),
  bytes: check.bytesOrArray,
});
const checkProgram = check.objectWith({
  segments: check.listOf(checkSegment),
  start: check.optional(check.number),
  inits: check.listOf(check.number),
});
const checkDirectory = check.objectWith({
  files: check.listOf(check.objectWith({ name: check.string, sectors: check.number })),
  freeSectors: check.number,
});
const checkInput = check.kind("a string", (value) => !value || typeof value === "string");

/** A method is checked only when it is needed, since a program that merely reads needs no `write`. */
function checkedFiles(files: FileSystem): FileSystem {
  const having = (method: keyof FileSystem): FileSystem => {
    check.callback(files[method], `options.files.${method}`);
    return files;
  };
  return {
    read(name) {
      const content = having("read").read(name) ?? undefined;
      check.optional(check.bytesOrArray)(content, `the result of options.files.read(${JSON.stringify(name)})`);
      return Array.isArray(content) ? Uint8Array.from(content) : content;
    },
    write: (name, content) => having("write").write(name, content),
    remove: (pattern) => having("remove").remove(pattern),
    list(pattern) {
      const directory = having("list").list(pattern);
      checkDirectory(directory, `the result of options.files.list(${JSON.stringify(pattern)})`);
      return directory;
    },
    readImage(drive) {
      const image = (files.readImage && having("readImage").readImage?.(drive)) ?? undefined;
      check.optional(check.bytesOrArray)(image, `the result of options.files.readImage(${drive})`);
      return Array.isArray(image) ? Uint8Array.from(image) : image;
    },
    ...(files.writeImage && {
      writeImage: (drive, offset, bytes) => having("writeImage").writeImage?.(drive, offset, bytes),
    }),
  };
}

function checkedReader(readInput: () => string | undefined): () => string | undefined {
  return () => {
    const text = readInput();
    checkInput(text, "the result of options.readInput()");
    return text;
  };
}

function checkedCycles(maxCycles: number | undefined): number | undefined {
  check.optional(check.number)(maxCycles, "maxCycles");
  if (Number.isNaN(maxCycles)) throw new RangeError("maxCycles must be a number of cycles, not NaN");
  return maxCycles ?? undefined;
}

function checkedAddress(address: number): number {
  check.number(address, "address");
  if (address === (address & LAST_ADDRESS)) return address;
  throw new RangeError(`address must be a whole number from 0 to ${LAST_ADDRESS}, not ${address}`);
}

function withHardware(program: Program, { input = [], ...options }: SimulatorOptions): Simulator<Stop> {
  const computer = hardwareComputer(program, options);
  const { hardware } = computer;
  hardware.schedule(input.map((event, index) => checkedInput(hardware, event, `options.input[${index}]`)));
  addArgumentChecks(hardware);
  return computer;
}

/** Loads a program, such as the result of `assemble`. Throws if it has no bytes, or does not fit in 64 KiB. */
export function createSimulator(
  program: Program,
  options?: PlainOptions & { readonly [Key in keyof HardwareOptions]?: never },
): Simulator;
export function createSimulator(program: Program, options: SimulatorOptions): Simulator<Stop>;
export function createSimulator(program: Program, options: SimulatorOptions = {}): Simulator<Stop> {
  checkProgram(program, "program");
  const { files, readInput, ...others } = check.options(options, {
    machine: check.string,
    cpu: check.string,
    start: check.number,
    files: check.object,
    readInput: check.callback,
    onOutput: check.callback,
    ...HARDWARE_FIELDS,
  });
  check.choice("machine", others.machine, MACHINE_NAMES);
  check.choice("cpu", others.cpu, SIMULATED_CPUS);
  check.address("start", others.start);
  const checked = {
    ...others,
    ...checkHardwareFiles(options),
    ...(files && { files: checkedFiles(files) }),
    ...(readInput && { readInput: checkedReader(readInput) }),
  };
  const mayHaveSysLine = options.machine === "c64" && program.start === undefined;
  const loaded = (mayHaveSysLine && startedByBasic(program)) || program;
  const simulator = wantsHardware(checked) ? withHardware(loaded, checked) : new PlainComputer(loaded, checked);
  const [run, call] = [simulator.run.bind(simulator), simulator.call.bind(simulator)];
  simulator.run = (maxCycles) => run(checkedCycles(maxCycles));
  simulator.call = (address, maxCycles) => call(checkedAddress(address), checkedCycles(maxCycles));
  return simulator;
}
