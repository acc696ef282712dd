// Reads xasm into the IR: its names, directives and repeated lines. A gap that `opt f+` fills becomes a fill.

import { hex } from "../../../../base/text.js";
import { Diagnostic } from "../../../../diagnostics/diagnostic.js";
import { Family } from "../../../../dialects/xasm-family/shared/commands.js";
import {
  type Data,
  type DataItem,
  type Insert,
  indexRegisterOf,
  isUnit,
  Kind,
  type Sine,
  type Unit,
} from "../../../../dialects/xasm-family/shared/syntax.js";
import { registerAddress } from "../../../../dialects/xasm-family/shared/values.js";
import { FILL_BYTE } from "../../../../dialects/xasm-family/shared/xex-blocks.js";
import type { XasmOutcome } from "../../../../dialects/xasm-family/xasm/index.js";
import { withSourceExtension } from "../../../../dialects/xasm-family/xasm/options.js";
import { LineParser } from "../../../../dialects/xasm-family/xasm/parser.js";
import type { Origin, Repeat, Special, Statement, XasmLine } from "../../../../dialects/xasm-family/xasm/syntax.js";
import type { Files } from "../../../../engine/files.js";
import type { Fragment } from "../../../../engine/object-code.js";
import { Common, type Conditional } from "../../../../engine/statements.js";
import { FLOAT_SIZE } from "../../../../formats/atari/float.js";
import { type Source, spanOf } from "../../../../source/source.js";
import type { SpecialNode, SymbolNode } from "../../../../syntax/expression.js";
import { type LineReader, ListReader } from "../../../../syntax/lines.js";
import { CHECKED_32 } from "../../../../syntax/operators.js";
import {
  calculation,
  constantOf,
  contains,
  FOREIGN,
  type Group,
  HERE,
  Identifier,
  type IrExpression,
  isTruth,
  negated,
  number,
} from "../../ir/expressions.js";
import { CommandReader, real, type Units } from "./commands.js";

export class XasmReader extends CommandReader {
  protected readonly arithmetic = CHECKED_32;
  protected readonly shrinksForwardReferences = false;

  private readonly parser: LineParser;
  private readonly symbols = new Map<string, Identifier>();
  private readonly groups = new Map<string, Group>();
  /** The last label without a question mark, and the last such label that was assembled. */
  private outer = "";
  private liveOuter = "";
  /** For each open condition, the units as they were when it began, and as its taken branch left them. */
  private readonly unitsAround: { readonly before: Units; after: Units }[] = [];
  private readonly paddings: readonly Fragment[];
  private counter: IrExpression = FOREIGN;
  private switches = { f: false, g: false };

  constructor(outcome: XasmOutcome, files: Files) {
    super(outcome, files);
    this.parser = new LineParser(outcome.cpu);
    this.parser.tokens = outcome.analysis!.tokens;
    this.paddings = outcome.code.fragments.filter(({ use }) => use === "padding");
  }

  protected linesOf(source: Source): LineReader<XasmLine> {
    return new ListReader(this.parser.split(source));
  }

  protected translate(line: XasmLine): void {
    const statement = line.statement ?? this.parser.parse(line);
    if (this.isLive) this.outer = this.liveOuter;
    const range = { start: line.start, end: line.start + (line.label?.text.length ?? 0) };
    const symbol = line.label && this.define(this.text(range));
    const body = statement.kind === Kind.Repeat ? statement.body : statement;
    if (symbol && body.kind === Kind.Equate)
      return this.addAssignment(
        symbol,
        this.value(body.value),
        this.references.find((each) => each.isDefinition),
      );
    if (symbol) this.addLabel(symbol);
    this.statement(statement);
  }

  protected symbol(node: SymbolNode): Identifier {
    return this.named(this.text(node));
  }

  protected special({ special }: SpecialNode<Special>): IrExpression {
    if (special === "counter") return this.counter;
    if (typeof special === "number") {
      const address = registerAddress(special, this.switches.g);
      return address === undefined ? FOREIGN : number(address);
    }
    if (special.kind === Kind.Insert) return FOREIGN;
    const { command, operand } = special;
    const isNarrow = operand?.value !== undefined && this.evaluate(this.value(operand.value)) <= 0xff;
    const first =
      command.family === Family.WithCarry
        ? command.partner
        : operand?.clearsIndex
          ? real(`ld${indexRegisterOf(operand)}`)
          : undefined;
    const opcode =
      first?.opcodes[0] ??
      (operand
        ? command.instruction.nearest(operand.form, operand.width ?? (isNarrow ? 1 : 2))
        : command.instruction.opcodes[0]);
    this.showsOriginal = true;
    return opcode ? number(opcode.code, `$${hex(opcode.code, 2)}`) : FOREIGN;
  }

