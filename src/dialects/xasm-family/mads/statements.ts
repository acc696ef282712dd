// What the parser makes of a line of MADS.

import type { Value } from "../../../engine/value.js";
import type { Line, Range, Source } from "../../../source/source.js";
import type { Expression, NameNode } from "../../../syntax/expression.js";

/** What a line does. It is made once, when the line is first assembled, and run in every pass. */
export interface Statement {
  run(): void;
}

export const NOTHING: Statement = { run() {} };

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
