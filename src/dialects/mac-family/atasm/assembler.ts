// Executes ATasm's statements. Page zero is chosen by an operand's final value, so passes repeat until nothing moves.

import { dollarHex } from "../../../base/text.js";
import { branchTooFar, jumpInstead } from "../../../cpu/errors.js";
import type { Opcode } from "../../../cpu/instruction-set.js";
import { Form } from "../../../cpu/modes.js";
import { Diagnostic, type Frame, REPORTED } from "../../../diagnostics/diagnostic.js";
import { AtariText } from "../../../engine/atari-text.js";
import type { Job } from "../../../engine/dialect.js";
import { duplicateLabel, forwardReference, strayEnd, unclosedBlock } from "../../../engine/errors.js";
import { type Condition as OpenCondition, unclosedCondition } from "../../../engine/legacy/conditions.js";
import type { Conditional, MacroCall, MacroStart } from "../../../engine/statements.js";
import { Common } from "../../../engine/statements.js";
import { LAST_ADDRESS } from "../../../formats/addresses.js";
import { commandLineSource, type Line, type Range, type Source, type Span } from "../../../source/source.js";
import { Node, type SpecialNode, type SymbolNode } from "../../../syntax/expression.js";
import type { Names } from "../../../syntax/names.js";
import { FamilyAssembler } from "../shared/assembler.js";
import {
  type Assignment,
  type Instruction,
  Kind,
  type Label,
  type MacExpression,
  type Move,
  type Special,
} from "../shared/syntax.js";
import { Banks } from "./banks.js";
import { runAfterBlockEnd } from "./block-ends.js";
import { ADVANCE } from "./directives.js";
import { type AtasmSymbol, Labels } from "./labels.js";
import { linesOf } from "./lines.js";
import { Lister } from "./lister.js";
import type { NearBranch } from "./long-branches.js";
import { PastedSource, Paster } from "./macro-expander.js";
import { ATASM_CPUS, WITHOUT_LOW_Y } from "./mnemonics.js";
import type { AtasmOptions } from "./options.js";
import { runOwn } from "./own-statements.js";
import { LineParser } from "./parser.js";
import type { AtasmLine, Own, Statement, Switches } from "./syntax.js";

export interface AtasmJob extends Job<AtasmOptions> {
  /** The main source as the user spelt it. */
  readonly mainName?: string;
  /** When rows go to the trace: from the start, or once `.OPT LIST` asks. Without it there is no trace. */
  readonly trace?: "always" | "onRequest" | undefined;
}

const SIZED_FORMS = [Form.Address, Form.AddressX, Form.AddressY];

export class AtasmAssembler extends FamilyAssembler<Own, AtasmLine> {
  readonly options: AtasmOptions;
  readonly names: Names;
  readonly labels: Labels;
  readonly atariText: AtariText;
  /** The definitions of the command line, one on each line. */
  readonly defines: Source;
  /** For each `.REPT` in a file, the line of its `.ENDR`. */
  readonly repeatEnds = new Map<Line, Line>();
  banks = new Banks(this);
  switches!: Switches;
  lister: Lister | undefined = undefined;
  nearBranches: NearBranch[] = [];

  protected readonly cpus = ATASM_CPUS;
  private readonly parser: LineParser;
  private firstPass = this.emitter;
  private readonly paster = new Paster(this);
  private readonly endlessComments: Span[] = [];
  private procedure: { readonly opening: Span; readonly symbol: AtasmSymbol | undefined } | undefined = undefined;
  /** Whether `.DEF` looks only at the source above. In an operand that decides nothing, it sees all of it. */
  private looksAbove = false;
  /** Cleared by whatever makes the line at hand depend on its place, on a name or on the pass. */
  private isSettled = false;

  constructor(readonly job: AtasmJob) {
    super(job);
    this.options = job.options;
    this.parser = new LineParser({
      isMacro: (name) => this.macros.has(name),
      isSymbol: (name) => this.labels.find(name) !== undefined,
      macroNames: () => [...this.macros.keys()].map(({ text }) => text),
    });
    this.atariText = new AtariText(job.options.atascii);
    this.parser.atariText = this.atariText;
    this.parser.tokens = this.analysis?.tokens;
    this.names = this.parser.names;
    this.labels = new Labels(this, this.parser, job.options.mae ?? false);
    const defines = job.defines.map(([name, value = "1"]) => `${name}=${value || 0}`);
    this.defines = commandLineSource(defines);
  }

