// Emits 6502 instructions, and expands the pseudo commands and pseudo addressing modes into them.
// Sizes are fixed in the first pass: an address that names a later label is absolute, whatever its value.

import {
  branchTooFar,
  jumpInstead,
  jumpThroughPageEnd,
  missedZeroPage,
  noSuchMode,
  reaches,
} from "../../../cpu/errors.js";
import {
  BRANCH_LENGTH,
  type Instruction as CpuInstruction,
  JUMP_LENGTH,
  type Opcode,
  oppositeBranch,
} from "../../../cpu/instruction-set.js";
import { Form } from "../../../cpu/modes.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { Range } from "../../../source/source.js";
import { Node } from "../../../syntax/expression.js";
import type { XasmAssembler } from "./assembler.js";
import { Family, XASM_CPUS } from "./commands.js";
import type { Instruction, Operand } from "./syntax.js";
import { indexRegisterOf } from "./syntax.js";

/** The opcodes that load an index register with a constant and step it. */
const INDEX_X = { load: 0xa2, up: 0xe8, down: 0xca };
const INDEX_Y = { load: 0xa0, up: 0xc8, down: 0x88 };

const NO_VALUE = { kind: Node.Number, start: 0, end: 0, value: 0 } as const;

/** An operand as one execution finds it. */
interface Resolved {
  readonly operand: Operand;
  readonly opcode: Opcode;
  readonly value: number;
  readonly isUnknown: boolean;
  readonly isLate: boolean;
}

function indexOf(operand: Operand): typeof INDEX_X {
  return indexRegisterOf(operand) === "x" ? INDEX_X : INDEX_Y;
}

function codeOf(instruction: CpuInstruction): number {
  return instruction.opcodes[0]!.code;
}

function resolve(assembler: XasmAssembler, instruction: CpuInstruction, operand: Operand): Resolved {
  const { form, part } = operand;
  let value = assembler.evaluate(operand.value ?? NO_VALUE);
  const { isUnknown } = assembler;
  const isLate = assembler.lateName !== undefined;
  if (form !== Form.Immediate) assembler.checkAddress(value, operand);
  else if (part !== "whole") {
    assembler.checkWord(value, operand);
    value = (part === "high" ? value >> 8 : value) & 0xff;
  }
  const opcode = instruction.nearest(form, operand.width ?? (isLate || value > 0xff ? 2 : 1));
  if (opcode === undefined) throw noSuchMode(assembler.span(operand), instruction, form, XASM_CPUS);
  const fits = isLate && !isUnknown && value >= 0 && value <= 0xff && operand.width === undefined;
  if (fits && opcode.width === 2 && instruction.exactly(form, 1)) {
    assembler.lint(
      missedZeroPage(assembler.span(operand), value, "write z: before it; a: says that absolute is meant"),
    );
  }
  return { operand, opcode, value, isUnknown, isLate };
}

/** `value` is the operand's own, or another for the second byte of a word. */
function emit(assembler: XasmAssembler, { operand, opcode, isUnknown }: Resolved, value: number): void {
  const { emitter } = assembler;
  if (operand.clearsIndex) {
    assembler.opcode(indexOf(operand).load);
    emitter.byte(0);
  }
  assembler.opcode(opcode.code);
  assembler.isUnknown = isUnknown;
  if (opcode.width === 2) {
    emitter.word(value);
    if (opcode.mode === "ind" && (value & 0xff) === 0xff && assembler.cpu !== "65c02") {
      assembler.warnAtLast(jumpThroughPageEnd(assembler.span(operand), value));
    }
  } else if (opcode.width === 1) {
    if (operand.form === Form.Immediate) assembler.checkByte(value, operand);
    else assembler.checkZeroPage(value, operand);
    emitter.byte(value);
  }
  if (operand.step !== 0) assembler.opcode(operand.step > 0 ? indexOf(operand).up : indexOf(operand).down);
}

function emitPlain(assembler: XasmAssembler, instruction: CpuInstruction, operand: Operand): void {
  const resolved = resolve(assembler, instruction, operand);
  emit(assembler, resolved, resolved.value);
}

function distanceTo(assembler: XasmAssembler, target: number): number {
  assembler.isSettled = false;
  return target - assembler.emitter.address - BRANCH_LENGTH;
}

/** Emits a branch from the address at hand. `name` is its mnemonic, if the source has written one. */
export function emitBranch(assembler: XasmAssembler, code: number, target: number, range: Range, name?: string): void {
  const distance = distanceTo(assembler, target);
  if (!reaches(distance) && assembler.isLastPass && !assembler.isUnknown) {
    const notes = name ? [jumpInstead(name)] : [];
    assembler.error(branchTooFar(assembler.span(range), distance, notes));
  }
  assembler.opcode(code);
  assembler.emitter.byte(distance);
}

