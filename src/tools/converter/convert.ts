// The library's `convert`: it builds a source, converts it, and returns the result as plain data.

import { CONVERTER_LIMITS } from "../../base/limits.js";
import { folderOf } from "../../base/paths.js";
import { type LocatedDiagnostic, located, shownDiagnostics } from "../../diagnostics/presentation.js";
import { type AssembleOptions, mainFileOf, settingsOf } from "../../driver/assemble.js";
import { build } from "../../driver/build.js";
import type { DialectName } from "../../driver/registry.js";
import { requireChoice } from "../../driver/settings.js";
import { convertBuild, orRefusal } from "./conversion.js";
import { TARGET_NAMES, TARGETS, type TargetName } from "./registry.js";

export interface ConvertOptions<Name extends DialectName = DialectName>
  extends Omit<AssembleOptions<Name>, "format" | "listing"> {
  readonly to: TargetName;
  /** The name of the main converted file; the others lie beside it. The default is `converted` plus an extension. */
  readonly outputName?: string | undefined;
}

export interface Conversion {
  readonly ok: boolean;
  /** The main converted source; empty after an error. */
  readonly text: string;
  /** Every file of the result, the main source first. There are none after an error. */
  readonly files: readonly { readonly path: string; readonly bytes: Uint8Array }[];
  /** Whether the result has been assembled and compared. A result for ca65 has not. */
  readonly checked: boolean;
  readonly diagnostics: readonly LocatedDiagnostic[];
  /** How many statements the source has. */
  readonly statements: number;
  /** How many macro calls and repeats are written out. */
  readonly expansions: number;
  /** How many statements are written as plain numbers. Each has a warning. */
  readonly rawStatements: number;
  readonly renamed: readonly { readonly from: string; readonly to: string }[];
}

/** Translates a program into another dialect. Bad source never throws: it gives diagnostics. */
export function convert<Name extends DialectName>(
  source: Uint8Array | string,
  options: ConvertOptions<Name>,
): Conversion {
  const main = mainFileOf(source, options);
  const { files, isChecked, diagnostics, ...counts } = orRefusal(() => {
    const to = requireChoice("target", options.to, TARGET_NAMES);
    const built = build(main, { ...settingsOf(options), wantsAnalysis: true, analysisLimits: CONVERTER_LIMITS });
    const outputPath = options.outputName ?? `converted${TARGETS[to].spelling.extension}`;
    const sources = new Set(built.sources.map(({ name }) => name));
    return convertBuild(built, { to, outputPath, isSource: (path) => sources.has(path) });
  });
  return {
    ok: files.length > 0,
    text: files[0]?.source?.text ?? "",
    files: files.map(({ name, bytes }) => ({ path: folderOf(options.outputName ?? "") + name, bytes })),
    checked: isChecked,
    diagnostics: shownDiagnostics(diagnostics).map((diagnostic) => located(diagnostic, main.path)),
    ...counts,
  };
}
