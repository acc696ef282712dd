// Executes xasm's statements, in exactly two passes. The first fixes every size and label; the second has all values.
// Most lines name nothing that comes later. Of those only the bytes are kept, which saves the second pass its work and
// the garbage collector their trees.

import { extensionOf } from "../../../base/paths.js";
import type { Cpu } from "../../../cpu/instruction-set.js";
import type { Code } from "../../../diagnostics/codes.js";
import { Diagnostic, REPORTED } from "../../../diagnostics/diagnostic.js";
import { AtariText } from "../../../engine/atari-text.js";
import type { Job } from "../../../engine/dialect.js";
import { forwardReference, outOfRange, unusedLabel } from "../../../engine/errors.js";
import { Assembler } from "../../../engine/legacy/assembler.js";
import { strayBranch, unclosedCondition } from "../../../engine/legacy/conditions.js";
import type { ProgramSymbol } from "../../../engine/symbols.js";
import { commandLineSource, type Range, type Source, type Span } from "../../../source/source.js";
import type { HereNode, SpecialNode, SymbolNode } from "../../../syntax/expression.js";
import { ListReader, weightOf } from "../../../syntax/lines.js";
import type { Name } from "../../../syntax/names.js";
import { insertedBytes } from "./data.js";
import { firstByte } from "./instructions.js";
import { Labels } from "./labels.js";
import { Lister } from "./lister.js";
import { ObjectFile } from "./object-file.js";
import type { XasmOptions } from "./options.js";
import { LineParser } from "./parser.js";
import { registerAddress } from "./registers.js";
import {
  type Condition,
  type FileName,
  isUnit,
  Kind,
  type Repeat,
  type Special,
  type Statement,
  type Switches,
  type Unit,
  type Vector,
  type XasmExpression,
  type XasmLine,
} from "./syntax.js";
import { Units } from "./units.js";

const DEFAULT_SWITCHES: Switches = { f: false, g: false, h: true, l: true, o: true, u: true };

export function withSourceExtension(name: string): string {
  return extensionOf(name) === "" ? `${name}.asx` : name;
}

export class XasmAssembler extends Assembler<XasmLine, Special> {
  readonly cpu: Cpu;
  switches = DEFAULT_SWITCHES;
  object = new ObjectFile(this);
  units = new Units(this);
  lister: Lister | undefined = undefined;
  /** The lines read so far in this pass. */
  lineCount = 0;
  /** The value of `*`. */
  here = 0;
  /** Cleared by whatever makes the line at hand depend on its place, on a later line or on the pass. */
  isSettled = false;

  /** The lines of each source that has been read. */
  private readonly sources = new Map<Source, XasmLine[]>();
  private readonly parser: LineParser;
  private readonly labels: Labels;
  private readonly defines: Source;
  private firstPass = this.emitter;
  /** The value of `#`, in a repeated line. */
  private counter: number | undefined = undefined;
  /** Of the line at hand. */
  private label: ProgramSymbol | undefined = undefined;

  /** `mainName` is the main source as the user spelt it. */
  constructor(
    private readonly job: Job<XasmOptions>,
    private readonly mainName = job.main.name,
  ) {
    super(job);
    this.cpu = job.cpu ?? "6502";
    this.parser = new LineParser(this.cpu);
    this.parser.atariText = new AtariText(job.options.atascii);
    this.parser.tokens = this.analysis?.tokens;
    this.labels = new Labels(this, this.parser.names);
    const equates = job.defines.map(([name, value]) => `${name} equ ${value ?? 1}`);
    this.defines = commandLineSource(equates);
  }

  /** For a value that decides addresses or sizes, and so may not be late. */
  early(value: XasmExpression, what: string): number {
    const errors = this.diagnostics.errorCount;
    const result = this.evaluate(value);
    const name = this.lateName;
    if (name && this.diagnostics.errorCount === errors)
      throw forwardReference(this.span(name), what, this.labels.find(name));
    if (this.isUnknown) throw REPORTED;
    return result;
  }

  checkByte(value: number, range: Range): void {
    if (value < -0xff || value > 0xff) this.refuseAtLast(value, range, "a byte", -0xff, 0xff);
  }

  checkWord(value: number, range: Range): void {
    if (value < -0xffff || value > 0xffff) this.refuseAtLast(value, range, "a word", -0xffff, 0xffff);
  }

  checkZeroPage(value: number, range: Range): void {
    if (value > 0xff && value <= 0xffff) this.refuseAtLast(value, range, "a zero page address", 0, 0xff);
  }

  checkAddress(value: number, range: Range): void {
    if (value < 0 || value > 0xffff) this.refuse(value, range, "an address", 0, 0xffff);
  }

