// Prints the IR as MADS. Local names go into a `.local` without a name, and a macro's labels are its own anyway.

import { mnemonics6502 } from "../../../dialects/xasm-family/mads/code/mnemonics.js";
import { mads } from "../../../dialects/xasm-family/mads/index.js";
import { OPERATORS } from "../../../dialects/xasm-family/mads/precedence.js";
import { MADS_SPELLING } from "../../../dialects/xasm-family/mads/spelling.js";
import { RUN_VECTOR } from "../../../formats/atari/xex.js";
import { CHECKED_32 } from "../../../syntax/operators.js";
import { type IrExpression, negated } from "../ir/expressions.js";
import { isDefinition, printed, type Statement } from "../ir/statements.js";
import {
  type Backend,
  type Directives,
  INVERSE,
  Printer,
  type Row,
  type SpecialOperand,
  type TextStyle,
} from "./printer.js";
import { withoutInversions } from "./xasm.js";

/** A bracket after `org` would begin a list of bytes for the header. */
function withoutHeader(address: string): string {
  return address.startsWith("[") ? `+${address}` : address;
}

class MadsPrinter extends Printer {
  protected readonly directives: Directives = {
    reals: (_, { literals }) => `\t.fl ${literals.join(",")}`,
    fill: ([count, byte]) => `\t${this.spelling.fill!(this.count(count!), byte!)}`,
    binary: (range, statement) => `\tins ${[`'${this.context.fileOf(statement)}'`, ...range].join(",")}`,
    include: (_, statement) => `\ticl '${this.context.fileOf(statement)}'`,
    origin: ([address], statement) =>
      `\torg ${withoutHeader(address!)}${this.phaseEnds.has(statement) ? `,${address}` : ""}`,
    phase: ([address]) => `\torg r:${withoutHeader(address!)}`,
    vector: ([routine], { address }) => `\t${address === RUN_VECTOR ? "run" : "ini"} ${routine}`,
    output: (_, { hasHeaders }) => `\topt h${hasHeaders ? "+" : "-"}`,
    assertion: (_, { values, message }) => `\tert ${this.value(negated(values[0]!))},${this.quoted(message)}`,
    error: (_, { message }) => `\t.error ${this.quoted(message)}`,
    region: (_, { isOpening }) => (isOpening ? "\t.local" : "\t.endl"),
  };
  /** The definitions of global names that stand in a `.local` or a macro. */
  private readonly escaping = escapingDefinitions(this.context.statements, this.context.scopes);
  /** These name their load address, or it might stay (org-at-the-run-address-keeps-the-load-address). */
  private readonly phaseEnds = originsAfterPhases(this.context.statements);

  override boilerplate(): ReturnType<Printer["boilerplate"]> {
    return { head: this.context.hasHeaders ? [] : ["\topt h-"] };
  }

  protected override definition(statement: Statement<"label" | "assignment">): string {
    return (this.escaping.has(statement) ? "\t.def :" : "") + this.name(statement.symbol);
  }

  protected override value(value: IrExpression): string {
    return withoutInversions(super.value(value));
  }

  /** At the start of an operand, `<` and `>` would make it immediate, and a bracket indirect. */
  protected override address(value: IrExpression): string {
    const text = this.value(value);
    return /^[<>]/.test(text) ? `+[${text}]` : text.startsWith("[") ? `+${text}` : text;
  }

  protected block(statement: Statement<"macro" | "repeat">, body: Row[]): Row[] {
    if (statement.is === "repeat")
      return this.around(statement, [`\t.rept ${this.value(statement.values[0]!)}`], body, ["\t.endr"]);
    return this.around(statement, [`${this.name(statement.symbol)}\t.macro`], body, ["\t.endm"]);
  }

  protected styledText(text: string, { isScreen, addend }: TextStyle): string | undefined {
    return addend % INVERSE === 0 ? `dta ${isScreen ? "d" : "c"}'${text}'${addend ? "*" : ""}` : undefined;
  }

