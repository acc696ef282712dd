// Reads an instruction's operand, as a form and its values. What an operand starts with decides its form.

import { Char, isQuote, lowerCase } from "../../base/characters.js";
import { alternatives } from "../../base/text.js";
import { Form } from "../../cpu/modes.js";
import { ValueParser } from "./expression-parser.js";
import type { Mnemonic } from "./mnemonics.js";
import { closingQuote } from "./quotes.js";
import { type Instruction, Kind, type XaExpression } from "./syntax.js";

const NO_VALUES: readonly XaExpression[] = [];

/** The index letters that may follow a comma in each place of an operand, and the forms that they make. */
const DIRECT = new Map([
  [Char.X, Form.AddressX],
  [Char.Y, Form.AddressY],
  [Char.S, Form.Stack],
]);
const AFTER_PARENS = new Map([[Char.Y, Form.IndirectY]]);
const AFTER_BRACKETS = new Map([[Char.Y, Form.LongIndirectY]]);

export abstract class OperandParser extends ValueParser {
  protected abstract readonly is65816: boolean;
  /** Whether the current operand has had an index letter. */
  private isIndexed = false;

  protected get atStatementEnd(): boolean {
    if (this.position >= this.end) return true;
    const next = this.bytes[this.position];
    return next === Char.Semicolon || (next === Char.Colon && !this.atUnnamedLabel);
  }

  protected skipToEnd(): void {
    while (!this.atStatementEnd) {
      const last = isQuote(this.peek()) ? closingQuote(this.bytes, this.position, this.end, this.rules) : this.position;
      this.position = Math.min(last + 1, this.end);
    }
  }

  // instruction = mnemonic [ "#" value { "," value } | "(" indirect | "[" long-indirect | direct ]
  protected instruction(mnemonic: Mnemonic): Instruction {
    const start = this.position;
    this.position += mnemonic.name.length;
    if (this.tokens) this.mark("instruction", start);
    const end = this.position;
    if (mnemonic.name === "adc") this.noteAdc();
    const opening = this.peekPastBlanks();
    const kind = Kind.Instruction;
    if (this.atStatementEnd)
      return { kind, start, end, mnemonic, form: Form.None, width: 0, values: NO_VALUES, indexStart: end };
    if (opening === Char.Hash || opening === Char.OpenParen || opening === Char.OpenBracket) this.position++;
    const width = this.widthPrefix();
    const values = [this.unprefixedValue()];
    while ((mnemonic.takesBit || mnemonic.isBlockMove) && this.nextItem()) values.push(this.value());
    this.isIndexed = false;
    let form = this.formAfterValue(opening, values.length);
    if (form === Form.AddressX && (mnemonic.name === "ldx" || mnemonic.name === "stx")) {
      this.warn(
        this.diagnostic("wrong-index", `${mnemonic.name} cannot be indexed by X, so xa indexes it by Y`, start),
      );
      form = Form.AddressY;
    }
    const { isIndexed } = this;
    const indexStart = isIndexed ? this.position - 1 : this.position;
    if (isIndexed) this.skipAfterIndex(form);
    return { kind, start, end: this.position, mnemonic, form, width, values, indexStart };
  }

  // direct = value [ "," ( "x" | "y" | "s" ) ]
  // indirect = value ( "," "x" ")" | "," "s" ")" "," "y" | ")" [ "," "y" ] )
  // long-indirect = value "]" [ "," "y" ]
  private formAfterValue(opening: number, count: number): Form {
    if (opening === Char.Hash) return Form.Immediate;
    if (count > 1) return Form.Pair;
    if (opening !== Char.OpenParen && opening !== Char.OpenBracket) return this.indexed(DIRECT) ?? Form.Address;
    const inner = this.innerIndex(opening);
    if (inner !== undefined) return inner;
    this.skipBlanks();
    this.expect(opening === Char.OpenParen ? Char.CloseParen : Char.CloseBracket);
    if (opening === Char.OpenBracket) return this.indexed(AFTER_BRACKETS) ?? Form.LongIndirect;
    const form = this.indexed(AFTER_PARENS);
    if (form !== undefined) return form;
    this.skipBlanks();
    if (this.atStatementEnd) return Form.Indirect;
    const note = { message: 'an operand that starts with "(" is indirect: put 0+ before it to group' };
    throw this.expected("the end of the statement", [note]);
  }

  /** On the 65816, xa takes `(p,` before any index but X for `(p,s),y`, and `[p,` before anything for `[p]`. */
  private innerIndex(opening: number): Form | undefined {
    if (!this.nextItem()) return undefined;
    const letter = lowerCase(this.peekPastBlanks());
    const start = this.position;
    if (opening === Char.OpenParen && (letter === Char.X || letter === Char.S)) {
      this.isIndexed = true;
      this.mark("register", this.position++);
      return letter === Char.X ? Form.IndirectX : Form.StackIndirectY;
    }
    if (!this.is65816) throw this.expected(opening === Char.OpenParen ? "x or s" : '"]"');
    this.isIndexed = !this.atStatementEnd;
    if (this.isIndexed) this.position++;
    const meaning = opening === Char.OpenParen ? "(ADDRESS,s),y" : "[ADDRESS]";
    this.warn(this.diagnostic("wrong-index", `there is no such index here, so xa assembles ${meaning}`, start));
    return opening === Char.OpenParen ? Form.StackIndirectY : Form.LongIndirect;
  }

  /** Reads a comma and one of these letters, if a comma is next. */
  private indexed(forms: ReadonlyMap<Char, Form>): Form | undefined {
    if (!this.nextItem()) return undefined;
    const form = forms.get(lowerCase(this.peekPastBlanks()));
    if (form === undefined && forms === DIRECT && this.rules.takesAnyIndexForX) {
      // Sources with a slip of the finger here have been published, since they worked.
      this.skipToEnd();
      return Form.AddressX;
    }
    if (form === undefined) {
      throw this.expected(alternatives([...forms.keys()].map((letter) => String.fromCharCode(letter))));
    }
    this.isIndexed = true;
    this.mark("register", this.position++);
    return form;
  }

  /** xa ignores the text after an index letter, down to the bracket that should close it. */
  private skipAfterIndex(form: Form): void {
    if (form === Form.IndirectX) {
      this.skipBlanks();
      const isDoubled = this.accept(Char.CloseParen) && this.nextItem() && lowerCase(this.peekPastBlanks()) === Char.Y;
      if (isDoubled) throw this.diagnostic("addressing-mode", "an operand cannot have two indexes", this.position);
    }
    this.skipToEnd();
  }
}
