// A computer with chips, as the tools see it. It boots the firmware before it is handed over, so the first step is the
// program's, and cycles and frames count from there.

import { LIMITS } from "../../base/limits.js";
import type { Program } from "../../base/segment.js";
import { FormatError } from "../../formats/format-error.js";
import type { Computer, Transfer } from "../computer.js";
import { NEVER } from "../cpu/bus.js";
import type { SimulatorOptions, Stop } from "../simulator.js";
import { explainStop, stopAddressOf, transferOf } from "../stops.js";
import type { Board } from "./board.js";
import type { AfterTrap, BuildFirmware, Trap } from "./firmware.js";
import { Panel } from "./panel.js";
import { Recorder } from "./recorder.js";
import { System } from "./system.js";
import type { AudioSink } from "./types.js";

/** Atari's own ROM takes three seconds to test the memory and look for a disk. */
const MOST_FRAMES_TO_BOOT = 600;

export class HardwareComputer extends System implements Computer {
  readonly cpu = "6502x";
  readonly hardware: Panel;
  private readonly recorder = new Recorder(this, () => this.advance(false));
  private readonly onAudio: AudioSink | undefined;

  /** Throws a FormatError if the ROM, the cartridge or the disk does not lead to a program. */
  constructor(
    board: Board,
    buildFirmware: BuildFirmware,
    private readonly program: Program,
    options: SimulatorOptions,
  ) {
    super(board, buildFirmware, program, options);
    this.hardware = new Panel(this, this.recorder);
    this.boot(options);
    Object.assign(this.progress, { hasStarted: true, position: 0, firstFrame: board.frame });
    this.cycles = this.instructions = board.stolenCycles = board.haltedCycles = 0;
    board.takeSamples();
    this.onAudio = options.onAudio;
    this.frameLimit = options.frames ?? NEVER;
    this.schedule(options.input ?? []);
    if (this.loader) this.beginStage();
  }

  get output(): string {
    return this.terminal.output;
  }

  get entryNames(): ReadonlyMap<number, string> {
    return this.firmware.entryNames;
  }

  get stage(): number {
    return this.progress.stage;
  }

  set stage(stage: number) {
    this.progress.stage = stage;
  }

  get transfer(): Transfer {
    if (this.board.lines.pending !== undefined) return "call";
    if (this.isWaiting) return undefined;
    const code = this.peek(this.pc);
    return this.trap !== undefined && this.jams(code) ? "return" : transferOf(code);
  }

  get stopAddress(): number {
    return stopAddressOf(this);
  }

  peek(address: number): number {
    return this.board.peek(address);
  }

  override write(address: number, value: number): void {
    this.onWrite?.(address);
    this.recorder.noteWrite(address, value & 0xff);
    this.board.poke(address, value & 0xff);
  }

  isInRom(address = this.pc): boolean {
    return this.board.showsFirmware(address);
  }

  flush(): void {
    this.firmware.flush?.();
  }

  explain(stop: Stop): string {
    return explainStop(this, this.program, stop);
  }

  step(): Stop | undefined {
    const stop = this.recordedStep();
    if (stop !== undefined) this.flush();
    return stop;
  }

  run(maxCycles: number = LIMITS.cyclesInRun): Stop {
    const end = this.cycles + maxCycles;
    let stop: Stop | undefined;
    while (stop === undefined && this.cycles < end) stop = this.recordedStep();
    this.flush();
    return stop ?? (this.frame >= this.frameLimit ? "frames" : "limit");
  }

  finishLoading(maxCycles: number): Stop | undefined {
    const end = this.cycles + maxCycles;
    while (this.isLoading) {
      const stop = this.cycles < end ? this.recordedStep() : "limit";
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

  override enter(address: number): void {
    super.enter(address);
    this.progress.isCalled = true;
    this.progress.waitAt = -1;
  }

  irq(): boolean {
    if (this.masked) return false;
    this.interrupt("irq");
    return true;
  }

  nmi(): void {
    this.interrupt("nmi");
  }

  protected runTrap(trap: Trap): AfterTrap | undefined {
    return this.recorder.runTrap(trap);
  }

  protected frameEnded(): void {
    const samples = this.board.takeSamples();
    if (samples !== undefined && !this.recorder.isReplaying) this.onAudio?.(samples);
  }

  private recordedStep(): Stop | undefined {
    if (this.frame >= this.frameLimit) return "frames";
    const { recorder } = this;
    return recorder.isOn ? recorder.record(() => this.advance(this.stopsAtBreak)) : this.advance(this.stopsAtBreak);
  }

  private interrupt(kind: "irq" | "nmi"): void {
    this.recorder.noteChange();
    this.board.lines.pending = kind;
    this.recordedStep();
  }

  /** A loaded program starts with a frame, so that its first picture is a whole one. */
  private boot({ rom, disk }: SimulatorOptions): void {
    const { board, progress, loader } = this;
    const fail = (reason: string): never => {
      const culprit = loader ? "the ROM" : `the ${disk ? "disk" : "cartridge"}${rom ? " or the ROM" : ""}`;
      throw new FormatError(`${culprit} does not start: ${reason}`);
    };
    const runUntil = (isDone: () => boolean): void => {
      while (!isDone()) {
        const stop = this.advance(false);
        if (stop === "return" && !progress.isReady) fail("the ROM has found nothing to run");
        if (stop !== undefined && stop !== "return") fail(this.explain(stop));
        if (board.frame > MOST_FRAMES_TO_BOOT) fail(`nothing was run within ${MOST_FRAMES_TO_BOOT} frames`);
      }
    };
    runUntil(() => (loader ? progress.isReady : !this.isInRom()));
    const { frame } = board;
    if (loader) runUntil(() => board.frame > frame && this.isWaiting);
  }
}
