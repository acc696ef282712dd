// Prints the statements that MAC/65 and ATasm share.

import { dollarHex } from "../../../base/text.js";
import { contains, negated, type Parameter, type Question } from "../ir/expressions.js";
import type { Statement } from "../ir/statements.js";
import { type Directives, Printer, type Row, type TextStyle } from "./printer.js";

/** ATasm misreads some of these characters, and a blank is easily lost. */
export function character(text: string): string | undefined {
  return /[ "',;%]/.test(text) ? undefined : `'${text}`;
}

export abstract class FamilyPrinter extends Printer {
  /** Returns the directive in the dialect's letter case. */
  private word(directive: string): string {
    return this.context.target.notation.isUpperCase ? directive.toUpperCase() : directive;
  }

  private line(directive: string, operand?: string): string {
    return `\t${this.word(directive)}${operand === undefined ? "" : ` ${operand}`}`;
  }

  protected readonly familyDirectives: Directives = {
    reals: (_, { literals }) => this.line(".float", literals.join(",")),
    offset: ([distance]) => this.line(".set", `6,${distance}`),
    output: (_, { isStored }) => this.line(isStored ? ".opt obj" : ".opt no obj"),
    error: (_, { message }) => this.line(".error", this.quoted(message)),
    assertion: (_, { values, message }) => [
      ...this.ifLines(negated(values[0]!)),
      this.line(".error", this.quoted(message)),
      this.line(".endif"),
    ],
    region: () => this.line(".local"),
  };

  protected override takesLabel(statement: Statement): boolean {
    const isGap =
      statement.is === "origin" && statement.continuity !== "backward" && contains(statement.values[0]!, "here");
    return super.takesLabel(statement) || statement.is === "reserve" || isGap;
  }

  protected block(macro: Statement<"macro">, body: Row[]): Row[] {
    return this.around(macro, [this.line(".macro", this.name(macro.symbol))], body, [this.line(".endm")]);
  }

  protected styledText(text: string, { isScreen, addend }: TextStyle): string {
    return `${this.word(isScreen ? ".sbyte" : ".byte")} ${addend ? `+${dollarHex(addend)},` : ""}"${text}"`;
  }

  protected specialOperand(value: Parameter | Question): string {
    if (value.is === "parameter") return `%${value.isText ? "$" : ""}${value.index}`;
    return `${this.word(value.asks === "defined" ? ".def" : ".ref")} ${this.name(value.symbol)}`;
  }
}

/** Neither original lets each call have a constant of its own. */
export function fitsInMacro(statement: Statement): boolean {
  return statement.is !== "assignment" || statement.symbol.isVariable;
}
