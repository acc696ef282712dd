// Defines symbols and reads their values, and notices when a pass changes one. A dialect decides in which scope a name
// is defined or sought; `claim` and `find` follow the usual rule, from the innermost scope outwards.

import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Range } from "../source/source.js";
import { type NameNode, Node, qualifiersOf } from "../syntax/expression.js";
import type { Name } from "../syntax/names.js";
import type { Analysis } from "./analysis.js";
import { duplicateLabel, undefinedLabel } from "./errors.js";
import type { Position } from "./position.js";
import type { Reporter } from "./reporter.js";
import type { Scopes } from "./scopes.js";
import type { ProgramSymbol, Scope, SymbolClass, SymbolKind } from "./symbols.js";
import { isKnown, makeValue, numberOf, relocationOf, type Value, waitsFor } from "./value.js";

export class SymbolTable<S extends ProgramSymbol = ProgramSymbol> {
  /** Every symbol, in the order in which they were declared. */
  readonly all: S[] = [];
  /** The first symbol of this pass whose value differs from that of the pass before. */
  firstChanged: ProgramSymbol | undefined = undefined;

  constructor(
    private readonly symbolClass: SymbolClass<S>,
    private readonly position: Position,
    private readonly scopes: Scopes<S>,
    private readonly report: Reporter,
    private readonly analysis: Analysis | undefined,
  ) {}

  find(node: NameNode): S | undefined {
    const { innermost } = this.scopes;
    return node.kind === Node.Symbol ? innermost.find(node.name) : innermost.findPath(qualifiersOf(node), node.name);
  }

  /** Gives the scope's symbol of that name. A new one has no value until it is defined. */
  declare(scope: Scope<S>, name: Name, kind: SymbolKind, { start, end }: Range): S {
    let symbol = scope.symbols.get(name);
    if (symbol === undefined) {
      symbol = new this.symbolClass(name, scope, kind, this.position.line, start, end);
      scope.symbols.set(name, symbol);
      this.all.push(symbol);
    }
    return symbol;
  }

  /** Declares a symbol that is about to be defined. If this pass has defined it already, reports that instead. */
  claim(name: Name, kind: SymbolKind, range: Range, scope = this.scopes.home): S | undefined {
    const symbol = this.declare(scope, name, kind, range);
    if (symbol.pass !== this.position.pass) return symbol;
    this.report.error(duplicateLabel(this.position.span(range), symbol));
    return undefined;
  }

  /** Gives the symbol a value. The range is its name on the current line. */
  define(symbol: S, value: Value, range: Range): void {
    const { position } = this;
    const number = numberOf(value);
    const isUnknown = !isKnown(value);
    if (symbol.pass !== position.pass) {
      const hasMoved = symbol.kind !== "variable" && symbol.value !== number;
      if (hasMoved || symbol.pass === 0 || symbol.isUnknown !== isUnknown) this.firstChanged ??= symbol;
      symbol.pass = position.pass;
      symbol.line = position.line;
      symbol.start = range.start;
      symbol.end = range.end;
    }
    symbol.value = number;
    symbol.isUnknown = isUnknown;
    symbol.hasForwardReference = waitsFor(value) !== undefined;
    symbol.relocation = relocationOf(value);
    this.analysis?.reference(symbol, position.span(range), true);
  }

  /** Reads the symbol that the node has been found to mean. */
  use(symbol: S, node: NameNode): Value {
    const isDirect = symbol.pass !== this.position.pass;
    symbol.isUsed = true;
    this.analysis?.reference(symbol, this.position.span(node), false);
    const reference = isDirect || symbol.hasForwardReference ? { node, isDirect } : undefined;
    return makeValue(symbol.value, symbol.pass > 0 && !symbol.isUnknown, reference, symbol.relocation);
  }

  /** The value of a name that has none so far. In the last pass that is an error, which `explain` may word. */
  missing(node: NameNode, explain = (): Diagnostic => this.undefinedError(node)): Value {
    if (this.position.isLastPass) this.report.error(explain());
    return makeValue(0, false, { node, isDirect: true });
  }

  undefinedError(node: NameNode): Diagnostic {
    return undefinedLabel(this.position.span(node), () => this.all.map(({ fullName }) => fullName));
  }
}
