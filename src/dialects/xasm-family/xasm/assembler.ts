// xasm's rules, and what its statements do. It runs in exactly two passes: the first fixes every size and label, and
// the second has all values.

import type { Cpu } from "../../../cpu/instruction-set.js";
import type { Code } from "../../../diagnostics/codes.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { AtariText } from "../../../engine/atari-text.js";
import { Engine, type Language, type Rules } from "../../../engine/engine.js";
import { unusedLabel } from "../../../engine/errors.js";
import { isCached } from "../../../engine/line-cache.js";
import { Common } from "../../../engine/statements.js";
import { ProgramSymbol, type Scope } from "../../../engine/symbols.js";
import { isKnown, numberOf, type Value, waitsFor } from "../../../engine/value.js";
import { commandLineSource, type Range, type Source } from "../../../source/source.js";
import type { Expression, HereNode, NameNode, SpecialNode } from "../../../syntax/expression.js";
import { weightOf } from "../../../syntax/lines.js";
import type { Name } from "../../../syntax/names.js";
import type { InstructionRules } from "../shared/instructions.js";
import { type Instruction, isUnit, Kind } from "../shared/syntax.js";
import { Units } from "../shared/units.js";
import { ADDRESS, OPERAND_FIELDS, registerAddress } from "../shared/values.js";
import { XexBlocks } from "../shared/xex-blocks.js";
import { Labels } from "./labels.js";
import { Lister } from "./lister.js";
import { withSourceExtension, XASM_CPUS, type XasmJob } from "./options.js";
import { LineParser } from "./parser.js";
import type { Origin, Repeat, Special, Statement, Switches, Vector, XasmLine } from "./syntax.js";

const DEFAULT_SWITCHES: Switches = { f: false, g: false, h: true, l: true, o: true, u: true };

const RULES: Omit<Rules<XasmLine, ProgramSymbol>, "indirectJumpBug"> = {
  symbolClass: ProgramSymbol,
  forwardInConstants: "none",
  hasFixedSizes: true,
  hasOneErrorPerExpression: true,
  cpus: XASM_CPUS,
  fields: OPERAND_FIELDS,
  hasConditionalJumps: true,
  conditionals: { spellings: { if: "ift", elseIf: "eli", else: "els", end: "eif" } },
};

/** Sizes are fixed in the first pass, so nothing is made shorter for a value that has a forward reference. */
const SIZE_RULES: Omit<InstructionRules<Special>, "shortensJump"> = {
  widthFor: (value) => (waitsFor(value) || numberOf(value) > 0xff ? 2 : 1),
  widthForNextByte: (_, first) => first.width,
  omitsLoad: (word) => waitsFor(word) === undefined,
};

export class XasmAssembler implements Language<XasmLine, Special> {
  readonly engine: Engine<XasmLine, Special>;
  lineCount = 0;
  // Each pass has a lister, blocks and units of its own.
  lister: Lister | undefined = undefined;
  blocks!: XexBlocks<Switches>;
  private units!: Units<Special>;
  private readonly parser: LineParser;
  private readonly labels: Labels;
  private readonly defines: Source;
  /** The value of `#`, in a repeated line. */
  private counter: number | undefined = undefined;
  /** The symbol of the current line's label. */
  private label: ProgramSymbol | undefined = undefined;

  constructor(
    private readonly job: XasmJob,
    cpu: Cpu,
  ) {
    this.engine = new Engine(job, { ...RULES, indirectJumpBug: cpu === "65c02" ? undefined : "warn" }, this);
    this.parser = new LineParser(cpu);
    this.parser.atariText = new AtariText(job.options.atascii);
    this.parser.tokens = this.engine.analysis?.tokens;
    this.labels = new Labels(this.engine, this.parser.names);
    this.defines = commandLineSource(job.defines.map(([name, value]) => `${name} equ ${value ?? 1}`));
  }

  readProgram(): void {
    const { engine, job } = this;
    this.blocks = new XexBlocks(engine, DEFAULT_SWITCHES);
    this.units = new Units(engine, this.blocks, { ...SIZE_RULES, shortensJump: (jump) => this.keepJump(jump) });
    if (job.wantsListing && engine.position.isLastPass) this.lister = new Lister(engine, this.blocks, job.options);
    this.labels.outer = undefined;
    // The lines of `-d` come before line 1, and so are not counted.
    this.lineCount = -job.defines.length;
    if (job.defines.length > 0) engine.reader.readSource(this.defines);
    engine.reader.readSource(job.main, job.dropIn?.mainName);
  }

