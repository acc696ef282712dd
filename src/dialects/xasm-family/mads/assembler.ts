// The core of MADS: it runs lines, and holds what all features share. It knows no directive itself.
//
// A feature is a class in a file of its own, which implements `Feature` and keeps its own state. Its constructor takes
// this assembler and the features that it builds on, and features.ts makes it with `mads.add(new Thing(mads))`.
// - `directives` has a row for each word. The row's `parse` runs once for a line, and gives a `Statement` whose `run`
//   is called in every pass, so whatever depends on state or values belongs in `run`. Either may throw a diagnostic.
// - `leaves` has a row for each function in expressions, such as `.len`.
// - `startPass` resets its state. Any pass after the first may be the last. One that changes no symbol is, unless a
//   feature has called `requirePass`.
// - A block with an end goes through `blocks`, and sets `grammar` if its lines are no statements.
// - A name that can be called gets a `callee`. Generated source goes through `execute`.

import { Char } from "../../../base/characters.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { didYouMean } from "../../../diagnostics/suggestions.js";
import { AtariText } from "../../../engine/atari-text.js";
import { Engine, type Language, type Rules } from "../../../engine/engine.js";
import { unclosedBlock } from "../../../engine/errors.js";
import { ExpandedLines } from "../../../engine/macro-expander.js";
import { addressIn, type Section } from "../../../engine/relocation.js";
import { makeValue, numberOf, type Value } from "../../../engine/value.js";
import { type Line, type Source, textOf } from "../../../source/source.js";
import { type NameNode, Node, type OperationNode, type SpecialNode } from "../../../syntax/expression.js";
import type { Replayer } from "../../../syntax/lines.js";
import { OPERAND_FIELDS } from "../shared/values.js";
import { exactly } from "./arithmetic.js";
import { Labels, type MadsEngine, type MadsScope } from "./labels.js";
import { isBlank, splitSource } from "./lines.js";
import { OpenBlocks } from "./open-blocks.js";
import { MADS_CPUS, type MadsJob } from "./options.js";
import { LineParser } from "./parser.js";
import { PrecedenceTrap } from "./precedence-trap.js";
import { type Callee, MadsSymbol } from "./symbol.js";
import {
  type BodyGrammar,
  type Call,
  type Directive,
  type Leaf,
  type LeafSyntax,
  type MadsExpression,
  type MadsLine,
  makeLine,
  type Statement,
} from "./syntax.js";

export interface Feature {
  /** The rows by their words in lower case. Several spellings may share one key, with blanks between them. */
  readonly directives?: Readonly<Record<string, Directive>>;
  readonly leaves?: Readonly<Record<string, LeafSyntax>>;
  startPass?(): void;
  /** Runs after the last line, and may still emit bytes. The feature that was added last comes first. */
  finishPass?(): void;
}

/** Sees each line that is executed, even a skipped one. The lines that it brings in come between the two calls. */
export interface LineListener {
  beginLine(line: MadsLine): void;
  endLine(line: MadsLine): void;
  /** Sees a line that is taken into the body of a block, and not executed. */
  captureLine(line: MadsLine): void;
  /** The lines of a macro come between these two calls. */
  beginMacro(name: string, definition: Line): void;
  endMacro(): void;
  /** Sees what `.print` shows. */
  print(text: string): void;
  /** Sees the values that a line puts into an array or the buffer of `.get`. */
  showElements(offset: number, values: readonly number[]): void;
  /** Sees the bytes that a line puts before a block. */
  showInserted(bytes: Uint8Array): void;
  /** Sees the title of an update block, or a part of one with its name. `before` sets its address back. */
  showUpdate(text: string, bytes?: Uint8Array, before?: number): void;
}

/** Runs a line so that a later pass can repeat its result, and repeats as many lines of a list as it can. */
export interface LineRecorder extends Replayer<MadsLine> {
  run(line: MadsLine): void;
}

