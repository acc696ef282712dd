// The line loop. It hands each line of a file, a macro or a repeat to the dialect, and keeps the chain of frames that
// led there. A diagnostic that a line throws gives up that line and no more.

import { LIMITS } from "../base/limits.js";
import { type Frame, type Halt, limitReached, tooDeep } from "../diagnostics/diagnostic.js";
import { ExpandedSource } from "../source/expanded-source.js";
import type { Line, Source, Span } from "../source/source.js";
import { type LineReader, ListReader, type Replayer, weightOf } from "../syntax/lines.js";
import type { Analysis } from "./analysis.js";
import type { Budget } from "./budget.js";
import type { Emitter } from "./emitter.js";
import type { Files, FoundFile } from "./files.js";
import type { Position } from "./position.js";
import type { Reporter } from "./reporter.js";
import type { Scopes } from "./scopes.js";
import type { Scope } from "./symbols.js";

/** What a dialect does with lines. */
export interface LineHandler<L extends Line> {
  /** Cuts a source into lines. They are kept for all passes, so the dialect can keep on each what it has parsed. */
  splitLines?(source: Source): readonly L[];
  execute(line: L): void;
  readonly recorder?: Replayer<L> | undefined;
  /** The scope that an analysis shows for the next line, if that is not the innermost open one. */
  currentScope?(): Scope;
}

interface Services<L extends Line> {
  readonly files: Files;
  readonly position: Position<L>;
  readonly budget: Budget;
  readonly emitter: Emitter;
  readonly report: Reporter;
  readonly scopes: Scopes;
  readonly conditionals: { readonly isLive: boolean };
  readonly analysis: Analysis<L> | undefined;
}

const NESTED = { file: "includes", macro: "macros", repeat: "repeats" } as const;

export class Reader<L extends Line = Line> {
  private readonly linesBySource = new Map<Source, readonly L[]>();
  private readonly depths = { file: 0, macro: 0, repeat: 0 };
  private lines: LineReader<L> | undefined = undefined;
  private isLeaving = false;

  constructor(
    private readonly services: Services<L>,
    private readonly handler: LineHandler<L>,
    private readonly keepsLineTable: boolean,
  ) {}

  /** Finds the source that the span names, and tells an analysis where the name leads. */
  findSource(name: string, span: Span): Source {
    const source = this.services.files.source(name, span);
    this.services.analysis?.links.push({ ...span, path: source.name });
    return source;
  }

  /** The same for a file that is taken as data. */
  findBinary(name: string, span: Span): FoundFile {
    const file = this.services.files.binary(name, span);
    this.services.analysis?.links.push({ ...span, path: file.path });
    return file;
  }

  /** Executes a file. `name` is how it was asked for, and `call` where; the main source has no call. */
  readSource(source: Source, name = source.name, call?: Span): void {
    const lines = this.linesBySource.get(source) ?? this.handler.splitLines!(source);
    this.linesBySource.set(source, lines);
    this.read("file", name, call, new ListReader(lines));
  }

  /** Executes one call of a macro, or one round of a repeat. */
  expand(kind: "macro" | "repeat", name: string, call: Span, lines: LineReader<L>): void {
    const { scopes } = this.services;
    scopes.enterExpansion(kind, name);
    this.read(kind, name, call, lines);
    scopes.leaveExpansion();
  }

  /** Executes lines in a frame of their own. */
  read(kind: Frame["kind"], name: string, call: Span | undefined, lines: LineReader<L>): void {
    const { position, budget, report, analysis } = this.services;
    const { frame: parent, line: caller } = position;
    const { handler, lines: outerLines } = this;
    if (this.depths[kind]++ > LIMITS.nesting) throw this.tooDeep(kind, name, call);
    const recordsLines = (this.keepsLineTable && position.isLastPass) || analysis !== undefined;
    if (parent && recordsLines) this.finishLine(caller);
    if (parent && kind === "file") budget.spend(LIMITS.statementsInInclude);
    const frame = { kind, name, call, parent };
    position.frame = frame;
    this.lines = lines;
    const replayer = position.pass > 1 ? handler.recorder : undefined;
    if (replayer) lines.advance?.(replayer);
    for (let line = lines.next(); line !== undefined; line = this.isLeaving ? undefined : lines.next()) {
      position.line = line;
      budget.spend(weightOf(line));
      if (analysis) this.recordStep(analysis, line, frame);
      try {
        handler.execute(line);
      } catch (thrown) {
        report.recover(thrown);
      }
      if (recordsLines) this.finishLine(line);
      if (replayer && !this.isLeaving) lines.advance?.(replayer);
    }
    this.isLeaving = false;
    this.depths[kind]--;
    this.lines = outerLines;
    position.frame = parent;
    if (parent) position.line = caller;
  }

  /** Takes the line after the current one, which is then not executed. */
  takeLine(): L | undefined {
    this.services.budget.spend(1);
    return this.lines?.next();
  }

  /** Makes the current line the last that is read from its file, macro or repeat. */
  leave(): void {
    this.isLeaving = true;
  }

  private tooDeep(kind: Frame["kind"], name: string, call: Span | undefined): Halt {
    let { frame } = this.services.position;
    while (frame && (frame.kind !== kind || frame.name !== name)) frame = frame.parent;
    if (frame === undefined || kind === "repeat") return tooDeep(NESTED[kind], call);
    const cause = kind === "file" ? `"${name}" includes itself` : `the macro ${name} calls itself`;
    return limitReached(`${cause}, past the limit of ${LIMITS.nesting} nested ${NESTED[kind]}`, call, NESTED[kind]);
  }

  private recordStep(analysis: Analysis<L>, line: L, frame: Frame): void {
    const { emitter, scopes, conditionals } = this.services;
    const { address, length: offset } = emitter;
    const scope = this.handler.currentScope?.() ?? scopes.innermost;
    analysis.addStep({ line, frame, scope, isLive: conditionals.isLive, address, offset, length: 0 });
  }

  /** Records which bytes the line has emitted. Those of an expanded line go to the line of the macro's body. */
  private finishLine(line: L): void {
    const { position, emitter, analysis } = this.services;
    if (position.isLastPass) emitter.attribute(line.source instanceof ExpandedSource ? line.source.template : line);
    const step = analysis?.steps.at(-1);
    if (step?.line === line) step.length = emitter.length - step.offset;
  }
}
