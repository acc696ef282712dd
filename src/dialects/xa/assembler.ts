// Executes xa's statements, each once. A value that names only labels defined above is stored at once. Any other leaves
// a hole, with every name in it bound: to the value that it has at that line, or to the symbol that is awaited.

import type { Cpu } from "../../cpu/instruction-set.js";
import { Diagnostic, Halt, REPORTED, type Severity } from "../../diagnostics/diagnostic.js";
import { unclosedCondition } from "../../engine/legacy/conditions.js";
import { OnePassAssembler } from "../../engine/legacy/one-pass.js";
import type { MacroConstant } from "../../engine/symbols.js";
import type { Range, Source, Span } from "../../source/source.js";
import { type HereNode, Node, type SpecialNode, type SymbolNode } from "../../syntax/expression.js";
import { type Name, Names } from "../../syntax/names.js";
import { Advisor } from "./advisor.js";
import { assign, bound, defineLabel, defineUnknown } from "./definitions.js";
import { runDirective } from "./directives.js";
import { FIELDS, type Field, type Slot } from "./fields.js";
import { emitInstruction } from "./instructions.js";
import { Labels, type XaSymbol } from "./labels.js";
import { Lister } from "./lister.js";
import { macroConstantsOf } from "./macro-constants.js";
import { Module } from "./module.js";
import { type Rules, rulesOf, type XaJob } from "./options.js";
import { StatementParser } from "./parser.js";
import { Preprocessor } from "./preprocessor.js";
import { Reader } from "./reader.js";
import { Segments } from "./segments.js";
import {
  type Action,
  commandLine,
  Kind,
  type Special,
  type Statement,
  type XaExpression,
  type XaLine,
} from "./syntax.js";

/** A line of `#echo`, `#print` or `-B`, with one character for each byte. */
export interface Notice {
  readonly text: string;
  /** How many problems came before it. */
  readonly position: number;
}

export class XaAssembler extends OnePassAssembler<XaLine, Special, Slot> {
  readonly cpu: Cpu;
  /** The default CPU has the CMOS opcodes, but most programs for it run on a 6502. */
  readonly mayBeNmos: boolean;
  readonly rules: Rules;
  readonly names = new Names("matters");
  readonly labels: Labels = new Labels(this);
  readonly parser: StatementParser;
  readonly preprocessor: Preprocessor;
  readonly notices: Notice[] = [];
  readonly lister: Lister | undefined;
  readonly isWide = { a: false, x: false };

  segments!: Segments;
  /** With `-R`. */
  module: Module | undefined = undefined;
  reader!: Reader;
  private readonly sourcesRead = new Set<Source>();
  statement: Statement | undefined = undefined;
  /** The value of `*`. */
  here = 0;
  /** What xa's message of an error gives as the address: that of the next instruction, or of the data at fault. */
  faultAddress = 0;

  private readonly advisor: Advisor = new Advisor(this);
  private readonly includesAfterLine: { readonly name: string; readonly span: Span }[] = [];
  private readonly writtenNames = new Map<string, string>();
  /** The hole that is being filled. */
  private hole: Slot | undefined = undefined;

  constructor(readonly job: XaJob) {
    super(job);
    this.cpu = job.cpu ?? "r65c02";
    this.mayBeNmos = job.cpu?.startsWith("6502") ?? true;
    this.rules = rulesOf(job.options);
    this.lister = job.wantsListing ? new Lister(this) : undefined;
    this.parser = new StatementParser(this.names, this.rules, this.cpu, this.labels);
    this.parser.tokens = this.analysis?.tokens;
    this.preprocessor = new Preprocessor(this);
  }

  /** Gives a value its room, and stores it now or later. */
  put(field: Field, value: XaExpression): void {
    if (this.statement?.action?.kind === Kind.Directive) this.faultAddress = this.emitter.address;
    this.putEvaluated(field, value, this.evaluate(value));
  }

  /** Call straight after `evaluate`, with its result. */
  putEvaluated(field: Field, written: XaExpression, result: number): void {
    const { emitter } = this;
    const offset = emitter.length;
    const isSure = this.lateName === undefined && !this.isUnknown && this.module === undefined;
    const isPlain = isSure && result >= 0 && result <= field.plainUpTo;
    for (let index = 0; index < field.size; index++) emitter.byte(isPlain ? result >> (8 * index) : 0);
    if (!isPlain) this.makeSlot(field, written, result, offset);
  }