const RULES: Rules<MadsLine, MadsSymbol> = {
  symbolClass: MadsSymbol,
  forwardInConstants: "any",
  hasFixedSizes: false,
  stopsAtForwardReference: true,
  cpus: MADS_CPUS,
  fields: OPERAND_FIELDS,
  hasConditionalJumps: true,
  indirectJumpBug: "warn",
  conditionals: { spellings: { if: ".if", elseIf: ".elseif", else: ".else", end: ".endif" } },
};

export class MadsAssembler implements Language<MadsLine, Leaf> {
  readonly engine: MadsEngine;
  readonly parser: LineParser;
  readonly labels: Labels;
  readonly blocks: OpenBlocks;
  readonly expander: ExpandedLines<MadsLine>;
  /** These run before `org`, `run` and `ini`. */
  readonly beforeOrigin: (() => void)[] = [];
  /** These run when an included file has been read, and before `run` and `ini`. */
  readonly atSectionEnd: (() => void)[] = [];
  listener: LineListener | undefined = undefined;
  recorder: LineRecorder | undefined = undefined;
  /** Reads lines in place of the usual grammar. A feature uses the same function in every pass. */
  grammar: BodyGrammar | undefined = undefined;
  /** The section that addresses count from, in relocatable code. */
  section: Section | undefined = undefined;
  /** Gives the line to assemble in place of one that has the name of a `.define`. */
  rewrite: ((line: MadsLine) => MadsLine) | undefined = undefined;
  hasMacros = false;
  /** The statements that follow `.nowarn`. */
  readonly quietLines = new Set<Line>();
  /** Whether a feature has asked for another pass. */
  needsPass = false;
  lineCount = 0;
  /** Counts the reads of the current address, so that a caller can tell whether an expression has had one. */
  hereReadCount = 0;
  /** The open blocks that run at an address of their own. */
  movedBlockCount = 0;
  /** The bank that was current at each line that has a diagnostic. MADS's messages name it. */
  readonly banks = new Map<Line, number>();
  private readonly features: Feature[] = [];
  private lastUnsettledPass = 0;
  /** The statements that are left of a divided line, last first. A block that opens on it takes them as its body. */
  private divided: { readonly frame: object | undefined; readonly rest: MadsLine[] } | undefined = undefined;

  constructor(readonly job: MadsJob) {
    this.engine = new Engine(job, RULES, this);
    this.parser = new LineParser(job.options, (call) => new CallStatement(this, call));
    this.parser.atariText = new AtariText(job.options.atascii);
    this.parser.tokens = this.engine.analysis?.tokens;
    this.labels = new Labels(this.engine, this.parser.names, job.options.caseSensitive === true);
    this.parser.isStrict = job.dropIn !== undefined;
    if (!job.dropIn) this.parser.findTrap = (tree, row) => PrecedenceTrap.of(this.engine, tree, row);
    this.expander = new ExpandedLines({ makeLine }, this.engine.budget);
    this.blocks = new OpenBlocks(this.engine, this.labels);
  }

  add<Added extends Feature>(feature: Added): Added {
    this.features.push(feature);
    for (const [words, row] of Object.entries(feature.directives ?? {})) {
      for (const word of words.split(" ")) this.parser.addDirective(word, row);
    }
    for (const [words, row] of Object.entries(feature.leaves ?? {})) {
      for (const word of words.split(" ")) this.parser.leaves.set(word, row);
    }
    return feature;
  }

  /** Call when something other than a symbol's value, which a line above may have read, differs from the last pass. */
  requirePass(): void {
    this.needsPass = true;
  }

  /** Sets what `.len` gives for the symbol. */
  setSize(symbol: MadsSymbol, size: number): void {
    if (symbol.size !== size) this.requirePass();
    symbol.size = size;
  }

  /** Makes the code that follows run at this address. Gives what sets that back, at the end of the block. */
  runAt(runAddress: number): () => void {
    const { emitter } = this.engine;
    const loadOffset = emitter.loadAddress - emitter.address;
    emitter.place({ runAddress });
    this.movedBlockCount++;
    return () => {
      this.movedBlockCount--;
      emitter.place({ runAddress: emitter.loadAddress - loadOffset });
    };
  }