  finishPass(): void {
    this.units.finishPass();
    this.blocks.finishPass();
    for (const lint of this.parser.lints) this.engine.report.lint(lint);
  }

  splitLines(source: Source): XasmLine[] {
    return this.parser.split(source);
  }

  execute(line: XasmLine): void {
    this.lineCount++;
    if (!isCached(line)) line.statement ??= this.parser.parse(line);
    const { statement } = line;
    this.lister?.beginLine();
    if (this.engine.conditionals.isLive) this.executeLive(line);
    else if (statement && countsWhenSkipped(statement)) this.executeDirective(statement);
    this.lister?.endLine();
  }

  currentScope(): Scope {
    return this.labels.localScope;
  }

  holds(test: Expression<Special>): boolean {
    const holds = this.engine.evaluator.requireConstant(test, "a condition") !== 0;
    if (!holds) this.lister?.showBranchEnd();
    return holds;
  }

  findSymbol(node: NameNode): ProgramSymbol | undefined {
    return this.labels.find(node);
  }

  symbolValue(node: NameNode): Value {
    return this.labels.valueOf(node);
  }

  hereValue(node: HereNode): Value {
    this.blocks.requireOrigin(node);
    return this.units.here;
  }

  specialValue(node: SpecialNode<Special>): Value {
    const { special } = node;
    const fail = (code: Code, message: string): Value =>
      this.engine.evaluator.fail(new Diagnostic(code, message, this.engine.position.span(node)));
    if (special === "counter") return this.counter ?? fail("no-counter", "# has a value only in a repeated line");
    if (typeof special === "number") {
      return registerAddress(special, this.blocks.switches.g) ?? fail("no-register", "the Atari 5200 has no PIA");
    }
    // Braces hide any forward reference in them, because the opcode is fixed in the first pass.
    if (special.kind === Kind.Instruction) return this.units.instructions.firstByte(special);
    return this.units.data.insertedBytes(special)[0] ?? fail("file-range", "the file has no byte at that offset");
  }

  /** A `j??` always takes five bytes, and gets a warning if a branch would do. */
  private keepJump({ command, operand }: Instruction<Special>): false {
    const { report, position } = this.engine;
    const message = `a plain branch would do: ${command.instruction.mnemonic} reaches this target`;
    if (this.blocks.hasOrigin)
      report.inLastPass("warn", new Diagnostic("needless-jump", message, position.span(operand)));
    return false;
  }

  private executeLive(line: XasmLine): void {
    const { cache, emitter } = this.engine;
    const { label, statement } = line;
    this.label = label && this.claimLabel(label, statement);
    this.counter = undefined;
    if (statement === undefined) {
      const start = emitter.address;
      this.blocks.beforeBytes();
      cache.replay(line);
      this.units.endUnit(start);
    } else if (statement.kind === Kind.Instruction || statement.kind === Kind.Data) {
      cache.watch();
      if (cache.offer(line, this.units.emit(statement))) line.statement = undefined;
    } else if (statement.kind !== Common.Empty) this.executeStatement(statement);
    else if (label === undefined) this.lister?.hideAddress();
  }

  private claimLabel(name: Name, statement: Statement | undefined): ProgramSymbol | undefined {
    const { position, report, symbols, emitter } = this.engine;
    const label = this.labels.claim(name, statement && isEquate(statement) ? "constant" : "label");
    if (label === undefined) return undefined;
    const warnsIfUnused = position.isLastPass && this.job.options.warnUnused && this.blocks.switches.u;
    if (warnsIfUnused && !label.isUsed) report.warn(unusedLabel(label));
    if (label.kind === "label") {
      if (statement?.kind !== Common.Invalid) this.blocks.requireOrigin(label);
      symbols.define(label, emitter.address, label);
    }
    return label;
  }

  private executeStatement(statement: Statement): void {
    const { units } = this;
    if (isUnit(statement)) units.emit(statement);
    else if (statement.kind === Kind.Repeat) this.repeat(statement);
    else if (statement.kind === Kind.Pair) {
      units.beforeMany(statement);
      units.emitPair(statement);
    } else if (statement.kind !== Common.Empty) {
      units.followsMany = false;
      this.executeDirective(statement);
    }
  }

