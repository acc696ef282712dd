// The macros that are whole lines: their definitions and their calls. Arguments bind as text if the dialect has rules
// for substitution. Otherwise the body runs as it was written, and the dialect gives its parameters their values.

import { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Line, Range } from "../source/source.js";
import { ListReader } from "../syntax/lines.js";
import type { Name } from "../syntax/names.js";
import type { Analysis } from "./analysis.js";
import { type Block, type BlockSyntax, captureBlock } from "./blocks.js";
import type { Budget } from "./budget.js";
import { duplicateMacro } from "./errors.js";
import { MacroExpander, type SubstitutionRules } from "./macro-expander.js";
import type { Position } from "./position.js";
import type { Reader } from "./reader.js";
import type { Reporter } from "./reporter.js";
import type { MacroStart, Named } from "./statements.js";
import { ProgramSymbol, Scope } from "./symbols.js";

export interface MacroRules<L extends Line> extends BlockSyntax<L> {
  readonly substitution?: SubstitutionRules<L>;
}

export interface Macro<L extends Line = Line> extends Block<L> {
  /** Names the macro in messages and in an analysis. It has no value, and is not among the program's symbols. */
  readonly symbol: ProgramSymbol;
}

interface Services<L extends Line> {
  readonly position: Position<L>;
  readonly budget: Budget;
  readonly report: Reporter;
  readonly reader: Reader<L>;
  readonly analysis: Analysis<L> | undefined;
}

export class Macros<L extends Line = Line> {
  /** The macros that this pass has defined so far. */
  readonly defined = new Map<Name, Macro<L>>();
  private readonly scope = new Scope("macros", undefined);
  private readonly expander: MacroExpander<L> | undefined;

  constructor(
    private readonly services: Services<L>,
    readonly rules: MacroRules<L>,
  ) {
    this.expander = rules.substitution && new MacroExpander(rules.substitution, services.budget, services.report);
  }

  /** Captures the body that follows the current line. Even without a good name, the body has to be passed over. */
  define(statement: MacroStart): Macro<L> {
    const { position, reader, report, analysis } = this.services;
    const { title } = statement;
    const { body, closingLine } = captureBlock(reader, report, this.rules, position.span(statement));
    if (title instanceof Diagnostic) throw title;
    const earlier = this.defined.get(title.name);
    if (earlier) throw duplicateMacro(position.span(title), earlier.symbol);
    const symbol = new ProgramSymbol(title.name, this.scope, "constant", position.line, title.start, title.end);
    analysis?.reference(symbol, position.span(title), true);
    const macro = { symbol, body, closingLine };
    this.defined.set(title.name, macro);
    return macro;
  }

  /** Finds the macro that a call names, among those defined above. */
  find(call: Named): Macro<L> {
    const macro = this.defined.get(call.name);
    if (macro) return macro;
    throw new Diagnostic("undefined-macro", "this macro is not defined here", this.services.position.span(call));
  }

  /** Executes one call. `name` and the arguments are parts of the current line. */
  expand({ symbol, body }: Macro<L>, name: Range, args: readonly Range[]): void {
    const { position, reader, analysis } = this.services;
    const span = position.span(name);
    const lines = this.expander?.linesOf(body, { name: symbol.name, caller: position.line, arguments: args });
    analysis?.reference(symbol, span, false);
    reader.expand("macro", symbol.name.text, span, lines ?? new ListReader(body));
  }
}
