// A program that passes a limit gets one error that names it. Below the limits, time and memory grow linearly.

export const MEBIBYTE = 1024 * 1024;

export const LIMITS = {
  /** The size of a source file, an included binary, an unpacked state file, or the output. */
  fileBytes: 64 * MEBIBYTE,
  /** The length of a line after macro expansion. */
  lineBytes: MEBIBYTE,
  /** The statements in one pass, after repeats and macros. */
  statements: 10_000_000,
  /** After this many statements, a dry run without an analysis must show that the program ends. */
  statementsBeforeDryRun: 500_000,
  /** A line counts as one statement more for each so many bytes, or a repeat of long lines could run for hours. */
  bytesInStatement: 32,
  /** Text that a macro makes is parsed anew each time, so fewer bytes of it count as one statement. */
  madeBytesInStatement: 8,
  /** So many lines of macro calls are kept for the next pass. Beyond that, collecting them costs what parsing does. */
  keptMacroLines: 10_000,
  /** Finding a file counts as this many statements. */
  statementsInInclude: 8,
  /** A fixup counts as this many statements, because it keeps its line in memory until the end of the source. */
  statementsInFixup: 4,
  /** The depth of includes, macros, blocks, conditions and brackets, each counted alone. */
  nesting: 256,
  /** The operators in one expression. This bounds the depth of every walk over its tree. */
  operators: 2048,
  /** The macro calls and rounds of repeats that have names of their own. */
  expansionScopes: 500_000,
  passes: 32,
  errorsShown: 100,
  /** Assembly gives up after this many errors. */
  errorsCounted: 10_000,
  warningsKept: 100_000,
  warningsShown: 1000,
  /** A simulation stops after this many cycles, unless the user allows more. */
  cyclesInRun: 500_000_000,
  cyclesInTest: 10_000_000,
  /** The frames that one comment of a test may play or wait, which is half an hour. */
  framesInAction: 100_000,
} as const;

/** The converter keeps every statement in memory, with all that macros and repeats expand to. */
export const CONVERTER_LIMITS = { tool: "the converter", statements: 250_000, lines: 1_000_000 } as const;

export const TOO_LARGE = `it is larger than the limit of ${LIMITS.fileBytes / MEBIBYTE} MiB`;
