// Reads the operand of an instruction. It has more forms than xasm's: those of the 65816, a label, and a term after the
// index register.

import { Char } from "../../../../base/characters.js";
import { Form } from "../../../../cpu/modes.js";
import type { Range } from "../../../../source/source.js";
import { type NameNode, Node } from "../../../../syntax/expression.js";
import { IS_NAME, STARTS_NAME } from "../expression-parser.js";
import type { LineParser } from "../parser.js";
import { binaryNode, operatorFor } from "../precedence.js";
import type { MadsExpression } from "../syntax.js";

export interface Operand extends Range {
  readonly form: Form;
  readonly value: MadsExpression;
  /** Which byte of the value an immediate operand takes: 0 after `<`, 1 after `>` and 2 after `^`. */
  readonly byte: number | undefined;
  /** The width that `z:`, `a:` or a suffix such as `.w` demands. */
  readonly width: number | undefined;
  /** What is added to the index register afterwards, as in `table,x+`. */
  readonly step: number;
  /** The name for the address of the operand's own bytes, as in `lda count:#0`. */
  readonly label: NameNode | undefined;
}

const ADD = operatorFor("add");
const WIDTH_PREFIXES = ["z", "a"] as const;

/** Makes an operand that the source does not spell out. */
export function plainOperand(form: Form, number: number, { start, end }: Range, width?: number): Operand {
  const value = { kind: Node.Number, start, end, value: number } as const;
  return { start, end, form, value, byte: undefined, width, step: 0, label: undefined };
}

export function atOperandEnd(parser: LineParser): boolean {
  const next = parser.next();
  return next === Char.End || next === Char.CloseParen || parser.atBlank;
}

/** Steps over an `@` that is the accumulator, and no part of a name or an anonymous label. */
export function acceptAccumulator(parser: LineParser): boolean {
  const after = parser.peek(1);
  if (parser.peek() !== Char.At || IS_NAME[after] || after === Char.Plus || after === Char.Minus) return false;
  parser.mark("register", parser.position++);
  return true;
}

// operand   = "@" | [NAME ":"] ["z:" | "a:"] (immediate | indirect | expression ["," index])
// immediate = "#" [expression] | ("<" | ">" | "^") expression
// indirect  = "(" expression ["," index] ")" ["," index] | "[" expression "]" ["," index]
// index     = ("x" | "y" | "s") ["+" | "-" | SIGN expression]
export function parseOperand(parser: LineParser, suffixWidth: number | undefined): Operand {
  if (parser.peekPastBlanks() === Char.End) throw parser.expected("an operand");
  const start = parser.position;
  if (acceptAccumulator(parser)) return plainOperand(Form.Accumulator, 0, parser.spanFrom(start));
  const label = operandLabel(parser);
  const prefix = parser.prefix(WIDTH_PREFIXES);
  const width = prefix === undefined ? suffixWidth : prefix === "z" ? 1 : 2;
  const first = parser.next();
  const byte = first === Char.Less ? 0 : first === Char.Greater ? 1 : first === Char.Caret ? 2 : undefined;
  if (first === Char.Hash || byte !== undefined) {
    parser.position++;
    const isLeftOut = byte === undefined && atOperandEnd(parser);
    const value = isLeftOut ? plainOperand(Form.None, 0, parser.spanFrom(start)).value : parser.expression();
    return { start, end: parser.position, form: Form.Immediate, value, byte, width, step: 0, label };
  }
  const address: Address = parser.atBracket ? indirect(parser) : direct(parser);
  const { form, value, step } = address;
  return { start, end: parser.position, form, value, byte: undefined, width, step, label };
}

interface Address {
  form: Form;
  value: MadsExpression;
  step: number;
}

// label = NAME ":" [":"]; the second colon makes it global
function operandLabel(parser: LineParser): NameNode | undefined {
  const start = parser.position;
  if (!STARTS_NAME[parser.peek()]) return undefined;
  parser.skip(IS_NAME);
  const hasColon = parser.peek() === Char.Colon;
  parser.position = start;
  if (!hasColon || parser.sees("a:") || parser.sees("z:")) return undefined;
  const label = parser.reference("label");
  parser.accept(Char.Colon);
  if (parser.next() !== Char.Colon) return label;
  parser.position++;
  return { ...label, kind: Node.Member, object: { kind: Node.Symbol, start, end: start, name: parser.root } };
}

function direct(parser: LineParser): Address {
  const address = { form: Form.Address, value: parser.expression(), step: 0 };
  if (!parser.nextItem()) return address;
  const register = index(parser, address, "xys");
  address.form = register === "x" ? Form.AddressX : register === "y" ? Form.AddressY : Form.Stack;
  return address;
}

function indirect(parser: LineParser): Address {
  const isLong = parser.peek() === Char.OpenBracket;
  const address = parser.bracketed((): Address => {
    const inner = { form: isLong ? Form.LongIndirect : Form.Indirect, value: parser.expression(), step: 0 };
    if (!isLong && parser.nextItem()) inner.form = index(parser, inner, "xs") === "x" ? Form.IndirectX : Form.Stack;
    return inner;
  });
  if (address.form === Form.IndirectX) return address;
  if (parser.nextItem()) {
    index(parser, address, "y");
    address.form = isLong ? Form.LongIndirectY : address.form === Form.Stack ? Form.StackIndirectY : Form.IndirectY;
  } else if (address.form === Form.Stack) throw parser.expected('",y"');
  else if (!atOperandEnd(parser)) {
    const message = "a bracket at the start of an address makes it indirect; write + before it for a group";
    throw parser.expected("the end of the operand", [{ message }]);
  }
  return address;
}

/** Reads one of the registers and what follows it into the address, and gives the register. */
function index(parser: LineParser, address: Address, registers: string): string {
  const register = String.fromCharCode(parser.next()).toLowerCase();
  if (!registers.includes(register) || IS_NAME[parser.peek(1)]) throw parser.expected([...registers].join(" or "));
  parser.mark("register", parser.position++);
  const end = parser.position;
  const sign = parser.next();
  if (sign !== Char.Plus && sign !== Char.Minus) {
    parser.position = end;
    return register;
  }
  const signStart = parser.position++;
  if (atOperandEnd(parser)) address.step = sign === Char.Plus ? 1 : -1;
  else {
    parser.position = signStart;
    address.value = binaryNode(ADD, address.value, parser.expression());
  }
  return register;
}
