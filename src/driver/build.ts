// One source and its settings in, everything that the engine knows of it out. The library, poly65's own commands and
// the tools all come through here; only the drop-ins go straight to their dialect.

import { latin1Text } from "../base/text.js";
import { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Files, FoundFile } from "../engine/files.js";
import { type FormatName, OUTPUT_FORMATS } from "../formats/output-formats.js";
import { type Source, spanOf } from "../source/source.js";
import { sampleOf } from "../syntax/clues.js";
import { type Attempt, attempt, filesFor } from "./attempt.js";
import { attemptDetected } from "./detection/detection.js";
import { withForkRecognised } from "./detection/fork.js";
import { withOptionSuggested } from "./detection/missing-option.js";
import { DIALECT_NAMES, DIALECTS, type DialectName, type DialectOutcome } from "./registry.js";
import { withWarnings } from "./review/warnings.js";
import { requireChoice, type Settings } from "./settings.js";

export interface Build {
  readonly ok: boolean;
  readonly dialect: DialectName;
  readonly mainFile: string;
  /** There is no outcome if the settings were refused. */
  readonly outcome: DialectOutcome | undefined;
  readonly diagnostics: readonly Diagnostic[];
  /** The file in the format that was asked for. It is empty after an error. */
  readonly output: Uint8Array;
  readonly files: readonly string[];
  /** The files that were read as text. */
  readonly sources: readonly Source[];
  /** Finds further files as the build did, such as an include in a branch that was not taken. */
  readonly fileFinder: Files;
}

/** A comment in the first lines can name the dialect. */
const HEAD = { lines: 10, bytes: 2048 };
const DIALECT_COMMENT = /^([^"']*?(?:[;*|]|\/\/).*?\bpoly65:?\s+dialect\s*=\s*)([\w/-]*\w)/i;

function dialectInComment(main: Source): DialectName | undefined {
  // Few sources have the comment, and cutting the others into lines would cost as much as detecting their dialect.
  if (!/poly65/i.test(latin1Text(main.bytes, 0, Math.min(HEAD.bytes, main.bytes.length)))) return undefined;
  const { text, lines } = sampleOf(main, HEAD.bytes);
  for (const line of lines.slice(0, HEAD.lines)) {
    const [, before, name] = DIALECT_COMMENT.exec(text.slice(line.start, line.end)) ?? [];
    if (before === undefined || name === undefined) continue;
    const start = line.start + before.length;
    const span = spanOf(line, { start, end: start + name.length });
    return requireChoice("dialect", name.toLowerCase(), DIALECT_NAMES, "unknown-dialect", span);
  }
  return undefined;
}

function dialectThatJoins({ moreSources = [] }: Settings): DialectName | undefined {
  return moreSources.length > 0 ? DIALECT_NAMES.find((name) => DIALECTS[name].joinsSources) : undefined;
}

function attemptInItsDialect(file: FoundFile, settings: Settings): Attempt {
  const files = filesFor(settings);
  const main = files.add(file);
  try {
    const name = settings.dialect ?? dialectInComment(main) ?? settings.projectDialect ?? dialectThatJoins(settings);
    if (name === undefined) return attemptDetected(file, main, settings);
    return attempt(requireChoice("dialect", name, DIALECT_NAMES), file, settings);
  } catch (error) {
    if (!(error instanceof Diagnostic)) throw error;
    return { dialect: DIALECT_NAMES[0]!, files, outcome: undefined, diagnostics: [error], output: undefined };
  }
}

export function build(file: FoundFile, settings: Settings): Build {
  const first = attemptInItsDialect(file, settings);
  const suggest = (failure: Attempt) =>
    settings.suggestsOptions ? withOptionSuggested(failure, file, settings) : failure;
  const result = withForkRecognised(first, file, settings, suggest);
  const { dialect, outcome, files } = result;
  const diagnostics = withWarnings(result, settings.warnings);
  const output = diagnostics.some(({ severity }) => severity === "error") ? undefined : result.output;
  return {
    ok: output !== undefined,
    dialect,
    mainFile: file.path,
    outcome,
    diagnostics,
    output: output ?? new Uint8Array(),
    files: files.paths,
    sources: files.allSources,
    fileFinder: files,
  };
}

/** Gives the extension for an output that the user did not name. */
export function outputExtension({ dialect, outcome }: Build, asked: FormatName | undefined): string {
  const format = asked ?? (outcome?.format === "o65" ? "o65" : outcome?.hasLoadAddress ? "prg" : undefined);
  return format ? OUTPUT_FORMATS[format].extensions[0] : DIALECTS[dialect].outputExtension;
}
