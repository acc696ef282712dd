// Chooses an instruction's opcode and size, once and for all: a known address takes the shortest form that holds it,
// and one with a forward reference takes two bytes.

import { noSuchMode } from "../../cpu/errors.js";
import {
  type Cpu,
  type Instruction as CpuInstruction,
  instructionSet,
  type Opcode,
} from "../../cpu/instruction-set.js";
import { Form } from "../../cpu/modes.js";
import { Diagnostic } from "../../diagnostics/diagnostic.js";
import { rangeField } from "../../engine/fields.js";
import { numberOf, waitsFor } from "../../engine/value.js";
import type { Range } from "../../source/source.js";
import type { FieldWriter } from "./field-writer.js";
import { BYTE, type operandFields, receiver, type XaField } from "./fields.js";
import { instructionOf, XA_CPUS } from "./mnemonics.js";
import type { Module } from "./module.js";
import type { XaJob } from "./options.js";
import type { Instruction, XaEngine } from "./syntax.js";

const BIT_NUMBER = rangeField(0, "a bit number", 0, 7);

export class InstructionEncoder {
  private readonly isWide = { a: false, x: false };

  constructor(
    private readonly engine: Pick<XaEngine, "position" | "emitter" | "evaluator" | "encoder">,
    private readonly job: XaJob,
    private readonly cpu: Cpu,
    private readonly fields: ReturnType<typeof operandFields>,
    private readonly writer: FieldWriter,
    private readonly module: Module | undefined,
  ) {}

  /** Carries out `.as`, `.al`, `.xs` or `.xl`. */
  setRegisterWidth(word: string, directive: Range): void {
    const isWide = word.endsWith("l");
    if (isWide && this.cpu !== "65816") throw this.needs65816(word, directive);
    this.isWide[word.startsWith(".a") ? "a" : "x"] = isWide;
  }

  emit(statement: Instruction): void {
    const { mnemonic, form } = statement;
    const { instruction } = mnemonic;
    if (instruction === undefined) throw mnemonic.takesBit ? this.needsCmos(statement) : this.refusal(statement, form);
    if (mnemonic.takesBit) return this.emitBitInstruction(statement, instruction.opcodes[0]!);
    if (mnemonic.isBlockMove) return this.emitBlockMove(statement, instruction.opcodes[0]!);
    if (form !== Form.None) return this.emitWithOperand(statement, instruction);
    const opcode = instruction.exactly(Form.None, 0) ?? instruction.exactly(Form.Accumulator, 0);
    if (opcode === undefined) {
      const hasAccumulator = instructionOf(mnemonic.name, "r65c02")?.exactly(Form.Accumulator, 0);
      throw this.refusal(statement, hasAccumulator ? Form.Accumulator : form);
    }
    this.emitOpcode(statement, opcode, true);
  }

  private emitWithOperand(statement: Instruction, instruction: CpuInstruction): void {
    const { form, width } = statement;
    const operand = statement.values[0]!;
    const value = this.engine.evaluator.evaluate(operand);
    const number = numberOf(value);
    const isForward = waitsFor(value) !== undefined;
    const needed = number >>> 8 === 0 ? 1 : number >= -0x8000 && number <= 0xffff ? 2 : 3;
    const opcode = instruction.nearest(form, isForward ? width || 2 : Math.max(width, needed));
    if (opcode === undefined) throw this.refusal(statement, form);
    if (width === 3 && this.cpu !== "65816" && instructionOf(opcode.mnemonic, "65816")?.exactly(form, 3)) {
      throw this.needs65816("a long address", statement);
    }
    if (width === 1 && isForward && opcode.width > 1 && !instruction.exactly(Form.Address, 1)) {
      throw this.wrongMode(`${opcode.mnemonic} has no form for page zero`, statement);
    }
    this.emitOpcode(statement, opcode, !isForward);
    this.writer.put(this.fieldOf(statement, instruction, opcode, isForward), operand, value);
  }

