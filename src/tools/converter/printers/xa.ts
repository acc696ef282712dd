// Prints the IR as xa. Comments start with `//`, because a colon would end one that starts with `;`.

import { OPERATORS } from "../../../dialects/xa/expression-parser.js";
import { XA_CPUS } from "../../../dialects/xa/mnemonics.js";
import { XA_SPELLING } from "../../../dialects/xa/spelling.js";
import { WRAPPING_32 } from "../../../syntax/operators.js";
import { type Identifier, type IrExpression, type Parameter, partsOf } from "../ir/expressions.js";
import { isDefinition, partsIn, printed, type Statement } from "../ir/statements.js";
import { type Backend, type Directives, Printer, type Row } from "./printer.js";

/** The preprocessor would find these in numbers, index registers and directives. */
const PART_OF_A_STATEMENT = /^(?:[\da-f]+|[xys]|byt|word|dsb|bin|assert|a[sl]|x[sl])$/i;

const inParentheses = (items: readonly string[]): string => (items.length > 0 ? `(${items.join(",")})` : "");

class XaPrinter extends Printer {
  /** The symbols that are defined inside a block, but are not local to it. */
  private readonly lifted = this.liftedSymbols();

  protected readonly directives: Directives = {
    binary: ([offset = 0, length = 0], statement) => `\t.bin ${offset},${length},"${this.context.fileOf(statement)}"`,
    include: (_, statement) => `#include "${this.context.fileOf(statement)}"`,
    assertion: ([test], { message }) => `\t.assert ${test},${this.quoted(message)}`,
    error: (_, { message }) => `#error ${this.quoted(message)}`,
    call: (args, { macro }) => `\t${this.name(macro)}${inParentheses(args)}`,
    region: (_, { isOpening }) => (isOpening ? "\t.(" : "\t.)"),
  };

  /** `<` and `>` can only start a value. */
  protected override value(value: IrExpression): string {
    const mark = value.is === "calculation" && { lowByte: "<", highByte: ">" }[value.operation as string];
    if (!mark) return super.value(value);
    const operand = value.operands[0]!;
    return mark + (operand.is === "calculation" ? this.writer.bracketed(operand) : super.value(operand));
  }

  protected override definition({ symbol }: Statement<"label" | "assignment">): string {
    return (symbol.isVariable ? "-" : this.lifted.has(symbol) ? "+" : "") + this.name(symbol);
  }

  protected override ifLines(test: IrExpression): string[] {
    const question = partsOf(test).find((part) => part.is === "question");
    if (question === undefined) return super.ifLines(test);
    const line = `${question.asks === "defined" ? "#ifldef" : "#iflused"} ${this.name(question.symbol)}`;
    // Each `#else` turns the condition round.
    return question === test ? [line] : [line, "#else"];
  }

  /** A macro is one long line, so its comments have to end before the backslash. */
  protected block(macro: Statement<"macro">, body: Row[]): Row[] {
    const parameters = macro.parameters.map((each) => this.name(each));
    const isScoped = [...printed(macro.body)].some((each) => isDefinition(each) && !each.symbol.isVariable);
    const bracket = (text: string): Row[] => (isScoped ? this.asRows(macro, [text], {}) : []);
    const rows = [...bracket("\t.("), ...body, ...bracket("\t.)")].filter(
      ({ text, comment }) => comment || text.trim(),
    );
    const last = rows.findLastIndex(({ text }) => text.trim());
    const lines = rows.map(({ text, comment }, index) => {
      const parts = [
        text.trim() && text,
        text.trim() && index < last && ":",
        comment && `/*${comment.replace(/\*\/|\/\*|\/\//g, "")} */`,
      ];
      return (text.trim() ? "" : "\t") + parts.filter(Boolean).join(" ");
    });
    const all = [`#define ${this.name(macro.symbol)}${inParentheses(parameters)}`, ...lines];
    const continued = all.map((line, index) => (index < lines.length ? `${line} \\` : line));
    return this.asRows(macro, continued);
  }

  protected styledText(): undefined {
    return undefined;
  }

  protected specialOperand({ index }: Parameter): string {
    return this.name(this.currentMacro!.parameters[index - 1]!);
  }

  private liftedSymbols(): Set<Identifier> {
    const lifted = new Set<Identifier>();
    let isInBlock = false;
    for (const statement of this.context.statements) {
      if (statement.is === "region") isInBlock = statement.isOpening;
      if (isInBlock && isDefinition(statement) && !this.context.scopes.has(statement.symbol))
        lifted.add(statement.symbol);
    }
    return lifted;
  }
}

/** The preprocessor's own lines cannot be in a macro, and nothing counts the arguments. */
function fitsInMacro(statement: Statement): boolean {
  const counts = partsIn(statement).some((part) => part.is === "parameter" && part.index === 0);
  return !counts && statement.is !== "condition" && statement.is !== "error";
}

export const XA_TARGET: Backend = {
  title: "xa",
  spelling: XA_SPELLING,
  cpus: ["6502", "65c02", ...XA_CPUS],
  printer: XaPrinter,
  notation: {
    operators: OPERATORS,
    preferred: ["==", "<>", "<=", ">="],
    binary: "%",
    character: (text) => (/["'\\^;:]/.test(text) ? undefined : `'${text}'`),
    allowsBlanks: true,
  },
  comments: { mark: "//", longestLine: 200, notAfter: /^#(?:define|error)/ },
  conditionals: { if: "#if", else: "#else", end: "#endif" },

  arithmetic: WRAPPING_32,
  largestNumber: 0xffffff,
  symbolBits: 32,
  lowestByte: 0,
  forwardAddresses: "absolute",
  resolvesChains: false,
  allowsForwardAssertions: false,
  variables: "unsafe",
  questions: { defined: "whole", referenced: "whole" },
  asksTwice: false,

  hasReals: false,
  // xa 2.4.1 goes to the wrong place if bit 7 of the offset is set.
  inserts: (offset = 0) => (offset & 0x80) === 0,
  macros: { measuresStrings: false, pastesText: true, expandsAtDefinition: true, holds: fitsInMacro },
  repeats: () => false,

  relocation: "none",
  headers: "never",
  hasVectors: false,
  dropsBytes: false,

  ignoresCase: false,
  locals: { reach: "block", mark: "" },
  allowsMacroName: (name) => !PART_OF_A_STATEMENT.test(name),
  command: (file, cpu) => `xa ${cpu === "65816" ? "-w " : ""}${file}`,
};
