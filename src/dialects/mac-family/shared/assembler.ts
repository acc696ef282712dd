// Executes the statements that MAC/65 and ATasm share. The two agree on what these mean, and differ in what names
// mean, where bytes go and how passes are run: that is what each subclass supplies.

import { branchTooFar, jumpThroughPageEnd, noSuchMode, outsidePageZero, reaches } from "../../../cpu/errors.js";
import type { Cpu, Opcode } from "../../../cpu/instruction-set.js";
import { BRANCH_LENGTH } from "../../../cpu/instruction-set.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { strayEnd, unclosedBlock } from "../../../engine/errors.js";
import { Assembler } from "../../../engine/legacy/assembler.js";
import { strayBranch } from "../../../engine/legacy/conditions.js";
import type { Conditional, FileName, MacroStart } from "../../../engine/statements.js";
import { Common } from "../../../engine/statements.js";
import { ProgramSymbol, Scope } from "../../../engine/symbols.js";
import { screenCode } from "../../../formats/atari/atascii.js";
import type { Range, Source, Span } from "../../../source/source.js";
import { Node } from "../../../syntax/expression.js";
import { type LineReader, ListReader } from "../../../syntax/lines.js";
import type { Name } from "../../../syntax/names.js";
import { duplicateMacro, type Macro } from "./macros.js";
import { Regions } from "./regions.js";
import {
  type Assignment,
  type Data,
  type FamilyLine,
  type Instruction,
  Kind,
  type Label,
  type MacExpression,
  type Move,
  type OwnStatement,
  partsOf,
  type Special,
  type Statement,
} from "./syntax.js";

const END_MARK = 0x80;

export abstract class FamilyAssembler<Own extends OwnStatement, L extends FamilyLine<Own>> extends Assembler<
  L,
  Special
