// Executes ATasm's lines on the engine. Page zero is chosen by an operand's final value, so passes repeat until no
// symbol changes.

import { dollarHex } from "../../../base/text.js";
import type { Opcode } from "../../../cpu/instruction-set.js";
import { Form } from "../../../cpu/modes.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { AtariText } from "../../../engine/atari-text.js";
import { type BlockSyntax, captureBlock } from "../../../engine/blocks.js";
import type { Job } from "../../../engine/dialect.js";
import { Engine, type Language } from "../../../engine/engine.js";
import { duplicateLabel, outOfRange, strayEnd, unclosedBlock } from "../../../engine/errors.js";
import { type Field, USUAL_FIELDS } from "../../../engine/fields.js";
import { isCached } from "../../../engine/line-cache.js";
import { Common, type MacroStart } from "../../../engine/statements.js";
import type { Scope } from "../../../engine/symbols.js";
import { isKnown, numberOf, type Value } from "../../../engine/value.js";
import { commandLineSource, type Range, type Source, type Span } from "../../../source/source.js";
import { type NameNode, Node, type SpecialNode } from "../../../syntax/expression.js";
import { ListReader } from "../../../syntax/lines.js";
import { CodeWriter } from "../shared/code-writer.js";
import { CONDITIONAL_SPELLINGS, MACRO_BLOCK } from "../shared/rules.js";
import {
  type Instruction,
  Kind,
  type Label,
  type MacExpression,
  type Move,
  partsOf,
  type Special,
} from "../shared/syntax.js";
import { Banks } from "./banks.js";
import { ADVANCE } from "./directives.js";
import { NEEDS_SEMICOLON } from "./expression-parser.js";
import { AtasmSymbol, Labels } from "./labels.js";
import { linesOf } from "./lines.js";
import { Lister } from "./lister.js";
import { emitLongBranch, type NearBranch } from "./long-branches.js";
import { ATASM_CPUS, WITHOUT_LOW_Y } from "./mnemonics.js";
import type { AtasmOptions } from "./options.js";
import { executeOwn } from "./own-statements.js";
import { Parameters } from "./parameters.js";
import { LineParser } from "./parser.js";
import { ReportedLines } from "./reported-lines.js";
import type { AtasmLine, Own, Statement, Switches } from "./syntax.js";

export interface AtasmJob extends Job<AtasmOptions> {
  /** The main source as the user spelt it. */
  readonly mainName?: string;
  /** When rows go to the trace: from the start, or once `.OPT LIST` asks. Without it there is no trace. */
  readonly trace?: "always" | "onRequest" | undefined;
}

const SIZED_FORMS = [Form.Address, Form.AddressX, Form.AddressY];
const REPEAT_NAME = "repeat block";
const USUAL_SWITCHES: Switches = { err: true, ill: false, list: false, obj: true, symdump: true };

const BYTE: Field = {
  ...USUAL_FIELDS.immediate,
  complain(report, value, span) {
    const message = `${dollarHex(value)} does not fit in a byte, and is cut to ${dollarHex(value & 0xff)}`;
    const notes = [{ message: "< takes the low byte without a warning" }];
    report.warn(new Diagnostic("truncated-value", message, span, notes));
  },
};

const RULES = {
  symbolClass: AtasmSymbol,
  conditionals: {
    spellings: CONDITIONAL_SPELLINGS,
    afterElse: "skip",
    toleratedWithoutIf: ["elseIf", "end"],
    mayStayOpen: true,
  },
  forwardInConstants: "indirect",
  hasFixedSizes: false,
  hasOneErrorPerExpression: true,
  cpus: ATASM_CPUS,
  fields: { ...USUAL_FIELDS, immediate: BYTE },
  hasConditionalJumps: true,
  indirectJumpBug: "lint",
} as const;

export class AtasmAssembler implements Language<AtasmLine, Special> {
  readonly engine: Engine<AtasmLine, Special, AtasmSymbol>;
  readonly banks: Banks;
  readonly labels: Labels;
  readonly writer: CodeWriter;
  readonly switches = { ...USUAL_SWITCHES };
  readonly reportedLines = new ReportedLines();
  /** The definitions of the command line, one on each line. */
  readonly defines: Source;
  lister: Lister | undefined = undefined;
  nearBranches: NearBranch[] = [];

