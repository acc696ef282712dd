// MAC/65's error numbers and their names, and which of them each of poly65's diagnostics gets.

import type { Code } from "../../../diagnostics/codes.js";
import { Diagnostic, type Note, type Reason } from "../../../diagnostics/diagnostic.js";
import { didYouMean } from "../../../diagnostics/suggestions.js";
import type { Macro } from "../../../engine/macros.js";
import type { ProgramSymbol } from "../../../engine/symbols.js";
import { LARGEST_PROGRAM } from "../../../formats/atari/mac65/saved-file.js";
import { STATEMENTS } from "../../../formats/atari/mac65/tokens.js";
import { type Span, textOf } from "../../../source/source.js";

type Cause = Code | Reason;

/** Each row has MAC/65's number and name, and the diagnostics that get them. From 128 on they are those of Atari DOS. */
const ERRORS: readonly (readonly [number: number, name: string | undefined, ...causes: Cause[]])[] = [
  [1, "MEMORY FULL", "limit"],
  [2, "BAD DEL"],
  [3, "BRANCH RANGE", "branch-range"],
  [4, "NOT Z PAGE/IMM", "out-of-range"],
  [5, "UNDEFINED LABEL", "undefined-label"],
  [6, "EXPRESSION TOO COMPLEX", "brackets", "operators"],
  [7, "DUP LABEL", "duplicate-label"],
  [8, "BUFFER OVERFLOW", "line-too-long"],
  [9, "IF/ENDIF NESTING", "stray-condition"],
  [10, "VAL >255", "data-byte"],
  [11, "CONDITIONAL STACK", "conditions"],
  [12, "NESTED MACRO DEFINITION", "nested-macro"],
  [13, "PHASE ERROR", "phase"],
  [14, "*= EXP UNDEF", "forward-reference"],
  [16, "DUP MACRO NAME", "duplicate-macro"],
  [17, "LINE # >65535"],
  [18, "MISSING .ENDM", "unclosed-macro"],
  [19, "NO *=", "no-origin"],
  [20, "NUM/REN O'FLOW"],
  [21, "NESTED .INCLUDE", "includes"],
  [23, "NOT SAVE FILE", "damaged-file"],
  [24, "LOAD TOO BIG"],
  [25, "NOT BINARY FILE"],
  [27, "INVALID .SET", "unknown-setting"],
  [30, "UNDEFINED MACRO", "undefined-macro"],
  [31, "MACRO NESTING", "stray-end", "macros"],
  [32, "BAD PARAMETER", "missing-parameter"],
  [33, "NOT F.P. #", "bad-float"],
  [130, "NO DEV HANDLER"],
  [163, undefined, "file-unreadable"],
  [170, "FILE NOT FND", "file-not-found"],
];

function numberFor(cause: Cause): number | undefined {
  return ERRORS.find(([, , ...causes]) => causes.includes(cause))?.[0];
}

/** A syntax error and `.ERROR` have no number. */
export function errorNumberOf({ code, reason }: Diagnostic): number | undefined {
  return (reason && numberFor(reason)) ?? numberFor(code);
}

/** Gives the number with its name, as in `5,UNDEFINED LABEL`. */
export function errorName(number: number): string {
  const name = ERRORS.find((row) => row[0] === number)?.[1];
  return name === undefined ? String(number) : `${number},${name}`;
}

export const ERROR_MARK = "*** ERROR - ";

/** The row that ends an assembly. It also tells how much of MAC/65's memory the symbols leave free. */
export function errorTotal(errorCount: number, symbols: readonly ProgramSymbol[]): string {
  const free = symbols.reduce((room, { name }) => room - name.text.length, LARGEST_PROGRAM);
  return `*** ASSEMBLY ERRORS: ${errorCount}   ${Math.max(free, 0)} BYTES FREE`;
}

/** Any word that is no mnemonic is taken for a macro, so this is also what a misspelt instruction gets. */
export function undefinedMacro(span: Span, macros: readonly Macro[]): Diagnostic {
  const word = textOf(span);
  const known = [...macros.map(({ symbol }) => symbol.fullName), ...STATEMENTS];
  return new Diagnostic("undefined-macro", `"${word}" is no instruction and no macro`, span, () =>
    didYouMean(word, known),
  );
}

/** MAC/65 needs no blank before an operand and no semicolon before a comment, so a name may be a part of either. */
export function misreading(name: Span): Note[] {
  const before = textOf({ ...name, start: name.line.start, end: name.start });
  const [word] = /\.?[a-z]+$/i.exec(before) ?? [];
  if (word) return [{ message: `MAC/65 reads this as ${word} with the operand ${textOf(name)}` }];
  const followsGap = /\S\s{2,}[-+*/&]\s*$/.test(before);
  return followsGap ? [{ message: "if the operator before it begins a comment, put a semicolon there" }] : [];
}
