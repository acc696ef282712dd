// Text and bitmaps. On a bad line the chip takes the bus and reads a row of 40 cells, each a code and a colour. On that
// line and the next seven it reads one byte of pixels for each cell. Between rows it is idle, and shows the bank's last
// byte in black. Scrolling and most tricks only move the bad lines, so they follow from these counters.

import { FOREGROUND, NOTICE, type VicBus } from "./raster.js";
import { ControlX, ControlY, Register } from "./registers.js";

/** The cycles in which a bad line reads cells. The pixels of each are read a cycle later, and drawn after another. */
export const CELL_CYCLES = { first: 14, end: 54 } as const;
const COLUMNS = 40;
const LAST_ROW_LINE = 7;
const IDLE_ADDRESS = 0x3fff;
/** Extended colour holds two lines of the address low, which is why it has only 64 characters. */
const EXTENDED_MASK = 0x39ff;
/** A cell that is read while the CPU still has the bus has this code, and its colour from the byte that the CPU reads. */
const UNREAD_CODE = 0xff;
const MULTICOLOUR_CELL = 0x800;

/** A mode is made of its three bits in the two control registers. */
enum Mode {
  Text = 0,
  MulticolourText = 0x10,
  Bitmap = 0x20,
  MulticolourBitmap = 0x30,
  ExtendedText = 0x40,
}

/** For four bits, the bytes of the pixels that are set, with the leftmost lowest. */
const SET_PIXELS = Int32Array.from({ length: 16 }, (_, bits) =>
  [8, 4, 2, 1].reduce((mask, bit, index) => (bits & bit ? mask | (0xff << (8 * index)) : mask), 0),
);

export class Graphics {
  /** The cycle of this line in which it became a bad line, or undefined while it is none. */
  badSince: number | undefined = undefined;
  /** The code of each cell in the low byte, and its colour above. */
  private readonly cells = new Uint16Array(COLUMNS);
  private readonly view: DataView;
  private isIdle = true;
  /** The counters that the data sheets call VCBASE, VC, VMLI and RC. */
  private rowStart = 0;
  private offset = 0;
  private column = 0;
  private rowLine = 0;
  /** The last cell gives its background to the pixels beside the 40 columns. */
  private lastCell = 0;
  private drawnTo = 0;

  constructor(
    private readonly bus: VicBus,
    private readonly registers: Uint8Array,
    private readonly inks: Uint8Array,
  ) {
    this.view = new DataView(inks.buffer);
  }

  startLine(): void {
    if (this.bus.line === 0) this.rowStart = 0;
    this.badSince = undefined;
    this.drawnTo = 0;
  }

  /** Happens in the cycle before the first cell is read. */
  rewind(): void {
    this.offset = this.rowStart;
    this.column = 0;
    if (this.badSince !== undefined) this.rowLine = 0;
  }

  /** Happens once in a line, after its last pixels are read. */
  advance(): void {
    if (this.rowLine === LAST_ROW_LINE) {
      this.rowStart = this.offset;
      this.isIdle = true;
    }
    if (this.badSince !== undefined) this.isIdle = false;
    if (!this.isIdle) this.rowLine = (this.rowLine + 1) & LAST_ROW_LINE;
  }

  /** Runs cycles in which no register changes. Under the upper and lower border nothing is drawn but background. */
  run(first: number, end: number, isHidden: boolean): void {
    const { registers, badSince } = this;
    const mode = this.mode();
    const scroll = registers[Register.ControlX]! & ControlX.Scroll;
    if (badSince !== undefined && first <= CELL_CYCLES.first) this.isIdle = false;
    if (!isHidden || !this.isIdle || badSince !== undefined) {
      const last = Math.min(end - 1, CELL_CYCLES.end);
      for (let cycle = Math.max(first, CELL_CYCLES.first); cycle <= last; cycle++) {
        if (cycle > CELL_CYCLES.first) {
          if (!isHidden) this.drawCell(mode, 8 * (cycle + 1) + scroll);
          if (!this.isIdle) this.nextCell();
        }
        if (badSince !== undefined) this.readCell(cycle, badSince);
      }
    }
    if (badSince !== undefined) this.isIdle = false;
    this.drawBackground(mode, 8 * end);
  }

