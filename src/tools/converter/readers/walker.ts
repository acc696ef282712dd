// Follows an assembler that has run with an analysis through its program, and collects statements and comments.
//
// The analysis has a step for every line that was met, taken or not, so following the steps gives the program with its
// includes and expansions in place. A dialect turns one line into statements, and this class gives each its bytes.
// Lines that the assembler never met, such as those of a file in a branch not taken, are read in the same way.

import { append } from "../../../base/groups.js";
import { LIMITS } from "../../../base/limits.js";
import { Diagnostic, Halt, isWithin } from "../../../diagnostics/diagnostic.js";
import { type Reference, type Step, tooLargeToConvert } from "../../../engine/analysis.js";
import type { Assembler } from "../../../engine/legacy/assembler.js";
import { COMMAND_LINE, type Line, type Range, type Source, spanOf, textOf } from "../../../source/source.js";
import { type LineReader, ListReader } from "../../../syntax/lines.js";
import type { Action, Branch, Commented, Kind, Statement, Written } from "../ir/statements.js";
import { type IrExpression, number } from "../ir/values.js";
import { Comments, withoutMarks } from "./comments.js";

/** Expansions and rounds that were not assembled are read up to this many lines in all. */
const UNRUN_LINES = 50_000;

/** A file, a body or an expansion that is being read. */
interface Passage<L extends Line> {
  readonly lines: LineReader<L>;
  readonly statements: Statement[];
  readonly open: { readonly condition: Statement<"condition">; readonly wasLive: boolean }[];
  /** Where its comments and blank lines have got to. */
  last: Line | undefined;
}

export abstract class Walker<L extends Line, Special> {
  protected line!: L;
  /** Undefined if the assembler did not meet the line at hand. */
  protected step: Step<L> | undefined = undefined;
  protected isLive = true;
  /** Of the next byte, in the emitter. */
  protected offset = 0;
  protected address = 0;
  protected written!: Written;
  /** Set where the statements are so unlike the line at hand that a comment should show it. */
  protected showsOriginal = false;

  private readonly steps: readonly Step<L>[];
  private readonly referencesByStep = new Map<Step<L>, Reference[]>();
  private readonly comments: Comments;
  private readonly unrunFiles = new Set<Source>();
  private next = 0;
  private unrunLines = 0;
  private statementCount = 0;
  private passage!: Passage<L>;
  /** What takes the comment of the line at hand. */
  private carrier: Commented | undefined = undefined;

  constructor(protected readonly assembler: Assembler<L, Special>) {
    const { steps, references, tokens } = assembler.analysis!;
    this.steps = steps;
    this.comments = new Comments(tokens);
    for (const reference of references) append(this.referencesByStep, steps[reference.step]!, reference);
  }

  /** Adds the statements of the line at hand. */
  protected abstract translate(line: L): void;
  protected abstract linesOf(source: Source): LineReader<L>;

  protected walk(): Statement[] {
    const preamble = new ListReader(this.preamble());
    const body = this.passageOf(() => preamble.next());
    while (this.next < this.steps.length) for (const statement of this.frame()) body.push(statement);
    return body;
  }

  /** A comment of the line at hand, as plain text. */
  protected readable(comment: string): string {
    return comment;
  }

  /** Lines that count as assembled before the first. */
  protected preamble(): L[] {
    return [];
  }

  /** The list that statements are being added to. */
  protected get statements(): Statement[] {
    const { open, statements } = this.passage;
    return open.at(-1)?.condition.branches.at(-1)?.body ?? statements;
  }

  /** Of the line at hand. */
  protected get references(): readonly Reference[] {
    return (this.step && this.referencesByStep.get(this.step)) ?? [];
  }

  /** Whether the next step is in a file, a macro or a round that the line at hand has brought in. */
  protected get hasNested(): boolean {
    return this.step !== undefined && this.steps[this.next]?.frame.parent === this.step.frame;
  }

  /** The lines of that frame, without those that they bring in. */
  protected nestedLines(): L[] {
    const lines: L[] = [];
    const { frame } = this.steps[this.next]!;
    for (let at = this.next; at < this.steps.length && isWithin(this.steps[at]!.frame, frame); at++) {
      if (this.steps[at]!.frame === frame) lines.push(this.steps[at]!.line);
    }
    return lines;
  }

