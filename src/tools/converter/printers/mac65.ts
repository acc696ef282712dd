// Prints the IR as MAC/65, in plain text without line numbers.

import { instructionSet } from "../../../cpu/instruction-set.js";
import { OPERATORS, WORD, WRAPPING_16 } from "../../../dialects/mac-family/mac65/expression-parser.js";
import { MAC65_SPELLING } from "../../../dialects/mac-family/mac65/spelling.js";
import type { Arithmetic } from "../../../syntax/operators.js";
import { calculation, HERE } from "../ir/expressions.js";
import { character, FamilyPrinter, fitsInMacro } from "./mac-family.js";
import type { Backend, Directives, Printer } from "./printer.js";

const FILL = "FILL";
const LONGEST_FILE_STEM = 8;
/** The macro halves the count, because macros cannot nest deeply. */
const FILL_MACRO = [
  `; ${FILL} COUNT,BYTE stores one byte many times.`,
  `\t.MACRO ${FILL}`,
  "\t.IF %1>15",
  `\t${FILL} %1/2,%2`,
  `\t${FILL} %1-%1/2,%2`,
  "\t.ELSE",
  ...[8, 4, 2, 1].flatMap((bit) => [`\t.IF %1&${bit}`, `\t.BYTE ${Array(bit).fill("%2").join(",")}`, "\t.ENDIF"]),
  "\t.ENDIF",
  "\t.ENDM",
];

/** This includes the operators that MAC/65 lacks, as they are expressed with its own. */
const ARITHMETIC: Arithmetic = {
  ...WRAPPING_16,
  complement: (value) => value ^ WORD,
  shiftLeft: (value, count) => (count < 16 ? (value << count) & WORD : Number.NaN),
  shiftRight: (value, count) => (count < 16 ? value >> count : Number.NaN),
};

class Mac65Printer extends FamilyPrinter {
  protected readonly directives: Directives = {
    ...this.familyDirectives,
    fill: (operands) => `\t${FILL} ${operands.join(",")}`,
    include: (_, statement) => `\t.INCLUDE #D:${this.context.fileOf(statement)}`,
    reserve: (_, { values }) => `\t${this.spelling.origin(this.value(calculation("add", HERE, values[0]!)))}`,
  };

  override boilerplate(): ReturnType<Printer["boilerplate"]> {
    return { head: this.context.statements.some(({ is }) => is === "fill") ? FILL_MACRO : [] };
  }
}

export const MAC65_TARGET: Backend = {
  title: "MAC/65",
  spelling: { ...MAC65_SPELLING, reservedWords: () => [...MAC65_SPELLING.reservedWords(), FILL] },
  cpus: ["6502", "65c02"],
  printer: Mac65Printer,
  notation: {
    operators: OPERATORS,
    character,
    allowsBlanks: true,
    isUpperCase: true,
  },
  // A comment would become part of the file's name, or of the number.
  comments: { mark: ";", longestLine: 110, notAfter: /\t\.(?:INCLUDE|FLOAT)/ },
  conditionals: { if: "\t.IF", else: "\t.ELSE", end: "\t.ENDIF" },
  variableEquate: ".=",
  dbyte: ".DBYTE",

  arithmetic: ARITHMETIC,
  largestNumber: WORD,
  symbolBits: 16,
  lowestByte: -0x100,
  forwardAddresses: "unreliable",
  resolvesChains: false,
  allowsForwardAssertions: false,
  variables: "safe",
  questions: { defined: "whole", referenced: "whole" },
  asksTwice: true,

  hasReals: true,
  inserts: () => false,
  macros: { measuresStrings: true, pastesText: false, expandsAtDefinition: false, holds: fitsInMacro },
  repeats: () => false,

  relocation: "offset",
  headers: "always",
  hasVectors: false,
  dropsBytes: true,

  ignoresCase: true,
  locals: { reach: "region", mark: "?" },
  // A mnemonic needs no blank after it.
  allowsMacroName: (name) => !instructionSet("6502").instructions.has(name.slice(0, 3).toLowerCase()),
  fileName(stem, count, extension) {
    const suffix = count === 1 ? "" : String(count);
    const letters = stem.replace(/[^a-z\d]/gi, "").replace(/^(?![a-z])/i, "f");
    return (letters.slice(0, LONGEST_FILE_STEM - suffix.length) + suffix + extension).toUpperCase();
  },
  command: (file) => `poly65 build ${file}`,
};
