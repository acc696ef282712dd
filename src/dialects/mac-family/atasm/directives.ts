// ATasm's directives: those of its family, and for each of its own a sentence of help and what follows its name.

import { Char, IS_DIGIT } from "../../../base/characters.js";
import { latin1Text } from "../../../base/text.js";
import { Common } from "../../../engine/statements.js";
import { INIT_VECTOR, RUN_VECTOR } from "../../../formats/atari/xex.js";
import type { Range } from "../../../source/source.js";
import { Node } from "../../../syntax/expression.js";
import type { DirectiveSyntax } from "../../../syntax/expression-parser.js";
import { WRAPPING_32 } from "../../../syntax/operators.js";
import { branch, FAMILY_DIRECTIVES, type OperandReader } from "../shared/directives.js";
import { Kind, type Label, type MacExpression } from "../shared/syntax.js";
import type { ValueParser } from "./expression-parser.js";
import type { Message, Reals, Statement, Switches, Vector, Wave } from "./syntax.js";

/** Directives read values and labels, and know nothing of how a line falls into words. */
type Reader = ValueParser & OperandReader & { label(): Label };
export type Directive = DirectiveSyntax<Reader, Statement>;
type Parse = Directive["parse"];

const kind = Kind.Own;
const IGNORED = "Ignored: it only shapes the listing of MAC/65.";
const SWITCHES: readonly (keyof Switches)[] = ["err", "ill", "list", "obj", "symdump"];
const OFFSET_SETTING = 6;

// Operators for the trees that directives build themselves.
const NOT = { spelling: ".not", operation: "not", precedence: 0, apply: WRAPPING_32.not } as const;
export const ADVANCE = { spelling: "+", operation: "add", precedence: 0, apply: WRAPPING_32.add } as const;

export const DIRECTIVES: Readonly<Record<string, Directive>> = {
  ...FAMILY_DIRECTIVES,
  "*=": { parse: origin, help: "Set the address of what follows. A string after it names the segment." },
  ".align": {
    parse: (parser, name) => ({ kind, ...name, is: "align", value: parser.soleOperand() }),
    help: "Move on to a multiple of this power of two, and store nothing in the gap.",
  },
  ".bank": { parse: bank, help: "Open the next bank, or the one numbered. A second number is what .BANKNUM reports." },
  ".cos": { parse: wave("cos"), help: "Emit one cosine: [< or >,] angle, steps in a circle, scale." },
  ".dc": { parse: fill, help: "Emit a byte many times: the count, a blank, the byte." },
  ".elseif": { parse: branch("elseIf"), help: "Assemble what follows if no branch was taken and the value is not 0." },
  ".end": { parse: (_, name) => ({ kind, ...name, is: "ignored" }), help: "Ignored: assembly goes on." },
  ".endp": { parse: (_, name) => ({ kind, ...name, is: "endProcedure" }), help: "End a procedure." },
  ".endr": { parse: (_, name) => ({ kind: Kind.RepeatEnd, ...name }), help: "End the lines that are repeated." },
  ".error": { parse: message("error"), help: "Fail with this text. {{*}} in it is the address." },
  ".float2u8": { parse: reals("byte"), help: "Work out expressions with fractions, and emit each as a byte." },
  ".float2u16hl": { parse: reals("dbyte"), help: "Like .FLOAT2U8, but emit words, high byte first." },
  ".float2u16lh": { parse: reals("word"), help: "Like .FLOAT2U8, but emit words, low byte first." },
  ".guard": { parse: check("guard"), help: 'Fail if the value is 0: value, "text with {{%1}}", values.' },
  ".ifdef": { parse: ifDefined(true), help: "Assemble what follows if the name is defined above." },
  ".ifndef": { parse: ifDefined(false), help: "Assemble what follows unless the name is defined above." },
  ".incbin": {
    parse: (parser, name) => ({ kind, ...name, is: "binary", text: parser.fileName() }),
    help: "Emit the bytes of a file.",
  },
  ".init": { parse: vector("INIT", INIT_VECTOR), help: "Open a bank that has the loader call this address at once." },
  ".name": { parse: segmentName, help: "Name the segment that starts here, for the memory map." },
  ".notify": { parse: check("notify"), help: 'Print a text if the value is not 0: value, "text with {{%1}}", values.' },
  ".opt": { parse: options, help: "Switch ERR, ILL, LIST, OBJ or SYMDUMP on, or after NO off." },
  ".page": { parse: ignored, help: IGNORED },
  ".proc": {
    parse: (parser, name) => ({ kind, ...name, is: "procedure", label: parser.label() }),
    help: "Define a label, and begin a region for the names that start with a question mark.",
  },
  ".region": { parse: segmentName, help: "The same as .NAME." },
  ".rept": {
    parse: (parser, name) => ({ kind: Kind.Repeat, ...name, count: parser.attempt(() => parser.soleOperand()) }),
    help: "Assemble the lines up to .ENDR this many times.",
  },
  ".run": { parse: vector("RUN", RUN_VECTOR), help: "Open a bank that has the loader start the program here." },
  ".set": { parse: setting, help: ".SET 6,n stores what follows n bytes away from where it runs." },
  ".sin": { parse: wave("sin"), help: "Emit one sine: [< or >,] angle, steps in a circle, scale." },
  ".tab": { parse: ignored, help: IGNORED },
  ".title": { parse: ignored, help: IGNORED },
  ".warn": { parse: message("warn"), help: "Warn with this text. {{*}} in it is the address." },
};

