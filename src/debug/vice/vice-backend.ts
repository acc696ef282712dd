// A C64 program in the real VICE, as a backend. VICE only stops the machine; whether a stop counts is decided here, by
// the same breakpoints and goals as in a simulated session.
//
// A step is a run to the next instruction at which the stack pointer is high enough, and VICE tests that by itself. So
// interrupts, and calls that are stepped over, pass at full speed. VICE's own step command is not used: after a
// checkpoint has cut it short it stays pending, and stops a later run for no reason (seen in VICE 3.7.1).

import type { Segment } from "../../base/segment.js";
import { addressText } from "../../formats/addresses.js";
import type { Transfer } from "../../machines/computer.js";
import { OPCODE } from "../../machines/cpu/chip.js";
import type { ChipRegisters } from "../../machines/hardware/types.js";
import { transferOf } from "../../machines/stops.js";
import type { Line } from "../../source/source.js";
import type { Backend, Capabilities } from "../backend.js";
import { type Breakpoint, Breakpoints, type Trigger } from "../breakpoints.js";
import { type Call, callFrom, inferredCalls, outermostCall, type StackFrame, stackFrames } from "../call-stack.js";
import type { StopEvent } from "../events.js";
import type { MachineView, Register } from "../machine-view.js";
import type { SourceMap } from "../source-map.js";
import { isSameLine, type Statement, statementAt } from "../statements.js";
import { type ForwardMotion, goalOf, type Motion, statementInside } from "../stepping.js";
import { type BinaryMonitor, type CheckpointHit, EmulatorLost } from "./binary-monitor.js";
import { Checkpoints } from "./checkpoints.js";
import { RemoteMachine } from "./remote-machine.js";

export interface ViceProgram {
  readonly map: SourceMap;
  readonly entry: number;
  /**
   * A file that VICE loads and runs, or the bytes of a program that no line of BASIC starts. For those, VICE must have
   * been told to type the SYS, and they are stored when it arrives at the entry.
   */
  readonly load: string | Segment;
  /** A cartridge starts at once, so its entry has to be watched before it is loaded. */
  readonly isCartridge?: boolean;
}

const DONE: StopEvent = { kind: "done" };
const TXS = 0x9a;
/** What an instruction adds to the stack pointer. The last four are PHP, PHA, PLP and PLA. */
const STACK_EFFECTS = new Map<number, number>([
  [OPCODE.brk, -3],
  [OPCODE.jsr, -2],
  [OPCODE.rts, 2],
  [OPCODE.rti, 3],
  [0x08, -1],
  [0x48, -1],
  [0x28, 1],
  [0x68, 1],
]);

function stackAfterInstruction({ memory, pc, sp, x }: MachineView): number {
  return memory[pc] === TXS ? x : (sp + (STACK_EFFECTS.get(memory[pc]!) ?? 0)) & 0xff;
}

/** The opcodes that end in 2 jam the CPU, except for the four that take an immediate operand. */
function isJam(opcode: number): boolean {
  return (opcode & 0x0f) === 0x02 && (opcode & 0x90) !== 0x80;
}

export class ViceBackend implements Backend {
  readonly capabilities: Capabilities = {
    canReverse: false,
    canFollowBeam: false,
    canWatchReads: true,
    canType: false,
  };
  readonly map: SourceMap;
  private readonly breakpoints = new Breakpoints();
  private readonly checkpoints: Checkpoints;
  /** The watched bytes as they were at their last access, since VICE stops only after one. */
  private readonly watchedValues = new Map<number, number>();
  private statement: Statement | undefined;
  /** The line that a step by line is passing. Its own breakpoint does not stop each round of a loop within it. */
  private passedLine: Line | undefined;
  private isPaused = false;
  private stopCount = 0;
  /** VICE may not have tested its checkpoints at this moment yet, and would then stop there again without moving. */
  private untestedMoment: string | undefined;

  private constructor(
    private readonly program: ViceProgram,
    private readonly monitor: BinaryMonitor,
    readonly machine: RemoteMachine,
    private readonly endEmulator: () => Promise<void>,
  ) {
    this.map = program.map;
    this.checkpoints = new Checkpoints(monitor);
  }