  private fieldOf(statement: Instruction, instruction: CpuInstruction, opcode: Opcode, isForward: boolean): XaField {
    const { mnemonic, form, width } = statement;
    const { fields } = this;
    if (instruction.isBranch) return opcode.width === 1 ? fields.branch : fields.longBranch;
    if (form === Form.Immediate) return mnemonic.register && this.isWide[mnemonic.register] ? fields.absolute : BYTE;
    if (opcode.width !== 2) return opcode.width === 1 ? fields.zeroPage : fields.long;
    if (isForward && width === 0 && instruction.exactly(form, 1)) return fields.shortenable;
    // The default CPU has the CMOS opcodes, but most programs for it run on a 6502.
    return opcode.mode === "ind" && (this.job.cpu ?? "6502").startsWith("6502") ? fields.pointer : fields.absolute;
  }

  private emitBitInstruction(statement: Instruction, opcode: Opcode): void {
    const { writer, fields } = this;
    const { emitter } = this.engine;
    const [bit, address, target] = statement.values;
    if (statement.form !== Form.Immediate || statement.values.length !== 1 + opcode.width) {
      throw this.wrongMode(
        `write ${statement.mnemonic.name} #BIT,ADDRESS${opcode.width === 1 ? "" : ",TARGET"}`,
        statement,
      );
    }
    const offset = emitter.length;
    const bitField = receiver((value) => emitter.data.set([opcode.code | (numberOf(value) << 4)], offset), BIT_NUMBER);
    this.emitOpcode(statement, opcode, false);
    writer.put(bitField, bit!);
    writer.put(fields.zeroPage, address!);
    if (target) writer.put(fields.branch, target);
  }

  /** A single operand is the word that xa 2.3 took. */
  private emitBlockMove(statement: Instruction, opcode: Opcode): void {
    const { form, values, mnemonic } = statement;
    const [source, destination] = values;
    if ((form !== Form.Pair && form !== Form.Address) || values.length > 2) {
      throw this.wrongMode(`write ${mnemonic.name} SOURCE,DESTINATION`, statement);
    }
    this.emitOpcode(statement, opcode, false);
    if (destination) this.writer.put(BYTE, destination);
    this.writer.put(destination ? BYTE : this.fields.absolute, source!);
  }

  /** Only some opcodes mark a module as 65816 code: see cpu-bit-is-not-set-by-the-option-or-late-operands. */
  private emitOpcode(statement: Instruction, { code, width }: Opcode, marksModule: boolean): void {
    const { module, writer } = this;
    if (this.job.refusesCmos) {
      const isCmos = instructionSet("65c02").decode[code] !== undefined && !instructionSet("6502").decode[code];
      if (isCmos || statement.mnemonic.takesBit) throw this.needsCmos(statement);
    }
    this.engine.encoder.opcode(code);
    writer.errorAddress = writer.here + 1 + width;
    if (module && marksModule && this.cpu === "65816" && !instructionSet("65c02").decode[code]) module.isNative = true;
  }

  /** The error for a form that this CPU lacks. It says which CPU would have it, if any. */
  private refusal(statement: Instruction, form: Form): Diagnostic {
    const { name, instruction } = statement.mnemonic;
    if (instructionOf(name, "r65c02")?.nearest(form, 0)) return this.needsCmos(statement);
    if (instructionOf(name, "65816")?.nearest(form, 0)) return this.needs65816("this instruction", statement);
    return noSuchMode(
      this.engine.position.span(statement),
      instruction ?? instructionOf(name, "65816")!,
      form,
      XA_CPUS,
    );
  }

  private needs65816(what: string, range: Range): Diagnostic {
    const note = { message: "choose that CPU with -w (--cpu 65816)" };
    return new Diagnostic("needs-65816", `${what} needs the 65816`, this.engine.position.span(range), [note]);
  }

  private needsCmos(statement: Instruction): Diagnostic {
    const cpu = statement.mnemonic.takesBit ? "r65c02" : "65c02";
    const note = { message: `leave out -C, or choose --cpu ${cpu}` };
    return new Diagnostic("needs-cmos", `this instruction needs the ${cpu}`, this.engine.position.span(statement), [
      note,
    ]);
  }

  private wrongMode(message: string, range: Range): Diagnostic {
    return new Diagnostic("addressing-mode", message, this.engine.position.span(range));
  }
}
