// Defines and finds labels. All are global, but `?name` stands for `outer?name`, where outer is the last label defined
// without a question mark. So each such label has a scope for its locals, which the whole program can reach.

import { Char } from "../../../base/characters.js";
import { Diagnostic, type Note, notesIn, withNotes } from "../../../diagnostics/diagnostic.js";
import { definedHere, duplicateLabel, localWithoutScope, undefinedLabel } from "../../../engine/errors.js";
import { type ProgramSymbol, Scope, type SymbolKind } from "../../../engine/symbols.js";
import type { Line, Range } from "../../../source/source.js";
import type { SymbolNode } from "../../../syntax/expression.js";
import type { Name, Names } from "../../../syntax/names.js";
import type { XasmAssembler } from "./assembler.js";

/** Where the first question mark is in the name, or -1. */
function markIn({ bytes, start, end }: Name): number {
  for (let index = start; index < end; index++) if (bytes[index] === Char.Question) return index - start;
  return -1;
}

export class Labels {
  /** The last label without a question mark. */
  outer: ProgramSymbol | undefined = undefined;
  private readonly scopes = new Map<Name, Scope>();

  constructor(
    private readonly assembler: XasmAssembler,
    private readonly names: Names,
  ) {}

  /** Enters the label that starts the line at hand. Undefined after an error. */
  claim(written: Name, kind: SymbolKind): ProgramSymbol | undefined {
    const { assembler } = this;
    const { start } = assembler.line;
    const end = start + written.end - written.start;
    const mark = markIn(written);
    const range = { start: start + Math.max(mark, 0), end };
    const scope = mark < 0 ? assembler.globalScope : this.scopeFor(written, mark, range);
    if (scope === undefined) return undefined;
    const name = mark < 0 ? written : this.localPart(written, mark);
    const symbol = scope.symbols.get(name) ?? assembler.declare(scope, name, kind, range);
    if (symbol.pass === assembler.pass) {
      assembler.error(duplicateLabel(assembler.span(range), symbol));
      return undefined;
    }
    if (mark < 0) {
      this.outer = symbol;
      if (assembler.analysis) assembler.scope = this.scopeOf(name, symbol.fullName);
    }
    return symbol;
  }

  valueOf(node: SymbolNode): number {
    const { assembler } = this;
    const global = assembler.globalScope.symbols.get(node.name);
    if (global?.pass === assembler.pass && !global.hasForwardReference && !global.isUnknown)
      return assembler.use(global, node);
    assembler.isSettled = false;
    const symbol = global ?? this.findLocal(node);
    if (symbol !== undefined && (symbol.pass === assembler.pass || !symbol.hasForwardReference))
      return assembler.use(symbol, node);
    if (assembler.isLastPass) assembler.error(symbol ? this.tooEarly(symbol, node) : this.undefined(node));
    assembler.isUnknown = true;
    assembler.lateName ??= node;
    return 0;
  }

  find(node: SymbolNode): ProgramSymbol | undefined {
    return this.assembler.globalScope.symbols.get(node.name) ?? this.findLocal(node);
  }

  private findLocal(node: SymbolNode): ProgramSymbol | undefined {
    const mark = markIn(node.name);
    return mark < 0 ? undefined : this.scopeFor(node.name, mark, node)?.symbols.get(this.localPart(node.name, mark));
  }

  private localPart(name: Name, mark: number): Name {
    return mark === 0 ? name : this.names.intern(name.bytes, name.start + mark, name.end);
  }

  private scopeFor(name: Name, mark: number, range: Range): Scope | undefined {
    if (mark > 0) {
      return this.scopeOf(this.names.intern(name.bytes, name.start, name.start + mark), name.text.slice(0, mark));
    }
    if (this.outer) return this.scopes.get(this.outer.name) ?? this.scopeOf(this.outer.name, this.outer.fullName);
    this.assembler.error(localWithoutScope(this.assembler.span(range), name.text));
    return undefined;
  }

  private scopeOf(outer: Name, spelling: string): Scope {
    const scope = this.scopes.get(outer) ?? new Scope(spelling, this.assembler.globalScope, spelling);
    this.scopes.set(outer, scope);
    return scope;
  }

  private undefined(node: SymbolNode): Diagnostic {
    const { assembler } = this;
    const locals = this.outer && this.scopes.get(this.outer.name);
    const diagnostic = undefinedLabel(assembler.span(node), () =>
      assembler.symbols.map((symbol) => (symbol.scope === locals ? symbol.name.text : symbol.fullName)),
    );
    return withNotes(diagnostic, () => this.localElsewhere(node, diagnostic.span!.line) ?? notesIn(diagnostic));
  }

  /** Of the locals of that name, the nearest above is most likely the one that was meant. */
  private localElsewhere({ name, start }: SymbolNode, { source }: Line): Note[] | undefined {
    const namesakes = this.assembler.symbols.filter((symbol) => symbol.name === name && symbol.line.source === source);
    const symbol = namesakes.findLast((each) => each.start < start) ?? namesakes[0];
    const message = `this one is local to "${symbol?.scope.name}"; from elsewhere, write ${symbol?.fullName}`;
    return symbol && [{ message, span: symbol }];
  }

  private tooEarly(symbol: ProgramSymbol, node: SymbolNode): Diagnostic {
    const message = `"${symbol.fullName}" has no value yet: it is defined further on, from a label that is later still`;
    const notes = [definedHere(symbol), { message: "xasm has two passes: move that line above this one" }];
    return new Diagnostic("forward-reference", message, this.assembler.span(node), notes);
  }
}
