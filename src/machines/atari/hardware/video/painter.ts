// The part of GTIA that colours the picture. ANTIC's signal and the sprites' coverage go in, and pixels and collisions
// come out. It paints only when asked to catch up, so a line on which no register is touched is one tight loop.

import { PICTURE } from "../video-bus.js";
import { COLBK, COLPF0, COLPF1, COLPF2, COLPF3, mixColors, visibleRegisters } from "./priority.js";
import { PLAYFIELD, VISIBLE_CLOCKS } from "./raster.js";
import { FIRST_MISSILE, type Sprites } from "./sprites.js";

/** The top two bits of PRIOR. In GTIA's own three modes, the signal of two colour clocks makes one pixel of four bits. */
export enum GtiaMode {
  None,
  Luminances,
  Registers,
  Hues,
}

const FIFTH_PLAYER = 0x10;
const END_OF_PICTURE = PICTURE.firstClock + PICTURE.width / 2;

/** The colour register for each value of the signal, and for each pixel of `GtiaMode.Registers`. */
const SIGNAL_REGISTERS = [COLBK, COLBK, COLBK, COLBK, COLPF0, COLPF1, COLPF2, COLPF3];
const PIXEL_REGISTERS = [0, 1, 2, 3, 4, 5, 6, 7, COLBK, COLBK, COLBK, COLBK, 4, 5, 6, 7];

export class Painter {
  readonly colors = new Uint8Array(COLBK + 1);
  prior = 0;
  isHighResolution = false;
  isBlanked = true;
  /** For each playfield colour and then for each player, a bit for each sprite that has met it. */
  readonly playfieldHits = new Uint8Array(4);
  readonly playerHits = new Uint8Array(4);

  private clock = 0;
  /** Where colour clock 0 of this line would be in the picture. */
  private origin = 0;
  private isInPicture = false;
  /** The two pixels of a colour clock without sprites, for each value of the signal. */
  private readonly leftColors = new Uint8Array(8);
  private readonly rightColors = new Uint8Array(8);
  /** The same for each pixel of GTIA's own modes. */
  private readonly gtiaColors = new Uint8Array(16);

  constructor(
    private readonly signal: Uint8Array,
    private readonly sprites: Sprites,
    private readonly pixels: Uint8Array,
  ) {}

  startLine(line: number): void {
    const y = line - PICTURE.firstLine;
    this.clock = VISIBLE_CLOCKS.first;
    this.origin = y * PICTURE.width - 2 * PICTURE.firstClock;
    this.isInPicture = y >= 0 && y < PICTURE.height;
  }

  /** Paints up to a colour clock of this line, with the registers as they are now. */
  paintTo(clock: number): void {
    const from = this.clock;
    const to = Math.min(clock, VISIBLE_CLOCKS.end);
    if (to <= from) return;
    this.clock = to;
    if (this.isBlanked) return;
    const left = Math.max(from, PICTURE.firstClock);
    const right = this.isInPicture ? Math.min(to, END_OF_PICTURE) : left;
    if (this.prior >> 6 === GtiaMode.None) this.paintPlayfield(left, right);
    else this.paintGtiaMode(left, right);

    const { sprites } = this;
    sprites.runTo(to);
    const end = Math.min(to, sprites.end);
    for (let at = Math.max(from, sprites.first); at < end; at++) {
      const coverage = sprites.coverage[at]!;
      if (coverage !== 0) this.paintSprites(at, coverage, at >= left && at < right);
    }
  }

  private paintPlayfield(from: number, to: number): void {
    const { colors, leftColors, rightColors, signal, pixels } = this;
    for (let value = 0; value < 8; value++) {
      const color = colors[this.registerOf(value)]!;
      leftColors[value] = this.lit(color, value & 2);
      rightColors[value] = this.lit(color, value & 1);
    }
    for (let at = from, index = this.origin + 2 * from; at < to; at++, index += 2) {
      const value = signal[at]!;
      pixels[index] = leftColors[value]!;
      pixels[index + 1] = rightColors[value]!;
    }
  }

  private paintGtiaMode(from: number, to: number): void {
    const { colors, gtiaColors } = this;
    const usesRegisters = this.prior >> 6 === GtiaMode.Registers;
    for (let pixel = 0; pixel < 16; pixel++) {
      gtiaColors[pixel] = this.tinted(colors[usesRegisters ? PIXEL_REGISTERS[pixel]! : COLBK]!, pixel);
    }
    for (let at = from; at < to; at++) this.put(at, gtiaColors[this.gtiaPixel(at)]!);
  }

  private paintSprites(at: number, coverage: number, isShown: boolean): void {
    const mode = this.prior >> 6;
    const value = this.signal[at]!;
    const pixel = mode === GtiaMode.None ? 0 : this.gtiaPixel(at);
    const register =
      mode === GtiaMode.None ? this.registerOf(value) : mode === GtiaMode.Registers ? PIXEL_REGISTERS[pixel]! : COLBK;
    // In high resolution only the lit pixels collide.
    const isPlayfield = register >= COLPF0 && register < COLBK && !(this.isHighResolution && value === PLAYFIELD);
    if (isPlayfield) this.playfieldHits[register - COLPF0]! |= coverage;
    for (let player = 0; player < FIRST_MISSILE; player++) {
      if (coverage & (1 << player)) this.playerHits[player]! |= coverage;
    }
    if (!isShown) return;

    const missiles = coverage >> FIRST_MISSILE;
    const missileColors = this.prior & FIFTH_PLAYER && missiles !== 0 ? 1 << COLPF3 : missiles;
    const present = (1 << register) | (coverage & 15) | missileColors;
    const color = mixColors(this.colors, visibleRegisters(this.prior, present & 15, (present >> COLPF0) & 15));
    if (mode === GtiaMode.None) this.put(at, this.lit(color, value & 2), this.lit(color, value & 1));
    // A pixel's luminance or hue shines through the fifth player, and through no other.
    else this.put(at, present & 15 ? color : this.tinted(color, pixel));
  }

  private registerOf(value: number): number {
    return this.isHighResolution && value >= PLAYFIELD ? COLPF2 : SIGNAL_REGISTERS[value]!;
  }

  /** A set pixel in high resolution gives COLPF1's luminance to whichever colour has won there. */
  private lit(color: number, bit: number): number {
    return this.isHighResolution && bit !== 0 ? (color & 0xf0) | (this.colors[COLPF1]! & 0x0f) : color;
  }

  /** The mode with nine registers shows its pixels one colour clock later than the other two. */
  private gtiaPixel(at: number): number {
    const first = (this.prior >> 6 === GtiaMode.Registers ? at - 1 : at) & ~1;
    return ((this.signal[first]! & 3) << 2) | (this.signal[first + 1]! & 3);
  }

  private tinted(color: number, pixel: number): number {
    const mode = this.prior >> 6;
    if (mode === GtiaMode.Luminances) return color | pixel;
    if (mode === GtiaMode.Hues) return pixel === 0 ? color & 0xf0 : color | (pixel << 4);
    return color;
  }

  private put(at: number, left: number, right = left): void {
    this.pixels[this.origin + 2 * at] = left;
    this.pixels[this.origin + 2 * at + 1] = right;
  }
}
