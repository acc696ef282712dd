// What all printers share. Statements that have been fitted to a target go in, and rows of its source come out.
//
// A dialect gives the lines of each statement as strings, in which a tab parts the label's column from the rest.

import { dollarHex, latin1Text } from "../../../base/text.js";
import type { Opcode } from "../../../cpu/instruction-set.js";
import { Form, MODES } from "../../../cpu/modes.js";
import type { Spelling } from "../../../engine/spelling.js";
import { screenCode } from "../../../formats/atari/atascii.js";
import {
  calculation,
  contains,
  type Identifier,
  type IrExpression,
  movedOn,
  partsOf,
  type Question,
  type Text,
} from "../ir/expressions.js";
import {
  type Branch,
  type Commented,
  isContent,
  printed,
  type SourceLine,
  type Statement,
  valuesOf,
} from "../ir/statements.js";
import { type Notation, ValueWriter } from "./notation.js";
import type { Context } from "./target.js";

export interface Row {
  readonly text: string;
  /** Without its mark. */
  readonly comment: string | undefined;
  readonly statement: Statement;
}

export interface TextStyle {
  readonly isScreen: boolean;
  /** To each code; $80 gives inverse video. */
  readonly addend: number;
}

export type Parameter = Extract<IrExpression, { is: "parameter" }>;

/** In characters. A longer list of items goes on in another row. */
const LONGEST_LIST = 90;
export const INVERSE = 0x80;
/** A value for instructions whose address is not known, which no dialect objects to. */
export const ANY_ADDRESS = 0x1000;

export function opcodeOf({ instruction, form, width, assembled }: Statement<"instruction">): Opcode | undefined {
  return assembled
    ? instruction.opcodes.find(({ code }) => code === assembled.bytes[0])
    : instruction.nearest(form, width ?? 2);
}

function commentOf({ comment, showsOriginal }: Commented, { code }: SourceLine): string | undefined {
  return showsOriginal && code !== "" ? ` ${code}${comment ? ` ;${comment}` : ""}` : comment;
}

function characterOfScreenCode(code: number): number {
  return [code, code + 0x20, code - 0x40].find((each) => each >= 0 && screenCode(each) === code)!;
}

export abstract class Printer {
  readonly commentMark: string = ";";
  /** The older assemblers read lines into small buffers. */
  readonly longestLine: number = 200;
  protected readonly spelling: Spelling;
  protected readonly writer: ValueWriter;
  /** The one whose body is being printed. */
  protected macroAtHand: Statement<"macro"> | undefined = undefined;

  constructor(
    protected readonly context: Context,
    notation: Omit<Notation, "leaf" | "brackets">,
  ) {
    this.spelling = context.target.spelling;
    this.writer = new ValueWriter({ ...notation, brackets: this.spelling.brackets, leaf: (value) => this.leaf(value) });
  }

  /** The lines of a statement that has no body, and that dialects do not write alike. */
  protected abstract own(statement: Statement): string[];
  /** The line that opens a condition, one that divides it, and the one that ends it. */
  protected abstract branch(word: "if" | "else" | "end", test?: IrExpression): string[];
  /** Undefined if the dialect has no line for a further test. */
  protected abstract furtherBranch(test: IrExpression): string | undefined;
  /** A macro or a repeat, around the rows of its body. */
  protected abstract block(statement: Statement<"macro" | "repeat">, body: Row[]): Row[];
  /** A whole line, if the dialect can write text in this style. */
  protected abstract styledText(text: string, style: TextStyle): string | undefined;
  protected abstract operandOnly(value: Parameter | Question | { readonly is: "counter" }): string;

  /** Lines for the start of the main file, and for its end. */
  frame(): { readonly head: string[]; readonly tail: string[] } {
    return { head: [], tail: [] };
  }

  /** The text of the other files that a build needs, by name. Each opens with a comment. */
  companions(): Readonly<Record<string, string>> {
    return {};
  }

  /** Whether the dialect would misread a comment after this line. */
  refusesComment(_text: string): boolean {
    return false;
  }

  /** A label shares the row of the statement that followed it in the source. */
  rows(statements: readonly Statement[]): Row[] {
    const rows: Row[] = [];
    for (const statement of statements) {
      const own = this.rowsOf(statement);
      const [label, first] = [rows.at(-1), own[0]];
      const isOnOneLine = label?.statement.is === "label" && label.statement.written === statement.written;
      if (isOnOneLine && first?.text.startsWith("\t") && this.takesLabel(statement)) {
        rows.pop();
        own[0] = { ...first, text: label.text + first.text, comment: first.comment ?? label.comment };
      }
      for (const row of own) rows.push(row);
    }
    return rows;
  }

