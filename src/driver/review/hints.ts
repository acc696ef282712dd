// A parser knows what it expected, but not what the writer meant. These hints look at the whole line of an error for
// the mistakes that people make in every dialect, and for habits brought from another assembler, and say what to write.

import { latin1Text } from "../../base/text.js";
import { instructionSet } from "../../cpu/instruction-set.js";
import { type Code, UNKNOWN_WORD } from "../../diagnostics/codes.js";
import { type Diagnostic, type Note, notesIn } from "../../diagnostics/diagnostic.js";
import type { ProgramSymbol } from "../../engine/symbols.js";
import { type Span, textOf } from "../../source/source.js";
import { WIDEST_LINE } from "../../syntax/clues.js";
import { DIALECTS, type DialectName } from "../registry.js";
import { spellingOf } from "../spellings.js";
import type { FindLabel } from "./written-labels.js";

export interface ProgramFacts {
  readonly dialect: DialectName;
  /** Whether the program defines a name, in any letter case. */
  readonly isDefined: (name: string) => boolean;
  readonly findLabel: FindLabel;
  /** The names that are used as labels, but have no definition. */
  readonly undefinedNames: ReadonlySet<string>;
}

/** `before` and `rest` are the diagnostic's line, cut where its span starts. */
interface HintContext extends ProgramFacts {
  readonly before: string;
  readonly rest: string;
  /** The text of the span. */
  readonly word: string;
}

interface Hint {
  /** The codes of the diagnostics that the hint can explain. */
  readonly codes: readonly Code[];
  readonly explain: (context: HintContext) => string | Note | undefined;
}

/** What assemblers call the same directive, without a leading `.`, `#` or `!`. */
const SYNONYMS = [
  "byte byt dta db by dfb defb fcb asc text ascii",
  "word dta dw wo addr defw fdb",
  "*= org",
  "include icl source",
  "incbin ins bin binary",
  "ds dsb res blkb",
  "if ift",
  "elseif eli elif",
  "else els",
  "endif eif fi",
  "macro define mac",
  "endm endmacro",
  "rept repeat",
  "endr endrep endrepeat",
].map((row) => row.split(" "));

const OPPOSITE_BRANCHES = ["bcc bcs", "beq bne", "bmi bpl", "bvc bvs"].map((pair) => pair.split(" "));

function isKeyword(word: string, dialect: DialectName): boolean {
  const lower = word.toLowerCase();
  return instructionSet("6502").instructions.has(lower) || DIALECTS[dialect].help().has(lower);
}

/** The names are gathered when the first is asked for. */
export function definedAmong(symbols: readonly ProgramSymbol[]): ProgramFacts["isDefined"] {
  let names: Set<string> | undefined;
  return (word) => {
    names ??= new Set(symbols.filter(({ pass }) => pass > 0).map(({ name }) => name.text.toLowerCase()));
    return names.has(word.toLowerCase());
  };
}

function keywordInFirstColumn({ before, rest, dialect, isDefined }: HintContext): string | undefined {
  const word = /^(?:\d+ )?([a-z]+)(?:\s|$)/i.exec(before + rest)?.[1];
  if (word === undefined || !isKeyword(word, dialect) || !isDefined(word)) return undefined;
  return `"${word}" starts in the first column, so it is read as a label: indent it`;
}

function indentedLabel({ before, rest, word, dialect, undefinedNames }: HintContext): string | undefined {
  const next = /^:?\s+([.\w]+|=)/.exec(rest.slice(word.length))?.[1] ?? "";
  const isLikeLabel = undefinedNames.has(word) || next === "=" || isKeyword(next, dialect);
  return isLikeLabel && /^\d*\s+$/.test(before) ? "if it is a label, begin it in the first column" : undefined;
}

function foreignEquate({ before, rest, dialect }: HintContext): string | undefined {
  const name = /^(?:\d+ )?([\w?@]+):?\s*$/.exec(before)?.[1];
  const [, sign, value] = /^(\.?equ\b|:?=)\s*([^\s;]+)/i.exec(rest) ?? [];
  const equate = spellingOf(dialect)?.equate;
  if (name === undefined || sign === undefined || equate === undefined || sign.toLowerCase() === equate) {
    return undefined;
  }
  return `in ${dialect}, write: ${name} ${equate} ${value}`;
}

