// The last stage of the picture: it lays the border over a line of inks, and looks up their colours. The border opens
// and closes only when the beam is exactly at an edge, so a program that moves the edge past the beam keeps it open.

import { FOREGROUND, ORIGIN_OF_X, PICTURE, type VicBus } from "./raster.js";
import { ControlX, ControlY, Register } from "./registers.js";

const WIDE = { left: ORIGIN_OF_X + 24, right: ORIGIN_OF_X + 344 } as const;
const NARROW = { left: ORIGIN_OF_X + 31, right: ORIGIN_OF_X + 335 } as const;
const TALL = { top: 51, bottom: 251 } as const;
const SHORT = { top: 55, bottom: 247 } as const;
const END = PICTURE.firstPosition + PICTURE.width;

export class Screen {
  /** Whether the line belongs to the upper or the lower border. */
  isOutside = true;
  private hasPassedBottom = true;
  private isClosed = true;
  /** The positions between which this line has no border. */
  private opensAt: number = END;
  private closesAt: number = END;
  private paintedTo: number = END;
  private readonly colours = Uint8Array.from({ length: 2 * FOREGROUND }, (_, ink) => (ink & 0x70 ? 0 : ink & 0x0f));

  constructor(
    private readonly bus: VicBus,
    private readonly registers: Uint8Array,
    private readonly inks: Uint8Array,
  ) {}

  startLine(): void {
    this.compareLine();
    this.isOutside = this.hasPassedBottom;
    this.opensAt = this.isClosed ? END : 0;
    this.closesAt = END;
    this.paintedTo = PICTURE.firstPosition;
  }

  compareLine(): void {
    const control = this.registers[Register.ControlY]!;
    const { top, bottom } = control & ControlY.AllRows ? TALL : SHORT;
    if (this.bus.line === bottom) this.hasPassedBottom = true;
    else if (this.bus.line === top && control & ControlY.Display) this.isOutside = this.hasPassedBottom = false;
  }

  /** Passes the edges that lie in these cycles. The chip looks for an edge in the first cycle that begins at or after it. */
  run(first: number, end: number): void {
    const { left, right } = this.registers[Register.ControlX]! & ControlX.AllColumns ? WIDE : NARROW;
    const leftCycle = (left + 7) >> 3;
    const rightCycle = (right + 7) >> 3;
    if (first <= leftCycle && leftCycle < end) {
      this.isOutside = this.hasPassedBottom;
      if (this.isClosed && !this.isOutside) {
        this.isClosed = false;
        this.opensAt = left;
      }
    }
    if (first <= rightCycle && rightCycle < end && !this.isClosed) {
      this.isClosed = true;
      this.closesAt = right;
    }
  }

  setColour(register: number, colour: number, position: number): void {
    this.paint(Math.min(position, END));
    this.colours[register] = this.colours[register | FOREGROUND] = colour & 0x0f;
  }

  /** NTSC has fewer lines than the picture has rows, so the last rows show the lines after the first ones again. */
  endLine(): void {
    const { pixels, timing } = this.bus;
    this.paint(END);
    const start = this.rowStart();
    const again = start + timing.linesPerFrame * PICTURE.width;
    if (again < pixels.length) pixels.copyWithin(again, start, start + PICTURE.width);
  }

  private rowStart(): number {
    const { line, timing } = this.bus;
    return ((line - PICTURE.firstLine + timing.linesPerFrame) % timing.linesPerFrame) * PICTURE.width;
  }

  private paint(end: number): void {
    const { colours, inks, paintedTo } = this;
    const { pixels } = this.bus;
    const start = this.rowStart();
    if (end <= paintedTo || start >= pixels.length) return;
    const offset = start - PICTURE.firstPosition;
    const left = Math.min(end, Math.max(paintedTo, this.opensAt));
    const right = Math.max(left, Math.min(end, this.closesAt));
    if (left > paintedTo || right < end) pixels.fill(colours[Register.Border]!, offset + paintedTo, offset + end);
    for (let position = left; position < right; position++) pixels[offset + position] = colours[inks[position]!]!;
    this.paintedTo = end;
  }
}