  /** xasm gives all its warnings but one in the second pass, so none of them shows if the first fails. */
  warnAtLast(diagnostic: Diagnostic): void {
    this.isSettled = false;
    if (this.isLastPass) this.warn(diagnostic);
  }

  protected readProgram(): void {
    if (this.pass === 1) this.firstPass = this.emitter;
    this.switches = DEFAULT_SWITCHES;
    this.object = new ObjectFile(this);
    this.units = new Units(this);
    this.lister = this.job.wantsListing && this.isLastPass ? new Lister(this, this.job.options) : undefined;
    this.labels.outer = undefined;
    // The lines of `-d` come before line 1, and so are not counted.
    this.lineCount = -this.job.defines.length;
    if (this.job.defines.length > 0) this.readSource(this.defines, this.defines.name, undefined);
    this.readSource(this.job.main, this.mainName, undefined);
    const open = this.conditions.innermost;
    if (open) this.error(unclosedCondition(open, "eif"));
    this.units.finish();
    this.object.finish();
    for (const doubt of this.parser.doubts) this.lint(doubt);
  }

  protected execute(line: XasmLine): void {
    this.lineCount++;
    line.statement ??= this.parser.parse(line);
    const { statement } = line;
    this.lister?.beginLine();
    if (this.conditions.isLive) this.executeLive(line, statement);
    else if (statement.kind === Kind.Condition) this.condition(statement);
    else if (statement.kind === Kind.End) this.leave();
    else if (statement.kind === Kind.Invalid && statement.countsWhenSkipped) throw statement.diagnostic;
    this.lister?.endLine();
  }

  protected symbolValue(node: SymbolNode): number {
    return this.labels.valueOf(node);
  }

  protected hereValue(node: HereNode): number {
    this.isSettled = false;
    this.object.needOrigin(node);
    return this.here;
  }

  protected specialValue(node: SpecialNode<Special>): number {
    const { special } = node;
    this.isSettled = false;
    const noValue = (code: Code, message: string): number =>
      this.noValue(new Diagnostic(code, message, this.span(node)));
    if (special === "counter") return this.counter ?? noValue("no-counter", "# has a value only in a repeated line");
    if (typeof special === "number") {
      return registerAddress(special, this.switches.g) ?? noValue("no-register", "the Atari 5200 has no PIA");
    }
    // What stands in braces is never late, because its size, and so its opcode, is fixed in the first pass.
    const { isUnknown, lateName } = this;
    const byte = special.kind === Kind.Insert ? insertedBytes(this, special)[0] : firstByte(this, special);
    this.isUnknown = isUnknown;
    this.lateName = lateName;
    return byte ?? noValue("file-range", "the file has no byte at that offset");
  }

  private refuse(value: number, range: Range, what: string, lowest: number, highest: number): void {
    this.noValue(outOfRange(this.span(range), what, value, lowest, highest));
  }

  private refuseAtLast(value: number, range: Range, what: string, lowest: number, highest: number): void {
    this.isSettled = false;
    if (this.isLastPass) this.refuse(value, range, what, lowest, highest);
  }

  private readSource(source: Source, name: string, call: Span | undefined): void {
    const lines = this.sources.get(source) ?? this.parser.split(source);
    this.sources.set(source, lines);
    this.read("file", name, call, new ListReader(lines));
  }

  private executeLive(line: XasmLine, statement: Statement): void {
    this.label = line.label && this.claimLabel(line.label, statement);
    this.counter = undefined;
    switch (statement.kind) {
      case Kind.Settled:
        return this.units.emitSettled(statement, this.firstPass.data);
      case Kind.Instruction:
      case Kind.Data:
        return this.emitAndSettle(line, statement);
      case Kind.Empty:
        return;
      default:
        return this.statement(statement);
    }
  }

  private claimLabel(name: Name, statement: Statement): ProgramSymbol | undefined {
    const label = this.labels.claim(name, isEquate(statement) ? "constant" : "label");
    if (label === undefined) return undefined;
    if (this.isLastPass && !label.isUsed && this.switches.u && this.job.options.warnUnused) {
      this.warn(unusedLabel(label));
    }
    if (label.kind === "label") {
      if (statement.kind !== Kind.Invalid) this.object.needOrigin(label);
      this.define(label, this.emitter.address, label);
    }
    return label;
  }

  private emitAndSettle(line: XasmLine, unit: Unit): void {
    // An analysis wants every statement, and every mention in the last pass.
    this.isSettled = this.pass === 1 && this.analysis === undefined;
    this.units.emit(unit);
    const length = this.units.lastLength;
    if (!this.isSettled || length === 0 || this.diagnostics.errorCount > 0) return;
    line.statement = { kind: Kind.Settled, offset: this.emitter.length - length, length };
  }

