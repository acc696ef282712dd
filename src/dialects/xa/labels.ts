// Declares and finds labels. A name is sought from the inner block outwards. If no block has it, it is declared without
// a value, and handed outwards whenever its block closes. No block may define a name that an outer one has declared, so
// a name never means two symbols at once, and a fixup can keep the very symbol that it waits for.

import { Diagnostic, type Note, notesIn, withNotes } from "../../diagnostics/diagnostic.js";
import { didYouMean } from "../../diagnostics/suggestions.js";
import type { Reference } from "../../engine/analysis.js";
import { definedHere, duplicateLabel, undefinedLabel } from "../../engine/errors.js";
import type { Scope, SymbolKind } from "../../engine/symbols.js";
import type { Value } from "../../engine/value.js";
import { type Range, type Span, spanOf, textOf } from "../../source/source.js";
import { type NameNode, Node } from "../../syntax/expression.js";
import { type Name, type Names, NameTable } from "../../syntax/names.js";
import type { Mnemonics } from "./mnemonics.js";
import type { Rules, XaOptions } from "./options.js";
import type { Speller } from "./speller.js";
import { isCheap, isUnnamed, XaSymbol } from "./symbol.js";
import { type Label, Reach, type XaEngine, type XaExpression } from "./syntax.js";

export class Labels {
  /** xa's table of labels, in the order of their first reference. A use of an unnamed label takes a row too. */
  readonly table: (XaSymbol | Span)[] = [];
  /** The references of an analysis that `#ifldef` and `#iflused` have made, which are no uses. */
  readonly tests: Reference[] = [];
  /** The references of an analysis to labels that had no value yet. */
  readonly forwardReferences: Reference[] = [];
  /** What each ordinary name means here. One look-up serves all open blocks, since none can hide a label of another. */
  private readonly visible = new NameTable<XaSymbol | undefined>();
  /** With `-U`, the labels that a closed block has left undefined. The next definition in any block serves them. */
  private readonly orphans = new Set<XaSymbol>();
  /** The scope of the cheap labels since the last ordinary one. */
  private cheapScope: Scope<XaSymbol> | undefined = undefined;
  /** The unnamed labels in the order of the source. The first `unnamedCount` are defined. */
  private readonly unnamed: XaSymbol[] = [];
  private unnamedCount = 0;

  constructor(
    private readonly engine: Pick<XaEngine, "position" | "report" | "scopes" | "symbols" | "analysis">,
    private readonly names: Names,
    private readonly mnemonics: Mnemonics,
    private readonly options: XaOptions,
    private readonly rules: Rules,
    private readonly speller: Speller | undefined,
  ) {}

  openBlock(span: Span): void {
    this.engine.scopes.open(span, undefined);
  }

  closeBlock(span: Span): void {
    const { scopes } = this.engine;
    const { symbols } = scopes.block;
    if (!scopes.close()) throw new Diagnostic("stray-end", `${textOf(span)} has no open block to close`, span);
    for (const symbol of symbols.values()) {
      if (symbol.isDefinedOrImported) this.visible.set(symbol.name, undefined);
      else move(symbol, scopes.block);
      if (!symbol.isDefinedOrImported && this.options.allowUndefined) this.orphans.add(symbol);
    }
    this.cheapScope = undefined;
  }

  find(name: Name): XaSymbol | undefined {
    return this.visible.get(name) ?? this.cheapScope?.symbols.get(name);
  }

  /** Finds the symbol of a use that `seek` has met. */
  findUsed(name: Name): XaSymbol | undefined {
    const symbol = this.find(name);
    if (symbol !== undefined || !isCheap(name) || this.rules.hasPlainCheapLabels) return symbol;
    return this.engine.scopes.global.symbols.get(this.names.intern(name.bytes, name.start + 1, name.end));
  }

  /** The same for any leaf of an expression that has been evaluated. */
  symbolAt(leaf: XaExpression): XaSymbol | undefined {
    if (leaf.kind === Node.Symbol) return this.findUsed(leaf.name);
    if (leaf.kind !== Node.Special || leaf.special.kind !== "unnamed") return undefined;
    return this.seekUnnamed(leaf.special.distance, leaf);
  }

  /**
   * Declares the name if it is new. Until a cheap label is declared, `@name` means the global label if there is one,
   * as in Supermon 816.
   */
  seek(name: Name, range: Range): XaSymbol {
    const symbol = this.cheapScope ? this.find(name) : this.findUsed(name);
    return symbol ?? this.declare(name, isCheap(name) ? this.scopeOfCheap() : this.engine.scopes.block, range);
  }

  seekUnnamed(distance: number, range: Range): XaSymbol {
    const index = this.unnamedCount + (distance > 0 ? distance - 1 : distance);
    const symbol = this.unnamed[index] ?? this.newUnnamed(range);
    if (index >= 0) this.unnamed[index] = symbol;
    return symbol;
  }

  use(symbol: XaSymbol, node: NameNode): Value {
    const { symbols, analysis } = this.engine;
    const value = symbols.use(symbol, node);
    this.speller?.note(symbol, node);
    if (analysis && !symbol.isDefined) this.forwardReferences.push(analysis.references.at(-1)!);
    return value;
  }

