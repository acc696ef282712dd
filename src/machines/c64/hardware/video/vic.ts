// The VIC-II: its registers, its interrupts, and the order of what it does in a line. It runs behind the beam, and
// catches up when a register is touched, or in a cycle that it has marked because the CPU could tell the difference.

import { Slot } from "../../../hardware/board.js";
import type { Tv } from "../../../hardware/types.js";
import { CELL_CYCLES, Graphics } from "./graphics.js";
import { LONGEST_LINE, NOTICE, ORIGIN_OF_X, type VicBus } from "./raster.js";
import { ControlY, missingBits, Register, Source, SPRITE_COUNT } from "./registers.js";
import { Screen } from "./screen.js";
import { ADVANCE_CYCLE, Sprites } from "./sprites.js";

/** Only these lines can be bad lines, and only if the display was on at some time in the first. */
const ROW_LINES = { first: 0x30, last: 0xf7 } as const;
/** A new colour shows from this pixel of the cycle that writes it. */
const COLOUR_DELAY = 1;
const TALL_CYCLE = 55;
const ROW_CYCLE = 57;
const FIRST_SPRITE_CYCLE: Readonly<Record<Tv, number>> = { pal: 57, ntsc: 58 };

/** What happens as a cycle begins. The bits below these are the set of the sprites that read in it. */
enum Step {
  RewindRow = 0x100,
  AdvanceRow = 0x200,
  AdvanceSprites = 0x400,
  BeginSprites = 0x800,
  AlternateTall = 0x1000,
  ShowSprites = 0x2000,
}
const ROW_STEPS = Step.RewindRow | Step.AdvanceRow;

export class Vic {
  private readonly registers = new Uint8Array(0x40);
  private readonly graphics: Graphics;
  private readonly sprites: Sprites;
  private readonly screen: Screen;
  private readonly steps: Uint16Array;
  /** The first of the two cycles in which sprites can begin. */
  private readonly beginCycle: number;
  /** The first cycle of this line that the chip has not run. */
  private next = 0;
  /** Whether the line or a register that is compared with it has changed. */
  private mustCompare = false;
  private isAtRasterLine = false;
  private hasRows = false;
  private hasSeenPen = false;

  constructor(
    private readonly bus: VicBus,
    tv: Tv,
  ) {
    const { cyclesPerLine } = bus.timing;
    const spriteCycle = FIRST_SPRITE_CYCLE[tv];
    const inks = new Uint8Array(LONGEST_LINE);
    this.graphics = new Graphics(bus, this.registers, inks);
    this.sprites = new Sprites(bus, this.registers, inks, spriteCycle);
    this.screen = new Screen(bus, this.registers, inks);
    this.beginCycle = spriteCycle - NOTICE;
    const steps = new Uint16Array(cyclesPerLine);
    steps[CELL_CYCLES.first - 1] = Step.RewindRow;
    steps[ADVANCE_CYCLE] = Step.AdvanceSprites;
    steps[this.beginCycle] = steps[this.beginCycle + 1] = Step.BeginSprites;
    steps[TALL_CYCLE]! |= Step.AlternateTall;
    steps[ROW_CYCLE]! |= Step.AdvanceRow;
    steps[spriteCycle]! |= Step.ShowSprites;
    for (let index = 0; index < SPRITE_COUNT; index++) steps[this.sprites.readCycleOf(index)]! |= 1 << index;
    this.steps = steps;
  }

  startLine(): void {
    const { line } = this.bus;
    if (line === 0) this.hasRows = this.hasSeenPen = false;
    this.next = 0;
    this.graphics.startLine();
    this.sprites.startLine();
    this.screen.startLine();
    this.compareLine(0);
    // The counter goes back to 0 a cycle later than it counts up.
    this.mustCompare = line === 0;
    this.plan();
  }

  endLine(): void {
    this.runTo(this.steps.length);
    this.screen.endLine();
  }

  /** The chip has the first half of a cycle, so it is ahead of the CPU's access. */
  catchUp(): void {
    this.runTo(this.bus.cycle + 1);
  }

  peek(register: number): number {
    const raster = this.rasterAt(this.bus.cycle);
    if (register === Register.Raster) return raster & 0xff;
    if (register === Register.ControlY)
      return (this.registers[register]! & ~ControlY.HighRaster) | ((raster >> 8) << 7);
    if (register === Register.SpriteHits || register === Register.GraphicsHits) this.catchUp();
    if (register !== Register.Interrupts) return this.registers[register]! | missingBits(register);
    this.catchUp();
    return this.registers[register]! | missingBits(register) | (this.wantsInterrupt ? Source.Any : 0);
  }

  read(register: number): number {
    const value = this.peek(register);
    if (register === Register.SpriteHits || register === Register.GraphicsHits) this.registers[register] = 0;
    return value;
  }

