// Finds the file that `.INCLUDE` names. One that cannot be had ends the assembly, as in MAC/65: every name that it
// defines would be another error.

import { Diagnostic, Halt } from "../../../diagnostics/diagnostic.js";
import type { Assembler } from "../../../engine/legacy/assembler.js";
import type { Source, Span } from "../../../source/source.js";
import { builtInSource } from "./library.js";

export const BUILT_IN_FILE = "built-in-file";

/** A host that cannot list its files, as the library's, can still be asked for the two usual spellings. */
function inAnyCase(assembler: Assembler, name: string, span: Span): Source {
  let missing: unknown;
  for (const spelling of new Set([name, name.toLowerCase(), name.toUpperCase()])) {
    try {
      return assembler.sourceNamed(spelling, span);
    } catch (diagnostic) {
      if (!(diagnostic instanceof Diagnostic && diagnostic.code === "file-not-found")) throw diagnostic;
      missing ??= diagnostic;
    }
  }
  throw missing;
}

/** `name` is what follows the `#`. */
export function includedSource(assembler: Assembler, name: string, span: Span): Source {
  const withDrive = /^D\d?:/i.test(name) ? `#${name}` : `#D:${name}`;
  try {
    return inAnyCase(assembler, withDrive, span);
  } catch (diagnostic) {
    if (!(diagnostic instanceof Diagnostic)) throw diagnostic;
    const fileName = withDrive.replace(/^.*[:>]/, "").toUpperCase();
    const source = diagnostic.code === "file-not-found" ? builtInSource(fileName) : undefined;
    if (source === undefined) throw new Halt(diagnostic);
    const message = `there is no ${fileName} here, so poly65 uses its own, whose code is not that of OSS's file`;
    assembler.warn(new Diagnostic(BUILT_IN_FILE, message, span));
    return source;
  }
}
