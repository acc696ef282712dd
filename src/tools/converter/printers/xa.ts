// Prints the neutral form as xa. Comments start with `//`, because a colon would end one that starts with `;`.

import { OPERATORS } from "../../../dialects/xa/expression-parser.js";
import { XA_CPUS } from "../../../dialects/xa/mnemonics.js";
import { XA_SPELLING } from "../../../dialects/xa/spelling.js";
import { WRAPPING_32 } from "../../../syntax/operators.js";
import { type Identifier, type IrExpression, partsOf } from "../ir/expressions.js";
import { isDefinition, printed, type Statement, valuesOf } from "../ir/statements.js";
import { type Parameter, Printer, type Row } from "./printer.js";
import type { Target } from "./target.js";

/** The preprocessor would find these in numbers, index registers and directives. */
const PART_OF_A_STATEMENT = /^(?:[\da-f]+|[xys]|byt|word|dsb|bin|assert|a[sl]|x[sl])$/i;

class XaPrinter extends Printer {
  override readonly commentMark = "//";
  /** Those that are defined in a block, and yet are not its own. */
  private readonly lifted = this.liftedSymbols();

  protected own(statement: Statement): string[] {
    const [first = "", second = ""] = statement.values.map((value) => this.value(value));
    switch (statement.is) {
      case "fill":
        return [`\t${this.spelling.fill!(first, second)}`];
      case "binary":
        return [`\t.bin ${first || 0},${second || 0},"${this.context.fileOf(statement)}"`];
      case "include":
        return [`#include "${this.context.fileOf(statement)}"`];
      case "origin":
        return [`\t${this.spelling.origin(first)}`];
      case "assertion":
        return [`\t.assert ${first},${this.quoted(statement.message)}`];
      case "error":
        return [`#error ${this.quoted(statement.message)}`];
      case "call": {
        const list = this.argumentsOf(statement).join(",");
        return [`\t${this.name(statement.macro)}${list && `(${list})`}`];
      }
      case "region":
        return [statement.isOpening ? "\t.(" : "\t.)"];
      default:
        throw this.unfitted(statement);
    }
  }

  /** `<` and `>` can only start a value. */
  protected override value(value: IrExpression): string {
    const mark = value.is === "calculation" && { lowByte: "<", highByte: ">" }[value.operation as string];
    if (!mark) return super.value(value);
    const operand = value.operands[0]!;
    return mark + (operand.is === "calculation" ? this.writer.bracketed(operand) : super.value(operand));
  }

  protected override label(symbol: Identifier): string {
    return (symbol.isVariable ? "-" : this.lifted.has(symbol) ? "+" : "") + this.name(symbol);
  }

  protected branch(word: "if" | "else" | "end", test?: IrExpression): string[] {
    if (test === undefined) return [word === "else" ? "#else" : "#endif"];
    const question = partsOf(test).find((part) => part.is === "question");
    if (question === undefined) return [`#if ${this.value(test)}`];
    const line = `${question.asks === "defined" ? "#ifldef" : "#iflused"} ${this.name(question.symbol)}`;
    // Each `#else` turns the condition round.
    return question === test ? [line] : [line, "#else"];
  }

  protected furtherBranch(): undefined {
    return undefined;
  }

  /** A macro is one long line, so its comments have to end before the backslash. */
  protected block(macro: Statement<"macro">, body: Row[]): Row[] {
    const list = macro.parameters.map((each) => this.name(each)).join(",");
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
    const joined = [`#define ${this.name(macro.symbol)}${list && `(${list})`}`, ...lines];
    return this.asRows(
      macro,
      joined.map((line, index) => (index < lines.length ? `${line} \\` : line)),
    );
  }

  override refusesComment(text: string): boolean {
    return /^#(?:define|error)/.test(text);
  }

  protected styledText(): undefined {
    return undefined;
  }

  protected operandOnly({ index }: Parameter): string {
    return this.name(this.macroAtHand!.parameters[index - 1]!);
  }

  private liftedSymbols(): Set<Identifier> {
    const lifted = new Set<Identifier>();
    let isInBlock = false;
    for (const statement of this.context.statements) {
      if (statement.is === "region") isInBlock = statement.isOpening;
      if (isInBlock && isDefinition(statement) && !this.context.isLocal(statement.symbol)) lifted.add(statement.symbol);
    }
    return lifted;
  }
}

/** The preprocessor's own lines cannot be in a macro, and nothing counts the arguments. */
function fitsInMacro(statement: Statement): boolean {
  const counts = valuesOf(statement)
    .flatMap(partsOf)
    .some((part) => part.is === "parameter" && part.index === 0);
  return !counts && statement.is !== "condition" && statement.is !== "error";
}

export const XA_TARGET: Target = {
  title: "xa",
  spelling: XA_SPELLING,
  cpus: ["6502", "65c02", ...XA_CPUS],
  printer: (context) =>
    new XaPrinter(context, {
      operators: OPERATORS,
      preferred: ["==", "<>", "<=", ">="],
      binary: "%",
      character: (text) => (/["'\\^;:]/.test(text) ? undefined : `'${text}'`),
      allowsBlanks: true,
    }),

  arithmetic: WRAPPING_32,
  largestNumber: 0xffffff,
  symbolBits: 32,
  lowestByte: 0,
  lateAddresses: "absolute",
  resolvesChains: false,
  checksLateAssertions: false,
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
