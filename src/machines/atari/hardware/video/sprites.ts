// GTIA's four players and four missiles, here called sprites. Each is a shift register that is loaded with its graphics
// when the beam passes its position. Keeping the registers, and not the finished images, makes a change of position,
// size or graphics in the middle of a line come out as it does on the chip.

import { CLOCKS_PER_LINE } from "./raster.js";

/** Sprites 0 to 3 are the players, and 4 to 7 the missiles. */
export const FIRST_MISSILE = 4;
const SPRITES = 8;

export class Sprites {
  readonly positions = new Uint8Array(SPRITES);
  readonly sizes = new Uint8Array(SPRITES);
  /** A missile's two bits are kept at the top of its byte, so that it shifts like a player. */
  readonly graphics = new Uint8Array(SPRITES);
  /** For each colour clock of the line so far, a bit for each sprite that covers it. */
  readonly coverage = new Uint8Array(CLOCKS_PER_LINE);
  /** No sprite covers a colour clock before `first`, or from `end` on. */
  first = CLOCKS_PER_LINE;
  end = 0;
  private readonly shifters = new Uint8Array(SPRITES);
  private readonly dividers = new Uint8Array(SPRITES);
  private clock = 0;

  /** Brings `coverage` up to a colour clock of this line, with the registers as they are now. */
  runTo(clock: number): void {
    const end = Math.min(clock, CLOCKS_PER_LINE);
    if (end <= this.clock) return;
    for (let sprite = 0; sprite < SPRITES; sprite++) {
      if ((this.graphics[sprite]! | this.shifters[sprite]!) === 0) continue;
      const position = this.positions[sprite]!;
      if (position >= this.clock && position < end) {
        this.shiftOut(sprite, this.clock, position);
        this.load(sprite);
        this.shiftOut(sprite, position, end);
      } else {
        this.shiftOut(sprite, this.clock, end);
      }
    }
    this.clock = end;
  }

  startLine(): void {
    this.runTo(CLOCKS_PER_LINE);
    if (this.end > 0) this.coverage.fill(0);
    this.first = CLOCKS_PER_LINE;
    this.clock = this.end = 0;
  }

  /** The new image joins what is left of the old one, and restarting the divider ends the old one's current pixel. */
  private load(sprite: number): void {
    const rest = this.shifters[sprite]! << (this.dividers[sprite] === 0 ? 0 : 1);
    this.shifters[sprite] = rest | this.graphics[sprite]!;
    this.dividers[sprite] = 0;
  }

  private shiftOut(sprite: number, from: number, to: number): void {
    const size = this.sizes[sprite]!;
    let shifter = this.shifters[sprite]!;
    let divider = this.dividers[sprite]!;
    if (shifter === 0) return;
    let clock = from;
    for (; clock < to && shifter !== 0; clock++) {
      if (shifter & 0x80) this.coverage[clock]! |= 1 << sprite;
      // The size masks a two-bit counter. Size 2 is normal width, but sticks if it is set halfway through a wide pixel.
      divider = (divider + 1) & size;
      if (divider === 0) shifter = (shifter << 1) & 0xff;
    }
    this.first = Math.min(this.first, from);
    this.end = Math.max(this.end, clock);
    this.shifters[sprite] = shifter;
    this.dividers[sprite] = divider;
  }
}
