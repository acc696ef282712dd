// Reads the statements of a line, one at a time. Columns mean nothing, and any word that is no mnemonic is a label.
// A wrong statement becomes an invalid one, and reading goes on after the next colon.

import { Char, charSet, IS_DIGIT, lowerCase } from "../../base/characters.js";
import { unknownInstruction } from "../../cpu/errors.js";
import { type Diagnostic, type Note, withNotes } from "../../diagnostics/diagnostic.js";
import { unknownDirective } from "../../engine/errors.js";
import { type Line, type Span, spanOf } from "../../source/source.js";
import { Node } from "../../syntax/expression.js";
import { type Name, Names } from "../../syntax/names.js";
import type { Operator } from "../../syntax/operators.js";
import { syntaxErrorOf } from "../../syntax/scanner.js";
import { type DirectiveRow, ORIGIN } from "./directives.js";
import { OPERATORS } from "./expression-parser.js";
import { MNEMONIC_LENGTH, type Mnemonic, type Mnemonics, ownSpelling, XA_CPUS } from "./mnemonics.js";
import { OperandParser } from "./operands.js";
import type { Rules } from "./options.js";
import { colonInComment, IS_NAME, STARTS_NAME } from "./quotes.js";
import type { LabelTable } from "./strings.js";
import { type Action, Kind, type Label, Reach, type Statement, type XaExpression } from "./syntax.js";

const STRAY_SIGNS = charSet("(,#");
const NO_LABELS: Label[] = [];
const COMPOUND_OPERATORS = ["+", "-", "*", "/", "&", "|", "^", "<<", ">>"];

function takesString(row: DirectiveRow | undefined, index: number): boolean {
  if (row === undefined) return false;
  const isExtra = typeof row.operands === "object" && index >= row.operands.most;
  return row.operands === "items" || index === row.nameAt || index === row.textAt || isExtra;
}

/** Outside instructions and data, xa takes a `)` too many for the end of the statement. */
function endsAtBracket(action: Action): boolean {
  return action.kind === Kind.Directive ? typeof action.row.operands === "object" : action.kind === Kind.Assignment;
}

export class StatementParser extends OperandParser {
  protected readonly is65816: boolean;
  private readonly directiveNames = new Names("ignored");
  private readonly directives = new Map<Name, DirectiveRow>();
  private hasMore = false;
  /** The labels of the current statement, and the one that it assigns to. */
  private labels: Label[] = NO_LABELS;
  private assigned: Label | undefined = undefined;

  constructor(
    names: Names,
    rules: Rules,
    private readonly mnemonics: Mnemonics,
    labels?: LabelTable,
  ) {
    super(names, rules, labels);
    this.is65816 = mnemonics.cpu === "65816";
    for (const row of rules.directives)
      for (const name of row.names) this.directives.set(this.directiveNames.of(name), row);
  }

  // line = [ number ] statement { ":" statement }
  beginLine(line: Line): void {
    this.begin(line);
    const first = this.peekPastBlanks();
    this.hasMore = first !== Char.End;
    if (IS_DIGIT[first] !== 1) return;
    const start = this.position;
    this.skip(IS_DIGIT);
    this.mark("lineNumber", start);
    this.hasMore = !this.atEnd;
    this.skipBlanks();
  }

  // statement = { label } [ instruction | directive | assignment ] [ ";" comment ]
  next(): Statement | undefined {
    if (!this.hasMore) return undefined;
    const start = this.position;
    this.labels = NO_LABELS;
    this.assigned = undefined;
    this.beginStatement();
    let action: Action | undefined;
    try {
      action = this.action();
      if (this.position < this.end) this.expectEndOf(action);
    } catch (thrown) {
      const diagnostic = syntaxErrorOf(thrown);
      this.begin(this.line, this.position);
      this.skipToEnd();
      action = { kind: Kind.Invalid, start, end: this.position, diagnostic, label: this.assigned };
    }
    const commentStart = this.position;
    if (commentStart < this.end && this.bytes[commentStart] === Char.Semicolon) {
      this.position = this.rules.colonEndsComment ? colonInComment(this.bytes, commentStart, this.end) : this.end;
      this.mark("comment", commentStart);
    }
    const end = this.position;
    this.hasMore = end < this.end && this.accept(Char.Colon);
    const unassigned = action ? undefined : this.assigned;
    return { start, end, labels: this.labels, action, unassigned, commentStart, warnings: this.warnings };
  }

  /** Reads the value of `#if` or `#print`. */
  wholeValue(line: Line, start: number): XaExpression {
    this.begin(line, start);
    this.beginStatement();
    const [value = this.value()] = this.list(undefined);
    this.expectEnd(true);
    return value;
  }

