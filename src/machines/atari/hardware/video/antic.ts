// ANTIC's registers, its walk through the display list, its DMA for the sprites and its interrupts. All of that
// happens in the first ten cycles of a scan line. The rest of the line belongs to the playfield.

import type { ChipRegisters } from "../../../hardware/types.js";
import { CYCLES_PER_LINE, LINES_PER_FRAME, PICTURE, Slot, type VideoBus } from "../video-bus.js";
import { FIRST_PLAYFIELD_CYCLE, Width } from "./dma-plan.js";
import type { Gtia } from "./gtia.js";
import { BLANK, JUMP, MODES } from "./modes.js";
import { Playfield } from "./playfield.js";
import { isDisplayLine, VERTICAL_BLANK_LINE } from "./raster.js";

export const ANTIC_BASE = 0xd400;

// biome-ignore format: a table
enum Register {
  DMACTL, CHACTL, DLISTL, DLISTH, HSCROL, VSCROL, PMBASE = 7, CHBASE = 9, VCOUNT = 11, PENH, PENV, NMIEN, NMIRES,
}
const NMIST = Register.NMIRES;

enum Dmactl {
  Width = 0x03,
  Missiles = 0x04,
  Players = 0x08,
  SingleLine = 0x10,
  DisplayList = 0x20,
}

/** The parts of a display list instruction. */
enum Instruction {
  Mode = 0x0f,
  HorizontalScroll = 0x10,
  VerticalScroll = 0x20,
  /** With a jump, this bit makes ANTIC wait for the vertical blank. */
  LoadAddress = 0x40,
  Interrupt = 0x80,
}

/** The bits of NMIEN and NMIST. */
enum Nmi {
  VerticalBlank = 0x40,
  DisplayList = 0x80,
}

/** The cycles of a line in which things happen. */
enum Cycle {
  Missiles = 0,
  Instruction = 1,
  FirstPlayer = 2,
  AddressLow = 6,
  AddressHigh = 7,
  NmiStatus = AddressHigh,
  Nmi = 8,
  LateNmi = 9,
  /** The last cycle in which a write to VSCROL decides whether this row ends its mode line. */
  VscrolDeadline = 108,
  NextVcount = 111,
}

export class Antic {
  private readonly playfield: Playfield;
  /** The value that was last written to each register. */
  private readonly written = new Uint8Array(16);
  /** DMACTL as it was when the line began. */
  private lineDmactl = 0;

  private displayList = 0;
  private instruction = 0;
  private addressLow = 0;
  private fetchesAddress = false;
  private waitsForVerticalBlank = false;
  private row = 0;
  private isModeLineOver = true;
  private isInScrolledRegion = false;
  /** This mode line is the first after a vertically scrolled region, so VSCROL gives its last row. */
  private endsScrolledRegion = false;

  private nmiStatus = 0;
  /** The interrupt that this line asks for, and the part of it that NMIEN allowed when the status was set. */
  private request = 0;
  private earlyRequest = 0;

  constructor(
    private readonly bus: VideoBus,
    private readonly gtia: Gtia,
  ) {
    this.playfield = new Playfield(bus, gtia.signal);
  }

  startLine(): void {
    this.lineDmactl = this.written[Register.DMACTL]!;
    this.bus.schedule[Cycle.Missiles] = this.bus.schedule[Cycle.Instruction] = Slot.Event;
  }

  event(): void {
    const { cycle } = this.bus;
    if (cycle < FIRST_PLAYFIELD_CYCLE) this.earlyEvent(cycle);
    if (cycle >= Cycle.Instruction) this.playfield.act(cycle);
  }

  endLine(): void {
    this.playfield.act(CYCLES_PER_LINE);
  }

  read(register: number): number {
    switch (register) {
      case Register.VCOUNT:
        return this.vcount();
      case Register.PENH:
      case Register.PENV:
        return 0;
      case NMIST:
        return this.nmiStatus | 0x1f;
      default:
        return 0xff;
    }
  }

