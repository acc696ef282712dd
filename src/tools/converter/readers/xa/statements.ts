// Reads the statements of xa into the IR, once the preprocessor has been dealt with.

import { displayText } from "../../../../base/text.js";
import { instructionSet } from "../../../../cpu/instruction-set.js";
import { Form } from "../../../../cpu/modes.js";
import { BLOCK_CLOSERS, BLOCK_OPENERS, SEGMENT_DIRECTIVES } from "../../../../dialects/xa/directives.js";
import type { XaOutcome } from "../../../../dialects/xa/index.js";
import { XA_CPUS } from "../../../../dialects/xa/mnemonics.js";
import { rulesOf } from "../../../../dialects/xa/options.js";
import {
  type Directive,
  type Instruction,
  Kind,
  type Label,
  Reach,
  type Special,
  type Statement,
  type XaExpression,
  type XaLine,
} from "../../../../dialects/xa/syntax.js";
import type { Files } from "../../../../engine/files.js";
import type { Scope } from "../../../../engine/symbols.js";
import type { O65SegmentName } from "../../../../formats/o65/module.js";
import { type Range, spanOf } from "../../../../source/source.js";
import { Node, type SpecialNode, type SymbolNode } from "../../../../syntax/expression.js";
import type { Name } from "../../../../syntax/names.js";
import {
  calculation,
  constantOf,
  FOREIGN,
  HERE,
  Identifier,
  type IrExpression,
  movedOn,
  nameOf,
  number,
} from "../../ir/expressions.js";
import { IrReader } from "../reader.js";
import { IrNames } from "./names.js";

export abstract class StatementReader extends IrReader<XaLine, Special> {
  protected readonly names: IrNames;
  protected readonly constants = new Map<Name, { readonly symbol: Identifier; readonly value: IrExpression }>();
  protected parameters: readonly Name[] = [];
  protected scope: Scope;
  /** What the assembler made of the current statement. */
  protected assembled: Range | undefined = undefined;
  private isWide = { a: false, x: false };
  private segment: O65SegmentName = "text";
  /** Where each segment goes on. */
  private readonly counters = new Map<O65SegmentName, IrExpression>();

  constructor(
    protected readonly outcome: XaOutcome,
    files: Files,
  ) {
    super(outcome, files);
    this.names = new IrNames(outcome.globalScope);
    this.scope = outcome.globalScope;
    this.output = { isStored: true, hasHeaders: false };
  }

  protected override value(node: XaExpression): IrExpression {
    if (node.kind === Node.String) return { is: "text", codes: node.bytes, isScreen: false };
    if (node.kind !== Node.Symbol) return super.value(node);
    const index = this.parameters.lastIndexOf(node.name) + 1;
    if (index > 0) return { is: "parameter", index, isText: false };
    const symbol = this.constants.get(node.name)?.symbol ?? this.referenced(node.name);
    return symbol ? nameOf(symbol) : this.names.use(node.name, this.scope);
  }

  protected symbol({ name }: SymbolNode): Identifier {
    return this.constants.get(name)?.symbol ?? this.names.use(name, this.scope).symbol;
  }

  protected special({ special }: SpecialNode<Special>): IrExpression {
    return special.kind === "unnamed" ? nameOf(this.names.unnamedLabel(special.distance, this.isLive)) : FOREIGN;
  }

  protected run(statements: readonly Statement[], assembled: readonly Statement[]): void {
    for (const [index, { labels, action }] of statements.entries()) {
      this.assembled = this.isLive ? assembled[index] : undefined;
      for (const label of labels) this.addLabel(this.definition(label));
      if (action?.kind === Kind.Instruction) this.instruction(action);
      else if (action?.kind === Kind.Directive) this.dotted(action);
      else if (action?.kind === Kind.Invalid) this.add({ is: "foreign" });
      else if (action) {
        const value = this.value(action.value);
        const name = assembled[index]!.action;
        this.addAssignment(
          this.definition(action.label),
          value,
          name?.kind === Kind.Assignment ? name.label : undefined,
        );
      }
    }
    this.assembled = undefined;
  }

  private referenced(name: Name): Identifier | undefined {
    const { assembled } = this;
    const reference =
      assembled &&
      this.references.find(({ symbol, start }) => {
        return (
          symbol.name === name && symbol.scope.name !== "macros" && start >= assembled.start && start <= assembled.end
        );
      });
    return reference && this.names.ofSymbol(reference.symbol);
  }

  private definition({ name, reach, levelsUp }: Label): Identifier {
    if (reach === Reach.Unnamed) return this.names.unnamedLabel(0, this.isLive);
    if (this.parameters.includes(name)) this.add({ is: "foreign" });
    const symbol =
      this.referenced(name) ??
      this.names.define(name, this.scope, reach === Reach.Again ? Number.POSITIVE_INFINITY : levelsUp);
    symbol.isVariable ||= reach === Reach.Again;
    this.names.noteLabel(symbol, name);
    return symbol;
  }

