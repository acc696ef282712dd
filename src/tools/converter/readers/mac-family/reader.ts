// Reads the statements that MAC/65 and ATasm share into the IR. A macro is read twice over: once as it is
// written, with its parameters, and once for each call, with the arguments in their place.

import { Form } from "../../../../cpu/modes.js";
import { Diagnostic } from "../../../../diagnostics/diagnostic.js";
import { type CodeRules, END_MARK } from "../../../../dialects/mac-family/shared/code-writer.js";
import {
  type AnyOwn,
  type Data,
  type FamilyLine,
  type Instruction,
  Kind,
  type MacExpression,
  type Move,
  type Parameter,
  partsOf,
  type Special,
  type Statement,
} from "../../../../dialects/mac-family/shared/syntax.js";
import type { Files } from "../../../../engine/files.js";
import type { Macro } from "../../../../engine/macros.js";
import type { PassResult } from "../../../../engine/pass-result.js";
import type { FileName, MacroCall, MacroStart } from "../../../../engine/statements.js";
import { Common } from "../../../../engine/statements.js";
import { screenCode } from "../../../../formats/atari/atascii.js";
import { FLOAT_SIZE } from "../../../../formats/atari/float.js";
import { type Range, spanOf, textOf } from "../../../../source/source.js";
import { Node, type SpecialNode, type SymbolNode } from "../../../../syntax/expression.js";
import type { LineReader } from "../../../../syntax/lines.js";
import { calculation, constantOf, FOREIGN, type Identifier, type IrExpression, number } from "../../ir/expressions.js";
import type { Statement as IrStatement } from "../../ir/statements.js";
import { IrReader } from "../reader.js";
import { bare, IrNames } from "./names.js";

export abstract class FamilyReader<Own extends AnyOwn, L extends FamilyLine<Own>> extends IrReader<L, Special> {
  protected readonly shrinksForwardReferences = true;
  protected readonly names: IrNames;
  /** The arguments of the current call. In the body of a macro as it is written there are none. */
  protected args: readonly IrExpression[] | "written" | undefined = undefined;
  private readonly bodies = new Map<Identifier, readonly L[]>();
  private readonly calling: Identifier[] = [];
  /** The macros that the assembler has defined, by their names in lower case. */
  protected readonly definedMacros: ReadonlyMap<string, Macro<L>>;
  protected abstract readonly endMarks: CodeRules["endMarks"];

  constructor(outcome: PassResult<L> & { readonly definedMacros: readonly Macro<L>[] }, files: Files) {
    super(outcome, files);
    const { references, steps } = outcome.analysis!;
    this.definedMacros = new Map(outcome.definedMacros.map((macro) => [macro.symbol.name.text.toLowerCase(), macro]));
    const outside = references.filter(({ isDefinition, step, symbol }) => {
      return isDefinition && steps[step]!.frame.kind === "file" && symbol.scope.name !== "macros";
    });
    this.names = new IrNames(new Set(outside.map(({ symbol }) => symbol.name.text.toLowerCase())));
  }

  protected abstract parse(line: L): Statement<Own>;
  protected abstract own(statement: Own): void;
  protected abstract move(move: Move): void;
  protected abstract include(file: FileName): void;

  /** Reads a call whose arguments bind as text. */
  protected textCall?(call: MacroCall): void;

  protected translate(line: L): void {
    for (const part of partsOf(this.parse(line))) this.part(part);
  }

  protected symbol({ name }: SymbolNode): Identifier {
    return this.names.find(name.text);
  }

  protected special({ special }: SpecialNode<Special>): IrExpression {
    if ("index" in special) return this.parameter(special);
    return special.is === "bank" ? FOREIGN : { is: "question", asks: special.is, symbol: this.symbol(special.symbol) };
  }

  /** The name as this line spells it. */
  protected definition(name: Range): Identifier {
    const written = this.text(name);
    const symbol = this.names.find(written);
    if (!this.isDefined(symbol) && bare(written).toLowerCase() === symbol.name.toLowerCase())
      symbol.name = bare(written);
    return symbol;
  }

  protected item(item: MacExpression): IrExpression {
    return item.kind === Node.String ? { is: "text", codes: item.bytes, isScreen: false } : this.value(item);
  }

