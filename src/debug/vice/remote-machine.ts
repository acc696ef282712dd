// The C64 inside VICE, as a copy of its registers and memory that is taken after each stop and each change.

import { wordAt } from "../../base/words.js";
import { LAST_ADDRESS, MEMORY_SIZE } from "../../formats/addresses.js";
import { CIA_REGISTERS } from "../../machines/c64/hardware/cia.js";
import { SID_REGISTERS } from "../../machines/c64/hardware/sid.js";
import { VIC_REGISTERS } from "../../machines/c64/hardware/video/registers.js";
import { COMMODORE_ENTRIES } from "../../machines/c64/rom-entries.js";
import type { ChipRegisters } from "../../machines/hardware/types.js";
import type { MachineView, Register } from "../machine-view.js";
import type { BinaryMonitor } from "./binary-monitor.js";

const VICE_NAMES: Readonly<Record<Register, string>> = { a: "A", x: "X", y: "Y", sp: "SP", pc: "PC", p: "FL" };

/** The CPU's port, whose lowest bits choose what the CPU sees. */
const PORT = { address: 1, basic: 0b001, kernal: 0b010, chips: 0b100 } as const;
const CHIPS = [
  { chip: "VIC", first: 0xd000, names: VIC_REGISTERS },
  { chip: "SID", first: 0xd400, names: SID_REGISTERS },
  { chip: "CIA1", first: 0xdc00, names: CIA_REGISTERS },
  { chip: "CIA2", first: 0xdd00, names: CIA_REGISTERS },
];

export class RemoteMachine implements MachineView {
  a = 0;
  x = 0;
  y = 0;
  sp = 0;
  pc = 0;
  p = 0;
  /** The binary monitor does not tell the count. */
  readonly cycles = 0;
  readonly cpu = "6502";
  readonly memory = new Uint8Array(MEMORY_SIZE);
  readonly entryNames = COMMODORE_ENTRIES;
  readonly hardware = undefined;
  /** All of VICE's registers as text. They include the place of the beam, so any instruction changes this. */
  moment = "";

  constructor(
    private readonly monitor: BinaryMonitor,
    private readonly ids: ReadonlyMap<string, number>,
  ) {}

  async refresh(): Promise<void> {
    const [values, memory] = await Promise.all([this.monitor.registers(), this.monitor.memory()]);
    for (const register of Object.keys(VICE_NAMES) as Register[]) this[register] = values.get(this.idOf(register)) ?? 0;
    this.moment = [...values.values()].join();
    this.memory.set(memory);
  }

  async setRegister(register: Register, value: number): Promise<void> {
    await this.monitor.setRegister(this.idOf(register), value);
    await this.refresh();
  }

  async write(address: number, bytes: readonly number[]): Promise<void> {
    const room = MEMORY_SIZE - address;
    if (bytes.length > 0) await this.monitor.write(address, bytes.slice(0, room));
    await (bytes.length > room ? this.write(0, bytes.slice(room)) : this.refresh());
  }

  peek(address: number): number {
    return this.memory[address]!;
  }

  word(address: number): number {
    return address === LAST_ADDRESS ? this.peek(address) | (this.peek(0) << 8) : wordAt(this.memory, address);
  }

  isInRom(address = this.pc): boolean {
    if (address >= 0xe000) return this.hasPortBits(PORT.kernal);
    return address >= 0xa000 && address < 0xc000 && this.hasPortBits(PORT.kernal | PORT.basic);
  }

  /** There are none while the program has put RAM or the font in their place. */
  chips(): ChipRegisters[] {
    if (!this.hasPortBits(PORT.chips) || !(this.hasPortBits(PORT.basic) || this.hasPortBits(PORT.kernal))) return [];
    return CHIPS.map(({ chip, first, names }) => ({
      chip,
      registers: names.map((name, index) => ({ name, address: first + index, value: this.peek(first + index) })),
    }));
  }

  private hasPortBits(bits: number): boolean {
    return (this.peek(PORT.address) & bits) === bits;
  }

  private idOf(register: Register): number {
    return this.ids.get(VICE_NAMES[register])!;
  }
}
