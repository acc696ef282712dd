// Labels for Mesen. A row names a kind of memory and an offset in it, which for ROM tells the banks apart.
// row = memory ":" offset ":" name

import { extensionOf } from "../../base/paths.js";
import { hex, latin1Text } from "../../base/text.js";
import { LAST_ADDRESS } from "../addresses.js";
import { type DebugInfo, type DebugSymbol, joinRows, type OutputFile } from "./debug-info.js";
import { addressSymbols, byAddress, type NameRules, withDebuggerNames } from "./names.js";
import { fileOffsets, Placement } from "./placement.js";

interface Machine {
  /** The memory whose offsets are the CPU's addresses. */
  readonly bus: string;
  readonly lastAddress: number;
  /** The program ROM's place in the file, if that is known. */
  readonly rom?: { readonly memory: string; readonly start: number; readonly end: number };
  readonly areas: readonly Area[];
}

/** The addresses at which RAM or registers appear. */
interface Area {
  readonly memory: string;
  readonly first: number;
  readonly last: number;
  /** The address that has offset 0. */
  readonly base: number;
}

const NAMES: NameRules = { forbidden: /[^\w@]/g, separator: "_" };

const INES = { signature: "NES\x1a", romBanks: 4, flags: 6, size: 16 } as const;
const INES_FLAG = { battery: 0x02, trainer: 0x04 } as const;
const TRAINER_SIZE = 512;
const NES_BANK_SIZE = 0x4000;
const NES_RAM: Area = { memory: "NesInternalRam", first: 0, last: 0x7ff, base: 0 };
const NES = { bus: "NesMemory", lastAddress: LAST_ADDRESS } as const;

const SNES_EXTENSIONS = [".sfc", ".smc"];
/** A copier's header is what a ROM has beyond whole KiB. */
const COPIER_HEADER_SIZE = 512;

function nes(file: Uint8Array): Machine {
  if (latin1Text(file.subarray(0, INES.signature.length)) !== INES.signature || file.length < INES.size) {
    return { ...NES, areas: [NES_RAM] };
  }
  const flags = file[INES.flags]!;
  const start = INES.size + (flags & INES_FLAG.trainer ? TRAINER_SIZE : 0);
  const cartridgeRam = flags & INES_FLAG.battery ? "NesSaveRam" : "NesWorkRam";
  return {
    ...NES,
    rom: { memory: "NesPrgRom", start, end: start + file[INES.romBanks]! * NES_BANK_SIZE },
    areas: [NES_RAM, { memory: cartridgeRam, first: 0x6000, last: 0x7fff, base: 0x6000 }],
  };
}

function snes(file: Uint8Array): Machine {
  const start = file.length % 1024 === COPIER_HEADER_SIZE ? COPIER_HEADER_SIZE : 0;
  return {
    bus: "SnesMemory",
    lastAddress: 0xffffff,
    rom: { memory: "SnesPrgRom", start, end: file.length },
    areas: [
      { memory: "SnesWorkRam", first: 0, last: 0x1fff, base: 0 },
      { memory: "SnesRegister", first: 0x2100, last: 0x43ff, base: 0 },
      { memory: "SnesWorkRam", first: 0x7e0000, last: 0x7fffff, base: 0x7e0000 },
    ],
  };
}

function locationText(memory: string, offset: number): string {
  return `${memory}:${hex(offset, 4)}`;
}

export function writeMesenLabels(info: DebugInfo, { path, bytes }: OutputFile): string {
  const isSnes = SNES_EXTENSIONS.includes(extensionOf(path).toLowerCase());
  const { bus, lastAddress, rom, areas } = isSnes ? snes(bytes) : nes(bytes);
  const placement = new Placement(info);
  const offsets = fileOffsets(info.segments, bytes);
  const inRam = ({ value }: DebugSymbol): string | undefined => {
    const area = areas.find(({ first, last }) => value >= first && value <= last);
    return area && locationText(area.memory, value - area.base);
  };
  const inRom = (symbol: DebugSymbol): string | undefined => {
    const location = placement.of(symbol);
    if (!rom || !location || !offsets) return undefined;
    const inFile = offsets[location.segment]! + location.offset;
    return inFile >= rom.start && inFile < rom.end ? locationText(rom.memory, inFile - rom.start) : undefined;
  };
  // Mesen keeps one name for each location.
  const names = new Map<string, string>();
  for (const symbol of byAddress(withDebuggerNames(addressSymbols(info.symbols, lastAddress), NAMES))) {
    // RAM goes first: code that runs there is a copy of what the ROM holds.
    const location = inRam(symbol) ?? inRom(symbol) ?? locationText(bus, symbol.value);
    if (!names.has(location)) names.set(location, symbol.name);
  }
  return joinRows([...names].map(([location, name]) => `${location}:${name}`));
}
