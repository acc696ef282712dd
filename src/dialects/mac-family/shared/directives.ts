// The directives that read alike in MAC/65 and ATasm: for each, a sentence of help and what follows its name.

import { displayText } from "../../../base/text.js";
import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { BranchWord } from "../../../engine/conditionals.js";
import { Common, type Named } from "../../../engine/statements.js";
import type { Range } from "../../../source/source.js";
import type { StringNode } from "../../../syntax/expression.js";
import type { DirectiveSyntax } from "../../../syntax/expression-parser.js";
import { type Data, type DataType, Kind, type MacExpression, type Move, type Statement } from "./syntax.js";

/** The operands that these directives ask for. Each dialect reads them in its own way. */
export interface OperandReader {
  attempt<Result>(read: () => Result): Result | Diagnostic;
  /** Reads an expression after which the statement has nothing more. */
  soleOperand(): MacExpression;
  /** Reads the operand of `.IF`. */
  condition(): MacExpression;
  data(type: DataType, directive: Range): Data;
  floats(directive: Range): Statement<never>;
  fileName(): StringNode;
  macroName(): Named;
}

type Directive = DirectiveSyntax<OperandReader, Statement<never>>;

export const FAMILY_DIRECTIVES = {
  "*=": { parse: move(Kind.Origin), help: "Set the address of what follows." },
  ".byte": { parse: data("byte"), help: "Emit bytes and strings. A first item +n is added to each byte." },
  ".cbyte": { parse: data("cbyte"), help: "Emit bytes and strings, and flip bit 7 to mark the end." },
  ".dbyte": { parse: data("dbyte"), help: "Emit words, high byte first." },
  ".ds": { parse: move(Kind.Storage), help: "Reserve this many bytes, and store nothing in them." },
  ".else": { parse: branch("else"), help: "Assemble what follows if no branch before was taken." },
  ".endif": { parse: branch("end"), help: "End a condition." },
  ".endm": { parse: (_, name) => ({ kind: Common.MacroEnd, ...name }), help: "End the definition of a macro." },
  ".float": {
    parse: (parser, name) => parser.floats(name),
    help: "Emit numbers in the Atari's six-byte floating point.",
  },
  ".if": { parse: branch("if"), help: "Assemble what follows if the value is not 0." },
  ".include": { parse: include, help: "Assemble another source here." },
  ".local": {
    parse: (_, name) => ({ kind: Kind.Local, ...name }),
    help: "Begin a new region for the names that start with a question mark.",
  },
  ".macro": {
    parse: (parser, name) => ({ kind: Common.MacroStart, ...name, title: parser.attempt(() => parser.macroName()) }),
    help: "Define a macro up to .ENDM. In it %1 is the first parameter, %$1 its text and %0 their count.",
  },
  ".sbyte": { parse: data("sbyte"), help: "Emit bytes and strings as screen codes." },
  ".word": { parse: data("word"), help: "Emit words, low byte first." },
} satisfies Record<string, Directive>;

function include(parser: OperandReader, name: Range): Statement<never> {
  const { start, end, bytes } = parser.fileName();
  return { kind: Common.Include, ...name, file: { start, end, text: displayText(bytes) } };
}

function data(type: DataType): Directive["parse"] {
  return (parser, name) => parser.data(type, name);
}

function move(kind: Move["kind"]): Directive["parse"] {
  return (parser, { start, end }) => ({ kind, start, end, value: parser.soleOperand() });
}

export function branch(word: BranchWord): Directive["parse"] {
  const hasTest = word === "if" || word === "elseIf";
  return (parser, { start, end }) => {
    const test = hasTest ? parser.attempt(() => parser.condition()) : undefined;
    return { kind: Common.Conditional, start, end, word, test };
  };
}
