// The board of a C64: it decodes the chips' addresses, and wires them to the memory, the controls and the CPU.

import { NEVER } from "../../cpu/bus.js";
import { BLOCK_BITS, Block } from "../../hardware/banked-memory.js";
import { Board } from "../../hardware/board.js";
import { type ChipRegisters, type HardwareOptions, type Input, stickBits, type Tv } from "../../hardware/types.js";
import { CIA_REGISTERS, Cia, CiaRegister } from "./cia.js";
import { isKey, Keyboard } from "./keyboard.js";
import { MemoryMap, OPEN_BUS } from "./memory-map.js";
import { ProcessorPort } from "./processor-port.js";
import { SID_REGISTERS, Sid } from "./sid.js";
import { buildPalette } from "./video/palette.js";
import { PICTURE, TIMINGS, type VicBus } from "./video/raster.js";
import { VIC_REGISTERS } from "./video/registers.js";
import { Vic } from "./video/vic.js";

const [VIC, SID, COLOUR_RAM, CIA_1, CIA_2, EXPANSION] = [0xd000, 0xd400, 0xd800, 0xdc00, 0xdd00, 0xde00];
const MAINS_HERTZ: Readonly<Record<Tv, number>> = { pal: 50, ntsc: 60 };
const STICK = 0x0f;
/** The button of control port 1 shares its line with the light pen. */
const BUTTON = 0x10;
/** CIA 2 pulls the clock and the data of the serial bus down with these bits, and reads them two bits higher. */
const SERIAL_OUTPUTS = 0x30;

export class C64Board extends Board implements VicBus {
  readonly palette = buildPalette();
  readonly colourRam = new Uint8Array(CIA_1 - COLOUR_RAM);
  private readonly port = new ProcessorPort();
  private readonly vic: Vic;
  private readonly sid = new Sid();
  private readonly cia1 = new Cia();
  private readonly cia2 = new Cia();
  private readonly keyboard = new Keyboard();
  /** The lines that the joysticks pull down: control port 2 in the low byte, and control port 1 in the high one. */
  private pushed = 0;
  /** The two paddles of control port 1, and those of control port 2. */
  private readonly paddles = new Uint8Array(4).fill(0xff);
  private readonly mainsPeriod: number;
  private nextMains = 0;
  private vicBank = 0;
  private isVicIrq = false;
  private isNmi = false;

  constructor(
    { tv = "pal", cartridge }: HardwareOptions,
    private readonly map = new MemoryMap(cartridge),
  ) {
    super(TIMINGS[tv], PICTURE, map);
    this.vic = new Vic(this, tv);
    this.mainsPeriod = Math.round(this.timing.cyclesPerSecond / MAINS_HERTZ[tv]);
  }

  switchOn(rom: Uint8Array): void {
    this.map.insertRoms(rom);
    this.poke(0, 0);
    this.startLine();
  }

  showsFirmware(address: number): boolean {
    return this.map.showsFirmware(address);
  }

  bankAt(): number {
    return 0;
  }

  hasKey(key: string): boolean {
    return isKey(key);
  }

  /** Most games read control port 2, so port 0 is that one too. */
  input(input: Input): void {
    if (input.kind === "key") {
      this.keyboard.set(input.key, input.isDown);
      if (input.key === "restore" && input.isDown && !this.isNmi) this.lines.raiseNmi(this.cycles);
    } else if (input.kind === "paddle") {
      if (input.port < this.paddles.length) this.paddles[input.port] = input.position;
    } else if (input.port <= 2) {
      const shift = input.port === 1 ? 8 : 0;
      const [lines, low] =
        input.kind === "stick" ? [STICK, stickBits(input.directions)] : [BUTTON, input.isDown ? BUTTON : 0];
      this.pushed = (this.pushed & ~(lines << shift)) | (low << shift);
    }
  }

  chips(): ChipRegisters[] {
    const chip = (
      name: string,
      first: number,
      names: string[],
      read = (address: number) => this.peekChip(address),
    ) => ({
      chip: name,
      registers: names.map((name, index) => ({ name, address: first + index, value: read(first + index) })),
    });
    this.sid.catchUp(this.cycles);
    return [
      chip("VIC", VIC, VIC_REGISTERS),
      chip("SID", SID, SID_REGISTERS, (address) => this.sid.inspect(address - SID, this.chosenPaddles())),
      chip("CIA1", CIA_1, CIA_REGISTERS),
      chip("CIA2", CIA_2, CIA_REGISTERS),
      chip("PORT", 0, ["D6510", "R6510"], (address) => this.peek(address)),
    ];
  }

