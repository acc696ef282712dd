// Defines and finds labels. A name is sought from the inner block outwards. If none has it, it is entered as awaited,
// and handed outwards whenever its block closes. No block may define a name that an outer one has or awaits, so a name
// never means two symbols at once, and a hole can keep the very symbol that it waits for.

import { Char } from "../../base/characters.js";
import { LIMITS } from "../../base/limits.js";
import { Diagnostic, type Note, notesIn, tooDeep, withNotes } from "../../diagnostics/diagnostic.js";
import { didYouMean } from "../../diagnostics/suggestions.js";
import type { Reference } from "../../engine/analysis.js";
import { definedHere, duplicateLabel, undefinedLabel } from "../../engine/errors.js";
import { ProgramSymbol, Scope } from "../../engine/symbols.js";
import type { O65RelocationKind, O65Target } from "../../formats/o65/module.js";
import { type Range, type Span, spanOf, textOf } from "../../source/source.js";
import { type Name, NameTable } from "../../syntax/names.js";
import type { XaAssembler } from "./assembler.js";
import { type Label, type Quantity, Reach } from "./syntax.js";

export class XaSymbol extends ProgramSymbol implements Quantity {
  target: O65Target = "absolute";
  /** Whether `-L`, `.import` or `.importzp` has left it to another module. */
  imported: "address" | "zero page" | undefined = undefined;
  /** Which part of a relocatable address an assignment has given it. */
  assignedPart: O65RelocationKind | undefined = undefined;
  /** Whether an assignment to it waits for a later label. */
  isPending = false;
  /** Its index in the table of labels, if it has a name. */
  row = 0;

  get isDefined(): boolean {
    return this.pass > 0;
  }

  /** Whether it can get no first definition any more. */
  get isSettled(): boolean {
    return this.pass > 0 || this.imported !== undefined;
  }
}

/** Blocks are numbered in the order in which they open, and so are the stretches that cheap labels live in. */
class Block extends Scope {
  override readonly depth: number;

  constructor(
    readonly number: number,
    parent: Scope | undefined,
    readonly opening: Span,
  ) {
    super(`block ${number}`, parent);
    this.depth = depthOf(parent) + 1;
  }
}

function depthOf(scope: Scope | undefined): number {
  return scope instanceof Block ? scope.depth : 0;
}

export function blockNumberOf({ scope }: XaSymbol): number {
  return scope instanceof Block ? scope.number : 0;
}

export function isCheap({ bytes, start }: Name): boolean {
  return bytes[start] === Char.At;
}

export function isUnnamed({ bytes, start }: Name): boolean {
  return bytes[start] === Char.Colon;
}

/** Without the mark of a cheap label. */
export function bareName({ name }: XaSymbol): string {
  return name.text.slice(Number(isCheap(name)));
}

export class Labels {
  /** xa's table of labels, in the order of first mention. A use of an unnamed label takes a row too. */
  readonly table: (XaSymbol | Span)[] = [];
  /** In an analysis: the mentions in `#ifldef` and `#iflused`, which are no uses. */
  readonly tests: Reference[] = [];
  /** What each ordinary name means here. One look-up serves all open blocks, since none can hide a label of another. */
  private readonly visible = new NameTable<XaSymbol | undefined>();
  /** With `-U`: those that a closed block still awaits. The next definition in any block serves them. */
  private readonly orphans = new Set<XaSymbol>();
  private blockCount = 0;
  private cheapScope: Block | undefined = undefined;
  /** Those defined, and then those awaited. */
  private readonly unnamed: XaSymbol[] = [];
  private unnamedCount = 0;

  constructor(private readonly assembler: XaAssembler) {}

  /** Where the blocks that are still open start, innermost first. */
  get openings(): Span[] {
    const openings: Span[] = [];
    for (let scope: Scope | undefined = this.assembler.scope; scope instanceof Block; scope = scope.parent) {
      openings.push(scope.opening);
    }
    return openings;
  }

  openBlock(span: Span): void {
    const { assembler } = this;
    if (depthOf(assembler.scope) === LIMITS.nesting) throw tooDeep("blocks", span);
    assembler.scope = new Block(++this.blockCount, assembler.scope, span);
  }

  closeBlock(span: Span): void {
    const { scope } = this.assembler;
    if (scope.parent === undefined)
      throw new Diagnostic("stray-end", `${textOf(span)} has no open block to close`, span);
    for (const symbol of scope.symbols.values() as Iterable<XaSymbol>) {
      if (symbol.isSettled) this.visible.set(symbol.name, undefined);
      else move(symbol, scope.parent);
      if (!symbol.isSettled && this.assembler.job.options.allowUndefined) this.orphans.add(symbol);
    }
    this.assembler.scope = scope.parent;
    this.cheapScope = undefined;
  }

  find(name: Name): XaSymbol | undefined {
    return this.visible.get(name) ?? (this.cheapScope?.symbols.get(name) as XaSymbol | undefined);
  }

  /** The symbol of a use that `seek` has met. */
  findUsed(name: Name): XaSymbol | undefined {
    const symbol = this.find(name);
    if (symbol !== undefined || !isCheap(name)) return symbol;
    const { globalScope, names } = this.assembler;
    return globalScope.symbols.get(names.intern(name.bytes, name.start + 1, name.end)) as XaSymbol | undefined;
  }

