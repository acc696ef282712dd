// Reads one line of pico into a statement.

import { Char, charSet, DIGITS, IS_DIGIT, LETTERS } from "../../../src/base/characters.js";
import { unknownInstruction } from "../../../src/cpu/errors.js";
import { type Instruction, instructionSet } from "../../../src/cpu/instruction-set.js";
import { Form } from "../../../src/cpu/modes.js";
import { Diagnostic } from "../../../src/diagnostics/diagnostic.js";
import { unknownDirective } from "../../../src/engine/errors.js";
import { Common, type CommonStatement, EMPTY, type Named } from "../../../src/engine/statements.js";
import { type Line, type Range, textOf } from "../../../src/source/source.js";
import { type Expression, Node } from "../../../src/syntax/expression.js";
import { Parser } from "../../../src/syntax/expression-parser.js";
import { Names } from "../../../src/syntax/names.js";
import { CHECKED_32, operatorTable } from "../../../src/syntax/operators.js";

type PicoExpression = Expression<never>;

export enum Kind {
  Instruction,
  Equate,
  Origin,
  Bytes,
}

export type Action =
  | CommonStatement<never>
  | (Range & { kind: Kind.Instruction; instruction: Instruction; form: Form; value?: PicoExpression })
  | { kind: Kind.Equate | Kind.Origin; value: PicoExpression }
  | { kind: Kind.Bytes; values: PicoExpression[] };

const NAME = charSet(`${LETTERS}${DIGITS}_`);
const FILE_NAME = charSet(`${LETTERS}${DIGITS}_./`);
const ARGUMENT = charSet(`${LETTERS}${DIGITS}_.$+-*/`);
const { instructions } = instructionSet("6502");

const OPERATORS = operatorTable(CHECKED_32, [
  { prefix: { "-": "negate", "<": "lowByte", ">": "highByte" } },
  { infix: { "*": "multiply", "/": "divide" } },
  { infix: { "+": "add", "-": "subtract" } },
]);

function row(help: string, parse: (parser: PicoParser, name: Range) => Action) {
  return { help, parse };
}

// biome-ignore format: a table
export const DIRECTIVES: Record<string, ReturnType<typeof row>> = {
  "~at": row("Set the address.", (parser) => ({ kind: Kind.Origin, value: parser.expression() })),
  "~bytes": row("Emit each value as a byte.", (parser) => ({ kind: Kind.Bytes, values: parser.list() })),
  "~use": row("Assemble another file.", (parser, name) => ({ kind: Common.Include, ...name, file: parser.fileName() })),
  "~when": row("Assemble unless 0.", (parser, name) => ({ kind: Common.Conditional, ...name, word: "if", test: parser.expression() })),
  "~else": row("Assemble otherwise.", (_, name) => ({ kind: Common.Conditional, ...name, word: "else", test: undefined })),
  "~done": row("End a ~when.", (_, name) => ({ kind: Common.Conditional, ...name, word: "end", test: undefined })),
  "~macro": row("Define a macro.", (parser, name) => ({ kind: Common.MacroStart, ...name, title: parser.word() })),
  "~endmacro": row("End a macro.", (_, name) => ({ kind: Common.MacroEnd, ...name })),
  "~call": row("Call a macro.", (parser) => ({ kind: Common.MacroCall, ...parser.word(), arguments: parser.arguments() })),
  "~scope": row("Open a scope.", (parser, name) => ({ kind: Common.ScopeStart, ...name, name: parser.word().name })),
  "~endscope": row("Close a scope.", (_, name) => ({ kind: Common.ScopeEnd, ...name })),
};

export class PicoParser extends Parser<never> {
  constructor() {
    super(new Names("matters"), OPERATORS, true);
  }

  // line = [NAME] ["=" expression | directive | instruction] [";" comment]
  statement(line: Line): { label: Named | undefined; action: Action } {
    this.begin(line);
    const label = NAME[this.peek()] ? this.symbol(NAME) : undefined;
    const action = this.attempt(() => this.action());
    this.skipComment();
    return { label, action: action instanceof Diagnostic ? { kind: Common.Invalid, diagnostic: action } : action };
  }

  list(): PicoExpression[] {
    const values = [this.expression()];
    while (this.accept(Char.Comma)) values.push(this.expression());
    return values;
  }

  word(members = NAME): Named {
    this.skipBlanks();
    const start = this.position;
    const name = this.name(members);
    return { start, end: this.position, name };
  }

  fileName(): Range & { text: string } {
    const { start, end, name } = this.word(FILE_NAME);
    return { start, end, text: name.text };
  }

  arguments(): Range[] {
    const found: Range[] = [];
    for (let hasMore = !this.isOver(); hasMore; hasMore = this.accept(Char.Comma)) found.push(this.word(ARGUMENT));
    return found;
  }

  // primary = "[" expression "]" | "*" | NUMBER | STRING ["[" expression "]"] | "length(" expression ")" | qualified
  protected primary(): PicoExpression {
    const start = this.position;
    if (this.peek() === Char.OpenBracket) return this.group(Char.CloseBracket);
    if (this.accept(Char.Star)) return { kind: Node.Here, start, end: this.position };
    if (this.accept(Char.Dollar)) return this.number(start, this.digits(16));
    if (IS_DIGIT[this.peek()]) return this.number(start, this.digits(10));
    if (this.accept(Char.Quote)) return this.string(start);
    if (this.sees("length(")) {
      const callee = this.word().name.text;
      return { kind: Node.Call, start, callee, arguments: [this.group(Char.CloseParen)], end: this.position };
    }
    if (NAME[this.peek()]) return this.qualifiedName(NAME);
    throw this.expected("a value");
  }

  private string(start: number): PicoExpression {
    this.skip(NAME);
    const bytes = this.bytes.subarray(start + 1, this.position);
    this.expect(Char.Quote);
    const string = { kind: Node.String, start, end: this.position, bytes } as const;
    return this.peek() === Char.OpenBracket ? this.element(string, Char.CloseBracket) : string;
  }

  private isOver(): boolean {
    this.skipBlanks();
    return this.atEnd || this.peek() === Char.Semicolon;
  }

  private action(): Action {
    if (this.isOver()) return EMPTY;
    const action: Action = this.accept(Char.Equals) ? { kind: Kind.Equate, value: this.expression() } : this.command();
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
    if (instruction) return { kind: Kind.Instruction, start, instruction, ...this.operand(), end: this.position };
    if (!isDirective) throw unknownInstruction(word, ["6502"], () => instructions.keys());
    if (!directive) throw unknownDirective(word, Object.keys(DIRECTIVES));
    return directive.parse(this, { start, end: word.end });
  }

  // operand = ["#" expression | expression ["," "x"]]
  private operand(): { form: Form; value?: PicoExpression } {
    if (this.isOver()) return { form: Form.None };
    if (this.accept(Char.Hash)) return { form: Form.Immediate, value: this.expression() };
    const value = this.expression();
    if (!this.accept(Char.Comma)) return { form: Form.Address, value };
    this.expect(Char.X);
    return { form: Form.AddressX, value };
  }
}
