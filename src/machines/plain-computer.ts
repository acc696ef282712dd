// A processor in a machine without chips, with a program to load. The processor runs by itself until it halts;
// this class then decides what the halt means: the next stage of loading, a routine of the ROM to serve, a handler to
// enter, or the end.

import { LIMITS } from "../base/limits.js";
import type { Program } from "../base/segment.js";
import { buildAtari } from "./atari/atari.js";
import { buildBare } from "./bare/bare.js";
import { buildC64 } from "./c64/c64.js";
import type { Computer, Transfer } from "./computer.js";
import { Flag, INTERRUPT_CYCLES, OPCODE, OUTERMOST_STACK, RETURNED, VECTORS } from "./cpu/chip.js";
import { announceRead } from "./cpu/operand-read.js";
import { Processor } from "./cpu/processor.js";
import { holds, Loader } from "./loader.js";
import type { BuildMachine, Machine } from "./machine.js";
import type { MachineName, SimulatorOptions, Stop } from "./simulator.js";
import { explainStop, stopAddressOf, transferOf } from "./stops.js";
import { Terminal } from "./terminal.js";

const MACHINES: Readonly<Record<MachineName, BuildMachine>> = { bare: buildBare, atari: buildAtari, c64: buildC64 };
const RTS_CYCLES = 6;

export class PlainComputer extends Processor implements Computer {
  stage = 0;
  stopsAtBreak = false;
  private readonly machine: Machine;
  readonly terminal: Terminal;
  private readonly loader: Loader;

  constructor(
    private readonly program: Program,
    options: SimulatorOptions,
  ) {
    super(options.cpu ?? "6502");
    this.terminal = new Terminal(options.onOutput, options.readInput);
    this.machine = MACHINES[options.machine ?? "bare"](this, { terminal: this.terminal, files: options.files });
    this.loader = new Loader(this, program, options.start, this.machine);
    this.beginStage();
  }

  get output(): string {
    return this.terminal.output;
  }

  get isLoading(): boolean {
    return this.stage < this.loader.lastStage;
  }

  get entryNames(): ReadonlyMap<number, string> {
    return this.machine.entryNames;
  }

  get transfer(): Transfer {
    return this.isInRom() ? "return" : transferOf(this.memory[this.pc]!);
  }

  peek(address: number): number {
    return this.memory[address]!;
  }

  isInRom(address = this.pc): boolean {
    if (this.memory[address] !== OPCODE.brk) return false;
    return (
      this.machine.roms.some(([first, last]) => address >= first && address <= last) && !holds(this.program, address)
    );
  }

  get stopAddress(): number {
    return stopAddressOf(this);
  }

  flush(): void {
    this.machine.flush?.();
  }

  step(): Stop | undefined {
    if (this.onRead !== undefined) announceRead(this, this.cpu);
    const stop = this.advance(1);
    if (stop !== undefined) this.flush();
    return stop;
  }

  run(maxCycles: number = LIMITS.cyclesInRun): Stop {
    const end = this.cycles + maxCycles;
    let stop: Stop | undefined;
    while (stop === undefined && this.cycles < end) stop = this.advance(end - this.cycles);
    this.flush();
    return stop ?? "limit";
  }

  finishLoading(maxCycles: number): Stop | undefined {
    const end = this.cycles + maxCycles;
    while (this.isLoading) {
      const stop = this.cycles < end ? this.advance(end - this.cycles) : "limit";
      if (stop !== undefined && this.isLoading) return stop;
    }
    return undefined;
  }

  call(address: number, maxCycles: number = LIMITS.cyclesInRun): Stop {
    const stop = this.finishLoading(maxCycles);
    if (stop !== undefined) return stop;
    this.enter(address);
    return this.run(maxCycles);
  }

  irq(): boolean {
    if (this.masked) return false;
    this.interrupt(VECTORS.irq, this.pc, this.p);
    return true;
  }

  nmi(): void {
    this.interrupt(VECTORS.nmi, this.pc, this.p);
  }

  explain(stop: Stop): string {
    return explainStop(this, this.program, stop);
  }

  /** Executes at least one instruction, and goes on for at most `cycles` or until the processor halts. */
  private advance(cycles: number): Stop | undefined {
    const before = this.instructions;
    const halt = this.execute(cycles);
    if (halt === "return") return this.routineReturned();
    if (halt !== "brk") return halt;
    // The BRK is left for the next call, so that the cycle limit is checked before it is handled.
    if (this.instructions > before) return undefined;
    if (this.isInRom()) return this.serve();
    if (this.stopsAtBreak || this.word(VECTORS.irq) === 0) return "brk";
    this.interrupt(VECTORS.irq, this.pc + 2, this.p | Flag.Break);
    this.instructions++;
    return undefined;
  }

  private interrupt(vector: number, returnAddress: number, pushedStatus: number): void {
    this.enterHandler(vector, returnAddress, pushedStatus);
    this.cycles += INTERRUPT_CYCLES;
  }

  private serve(): Stop | undefined {
    if (this.machine.exits.includes(this.pc)) return "return";
    const routine = this.machine.routines.get(this.pc);
    if (routine === undefined) return "jam";
    routine();
    this.cycles += RTS_CYCLES;
    this.instructions++;
    const isOutermost = this.sp >= OUTERMOST_STACK;
    const next = (this.pullWord() + 1) & 0xffff;
    if (isOutermost && next === RETURNED) return this.routineReturned();
    this.pc = next;
    return undefined;
  }

  private routineReturned(): Stop | undefined {
    if (!this.isLoading) return "return";
    this.stage++;
    return this.beginStage();
  }

  private beginStage(): Stop | undefined {
    const entry = this.loader.load(this.stage);
    if (entry === undefined) return "return";
    this.enter(entry);
    return undefined;
  }
}
