// What the engine saw, kept for the tools, so that none of them has to read assembler text. It is recorded only on
// request. Spans may lie in text that a macro made: `writtenSpan` follows them back.

import { Diagnostic, type Frame, Halt } from "../diagnostics/diagnostic.js";
import { type Line, type Span, spanOf } from "../source/source.js";
import type { Token } from "../syntax/tokens.js";
import type { ProgramSymbol, Scope } from "./symbols.js";

/** One execution of a line. The dialect's line holds the statement that was parsed from it. */
export interface Step<L extends Line = Line> {
  readonly line: L;
  readonly frame: Frame;
  /** The scope in which the line's names are sought first. */
  readonly scope: Scope;
  /** A line is not live in a branch that is not taken. */
  readonly isLive: boolean;
  readonly address: number;
  /** The step's bytes in the emitter start here. `length` leaves out those of the lines that it brings in. */
  readonly offset: number;
  length: number;
}

/** A place that defines or uses a symbol. */
export interface Reference extends Span {
  readonly symbol: ProgramSymbol;
  readonly isDefinition: boolean;
  /** The symbol's value at that moment, or its final value if this is a forward reference. */
  value: number;
  /** The index in `steps` of the step that holds the reference. */
  readonly step: number;
}

/** The name of a file in a source, and the path by which it was found. */
export interface Link extends Span {
  readonly path: string;
}

/** A tool that keeps much of each statement sets lower limits than those of a build. */
export interface AnalysisLimits {
  /** The tool as the error names it, such as "the converter". */
  readonly tool: string;
  readonly statements: number;
  readonly lines: number;
}

export function tooLargeFor(limits: AnalysisLimits, what: "statements" | "lines", span: Span): Diagnostic {
  return new Diagnostic("limit", `there are more ${what} than ${limits.tool}'s limit of ${limits[what]}`, span);
}

/** The lists are those of the last pass, in the order of assembly. */
export class Analysis<L extends Line = Line> {
  steps: Step<L>[] = [];
  references: Reference[] = [];
  links: Link[] = [];
  /** The offsets in the emitter at which an instruction starts. All other bytes are data. */
  instructions: number[] = [];
  /** The tokens of every line, also in branches not taken and in macro bodies. A line may be marked twice. */
  readonly tokens: Token[] = [];
  /** Counts the steps that have emitted bytes or defined a name. */
  private statementCount = 0;

  constructor(private readonly limits?: AnalysisLimits) {}

  startPass(): void {
    this.statementCount = 0;
    this.steps = [];
    this.references = [];
    this.links = [];
    this.instructions = [];
  }

  addStep(step: Step<L>): void {
    if (this.limits) this.checkSize(this.limits);
    this.steps.push(step);
  }

  reference(symbol: ProgramSymbol, { line, start, end }: Span, isDefinition: boolean): void {
    this.references.push({ line, start, end, symbol, isDefinition, value: symbol.value, step: this.steps.length - 1 });
  }

  /** Halts long before the analysis of a runaway source would fill the memory. */
  private checkSize(limits: AnalysisLimits): void {
    const last = this.steps.at(-1);
    if (last === undefined) return;
    const reference = this.references.at(-1);
    if (last.length > 0 || (reference?.isDefinition && reference.step === this.steps.length - 1)) this.statementCount++;
    if (this.statementCount > limits.statements) throw new Halt(tooLargeFor(limits, "statements", spanOf(last.line)));
    if (this.steps.length > limits.lines) throw new Halt(tooLargeFor(limits, "lines", spanOf(last.line)));
  }
}
