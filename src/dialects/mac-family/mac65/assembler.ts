// Executes MAC/65's statements, in two passes. Each pass chooses page zero by the value that it knows, so the
// two can disagree, and a label then has a phase error. If macros define symbols, the second is rehearsed: see
// calls.ts.

import { displayText } from "../../../base/text.js";
import type { Opcode } from "../../../cpu/instruction-set.js";
import { BRANCH_LENGTH } from "../../../cpu/instruction-set.js";
import { Diagnostic, Halt } from "../../../diagnostics/diagnostic.js";
import { AtariText, MULTIBYTE_CHARACTER } from "../../../engine/atari-text.js";
import type { Job } from "../../../engine/dialect.js";
import { forwardReference, noOrigin, outOfRange } from "../../../engine/errors.js";
import type { Conditional, FileName, MacroStart } from "../../../engine/statements.js";
import { commandLineSource, type Range, type Source, textOf } from "../../../source/source.js";
import { Node, type SpecialNode, type SymbolNode } from "../../../syntax/expression.js";
import { ListReader } from "../../../syntax/lines.js";
import type { Name } from "../../../syntax/names.js";
import { FamilyAssembler } from "../shared/assembler.js";
import type { Macro } from "../shared/macros.js";
import { type Assignment, Kind, type Label, type MacExpression, type Move, type Special } from "../shared/syntax.js";
import { Arguments } from "./arguments.js";
import { Calls } from "./calls.js";
import { undefinedMacro } from "./errors.js";
import { WORD } from "./expression-parser.js";
import { BUILT_IN_FILE, includedSource } from "./includes.js";
import { Labels } from "./labels.js";
import { linesOf } from "./lines.js";
import { Lister } from "./lister.js";
import type { Mac65Options } from "./options.js";
import { Layout } from "./pages.js";
import { LineParser, MAC65_CPUS } from "./parser.js";
import {
  type Call,
  DEFAULT_SWITCHES,
  type Mac65Line,
  type Mac65Statement,
  type Options,
  type Own,
  type Setting,
  type Switches,
} from "./syntax.js";

/** What the ASM command says, beyond the job. */
export interface AsmCommand {
  /** Without one, bytes are stored only under `.OPT OBJ`. */
  readonly hasObjectFile: boolean;
  /** The main source's name for the listing, if it is read from a disk and not from memory. */
  readonly diskName?: string | undefined;
}

/** A byte may be negative, down to this. */
const LOWEST_BYTE = 0xff00;
export const OFFSET_SETTING = 6;

export class Mac65Assembler extends FamilyAssembler<Own, Mac65Line> {
  readonly calls = new Calls();
  readonly layout = new Layout();
  switches: Switches = DEFAULT_SWITCHES;
  lister: Lister | undefined = undefined;

  protected readonly cpus = MAC65_CPUS;
  private readonly parser: LineParser;
  private readonly labels = new Labels(this);
  private readonly arguments = new Arguments(this);
  private readonly defines: Source;
  /** The macros of the first pass, which the second knows from its start, and the `.ENDM` of each. */
  private readonly firstMacros = new Map<Name, Macro<Mac65Line>>();
  private readonly macroEnds = new Map<Macro<Mac65Line>, Mac65Line>();
  /** The lines of `*=` and `.DS` that had no value in the first pass. */
  private readonly blindMoves = new Set<Mac65Line>();
  private hasOrigin = false;
  private hasEnded = false;
  private includeDepth = 0;
  private includeCount = 0;
  /** What `.SET 6` adds to load addresses. */
  private offset = 0;

  constructor(
    private readonly job: Job<Mac65Options>,
    private readonly request: AsmCommand = { hasObjectFile: true },
  ) {
    super(job);
    this.parser = new LineParser(job.cpu ?? MAC65_CPUS[0]!);
    this.parser.atariText = new AtariText(job.options.atascii);
    this.parser.tokens = this.analysis?.tokens;
    const equates = job.defines.map(([name, value]) => `${name} = ${value ?? 1}`);
    this.defines = commandLineSource(equates);
  }

  /** The value of `*`. */
  get here(): number {
    return this.emitter.address & WORD;
  }

  get knownMacros(): Macro<Mac65Line>[] {
    return [...new Map([...this.firstMacros, ...this.macros]).values()];
  }

  assemble(): void {
    if (!this.passOver("first")) return;
    for (const [name, macro] of this.macros) this.firstMacros.set(name, macro);
    const ofReading = this.diagnostics.list.filter(isOfReading);
    if (this.calls.haveDefined) {
      const restore = this.labels.snapshot();
      if (!this.passOver("rehearsal")) return;
      restore();
    }
    this.passOver("second");
    // A file may be included in the first pass only.
    const met = new Set(this.diagnostics.list.filter(isOfReading).map(({ span }) => span?.line));
    for (const diagnostic of ofReading) if (!met.has(diagnostic.span?.line)) this.diagnostics.add(diagnostic);
  }

