// The arguments of a macro. They are worked out at the call, and each has both a value, for `%1`, and a wording, for
// `%$1`.

import { latin1Bytes } from "../../../base/text.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { missingParameter } from "../../../engine/errors.js";
import type { Range } from "../../../source/source.js";
import type { SymbolNode } from "../../../syntax/expression.js";
import { Node } from "../../../syntax/expression.js";
import type { Name } from "../../../syntax/names.js";
import type { MacExpression, Parameter } from "../shared/syntax.js";
import type { Mac65Assembler } from "./assembler.js";
import type { Call } from "./syntax.js";

/** A string, a name, or a call, which stands for its macro's name and a blank. */
type Wording = Uint8Array | Name | Call;

export interface Argument {
  readonly value: number;
  readonly wording: Wording;
  readonly isUnknown: boolean;
  readonly lateName: SymbolNode | undefined;
}

const NO_TEXT = new Uint8Array();

export class Arguments {
  /** That of the last string, name or parameter in the argument at hand, or else in the one before. */
  wording: Wording = NO_TEXT;

  constructor(private readonly assembler: Mac65Assembler) {}

  /** The first stands for `%0`, which is the count of the others. */
  of(call: Call): Argument[] {
    const values = [this.known(call.operands.length, call)];
    for (const operand of call.operands) values.push(this.argumentOf(operand));
    return values;
  }

  valueOf(parameter: Parameter, range: Range): number {
    return this.find(parameter, range)?.value ?? 0;
  }

  textOf(parameter: Parameter, range: Range): Uint8Array {
    const wording = this.find(parameter, range)?.wording ?? NO_TEXT;
    if (wording instanceof Uint8Array) return wording;
    return latin1Bytes(("operands" in wording ? `${wording.name.text} ` : wording.text).toUpperCase());
  }

  private known(value: number, wording: Wording): Argument {
    this.wording = wording;
    return { value, wording, isUnknown: false, lateName: undefined };
  }

  private argumentOf(operand: MacExpression): Argument {
    if (operand.kind === Node.String) return this.known(operand.bytes.length, operand.bytes);
    const { assembler } = this;
    const value = assembler.evaluate(operand);
    return { value, wording: this.wording, isUnknown: assembler.isUnknown, lateName: assembler.lateName };
  }

  /** Undefined after an error. */
  private find({ index }: Parameter, range: Range): Argument | undefined {
    const { assembler } = this;
    const values = assembler.calls.arguments;
    const number = assembler.valueOf(index);
    const argument = values?.[number];
    if (argument !== undefined) {
      this.wording = argument.wording;
      assembler.isUnknown ||= argument.isUnknown;
      assembler.lateName ??= argument.lateName;
    } else if (values) assembler.error(missingParameter(assembler.span(range), number, values.length - 1));
    else {
      const message = "a parameter has a value only in a macro";
      const notes = [{ message: "MAC/65 has no binary numbers: % names a parameter" }];
      assembler.error(new Diagnostic("missing-parameter", message, assembler.span(range), notes));
    }
    return argument;
  }
}
