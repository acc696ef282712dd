// Every name in a program's text, and which of them mean the same thing.
//
// The engine tells which symbol each reference meant, so scopes need no thought here. Two things are added. A name in a
// macro is written once but may be another symbol in each call: those symbols are one entry. And a name that was never
// evaluated (in a false branch, a line with an error or an unused macro) is looked up as it would be from its line.

import { append } from "../../base/groups.js";
import { memoized } from "../../base/memoized.js";
import type { Analysis, Reference } from "../../engine/analysis.js";
import type { Outline } from "../../engine/dialect.js";
import type { ProgramSymbol, Scope, SymbolKind } from "../../engine/symbols.js";
import { type Range, type Source, textOf, writtenSpan } from "../../source/source.js";
import type { Token } from "../../syntax/tokens.js";
import { itemAt } from "./positions.js";
import type { SourceFile } from "./source-file.js";

export interface Entry {
  readonly name: string;
  readonly kind: SymbolKind | "macro";
  /** A label has no symbol if only lines that are not assembled define it. */
  readonly symbols: ProgramSymbol[];
  readonly occurrences: Occurrence[];
}

export interface Occurrence extends Range {
  readonly file: SourceFile;
  entry: Entry;
  isDefinition: boolean;
  /** This is false where a macro puts the name together from parts, and for a label that has no name. */
  readonly isSpelt: boolean;
  /** There is one value for each time that the name was evaluated. */
  readonly values: number[];
}

const NAME_TOKENS: ReadonlySet<Token["kind"]> = new Set(["label", "symbol", "macro"]);

export function definitionsOf({ occurrences }: Entry): Occurrence[] {
  return occurrences.filter(({ isDefinition }) => isDefinition);
}

function isName(text: string): boolean {
  return /[\w?@]/.test(text);
}

function hasPrefix(spelling: string, { start, end }: ProgramSymbol): boolean {
  return spelling.length > end - start;
}

/** Whether the source can write the scope's prefix, which it cannot if a block on the way has no name. */
function isNamed({ serial, parent }: Scope): boolean {
  return serial === 0 && (parent === undefined || isNamed(parent));
}

export class NameIndex {
  /** Gives the occurrences in a file, in the order of the text. */
  readonly in = memoized((file: SourceFile): readonly Occurrence[] =>
    [...(this.byOffset.get(file)?.values() ?? [])].sort((first, second) => first.start - second.start),
  );
  private readonly bySymbol = new Map<ProgramSymbol, Entry>();
  private readonly bySpelling = new Map<string, ProgramSymbol[]>();
  private readonly unassembled = new Map<string, Entry>();
  private readonly byOffset = new Map<SourceFile, Map<number, Occurrence>>();
  private readonly withValues: ReadonlySet<ProgramSymbol>;

  /** `symbols` are those of the program. Whatever else the analysis refers to is a macro. */
  constructor(
    files: readonly SourceFile[],
    analysis: Analysis,
    symbols: readonly ProgramSymbol[],
    private readonly letterCase: Outline["letterCase"],
  ) {
    this.withValues = new Set(symbols);
    for (const file of files) this.byOffset.set(file, new Map());
    const bySource = new Map(files.map((file) => [file.source, file]));
    // A dotted name may come before the definition of the scope that it names.
    for (const { symbol } of analysis.references) this.entryOf(symbol);
    for (const reference of analysis.references) this.addReference(reference, bySource);
    // Definitions come first, so that a forward reference finds its label.
    for (const kinds of [new Set(["label"]), NAME_TOKENS]) {
      for (const file of files) for (const token of file.tokens()) if (kinds.has(token.kind)) this.lookUp(file, token);
    }
  }

  at(file: SourceFile, offset: number): Occurrence | undefined {
    return itemAt(this.in(file), offset);
  }

  /** Lists the names that can be written in a scope, and what each would mean there. */
  visibleFrom(scope: Scope | undefined): Map<string, Entry> {
    const visible = new Map<string, Entry>();
    for (const spelling of this.bySpelling.keys()) {
      const symbol = this.find(spelling, scope, false) ?? this.find(spelling, scope, true);
      // A symbol that is used but never defined is probably the word that is being typed.
      if (symbol === undefined || !isName(spelling) || (symbol.pass === 0 && this.withValues.has(symbol))) continue;
      visible.set(hasPrefix(spelling, symbol) ? symbol.fullName : textOf(symbol), this.entryOf(symbol));
    }
    return visible;
  }

  private folded(name: string): string {
    return this.letterCase === "ignored" ? name.toLowerCase() : name;
  }

