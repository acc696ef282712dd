// Emits 6502 instructions, and expands pseudo commands and pseudo addressing modes into them. Skips and repeats are in
// units.ts.

import { missedZeroPage, reaches } from "../../../cpu/errors.js";
import type { Instruction as CpuInstruction, Opcode } from "../../../cpu/instruction-set.js";
import { Form } from "../../../cpu/modes.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { Engine } from "../../../engine/engine.js";
import { isKnown, numberOf, UNKNOWN, type Value, withNumber } from "../../../engine/value.js";
import type { Line } from "../../../source/source.js";
import { codeOf, Family } from "./commands.js";
import { type Instruction, indexRegisterOf, type Operand } from "./syntax.js";
import { ADDRESS, isAddress, partOf, WORD } from "./values.js";

/** The choices in which the family's dialects differ. */
export interface InstructionRules<S> {
  /** The width of an operand that has neither `z:` nor `a:`. */
  widthFor(value: Value): number;
  /** The width of the address of a word's second byte. `first` is the opcode that reaches its first byte. */
  widthForNextByte(address: Value, first: Opcode): number;
  /** Whether a `j??` whose target a branch would reach becomes that branch. */
  shortensJump(jump: Instruction<S>): boolean;
  /** Whether `mw?` leaves out the load of a constant's high byte, which differs from the low byte by -1, 0 or 1. */
  omitsLoad(word: Value, difference: number): boolean;
}

/** The opcodes that load an index register with a constant and step it. */
export const INDEX = { x: { load: 0xa2, up: 0xe8, down: 0xca }, y: { load: 0xa0, up: 0xc8, down: 0x88 } };
/** The second byte of a word is reached by adding 1 to the address, which only these forms allow. */
const WORD_FORMS = [Form.Immediate, Form.Address, Form.AddressX, Form.AddressY];

/** An operand with the value and the opcode that it has in one execution. */
interface Resolved<S> {
  readonly operand: Operand<S>;
  readonly opcode: Opcode;
  readonly value: Value;
}

export class InstructionEmitter<S> {
  constructor(
    private readonly engine: Pick<Engine<Line, S>, "position" | "report" | "emitter" | "evaluator" | "encoder">,
    private readonly rules: InstructionRules<S>,
  ) {}

  emit(statement: Instruction<S>): void {
    const { command, operand } = statement;
    const { instruction, partner } = command;
    const { encoder } = this.engine;
    switch (command.family) {
      case Family.Implied:
        return encoder.opcode(codeOf(instruction));
      case Family.Plain:
        return this.encode(this.resolve(instruction, operand!));
      case Family.Branch: {
        const { opcode, value } = this.resolve(instruction, operand!);
        // A target that is no address has had its error.
        return encoder.instruction(opcode, isAddress(numberOf(value)) ? value : UNKNOWN, operand!);
      }
      case Family.WithCarry:
        encoder.opcode(codeOf(partner));
        return this.encode(this.resolve(instruction, operand!));
      case Family.Jump:
        return this.jump(statement);
      case Family.IncrementWord:
        return this.incrementWord(statement);
      case Family.MoveByte:
        this.encode(this.resolve(instruction, operand!));
        return this.encode(this.resolve(partner, statement.destination!));
      case Family.MoveWord:
        return this.moveWord(statement);
    }
  }

  /** The value of `{instruction}` is the first byte that it would emit. */
  firstByte({ command, operand }: Instruction<S>): number {
    if (operand === undefined) return codeOf(command.instruction);
    const { opcode } = this.resolve(command.instruction, operand);
    if (command.family === Family.WithCarry) return codeOf(command.partner);
    return operand.clearsIndex ? INDEX[indexRegisterOf(operand)].load : opcode.code;
  }

