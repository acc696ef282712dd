// The directives that emit data: `dta`, `.byte` and its wider kin, and the short ones such as `.by` and `.he`.

import type { ByteBuffer } from "../../../../base/byte-buffer.js";
import { Char, isQuote } from "../../../../base/characters.js";
import { LIMITS } from "../../../../base/limits.js";
import { type Value, withNumber } from "../../../../engine/value.js";
import { screenCode } from "../../../../formats/atari/atascii.js";
import type { Range } from "../../../../source/source.js";
import { scaledSine } from "../../shared/sine.js";
import { BYTE } from "../../shared/values.js";
import type { Feature, MadsAssembler } from "../assembler.js";
import type { Layout } from "../output/layout.js";
import type { Relocations } from "../output/relocations.js";
import type { LineParser } from "../parser.js";
import type { Directive, MadsExpression, Statement } from "../syntax.js";
import {
  type DataItem,
  type DataType,
  HIGH_FIRST_WORD,
  PLAIN_BYTE,
  PLAIN_DWORD,
  PLAIN_LONG,
  PLAIN_WORD,
  parseBits,
  parseHexByte,
  parseItems,
  parseList,
  parseReal,
  parseText,
  plainBytes,
  type Table,
} from "./data-parser.js";

function commodoreScreenCode(byte: number): number {
  if (byte >= 0x61 && byte <= 0x7a) return byte - 0x60;
  return byte === 0x40 || (byte >= 0x5b && byte <= 0x5f) ? byte - 0x40 : byte === 0x60 ? 0x40 : byte;
}

export class Data implements Feature {
  readonly directives: Record<string, Directive> = {
    dta: this.row(
      (parser) => parseItems(parser, PLAIN_BYTE),
      "Emit bytes, words a(), longs t(), double words f(), parts l() h() m() g(), text, or sin(), cos() and rnd() tables.",
    ),
    ".byte": this.typed(PLAIN_BYTE, "Emit bytes, or text: ATASCII in single quotes, and screen codes in double ones."),
    ".word": this.typed(PLAIN_WORD, "Emit each value as two bytes, low first."),
    ".long": this.typed(PLAIN_LONG, "Emit each value as three bytes, low first."),
    ".dword": this.typed(PLAIN_DWORD, "Emit each value as four bytes, low first."),
    ".dbyte": this.typed(HIGH_FIRST_WORD, "Emit each value as two bytes, high first."),
    ".by": this.shortBytes(
      "plain",
      "Emit bytes and text, with blanks between. A first value with a sign is added to all.",
    ),
    ".sb": this.shortBytes("screen", "Emit bytes and text as screen codes, as .by does."),
    ".cb": this.shortBytes(
      "marked",
      "Emit bytes and text as .by does, with the last character of each string inverted.",
    ),
    ".wo": this.shortRow(
      (parser) => parseList(parser, () => shortItem(parser, PLAIN_WORD, false)),
      "Emit words, with blanks between.",
    ),
    ".he": this.shortRow(
      (parser) => parseList(parser, () => parseHexByte(parser)),
      "Emit bytes that are written in hex.",
    ),
    ".bi": this.shortRow((parser) => [parseBits(parser)], "Emit binary digits as one stream of bits."),
    ".fl": this.shortRow((parser) => parseList(parser, () => parseReal(parser)), "Emit the Atari's six-byte reals."),
    ".cbm": this.shortRow((parser) => {
      parser.skipBlanks();
      const bytes = parser.string().map(commodoreScreenCode);
      parser.skipComment();
      return [plainBytes(bytes)];
    }, "Emit one string as Commodore screen codes."),
  };
  readonly leaves = {
    ".rnd": {
      help: "A number from 0 to 255 that looks random.",
      parse: () => ({ evaluate: () => this.random(0x100) }),
    },
  };
  private randomState = 0;

  constructor(
    private readonly mads: MadsAssembler,
    private readonly layout: Layout,
    private readonly relocations: Relocations,
  ) {}

  startPass(): void {
    this.randomState = 1;
  }

  /** A number from 0 to below the count. Every pass and every build gets the same ones, so that output can be compared. */
  private random(count: number): number {
    this.randomState = (Math.imul(this.randomState, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.randomState / 2 ** 32) * count);
  }

  emit(items: readonly DataItem[]): void {
    const start = this.layout.beginUnit();
    this.write(items, this.mads.engine.emitter);
    this.layout.endUnit(start);
  }