  protected takesLabel(statement: Statement): boolean {
    return (isContent(statement) && statement.is !== "vector") || statement.is === "call";
  }

  /** The first line gets the comment. */
  protected asRows(
    statement: Statement,
    lines: readonly string[],
    commented: Commented = statement,
    written = statement.written,
  ): Row[] {
    return lines.map((text, index) => ({
      text,
      statement,
      comment: index === 0 ? commentOf(commented, written) : undefined,
    }));
  }

  protected around(statement: Statement, head: string[], body: readonly Row[], tail: string[]): Row[] {
    return [...this.asRows(statement, head), ...body, ...this.asRows(statement, tail, {})];
  }

  /** A fault of the converter, and not of the source. */
  protected unfitted({ is }: Statement | IrExpression): Error {
    return new Error(`"${is}" was not fitted to ${this.context.target.title}`);
  }

  protected value(value: IrExpression): string {
    return this.writer.write(value);
  }

  protected name(symbol: Identifier): string {
    return this.context.nameOf(symbol);
  }

  protected label(symbol: Identifier): string {
    return this.name(symbol);
  }

  protected assignment(symbol: Identifier, value: IrExpression): string {
    return `${this.label(symbol)}\t${this.spelling.equate} ${this.value(value)}`;
  }

  /** Text for a message, in which nothing can end the string. */
  protected quoted(message: string): string {
    return `"${message.replace(/["\\^;%]|[^ -~]/g, " ").trim() || "check failed"}"`;
  }

  /** The arguments of a call. Where they are pasted as text, some need brackets. */
  protected argumentsOf({ macro, values }: Statement<"call">): string[] {
    return values.map((value, index) =>
      this.isLoose(macro, index + 1, value) ? this.writer.bracketed(value) : this.writer.write(value),
    );
  }

  protected instruction(statement: Statement<"instruction">): string {
    const { form, width, values } = statement;
    const opcode = opcodeOf(statement)!;
    const start = this.spelling.instruction(opcode, ANY_ADDRESS)!;
    if (values.length === 0) return start.trimEnd();
    const { pattern } = MODES[opcode.mode];
    const operands = values.map((value, index) => {
      const safe = index === 0 && pattern.startsWith("%") ? this.address(value) : this.value(value);
      return (width && form !== Form.Immediate ? this.spelling.widthPrefixes[width] : "") + safe;
    });
    const cased = /^[A-Z]/.test(start) ? pattern.toUpperCase() : pattern;
    return start + cased.replace(/%/g, () => operands.shift()!);
  }

  /** One that starts an operand, where a parenthesis would make it indirect. */
  protected address(value: IrExpression): string {
    const text = this.value(value);
    return text.startsWith("(") ? `0+${text}` : text;
  }

  protected dbytes(items: readonly IrExpression[]): string[] {
    const halves = items.flatMap((item) => [calculation("highByte", item), calculation("lowByte", movedOn(item, 1))]);
    return this.lists(halves, (texts) => this.spelling.bytes(texts));
  }

  /** An item with `*` starts a row, because dialects disagree on what that means further on. */
  protected lists(items: readonly IrExpression[], statementOf: (items: string[]) => string): string[] {
    const lines: string[] = [];
    let list: string[] = [];
    let length = 0;
    const endList = (): void => {
      if (list.length > 0) lines.push(`\t${statementOf(list)}`);
      [list, length] = [[], 0];
    };
    for (const item of items) {
      const styled = item.is === "text" ? this.styled(item) : undefined;
      if (styled || contains(item, "here")) endList();
      if (styled) lines.push(`\t${styled}`);
      for (const text of styled ? [] : item.is === "text" ? this.pieces(item) : [this.value(item)]) {
        if (length + text.length > LONGEST_LIST) endList();
        list.push(text);
        length += text.length + 1;
      }
    }
    endList();
    return lines;
  }

  private rowsOf(statement: Statement): Row[] {
    switch (statement.is) {
      case "condition":
        return this.condition(statement, statement.branches);
      case "macro":
      case "repeat": {
        const outer = this.macroAtHand;
        if (statement.is === "macro") this.macroAtHand = statement;
        const rows = this.block(statement, this.rows(statement.body));
        this.macroAtHand = outer;
        return rows;
      }
      default: {
        const isObscured = statement.values.some((item) => item.is === "text" && this.isObscured(item));
        return this.asRows(
          statement,
          this.lines(statement),
          isObscured ? { ...statement, showsOriginal: true } : statement,
        );
      }
    }
  }