  /** Reads values with commas between them, up to the end of the line. */
  wholeList(line: Line, start: number): readonly XaExpression[] {
    this.begin(line, start);
    this.beginStatement();
    const values = this.list(undefined);
    this.expectEnd(false);
    if (this.peek() === Char.Colon) throw this.expected("the end of the line");
    return values;
  }

  /** Tells an analysis what the text of a macro looks like, as far as it can be read. */
  markBody({ line, start }: Span): void {
    this.begin(line, start);
    try {
      if (this.peek() !== Char.Dot && this.peekMnemonic() === undefined) this.list(undefined);
    } catch (thrown) {
      syntaxErrorOf(thrown);
    }
    for (this.hasMore = true; this.next(); );
  }

  private expectEndOf(action: Action | undefined): void {
    this.expectEnd(action !== undefined && endsAtBracket(action));
    const { colonSeparates, hasUnnamedLabels } = this.rules;
    if (colonSeparates || this.peek() !== Char.Colon || (hasUnnamedLabels && action === undefined)) return;
    throw this.expected("the end of the line", [{ message: "with -M or -a, a line holds one statement" }]);
  }

  private expectEnd(isBracketEnough: boolean): void {
    const next = this.peekPastBlanks();
    if (isBracketEnough && next === Char.CloseParen) return this.skipToEnd();
    if (next === Char.End || next === Char.Semicolon || next === Char.Colon) return;
    throw this.expected("the end of the statement", this.hintAfterValue());
  }

  private action(): Action | undefined {
    if (this.rules.hasUnnamedLabels && this.peekPastBlanks() === Char.Colon) this.addLabel(this.unnamed());
    for (;;) {
      const next = this.peekPastBlanks();
      if (next === Char.End || next === Char.Semicolon || next === Char.Colon) return undefined;
      const mnemonic = this.peekMnemonic();
      if (mnemonic) return this.instruction(mnemonic);
      if (next === Char.Dot) return this.directive();
      if (next === Char.Star) return this.origin();
      const label = this.label();
      this.skipBlanks();
      const operator = label.reach === Reach.Again ? this.compoundOperator() : undefined;
      if (operator || this.acceptEquals(label)) return this.assignment(label, operator);
      if (label.reach === Reach.Again && this.peek(1) === Char.Equals && !this.atStatementEnd)
        return this.skipRedefinition(label);
      this.addLabel(label);
    }
  }

  /** xa takes any one character before `=` for an operator, and does nothing if it does not know it. */
  private skipRedefinition({ name }: Label): undefined {
    const start = this.position;
    this.position += 2;
    this.warn(this.diagnostic("ignored-text", `xa has no such operator, so "${name.text}" keeps its value`, start));
    this.skipToEnd();
  }

  private addLabel(label: Label): void {
    if (this.labels === NO_LABELS) this.labels = [label];
    else this.labels.push(label);
  }

  private peekMnemonic(): Mnemonic | undefined {
    const { bytes, position, end } = this;
    const after = position + MNEMONIC_LENGTH;
    if (after > end || (after < end && IS_NAME[bytes[after]!] === 1)) return undefined;
    return this.mnemonics.find(bytes, position);
  }

  private unnamed(): Label {
    const start = this.position++;
    const name = this.names.intern(this.bytes, start, this.position);
    this.noteDefinition(undefined);
    return { start, end: this.position, name, reach: Reach.Unnamed, levelsUp: 0 };
  }

  // label = [ "+" | "-" ] { "&" } name | "@" name
  private label(): Label {
    const before = this.position;
    const isAgain = this.accept(Char.Minus);
    let levelsUp = !isAgain && this.accept(Char.Plus) ? Number.POSITIVE_INFINITY : 0;
    while (this.accept(Char.Ampersand)) levelsUp++;
    let reach = isAgain ? Reach.Again : levelsUp > 0 ? Reach.Outer : Reach.Block;
    const start = this.position;
    if (reach === Reach.Block && this.accept(Char.At)) reach = Reach.Cheap;
    const mayStartWithDigit = reach === Reach.Cheap || this.rules.hasUnnamedLabels;
    if ((mayStartWithDigit ? IS_NAME : STARTS_NAME)[this.peek()] !== 1) throw this.noStatement(before);
    this.skip(IS_NAME);
    const message = "xa takes this number for a label, and emits nothing";
    if (IS_DIGIT[this.bytes[start]!] === 1) this.warn(this.diagnostic("stray-label", message, start));
    this.mark("label", start);
    const name = this.names.intern(this.bytes, start, this.position);
    this.noteDefinition(name);
    return { start, end: this.position, name, reach, levelsUp };
  }

