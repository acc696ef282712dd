// The grammar that MAC/65 and ATasm share: operands, data lists and the questions about symbols.
// How a line falls into words, and how names and numbers are spelt, is each dialect's own.

import { Char, type CharSet, LOWER_CASE } from "../../../base/characters.js";
import type { Instruction as CpuInstruction } from "../../../cpu/instruction-set.js";
import { Form } from "../../../cpu/modes.js";
import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { AtariText } from "../../../engine/atari-text.js";
import { EMPTY } from "../../../engine/statements.js";
import type { Range } from "../../../source/source.js";
import { Node, type StringNode, type SymbolNode } from "../../../syntax/expression.js";
import { Parser } from "../../../syntax/expression-parser.js";
import { Names } from "../../../syntax/names.js";
import type { OperatorTable } from "../../../syntax/operators.js";
import type { Data, DataType, Instruction, MacExpression, Question, Special, Statement } from "./syntax.js";
import { Kind } from "./syntax.js";

export abstract class FamilyParser<Own> extends Parser<Special> {
  atariText = new AtariText();
  /** The first `partCount` of these are the parts of the current line. The array is reused, since most have one. */
  private readonly parts: Statement<Own>[] = [];
  protected partCount = 0;

  /** `nameBytes` are those that a name may hold after its first. */
  constructor(
    operators: OperatorTable,
    private readonly nameBytes: CharSet,
  ) {
    super(new Names("ignored"), operators, true);
  }

  /** Reads the name of a symbol that is used. */
  protected abstract reference(): SymbolNode;
  /** Reads a string. The cursor is at its opening quote. */
  protected abstract string(): StringNode;
  /** Gives the address of an indirect operand that began at `start`. The cursor is after its closing parenthesis. */
  protected abstract pointer(inner: MacExpression, start: number): MacExpression;
  /** Attaches to the line a warning that the original assembler does not give. */
  protected abstract lint(diagnostic: Diagnostic): void;

  addPart(part: Statement<Own>): void {
    this.parts[this.partCount++] = part;
  }

  /** Makes one statement of the parts that have been added. */
  protected joinParts(): Statement<Own> {
    const { parts, partCount } = this;
    return partCount === 0 ? EMPTY : partCount === 1 ? parts[0]! : { kind: Kind.Row, parts: parts.slice(0, partCount) };
  }

  // data = ["+" expression ","] item { "," item }
  // item = string | expression
  data(type: DataType, { start, end }: Range): Data {
    const addend = this.addend(type);
    const items: MacExpression[] = [];
    const takesStrings = type !== "word" && type !== "dbyte";
    for (let hasMore = addend === undefined || this.nextItem(); hasMore; hasMore = this.nextItem()) {
      items.push(takesStrings ? this.item() : this.expression());
    }
    return { kind: Kind.Data, start, end, type, addend, items };
  }

  item(): MacExpression {
    return this.peekPastBlanks() === Char.Quote ? this.atariString() : this.expression();
  }

  /** Reads a string whose bytes go into the program. */
  protected atariString(): StringNode {
    const text = this.string();
    const span = { line: this.line, start: text.start, end: text.end };
    const bytes = this.atariText.string(text.bytes, span, (diagnostic) => this.lint(diagnostic));
    return bytes === text.bytes ? text : { ...text, bytes };
  }

  /** Steps over the character of a character constant, and gives its code. */
  protected characterCode(): number {
    const rest = { line: this.line, start: this.position, end: this.end };
    const { value, end } = this.atariText.character(rest, (diagnostic) => this.lint(diagnostic));
    this.position = end;
    return value;
  }

  /** Reads the `+n` that may begin a data list. */
  protected addend(_type: DataType): MacExpression | undefined {
    return this.acceptPastBlanks(Char.Plus) ? this.expression() : undefined;
  }

  // operand = "A" | "#" expression | indirect | expression ["," ("X" | "Y")]
  /** The mnemonic began at `start`, and the cursor is after it. */
  protected withOperand(instruction: CpuInstruction, start: number): Instruction {
    const first = this.peekPastBlanks();
    if (first === Char.OpenParen) return this.indirect(instruction, start);
    if (first === Char.Hash) {
      this.position++;
      return this.instruction(instruction, start, Form.Immediate, this.expression());
    }
    if (LOWER_CASE[first] === Char.A && !this.nameBytes[this.peek(1)]) {
      this.mark("register", this.position++);
      return this.instruction(instruction, start, Form.Accumulator);
    }
    const value = this.expression();
    if (!this.acceptPastBlanks(Char.Comma)) return this.instruction(instruction, start, Form.Address, value);
    if (this.acceptRegister(Char.X)) return this.instruction(instruction, start, Form.AddressX, value);
    if (this.acceptRegister(Char.Y)) return this.instruction(instruction, start, Form.AddressY, value);
    throw this.expected("X or Y");
  }

  protected instruction(instruction: CpuInstruction, start: number, form: Form, value?: MacExpression): Instruction {
    return { kind: Kind.Instruction, start, end: this.position, instruction, form, value };
  }

  // question = (".DEF" | ".REF" | ".BANKNUM") NAME
  /** Gives undefined if the word, given in lower case, is not next. */
  protected question(word: string, is: Question["is"]): MacExpression | undefined {
    const start = this.position;
    if (!this.acceptWord(word, "operator")) return undefined;
    this.skipBlanks();
    return this.specialNode(start, { is, symbol: this.reference() });
  }

  /** Makes the node for a string or a file name that has just been read. */
  protected stringNode(start: number, bytes: Uint8Array): StringNode {
    this.mark("string", start);
    return { kind: Node.String, start, end: this.position, bytes };
  }

  // indirect = "(" expression "," "X" ")" | "(" expression ")" ["," "Y"]
  private indirect(instruction: CpuInstruction, start: number): Instruction {
    const open = this.position++;
    const inner = this.expression();
    const isPreindexed = this.acceptPastBlanks(Char.Comma);
    if (isPreindexed && !this.acceptRegister(Char.X)) throw this.expected("X");
    this.skipBlanks();
    this.expect(Char.CloseParen);
    if (isPreindexed) return this.instruction(instruction, start, Form.IndirectX, inner);
    const value = this.pointer(inner, open);
    if (!this.acceptPastBlanks(Char.Comma)) return this.instruction(instruction, start, Form.Indirect, value);
    if (!this.acceptRegister(Char.Y)) throw this.expected("Y");
    return this.instruction(instruction, start, Form.IndirectY, value);
  }
}
