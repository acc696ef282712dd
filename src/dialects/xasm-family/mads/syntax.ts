// What the parser makes of a line of MADS, and the rows from which it learns the language's words.

import type { Value } from "../../../engine/value.js";
import type { Line, Range, Source } from "../../../source/source.js";
import type { Expression, NameNode } from "../../../syntax/expression.js";
import type { LineParser } from "./parser.js";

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

/** A row of the table of words: a directive, an instruction or a pseudo command. */
export interface Directive {
  /** One or two sentences, which an editor shows. The CPU's own instructions have none. */
  readonly help?: string;
  /** Reads what follows the word. The cursor is just after it, and the line ends before its comment. */
  parse(parser: LineParser, word: Range, label: NameNode | undefined): Statement;
  /** Whether the statement gives the line's label its meaning. Otherwise the label is the current address. */
  readonly ownsLabel?: boolean;
  /** Whether the word counts in a branch that is not taken, as `.endif` does. */
  readonly countsWhenSkipped?: boolean;
  /** Whether an editor shows the word as an instruction. */
  readonly isInstruction?: boolean;
  /** Whether the word is a label in the first column even with `-f` (mnemonics-in-the-first-column). */
  readonly needsIndent?: boolean;
}

/** A row of the table of what may begin an operand: a dotted word such as `.len`, or one sign such as `{`. */
export interface LeafSyntax {
  readonly help?: string;
  /** The cursor is just after the word or sign. */
  parse(parser: LineParser, word: Range): Leaf;
}

/** Reads the lines of a block such as `.enum`. Undefined leaves the line to the usual grammar. */
export type BodyGrammar = (parser: LineParser) => Statement | undefined;

export class MadsLine implements Line {
  /** The line to assemble in place of this one, without its block comments and with its continuations. */
  rewritten: MadsLine | undefined = undefined;
  /** Where the statement ends, before any comment. It is -1 until the line has been scanned. */
  codeEnd = -1;
  /** The statements of a line that `\` divides. */
  parts: readonly MadsLine[] | undefined = undefined;
  /** The row of the line's word. It is known once the line has been scanned, even if it is never parsed. */
  directive: Directive | undefined = undefined;
  /** The label that stands for the current address. */
  label: NameNode | undefined = undefined;
  statement: Statement | undefined = undefined;
  /** The grammar by which `statement` was read, if that was not the usual one. */
  grammar: BodyGrammar | undefined = undefined;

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
