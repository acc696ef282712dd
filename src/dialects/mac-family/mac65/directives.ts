// MAC/65's directives: those that it shares with ATasm, and its own.

import { Char } from "../../../base/characters.js";
import { alternatives } from "../../../base/text.js";
import type { Range } from "../../../source/source.js";
import type { DirectiveSyntax } from "../../../syntax/expression-parser.js";
import { FAMILY_DIRECTIVES, type OperandReader } from "../shared/directives.js";
import { Kind } from "../shared/syntax.js";
import type { ValueParser } from "./expression-parser.js";
import type { Mac65Statement, Message, Options, Setting, Switches } from "./syntax.js";
import { DEFAULT_SWITCHES } from "./syntax.js";

type Directive = DirectiveSyntax<ValueParser & OperandReader, Mac65Statement>;

export const DIRECTIVES: Readonly<Record<string, Directive>> = {
  ...FAMILY_DIRECTIVES,
  ".end": {
    parse: (_, name) => ({ kind: Kind.Own, is: "end", ...name }),
    help: "End the assembly. In an included file it does nothing.",
  },
  ".error": { parse: message("error"), help: "Fail with this message." },
  ".opt": { parse: options, help: "Switch LIST, ERR, EJECT, OBJ, NUM, MLIST, CLIST or XREF on, or with NO off." },
  ".org": FAMILY_DIRECTIVES["*="],
  ".page": { parse: message("page"), help: "Begin a new page of the listing, with this heading." },
  ".set": {
    parse: setting("set", 2),
    help: "Give setting 0 to 6 a value. Setting 6 is added to load addresses, and the others shape the listing.",
  },
  ".tab": {
    parse: setting("tab", 3),
    help: "Set the listing's columns for the statement, the operand and the comment.",
  },
  ".title": { parse: message("title"), help: "Set the title of every page of the listing." },
};

/** The help for the words that follow a label and define it. */
export const ASSIGNMENTS: Readonly<Record<string, string>> = {
  "=": "Give the label a value for good.",
  ".equ": "Give the label a value for good, as = does.",
  ".=": "Give the label a value that another .= may change.",
};

const SWITCH_NAMES = Object.keys(DEFAULT_SWITCHES) as (keyof Switches)[];

// options = ["NO"] SWITCH { "," ["NO"] SWITCH }
function options(parser: ValueParser, name: Range): Options {
  const changes = parser.commaList(() => {
    parser.skipBlanks();
    const isOn = !parser.acceptWord("no", "directive");
    parser.skipBlanks();
    const word = SWITCH_NAMES.find((each) => parser.acceptWord(each, "directive"));
    if (word === undefined) throw parser.expected(alternatives(SWITCH_NAMES.map((each) => each.toUpperCase())));
    return [word, isOn] as const;
  });
  return { kind: Kind.Own, is: "options", ...name, changes };
}

function message(is: Message["is"]): Directive["parse"] {
  return (parser, name) => ({ kind: Kind.Own, is, ...name, text: parser.optionalString() });
}

function setting(is: Setting["is"], count: number): Directive["parse"] {
  return (parser, name) => {
    const values = [parser.expression()];
    while (values.length < count) {
      parser.skipBlanks();
      parser.expect(Char.Comma);
      values.push(parser.expression());
    }
    return { kind: Kind.Own, is, ...name, values };
  };
}
