// The half of ANTIC that turns screen memory into the signal for GTIA. It follows a DMA plan, and reads each byte in
// the cycle in which the chip does, so a program can change the screen, the font or a register just ahead of the beam.

import { CYCLES_PER_LINE, type VideoBus } from "../video-bus.js";
import { Action, BITMAP_LAG, DmaPlanner, type DmaSettings, FONT_LAG, replan, Width } from "./dma-plan.js";
import { BLANK, DESCENDER_TEXT, MODES } from "./modes.js";
import { PLAYFIELD } from "./raster.js";

/** By width, the first colour clock that shows the playfield and the one after the last. */
const LEFT_EDGES = [0, 64, 48, 44];
const RIGHT_EDGES = [0, 192, 208, 224];
/** The colour clocks from a tick of the DMA clock to the first pixel of its byte. */
const DISPLAY_LAG = 12;
/** The cycles that a write to DMACTL, HSCROL or CHBASE takes to have an effect. */
const WRITE_LAG = 2;
const LINE_BUFFER_SIZE = 64;

/** The signal for each value of a pixel. */
type Signals = readonly number[];
const COLORS: Signals = [0, PLAYFIELD, PLAYFIELD + 1, PLAYFIELD + 2];
const INVERSE_COLORS: Signals = [0, PLAYFIELD, PLAYFIELD + 1, PLAYFIELD + 3];
const HIGH_RESOLUTION: Signals = [PLAYFIELD, PLAYFIELD + 1, PLAYFIELD + 2, PLAYFIELD + 3];
const SINGLE_COLORS: readonly Signals[] = HIGH_RESOLUTION.map((color) => [0, color]);

enum Chactl {
  Blank = 1,
  Invert = 2,
  Reflect = 4,
}

export class Playfield {
  /** The memory scan counter, which is the address of the next byte of the screen. */
  address = 0;
  chactl = 0;
  private chbase = 0;
  private previousChbase = 0;
  /** The first cycle of this line in which `chbase` applies. */
  private chbaseCycle = 0;
  private width = Width.Off;
  private hscrol = 0;

  private modeNumber = BLANK;
  private mode = MODES[BLANK]!;
  private row = 0;
  private isFirstRow = false;
  private isScrolled = false;

  private readonly planner = new DmaPlanner();
  private plan = this.planner.planLine(this.settings(), 0);
  private readonly lineBuffer = new Uint8Array(LINE_BUFFER_SIZE);
  private loaded = 0;
  private shown = 0;

  constructor(
    private readonly bus: VideoBus,
    /** What GTIA gets for each colour clock of the line. */
    private readonly signal: Uint8Array,
  ) {}

  /** Begins a scan line. Its mode is known only in cycle 1, and so this is called then. */
  startRow(modeNumber: number, row: number, isFirstRow: boolean, isScrolled: boolean): void {
    this.modeNumber = modeNumber;
    this.mode = MODES[modeNumber]!;
    this.row = row;
    this.isFirstRow = isFirstRow;
    this.isScrolled = isScrolled;
    this.loaded = this.shown = this.chbaseCycle = 0;
    this.plan = this.planner.planLine(this.settings(), this.plan.states[CYCLES_PER_LINE]!);
    const { schedule } = this.bus;
    const pastSlot = schedule[0]!;
    schedule.set(this.plan.slots);
    schedule[0] = pastSlot;
    this.clearSignal(0);
    this.act(0);
  }

  /** Does what the plan has for a cycle. */
  act(cycle: number): void {
    const actions = this.plan.actions[cycle]!;
    if (actions & Action.LateLoad) this.load(this.bus.dataBus);
    if (actions & Action.LateShow) this.show(cycle - 1, true);
    if (actions & Action.Load) this.load(this.bus.fetch(this.address));
    if (actions & Action.Show) this.show(cycle, false);
  }

  setChbase(value: number): void {
    this.previousChbase = this.chbase;
    this.chbase = value;
    this.chbaseCycle = this.bus.cycle + WRITE_LAG;
  }

  setWidth(width: Width): void {
    if (width === this.width) return;
    this.width = width;
    this.changePlan();
    const from = 2 * (this.bus.cycle + WRITE_LAG);
    this.signal.fill(0, from, LEFT_EDGES[width]).fill(0, Math.max(from, RIGHT_EDGES[width]!));
    this.clearSignal(from + DISPLAY_LAG + 4 * this.mode.cyclesPerByte);
  }

