// Turns an instruction and the value of its operand into bytes, and checks that each value fits its field. The dialect
// chooses the width of the operand, since the rule for page zero is its own.

import { branchTooFar, jumpInstead, jumpThroughPageEnd, noSuchMode } from "../cpu/errors.js";
import {
  BRANCH_LENGTH,
  type Cpu,
  type Instruction,
  JUMP_LENGTH,
  type Opcode,
  oppositeBranch,
} from "../cpu/instruction-set.js";
import type { Form } from "../cpu/modes.js";
import type { Range } from "../source/source.js";
import type { Analysis } from "./analysis.js";
import type { Emitter } from "./emitter.js";
import { type Field, fieldOf, type OperandFields } from "./fields.js";
import type { Position } from "./position.js";
import type { Reporter } from "./reporter.js";
import { isKnown, numberOf, type Value } from "./value.js";

export interface EncodingRules {
  /** The CPUs that an error may suggest for an addressing mode. */
  readonly cpus: readonly Cpu[];
  readonly fields: OperandFields;
  /** Whether a branch may cross from $FFFF to 0. */
  readonly branchesWrap?: boolean;
  /** Whether the dialect has `jeq` and its kin, which the error for a far branch then suggests. */
  readonly hasConditionalJumps?: boolean;
  /** How `jmp ($xxFF)` is reported. Undefined if the CPU has no trouble with it. */
  readonly indirectJumpBug: "warn" | "lint" | undefined;
}

/** Page zero for a known value that lies there, and otherwise an absolute address. */
export function widthFor(value: Value): number {
  return isKnown(value) && numberOf(value) <= 0xff ? 1 : 2;
}

export class Encoder {
  /** Counts the distances that were measured from the current address. The line cache watches this. */
  distanceCount = 0;

  constructor(
    private readonly rules: EncodingRules,
    private readonly position: Position,
    private readonly emitter: Pick<Emitter, "address" | "byte" | "data" | "length">,
    private readonly report: Reporter,
    private readonly analysis: Analysis | undefined,
  ) {}

  /** Finds the opcode whose operand has this form and the nearest width. An error points at the range. */
  select(instruction: Instruction, form: Form, width: number, range: Range): Opcode {
    const opcode = instruction.nearest(form, width);
    if (opcode === undefined) throw noSuchMode(this.position.span(range), instruction, form, this.rules.cpus);
    return opcode;
  }

  /** Emits an opcode, and then its operand if it has one. The range is that of the operand. */
  instruction(opcode: Opcode, operand: Value, range: Range): void {
    this.opcode(opcode.code);
    if (opcode.width === 0) return;
    if (opcode.mode === "rel" && this.rules.hasConditionalJumps) return this.branchOrSuggest(opcode, operand, range);
    this.put(fieldOf(opcode, this.rules.fields), operand, range);
    if (opcode.mode === "ind") this.checkPointer(operand, range);
  }

  /** Emits the first byte of an instruction. */
  opcode(code: number): void {
    this.analysis?.instructions.push(this.emitter.length);
    this.emitter.byte(code);
  }

  /** Emits the opposite of a branch over the `jmp` that has to follow, which together reach any address. */
  branchOverJump(branch: Opcode): void {
    this.opcode(oppositeBranch(branch.code));
    this.emitter.byte(JUMP_LENGTH);
  }

  /** The distance that a branch would need if it were emitted next. */
  branchDistance(target: number): number {
    return this.distance(target, this.emitter.address + BRANCH_LENGTH);
  }

  /** Emits a value, after checking that it fits the field. */
  put(field: Field, value: Value, range: Range): void {
    const { emitter } = this;
    const stored = this.checked(field, value, emitter.address, range);
    for (let shift = 0; shift < 8 * field.size; shift += 8) emitter.byte(stored >> shift);
  }

  /** Reports a value that does not fit the field, and gives the number to store. */
  checked(field: Field, value: Value, address: number, range: Range): number {
    const number = field.isRelative ? this.distance(numberOf(value), address + field.size) : numberOf(value);
    if ((number < field.lowest || number > field.highest) && isKnown(value)) {
      field.complain(this.report, number, this.position.span(range));
    }
    return number;
  }

  /** Warns if the operand of `jmp ( )` is the last byte of a page. */
  checkPointer(pointer: Value, range: Range): void {
    const level = this.rules.indirectJumpBug;
    if (level === undefined || (numberOf(pointer) & 0xff) !== 0xff || !isKnown(pointer)) return;
    this.report.inLastPass(level, jumpThroughPageEnd(this.position.span(range), numberOf(pointer)));
  }

  private distance(target: number, from: number): number {
    this.distanceCount++;
    return this.rules.branchesWrap ? ((target - from) << 16) >> 16 : target - from;
  }

  private branchOrSuggest({ mnemonic }: Opcode, target: Value, range: Range): void {
    const { lowest, highest } = this.rules.fields.branch;
    const distance = this.distance(numberOf(target), this.emitter.address + 1);
    if ((distance < lowest || distance > highest) && isKnown(target)) {
      this.report.inLastPass("error", branchTooFar(this.position.span(range), distance, [jumpInstead(mnemonic)]));
    }
    this.emitter.byte(distance);
  }
}
