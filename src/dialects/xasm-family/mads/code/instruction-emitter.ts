// Emits one instruction of the CPU. An operand is as narrow as its value allows, whatever its sign, so `lda -1` reads $FF.

import { reaches } from "../../../../cpu/errors.js";
import { type Instruction, instructionSet, type Opcode } from "../../../../cpu/instruction-set.js";
import { Form } from "../../../../cpu/modes.js";
import { Diagnostic } from "../../../../diagnostics/diagnostic.js";
import { outOfRange } from "../../../../engine/errors.js";
import { isKnown, numberOf, relocationOf, type Value, withNumber } from "../../../../engine/value.js";
import { type Range, textOf } from "../../../../source/source.js";
import { INDEX } from "../../shared/instructions.js";
import { indexRegisterOf } from "../../shared/syntax.js";
import { BYTE, WORD } from "../../shared/values.js";
import type { Feature, MadsAssembler } from "../assembler.js";
import type { MadsEngine } from "../labels.js";
import type { Layout } from "../output/layout.js";
import type { Relocations } from "../output/relocations.js";
import type { MadsExpression, MadsLine } from "../syntax.js";
import type { Operand } from "./operand.js";
import type { RegisterSizes } from "./register-sizes.js";

export function instructionNamed(mnemonic: string): Instruction {
  return instructionSet("6502").instructions.get(mnemonic)!;
}

export function sizeOf(number: number): number {
  const magnitude = Math.abs(number);
  return magnitude <= 0xff ? 1 : magnitude <= 0xffff ? 2 : magnitude <= 0xffffff ? 3 : 4;
}

/** What an instruction's operand was made from: the value plus the addend, or one byte of that. */
export interface OperandUse {
  readonly line: MadsLine;
  readonly value: MadsExpression;
  readonly addend: number;
  readonly byte: number | undefined;
}

export class InstructionEmitter implements Feature {
  /** The operands by the offsets of their instructions. They are recorded only for an analysis. */
  readonly operands = new Map<number, OperandUse>();
  /** The constants that moves have left in A, X and Y, by the mnemonic that loads each, for `opt r+`. */
  readonly loaded = new Map<string, number>();
  /** Is told of each instruction that names an address. */
  onAccess: ((opcode: Opcode, operand: Operand) => void) | undefined = undefined;
  private readonly engine: MadsEngine;

  constructor(
    private readonly mads: MadsAssembler,
    private readonly layout: Layout,
    private readonly relocations: Relocations,
    private readonly sizes: RegisterSizes,
  ) {
    this.engine = mads.engine;
  }

  startPass(): void {
    this.loaded.clear();
    this.operands.clear();
  }

  /** Call before a statement emits instructions. It gives the address of the first. */
  begin(range: Range): number {
    this.layout.blocks.requireOrigin(range);
    if (this.loaded.size > 0) this.loaded.clear();
    return this.layout.beginUnit();
  }

  implied(instruction: Instruction): void {
    this.engine.encoder.opcode(instruction.opcodes[0]!.code);
  }

  emit(instruction: Instruction, operand: Operand): void {
    this.defineLabel(operand);
    this.record(operand, 0, operand.byte);
    this.emitValue(instruction, operand, this.mads.evaluate(operand.value), operand.byte);
    if (operand.step !== 0) this.step(operand);
  }

  /**
   * Emits the instruction for one byte of a wider operand. An address moves on by `index`, and `#` takes that byte of
   * its value. `<`, `>` and `^` take their own byte of the value plus `index`.
   */
  emitForByte(instruction: Instruction, operand: Operand, index: number): void {
    if (index === 0) this.defineLabel(operand);
    const value = this.mads.evaluate(operand.value);
    this.record(operand, isConstant(operand) ? 0 : index, isConstant(operand) ? index : operand.byte);
    if (isConstant(operand)) this.emitValue(instruction, operand, value, index);
    else this.emitValue(instruction, operand, withNumber(value, numberOf(value) + index), operand.byte);
  }

  step(operand: Operand): void {
    const steps = INDEX[indexRegisterOf(operand)];
    if (operand.step !== 0) this.engine.encoder.opcode(operand.step > 0 ? steps.up : steps.down);
  }

  /** Emits a branch, and gives what `land` needs to aim it at a later instruction. */
  branchForward(instruction: Instruction): number {
    this.implied(instruction);
    this.engine.emitter.byte(0);
    return this.engine.emitter.length;
  }

  land(branchEnd: number): void {
    const { emitter } = this.engine;
    emitter.data[branchEnd - 1] = emitter.length - branchEnd;
  }

  /** Emits the branch if it reaches the target, and otherwise the opposite one over a `jmp`. Without a place, the operand is the target. */
  jumpIf(branch: Instruction, operand: Operand, place?: Value): void {
    const { encoder } = this.engine;
    const target = place ?? this.mads.evaluate(operand.value);
    const opcode = branch.opcodes[0]!;
    const isNear = operand.form === Form.Address && reaches(encoder.branchDistance(numberOf(target)));
    if (this.mads.job.options.warnLongBranches) this.warnOfCost(isNear, operand, numberOf(target));
    if (!isNear) encoder.branchOverJump(opcode);
    if (place === undefined) this.record(operand, 0, undefined);
    if (isNear) return encoder.instruction(opcode, target, operand);
    this.emitValue(instructionNamed("jmp"), operand, place ?? this.mads.evaluate(operand.value), undefined);
  }

