// Emits `dta` and `ins`.

import { plural } from "../../../base/text.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { outOfRange } from "../../../engine/errors.js";
import type { Range } from "../../../source/source.js";
import type { XasmAssembler } from "./assembler.js";
import { scaledSine } from "./sine.js";
import type { Data, DataType, Insert, Sine, XasmExpression } from "./syntax.js";

export function emitData(assembler: XasmAssembler, { items }: Data): void {
  for (const item of items) {
    assembler.here = assembler.emitter.address;
    if (item.is === "value") emitNumber(assembler, item.type, assembler.evaluate(item.value), item.value);
    else if (item.is === "sine") emitSine(assembler, item.type, item.value);
    else emitBytes(assembler, item.value.bytes);
  }
}

export function emitBytes(assembler: XasmAssembler, bytes: Uint8Array): void {
  if (bytes.length === 0) return;
  assembler.object.beforeBytes();
  assembler.emitter.bytes(bytes);
}

function emitNumber(assembler: XasmAssembler, type: DataType, value: number, range: Range): void {
  if (type === "byte") assembler.checkByte(value, range);
  else assembler.checkWord(value, range);
  assembler.object.beforeBytes();
  if (type === "word") assembler.emitter.word(value);
  else assembler.emitter.byte(type === "high" ? value >> 8 : value);
}

function sineIndex(assembler: XasmAssembler, value: XasmExpression): number {
  const index = assembler.early(value, "an index of a sine");
  if (index >= 0 && index <= 0xffff) return index;
  throw outOfRange(assembler.span(value), "an index of a sine", index, 0, 0xffff);
}

function emitSine(assembler: XasmAssembler, type: DataType, sine: Sine): void {
  const period = assembler.early(sine.period, "the period of a sine");
  if (period <= 0) {
    throw new Diagnostic("out-of-range", `the period is ${period}: it must be 1 or more`, assembler.span(sine.period));
  }
  const [first, last] = sine.indexes?.map((index) => sineIndex(assembler, index)) ?? [];
  const centre = assembler.evaluate(sine.centre);
  const amplitude = assembler.valueOf(sine.amplitude);
  for (let index = first ?? 0; index <= (last ?? period - 1); index++) {
    assembler.countStatements(1);
    emitNumber(assembler, type, centre + scaledSine(amplitude, index, period), sine);
  }
}

/** A negative offset counts from the end of the file. */
export function insertedBytes(assembler: XasmAssembler, { file, offset, length }: Insert): Uint8Array {
  const from = offset ? assembler.early(offset, "the offset") : 0;
  const count = length && assembler.early(length, "the length");
  const { path, bytes } = assembler.binaryNamed(file.text, assembler.span(file));
  const outside = (cause: string, range: Range | undefined): Diagnostic =>
    new Diagnostic("file-range", `${cause}: "${path}" has ${plural(bytes.length, "byte")}`, assembler.span(range));
  const start = from < 0 ? bytes.length + from : from;
  if (start < 0) throw outside(`the offset ${from} lies before the start of the file`, offset);
  if (count === undefined) return bytes.subarray(start);
  if (count <= 0) {
    throw new Diagnostic("out-of-range", `the length is ${count}: it must be 1 or more`, assembler.span(length));
  }
  if (start + count > bytes.length) throw outside(`the file is too short for ${count} from offset ${start}`, length);
  return bytes.subarray(start, start + count);
}
