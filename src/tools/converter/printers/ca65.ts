// Prints the IR as ca65, which poly65 does not read. Addresses come from `.org` and the headers of an Atari
// executable from a macro, so the source alone says where code goes, and ld65 only has to write the bytes in order.

import { withExtension } from "../../../base/paths.js";
import { CPUS, type Cpu } from "../../../cpu/instruction-set.js";
import { type Arithmetic, operatorTable, WRAPPING_32 } from "../../../syntax/operators.js";
import { type Identifier, movedOn } from "../ir/expressions.js";
import { isDefinition, opcodeOf, printed, type Statement, usesCounter } from "../ir/statements.js";
import { BLOCK_MACROS, CONFIGURATION } from "./ca65-companions.js";
import { CA65_SPELLING } from "./ca65-spelling.js";
import { type Backend, type Directives, Printer, type Row, type SpecialOperand, type TextStyle } from "./printer.js";

/** The `>>` of ca65 does not keep the sign. */
const ARITHMETIC: Arithmetic = { ...WRAPPING_32, shiftRight: (left, right) => (left < 0 ? Number.NaN : left >> right) };

const OPERATORS = operatorTable(ARITHMETIC, [
  { prefix: { "-": "negate", "~": "complement", "<": "lowByte", ">": "highByte" } },
  {
    infix: {
      "*": "multiply",
      "/": "divide",
      ".mod": "remainder",
      "&": "bitAnd",
      "^": "bitXor",
      "<<": "shiftLeft",
      ">>": "shiftRight",
    },
  },
  { infix: { "+": "add", "-": "subtract", "|": "bitOr" } },
  { infix: { "=": "equal", "<>": "unequal", "<": "less", ">": "greater", "<=": "atMost", ">=": "atLeast" } },
  { infix: { "&&": "and" } },
  { infix: { "||": "or" } },
  { prefix: { "!": "not" } },
]);

const CPU_NAMES: Readonly<Record<Cpu, string>> = {
  6502: "6502",
  "6502x": "6502X",
  "65c02": "65SC02",
  r65c02: "65C02",
  65816: "65816",
};
const COUNTER = "index";
const OWN_NAMES = [COUNTER, "scrcode", ...new Set(BLOCK_MACROS.match(/xex_\w+/g))];

class Ca65Printer extends Printer {
  private readonly hasBlocks = this.context.statements.some((each) => each.is === "origin" && each.hasHeader);
  private readonly macroFile = withExtension(this.context.fileName, "-xex.inc");

  protected readonly directives: Directives = {
    binary: (range, statement) => `\t.incbin ${[`"${this.context.fileOf(statement)}"`, ...range].join(",")}`,
    include: (_, statement) => `\t.include "${this.context.fileOf(statement)}"`,
    origin: ([address], { hasHeader, hasMarker, continuity }) => {
      if (!hasHeader) return `\t.org ${address}`;
      return continuity === "sameBlock"
        ? `\txex_org ${address}`
        : `\txex_block ${address}${hasMarker ? ",marked" : ""}`;
    },
    phase: ([address]) => `\t.org ${address}`,
    output: (_, { isStored, hasHeaders }) => [
      ...(this.hasBlocks && !hasHeaders ? ["\txex_end"] : []),
      isStored ? "\t.code" : '\t.segment "DROPPED"',
    ],
    assertion: ([test], { message }) => `\t.assert ${test},error,${this.quoted(message)}`,
    error: (_, { message }) => `\t.error ${this.quoted(message)}`,
  };

  override boilerplate(): ReturnType<Printer["boilerplate"]> {
    const { cpu, statements } = this.context;
    const hasScreenText = statements.some(({ values }) => values.some((each) => each.is === "text" && each.isScreen));
    const head = [
      ...(cpu === "6502" ? [] : [`\t.setcpu "${CPU_NAMES[cpu]}"`]),
      ...(hasScreenText ? ["\t.macpack atari"] : []),
      ...(this.hasBlocks ? [`\t.include "${this.macroFile}"`] : []),
    ];
    return { head, tail: this.hasBlocks ? ["\txex_end"] : [] };
  }