function emitJump(assembler: XasmAssembler, { command, operand }: Instruction): void {
  const jump = resolve(assembler, command.partner, operand!);
  const distance = distanceTo(assembler, jump.value);
  if (jump.operand.form === Form.Address && reaches(distance) && !jump.isUnknown && assembler.object.hasOrigin) {
    const message = `a plain branch would do: ${command.instruction.mnemonic} reaches this target`;
    assembler.warnAtLast(new Diagnostic("needless-jump", message, assembler.span(operand)));
  }
  assembler.opcode(oppositeBranch(codeOf(command.instruction)));
  assembler.emitter.byte(JUMP_LENGTH);
  emit(assembler, jump, jump.value);
}

/** The halves of a word are reached by adding 1 to the address, which only the plain and indexed modes allow. */
function resolveWord(
  assembler: XasmAssembler,
  statement: Instruction,
  instruction: CpuInstruction,
  operand: Operand,
): Resolved {
  const { form } = operand;
  const isAllowed =
    form === Form.Immediate || form === Form.Address || form === Form.AddressX || form === Form.AddressY;
  if (isAllowed && operand.step === 0) return resolve(assembler, instruction, operand);
  const message = `${statement.command.name} takes a plain or indexed address here`;
  throw new Diagnostic("addressing-mode", message, assembler.span(operand));
}

function incrementWord(assembler: XasmAssembler, statement: Instruction): void {
  const word = resolveWord(assembler, statement, statement.command.instruction, statement.operand!);
  emit(assembler, word, word.value);
  assembler.opcode(codeOf(statement.command.partner));
  assembler.emitter.byte(1 + word.opcode.width);
  emit(assembler, word, word.value + 1);
}

function moveWord(assembler: XasmAssembler, statement: Instruction): void {
  const { command } = statement;
  const from = resolveWord(assembler, statement, command.instruction, statement.operand!);
  const isImmediate = from.operand.form === Form.Immediate;
  if (isImmediate) assembler.checkWord(from.value, from.operand);
  const to = resolveWord(assembler, statement, command.partner, statement.destination!);
  const low = isImmediate ? from.value & 0xff : from.value;
  const high = isImmediate ? (from.value >> 8) & 0xff : from.value + 1;
  emit(assembler, from, low);
  emit(assembler, to, to.value);
  // The register may hold the high byte already, or be one step from it.
  const change = isImmediate && !from.isLate ? (high - low) & 0xff : undefined;
  const index = command.name === "mwx" ? INDEX_X : command.name === "mwy" ? INDEX_Y : undefined;
  if (index && (change === 1 || change === 0xff)) assembler.opcode(change === 1 ? index.up : index.down);
  else if (change !== 0) emit(assembler, from, high);
  emit(assembler, to, to.value + 1);
}

export function emitInstruction(assembler: XasmAssembler, statement: Instruction): void {
  const { command, operand } = statement;
  const { instruction, partner } = command;
  assembler.object.beforeBytes();
  switch (command.family) {
    case Family.Implied:
      return assembler.opcode(codeOf(instruction));
    case Family.Plain:
      return emitPlain(assembler, instruction, operand!);
    case Family.Branch:
      assembler.object.needOrigin(statement);
      return emitBranch(
        assembler,
        codeOf(instruction),
        resolve(assembler, instruction, operand!).value,
        operand!,
        command.name,
      );
    case Family.WithCarry:
      assembler.opcode(codeOf(partner));
      return emitPlain(assembler, instruction, operand!);
    case Family.Repeat:
      return assembler.units.repeat(codeOf(instruction), statement);
    case Family.Skip:
      return assembler.units.skip(codeOf(instruction), statement);
    case Family.Jump:
      return emitJump(assembler, statement);
    case Family.IncrementWord:
      return incrementWord(assembler, statement);
    case Family.MoveByte:
      emitPlain(assembler, instruction, operand!);
      return emitPlain(assembler, partner, statement.destination!);
    case Family.MoveWord:
      return moveWord(assembler, statement);
  }
}

/** The value of `{instruction}`: the first byte that it would emit. */
export function firstByte(assembler: XasmAssembler, { command, operand }: Instruction): number {
  if (operand === undefined) return codeOf(command.instruction);
  const { opcode } = resolve(assembler, command.instruction, operand);
  if (command.family === Family.WithCarry) return codeOf(command.partner);
  return operand.clearsIndex ? indexOf(operand).load : opcode.code;
}