  private executeDirective(statement: Statement): void {
    const { engine, lister } = this;
    const { evaluator, position, reader } = engine;
    this.units.here = engine.emitter.address;
    switch (statement.kind) {
      case Common.Invalid:
        return engine.execute(statement);
      case Common.Conditional: {
        const wasLive = engine.conditionals.isLive;
        engine.execute(statement);
        return statement.word === "else" && wasLive ? lister?.showBranchEnd() : undefined;
      }
      case Common.Include: {
        const span = position.span(statement.file);
        const source = reader.findSource(withSourceExtension(statement.file.text), span);
        lister?.endLine();
        return reader.readSource(source, statement.file.text, span);
      }
      case Kind.Equate:
        return this.equate(statement.value, statement);
      case Kind.Origin:
        return this.origin(statement);
      case Kind.Vector:
        return this.vector(statement);
      case Kind.End:
        return reader.leave();
      case Kind.Options:
        return this.blocks.setSwitches(statement.switches);
      case Kind.Assertion: {
        const value = evaluator.evaluate(statement.value);
        // The second pass lists the lines above a failed check (ert-fails-in-the-second-pass).
        if (numberOf(value) === 0 || !isKnown(value) || !position.isLastPass) return;
        throw new Diagnostic("assertion", "ert: the value is not 0", position.span(statement.value));
      }
    }
  }

  private repeat(statement: Repeat): void {
    const { evaluator, position, budget, emitter } = this.engine;
    const { body } = statement;
    this.counter = undefined;
    this.units.here = emitter.address;
    const count = evaluator.requireInRange(statement.count, "a repeat count", 0, 0xffff);
    if (count === 0) return position.line.label ? undefined : this.lister?.hideAddress();
    this.counter = 0;
    if (count === 1 || body.kind === Common.Invalid) return this.executeStatement(body);
    if (!isUnit(body) && body.kind !== Kind.Pair) {
      throw new Diagnostic("syntax", "only instructions, dta and ins can be repeated", position.span(statement));
    }
    this.units.beforeMany(statement);
    budget.spend(count * (weightOf(position.line) + (body.kind === Kind.Pair ? body.members.length : 0)));
    for (; this.counter < count; this.counter++) {
      if (body.kind === Kind.Pair) this.units.emitPair(body);
      else this.units.emit(body);
    }
    this.units.followsMany = true;
  }

  private equate(value: Expression<Special>, range: Range): void {
    const { position, symbols, evaluator } = this.engine;
    const { label } = this;
    if (!position.line.label)
      throw new Diagnostic("syntax", "equ needs a label in the first column", position.span(range));
    if (label === undefined) return;
    // The label exists before its value does: `x equ x+1` is 1.
    label.pass = position.pass;
    label.value = 0;
    label.isUnknown = false;
    symbols.define(label, evaluator.evaluate(value), label);
    this.lister?.showValue(label.value);
  }

  private origin(statement: Origin): void {
    const { evaluator, encoder, emitter } = this.engine;
    const address = encoder.checked(
      ADDRESS,
      evaluator.requireConstant(statement.value, "the address"),
      0,
      statement.value,
    );
    this.units.interrupt(statement);
    if (statement.prefix === "r") {
      this.blocks.interrupt();
      this.blocks.requireOrigin(statement);
      emitter.place({ runAddress: address });
    } else if (statement.prefix || !this.blocks.continueAt(address)) return this.openBlock(address, statement);
    this.lister?.showHeader(undefined);
  }

  /** The origin stays behind the vector, so bytes that follow without an `org` join its block. */
  private vector(statement: Vector): void {
    const { evaluator, encoder, emitter } = this.engine;
    this.units.interrupt(statement, statement.vector);
    this.blocks.forgetNext();
    this.openBlock(statement.vector, statement);
    this.units.here = statement.vector;
    const address = encoder.checked(ADDRESS, evaluator.evaluate(statement.value), 0, statement.value);
    this.blocks.beforeBytes();
    emitter.word(address);
    this.blocks.forgetNext();
  }

  private openBlock(address: number, statement: Origin | Vector): void {
    const demand =
      statement.prefix || statement.kind === Kind.Vector ? this.engine.position.span(statement) : undefined;
    const block = this.blocks.open(address, demand, statement.prefix === "f");
    this.lister?.showHeader(block);
  }
}

/** Whether the statement is executed even in a branch that is not taken. */
function countsWhenSkipped(statement: Statement): boolean {
  const { kind } = statement;
  return kind === Common.Invalid ? statement.countsWhenSkipped : kind === Common.Conditional || kind === Kind.End;
}

function isEquate(statement: Statement): boolean {
  return statement.kind === Kind.Repeat ? isEquate(statement.body) : statement.kind === Kind.Equate;
}
