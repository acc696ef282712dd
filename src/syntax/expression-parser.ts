// The one expression parser, by precedence climbing. A dialect gives it a table of operators and reads the leaves.

import { Char, type CharSet, lowerCase } from "../base/characters.js";
import { LIMITS } from "../base/limits.js";
import { type Diagnostic, limitReached, tooDeep } from "../diagnostics/diagnostic.js";
import type { Line, Range } from "../source/source.js";
import {
  type Expression,
  type IndexNode,
  type NameNode,
  Node,
  type NumberNode,
  type SymbolNode,
} from "./expression.js";
import type { Name, Names } from "./names.js";
import type { Operator, OperatorTable } from "./operators.js";
import { Scanner, syntaxErrorOf } from "./scanner.js";

/** A row of a dialect's table of directives. `Reader` is the part of its parser that directives may use. */
export interface DirectiveSyntax<Reader, Statement> {
  /** One or two sentences, which an editor shows. */
  readonly help: string;
  /** Reads what follows the directive's name. The cursor is just after the name. */
  readonly parse: (parser: Reader, name: Range) => Statement;
}

export abstract class Parser<Special> extends Scanner {
  private depth = 0;
  protected operatorCount = 0;

  constructor(
    readonly names: Names,
    private readonly operators: OperatorTable,
    /** Whether blanks may stand between the parts of an expression. */
    protected allowsBlanks: boolean,
  ) {
    super();
  }

  /** Reads a number, a name, a group or whatever other operand the dialect has. */
  protected abstract primary(): Expression<Special>;

  override begin(line: Line, position = line.start): void {
    super.begin(line, position);
    this.depth = 0;
  }

  expression(): Expression<Special> {
    if (this.depth === 0) this.operatorCount = 0;
    return this.tighterThan(0);
  }

  /** Gives a syntax error instead of throwing it, for a statement that must keep its place even if its operand is wrong. */
  attempt<Result>(read: () => Result): Result | Diagnostic {
    try {
      return read();
    } catch (thrown) {
      this.position = this.end;
      return syntaxErrorOf(thrown);
    }
  }

  /** Steps over the comma before another item of a list, and tells whether there is one. */
  nextItem(): boolean {
    return this.allowsBlanks ? this.acceptPastBlanks(Char.Comma) : this.accept(Char.Comma);
  }

  // commaList = item { "," item }
  commaList<Item>(item: () => Item): Item[] {
    const items = [item()];
    while (this.nextItem()) items.push(item());
    return items;
  }

  name(members: CharSet): Name {
    const start = this.position;
    this.skip(members);
    return this.names.intern(this.bytes, start, this.position);
  }

  protected symbol(members: CharSet): SymbolNode {
    const start = this.position;
    const name = this.name(members);
    if (this.tokens) this.mark("symbol", start);
    return { kind: Node.Symbol, start, end: this.position, name };
  }

  /** Steps over the one character that stands for the location counter. */
  protected locationCounter(): Expression<Special> {
    return { kind: Node.Here, start: this.position, end: ++this.position };
  }

  /** Makes the node for a leaf of the dialect's own that has just been read. */
  protected specialNode(start: number, special: Special): Expression<Special> {
    return { kind: Node.Special, start, end: this.position, special };
  }

  /** Makes the node for a prefix operator whose operand has just been read. */
  protected unaryNode(start: number, operator: Operator, operand: Expression<Special>): Expression<Special> {
    return { kind: Node.Unary, start, end: this.position, operator, operand };
  }

  /** Makes the node for a literal that has just been read. */
  protected number(start: number, value: number): NumberNode {
    if (this.tokens) this.mark("number", start);
    return { kind: Node.Number, start, end: this.position, value };
  }

  // qualified = NAME { "." NAME }
  protected qualifiedName(members: CharSet): NameNode {
    let node: NameNode = this.symbol(members);
    for (let depth = 1; this.peek() === Char.Dot && members[this.peek(1)]; depth++) {
      if (depth > LIMITS.nesting) throw tooDeep("scopes", this.spanFrom(node.start));
      this.position++;
      const { name, end } = this.symbol(members);
      node = { kind: Node.Member, start: node.start, end, object: node, name };
    }
    return node;
  }

  // element = object OPEN expression CLOSE
  protected element(object: Expression<Special>, close: Char): IndexNode<Special> {
    const index = this.group(close);
    return { kind: Node.Index, start: object.start, end: this.position, object, index };
  }

  /** Steps over the register if it is next. */
  protected acceptRegister(register: Char): boolean {
    if (lowerCase(this.peek()) !== register) return false;
    this.mark("register", this.position++);
    return true;
  }

  // group = OPEN expression CLOSE
  protected group(close: Char): Expression<Special> {
    const start = this.position++;
    if (++this.depth > LIMITS.nesting) throw tooDeep("brackets", this.spanFrom(start));
    const inner = this.tighterThan(0);
    if (this.allowsBlanks) this.skipBlanks();
    this.expect(close);
    this.depth--;
    return inner;
  }

  // expression = (PREFIX expression | primary) { INFIX expression }
  private tighterThan(precedence: number): Expression<Special> {
    const { operators, allowsBlanks } = this;
    const prefixes = operators.prefix[allowsBlanks ? this.peekPastBlanks() : this.peek()];
    const start = this.position;
    const prefix = prefixes && this.firstSeen(prefixes);
    let left = prefix ? this.unaryNode(start, prefix, this.operandOf(prefix)) : this.primary();
    while (this.position < this.end) {
      const end = this.position;
      const infixes = operators.infix[allowsBlanks ? this.peekPastBlanks() : this.peek()];
      const operator = infixes && this.firstSeen(infixes);
      if (operator === undefined || operator.precedence <= precedence) {
        this.position = end;
        break;
      }
      const right = this.operandOf(operator);
      left = { kind: Node.Binary, start, end: this.position, operator, left, right };
    }
    return left;
  }

  private operandOf(operator: Operator): Expression<Special> {
    this.stepOver(operator);
    return this.tighterThan(operator.precedence);
  }

  protected stepOver(operator: Operator): void {
    const start = this.position;
    this.position += operator.spelling.length;
    if (this.tokens) this.mark("operator", start);
    if (++this.operatorCount > LIMITS.operators) {
      throw limitReached(
        `the expression has more than the limit of ${LIMITS.operators} operators`,
        this.spanFrom(start),
        "operators",
      );
    }
  }

  protected firstSeen(candidates: readonly Operator[]): Operator | undefined {
    for (let index = 0; index < candidates.length; index++) {
      if (this.sees(candidates[index]!.spelling)) return candidates[index];
    }
    return undefined;
  }
}
