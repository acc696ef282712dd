// Puts xa's parts together on the engine, and executes each statement once.

import type { Cpu } from "../../cpu/instruction-set.js";
import { Diagnostic, Halt } from "../../diagnostics/diagnostic.js";
import { Engine, type Language } from "../../engine/engine.js";
import type { Relocation } from "../../engine/relocation.js";
import { UNKNOWN, type Value } from "../../engine/value.js";
import { type NameNode, Node, type OperationNode, type SpecialNode } from "../../syntax/expression.js";
import { Names } from "../../syntax/names.js";
import { Advisor } from "./advisor.js";
import { DirectiveRunner } from "./directive-runner.js";
import { FieldWriter } from "./field-writer.js";
import { operandFields } from "./fields.js";
import { InstructionEncoder } from "./instructions.js";
import { Labels } from "./labels.js";
import { Listing } from "./listing.js";
import { Mnemonics, XA_CPUS } from "./mnemonics.js";
import { Module, relocateAsXa } from "./module.js";
import { type Rules, rulesOf, type XaJob } from "./options.js";
import { StatementParser } from "./parser.js";
import { Preprocessor } from "./preprocessor.js";
import { Segments } from "./segments.js";
import { XaSymbol } from "./symbol.js";
import { type Action, commandLine, Kind, type Special, type Statement, type XaEngine, type XaLine } from "./syntax.js";

const END_OF_MEMORY = 0x10000;

const ENGINE_RULES = {
  symbolClass: XaSymbol,
  cpus: XA_CPUS,
  branchesWrap: true,
  indirectJumpBug: undefined,
  forwardInConstants: "none",
  hasFixedSizes: false,
  hasOneErrorPerExpression: true,
  scopeCloser: ".)",
  conditionals: {
    spellings: { if: "#if", elseIf: "#elif", else: "#else", end: "#endif" },
    toleratedWithoutIf: ["else", "end"],
    mayStayOpen: true,
  },
} as const;

export class XaAssembler implements Language<XaLine, Special> {
  readonly engine: XaEngine;
  readonly cpu: Cpu;
  readonly rules: Rules;
  readonly names = new Names("matters");
  readonly labels: Labels;
  readonly segments: Segments;
  readonly module: Module | undefined;
  readonly listing: Listing | undefined;
  readonly writer: FieldWriter;
  readonly preprocessor: Preprocessor;
  private readonly parser: StatementParser;
  readonly instructions: InstructionEncoder;
  private readonly directives: DirectiveRunner;
  private readonly advisor: Advisor;
  private readonly checksEndOfMemory: boolean;

  constructor(private readonly job: XaJob) {
    const { options, cpu = "r65c02" } = job;
    const mnemonics = new Mnemonics(cpu);
    const fields = operandFields(cpu === "65816");
    const rules = rulesOf(options);
    const conditionals = { ...ENGINE_RULES.conditionals, afterElse: rules.afterElse };
    const engine = new Engine<XaLine, Special, XaSymbol>(job, { ...ENGINE_RULES, conditionals, fields }, this);
    this.rules = rules;
    this.checksEndOfMemory = rules.checksEndOfMemory && cpu !== "65816";
    this.engine = engine;
    this.cpu = cpu;
    this.segments = new Segments(engine.emitter, options);
    this.module = options.relocatable ? new Module(engine, this.segments, options) : undefined;
    this.listing = job.wantsListing ? new Listing(engine, this.segments, options) : undefined;
    this.labels = new Labels(engine, this.names, mnemonics, options, rules, this.listing?.speller);
    this.writer = new FieldWriter(engine, this.labels, this.segments, this.module);
    this.parser = new StatementParser(this.names, rules, mnemonics, this.labels);
    this.parser.tokens = engine.analysis?.tokens;
    this.preprocessor = new Preprocessor(engine, job, this.labels, this.parser, this.listing);
    this.instructions = new InstructionEncoder(engine, job, cpu, fields, this.writer, this.module);
    this.directives = new DirectiveRunner(engine, job, this);
    this.advisor = new Advisor(engine, this.labels, mnemonics, this.preprocessor.macros);
  }

