// Reads ATasm into the IR. It parses every line afresh, because it knows more macros than the assembler
// does: also those that are defined in branches not taken.

import { LIMITS } from "../../../../base/limits.js";
import { displayText } from "../../../../base/text.js";
import { BRANCH_LENGTH, instructionSet } from "../../../../cpu/instruction-set.js";
import { Form } from "../../../../cpu/modes.js";
import { Diagnostic } from "../../../../diagnostics/diagnostic.js";
import type { AtasmOutcome } from "../../../../dialects/mac-family/atasm/index.js";
import { linesOf } from "../../../../dialects/mac-family/atasm/lines.js";
import { Parameters } from "../../../../dialects/mac-family/atasm/parameters.js";
import { LineParser } from "../../../../dialects/mac-family/atasm/parser.js";
import type {
  AtasmLine,
  LongBranch,
  Message,
  Own,
  Repeat,
  Statement,
} from "../../../../dialects/mac-family/atasm/syntax.js";
import { type Instruction, Kind, type Move } from "../../../../dialects/mac-family/shared/syntax.js";
import { AtariText } from "../../../../engine/atari-text.js";
import { Budget } from "../../../../engine/budget.js";
import type { Files } from "../../../../engine/files.js";
import { MacroExpander } from "../../../../engine/macro-expander.js";
import { Position } from "../../../../engine/position.js";
import { EMPTY, type FileName, type MacroCall } from "../../../../engine/statements.js";
import { type Range, type Source, spanOf, textOf } from "../../../../source/source.js";
import { type LineReader, ListReader } from "../../../../syntax/lines.js";
import { WRAPPING_32 } from "../../../../syntax/operators.js";
import {
  calculation,
  FOREIGN,
  HERE,
  type Identifier,
  type IrExpression,
  movedOn,
  number,
} from "../../ir/expressions.js";
import { JUMP_SIZE, oppositeOf } from "../reader.js";
import { FamilyReader } from "./reader.js";

const WORD = 0xffff;

export class AtasmReader extends FamilyReader<Own | Repeat, AtasmLine> {
  protected readonly arithmetic = WRAPPING_32;
  private readonly parser: LineParser;
  protected readonly endMarks = "lastItem";
  private readonly expander: MacroExpander<AtasmLine>;
  /** The budget names this line if expansions grow without bound. */
  private readonly position = new Position();
  private readonly isMae: boolean;
  /** Under MAE's rule, the last ordinary label. */
  private outer = "";
  private hasOffset = false;

  constructor(outcome: AtasmOutcome, files: Files) {
    super(outcome, files);
    const values = new Map(outcome.visibleSymbols.map(({ name, value }) => [name.text.toLowerCase(), value]));
    const atariText = new AtariText(outcome.options.atascii);
    this.isMae = outcome.options.mae ?? false;
    this.parser = new LineParser({
      isMacro: ({ text }) => this.bodyOf(text) !== undefined,
      isSymbol: ({ text }) => values.has(text.toLowerCase()),
      macroNames: () => [],
    });
    this.parser.atariText = atariText;
    this.parser.tokens = outcome.analysis!.tokens;
    const parameters = new Parameters({
      atariText,
      isLive: () => true,
      statementOf: () => EMPTY,
      valueOf: (name) => values.get(textOf(name).toLowerCase()),
    });
    const budget = new Budget(this.position, LIMITS.statements, undefined);
    budget.startPass();
    this.expander = new MacroExpander(parameters, budget, { error() {} });
  }

  protected linesOf(source: Source): LineReader<AtasmLine> {
    return new ListReader(linesOf(source).lines);
  }

  protected parse(line: AtasmLine): Statement {
    return this.parser.parse(line, false, this.args !== undefined);
  }

  protected include({ text }: FileName): void {
    this.addInclude(() => this.files.source(text, spanOf(this.line)));
  }

  protected override label(name: Range): Identifier {
    const written = this.text(name);
    if (!this.isMae || this.args !== undefined) return this.definition(name);
    if (written.startsWith("?")) this.names.alias(this.outer + written, this.definition(name));
    else if (this.isLive) {
      this.outer = written;
      this.names.nextRegion(written);
    }
    return this.definition(name);
  }

  /** A branch's operand below 256 may be the displacement itself. */
  protected override instruction(statement: Instruction): void {
    const operand = statement.value && this.value(statement.value);
    const distance = operand && statement.instruction.isBranch ? this.evaluate(operand) : Number.NaN;
    const stored = this.objectCode.bytes[this.offset + 1];
    if (!this.isLive || distance !== stored) return super.instruction(statement, operand);
    const next = calculation("add", HERE, BRANCH_LENGTH);
    super.instruction(
      statement,
      calculation("add", distance < 0x80 ? next : calculation("subtract", next, 0x100), operand!),
    );
  }

  protected move({ kind, value: written }: Move): void {
    const value = this.value(written);
    const result = Math.min(this.evaluate(value), WORD) & WORD;
    if (kind === Kind.Storage) this.addMove({ is: "reserve", values: [value] }, (this.address + result) & WORD);
    else this.addMove({ is: "origin", values: [value] }, result);
  }

