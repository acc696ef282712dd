// A dialect's outcome goes in, and out come the file in the format that was asked for, and the program that this file
// loads. Everything after the build, from the map to the debugger, sees that program and no other.

import { baseName, extensionOf, withExtension } from "../base/paths.js";
import type { Program } from "../base/segment.js";
import { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Outcome } from "../engine/dialect.js";
import { lineAt, storedFragments } from "../engine/object-code.js";
import { endOfFragment } from "../engine/overlaps.js";
import { addressText } from "../formats/addresses.js";
import { PRG_HEADER_SIZE } from "../formats/commodore/prg.js";
import { mismatchedFormat } from "../formats/foreign-formats.js";
import { FormatError } from "../formats/format-error.js";
import { loadedProgram } from "../formats/loading.js";
import { type FormatName, OUTPUT_FORMATS } from "../formats/output-formats.js";
import { detectFormat } from "../formats/program-file.js";
import { spanOf } from "../source/source.js";

export interface Output {
  readonly file: Uint8Array;
  readonly program: Program;
  readonly warnings: readonly Diagnostic[];
}

const LAYOUT_NOTES = [
  { message: "--option layout=xa gives xa's layout, for code that the program copies into place" },
  { message: "--option layout=origins keeps this one, without the warning" },
];

/** Warns of the first bytes that xa would store elsewhere than at their `*=`. */
function paddedOrigin({ code, hasLoadAddress }: Outcome, format: FormatName): Diagnostic | undefined {
  const fragments = storedFragments(code).filter(({ end }) => !hasLoadAddress || end > PRG_HEADER_SIZE);
  const index = fragments.findIndex((each, at) => at > 0 && each.loadAddress !== endOfFragment(fragments[at - 1]!));
  if (index < 0) return undefined;
  const { start, loadAddress } = fragments[index]!;
  const [here, inXa] = [loadAddress, endOfFragment(fragments[index - 1]!)].map(addressText);
  const line = lineAt(code, start);
  const message = `the ${format} file is padded to load this at ${here}, but xa's *= moves no byte and leaves it at ${inXa}`;
  return new Diagnostic("padded-origin", message, line && spanOf(line), LAYOUT_NOTES);
}

function fixedModule(): Diagnostic {
  const message = "this o65 file has no relocation entries, so it runs only at the address that it was assembled for";
  const notes = [{ message: "only the xa dialect tells which bytes are addresses" }];
  return new Diagnostic("lost-relocation", message, undefined, notes);
}

/** Throws a `Diagnostic` if the program does not fit the format. */
export function outputOf(outcome: Outcome, asked: FormatName | undefined, mainFile: string): Output {
  const { output, layout, hasLoadAddress } = outcome;
  if (outcome.format === "o65" && (asked ?? "o65") === "o65") {
    return { file: output, program: outcome.program, warnings: [] };
  }
  const loaded = outcome.format === "o65" ? undefined : loadedProgram(outcome.program, output, hasLoadAddress);
  // A source that writes a container's headers as data has said there where its bytes load.
  const isContainer = loaded?.format !== "raw" && loaded?.format !== "prg";
  const isOwnMedium = (asked === "crt" || asked === "d64") && asked === detectFormat(output);
  const isAsWritten = asked === undefined || asked === outcome.format || asked === loaded?.format || isOwnMedium;
  if (loaded && isAsWritten && (layout !== "origins" || isContainer || output.length === 0)) {
    return { file: output, program: loaded.program, warnings: [] };
  }
  const format = isAsWritten ? (hasLoadAddress ? "prg" : "raw") : asked;
  const program = loaded && (layout === "xa" || isContainer) ? loaded.program : outcome.program;
  const isPadded = layout === "by-format" && !isContainer && (format === "prg" || format === "d64" || format === "tap");
  const padding = isPadded ? paddedOrigin(outcome, format) : undefined;
  try {
    const file = OUTPUT_FORMATS[format].write(program, withExtension(baseName(mainFile), ""));
    return { file, program, warnings: format === "o65" ? [fixedModule()] : padding ? [padding] : [] };
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    throw new Diagnostic("format", error.message, undefined, padding && LAYOUT_NOTES.slice(0, 1));
  }
}

/** Warns if the output's name promises a format that poly65 lacks, and the source has not written it either. */
export function foreignExtension(path: string, { output, format }: Outcome): Diagnostic[] {
  const promised = mismatchedFormat(path, output, format === "xex");
  if (promised === undefined) return [];
  const held = { xex: "an Atari executable", raw: "bare bytes", o65: "an o65 module" }[format];
  const message = `${extensionOf(path)} means ${promised}, which poly65 cannot write; ${baseName(path)} holds ${held}`;
  const notes = [{ message: "name the format that you want with --format; with raw, the source writes any header" }];
  return [new Diagnostic("foreign-extension", message, undefined, notes)];
}