  /** Only the second pass has errors, and under `.OPT NO ERR` MAC/65 goes on as if all were well. */
  override error(diagnostic: Diagnostic): void {
    if (!this.isLastPass) return;
    if (!this.switches.err)
      return this.lint(new Diagnostic("hidden-error", diagnostic.message, diagnostic.span, diagnostic.notes));
    this.lister?.showError(diagnostic);
    super.error(diagnostic);
  }

  word(value: MacExpression): number {
    return this.evaluate(value);
  }

  /** For a condition or an assignment, which do not look ahead in a macro (set-above-a-set-sees-the-old-value). */
  present(value: MacExpression): number {
    this.labels.readsPresent = true;
    const result = this.evaluate(value);
    this.labels.readsPresent = false;
    return result;
  }

  early(value: MacExpression): number {
    const result = this.present(value);
    this.suspectLateName(value, "this condition can change between them: the first pass does not know");
    this.lister?.showValue(result);
    return result;
  }

  protected readProgram(): void {
    this.switches = { ...DEFAULT_SWITCHES, obj: this.request.hasObjectFile };
    this.layout.fileName = this.request.diskName;
    this.hasOrigin = false;
    this.hasEnded = false;
    this.offset = 0;
    this.place(0);
    if (this.job.defines.length > 0) this.readSource(this.defines, this.defines.name, undefined);
    if (this.isLastPass && this.job.wantsListing) this.lister = new Lister(this, this.job.options);
    this.readSource(this.job.main, this.job.main.name, undefined);
  }

  protected split(source: Source): readonly Mac65Line[] {
    return linesOf(source, this.files, this.frame && this.span());
  }

  statementOf(line: Mac65Line): Mac65Statement {
    line.statement ??= this.parser.parse(line);
    return line.statement;
  }

  protected override execute(line: Mac65Line): void {
    const statement = this.statementOf(line);
    this.lister?.beginLine(line, statement);
    if (line.diagnostic !== undefined && this.frame!.kind === "file") this.syntaxError(line.diagnostic);
    this.run(statement);
    if (this.hasEnded) this.leave();
  }

  override takeLine(): Mac65Line | undefined {
    const line = super.takeLine();
    if (line === undefined) return undefined;
    this.statementOf(line);
    this.lister?.beginLine(line, undefined);
    if (line.diagnostic !== undefined) this.syntaxError(line.diagnostic);
    return line;
  }

  protected override defineMacro(start: MacroStart): void {
    super.defineMacro(start);
    const macro = start.title instanceof Diagnostic ? undefined : this.macros.get(start.title.name);
    if (macro && this.lastTaken) this.macroEnds.set(macro, this.lastTaken);
    if (macro) this.lister?.referToMacro(macro.symbol.name, this.line);
  }

  protected override condition(statement: Conditional<Special>): void {
    const earlier = statement.word === "else" ? this.conditions.innermost?.otherwise : undefined;
    if (earlier === undefined) return super.condition(statement);
    const notes = [{ message: "the first is here", span: earlier }];
    throw new Diagnostic("stray-condition", "this condition has two .ELSE", this.span(statement), notes);
  }

  /** The end of a file starts a segment. MAC/65 has no nested includes, and they start none (nested-include). */
  protected override include(file: FileName): void {
    const span = this.span(file);
    const name = file.text;
    const source = includedSource(this, name, span);
    const { fileName } = this.layout;
    const count = ++this.includeCount;
    this.includeDepth++;
    this.readFrom(name);
    this.readSource(source, source.name, span);
    this.readFrom(fileName);
    if (--this.includeDepth === 0 && this.includeCount === count) this.place(this.here);
  }

  protected symbolValue(node: SymbolNode): number {
    this.arguments.wording = node.name;
    return this.labels.valueOf(node);
  }

  protected hereValue(): number {
    return this.here;
  }

  protected specialValue(node: SpecialNode<Special>): number {
    const { special } = node;
    if ("index" in special) return this.arguments.valueOf(special, node);
    this.arguments.wording = special.symbol.name;
    return +this.labels.ask(special.symbol, special.is === "referenced" ? "referenced" : "defined");
  }

  protected override textIn(item: MacExpression): Uint8Array | undefined {
    if (item.kind !== Node.Special || item.special.is !== "textParameter") return super.textIn(item);
    return this.arguments.textOf(item.special, item);
  }

  protected override operand(opcode: Opcode, value: number, operand: MacExpression): number {
    const { mode, width } = opcode;
    if (mode === "rel") {
      const next = this.emitter.address + BRANCH_LENGTH;
      return super.operand(opcode, next + (((value - next) << 16) >> 16), operand);
    }
    if (this.lateName !== undefined && (mode === "zp" || mode === "zpx" || mode === "zpy")) {
      this.suspectLateName(operand, "this operand is shorter in the second: the first pass does not know");
    }
    return super.operand(opcode, width === 1 && value >= LOWEST_BYTE ? value & 0xff : value, operand);
  }

  protected checkByte(value: number, range: Range, reason?: "data-byte"): void {
    if (value <= 0xff || value >= LOWEST_BYTE || !this.isLastPass) return;
    this.error({ ...outOfRange(this.span(range), "a byte", value, -256, 0xff), reason });
  }