  protected nested(): Statement[] {
    return this.hasNested ? this.frame() : [];
  }

  /** Reads lines that were not assembled. */
  protected unrun(lines: readonly L[] | LineReader<L>): Statement[] {
    const reader = "next" in lines ? lines : new ListReader(lines);
    return this.passageOf(() => {
      this.step = undefined;
      this.isLive = false;
      this.unrunLines++;
      return reader.next();
    });
  }

  /** Gives the statements that `work` adds for the line at hand, and keeps them out of its list. */
  protected apart(isLive: boolean, work: () => void): Statement[] {
    const { passage, carrier, isLive: wasLive } = this;
    const statements: Statement[] = [];
    this.passage = { ...passage, statements, open: [] };
    this.isLive = isLive;
    this.unrunLines += Number(!isLive);
    work();
    Object.assign(this, { passage, carrier, isLive: wasLive });
    return statements;
  }

  /** Whether this many more lines may be read that were not assembled. */
  protected mayReadUnrun(count: number): boolean {
    return this.unrunLines + count <= UNRUN_LINES;
  }

  /** Takes the line after the one at hand, which is then not translated. */
  protected takeLine(): L | undefined {
    return this.passage.lines.next();
  }

  /** Call with the last line of a body that has been read apart. */
  protected passOver(line: Line | undefined): void {
    this.passage.last = line ?? this.passage.last;
  }

  protected text(range: Range): string {
    return textOf(spanOf(this.line, range));
  }

  /** The bytes that the line at hand has yet to give out. */
  protected get bytesLeft(): number {
    return this.step ? Math.max(this.step.offset + this.step.length - this.offset, 0) : 0;
  }

  /** `size` is how many of the emitter's bytes it takes. */
  protected add<K extends Kind>(action: Action<K>, size = 0, result = Number.NaN): Statement<K> {
    const { offset, address, written } = this;
    if (++this.statementCount > LIMITS.statementsConverted) throw tooLargeToConvert("statements", written.span);
    const length = this.isLive && size > 0 ? size : 0;
    const bytes = this.assembler.emitter.data.subarray(offset, offset + length);
    const run = this.isLive ? { offset, address, bytes, result } : undefined;
    const statement: Statement<K> = { values: [], written, run, ...action };
    this.offset += length;
    this.address += length;
    this.statements.push(statement as Statement);
    if (this.carrier === undefined || (this.carrier as Statement).is === "label") this.carrier = statement;
    return statement;
  }

  /** The line is kept as a comment: it means nothing to the program. */
  protected addAsComment(): void {
    this.add({ is: "remark", isIndented: true }).showsOriginal = true;
  }

  /** An `else` has no test. */
  protected addBranch(word: "if" | "else" | "end", test?: IrExpression, isLiveAfter = this.isNextLive): void {
    const { open } = this.passage;
    const isUnpaired = word !== "if" && open.length === 0;
    if (word === "if" || (isUnpaired && !isLiveAfter)) {
      open.push({ condition: this.add({ is: "condition", branches: [], end: {} }), wasLive: this.isLive });
    } else if (isUnpaired) {
      this.isLive = isLiveAfter;
      return this.addAsComment();
    }
    const { condition, wasLive } = open.at(-1)!;
    if (word === "end" && !isUnpaired) {
      open.pop();
      condition.end.written = this.written;
      this.carrier = condition.end;
    } else if (condition.branches.some((branch) => branch.test === undefined)) {
      // After a second `else` the assembler has decided, and not the condition.
      this.addBranch("end");
      return this.addBranch("if", number(Number(isLiveAfter)));
    } else {
      const isTaken = wasLive ? isLiveAfter : undefined;
      const branch: Branch = { test: isUnpaired ? number(0) : test, isTaken, body: [], written: this.written };
      condition.branches.push(branch);
      this.carrier = branch;
    }
    this.isLive = word === "end" ? wasLive && isLiveAfter : isLiveAfter;
  }

  /** `find` is asked only if the assembler has not read the file. */
  protected addInclude(find: () => Source): void {
    if (this.hasNested) {
      const path = this.steps[this.next]!.line.source.name;
      const { body } = this.add({ is: "include", path, body: [] });
      for (const statement of this.frame()) body.push(statement);
      return;
    }
    const source = this.ifPresent(find);
    if (
      source === undefined ||
      this.unrunFiles.has(source) ||
      this.unrunFiles.size === LIMITS.nesting ||
      !this.mayReadUnrun(1)
    ) {
      return void this.add({ is: "foreign" });
    }
    this.unrunFiles.add(source);
    const body = this.ifPresent(() => this.unrun(this.linesOf(source)));
    this.unrunFiles.delete(source);
    this.add(body ? { is: "include", path: source.name, body } : { is: "foreign" });
  }

