// Emits the instructions and data lists that MAC/65 and ATasm share.

import type { Opcode } from "../../../cpu/instruction-set.js";
import { widthFor } from "../../../engine/encoder.js";
import type { Engine } from "../../../engine/engine.js";
import { type Field, uncheckedField } from "../../../engine/fields.js";
import { isKnown, numberOf, type Value } from "../../../engine/value.js";
import { screenCode } from "../../../formats/atari/atascii.js";
import type { Range } from "../../../source/source.js";
import { Node } from "../../../syntax/expression.js";
import { type Data, type Floats, type Instruction, Kind, type MacExpression } from "./syntax.js";

export const END_MARK = 0x80;
const UNCHECKED_BY_SIZE = [0, 1, 2].map(uncheckedField);

/** The points in which the two dialects differ. */
export interface CodeRules {
  readonly byteField: Field;
  /** Whether the `+n` of a data list is checked and cut like a byte. */
  readonly hasByteAddend: boolean;
  /** Which items of `.CBYTE` have their last byte flipped. */
  readonly endMarks: "lastItem" | "strings";
  /** Evaluates an operand to 16 bits. */
  word(operand: MacExpression): Value;
  beforeBytes(range: Range): void;
  /** Sees an operand before it is emitted. Gives false if it is to be stored as it is, without the encoder's checks. */
  reviewOperand(opcode: Opcode, value: Value, statement: Instruction): boolean;
  /** Gives the bytes of an item that is no string, but stands for one. */
  textOf?(item: MacExpression): Uint8Array | undefined;
}

export class CodeWriter {
  constructor(
    private readonly engine: Pick<Engine, "emitter" | "encoder">,
    private readonly rules: CodeRules,
  ) {}

  write(statement: Instruction | Data | Floats): void {
    this.rules.beforeBytes(statement);
    if (statement.kind === Kind.Instruction) this.instruction(statement);
    else if (statement.kind === Kind.Data) this.data(statement);
    else for (const { bytes } of statement.items) this.engine.emitter.bytes(bytes);
  }

  private instruction(statement: Instruction): void {
    const { encoder } = this.engine;
    const { instruction, form, value: operand } = statement;
    const value = operand ? this.rules.word(operand) : 0;
    const opcode = encoder.select(instruction, form, widthFor(value), statement);
    if (operand && this.rules.reviewOperand(opcode, value, statement) && isKnown(value)) {
      return encoder.instruction(opcode, value, operand);
    }
    encoder.opcode(opcode.code);
    encoder.put(UNCHECKED_BY_SIZE[opcode.width]!, value, statement);
  }

  private data({ type, items, addend: written }: Data): void {
    const { rules } = this;
    const { emitter } = this.engine;
    const addend = !written ? 0 : rules.hasByteAddend ? this.byte(written) : numberOf(rules.word(written));
    for (let index = 0; index < items.length; index++) {
      const item = items[index]!;
      if (type === "word" || type === "dbyte") {
        const value = numberOf(rules.word(item)) + addend;
        emitter.word(type === "word" ? value : ((value >> 8) & 0xff) | (value << 8));
        continue;
      }
      const text = item.kind === Node.String ? item.bytes : rules.textOf?.(item);
      if (text) for (const byte of text) emitter.byte((type === "sbyte" ? screenCode(byte) : byte) + addend);
      else emitter.byte((type === "sbyte" ? screenCode(this.byte(item)) : this.byte(item)) + addend);
      if (type !== "cbyte" || text?.length === 0) continue;
      if (rules.endMarks === "strings" ? text : index === items.length - 1)
        emitter.data[emitter.length - 1]! ^= END_MARK;
    }
  }

  private byte(item: MacExpression): number {
    return this.engine.encoder.checked(this.rules.byteField, this.rules.word(item), 0, item) & 0xff;
  }
}