  protected override addend(value: MacExpression): number {
    return this.evaluate(value);
  }

  protected beforeBytes(range: Range): void {
    if (this.hasOrigin || !this.switches.obj || !this.isLastPass) return;
    this.hasOrigin = true;
    this.error(noOrigin(this.span(range), "*= $3000"));
  }

  protected marksEnd(isText: boolean): boolean {
    return isText;
  }

  protected label(label: Label): void {
    this.labels.label(label);
  }

  protected assign(assignment: Assignment): void {
    this.labels.assign(assignment);
  }

  /** Without this address no later one is known, so the assembly ends here. */
  protected move({ kind, value }: Move): void {
    const result = this.evaluate(value);
    if (this.pass === 1 && this.isUnknown) this.blindMoves.add(this.line);
    if (this.isLastPass && this.blindMoves.has(this.line)) {
      const name = this.isUnknown ? undefined : this.lateName;
      const message = `an address must be known here, but "${textOf(this.span(value))}" has no value yet`;
      const late =
        name && forwardReference(this.span(value), "an address", this.regions.scopeOf(name.name).find(name.name));
      throw new Halt(late ?? new Diagnostic("forward-reference", message, this.span(value)));
    }
    this.hasOrigin = true;
    this.place((kind === Kind.Storage ? this.here + result : result) & WORD);
  }

  protected own(statement: Own): void {
    switch (statement.is) {
      case "call":
        return this.call(statement);
      case "options":
        return this.setSwitches(statement);
      case "set":
      case "tab":
        return this.setting(statement);
      case "title":
      case "page":
        return this.layout.setHeading(statement.is, statement.text?.bytes);
      case "error":
        throw new Diagnostic(
          "user-error",
          statement.text ? displayText(statement.text.bytes) : ".ERROR",
          this.span(statement),
        );
      case "lint":
        // MAC/65 never met UTF-8, so the drop-in tells of it even in a script (utf8-in-a-string-is-not-silent).
        return statement.diagnostic.code === MULTIBYTE_CHARACTER
          ? this.warn(statement.diagnostic)
          : this.lint(statement.diagnostic);
      case "end":
        // `.END` does nothing in what MAC/65 reads from a disk, be it an include or the main source.
        this.hasEnded = this.includeDepth === 0 && this.request.diskName === undefined;
    }
  }

  /** False if an error has ended the pass. */
  private passOver(which: "first" | "rehearsal" | "second"): boolean {
    this.labels.startPass();
    this.layout.startPass();
    this.calls.startPass(which === "rehearsal");
    return this.runPass(which === "second");
  }

  /** The editor reports these as a line is entered, whatever `.OPT` says. */
  private syntaxError(diagnostic: Diagnostic): void {
    super.error(diagnostic);
  }

  private readFrom(fileName: string | undefined): void {
    this.lister?.endLine();
    this.layout.fileName = fileName;
  }

  /** Starts a segment. */
  private place(runAddress: number): void {
    const use = this.switches.obj ? "stored" : "dropped";
    this.emitter.place({ runAddress, loadAddress: (runAddress + this.offset) & WORD, use, isBreak: true });
  }

  private suspectLateName(range: Range, what: string): void {
    const { lateName, labels } = this;
    if (lateName === undefined || !this.isLastPass) return;
    labels.suspect ??= { message: `${what} "${lateName.name.text}", so define it further up`, span: this.span(range) };
  }

  private setSwitches({ changes }: Options): void {
    for (const [name, isOn] of changes) {
      this.switches = { ...this.switches, [name]: isOn };
      if (name === "obj") this.place(this.here);
    }
  }

  private setting({ is, values }: Setting): void {
    const [first, second, third] = values.map((value) => this.evaluate(value)) as [number, number, number];
    if (is === "tab") return this.layout.setTabs([first, second, third]);
    if (first < OFFSET_SETTING) return this.layout.set(first, second);
    if (first > OFFSET_SETTING) {
      throw new Diagnostic("unknown-setting", `there is no setting ${first}: .SET has 0 to 6`, this.span(values[0]));
    }
    this.offset = second;
    this.place(this.here);
  }

  private call(call: Call): void {
    const macro = this.macros.get(call.name) ?? this.firstMacros.get(call.name);
    if (macro === undefined) {
      if (call.otherwise) return this.instruction(call.otherwise);
      if (!this.isLastPass) return;
      throw undefinedMacro(this.span(call), this.knownMacros);
    }
    if (!this.macros.has(call.name)) {
      this.labels.suspect ??= { message: "this call may come before its macro is defined", span: this.span(call) };
    }
    this.lister?.referToMacro(call.name, this.line);
    this.calls.enter(call, this.arguments.of(call));
    this.expand(macro, call, new ListReader(macro.body));
    this.lister?.beginLine(this.macroEnds.get(macro)!, undefined);
    this.calls.leave();
  }
}

/** Whether it comes of reading a line or a file, and not of assembling it. */
function isOfReading({ code, span }: Diagnostic): boolean {
  return code === BUILT_IN_FILE || (span?.line as Mac65Line | undefined)?.diagnostic?.span === span;
}