  get here(): number {
    return this.emitter.address & LAST_ADDRESS;
  }

  /** A result above $FFFF sticks there, and a negative one wraps. */
  word(value: MacExpression): number {
    return Math.min(this.evaluate(value), 0xffff) & 0xffff;
  }

  early(value: MacExpression, what: string): number {
    this.labels.nameAhead = undefined;
    this.looksAbove = true;
    const result = this.word(value);
    this.looksAbove = false;
    const ahead = this.labels.nameAhead as SymbolNode | undefined;
    if (ahead) throw forwardReference(this.span(ahead), what, this.labels.find(ahead.name));
    if (this.isUnknown) throw REPORTED;
    return result;
  }

  /** ATasm places what happens in a macro at the outermost call, and what happens in a repeat at its `.ENDR`. */
  reportedLine(line: Line, innermost: Frame | undefined): Line {
    let reported = line;
    for (let frame = innermost; frame?.call && frame.kind !== "file"; frame = frame.parent) {
      reported = (frame.kind === "repeat" && this.repeatEnds.get(frame.call.line)) || frame.call.line;
    }
    return reported;
  }

  override warn(diagnostic: Diagnostic): void {
    this.isSettled = false;
    if (this.switches.err && this.isLastPass) super.warn(diagnostic);
  }

  override lint(diagnostic: Diagnostic): void {
    this.isSettled = false;
    if (this.switches.err && this.isLastPass) super.lint(diagnostic);
  }

  /** `.OPT NO ERR` does not silence this. */
  notify(diagnostic: Diagnostic): void {
    super.warn(diagnostic);
  }

  statementOf(line: AtasmLine, isInMacroBody = false): Statement {
    if (line.statement !== undefined) return line.statement;
    const { parser } = this;
    const isLookingAhead = line !== this.line || !this.conditions.isLive;
    const statement = parser.parse(line, isLookingAhead, isInMacroBody);
    const isRunOnce = line === this.line && line.source instanceof PastedSource;
    if (!parser.isTentative && !isRunOnce) line.statement = statement;
    return statement;
  }

  /** A line of a macro as it was written, with its parameters. */
  bodyStatement(line: AtasmLine): Statement {
    return this.statementOf(line, true);
  }

  call(call: MacroCall): void {
    const macro = this.macros.get(call.name);
    if (macro === undefined) throw new Diagnostic("undefined-macro", "this macro is not defined here", this.span(call));
    const reader = this.paster.reader(macro, call);
    this.enter("macro", macro.symbol.name.text);
    this.expand(macro, call, reader);
    this.labels.leave();
  }

  enter(kind: "macro" | "repeat", name: string): void {
    this.labels.enter(kind, name);
    if (this.analysis) this.scope = this.labels.scope;
  }

  setSwitches(changes: Partial<Switches>): void {
    const { trace, wantsListing } = this.job;
    this.switches = { ...this.switches, ...changes };
    this.emitter.place({ use: this.switches.obj ? "stored" : "dropped" });
    if (changes.list === undefined || !this.isLastPass) return;
    if (changes.list && trace) this.lister ??= new Lister(this, true, wantsListing, true);
    this.lister?.switchTo(changes.list);
  }

  beginProcedure(label: Label, range: Range): void {
    if (this.procedure) {
      const notes = [{ message: "this one is still open", span: this.procedure.opening }];
      this.error(new Diagnostic("nested-procedure", "a .PROC cannot begin inside another", this.span(range), notes));
    }
    this.regions.next();
    this.procedure = { opening: this.span(range), symbol: undefined };
    this.procedure = { ...this.procedure, symbol: this.labels.defineLabel(label, this.here) };
  }

  endProcedure(range: Range): void {
    if (this.procedure === undefined) throw strayEnd(this.span(range), ".ENDP", ".PROC");
    if (this.procedure.symbol) this.procedure.symbol.lastLine = this.line.number;
    this.procedure = undefined;
  }