  protected instruction({ instruction, form, value }: Instruction, operand = value && this.value(value)): void {
    const isBare = form === Form.None && instruction.exactly(Form.Accumulator, 0) !== undefined;
    this.addInstruction({
      is: "instruction",
      instruction,
      form: isBare ? Form.Accumulator : form,
      values: operand ? [operand] : [],
    });
  }

  /** The body of a macro that is defined above, whether or not that was assembled. */
  protected bodyOf(name: string): readonly L[] | undefined {
    return this.bodies.get(this.names.macro(name));
  }

  /** `lines` are those of an expansion that the assembler has not made. */
  protected call(
    name: string,
    args: readonly IrExpression[],
    lines: (body: readonly L[]) => LineReader<L> | readonly L[],
  ): void {
    const macro = this.names.macro(name);
    const body = this.bodies.get(macro);
    const mayExpand =
      body && this.args !== "written" && !this.calling.includes(macro) && this.mayReadUnassembled(body.length);
    const { expansion } = this.add({
      is: "call",
      macro,
      values: args,
      expansion: this.isLive || mayExpand ? [] : undefined,
    });
    if (expansion === undefined) return;
    const outer = this.args;
    this.args = args;
    this.calling.push(macro);
    const statements = this.isLive ? this.expansion(macro.name) : this.unassembledExpansion(macro.name, lines(body!));
    for (const statement of statements) expansion.push(statement);
    this.calling.pop();
    this.args = outer;
  }

  /** Reads the expansion or the round that comes next. */
  protected expansion(name: string): IrStatement[] {
    return this.hasNested
      ? this.names.within(name, this.definedIn(this.nestedLines()), true, () => this.readNested())
      : [];
  }

  protected unassembledExpansion(name: string, reader: LineReader<L> | readonly L[]): IrStatement[] {
    const lines = "next" in reader ? [...drained(reader)] : reader;
    return this.names.within(name, this.definedIn(lines), false, () => this.readUnassembled(lines));
  }

  /** Takes the lines of a body that the assembler has skipped one by one. */
  protected linesUpTo(isEnd: (part: Statement<Own>) => boolean): L[] {
    const body: L[] = [];
    const { step } = this;
    for (let line = this.takeLine(); line && !partsOf(this.parse(line)).some(isEnd); line = this.takeLine())
      body.push(line);
    this.step = step;
    return body;
  }

  protected data({ type, addend, items }: Data): void {
    const added = addend && this.value(addend);
    const plus = (value: IrExpression): IrExpression => (added ? calculation("add", value, added) : value);
    if (type === "word" || type === "dbyte")
      return this.addData(
        type,
        items.map((item) => plus(this.item(item))),
      );
    const values = items.flatMap((written, index): IrExpression[] => {
      const item = this.item(written);
      const isMarked =
        type === "cbyte" && (this.endMarks === "strings" ? item.is === "text" : index === items.length - 1);
      const isPlain = type === "byte" && added === undefined;
      if (isPlain || (item.is === "parameter" && item.isText)) return [isPlain ? item : FOREIGN];
      if (item.is !== "text") {
        const byte = plus(type === "sbyte" ? asScreenCode(item) : item);
        return [isMarked ? calculation("bitXor", byte, END_MARK) : byte];
      }
      const codes = type === "sbyte" ? item.codes.map(screenCode) : item.codes;
      const shift = added ? constantOf(added) : 0;
      const marked = (code: number, at: number): number =>
        isMarked && at === codes.length - 1 ? code ^ END_MARK : code;
      if (!Number.isNaN(shift))
        return [
          {
            is: "text",
            codes: codes.map((code, at) => marked(code + shift, at)),
            isScreen: type === "sbyte",
            addend: shift & 0xff,
          },
        ];
      const characters = [...codes].map((code) => plus(type === "sbyte" ? number(code) : number(code, "'")));
      return characters.map((byte, at) => (marked(0, at) === 0 ? byte : calculation("bitXor", byte, END_MARK)));
    });
    const isUnsized =
      (this.args === "written" && values.includes(FOREIGN)) ||
      items.some((item) => isTextParameter(item) && this.item(item) === FOREIGN);
    if (isUnsized) this.add({ is: "foreign" }, this.bytesLeft);
    else this.addData("byte", values);
  }

