// The machine that every dialect runs on: lines go in, and bytes, symbols and diagnostics come out.
//
// The engine only puts its parts together. A dialect brings `Rules`, which are data, and a `Language`, which parses and
// executes its lines by calling those parts. A pass driver from passes.ts then runs the whole.

import { LIMITS } from "../base/limits.js";
import { Diagnostic, DiagnosticList } from "../diagnostics/diagnostic.js";
import { GuessBudget } from "../diagnostics/suggestions.js";
import { type Line, textOf } from "../source/source.js";
import type { Expression, NameNode } from "../syntax/expression.js";
import { Analysis, type AnalysisLimits } from "./analysis.js";
import { Budget, type DryRun } from "./budget.js";
import { type ConditionalRules, Conditionals } from "./conditionals.js";
import { Emitter } from "./emitter.js";
import { Encoder, type EncodingRules } from "./encoder.js";
import { strayEnd } from "./errors.js";
import { type EvaluationRules, Evaluator, type Leaves } from "./evaluator.js";
import type { Files } from "./files.js";
import { LineCache } from "./line-cache.js";
import { type MacroRules, Macros } from "./macros.js";
import type { PassResult } from "./pass-result.js";
import { Position } from "./position.js";
import { type LineHandler, Reader } from "./reader.js";
import { Reporter, type Review } from "./reporter.js";
import { Scopes } from "./scopes.js";
import { Common, type CommonStatement, type Conditional } from "./statements.js";
import { SymbolTable } from "./symbol-table.js";
import type { ProgramSymbol, SymbolClass } from "./symbols.js";

export interface Task {
  readonly files: Files;
  /** Assembly stops at this many errors in one pass. */
  readonly errorLimit?: number | undefined;
  /** Leaves out the table of which line gave which bytes, for a caller that writes only the original's files. */
  readonly omitsLineTable?: boolean | undefined;
  readonly wantsAnalysis?: boolean | undefined;
  readonly analysisLimits?: AnalysisLimits | undefined;
  /** Replaces the usual limit, where there is less memory for the analysis. */
  readonly statementLimit?: number | undefined;
  readonly dryRun?: DryRun | undefined;
}

export interface Rules<L extends Line, S extends ProgramSymbol> extends EvaluationRules, EncodingRules {
  readonly symbolClass: SymbolClass<S>;
  readonly conditionals: ConditionalRules;
  /** For a dialect that has macros of whole lines. */
  readonly macros?: MacroRules<L>;
  /** How messages spell the directive that closes a scope, in a dialect that has one. */
  readonly scopeCloser?: string;
}

export interface Language<L extends Line, Special> extends LineHandler<L>, Leaves<Special> {
  /** Resets what the dialect keeps for one pass, and reads the main source. */
  readProgram(): void;
  /** Checks what can be known only at the end of a pass. */
  finishPass?(): void;
  /** Decides a condition. By default it must be known now, and holds unless it is 0. */
  holds?(test: Expression<Special>): boolean;
  review?: Review;
}

export class Engine<L extends Line = Line, Special = unknown, S extends ProgramSymbol = ProgramSymbol> {
  readonly files: Files;
  readonly analysis: Analysis<L> | undefined;
  readonly position = new Position<L>();
  readonly emitter = new Emitter();
  readonly scopes = new Scopes<S>(this.position);
  readonly budget: Budget;
  readonly report: Reporter;
  readonly symbols: SymbolTable<S>;
  readonly evaluator: Evaluator<Special>;
  readonly conditionals: Conditionals;
  readonly encoder: Encoder;
  readonly reader: Reader<L>;
  readonly macros: Macros<L> | undefined;
  readonly cache: LineCache;
  private readonly guesses: GuessBudget;

