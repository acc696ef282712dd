// The Atari's OS, ours or the user's, with the routines that are served here: the serial bus, D: and the terminal.
//
// Either OS starts by itself, up to its first request to the disk drive. If the program is no disk or cartridge, the
// firmware then stands in for DOS: it sets DOS's variables, adds D:, and lets the computer load the program.

import { plural } from "../../../base/text.js";
import { wordAt } from "../../../base/words.js";
import { DiskImage } from "../../../formats/atari/disk/image.js";
import { RUN_VECTOR } from "../../../formats/atari/xex.js";
import { FormatError } from "../../../formats/format-error.js";
import { type Chip, OPCODE, VECTORS } from "../../cpu/chip.js";
import { type BuildFirmware, leadsToRom, type Trap, UNSERVED } from "../../hardware/firmware.js";
import type { Terminal } from "../../terminal.js";
import { HATABS, HATABS_ROW } from "../cio.js";
import { Status } from "../control-block.js";
import { HANDLER_ENTRIES, LAST_TEXT_MODE, routineOf, textOf } from "../devices.js";
import { DiskDevice } from "../disk-device.js";
import { ATARI_ENTRIES } from "../rom-entries.js";
import { FLOATING_POINT } from "./floating-point.js";
import { ownRom, ROM_SIZE, ROM_START, STANDARD_FONT } from "./own-rom.js";
import { SerialBus } from "./serial-bus.js";

const ENTRY = { editorPut: 0xe406, ciov: 0xe456, siov: 0xe459, blkbdv: 0xe471, warmsv: 0xe474, coldsv: 0xe477 };
// biome-ignore format: a table
const VARIABLE = {
  boot: 0x09, dosvec: 0x0a, dosini: 0x0c, dindex: 0x57, vbreak: 0x206, vimirq: 0x216, coldst: 0x244, memlo: 0x2e7,
  atachr: 0x2fb,
};
/** The OS of the 400 and 800 fills only the last 10 KiB. */
const OLD_ROM_SIZE = 0x2800;
const DOS = { start: 0x700, end: 0x2000 };

/** What differs between our OS and the user's. */
interface System {
  readonly rom: Uint8Array;
  readonly traps: readonly (readonly [number, Trap])[];
  /** The address of the table of D:, and that of its first routine. The others follow at each next byte. */
  readonly diskTable: number;
  readonly diskRoutines: number;
}

function ownSystem(cpu: Chip, terminal: Terminal): System {
  const { image, addressOf } = ownRom();
  const show = (): void => terminal.print(textOf(cpu.memory[VARIABLE.atachr]!));
  const traps: Record<string, Trap> = {
    serve_editor_text: show,
    serve_screen_text: () => (cpu.memory[VARIABLE.dindex]! <= LAST_TEXT_MODE ? show() : undefined),
    serve_printer: () => {
      terminal.print(textOf(cpu.a));
      cpu.y = cpu.result = Status.Done;
    },
    serve_exit: () => "exit",
    serve_boot_error: () => "unserved",
  };
  for (const [label, [routine, cycles]] of Object.entries(FLOATING_POINT)) {
    traps[label] = () => {
      routine(cpu);
      cpu.cycles += cycles;
    };
  }
  return {
    rom: image,
    traps: Object.entries(traps).map(([label, trap]) => [addressOf(label), trap]),
    diskTable: addressOf("disk_handler"),
    diskRoutines: addressOf("serve_disk"),
  };
}

function checkedRom(file: Uint8Array): Uint8Array {
  if (file.length !== ROM_SIZE && file.length !== OLD_ROM_SIZE) {
    const size = plural(file.length, "byte");
    throw new FormatError(`the ROM has ${size}; an XL's OS has ${ROM_SIZE}, and an 800's has ${OLD_ROM_SIZE}`);
  }
  const rom = new Uint8Array(ROM_SIZE).fill(UNSERVED);
  rom.set(file, ROM_SIZE - file.length);
  if (wordAt(rom, VECTORS.reset - ROM_START) < ROM_START + ROM_SIZE - file.length) {
    throw new FormatError("the ROM is damaged, or is no Atari OS: its reset vector leads outside it");
  }
  if ([ENTRY.ciov, ENTRY.siov].some((entry) => rom[entry - ROM_START] !== OPCODE.jmp)) {
    throw new FormatError("the ROM is damaged, or is no Atari OS: it has no jumps at CIOV and SIOV");
  }
  return rom;
}

