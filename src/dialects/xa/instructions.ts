// Chooses an instruction's opcode and size, once and for all: a known address takes the shortest form that holds it,
// and one that names a later label takes two bytes.

import { noSuchMode } from "../../cpu/errors.js";
import {
  type Cpu,
  type Instruction as CpuInstruction,
  instructionSet,
  type Opcode,
} from "../../cpu/instruction-set.js";
import { Form } from "../../cpu/modes.js";
import { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { XaAssembler } from "./assembler.js";
import { FIELDS, type Field } from "./fields.js";
import { instructionOf, XA_CPUS } from "./mnemonics.js";
import type { Module } from "./module.js";
import type { Instruction } from "./syntax.js";

export const NEEDS_CMOS = "needs-cmos";
export const NEEDS_65816 = "needs-65816";

export function needs65816(
  assembler: XaAssembler,
  what: string,
  statement: Pick<Instruction, "start" | "end">,
): Diagnostic {
  const note = { message: "choose that CPU with -w (--cpu 65816)" };
  return new Diagnostic(NEEDS_65816, `${what} needs the 65816`, assembler.span(statement), [note]);
}

function needsCmos(assembler: XaAssembler, statement: Instruction): Diagnostic {
  const cpu = statement.mnemonic.takesBit ? "r65c02" : "65c02";
  const note = { message: `leave out -C, or choose --cpu ${cpu}` };
  return new Diagnostic(NEEDS_CMOS, `this instruction needs the ${cpu}`, assembler.span(statement), [note]);
}

/** Says which CPU would have the instruction, if any. */
function refusal(assembler: XaAssembler, statement: Instruction, form: Form): Diagnostic {
  const { name, instruction } = statement.mnemonic;
  const isOn = (cpu: "r65c02" | "65816") => instructionOf(name, cpu)?.nearest(form, 0) !== undefined;
  if (isOn("r65c02")) return needsCmos(assembler, statement);
  if (isOn("65816")) return needs65816(assembler, "this instruction", statement);
  return noSuchMode(assembler.span(statement), instruction ?? instructionOf(name, "65816")!, form, XA_CPUS);
}

function wrongOperands(assembler: XaAssembler, statement: Instruction, pattern: string): Diagnostic {
  return new Diagnostic("addressing-mode", `write ${statement.mnemonic.name} ${pattern}`, assembler.span(statement));
}

function emitOpcode(assembler: XaAssembler, statement: Instruction, { code, width }: Opcode): void {
  if (assembler.job.refusesCmos) {
    const isCmos = instructionSet("65c02").decode[code] !== undefined && !instructionSet("6502").decode[code];
    if (isCmos || statement.mnemonic.takesBit) throw needsCmos(assembler, statement);
  }
  assembler.opcode(code);
  assembler.faultAddress = assembler.here + 1 + width;
}

/** xa marks a module only for an opcode whose operand is known: cpu-bit-is-not-set-by-the-option-or-late-operands. */
function markNative(module: Module, cpu: Cpu, { code }: Opcode): void {
  if (cpu === "65816" && instructionSet("65c02").decode[code] === undefined) module.isNative = true;
}

function emitBitInstruction(assembler: XaAssembler, statement: Instruction, instruction: CpuInstruction): void {
  const opcode = instruction.opcodes[0]!;
  const [bit, address, target] = statement.values;
  if (statement.form !== Form.Immediate || statement.values.length !== 1 + opcode.width) {
    throw wrongOperands(assembler, statement, opcode.width === 1 ? "#BIT,ADDRESS" : "#BIT,ADDRESS,TARGET");
  }
  emitOpcode(assembler, statement, opcode);
  assembler.put(FIELDS.bitNumber, bit!);
  assembler.put(FIELDS.zeroPage, address!);
  if (target) assembler.put(FIELDS.branch, target);
}

/** One operand is the word that xa 2.3 took. */
function emitBlockMove(assembler: XaAssembler, statement: Instruction, opcode: Opcode): void {
  const { form, values } = statement;
  const [source, destination] = values;
  if ((form !== Form.Pair && form !== Form.Address) || values.length > 2) {
    throw wrongOperands(assembler, statement, "SOURCE,DESTINATION");
  }
  emitOpcode(assembler, statement, opcode);
  if (destination) assembler.put(FIELDS.byte, destination);
  assembler.put(destination ? FIELDS.byte : FIELDS.word, source!);
}

function fieldOf(assembler: XaAssembler, statement: Instruction, opcode: Opcode, isLate: boolean): Field {
  const { mnemonic, form, width } = statement;
  const instruction = mnemonic.instruction!;
  if (instruction.isBranch) return opcode.width === 1 ? FIELDS.branch : FIELDS.longBranch;
  if (form === Form.Immediate) {
    return mnemonic.register && assembler.isWide[mnemonic.register] ? FIELDS.word : FIELDS.byte;
  }
  if (opcode.width !== 2) return opcode.width === 1 ? FIELDS.zeroPage : FIELDS.long;
  if (isLate && width === 0 && instruction.exactly(form, 1)) return FIELDS.lateAddress;
  return opcode.mode === "ind" && assembler.mayBeNmos ? FIELDS.pointer : FIELDS.word;
}

function emitWithOperand(assembler: XaAssembler, statement: Instruction, instruction: CpuInstruction): void {
  const { form, width } = statement;
  const operand = statement.values[0]!;
  const value = assembler.evaluate(operand);
  const isLate = assembler.lateName !== undefined;
  const needed = value >>> 8 === 0 ? 1 : value >= -0x8000 && value <= 0xffff ? 2 : 3;
  const opcode = instruction.nearest(form, isLate ? width || 2 : Math.max(width, needed));
  if (opcode === undefined) throw refusal(assembler, statement, form);
  if (width === 3 && assembler.cpu !== "65816" && instructionOf(opcode.mnemonic, "65816")?.exactly(form, 3)) {
    throw needs65816(assembler, "a long address", statement);
  }
  if (width === 1 && isLate && opcode.width > 1 && !instruction.exactly(Form.Address, 1)) {
    throw new Diagnostic("addressing-mode", `${opcode.mnemonic} has no form for page zero`, assembler.span(statement));
  }
  emitOpcode(assembler, statement, opcode);
  if (assembler.module && !isLate) markNative(assembler.module, assembler.cpu, opcode);
  assembler.putEvaluated(fieldOf(assembler, statement, opcode, isLate), operand, value);
}

export function emitInstruction(assembler: XaAssembler, statement: Instruction): void {
  const { mnemonic, form } = statement;
  const { instruction } = mnemonic;
  if (instruction === undefined) {
    throw mnemonic.takesBit ? needsCmos(assembler, statement) : refusal(assembler, statement, form);
  }
  if (mnemonic.takesBit) return emitBitInstruction(assembler, statement, instruction);
  if (mnemonic.isBlockMove) return emitBlockMove(assembler, statement, instruction.opcodes[0]!);
  if (form !== Form.None) return emitWithOperand(assembler, statement, instruction);
  const opcode = instruction.exactly(Form.None, 0) ?? instruction.exactly(Form.Accumulator, 0);
  if (opcode === undefined) {
    const hasAccumulator = instructionOf(mnemonic.name, "r65c02")?.exactly(Form.Accumulator, 0);
    throw refusal(assembler, statement, hasAccumulator ? Form.Accumulator : form);
  }
  emitOpcode(assembler, statement, opcode);
  if (assembler.module) markNative(assembler.module, assembler.cpu, opcode);
}
