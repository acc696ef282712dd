// What pico's statements do. Its policy: one scope, and passes until every address takes its shortest form.

import { branchTooFar, noSuchMode, reaches } from "../../../src/cpu/errors.js";
import { Assembler } from "../../../src/engine/assembler.js";
import { strayBranch, unclosedCondition } from "../../../src/engine/conditions.js";
import type { Job } from "../../../src/engine/dialect.js";
import { duplicateLabel, outOfRange, undefinedLabel } from "../../../src/engine/errors.js";
import type { SymbolKind } from "../../../src/engine/symbols.js";
import type { Line, Source, Span } from "../../../src/source/source.js";
import type { SpecialNode, SymbolNode } from "../../../src/syntax/expression.js";
import { ListReader, plainLine, splitLines } from "../../../src/syntax/lines.js";
import { type Action, PicoParser, type Statement, type Value } from "./parser.js";

interface PicoLine extends Line {
  statement?: Statement;
}

export class PicoAssembler extends Assembler<PicoLine, never> {
  private readonly parser = new PicoParser();
  private readonly lines = new Map<Source, PicoLine[]>();

  constructor(private readonly job: Job) {
    super(job);
    this.parser.tokens = this.analysis?.tokens;
  }

  protected readProgram(): void {
    this.readSource(this.job.main, undefined);
    if (this.conditions.innermost) this.error(unclosedCondition(this.conditions.innermost, "~done"));
  }

  protected execute(line: PicoLine): void {
    line.statement ??= this.parser.statement(line);
    const { label, action } = line.statement;
    const span = this.span(line.statement);
    if (action?.kind === "~when") return this.conditions.begin(span, () => this.evaluate(action.value) !== 0);
    if (action?.kind === "~done") {
      if (!this.conditions.innermost) throw strayBranch("~done", "~when", span);
      return this.conditions.end();
    }
    if (!this.conditions.isLive) return;
    if (label && action?.kind === "=") return this.name(label, "constant", this.evaluate(action.value));
    if (label) this.name(label, "label", this.emitter.address);
    if (action) this.act(action, span);
  }

  protected symbolValue(node: SymbolNode): number {
    const symbol = this.scope.find(node.name);
    if (symbol?.pass) return this.use(symbol, node);
    if (!this.isLastPass) this.isUnknown = true;
    return this.noValue(undefinedLabel(this.span(node), () => this.symbols.map(({ fullName }) => fullName)));
  }

  protected hereValue(): number {
    return this.emitter.address;
  }

  /** pico has no kind of value of its own. */
  protected specialValue(node: SpecialNode<never>): number {
    return node.special;
  }

  private readSource(source: Source, call: Span | undefined): void {
    if (!this.lines.has(source))
      this.lines.set(
        source,
        splitLines(source, plainLine, () => false),
      );
    this.read("file", source.name, call, new ListReader(this.lines.get(source)!));
  }

  private name(label: SymbolNode, kind: SymbolKind, value: number): void {
    const symbol = this.scope.find(label.name) ?? this.declare(this.scope, label.name, kind, label);
    if (symbol.pass === this.pass) this.error(duplicateLabel(this.span(label), symbol));
    else this.define(symbol, value, label);
  }

  private act(action: Action, span: Span): void {
    if (action.kind === "faulty") throw action.diagnostic;
    if (action.kind === "instruction") this.instruction(action, span);
    if (action.kind === "~use") this.readSource(this.files.source(action.file, span), span);
    if (action.kind === "~bytes") for (const value of action.values) this.byte(this.evaluate(value), value);
    if (action.kind === "~at") {
      const address = this.evaluate(action.value);
      this.emitter.place({ loadAddress: address, runAddress: address });
    }
  }

  private instruction({ instruction, form, value }: Action & { kind: "instruction" }, span: Span): void {
    const operand = value ? this.evaluate(value) : 0;
    const opcode = instruction.nearest(form, operand > 0xff || this.isUnknown ? 2 : 1);
    if (!opcode) throw noSuchMode(span, instruction, form, ["6502"]);
    this.opcode(opcode.code);
    if (instruction.isBranch) {
      const distance = operand - this.emitter.address - 1;
      if (!reaches(distance) && !this.isUnknown) this.error(branchTooFar(span, distance, []));
      this.emitter.byte(distance);
    } else if (opcode.width === 1) this.byte(operand, value!);
    else if (opcode.width === 2) this.emitter.word(operand);
  }

  private byte(value: number, node: Value): void {
    if (value < 0 || value > 0xff) this.error(outOfRange(this.span(node), "a byte", value, 0, 0xff));
    this.emitter.byte(value);
  }
}
