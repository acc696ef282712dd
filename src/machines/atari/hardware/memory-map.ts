// The memory of an 800XL with a 130XE's four banks. Port B of the PIA chooses what is seen.

import { readCartridge } from "../../../formats/atari/cartridge.js";
import { FormatError } from "../../../formats/format-error.js";
import { BankedMemory, BLOCK_BITS, Block } from "../../hardware/banked-memory.js";

const BANK_SIZE = 0x4000;
const WINDOW = 0x4000;
const SELF_TEST = { first: 0x5000, end: 0x5800 } as const;
const CHIPS = { first: 0xd000, end: 0xd800 } as const;
const OS = { first: 0xc000, end: 0x10000 } as const;
const CARTRIDGE_AREA = 0x8000;
/** Where each part lies in the store. The self test is the part of the OS that the chips hide. */
const ORIGIN = { banks: 0x10000, os: 0x20000, selfTest: 0x21000, cartridge: 0x24000, end: 0x28000 } as const;

/** The bits of port B. All but the first are active when they are 0. There is no BASIC, so its bit does nothing. */
enum PortB {
  OsRom = 0x01,
  Bank = 0x0c,
  CpuMain = 0x10,
  AnticMain = 0x20,
  NoSelfTest = 0x80,
}

export class MemoryMap extends BankedMemory {
  /** Whether the left slot holds a cartridge. */
  readonly hasCartridge: boolean = false;
  private portB = 0xff;

  /** Throws a FormatError for a damaged cartridge. */
  constructor(cartridge: Uint8Array | undefined) {
    super(ORIGIN.end);
    this.map(CHIPS.first, CHIPS.end, CHIPS.first, Block.Chips);
    if (cartridge === undefined) return;
    const { loadAddress, bytes } = readCartridge(cartridge).segments[0]!;
    const origin = ORIGIN.cartridge + loadAddress - CARTRIDGE_AREA;
    this.fill(origin, bytes);
    this.map(loadAddress, loadAddress + bytes.length, origin, Block.Rom);
    this.hasCartridge = loadAddress + bytes.length === OS.first;
  }

  /** The image is that of $C000-$FFFF. */
  insertOs(rom: Uint8Array): void {
    const size = OS.end - OS.first;
    if (rom.length !== size) throw new FormatError(`the ROM of an XL has ${size} bytes, but this has ${rom.length}`);
    this.fill(ORIGIN.os, rom);
    this.select(this.portB);
  }

  select(portB: number): void {
    this.portB = portB;
    const window = this.windowOrigin(PortB.CpuMain);
    this.map(WINDOW, SELF_TEST.first, window, Block.Ram);
    if (this.showsSelfTest) this.map(SELF_TEST.first, SELF_TEST.end, ORIGIN.selfTest, Block.Rom);
    else this.map(SELF_TEST.first, SELF_TEST.end, window + SELF_TEST.first - WINDOW, Block.Ram);
    this.map(SELF_TEST.end, WINDOW + BANK_SIZE, window + SELF_TEST.end - WINDOW, Block.Ram);
    const [origin, kind] = portB & PortB.OsRom ? [ORIGIN.os, Block.Rom] : [OS.first, Block.Ram];
    this.map(OS.first, CHIPS.first, origin, kind);
    this.map(CHIPS.end, OS.end, origin + CHIPS.end - OS.first, kind);
  }

  readForAntic(address: number): number {
    if (!isInWindow(address) || this.kinds[address >> BLOCK_BITS] === Block.Rom) return this.view[address]!;
    return this.read(address, this.windowOrigin(PortB.AnticMain) + address - WINDOW);
  }

  bankAt(address: number): number {
    return isInWindow(address) && !(this.portB & PortB.CpuMain) ? 1 + ((this.portB & PortB.Bank) >> 2) : 0;
  }

  showsOs(address: number): boolean {
    const origin = this.originOf(address);
    if (origin >= ORIGIN.os) return origin < ORIGIN.cartridge;
    return address >= OS.first && this.showsRom(address, ORIGIN.os + address - OS.first);
  }

  private get showsSelfTest(): boolean {
    return (this.portB & (PortB.OsRom | PortB.NoSelfTest)) === PortB.OsRom;
  }

  private windowOrigin(mainBit: PortB): number {
    return this.portB & mainBit ? WINDOW : ORIGIN.banks + ((this.portB & PortB.Bank) >> 2) * BANK_SIZE;
  }
}

function isInWindow(address: number): boolean {
  return address >= WINDOW && address < WINDOW + BANK_SIZE;
}