  takeSamples(): undefined {
    return undefined;
  }

  /** The port's registers are kept in the memory, so that a read needs no test for them. */
  override poke(address: number, value: number): void {
    if (address > 1) {
      super.poke(address, value);
      return;
    }
    const { port, memory } = this;
    port.write(address, value);
    memory[0] = port.direction;
    memory[1] = port.pins;
    this.map.select(port.pins);
  }

  fetch(address: number): number {
    return this.map.readForVic(this.vicBank | address);
  }

  setVicIrq(isPulled: boolean): void {
    this.isVicIrq = isPulled;
    this.lines.setIrq(isPulled || this.cia1.pulledSince !== NEVER, this.cycles);
  }

  protected readChip(address: number): number {
    if (address < SID) return this.vic.read(address & 0x3f);
    const value = this.peekChip(address);
    if (address >= CIA_1 && address < EXPANSION) {
      this.ciaAt(address).noteRead(address & 0x0f);
      this.followCias();
    }
    return value;
  }

  protected peekChip(address: number): number {
    if (address < SID) return this.vic.peek(address & 0x3f);
    if (address < COLOUR_RAM) {
      this.sid.catchUp(this.cycles);
      return this.sid.read(address & 0x1f, this.chosenPaddles());
    }
    if (address < CIA_1) return this.colourRam[address - COLOUR_RAM]!;
    if (address >= EXPANSION) return OPEN_BUS;
    this.alarm();
    const register = address & 0x0f;
    if (address < CIA_2 && register <= CiaRegister.PortB) return (this.controlLines() >> (8 * register)) & 0xff;
    const value = this.ciaAt(address).peek(register);
    return register === CiaRegister.PortA ? value & ~((value & SERIAL_OUTPUTS) << 2) : value;
  }

  protected writeOutsideRam(address: number, value: number): void {
    if (this.kinds[address >> BLOCK_BITS] === Block.Rom) this.map.writeUnderRom(address, value);
    else if (address < SID) this.vic.write(address & 0x3f, value);
    else if (address < COLOUR_RAM) {
      this.sid.catchUp(this.cycles);
      this.sid.write(address & 0x1f, value);
    } else if (address < CIA_1) this.colourRam[address - COLOUR_RAM] = value & 0x0f;
    else if (address < EXPANSION) this.writeCia(address, value);
  }

  protected startLine(): void {
    this.vic.startLine();
    if (this.cycles < this.nextMains) return;
    this.nextMains += this.mainsPeriod;
    this.sid.catchUp(this.cycles);
    this.alarm();
    this.cia1.pulseClock();
    this.cia2.pulseClock();
    this.followCias();
  }

  protected videoEvent(): void {
    this.vic.catchUp();
  }

  protected endLine(): void {
    this.vic.endLine();
  }

  protected alarm(): void {
    this.cia1.catchUp(this.cycles);
    this.cia2.catchUp(this.cycles);
    this.followCias();
  }

  private ciaAt(address: number): Cia {
    return address < CIA_2 ? this.cia1 : this.cia2;
  }

  private writeCia(address: number, value: number): void {
    const { cia1, cia2, vic } = this;
    this.alarm();
    const wasPenHigh = cia1.portB & BUTTON;
    this.ciaAt(address).write(address & 0x0f, value);
    this.followCias();
    if (wasPenHigh & ~cia1.portB) vic.triggerPen();
    const bank = (~cia2.portA & 3) << 14;
    if (bank !== this.vicBank) vic.catchUp();
    this.vicBank = bank;
  }

  /** CIA 1 pulls IRQ, and CIA 2 pulls NMI. */
  private followCias(): void {
    const { cia1, cia2 } = this;
    this.setVicIrq(this.isVicIrq);
    const isNmi = cia2.pulledSince !== NEVER;
    if (isNmi && !this.isNmi) this.lines.raiseNmi(cia2.pulledSince);
    this.isNmi = isNmi;
    this.setAlarm(Math.min(cia1.nextInterrupt, cia2.nextInterrupt));
  }

  /** The levels of CIA 1's ports, with port A in the low byte. */
  private controlLines(): number {
    return this.keyboard.join((this.cia1.portA | (this.cia1.portB << 8)) & ~this.pushed);
  }

  /** The upper two bits of CIA 1's port A choose the control port whose paddles the SID measures. */
  private chosenPaddles(): number {
    const first = this.cia1.portA >> 6 === 2 ? 2 : 0;
    return this.paddles[first]! | (this.paddles[first + 1]! << 8);
  }
}