  private readonly parser: LineParser;
  private readonly endlessComments: Span[] = [];
  private procedure: { readonly opening: Span; symbol?: AtasmSymbol | undefined } | undefined = undefined;
  private readonly repeatBlock: BlockSyntax<AtasmLine> = {
    noun: "repeat",
    opener: ".REPT",
    closer: ".ENDR",
    openerKind: Kind.Repeat,
    closerKind: Kind.RepeatEnd,
    statementsOf: (line) => partsOf(this.statementOf(line)),
    nestingError: (span) =>
      new Diagnostic("nested-repeat", "a .REPT cannot be written inside another", span, [
        { message: "put the inner one in a macro, and call that here" },
      ]),
  };

  constructor(private readonly job: AtasmJob) {
    const atariText = new AtariText(job.options.atascii);
    const substitution = new Parameters({
      atariText,
      isLive: () => engine.conditionals.isLive,
      statementOf: (line) => this.statementOf(line, true),
      valueOf: (name) => this.labels.parameterNumber(name),
    });
    const statementsOf = (line: AtasmLine): readonly Statement[] => partsOf(this.statementOf(line, true));
    this.engine = new Engine(job, { ...RULES, macros: { ...MACRO_BLOCK, statementsOf, substitution } }, this);
    const { engine } = this;
    const { defined } = engine.macros!;
    this.parser = new LineParser({
      isMacro: (name) => defined.has(name),
      isSymbol: (name) => this.labels.find(name) !== undefined,
      macroNames: () => [...defined.keys()].map(({ text }) => text),
    });
    this.parser.atariText = atariText;
    this.parser.tokens = engine.analysis?.tokens;
    this.banks = new Banks(engine, job.options.autoBank ?? false);
    this.labels = new Labels(engine, this, this.parser, job.options.mae ?? false);
    this.writer = new CodeWriter(engine, {
      byteField: BYTE,
      hasByteAddend: true,
      endMarks: "lastItem",
      word: (operand) => this.labels.word(operand),
      beforeBytes: (range) => this.banks.beforeBytes(range),
      reviewOperand: (opcode, value, statement) => this.reviewOperand(opcode, value, statement),
    });
    this.defines = commandLineSource(job.defines.map(([name, value = "1"]) => `${name}=${value || 0}`));
  }

  readProgram(): void {
    const { job, engine } = this;
    const isTracing = job.trace === "always";
    const hasRows = engine.position.isLastPass && (isTracing || job.wantsListing);
    this.lister = hasRows ? new Lister(engine, this, isTracing, job.wantsListing) : undefined;
    Object.assign(this.switches, USUAL_SWITCHES, { ill: job.cpu === "6502x" });
    this.nearBranches = [];
    this.procedure = undefined;
    this.banks.startPass(this.labels.hasResized);
    this.labels.startPass();
    if (job.defines.length > 0) engine.reader.readSource(this.defines);
    engine.reader.readSource(job.main, job.mainName);
  }

  finishPass(): void {
    const { report } = this.engine;
    if (this.procedure) report.error(unclosedBlock(this.procedure.opening, "procedure", ".ENDP"));
    for (const span of this.endlessComments) report.lint(unclosedBlock(span, "comment", "*/"));
    this.labels.finishPass();
  }

  /** `.OPT NO ERR` silences all warnings but those of `.NOTIFY`. */
  review(diagnostic: Diagnostic): Diagnostic | undefined {
    const isAlwaysShown = diagnostic.severity === "error" || diagnostic.code === "user-message";
    return isAlwaysShown || (this.switches.err && this.engine.position.isLastPass) ? diagnostic : undefined;
  }

  splitLines(source: Source): AtasmLine[] {
    const { lines, endlessComment } = linesOf(source);
    if (endlessComment) this.endlessComments.push(endlessComment);
    return lines;
  }

  execute(line: AtasmLine): void {
    const { cache, conditionals, emitter } = this.engine;
    // The trace shows more of a line than its bytes.
    if (isCached(line) && this.lister === undefined) {
      if (!conditionals.isLive) return;
      this.banks.beforeBytes(line);
      return cache.replay(line);
    }
    const statement = this.statementOf(line);
    if (statement.kind === Common.Empty && this.lister === undefined) return;
    if (statement.kind !== Kind.Instruction && statement.kind !== Kind.Data) return this.run(statement);
    const offset = emitter.length;
    cache.watch();
    this.run(statement);
    if (cache.offer(line, emitter.length - offset)) line.statement = undefined;
  }

