// The Commodore 64, as far as text goes: the KERNAL's calls that print and read characters.

import { type BuildMachine, CYCLES_PER_BYTE } from "../machine.js";
import { COMMODORE_ENTRIES } from "./rom-entries.js";

const KERNAL = { READST: 0xffb7, CLRCHN: 0xffcc, CHRIN: 0xffcf, CHROUT: 0xffd2, STOP: 0xffe1, GETIN: 0xffe4 } as const;
/** A program ends by jumping to BASIC's warm start or to its READY prompt. */
const EXITS = [0xe37b, 0xa474];
const PORT_AT_POWER_ON = [0x2f, 0x37];

const RETURN = 0x0d;
const SHIFT = 0x80;
const LOWER_CASE_SET = 0x0e;
const UPPER_CASE_SET = 0x8e;
const SCREEN_DEVICE = 3;
const END_OF_FILE = 0x40;
const UNLIKE_ASCII: Readonly<Record<number, string>> = {
  13: "\n",
  92: "£",
  94: "↑",
  95: "←",
  141: "\n",
  160: " ",
  255: "π",
};

const isLetter = (code: number): boolean => code >= 0x41 && code <= 0x5a;

/** Colours and cursor moves print nothing. The graphics on the letter keys print as those letters. */
function textOf(code: number, isLowerCase: boolean): string {
  const character = String.fromCharCode(code & ~SHIFT);
  if (isLetter(code)) return isLowerCase ? character.toLowerCase() : character;
  if (isLetter(code - SHIFT)) return character;
  if (isLetter(code - 0x20)) return isLowerCase ? character.toUpperCase() : character;
  if (character < " ") return UNLIKE_ASCII[code] ?? "";
  return UNLIKE_ASCII[code] ?? (code < 0x60 ? character : "▒");
}

function keyOf(character: string, isLowerCase: boolean): number {
  if (character === "\n") return RETURN;
  if (character > "~") return "?".charCodeAt(0);
  const isShifted = isLowerCase && isLetter(character.charCodeAt(0));
  return character.toUpperCase().charCodeAt(0) | (isShifted ? SHIFT : 0);
}

export const buildC64: BuildMachine = (cpu, { terminal }) => {
  let isLowerCase = false;
  let status = 0;
  const answer = (value: number, carry = 0): void => {
    cpu.a = cpu.result = value;
    cpu.carry = carry;
  };
  const print = (): void => {
    if (cpu.a === LOWER_CASE_SET || cpu.a === UPPER_CASE_SET) isLowerCase = cpu.a === LOWER_CASE_SET;
    terminal.print(textOf(cpu.a, isLowerCase));
    cpu.cycles += CYCLES_PER_BYTE;
    cpu.masked = 0;
    answer(cpu.a);
  };
  const read = (atEnd: number): void => {
    const character = terminal.read();
    status = character === "" ? END_OF_FILE : 0;
    cpu.cycles += CYCLES_PER_BYTE;
    answer(character === "" ? atEnd : keyOf(character, isLowerCase));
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