  private named(written: string): Identifier {
    const mark = written.indexOf("?");
    const outer = mark === 0 ? this.outer : written.slice(0, Math.max(mark, 0));
    const key = (mark === 0 ? outer + written : written).toLowerCase();
    const symbol =
      this.symbols.get(key) ?? new Identifier(written.slice(mark + 1), mark < 0 ? undefined : this.groupOf(outer));
    this.symbols.set(key, symbol);
    return symbol;
  }

  private groupOf(outer: string): Group {
    const group = this.groups.get(outer.toLowerCase()) ?? { prefix: outer };
    this.groups.set(outer.toLowerCase(), group);
    return group;
  }

  private define(written: string): Identifier {
    const symbol = this.named(written);
    symbol.name = written.slice(written.indexOf("?") + 1);
    if (symbol.group === undefined) this.outer = written;
    if (this.isLive) this.liveOuter = this.outer;
    return symbol;
  }

  protected newLabel(name: string): Identifier {
    return new Identifier(name, this.groupOf(this.outer));
  }

  private statement(statement: Statement): void {
    switch (statement.kind) {
      case Common.Empty:
        return;
      case Kind.Instruction:
      case Kind.Data:
      case Kind.Insert:
        return this.unit(statement);
      case Kind.Pair:
        this.showsOriginal = true;
        for (const member of statement.members) this.unit(member);
        return;
      case Kind.Repeat:
        return this.repeat(statement);
      case Kind.Origin:
        return this.origin(statement);
      case Kind.Vector:
        if (this.isLive) this.address = statement.vector;
        return void this.add({ is: "vector", address: statement.vector, values: [this.value(statement.value)] }, 2);
      case Common.Conditional:
        return this.condition(statement);
      case Common.Include:
        return this.addInclude(() => this.files.source(withSourceExtension(statement.file.text), spanOf(this.line)));
      case Kind.End:
        return this.addRestAsComments();
      case Kind.Options: {
        const {
          f = this.switches.f,
          g = this.switches.g,
          h = this.output.hasHeaders,
          o = this.output.isStored,
        } = statement.switches;
        if (this.isLive) this.switches = { f, g };
        const changesOutput = "h" in statement.switches || "o" in statement.switches;
        return changesOutput ? this.setOutput({ hasHeaders: h, isStored: o }) : this.addAsComment();
      }
      case Kind.Assertion:
        return void this.add({ is: "assertion", message: "", values: [negated(this.value(statement.value))] });
      default:
        this.add({ is: "foreign" });
    }
  }

  private condition({ word, test }: Conditional<Special>): void {
    if (word === "if") this.unitsAround.push({ before: this.units, after: this.units });
    const around = word === "end" ? this.unitsAround.pop() : this.unitsAround.at(-1);
    if (around && word !== "if") {
      if (this.isLive) around.after = this.units;
      this.units = word === "end" ? around.after : around.before;
    }
    const value = test instanceof Diagnostic ? FOREIGN : test && this.value(test);
    this.addBranch(word === "elseIf" ? "else" : word, value);
  }

  /** The bytes that `opt f+` puts at the current offset, if any are left. */
  private get padding(): { readonly from: number; readonly to: number } | undefined {
    const { offset } = this;
    const fragment = this.paddings.find(({ start, end }) => start <= offset && offset < end);
    return (
      fragment && {
        from: fragment.loadAddress + offset - fragment.start,
        to: fragment.loadAddress + fragment.end - fragment.start,
      }
    );
  }

  private origin({ prefix, value: written }: Origin): void {
    const value = this.value(written);
    const address = this.evaluate(value);
    if (prefix === "r") return this.addMove({ is: "phase", values: [value] }, address);
    const { padding } = this;
    const isFilled = this.isLive && padding?.from === this.address && address >= padding.from && address <= padding.to;
    if (!isFilled) return this.addMove({ is: "origin", values: [value], hasMarker: prefix === "f" }, address);
    const isGap = value.is === "calculation" && value.operation === "add" && value.operands[0] === HERE;
    const count = isGap ? value.operands[1]! : calculation("subtract", value, HERE);
    this.showsOriginal = true;
    this.add({ is: "fill", values: [count, number(FILL_BYTE)] }, address - this.address);
  }

  /** Adds the padding that no `org` has turned into a fill. */
  private fillRest(): void {
    const { padding, address } = this;
    if (padding === undefined || !this.isLive || this.bytesLeft === 0) return;
    const { from, to } = padding;
    this.addMove({ is: "origin", values: [number(from)] }, from);
    this.add({ is: "fill", values: [number(to - from), number(FILL_BYTE)] }, to - from);
    if (address !== to) this.addMove({ is: "phase", values: [number(address)] }, address);
  }

