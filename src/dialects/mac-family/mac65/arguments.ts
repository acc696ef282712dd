// The arguments of a macro. They are evaluated at the call, and each has both a value, for `%1`, and a text, for `%$1`.

import { latin1Bytes } from "../../../base/text.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { Engine } from "../../../engine/engine.js";
import { missingParameter } from "../../../engine/errors.js";
import { derivedValue, numberOf, type Value } from "../../../engine/value.js";
import type { Range } from "../../../source/source.js";
import { Node } from "../../../syntax/expression.js";
import type { Parameter } from "../shared/syntax.js";
import type { Argument, Calls } from "./calls.js";
import type { Call } from "./syntax.js";

const NO_TEXT = new Uint8Array();

export class Arguments {
  /** The last string, name or parameter that was evaluated, which becomes the text of the current argument. */
  lastText: Argument["text"] = NO_TEXT;

  constructor(
    private readonly engine: Pick<Engine, "evaluator" | "position" | "report">,
    private readonly calls: Calls,
  ) {}

  /** The first argument stands for `%0`, which is the count of the others. */
  of(call: Call): Argument[] {
    this.lastText = call;
    const values: Argument[] = [{ value: call.operands.length, text: call }];
    for (const operand of call.operands) {
      if (operand.kind === Node.String) this.lastText = operand.bytes;
      const value = operand.kind === Node.String ? operand.bytes.length : this.engine.evaluator.evaluate(operand);
      values.push({ value, text: this.lastText });
    }
    return values;
  }

  valueOf({ index }: Parameter, range: Range): Value {
    const number = this.engine.evaluator.evaluate(index);
    const value = this.find(numberOf(number), range)?.value ?? 0;
    return typeof number === "number" ? value : derivedValue(numberOf(value), number, value);
  }

  textOf({ index }: Parameter, range: Range): Uint8Array {
    const text = this.find(numberOf(this.engine.evaluator.evaluate(index)), range)?.text ?? NO_TEXT;
    if (text instanceof Uint8Array) return text;
    return latin1Bytes(("operands" in text ? `${text.name.text} ` : text.text).toUpperCase());
  }

  /** Gives undefined after an error. */
  private find(number: number, range: Range): Argument | undefined {
    const { position, report } = this.engine;
    const values = this.calls.arguments;
    const argument = values?.[number];
    if (argument !== undefined) this.lastText = argument.text;
    else if (values) report.error(missingParameter(position.span(range), number, values.length - 1));
    else {
      const message = "a parameter has a value only in a macro";
      const notes = [{ message: "MAC/65 has no binary numbers: % names a parameter" }];
      report.error(new Diagnostic("missing-parameter", message, position.span(range), notes));
    }
    return argument;
  }
}
