// The base of all printers. Legalized statements go in, and rows of the target's source come out.
//
// A dialect describes itself in a `Backend` table, and its subclass of `Printer` adds a table of directives. Lines are
// strings in which a tab separates the label's column from the rest.

import { dollarHex, latin1Text } from "../../../base/text.js";
import type { Cpu } from "../../../cpu/instruction-set.js";
import { Form, MODES } from "../../../cpu/modes.js";
import type { Spelling } from "../../../engine/spelling.js";
import { screenCode } from "../../../formats/atari/atascii.js";
import { calculation, contains, type Identifier, type IrExpression, movedOn, type Text } from "../ir/expressions.js";
import type { Commented, Kind, SourceLine, Statement } from "../ir/statements.js";
import { isContent, opcodeOf, partsIn, printed } from "../ir/statements.js";
import { ANY_ADDRESS, type Target } from "../target.js";
import { ExpressionWriter, type Notation } from "./expression-writer.js";

/** A target, with all that is needed to print a program for it. */
export interface Backend extends Target {
  readonly printer: new (context: PrintContext) => Printer;
  readonly notation: Notation;
  readonly comments: CommentStyle;
  /** Without `elseIf`, each further test opens a condition of its own in the `else` of the one before. */
  readonly conditionals: { readonly if: string; readonly elseIf?: string; readonly else: string; readonly end: string };
  /** The word that assigns to a variable, if it is not the one for constants. */
  readonly variableEquate?: string;
  /** The directive for words with their high byte first, if there is one. */
  readonly dbyte?: string;
}

export interface CommentStyle {
  readonly mark: string;
  /** A comment that would make its line longer goes above it. The older assemblers read lines into small buffers. */
  readonly longestLine: number;
  /** Matches the lines after which the dialect would misread a comment. */
  readonly notAfter?: RegExp;
}

/** What a printer is told about the whole program. */
export interface PrintContext {
  readonly target: Backend;
  readonly cpu: Cpu;
  /** Every statement that is printed, nested ones included. */
  readonly statements: readonly Statement[];
  /** A macro may be defined in several branches. */
  readonly macros: ReadonlyMap<Identifier, readonly Statement<"macro">[]>;
  /** Whether the output starts with headers on. */
  readonly hasHeaders: boolean;
  readonly names: ReadonlyMap<Identifier, string>;
  /** The scope of each name that stays local. */
  readonly scopes: ReadonlyMap<Identifier, object>;
  /** The name of the main file, without a folder. */
  readonly fileName: string;
  /** Writes the file that the statement brings in, and returns its name. */
  fileOf(statement: Statement<"include" | "binary">): string;
}

/** The line or lines for each kind of statement. `operands` are the statement's values, already printed. */
export type Directives = {
  readonly [K in Kind]?: (operands: readonly string[], statement: Statement<K>) => string | string[];
};

/** An operand that each dialect spells in its own way. */
export type SpecialOperand = Extract<IrExpression, { is: "parameter" | "question" | "counter" }>;

export interface Row {
  readonly text: string;
  /** The comment does not include its mark. */
  readonly comment: string | undefined;
  readonly statement: Statement;
}

export interface TextStyle {
  readonly isScreen: boolean;
  /** This is added to each code. $80 gives inverse video. */
  readonly addend: number;
}

/** A list of more characters than this goes on in another row. */
const LONGEST_LIST = 90;
export const INVERSE = 0x80;

function commentOf({ comment, showsOriginal }: Commented, { code }: SourceLine): string | undefined {
  return showsOriginal && code !== "" ? ` ${code}${comment ? ` ;${comment}` : ""}` : comment;
}

function characterOfScreenCode(code: number): number {
  return [code, code + 0x20, code - 0x40].find((each) => each >= 0 && screenCode(each) === code)!;
}

export abstract class Printer {
  protected readonly spelling: Spelling;
  protected readonly writer: ExpressionWriter;
  /** The macro whose body is being printed. */
  protected currentMacro: Statement<"macro"> | undefined = undefined;
  protected abstract readonly directives: Directives;
  /** These serve for the kinds that `directives` leaves out. */
  private readonly defaults: Directives = {
    fill: ([count, byte]) => `\t${this.spelling.fill!(count!, byte!)}`,
    origin: ([address]) => `\t${this.spelling.origin(address!)}`,
    registerWidth: (_, { register, bytes }) => `\t${this.spelling.registerWidth!(register, bytes)}`,
    call: (args, { macro }) => `\t${this.name(macro)} ${args.join(",")}`.trimEnd(),
  };