  constructor(
    task: Task,
    private readonly rules: Rules<L, S>,
    private readonly language: Language<L, Special>,
  ) {
    const { position, emitter, scopes } = this;
    const analysis = task.wantsAnalysis ? new Analysis<L>(task.analysisLimits) : undefined;
    const dryRun = analysis && task.statementLimit === undefined ? task.dryRun : undefined;
    const review: Review = (diagnostic, isFatal) => {
      const reviewed = language.review ? language.review(diagnostic, isFatal) : diagnostic;
      return reviewed && { ...reviewed, notes: this.guesses.notesOf(reviewed) };
    };
    const isGlobal = ({ name }: NameNode): boolean => scopes.global.symbols.get(name) !== undefined;
    const report = new Reporter(position, emitter, review, task.errorLimit);
    this.files = task.files;
    this.analysis = analysis;
    this.report = report;
    this.budget = new Budget(position, task.statementLimit ?? LIMITS.statements, dryRun);
    this.symbols = new SymbolTable(rules.symbolClass, position, scopes, report, analysis);
    this.guesses = new GuessBudget(this.symbols.all);
    this.evaluator = new Evaluator(rules, language, position, emitter, this.symbols, isGlobal, report);
    this.conditionals = new Conditionals(rules.conditionals, report);
    this.encoder = new Encoder(rules, position, emitter, report, analysis);
    this.reader = new Reader(this, language, !task.omitsLineTable);
    this.macros = rules.macros && new Macros(this, rules.macros);
    this.cache = new LineCache(this);
  }

  /** Reads the program once from the top. Gives false if assembly has halted. */
  runPass(isLast: boolean, fixups?: { applyAll(): void }): boolean {
    const { position, report, language } = this;
    this.cache.keepFirstPass();
    position.pass++;
    position.isLastPass = isLast;
    report.diagnostics = new DiagnosticList();
    this.symbols.firstChanged = undefined;
    this.macros?.defined.clear();
    this.analysis?.startPass();
    for (const part of [this.emitter, this.scopes, this.budget, this.conditionals]) part.startPass();
    return report.guarded(() => {
      language.readProgram();
      this.conditionals.finishPass();
      fixups?.applyAll();
      for (const { span } of this.scopes.openings.toReversed()) {
        report.error(
          new Diagnostic("unclosed-block", `this block is never closed with ${this.rules.scopeCloser}`, span),
        );
      }
      language.finishPass?.();
    });
  }

  /** Executes a statement that all dialects share. In a branch that is not taken, pass only conditionals. */
  execute(statement: CommonStatement<Special>): void {
    const { position, reader, scopes } = this;
    switch (statement.kind) {
      case Common.Empty:
        return;
      case Common.Invalid:
        throw statement.diagnostic;
      case Common.Conditional:
        return this.conditionals.branch(statement.word, position.span(statement), () => this.holds(statement));
      case Common.Include: {
        const span = position.span(statement.file);
        return reader.readSource(reader.findSource(statement.file.text, span), statement.file.text, span);
      }
      case Common.MacroStart:
        return void this.macros!.define(statement);
      case Common.MacroEnd:
        throw strayEnd(position.span(statement), this.macros!.rules.closer, this.macros!.rules.opener);
      case Common.MacroCall:
        return this.macros!.expand(this.macros!.find(statement), statement, statement.arguments);
      case Common.ScopeStart:
        return scopes.open(position.span(statement), statement.name);
      case Common.ScopeEnd: {
        const span = position.span(statement);
        if (!scopes.close()) throw new Diagnostic("stray-end", `${textOf(span)} has no open block to close`, span);
      }
    }
  }

  /** What the last pass has left, as plain data. */
  result(): PassResult<L, S> {
    const { list: diagnostics, errorCount } = this.report.diagnostics;
    const { emitter, symbols, scopes, analysis, position } = this;
    const passCount = position.pass;
    return {
      code: emitter.code(),
      symbols: symbols.all,
      globalScope: scopes.global,
      diagnostics,
      errorCount,
      passCount,
      analysis,
    };
  }

  private holds({ test }: Conditional<Special>): boolean {
    if (test instanceof Diagnostic) throw test;
    return this.language.holds?.(test!) ?? this.evaluator.requireConstant(test!, "a condition") !== 0;
  }
}
