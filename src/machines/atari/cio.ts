// The Atari's central input and output routine. X selects one of eight control blocks, which holds the command,
// a buffer and its length. The status comes back in Y, and N is set if it is an error.
//
// CIO finds a device's handler in HATABS, and calls it once for each byte. A handler may be the program's own code, so
// the work is cut into stages: each ends by asking for a call, and names the stage that follows it. Between stages all
// state is in the machine's memory, where the real CIO keeps it.

import type { Chip } from "../cpu/chip.js";
import {
  BLOCK_COUNT,
  BLOCK_SIZE,
  CLOSED,
  END_OF_LINE,
  FIELD,
  FIRST_BLOCK,
  OPEN,
  Status,
  WORKING_BLOCK,
  workingByte,
  workingWord,
} from "./control-block.js";
import { type Entry, HANDLER_ENTRIES, type HandlerRoutine } from "./devices.js";

/** HATABS has a row for each device: its letter, and the address of its table of routines. */
export const HATABS = 0x31a;
export const HATABS_ROW = 3;
const LAST_ROW = 33;
/** CIO keeps the call's X in ICIDNO, and the byte that is being moved in CIOCHR. */
const ICIDNO = 0x2e;
const CIOCHR = 0x2f;

const CIOV = 0xe456;
/** The put-byte pointer of a closed block leads here. */
const NOT_OPEN_ROUTINE = 0xe4c0;
/** A handler returns to this address plus the number of the next stage. */
const FIRST_STAGE = 0xe510;
/** After so many bytes the simulator gets its turn, so that the cycle limit also ends a line that never does. */
const MOST_CALLS_AT_ONCE = 0x10001;

/** The reading and writing commands each have a second number, one less, that does the same. */
const COMMAND = { open: 3, getLine: 5, getBytes: 7, putLine: 9, putBytes: 11, close: 12, status: 13 } as const;
const STAGES = ["opened", "closed", "answered", "gotOne", "got", "skipped", "put", "done"] as const;
type Stage = (typeof STAGES)[number];

/** The next call of the handler, or undefined when CIO is to return. */
type Next = readonly [Entry, Stage] | undefined;

export class Cio {
  /** Block 0 starts open to the screen editor. HATABS must be filled. */
  constructor(
    private readonly cpu: Chip,
    /** The handler routines of the built-in devices, by address. */
    private readonly handlers: ReadonlyMap<number, HandlerRoutine>,
  ) {
    for (let index = 1; index < BLOCK_COUNT; index++) this.markClosed(FIRST_BLOCK + index * BLOCK_SIZE);
    const row = this.rowOf("E".charCodeAt(0))!;
    cpu.write(FIRST_BLOCK + FIELD.handler, row);
    cpu.write(FIRST_BLOCK + FIELD.unit, 1);
    cpu.writeWord(FIRST_BLOCK + FIELD.putByte, this.pointerTo("put", row));
    cpu.write(FIRST_BLOCK + FIELD.aux1, OPEN.read | OPEN.write);
  }

  /** Lists the routines that the machine has to serve, with their addresses. */
  routines(): [number, () => void][] {
    return [
      [CIOV, () => this.proceed(this.begin())],
      [NOT_OPEN_ROUTINE, () => this.answer(Status.NotOpen)],
      ...STAGES.map((stage, index): [number, () => void] => [
        FIRST_STAGE + index,
        () => this.proceed(this.resume(stage)),
      ]),
    ];
  }

  private get block(): number {
    return FIRST_BLOCK + this.cpu.memory[ICIDNO]!;
  }

  private get isLine(): boolean {
    return (workingByte(this.cpu, "command") & 2) === 0;
  }

  private get remaining(): number {
    return workingWord(this.cpu, "length");
  }