  currentScope(): Scope {
    return this.labels.scope;
  }

  holds(test: MacExpression): boolean {
    return this.labels.requireWord(test, "a condition") !== 0;
  }

  findSymbol({ name }: NameNode): AtasmSymbol | undefined {
    return this.labels.find(name);
  }

  symbolValue(node: NameNode): Value {
    return this.labels.valueOf(node);
  }

  hereValue(): number {
    return this.banks.here;
  }

  specialValue(node: SpecialNode<Special>): Value {
    const { evaluator, position } = this.engine;
    if (!("index" in node.special)) return this.labels.answer(node.special);
    return evaluator.fail(new Diagnostic("syntax", "a parameter has no value here", position.span(node)));
  }

  private statementOf(line: AtasmLine, isInMacroBody = false): Statement {
    if (line.statement !== undefined) return line.statement;
    const { position, conditionals } = this.engine;
    const isCurrent = line === position.line;
    const statement = this.parser.parse(line, !isCurrent || !conditionals.isLive, isInMacroBody);
    if (!this.parser.isTentative) line.statement = statement;
    return statement;
  }

  private run(statement: Statement): void {
    const { engine } = this;
    if (statement.kind === Kind.Row) for (const part of statement.parts) this.run(part);
    else if (statement.kind === Common.Conditional) {
      this.lister?.forgetLabel();
      engine.execute(statement);
    } else if (engine.conditionals.isLive) {
      const offset = engine.emitter.length;
      this.runLive(statement);
      if (this.lister?.isOn && statement.kind !== Common.MacroStart) this.lister.show(statement, offset);
    }
  }

  private runLive(statement: Exclude<Statement, { kind: Kind.Row }>): void {
    const { engine, labels } = this;
    switch (statement.kind) {
      case Kind.Instruction:
      case Kind.Data:
      case Kind.Floats:
        return this.writer.write(statement);
      case Kind.Label:
        return void labels.defineLabel(statement, this.banks.here);
      case Kind.Assignment:
        return labels.assign(statement, engine.position.line.source === this.defines);
      case Kind.Origin:
      case Kind.Storage:
        return this.move(statement);
      case Kind.Local:
        return labels.regions.next();
      case Kind.Repeat:
        return this.repeat(statement, statement.count);
      case Kind.RepeatEnd:
        throw strayEnd(engine.position.span(statement), ".ENDR", ".REPT");
      case Kind.Own:
        return this.own(statement);
      case Common.MacroStart:
        return this.defineMacro(statement);
      default:
        return engine.execute(statement);
    }
  }

  private own(statement: Own): void {
    const { engine } = this;
    if (statement.is === "procedure") return this.beginProcedure(statement.label, statement);
    if (statement.is === "endProcedure") return this.endProcedure(statement);
    if (statement.is === "options") return this.setSwitches(statement.switches);
    if (statement.is === "longBranch") {
      this.banks.beforeBytes(statement);
      const target = this.labels.word(statement.target);
      const near = emitLongBranch(engine, statement, target, this.reportedLines.of(engine.position));
      if (near) this.nearBranches.push(near);
      return;
    }
    const result = executeOwn(this, statement);
    if (result && this.lister) this.lister.result = result;
  }

  /** A branch's operand below 256 is the displacement itself, unless it is an address of code. */
  private reviewOperand({ mode, mnemonic }: Opcode, value: Value, { form, value: operand }: Instruction): boolean {
    if (mode === "rel") return numberOf(value) > 0xff || this.labels.isCodeAddress(operand!);
    if (!isKnown(value)) {
      if (SIZED_FORMS.includes(form)) this.labels.noteUnsized(value);
    } else if (mode === "aby" && numberOf(value) <= 0xff && WITHOUT_LOW_Y.includes(mnemonic)) {
      const message = `${mnemonic} takes ,Y only with an address above 255`;
      this.engine.report.error(new Diagnostic("addressing-mode", message, this.engine.position.span(operand)));
    }
    return true;
  }

