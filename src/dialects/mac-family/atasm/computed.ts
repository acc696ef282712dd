// The directives that work out more than an integer expression: sines, reals and the texts of messages.

import { hex, lowerHex } from "../../../base/text.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { Engine } from "../../../engine/engine.js";
import { divisionByZero } from "../../../engine/errors.js";
import { isKnown, numberOf } from "../../../engine/value.js";
import { textOf } from "../../../source/source.js";
import { Node } from "../../../syntax/expression.js";
import type { Operation } from "../../../syntax/operators.js";
import type { MacExpression } from "../shared/syntax.js";
import type { Labels } from "./labels.js";
import type { Message, Reals, Wave } from "./syntax.js";

/** ATasm has only these digits. With more, the values next to a half would be cut otherwise. */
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
export function emitWave(emitter: Engine["emitter"], labels: Labels, { shape, part, ...wave }: Wave): string {
  const [angle = 0, steps = 0, scale = 0] = [wave.angle, wave.steps, wave.scale].map((each) =>
    numberOf(labels.word(each)),
  );
  // A half is added and the sum cut towards zero, so negative values land one too near it.
  const word = (Math[shape]((angle * 2 * SHORT_PI) / steps) * scale + 0.5) | 0;
  const value = part === "word" ? word : (part === "high" ? word >> 8 : word) & 0xff;
  if (part === "word") emitter.word(value);
  else emitter.byte(value);
  return ` ;(${angle},${steps},${scale})=\t${value} 0x${hex(value >>> 0, part === "word" ? 4 : 2)}`;
}

/** Gives what the trace shows after the line. */
export function emitReals(
  { emitter, position, report }: Pick<Engine, "emitter" | "position" | "report">,
  labels: Labels,
  { type, items }: Reals,
): string {
  let isItemKnown = true;
  const fail = (error: Diagnostic): number => {
    if (isItemKnown) report.error(error);
    isItemKnown = false;
    return 0;
  };
  const realValue = (node: MacExpression): number => {
    if (node.kind === Node.Number) return node.value;
    if (node.kind !== Node.Unary && node.kind !== Node.Binary) {
      const value = labels.evaluate(node);
      isItemKnown &&= isKnown(value);
      return (numberOf(value) << 16) >> 16;
    }
    const apply = REAL_ARITHMETIC[node.operator.operation];
    if (apply === undefined) {
      const notes = [{ message: "reals have + - * / = <> <= and >=" }];
      return fail(new Diagnostic("syntax", `${node.operator.spelling} takes no reals`, position.span(node), notes));
    }
    if (node.kind === Node.Unary) return apply(realValue(node.operand), 0);
    const result = apply(realValue(node.left), realValue(node.right));
    return Number.isFinite(result) ? result : fail(divisionByZero(position.span(node)));
  };
  const values = items.map((item) => {
    isItemKnown = true;
    const value = Math.fround(realValue(item)) | 0;
    if (type === "dbyte") emitter.byte(value >> 8);
    if (type === "word") emitter.word(value);
    else emitter.byte(value);
    return value;
  });
  const [first = 0] = values;
  return ` ${first} ${(first >>> 0).toString(16)}`;
}

/** Gives the text with its quotes, and with `{{*}}` and `{{%n}}` filled in. */
export function messageText(
  position: Engine["position"],
  labels: Labels,
  here: number,
  { type, text, values }: Message,
): string {
  if (text === undefined) return type === "guard" ? "the condition of .GUARD does not hold" : `.${type.toUpperCase()}`;
  const numbers = values.map((value) => numberOf(labels.word(value)));
  return textOf(position.span(text)).replace(/\{\{(?:\*|%(\d+))\}\}/g, (written, index: string | undefined) => {
    const value = index === undefined ? here : numbers[Number(index) - 1];
    return value === undefined ? written : `$${lowerHex(value)}`;
  });
}
