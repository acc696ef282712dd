// Prints the statements that MAC/65 and ATasm share.

import { dollarHex } from "../../../base/text.js";
import { contains, type Identifier, type IrExpression, negated, type Question } from "../ir/expressions.js";
import type { Statement } from "../ir/statements.js";
import { type Parameter, Printer, type Row, type TextStyle } from "./printer.js";

/** ATasm misreads some of these, and a blank is easily lost. */
export function character(text: string): string | undefined {
  return /[ "',;%]/.test(text) ? undefined : `'${text}`;
}

export abstract class FamilyPrinter extends Printer {
  /** In the dialect's letter case. */
  protected abstract word(directive: string): string;

  protected line(directive: string, operand?: string): string {
    return `\t${this.word(directive)}${operand === undefined ? "" : ` ${operand}`}`;
  }

  protected own(statement: Statement): string[] {
    switch (statement.is) {
      case "reals":
        return [this.line(".float", statement.literals.join(","))];
      case "origin":
        return [`\t${this.spelling.origin(this.value(statement.values[0]!))}`];
      case "offset":
        return [this.line(".set", `6,${this.value(statement.values[0]!)}`)];
      case "output":
        return [this.line(statement.isStored ? ".opt obj" : ".opt no obj")];
      case "error":
        return [this.line(".error", this.quoted(statement.message))];
      case "assertion":
        return [
          ...this.branch("if", negated(statement.values[0]!)),
          this.line(".error", this.quoted(statement.message)),
          ...this.branch("end"),
        ];
      case "call":
        return [`\t${this.name(statement.macro)} ${this.argumentsOf(statement).join(",")}`.trimEnd()];
      case "region":
        return [this.line(".local")];
      default:
        throw this.unfitted(statement);
    }
  }

  protected override takesLabel(statement: Statement): boolean {
    const isGap = statement.is === "origin" && statement.leads !== "back" && contains(statement.values[0]!, "here");
    return super.takesLabel(statement) || statement.is === "reserve" || isGap;
  }

  protected override assignment(symbol: Identifier, value: IrExpression): string {
    return symbol.isVariable ? `${this.name(symbol)}\t.= ${this.value(value)}` : super.assignment(symbol, value);
  }

  protected override dbytes(items: readonly IrExpression[]): string[] {
    return this.lists(items, (texts) => this.line(".dbyte", texts.join(",")).trimStart());
  }

  protected branch(word: "if" | "else" | "end", test?: IrExpression): string[] {
    return [test ? this.line(".if", this.test(test)) : this.line(word === "else" ? ".else" : ".endif")];
  }

  protected test(test: IrExpression): string {
    return this.value(test);
  }

  protected block(macro: Statement<"macro" | "repeat">, body: Row[]): Row[] {
    if (macro.is !== "macro") throw this.unfitted(macro);
    return this.around(macro, [this.line(".macro", this.name(macro.symbol))], body, [this.line(".endm")]);
  }

  protected styledText(text: string, { isScreen, addend }: TextStyle): string {
    return `${this.word(isScreen ? ".sbyte" : ".byte")} ${addend ? `+${dollarHex(addend)},` : ""}"${text}"`;
  }

  protected operandOnly(value: Parameter | Question): string {
    if (value.is === "parameter") return `%${value.isText ? "$" : ""}${value.index}`;
    return `${this.word(value.asks === "defined" ? ".def" : ".ref")} ${this.name(value.symbol)}`;
  }
}

/** Neither original lets each call have a constant of its own. */
export function fitsInMacro(statement: Statement): boolean {
  return statement.is !== "assignment" || statement.symbol.isVariable;
}