  protected readProgram(): void {
    const { job } = this;
    if (this.pass === 1) this.firstPass = this.emitter;
    const isTracing = job.trace === "always";
    const hasRows = this.isLastPass && (isTracing || job.wantsListing);
    this.lister = hasRows ? new Lister(this, isTracing, job.wantsListing, isTracing) : undefined;
    this.switches = { err: true, ill: job.cpu === "6502x", list: isTracing, obj: true, symdump: true };
    this.nearBranches = [];
    this.procedure = undefined;
    const { current, reported } = this.banks;
    this.banks = new Banks(this, current);
    // ATasm begins an added pass in the bank that ended the first, and labels before the first switch report that.
    if (this.labels.hasResized) this.banks.reported = reported;
    this.banks.startPass();
    this.labels.startPass();
    if (job.defines.length > 0) this.readSource(this.defines, this.defines.name, undefined);
    this.readSource(job.main, job.mainName ?? job.main.name, undefined);
    this.finishPass(this.conditions.innermost);
  }

  protected split(source: Source): AtasmLine[] {
    const { lines, endlessComment } = linesOf(source);
    if (endlessComment) this.endlessComments.push(endlessComment);
    return lines;
  }

  protected override execute(line: AtasmLine): void {
    // The trace shows more of a line than its bytes.
    if (line.cachedEnd > 0 && this.lister === undefined) {
      if (!this.conditions.isLive) return;
      this.banks.beforeBytes(line);
      return this.emitter.copy(this.firstPass.data, line.cachedStart, line.cachedEnd);
    }
    const statement = this.statementOf(line);
    const { kind } = statement;
    if (kind === Common.Empty && this.lister === undefined) return;
    const maySettle = this.pass === 1 && (kind === Kind.Instruction || kind === Kind.Data);
    if (maySettle && this.conditions.isLive && !this.analysis) this.runAndSettle(line, statement);
    else this.run(statement);
    if (this.analysis) this.scope = this.labels.scope;
  }

  /** Nothing holds on to a pasted line, so that it is cheap to collect. */
  protected override credited(line: AtasmLine): Line | undefined {
    return super.credited(line.source instanceof PastedSource ? line.source.template.line : line);
  }

  protected override runLive(statement: Statement): void {
    const offset = this.emitter.length;
    if (statement.kind === Common.MacroCall) this.call(statement);
    else super.runLive(statement);
    if (this.lister?.isOn) this.lister.show(statement, offset);
    if (statement.kind === Common.MacroStart) runAfterBlockEnd(this);
  }

  protected override condition(statement: Conditional<Special>): void {
    this.lister?.forgetLabel();
    super.condition(statement);
  }

  protected override instruction(statement: Instruction): void {
    super.instruction(statement);
    if (this.isUnknown && statement.value && SIZED_FORMS.includes(statement.form) && !statement.instruction.isBranch) {
      this.labels.noteUnsized();
    }
  }

  protected own(statement: Own): void {
    runOwn(this, statement);
  }

  protected label(label: Label): void {
    this.labels.defineLabel(label, this.here);
  }

  protected assign(assignment: Assignment): void {
    const { value, isVariable } = assignment;
    let result = 0;
    if (value instanceof Diagnostic) {
      this.error(value);
      this.isUnknown = true;
    } else {
      this.looksAbove = true;
      this.labels.equating = isVariable ? undefined : assignment.name;
      result = isVariable ? this.evaluate(value) & 0xffff : this.word(value);
      this.labels.equating = undefined;
      if (this.isUnknown) this.labels.noteUnsized();
      this.looksAbove = false;
    }
    // A name from the command line is a label, so the source cannot equate it again.
    if (this.line.source === this.defines) this.labels.defineLabel(assignment, result);
    else this.labels.assign(assignment, this.isUnknown ? 0 : result);
  }

  protected move({ kind, value }: Move): void {
    if (kind === Kind.Storage) return this.banks.moveTo(this.here + this.early(value, "the size"));
    const advances = value.kind === Node.Binary && value.operator === ADVANCE;
    if (advances) this.banks.needOrigin(value.left);
    // A wrong origin is still one, so that the lines after it have no errors of their own.
    this.banks.setOrigin(this.here);
    const address = advances ? this.here + this.early(value.right, "the size") : this.early(value, "the address");
    if (this.options.autoBank) this.banks.open();
    this.banks.setOrigin(address);
  }