  write(register: number, value: number): void {
    const { registers, bus } = this;
    this.catchUp();
    switch (register) {
      case Register.PenX:
      case Register.PenY:
      case Register.SpriteHits:
      case Register.GraphicsHits:
        return;
      case Register.Interrupts:
        registers[register]! &= ~value;
        this.raise(0);
        return;
    }
    registers[register] = value;
    if (register >= Register.Border) this.screen.setColour(register, value, 8 * bus.cycle + COLOUR_DELAY);
    else if (register === Register.Tall) this.sprites.noteTall(value);
    else if (register === Register.InterruptMask) this.raise(0);
    else if (register === Register.ControlY || register === Register.Raster) this.mustCompare = true;
    if (this.mustCompare || register === Register.Enabled || register === Register.InterruptMask) this.plan();
  }

  /** Notes where the beam is, once in a frame. Programs pull the pen's line themselves, to learn the cycle. */
  triggerPen(): void {
    const { registers, bus } = this;
    if (this.hasSeenPen) return;
    this.hasSeenPen = true;
    const length = 8 * this.steps.length;
    registers[Register.PenX] = ((8 * (bus.cycle + 1) + 4 - ORIGIN_OF_X + length) % length) >> 1;
    registers[Register.PenY] = bus.line;
    this.raise(Source.Pen);
  }

  private get wantsInterrupt(): boolean {
    return (this.registers[Register.Interrupts]! & this.registers[Register.InterruptMask]!) !== 0;
  }

  private raise(sources: number): void {
    this.registers[Register.Interrupts]! |= sources;
    this.bus.setVicIrq(this.wantsInterrupt);
  }

  private rasterAt(cycle: number): number {
    const { line, timing } = this.bus;
    return line === 0 && cycle === 0 ? timing.linesPerFrame - 1 : line;
  }

  private compareLine(cycle: number): void {
    const { registers, graphics } = this;
    const { line } = this.bus;
    const control = registers[Register.ControlY]!;
    const isAtRasterLine =
      this.rasterAt(cycle) === (registers[Register.Raster]! | ((control & ControlY.HighRaster) << 1));
    if (isAtRasterLine && !this.isAtRasterLine) this.raise(Source.Raster);
    this.isAtRasterLine = isAtRasterLine;
    if (line === ROW_LINES.first && control & ControlY.Display) this.hasRows = true;
    const isBad = this.hasRows && line <= ROW_LINES.last && ((line ^ control) & ControlY.Scroll) === 0;
    graphics.badSince = isBad ? (graphics.badSince ?? cycle) : undefined;
  }

  /** Marks the cycles that the chip takes, and those in which it has to be up to date. */
  private plan(): void {
    const { registers, sprites, beginCycle } = this;
    const { schedule } = this.bus;
    const watchesHits = sprites.reading && registers[Register.InterruptMask]! & (Source.GraphicsHit | Source.SpriteHit);
    schedule.fill(watchesHits ? Slot.Event : 0);
    if (this.graphics.badSince !== undefined) {
      for (let cycle = CELL_CYCLES.first - NOTICE; cycle < CELL_CYCLES.end; cycle++) schedule[cycle]! |= Slot.Requested;
      schedule[CELL_CYCLES.end]! |= Slot.Event;
    }
    sprites.plan(schedule);
    if (sprites.reading | registers[Register.Enabled]!) {
      schedule[beginCycle]! |= Slot.Event;
      schedule[beginCycle + 1]! |= Slot.Event;
    }
    const compareCycle = Math.max(1, this.next);
    if (this.mustCompare && compareCycle < schedule.length) schedule[compareCycle]! |= Slot.Event;
  }

  private runTo(end: number): void {
    const { steps, sprites, screen } = this;
    while (this.next < end) {
      const first = this.next;
      if (this.mustCompare && first > 0) {
        this.mustCompare = false;
        this.compareLine(first);
        screen.compareLine();
        this.plan();
      }
      if (steps[first] !== 0) this.step(steps[first]!);
      const wanted =
        sprites.reading | sprites.loaded | this.registers[Register.Enabled]! ? ~0xff | sprites.reading : ROW_STEPS;
      let next = first + 1;
      while (next < end && !(steps[next]! & wanted) && !this.mustCompare) next++;
      this.next = next;
      screen.run(first, next);
      this.graphics.run(first, next, screen.isOutside);
      if (sprites.loaded !== 0) this.drawSprites(first, next);
    }
  }

  private step(step: Step): void {
    const { graphics, sprites } = this;
    if (step & Step.RewindRow) graphics.rewind();
    if (step & Step.AdvanceRow) graphics.advance();
    if (step & Step.AdvanceSprites && sprites.advance()) this.plan();
    if (step & Step.BeginSprites && sprites.begin()) this.plan();
    if (step & Step.AlternateTall) sprites.alternateTall();
    if (step & Step.ShowSprites) sprites.show();
    if (step & 0xff) sprites.read(31 - Math.clz32(step & 0xff));
  }

  /** Only the first collision since its register was read asks for an interrupt. */
  private drawSprites(first: number, end: number): void {
    const { registers } = this;
    const spriteHits = registers[Register.SpriteHits];
    const graphicsHits = registers[Register.GraphicsHits];
    this.sprites.draw(8 * first, 8 * end);
    if (spriteHits === 0 && registers[Register.SpriteHits] !== 0) this.raise(Source.SpriteHit);
    if (graphicsHits === 0 && registers[Register.GraphicsHits] !== 0) this.raise(Source.GraphicsHit);
  }
}
