// Reads MADS's expressions, and those of its instructions and data that other dialects have too. It parses each line
// afresh, because the assembler keeps no syntax of a statement, and has not parsed what it skipped.

import { Char, IS_DIGIT, isQuote } from "../../../../base/characters.js";
import { type Instruction, instructionSet } from "../../../../cpu/instruction-set.js";
import { Form } from "../../../../cpu/modes.js";
import {
  type DataItem,
  type DataType,
  HIGH_FIRST_WORD,
  PLAIN_BYTE,
  PLAIN_WORD,
  parseItems,
  parseList,
  parseText,
} from "../../../../dialects/xasm-family/mads/code/data-parser.js";
import { isConstant } from "../../../../dialects/xasm-family/mads/code/instruction-emitter.js";
import { type Operand, parseOperand } from "../../../../dialects/xasm-family/mads/code/operand.js";
import { bareParser } from "../../../../dialects/xasm-family/mads/index.js";
import type { LineParser } from "../../../../dialects/xasm-family/mads/parser.js";
import type { Leaf, MadsExpression } from "../../../../dialects/xasm-family/mads/syntax.js";
import type { Scope } from "../../../../engine/symbols.js";
import type { Range } from "../../../../source/source.js";
import { Node, type SpecialNode } from "../../../../syntax/expression.js";
import { CHECKED_32 } from "../../../../syntax/operators.js";
import { FOREIGN, type Identifier, type IrExpression, nameOf, plus } from "../../ir/expressions.js";
import { type Action, dataSize } from "../../ir/statements.js";
import { byteOf, EmittedReader } from "./emitted.js";

export type Content = Action<"instruction" | "data">;

/** A macro whose body is being read as it is written. */
export interface Template {
  readonly parameters: readonly string[];
  readonly labels: ReadonlyMap<string, Identifier>;
}

const LISTS: Readonly<Record<string, DataType>> = {
  dta: PLAIN_BYTE,
  ".byte": PLAIN_BYTE,
  ".word": PLAIN_WORD,
  ".dbyte": HIGH_FIRST_WORD,
};
const SHORT_LISTS: Readonly<Record<string, DataType>> = { ".by": PLAIN_BYTE, ".wo": PLAIN_WORD };

/** A parser that also reads `:1` as an operand. */
function templateParser(): LineParser {
  const parser = bareParser();
  parser.leaves.set(":", {
    parse() {
      if (!IS_DIGIT[parser.peek()]) throw parser.expected("a value");
      parser.skip(IS_DIGIT);
      return { evaluate: () => 0 };
    },
  });
  return parser;
}

export abstract class ContentReader extends EmittedReader {
  protected readonly arithmetic = CHECKED_32;
  protected readonly shrinksForwardReferences = true;
  protected readonly parser = templateParser();
  protected counter: IrExpression = FOREIGN;
  protected template: Template | undefined = undefined;
  /** The scope of the last line that the assembler met. */
  protected scope: Scope | undefined = undefined;

  protected override value(node: MadsExpression): IrExpression {
    if (node.kind !== Node.Member) return super.value(node);
    const position = this.template?.parameters.indexOf(this.text(node).toLowerCase()) ?? -1;
    return position < 0 ? nameOf(this.symbol(node)) : { is: "parameter", index: position + 1, isText: false };
  }

  protected symbol(range: Range): Identifier {
    const written = this.text(range);
    return (
      this.referenced(range) ?? this.template?.labels.get(written.toLowerCase()) ?? this.names.find(written, this.scope)
    );
  }