  protected own(statement: Own | Repeat): void {
    if (statement.kind === Kind.RepeatEnd) return;
    if (statement.kind === Kind.Repeat) {
      return this.repeat(statement.count instanceof Diagnostic ? FOREIGN : this.value(statement.count));
    }
    switch (statement.is) {
      case "longBranch":
        return this.longBranch(statement);
      case "fill": {
        const values = [this.value(statement.count), this.value(statement.value)];
        return void this.add({ is: "fill", values }, Math.min(this.evaluate(values[0]!), WORD) & WORD);
      }
      case "wave":
      case "reals":
        return void this.add({ is: "foreign" }, this.bytesLeft);
      case "bank":
        this.addAsComment();
        return void this.nextBank();
      case "vector":
        return this.vector(
          statement.address,
          statement.data.items.map((item) => this.item(item)),
        );
      case "message":
        return this.message(statement);
      case "align": {
        const boundary = this.value(statement.value);
        const next = calculation("add", HERE, calculation("subtract", boundary, 1));
        const value = calculation("multiply", calculation("divide", next, boundary), boundary);
        this.showsOriginal = true;
        return this.addMove({ is: "origin", values: [value] }, this.evaluate(value) & WORD);
      }
      case "offset":
        this.hasOffset ||= this.isLive;
        return void this.add({ is: "offset", values: [this.value(statement.value)] });
      case "binary":
        return this.addBinary(displayText(statement.text.bytes), statement.text, []);
      case "procedure":
        this.names.nextRegion(this.text(statement.label));
        return this.addLabel(this.label(statement.label));
      case "options":
        return statement.switches.obj === undefined
          ? this.addAsComment()
          : this.setOutput({ isStored: statement.switches.obj });
      case "segmentName":
        return this.addAsComment();
    }
  }

  /** Each bank has an offset of its own. Gives that of the bytes that come next. */
  private nextBank(): number {
    const next =
      this.isLive && this.hasOffset ? this.objectCode.fragments.find(({ end }) => end > this.offset) : undefined;
    const distance = next ? (next.loadAddress - next.runAddress) & WORD : 0;
    if (this.hasOffset) this.add({ is: "offset", values: [number(distance)] });
    return distance;
  }

  private vector(address: number, values: readonly IrExpression[]): void {
    if (this.nextBank() !== 0) {
      this.addMove({ is: "origin", values: [number(address)] }, address);
      return this.addData("word", values);
    }
    if (this.isLive) this.address = address;
    this.add({ is: "vector", address, values: values.slice(0, 1) }, 2);
    this.addData("word", values.slice(1));
  }

  private message({ type, condition, text }: Message): void {
    const message = text ? displayText(text.bytes) : "";
    if (type === "error") this.add({ is: "error", message });
    else if (type === "guard") this.add({ is: "assertion", message, values: [this.value(condition!)] });
    else this.addAsComment();
  }

  /** Where it was not assembled it is taken to be long, which is never wrong. */
  private longBranch({ branch, target }: LongBranch): void {
    const values = [this.value(target)];
    const form = Form.Address;
    this.showsOriginal = true;
    if (this.isLive && this.objectCode.bytes[this.offset] === branch.opcodes[0]!.code) {
      return void this.addInstruction({ is: "instruction", instruction: branch, form, values });
    }
    const label = calculation("add", HERE, JUMP_SIZE);
    this.addInstruction({ is: "instruction", instruction: oppositeOf(branch), form, values: [label] });
    this.addInstruction({
      is: "instruction",
      instruction: instructionSet("6502").instructions.get("jmp")!,
      form,
      values: [movedOn(values[0]!, BRANCH_LENGTH)],
    });
  }

  protected override textCall(call: MacroCall): void {
    const { line } = this;
    this.call(
      call.name.text,
      call.arguments.map((range) => this.argument(range)),
      (body) => {
        this.position.line = line;
        const name = this.definedMacros.get(call.name.text.toLowerCase())?.symbol.name;
        return name ? this.expander.linesOf(body, { name, caller: line, arguments: call.arguments }) : body;
      },
    );
  }

  /** An argument is any text, and here it counts only if that is a value or a string. */
  private argument({ start, end }: Range): IrExpression {
    const { parser } = this;
    parser.begin({ ...this.line, end }, start);
    const item = parser.attempt(() => parser.item());
    return item instanceof Diagnostic || !parser.atEnd ? FOREIGN : this.item(item);
  }

  private repeat(count: IrExpression): void {
    const isEnd = (part: Statement): boolean => part.kind === Kind.RepeatEnd;
    const lines = !this.isLive ? this.linesUpTo(isEnd) : this.hasNested ? this.nestedLines() : [];
    const total = this.evaluate(count);
    const isKnown =
      this.isLive || (total >= 0 && this.args !== "written" && this.mayReadUnassembled(total * (lines.length + 1)));
    const body = this.isLive && lines.length === 0 ? [] : this.unassembledExpansion("round", lines);
    const { rounds } = this.add({ is: "repeat", values: [count], body, rounds: isKnown ? [] : undefined });
    while (this.isLive && this.hasNested) rounds?.push(this.expansion("round"));
    while (!this.isLive && rounds && rounds.length < total) rounds.push(this.unassembledExpansion("round", lines));
    this.skipPast(lines.at(-1));
  }
}