  /** Loads the program, and runs the machine up to its first instruction. Throws EmulatorLost. */
  static async start(program: ViceProgram, monitor: BinaryMonitor, end: () => Promise<void>): Promise<ViceBackend> {
    const backend = new ViceBackend(program, monitor, new RemoteMachine(monitor, await monitor.registerIds()), end);
    const { machine, checkpoints } = backend;
    const { load, isCartridge } = program;
    if (typeof load === "string" && !isCartridge) await monitor.autostart(load);
    await checkpoints.arm([{ trigger: "execute", address: program.entry }]);
    await (typeof load === "string" && isCartridge ? monitor.startCartridge(load) : monitor.resume());
    await machine.refresh();
    while (machine.pc !== program.entry) {
      await monitor.resume();
      await machine.refresh();
    }
    if (typeof load !== "string") await backend.write(load.loadAddress, load.bytes);
    backend.statement = statementAt(program.map, machine);
    return backend;
  }

  async move(motion: Motion): Promise<StopEvent> {
    if (motion.kind === "back" || motion.kind === "reverse") throw new RangeError("VICE cannot go backwards");
    this.isPaused = false;
    let event = DONE;
    try {
      for (let round = 0; round < (motion.count ?? 1) && event === DONE; round++) event = await this.forwards(motion);
    } catch (error) {
      if (!(error instanceof EmulatorLost)) throw error;
      return { kind: "lost", explanation: error.message };
    }
    return event;
  }

  pause(): void {
    this.isPaused = true;
    this.monitor.interrupt();
  }

  /** VICE learns of a change when the machine goes on, so a running one is interrupted. */
  async addBreakpoint(point: Breakpoint): Promise<number> {
    for (const address of point.addresses) this.watchedValues.set(address, this.machine.peek(address));
    this.monitor.interrupt();
    return this.breakpoints.add(point);
  }

  async removeBreakpoints(numbers: readonly number[]): Promise<void> {
    this.breakpoints.remove(numbers);
  }

  callStack(): StackFrame[] {
    const { map, machine } = this;
    const withoutBasic = ({ caller, from, sp, entry, interrupt }: Call): Call => {
      if (caller === undefined) return outermostCall(this.program.entry);
      const outer = withoutBasic(caller);
      return outer.depth === 0 && !map.siteAt(from, machine.memory)
        ? outer
        : callFrom(outer, from, sp, entry, interrupt);
    };
    return stackFrames(map, machine, withoutBasic(inferredCalls(map, machine)), this.statement);
  }

  async chips(): Promise<ChipRegisters[]> {
    return this.machine.chips();
  }

  async setRegister(register: Register, value: number): Promise<void> {
    const wasTested = this.untestedMoment === undefined && register !== "pc";
    await this.machine.setRegister(register, value);
    if (!wasTested) this.untestedMoment = this.machine.moment;
    if (register === "pc") this.statement = statementAt(this.map, this.machine);
  }

  async write(address: number, bytes: ArrayLike<number>): Promise<void> {
    await this.machine.write(address, Array.from(bytes));
    for (const watched of this.watchedValues.keys()) {
      if (watched >= address && watched < address + bytes.length)
        this.watchedValues.set(watched, this.machine.peek(watched));
    }
  }

  async type(): Promise<void> {
    throw new RangeError("VICE takes its keys in its own window");
  }

  close(): Promise<void> {
    return this.endEmulator();
  }

  private async forwards(motion: ForwardMotion): Promise<StopEvent> {
    const { map, machine, statement } = this;
    const isByLine = "by" in motion && motion.by === "line";
    const inner = isByLine && motion.kind === "into" && statementInside(map, machine, statement);
    if (inner) {
      this.statement = inner;
      return DONE;
    }
    this.passedLine = isByLine ? statement?.line : undefined;
    const isRun = motion.kind === "run" || motion.kind === "start";
    const event = await (isRun ? this.runTo(motion) : this.step(motion, isByLine));
    const wanted = event.kind === "breakpoint" ? this.breakpoints.byNumber.get(event.number)?.line : undefined;
    this.statement = statementAt(map, machine, statement, wanted);
    return event;
  }