  private repeat({ count: written, body }: Repeat): void {
    const count = this.value(written);
    const rounds = this.evaluate(count);
    if (body.kind === Common.Empty) return;
    if ((!isUnit(body) && body.kind !== Kind.Pair) || (isTruth(count) && this.units.waiting === undefined)) {
      // Such a count is 0 or 1.
      const { isLive } = this;
      if (constantOf(count) === 0) return this.addAsComment();
      const { units } = this;
      this.counter = number(0);
      this.addBranch("if", count, isLive && rounds !== 0);
      this.statement(body);
      if (isLive && rounds === 0) this.units = units;
      return this.addBranch("end", undefined, isLive);
    }
    this.fillRest();
    const { units } = this;
    this.units = {};
    this.counter = { is: "counter" };
    const template = this.captureStatements(false, () => this.statement(body));
    const isKnown = this.isLive || (rounds >= 0 && this.mayReadUnassembled(rounds));
    this.units = units;
    const [only] = template;
    const byte =
      template.length === 1 && only?.is === "data" && only.type === "byte" && only.values.length === 1
        ? only.values[0]!
        : FOREIGN;
    if (units.waiting === undefined && !contains(byte, "foreign", "counter", "here", "text")) {
      return void this.add({ is: "fill", values: [count, byte] }, rounds);
    }
    const repeat = this.add({ is: "repeat", values: [count], body: template, rounds: isKnown ? [] : undefined });
    for (let round = 0; round < rounds && isKnown; round++) {
      this.counter = number(round, String(round));
      repeat.rounds!.push(this.captureStatements(this.isLive, () => this.statement(body)));
    }
  }

  private unit(unit: Unit<Special>): void {
    this.fillRest();
    const list = this.statements;
    const start = list.length;
    const { waiting } = this.units;
    this.units = { last: this.units.last };
    if (unit.kind === Kind.Instruction) this.instruction(unit);
    else if (unit.kind === Kind.Data) this.data(unit);
    else this.insert(unit);
    const first = list.slice(start).find(({ is }) => is !== "label");
    if (first === undefined || (first.is === "binary" && first.assembled?.bytes.length === 0))
      this.units = { ...this.units, waiting };
    else {
      if (waiting) this.addLabel(waiting);
      this.units = { ...this.units, last: { first, list } };
    }
  }

  /** A negative offset counts from the end of the file. */
  private insert({ file, offset, length }: Insert<Special>): void {
    const values = [offset, length].flatMap((each) => (each ? [this.value(each)] : []));
    if (values[0] && this.evaluate(values[0]) < 0) {
      const found = this.unlessItFails(() => this.files.binary(file.text, spanOf(this.line)));
      values[0] = calculation("add", found?.bytes.length ?? FOREIGN, values[0]);
    }
    this.addBinary(file.text, file, values);
  }

  /** Each run of items of one size becomes a statement. */
  private data({ items }: Data<Special>): void {
    for (let start = 0, end = 1; start < items.length; start = end++) {
      const first = items[start]!;
      const type = typeOf(first);
      while (type !== "sine" && end < items.length && typeOf(items[end]!) === type) end++;
      const run = items.slice(start, end);
      if (first.is === "sine") this.add({ is: "foreign" }, this.lengthOf(first.value) * first.type.field.size);
      else if (type === "real")
        this.add(
          { is: "reals", literals: run.map((item) => this.text("value" in item ? item.value : item)) },
          run.length * FLOAT_SIZE,
        );
      else
        this.addData(
          type === "word" ? "word" : "byte",
          run.map((item) => this.item(item)),
        );
    }
  }

  private lengthOf({ period, indexes }: Sine<Special>): number {
    const [count, first, last] = [period, ...(indexes ?? [])].map((each) => this.evaluate(this.value(each)));
    return last === undefined ? count! : last - first! + 1;
  }

  private item(item: DataItem<Special>): IrExpression {
    if ("bytes" in item) return { is: "text", codes: item.bytes, isScreen: item.is === "screen" };
    const value = item.is === "value" ? this.value(item.value) : FOREIGN;
    return item.type.part === "whole" ? value : calculation(`${item.type.part}Byte`, value);
  }
}

function typeOf(item: DataItem<Special>): "byte" | "word" | "real" | "sine" {
  if (item.is === "sine" || item.is === "real") return item.is;
  return item.is === "value" && item.type.field.size === 2 ? "word" : "byte";
}
