// Finds the file that `.INCLUDE` names. One that cannot be had ends the assembly, as in MAC/65: every name that it
// defines would be another error.

import { Diagnostic, Halt } from "../../../diagnostics/diagnostic.js";
import type { Reporter } from "../../../engine/reporter.js";
import type { Source, Span } from "../../../source/source.js";
import { builtInSource } from "./library.js";

type FindSource = (name: string) => Source;

/** A host that cannot list its files, as the library's, can still be asked for the two usual spellings. */
function inAnyCase(name: string, find: FindSource): Source {
  let missing: unknown;
  for (const spelling of new Set([name, name.toLowerCase(), name.toUpperCase()])) {
    try {
      return find(spelling);
    } catch (error) {
      if (!(error instanceof Diagnostic && error.code === "file-not-found")) throw error;
      missing ??= error;
    }
  }
  throw missing;
}

/** `name` is what follows the `#`. */
export function includedSource(name: string, span: Span, find: FindSource, report?: Reporter): Source {
  const withDrive = /^D\d?:/i.test(name) ? `#${name}` : `#D:${name}`;
  try {
    return inAnyCase(withDrive, find);
  } catch (error) {
    if (!(error instanceof Diagnostic)) throw error;
    const fileName = withDrive.replace(/^.*[:>]/, "").toUpperCase();
    const source = error.code === "file-not-found" ? builtInSource(fileName) : undefined;
    if (source === undefined) throw new Halt(error);
    const message = `there is no ${fileName} here, so poly65 uses its own, whose code is not that of OSS's file`;
    report?.warn(new Diagnostic("built-in-file", message, span));
    return source;
  }
}