  private warnOfCost(isNear: boolean, operand: Operand, target: number): void {
    const { emitter, report, position } = this.engine;
    if (isNear && (emitter.address + 2) >> 8 === target >> 8) return;
    const span = position.span(operand);
    const cost = isNear ? "branch across page boundary" : "branch too long, so long branch was used";
    report.inLastPass("warn", new Diagnostic("slow-branch", `${cost} ${textOf(span)}`, span));
  }

  /** `byte` is the one byte of an immediate value to take, if not the whole. */
  emitValue(instruction: Instruction, operand: Operand, value: Value, byte: number | undefined): void {
    const { encoder, emitter } = this.engine;
    const opcode = this.opcodeFor(instruction, operand, value);
    if (opcode.width === 0 || instruction.isBranch) return encoder.instruction(opcode, value, operand);
    encoder.opcode(opcode.code);
    if (operand.form === Form.Immediate) return this.immediate(opcode, operand, value, byte);
    const number = typeof value === "number" ? value : this.relocations.note(value, opcode.width, "whole");
    for (let shift = 0; shift < 8 * opcode.width; shift += 8) emitter.byte(number >> shift);
    // An address that is too large takes a third byte, which a later pass may remember (sizes-in-early-passes).
    if (opcode.width === 2 && sizeOf(number) === 3 && !this.layout.switches.on.c) emitter.byte(number >> 16);
    if (opcode.mode === "ind") encoder.checkPointer(value, operand);
    this.onAccess?.(opcode, operand);
  }

  opcodeFor(instruction: Instruction, operand: Operand, value: Value): Opcode {
    const { encoder, emitter, report, position } = this.engine;
    const { form, width } = operand;
    if (form === Form.Immediate || form === Form.Accumulator || instruction.isBranch) {
      return encoder.select(instruction, form, 1, operand);
    }
    const number = numberOf(value);
    let size = sizeOf(number);
    if (typeof value !== "number") size = Math.max(size, this.relocations.factsOf(value)?.addressSize ?? 1);
    // The 65816 jumps within its bank without naming it.
    else if (size === 3 && instruction.mnemonic === "jmp" && number >> 16 === emitter.address >> 16) size = 2;
    const opcode = encoder.select(instruction, form, width ?? Math.min(size, 3), operand);
    if (width !== undefined && opcode.width !== width) {
      const message = `${instruction.mnemonic} has no such mode with an operand of ${8 * width} bits`;
      throw new Diagnostic("addressing-mode", message, position.span(operand));
    }
    if (opcode.width < size && isKnown(value)) {
      const what = opcode.width === 1 ? "an address in page zero" : "an address";
      report.inLastPass("error", outOfRange(position.span(operand), what, number, 0, 256 ** opcode.width - 1));
    }
    return opcode;
  }

  private immediate(opcode: Opcode, operand: Operand, value: Value, byte: number | undefined): void {
    const { encoder, emitter } = this.engine;
    let number = numberOf(value);
    // `<` and `>` are relocated, and `#` only for an external byte (reloc-leaves-an-immediate-alone).
    if (typeof value !== "number" && this.relocations.factsOf(value)?.format === "reloc") {
      if (byte === 0 || byte === 1) number = this.relocations.note(value, 1, byte === 0 ? "low" : "high");
      else if (relocationOf(value)!.section.isExternal) {
        number = this.relocations.note(value, 1, relocationOf(value)!.part);
      } else {
        const message = "this is not relocated: write < or > without the #";
        this.engine.report.inLastPass(
          "lint",
          new Diagnostic("lost-relocation", message, this.engine.position.span(operand)),
        );
      }
    }
    if (byte !== undefined) number = (number >> (8 * byte)) & 0xff;
    const isWide = this.sizes.immediateWidth(opcode, operand, number) === 2;
    if (number > 0xff || number < -0xff) encoder.checked(isWide ? WORD : BYTE, withNumber(value, number), 0, operand);
    // A value that does not fit takes no room, which a later pass may remember (sizes-in-early-passes).
    if (Math.abs(number) > (isWide ? 0xffff : 0xff)) return;
    emitter.byte(number);
    if (isWide) emitter.byte(number >> 8);
  }

  private record({ value }: Operand, addend: number, byte: number | undefined): void {
    const { analysis, emitter, position } = this.engine;
    if (analysis) this.operands.set(emitter.length, { line: position.line, value, addend, byte });
  }

  private defineLabel({ label }: Operand): void {
    if (label === undefined) return;
    const here = this.mads.hereValue();
    const { labels } = this.mads;
    // Like a name of `.def`, it belongs to the caller of a macro.
    labels.define(label, withNumber(here, numberOf(here) + 1), "label", labels.outside);
  }
}

/** Whether the operand begins with `#`. */
export function isConstant({ form, byte }: Operand): boolean {
  return form === Form.Immediate && byte === undefined;
}