/** The user's ROM has no room for D:. So its table goes where DOS would be, and its traps where no code is. */
function usersSystem(cpu: Chip, terminal: Terminal, file: Uint8Array): System {
  const rom = checkedRom(file);
  const show: Trap = () => {
    terminal.print(textOf(cpu.a));
    return "resume";
  };
  const editorPut = wordAt(rom, ENTRY.editorPut - ROM_START) + 1;
  return { rom, traps: [[editorPut, show]], diskTable: DOS.start, diskRoutines: STANDARD_FONT };
}

function bootDiskOf(bytes: Uint8Array): DiskImage {
  const disk = new DiskImage(bytes);
  const count = disk.sectorCount > 0 ? disk.sector(1)[1]! : 0;
  if (count === 0) throw new FormatError("the disk cannot be booted: its first sector names no sectors to load");
  if (count <= disk.sectorCount) return disk;
  throw new FormatError(`the disk cannot be booted: it has ${disk.sectorCount} of its ${count} boot sectors`);
}

function standInForDos(cpu: Chip, { diskTable, diskRoutines }: System, hasDisk: boolean): void {
  cpu.write(VARIABLE.boot, 1);
  cpu.write(VARIABLE.coldst, 0);
  cpu.writeWord(VARIABLE.dosvec, ENTRY.warmsv);
  cpu.writeWord(VARIABLE.dosini, diskRoutines + HANDLER_ENTRIES.length);
  cpu.writeWord(VARIABLE.memlo, DOS.end);
  if (!hasDisk) return;
  let row = HATABS;
  while (cpu.memory[row] !== 0) row += HATABS_ROW;
  cpu.write(row, "D".charCodeAt(0));
  cpu.writeWord(row + 1, diskTable);
  if (diskTable >= ROM_START) return;
  for (const index of HANDLER_ENTRIES.keys()) cpu.writeWord(diskTable + 2 * index, diskRoutines + index - 1);
}

export const buildAtariFirmware: BuildFirmware = (cpu, setup) => {
  const { terminal, files } = setup;
  const system = setup.rom ? usersSystem(cpu, terminal, setup.rom) : ownSystem(cpu, terminal);
  const { rom, diskRoutines } = system;
  const bus = new SerialBus(cpu, setup.disk && bootDiskOf(setup.disk), files);
  const standsInForDos = !setup.disk && !setup.hasCartridge;
  const disk = standsInForDos && files ? new DiskDevice(cpu, files) : undefined;
  const traps = new Map(system.traps);
  let isReady = false;

  const serial: Trap = () => {
    if (!standsInForDos || isReady || bus.drive === undefined) return bus.serve();
    isReady = true;
    standInForDos(cpu, system, disk !== undefined);
    return "ready";
  };
  // The trap is behind the jump, so that a program which has the OS in RAM can put its own routine there.
  traps.set(wordAt(rom, ENTRY.siov + 1 - ROM_START), serial);
  if (standsInForDos) {
    const leave: Trap = () => (isReady ? "exit" : "resume");
    for (const exit of [ENTRY.blkbdv, ENTRY.warmsv, ENTRY.coldsv]) traps.set(exit, leave);
    traps.set(wordAt(rom, VECTORS.reset - ROM_START), leave);
    // DOSINI has nothing to do.
    traps.set(diskRoutines + HANDLER_ENTRIES.length, () => undefined);
  }
  for (const [index, entry] of HANDLER_ENTRIES.entries()) {
    if (disk) traps.set(diskRoutines + index, routineOf(cpu, disk, entry));
  }

  const leadsToOs = (vector: number): boolean => leadsToRom(cpu, vector, rom);
  return {
    rom,
    traps,
    entryNames: ATARI_ENTRIES,
    handlesBreak: () =>
      cpu.word(VECTORS.irq) !== 0 && ![VECTORS.irq, VARIABLE.vimirq, VARIABLE.vbreak].every(leadsToOs),
    runAddress: () => cpu.word(RUN_VECTOR) || undefined,
    flush: () => disk?.flush(),
  };
};