  override companions(): Readonly<Record<string, string>> {
    const configuration = { [withExtension(this.context.fileName, ".cfg")]: CONFIGURATION };
    return this.hasBlocks ? { ...configuration, [this.macroFile]: BLOCK_MACROS } : configuration;
  }

  protected override takesLabel(statement: Statement): boolean {
    return super.takesLabel(statement) || statement.is === "origin";
  }

  protected override instruction(statement: Statement<"instruction">): string {
    const { mnemonic, mode } = opcodeOf(statement)!;
    const { values } = statement;
    // Without `#`, ca65 takes the bank of an address.
    if (mode === "mov") return `${mnemonic} ${values.map((value) => `#${this.value(value)}`).join(",")}`;
    if (mnemonic === "cop") return `${mnemonic} ${this.address(values[0]!)}`;
    // In `bbr` and `bbs`, its `*` moves on with each byte.
    const operands = values.map((value, index) => (mode === "zpr" ? movedOn(value, index + 1) : value));
    return super.instruction({ ...statement, values: operands });
  }

  protected override definition({ is, symbol }: Statement<"label" | "assignment">): string {
    return this.name(symbol) + (is === "label" ? ":" : "");
  }

  protected block(statement: Statement<"macro" | "repeat">, body: Row[]): Row[] {
    if (statement.is === "repeat") {
      const head = `\t.repeat ${this.value(statement.values[0]!)}${usesCounter(statement) ? `,${COUNTER}` : ""}`;
      return this.around(statement, [head], body, ["\t.endrepeat"]);
    }
    const list = (symbols: Iterable<Identifier>): string => [...symbols].map((each) => this.name(each)).join(",");
    const defined = [...printed(statement.body)].filter(isDefinition).map(({ symbol }) => symbol);
    const locals = list(new Set(defined.filter(({ group, isVariable }) => group && !isVariable)));
    const head = `\t.macro ${this.name(statement.symbol)} ${list(statement.parameters)}`.trimEnd();
    return this.around(statement, locals ? [head, `\t.local ${locals}`] : [head], body, ["\t.endmacro"]);
  }

  protected styledText(text: string, { addend }: TextStyle): string | undefined {
    return addend ? undefined : `scrcode "${text}"`;
  }

  protected specialOperand(value: SpecialOperand): string {
    if (value.is === "counter") return COUNTER;
    if (value.is === "question") {
      const name = this.name(value.symbol);
      // In the other dialects a definition counts as a use.
      return value.asks === "defined" ? `.defined(${name})` : `(.referenced(${name})||.defined(${name}))`;
    }
    return value.index === 0 ? ".paramcount" : this.name(this.currentMacro!.parameters[value.index - 1]!);
  }
}

export const CA65_TARGET: Backend = {
  title: "ca65",
  spelling: { ...CA65_SPELLING, reservedWords: () => [...CA65_SPELLING.reservedWords(), ...OWN_NAMES] },
  cpus: CPUS,
  printer: Ca65Printer,
  notation: {
    operators: OPERATORS,
    binary: "%",
    character: (text) => (text === "'" ? undefined : `'${text}'`),
    allowsBlanks: true,
  },
  comments: { mark: ";", longestLine: 200 },
  conditionals: { if: "\t.if", elseIf: "\t.elseif", else: "\t.else", end: "\t.endif" },
  variableEquate: ".set",
  dbyte: ".dbyt",

  arithmetic: ARITHMETIC,
  largestNumber: 0x7fffffff,
  symbolBits: 32,
  lowestByte: 0,
  forwardAddresses: "guessed",
  resolvesChains: true,
  allowsForwardAssertions: true,
  variables: "safe",
  questions: { defined: "part", referenced: "part" },
  asksTwice: false,

  hasReals: false,
  inserts: () => true,
  macros: { measuresStrings: false, pastesText: true, expandsAtDefinition: false, holds: () => true },
  repeats: () => true,

  relocation: "phase",
  headers: "asData",
  hasVectors: false,
  dropsBytes: true,

  ignoresCase: false,
  locals: { reach: "label", mark: "@" },

  command: (file) => `ca65 ${file} && ld65 -C ${withExtension(file, ".cfg")} ${withExtension(file, ".o")}`,
};
