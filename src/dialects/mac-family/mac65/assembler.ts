// Executes MAC/65's lines on the engine, in two passes. Each pass chooses page zero by the value that it knows, so the
// two can disagree, and a label then has a phase error. If macros define symbols, a dry run comes between: see calls.ts.

import { displayText } from "../../../base/text.js";
import type { Opcode } from "../../../cpu/instruction-set.js";
import { Diagnostic, Halt } from "../../../diagnostics/diagnostic.js";
import { AtariText, MULTIBYTE_CHARACTER } from "../../../engine/atari-text.js";
import type { Job } from "../../../engine/dialect.js";
import { Engine, type Language } from "../../../engine/engine.js";
import { forwardReference, noOrigin } from "../../../engine/errors.js";
import { isCached } from "../../../engine/line-cache.js";
import type { Macro } from "../../../engine/macros.js";
import { runTwice } from "../../../engine/passes.js";
import { Common, type FileName } from "../../../engine/statements.js";
import type { Scope } from "../../../engine/symbols.js";
import { isKnown, numberOf, type Value, waitsFor } from "../../../engine/value.js";
import { commandLineSource, type Range, type Source, type Span, textOf } from "../../../source/source.js";
import { type NameNode, Node, type SpecialNode } from "../../../syntax/expression.js";
import type { Name } from "../../../syntax/names.js";
import { CodeWriter } from "../shared/code-writer.js";
import { Regions } from "../shared/regions.js";
import { MACRO_BLOCK } from "../shared/rules.js";
import { type Instruction, Kind, type MacExpression, type Move, partsOf, type Special } from "../shared/syntax.js";
import { Arguments } from "./arguments.js";
import { Calls } from "./calls.js";
import { undefinedMacro } from "./errors.js";
import { WORD } from "./expression-parser.js";
import { includedSource } from "./includes.js";
import { Labels } from "./labels.js";
import { linesOf } from "./lines.js";
import { Lister } from "./lister.js";
import type { Mac65Options } from "./options.js";
import { Layout } from "./pages.js";
import { LineParser, MAC65_CPUS } from "./parser.js";
import { DATA_BYTE, RULES } from "./rules.js";
import {
  type Call,
  DEFAULT_SWITCHES,
  type Mac65Line,
  type Mac65Statement,
  OFFSET_SETTING,
  type Own,
  type Setting,
} from "./syntax.js";

/** What the ASM command says, beyond the job. */
export interface AsmCommand {
  /** Without an object file, bytes are stored only under `.OPT OBJ`. */
  readonly hasObjectFile: boolean;
  /** The main source's name for the listing, if it is read from a disk and not from memory. */
  readonly diskName?: string | undefined;
}

export class Mac65Assembler implements Language<Mac65Line, Special> {
  readonly engine: Engine<Mac65Line, Special>;
  readonly regions: Regions;
  readonly calls = new Calls();
  readonly layout = new Layout();
  readonly switches = { ...DEFAULT_SWITCHES };
  lister: Lister | undefined = undefined;

  private readonly parser: LineParser;
  private readonly labels: Labels;
  private readonly arguments: Arguments;
  private readonly writer: CodeWriter;
  private readonly defines: Source;
  /** The macros of the first pass, which the second knows from its start. */
  private firstMacros = new Map<Name, Macro<Mac65Line>>();
  /** The lines of `*=` and `.DS` that had no value in the first pass. */
  private readonly unknownMoves = new Set<Mac65Line>();
  /** The places of the errors that the editor reports as a line is entered, whatever the pass and `.OPT` are. */
  private readonly syntaxErrors = new Set<Span | undefined>();
  private hasOrigin = false;
  private hasEnded = false;
  private includeDepth = 0;
  private includeCount = 0;
  /** What `.SET 6` adds to load addresses. */
  private offset = 0;

