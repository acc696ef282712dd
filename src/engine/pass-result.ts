// What the last pass of an assembly has left. It is plain data: this, and never a live engine, is what the formats, the
// drop-ins and the tools read.

import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Line } from "../source/source.js";
import type { Analysis } from "./analysis.js";
import type { ObjectCode } from "./object-code.js";
import type { MacroConstant, ProgramSymbol, Scope } from "./symbols.js";

export interface PassResult<L extends Line = Line, S extends ProgramSymbol = ProgramSymbol> {
  readonly code: ObjectCode;
  /** In the order of their declaration. One whose `pass` is 0 was used, but never defined. */
  readonly symbols: readonly S[];
  /** Works out the constants that are macros. They are not among `symbols`, which the originals' own tables list. */
  readonly macroConstants?: () => readonly MacroConstant[];
  readonly globalScope: Scope<S>;
  /** In the order in which they were met. */
  readonly diagnostics: readonly Diagnostic[];
  /** An error that a macro or a repeat meets again is listed once, but counted each time. */
  readonly errorCount: number;
  readonly passCount: number;
  /** Undefined unless the task asked for one. */
  readonly analysis: Analysis<L> | undefined;
}
