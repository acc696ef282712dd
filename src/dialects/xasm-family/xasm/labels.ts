// Defines and finds labels. All are global, but `?name` stands for `outer?name`, where outer is the last label defined
// without a question mark. So each such label has a scope for its locals, which the whole program can reach.

import { Char } from "../../../base/characters.js";
import { Diagnostic, notesIn, withNotes } from "../../../diagnostics/diagnostic.js";
import type { Engine } from "../../../engine/engine.js";
import { definedHere, localWithoutScope, undefinedLabel } from "../../../engine/errors.js";
import type { ProgramSymbol, Scope, SymbolKind } from "../../../engine/symbols.js";
import { makeValue, type Value } from "../../../engine/value.js";
import type { Range, Span } from "../../../source/source.js";
import type { NameNode } from "../../../syntax/expression.js";
import type { Name, Names } from "../../../syntax/names.js";

/** Where the first question mark is in the name, or -1. */
function markIn({ bytes, start, end }: Name): number {
  for (let index = start; index < end; index++) if (bytes[index] === Char.Question) return index - start;
  return -1;
}

export class Labels {
  /** The last label without a question mark. */
  outer: ProgramSymbol | undefined = undefined;

  constructor(
    private readonly engine: Pick<Engine, "position" | "report" | "symbols" | "scopes">,
    private readonly names: Names,
  ) {}

  /** The scope in which `?name` is sought. It is the global scope before the first label. */
  get localScope(): Scope {
    const { outer } = this;
    const { global } = this.engine.scopes;
    return outer ? (global.child(outer.name) ?? global.openChild(outer.name, outer.fullName, outer.fullName)) : global;
  }

  /** Declares the label that starts the current line. Gives undefined after an error. */
  claim(written: Name, kind: SymbolKind): ProgramSymbol | undefined {
    const { position, symbols, scopes } = this.engine;
    const { start } = position.line;
    const mark = markIn(written);
    const range = { start: start + Math.max(mark, 0), end: start + written.end - written.start };
    const scope = mark < 0 ? scopes.global : this.scopeFor(written, mark, range);
    const symbol = scope && symbols.claim(this.localPart(written, mark), kind, range, scope);
    if (symbol && mark < 0) this.outer = symbol;
    return symbol;
  }

  find(node: NameNode): ProgramSymbol | undefined {
    const global = this.engine.scopes.global.symbols.get(node.name);
    const mark = global ? -1 : markIn(node.name);
    return mark < 0 ? global : this.scopeFor(node.name, mark, node)?.symbols.get(this.localPart(node.name, mark));
  }

  valueOf(node: NameNode): Value {
    const { symbols, position, report } = this.engine;
    const symbol = this.find(node);
    const hasValue = symbol !== undefined && (symbol.pass === position.pass || !symbol.hasForwardReference);
    if (hasValue) {
      const value = symbols.use(symbol, node);
      if (typeof value === "number" || value.waitsFor === undefined) return value;
    } else if (position.isLastPass)
      report.error(symbol ? tooEarly(symbol, position.span(node)) : this.undefinedError(node));
    // xasm treats all forward references alike. One to a label whose `equ` is repeated 0 times is known, as 0.
    return makeValue(hasValue ? symbol.value : 0, hasValue && !symbol.isUnknown, { node, isDirect: true });
  }

  private localPart(name: Name, mark: number): Name {
    return mark <= 0 ? name : this.names.intern(name.bytes, name.start + mark, name.end);
  }

  private scopeFor(name: Name, mark: number, range: Range): Scope | undefined {
    const { scopes, report, position } = this.engine;
    if (mark > 0) {
      const outer = name.text.slice(0, mark);
      return scopes.global.openChild(this.names.intern(name.bytes, name.start, name.start + mark), outer, outer);
    }
    if (this.outer) return this.localScope;
    report.error(localWithoutScope(position.span(range), name.text));
    return undefined;
  }

  private undefinedError({ name, start, end }: NameNode): Diagnostic {
    const { all } = this.engine.symbols;
    const span = this.engine.position.span({ start, end });
    const locals = this.outer && this.engine.scopes.global.child(this.outer.name);
    const error = undefinedLabel(span, () =>
      all.map((each) => (each.scope === locals ? each.name.text : each.fullName)),
    );
    return withNotes(error, () => {
      // Of the locals of that name, the nearest above is most likely the one that was meant.
      const namesakes = all.filter((each) => each.name === name && each.line.source === span.line.source);
      const symbol = namesakes.findLast((each) => each.start < start) ?? namesakes[0];
      const message = `this one is local to "${symbol?.scope.name}"; from elsewhere, write ${symbol?.fullName}`;
      return symbol ? [{ message, span: symbol }] : notesIn(error);
    });
  }
}

function tooEarly(symbol: ProgramSymbol, span: Span): Diagnostic {
  const message = `"${symbol.fullName}" has no value yet: it is defined further on, from a label that is later still`;
  const notes = [definedHere(symbol), { message: "xasm has two passes: move that line above this one" }];
  return new Diagnostic("forward-reference", message, span, notes);
}