  constructor(
    private readonly job: Job<Mac65Options>,
    private readonly command: AsmCommand = { hasObjectFile: true },
  ) {
    const statementsOf = (line: Mac65Line): readonly Mac65Statement[] => partsOf(this.beginLine(line, false));
    this.engine = new Engine(job, { ...RULES, macros: { ...MACRO_BLOCK, statementsOf } }, this);
    const { engine } = this;
    this.parser = new LineParser(job.cpu ?? MAC65_CPUS[0]!);
    this.parser.atariText = new AtariText(job.options.atascii);
    this.parser.tokens = engine.analysis?.tokens;
    this.regions = new Regions(engine.scopes.global);
    this.labels = new Labels(engine, this.regions, this.calls, (symbol, isDefinition) =>
      this.lister?.refer(symbol, isDefinition),
    );
    this.arguments = new Arguments(engine, this.calls);
    this.writer = new CodeWriter(engine, {
      byteField: DATA_BYTE,
      hasByteAddend: false,
      endMarks: "strings",
      word: (operand) => engine.evaluator.evaluate(operand),
      beforeBytes: (range) => this.needOrigin(range),
      reviewOperand: (opcode, value, statement) => this.reviewOperand(opcode, value, statement),
      textOf: (item) =>
        item.kind === Node.Special && item.special.is === "textParameter"
          ? this.arguments.textOf(item.special, item)
          : undefined,
    });
    this.defines = commandLineSource(job.defines.map(([name, value]) => `${name} = ${value ?? 1}`));
  }

  get knownMacros(): Macro<Mac65Line>[] {
    return [...new Map([...this.firstMacros, ...this.engine.macros!.defined]).values()];
  }

  assemble(): void {
    const { engine } = this;
    const readingDiagnostics = (): Diagnostic[] =>
      engine.report.diagnostics.list.filter(
        ({ code, span }) => code === "built-in-file" || this.syntaxErrors.has(span),
      );
    let ofFirstPass: Diagnostic[] = [];
    runTwice(engine, () => {
      this.firstMacros = new Map(engine.macros!.defined);
      ofFirstPass = readingDiagnostics();
      return !this.calls.haveDefined || this.labels.withoutChanges(() => engine.runPass(false));
    });
    if (!engine.position.isLastPass) return;
    // A file may be included in the first pass only.
    const met = new Set(readingDiagnostics().map(({ span }) => span?.line));
    for (const diagnostic of ofFirstPass)
      if (!met.has(diagnostic.span?.line)) engine.report.diagnostics.add(diagnostic);
  }

  readProgram(): void {
    const { job, engine, command } = this;
    const { pass, isLastPass } = engine.position;
    for (const part of [this.labels, this.layout, this.regions]) part.startPass();
    this.calls.startPass(pass > 1 && !isLastPass);
    Object.assign(this.switches, DEFAULT_SWITCHES, { obj: command.hasObjectFile });
    this.layout.fileName = command.diskName;
    this.hasOrigin = this.hasEnded = false;
    this.offset = 0;
    this.startSegment(0);
    if (job.defines.length > 0) engine.reader.readSource(this.defines);
    if (isLastPass && job.wantsListing) this.lister = new Lister(engine, this, job.options);
    engine.reader.readSource(job.main);
  }

  /** Only the second pass has errors, and under `.OPT NO ERR` MAC/65 goes on as if all were well. */
  review(diagnostic: Diagnostic, isFatal: boolean): Diagnostic | undefined {
    if (isFatal || diagnostic.severity !== "error" || this.syntaxErrors.has(diagnostic.span)) return diagnostic;
    // MAC/65 lets any condition stay open at the end.
    if (!this.engine.position.isLastPass || diagnostic.code === "unclosed-condition") return undefined;
    if (!this.switches.err) return { ...diagnostic, code: "hidden-error", severity: "warning", isLint: true };
    this.lister?.showError(diagnostic);
    return diagnostic;
  }

  splitLines(source: Source): readonly Mac65Line[] {
    const { files, position } = this.engine;
    return linesOf(source, files, position.frame && position.span());
  }

