// Follows the analysis of an assembled program line by line, and collects statements and comments.
//
// The analysis has a step for every line that was met, taken or not, so following the steps gives the program with its
// includes and expansions in place. A dialect turns one line into statements, and this class gives each its bytes.
// Lines that the assembler never met, such as those of a file in a branch not taken, are read in the same way.

import { append } from "../../../base/groups.js";
import { CONVERTER_LIMITS, LIMITS } from "../../../base/limits.js";
import { Diagnostic, Halt, isWithin } from "../../../diagnostics/diagnostic.js";
import { type Reference, type Step, tooLargeFor } from "../../../engine/analysis.js";
import type { Files } from "../../../engine/files.js";
import type { ObjectCode } from "../../../engine/object-code.js";
import type { PassResult } from "../../../engine/pass-result.js";
import { COMMAND_LINE, type Line, type Range, type Source, spanOf, textOf } from "../../../source/source.js";
import { type LineReader, ListReader } from "../../../syntax/lines.js";
import { type IrExpression, number } from "../ir/expressions.js";
import type { Action, Branch, Commented, Kind, SourceLine, Statement } from "../ir/statements.js";
import { Comments, withoutMarks } from "./comments.js";

/** Expansions and rounds that were not assembled are read up to this many lines in all. */
const UNASSEMBLED_LINE_LIMIT = 50_000;

/** A file, a body or an expansion that is being read. */
interface Block<L extends Line> {
  readonly lines: LineReader<L>;
  readonly statements: Statement[];
  readonly open: { readonly condition: Statement<"condition">; readonly wasLive: boolean }[];
  /** The last line whose comments and blank lines have been collected. */
  last: Line | undefined;
}

export abstract class Walker<L extends Line> {
  protected line!: L;
  /** The step of the current line, or undefined if the assembler did not meet the line. */
  protected step: Step<L> | undefined = undefined;
  protected isLive = true;
  /** The offset of the next byte in the object code. */
  protected offset = 0;
  protected address = 0;
  protected sourceLine!: SourceLine;
  /** A reader sets this if its statements are so unlike the current line that a comment should show the line. */
  protected showsOriginal = false;

  protected readonly objectCode: ObjectCode;

  private readonly steps: readonly Step<L>[];
  private readonly referencesByStep = new Map<Step<L>, Reference[]>();
  private readonly comments: Comments;
  private readonly unassembledFiles = new Set<Source>();
  private next = 0;
  private unassembledLines = 0;
  private statementCount = 0;
  private block!: Block<L>;
  /** The statement or branch that gets the comment of the current line. */
  private commentOwner: Commented | undefined = undefined;

  /** The result must have an analysis. `files` finds the includes that the assembler never reached. */
  constructor(
    result: PassResult<L>,
    protected readonly files: Files,
  ) {
    const { steps, references, tokens } = result.analysis!;
    this.objectCode = result.code;
    this.steps = steps;
    this.comments = new Comments(tokens);
    for (const reference of references) append(this.referencesByStep, steps[reference.step]!, reference);
  }

  /** Adds the statements of the current line. */
  protected abstract translate(line: L): void;
  protected abstract linesOf(source: Source): LineReader<L>;

  protected walk(): Statement[] {
    const preamble = new ListReader(this.preamble());
    const body = this.readBlock(() => preamble.next());
    while (this.next < this.steps.length) for (const statement of this.readFrame()) body.push(statement);
    return body;
  }

  /** Turns a comment of the current line into plain text. */
  protected readable(comment: string): string {
    return comment;
  }

  /** Returns lines that count as assembled before the first, such as the command line's definitions. */
  protected preamble(): L[] {
    return [];
  }

  /** The list that statements are being added to. */
  protected get statements(): Statement[] {
    const { open, statements } = this.block;
    return open.at(-1)?.condition.branches.at(-1)?.body ?? statements;
  }

  /** The references to symbols in the current line. */
  protected get references(): readonly Reference[] {
    return (this.step && this.referencesByStep.get(this.step)) ?? [];
  }

  /** The step after those that have been read. */
  protected get nextStep(): Step<L> | undefined {
    return this.steps[this.next];
  }

  /** Whether the next step is in a file, a macro or a round that the current line has brought in. */
  protected get hasNested(): boolean {
    return this.step !== undefined && this.steps[this.next]?.frame.parent === this.step.frame;
  }