  /** Does work that an earlier line has asked for, so that names and diagnostics are placed on that line. */
  onLine<Result>(line: MadsLine, work: () => Result): Result {
    const { position } = this.engine;
    const outer = position.line;
    position.line = line;
    try {
      return work();
    } finally {
      position.line = outer;
    }
  }

  /** A name that has no value yet counts as 0, and makes the result unknown. */
  evaluate(expression: MadsExpression): Value {
    return this.engine.evaluator.evaluate(expression);
  }

  number(expression: MadsExpression): number {
    return numberOf(this.engine.evaluator.evaluate(expression));
  }

  /** Executes a line that the reader has not handed out: a part of one, or generated text. */
  executeInside(line: MadsLine, isListed = true): void {
    const { position, report, budget } = this.engine;
    const outer = position.line;
    position.line = line;
    budget.spend(1);
    try {
      if (isListed) this.execute(line);
      else this.executeLine(line);
    } catch (thrown) {
      report.recover(thrown);
    }
    position.line = outer;
  }

  /** Takes the next line without executing it. It has been scanned, and has lost its block comments. */
  takeLine(): MadsLine | undefined {
    const { divided, engine } = this;
    const part = divided?.frame === engine.position.frame ? divided?.rest.pop() : undefined;
    const written = part ?? engine.reader.takeLine();
    if (written === undefined) return undefined;
    this.lineCount++;
    this.listener?.captureLine(written);
    const line = written.rewritten ?? written;
    if (line.codeEnd < 0) this.parser.scan(line);
    return line;
  }

  readProgram(): void {
    this.grammar = this.section = undefined;
    this.needsPass = false;
    this.lineCount = this.movedBlockCount = 0;
    this.blocks.stack.length = 0;
    this.labels.startPass();
    for (const feature of this.features) feature.startPass?.();
    this.engine.reader.readSource(this.job.main, this.job.dropIn?.mainName);
  }

  finishPass(): void {
    for (const feature of this.features.toReversed()) feature.finishPass?.();
    this.blocks.finishPass();
    this.labels.finishPass();
    this.checkEarlyReads();
    for (const lint of this.parser.lints) this.engine.report.lint(lint);
  }

  splitLines(source: Source): MadsLine[] {
    const { lines, openComment } = splitSource(source, this.parser.tokens);
    if (openComment) this.parser.lints.push(unclosedBlock(openComment, "comment", "*/"));
    return lines;
  }

  execute(line: MadsLine): void {
    const { listener } = this;
    this.lineCount++;
    if (listener === undefined) return this.executeLine(line);
    listener.beginLine(line);
    try {
      this.executeLine(line);
    } finally {
      listener.endLine(line);
    }
  }

  runStatement(line: MadsLine): void {
    if (line.label) this.labels.define(line.label, this.hereValue());
    line.statement!.run();
  }

  review(diagnostic: Diagnostic): Diagnostic | undefined {
    if (diagnostic.severity === "warning" && this.quietLines.has(diagnostic.span?.line ?? this.engine.position.line))
      return undefined;
    if (diagnostic.span) this.banks.set(diagnostic.span.line, this.labels.bank);
    return diagnostic;
  }

  currentScope(): MadsScope {
    return this.labels.scope;
  }

  findSymbol(node: NameNode): MadsSymbol | undefined {
    return this.labels.find(node);
  }

  symbolValue(node: NameNode): Value {
    return this.labels.read(node);
  }

  /** The current address, which is also the value of a label. */
  hereValue(): Value {
    this.hereReadCount++;
    const { address } = this.engine.emitter;
    return this.section ? makeValue(address, true, undefined, addressIn(this.section)) : address;
  }

  specialValue(node: SpecialNode<Leaf>): Value {
    return node.special.evaluate();
  }

