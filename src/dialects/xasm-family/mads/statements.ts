// What the parser makes of a line of MADS, and what MADS knows of a name. Each leads to the other: a line remembers
// the names that it has read, and a name may stand for a call. Labels, macros, procedures and types share one table.

import { ProgramSymbol, type Scope } from "../../../engine/symbols.js";
import type { Value } from "../../../engine/value.js";
import type { Line, Range, Source } from "../../../source/source.js";
import type { Expression, NameNode } from "../../../syntax/expression.js";

/** What a line does. It is made once, when the line is first assembled, and run in every pass. */
export interface Statement {
  /** Set if all that it does is to emit one unit, to give one name a value, or to define one label. */
  readonly effect?: "bytes" | "name" | "label" | undefined;
  /** For one instruction whose address is a name plus a number: that number. */
  readonly displacement?: number | undefined;
  run(): void;
}

export const NOTHING: Statement = { effect: "bytes", run() {} };

/** An operand of an expression that a feature evaluates, such as `.len name`. */
export interface Leaf {
  evaluate(): Value;
}

export type MadsExpression = Expression<Leaf>;

/** What is known of a directive, an instruction or a pseudo command before its operands are read. */
export interface Word {
  /** One or two sentences, which an editor shows. The CPU's own instructions have none. */
  readonly help?: string;
  /** Whether the statement gives the line's label its meaning. Otherwise the label is the current address. */
  readonly ownsLabel?: boolean;
  /** Whether the word counts in a branch that is not taken, as `.endif` does. */
  readonly countsWhenSkipped?: boolean;
  /** Whether an editor shows the word as an instruction. */
  readonly isInstruction?: boolean;
  /** Whether the word is a label in the first column even with `-f` (mnemonics-in-the-first-column). */
  readonly needsIndent?: boolean;
  /** Whether the current CPU lacks the instruction, so that the word may name something else. */
  isFree?(): boolean;
}

/** A name's value as a line read it. The readings of one line form a list, from the last to the first. */
export interface Reading {
  readonly symbol: MadsSymbol;
  readonly value: number;
  readonly previous: Reading | undefined;
}

/** What a line read when it last ran, and what came of it. */
export interface LineRecord {
  readonly scope: Scope;
  readonly outside: Scope;
  readonly declarationCount: number;
  readonly readings: Reading | undefined;
  /** Where the line stood, if it measured a distance from there, and otherwise -1. */
  readonly address: number;
  readonly displacement: number | undefined;
  readonly symbol: MadsSymbol | undefined;
  /** The value of the symbol, unless that is the current address. */
  readonly value: number | undefined;
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly end: number;
}

export class MadsLine implements Line {
  /** The line to assemble in place of this one, without its block comments and with its continuations. */
  rewritten: MadsLine | undefined = undefined;
  /** Where the statement ends, before any comment. It is -1 until the line has been scanned. */
  codeEnd = -1;
  /** The statements of a line that `\` divides. */
  parts: readonly MadsLine[] | undefined = undefined;
  /** The row of the line's word. It is known once the line has been scanned, even if it is never parsed. */
  directive: Word | undefined = undefined;
  /** The label that stands for the current address. */
  label: NameNode | undefined = undefined;
  statement: Statement | undefined = undefined;
  /** The grammar by which `statement` was read, if that was not the usual one. */
  grammar: object | undefined = undefined;
  /** What the usual grammar made of the line, while another is in force. A procedure that is left out may come back. */
  usualStatement: Statement | undefined = undefined;
  usualLabel: NameNode | undefined = undefined;
  record: LineRecord | undefined = undefined;

  constructor(
    readonly source: Source,
    readonly start: number,
    readonly end: number,
    readonly number: number,
  ) {}
}

export function makeLine(source: Source, start: number, end: number, number: number): MadsLine {
  return new MadsLine(source, start, end, number);
}

/** A statement whose word is no directive, and so names a macro, a procedure or a type. */
export interface Call {
  readonly line: MadsLine;
  readonly name: NameNode;
  /** The text after the name, without blanks around it. */
  readonly operands: Range;
  readonly label: NameNode | undefined;
}

/** What a name does where an instruction belongs. The same object must stand for it in every pass. */
export interface Callee {
  /** Reads one call. The statement is kept for as long as the call's name means this callee. */
  parseCall(call: Call): Statement;
  /** Whether that statement gives the line's label its meaning. */
  readonly ownsLabel?: boolean;
}

/** What a name stands for, if it is more than a label or a constant. Records are a row of one struct's instances. */
export type Role = "procedure" | "parameter" | "struct" | "field" | "records" | "enum" | "array";

export class MadsSymbol extends ProgramSymbol {
  bank = 0;
  /** What `.len` gives. */
  size: number | undefined = undefined;
  /** Where the label's byte is loaded, less where it runs. */
  loadOffset = 0;
  callee: Callee | undefined = undefined;
  /** Whether it is the name of a `.macro` or a `.define`, which has no value. */
  isMacro = false;
  /** Whether it is the name of a `.local`. */
  isArea = false;
  /** Whether it is a label, or its value was worked out from one. */
  isAddress = false;
  /** Whether it takes several values in one pass. */
  isReassigned = false;

  /** Whether it is one known number throughout a pass. */
  get isPlain(): boolean {
    const isType = this.role === "struct" || this.role === "enum";
    return !this.isUnknown && !this.isReassigned && this.relocation === undefined && !this.isMacro && !isType;
  }

  /** An anonymous label is known by its number. */
  override get fullName(): string {
    return /^\d/.test(this.name.text) ? this.scope.prefix + this.name.text : super.fullName;
  }
  role: Role | undefined = undefined;
  /** The number that the label table shows in place of the value. */
  serial: number | undefined = undefined;
}