  private part(part: Statement<Own>): void {
    switch (part.kind) {
      case Common.Empty:
        return;
      case Kind.Label:
        return this.addLabel(this.label(part));
      case Kind.Assignment: {
        const value = part.value instanceof Diagnostic ? FOREIGN : this.value(part.value);
        const symbol = this.definition(part);
        symbol.isVariable ||= part.isVariable || (part.hasColon && this.isLive && this.isDefined(symbol));
        return this.addAssignment(symbol, value, part);
      }
      case Kind.Instruction:
        return this.instruction(part);
      case Kind.Data:
        return this.data(part);
      case Kind.Floats:
        return void this.add(
          { is: "reals", literals: part.items.map((item) => this.text(item)) },
          part.items.length * FLOAT_SIZE,
        );
      case Kind.Origin:
      case Kind.Storage:
        return this.move(part);
      case Common.Conditional: {
        const test = part.test instanceof Diagnostic ? FOREIGN : part.test && this.value(part.test);
        return this.addBranch(part.word === "elseIf" ? "else" : part.word, test);
      }
      case Common.MacroStart:
        return this.macro(part);
      case Common.MacroCall:
        return this.textCall?.(part);
      case Kind.Local:
        return this.names.nextRegion("");
      case Common.Include:
        return this.include(part.file);
      case Kind.Own:
      case Kind.Repeat:
      case Kind.RepeatEnd:
        return this.own(part);
      default:
        this.add({ is: "foreign" });
    }
  }

  protected label(name: Range): Identifier {
    return this.definition(name);
  }

  /** `%(n)` is read as the parameter that it means at this moment. */
  private parameter({ is, index: written }: Parameter): IrExpression {
    const { args } = this;
    const isText = is === "textParameter";
    const position = written.kind === Node.Number ? number(written.value) : this.value(written);
    const index = this.isLive ? this.evaluate(position) : constantOf(position);
    if (args === undefined || Number.isNaN(index) || (isText && index === 0)) return FOREIGN;
    if (args === "written") return { is: "parameter", index, isText };
    const arg = index === 0 ? number(args.length, String(args.length)) : (args[index - 1] ?? FOREIGN);
    if (arg.is === "text") return isText ? arg : number(arg.codes.length, String(arg.codes.length));
    return isText ? FOREIGN : arg;
  }

  private macro({ title }: MacroStart): void {
    const outer = this.args;
    this.args = "written";
    const wasAssembled = !(title instanceof Diagnostic) && this.step?.isLive && this.isLive;
    const defined = wasAssembled ? (this.definedMacros.get(title.name.text.toLowerCase())?.body ?? []) : undefined;
    const lines = defined ?? this.linesUpTo(({ kind }) => kind === Common.MacroEnd);
    if (title instanceof Diagnostic) this.add({ is: "foreign" });
    else {
      const symbol = this.names.macro(this.text(title));
      if (this.isLive || !this.bodies.has(symbol)) this.bodies.set(symbol, lines);
      this.add({ is: "macro", symbol, parameters: [], body: this.unassembledExpansion(symbol.name, lines) });
    }
    this.skipPast(lines.at(-1));
    this.args = outer;
  }

  /** The labels and constants of these lines. */
  private definedIn(lines: readonly L[]): string[] {
    return lines.flatMap((line) =>
      partsOf(this.parse(line)).flatMap((part) => {
        const isOwn = part.kind === Kind.Label || (part.kind === Kind.Assignment && !part.isVariable && !part.hasColon);
        return isOwn ? [textOf(spanOf(line, part))] : [];
      }),
    );
  }
}

function* drained<L extends FamilyLine<unknown>>(reader: LineReader<L>): Generator<L> {
  for (let line = reader.next(); line !== undefined; line = reader.next()) yield line;
}

function isTextParameter(item: MacExpression): boolean {
  return item.kind === Node.Special && item.special.is === "textParameter";
}

/** Of the four rows of 32 characters, the first moves up by two, the next two down by one, and the last stays. */
function asScreenCode(value: IrExpression): IrExpression {
  const constant = constantOf(value);
  if (!Number.isNaN(constant)) return number(screenCode(constant & 0xff));
  const row = calculation("bitAnd", value, 0x60);
  const lowered = calculation("subtract", value, calculation("multiply", calculation("unequal", row, 0x60), 0x20));
  return calculation("add", lowered, calculation("multiply", calculation("equal", row, 0), 0x60));
}
