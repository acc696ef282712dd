// GTIA's registers. A write first lets the sprites or the painter catch up with the beam under the old value, and so
// takes effect at its own colour clock. The chip also reads the triggers and the console keys.

import type { ChipRegisters } from "../../../hardware/types.js";
import type { VideoBus } from "../video-bus.js";
import { GtiaMode, Painter } from "./painter.js";
import { CLOCKS_PER_LINE, VISIBLE_CLOCKS } from "./raster.js";
import { FIRST_MISSILE, Sprites } from "./sprites.js";

export const GTIA_BASE = 0xd000;

/** The first register of each group that is written, and of each that is read. */
// biome-ignore format: a table
enum Write {
  HPOSP0 = 0x00, SIZEP0 = 0x08, SIZEM = 0x0c, GRAFP0 = 0x0d, GRAFM = 0x11, COLPM0 = 0x12, PRIOR = 0x1b, VDELAY, GRACTL, HITCLR, CONSOL,
}
// biome-ignore format: a table
enum Read {
  M0PF = 0x00, M0PL = 0x08, TRIG0 = 0x10, PAL = 0x14, CONSOL = 0x1f,
}

const four = (pattern: string): string[] => ["0", "1", "2", "3"].map((digit) => pattern.replace("#", digit));
// biome-ignore format: a table
const WRITE_NAMES = [
  ...four("HPOSP#"), ...four("HPOSM#"), ...four("SIZEP#"), "SIZEM", ...four("GRAFP#"), "GRAFM",
  ...four("COLPM#"), ...four("COLPF#"), "COLBK", "PRIOR", "VDELAY", "GRACTL",
];
const READ_NAMES = [...["M#PF", "P#PF", "M#PL", "P#PL", "TRIG#"].flatMap(four), "PAL"];

enum Gractl {
  Missiles = 1,
  Players = 2,
  LatchTriggers = 4,
}
const SPEAKER = 8;

/** The colour clocks from the start of a write's cycle to its effect on the picture. */
const LAG = { color: 1, prior: 2, shape: 3, position: 5, collisions: 0 };

export class Gtia {
  /** What ANTIC sends for each colour clock of the line. */
  readonly signal = new Uint8Array(CLOCKS_PER_LINE);
  private readonly sprites = new Sprites();
  private readonly painter: Painter;
  /** The value that each register was last given, by the CPU or by DMA. */
  private readonly written = new Uint8Array(32);
  private isHighResolutionLine = false;
  /** A bit for each trigger that has been pressed since GRACTL began to latch them. */
  private latchedTriggers = 0;

  constructor(private readonly bus: VideoBus) {
    this.painter = new Painter(this.signal, this.sprites, bus.pixels);
  }

  startLine(): void {
    this.sprites.startLine();
    this.painter.startLine(this.bus.line);
    if (this.written[Write.GRACTL]! & Gractl.LatchTriggers) this.latchedTriggers |= ~this.bus.triggers & 15;
  }

  endLine(): void {
    this.painter.paintTo(CLOCKS_PER_LINE);
  }

  /** ANTIC tells whether the line belongs to the vertical blank, and whether its mode is in high resolution. */
  setLineKind(isBlanked: boolean, isHighResolution: boolean): void {
    this.painter.paintTo(this.clock + LAG.prior);
    this.painter.isBlanked = isBlanked;
    this.isHighResolutionLine = isHighResolution;
    this.latchResolution();
  }

  /** VDELAY makes a sprite ignore the DMA of even lines, which moves one of two-line resolution down by a line. */
  takePlayer(player: number, graphics: number): void {
    if (!(this.written[Write.GRACTL]! & Gractl.Players) || this.delayedSprites() & (0x10 << player)) return;
    this.written[Write.GRAFP0 + player] = this.sprites.graphics[player] = graphics;
  }

  takeMissiles(graphics: number): void {
    if (!(this.written[Write.GRACTL]! & Gractl.Missiles)) return;
    const delayed = this.delayedSprites();
    let kept = 0;
    for (let missile = 0; missile < 4; missile++) if (delayed & (1 << missile)) kept |= 3 << (2 * missile);
    this.setMissileGraphics((this.written[Write.GRAFM]! & kept) | (graphics & ~kept));
  }

