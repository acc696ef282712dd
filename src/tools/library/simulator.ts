// The library's simulator. It checks the types of its arguments, those of its methods, and what its callbacks return.

import type { Program } from "../../base/segment.js";
import { LAST_ADDRESS } from "../../formats/addresses.js";
import { Computer } from "../../machines/computer.js";
import { SIMULATED_CPUS } from "../../machines/cpu/decoding.js";
import type { FileSystem } from "../../machines/file-system.js";
import { MACHINE_NAMES } from "../../machines/machine.js";
import type { Simulator, SimulatorOptions } from "../../machines/types.js";
import {
  bytesOrArray,
  callback,
  checkAddress,
  checkChoice,
  checkedOptions,
  kind,
  listOf,
  number,
  object,
  objectWith,
  optional,
  string,
} from "./type-checks.js";

const checkProgram = objectWith({
  segments: listOf(objectWith({ loadAddress: number, runAddress: optional(number), bytes: bytesOrArray })),
  start: optional(number),
  inits: listOf(number),
});
const checkDirectory = objectWith({
  files: listOf(objectWith({ name: string, sectors: number })),
  freeSectors: number,
});
const checkInput = kind("a string", (value) => !value || typeof value === "string");

/** A method is checked only when it is needed, since a program that merely reads needs no `write`. */
function checkedFiles(files: FileSystem): FileSystem {
  const having = (method: keyof FileSystem): FileSystem => {
    callback(files[method], `options.files.${method}`);
    return files;
  };
  return {
    read(name) {
      const content = having("read").read(name) ?? undefined;
      optional(bytesOrArray)(content, `the result of options.files.read(${JSON.stringify(name)})`);
      return Array.isArray(content) ? Uint8Array.from(content) : content;
    },
    write: (name, content) => having("write").write(name, content),
    remove: (pattern) => having("remove").remove(pattern),
    list(pattern) {
      const directory = having("list").list(pattern);
      checkDirectory(directory, `the result of options.files.list(${JSON.stringify(pattern)})`);
      return directory;
    },
  };
}

function checkedInput(readInput: () => string | undefined): () => string | undefined {
  return () => {
    const text = readInput();
    checkInput(text, "the result of options.readInput()");
    return text;
  };
}

function checkedCycles(maxCycles: number | undefined): number | undefined {
  optional(number)(maxCycles, "maxCycles");
  if (Number.isNaN(maxCycles)) throw new RangeError("maxCycles must be a number of cycles, not NaN");
  return maxCycles ?? undefined;
}

function checkedAddress(address: number): number {
  number(address, "address");
  if (address === (address & LAST_ADDRESS)) return address;
  throw new RangeError(`address must be a whole number from 0 to ${LAST_ADDRESS}, not ${address}`);
}

/** Loads a program, such as the result of `assemble`. Throws if it has no bytes, or does not fit in 64 KiB. */
export function createSimulator(program: Program, options: SimulatorOptions = {}): Simulator {
  checkProgram(program, "program");
  const { files, readInput, ...others } = checkedOptions(options, {
    machine: string,
    cpu: string,
    start: number,
    files: object,
    readInput: callback,
    onOutput: callback,
  });
  checkChoice("machine", others.machine, MACHINE_NAMES);
  checkChoice("cpu", others.cpu, SIMULATED_CPUS);
  checkAddress("start", others.start);
  const simulator: Simulator = new Computer(program, {
    ...others,
    ...(files && { files: checkedFiles(files) }),
    ...(readInput && { readInput: checkedInput(readInput) }),
  });
  const [run, call] = [simulator.run.bind(simulator), simulator.call.bind(simulator)];
  simulator.run = (maxCycles) => run(checkedCycles(maxCycles));
  simulator.call = (address, maxCycles) => call(checkedAddress(address), checkedCycles(maxCycles));
  return simulator;
}