  write(register: number, value: number): void {
    const { cycle } = this.bus;
    this.written[register] = value;
    switch (register) {
      case Register.DMACTL:
        this.playfield.setWidth(value & Dmactl.Width);
        this.sendBlanking();
        break;
      case Register.CHACTL:
        this.playfield.chactl = value;
        break;
      case Register.DLISTL:
        this.displayList = (this.displayList & 0xff00) | value;
        break;
      case Register.DLISTH:
        this.displayList = (this.displayList & 0x00ff) | (value << 8);
        break;
      case Register.HSCROL:
        this.playfield.setHscrol(value & 15);
        break;
      case Register.VSCROL:
        if (cycle >= Cycle.Instruction && cycle <= Cycle.VscrolDeadline) this.isModeLineOver = this.isLastRow();
        break;
      case Register.CHBASE:
        this.playfield.setChbase(value);
        break;
      case Register.NMIRES:
        this.nmiStatus = cycle === Cycle.NmiStatus ? this.request : 0;
        break;
    }
  }

  registers(): ChipRegisters {
    const live: Readonly<Record<number, number>> = {
      [Register.DLISTL]: this.displayList & 0xff,
      [Register.DLISTH]: this.displayList >> 8,
      [Register.VCOUNT]: this.vcount(),
      [NMIST]: this.read(NMIST),
    };
    // biome-ignore format: a table
    const names = [
      "DMACTL", "CHACTL", "DLISTL", "DLISTH", "HSCROL", "VSCROL", "", "PMBASE", "", "CHBASE", "", "VCOUNT", "", "", "NMIEN", "NMIST",
    ];
    const registers = names.map((name, at) => ({
      name,
      address: ANTIC_BASE + at,
      value: live[at] ?? this.written[at]!,
    }));
    return { chip: "ANTIC", registers: registers.filter(({ name }) => name !== "") };
  }

  /** The counter steps before the line ends. After the last line it shows one too many for a cycle, and then 0. */
  private vcount(): number {
    const { line, cycle, tv } = this.bus;
    if (cycle < Cycle.NextVcount) return line >> 1;
    return line + 1 === LINES_PER_FRAME[tv] && cycle > Cycle.NextVcount ? 0 : (line + 1) >> 1;
  }

  private earlyEvent(cycle: number): void {
    const isDisplayed = isDisplayLine(this.bus.line);
    if (cycle === Cycle.Instruction) {
      if (isDisplayed) this.startRow();
      else this.startVerticalBlankLine();
    }
    if (isDisplayed && cycle <= Cycle.AddressHigh) this.fetchSprite(cycle);
    if (cycle === Cycle.AddressLow) {
      if (this.fetchesAddress) this.addressLow = this.fetchDisplayList();
      this.request = this.requestedInterrupt();
    } else if (cycle === Cycle.AddressHigh && this.fetchesAddress) {
      this.useAddress(this.addressLow | (this.fetchDisplayList() << 8));
    }
    if (cycle >= Cycle.NmiStatus && this.request !== 0) this.interrupt(cycle);
  }

  private startRow(): void {
    if (this.bus.line === PICTURE.firstLine) {
      // The vertical blank cuts a mode line short, but a scrolled region goes on after it.
      this.isModeLineOver = true;
      this.waitsForVerticalBlank = false;
    }
    const isFirstRow = this.isModeLineOver && !this.waitsForVerticalBlank;
    // Without DMA for the display list, ANTIC repeats the instruction that it has.
    const fetches = isFirstRow && (this.lineDmactl & Dmactl.DisplayList) !== 0;
    if (fetches) this.instruction = this.fetchDisplayList();
    const { instruction } = this;
    const mode = instruction & Instruction.Mode;
    this.fetchesAddress =
      fetches && (mode === JUMP || (mode !== BLANK && (instruction & Instruction.LoadAddress) !== 0));
    if (isFirstRow) this.startModeLine(mode > JUMP && (instruction & Instruction.VerticalScroll) !== 0);
    else this.row = (this.row + 1) & 15;
    this.isModeLineOver = this.isLastRow();
    this.playfield.startRow(mode, this.row, isFirstRow, (instruction & Instruction.HorizontalScroll) !== 0);
    if (fetches) this.bus.schedule[Cycle.Instruction]! |= Slot.Stolen;
    this.sendBlanking();
  }

  private startModeLine(isScrolled: boolean): void {
    this.row = isScrolled && !this.isInScrolledRegion ? this.written[Register.VSCROL]! & 15 : 0;
    this.endsScrolledRegion = this.isInScrolledRegion && !isScrolled;
    this.isInScrolledRegion = isScrolled;
  }

