// MAC/65's directives: those that it shares with ATasm, and its own.

import { Char } from "../../../base/characters.js";
import { alternatives } from "../../../base/text.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { Common } from "../../../engine/statements.js";
import type { Range } from "../../../source/source.js";
import type { StringNode } from "../../../syntax/expression.js";
import { type Directive, FAMILY_DIRECTIVES } from "../shared/directives.js";
import { Kind } from "../shared/syntax.js";
import type { ValueParser } from "./expression-parser.js";
import {
  DEFAULT_SWITCHES,
  type Mac65Statement,
  type Message,
  type Options,
  type Own,
  type Setting,
  type Switches,
} from "./syntax.js";

export type Mac65Directive = Directive<ValueParser, Own>;

export const DIRECTIVES: Readonly<Record<string, Mac65Directive>> = {
  ...FAMILY_DIRECTIVES,
  ".end": {
    parse: (_, name) => ({ kind: Kind.Own, is: "end", ...name }),
    help: "End the assembly. In an included file it does nothing.",
  },
  ".error": { parse: message("error"), help: "Fail with this message." },
  ".float": { ...FAMILY_DIRECTIVES[".float"], parse: floats },
  ".if": {
    ...FAMILY_DIRECTIVES[".if"],
    parse: (parser, name) => ({
      kind: Common.Conditional,
      ...name,
      word: "if",
      test: parser.attempt(() => parser.test()),
    }),
  },
  ".opt": {
    parse: (parser, name) => ({ kind: Kind.Own, is: "options", ...name, changes: parser.list(() => option(parser)) }),
    help: "Switch LIST, ERR, EJECT, OBJ, NUM, MLIST, CLIST or XREF on, or with NO off.",
  },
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

/** These follow a label, which they define. */
export const ASSIGNMENTS: Readonly<Record<string, string>> = {
  "=": "Give the label a value for good.",
  ".equ": "Give the label a value for good, as = does.",
  ".=": "Give the label a value that another .= may change.",
};

const SWITCH_NAMES = Object.keys(DEFAULT_SWITCHES) as (keyof Switches)[];

// option = ["NO"] SWITCH
function option(parser: ValueParser): Options["changes"][number] {
  parser.skipBlanks();
  const isOn = !parser.acceptWord("no", "directive");
  parser.skipBlanks();
  const name = SWITCH_NAMES.find((each) => parser.acceptWord(each, "directive"));
  if (name === undefined) throw parser.expected(alternatives(SWITCH_NAMES.map((each) => each.toUpperCase())));
  return [name, isOn];
}

function message(is: Message["is"]): Mac65Directive["parse"] {
  return (parser, name) => ({ kind: Kind.Own, is, ...name, text: parser.optionalString() });
}

function setting(is: Setting["is"], count: number): Mac65Directive["parse"] {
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

function floats(parser: ValueParser, name: Range): Mac65Statement {
  const items: StringNode[] = [];
  for (const item of parser.list(() => parser.floatItem())) {
    if (item instanceof Diagnostic) return { kind: Common.Invalid, diagnostic: item };
    items.push(item);
  }
  return { kind: Kind.Floats, ...name, items };
}
