// The eight sprites. Each has two cycles of the line in which it reads its next 24 bits, and shifts them out when the
// beam reaches its X. The first three read at the end of the line before the one that they show on.

import { Slot } from "../../../hardware/board.js";
import { FOREGROUND, LONGEST_LINE, NOTICE, ORIGIN_OF_X, type VicBus } from "./raster.js";
import { Register, SPRITE_COUNT } from "./registers.js";

/** The cycle in which a sprite moves on to its next row. */
export const ADVANCE_CYCLE = 15;
const POINTERS = 0x3f8;
const BYTES = 63;
const WIDTH = 24;
const X_VALUES = 0x200;
/** A line of NTSC is longer than X can count, so the eight values before this one come twice. */
const REPEATED_X = 0x188;

class Sprite {
  /** The counters that the data sheets call MCBASE and MC. */
  rowStart = 0;
  offset = 0;
  bits = 0;
  /** The position of the first of `bits`, once the beam has reached the sprite. */
  start: number | undefined = undefined;
}

/** A set of sprites is a byte, with a bit for each. */
export class Sprites {
  /** The sprites that read memory. */
  reading = 0;
  /** The sprites that have bits to shift out. */
  loaded = 0;
  private shown = 0;
  /** The sprites that move on to their next row in this line. A tall one does in every second line. */
  private advancing = 0xff;
  private readonly sprites = Array.from({ length: SPRITE_COUNT }, () => new Sprite());
  /** The sprites that have a pixel at each position. */
  private readonly owners = new Uint8Array(LONGEST_LINE);
  private readonly cyclesPerLine: number;

  constructor(
    private readonly bus: VicBus,
    private readonly registers: Uint8Array,
    private readonly inks: Uint8Array,
    /** The first of the two cycles of sprite 0. */
    private readonly firstCycle: number,
  ) {
    this.cyclesPerLine = bus.timing.cyclesPerLine;
  }

  /** The second of a sprite's two cycles. */
  readCycleOf(index: number): number {
    return (this.firstCycle + 2 * index + 1) % this.cyclesPerLine;
  }

  /** Marks the cycles that the sprites take. The event has them read before the CPU can change the memory. */
  plan(schedule: Uint8Array): void {
    const { cyclesPerLine, reading } = this;
    for (let index = 0; reading >> index !== 0; index++) {
      if (!(reading & (1 << index))) continue;
      const last = this.readCycleOf(index);
      schedule[last]! |= Slot.Event;
      for (let cycle = last - 1 - NOTICE; cycle <= last; cycle++) {
        schedule[cycle < 0 ? cycle + cyclesPerLine : cycle]! |= Slot.Requested;
      }
    }
  }

  startLine(): void {
    for (let index = 0; this.loaded >> index !== 0; index++) {
      const sprite = this.sprites[index]!;
      if (sprite.start !== undefined) sprite.start -= 8 * this.cyclesPerLine;
    }
  }

  /** Starts the sprites whose Y is this line, and tells whether there are any. */
  begin(): boolean {
    const starting = this.onThisLine() & ~this.reading;
    for (let index = 0; starting >> index !== 0; index++)
      if (starting & (1 << index)) this.sprites[index]!.rowStart = 0;
    this.reading |= starting;
    this.advancing |= starting;
    return starting !== 0;
  }

  alternateTall(): void {
    this.advancing ^= this.reading & this.registers[Register.Tall]!;
  }

  /** A sprite that is made short moves on at once, which lets a program stretch it by any number of lines. */
  noteTall(tall: number): void {
    // In the cycle before the move, the chip has time to change only some bits of the counter.
    const crunched = this.bus.cycle === ADVANCE_CYCLE - 1 ? ~tall & ~this.advancing & 0xff : 0;
    for (let index = 0; crunched >> index !== 0; index++) {
      const sprite = this.sprites[index]!;
      const { rowStart, offset } = sprite;
      if (crunched & (1 << index)) sprite.offset = (rowStart & offset & 0x2a) | ((rowStart | offset) & 0x15);
    }
    this.advancing |= ~tall & 0xff;
  }

