// The memory of a C64. Three bits of the processor port and the cartridge choose what the CPU sees. A write to a ROM
// goes to the RAM beneath it.

import { type CartridgeMode, readCrt } from "../../../formats/commodore/cartridge.js";
import { FormatError } from "../../../formats/format-error.js";
import { BankedMemory, BLOCK_BITS, Block } from "../../hardware/banked-memory.js";

/** Where each ROM lies in the image that the firmware gives. */
export const ROM_LAYOUT = { basic: 0, kernal: 0x2000, characters: 0x4000, size: 0x5000 } as const;

const ROM_SIZE = 0x2000;
const CHIPS_SIZE = 0x1000;
const [LOW_ROM, BASIC, CHIPS, KERNAL] = [0x8000, 0xa000, 0xd000, 0xe000];
const FIRMWARE = 0x10000;
/** Where each part lies in the store. `nothing` is what the CPU reads where an Ultimax cartridge turns the RAM off. */
const ORIGIN = {
  basic: FIRMWARE + ROM_LAYOUT.basic,
  kernal: FIRMWARE + ROM_LAYOUT.kernal,
  characters: FIRMWARE + ROM_LAYOUT.characters,
  lowRom: 0x15000,
  highRom: 0x17000,
  nothing: 0x19000,
  end: 0x1a000,
} as const;
const ULTIMAX_RAM_END = 0x1000;
export const OPEN_BUS = 0xff;

/** The bits of the processor port that choose the banks. */
enum Port {
  LoRam = 1,
  HiRam = 2,
  Chips = 4,
}

export class MemoryMap extends BankedMemory {
  private readonly mode: CartridgeMode | undefined;

  /** Throws a FormatError for a damaged cartridge. */
  constructor(file: Uint8Array | undefined) {
    super(ORIGIN.end);
    this.fill(ORIGIN.lowRom, new Uint8Array(ORIGIN.end - ORIGIN.lowRom).fill(OPEN_BUS));
    const cartridge = file && readCrt(file);
    this.mode = cartridge?.mode;
    for (const { loadAddress, bytes } of cartridge?.segments ?? []) {
      const origin = loadAddress < KERNAL ? ORIGIN.lowRom - LOW_ROM : ORIGIN.highRom - KERNAL;
      this.fill(origin + loadAddress, bytes);
      // A chip of half the size lacks an address line, so it shows in both halves.
      if (bytes.length === ROM_SIZE / 2) this.fill(origin + (loadAddress ^ bytes.length), bytes);
    }
    if (this.mode === "ultimax") this.mapUltimax();
  }

  insertRoms(rom: Uint8Array): void {
    const { size } = ROM_LAYOUT;
    if (rom.length !== size) throw new FormatError(`the ROMs of a C64 have ${size} bytes, but this has ${rom.length}`);
    this.fill(FIRMWARE, rom);
  }

  select(port: number): void {
    const { mode } = this;
    if (mode === "ultimax") return;
    const isHigh = (port & Port.HiRam) !== 0;
    const isBoth = isHigh && (port & Port.LoRam) !== 0;
    this.show(LOW_ROM, ROM_SIZE, mode !== undefined && isBoth, ORIGIN.lowRom);
    if (mode === "16k") this.show(BASIC, ROM_SIZE, isHigh, ORIGIN.highRom);
    else this.show(BASIC, ROM_SIZE, isBoth, ORIGIN.basic);
    this.show(KERNAL, ROM_SIZE, isHigh, ORIGIN.kernal);
    const isAllRam = (port & (Port.LoRam | Port.HiRam)) === 0;
    if (!isAllRam && port & Port.Chips) this.map(CHIPS, KERNAL, CHIPS, Block.Chips);
    else this.show(CHIPS, CHIPS_SIZE, mode === "16k" ? isHigh : !isAllRam, ORIGIN.characters);
  }

  writeUnderRom(address: number, value: number): void {
    if (this.mode !== "ultimax") this.write(address, address, value);
  }

  /** The VIC-II sees RAM, but for the characters at $1000 and $9000, or the end of an Ultimax ROM in each bank. */
  readForVic(address: number): number {
    if (this.mode === "ultimax") {
      if ((address & 0x3000) === 0x3000) return this.stored(ORIGIN.highRom + (address & 0x1fff));
    } else if ((address & 0x7000) === 0x1000) return this.stored(ORIGIN.characters + (address & 0xfff));
    return this.kinds[address >> BLOCK_BITS] === Block.Ram ? this.view[address]! : this.stored(address);
  }

  showsFirmware(address: number): boolean {
    if (address >= KERNAL) return this.showsRom(address, ORIGIN.kernal + address - KERNAL);
    return address >= BASIC && address < BASIC + ROM_SIZE && this.showsRom(address, ORIGIN.basic + address - BASIC);
  }

  private show(first: number, size: number, isRom: boolean, origin: number): void {
    this.map(first, first + size, isRom ? origin : first, isRom ? Block.Rom : Block.Ram);
  }

  private mapUltimax(): void {
    for (let first = ULTIMAX_RAM_END; first < CHIPS; first += CHIPS_SIZE) {
      this.show(first, CHIPS_SIZE, true, ORIGIN.nothing);
    }
    this.show(LOW_ROM, ROM_SIZE, true, ORIGIN.lowRom);
    this.map(CHIPS, KERNAL, CHIPS, Block.Chips);
    this.show(KERNAL, ROM_SIZE, true, ORIGIN.highRom);
  }
}