function ignored(parser: Reader, name: Range): Statement {
  parser.skipRest();
  return { kind, ...name, is: "ignored" };
}

// origin = "*=" ["*" "+"] expression [string]
/** What follows `*+` is worked out alone, so `*=*+$ff&$ff00` adds 0. */
function origin(parser: Reader, { start, end }: Range): Statement {
  parser.skipBlanks();
  const from = parser.position;
  const advances = parser.accept(Char.Star) && parser.acceptPastBlanks(Char.Plus);
  if (!advances) parser.position = from;
  let value = parser.spacedExpression();
  if (advances) {
    const left = { kind: Node.Here, start: from, end: from + 1 } as const;
    value = { kind: Node.Binary, start: from, end: parser.position, operator: ADVANCE, left, right: value };
  }
  const statement = { kind: Kind.Origin, start, end, value } as const;
  const { position } = parser;
  if (parser.hasMore() && parser.peek() === Char.Quote) {
    parser.addPart(statement);
    return segmentName(parser, statement);
  }
  parser.position = position;
  parser.expectEnd();
  return statement;
}

function segmentName(parser: Reader, { start, end }: Range): Statement {
  return { kind, start, end, is: "segmentName", text: parser.wordText("a name") };
}

// bank = ".BANK" [WORD] [[","] WORD]
function bank(parser: Reader, name: Range): Statement {
  const number = parser.hasMore() && parser.peek() !== Char.Comma ? parser.wordValue() : undefined;
  parser.acceptPastBlanks(Char.Comma);
  return { kind, ...name, is: "bank", number, reported: parser.hasMore() ? parser.wordValue() : undefined };
}

function fill(parser: Reader, name: Range): Statement {
  const count = parser.wordValue();
  parser.acceptPastBlanks(Char.Comma);
  return { kind, ...name, is: "fill", count, value: parser.wordValue() };
}

// wave = [("<" | ">") ","] expression "," expression "," expression
function wave(shape: Wave["shape"]): Parse {
  return (parser, name) => {
    const { position } = parser;
    const mark = parser.acceptPastBlanks(Char.Less)
      ? "low"
      : parser.acceptPastBlanks(Char.Greater)
        ? "high"
        : undefined;
    const part = mark && parser.acceptPastBlanks(Char.Comma) ? mark : "word";
    if (part === "word") parser.position = position;
    const [angle, steps, scale, excess] = parser.commaList(() => parser.expression());
    if (angle && steps && scale && !excess) return { kind, ...name, is: "wave", shape, part, angle, steps, scale };
    const message = "expected three values: the angle, the steps in a circle, and the scale";
    throw parser.diagnostic("syntax", message, name.start);
  };
}

function reals(type: Reals["type"]): Parse {
  return (parser, name) => ({ kind, ...name, is: "reals", type, items: parser.commaList(() => parser.real()) });
}

function vector(vectorName: Vector["name"], address: number): Parse {
  return (parser, name) => {
    const data = parser.data("word", name);
    return { kind, ...name, is: "vector", name: vectorName, address, data };
  };
}

function message(type: Message["type"]): Parse {
  return (parser, name) => {
    const text = parser.hasMore() ? parser.wordText("a text") : undefined;
    return { kind, ...name, is: "message", type, condition: undefined, text, values: [] };
  };
}

// check = expression ["," text { "," expression }]
function check(type: Message["type"]): Parse {
  return (parser, name) => {
    const condition = parser.expression();
    const text = parser.nextItem() ? parser.wordText("a text") : undefined;
    const values = parser.nextItem() ? parser.commaList(() => parser.expression()) : [];
    parser.expectEnd();
    return { kind, ...name, is: "message", type, condition, text, values };
  };
}

/** ATasm does not look past the name. */
function ifDefined(isWanted: boolean): Parse {
  return (parser, name) => {
    const test = parser.attempt((): MacExpression => {
      parser.skipBlanks();
      const symbol = parser.reference();
      const { start, end } = symbol;
      const operand = { kind: Node.Special, start, end, special: { is: "defined", symbol } } as const;
      return isWanted ? operand : { kind: Node.Unary, start, end, operator: NOT, operand };
    });
    parser.skipRest();
    return { kind: Common.Conditional, ...name, word: "if", test };
  };
}

// options = { WORD }; NO holds to the end of the line, and a comma parts nothing
function options(parser: Reader, name: Range): Statement {
  const switches: { -readonly [Word in keyof Switches]?: boolean } = {};
  let isOn = true;
  while (parser.hasMore()) {
    const { start, bytes } = parser.wordText("an option");
    const word = latin1Text(bytes).toLowerCase();
    const known = SWITCHES.find((each) => each === word);
    if (word === "no") isOn = false;
    else if (known) switches[known] = isOn;
    else parser.warn(parser.diagnostic("ignored-setting", "this option is unknown, and is ignored", start));
  }
  return { kind, ...name, is: "options", switches };
}

// setting = DIGITS [","] expression
function setting(parser: Reader, name: Range): Statement {
  parser.skipBlanks();
  if (!IS_DIGIT[parser.peek()] || parser.digits(10) !== OFFSET_SETTING) {
    parser.skipRest();
    parser.warn(parser.diagnostic("ignored-setting", "only .SET 6 does anything", name.start));
    return { kind, ...name, is: "ignored" };
  }
  parser.acceptPastBlanks(Char.Comma);
  return { kind, ...name, is: "offset", value: parser.soleOperand() };
}