  readProgram(): void {
    const { job, preprocessor, writer } = this;
    const { position, conditionals, emitter } = this.engine;
    this.segments.resume("text");
    this.module?.placeText();
    writer.errorAddress = emitter.address;
    preprocessor.predefine();
    for (const name of job.options.imports?.split(",").filter(Boolean) ?? []) {
      position.line = commandLine(name);
      this.labels.import(this.names.of(name), position.line, "address");
    }
    for (const source of [job.main, ...(job.moreSources ?? [])]) preprocessor.readSource(source, undefined);
    this.advisor.leaveLine();
    writer.beginStatement();
    if (conditionals.isLive) return;
    if (!this.rules.mayEndInFalseBranch) throw new Halt(conditionals.unclosed());
    // The engine then warns of the open condition, as it does after a true branch.
    conditionals.isLive = true;
  }

  execute(line: XaLine): void {
    const { preprocessor, parser } = this;
    const { position, conditionals, analysis, budget } = this.engine;
    this.writer.beginStatement();
    this.advisor.leaveLine();
    if (preprocessor.isDirective(line)) return preprocessor.execute(line);
    if (!conditionals.isLive) {
      // A skipped line is parsed only for the tokens of an analysis.
      if (analysis) for (parser.beginLine(line); parser.next(); );
      return;
    }
    position.line = preprocessor.expand(line);
    if (analysis) line.parsed = { line: position.line, statements: [] };
    this.listing?.nameFile(preprocessor.fileNameOf(line.source));
    parser.beginLine(position.line);
    let previous: Statement | undefined;
    for (let statement = parser.next(); statement !== undefined; statement = parser.next()) {
      line.parsed?.statements.push(statement);
      if (previous) budget.spend(1);
      this.executeStatement(statement, previous);
      previous = statement;
    }
    preprocessor.finishLine(line);
  }

  finishPass(): void {
    this.module?.checkAlignment();
    this.advisor.finish();
  }

  symbolValue(node: NameNode): Value {
    return this.labels.use(this.labels.seek(node.name, node), node);
  }

  hereValue(): Value {
    return this.writer.hereValue();
  }

  specialValue(node: SpecialNode<Special>): Value {
    const { special, start, end } = node;
    if (special.kind === "forward") return this.writer.finalValue(special.symbol, node);
    if (special.kind === "bound") return special.value;
    const symbol = this.labels.seekUnnamed(special.distance, node);
    this.labels.table.push(this.engine.position.span(node));
    return this.labels.use(symbol, { kind: Node.Symbol, start, end, name: symbol.name });
  }

  relocate(node: OperationNode<Special>, usual: Relocation | undefined, left?: Relocation): Relocation | undefined {
    return relocateAsXa(node, usual, left, (this.writer.fixups.current ?? this.segments).region);
  }

  refuseForwardReference(node: NameNode, what: string): never {
    return this.advisor.refuseForwardReference(node, what);
  }

  review(diagnostic: Diagnostic): Diagnostic {
    const { span, notes } = this.advisor.explained(diagnostic);
    const address = diagnostic.severity === "error" ? this.writer.errorAddress : this.writer.here;
    return { ...diagnostic, span, notes, address };
  }

  private executeStatement(statement: Statement, previous: Statement | undefined): void {
    const { writer, listing } = this;
    const { labels, action, unassigned } = statement;
    writer.beginStatement();
    this.advisor.check(statement, previous);
    listing?.beginStatement();
    try {
      for (let index = 0; index < labels.length; index++) {
        writer.defineLabel(labels[index]!, index > 0 ? labels[index - 1] : undefined);
      }
      if (action) this.act(action);
      else if (unassigned) this.labels.seek(unassigned.name, unassigned);
      if (this.checksEndOfMemory && action) this.checkEndOfMemory(action);
    } catch (thrown) {
      this.engine.report.recover(thrown);
    }
    listing?.add(statement, writer.here);
  }

  private checkEndOfMemory(action: Action): void {
    const { emitter, position } = this.engine;
    if (emitter.address <= END_OF_MEMORY || this.writer.here > END_OF_MEMORY) return;
    this.writer.errorAddress = emitter.address;
    throw new Diagnostic("out-of-range", "the address goes past $FFFF", position.span(action));
  }

  private act(action: Action): void {
    if (action.kind === Kind.Instruction) return this.instructions.emit(action);
    if (action.kind === Kind.Assignment) return this.writer.assign(action);
    if (action.kind === Kind.Directive) return this.directives.run(action);
    // The label of an assignment that cannot be read is defined all the same, so that its uses are no errors too.
    const symbol = action.label && this.labels.claim(action.label, "constant");
    if (symbol) this.engine.symbols.define(symbol, UNKNOWN, action.label!);
    throw action.diagnostic;
  }
}