  /** Keeps the lines after the end of a file as comments. */
  protected addRestAsComments(): void {
    this.addAsComment();
    if (!this.isLive) return;
    const lines = this.comments.linesOf(this.line.source);
    for (const line of lines.slice(this.line.number))
      this.addRemark(withoutMarks(textOf(spanOf(line))) || undefined, false);
    this.passOver(lines.at(-1));
  }

  protected get isNextLive(): boolean {
    return this.step !== undefined && (this.steps[this.next]?.isLive ?? true);
  }

  protected ifPresent<Result>(find: () => Result): Result | undefined {
    try {
      return find();
    } catch (thrown) {
      if (thrown instanceof Diagnostic || thrown instanceof Halt) return undefined;
      throw thrown;
    }
  }

  private addRemark(comment: string | undefined, isIndented: boolean): void {
    this.statements.push({ is: "remark", isIndented, comment, values: [], written: this.written, run: undefined });
  }

  /** Reads the steps of the next frame. */
  private frame(): Statement[] {
    const { frame } = this.steps[this.next]!;
    return this.passageOf(() => {
      while (this.steps[this.next]?.frame.parent === frame) this.next++;
      const step = this.steps[this.next];
      if (step?.frame !== frame) return undefined;
      this.next++;
      this.step = step;
      this.isLive = step.isLive;
      this.address = step.address;
      this.offset = Math.max(this.offset, step.offset);
      return step.line;
    });
  }

  private passageOf(next: () => L | undefined): Statement[] {
    const { passage: outer, line: caller, step, isLive, written, carrier, showsOriginal } = this;
    const passage: Passage<L> = { lines: { next }, statements: [], open: [], last: undefined };
    this.passage = passage;
    try {
      for (let line = next(); line !== undefined; line = next()) this.readLine(line);
    } finally {
      Object.assign(this, { passage: outer, line: caller, step, isLive, written, carrier, showsOriginal });
    }
    return passage.statements;
  }

  private readLine(line: L): void {
    const { comments, passage } = this;
    const { name } = line.source;
    const written = { span: spanOf(line), code: "" };
    this.line = line;
    this.written = written;
    this.carrier = undefined;
    this.showsOriginal = false;
    this.addGapBefore(line);
    passage.last = line;
    if (this.step?.isLive === false && passage.open.length === 0) this.adoptCondition();
    const list = this.statements;
    const count = list.length;
    this.translate(line);
    written.code = comments.codeOf(line);
    const found = comments.on(name, line.number);
    const comment = found && { ...found, text: this.readable(found.text) };
    const carrier = this.carrier as Commented | undefined;
    if (carrier) Object.assign(carrier, { comment: comment?.text }, this.showsOriginal && { showsOriginal: true });
    else if (comment) this.addRemark(comment.text, comment.isIndented);
    else if (
      list.length === count &&
      written.code === "" &&
      name !== COMMAND_LINE &&
      line.start < line.source.bytes.length
    )
      this.addRemark(undefined, false);
  }

  /** An included file has left a false condition open. */
  private adoptCondition(): void {
    this.isLive = true;
    this.addBranch("if", number(0), false);
    this.carrier = undefined;
  }

  /** A dialect passes over some lines without a step: blank ones, or those inside a comment. */
  private addGapBefore(line: L): void {
    const { last } = this.passage;
    const isInFile = this.step ? this.step.frame.kind === "file" : last !== undefined;
    const first = last ? last.number + 1 : isInFile ? 1 : line.number;
    if (first >= line.number) return;
    const { name } = line.source;
    const source = line.source.pieces ? this.assembler.files.sourceAt(name) : line.source;
    const lines = source ? this.comments.linesOf(source) : [];
    for (const each of lines.slice(first - 1, line.number - 1)) {
      const comment = this.comments.on(name, each.number);
      if (comment || textOf(spanOf(each)).trim() === "") this.addRemark(comment?.text, comment?.isIndented ?? false);
    }
  }
}
