// Symbols and the scopes that hold them. They live through all passes, so that a pass reads what the last one found.
// In which scopes a name is sought is the dialect's rule.

import { type Line, type Span, textOf } from "../source/source.js";
import type { Name } from "../syntax/names.js";

export type SymbolKind = "label" | "constant" | "variable";

/** Its span is its name where it was defined. */
export class ProgramSymbol implements Span {
  value = 0;
  /** The pass that last defined it; 0 while it is only awaited. */
  pass = 0;
  /** Whether its value comes from a symbol that is defined further on. */
  isLate = false;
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

  /** As spelt at its definition, after the prefix by which the whole program can reach it. */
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

export class Scope {
  readonly symbols = new Map<Name, ProgramSymbol>();

  constructor(
    /** Empty for the outermost. */
    readonly name: string,
    readonly parent: Scope | undefined,
    /** What a source outside the scope writes before the names in it, if it can reach them at all. */
    readonly prefix = "",
  ) {}

  /** Seeks from here outwards. */
  find(name: Name): ProgramSymbol | undefined {
    return this.symbols.get(name) ?? this.parent?.find(name);
  }
}
