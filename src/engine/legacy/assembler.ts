// The machine that every dialect runs on: lines go in, bytes, symbols and problems come out.
// A dialect extends it with what a line does (`execute`) and what a name means (`symbolValue`).
//
// An error never ends a pass. A bad value is reported and replaced, so that sizes and later labels stay right; a
// thrown Fault gives up one statement. Each pass starts with no problems, so those of the last pass are the result.

import { LIMITS } from "../../base/limits.js";
import {
  Diagnostic,
  DiagnosticList,
  type Frame,
  Halt,
  limitReached,
  REPORTED,
  type Severity,
  tooDeep,
} from "../../diagnostics/diagnostic.js";
import { GuessBudget } from "../../diagnostics/suggestions.js";
import { type Line, type Range, type Source, type Span, spanOf } from "../../source/source.js";
import { type Expression, type HereNode, Node, type SpecialNode, type SymbolNode } from "../../syntax/expression.js";
import { type LineReader, tooManyStatements, weightOf } from "../../syntax/lines.js";
import type { Name } from "../../syntax/names.js";
import { Analysis } from "../analysis.js";
import { Emitter } from "../emitter.js";
import type { Task } from "../engine.js";
import { divisionByZero } from "../errors.js";
import type { Files, FoundFile } from "../files.js";
import type { PassResult } from "../pass-result.js";
import { type MacroConstant, ProgramSymbol, Scope, type SymbolKind } from "../symbols.js";
import { Conditions } from "./conditions.js";

const NESTED = { file: "includes", macro: "macros", repeat: "repeats" } as const;

export abstract class Assembler<L extends Line = Line, Special = unknown> {
  readonly files: Files;
  readonly analysis: Analysis<L> | undefined;
  readonly globalScope = new Scope("", undefined);
  /** In the order of first mention. */
  readonly symbols: ProgramSymbol[] = [];

  /** Counts from 1. */
  pass = 0;
  /** Whether no pass follows this one, so that a name that is still unknown is an error. */
  isLastPass = false;
  diagnostics = new DiagnosticList();
  emitter = new Emitter();
  conditions = new Conditions();
  scope = this.globalScope;
  frame: Frame | undefined = undefined;
  line!: L;
  /** The first symbol of this pass whose value differs from that of the pass before. */
  unsettled: ProgramSymbol | undefined = undefined;

  /** Whether the expression just evaluated lacks a value. Its result means nothing then, and needs no second error. */
  isUnknown = false;
  /** The first name in that expression that is defined further on, or depends on one that is. */
  lateName: SymbolNode | undefined = undefined;

  /** Assembly stops at this many errors in one pass. */
  errorLimit: number;

  private readonly depths = { file: 0, macro: 0, repeat: 0 };
  private readonly guesses = new GuessBudget(this.symbols);
  private readonly statementLimit: number;
  private statementsLeft = 0;
  private rehearse: Task["dryRun"];
  private isLeaving = false;

  constructor(task: Task) {
    this.files = task.files;
    this.errorLimit = task.errorLimit ?? LIMITS.errorsCounted;
    this.statementLimit = task.statementLimit ?? LIMITS.statements;
    this.rehearse = task.wantsAnalysis && task.statementLimit === undefined ? task.dryRun : undefined;
    this.analysis = task.wantsAnalysis ? new Analysis(task.analysisLimits) : undefined;
  }

  /** Resets what the dialect keeps for one pass, and reads the program. */
  protected abstract readProgram(): void;
  protected abstract execute(line: L): void;
  protected abstract symbolValue(node: SymbolNode): number;
  protected abstract hereValue(node: HereNode): number;
  protected abstract specialValue(node: SpecialNode<Special>): number;

  /** The line that the emitter names as the source of this one's bytes, if it should name any. */
  protected credited(line: L): Line | undefined {
    return this.isLastPass ? line : undefined;
  }

  result(): PassResult<L> {
    const { list: diagnostics, errorCount } = this.diagnostics;
    const { symbols, globalScope, analysis, pass: passCount } = this;
    return { code: this.emitter.code(), symbols, globalScope, diagnostics, errorCount, passCount, analysis };
  }