  /** An operand after a label shows that the label was meant as an instruction. */
  private noStatement(position: number): Diagnostic {
    this.position = position;
    const last = this.labels.at(-1);
    if (this.compoundOperator() && last) {
      const note = { message: `only a redefinition can do that: write -${last.name.text}` };
      return this.diagnostic("syntax", `expected "=" after the label "${last.name.text}"`, position, [note]);
    }
    if (this.peek() === Char.Hash && last === undefined && STARTS_NAME[this.peek(1)] === 1) {
      return this.expected("a statement", [{ message: "a directive of the preprocessor must start in column 1" }]);
    }
    const indented = this.labels.filter(({ start }) => start > this.line.start);
    const word = indented.find(({ start, end }) => end - start === MNEMONIC_LENGTH) ?? indented[0] ?? last;
    if (word === undefined) return this.expected("a label, an instruction or a directive");
    this.labels = this.labels.slice(0, this.labels.indexOf(word));
    const error = unknownInstruction(spanOf(this.line, word), XA_CPUS, () => this.mnemonics.names);
    const spelling = ownSpelling(word.name.text);
    return spelling ? withNotes(error, [{ message: `in xa, write: ${spelling}` }]) : error;
  }

  private compoundOperator(): Operator | undefined {
    const spelling = COMPOUND_OPERATORS.find((each) => this.sees(`${each}=`));
    if (spelling === undefined) return undefined;
    this.position += spelling.length + 1;
    return OPERATORS.infix[spelling.charCodeAt(0)]!.find((operator) => operator.spelling === spelling);
  }

  private acceptEquals({ reach }: Label): boolean {
    if ((this.rules.hasUnnamedLabels && this.sees(":=")) || (reach === Reach.Again && this.sees("=="))) this.position++;
    return this.accept(Char.Equals);
  }

  // assignment = label ( "=" | ":=" | operator "=" ) value
  private assignment(label: Label, operator: Operator | undefined): Action | undefined {
    const { start, name } = label;
    const operandStart = this.position;
    this.assigned = label;
    this.quoting = "plain";
    // With no value xa passes over it, as it must where the colon of a comment has let it loose.
    this.skipBlanks();
    if (this.atStatementEnd && operator === undefined) return undefined;
    let value = this.value();
    if (this.nextItem()) this.skipToEnd();
    const { position: end } = this;
    const left = { kind: Node.Symbol, start, end: label.end, name } as const;
    if (operator) value = { kind: Node.Binary, start, end, operator, left, right: value };
    return { kind: Kind.Assignment, start, end, label, value, operandStart };
  }

  private origin(): Action {
    const start = this.position++;
    this.skipBlanks();
    this.expect(Char.Equals);
    return this.operandsOf(ORIGIN, start);
  }

  private directive(): Action {
    const start = this.position++;
    if (!this.accept(Char.OpenParen) && !this.accept(Char.CloseParen)) this.skip(IS_NAME);
    const row = this.directives.get(this.directiveNames.intern(this.bytes, start, this.position));
    if (row) return this.operandsOf(row, start);
    const names = this.rules.directives.flatMap(({ names }) => names);
    throw unknownDirective(this.spanFrom(start), names);
  }

  private operandsOf(row: DirectiveRow, start: number): Action {
    this.mark("directive", start);
    const operandStart = this.position;
    if (row.operands === "ignored") this.skipToEnd();
    const takesNothing = typeof row.operands === "object" && row.operands.most === 0;
    if (takesNothing && STRAY_SIGNS[this.peekPastBlanks()] === 1) {
      const sign = this.position;
      this.skipToEnd();
      this.warn(this.diagnostic("ignored-text", "this directive takes no operand, so xa ignores this text", sign));
    }
    const values = this.list(row);
    if (typeof row.operands === "object" && values.length < row.operands.least) {
      throw this.expected(values.length > 0 ? '","' : "a value", [{ message: `write ${row.operands.pattern}` }]);
    }
    return { kind: Kind.Directive, start, end: this.position, row, operandStart, values };
  }

  // list = [ item { "," item } [ "," ] ]
  private list(row: DirectiveRow | undefined): readonly XaExpression[] {
    const values: XaExpression[] = [];
    for (this.skipBlanks(); !this.atStatementEnd; this.skipBlanks()) {
      if (row) this.quoting = values.length === row.nameAt ? "raw" : (row.quoting ?? "converted");
      if (row?.zeroWord && this.sees(row.zeroWord)) values.push(this.wordForZero());
      else values.push(takesString(row, values.length) ? this.item() : this.value());
      if (row === ORIGIN && values[0]!.kind === Node.String) this.skipToEnd();
      if (!this.nextItem()) break;
    }
    return values;
  }

  private wordForZero(): XaExpression {
    const start = this.position;
    this.skip(IS_NAME);
    return this.number(start, 0);
  }

  private hintAfterValue(): Note[] {
    if (this.peek() === Char.Percent) return [{ message: "xa has no modulo: write a-a/b*b" }];
    const isHexInC = lowerCase(this.peek()) === Char.X && this.peek(-1) === Char.Zero;
    return isHexInC ? [{ message: "write $ for 0x, or use -XC (--option cNumbers)" }] : [];
  }
}