  /**
   * Enters the name as awaited if it is new. Before the first cheap label of a stretch, `@name` means the global label
   * if there is one, as in Supermon 816.
   */
  seek(name: Name, range: Range): XaSymbol {
    const symbol = this.cheapScope ? this.find(name) : this.findUsed(name);
    return symbol ?? this.enter(name, isCheap(name) ? this.scopeOfCheap() : this.assembler.scope, range);
  }

  seekUnnamed(distance: number, range: Range): XaSymbol {
    const index = this.unnamedCount + (distance > 0 ? distance - 1 : distance);
    const symbol = this.unnamed[index] ?? this.newUnnamed(range);
    if (index >= 0) this.unnamed[index] = symbol;
    return symbol;
  }

  /** The symbol that a definition sets. Undefined after an error. */
  claim(label: Label): XaSymbol | undefined {
    const { name, reach } = label;
    if (reach === Reach.Unnamed) return this.claimUnnamed(label);
    if (reach !== Reach.Cheap) this.cheapScope = undefined;
    const scope = reach === Reach.Cheap ? this.scopeOfCheap() : this.scopeAbove(label.levelsUp);
    const symbol = this.find(name);
    if (symbol === undefined) return this.enter(name, scope, label);
    if (reach === Reach.Again && symbol.imported === undefined) return symbol;
    if (symbol.isSettled || (depthOf(symbol.scope) < depthOf(scope) && !this.orphans.has(symbol))) {
      this.assembler.error(this.clash(label, symbol, scope));
      return undefined;
    }
    if (symbol.scope !== scope) move(symbol, scope);
    return symbol;
  }

  /** `span` is a use of the symbol. */
  undefinedFault(symbol: XaSymbol, span: Span): Diagnostic {
    const visible = () => this.assembler.symbols.filter(({ pass }) => pass > 0).map(({ name }) => name.text);
    const diagnostic = undefinedLabel(span, visible);
    return withNotes(diagnostic, () => this.whyUndefined(symbol) ?? notesIn(diagnostic));
  }

  private whyUndefined(symbol: XaSymbol): Note[] | undefined {
    const { name } = symbol;
    const { assembler } = this;
    if (isUnnamed(name)) return [{ message: "there are not that many unnamed labels in that direction" }];
    if (symbol.imported) return [{ message: "another module defines it, so only relocatable code can use it" }];
    if (symbol.isPending) {
      return [definedHere(symbol), { message: "that line names a later label, so it serves only the lines below it" }];
    }
    if (name.text.toLowerCase() === "a") return [{ message: "for the accumulator, write no operand" }];
    const namesake = assembler.symbols.find((other) => other.name === name && other.pass > 0);
    if (namesake === undefined) return undefined;
    const reason = isCheap(name)
      ? "a cheap label reaches only from one ordinary label to the next"
      : `that is inside a block; write +${name.text} there to make it global`;
    return [definedHere(namesake), { message: reason }];
  }

  private clash(label: Label, earlier: XaSymbol, scope: Scope): Diagnostic {
    const { assembler } = this;
    const span = assembler.span(label);
    const { text } = label.name;
    const there = spanOf(earlier.line, earlier);
    if (!earlier.isDefined) {
      const cause = earlier.imported ? "it is imported" : "code outside this block waits for it";
      const message = `label "${text}" cannot be defined here: ${cause}`;
      return new Diagnostic(
        "duplicate-label",
        message,
        span,
        [{ message: "it is first named here", span: there }],
        earlier.imported ? undefined : "used-outside-block",
      );
    }
    const diagnostic = duplicateLabel(span, earlier);
    const labels = assembler.statement?.labels ?? [];
    const before = labels[labels.indexOf(label) - 1];
    const hint = before
      ? `"${before.name.text}" is no instruction, so it and this word are both labels`
      : depthOf(earlier.scope) < depthOf(scope)
        ? "a block cannot hide a label from outside it"
        : `to give it a new value, write -${text}`;
    const guesses = before
      ? didYouMean(before.name.text, assembler.parser.mnemonicNames).map((note) => ({
          ...note,
          replaces: spanOf(span.line, before),
        }))
      : [];
    return withNotes(diagnostic, [...notesIn(diagnostic), { message: hint }, ...guesses]);
  }

  private claimUnnamed(label: Label): XaSymbol {
    const symbol = this.seekUnnamed(1, label);
    symbol.scope = this.assembler.scope;
    this.unnamedCount++;
    this.table.push(symbol);
    return symbol;
  }

  private newUnnamed({ start, end }: Range): XaSymbol {
    const { names, globalScope, line } = this.assembler;
    return new XaSymbol(names.of(":"), globalScope, "label", line, start, end);
  }

  private enter(name: Name, scope: Scope, { start, end }: Range): XaSymbol {
    const symbol = new XaSymbol(name, scope, "label", this.assembler.line, start, end);
    scope.symbols.set(name, symbol);
    if (scope !== this.cheapScope) this.visible.set(name, symbol);
    this.assembler.symbols.push(symbol);
    symbol.row = this.table.push(symbol) - 1;
    return symbol;
  }

  private scopeAbove(levels: number): Scope {
    let { scope } = this.assembler;
    for (let left = levels; left > 0 && scope.parent; left--) scope = scope.parent;
    return scope;
  }

  private scopeOfCheap(): Scope {
    this.cheapScope ??= new Block(++this.blockCount, undefined, this.assembler.span());
    return this.cheapScope;
  }
}

function move(symbol: ProgramSymbol, scope: Scope): void {
  symbol.scope.symbols.delete(symbol.name);
  scope.symbols.set(symbol.name, symbol);
  symbol.scope = scope;
}