  /** False if assembly has halted. */
  runPass(isLast: boolean): boolean {
    this.pass++;
    this.isLastPass = isLast;
    this.diagnostics = new DiagnosticList();
    this.emitter = new Emitter();
    this.conditions = new Conditions();
    this.scope = this.globalScope;
    this.unsettled = undefined;
    this.statementsLeft = this.rehearse ? LIMITS.statementsBeforeDryRun : this.statementLimit;
    this.analysis?.startPass();
    return this.guarded(() => this.readProgram());
  }

  /** Runs work that may halt the assembly, and tells whether it came to its end. */
  guarded(work: () => void): boolean {
    try {
      work();
      return true;
    } catch (thrown) {
      const diagnostic = thrown instanceof Halt ? thrown.diagnostic : thrown;
      if (diagnostic instanceof Diagnostic)
        this.record({ ...diagnostic, span: diagnostic.span ?? (this.frame && this.span()) }, "error");
      else if (diagnostic !== undefined) throw thrown;
      return false;
    }
  }

  /** Executes the lines of a file, a macro or a repeat. `call` is where the line at hand asks for them. */
  read(kind: Frame["kind"], name: string, call: Span | undefined, reader: LineReader<L>): void {
    const { frame: parent, line: caller } = this;
    if (this.depths[kind]++ > LIMITS.nesting) throw this.tooDeep(kind, name, call);
    if (parent) this.finishLine(caller);
    if (parent && kind === "file") this.statementsLeft -= LIMITS.statementsInInclude;
    const frame = { kind, name, call, parent };
    this.frame = frame;
    for (let line = reader.next(); line !== undefined; line = this.isLeaving ? undefined : reader.next()) {
      this.line = line;
      this.statementsLeft -= weightOf(line);
      if (this.statementsLeft < 0) this.runOut();
      if (this.analysis) this.recordStep(this.analysis, frame);
      try {
        this.execute(line);
      } catch (thrown) {
        this.giveUp(thrown);
      }
      this.finishLine(line);
    }
    this.isLeaving = false;
    this.depths[kind]--;
    this.frame = parent;
    if (parent) this.line = caller;
  }

  /** Takes what a statement has thrown. A Fault is reported, and anything else goes on up. */
  giveUp(thrown: unknown): void {
    if (!(thrown instanceof Diagnostic)) throw thrown;
    if (thrown !== REPORTED) this.error(thrown);
  }

  /** Makes the line at hand the last that is read from its file, macro or repeat. */
  leave(): void {
    this.isLeaving = true;
  }

  /** Call for work that a line does many times over. */
  countStatements(count: number): void {
    this.statementsLeft -= count;
    if (this.statementsLeft < 0) this.runOut();
  }

  /** Call for text that is parsed once more, as what a macro makes is. */
  countText(length: number): void {
    this.countStatements(Math.ceil(length / LIMITS.madeBytesInStatement));
  }

  /** A part of the line at hand, or all of it. */
  span(range?: Range): Span {
    return spanOf(this.line, range);
  }

  /** Finds the source that the span names, and tells an analysis where the name leads. */
  sourceNamed(name: string, span: Span): Source {
    const source = this.files.source(name, span);
    this.analysis?.links.push({ ...span, path: source.name });
    return source;
  }

  /** The same for a file that is taken as data. */
  binaryNamed(name: string, span: Span): FoundFile {
    const file = this.files.binary(name, span);
    this.analysis?.links.push({ ...span, path: file.path });
    return file;
  }

  /** Sets `isUnknown` and `lateName` afresh. */
  evaluate(expression: Expression<Special>): number {
    this.isUnknown = false;
    this.lateName = undefined;
    return expression.kind === Node.Number ? expression.value : this.valueOf(expression);
  }

  /** Evaluates a part of a larger expression. */
  valueOf(node: Expression<Special>): number {
    switch (node.kind) {
      case Node.Number:
        return node.value;
      case Node.Symbol:
        return this.symbolValue(node);
      case Node.Here:
        return this.hereValue(node);
      case Node.Unary:
        return this.checked(node.operator.apply(this.valueOf(node.operand), 0), node);
      case Node.Binary:
        return this.checked(node.operator.apply(this.valueOf(node.left), this.valueOf(node.right)), node);
      case Node.Special:
        return this.specialValue(node);
      default:
        return 0;
    }
  }

  /** Reports a value that cannot be had, unless an unknown part of it is to blame. Gives a stand-in. */
  noValue(diagnostic: Diagnostic): number {
    if (!this.isUnknown) this.error(diagnostic);
    this.isUnknown = true;
    return 0;
  }

