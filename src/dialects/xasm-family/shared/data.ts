// Emits `dta` and `ins`.

import { plural } from "../../../base/text.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { Engine } from "../../../engine/engine.js";
import { derivedValue, numberOf, UNKNOWN, type Value } from "../../../engine/value.js";
import type { Line, Range } from "../../../source/source.js";
import { scaledSine } from "./sine.js";
import type { DataItem, DataType, Insert, Sine } from "./syntax.js";
import { partOf } from "./values.js";
import type { XexBlocks } from "./xex-blocks.js";

export type EngineParts<S> = Pick<
  Engine<Line, S>,
  "position" | "report" | "emitter" | "evaluator" | "encoder" | "reader" | "budget"
>;

export class DataEmitter<S> {
  constructor(
    private readonly engine: EngineParts<S>,
    private readonly blocks: Pick<XexBlocks, "beforeBytes">,
  ) {}

  emitItem(item: DataItem<S>): void {
    if (item.is === "value") this.emitNumber(item.type, this.engine.evaluator.evaluate(item.value), item.value);
    else if (item.is === "sine") this.emitSine(item.type, item.value);
    else this.emitBytes(item.bytes);
  }

  emitBytes(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    this.blocks.beforeBytes();
    this.engine.emitter.bytes(bytes);
  }

  /** The bytes that an `ins` stands for. A negative offset counts from the end of the file. */
  insertedBytes({ file, offset, length }: Insert<S>): Uint8Array {
    const { evaluator, reader, position } = this.engine;
    const from = offset ? evaluator.requireConstant(offset, "the offset") : 0;
    const count = length && evaluator.requireConstant(length, "the length");
    const { path, bytes } = reader.findBinary(file.text, position.span(file));
    const outside = (cause: string, range: Range | undefined): Diagnostic =>
      new Diagnostic("file-range", `${cause}: "${path}" has ${plural(bytes.length, "byte")}`, position.span(range));
    const start = from < 0 ? bytes.length + from : from;
    if (start < 0) throw outside(`the offset ${from} lies before the start of the file`, offset);
    if (count === undefined) return bytes.subarray(start);
    this.requirePositive(count, "the length", length!);
    if (start + count > bytes.length) throw outside(`the file is too short for ${count} from offset ${start}`, length);
    return bytes.subarray(start, start + count);
  }

  private emitNumber({ field, part }: DataType, value: Value, range: Range): void {
    const { encoder, emitter } = this.engine;
    const stored = partOf(encoder.checked(field, value, 0, range), part);
    this.blocks.beforeBytes();
    for (let index = 0; index < field.size; index++) emitter.byte(stored >> (8 * index));
  }

  private emitSine(type: DataType, sine: Sine<S>): void {
    const { evaluator, budget } = this.engine;
    const period = evaluator.requireConstant(sine.period, "the period of a sine");
    this.requirePositive(period, "the period", sine.period);
    const indexes = sine.indexes?.map((index) => evaluator.requireInRange(index, "an index of a sine", 0, 0xffff));
    const [first, last] = indexes ?? [0, period - 1];
    const [centre, amplitude] = [evaluator.evaluate(sine.centre), evaluator.evaluate(sine.amplitude)];
    let hasFailed = false;
    for (let index = first!; index <= last!; index++) {
      budget.spend(1);
      const number = numberOf(centre) + scaledSine(numberOf(amplitude), index, period);
      // One value that is out of range is error enough for the table.
      this.emitNumber(type, hasFailed ? UNKNOWN : derivedValue(number, centre, amplitude), sine);
      hasFailed ||= number < type.field.lowest || number > type.field.highest;
    }
  }

  private requirePositive(value: number, what: string, range: Range): void {
    if (value > 0) return;
    throw new Diagnostic("out-of-range", `${what} is ${value}: it must be 1 or more`, this.engine.position.span(range));
  }
}