  private move({ kind, value }: Move): void {
    const { banks, labels } = this;
    if (kind === Kind.Storage) return banks.moveTo(banks.here + labels.requireWord(value, "the size"));
    const advances = value.kind === Node.Binary && value.operator === ADVANCE;
    if (advances) banks.needOrigin(value.left);
    // A wrong origin is still one, so that the lines after it have no errors of their own.
    banks.setOrigin(banks.here);
    const address = advances
      ? banks.here + labels.requireWord(value.right, "the size")
      : labels.requireWord(value, "the address");
    if (banks.isAutomatic) banks.open();
    banks.setOrigin(address);
  }

  private setSwitches(changes: Partial<Switches>): void {
    const { engine, job } = this;
    Object.assign(this.switches, changes);
    engine.emitter.place({ use: this.switches.obj ? "stored" : "dropped" });
    if (changes.list === undefined || !engine.position.isLastPass) return;
    if (changes.list && job.trace) this.lister ??= new Lister(engine, this, true, job.wantsListing);
    this.lister?.switchTo(changes.list);
  }

  private beginProcedure(label: Label, range: Range): void {
    const opening = this.engine.position.span(range);
    if (this.procedure) {
      const notes = [{ message: "this one is still open", span: this.procedure.opening }];
      this.engine.report.error(
        new Diagnostic("nested-procedure", "a .PROC cannot begin inside another", opening, notes),
      );
    }
    this.labels.regions.next();
    this.procedure = { opening };
    this.procedure.symbol = this.labels.defineLabel(label, this.banks.here);
  }

  private endProcedure(range: Range): void {
    const { position } = this.engine;
    if (this.procedure === undefined) throw strayEnd(position.span(range), ".ENDP", ".PROC");
    if (this.procedure.symbol) this.procedure.symbol.lastLine = position.line.number;
    this.procedure = undefined;
  }

  private defineMacro(start: MacroStart): void {
    const { symbol, closingLine } = this.engine.macros!.define(start);
    const span = this.engine.position.span(symbol);
    const label = this.labels.isDefinedAbove(symbol.name) && this.labels.find(symbol.name);
    if (label) throw duplicateLabel(span, label);
    if (this.parser.isReserved(symbol.name)) {
      throw new Diagnostic("reserved-name", "a macro cannot be named like an instruction", span);
    }
    if (this.lister?.isOn) this.lister.forgetLabel();
    this.runAfterBlockEnd(closingLine);
  }

  private repeat(opening: Range, rounds: MacExpression | Diagnostic): void {
    const { position, reader, report, scopes, budget } = this.engine;
    const { errorCount } = report;
    const span = position.span(opening);
    const { body, closingLine } = captureBlock(reader, report, this.repeatBlock, span);
    if (scopes.expansion === undefined) this.reportedLines.repeatEnds.set(position.line, closingLine);
    if (report.errorCount > errorCount) return;
    if (rounds instanceof Diagnostic) throw rounds;
    // A label after `.ENDR` is like one in a macro: the symbol files leave it out.
    scopes.enterExpansion("macro", REPEAT_NAME);
    this.runAfterBlockEnd(closingLine);
    scopes.leaveExpansion();
    const count = this.labels.requireWord(rounds, "a repeat count");
    const exact = count > 0x7fff ? numberOf(this.labels.evaluate(rounds)) : count;
    if (exact < 0) throw outOfRange(position.span(rounds), "a repeat count", exact, 0, 0xffff);
    if (count === 0) report.warn(new Diagnostic("empty-repeat", "the count is 0, so nothing is repeated", span));
    budget.spend(count);
    for (let round = 0; round < count; round++) reader.expand("repeat", REPEAT_NAME, span, new ListReader(body));
  }

  /** ATasm assembles the words after `.ENDM` or `.ENDR` as soon as it has the block, unless they are no statements. */
  private runAfterBlockEnd(closingLine: AtasmLine): void {
    const { position, report } = this.engine;
    const parts = partsOf(this.statementOf(closingLine));
    const rest = parts.slice(parts.findIndex(({ kind }) => kind === Common.MacroEnd || kind === Kind.RepeatEnd) + 1);
    if (rest.length === 0 || rest.some(({ kind }) => kind === Common.Invalid)) return;
    const openingLine = position.line;
    position.line = closingLine;
    try {
      const message = "the words after the end of the block are assembled too";
      report.lint(new Diagnostic("comment-or-operand", message, position.span(), [NEEDS_SEMICOLON]));
      for (const part of rest) this.run(part);
    } catch (thrown) {
      report.recover(thrown);
    }
    position.line = openingLine;
  }
}