  show(): void {
    this.shown = (this.shown | this.onThisLine()) & this.reading;
    for (let index = 0; this.reading >> index !== 0; index++)
      this.sprites[index]!.offset = this.sprites[index]!.rowStart;
  }

  /** Moves on to the next row, and tells whether a sprite has ended. */
  advance(): boolean {
    const { reading } = this;
    const moving = reading & this.advancing;
    for (let index = 0; moving >> index !== 0; index++) {
      if (!(moving & (1 << index))) continue;
      const sprite = this.sprites[index]!;
      sprite.rowStart = sprite.offset;
      if (sprite.rowStart === BYTES) this.reading &= ~(1 << index);
    }
    return this.reading !== reading;
  }

  read(index: number): void {
    const { bus } = this;
    const bit = 1 << index;
    if (!(this.reading & bit)) return;
    const sprite = this.sprites[index]!;
    const block = bus.fetch(((this.registers[Register.Memory]! & 0xf0) << 6) | POINTERS | index) << 6;
    sprite.bits = 0;
    for (let count = 0; count < WIDTH / 8; count++) {
      sprite.bits = (sprite.bits << 8) | bus.fetch(block | sprite.offset);
      sprite.offset = (sprite.offset + 1) & BYTES;
    }
    sprite.start = undefined;
    this.loaded = sprite.bits === 0 ? this.loaded & ~bit : this.loaded | bit;
  }

  /** Draws over the graphics from one position up to another, and notes the collisions in their registers. */
  draw(first: number, end: number): void {
    let isClear = false;
    for (let index = 0; this.loaded >> index !== 0; index++) {
      const bit = 1 << index;
      if (!(this.loaded & bit)) continue;
      const sprite = this.sprites[index]!;
      if (sprite.start === undefined) {
        const position = this.positionOf(index);
        if (position < first || position >= end || !(this.shown & bit)) continue;
        sprite.start = position;
      }
      if (!isClear) this.owners.fill(0, first, end);
      isClear = true;
      this.drawSprite(index, sprite.start, first, end);
    }
  }

  private onThisLine(): number {
    const { registers } = this;
    const enabled = registers[Register.Enabled]!;
    const y = this.bus.line & 0xff;
    let found = 0;
    for (let index = 0; enabled >> index !== 0; index++) {
      if (registers[Register.SpriteY + 2 * index] === y) found |= 1 << index;
    }
    return found & enabled;
  }

  /** Gives -1 for an X that the beam never has. */
  private positionOf(index: number): number {
    const { registers } = this;
    const x = registers[Register.SpriteX + 2 * index]! | (((registers[Register.HighX]! >> index) & 1) << 8);
    const length = 8 * this.cyclesPerLine;
    if (x >= length) return -1;
    return (x + ORIGIN_OF_X + (length > X_VALUES && x >= REPEATED_X ? length - X_VALUES : 0)) % length;
  }

  /** The lowest sprite owns a pixel even when it is behind the graphics, and so hides the higher ones there. */
  private drawSprite(index: number, start: number, first: number, end: number): void {
    const { registers, inks, owners } = this;
    const { bits } = this.sprites[index]!;
    const bit = 1 << index;
    const scale = (registers[Register.Wide]! >> index) & 1;
    const isMulticolour = (registers[Register.Multicolour]! & bit) !== 0;
    const isBehind = (registers[Register.Behind]! & bit) !== 0;
    const spriteEnd = start + (WIDTH << scale);
    if (spriteEnd <= end) this.loaded &= ~bit;
    for (let position = Math.max(first, start); position < Math.min(end, spriteEnd); position++) {
      const shift = WIDTH - 1 - ((position - start) >> scale);
      const pair = isMulticolour ? (bits >> (shift & ~1)) & 3 : ((bits >> shift) & 1) << 1;
      if (pair === 0) continue;
      const foreground = inks[position]! & FOREGROUND;
      const others = owners[position]!;
      owners[position] = others | bit;
      if (foreground) registers[Register.GraphicsHits]! |= bit;
      if (others) registers[Register.SpriteHits]! |= others | bit;
      else if (!(foreground && isBehind)) {
        inks[position] =
          foreground | (pair === 2 ? Register.SpriteColour + index : Register.SharedColour + (pair >> 1));
      }
    }
  }
}