  protected specialOperand(value: SpecialOperand): string {
    if (value.is === "question") return `.def(${this.name(value.symbol)})`;
    return value.is === "parameter" ? `:${value.index}` : ".r";
  }

  /** In a macro, a number after a colon would be a parameter. */
  private count(text: string): string {
    return /^[\d$]/.test(text) && this.currentMacro === undefined ? text : `+${text}`;
  }
}

function escapingDefinitions(statements: readonly Statement[], locals: ReadonlyMap<object, object>): Set<Statement> {
  const escaping = new Set<Statement>();
  let isInLocal = false;
  const inMacros = new Set(statements.flatMap((each) => (each.is === "macro" ? [...printed(each.body)] : [])));
  for (const statement of statements) {
    if (statement.is === "region") isInLocal = statement.isOpening;
    if (!isDefinition(statement)) continue;
    const { symbol } = statement;
    if (inMacros.has(statement) ? symbol.group === undefined : isInLocal && !locals.has(symbol))
      escaping.add(statement);
  }
  return escaping;
}

function originsAfterPhases(statements: readonly Statement[]): Set<Statement> {
  const moves = statements.filter(({ is }) => is === "origin" || is === "phase");
  return new Set(moves.filter(({ is }, index) => is === "origin" && moves[index - 1]?.is === "phase"));
}

function isProduct(value: IrExpression | undefined): boolean {
  return value?.is === "calculation" && ["multiply", "divide", "remainder"].includes(value.operation);
}

let reservedWords: ReadonlySet<string> | undefined;

export const MADS_TARGET: Backend = {
  title: "MADS",
  spelling: {
    ...MADS_SPELLING,
    // An item that starts with a character would be a string, which has one byte and takes few operators.
    bytes: (items) => MADS_SPELLING.bytes(items.map((item) => item.replace(/^'.'(?=.)/, "[$&]"))),
    words: (items) => MADS_SPELLING.words(items.map((item) => item.replace(/^'.'/, "[$&]"))),
  },
  cpus: ["6502", "6502x"],
  printer: MadsPrinter,
  notation: {
    operators: OPERATORS,
    preferred: ["=", "<>", "!", "<", ">", "^", "&&", "||"],
    binary: "%",
    character: (text) => (/['\\;:/ ]/.test(text) ? undefined : `'${text}'`),
    allowsBlanks: false,
    // MADS takes a row of three or more such operators in pairs (long-products-are-taken-in-pairs).
    misgroups: (whole, operand) => isProduct(whole) && isProduct(operand) && isProduct(operand.operands[0]),
  },
  comments: { mark: ";", longestLine: 200 },
  conditionals: { if: "\t.if", elseIf: "\t.elseif", else: "\t.else", end: "\t.endif" },
  variableEquate: "set",

  arithmetic: CHECKED_32,
  largestNumber: 0x7fffffff,
  symbolBits: 32,
  lowestByte: -0x80,
  forwardAddresses: "final",
  resolvesChains: true,
  allowsForwardAssertions: true,
  variables: "safe",
  questions: { defined: "part" },
  asksTwice: true,

  hasReals: true,
  inserts: () => true,
  macros: {
    measuresStrings: false,
    pastesText: true,
    expandsAtDefinition: false,
    // A variable that a macro sets would be the call's own.
    holds: (statement) => statement.is !== "assignment" || !statement.symbol.isVariable,
  },
  repeats: () => true,

  relocation: "phase",
  headers: "optional",
  hasVectors: true,
  returnsFromVectors: true,
  // After `opt o-` in a block, MADS writes a header that does not match the bytes.
  dropsBytes: false,

  ignoresCase: true,
  locals: { reach: "block", mark: "" },
  allowsMacroName(name) {
    reservedWords ??= new Set([...mads.help().keys(), ...mnemonics6502().keys()]);
    return !reservedWords.has(name.toLowerCase());
  },
  command: (file) => `mads ${file}`,
};