  private resolve(instruction: CpuInstruction, operand: Operand<S>): Resolved<S> {
    const { evaluator, encoder, report, position } = this.engine;
    const { form, part, width } = operand;
    let value = operand.value ? evaluator.evaluate(operand.value) : 0;
    if (form !== Form.Immediate && !isAddress(numberOf(value))) encoder.checked(ADDRESS, value, 0, operand);
    if (part !== "whole") value = withNumber(value, partOf(encoder.checked(WORD, value, 0, operand), part));
    const opcode = encoder.select(instruction, form, width ?? this.rules.widthFor(value), operand);
    const wouldFit = typeof value !== "number" && value.isKnown && value.waitsFor && value.number >> 8 === 0;
    if (wouldFit && width === undefined && opcode.width === 2 && instruction.exactly(form, 1)) {
      const hint = "write z: before it; a: says that absolute is meant";
      report.lint(missedZeroPage(position.span(operand), numberOf(value), hint));
    }
    return { operand, opcode, value };
  }

  private resolveWord({ command }: Instruction<S>, instruction: CpuInstruction, operand: Operand<S>): Resolved<S> {
    if (WORD_FORMS.includes(operand.form) && operand.step === 0) return this.resolve(instruction, operand);
    const message = `${command.name} takes a plain or indexed address here`;
    throw new Diagnostic("addressing-mode", message, this.engine.position.span(operand));
  }

  private nextByte(instruction: CpuInstruction, { operand, opcode, value: first }: Resolved<S>): Resolved<S> {
    const value = withNumber(first, numberOf(first) + 1);
    const width = operand.width ?? this.rules.widthForNextByte(value, opcode);
    return { operand, opcode: this.engine.encoder.select(instruction, operand.form, width, operand), value };
  }

  private encode({ operand, opcode, value }: Resolved<S>): void {
    const { encoder, emitter } = this.engine;
    if (operand.clearsIndex) {
      encoder.opcode(INDEX[indexRegisterOf(operand)].load);
      emitter.byte(0);
    }
    encoder.instruction(opcode, value, operand);
    if (operand.step !== 0) this.stepIndex(indexRegisterOf(operand), operand.step);
  }

  private stepIndex(register: "x" | "y", step: number): void {
    this.engine.encoder.opcode(step > 0 ? INDEX[register].up : INDEX[register].down);
  }

  private jump(statement: Instruction<S>): void {
    const { encoder } = this.engine;
    const branch = statement.command.instruction.opcodes[0]!;
    const jump = this.resolve(statement.command.partner, statement.operand!);
    const { operand, value } = jump;
    const isNear = operand.form === Form.Address && reaches(encoder.branchDistance(numberOf(value))) && isKnown(value);
    if (isNear && this.rules.shortensJump(statement)) return encoder.instruction(branch, value, operand);
    encoder.branchOverJump(branch);
    this.encode(jump);
  }

  private incrementWord(statement: Instruction<S>): void {
    const { instruction, partner } = statement.command;
    const low = this.resolveWord(statement, instruction, statement.operand!);
    const high = this.nextByte(instruction, low);
    this.encode(low);
    this.engine.encoder.opcode(codeOf(partner));
    this.engine.emitter.byte(1 + high.opcode.width);
    this.encode(high);
  }

  private moveWord(statement: Instruction<S>): void {
    const { name, instruction: load, partner: store } = statement.command;
    const from = this.resolveWord(statement, load, statement.operand!);
    const { operand, opcode, value } = from;
    const word = operand.form === Form.Immediate ? this.engine.encoder.checked(WORD, value, 0, operand) : undefined;
    const to = this.resolveWord(statement, store, statement.destination!);
    this.encode(word === undefined ? from : { operand, opcode, value: partOf(word, "low") });
    this.encode(to);
    if (word === undefined) this.encode(this.nextByte(load, from));
    else {
      // The register may hold the high byte already, or be one step from it.
      const difference = (((word >> 8) - word) << 24) >> 24;
      const isClose = Math.abs(difference) <= (name === "mwa" ? 0 : 1) && this.rules.omitsLoad(value, difference);
      if (!isClose) this.encode({ operand, opcode, value: partOf(word, "high") });
      else if (difference !== 0) this.stepIndex(name === "mwx" ? "x" : "y", difference);
    }
    this.encode(this.nextByte(store, to));
  }
}
