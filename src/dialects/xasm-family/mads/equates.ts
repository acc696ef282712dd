// Gives names their values, and asks about names.

import { Char, charSet } from "../../../base/characters.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { SymbolKind } from "../../../engine/symbols.js";
import type { Value } from "../../../engine/value.js";
import { type Range, textOf } from "../../../source/source.js";
import { type NameNode, Node } from "../../../syntax/expression.js";
import type { Feature, MadsAssembler } from "./assembler.js";
import { IS_NAME } from "./expression-parser.js";
import { isTemporary } from "./labels.js";
import type { LineParser } from "./parser.js";
import { binaryNode, operatorFor } from "./precedence.js";
import type { Directive, Leaf, MadsExpression, Statement } from "./syntax.js";

const IN_RUN_ON_NAME = IS_NAME.map((isMember, byte) => isMember | charSet(".")[byte]!);
const WORD_OPERATORS = [".and", ".or", ".xor"];
const UPDATES = ["+=", "-=", "++", "--"];

export class Equates implements Feature {
  readonly directives: Feature["directives"] = {
    "equ =": this.equate("constant", "Give the line's label a value."),
    set: this.equate("variable", "Give the line's label a value that a later set may change."),
    [UPDATES.join(" ")]: { parse: (parser, word, label) => this.parseUpdate(parser, word, label), ownsLabel: true },
    ".def": {
      help: "Define a name as the current address, or as a value after =. In an expression: 1 if the name is defined.",
      parse: (parser) => this.parseDefinition(parser),
    },
  };
  readonly leaves: Feature["leaves"] = {
    ".def": { parse: (parser) => this.parseTest(parser) },
    "@": { parse: (parser, word) => this.parseAnonymous(parser, word) },
  };
  /** Reads what may follow the value of an equate, as `.array` does. Undefined means that nothing does. */
  afterValue: ((parser: LineParser, label: NameNode, value: MadsExpression) => Statement | undefined) | undefined;

  constructor(private readonly mads: MadsAssembler) {}

  private equate(kind: SymbolKind, help: string): Directive {
    const parse: Directive["parse"] = (parser, word, label) => {
      const { mads } = this;
      const name = requireLabel(parser, word, label);
      // Earlier releases took `@ equ *`, so only the drop-in refuses it (anonymous-label-cannot-take-equ).
      if (name.name === mads.labels.anonymous && parser.isStrict) requireLabel(parser, word, undefined);
      const value = parser.expression();
      return this.afterValue?.(parser, name, value) ?? new Equate(mads, name, value, kind);
    };
    return { help, parse, ownsLabel: true };
  }

  private parseUpdate(parser: LineParser, word: Range, label: NameNode | undefined): Statement {
    const name = requireLabel(parser, word, label);
    return new Equate(this.mads, name, updatedValue(parser, word, name), "variable");
  }

  // definition = reference ["=" expression | update]
  private parseDefinition(parser: LineParser): Statement {
    const { mads } = this;
    parser.skipBlanks();
    const name = parser.reference("label");
    parser.skipBlanks();
    const word = { start: parser.position, end: parser.position + 2 };
    let value: MadsExpression | undefined;
    if (UPDATES.some((update) => parser.sees(update))) {
      parser.position = word.end;
      value = updatedValue(parser, word, name);
    } else if (parser.accept(Char.Equals)) value = parser.expression();
    const run = (): void => {
      const { labels } = mads;
      const { addressReadCount } = labels;
      const result = value ? mads.evaluate(value) : mads.hereValue();
      const symbol = labels.define(name, result, value ? "constant" : "label", labels.outside);
      if (symbol && labels.addressReadCount > addressReadCount) symbol.isAddress = true;
    };
    return { run };
  }

  /** MADS drops blanks first, so `.def a .or .def b` asks about one long name (def-in-compound-conditions). */
  private parseTest(parser: LineParser): Leaf {
    const isBracketed = parser.peekPastBlanks() !== Char.End && parser.atBracket;
    const name = parser.functionOperand(() => parser.reference());
    parser.next();
    if (isBracketed || !WORD_OPERATORS.some((word) => parser.sees(word))) {
      parser.position = isBracketed ? parser.position : name.end;
      return { evaluate: () => Number(this.mads.labels.isDefined(name)) };
    }
    do parser.skip(IN_RUN_ON_NAME);
    while (parser.skipBlanks());
    const message = "MADS reads all this as one name, which is not defined";
    parser.lints.push(parser.diagnostic("precedence", message, name.start, [{ message: "put the name in brackets" }]));
    return { evaluate: () => 0 };
  }

  // anonymous = "@" ("+" | "-") [DIGITS]
  private parseAnonymous(parser: LineParser, { start }: Range): Leaf {
    const isBackward = parser.acceptSign();
    const skipped = parser.digits(10);
    const range = { start, end: parser.position };
    return { evaluate: (): Value => this.mads.labels.anonymousValue(isBackward ? -1 - skipped : skipped, range) };
  }
}

class Equate implements Statement {
  readonly effect = "name";

  constructor(
    private readonly mads: MadsAssembler,
    readonly name: NameNode,
    readonly value: MadsExpression,
    readonly kind: SymbolKind,
  ) {}

  run(): void {
    const { mads } = this;
    const { labels } = mads;
    const readCount = labels.addressReadCount + mads.hereReadCount;
    const symbol = labels.define(this.name, mads.evaluate(this.value), this.kind);
    if (symbol) symbol.isAddress = labels.addressReadCount + mads.hereReadCount > readCount;
  }
}

function requireLabel(parser: LineParser, word: Range, label: NameNode | undefined): NameNode {
  if (label) return label;
  const span = { line: parser.line, start: word.start, end: word.end };
  throw new Diagnostic("syntax", `${textOf(span)} needs a name before it`, span);
}

// update = ("+=" | "-=") expression | "++" | "--"
function updatedValue(parser: LineParser, word: Range, name: NameNode): MadsExpression {
  if (!isTemporary(name.name)) {
    throw parser.diagnostic("syntax", "only a name that starts with ? can be changed like this", word.start);
  }
  const operator = operatorFor(parser.bytes[word.start] === Char.Plus ? "add" : "subtract");
  const isStep = parser.bytes[word.start + 1] !== Char.Equals;
  return binaryNode(operator, name, isStep ? { kind: Node.Number, ...word, value: 1 } : parser.expression());
}