  protected override defineMacro(start: MacroStart): void {
    const { title } = start;
    super.defineMacro(start);
    if (title instanceof Diagnostic) return;
    const symbol = this.labels.isDefinedAbove(title.name) ? this.labels.find(title.name) : undefined;
    if (symbol) throw duplicateLabel(this.span(title), symbol);
    if (!this.parser.isReserved(title.name)) return;
    throw new Diagnostic("reserved-name", "a macro cannot be named like an instruction", this.span(title));
  }

  protected override strayCondition(diagnostic: Diagnostic, { word }: Conditional<Special>): void {
    if (word === "else") throw diagnostic;
    this.lint(diagnostic);
  }

  protected override operand(opcode: Opcode, value: number, operand: MacExpression): number {
    const { mode, mnemonic } = opcode;
    // The reach of a branch and of page zero is checked only after the first pass.
    if (value > 0xff && opcode.width === 1) this.isSettled = false;
    if (value <= 0xff && mode === "rel" && !this.labels.isCodeAddress(operand)) return value;
    if (value <= 0xff && mode === "aby" && WITHOUT_LOW_Y.includes(mnemonic)) {
      this.error(
        new Diagnostic("addressing-mode", `${mnemonic} takes ,Y only with an address above 255`, this.span(operand)),
      );
    }
    return super.operand(opcode, value, operand);
  }

  protected override tooFar(mnemonic: string, distance: number, operand: Range): Diagnostic {
    return branchTooFar(this.span(operand), distance, [jumpInstead(mnemonic)]);
  }

  protected checkByte(value: number, range: Range): void {
    if (value <= 0xff) return;
    const message = `${dollarHex(value)} does not fit in a byte, and is cut to ${dollarHex(value & 0xff)}`;
    this.warn(
      new Diagnostic("truncated-value", message, this.span(range), [
        { message: "< takes the low byte without a warning" },
      ]),
    );
  }

  protected beforeBytes(range: Range): void {
    this.banks.beforeBytes(range);
  }

  protected marksEnd(_isText: boolean, isLast: boolean): boolean {
    return isLast;
  }

  protected symbolValue(node: SymbolNode): number {
    this.isSettled = false;
    return this.labels.valueOf(node);
  }

  protected hereValue(): number {
    this.isSettled = false;
    return this.here;
  }

  protected specialValue(node: SpecialNode<Special>): number {
    this.isSettled = false;
    const { labels } = this;
    const { special } = node;
    if ("index" in special)
      return this.noValue(new Diagnostic("syntax", "a parameter has no value here", this.span(node)));
    const { name } = special.symbol;
    const symbol = labels.find(name);
    if (special.is === "bank") {
      labels.valueOf(special.symbol);
      return symbol?.bank ?? 0;
    }
    if (symbol) this.analysis?.reference(symbol, this.span(special.symbol), false);
    if (special.is === "referenced") return +labels.isReferenced(name);
    return +(this.looksAbove ? labels.isDefinedAbove(name) : symbol !== undefined);
  }

  /** Of a line whose bytes no pass can change, only those are kept. That spares the garbage collector its tree. */
  private runAndSettle(line: AtasmLine, statement: Statement): void {
    const start = this.emitter.length;
    this.isSettled = true;
    this.runLive(statement);
    if (!this.isSettled || this.diagnostics.errorCount > 0) return;
    line.cachedStart = start;
    line.cachedEnd = this.emitter.length;
    line.statement = undefined;
  }

  private finishPass(open: OpenCondition | undefined): void {
    if (open && this.conditions.isLive) this.lint(unclosedCondition(open, ".ENDIF"));
    else if (open) this.error(unclosedCondition(open, ".ENDIF"));
    if (this.procedure) this.error(unclosedBlock(this.procedure.opening, "procedure", ".ENDP"));
    for (const span of this.endlessComments) this.lint(unclosedBlock(span, "comment", "*/"));
    this.labels.finishPass();
  }
}