  setHscrol(hscrol: number): void {
    if (hscrol === this.hscrol) return;
    this.hscrol = hscrol;
    if (this.isScrolled) this.changePlan();
  }

  private settings(): DmaSettings {
    const { width, isScrolled } = this;
    return {
      mode: this.modeNumber,
      isFirstRow: this.isFirstRow,
      width: isScrolled && width !== Width.Off ? Math.min(width + 1, Width.Wide) : width,
      delay: isScrolled ? this.hscrol >> 1 : 0,
    };
  }

  private changePlan(): void {
    const from = this.bus.cycle + WRITE_LAG;
    // In cycle 0 the plan is still that of the line before.
    if (this.bus.cycle === 0 || from >= CYCLES_PER_LINE || this.mode.source === "none") return;
    this.plan = replan(this.plan, this.settings(), from);
    this.bus.schedule.set(this.plan.slots.subarray(from), from);
  }

  /** Where no graphics arrive, a high-resolution playfield still has its own background. */
  private clearSignal(from: number): void {
    this.signal.fill(0, from);
    if (!this.mode.isHighResolution) return;
    this.signal.fill(PLAYFIELD, Math.max(from, LEFT_EDGES[this.width]!), RIGHT_EDGES[this.width]);
  }

  private load(byte: number): void {
    this.lineBuffer[this.loaded++ % LINE_BUFFER_SIZE] = byte;
    // The counter has twelve bits, so a screen wraps within its 4 KiB.
    this.address = (this.address & 0xf000) | ((this.address + 1) & 0x0fff);
  }

  private show(cycle: number, isLate: boolean): void {
    const byte = this.lineBuffer[this.shown++ % LINE_BUFFER_SIZE]!;
    const { source, isHighResolution } = this.mode;
    const tick = cycle - (source === "bitmap" ? BITMAP_LAG : FONT_LAG);
    const clock = 2 * tick + DISPLAY_LAG + (this.isScrolled ? this.hscrol & 1 : 0);
    if (source === "bitmap") return this.send(clock, byte, isHighResolution ? HIGH_RESOLUTION : COLORS);
    const graphics = isLate ? this.bus.dataBus : this.bus.fetch(this.fontAddress(byte, cycle));
    if (source === "smallFont") this.send(clock, graphics, SINGLE_COLORS[byte >> 6]!);
    else if (isHighResolution) this.send(clock, this.textRow(byte, graphics), HIGH_RESOLUTION);
    else this.send(clock, graphics, byte & 0x80 ? INVERSE_COLORS : COLORS);
  }

  private fontAddress(character: number, cycle: number): number {
    const { source, rows } = this.mode;
    const page = cycle < this.chbaseCycle ? this.previousChbase : this.chbase;
    const row = ((rows === 16 ? this.row >> 1 : this.row) & 7) ^ (this.chactl & Chactl.Reflect ? 7 : 0);
    if (source === "font") return ((page & 0xfc) << 8) | ((character & 0x7f) << 3) | row;
    return ((page & 0xfe) << 8) | ((character & 0x3f) << 3) | row;
  }

  /** Applies descenders and inverse video. Vertical scrolling can bring mode 2 to rows 8 and 9 as well. */
  private textRow(character: number, graphics: number): number {
    const descends = (character & 0x60) === 0x60;
    const isEmpty = descends ? this.row < 2 && this.modeNumber === DESCENDER_TEXT : this.row >> 1 === 4;
    const effects = character & 0x80 ? this.chactl : 0;
    return (isEmpty || effects & Chactl.Blank ? 0 : graphics) ^ (effects & Chactl.Invert ? 0xff : 0);
  }

  /** Shifts out a byte from a colour clock on, as far as it lies between the playfield's edges. */
  private send(start: number, graphics: number, signals: Signals): void {
    const { signal } = this;
    const { cyclesPerByte, bitsPerPixel, isHighResolution } = this.mode;
    const bits = isHighResolution ? 2 : bitsPerPixel;
    // A pixel lasts one, two or four colour clocks.
    const stretch = (cyclesPerByte * bits) >> 3;
    const mask = (1 << bits) - 1;
    const end = Math.min(start + 2 * cyclesPerByte, RIGHT_EDGES[this.width]!);
    for (let clock = Math.max(start, LEFT_EDGES[this.width]!); clock < end; clock++) {
      signal[clock] = signals[(graphics >> (8 - bits - ((clock - start) >> stretch) * bits)) & mask]!;
    }
  }
}
