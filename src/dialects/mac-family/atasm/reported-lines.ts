// ATasm's reports place what happens in a macro at the outermost call, and what happens in a repeat at its `.ENDR`.

import type { Frame } from "../../../diagnostics/diagnostic.js";
import type { Line } from "../../../source/source.js";

export class ReportedLines {
  /** For each `.REPT` in a file, the line of its `.ENDR`. */
  readonly repeatEnds = new Map<Line, Line>();

  of({ line, frame: innermost }: { readonly line: Line; readonly frame: Frame | undefined }): Line {
    let reported = line;
    for (let frame = innermost; frame?.call && frame.kind !== "file"; frame = frame.parent) {
      reported = (frame.kind === "repeat" && this.repeatEnds.get(frame.call.line)) || frame.call.line;
    }
    return reported;
  }
}