function foreignDirective({ word, dialect }: HintContext): string | undefined {
  const bare = (name: string): string => name.toLowerCase().replace(/^[.#!]/, "");
  const help = DIALECTS[dialect].help();
  if (help.has(word.toLowerCase())) return undefined;
  const synonyms = SYNONYMS.find((row) => row.includes(bare(word))) ?? [];
  const own = synonyms.flatMap((each) => [...help.keys()].filter((name) => bare(name) === each))[0];
  if (own === undefined) return undefined;
  const [purpose] = /^[^.;]*/.exec(help.get(own)!)!;
  return `${dialect} has ${own} for this: ${purpose.charAt(0).toLowerCase()}${purpose.slice(1)}`;
}

function foreignInstruction({ word, dialect }: HintContext): string | undefined {
  const mnemonic = word.toLowerCase();
  const owner = (["65c02", "65816"] as const).find((cpu) => instructionSet(cpu).instructions.has(mnemonic));
  const isKnown = DIALECTS[dialect].cpus.some((cpu) => instructionSet(cpu).instructions.has(mnemonic));
  return owner && !isKnown ? `"${word}" is an instruction of the ${owner}, which ${dialect} lacks` : undefined;
}

function badNumber({ before, rest }: HintContext): string | undefined {
  const head = /(?<![\w?@.])(?:[$%]\w|\d)\w*$/.exec(before)?.[0];
  const tail = /^\w+/.exec(rest)?.[0];
  if (head === undefined || tail === undefined) return undefined;
  const number = head + tail;
  const [, afterPrefix, beforeSuffix] = /^0x([\da-f]+)$|^(?!0b[01]+$)([\da-f]+)h?$/i.exec(number) ?? [];
  const hexDigits = afterPrefix ?? beforeSuffix;
  if (hexDigits !== undefined) return `a hex number starts with $, as in $${hexDigits}`;
  const base = head[0] === "$" ? "hex" : head[0] === "%" ? "binary" : "decimal";
  return `"${tail[0]}" in ${number} is not a ${base} digit`;
}

function hexWithoutMark({ word }: HintContext): string | undefined {
  const isHex = /^(?:[\da-f]{2}|(?=.*\d)[\da-f]{4})$/i.test(word);
  return isHex ? `a hex number starts with $, as in $${word}` : undefined;
}

function singleQuotedString({ before, rest, dialect }: HintContext): string | undefined {
  const opening = /(?<=[\s,])'.$/.exec(before)?.[0] ?? "";
  const text = /^'([^'",]{2,})'/.exec(opening + rest)?.[1];
  const spelt = text && spellingOf(dialect)?.string(text);
  return spelt && `in ${dialect}, a string is written ${spelt}`;
}

function wrongIndex({ before, rest }: HintContext): string | undefined {
  const isOutside = /\s\([^()]*\)\s*,\s*$/.test(before) && /^x\b/i.test(rest);
  const isInside = /\s\([^()]*,\s*$/.test(before) && /^y\s*\)/i.test(rest);
  return isOutside || isInside ? "a pointer is indexed as (pointer,x) or as (pointer),y" : undefined;
}

function accumulator({ before, rest, dialect }: HintContext): string | undefined {
  const mnemonic = /\b(asl|lsr|rol|ror)\s*$/i.exec(before)?.[1];
  if (mnemonic === undefined || !/^a?\s*(?:;|$)/i.test(rest)) return undefined;
  const { opcodes } = instructionSet("6502").instructions.get(mnemonic.toLowerCase())!;
  const spelt = spellingOf(dialect)?.instruction(opcodes.find(({ mode }) => mode === "acc")!, 0);
  return spelt && `for the accumulator, write: ${spelt.trim()}`;
}

function unmarkedComment({ before, rest }: HintContext): string | undefined {
  return /[\w)"]\s+$/.test(before) && /^[a-z]+ +\w/i.test(rest) ? "if this is a comment, start it with ;" : undefined;
}

function skippedDefinition({ word, isDefined, findLabel }: HintContext): Note | undefined {
  const span = isDefined(word) ? undefined : findLabel(word);
  const message = "this line would define it, but is not assembled: is it under a false condition, or in a macro?";
  return span && { message, span };
}

function longBranch({ before, rest }: HintContext): string | undefined {
  const branch = /\b(b\w\w)\s+$/i.exec(before)?.[1] ?? rest.slice(0, 3);
  const pair = OPPOSITE_BRANCHES.find((each) => each.includes(branch.toLowerCase()));
  const opposite = pair?.find((each) => each !== branch.toLowerCase());
  return opposite && `branch the other way over a jump: ${opposite} *+5, and then a jmp to the target`;
}

const UNREADABLE: readonly Code[] = ["syntax", ...UNKNOWN_WORD];

/** The first hint that applies is given. */
const HINTS: readonly Hint[] = [
  { codes: UNREADABLE, explain: keywordInFirstColumn },
  { codes: UNREADABLE, explain: foreignEquate },
  { codes: UNKNOWN_WORD, explain: foreignDirective },
  { codes: ["unknown-instruction", "undefined-macro", "stray-label"], explain: foreignInstruction },
  { codes: UNKNOWN_WORD, explain: indentedLabel },
  { codes: ["syntax", "comment-or-operand"], explain: badNumber },
  { codes: ["syntax", "comment-or-operand"], explain: singleQuotedString },
  { codes: ["syntax"], explain: wrongIndex },
  { codes: ["syntax", "undefined-label"], explain: accumulator },
  { codes: ["syntax"], explain: unmarkedComment },
  { codes: ["undefined-label"], explain: skippedDefinition },
  { codes: ["undefined-label"], explain: hexWithoutMark },
  { codes: ["branch-range"], explain: longBranch },
];

function hintFor(code: Code, span: Span, facts: ProgramFacts): Note | undefined {
  const { line, start } = span;
  const before = latin1Text(line.source.bytes, Math.max(line.start, start - WIDEST_LINE), start);
  const rest = latin1Text(line.source.bytes, start, Math.min(line.end, start + WIDEST_LINE));
  const context = { ...facts, before, rest, word: textOf(span) };
  for (const { codes, explain } of HINTS) {
    const hint = codes.includes(code) ? explain(context) : undefined;
    if (hint !== undefined) return typeof hint === "string" ? { message: hint } : hint;
  }
  return undefined;
}

/** A hint is better than a guess at the spelling, but yields to whatever else the dialect has to say. */
export function withHint(diagnostic: Diagnostic, facts: ProgramFacts): Diagnostic {
  const notes = (): readonly Note[] => {
    const own = notesIn(diagnostic);
    const isExplained = own.some(({ replacement }) => replacement === undefined);
    const hint = isExplained ? undefined : diagnostic.span && hintFor(diagnostic.code, diagnostic.span, facts);
    return hint ? [hint] : own;
  };
  return { ...diagnostic, notes };
}
