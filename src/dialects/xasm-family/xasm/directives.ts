// The directives: for each, a sentence of help and the function that reads what follows its name.

import { Char } from "../../../base/characters.js";
import type { BranchWord } from "../../../engine/conditionals.js";
import { Common } from "../../../engine/statements.js";
import { INIT_VECTOR, RUN_VECTOR } from "../../../formats/atari/xex.js";
import type { Range } from "../../../source/source.js";
import type { DirectiveSyntax } from "../../../syntax/expression-parser.js";
import { parseData, parseFileName, parseInsert, parseSwitch } from "../shared/directive-parser.js";
import { Kind } from "../shared/syntax.js";
import type { ExpressionParser } from "./expression-parser.js";
import type { Statement } from "./syntax.js";

export type Directive = DirectiveSyntax<ExpressionParser, Statement>;

export const DIRECTIVES: Readonly<Record<string, Directive>> = {
  dta: {
    parse: parseData,
    help: "Emit bytes, words a(), halves l() and h(), reals r(), text c'' and d'', or sin() tables.",
  },
  eif: { parse: branch("end"), help: "End a condition." },
  eli: { parse: branch("elseIf"), help: "Assemble what follows if no branch before was taken and the value is not 0." },
  els: { parse: branch("else"), help: "Assemble what follows if no branch before was taken." },
  end: { parse: (_, name) => ({ kind: Kind.End, ...name }), help: "Stop reading this file." },
  equ: { parse: withValue(Kind.Equate), help: "Give the line's label a value." },
  ert: { parse: withValue(Kind.Assertion), help: "Fail if the value is not 0." },
  icl: { parse: include, help: "Assemble another source here. A name without an extension gets .asx." },
  ift: { parse: branch("if"), help: "Assemble what follows if the value is not 0." },
  ini: { parse: vector(INIT_VECTOR), help: "Have the loader call this address before it loads the rest." },
  ins: { parse: parseInsert, help: "Emit the bytes of a file: 'name', an optional offset, an optional length." },
  opt: {
    parse: options,
    help: "Switch fill, 5200 registers, headers, listing, object or unused labels: f g h l o u, + or -.",
  },
  org: { parse: origin, help: "Set the address. a: forces a header, f: adds $FF $FF, r: keeps the load address." },
  run: { parse: vector(RUN_VECTOR), help: "Have the loader start the program at this address." },
};

function withValue(kind: Kind.Equate | Kind.Assertion): Directive["parse"] {
  return (parser, { start, end }) => {
    parser.beforeOperand();
    return { kind, start, end, value: parser.expression() };
  };
}

function branch(word: BranchWord): Directive["parse"] {
  return (parser, name) => {
    parser.endStatement();
    if (word === "else" || word === "end") return { kind: Common.Conditional, ...name, word, test: undefined };
    const test = parser.attempt(() => {
      parser.beforeOperand();
      const value = parser.expression();
      parser.endStatement();
      return value;
    });
    return { kind: Common.Conditional, ...name, word, test };
  };
}

// org = ["a:" | "f:" | "r:"] expression
function origin(parser: ExpressionParser, name: Range): Statement {
  parser.beforeOperand();
  return { kind: Kind.Origin, ...name, prefix: parser.prefix(["a", "f", "r"]), value: parser.expression() };
}

// run, ini = ["a:" | "f:"] expression
function vector(address: number): Directive["parse"] {
  return (parser, name) => {
    parser.beforeOperand();
    const prefix = parser.prefix(["a", "f"]);
    return { kind: Kind.Vector, ...name, vector: address, prefix, value: parser.expression() };
  };
}

// opt = { switch | "?+" }; the latter changes nothing
function options(parser: ExpressionParser, name: Range): Statement {
  parser.beforeOperand();
  const switches = {};
  while (!parser.atEnd && !parser.atBlank) {
    if (parser.accept(Char.Question)) parser.expect(Char.Plus);
    else Object.assign(switches, parseSwitch(parser, "fghlou"));
  }
  return { kind: Kind.Options, ...name, switches };
}

function include(parser: ExpressionParser, name: Range): Statement {
  return { kind: Common.Include, ...name, file: parseFileName(parser) };
}
