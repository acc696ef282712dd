// The directives that work out more than an integer expression: sines, reals and the texts of messages.

import { hex, lowerHex } from "../../../base/text.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { divisionByZero } from "../../../engine/errors.js";
import { textOf } from "../../../source/source.js";
import { Node } from "../../../syntax/expression.js";
import type { Operation } from "../../../syntax/operators.js";
import type { MacExpression } from "../shared/syntax.js";
import type { AtasmAssembler } from "./assembler.js";
import type { Message, Reals, Wave } from "./syntax.js";

/** As many digits as ATasm has: with more, the values next to a half would be cut otherwise. */
// biome-ignore lint/suspicious/noApproximativeNumericConstant: see above
const SHORT_PI = 3.14159265359;

const REAL_ARITHMETIC: Partial<Record<Operation, (left: number, right: number) => number>> = {
  negate: (value) => -value,
  add: (left, right) => left + right,
  subtract: (left, right) => left - right,
  multiply: (left, right) => left * right,
  divide: (left, right) => left / right,
  equal: (left, right) => +(left === right),
  unequal: (left, right) => +(left !== right),
  atMost: (left, right) => +(left <= right),
  atLeast: (left, right) => +(left >= right),
};

/** Gives what the trace shows after the line. */
export function emitWave(assembler: AtasmAssembler, { shape, part, ...wave }: Wave): string {
  const [angle, steps, scale] = [assembler.word(wave.angle), assembler.word(wave.steps), assembler.word(wave.scale)];
  // A half is added and the sum cut towards zero, so negative values land one too near it.
  const word = (Math[shape]((angle * 2 * SHORT_PI) / steps) * scale + 0.5) | 0;
  const value = part === "word" ? word : (part === "high" ? word >> 8 : word) & 0xff;
  if (part === "word") assembler.emitter.word(value);
  else assembler.emitter.byte(value);
  return ` ;(${angle},${steps},${scale})=\t${value} 0x${hex(value >>> 0, part === "word" ? 4 : 2)}`;
}

function realValue(assembler: AtasmAssembler, node: MacExpression): number {
  if (node.kind === Node.Number) return node.value;
  if (node.kind !== Node.Unary && node.kind !== Node.Binary) return (assembler.valueOf(node) << 16) >> 16;
  const apply = REAL_ARITHMETIC[node.operator.operation];
  if (apply === undefined) {
    const notes = [{ message: "reals have + - * / = <> <= and >=" }];
    return assembler.noValue(
      new Diagnostic("syntax", `${node.operator.spelling} takes no reals`, assembler.span(node), notes),
    );
  }
  if (node.kind === Node.Unary) return apply(realValue(assembler, node.operand), 0);
  const result = apply(realValue(assembler, node.left), realValue(assembler, node.right));
  if (Number.isFinite(result)) return result;
  return assembler.noValue(divisionByZero(assembler.span(node)));
}

/** Gives what the trace shows after the line. */
export function emitReals(assembler: AtasmAssembler, { type, items }: Reals): string {
  const values = items.map((item) => {
    assembler.isUnknown = false;
    const value = Math.fround(realValue(assembler, item)) | 0;
    if (type === "dbyte") assembler.emitter.byte(value >> 8);
    if (type === "word") assembler.emitter.word(value);
    else assembler.emitter.byte(value);
    return value;
  });
  const [first = 0] = values;
  return ` ${first} ${(first >>> 0).toString(16)}`;
}

/** The text with its quotes, and with `{{*}}` and `{{%n}}` filled in. */
export function messageText(assembler: AtasmAssembler, { type, text, values }: Message): string {
  if (text === undefined) return type === "guard" ? "the condition of .GUARD does not hold" : `.${type.toUpperCase()}`;
  const numbers = values.map((value) => assembler.word(value));
  return textOf(assembler.span(text)).replace(/\{\{(?:\*|%(\d+))\}\}/g, (written, index: string | undefined) => {
    const value = index === undefined ? assembler.here : numbers[Number(index) - 1];
    return value === undefined ? written : `$${lowerHex(value)}`;
  });
}
