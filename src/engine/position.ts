// Where assembly is: the pass, the file or expansion that is being read, and the line.

import type { Frame } from "../diagnostics/diagnostic.js";
import { type Line, type Range, type Span, spanOf } from "../source/source.js";

export class Position<L extends Line = Line> {
  /** The number of the pass, from 1. */
  pass = 0;
  /** Whether this pass may be the last, so that it has to report what is still wrong. */
  isLastPass = false;
  frame: Frame | undefined = undefined;
  line!: L;

  /** A part of the current line, or all of it. */
  span(range?: Range): Span {
    return spanOf(this.line, range);
  }
}