  /** The lines of the nested frame, without those that they bring in. */
  protected nestedLines(): L[] {
    const lines: L[] = [];
    const { frame } = this.steps[this.next]!;
    for (let at = this.next; at < this.steps.length && isWithin(this.steps[at]!.frame, frame); at++) {
      if (this.steps[at]!.frame === frame) lines.push(this.steps[at]!.line);
    }
    return lines;
  }

  protected readNested(): Statement[] {
    return this.hasNested ? this.readFrame() : [];
  }

  /** Reads lines that were not assembled. */
  protected readUnassembled(lines: readonly L[] | LineReader<L>): Statement[] {
    const reader = "next" in lines ? lines : new ListReader(lines);
    return this.readBlock(() => {
      this.step = undefined;
      this.isLive = false;
      this.unassembledLines++;
      return reader.next();
    });
  }

  /** Gives the statements that `work` adds for the current line, and keeps them out of its list. */
  protected captureStatements(isLive: boolean, work: () => void): Statement[] {
    const { block, commentOwner, isLive: wasLive } = this;
    const statements: Statement[] = [];
    this.block = { ...block, statements, open: [] };
    this.isLive = isLive;
    this.unassembledLines += Number(!isLive);
    work();
    Object.assign(this, { block, commentOwner, isLive: wasLive });
    return statements;
  }

  /** Whether this many more lines may be read that were not assembled. */
  protected mayReadUnassembled(count: number): boolean {
    return this.unassembledLines + count <= UNASSEMBLED_LINE_LIMIT;
  }

  /** Takes the line after the current one, which is then not translated. */
  protected takeLine(): L | undefined {
    return this.block.lines.next();
  }

  /** Call with the last line of a body that has been read apart. */
  protected skipPast(line: Line | undefined): void {
    this.block.last = line ?? this.block.last;
  }

  protected text(range: Range): string {
    return textOf(spanOf(this.line, range));
  }

  /** The bytes that the current line has yet to give out. */
  protected get bytesLeft(): number {
    return this.step ? Math.max(this.step.offset + this.step.length - this.offset, 0) : 0;
  }

  /** `size` is how many bytes of the object code the statement takes. */
  protected add<K extends Kind>(action: Action<K>, size = 0, result = Number.NaN): Statement<K> {
    const { offset, address, sourceLine } = this;
    if (++this.statementCount > CONVERTER_LIMITS.statements) {
      throw tooLargeFor(CONVERTER_LIMITS, "statements", sourceLine.span);
    }
    const length = this.isLive && size > 0 ? size : 0;
    const bytes = this.objectCode.bytes.subarray(offset, offset + length);
    const assembled = this.isLive ? { offset, address, bytes, result } : undefined;
    const statement: Statement<K> = { values: [], sourceLine, assembled, ...action };
    this.offset += length;
    this.address += length;
    this.statements.push(statement as Statement);
    if (this.commentOwner === undefined || (this.commentOwner as Statement).is === "label")
      this.commentOwner = statement;
    return statement;
  }

  /** Keeps the current line as a comment, because it means nothing to the program. */
  protected addAsComment(): void {
    this.add({ is: "comment", isIndented: true }).showsOriginal = true;
  }

