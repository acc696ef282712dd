// The simulator as the library offers it.

import type { Program } from "../base/segment.js";
import { checkAddress, checkChoice } from "../formats/option-checks.js";
import { Computer } from "./computer.js";
import { SIMULATED_CPUS } from "./cpu/decoding.js";
import { MACHINE_NAMES } from "./machine.js";
import type { Simulator, SimulatorOptions } from "./types.js";

/** Loads a program, such as the result of `assemble`. Throws if it has no bytes, or does not fit in 64 KiB. */
export function createSimulator(program: Program, options: SimulatorOptions = {}): Simulator {
  checkChoice("machine", options.machine, MACHINE_NAMES);
  checkChoice("cpu", options.cpu, SIMULATED_CPUS);
  checkAddress("start", options.start);
  return new Computer(program, options);
}
