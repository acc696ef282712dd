// A C64 with no KERNAL, for tests of the board alone. Each ROM is filled with a byte that tells it from the others.

import { C64Board } from "../../../src/machines/c64/hardware/c64-board.js";
import { ROM_LAYOUT } from "../../../src/machines/c64/hardware/memory-map.js";
import { HardwareComputer } from "../../../src/machines/hardware/hardware-computer.js";

export const FILL = { basic: 0xba, kernal: 0xee, characters: 0xcc };
const RESET = FILL.kernal * 0x101;

const rom = new Uint8Array(ROM_LAYOUT.size);
for (const [name, byte] of Object.entries(FILL)) rom.fill(byte, ROM_LAYOUT[name]);

export function bareBoard(options = {}) {
  const board = new C64Board(options);
  board.switchOn(rom);
  return board;
}

export function bareC64(program, options = {}) {
  const firmware = { rom, traps: new Map([[RESET, () => "ready"]]), entryNames: new Map(), handlesBreak: () => false };
  return new HardwareComputer(new C64Board(options), () => firmware, program, options);
}