  /** An `else` has no test. */
  protected addBranch(word: "if" | "else" | "end", test?: IrExpression, isLiveAfter = this.isNextLive): void {
    const { open } = this.block;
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
      condition.end.sourceLine = this.sourceLine;
      this.commentOwner = condition.end;
    } else if (condition.branches.some((branch) => branch.test === undefined)) {
      // After a second `else` the assembler has decided, and not the condition.
      this.addBranch("end");
      return this.addBranch("if", number(Number(isLiveAfter)));
    } else {
      const isTaken = wasLive ? isLiveAfter : undefined;
      const branch: Branch = { test: isUnpaired ? number(0) : test, isTaken, body: [], sourceLine: this.sourceLine };
      condition.branches.push(branch);
      this.commentOwner = branch;
    }
    this.isLive = word === "end" ? wasLive && isLiveAfter : isLiveAfter;
  }

  /** `find` is asked only if the assembler has not read the file. */
  protected addInclude(find: () => Source): void {
    if (this.hasNested) {
      const path = this.steps[this.next]!.line.source.name;
      const { body } = this.add({ is: "include", path, body: [] });
      for (const statement of this.readFrame()) body.push(statement);
      return;
    }
    const source = this.unlessItFails(find);
    if (
      source === undefined ||
      this.unassembledFiles.has(source) ||
      this.unassembledFiles.size === LIMITS.nesting ||
      !this.mayReadUnassembled(1)
    ) {
      return void this.add({ is: "foreign" });
    }
    this.unassembledFiles.add(source);
    const body = this.unlessItFails(() => this.readUnassembled(this.linesOf(source)));
    this.unassembledFiles.delete(source);
    this.add(body ? { is: "include", path: source.name, body } : { is: "foreign" });
  }

  /** Keeps the lines after the end of a file as comments. */
  protected addRestAsComments(): void {
    this.addAsComment();
    if (!this.isLive) return;
    const lines = this.comments.linesOf(this.line.source);
    for (const line of lines.slice(this.line.number))
      this.addComment(withoutMarks(textOf(spanOf(line))) || undefined, false);
    this.skipPast(lines.at(-1));
  }

  protected get isNextLive(): boolean {
    return this.step !== undefined && (this.steps[this.next]?.isLive ?? true);
  }

  protected unlessItFails<Result>(find: () => Result): Result | undefined {
    try {
      return find();
    } catch (thrown) {
      if (thrown instanceof Diagnostic || thrown instanceof Halt) return undefined;
      throw thrown;
    }
  }

  private addComment(comment: string | undefined, isIndented: boolean): void {
    this.statements.push({
      is: "comment",
      isIndented,
      comment,
      values: [],
      sourceLine: this.sourceLine,
      assembled: undefined,
    });
  }

  /** Reads the steps of the next frame. */
  private readFrame(): Statement[] {
    const { frame } = this.steps[this.next]!;
    return this.readBlock(() => {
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

  private readBlock(next: () => L | undefined): Statement[] {
    const { block: outer, line: caller, step, isLive, sourceLine, commentOwner, showsOriginal } = this;
    const block: Block<L> = { lines: { next }, statements: [], open: [], last: undefined };
    this.block = block;
    try {
      for (let line = next(); line !== undefined; line = next()) this.readLine(line);
    } finally {
      Object.assign(this, { block: outer, line: caller, step, isLive, sourceLine, commentOwner, showsOriginal });
    }
    return block.statements;
  }

  private readLine(line: L): void {
    const { comments, block } = this;
    const { name } = line.source;
    const sourceLine = { span: spanOf(line), code: "" };
    this.line = line;
    this.sourceLine = sourceLine;
    this.commentOwner = undefined;
    this.showsOriginal = false;
    this.addGapBefore(line);
    block.last = line;
    if (this.step?.isLive === false && block.open.length === 0) this.adoptCondition();
    const list = this.statements;
    const count = list.length;
    this.translate(line);
    sourceLine.code = comments.codeOf(line);
    const found = comments.on(name, line.number);
    const comment = found && { ...found, text: this.readable(found.text) };
    const commentOwner = this.commentOwner as Commented | undefined;
    if (commentOwner)
      Object.assign(commentOwner, { comment: comment?.text }, this.showsOriginal && { showsOriginal: true });
    else if (comment) this.addComment(comment.text, comment.isIndented);
    else if (
      list.length === count &&
      sourceLine.code === "" &&
      name !== COMMAND_LINE &&
      line.start < line.source.bytes.length
    )
      this.addComment(undefined, false);
  }

  /** Opens a false condition here, because an included file has left one open. */
  private adoptCondition(): void {
    this.isLive = true;
    this.addBranch("if", number(0), false);
    this.commentOwner = undefined;
  }

  /** A dialect passes over some lines without a step: blank ones, or those inside a comment. */
  private addGapBefore(line: L): void {
    const { last } = this.block;
    const isInFile = this.step ? this.step.frame.kind === "file" : last !== undefined;
    const first = last ? last.number + 1 : isInFile ? 1 : line.number;
    if (first >= line.number) return;
    const { name } = line.source;
    const source = line.source.pieces ? this.files.sourceAt(name) : line.source;
    const lines = source ? this.comments.linesOf(source) : [];
    for (const each of lines.slice(first - 1, line.number - 1)) {
      const comment = this.comments.on(name, each.number);
      if (comment || textOf(spanOf(each)).trim() === "") this.addComment(comment?.text, comment?.isIndented ?? false);
    }
  }
}