  /** Calls built-in handlers directly. For any other, it sets up the stack so that the next RTS leads there. */
  private proceed(first: Next): void {
    const { cpu } = this;
    for (let next = first, calls = 0; next !== undefined; next = this.resume(next[1]), calls++) {
      const [entry, stage] = next;
      const pointer = this.pointerTo(entry);
      const routine = this.handlers.get(pointer + 1);
      cpu.x = cpu.memory[ICIDNO]!;
      cpu.y = Status.NotImplemented;
      if (routine === undefined || cpu.memory[pointer + 1] !== 0 || calls === MOST_CALLS_AT_ONCE) {
        cpu.pushWord(FIRST_STAGE + STAGES.indexOf(stage) - 1);
        cpu.pushWord(pointer);
        return;
      }
      routine(stage === "gotOne" ? 1 : this.isLine ? "line" : this.remaining);
    }
  }

  private begin(): Next {
    const { cpu } = this;
    cpu.write(CIOCHR, cpu.a);
    cpu.write(ICIDNO, cpu.x);
    if (cpu.x % BLOCK_SIZE !== 0 || cpu.x >= BLOCK_COUNT * BLOCK_SIZE) return this.answer(Status.BadChannel);
    this.copyBlock(this.block, WORKING_BLOCK);
    const command = workingByte(cpu, "command");
    const row = workingByte(cpu, "handler");
    if (command < COMMAND.open) return this.finish(Status.BadCommand);
    if (command === COMMAND.open) {
      return row === CLOSED ? this.toNamedDevice(["open", "opened"]) : this.finish(Status.AlreadyOpen);
    }
    if (command >= COMMAND.status) {
      const next = [command === COMMAND.status ? "status" : "special", "answered"] as const;
      return row > LAST_ROW ? this.toNamedDevice(next) : next;
    }
    if (command === COMMAND.close) return row > LAST_ROW ? this.close(Status.Done) : ["close", "closed"];
    if (row > LAST_ROW) return this.finish(Status.NotOpen);
    // The mode is read at each call, so a program that overwrites it loses its access.
    const mode = workingByte(cpu, "aux1");
    if (command > COMMAND.getBytes) return mode & OPEN.write ? this.beginWriting() : this.finish(Status.ReadOnly);
    if (!(mode & OPEN.read)) return this.finish(Status.WriteOnly);
    return ["get", this.remaining === 0 ? "gotOne" : "got"];
  }

  /** Goes on after a handler has returned its status in Y. */
  private resume(stage: Stage): Next {
    const { cpu } = this;
    const status = cpu.y;
    switch (stage) {
      case "opened":
        // The block stays in use even if the handler has refused.
        cpu.writeWord(WORKING_BLOCK + FIELD.putByte, this.pointerTo("put"));
        return this.finish(status);
      case "closed":
        return this.close(status);
      case "answered":
        cpu.write(WORKING_BLOCK + FIELD.handler, cpu.memory[this.block + FIELD.handler]!);
        return this.finish(status);
      case "gotOne":
        cpu.write(CIOCHR, cpu.a);
        return this.finish(status);
      case "got":
        return this.afterGet(status);
      case "skipped":
        return this.afterSkip(status);
      case "put":
        return this.afterPut(status);
      case "done":
        return this.finishTransfer(status);
    }
  }

  /** The buffer starts with a device's letter, and perhaps the number of a unit. */
  private toNamedDevice(next: Next): Next {
    const { cpu } = this;
    const name = workingWord(cpu, "buffer");
    const row = this.rowOf(cpu.memory[name]!);
    if (row === undefined) return this.finish(Status.NoDevice);
    cpu.write(WORKING_BLOCK + FIELD.handler, row);
    cpu.write(WORKING_BLOCK + FIELD.unit, Number(String.fromCharCode(cpu.memory[(name + 1) & 0xffff]!)) || 1);
    return next;
  }

  /** The search runs from the end, so a later row replaces a device. */
  private rowOf(letter: number): number | undefined {
    for (let row = LAST_ROW; row >= 0 && letter !== 0; row -= HATABS_ROW) {
      if (this.cpu.memory[HATABS + row] === letter) return row;
    }
    return undefined;
  }