  execute(line: Mac65Line): void {
    const { cache, conditionals, emitter, position, reader } = this.engine;
    if (isCached(line) && this.hasOrigin) return conditionals.isLive ? cache.replay(line) : undefined;
    const statement = this.beginLine(line, true);
    // The listing shows more of a line than its bytes, and a macro's line may have other bytes in each call.
    const mayCache = position.pass === 1 && !this.job.wantsListing && !this.calls.isInside && !line.diagnostic;
    if (mayCache && (statement.kind === Kind.Instruction || statement.kind === Kind.Data)) {
      const offset = emitter.length;
      cache.watch();
      this.run(statement);
      if (cache.offer(line, emitter.length - offset)) line.statement = undefined;
    } else this.run(statement);
    if (this.hasEnded) reader.leave();
  }

  currentScope(): Scope {
    return this.regions.current;
  }

  holds(test: MacExpression): boolean {
    const value = this.labels.currentValue(test);
    this.labels.suspectForward(value, test, "this condition can change between them: the first pass does not know");
    this.lister?.showValue(numberOf(value));
    return numberOf(value) !== 0;
  }

  symbolValue(node: NameNode): Value {
    this.arguments.lastText = node.name;
    return this.labels.valueOf(node);
  }

  hereValue(): number {
    return this.labels.here;
  }

  specialValue(node: SpecialNode<Special>): Value {
    const { special } = node;
    if ("index" in special) return this.arguments.valueOf(special, node);
    this.arguments.lastText = special.symbol.name;
    return this.labels.answer(special);
  }

  /** Parses and lists a line that is executed, or one that is captured for a macro. */
  private beginLine(line: Mac65Line, isExecuted: boolean): Mac65Statement {
    const { position, report } = this.engine;
    line.statement ??= this.parser.parse(line);
    this.lister?.beginLine(line, isExecuted ? line.statement : undefined);
    if (line.diagnostic && (!isExecuted || position.frame!.kind === "file")) {
      this.syntaxErrors.add(line.diagnostic.span);
      report.error(line.diagnostic);
    }
    return line.statement;
  }

  private run(statement: Mac65Statement): void {
    const { engine } = this;
    if (!engine.conditionals.isLive && statement.kind !== Kind.Row && statement.kind !== Common.Conditional) return;
    switch (statement.kind) {
      case Kind.Row:
        for (const part of statement.parts) this.run(part);
        return;
      case Kind.Instruction:
      case Kind.Data:
      case Kind.Floats:
        return this.writer.write(statement);
      case Kind.Label:
        return this.labels.defineLabel(statement);
      case Kind.Assignment: {
        const value = this.labels.assign(statement);
        return this.lister?.showValue(value);
      }
      case Kind.Origin:
      case Kind.Storage:
        return this.move(statement);
      case Kind.Local:
        return this.regions.next();
      case Kind.Own:
        return this.own(statement);
      case Common.Include:
        return this.include(statement.file);
      case Common.MacroStart: {
        const { symbol } = engine.macros!.define(statement);
        return this.lister?.referToMacro(symbol.name, engine.position.line);
      }
      default:
        return engine.execute(statement);
    }
  }

  private own(statement: Own): void {
    const { position, report } = this.engine;
    switch (statement.is) {
      case "call":
        return this.call(statement);
      case "options":
        for (const [name, isOn] of statement.changes) {
          this.switches[name] = isOn;
          if (name === "obj") this.startSegment(this.labels.here);
        }
        return;
      case "set":
      case "tab":
        return this.setting(statement);
      case "title":
      case "page":
        return this.layout.setHeading(statement.is, statement.text?.bytes);
      case "error": {
        const message = statement.text ? displayText(statement.text.bytes) : ".ERROR";
        throw new Diagnostic("user-error", message, position.span(statement));
      }
      case "lint":
        // MAC/65 never met UTF-8, so the drop-in tells of it even in a script (utf8-in-a-string-is-not-silent).
        return report[statement.diagnostic.code === MULTIBYTE_CHARACTER ? "warn" : "lint"](statement.diagnostic);
      case "end":
        // `.END` does nothing in what MAC/65 reads from a disk, be it an include or the main source.
        this.hasEnded = this.includeDepth === 0 && this.command.diskName === undefined;
    }
  }