  constructor(protected readonly context: PrintContext) {
    this.spelling = context.target.spelling;
    this.writer = new ExpressionWriter(context.target.notation, this.spelling.brackets, (value) => this.leaf(value));
  }

  /** Puts a macro or a repeat around the rows of its body. */
  protected abstract block(statement: Statement<"macro" | "repeat">, body: Row[]): Row[];
  /** Returns a whole line, if the dialect can write text in this style. */
  protected abstract styledText(text: string, style: TextStyle): string | undefined;
  protected abstract specialOperand(value: SpecialOperand): string;

  /** The lines that open and close the main file. */
  boilerplate(): { readonly head: string[]; readonly tail?: string[] } {
    return { head: [] };
  }

  /** The text of the other files that a build needs, by name. Each opens with a comment. */
  companions(): Readonly<Record<string, string>> {
    return {};
  }

  /** A label shares the row of the statement that followed it in the source. */
  rows(statements: readonly Statement[]): Row[] {
    const rows: Row[] = [];
    for (const statement of statements) {
      const own = this.rowsOf(statement);
      const [label, first] = [rows.at(-1), own[0]];
      const isOnOneLine = label?.statement.is === "label" && label.statement.sourceLine === statement.sourceLine;
      if (isOnOneLine && !label.text.startsWith("\t") && first?.text.startsWith("\t") && this.takesLabel(statement)) {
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
    sourceLine = statement.sourceLine,
  ): Row[] {
    return lines.map((text, index) => ({
      text,
      statement,
      comment: index === 0 ? commentOf(commented, sourceLine) : undefined,
    }));
  }

  protected around(statement: Statement, head: string[], body: readonly Row[], tail: string[]): Row[] {
    return [...this.asRows(statement, head), ...body, ...this.asRows(statement, tail, {})];
  }

  protected value(value: IrExpression): string {
    return this.writer.write(value);
  }

  protected name(symbol: Identifier): string {
    return this.context.names.get(symbol)!;
  }

  /** Writes a name where a label or an assignment defines it. */
  protected definition({ symbol }: Statement<"label" | "assignment">): string {
    return this.name(symbol);
  }

  protected ifLines(test: IrExpression): string[] {
    return [`${this.context.target.conditionals.if} ${this.test(test)}`];
  }

  protected elseIfLine(test: IrExpression): string | undefined {
    const { elseIf } = this.context.target.conditionals;
    return elseIf && `${elseIf} ${this.test(test)}`;
  }

  protected test(test: IrExpression): string {
    return this.value(test);
  }

  /** Quotes a message, without the characters that could end the string. */
  protected quoted(message: string): string {
    return `"${message.replace(/["\\^;%]|[^ -~]/g, " ").trim() || "check failed"}"`;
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

  /** Writes a value that starts an operand, where a parenthesis would make it indirect. */
  protected address(value: IrExpression): string {
    const text = this.value(value);
    return text.startsWith("(") ? `0+${text}` : text;
  }

  private data({ type, values }: Statement<"data">): string[] {
    const { dbyte, spelling } = this.context.target;
    if (type === "word") return this.lists(values, (items) => spelling.words(items));
    if (type === "dbyte" && dbyte) return this.lists(values, (items) => `${dbyte} ${items.join(",")}`);
    const halves = (item: IrExpression) => [calculation("highByte", item), calculation("lowByte", movedOn(item, 1))];
    return this.lists(type === "dbyte" ? values.flatMap(halves) : values, (items) => spelling.bytes(items));
  }

  /** An item with `*` starts a row, because dialects disagree on what that means further on. */
  private lists(items: readonly IrExpression[], statementOf: (items: string[]) => string): string[] {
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
      for (const text of styled ? [] : item.is === "text" ? this.textItems(item) : [this.value(item)]) {
        if (length + text.length > LONGEST_LIST) endList();
        list.push(text);
        length += text.length + 1;
      }
    }
    endList();
    return lines;
  }

  private rowsOf(statement: Statement): Row[] {
    if (statement.is === "condition") return this.condition(statement);
    if (statement.is === "macro" || statement.is === "repeat") {
      const outer = this.currentMacro;
      if (statement.is === "macro") this.currentMacro = statement;
      const rows = this.block(statement, this.rows(statement.body));
      this.currentMacro = outer;
      return rows;
    }
    const isObscured = statement.values.some((item) => item.is === "text" && this.isObscured(item));
    const commented = isObscured ? { ...statement, showsOriginal: true } : statement;
    return this.asRows(statement, this.lines(statement), commented);
  }

  private lines(statement: Statement): string[] {
    switch (statement.is) {
      case "comment":
        return [statement.isIndented ? "\t" : ""];
      case "label":
        return [this.definition(statement)];
      case "assignment": {
        const equate = (statement.symbol.isVariable && this.context.target.variableEquate) || this.spelling.equate;
        return [`${this.definition(statement)}\t${equate} ${this.value(statement.values[0]!)}`];
      }
      case "instruction":
        return [`\t${this.instruction(statement)}`];
      case "data":
        return this.data(statement);
      default:
        return this.directive(statement.is, statement, this.operands(statement));
    }
  }

  private directive<K extends Kind>(kind: K, statement: Statement<K>, operands: string[]): string[] {
    const write = this.directives[kind] ?? this.defaults[kind];
    if (write === undefined) throw this.notLegalized(kind);
    return [write(operands, statement)].flat();
  }

  private operands(statement: Statement): string[] {
    if (statement.is !== "call") return statement.values.map((value) => this.value(value));
    return statement.values.map((value, index) =>
      this.pastesBadly(statement.macro, index + 1, value) ? this.writer.bracketed(value) : this.writer.write(value),
    );
  }

  private condition(statement: Statement<"condition">): Row[] {
    const { conditionals } = this.context.target;
    const ends: string[] = [];
    const rows = statement.branches.flatMap((branch, index) => {
      const { test, body, sourceLine } = branch;
      const elseIf = test && index > 0 ? this.elseIfLine(test) : undefined;
      const lines = index > 0 ? [elseIf ?? conditionals.else] : [];
      if (test && !elseIf) {
        lines.push(...this.ifLines(test));
        ends.push(conditionals.end);
      }
      return [...this.asRows(statement, lines, branch, sourceLine), ...this.rows(body)];
    });
    return [...rows, ...this.asRows(statement, ends, statement.end)];
  }

  private leaf(value: IrExpression): string {
    if (value.is === "name") return this.name(value.symbol);
    if (value.is === "text") return this.spelling.string(latin1Text(value.codes));
    if (value.is === "parameter" || value.is === "question" || value.is === "counter")
      return this.specialOperand(value);
    throw this.notLegalized(value.is);
  }

  /** This error is a bug in the converter, and no mistake in the source. */
  private notLegalized(kind: string): Error {
    return new Error(`"${kind}" was not legalized for ${this.context.target.title}`);
  }

  /** Whether an argument would bind to its neighbours if it were pasted into the macro's body as text. */
  private pastesBadly(macro: Identifier, index: number, argument: IrExpression): boolean {
    if (argument.is !== "calculation" || !this.context.target.macros!.pastesText) return false;
    const isParameter = (value: IrExpression): boolean => value.is === "parameter" && value.index === index;
    const bindsTighter = (part: IrExpression): boolean =>
      part.is === "calculation" &&
      part.operands.some((each, at) => isParameter(each) && this.writer.needsBrackets(part, at, argument));
    const passesItOn = (call: Statement): boolean =>
      call.is === "call" &&
      call.values.some((each, at) => isParameter(each) && this.pastesBadly(call.macro, at + 1, argument));
    const body = [...printed(this.context.macros.get(macro) ?? [])];
    return body.some((statement) => passesItOn(statement) || partsIn(statement).some(bindsTighter));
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

  /** Splits text into strings, and numbers for what a string cannot hold. */
  private textItems({ codes, isScreen }: Text): string[] {
    const textItems: string[] = [];
    for (let start = 0, end = 0; start < codes.length; start = end) {
      while (end < codes.length && end - start < LONGEST_LIST && !isScreen && this.isQuotable(codes[end]!)) end++;
      textItems.push(end > start ? this.spelling.string(latin1Text(codes, start, end)) : dollarHex(codes[end++]!));
    }
    return textItems;
  }
}
