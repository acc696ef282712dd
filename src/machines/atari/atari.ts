// An Atari with DOS, as far as text and files go: CIO, the devices' own byte routines, and the variables that tell
// a program where things are.

import { RUN_VECTOR } from "../../formats/atari/xex.js";
import type { BuildMachine } from "../machine.js";
import { Cio, HATABS, HATABS_ROW } from "./cio.js";
import { type Device, HANDLER_ENTRIES, type HandlerRoutine, romDevices, routineOf } from "./devices.js";
import { DiskDevice } from "./disk-device.js";
import { ATARI_ENTRIES } from "./rom-entries.js";

const WARMSV = 0xe474;
const COLDSV = 0xe477;
/** The address of each device's table of routines. The table of D: is in ROM too, where no program is loaded. */
const HANDLER_TABLES: Readonly<Record<string, number>> = {
  P: 0xe430,
  C: 0xe440,
  E: 0xe400,
  S: 0xe410,
  K: 0xe420,
  D: 0xe4d0,
};
/** Each routine lies this far after the table entry that points to it. */
const HANDLER_ROUTINES = 0x1000;

/** The system variables after a boot with 48 KiB, no cartridge and a text screen. */
const VARIABLES = {
  DOSVEC: { address: 0x0a, bytes: [WARMSV, WARMSV >> 8] },
  MARGINS: { address: 0x52, bytes: [2, 39] },
  SAVMSC: { address: 0x58, bytes: [0x40, 0xbc] },
  RAMTOP: { address: 0x6a, bytes: [0xc0] },
  SDLSTL: { address: 0x230, bytes: [0x20, 0xbc] },
  MEMTOP: { address: 0x2e5, bytes: [0x1f, 0xbc] },
  MEMLO: { address: 0x2e7, bytes: [0x00, 0x20] },
  CH: { address: 0x2fc, bytes: [0xff] },
};

export const buildAtari: BuildMachine = (cpu, { terminal, files }) => {
  const disk = files && new DiskDevice(cpu, files);
  const devices: Record<string, Device> = { ...romDevices(cpu, terminal), ...(disk && { D: disk }) };
  const handlers = new Map<number, HandlerRoutine>();

  for (const { address, bytes } of Object.values(VARIABLES)) cpu.memory.set(bytes, address);
  for (const [row, [letter, device]] of Object.entries(devices).entries()) {
    const table = HANDLER_TABLES[letter]!;
    cpu.memory.set([letter.charCodeAt(0), table, table >> 8], HATABS + HATABS_ROW * row);
    for (const [index, entry] of HANDLER_ENTRIES.entries()) {
      const vector = table + 2 * index;
      cpu.writeWord(vector, vector + HANDLER_ROUTINES - 1);
      handlers.set(vector + HANDLER_ROUTINES, routineOf(cpu, device, entry));
    }
  }
  const routines = new Map([...handlers, ...new Cio(cpu, handlers).routines()]);

  return {
    roms: [
      [0xc000, 0xcfff],
      [0xd800, 0xffff],
    ],
    entryNames: ATARI_ENTRIES,
    routines,
    exits: [WARMSV, COLDSV],
    runAddress: () => cpu.word(RUN_VECTOR) || undefined,
    flush: () => disk?.flush(),
  };
};
