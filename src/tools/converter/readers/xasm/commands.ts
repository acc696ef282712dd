// Reads xasm's instructions into the IR. No other dialect has its pseudo commands and addressing modes, so
// they become the instructions that they stand for, and skips and repeats get labels to branch to.

import { type Instruction as CpuInstruction, instructionSet } from "../../../../cpu/instruction-set.js";
import { Form } from "../../../../cpu/modes.js";
import { type Command, Family } from "../../../../dialects/xasm-family/shared/commands.js";
import { type Instruction, indexRegisterOf, type Operand } from "../../../../dialects/xasm-family/shared/syntax.js";
import type { Special, XasmLine } from "../../../../dialects/xasm-family/xasm/syntax.js";
import { leavesOf, Node } from "../../../../syntax/expression.js";
import {
  calculation,
  constantOf,
  FOREIGN,
  HERE,
  type Identifier,
  type IrExpression,
  nameOf,
  number,
  plus,
} from "../../ir/expressions.js";
import { type Statement as IrStatement, sibling } from "../../ir/statements.js";
import { IrReader, JUMP_SIZE, oppositeOf } from "../reader.js";

/** Skips and repeats branch by units, so the reader keeps track of those. */
export interface Units {
  /** The label that goes after the next unit. */
  readonly waiting?: Identifier | undefined;
  /** The first statement of the last unit, and the list that it is in. */
  readonly last?: { readonly first: IrStatement; readonly list: IrStatement[] } | undefined;
}

export function real(mnemonic: string): CpuInstruction {
  return instructionSet("6502").instructions.get(mnemonic)!;
}

function nextByte(address: IrExpression): IrExpression {
  return plus(address, 1);
}

export abstract class CommandReader extends IrReader<XasmLine, Special> {
  protected units: Units = {};
  /** This label stands for `*` in a unit of several instructions. */
  private unitLabel: Identifier | undefined = undefined;

  /** Makes a label that is local to the current routine. */
  protected abstract newLabel(name: string): Identifier;

  protected override here(): IrExpression {
    return this.unitLabel ? nameOf(this.unitLabel) : HERE;
  }

  protected instruction(statement: Instruction<Special>): void {
    const { command, operand, destination } = statement;
    const { family, instruction, partner } = command;
    const isReal = family === Family.Implied || family === Family.Plain || family === Family.Branch;
    if (!isReal || operand?.step || operand?.clearsIndex) {
      const leaves = [operand, destination].flatMap((each) => (each?.value ? leavesOf(each.value) : []));
      if (leaves.some(({ kind }) => kind === Node.Here)) this.unitLabel = this.newLabel("here");
      if (this.unitLabel) this.addLabel(this.unitLabel);
      this.showsOriginal = true;
    }
    switch (family) {
      case Family.WithCarry:
        this.plain(partner);
        this.plain(instruction, operand);
        break;
      case Family.Repeat:
        this.branch(instruction, this.labelOfLastUnit());
        break;
      case Family.Skip:
        this.units = { ...this.units, waiting: this.newLabel("skip") };
        this.branch(instruction, nameOf(this.units.waiting!));
        break;
      case Family.Jump:
        this.branch(oppositeOf(instruction), calculation("add", HERE, JUMP_SIZE));
        this.plain(partner, operand);
        break;
      case Family.IncrementWord: {
        const skip = this.newLabel("skip");
        this.plain(instruction, operand);
        this.branch(partner, nameOf(skip));
        this.plain(instruction, operand, nextByte(this.operandValue(operand!)));
        this.addLabel(skip);
        break;
      }
      case Family.MoveWord:
        this.moveWord(statement);
        break;
      default:
        this.plain(instruction, operand);
        if (destination) this.plain(partner, destination);
    }
    this.unitLabel = undefined;
  }

  private labelOfLastUnit(): IrExpression {
    const { last } = this.units;
    if (last === undefined) return FOREIGN;
    const { first, list } = last;
    const symbol = this.newLabel("again");
    const assembled = first.assembled && {
      ...first.assembled,
      bytes: new Uint8Array(),
      result: first.assembled.address,
    };
    symbol.value = assembled?.address ?? Number.NaN;
    list.splice(list.lastIndexOf(first), 0, { ...sibling(first, { is: "label", symbol }), assembled });
    return nameOf(symbol);
  }

  private operandValue({ value, part }: Operand<Special>): IrExpression {
    const whole = value ? this.value(value) : FOREIGN;
    return part === "whole" ? whole : calculation(`${part}Byte`, whole);
  }

  private branch(instruction: CpuInstruction, target: IrExpression): void {
    this.addInstruction({ is: "instruction", instruction, form: Form.Address, values: [target] });
  }

  /** `value` goes in place of the operand's own. */
  private plain(instruction: CpuInstruction, operand?: Operand<Special>, value?: IrExpression): void {
    if (operand === undefined) return void this.addInstruction({ is: "instruction", instruction, form: Form.None });
    const { form, width, step, clearsIndex } = operand;
    const index = indexRegisterOf(operand);
    if (clearsIndex)
      this.addInstruction({
        is: "instruction",
        instruction: real(`ld${index}`),
        form: Form.Immediate,
        values: [number(0)],
      });
    const values = operand.value ? [value ?? this.operandValue(operand)] : [];
    this.addInstruction({ is: "instruction", instruction, form, width, values });
    if (step !== 0) this.plain(real(`${step > 0 ? "in" : "de"}${index}`));
  }

  private moveWord({ command, operand, destination }: Instruction<Special>): void {
    const word = this.operandValue(operand!);
    const isImmediate = operand!.form === Form.Immediate;
    const [low, high] = isImmediate
      ? [calculation("lowByte", word), calculation("highByte", word)]
      : [word, nextByte(word)];
    this.plain(command.instruction, operand, low);
    this.plain(command.partner, destination);
    const load = (): void => this.plain(command.instruction, operand, high);
    const change = isImmediate ? this.shortcut(command, word) : undefined;
    const step = (): void => {
      if (change !== 0) this.plain(real(`${change === 1 ? "in" : "de"}${command.name[2]}`));
    };
    if (change === undefined) load();
    else if (!Number.isNaN(constantOf(word))) step();
    else {
      // The shortcut must go if the value changes.
      const { isLive } = this;
      const reached =
        change === 0 ? low : calculation("lowByte", calculation(change > 0 ? "add" : "subtract", word, 1));
      this.addBranch("if", calculation("unequal", high, reached), false);
      load();
      if (change !== 0) this.addBranch("else", undefined, isLive);
      step();
      this.addBranch("end", undefined, isLive);
    }
    this.plain(command.partner, destination, nextByte(this.operandValue(destination!)));
  }

  /** The step that takes the register to the high byte, if xasm has left out the load of that byte. */
  private shortcut({ name, instruction }: Command, word: IrExpression): number | undefined {
    const loads = this.isLive && this.objectCode.bytes[this.offset] === instruction.exactly(Form.Immediate, 1)!.code;
    const value = this.evaluate(word);
    const change = (((value >> 8) - value) << 24) >> 24;
    return loads || Number.isNaN(value) || Math.abs(change) > (name === "mwa" ? 0 : 1) ? undefined : change;
  }
}
