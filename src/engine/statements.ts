// The statements that mean the same in every dialect that has them, and that the engine executes by itself. A dialect's
// parser makes these beside its own. The range of a statement is that of its directive.

import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Range } from "../source/source.js";
import type { Expression } from "../syntax/expression.js";
import type { Name } from "../syntax/names.js";
import type { BranchWord } from "./conditionals.js";

/** A dialect numbers the kinds of its own statements from 0, so one `switch` can tell both apart. */
export enum Common {
  Empty = 64,
  Invalid,
  Conditional,
  Include,
  MacroStart,
  MacroEnd,
  MacroCall,
  ScopeStart,
  ScopeEnd,
}

/** A name, and where the line has it. */
export interface Named extends Range {
  readonly name: Name;
}

export const EMPTY = { kind: Common.Empty } as const;

/** A line that could not be parsed. That is an error only if the line is assembled. */
export interface Invalid {
  readonly kind: Common.Invalid;
  readonly diagnostic: Diagnostic;
}

export interface Conditional<Special> extends Range {
  readonly kind: Common.Conditional;
  readonly word: BranchWord;
  /** A syntax error in the test counts only if the answer matters. */
  readonly test: Expression<Special> | Diagnostic | undefined;
}

export interface FileName extends Range {
  readonly text: string;
}

export interface Include extends Range {
  readonly kind: Common.Include;
  readonly file: FileName;
}

export interface MacroStart extends Range {
  readonly kind: Common.MacroStart;
  readonly title: Named | Diagnostic;
}

export interface MacroEnd extends Range {
  readonly kind: Common.MacroEnd;
}

/** A call whose arguments bind as text. Its range is the macro's name. */
export interface MacroCall extends Named {
  readonly kind: Common.MacroCall;
  readonly arguments: readonly Range[];
}

export interface ScopeStart extends Range {
  readonly kind: Common.ScopeStart;
  readonly name: Name | undefined;
}

export interface ScopeEnd extends Range {
  readonly kind: Common.ScopeEnd;
}

export type CommonStatement<Special> =
  typeof EMPTY | Invalid | Conditional<Special> | Include | MacroStart | MacroEnd | MacroCall | ScopeStart | ScopeEnd;
