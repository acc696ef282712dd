// Several o65 files in, one out.

import { readO65 } from "../../formats/o65/read.js";
import { writeO65 } from "../../formats/o65/write.js";
import { diagnosticOf } from "./conflicts.js";
import { join, type NameOptions } from "./join.js";
import { layOut, layoutConflicts, type NamedModule } from "./layout.js";
import { checkBases, error, failure, formatError, type LinkerResult, resultOf, type SegmentBases } from "./result.js";

export interface LinkInput {
  /** The name that diagnostics give to this input. */
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface LinkOptions extends NameOptions {
  /** The defaults are text $0400, data $1000, bss $4000 and zero $02. */
  readonly bases?: SegmentBases;
}

/** Links o65 files in the order given. It does not change them, and never throws for a bad file. */
export function link(inputs: readonly LinkInput[], options: LinkOptions = {}): LinkerResult {
  const { bases = {} } = options;
  const errors = checkBases(bases);
  if (inputs.length === 0) errors.push(error("bad-option", "there is nothing to link"));
  const modules = inputs.flatMap(({ name: file, bytes }): NamedModule[] => {
    try {
      return readO65(bytes).modules.map((module) => ({ file, module }));
    } catch (thrown) {
      errors.push({ ...formatError("bad-file", thrown), file });
      return [];
    }
  });
  if (errors.length > 0) return failure(errors);
  const layout = layOut(modules, bases);
  const misplaced = layoutConflicts(layout);
  if (misplaced.length > 0) return failure(misplaced.map(diagnosticOf));
  const { module, conflicts } = join(layout, options);
  return resultOf(conflicts.map(diagnosticOf), () => writeO65(module));
}
