// The machines that have chips. Only code that is asked for the hardware should import this, since it is large.

import type { Program } from "../base/segment.js";
import { alternatives } from "../base/text.js";
import { FormatError } from "../formats/format-error.js";
import { AtariBoard } from "./atari/hardware/atari-board.js";
import { VideoChips } from "./atari/hardware/video/video.js";
import { buildAtariFirmware } from "./atari/os/firmware.js";
import { C64Board } from "./c64/hardware/c64-board.js";
import { buildC64Firmware } from "./c64/kernal/firmware.js";
import { isCmos } from "./cpu/decoding.js";
import type { Board } from "./hardware/board.js";
import type { BuildFirmware } from "./hardware/firmware.js";
import { HardwareComputer } from "./hardware/hardware-computer.js";
import type { MachineName, SimulatorOptions } from "./simulator.js";

interface HardwareMachine {
  buildBoard(options: SimulatorOptions): Board;
  readonly buildFirmware: BuildFirmware;
}

const MACHINES: Readonly<Partial<Record<MachineName, HardwareMachine>>> = {
  atari: {
    buildBoard: (options) => new AtariBoard((bus) => new VideoChips(bus), options),
    buildFirmware: buildAtariFirmware,
  },
  c64: { buildBoard: (options) => new C64Board(options), buildFirmware: buildC64Firmware },
};

/** The default machine is the Atari. Throws a FormatError if the settings or their files do not make a machine. */
export function hardwareComputer(program: Program, options: SimulatorOptions): HardwareComputer {
  const { machine: name = "atari", cpu = "6502" } = options;
  const machine = MACHINES[name];
  if (machine === undefined) {
    throw new FormatError(`the machine ${name} has no chips; choose ${alternatives(Object.keys(MACHINES))}`);
  }
  if (isCmos(cpu)) throw new FormatError(`the hardware of the ${name} has a 6502, and cannot run code for a ${cpu}`);
  return new HardwareComputer(machine.buildBoard(options), machine.buildFirmware, program, options);
}