  protected special(node: SpecialNode<Leaf>): IrExpression {
    const written = this.text(node);
    if (/^(?:#|\.r)$/i.test(written)) return this.counter;
    if (/^:\d+$/.test(written) && this.template)
      return { is: "parameter", index: Number(written.slice(1)), isText: false };
    const asked = /^\.def[\s([]+([\w?@.:]+)[\s)\]]*$/i.exec(written)?.[1];
    if (asked) return { is: "question", asks: "defined", symbol: this.names.find(asked, this.scope) };
    const label = /^@[+-]\d*$/.test(written) ? this.referenced(node) : undefined;
    return label ? nameOf(label) : FOREIGN;
  }

  /** Reads what follows the word, if it is an instruction or data that needs no expansion. */
  protected content(word: string): Content[] | undefined {
    const { parser } = this;
    const type = LISTS[word];
    if (type) return this.data(() => parseItems(parser, type));
    const shortType = SHORT_LISTS[word];
    if (shortType) {
      if ([Char.Plus, Char.Minus].some((sign) => parser.peekPastBlanks() === sign)) return undefined;
      const item = (): DataItem =>
        isQuote(parser.peek())
          ? parseText(parser, false)
          : { is: "value", type: shortType, value: parser.expression() };
      return this.data(() => parseList(parser, item));
    }
    if (!parser.atEnd && !parser.atBlank && parser.peek() !== Char.Hash) return undefined;
    const instruction = this.instructionNamed(word);
    return instruction ? this.instruction(instruction) : this.isLive ? undefined : this.pseudoCommand(word);
  }

  /** Adds the statements, unless they are not what the assembler has emitted. */
  protected addContent(content: readonly Content[]): boolean {
    if (this.isLive) {
      this.placeBytes();
      const size = this.sizeOf(content);
      if (!(size <= this.endOffset - this.offset)) return false;
    }
    for (const action of content) {
      if (action.is === "instruction") this.addInstruction(action);
      else this.addData(action.type, action.values!);
    }
    return true;
  }

  /** Gives NaN if an instruction is not the next in the object code. */
  protected sizeOf(content: readonly Content[]): number {
    const code = this.objectCode.bytes[this.offset];
    const sizes = content.map((action) =>
      action.is === "data"
        ? dataSize(action.type, action.values!)
        : 1 + (action.instruction.opcodes.find((each) => each.code === code)?.width ?? Number.NaN),
    );
    return sizes.reduce((sum, size) => sum + size, 0);
  }

  private referenced({ start }: Range): Identifier | undefined {
    const { source } = this.line;
    const found = this.references.find((each) => each.start === start && each.line.source === source);
    return found && this.names.of(found.symbol);
  }

  private instructionNamed(mnemonic: string): Instruction | undefined {
    return instructionSet("6502").instructions.get(mnemonic);
  }

  private instruction(instruction: Instruction): Content[] | undefined {
    const { parser } = this;
    if (parser.peekPastBlanks() !== Char.End) return this.withOperand(instruction, parseOperand(parser, undefined));
    const form = instruction.exactly(Form.Accumulator, 0) ? Form.Accumulator : Form.None;
    return [{ is: "instruction", instruction, form }];
  }

  /** `index` chooses a byte of a word. */
  private withOperand(instruction: Instruction, operand: Operand, index?: number): Content[] | undefined {
    const { form, width, step, label, byte } = operand;
    if (step !== 0 || label || (index !== undefined && (form < Form.Immediate || form > Form.AddressY)))
      return undefined;
    const whole = this.value(operand.value);
    const value = isConstant(operand) ? byteOf(whole, index) : byteOf(index ? plus(whole, index) : whole, byte);
    return [{ is: "instruction", instruction, form, width, values: form === Form.Accumulator ? [] : [value] }];
  }

  /** Expands the commonest pseudo commands where the assembler has not, as in the body of a macro. */
  private pseudoCommand(word: string): Content[] | undefined {
    const { parser } = this;
    const named = (mnemonic: string): Instruction => this.instructionNamed(mnemonic)!;
    const parts: (Content[] | undefined)[] = [];
    if (word === "add" || word === "sub") {
      parts.push([{ is: "instruction", instruction: named(word === "add" ? "clc" : "sec"), form: Form.None }]);
      parts.push(this.withOperand(named(word === "add" ? "adc" : "sbc"), parseOperand(parser, undefined)));
    } else if (/^m[vw][axy]$/.test(word)) {
      const operands = ["ld", "st"].map(
        (stem) => [named(stem + word[2]), parser.tightly(() => parseOperand(parser, undefined))] as const,
      );
      for (const index of word[1] === "v" ? [undefined] : [0, 1])
        for (const [instruction, operand] of operands) parts.push(this.withOperand(instruction, operand, index));
    } else return undefined;
    this.showsOriginal = true;
    return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
  }

  /** Each run of items of one size becomes a statement. */
  private data(read: () => readonly DataItem[]): Content[] | undefined {
    const isScreen = /^\s*(?:d?"|d')/i.test(this.text({ start: this.parser.position, end: this.parser.end }));
    const runs: (Action<"data"> & { values: IrExpression[] })[] = [];
    const add = (type: Action<"data">["type"], value: IrExpression): void => {
      if (runs.at(-1)?.type === type) runs.at(-1)!.values.push(value);
      else runs.push({ is: "data", type, values: [value] });
    };
    for (const item of read()) {
      if (item.is === "bytes" && item.offset === undefined) add("byte", { is: "text", codes: item.bytes, isScreen });
      else if (item.is !== "value") return undefined;
      else {
        const { field, shift, part, isHighFirst } = item.type;
        const value = this.value(item.value);
        if (field.size === 2) add(isHighFirst ? "dbyte" : "word", value);
        else if (field.size === 1) add("byte", part === "whole" && shift === 0 ? value : byteOf(value, shift / 8));
        else for (let at = 0; at < field.size; at++) add("byte", byteOf(value, isHighFirst ? field.size - 1 - at : at));
      }
    }
    return runs;
  }
}