  wideValue(node: OperationNode<Leaf>, left: Value, right: Value): Value | undefined {
    return exactly(node.operator.operation, left, right);
  }

  /**
   * A temporary label that is read before it is set may have a new value in every pass. MADS does not wait for it to
   * settle, so its value then depends on MADS's own count: three passes, four with macros, and one after the last change.
   */
  private checkEarlyReads(): void {
    const { position, symbols } = this.engine;
    if (symbols.firstChanged || this.needsPass) this.lastUnsettledPass = position.pass;
    const lastPass = Math.max(this.hasMacros ? 4 : 3, this.lastUnsettledPass + 2) - Number(this.job.wantsListing);
    for (const [symbol, read] of this.labels.readEarly) {
      if (read === (symbol.isUnknown ? undefined : symbol.value)) continue;
      if (symbol.isArea) symbols.firstChanged ??= symbol;
      else if (position.pass < lastPass) this.needsPass = true;
    }
  }

  /** An anonymous label counts even in a branch that is not taken (anonymous-label-in-a-false-branch). */
  private skip(line: MadsLine): void {
    const { start, codeEnd, source } = line;
    this.parser.markSkipped(line);
    if (source.bytes[start] !== Char.At || (codeEnd > start + 1 && !isBlank(source.bytes, start + 1))) return;
    this.labels.define({ kind: Node.Symbol, start, end: start + 1, name: this.labels.anonymous }, this.hereValue());
  }

  private executeParts(parts: readonly MadsLine[]): void {
    const outer = this.divided;
    const rest = parts.toReversed();
    this.divided = { frame: this.engine.position.frame, rest };
    while (rest.length > 0) this.executeInside(rest.pop()!);
    this.divided = outer;
  }

  private executeLine(written: MadsLine): void {
    const { engine, grammar } = this;
    let line = written.rewritten ?? written;
    engine.position.line = line;
    if (line.codeEnd < 0) this.parser.scan(line);
    if (line.parts) return this.executeParts(line.parts);
    const { isLive } = engine.conditionals;
    if (!isLive && !line.directive?.countsWhenSkipped) return this.skip(line);
    if (this.rewrite) engine.position.line = line = this.rewrite(line);
    if (line.statement === undefined || line.grammar !== grammar) this.parse(line);
    if (!isLive) line.statement!.run();
    else if (engine.position.pass > 1 && this.recorder) this.recorder.run(line);
    else this.runStatement(line);
  }

  private parse(line: MadsLine): void {
    const { grammar } = this;
    if (line.grammar === undefined) {
      line.usualLabel = line.label;
      line.usualStatement = line.statement;
    }
    if (grammar === undefined && line.usualStatement) {
      line.label = line.usualLabel;
      line.statement = line.usualStatement;
    } else line.statement = this.parser.parse(line, grammar);
    line.grammar = grammar;
    line.record = undefined;
  }
}

/** What a call does depends on what its name means, which may be known only in a later pass. */
class CallStatement implements Statement {
  private callee: Callee | undefined = undefined;
  private statement: Statement | undefined = undefined;

  constructor(
    private readonly mads: MadsAssembler,
    private readonly call: Call,
  ) {}

  run(): void {
    const { mads, call } = this;
    const { labels, engine } = mads;
    const symbol = labels.findCallee(call.name);
    const callee = symbol?.callee;
    if (call.label && !callee?.ownsLabel) labels.define(call.label, mads.hereValue());
    if (symbol === undefined || callee === undefined) return engine.report.inLastPass("error", this.undefinedError());
    labels.use(symbol, call.name);
    if (this.statement === undefined || callee !== this.callee) this.statement = callee.parseCall(call);
    this.callee = callee;
    this.statement.run();
  }

  private undefinedError(): Diagnostic {
    const span = this.mads.engine.position.span(this.call.name);
    const word = textOf(span);
    const notes = () => didYouMean(word, this.mads.parser.directives.keys());
    return new Diagnostic("undefined-macro", `"${word}" is no instruction, macro or procedure`, span, notes);
  }
}
