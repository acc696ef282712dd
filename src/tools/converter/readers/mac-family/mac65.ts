// Reads MAC/65 into the IR.

import { displayText, utf8Text } from "../../../../base/text.js";
import { WORD, WRAPPING_16 } from "../../../../dialects/mac-family/mac65/expression-parser.js";
import { includedSource } from "../../../../dialects/mac-family/mac65/includes.js";
import type { Mac65Outcome } from "../../../../dialects/mac-family/mac65/index.js";
import { linesOf } from "../../../../dialects/mac-family/mac65/lines.js";
import { LineParser } from "../../../../dialects/mac-family/mac65/parser.js";
import type { Call, Mac65Line, Mac65Statement, Own } from "../../../../dialects/mac-family/mac65/syntax.js";
import { OFFSET_SETTING } from "../../../../dialects/mac-family/mac65/syntax.js";
import { Kind, type Move, partsOf } from "../../../../dialects/mac-family/shared/syntax.js";
import { AtariText } from "../../../../engine/atari-text.js";
import type { Files } from "../../../../engine/files.js";
import { Common, type FileName } from "../../../../engine/statements.js";
import { type Source, spanOf } from "../../../../source/source.js";
import { type LineReader, ListReader } from "../../../../syntax/lines.js";
import {
  contains,
  Identifier,
  type IrExpression,
  nameOf,
  partsOf as partsOfValue,
  symbolsIn,
} from "../../ir/expressions.js";
import { FamilyReader } from "./reader.js";

/** A recursion would make an argument grow without bound. */
const LARGEST_ARGUMENT = 15;

export class Mac65Reader extends FamilyReader<Own, Mac65Line> {
  protected readonly arithmetic = WRAPPING_16;
  protected readonly endMarks = "strings";
  private readonly parser: LineParser;
  /** For each open condition that is read as the first pass took it, whether the current branch was taken. */
  private readonly firstPass: (boolean | undefined)[] = [];

  constructor(outcome: Mac65Outcome, files: Files) {
    super(outcome, files);
    this.parser = new LineParser(outcome.cpu);
    this.parser.atariText = new AtariText(outcome.options.atascii);
    // The parser tells a macro from an instruction of the 65C02 by the `.MACRO` lines that it has read.
    for (const { line } of outcome.analysis!.steps) {
      if (line.statement?.kind === Common.MacroStart) this.parser.parse(line);
    }
    this.parser.tokens = outcome.analysis!.tokens;
  }

  protected override translate(line: Mac65Line): void {
    this.isLive = this.firstPass.at(-1) ?? this.isLive;
    super.translate(line);
  }

  /** `.IF .NOT .DEF NAME` is true in the first pass only, and what it defines there stays. */
  protected override addBranch(word: "if" | "else" | "end", test?: IrExpression): void {
    const { firstPass } = this;
    const taken = word === "if" ? undefined : firstPass.pop();
    const around = firstPass.at(-1);
    let state = word === "end" ? around : taken === undefined ? undefined : !taken && around !== false;
    if (test !== undefined) {
      const isTrue = this.isLive && Boolean(this.evaluate(test));
      const asksIfDefined = partsOfValue(test).some((part) => part.is === "question" && part.asks === "defined");
      if (around !== undefined || (asksIfDefined && isTrue && !this.isNextLive)) state = isTrue;
    }
    if (word !== "end") firstPass.push(state);
    super.addBranch(word, test, state ?? this.isNextLive);
  }

  /** On the Atari, bit 7 is inverse video. */
  protected override readable(comment: string): string {
    const { source, start, end } = this.line;
    if (utf8Text(source.bytes.subarray(start, end)) !== undefined) return comment;
    return comment.replace(/[\xa0-\xfe]/g, (each) => String.fromCharCode(each.charCodeAt(0) & 0x7f));
  }

  protected linesOf(source: Source): LineReader<Mac65Line> {
    return new ListReader(linesOf(source, this.files, undefined));
  }

  protected parse(line: Mac65Line): Mac65Statement {
    line.statement ??= this.parser.parse(line);
    return line.statement;
  }

  protected include({ text }: FileName): void {
    const span = spanOf(this.line);
    this.addInclude(() => includedSource(text, span, (name) => this.files.source(name, span)));
  }

  protected move({ kind, value: written }: Move): void {
    const values = [this.value(written)];
    const result = this.evaluate(values[0]!);
    if (kind === Kind.Storage) this.addMove({ is: "reserve", values }, (this.address + result) & WORD);
    else this.addMove({ is: "origin", values }, result);
  }

  protected own(statement: Own): void {
    switch (statement.is) {
      case "call":
        return this.valueCall(statement);
      case "options": {
        const change = statement.changes.findLast(([name]) => name === "obj");
        return change ? this.setOutput({ isStored: change[1] }) : this.addAsComment();
      }
      case "set": {
        const [setting, ...values] = statement.values.map((value) => this.value(value));
        return this.evaluate(setting!) === OFFSET_SETTING
          ? void this.add({ is: "offset", values })
          : this.addAsComment();
      }
      case "error":
        return void this.add({ is: "error", message: statement.text ? displayText(statement.text.bytes) : "" });
      case "lint":
        return;
      default:
        return this.addAsComment();
    }
  }

  private valueCall({ name, operands, otherwise }: Call): void {
    const body = this.bodyOf(name.text);
    if (body === undefined && otherwise) return this.instruction(otherwise);
    const parts = body?.flatMap((line) => partsOf(this.parse(line))) ?? [];
    const assigned = parts.flatMap((part) => (part.kind === Kind.Assignment ? [this.names.find(part.name.text)] : []));
    this.call(
      name.text,
      operands.map((operand) => this.fixed(this.item(operand), assigned)),
      (lines) => lines,
    );
  }

  /** An argument is worked out at the call. One that would mean something else further on gets a name there. */
  private fixed(argument: IrExpression, assigned: readonly Identifier[]): IrExpression {
    const mayChange = contains(argument, "here") || symbolsIn(argument).some((symbol) => assigned.includes(symbol));
    if (this.args === "written" || !(mayChange || partsOfValue(argument).length > LARGEST_ARGUMENT)) return argument;
    const symbol = new Identifier("argument");
    this.addAssignment(symbol, argument);
    return nameOf(symbol);
  }
}