  /** Reads a symbol that the dialect has found for the node. */
  use(symbol: ProgramSymbol, node: SymbolNode): number {
    symbol.isUsed = true;
    if (symbol.isUnknown) this.isUnknown = true;
    if (symbol.pass !== this.pass || symbol.hasForwardReference) this.lateName ??= node;
    this.analysis?.reference(symbol, this.span(node), false);
    return symbol.value;
  }

  /** Enters a name that the scope does not hold yet. It has no value until `define` gives it one. */
  declare(scope: Scope, name: Name, kind: SymbolKind, { start, end }: Range): ProgramSymbol {
    const symbol = new ProgramSymbol(name, scope, kind, this.line, start, end);
    scope.symbols.set(name, symbol);
    this.symbols.push(symbol);
    return symbol;
  }

  /** Call when the assembly is over. They are not among `symbols`, which the originals' own tables list. */
  macroConstants(): MacroConstant[] {
    return [];
  }

  /** The range is the name on the line at hand. Whether the symbol may be set again is for the dialect to check. */
  define(symbol: ProgramSymbol, value: number, range: Range): void {
    if (symbol.pass !== this.pass) {
      if (symbol.kind !== "variable" && (symbol.pass === 0 || symbol.value !== value)) this.unsettled ??= symbol;
      symbol.pass = this.pass;
      symbol.line = this.line;
      symbol.start = range.start;
      symbol.end = range.end;
    }
    symbol.value = value;
    this.analysis?.reference(symbol, this.span(range), true);
  }

  /** Emits the first byte of an instruction. */
  opcode(code: number): void {
    this.analysis?.instructions.push(this.emitter.length);
    this.emitter.byte(code);
  }

  error(diagnostic: Diagnostic): void {
    this.record(diagnostic, "error");
    if (this.diagnostics.errorCount >= this.errorLimit) throw new Halt();
  }

  /** A warning that the original gives too. */
  warn(diagnostic: Diagnostic): void {
    this.record(diagnostic, "warning");
  }

  /** A warning of our own. */
  lint(diagnostic: Diagnostic): void {
    this.record(diagnostic, "warning", true);
  }

  protected record(diagnostic: Diagnostic, severity: Severity, isLint = false, address = this.emitter.address): void {
    const notes = this.guesses.notesOf(diagnostic);
    this.diagnostics.add({ ...diagnostic, notes, severity, isLint, frame: this.frame, address });
  }

  /** Reports a result that is no signed 32-bit integer. See `CHECKED_32`. */
  private checked(result: number, node: Range): number {
    if ((result | 0) === result) return result | 0;
    return this.noValue(
      Number.isNaN(result)
        ? divisionByZero(this.span(node))
        : new Diagnostic("overflow", "arithmetic overflow: the result does not fit in 32 bits", this.span(node)),
    );
  }

  /** Halts, unless it was only time for the rehearsal and that goes well. */
  private runOut(): void {
    const { rehearse } = this;
    if (rehearse === undefined) throw tooManyStatements(this.line, this.statementLimit);
    this.rehearse = undefined;
    const limit = rehearse().find(({ code }) => code === "limit");
    if (limit) throw new Halt(new Diagnostic(limit.code, limit.message, undefined, [], limit.reason));
    this.countStatements(LIMITS.statementsBeforeDryRun - this.statementLimit);
  }

  private tooDeep(kind: Frame["kind"], name: string, call: Span | undefined): Halt {
    let frame = this.frame;
    while (frame && (frame.kind !== kind || frame.name !== name)) frame = frame.parent;
    if (frame === undefined || kind === "repeat") return tooDeep(NESTED[kind], call);
    const cause = kind === "file" ? `"${name}" includes itself` : `the macro ${name} calls itself`;
    return limitReached(`${cause}, past the limit of ${LIMITS.nesting} nested ${NESTED[kind]}`, call, NESTED[kind]);
  }

  private recordStep(analysis: Analysis<L>, frame: Frame): void {
    const { line, scope, emitter, conditions } = this;
    const { address, length: offset } = emitter;
    analysis.addStep({ line, frame, scope, isLive: conditions.isLive, address, offset, length: 0 });
  }

  private finishLine(line: L): void {
    const credited = this.credited(line);
    if (credited !== undefined) this.emitter.attribute(credited);
    const step = this.analysis?.steps.at(-1);
    if (step?.line === line) step.length = this.emitter.length - step.offset;
  }
}