  private async runTo(motion: ForwardMotion & { kind: "run" | "start" }): Promise<StopEvent> {
    const goal = goalOf(motion, this.map, this.machine);
    const atOnce = motion.kind === "start" ? this.eventOf({ trigger: "execute", address: this.machine.pc }) : undefined;
    return atOnce ?? (await this.runUntil(() => goal(undefined), motion.to?.addresses ?? [])) ?? DONE;
  }

  private async step(motion: ForwardMotion, isByLine: boolean): Promise<StopEvent> {
    const { machine } = this;
    const goal = goalOf(motion, this.map, machine, this.statement);
    for (let transfer: Transfer; ; ) {
      const isInCall = motion.kind === "over" && transfer === "call";
      const leavesRoutine = isInCall || motion.kind === "out" || (isByLine && machine.isInRom());
      const floor = leavesRoutine ? machine.sp + 1 : stackAfterInstruction(machine);
      transfer = transferOf(machine.peek(machine.pc));
      const event = await this.runUntil(() => machine.sp >= floor, [], floor);
      // A routine that has pulled one byte has not returned. It may be on its way to data behind the call.
      if (leavesRoutine) transfer = machine.sp > floor ? "return" : undefined;
      if (event !== undefined || goal(transfer)) return event ?? DONE;
    }
  }

  /** Gives undefined once the machine has arrived, and else what stopped it first. */
  private async runUntil(
    hasArrived: () => boolean,
    ends: readonly number[],
    floor?: number,
  ): Promise<StopEvent | undefined> {
    const { machine } = this;
    for (;;) {
      // VICE stops at a jam only once, and then runs on without executing anything.
      if (isJam(machine.peek(machine.pc)) && !machine.isInRom()) {
        return { kind: "halt", stop: "jam", explanation: `the CPU jams at ${addressText(machine.pc)}` };
      }
      await this.arm(ends, floor);
      if (this.isPaused) return { kind: "paused" };
      const hits = await this.monitor.resume();
      await machine.refresh();
      const hasMoved = machine.moment !== this.untestedMoment;
      this.untestedMoment = hits.length === 0 && this.isPaused ? machine.moment : undefined;
      this.stopCount++;
      const accesses = hits.filter(({ trigger }) => trigger !== "execute");
      const isAtNext = hasMoved && accesses.length < hits.length;
      const reached: CheckpointHit[] = isAtNext ? [{ trigger: "execute", address: machine.pc }] : [];
      const event = [...accesses, ...reached].map((hit) => this.eventOf(hit)).find((each) => each !== undefined);
      if (event !== undefined || (isAtNext && hasArrived())) return event;
    }
  }

  /** A breakpoint that is added while VICE answers takes another round. */
  private async arm(ends: readonly number[], floor: number | undefined): Promise<void> {
    const { byNumber } = this.breakpoints;
    for (let armed: number[] | undefined; armed?.join() !== [...byNumber.keys()].join(); ) {
      armed = [...byNumber.keys()];
      const points = [...byNumber.values(), { triggers: ["execute"] as const, addresses: ends }];
      const wanted = points.flatMap(({ triggers, addresses }) =>
        triggers.flatMap((trigger: Trigger) => addresses.map((address) => ({ trigger, address }))),
      );
      await this.checkpoints.arm(wanted, floor);
    }
  }

  private eventOf({ trigger, address }: CheckpointHit): StopEvent | undefined {
    const { breakpoints, machine } = this;
    const numbers = breakpoints
      .matching(trigger, address, this.map, machine)
      .filter((each) => trigger !== "execute" || !isSameLine(this.passedLine, breakpoints.byNumber.get(each)!.line));
    const number = breakpoints.hit(numbers, this.stopCount);
    if (trigger === "execute") return number === undefined ? undefined : { kind: "breakpoint", number, address };
    const value = machine.peek(address);
    const oldValue = trigger === "read" ? value : (this.watchedValues.get(address) ?? value);
    this.watchedValues.set(address, value);
    return number === undefined ? undefined : { kind: "watchpoint", number, address, access: trigger, oldValue, value };
  }
}
