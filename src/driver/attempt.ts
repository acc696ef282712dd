// Assembles a source in one dialect, and writes it in the format that was asked for. A build may make several such
// attempts: to detect the dialect, or to find the switch that a source needs.

import { Char } from "../base/characters.js";
import { LIMITS, TOO_LARGE } from "../base/limits.js";
import { latin1Text } from "../base/text.js";
import { type Code, UNKNOWN_NAME } from "../diagnostics/codes.js";
import { Diagnostic, withExtraNote, withSeverity } from "../diagnostics/diagnostic.js";
import { inSourceOrder } from "../diagnostics/presentation.js";
import { Files, type FoundFile } from "../engine/files.js";
import type { PassResult } from "../engine/pass-result.js";
import { textOf, writtenSpan } from "../source/source.js";
import { foreignExtension, outputOf } from "./output.js";
import { type DialectName, type DialectOutcome, dialectNamed } from "./registry.js";
import { withoutFollowOns } from "./review/follow-ons.js";
import { definedAmong, withHint } from "./review/hints.js";
import { writtenLabels } from "./review/written-labels.js";
import { cpuOf, formatOf, optionsOf, type Settings } from "./settings.js";

export interface Attempt {
  readonly dialect: DialectName;
  readonly files: Files;
  /** There is no outcome if the settings were refused. */
  readonly outcome: DialectOutcome | undefined;
  readonly diagnostics: readonly Diagnostic[];
  /** There is no output after an error. */
  readonly output: Uint8Array | undefined;
}

/** Sorts the diagnostics, adds hints, and drops those that only follow from others. */
function explained({ diagnostics, symbols }: PassResult, files: Files, dialect: DialectName): readonly Diagnostic[] {
  const findLabel = writtenLabels(files.allSources, dialectNamed(dialect));
  const uses = diagnostics.flatMap(({ code, span }) => (code === "undefined-label" && span ? textOf(span) : []));
  const facts = { dialect, isDefined: definedAmong(symbols), findLabel, undefinedNames: new Set(uses) };
  const hinted = inSourceOrder(diagnostics).map((diagnostic) => withHint(diagnostic, facts));
  return withoutFollowOns(hinted, findLabel);
}

export function filesFor({ host, workingFolder, includePaths = [] }: Settings): Files {
  return new Files(host, { workingFolder, includePaths, looksBesideIncluder: true });
}

export function attempt(name: DialectName, file: FoundFile, settings: Settings, errorLimit?: number): Attempt {
  const files = filesFor(settings);
  const main = files.add(file);
  let outcome: DialectOutcome | undefined;
  let output: Uint8Array | undefined;
  let diagnostics: readonly Diagnostic[] = [];
  try {
    if (file.bytes.length > LIMITS.fileBytes) {
      throw new Diagnostic("limit", `cannot read the source: ${TOO_LARGE}`, undefined);
    }
    const dialect = dialectNamed(name);
    const format = formatOf(settings);
    const { moreSources = [] } = settings;
    if (moreSources.length > 0 && !dialect.joinsSources) {
      throw new Diagnostic(
        "bad-setting",
        `${name} takes one source for a program; include the others in it`,
        undefined,
      );
    }
    const job = {
      main,
      moreSources: moreSources.map((path) => files.sourceNamed(path)),
      files,
      errorLimit,
      cpu: cpuOf(settings, dialect),
      defines: settings.defines ?? [],
      options: optionsOf(settings, dialect),
      wantsListing: settings.wantsListing ?? false,
      wantsModule: format === "o65",
      wantsTape: format === "tap",
      wantsAnalysis: settings.wantsAnalysis,
      analysisLimits: settings.analysisLimits,
      statementLimit: settings.statementLimit,
    };
    const dryRun = () => dialect.assemble({ ...job, wantsAnalysis: false, wantsListing: false }).diagnostics;
    outcome = dialect.assemble({ ...job, dryRun });
    diagnostics = explained(outcome, files, name);
    if (outcome.errorCount === 0) {
      const { file: bytes, program, warnings } = outputOf(outcome, format, file.path);
      const misnamed = format === undefined ? foreignExtension(settings.outputPath ?? "", outcome) : [];
      diagnostics = [...diagnostics, ...[...warnings, ...misnamed].map((warning) => withSeverity(warning, "warning"))];
      outcome = { ...outcome, program };
      output = bytes;
    }
  } catch (error) {
    if (!(error instanceof Diagnostic)) throw error;
    diagnostics = [...diagnostics, error];
  }
  return { dialect: name, files, outcome, diagnostics, output };
}

/** This many bytes of a larger source are tried first. */
const HEAD_BYTES = 256 * 1024;

/** Whether no later line of the file can mend such an error. In MAC/65, a macro may be called above its definition. */
function isFinal(code: Code, { bytes }: FoundFile): boolean {
  if (code === "undefined-macro") return !/\.(?:macro|include)/i.test(latin1Text(bytes));
  return code !== "undefined-label" && [...UNKNOWN_NAME, "syntax", "no-origin", "duplicate-label"].includes(code);
}

/**
 * Stops at the first error. A dialect cuts a whole file into lines before it reads one, so a huge source that fails
 * near its top is ruled out by its head alone.
 */
export function attemptUntilError(name: DialectName, file: FoundFile, settings: Settings): Attempt {
  const cut = file.bytes.length > HEAD_BYTES ? file.bytes.lastIndexOf(Char.LineFeed, HEAD_BYTES) : -1;
  if (cut > 0) {
    const head = attempt(name, { ...file, bytes: file.bytes.subarray(0, cut + 1) }, settings, 1);
    const { code = "", span } = firstError(head) ?? {};
    const isFarFromCut = span !== undefined && writtenSpan(span).end < cut / 2;
    if (isFarFromCut && isFinal(code, file)) return head;
  }
  return attempt(name, file, settings, 1);
}

export function firstError({ diagnostics }: Attempt): Diagnostic | undefined {
  return diagnostics.find(({ severity }) => severity === "error");
}

export function withNoteOnFirstError(failure: Attempt, message: string): Attempt {
  const error = firstError(failure);
  const diagnostics = failure.diagnostics.map((each) => (each === error ? withExtraNote(error, message) : each));
  return { ...failure, diagnostics };
}