  read(register: number): number {
    if (register < Read.TRIG0) return this.collisions(register);
    if (register < Read.PAL) return ((this.bus.triggers & ~this.latchedTriggers) >> (register - Read.TRIG0)) & 1;
    if (register === Read.PAL) return this.bus.tv === "pal" ? 0x01 : 0x0f;
    // A bit that is written as 1 pulls its line low, as a key does.
    if (register === Read.CONSOL) return (this.bus.consoleKeys | SPEAKER) & ~this.written[Write.CONSOL]! & 0x0f;
    return 0x0f;
  }

  write(register: number, value: number): void {
    const { painter } = this;
    this.written[register] = value;
    if (register < Write.COLPM0) {
      this.writeSprite(register, value);
    } else if (register < Write.PRIOR) {
      painter.paintTo(this.clock + LAG.color);
      painter.colors[register - Write.COLPM0] = value & 0xfe;
    } else if (register === Write.PRIOR) {
      painter.paintTo(this.clock + LAG.prior);
      painter.prior = value;
      this.latchResolution();
    } else if (register === Write.GRACTL) {
      if (!(value & Gractl.LatchTriggers)) this.latchedTriggers = 0;
    } else if (register === Write.HITCLR) {
      painter.paintTo(this.clock + LAG.collisions);
      painter.playfieldHits.fill(0);
      painter.playerHits.fill(0);
    } else if (register === Write.CONSOL) {
      this.bus.setSpeaker((value & SPEAKER) === 0);
    }
  }

  registers(): ChipRegisters {
    const registers = [
      ...WRITE_NAMES.map((name, at) => ({ name, address: GTIA_BASE + at, value: this.written[at]! })),
      ...READ_NAMES.map((name, at) => ({ name, address: GTIA_BASE + at, value: this.read(at) })),
      { name: "CONSOL", address: GTIA_BASE + Read.CONSOL, value: this.read(Read.CONSOL) },
    ];
    return { chip: "GTIA", registers };
  }

  private get clock(): number {
    return 2 * this.bus.cycle;
  }

  private delayedSprites(): number {
    return this.bus.line & 1 ? 0 : this.written[Write.VDELAY]!;
  }

  /**
   * GTIA learns of high resolution in the horizontal blank, and forgets it as soon as one of its own modes is on. If that
   * mode is turned off within the line, the rest of ANTIC's mode F comes out in four colours.
   */
  private latchResolution(): void {
    const { painter } = this;
    if (painter.prior >> 6 !== GtiaMode.None) painter.isHighResolution = false;
    else if (this.clock + LAG.prior < VISIBLE_CLOCKS.first) painter.isHighResolution = this.isHighResolutionLine;
  }

  private writeSprite(register: number, value: number): void {
    const { sprites } = this;
    sprites.runTo(this.clock + (register < Write.SIZEP0 ? LAG.position : LAG.shape));
    if (register < Write.SIZEP0) sprites.positions[register] = value;
    else if (register < Write.SIZEM) sprites.sizes[register - Write.SIZEP0] = value & 3;
    else if (register === Write.GRAFM) this.setMissileGraphics(value);
    else if (register > Write.SIZEM) sprites.graphics[register - Write.GRAFP0] = value;
    else
      for (let missile = 0; missile < 4; missile++)
        sprites.sizes[FIRST_MISSILE + missile] = (value >> (2 * missile)) & 3;
  }

  private setMissileGraphics(value: number): void {
    this.written[Write.GRAFM] = value;
    for (let missile = 0; missile < 4; missile++) {
      this.sprites.graphics[FIRST_MISSILE + missile] = (value << (6 - 2 * missile)) & 0xc0;
    }
  }

  /** The registers come in fours: missiles with the playfield, players with it, and then both with the players. */
  private collisions(register: number): number {
    const { painter } = this;
    painter.paintTo(this.clock + LAG.collisions);
    const sprite = (register & 7) ^ FIRST_MISSILE;
    const hits = register < Read.M0PL ? painter.playfieldHits : painter.playerHits;
    let value = 0;
    for (let other = 0; other < 4; other++) value |= ((hits[other]! >> sprite) & 1) << other;
    // A player does not collide with itself.
    return register < Read.M0PL ? value : value & ~(1 << sprite);
  }
}