  private mode(): Mode {
    const { registers } = this;
    const vertical = registers[Register.ControlY]! & (ControlY.Bitmap | ControlY.ExtendedColour);
    return vertical | (registers[Register.ControlX]! & ControlX.Multicolour);
  }

  private nextCell(): void {
    this.offset = (this.offset + 1) & 0x3ff;
    this.column++;
  }

  private readCell(cycle: number, badSince: number): void {
    const { bus, offset } = this;
    this.isIdle = false;
    if (cycle === CELL_CYCLES.end) return;
    const isEarly = cycle < badSince + NOTICE;
    const code = isEarly ? UNREAD_CODE : bus.fetch(((this.registers[Register.Memory]! & 0xf0) << 6) | offset);
    const colour = isEarly ? bus.memory[bus.waitingAt]! & 0x0f : bus.colourRam[offset]!;
    this.cells[this.column] = code | (colour << 8);
  }

  private drawCell(mode: Mode, position: number): void {
    if (position > this.drawnTo) this.drawBackground(mode, position);
    const cell = this.isIdle ? 0 : this.cells[this.column]!;
    const address = this.addressOf(mode, cell);
    const bits = this.bus.fetch(mode & Mode.ExtendedText ? address & EXTENDED_MASK : address);
    const isMulticolour = mode & ControlX.Multicolour && (mode & Mode.Bitmap || cell & MULTICOLOUR_CELL);
    const background = backgroundOf(mode, cell);
    if (isMulticolour) this.drawPairs(position, bits, background | pairInksOf(mode, cell));
    else this.drawBits(position, bits, background, inkOf(mode, cell) | FOREGROUND);
    this.lastCell = cell;
    this.drawnTo = position + 8;
  }

  private addressOf(mode: Mode, cell: number): number {
    if (this.isIdle) return IDLE_ADDRESS;
    const memory = this.registers[Register.Memory]!;
    if (mode & Mode.Bitmap) return ((memory & 0x08) << 10) | (this.offset << 3) | this.rowLine;
    return ((memory & 0x0e) << 10) | ((cell & 0xff) << 3) | this.rowLine;
  }

  private drawBits(position: number, bits: number, background: number, ink: number): void {
    const backgrounds = Math.imul(background, 0x01010101);
    const changes = Math.imul(background ^ ink, 0x01010101);
    this.view.setInt32(position, backgrounds ^ (changes & SET_PIXELS[bits >> 4]!), true);
    this.view.setInt32(position + 4, backgrounds ^ (changes & SET_PIXELS[bits & 15]!), true);
  }

  /** `inks` has a byte for each value of a pair of bits. The upper two values are foreground. */
  private drawPairs(position: number, bits: number, inks: number): void {
    for (let pixel = 0; pixel < 8; pixel += 2) {
      const pair = (bits >> (6 - pixel)) & 3;
      const ink = ((inks >> (8 * pair)) & 0xff) | (pair & 2 ? FOREGROUND : 0);
      this.view.setUint16(position + pixel, ink * 0x101);
    }
  }

  private drawBackground(mode: Mode, end: number): void {
    if (end <= this.drawnTo) return;
    this.inks.fill(backgroundOf(mode, this.lastCell), this.drawnTo, end);
    this.drawnTo = end;
  }
}

/** The three modes that have no name show only black, but sprites still hit their pixels. */
function backgroundOf(mode: Mode, cell: number): number {
  if (mode === Mode.Bitmap) return cell & 0x0f;
  if (mode === Mode.ExtendedText) return Register.Background + ((cell >> 6) & 3);
  return mode > Mode.ExtendedText ? 0 : Register.Background;
}

function inkOf(mode: Mode, cell: number): number {
  if (mode === Mode.Bitmap) return (cell >> 4) & 0x0f;
  return mode > Mode.ExtendedText ? 0 : cell >> 8;
}

/** The inks of the pairs 1, 2 and 3, in those bytes. */
function pairInksOf(mode: Mode, cell: number): number {
  if (mode === Mode.MulticolourBitmap) return ((cell & 0xf0) << 4) | ((cell & 0x0f) << 16) | ((cell & 0xf00) << 16);
  if (mode !== Mode.MulticolourText) return 0;
  return ((Register.Background + 1) << 8) | ((Register.Background + 2) << 16) | ((cell & 0x700) << 16);
}
