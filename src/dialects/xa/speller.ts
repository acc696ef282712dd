// Statements in, the text of their rows in a listing out. It is no copy of the source: xa spells each statement anew
// from its tokens, without blanks, and with each number in a standard form.

import { Char, charSet, isQuote, lowerCase, nextMember } from "../../base/characters.js";
import { ReportBuffer } from "../../base/report-buffer.js";
import { lowerHex } from "../../base/text.js";
import type { Range } from "../../source/source.js";
import { Node } from "../../syntax/expression.js";
import { baseOf, OPERATORS } from "./expression-parser.js";
import type { Rules } from "./options.js";
import type { XaSymbol } from "./symbol.js";
import { type Action, Kind, type Label, Reach, type Statement, type XaExpression } from "./syntax.js";

export const LABELS_WIDTH = 9;
/** xa pads before a comment by the size of a statement's tokens in its memory, and not by the width of their text. */
const COMMENT_COLUMN = 20;
const TOKEN_SIZES = { word: 1, sign: 1, prefix: 2, label: 3, relocatable: 6, number: 5, string: 2 };

const RESPELT: Readonly<Record<string, string>> = { "==": "=", "!=": "<>", "><": "<>", "=<": "<=", "=>": ">=" };
const ESCAPES = new Map([
  [Char.Less, "&lt;"],
  [Char.Greater, "&gt;"],
  [Char.Ampersand, "&amp;"],
]);

const NOT_COPIED = charSet("\t<>&");

/** A place in the text that needs a label's final block. In HTML a tag goes there. */
export interface Anchor {
  readonly offset: number;
  readonly symbol: XaSymbol;
  readonly isDefinition: boolean;
}

/** Spells a number in the base in which it was written, with digits for whole bytes. */
function numberText(value: number, base: number): string {
  const bytes = value > 0xffff ? 3 : value > 0xff ? 2 : 1;
  if (base === 16) return `$${lowerHex(value, 2 * bytes)}`;
  if (base === 2) return `%${value.toString(2).padStart(8 * bytes, "0")}`;
  return base === 8 ? `&${value.toString(8)}` : String(value);
}

/** The operator of two characters that these bytes spell, if any. */
function pairOf(first: number, second: number): string | undefined {
  return OPERATORS.infix[first]?.find(({ spelling }) => spelling.charCodeAt(1) === second)?.spelling;
}

export class Speller {
  readonly text = new ReportBuffer();
  readonly anchors: Anchor[] = [];

  /** The labels that the current statement has named, each with its place. */
  private readonly named: { readonly start: number; readonly symbol: XaSymbol }[] = [];
  private bytes!: Uint8Array;
  /** How far its operands have been spelt. */
  private position = 0;
  private tokenSize = 0;

  constructor(
    readonly isHtml: boolean,
    private readonly rules: Rules,
  ) {}

  /** Call while the statement is executed, for each label that it uses or defines. */
  note(symbol: XaSymbol, { start }: Range): void {
    this.named.push({ start, symbol });
  }

  forget(): void {
    while (this.named.length > 0) this.named.pop();
  }

  spell({ labels, action, commentStart, end }: Statement, bytes: Uint8Array): void {
    const { text } = this;
    this.bytes = bytes;
    this.tokenSize = labels.length * TOKEN_SIZES.label;
    let width = 0;
    for (const label of labels) {
      this.definition(label);
      text.byte(Char.Space);
      // The colon of an unnamed label is not counted.
      if (label.reach !== Reach.Unnamed) width += label.end - label.start + 1;
    }
    if (labels.length > 0) text.padTo(text.column + LABELS_WIDTH + 1 - width);
    else if (action && action.kind !== Kind.Assignment) text.byte(Char.Space);
    if (action) this.action(action, commentStart);
    if (commentStart === end) return;
    if (this.tokenSize > 0) text.padTo(text.column + COMMENT_COLUMN - this.tokenSize);
    this.written(commentStart, end);
  }

  /** Adds text that may come from the source. */
  escaped(characters: string): void {
    if (!this.isHtml) return this.text.text(characters);
    for (let index = 0; index < characters.length; index++) this.character(characters.charCodeAt(index));
  }