  private lines(statement: Statement): string[] {
    const { spelling } = this;
    switch (statement.is) {
      case "comment":
        return [statement.isIndented ? "\t" : ""];
      case "label":
        return [this.label(statement.symbol)];
      case "assignment":
        return [this.assignment(statement.symbol, statement.values[0]!)];
      case "instruction":
        return [`\t${this.instruction(statement)}`];
      case "data":
        if (statement.type === "dbyte") return this.dbytes(statement.values);
        return this.lists(statement.values, (items) =>
          statement.type === "word" ? spelling.words(items) : spelling.bytes(items),
        );
      case "registerWidth":
        return [`\t${spelling.registerWidth!(statement.register, statement.bytes)}`];
      default:
        return this.own(statement);
    }
  }

  /** Without a line for further tests, each is a condition of its own in the `else` of the one before. */
  private condition(statement: Statement<"condition">, branches: readonly Branch[]): Row[] {
    let depth = 0;
    const rows = branches.flatMap((branch, index) => {
      const { test, body, written } = branch;
      const further = test && index > 0 ? this.furtherBranch(test) : undefined;
      const opening = test && !further ? this.branch("if", test) : [];
      depth += Math.min(opening.length, 1);
      const lines = further ? [further] : [...(index > 0 ? this.branch("else") : []), ...opening];
      return [...this.asRows(statement, lines, branch, written), ...this.rows(body)];
    });
    const ends = Array.from({ length: depth }, () => this.branch("end")).flat();
    return [...rows, ...this.asRows(statement, ends, statement.end)];
  }

  private leaf(value: IrExpression): string {
    if (value.is === "name") return this.name(value.symbol);
    if (value.is === "text") return this.spelling.string(latin1Text(value.codes));
    if (value.is === "parameter" || value.is === "question" || value.is === "counter") return this.operandOnly(value);
    throw this.unfitted(value);
  }

  private isLoose(macro: Identifier, index: number, argument: IrExpression): boolean {
    if (argument.is !== "calculation" || !this.context.target.macros!.pastesText) return false;
    const isIt = (value: IrExpression): boolean => value.is === "parameter" && value.index === index;
    const bodies = this.context.macros.get(macro)?.flatMap(({ body }) => [...printed(body)]) ?? [];
    return bodies.some((statement) => {
      const isPassedOn =
        statement.is === "call" &&
        statement.values.some((each, at) => isIt(each) && this.isLoose(statement.macro, at + 1, argument));
      return (
        isPassedOn ||
        valuesOf(statement)
          .flatMap(partsOf)
          .some((part) => {
            return (
              part.is === "calculation" &&
              part.operands.some((each, at) => isIt(each) && this.writer.needsBrackets(part, at, argument))
            );
          })
      );
    });
  }

  private isQuotable(code: number): boolean {
    return code >= 0x20 && code < 0x7f && !this.spelling.unquotable.includes(String.fromCharCode(code));
  }

  private styled({ codes, isScreen, addend: added }: Text): string | undefined {
    const addend = added || (codes.every((code) => code >= INVERSE) ? INVERSE : 0);
    const plain = codes.map((code) => code - addend).map((code) => (isScreen ? characterOfScreenCode(code) : code));
    const fits = codes.length > 0 && codes.length <= 2 * LONGEST_LIST && plain.every((code) => this.isQuotable(code));
    return fits && (isScreen || addend !== 0) ? this.styledText(latin1Text(plain), { isScreen, addend }) : undefined;
  }

  /** Whether a reader could no longer make out the text. */
  private isObscured(text: Text): boolean {
    const numbers = text.codes.filter((code) => !this.isQuotable(code)).length;
    return !this.styled(text) && (text.isScreen || numbers > 1);
  }

  /** Strings, and numbers for what a string cannot hold. */
  private pieces({ codes, isScreen }: Text): string[] {
    const pieces: string[] = [];
    for (let start = 0, end = 0; start < codes.length; start = end) {
      while (end < codes.length && end - start < LONGEST_LIST && !isScreen && this.isQuotable(codes[end]!)) end++;
      pieces.push(end > start ? this.spelling.string(latin1Text(codes, start, end)) : dollarHex(codes[end++]!));
    }
    return pieces;
  }
}