  private statement(statement: Statement): void {
    this.here = this.emitter.address;
    if (statement.kind === Kind.Empty) return;
    if (isUnit(statement)) return this.units.emit(statement);
    if (statement.kind === Kind.Repeat) return this.repeat(statement);
    if (statement.kind === Kind.Pair) {
      this.units.beforeMany(statement);
      return this.units.emitPair(statement);
    }
    this.units.followsMany = false;
    switch (statement.kind) {
      case Kind.Invalid:
        throw statement.diagnostic;
      case Kind.Equate:
        return this.equate(statement.value, statement);
      case Kind.Origin: {
        const address = this.early(statement.value, "the address");
        this.checkAddress(address, statement.value);
        this.units.interrupt(statement);
        const block = this.object.setOrigin(address, statement.prefix, statement);
        return this.lister?.showHeader(block);
      }
      case Kind.Vector:
        return this.vector(statement);
      case Kind.Include:
        return this.include(statement.file);
      case Kind.End:
        return this.leave();
      case Kind.Options:
        this.object.interrupt();
        this.switches = { ...this.switches, ...statement.switches };
        return this.emitter.place({ use: this.switches.o ? "stored" : "dropped" });
      case Kind.Assertion:
        // The second pass lists the lines above a failed check (ert-fails-in-the-second-pass).
        if (this.evaluate(statement.value) === 0 || this.isUnknown || !this.isLastPass) return;
        throw new Diagnostic("assertion", "ert: the value is not 0", this.span(statement.value));
      case Kind.Condition:
        return this.condition(statement);
    }
  }

  private repeat(statement: Repeat): void {
    const { body } = statement;
    this.counter = undefined;
    const count = this.early(statement.count, "a repeat count");
    if (count < 0 || count > 0xffff) throw outOfRange(this.span(statement.count), "a repeat count", count, 0, 0xffff);
    if (count === 0) return this.lister?.showAsComment();
    this.counter = 0;
    if (count === 1 || body.kind === Kind.Invalid) return this.statement(body);
    if (!isUnit(body) && body.kind !== Kind.Pair) {
      throw new Diagnostic("syntax", "only instructions, dta and ins can be repeated", this.span(statement));
    }
    this.units.beforeMany(statement);
    this.countStatements(count * (weightOf(this.line) + (body.kind === Kind.Pair ? body.members.length : 0)));
    for (; this.counter < count; this.counter++) {
      if (body.kind === Kind.Pair) this.units.emitPair(body);
      else this.units.emit(body);
    }
    this.units.followsMany = true;
  }

  private equate(value: XasmExpression, range: Range): void {
    const { label } = this;
    if (this.line.label === undefined) {
      throw new Diagnostic("syntax", "equ needs a label in the first column", this.span(range));
    }
    if (label === undefined) return;
    // The label exists before its value does: `x equ x+1` is 1.
    label.pass = this.pass;
    label.value = 0;
    label.isUnknown = false;
    this.define(label, this.evaluate(value), label);
    label.hasForwardReference = this.lateName !== undefined;
    label.isUnknown = this.isUnknown;
    this.lister?.showValue(label.value);
  }

  private vector(statement: Vector): void {
    const { object, emitter } = this;
    this.units.interrupt(statement, statement.vector);
    object.forgetNext();
    const block = object.setOrigin(statement.vector, statement.prefix ?? "a", statement);
    this.lister?.showHeader(block);
    this.here = statement.vector;
    const address = this.evaluate(statement.value);
    this.checkAddress(address, statement.value);
    object.beforeBytes();
    emitter.word(address);
    object.forgetNext();
  }

  private include(file: FileName): void {
    const span = this.span(file);
    const source = this.sourceNamed(withSourceExtension(file.text), span);
    this.lister?.endLine();
    this.readSource(source, file.text, span);
  }

  private condition(statement: Condition): void {
    const { conditions } = this;
    const { word, test } = statement;
    const span = this.span(statement);
    const isTrue = (): boolean => {
      if (test instanceof Diagnostic) throw test;
      const answer = this.early(test!, "a condition") !== 0;
      if (!answer) this.lister?.showBranchEnd();
      return answer;
    };
    this.here = this.emitter.address;
    if (word === "ift") return conditions.begin(span, isTrue);
    const open = conditions.innermost;
    if (open === undefined) throw strayBranch(word, "ift", span);
    if (word === "eif") return conditions.end();
    if (open.otherwise) {
      throw new Diagnostic("stray-condition", `${word} cannot follow els`, span, [
        { message: "els is here", span: open.otherwise },
      ]);
    }
    if (word === "eli") return conditions.nextBranch(open, isTrue);
    if (conditions.isLive) this.lister?.showBranchEnd();
    conditions.lastBranch(open, span);
  }
}

function isEquate(statement: Statement): boolean {
  return statement.kind === Kind.Repeat ? isEquate(statement.body) : statement.kind === Kind.Equate;
}
