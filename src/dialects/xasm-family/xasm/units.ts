// Skips and repeats branch by units, not by labels. A unit is one instruction, pseudo command, `dta` or `ins` that
// emits bytes; this keeps track of where the last one began and of the skip that waits for the next.

import { branchTooFar, reaches } from "../../../cpu/errors.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { Range, Span } from "../../../source/source.js";
import type { XasmAssembler } from "./assembler.js";
import { emitBytes, emitData, insertedBytes } from "./data.js";
import { emitBranch, emitInstruction } from "./instructions.js";
import { Kind, type Pair, type Settled, type Unit } from "./syntax.js";

interface Skip {
  readonly span: Span;
  /** Of the byte that takes the distance. */
  readonly offset: number;
}

export class Units {
  /** Whether the last statement was more than one unit. */
  followsMany = false;
  lastLength = 0;
  private lastAddress: number | undefined = undefined;
  private waiting: Skip | undefined = undefined;
  private begun: Skip | undefined = undefined;

  constructor(private readonly assembler: XasmAssembler) {}

  emit(unit: Unit): void {
    const { assembler } = this;
    const start = assembler.emitter.address;
    assembler.here = start;
    if (unit.kind === Kind.Instruction) emitInstruction(assembler, unit);
    else if (unit.kind === Kind.Data) emitData(assembler, unit);
    else emitBytes(assembler, insertedBytes(assembler, unit));
    this.follow(start, assembler.emitter.address - start);
  }

  emitSettled({ offset, length }: Settled, firstPass: Uint8Array): void {
    const { object, emitter } = this.assembler;
    object.beforeBytes();
    this.follow(emitter.address, length);
    emitter.copy(firstPass, offset, offset + length);
  }

  emitPair({ members }: Pair): void {
    members.forEach((member, index) => {
      if (index > 1) this.followsMany = true;
      this.emit(member);
    });
    this.followsMany = true;
  }

  /** Call before a line of several units. */
  beforeMany(range: Range): void {
    if (!this.waiting) return;
    const message = "the skip goes over only the first instruction of this line";
    const notes = [{ message: "the skip is here", span: this.waiting.span }];
    this.assembler.warn(new Diagnostic("partial-skip", message, this.assembler.span(range), notes));
  }

  skip(code: number, range: Range): void {
    const { assembler } = this;
    assembler.isSettled = false;
    assembler.opcode(code);
    this.begun = { span: assembler.span(range), offset: assembler.emitter.length };
    assembler.emitter.byte(0);
  }

  repeat(code: number, range: Range): void {
    const { assembler } = this;
    if (this.lastAddress === undefined) {
      throw new Diagnostic(
        "nothing-to-repeat",
        "there is no instruction to repeat since the last org",
        assembler.span(range),
      );
    }
    if (this.followsMany) {
      const message = "only the last instruction before this is repeated";
      assembler.warnAtLast(new Diagnostic("partial-repeat", message, assembler.span(range)));
    }
    assembler.isUnknown = false;
    emitBranch(assembler, code, this.lastAddress, range);
  }

  /** Call when the origin changes. A repeat may go back to `unitAddress`, if one is given. */
  interrupt(range: Range, unitAddress?: number): void {
    if (this.waiting) {
      const notes = [{ message: "the skip is here", span: this.waiting.span }];
      this.assembler.error(
        new Diagnostic("nothing-to-skip", "a skip cannot go over this", this.assembler.span(range), notes),
      );
    }
    this.waiting = undefined;
    this.lastAddress = unitAddress;
  }

  finish(): void {
    if (this.waiting) {
      this.assembler.error(new Diagnostic("nothing-to-skip", "there is no instruction to skip", this.waiting.span));
    }
  }

  /** Takes note of a unit at this address. */
  private follow(address: number, length: number): void {
    this.followsMany = false;
    this.lastLength = length;
    if (length === 0) return;
    if (this.waiting) this.land(this.waiting, length);
    this.waiting = this.begun;
    this.begun = undefined;
    this.lastAddress = address;
  }

  private land({ span, offset }: Skip, distance: number): void {
    const { assembler } = this;
    assembler.emitter.data[offset] = distance;
    if (!reaches(distance) && assembler.isLastPass) assembler.error(branchTooFar(span, distance, []));
  }
}
