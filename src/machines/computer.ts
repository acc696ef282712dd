// A processor in a machine, with a program to load. The processor runs by itself until it halts; this class then
// decides what the halt means: the next stage of loading, a routine of the ROM to serve, a handler to enter, or the
// end.

import { LIMITS } from "../base/limits.js";
import type { Program, Segment } from "../base/segment.js";
import { addressText } from "../formats/addresses.js";
import { INIT_VECTOR } from "../formats/atari/xex.js";
import { entryOf } from "../formats/generic/memory-image.js";
import { buildAtari } from "./atari/atari.js";
import { buildBare } from "./bare/bare.js";
import { buildC64 } from "./c64/c64.js";
import { Flag, INTERRUPT_CYCLES, OPCODE, STACK_PAGE, VECTORS } from "./cpu/chip.js";
import { OUTERMOST_STACK, Processor, RETURNED } from "./cpu/processor.js";
import { holds, loadingStages, uncopiedCodeAt } from "./loader.js";
import type { BuildMachine, Machine } from "./machine.js";
import type { MachineName, Simulator, SimulatorOptions, Stop } from "./simulator.js";
import { Terminal } from "./terminal.js";

const MACHINES: Readonly<Record<MachineName, BuildMachine>> = { bare: buildBare, atari: buildAtari, c64: buildC64 };
const RTS_CYCLES = 6;

export class Computer extends Processor implements Simulator {
  /** The index of the last loading stage that has begun. */
  stage = 0;
  /** Whether a BRK stops the run even if the program has a handler for it. */
  stopsAtBreak = false;
  readonly machine: Machine;
  private readonly terminal: Terminal;
  private readonly stages: readonly (readonly Segment[])[];

  constructor(
    private readonly program: Program,
    private readonly options: SimulatorOptions,
  ) {
    super(options.cpu ?? "6502");
    this.terminal = new Terminal(options.onOutput, options.readInput);
    this.machine = MACHINES[options.machine ?? "bare"](this, { terminal: this.terminal, files: options.files });
    this.stages = loadingStages(program);
    this.beginStage();
  }

  get output(): string {
    return this.terminal.output;
  }

  /** Whether an INIT routine is running. */
  get isLoading(): boolean {
    return this.stage < this.stages.length - 1;
  }

  /** Whether the next step enters a routine, leaves one, or neither. */
  get transfer(): "call" | "return" | undefined {
    const code = this.memory[this.pc];
    if (code === OPCODE.brk) return this.isInRom() ? "return" : "call";
    if (code === OPCODE.jsr) return "call";
    return code === OPCODE.rts || code === OPCODE.rti ? "return" : undefined;
  }

  /** Whether the instruction at the address is one that the missing ROM would hold. */
  isInRom(address = this.pc): boolean {
    if (this.memory[address] !== OPCODE.brk) return false;
    return (
      this.machine.roms.some(([first, last]) => address >= first && address <= last) && !holds(this.program, address)
    );
  }

  /** The address to show for a stop: that of the next instruction, or in ROM that of the JSR which led there. */
  get stopAddress(): number {
    const call = (this.word(STACK_PAGE + this.sp + 1) - 2) & 0xffff;
    return this.isInRom() && this.memory[call] === OPCODE.jsr ? call : this.pc;
  }

  /** Saves the files that the program has left open. */
  flush(): void {
    this.machine.flush?.();
  }

  step(): Stop | undefined {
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

  /** Runs the INIT routines, and gives undefined if they all returned. */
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

  /** Starts a routine on an empty stack, as if a JSR from outside had called it. */
  enter(address: number): void {
    this.sp = OUTERMOST_STACK + 2;
    this.pushWord(RETURNED - 1);
    this.pc = address;
  }

  irq(): boolean {
    if (this.masked) return false;
    this.interrupt(VECTORS.irq, this.pc, this.p);
    return true;
  }

  nmi(): void {
    this.interrupt(VECTORS.nmi, this.pc, this.p);
  }

  /** Puts the reason for a stop into words. */
  explain(stop: Stop): string {
    const place = addressText(this.pc);
    if (stop === "return") return "the program returned";
    if (stop === "brk") return `BRK at ${place}${uncopiedCodeAt(this.program, this.pc)}`;
    if (stop === "loop") return `the instruction at ${place} jumps to itself`;
    if (stop === "limit") return `the cycle limit was reached at ${place}`;
    if (!this.isInRom()) return `the CPU jammed at ${place}`;
    const name = this.machine.entryNames.get(this.pc);
    return `call to ${place}${name ? ` (${name})` : ""}, in ROM, which the simulator does not serve`;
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
    for (const { loadAddress, bytes } of this.stages[this.stage]!) {
      for (let index = 0; index < bytes.length; index++) this.write(loadAddress + index, bytes[index]!);
    }
    const entry = this.isLoading ? this.word(INIT_VECTOR) : this.runAddress();
    if (entry === undefined) return "return";
    this.enter(entry);
    return undefined;
  }

  /** A program that has INIT routines and no run address is done when it is loaded. */
  private runAddress(): number | undefined {
    const { program, options } = this;
    if (program.inits.length > 0) return options.start ?? this.machine.runAddress?.() ?? program.start;
    return options.start ?? program.start ?? (this.word(VECTORS.reset) || entryOf(program));
  }
}