  /** The address of a handler's routine less one, as its table holds it. */
  private pointerTo(entry: Entry, row = workingByte(this.cpu, "handler")): number {
    return this.cpu.word((this.cpu.word(HATABS + row + 1) + 2 * HANDLER_ENTRIES.indexOf(entry)) & 0xffff);
  }

  private afterGet(status: number): Next {
    const { cpu } = this;
    cpu.write(CIOCHR, cpu.a);
    if (isError(status)) return this.finishTransfer(status);
    cpu.write(workingWord(cpu, "buffer"), cpu.a);
    this.advance();
    if (this.isLine && cpu.a === END_OF_LINE) return this.finishTransfer(status);
    if (this.remaining > 0) return ["get", "got"];
    return this.isLine ? ["get", "skipped"] : this.finishTransfer(status);
  }

  /** A line that is too long is cut, and its rest is dropped. */
  private afterSkip(status: number): Next {
    const { cpu } = this;
    cpu.write(CIOCHR, cpu.a);
    if (!isError(status) && cpu.a !== END_OF_LINE) return ["get", "skipped"];
    cpu.write((workingWord(cpu, "buffer") - 1) & 0xffff, END_OF_LINE);
    return this.finishTransfer(isError(status) ? status : Status.LineTooLong);
  }

  /** With a length of zero, the byte in A stands in for a buffer. */
  private beginWriting(): Next {
    if (this.remaining > 0) return this.putNext();
    this.cpu.writeWord(WORKING_BLOCK + FIELD.length, 1);
    return ["put", "put"];
  }

  private putNext(): Next {
    const { cpu } = this;
    cpu.a = cpu.memory[workingWord(cpu, "buffer")]!;
    cpu.write(CIOCHR, cpu.a);
    return ["put", "put"];
  }

  /** A line ends with the buffer's first line end, or gets one after the buffer. */
  private afterPut(status: number): Next {
    const { cpu } = this;
    this.advance();
    if (isError(status) || (this.isLine && cpu.memory[CIOCHR] === END_OF_LINE)) return this.finishTransfer(status);
    if (this.remaining > 0) return this.putNext();
    if (!this.isLine) return this.finishTransfer(status);
    cpu.a = END_OF_LINE;
    return ["put", "done"];
  }

  private advance(): void {
    const { cpu } = this;
    cpu.writeWord(WORKING_BLOCK + FIELD.buffer, (workingWord(cpu, "buffer") + 1) & 0xffff);
    cpu.writeWord(WORKING_BLOCK + FIELD.length, (this.remaining - 1) & 0xffff);
  }

  private close(status: number): undefined {
    this.markClosed(WORKING_BLOCK);
    return this.finish(status);
  }

  private markClosed(block: number): void {
    this.cpu.write(block + FIELD.handler, CLOSED);
    this.cpu.writeWord(block + FIELD.putByte, NOT_OPEN_ROUTINE - 1);
  }

  /** The block's length becomes the count of bytes that were moved. */
  private finishTransfer(status: number): undefined {
    const { cpu } = this;
    cpu.writeWord(WORKING_BLOCK + FIELD.length, (cpu.word(this.block + FIELD.length) - this.remaining) & 0xffff);
    return this.finish(status);
  }

  private finish(status: number): undefined {
    const { cpu, block } = this;
    cpu.write(WORKING_BLOCK + FIELD.status, status);
    cpu.writeWord(WORKING_BLOCK + FIELD.buffer, cpu.word(block + FIELD.buffer));
    this.copyBlock(WORKING_BLOCK, block);
    cpu.a = cpu.memory[CIOCHR]!;
    cpu.x = cpu.memory[ICIDNO]!;
    return this.answer(status);
  }

  private answer(status: number): undefined {
    this.cpu.y = this.cpu.result = status;
  }

  private copyBlock(from: number, to: number): void {
    for (let offset = 0; offset < FIELD.aux3; offset++) this.cpu.write(to + offset, this.cpu.memory[from + offset]!);
  }
}

function isError(status: number): boolean {
  return status >= 0x80;
}
