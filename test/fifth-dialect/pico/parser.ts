// Reads one line of pico into a statement.

import { Char, charSet, DIGITS, IS_DIGIT, LETTERS } from "../../../src/base/characters.js";
import { unknownInstruction } from "../../../src/cpu/errors.js";
import { type Instruction, instructionSet } from "../../../src/cpu/instruction-set.js";
import { Form } from "../../../src/cpu/modes.js";
import { Diagnostic } from "../../../src/diagnostics/diagnostic.js";
import { unknownDirective } from "../../../src/engine/errors.js";
import { type Line, type Range, textOf } from "../../../src/source/source.js";
import { type Expression, Node, type SymbolNode } from "../../../src/syntax/expression.js";
import { Parser } from "../../../src/syntax/expression-parser.js";
import { Names } from "../../../src/syntax/names.js";
import { CHECKED_32, operatorTable } from "../../../src/syntax/operators.js";

export type Value = Expression<never>;

export type Action =
  | { kind: "instruction"; instruction: Instruction; form: Form; value?: Value }
  | { kind: "=" | "~at" | "~when"; value: Value }
  | { kind: "~bytes"; values: Value[] }
  | { kind: "~use"; file: string }
  | { kind: "~done" }
  | { kind: "faulty"; diagnostic: Diagnostic };

export interface Statement extends Range {
  readonly label: SymbolNode | undefined;
  readonly action: Action | undefined;
}

const NAME = charSet(`${LETTERS}${DIGITS}_`);
const FILE_NAME = charSet(`${LETTERS}${DIGITS}_./`);
const { instructions } = instructionSet("6502");

const OPERATORS = operatorTable(CHECKED_32, [
  { prefix: { "-": "negate", "<": "lowByte", ">": "highByte" } },
  { infix: { "*": "multiply", "/": "divide" } },
  { infix: { "+": "add", "-": "subtract" } },
]);

export const DIRECTIVES: Record<string, { help: string; parse(parser: PicoParser): Action }> = {
  "~at": { help: "Set the address.", parse: (parser) => ({ kind: "~at", value: parser.expression() }) },
  "~bytes": { help: "Emit each value as a byte.", parse: (parser) => ({ kind: "~bytes", values: parser.list() }) },
  "~when": { help: "Assemble unless zero.", parse: (parser) => ({ kind: "~when", value: parser.expression() }) },
  "~done": { help: "End a ~when.", parse: () => ({ kind: "~done" }) },
  "~use": { help: "Assemble another file.", parse: (parser) => ({ kind: "~use", file: parser.fileName() }) },
};

export class PicoParser extends Parser<never> {
  constructor() {
    super(new Names("matters"), OPERATORS, true);
  }

  // line = [NAME] ["=" expression | directive | instruction] [";" comment]
  statement(line: Line): Statement {
    this.begin(line);
    const label = NAME[this.peek()] ? this.symbol(NAME) : undefined;
    this.skipBlanks();
    const start = this.position;
    const action = this.attempt(() => this.action());
    const end = this.position;
    this.skipComment();
    return {
      label,
      action: action instanceof Diagnostic ? { kind: "faulty", diagnostic: action } : action,
      start,
      end,
    };
  }

  list(): Value[] {
    const values = [this.expression()];
    while (this.accept(Char.Comma)) values.push(this.expression());
    return values;
  }

  fileName(): string {
    this.skipBlanks();
    return this.name(FILE_NAME).text;
  }

  protected primary(): Value {
    const start = this.position;
    if (this.peek() === Char.OpenBracket) return this.group(Char.CloseBracket);
    if (this.accept(Char.Star)) return { kind: Node.Here, start, end: this.position };
    if (this.accept(Char.Dollar)) return this.number(start, this.digits(16));
    if (IS_DIGIT[this.peek()]) return this.number(start, this.digits(10));
    if (NAME[this.peek()]) return this.symbol(NAME);
    throw this.expected("a value");
  }

  private isOver(): boolean {
    this.skipBlanks();
    return this.atEnd || this.peek() === Char.Semicolon;
  }

  private action(): Action | undefined {
    if (this.isOver()) return undefined;
    const action = this.accept(Char.Equals) ? { kind: "=" as const, value: this.expression() } : this.command();
    if (!this.isOver()) throw this.expected("the end of the line");
    return action;
  }

  private command(): Action {
    const start = this.position;
    const isDirective = this.accept(Char.Tilde);
    this.skip(NAME);
    this.mark(isDirective ? "directive" : "instruction", start);
    const word = this.spanFrom(start);
    const [directive, instruction] = [DIRECTIVES[textOf(word)], instructions.get(textOf(word))];
    if (instruction) return { kind: "instruction", instruction, ...this.operand() };
    if (!isDirective) throw unknownInstruction(word, ["6502"], () => instructions.keys());
    if (!directive) throw unknownDirective(word, Object.keys(DIRECTIVES));
    return directive.parse(this);
  }

  // operand = ["#" expression | expression ["," "x"]]
  private operand(): { form: Form; value?: Value } {
    if (this.isOver()) return { form: Form.None };
    if (this.accept(Char.Hash)) return { form: Form.Immediate, value: this.expression() };
    const value = this.expression();
    if (!this.accept(Char.Comma)) return { form: Form.Address, value };
    this.expect(Char.X);
    return { form: Form.AddressX, value };
  }
}