  private instruction({ mnemonic, form: written, width, values: operands }: Instruction): void {
    const values = operands.map((value) => this.value(value));
    const name = mnemonic.takesBit ? mnemonic.name + this.evaluate(values.shift() ?? FOREIGN) : mnemonic.name;
    const cpus = mnemonic.instruction && !mnemonic.takesBit ? [this.outcome.cpu] : XA_CPUS;
    const instruction = cpus.map((cpu) => instructionSet(cpu).instructions.get(name)).find(Boolean);
    if (instruction === undefined) return void this.add({ is: "foreign" }, mnemonic.takesBit ? this.bytesLeft : 1);
    const isBare = written === Form.None && instruction.exactly(Form.Accumulator, 0) !== undefined;
    const isMove = written === Form.Address && instruction.exactly(Form.Pair, 2) !== undefined;
    if (isMove) values.splice(0, 1, calculation("highByte", values[0]!), calculation("lowByte", values[0]!));
    const form = isBare
      ? Form.Accumulator
      : values.length === 2
        ? Form.Pair
        : mnemonic.takesBit
          ? Form.Address
          : written;
    const isWide = form === Form.Immediate && mnemonic.register !== undefined && this.isWide[mnemonic.register];
    this.addInstruction(
      {
        is: "instruction",
        instruction,
        form,
        width: isWide ? 2 : form === Form.Immediate ? undefined : width || undefined,
        values,
      },
      Number(isWide),
    );
  }

  private dotted({ row, values: operands }: Directive): void {
    const [word = ""] = row.names;
    const values = operands.map((value) => this.value(value));
    const [first = FOREIGN, second, third] = values;
    const textIn = (value: IrExpression | undefined): string => (value?.is === "text" ? displayText(value.codes) : "");
    if (BLOCK_OPENERS.includes(word)) return this.isLive ? undefined : this.names.openBlock();
    if (BLOCK_CLOSERS.includes(word)) return this.isLive ? undefined : this.names.closeBlock();
    switch (word) {
      case ".text":
      case ".data":
      case ".bss":
      case ".zero":
        return this.switchTo(SEGMENT_DIRECTIVES[word]);
      case ".byt":
      case ".asc":
      case ".aasc":
        return this.addData("byte", fromStart(values, 1));
      case ".word":
        return this.addData("word", fromStart(values, 2));
      case ".long": {
        const halves = fromStart(values, 4).flatMap((value) => [value, calculation("shiftRight", value, 16)]);
        return this.addData(
          "word",
          halves.map((half) => calculation("bitAnd", half, 0xffff)),
        );
      }
      case ".dsb":
        return void this.add({ is: "fill", values: [first, second ?? number(0)] }, this.evaluate(first));
      case ".align": {
        const count = calculation("bitAnd", calculation("negate", HERE), calculation("subtract", first, 1));
        this.showsOriginal = true;
        const { alignments, alignmentFiller } = rulesOf(this.outcome.job.options);
        const filler = (alignments === "powers of two" && second) || number(alignmentFiller);
        return void this.add({ is: "fill", values: [count, filler] }, this.evaluate(count));
      }
      case ".bin": {
        const range = this.evaluate(second!) !== 0 ? [first, second!] : constantOf(first) !== 0 ? [first] : [];
        return this.addBinary(textIn(third), operands[2]!, range);
      }
      case ".include":
        return this.addInclude(() => this.files.source(textIn(first), spanOf(this.line)));
      case "*=":
        return values.length > 0 && first.is !== "text"
          ? this.addMove({ is: "origin", values: [first] }, this.evaluate(first))
          : this.addAsComment();
      case ".assert":
        return void this.add({ is: "assertion", message: textIn(second), values: [first] });
      case ".asserteq":
        return void this.add({
          is: "assertion",
          message: textIn(third),
          values: [calculation("equal", first, second!)],
        });
      case ".as":
      case ".al":
      case ".xs":
      case ".xl": {
        const register = word[1] === "a" ? "a" : "x";
        if (this.isLive) this.isWide[register] = word[2] === "l";
        return void this.add({ is: "registerWidth", register, bytes: word[2] === "l" ? 2 : 1 });
      }
      default:
        return this.addAsComment();
    }
  }

  /** Each segment has a counter of its own, which a label keeps while another is in use. */
  private switchTo(segment: O65SegmentName): void {
    if (!this.isLive || segment === this.segment)
      return void (this.isLive ? this.addAsComment() : this.add({ is: "foreign" }));
    const left = new Identifier(`${this.segment}_next`);
    this.addLabel(left);
    this.counters.set(this.segment, nameOf(left));
    this.segment = segment;
    const value = this.counters.get(segment) ?? number(this.outcome.bases.get(segment)!);
    this.showsOriginal = true;
    this.setOutput({ isStored: segment === "text" });
    this.addMove({ is: "origin", values: [value] }, this.evaluate(value));
  }
}

/** `*` is where the statement starts, for every item of a list. */
function fromStart(items: readonly IrExpression[], size: number): IrExpression[] {
  let offset = 0;
  return items.map((item) => {
    const start = offset;
    offset += item.is === "text" ? item.codes.length : size;
    return movedOn(item, start);
  });
}
