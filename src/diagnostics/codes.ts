// The code of every diagnostic. A code is stable, and the same in every dialect for the same mistake. `-W` and the
// schema of poly65.json take their names from here, and a test holds docs/errors.md to these lists.

// biome-ignore format: a table
export const ERROR_CODES = [
  "addressing-mode", "argument-count", "assertion", "automatic-bank", "bad-float", "bad-setting", "branch-range",
  "damaged-file", "division-by-zero", "duplicate-label", "duplicate-macro", "empty-block", "file-not-found",
  "file-range", "file-unreadable", "fill-backwards", "format", "forward-reference", "headers-off", "late-option",
  "limit", "line-too-long", "local-without-scope", "missing-parameter", "needs-65816", "needs-cmos",
  "negative-length", "nested-macro", "nested-procedure", "nested-repeat", "no-counter", "no-origin", "no-register",
  "not-relocatable", "not-source", "nothing-to-repeat", "nothing-to-skip", "other-assembler", "out-of-range",
  "overflow", "phase", "reserved-name", "stray-condition", "stray-end", "syntax", "unclosed-block",
  "unclosed-condition", "unclosed-macro", "unclosed-procedure", "unclosed-repeat", "unclosed-string",
  "undefined-label", "undefined-macro", "unknown-dialect", "unknown-directive", "unknown-instruction",
  "unknown-setting", "unsettled", "user-error",
] as const;

/** Some of these are errors in a stricter dialect. */
// biome-ignore format: a table
export const WARNING_CODES = [
  "address-wraps", "ambiguous-dialect", "ambiguous-label", "built-in-file", "changed-register", "circular-definition", "comment-or-operand",
  "converted-character", "dropped-data", "empty-repeat", "foreign-extension", "hidden-error", "ignored-definition",
  "ignored-setting", "ignored-text", "indirect-jump-bug", "init-before-code", "joined-literals", "lost-relocation",
  "misaligned", "missed-zero-page", "multibyte-character", "needless-jump", "odd-literal", "overlap", "padded-origin", "page-overflow",
  "partial-relocation", "partial-repeat", "partial-skip", "precedence", "segment-access", "skipped-line", "slow-branch", "stray-condition", "stray-label",
  "truncated-value", "unclosed-comment", "unclosed-condition", "unreachable-macro", "unstable-opcode", "unused-label", "user-message",
  "user-warning", "wrong-index",
] as const;

/** No build gives these. They come from the converter, the test runner and the debugger. */
// biome-ignore format: one row for each tool
type ToolCode =
  | "conversion-differs" | "file-layout" | "fixed-condition" | "raw-bytes" | "unconverted-branch" | "unconvertible"
  | "expectation-false" | "expectation-not-reached" | "misspelt-expectation" | "no-expectation"
  | "bad-input" | "needs-hardware" | "stray-action"
  | `test-${"brk" | "jam" | "limit" | "loop" | "return"}`
  | "usage";

/** The empty code is that of `REPORTED`, which is never shown. */
export type Code = (typeof ERROR_CODES)[number] | (typeof WARNING_CODES)[number] | ToolCode | "";

/** These codes say that the word where an instruction belongs is not one. */
export const UNKNOWN_WORD: readonly Code[] = ["unknown-instruction", "unknown-directive", "undefined-macro"];

/** These codes say that a name of any kind is not known. */
export const UNKNOWN_NAME: readonly Code[] = [...UNKNOWN_WORD, "undefined-label", "unknown-setting", "unknown-dialect"];