  private entryOf(symbol: ProgramSymbol): Entry {
    let entry = this.bySymbol.get(symbol);
    if (entry === undefined) {
      const kind = this.withValues.has(symbol) ? symbol.kind : "macro";
      entry = { name: textOf(symbol), kind, symbols: [symbol], occurrences: [] };
      this.bySymbol.set(symbol, entry);
      const { prefix } = symbol.scope;
      const name = this.folded(entry.name);
      append(this.bySpelling, name, symbol);
      if (prefix !== "" && isNamed(symbol.scope)) append(this.bySpelling, this.folded(prefix) + name, symbol);
    }
    return entry;
  }

  private addReference(reference: Reference, files: ReadonlyMap<Source, SourceFile>): void {
    const entry = this.entryOf(reference.symbol);
    const span = writtenSpan(reference);
    const file = files.get(span.line.source);
    if (file) this.addOccurrence(file, span, entry, reference.isDefinition).values.push(reference.value);
  }

  private lookUp(file: SourceFile, token: Token): void {
    if (this.byOffset.get(file)!.has(token.start)) return;
    const name = file.textOf(token);
    const spelling = this.folded(name);
    const scope = file.stepAt(token.start)?.scope;
    const isMacro = token.kind === "macro";
    // Without being assembled, a call of a macro can look like a label, and a macro for a number like a symbol.
    const symbol = this.find(spelling, scope, isMacro) ?? this.find(spelling, scope, !isMacro);
    if (symbol === undefined && token.kind === "label" && !this.unassembled.has(spelling)) {
      this.unassembled.set(spelling, { name, kind: "label", symbols: [], occurrences: [] });
    }
    const entry = symbol ? this.entryOf(symbol) : this.unassembled.get(spelling);
    if (entry) this.addOccurrence(file, token, entry, token.kind === "label" && entry.kind !== "macro");
  }

  private find(spelling: string, from: Scope | undefined, isMacro: boolean): ProgramSymbol | undefined {
    const symbols = this.bySpelling.get(spelling)?.filter((symbol) => this.withValues.has(symbol) !== isMacro) ?? [];
    if (isMacro) return symbols[0];
    for (let scope = from; scope; scope = scope.parent) {
      const symbol = symbols.find((each) => each.scope === scope);
      if (symbol) return symbol;
    }
    return symbols.find((symbol) => symbol.scope.parent === undefined || hasPrefix(spelling, symbol));
  }

  /** The procedure, struct or other block whose name goes before the entry's, with a dot. */
  private ownerOf({ symbols: [symbol] }: Entry): ProgramSymbol | undefined {
    const path = this.folded(symbol?.scope.prefix.slice(0, -1) ?? "");
    const namesakes = this.bySpelling.get(path.slice(path.lastIndexOf(".") + 1));
    return namesakes?.find(({ fullName }) => this.folded(fullName) === path);
  }

  /**
   * The range may hold a scope's prefix before the name, as `outer?local` and `outer.inner` do. That is a use of `outer`. Or it may
   * hold a mere sign, as when xa's `@name` means the global `name`.
   */
  private addOccurrence(file: SourceFile, range: Range, entry: Entry, isDefinition: boolean): Occurrence {
    const text = this.folded(file.textOf(range));
    const name = this.folded(entry.name);
    const prefix = text.endsWith(name) ? text.slice(0, text.length - name.length) : "";
    const isQualified = prefix !== "" && (this.bySpelling.has(text) || !/\w/.test(prefix) || prefix.endsWith("."));
    const start = isQualified ? range.end - name.length : range.start;
    const owner = prefix.endsWith(".") ? this.ownerOf(entry) : undefined;
    const outer = owner ?? (isQualified ? this.find(prefix, undefined, false) : undefined);
    const end = owner ? start - 1 : start;
    if (outer) this.addOccurrence(file, { start: range.start, end }, this.entryOf(outer), false);

    const inFile = this.byOffset.get(file)!;
    const isSpelt = isQualified || (text === name && isName(name));
    const known = inFile.get(start);
    if (known && (known.entry === entry || (known.isSpelt && isSpelt))) {
      if (known.entry !== entry) this.merge(entry, known.entry);
      known.isDefinition ||= isDefinition;
      return known;
    }
    // Several names may be put together from one piece of text. The cursor finds the one that it spells, or the first.
    const occurrence = { file, start, end: range.end, entry, isDefinition, isSpelt, values: [] };
    if (known === undefined || isSpelt) inFile.set(start, occurrence);
    entry.occurrences.push(occurrence);
    return occurrence;
  }

  private merge(first: Entry, second: Entry): void {
    const [from, into] = first.symbols.length > second.symbols.length ? [second, first] : [first, second];
    for (const symbol of from.symbols) {
      this.bySymbol.set(symbol, into);
      into.symbols.push(symbol);
    }
    for (const occurrence of from.occurrences) {
      occurrence.entry = into;
      into.occurrences.push(occurrence);
    }
  }
}