  /** The end of a file starts a segment. MAC/65 has no nested includes, and they start none (nested-include). */
  private include(file: FileName): void {
    const { position, reader, report } = this.engine;
    const span = position.span(file);
    const source = includedSource(file.text, span, (name) => reader.findSource(name, span), report);
    const { fileName } = this.layout;
    const count = ++this.includeCount;
    this.includeDepth++;
    this.showFileName(file.text);
    reader.readSource(source, source.name, span);
    this.showFileName(fileName);
    if (--this.includeDepth === 0 && this.includeCount === count) this.startSegment(this.labels.here);
  }

  private showFileName(fileName: string | undefined): void {
    this.lister?.endLine();
    this.layout.fileName = fileName;
  }

  private reviewOperand({ mode }: Opcode, value: Value, { value: operand }: Instruction): boolean {
    if (typeof value !== "number" && value.isKnown && (mode === "zp" || mode === "zpx" || mode === "zpy")) {
      this.labels.suspectForward(
        value,
        operand!,
        "this operand is shorter in the second: the first pass does not know",
      );
    }
    return true;
  }

  private needOrigin(range: Range): void {
    const { position, report } = this.engine;
    if (this.hasOrigin || !this.switches.obj || !position.isLastPass) return;
    this.hasOrigin = true;
    report.error(noOrigin(position.span(range), "*= $3000"));
  }

  /** If the first pass lacked this address, no later one is known, so the assembly ends here. */
  private move({ kind, value: operand }: Move): void {
    const { position, evaluator } = this.engine;
    const value = evaluator.evaluate(operand);
    if (position.pass === 1 && !isKnown(value)) this.unknownMoves.add(position.line);
    if (position.isLastPass && this.unknownMoves.has(position.line)) {
      const span = position.span(operand);
      const name = isKnown(value) ? waitsFor(value)?.node.name : undefined;
      if (name) throw new Halt(forwardReference(span, "an address", this.regions.scopeOf(name).find(name)));
      const message = `an address must be known here, but "${textOf(span)}" has no value yet`;
      throw new Halt(new Diagnostic("forward-reference", message, span));
    }
    this.hasOrigin = true;
    this.startSegment(((kind === Kind.Storage ? this.labels.here : 0) + numberOf(value)) & WORD);
  }

  private startSegment(runAddress: number): void {
    const use = this.switches.obj ? "stored" : "dropped";
    this.engine.emitter.place({ runAddress, loadAddress: (runAddress + this.offset) & WORD, use, isBreak: true });
  }

  private setting({ is, values }: Setting): void {
    const { position, evaluator } = this.engine;
    const [first = 0, second = 0, third = 0] = values.map((value) => numberOf(evaluator.evaluate(value)));
    if (is === "tab") return this.layout.setTabs([first, second, third]);
    if (first < OFFSET_SETTING) return this.layout.set(first, second);
    if (first > OFFSET_SETTING) {
      throw new Diagnostic(
        "unknown-setting",
        `there is no setting ${first}: .SET has 0 to 6`,
        position.span(values[0]),
      );
    }
    this.offset = second;
    this.startSegment(this.labels.here);
  }

  private call(call: Call): void {
    const { position, scopes, macros } = this.engine;
    const above = macros!.defined.get(call.name);
    const macro = above ?? this.firstMacros.get(call.name);
    if (macro === undefined) {
      if (call.otherwise) return this.writer.write(call.otherwise);
      if (!position.isLastPass) return;
      throw undefinedMacro(position.span(call), this.knownMacros);
    }
    if (!above)
      this.labels.suspect ??= { message: "this call may come before its macro is defined", span: position.span(call) };
    this.lister?.referToMacro(call.name, position.line);
    this.calls.enter(scopes.expansionCount, call, this.arguments.of(call));
    macros!.expand(macro, call, []);
    this.lister?.beginLine(macro.closingLine, undefined);
    this.calls.leave();
  }
}