  import(name: Name, range: Range, kind: NonNullable<XaSymbol["imported"]>): void {
    const symbol = this.seek(name, range);
    const span = this.engine.position.span(range);
    const message = `label "${name.text}" is defined, so it cannot be imported`;
    if (symbol.isDefined) throw new Diagnostic("duplicate-label", message, span);
    symbol.imported = kind;
    this.speller?.note(symbol, range);
    this.engine.analysis?.reference(symbol, span, true);
  }

  /** Gives the symbol that a definition sets, or reports why it cannot. `previous` is the label before it, if any. */
  claim(label: Label, kind: SymbolKind, previous?: Label): XaSymbol | undefined {
    const symbol = this.definedBy(label, previous);
    if (symbol === undefined) return undefined;
    symbol.kind = label.reach === Reach.Again ? "variable" : kind;
    this.speller?.note(symbol, label);
    return symbol;
  }

  /** `span` is a use of the symbol. */
  undefinedError(symbol: XaSymbol, span: Span): Diagnostic {
    const error = undefinedLabel(span, () =>
      this.engine.symbols.all.flatMap((each) => (each.isDefined ? each.name.text : [])),
    );
    return withNotes(error, () => this.whyUndefined(symbol) ?? notesIn(error));
  }

  private definedBy(label: Label, previous: Label | undefined): XaSymbol | undefined {
    const { name, reach } = label;
    if (reach === Reach.Unnamed) return this.claimUnnamed(label);
    if (reach !== Reach.Cheap) this.cheapScope = undefined;
    const scope = reach === Reach.Cheap ? this.scopeOfCheap() : this.scopeAbove(label.levelsUp);
    const symbol = this.find(name);
    if (symbol === undefined) return this.declare(name, scope, label);
    if (reach === Reach.Again && symbol.imported === undefined) return symbol;
    if (symbol.isDefinedOrImported || (symbol.scope.depth < scope.depth && !this.orphans.has(symbol))) {
      this.engine.report.error(this.clash(label, symbol, scope, previous));
      return undefined;
    }
    if (symbol.scope !== scope) move(symbol, scope);
    return symbol;
  }

  private whyUndefined(symbol: XaSymbol): Note[] | undefined {
    const { name } = symbol;
    if (isUnnamed(name)) return [{ message: "there are not that many unnamed labels in that direction" }];
    if (symbol.imported) return [{ message: "another module defines it, so only relocatable code can use it" }];
    if (symbol.isPending) {
      return [definedHere(symbol), { message: "that line names a later label, so it serves only the lines below it" }];
    }
    if (name.text.toLowerCase() === "a") return [{ message: "for the accumulator, write no operand" }];
    const namesake = this.engine.symbols.all.find((other) => other.name === name && other.pass > 0);
    if (namesake === undefined) return undefined;
    const reason = isCheap(name)
      ? "a cheap label reaches only from one ordinary label to the next"
      : `that is inside a block; write +${name.text} there to make it global`;
    return [definedHere(namesake), { message: reason }];
  }

  private clash(label: Label, earlier: XaSymbol, scope: Scope, previous: Label | undefined): Diagnostic {
    const span = this.engine.position.span(label);
    const { text } = label.name;
    const there = spanOf(earlier.line, earlier);
    if (!earlier.isDefined) {
      const cause = earlier.imported ? "it is imported" : "code outside this block waits for it";
      const message = `label "${text}" cannot be defined here: ${cause}`;
      const notes = [{ message: "it is first named here", span: there }];
      return new Diagnostic(
        "duplicate-label",
        message,
        span,
        notes,
        earlier.imported ? undefined : "used-outside-block",
      );
    }
    const error = duplicateLabel(span, earlier);
    if (previous === undefined) {
      const isHiding = earlier.scope.depth < scope.depth;
      const message = isHiding
        ? "a block cannot hide a label from outside it"
        : `to give it a new value, write -${text}`;
      return withNotes(error, [...notesIn(error), { message }]);
    }
    const message = `"${previous.name.text}" is no instruction, so it and this word are both labels`;
    const replaces = spanOf(span.line, previous);
    const guesses = didYouMean(previous.name.text, this.mnemonics.names).map((note) => ({ ...note, replaces }));
    return withNotes(error, [...notesIn(error), { message }, ...guesses]);
  }

  private claimUnnamed(label: Label): XaSymbol {
    const symbol = this.seekUnnamed(1, label);
    symbol.scope = this.engine.scopes.block;
    this.unnamedCount++;
    this.table.push(symbol);
    return symbol;
  }

  private newUnnamed({ start, end }: Range): XaSymbol {
    const { scopes, position } = this.engine;
    return new XaSymbol(this.names.of(":"), scopes.global, "label", position.line, start, end);
  }

  private declare(name: Name, scope: Scope<XaSymbol>, range: Range): XaSymbol {
    const symbol = this.engine.symbols.declare(scope, name, "label", range);
    if (scope !== this.cheapScope) this.visible.set(name, symbol);
    symbol.row = this.table.push(symbol) - 1;
    return symbol;
  }

  private scopeAbove(levels: number): Scope<XaSymbol> {
    let scope = this.engine.scopes.block;
    for (let left = levels; left > 0 && scope.parent; left--) scope = scope.parent;
    return scope;
  }

  private scopeOfCheap(): Scope<XaSymbol> {
    this.cheapScope ??= this.engine.scopes.detached();
    return this.cheapScope;
  }
}

function move(symbol: XaSymbol, scope: Scope<XaSymbol>): void {
  symbol.scope.symbols.delete(symbol.name);
  scope.symbols.set(symbol.name, symbol);
  symbol.scope = scope;
}
