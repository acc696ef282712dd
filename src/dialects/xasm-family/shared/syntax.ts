// The statements that emit bytes, as xasm and its relatives write them. `S` is a dialect's own type of leaf in an
// expression. All of this is read-only, and is reused by every pass and repetition.

import { Form } from "../../../cpu/modes.js";
import type { Field } from "../../../engine/fields.js";
import type { FileName } from "../../../engine/statements.js";
import type { Range } from "../../../source/source.js";
import type { Expression } from "../../../syntax/expression.js";
import type { Command } from "./commands.js";

/** The kinds of statement that the family has beside the engine's. The range of a statement is that of its name. */
export enum Kind {
  Instruction,
  Data,
  Insert,
  Pair,
  Repeat,
  Equate,
  Origin,
  Vector,
  End,
  Options,
  Assertion,
}

export type BytePart = "whole" | "low" | "high";

export interface Operand<S = unknown> extends Range {
  readonly form: Form;
  /** There is no value in `@`, nor in the short forms that braces allow. */
  readonly value: Expression<S> | undefined;
  /** Which of `#`, `<` and `>` began an immediate operand. */
  readonly part: BytePart;
  /** The width is 1 after `z:`, and 2 after `a:`. */
  readonly width: 1 | 2 | undefined;
  /** What is added to the index register afterwards, as in `table,x+`. */
  readonly step: -1 | 0 | 1;
  /** Whether the index register is first loaded with zero, as in `(pointer),0`. */
  readonly clearsIndex: boolean;
}

/** A 6502 instruction or a pseudo command. */
export interface Instruction<S> extends Range {
  readonly kind: Kind.Instruction;
  readonly command: Command;
  readonly operand: Operand<S> | undefined;
  /** The second operand of a move. */
  readonly destination: Operand<S> | undefined;
}

/** How `dta` stores a number. The field checks the whole value, and holds the part. */
export interface DataType {
  readonly field: Field;
  readonly part: BytePart;
}

export interface Sine<S> extends Range {
  readonly centre: Expression<S>;
  readonly amplitude: Expression<S>;
  readonly period: Expression<S>;
  readonly indexes: readonly [first: Expression<S>, last: Expression<S>] | undefined;
}

export type DataItem<S> =
  | { readonly is: "value"; readonly type: DataType; readonly value: Expression<S> }
  | { readonly is: "sine"; readonly type: DataType; readonly value: Sine<S> }
  | (Range & { readonly is: "text" | "screen" | "real"; readonly bytes: Uint8Array });

export interface Data<S> extends Range {
  readonly kind: Kind.Data;
  readonly items: readonly DataItem<S>[];
}

export interface Insert<S> extends Range {
  readonly kind: Kind.Insert;
  readonly file: FileName;
  readonly offset: Expression<S> | undefined;
  readonly length: Expression<S> | undefined;
}

/** A unit is what a skip goes over and a repeat goes back to. */
export type Unit<S> = Instruction<S> | Data<S> | Insert<S>;

/** Units whose names are joined by colons, and that share their operands, as in `lda:sta`. */
export interface Pair<S> extends Range {
  readonly kind: Kind.Pair;
  readonly members: readonly Unit<S>[];
}

export function isUnit(statement: { readonly kind: number }): statement is Unit<unknown> {
  return statement.kind === Kind.Instruction || statement.kind === Kind.Data || statement.kind === Kind.Insert;
}

/** The register that an operand clears or steps. */
export function indexRegisterOf({ form }: { readonly form: Form }): "x" | "y" {
  return form === Form.AddressX || form === Form.IndirectX ? "x" : "y";
}
