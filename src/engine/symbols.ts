// Symbols, and the scopes that hold them. Both live through all passes, so that a pass reads what the last one found.

import { type Line, type Span, textOf } from "../source/source.js";
import type { Name } from "../syntax/names.js";
import type { Relocation } from "./relocation.js";

export type SymbolKind = "label" | "constant" | "variable";

/** A symbol is also a span: that of its name where it was defined. */
export class ProgramSymbol implements Span {
  value = 0;
  relocation: Relocation | undefined = undefined;
  /** The pass that last defined the symbol, or 0 while it has only been used. */
  pass = 0;
  /** Whether its value comes from a symbol that is defined further on. */
  hasForwardReference = false;
  /** Whether its definition lacked a value, so that what depends on it lacks one too. */
  isUnknown = false;
  isUsed = false;

  constructor(
    readonly name: Name,
    public scope: Scope,
    public kind: SymbolKind,
    public line: Line,
    public start: number,
    public end: number,
  ) {}

  /** The name as its definition spells it, after the prefix by which the whole program can reach it. */
  get fullName(): string {
    return this.scope.prefix + textOf(this);
  }
}

/** A text macro that stands for one value, such as xa's `#define LIVES 3`. Tools treat it as a constant. */
export interface MacroConstant {
  readonly symbol: ProgramSymbol;
  /** The steps of an analysis in which it is defined. A later macro of its name may hide it in some of them. */
  readonly firstStep: number;
  readonly endStep: number;
  /** Whether its name still means this macro at the end of the source. */
  readonly isFinal: boolean;
}

/** A dialect that keeps more facts about a symbol has a subclass. */
export type SymbolClass<S extends ProgramSymbol> = new (...facts: ConstructorParameters<typeof ProgramSymbol>) => S;

/** A `Map`, or for the global scope a `NameTable`, which is faster but as large as the list of all names. */
export interface SymbolMap<S> {
  get(name: Name): S | undefined;
  set(name: Name, symbol: S): unknown;
  delete(name: Name): unknown;
  values(): Iterable<S>;
}

/** Tells a scope from its siblings in every pass: its name, or the serial number of one that has none. */
export type ScopeKey = Name | number;

export class Scope<S extends ProgramSymbol = ProgramSymbol> {
  /** The number of scopes around this one. */
  readonly depth: number;
  /** The number of a block that has no name, counted from 1 in the order of assembly. Any other scope has 0. */
  serial = 0;
  private children: Map<ScopeKey, Scope<S>> | undefined = undefined;

  constructor(
    /** Empty for the global scope. */
    readonly name: string,
    readonly parent: Scope<S> | undefined,
    /** What source outside the scope writes before the names in it, if it can reach them at all. */
    readonly prefix = "",
    readonly symbols: SymbolMap<S> = new Map<Name, S>(),
  ) {
    this.depth = parent === undefined ? 0 : parent.depth + 1;
  }

  /** Looks for the name here, and then in each outer scope. */
  find(name: Name): S | undefined {
    return this.symbols.get(name) ?? this.parent?.find(name);
  }

  child(key: ScopeKey): Scope<S> | undefined {
    return this.children?.get(key);
  }

  /** Makes the child if it is new. So a later pass, or a later line, reopens the same scope. */
  openChild(key: ScopeKey, name: string, prefix = ""): Scope<S> {
    this.children ??= new Map();
    let child = this.children.get(key);
    if (child === undefined) {
      child = new Scope(name, this, prefix);
      this.children.set(key, child);
    }
    return child;
  }

  /** Looks for the whole of a qualified name such as `player.sprite.x` here, and then in each outer scope. */
  findPath(qualifiers: readonly Name[], name: Name): S | undefined {
    const scope = qualifiers.reduce<Scope<S> | undefined>((outer, qualifier) => outer?.child(qualifier), this);
    return scope?.symbols.get(name) ?? this.parent?.findPath(qualifiers, name);
  }
}
