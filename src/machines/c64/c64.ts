// The Commodore 64, as far as text goes: the KERNAL's calls that print and read characters.

import { type BuildMachine, CYCLES_PER_BYTE } from "../machine.js";
import { PetsciiTerminal, RETURN } from "./petscii.js";
import { COMMODORE_ENTRIES } from "./rom-entries.js";

const KERNAL = { READST: 0xffb7, CLRCHN: 0xffcc, CHRIN: 0xffcf, CHROUT: 0xffd2, STOP: 0xffe1, GETIN: 0xffe4 } as const;
/** A program ends by jumping to BASIC's warm start or to its READY prompt. */
const EXITS = [0xe37b, 0xa474];
const PORT_AT_POWER_ON = [0x2f, 0x37];

const SCREEN_DEVICE = 3;
const END_OF_FILE = 0x40;

export const buildC64: BuildMachine = (cpu, { terminal }) => {
  const text = new PetsciiTerminal(terminal);
  let status = 0;
  const answer = (value: number, carry = 0): void => {
    cpu.a = cpu.result = value;
    cpu.carry = carry;
  };
  const print = (): void => {
    text.print(cpu.a);
    cpu.cycles += CYCLES_PER_BYTE;
    cpu.masked = 0;
    answer(cpu.a);
  };
  const read = (atEnd: number): void => {
    const key = text.read();
    status = key === undefined ? END_OF_FILE : 0;
    cpu.cycles += CYCLES_PER_BYTE;
    answer(key ?? atEnd);
  };
  // The KERNAL holds the key in Y while it moves the rest of its buffer up, and counts the keys in X.
  const getKey = (): void => {
    read(0);
    if (cpu.a === 0) return;
    cpu.y = cpu.a;
    cpu.x = 1;
    cpu.masked = 0;
  };
  const clearChannels = (): void => {
    cpu.x = SCREEN_DEVICE;
    answer(0, 1);
  };

  cpu.memory.set(PORT_AT_POWER_ON);
  return {
    roms: [
      [0xa000, 0xbfff],
      [0xe000, 0xffff],
    ],
    entryNames: COMMODORE_ENTRIES,
    routines: new Map([
      [KERNAL.CHROUT, print],
      [KERNAL.CHRIN, () => read(RETURN)],
      [KERNAL.GETIN, getKey],
      [KERNAL.READST, () => answer(status)],
      [KERNAL.CLRCHN, clearChannels],
      // STOP gives a keyboard row in which no key is down, and the flags of comparing it with the STOP key's row.
      [KERNAL.STOP, () => answer(0xff, 1)],
    ]),
    exits: EXITS,
  };
};