  write(items: readonly DataItem[], to: ByteBuffer): void {
    for (let index = 0; index < items.length; index++) {
      const item = items[index]!;
      if (item.is === "value") this.writeNumber(item.type, this.mads.evaluate(item.value), item.value, to);
      else if (item.is !== "bytes") this.writeTable(item, to);
      else if (item.offset === undefined) to.copy(item.bytes, 0, item.bytes.length);
      else {
        const offset = this.byteOf(item.offset);
        to.bytes(item.bytes.map((byte) => byte + offset));
      }
    }
  }

  writeNumber({ field, shift, part, isHighFirst }: DataType, value: Value, range: Range, to: ByteBuffer): void {
    const { encoder, emitter } = this.mads.engine;
    const { size } = field;
    const isRelocated = typeof value !== "number" && to === emitter && !isHighFirst;
    const stored = isRelocated ? withNumber(value, this.relocations.note(value, size, part)) : value;
    const number = encoder.checked(field, stored, 0, range) >> shift;
    for (let index = 0; index < size; index++) to.byte(number >> (8 * (isHighFirst ? size - 1 - index : index)));
  }

  byteOf(expression: MadsExpression): number {
    return this.mads.engine.encoder.checked(BYTE, this.mads.evaluate(expression), 0, expression);
  }

  private writeTable(table: Table, to: ByteBuffer): void {
    const { mads, layout } = this;
    const [first, second, length, from, last] = table.arguments;
    const [base, scale] = [mads.number(first!), mads.number(second!)];
    const count = layout.inRange(length!, table.is === "rnd" ? "the length" : "the period", 1, LIMITS.statements);
    const [start, end] = from ? [mads.number(from), mads.number(last!)] : [0, count - 1];
    mads.engine.budget.spend(Math.max(end - start, 0));
    for (let index = start; index <= end; index++) {
      const offset = table.is === "rnd" ? this.random(scale - base + 1) : scaledSine(scale, index, count, table.is);
      this.writeNumber(table.type, base + offset, table, to);
    }
  }

  private row(read: (parser: LineParser) => readonly DataItem[], help: string): Directive {
    return { help, parse: (parser) => new DataStatement(this, read(parser)) };
  }

  private shortRow(read: (parser: LineParser) => readonly DataItem[], help: string): Directive {
    return { help, parse: (parser) => this.needingNoOrigin(new DataStatement(this, read(parser))) };
  }

  private needingNoOrigin(statement: Statement): Statement {
    const emit = () => statement.run();
    return { effect: statement.effect, run: () => this.layout.allowingNoOrigin(emit) };
  }

  /** Without items, these emit one zero. */
  private typed(type: DataType, help: string): Directive {
    const zero = plainBytes(new Uint8Array(type.field.size));
    return this.row((parser) => (parser.peekPastBlanks() === Char.End ? [zero] : parseItems(parser, type)), help);
  }

  private shortBytes(style: "plain" | "screen" | "marked", help: string): Directive {
    const parse: Directive["parse"] = (parser) => {
      const sign = parser.peekPastBlanks();
      const items = parseList(parser, () => shortItem(parser, PLAIN_BYTE, style === "marked"));
      const hasOffset = (sign === Char.Plus || sign === Char.Minus) && items.length > 1;
      if (!hasOffset && style !== "screen") return this.needingNoOrigin(new DataStatement(this, items));
      return this.needingNoOrigin({ run: () => this.emitChanged(items, hasOffset, style === "screen") });
    };
    return { help, parse };
  }

  private emitChanged(items: readonly DataItem[], hasOffset: boolean, isScreen: boolean): void {
    const { emitter } = this.mads.engine;
    const start = this.layout.beginUnit();
    const [first] = items;
    const offset = hasOffset && first?.is === "value" ? this.byteOf(first.value) : 0;
    const from = emitter.length;
    this.write(hasOffset ? items.slice(1) : items, emitter);
    const { data, length } = emitter;
    for (let at = from; at < length; at++) data[at] = (isScreen ? screenCode(data[at]!) : data[at]!) + offset;
    this.layout.endUnit(start);
  }
}

class DataStatement implements Statement {
  readonly effect: Statement["effect"];

  constructor(
    private readonly data: Data,
    private readonly items: readonly DataItem[],
  ) {
    this.effect = items.some(({ is }) => is === "rnd") ? undefined : "bytes";
  }

  run(): void {
    this.data.emit(this.items);
  }
}

/** Here a string is ATASCII in either kind of quotes. */
function shortItem(parser: LineParser, type: DataType, invertsLast: boolean): DataItem {
  return isQuote(parser.peek())
    ? parseText(parser, false, invertsLast)
    : { is: "value", type, value: parser.expression() };
}