  /** For a value that decides addresses, sizes or which lines are read, and so cannot wait. */
  known(value: XaExpression, what: string): number {
    const result = this.evaluate(value);
    if (this.lateName) this.advisor.refuseLateName(this.lateName, what);
    if (this.isUnknown) throw REPORTED;
    return result;
  }

  /** xa shows a file by the name that asked for it, and not by the path at which it was found. */
  fileNameOf(source: Source): string {
    return this.writtenNames.get(source.name) ?? source.name;
  }

  say(text: string): void {
    this.notices.push({ text: text.replaceAll("\t", " "), position: this.diagnostics.list.length });
  }

  /** Without the file all that follows would be wrong, so its lack ends the assembly. */
  include(name: string, span: Span): void {
    let source: Source;
    try {
      source = this.sourceNamed(name, span);
    } catch (thrown) {
      throw thrown instanceof Diagnostic ? new Halt(thrown) : thrown;
    }
    this.writtenNames.set(source.name, name);
    this.readSource(source, span);
    const open = this.conditions.innermost;
    if (open && !this.conditions.isLive) this.warn(unclosedCondition(open, "#endif in its own file"));
  }

  includeAfterLine(name: string, span: Span): void {
    this.includesAfterLine.push({ name, span });
  }

  importLabel(name: Name, range: Range, kind: NonNullable<XaSymbol["imported"]>): void {
    const symbol = this.labels.seek(name, range);
    if (symbol.isDefined) {
      throw new Diagnostic(
        "duplicate-label",
        `label "${name.text}" is defined, so it cannot be imported`,
        this.span(range),
      );
    }
    symbol.imported = kind;
    this.lister?.speller.note(symbol, range);
    this.analysis?.reference(symbol, this.span(range), true);
  }

  override macroConstants(): MacroConstant[] {
    return macroConstantsOf(this);
  }

  protected readProgram(): void {
    const { job } = this;
    this.segments = new Segments(this.emitter, job.options);
    this.module = job.options.relocatable ? new Module(this) : undefined;
    this.faultAddress = this.emitter.address;
    this.preprocessor.predefine();
    for (const name of job.options.imports?.split(",").filter(Boolean) ?? []) {
      this.line = commandLine(name);
      this.importLabel(this.names.of(name), this.line, "address");
    }
    for (const source of [job.main, ...(job.moreSources ?? [])]) this.readSource(source, undefined);
    this.statement = undefined;
    this.here = this.faultAddress = this.emitter.address;
    const open = this.conditions.innermost;
    if (open && this.conditions.isLive) this.lint(unclosedCondition(open, "#endif"));
    else if (open) throw new Halt(unclosedCondition(open, "#endif"));
  }

  protected execute(line: XaLine): void {
    this.here = this.faultAddress = this.emitter.address;
    this.statement = undefined;
    if (this.preprocessor.isDirective(line)) return this.preprocessor.execute(line);
    if (!this.conditions.isLive) return this.markSkipped(line);
    if (this.reader.mayHaveMacro) this.line = this.preprocessor.macros.expand(line, line.start) ?? line;
    if (this.analysis) line.parsed = { line: this.line, statements: [] };
    this.lister?.nameFile(line.source);
    this.parser.beginLine(this.line);
    for (let statement = this.parser.next(); statement !== undefined; statement = this.parser.next()) {
      line.parsed?.statements.push(statement);
      this.executeStatement(statement);
    }
    if (this.includesAfterLine.length === 0) return;
    this.line = line;
    for (const { name, span } of this.includesAfterLine.splice(0)) this.include(name, span);
  }

  protected fill(slot: Slot): void {
    const { field, region } = slot;
    const isData = field === FIELDS.dataByte || field === FIELDS.dataWord;
    this.hole = slot;
    this.here = slot.address;
    this.faultAddress = slot.offset + region.toAddress + (isData ? 0 : field.size);
    this.store(slot, this.evaluate(slot.value));
  }