> {
  readonly regions = new Regions(this.globalScope);
  /** Those defined so far in this pass. */
  readonly macros = new Map<Name, Macro<L>>();
  /** The line that `takeLine` gave last. */
  lastTaken: L | undefined = undefined;

  /** Named in the note on an addressing mode that the chosen CPU lacks. */
  protected abstract readonly cpus: readonly Cpu[];
  private readonly sources = new Map<Source, readonly L[]>();
  private readonly macroScope = new Scope("macros", undefined);
  private reader!: LineReader<L>;

  protected abstract split(source: Source): readonly L[];
  /** Parses the line, or gives what was parsed before. */
  abstract statementOf(line: L, isInMacroBody?: boolean): Statement<Own>;
  /** A result as the 16 bits that a statement works with. */
  abstract word(value: MacExpression): number;
  /** The same, for a value that decides addresses or which lines are read. `what` names it in a message. */
  abstract early(value: MacExpression, what: string): number;
  /** Complains, if the dialect does, of a value that is about to be cut to a byte. */
  protected abstract checkByte(value: number, range: Range, reason?: "data-byte"): void;
  /** Called before a statement emits anything. */
  protected abstract beforeBytes(range: Range): void;
  /** Whether `.CBYTE` flips the last byte of this item. */
  protected abstract marksEnd(isText: boolean, isLast: boolean): boolean;
  protected abstract label(label: Label): void;
  protected abstract assign(assignment: Assignment): void;
  protected abstract move(move: Move): void;
  protected abstract own(statement: Own): void;

  override runPass(isLast: boolean): boolean {
    this.regions.startPass();
    this.macros.clear();
    return super.runPass(isLast);
  }

  override read(kind: "file" | "macro" | "repeat", name: string, call: Span | undefined, reader: LineReader<L>): void {
    const outer = this.reader;
    this.reader = reader;
    if (call === undefined) this.showRegion();
    super.read(kind, name, call, reader);
    this.reader = outer;
  }

  protected readSource(source: Source, name: string, call: Span | undefined): void {
    const lines = this.sources.get(source) ?? this.split(source);
    this.sources.set(source, lines);
    this.read("file", name, call, new ListReader(lines));
  }

  /** Takes the line after the one at hand, which is then not executed. */
  takeLine(): L | undefined {
    this.countStatements(1);
    this.lastTaken = this.reader.next();
    return this.lastTaken;
  }

  protected execute(line: L): void {
    this.run(this.statementOf(line));
  }

  run(statement: Statement<Own>): void {
    const { kind } = statement;
    if (kind === Kind.Row) for (const part of statement.parts) this.run(part);
    else if (kind === Common.Conditional) this.condition(statement);
    else if (this.conditions.isLive) this.runLive(statement);
  }

  protected runLive(statement: Statement<Own>): void {
    switch (statement.kind) {
      case Kind.Instruction:
        return this.instruction(statement);
      case Kind.Label:
        return this.label(statement);
      case Kind.Data:
        return this.data(statement);
      case Kind.Assignment:
        return this.assign(statement);
      case Kind.Own:
        return this.own(statement);
      case Kind.Origin:
      case Kind.Storage:
        return this.move(statement);
      case Kind.Floats:
        this.beforeBytes(statement);
        for (const { bytes } of statement.items) this.emitter.bytes(bytes);
        return;
      case Kind.Local:
        this.regions.next();
        return this.showRegion();
      case Common.Include:
        return this.include(statement.file);
      case Common.MacroStart:
        return this.defineMacro(statement);
      case Common.MacroEnd:
        throw strayEnd(this.span(statement), ".ENDM", ".MACRO");
      case Common.Invalid:
        throw statement.diagnostic;
    }
  }

  protected include(file: FileName): void {
    const span = this.span(file);
    const name = file.text;
    const source = this.sourceNamed(name, span);
    this.readSource(source, name, span);
  }

  protected condition(statement: Conditional<Special>): void {
    const { conditions } = this;
    const { word, test } = statement;
    const span = this.span(statement);
    const isTrue = (): boolean => {
      if (test instanceof Diagnostic) throw test;
      return this.early(test!, "a condition") !== 0;
    };
    if (word === "if") return conditions.begin(span, isTrue);
    const open = conditions.innermost;
    if (open === undefined)
      return this.strayCondition(
        strayBranch(word === "end" ? ".ENDIF" : `.${word.toUpperCase()}`, ".IF", span),
        statement,
      );
    if (word === "end") conditions.end();
    else if (word === "else") conditions.lastBranch(open, span);
    else conditions.nextBranch(open, isTrue);
  }

  protected strayCondition(diagnostic: Diagnostic, _statement: Conditional<Special>): void {
    throw diagnostic;
  }

  protected defineMacro(start: MacroStart): void {
    const body = this.macroBody(start);
    if (start.title instanceof Diagnostic) throw start.title;
    const { name, start: from, end } = start.title;
    const earlier = this.macros.get(name);
    if (earlier) throw duplicateMacro(this.span(start.title), earlier);
    const symbol = new ProgramSymbol(name, this.macroScope, "constant", this.line, from, end);
    this.analysis?.reference(symbol, this.span(start.title), true);
    this.macros.set(name, { symbol, body });
  }

  /** Executes the lines of one call. The range is the macro's name on the line at hand. */
  protected expand({ symbol }: Macro<L>, call: Range, reader: LineReader<L>): void {
    const span = this.span(call);
    this.analysis?.reference(symbol, span, false);
    this.read("macro", symbol.name.text, span, reader);
  }

  /** The value alone chooses page zero, and an unknown one is taken to lie outside it. */
  protected instruction(statement: Instruction): void {
    const { instruction, form, value: operand } = statement;
    this.beforeBytes(statement);
    const value = operand === undefined ? 0 : this.word(operand);
    const isWide = operand !== undefined && (value > 0xff || this.isUnknown);
    const opcode = instruction.nearest(form, isWide ? 2 : 1);
    if (opcode === undefined) throw noSuchMode(this.span(statement), instruction, form, this.cpus);
    const stored = operand === undefined || this.isUnknown ? value : this.operand(opcode, value, operand);
    this.opcode(opcode.code);
    if (opcode.width === 1) this.emitter.byte(stored);
    else if (opcode.width === 2) this.emitter.word(stored);
  }

  /** Checks a known operand, and gives what is stored for it. */
  protected operand({ mode, width, mnemonic }: Opcode, value: number, operand: MacExpression): number {
    if (mode === "rel") {
      const distance = value - this.emitter.address - BRANCH_LENGTH;
      if (!reaches(distance) && this.isLastPass) this.error(this.tooFar(mnemonic, distance, operand));
      return distance;
    }
    if (mode === "imm") this.checkByte(value, operand);
    else if (width === 1 && value > 0xff && this.isLastPass) this.error(outsidePageZero(this.span(operand), value));
    else if (mode === "ind" && (value & 0xff) === 0xff) this.lint(jumpThroughPageEnd(this.span(operand), value));
    return value;
  }

  protected tooFar(_mnemonic: string, distance: number, operand: Range): Diagnostic {
    return branchTooFar(this.span(operand), distance, []);
  }

  /** The bytes of an item that stands for a string. */
  protected textIn(item: MacExpression): Uint8Array | undefined {
    return item.kind === Node.String ? item.bytes : undefined;
  }

  data(statement: Data): void {
    const { emitter } = this;
    const { type, items } = statement;
    this.beforeBytes(statement);
    const addend = statement.addend ? this.addend(statement.addend) : 0;
    for (let index = 0; index < items.length; index++) {
      const item = items[index]!;
      if (item.kind !== Node.String && (type === "word" || type === "dbyte")) {
        const value = this.word(item) + addend;
        emitter.word(type === "word" ? value : ((value >> 8) & 0xff) | (value << 8));
        continue;
      }
      const before = emitter.length;
      const text = this.textIn(item);
      if (text) for (const byte of text) emitter.byte((type === "sbyte" ? screenCode(byte) : byte) + addend);
      else if (item.kind !== Node.String) {
        emitter.byte((type === "sbyte" ? screenCode(this.byte(item)) : this.byte(item)) + addend);
      }
      if (
        type === "cbyte" &&
        emitter.length > before &&
        this.marksEnd(text !== undefined, index === items.length - 1)
      ) {
        emitter.data[emitter.length - 1]! ^= END_MARK;
      }
    }
  }

  protected addend(value: MacExpression): number {
    return this.byte(value);
  }

  /** An analysis tells in which scope each line stands. */
  private showRegion(): void {
    if (this.analysis) this.scope = this.regions.current;
  }

  private byte(value: MacExpression): number {
    const word = this.word(value);
    if (!this.isUnknown) this.checkByte(word, value, "data-byte");
    return word & 0xff;
  }

  private macroBody(start: MacroStart): L[] {
    const body: L[] = [];
    let depth = 1;
    for (let line = this.takeLine(); line !== undefined; line = this.takeLine()) {
      for (const part of partsOf(this.statementOf(line, true))) {
        if (part.kind === Common.MacroEnd && --depth === 0) return body;
        if (part.kind !== Common.MacroStart) continue;
        depth++;
        const notes = [{ message: "this definition is still open", span: this.span(start) }];
        const span = { line, start: part.start, end: part.end };
        this.error(new Diagnostic("nested-macro", "a macro cannot be defined inside another", span, notes));
      }
      if (depth === 1) body.push(line);
    }
    throw unclosedBlock(this.span(start), "macro", ".ENDM");
  }
}
