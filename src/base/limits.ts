// Past a limit comes one error that names it. Below them, time and memory grow linearly.

export const MEBIBYTE = 1024 * 1024;

export const LIMITS = {
  /** One source file, one included binary, one unpacked state file, or the output. */
  fileBytes: 64 * MEBIBYTE,
  /** One line, after macro expansion. */
  lineBytes: MEBIBYTE,
  /** Statements in one pass, after repeats and macros. */
  statements: 10_000_000,
  /** Statements after which an analysis waits for a plain run to show that the program ends. */
  statementsBeforeDryRun: 500_000,
  /** A line counts as one statement more for each so many bytes, or a repeat of long lines could run for hours. */
  bytesInStatement: 32,
  /** The same for text that is parsed anew each time. */
  madeBytesInStatement: 8,
  /** What finding a file counts as. */
  statementsInInclude: 8,
  /** What a hole counts as, which keeps its line and its operand in memory until the last line has been read. */
  statementsInHole: 4,
  /** Includes, macros, blocks, conditions and brackets, each counted alone. */
  nesting: 256,
  /** Operators in one expression, which bounds the depth of every walk over its tree. */
  operators: 2048,
  /** Calls of macros and rounds of repeats that have names of their own. */
  expansionScopes: 500_000,
  passes: 32,
  errorsShown: 100,
  /** Errors after which assembly gives up. */
  errorsCounted: 10_000,
  warningsKept: 100_000,
  warningsShown: 1000,
  /** Simulated cycles, unless the user allows more. */
  cyclesInRun: 500_000_000,
  cyclesInTest: 10_000_000,
} as const;

/** The converter keeps every statement in memory, with all that macros and repeats expand to. */
export const CONVERTER_LIMITS = { tool: "the converter", statements: 250_000, lines: 1_000_000 } as const;

export const TOO_LARGE = `it is larger than the limit of ${LIMITS.fileBytes / MEBIBYTE} MiB`;