  protected finish(): void {
    for (const opening of this.labels.openings) {
      this.error(new Diagnostic("unclosed-block", "this block is never closed with .)", opening));
    }
    this.module?.checkAlignment();
    this.advisor.finish();
  }

  protected symbolValue(node: SymbolNode): number {
    return this.valueOfSymbol(this.labels.seek(node.name, node), node);
  }

  protected hereValue(_node: HereNode): number {
    return this.here;
  }

  protected specialValue(node: SpecialNode<Special>): number {
    const { special } = node;
    if (special.kind === "awaited") return this.awaitedValue(special.symbol, node);
    if (special.kind === "known") return special.value;
    if (special.kind === "text") throw new Diagnostic("syntax", "a string is not a number", this.span(node));
    const symbol = this.labels.seekUnnamed(special.distance, node);
    this.labels.table.push(this.span(node));
    return this.valueOfSymbol(symbol, { kind: Node.Symbol, start: node.start, end: node.end, name: symbol.name });
  }

  protected override record(diagnostic: Diagnostic, severity: Severity, isLint = false): void {
    const address = severity === "error" ? this.faultAddress : this.here;
    super.record(this.advisor.explained(diagnostic), severity, isLint, address);
  }

  private readSource(source: Source, call: Span | undefined): void {
    if (this.sourcesRead.has(source)) this.countText(source.bytes.length);
    this.sourcesRead.add(source);
    const outer = this.reader;
    this.reader = new Reader(this, source);
    if (call === undefined) this.lister?.nameFile(source);
    this.read("file", source.name, call, this.reader);
    if (call && this.conditions.isLive) this.lister?.nameFile(this.reader.source);
    this.reader = outer;
  }

  private markSkipped(line: XaLine): void {
    if (this.analysis === undefined) return;
    for (this.parser.beginLine(line); this.parser.next(); );
  }

  private executeStatement(statement: Statement): void {
    if (this.statement) this.countStatements(1);
    this.here = this.faultAddress = this.emitter.address;
    this.advisor.check(statement, this.statement);
    this.statement = statement;
    this.lister?.begin();
    try {
      for (const label of statement.labels) defineLabel(this, label);
      if (statement.action) this.act(statement.action);
      else if (statement.unassigned) this.labels.seek(statement.unassigned.name, statement.unassigned);
    } catch (thrown) {
      this.giveUp(thrown);
    }
    this.lister?.add(statement);
  }

  private act(action: Action): void {
    if (action.kind === Kind.Instruction) return emitInstruction(this, action);
    if (action.kind === Kind.Assignment) return assign(this, action);
    if (action.kind === Kind.Directive) return runDirective(this, action);
    if (action.label) defineUnknown(this, action.label);
    throw action.diagnostic;
  }

  private makeSlot(field: Field, written: XaExpression, result: number, offset: number): void {
    const { line, frame, here: address } = this;
    const isLate = this.lateName !== undefined;
    const value = isLate || this.module ? bound(this, written) : written;
    const slot = { field, value, offset, region: this.segments.region, address, line, frame };
    if (isLate) this.defer(slot);
    else this.store(slot, result);
  }

  /** A value that is wrong gives up its own field, and not the rest of the statement. */
  private store(slot: Slot, value: number): void {
    try {
      if (!this.isUnknown) return slot.field.store(this, value, slot);
    } catch (thrown) {
      this.giveUp(thrown);
    }
    slot.field.abandon?.();
  }

  private valueOfSymbol(symbol: XaSymbol, node: SymbolNode): number {
    if (!symbol.isDefined) this.isUnknown = true;
    this.lister?.speller.note(symbol, node);
    return this.use(symbol, node);
  }

  private awaitedValue(symbol: XaSymbol, range: Range): number {
    if (symbol.isUnknown) this.isUnknown = true;
    if (symbol.isDefined || symbol.isUnknown) return symbol.value;
    const { field, region } = this.hole!;
    if (field.isRelocated && region.target !== "absolute" && this.module?.leaveUndefined(symbol)) return 0;
    return this.noValue(this.labels.undefinedFault(symbol, this.span(range)));
  }
}
