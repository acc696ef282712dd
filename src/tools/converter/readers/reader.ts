// The base of all readers. The result of an assembly with an analysis goes in, and the IR comes out.
// The walker brings the lines; this class translates their expressions, and keeps track of what is defined.

import {
  BRANCH_LENGTH,
  type Instruction,
  instructionSet,
  JUMP_LENGTH,
  oppositeBranch,
} from "../../../cpu/instruction-set.js";
import { type Line, type Range, spanOf } from "../../../source/source.js";
import { type Expression, Node, type SpecialNode, type SymbolNode } from "../../../syntax/expression.js";
import type { Arithmetic } from "../../../syntax/operators.js";
import {
  calculation,
  evaluate,
  FOREIGN,
  HERE,
  type Identifier,
  type IrExpression,
  literal,
  nameOf,
  symbolsIn,
} from "../ir/expressions.js";
import { type Action, dataSize, type IrProgram, type Statement } from "../ir/statements.js";
import { Walker } from "./walker.js";

/** The size of a branch and the `jmp` that it skips. */
export const JUMP_SIZE = BRANCH_LENGTH + JUMP_LENGTH;

export function oppositeOf(branch: Instruction): Instruction {
  const { decode, instructions } = instructionSet("6502");
  return instructions.get(decode[oppositeBranch(branch.opcodes[0]!.code)]!.mnemonic)!;
}

export abstract class IrReader<L extends Line, Special> extends Walker<L> {
  protected abstract readonly arithmetic: Arithmetic;
  protected abstract readonly shrinksForwardReferences: boolean;
  protected output = { isStored: true, hasHeaders: true };
  private readonly defined = new Set<Identifier>();

  protected abstract symbol(node: SymbolNode): Identifier;
  protected abstract special(node: SpecialNode<Special>): IrExpression;

  read(): IrProgram {
    const { hasHeaders } = this.output;
    const body = this.walk();
    return { body, arithmetic: this.arithmetic, shrinksForwardReferences: this.shrinksForwardReferences, hasHeaders };
  }

  protected value(node: Expression<Special>): IrExpression {
    switch (node.kind) {
      case Node.Number:
        return literal(node.value, this.text(node));
      case Node.Symbol:
        return nameOf(this.symbol(node));
      case Node.Here:
        return this.here();
      case Node.Special:
        return this.special(node);
      case Node.Unary: {
        const operand = this.value(node.operand);
        return node.operator.operation === "plus" ? operand : calculation(node.operator.operation, operand);
      }
      case Node.Binary:
        return calculation(node.operator.operation, this.value(node.left), this.value(node.right));
      default:
        return FOREIGN;
    }
  }

  protected here(): IrExpression {
    return HERE;
  }

  /** Returns NaN if the expression has a forward reference. */
  protected evaluate(value: IrExpression): number {
    const leaf = (part: IrExpression): number => {
      if (part.is === "question") return Number(this.defined.has(part.symbol));
      if (part.is === "here") return this.isLive ? this.address : Number.NaN;
      return part.is === "number" ? part.value : part.is === "name" ? part.symbol.value : Number.NaN;
    };
    return evaluate(value, leaf, this.arithmetic);
  }

  protected addInstruction(action: Action<"instruction">, extraBytes = 0): Statement {
    const code = this.objectCode.bytes[this.offset];
    const width = action.instruction.opcodes.find((each) => each.code === code)?.width ?? 0;
    return this.add(action, 1 + width + extraBytes);
  }

  protected addData(type: Action<"data">["type"], values: readonly IrExpression[]): void {
    const size = dataSize(type, values);
    if (size > 0) this.add({ is: "data", type, values }, size);
  }

  /** Adds an origin, a phase or a reserve, which leads to this address. */
  protected addMove(action: Action<"origin" | "phase" | "reserve">, address: number): void {
    this.add(action, 0, address);
    if (this.isLive) this.address = address;
  }

  protected setOutput(changes: Partial<typeof this.output>): void {
    const output = { ...this.output, ...changes };
    if (output.isStored === this.output.isStored && output.hasHeaders === this.output.hasHeaders && this.isLive) return;
    this.add({ is: "output", ...output });
    if (this.isLive) this.output = output;
  }

  protected addLabel(symbol: Identifier): void {
    if (this.claim(symbol, this.address)) this.add({ is: "label", symbol }, 0, this.address);
  }

  /** `name` is the place of the symbol's name in the current line. */
  protected addAssignment(symbol: Identifier, value: IrExpression, name?: Range): void {
    const reference = this.references.findLast(({ isDefinition, start }) => isDefinition && start === name?.start);
    const final = reference && (reference.symbol.kind === "variable" ? reference : reference.symbol).value;
    // The analysis does not record the value that a variable gets from a forward reference.
    const isKnown =
      this.isLive &&
      !(symbol.isVariable && symbolsIn(value).some((each) => !each.isVariable && !this.defined.has(each)));
    const result = (isKnown ? final : undefined) ?? this.evaluate(value);
    if (this.claim(symbol, result)) this.add({ is: "assignment", symbol, values: [value] }, 0, result);
    else this.addAsComment();
  }

  protected isDefined(symbol: Identifier): boolean {
    return this.defined.has(symbol);
  }

  /** `values` are the offset and the length, if there are any. */
  protected addBinary(name: string, range: Range, values: readonly IrExpression[]): void {
    const file = this.unlessItFails(() => this.files.binary(name, spanOf(this.line, range)));
    const [from = 0, length] = values.map((value) => this.evaluate(value));
    const size = length ?? (file?.bytes.length ?? 0) - from;
    this.add({ is: "binary", path: name, content: file?.bytes, values }, size);
  }

  /** Records a definition. Returns false for a second one, which the assembler has ignored. */
  private claim(symbol: Identifier, value: number): boolean {
    if (!this.isLive) return true;
    if (this.defined.has(symbol) && !symbol.isVariable) return false;
    this.defined.add(symbol);
    symbol.value = value;
    return true;
  }
}
