// The bus CPU on a board, with firmware and a program. One step is an instruction, the entry into an interrupt, a trap,
// or some waiting. This class decides which, and what it means when the outermost routine returns.

import type { Program } from "../../base/segment.js";
import { MEMORY_SIZE } from "../../formats/addresses.js";
import { NEVER } from "../cpu/bus.js";
import { BusProcessor } from "../cpu/bus-processor.js";
import { OPCODE, VECTORS } from "../cpu/chip.js";
import { Loader } from "../loader.js";
import type { SimulatorOptions, Stop } from "../simulator.js";
import { Terminal } from "../terminal.js";
import type { Board } from "./board.js";
import type { AfterTrap, BuildFirmware, Firmware, Trap } from "./firmware.js";
import type { InputEvent } from "./types.js";

/** The state of a run that is neither the CPU's nor the board's. */
class Progress {
  position = 0;
  stage = 0;
  /** Whether the firmware has asked for the program, and whether that has started. */
  isReady = false;
  hasStarted = false;
  /** The board's count of frames when the program started, and when the last frame's end was dealt with. */
  firstFrame = 0;
  knownFrame = 0;
  /** The input that is still to come, in order. */
  events: readonly InputEvent[] = Object.freeze([]);
  /** The program waits at this address until the board's clock reaches `waitUntil`. */
  waitAt = -1;
  waitUntil = 0;
  /** Whether the outermost routine is one that a tool has called, and not the program. */
  isCalled = false;
}

export abstract class System extends BusProcessor {
  readonly progress = new Progress();
  stopsAtBreak = false;
  frameLimit = NEVER;
  readonly terminal: Terminal;
  protected readonly firmware: Firmware;
  /** A cartridge or a disk is started by the firmware, and has no loader. */
  protected readonly loader: Loader | undefined;
  private readonly isTrapped = new Uint8Array(MEMORY_SIZE);

  constructor(
    readonly board: Board,
    buildFirmware: BuildFirmware,
    program: Program,
    { tv = "pal", files, rom, disk, cartridge, start, onOutput, readInput }: SimulatorOptions,
  ) {
    super(board);
    const terminal = new Terminal(onOutput, readInput);
    const hasCartridge = cartridge !== undefined;
    this.terminal = terminal;
    const setup = { program, tv, terminal, files, rom, disk: disk && new Uint8Array(disk), hasCartridge };
    this.firmware = buildFirmware(this, setup);
    this.loader = hasCartridge || disk ? undefined : new Loader(this, program, start, this.firmware);
    for (const address of this.firmware.traps.keys()) this.isTrapped[address] = 1;
    board.switchOn(this.firmware.rom);
    this.masked = 1;
    this.pc = this.word(VECTORS.reset);
  }

  get frame(): number {
    return this.board.frame - this.progress.firstFrame;
  }

  get isLoading(): boolean {
    return this.progress.stage < (this.loader?.lastStage ?? 0);
  }

  get isWaiting(): boolean {
    const { progress, board } = this;
    return this.pc === progress.waitAt && board.cycles < progress.waitUntil && board.lines.pending === undefined;
  }

  /** The trap that the next instruction would run. */
  get trap(): Trap | undefined {
    const { pc } = this;
    return this.isTrapped[pc] === 1 && this.board.showsFirmware(pc) ? this.firmware.traps.get(pc) : undefined;
  }

  /** Holds the program at its next instruction until that cycle of the board. */
  waitUntil(cycle: number): void {
    this.progress.waitAt = this.pc;
    this.progress.waitUntil = cycle;
  }

  /** Adds input, and applies what is due. */
  schedule(events: readonly InputEvent[]): void {
    const all = [...this.progress.events, ...events].sort((first, second) => first.frame - second.frame);
    this.progress.events = Object.freeze(all);
    this.applyInput();
  }

  protected abstract runTrap(trap: Trap): AfterTrap | undefined;
  protected abstract frameEnded(): void;

  /** Takes one step. After a stop other than "return", nothing has happened. */
  protected advance(stopsAtBreak: boolean): Stop | undefined {
    const { board, progress } = this;
    const began = board.cycles;
    let stop: Stop | undefined;
    if (board.lines.pending !== undefined) this.takeInterrupt();
    else if (this.pc === progress.waitAt && began < progress.waitUntil) this.wait();
    else {
      const { trap } = this;
      stop = trap === undefined ? this.executeInstruction(stopsAtBreak) : this.serve(trap);
      if (stop === "return") stop = this.routineReturned();
      else if (stop !== undefined) return stop;
    }
    this.cycles += board.cycles - began;
    this.instructions++;
    if (board.frame !== progress.knownFrame) {
      progress.knownFrame = board.frame;
      this.applyInput();
      this.frameEnded();
    }
    progress.position++;
    return stop;
  }

  /** Loads a stage and enters its routine, if it has one. */
  protected beginStage(): Stop | undefined {
    const entry = this.loader?.load(this.progress.stage);
    if (entry === undefined) return this.programEnded();
    super.enter(entry);
    this.progress.waitAt = -1;
    return undefined;
  }

  private executeInstruction(stopsAtBreak: boolean): Stop | undefined {
    const code = this.board.peek(this.pc);
    if (code === OPCODE.brk && (stopsAtBreak || !this.firmware.handlesBreak())) return "brk";
    return this.jams(code) ? "jam" : this.execute();
  }

  private wait(): void {
    const { board, progress } = this;
    const { line, lines } = board;
    do this.idle();
    while (lines.pending === undefined && board.line === line && board.cycles < progress.waitUntil);
  }

  private serve(trap: Trap): Stop | undefined {
    const { board, progress, cycles } = this;
    const after = this.runTrap(trap);
    const owed = this.cycles - cycles;
    this.cycles = cycles;
    if (after === "unserved") return "jam";
    if (after === "exit" || after === "ready") {
      if (after === "ready" && !progress.hasStarted) progress.isReady = true;
      else progress.stage = this.loader?.lastStage ?? 0;
      return "return";
    }
    const stop = after === "resume" ? this.executeInstruction(false) : this.leaveTrap();
    // A trap in an interrupt must not end the wait of the program that it interrupted.
    const isFree = progress.waitAt < 0 || board.cycles >= progress.waitUntil;
    if (stop === undefined && owed > 0 && isFree) this.waitUntil(board.cycles + owed);
    return stop;
  }

  private leaveTrap(): "return" | undefined {
    this.board.read(this.pc);
    this.board.read(this.pc);
    return this.returnFromSubroutine(this.pc);
  }

  private routineReturned(): Stop | undefined {
    const { progress } = this;
    if (progress.isCalled || !this.isLoading || !progress.hasStarted) return this.programEnded();
    progress.stage++;
    return this.beginStage();
  }

  /** The machine goes on without the program, so its picture stays and the interrupts that it has set up still run. */
  private programEnded(): Stop | undefined {
    this.waitUntil(NEVER);
    return this.progress.isCalled || this.frameLimit === NEVER ? "return" : undefined;
  }

  private applyInput(): void {
    const { progress, frame } = this;
    if (!(progress.events[0] !== undefined && progress.events[0].frame <= frame)) return;
    for (const event of progress.events) if (event.frame <= frame) this.board.input(event);
    progress.events = Object.freeze(progress.events.filter((event) => event.frame > frame));
  }
}
