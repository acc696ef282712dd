// What the parser makes of a line of xasm. All of it is read-only, and reused by both passes and every repetition.

import { Form } from "../../../cpu/modes.js";
import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { Line, Range } from "../../../source/source.js";
import type { Expression } from "../../../syntax/expression.js";
import type { Name } from "../../../syntax/names.js";
import type { Command } from "./commands.js";

export interface XasmLine extends Line {
  /** It starts the line. */
  label: Name | undefined;
  /** Undefined until the line is first reached. */
  statement: Statement | undefined;
}

/** `#`, the repeat counter; a hardware register; or the first byte of something in braces. */
export type Special = "counter" | Register | Instruction | Insert;

/** `^2f`: the chip, 0 to 4, times 16, plus the register. */
export type Register = number;

export type XasmExpression = Expression<Special>;

export enum Kind {
  Empty,
  Invalid,
  Settled,
  Instruction,
  Pair,
  Repeat,
  Data,
  Insert,
  Equate,
  Origin,
  Vector,
  Include,
  End,
  Options,
  Assertion,
  Condition,
}

export type BytePart = "whole" | "low" | "high";

export interface Operand extends Range {
  readonly form: Form;
  /** Undefined for `@`, and for the short forms in braces. */
  readonly value: XasmExpression | undefined;
  /** Which of `#`, `<` and `>` began an immediate operand. */
  readonly part: BytePart;
  /** 1 after `z:`, 2 after `a:`. */
  readonly width: 1 | 2 | undefined;
  /** What is added to the index register afterwards, as in `table,x+`. */
  readonly step: -1 | 0 | 1;
  /** Whether the index register is first loaded with zero, as in `(pointer),0`. */
  readonly clearsIndex: boolean;
}

/** A 6502 instruction or a pseudo command. The range of a statement is that of its name. */
export interface Instruction extends Range {
  readonly kind: Kind.Instruction;
  readonly command: Command;
  readonly operand: Operand | undefined;
  /** Of a move. */
  readonly destination: Operand | undefined;
}

export type DataType = "byte" | "word" | "low" | "high";

export interface Sine extends Range {
  readonly centre: XasmExpression;
  readonly amplitude: XasmExpression;
  readonly period: XasmExpression;
  readonly indexes: readonly [first: XasmExpression, last: XasmExpression] | undefined;
}

export type DataItem =
  | { readonly is: "value"; readonly type: DataType; readonly value: XasmExpression }
  | { readonly is: "sine"; readonly type: DataType; readonly value: Sine }
  | { readonly is: "bytes"; readonly type: "text" | "screen" | "real"; readonly value: Range & Bytes };

interface Bytes {
  readonly bytes: Uint8Array;
}

export interface Data extends Range {
  readonly kind: Kind.Data;
  readonly items: readonly DataItem[];
}

export interface FileName extends Range {
  readonly text: string;
}

export interface Insert extends Range {
  readonly kind: Kind.Insert;
  readonly file: FileName;
  readonly offset: XasmExpression | undefined;
  readonly length: XasmExpression | undefined;
}

/** What is kept of a unit that gives the same bytes wherever and whenever it runs: their place in the first pass. */
export interface Settled {
  readonly kind: Kind.Settled;
  readonly offset: number;
  readonly length: number;
}

/** What a skip goes over and a repeat goes back to. Only these may be paired or repeated. */
export type Unit = Instruction | Data | Insert;

export interface Pair extends Range {
  readonly kind: Kind.Pair;
  readonly members: readonly Unit[];
}

export interface Repeat extends Range {
  readonly kind: Kind.Repeat;
  readonly count: XasmExpression;
  readonly body: Statement;
}

/** `a:` forces a header, `f:` also puts $FF $FF before it, and `r:` leaves the load address alone. */
export type OriginPrefix = "a" | "f" | "r" | undefined;

export interface Origin extends Range {
  readonly kind: Kind.Origin;
  readonly prefix: OriginPrefix;
  readonly value: XasmExpression;
}

export interface Vector extends Range {
  readonly kind: Kind.Vector;
  readonly vector: number;
  readonly prefix: OriginPrefix;
  readonly value: XasmExpression;
}

export interface Condition extends Range {
  readonly kind: Kind.Condition;
  readonly word: "ift" | "eli" | "els" | "eif";
  /** A fault in it counts only if the answer matters. */
  readonly test: XasmExpression | Diagnostic | undefined;
}

/** The letters of `opt`. */
export interface Switches {
  /** Fill gaps with $FF. */
  readonly f: boolean;
  /** Hardware registers of the Atari 5200. */
  readonly g: boolean;
  /** Write block headers. */
  readonly h: boolean;
  readonly l: boolean;
  /** Write to the object file. */
  readonly o: boolean;
  /** Warn of unused labels. */
  readonly u: boolean;
}

export type Statement =
  | Unit
  | Settled
  | Pair
  | Repeat
  | Origin
  | Vector
  | Condition
  | { readonly kind: Kind.Empty }
  | { readonly kind: Kind.Invalid; readonly diagnostic: Diagnostic; readonly countsWhenSkipped: boolean }
  | (Range & { readonly kind: Kind.Equate | Kind.Assertion; readonly value: XasmExpression })
  | (Range & { readonly kind: Kind.Include; readonly file: FileName })
  | (Range & { readonly kind: Kind.End })
  | (Range & { readonly kind: Kind.Options; readonly switches: Partial<Switches> });

export function isUnit(statement: Statement): statement is Unit {
  return statement.kind === Kind.Instruction || statement.kind === Kind.Data || statement.kind === Kind.Insert;
}

/** Of an operand that clears or steps its index. */
export function indexRegisterOf({ form }: Operand): "x" | "y" {
  return form === Form.AddressX || form === Form.IndirectX ? "x" : "y";
}
