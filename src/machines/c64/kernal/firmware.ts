// The C64's ROMs, ours or the user's, with the routines that are served here: the serial bus and the terminal.
//
// The KERNAL starts by itself. The program is loaded when BASIC would wait for its first line, and then finds the
// variables that LOAD would have left.

import type { Program, Segment } from "../../../base/segment.js";
import { alternatives, plural } from "../../../base/text.js";
import { wordAt } from "../../../base/words.js";
import { endOf } from "../../../formats/addresses.js";
import { FormatError } from "../../../formats/format-error.js";
import { type Chip, OPCODE, VECTORS } from "../../cpu/chip.js";
import { type BuildFirmware, leadsToRom, type Trap } from "../../hardware/firmware.js";
import { PetsciiTerminal } from "../petscii.js";
import { COMMODORE_ENTRIES, JUMP_TABLE } from "../rom-entries.js";
import { Drive } from "./drive.js";
import { IMAGE_START, ownRom, ROMS } from "./own-rom.js";
import { DRIVE_DEVICE, SerialBus } from "./serial-bus.js";

type RomName = keyof typeof ROMS;

const ENTRY = { chrin: 0xffcf, chrout: 0xffd2, prompt: 0xa474, warmStart: 0xe37b };
const VARIABLE = { vartab: 0x2d, arytab: 0x2f, strend: 0x31, dflto: 0x9a, eal: 0xae, fa: 0xba, cbinv: 0x316 };
const SCREEN_DEVICE = 3;
const CHIPS = { start: 0xd000, end: 0xe000 };
const PORT = { address: 1, allRam: 0x34, usual: 0x37 };
/** The labels at which a program goes back to our BASIC, which is not there. */
const EXIT_LABELS = ["serve_main_loop", "serve_next_statement"];

/** What a file of the user's holds, which its size tells. Ours stand in for the ROMs that it lacks. */
const ROM_FILES: readonly (readonly RomName[])[] = [
  ["font"],
  ["kernal"],
  ["kernal", "font"],
  ["basic", "kernal"],
  ["basic", "kernal", "font"],
];
const sizeOf = (names: readonly RomName[]): number => names.reduce((sum, name) => sum + ROMS[name].size, 0);

function romsIn(file: Uint8Array): readonly RomName[] {
  const names = ROM_FILES.find((each) => sizeOf(each) === file.length);
  if (names !== undefined) return names;
  const sizes = alternatives(ROM_FILES.map((each) => `${sizeOf(each)} (${each.join(", ")})`));
  throw new FormatError(`the ROM has ${plural(file.length, "byte")}; a file of the C64's ROMs has ${sizes}`);
}

function imageWith(file: Uint8Array, names: readonly RomName[]): Uint8Array {
  const image = ownRom().image.slice();
  for (const [index, name] of names.entries()) {
    const offset = sizeOf(names.slice(0, index));
    image.set(file.subarray(offset, offset + ROMS[name].size), ROMS[name].start - IMAGE_START);
  }
  const opcodes = [...JUMP_TABLE.keys()].map((entry) => image[entry - IMAGE_START]);
  const jumps = opcodes.filter((opcode) => opcode === OPCODE.jmp || opcode === OPCODE.jmpIndirect);
  if (jumps.length < opcodes.length / 2) {
    throw new FormatError("the ROM is damaged, or holds no KERNAL where one belongs: it has no jump table");
  }
  return image;
}

function noteLoading(cpu: Chip, { segments }: Program): void {
  const end = segments.reduce((last, segment) => Math.max(last, endOf(segment)), 0);
  for (const name of ["vartab", "arytab", "strend", "eal"] as const) cpu.writeWord(VARIABLE[name], end);
  cpu.write(VARIABLE.fa, DRIVE_DEVICE);
}

/** A large program is meant to be packed before it meets a real LOAD, and expects its bytes in the RAM under the chips. */
function storeUnderChips(cpu: Chip, segment: Segment, store: () => void): void {
  const reachesChips = segment.loadAddress < CHIPS.end && endOf(segment) > CHIPS.start;
  if (reachesChips) cpu.write(PORT.address, PORT.allRam);
  store();
  if (reachesChips) cpu.write(PORT.address, PORT.usual);
}

export const buildC64Firmware: BuildFirmware = (cpu, { program, terminal, files, rom, disk, hasCartridge }) => {
  if (disk) throw new FormatError("the C64 has no drive to start a disk from");
  const own = ownRom();
  const usersRoms = rom ? romsIn(rom) : [];
  const image = rom ? imageWith(rom, usersRoms) : own.image;
  const wordOfRom = (address: number): number => wordAt(image, address - IMAGE_START);
  const drive = files && new Drive(files);
  const text = new PetsciiTerminal(terminal);
  const traps = new Map<number, Trap>();
  let isReady = hasCartridge;

  // The traps are behind the jumps, since the KERNAL's own routines do not go through the table.
  const serial = new SerialBus(cpu, drive).routines();
  for (const [entry, name] of JUMP_TABLE) {
    const routine = serial.get(name);
    if (routine) traps.set(wordOfRom(entry + 1), routine);
  }

  const hasOwnKernal = !usersRoms.includes("kernal");
  traps.set(hasOwnKernal ? own.addressOf("print") : ENTRY.chrout, () => {
    if (isReady && (hasOwnKernal || cpu.memory[VARIABLE.dflto] === SCREEN_DEVICE)) text.print(cpu.a);
    return "resume";
  });

  const becomeReady: Trap = () => {
    isReady = true;
    noteLoading(cpu, program);
    return "ready";
  };
  const leave: Trap = () => (isReady ? "exit" : "resume");
  for (const exit of [ENTRY.prompt, ENTRY.warmStart]) traps.set(exit, leave);
  if (!hasCartridge) traps.set(wordOfRom(VECTORS.reset), leave);
  if (usersRoms.includes("basic")) traps.set(ENTRY.chrin, () => (isReady ? "resume" : becomeReady()));
  else {
    traps.set(own.addressOf("serve_ready"), () => (isReady ? "exit" : becomeReady()));
    for (const label of EXIT_LABELS) traps.set(own.addressOf(label), leave);
  }

  const kernal = image.subarray(ROMS.kernal.start - IMAGE_START);
  const partOf = (name: RomName) => image.subarray(ROMS[name].start - IMAGE_START).subarray(0, ROMS[name].size);
  return {
    rom: Uint8Array.from([...partOf("basic"), ...kernal, ...partOf("font")]),
    traps,
    entryNames: COMMODORE_ENTRIES,
    handlesBreak: () =>
      cpu.word(VECTORS.irq) !== 0 && ![VECTORS.irq, VARIABLE.cbinv].every((vector) => leadsToRom(cpu, vector, kernal)),
    withBanksFor: (segment, store) => storeUnderChips(cpu, segment, store),
    flush: () => drive?.flush(),
  };
};