  private startVerticalBlankLine(): void {
    this.fetchesAddress = false;
    this.playfield.startRow(BLANK, 0, false, false);
    this.sendBlanking();
  }

  /** If the last mode line was in high resolution, ANTIC fails to blank the screen while the playfield is on. */
  private sendBlanking(): void {
    const { isHighResolution } = MODES[this.instruction & Instruction.Mode]!;
    const failsToBlank = isHighResolution && (this.written[Register.DMACTL]! & Dmactl.Width) !== Width.Off;
    this.gtia.setLineKind(!isDisplayLine(this.bus.line) && !failsToBlank, isHighResolution);
  }

  private isLastRow(): boolean {
    if (this.waitsForVerticalBlank) return true;
    if (this.endsScrolledRegion) return this.row === (this.written[Register.VSCROL]! & 15);
    const mode = this.instruction & Instruction.Mode;
    return this.row === (mode === BLANK ? (this.instruction >> 4) & 7 : MODES[mode]!.rows - 1);
  }

  private fetchDisplayList(): number {
    const address = this.displayList;
    // The counter has ten bits, so a display list wraps within its 1 KiB.
    this.displayList = (address & 0xfc00) | ((address + 1) & 0x03ff);
    return this.steal(address);
  }

  private useAddress(address: number): void {
    if ((this.instruction & Instruction.Mode) !== JUMP) {
      this.playfield.address = address;
      return;
    }
    this.displayList = address;
    this.waitsForVerticalBlank = (this.instruction & Instruction.LoadAddress) !== 0;
  }

  /**
   * GTIA takes the first cycle that is stolen on a line for that of the missiles, and reads the players from the bus
   * two cycles later. So if ANTIC fetches no sprites, GTIA gets the display list's byte and those of the CPU.
   */
  private fetchSprite(cycle: number): void {
    const { bus, gtia, lineDmactl } = this;
    const player = cycle - Cycle.FirstPlayer;
    if (lineDmactl & (Dmactl.Missiles | Dmactl.Players)) {
      if (cycle === Cycle.Missiles) gtia.takeMissiles(this.steal(this.spriteAddress(-1)));
      if (lineDmactl & Dmactl.Players) {
        if (player >= 0 && player < 4) gtia.takePlayer(player, this.steal(this.spriteAddress(player)));
      } else if (player >= 1 && player < 5) {
        gtia.takePlayer(player - 1, bus.dataBus);
      }
    } else if (bus.schedule[Cycle.Instruction]! & Slot.Stolen) {
      if (cycle === Cycle.Instruction) gtia.takeMissiles(this.instruction);
      if (player >= 2) gtia.takePlayer(player - 2, bus.dataBus);
    }
  }

  /** The missiles lie just before player 0. */
  private spriteAddress(player: number): number {
    const page = this.written[Register.PMBASE]!;
    const { line } = this.bus;
    if (this.lineDmactl & Dmactl.SingleLine) return ((page & 0xf8) << 8) | ((player + 4) << 8) | line;
    return ((page & 0xfc) << 8) | ((player + 4) << 7) | (line >> 1);
  }

  private steal(address: number): number {
    this.bus.schedule[this.bus.cycle]! |= Slot.Stolen;
    return this.bus.fetch(address);
  }

  private requestedInterrupt(): number {
    const { line } = this.bus;
    if (line === VERTICAL_BLANK_LINE) return Nmi.VerticalBlank;
    return this.instruction & Instruction.Interrupt && isDisplayLine(line) && this.isLastRow() ? Nmi.DisplayList : 0;
  }

  /** NMIEN is looked at twice. An interrupt that is enabled between the two comes one cycle late. */
  private interrupt(cycle: number): void {
    const enabled = this.request & this.written[Register.NMIEN]!;
    if (cycle === Cycle.NmiStatus) {
      this.nmiStatus = this.request;
      this.earlyRequest = enabled;
    } else if (cycle === Cycle.LateNmi || this.earlyRequest !== 0) {
      this.bus.raiseNmi();
      this.request = 0;
    } else {
      this.request = enabled;
    }
  }
}