  /** `end` takes in what xa ignores after a `)` too many. */
  private action(action: Action, end: number): void {
    this.tokenSize += TOKEN_SIZES.word;
    if (action.kind === Kind.Assignment) {
      const { label, value, operandStart } = action;
      const isCompound = value.kind === Node.Binary && value.start === label.start;
      if (isCompound) this.written(label.start, label.end);
      else this.definition(label);
      this.escaped(isCompound ? value.operator.spelling : "=");
      this.tokenSize += TOKEN_SIZES.label;
      this.operands([isCompound ? value.right : value], operandStart, end);
    } else if (action.kind === Kind.Directive) {
      this.word(action.row.names[0]!);
      this.operands(action.values, action.operandStart, end);
    } else if (action.kind === Kind.Instruction) {
      const { mnemonic, values, start, indexStart } = action;
      this.tokenSize += action.end - indexStart;
      this.word(mnemonic.name);
      this.operands(values, start + mnemonic.name.length, indexStart);
      this.written(indexStart, action.end);
    }
  }

  private word(name: string): void {
    this.text.text(name);
    this.text.byte(Char.Space);
  }

  private operands(values: readonly XaExpression[], start: number, end: number): void {
    this.position = start;
    for (const value of values) this.value(value);
    this.signsUpTo(end);
  }

  private value(node: XaExpression): void {
    if (node.kind === Node.Unary) return this.value(node.operand);
    if (node.kind === Node.Binary) {
      this.value(node.left);
      return this.value(node.right);
    }
    this.signsUpTo(node.start);
    this.position = node.end;
    if (node.kind === Node.Number) this.number(node.value, node);
    else if (node.kind === Node.Here) this.sign("*");
    else if (node.kind === Node.String) this.string(node.bytes);
    else this.use(node);
  }

  /** Spells what stands between two leaves: operators, brackets, commas and prefixes. */
  private signsUpTo(end: number): void {
    const { bytes } = this;
    for (let at = this.position; at < end; at++) {
      const byte = bytes[at]!;
      if (byte <= Char.Space || byte > Char.Tilde) continue;
      const pair = at + 1 < end ? pairOf(byte, bytes[at + 1]!) : undefined;
      this.sign(pair ? (RESPELT[pair] ?? pair) : String.fromCharCode(byte));
      if (pair) at++;
    }
  }

  private sign(spelling: string): void {
    this.escaped(spelling);
    this.tokenSize += spelling === "!" || spelling === "`" || spelling === "@" ? TOKEN_SIZES.prefix : TOKEN_SIZES.sign;
  }

  private number(value: number, { start, end }: Range): void {
    const first = this.bytes[start]!;
    const isInC = first === Char.Zero && this.rules.hasCNumbers && end - start > 1;
    const base = isInC ? (lowerCase(this.bytes[start + 1]!) === Char.X ? 16 : 8) : (baseOf(first) ?? 10);
    this.escaped(isQuote(first) ? String.fromCharCode(first, value, first) : numberText(value, base));
    this.tokenSize += TOKEN_SIZES.number;
  }

  private string(codes: Uint8Array): void {
    this.text.byte(Char.Quote);
    for (const code of codes) this.character(code);
    this.text.byte(Char.Quote);
    this.tokenSize += codes.length === 1 ? TOKEN_SIZES.number : TOKEN_SIZES.string + codes.length;
  }

  private use(leaf: XaExpression): void {
    const symbol = this.anchor(leaf, false);
    const named = leaf.kind === Node.Symbol ? symbol : undefined;
    this.tokenSize += named?.isDefined && named.relocation ? TOKEN_SIZES.relocatable : TOKEN_SIZES.label;
    // `@name` may have meant the global label.
    if (named) this.text.copy(named.name.bytes, named.name.start, named.name.end);
    else this.written(leaf.start, leaf.end);
    if (symbol && this.isHtml) this.text.text("</a>");
  }

  private definition(label: Label): void {
    this.anchor(label, true);
    this.written(label.start, label.end);
  }

  private anchor({ start }: Range, isDefinition: boolean): XaSymbol | undefined {
    const symbol = this.named.find((each) => each.start === start)?.symbol;
    if (symbol && this.isHtml) this.anchors.push({ offset: this.text.length, symbol, isDefinition });
    return symbol;
  }

  private written(start: number, end: number): void {
    const { bytes, text } = this;
    for (let at = start; at < end; at++) {
      const stop = nextMember(bytes, at, end, NOT_COPIED);
      text.copy(bytes, at, stop);
      if (stop < end) this.character(bytes[stop] === Char.Tab ? Char.Space : bytes[stop]!);
      at = stop;
    }
  }

  private character(code: number): void {
    const entity = this.isHtml && ESCAPES.get(code);
    if (entity) this.text.text(entity);
    else this.text.byte(code);
  }
}
