// MAC/65's error numbers and their names, and which of them each of poly65's faults is.

import { Diagnostic, type Note } from "../../../diagnostics/diagnostic.js";
import { didYouMean } from "../../../diagnostics/suggestions.js";
import type { ProgramSymbol } from "../../../engine/symbols.js";
import { LARGEST_PROGRAM } from "../../../formats/atari/mac65/saved-file.js";
import { STATEMENTS } from "../../../formats/atari/mac65/tokens.js";
import { type Span, textOf } from "../../../source/source.js";
import type { Macro } from "../shared/macros.js";
import { Kind, partsOf } from "../shared/syntax.js";
import type { Mac65Line } from "./syntax.js";

/** As MAC/65 prints them. From 128 on they are those of Atari DOS. */
const NAMES: Readonly<Record<number, string>> = {
  1: "MEMORY FULL",
  2: "BAD DEL",
  3: "BRANCH RANGE",
  4: "NOT Z PAGE/IMM",
  5: "UNDEFINED LABEL",
  6: "EXPRESSION TOO COMPLEX",
  7: "DUP LABEL",
  8: "BUFFER OVERFLOW",
  9: "IF/ENDIF NESTING",
  10: "VAL >255",
  11: "CONDITIONAL STACK",
  12: "NESTED MACRO DEFINITION",
  13: "PHASE ERROR",
  14: "*= EXP UNDEF",
  16: "DUP MACRO NAME",
  17: "LINE # >65535",
  18: "MISSING .ENDM",
  19: "NO *=",
  20: "NUM/REN O'FLOW",
  21: "NESTED .INCLUDE",
  23: "NOT SAVE FILE",
  24: "LOAD TOO BIG",
  25: "NOT BINARY FILE",
  27: "INVALID .SET",
  30: "UNDEFINED MACRO",
  31: "MACRO NESTING",
  32: "BAD PARAMETER",
  33: "NOT F.P. #",
  130: "NO DEV HANDLER",
  170: "FILE NOT FND",
};

const BY_CODE: Readonly<Record<string, number>> = {
  "branch-range": 3,
  "undefined-label": 5,
  "duplicate-label": 7,
  "line-too-long": 8,
  "stray-condition": 9,
  "out-of-range": 10,
  "nested-macro": 12,
  phase: 13,
  "forward-reference": 14,
  "duplicate-macro": 16,
  "unclosed-macro": 18,
  "no-origin": 19,
  "damaged-file": 23,
  "unknown-setting": 27,
  "undefined-macro": 30,
  "stray-end": 31,
  "missing-parameter": 32,
  "bad-float": 33,
  "file-unreadable": 163,
  "file-not-found": 170,
};

/** By a word in the message about the limit. */
const BY_LIMIT: Readonly<Record<string, number>> = {
  brackets: 6,
  operators: 6,
  conditions: 11,
  includes: 21,
  macros: 31,
};

const MEMORY_FULL = 1;
const WIDE_OPERAND = 4;

/** Undefined for a syntax error and for `.ERROR`, which have none. */
export function errorNumberOf({ code, message, span }: Diagnostic): number | undefined {
  if (code === "limit") return Object.entries(BY_LIMIT).find(([word]) => message.includes(word))?.[1] ?? MEMORY_FULL;
  const statement = (span?.line as Mac65Line | undefined)?.statement;
  const isOperand = code === "out-of-range" && statement && partsOf(statement).every(({ kind }) => kind !== Kind.Data);
  return isOperand ? WIDE_OPERAND : BY_CODE[code];
}

/** `5,UNDEFINED LABEL`. */
export function errorName(number: number): string {
  return number in NAMES ? `${number},${NAMES[number]}` : String(number);
}

export const ERROR_MARK = "*** ERROR - ";

/** The row that ends an assembly. It also tells how much of MAC/65's memory the symbols leave free. */
export function errorTotal(errorCount: number, symbols: readonly ProgramSymbol[]): string {
  const free = symbols.reduce((room, { name }) => room - name.text.length, LARGEST_PROGRAM);
  return `*** ASSEMBLY ERRORS: ${errorCount}   ${Math.max(free, 0)} BYTES FREE`;
}

/** Any word that is no mnemonic is taken for a macro, so this is also what a misspelt instruction gets. */
export function undefinedMacro(span: Span, macros: readonly Macro<unknown>[]): Diagnostic {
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
