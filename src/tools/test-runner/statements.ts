// The text after the two semicolons of a comment goes in, and out comes what it checks or does in a test.

import { Char } from "../../base/characters.js";
import { FLAGS, type Formula, FormulaParser } from "../../debug/formula.js";
import { readControl } from "../../debug/input-script.js";
import { type Span, textOf } from "../../source/source.js";

export type Expectation =
  | { readonly kind: "value"; readonly formula: Formula }
  | { readonly kind: "bytes"; readonly address: Formula; readonly values: readonly Formula[] }
  | { readonly kind: "copy"; readonly address: Formula; readonly length: Formula; readonly original: Formula }
  | { readonly kind: "screen"; readonly file: string };

/** A register or a flag that a stub sets. */
export interface StubResult {
  readonly name: string;
  readonly value: Formula;
}

export type Action =
  | { readonly kind: "play" | "wait"; readonly frames: Formula }
  | { readonly kind: "input"; readonly control: Span }
  | { readonly kind: "stub"; readonly routine: Formula; readonly results: readonly StubResult[] };

export type Statement = Expectation | Action;

export const ACTIONS = ["play", "wait", "input", "stub"] as const;

export function isAction(statement: Statement): statement is Action {
  return ACTIONS.some((kind) => kind === statement.kind);
}

export class StatementParser extends FormulaParser {
  // expectation = "screen" string | "bytes[" range | formula
  expectation(): Expectation {
    const start = this.position;
    if (this.acceptWord("bytes[", "directive")) return this.range();
    if (this.acceptWord("screen", "directive") && this.peekPastBlanks() === Char.Quote) {
      return { kind: "screen", file: textOf(this.quoted()) };
    }
    this.position = start;
    return { kind: "value", formula: this.expression() };
  }

  // action = ("play" | "wait") formula ("frame" | "frames") | "input" control | "stub" stub
  action(kind: Action["kind"]): Action {
    if (kind === "stub") return this.stub();
    if (kind === "input") {
      const start = this.position;
      this.position = this.end;
      readControl(this.spanFrom(start), 0, () => undefined);
      return { kind, control: this.spanFrom(start) };
    }
    const frames = this.expression();
    this.skipBlanks();
    if (!this.acceptWord("frames", "directive") && !this.acceptWord("frame", "directive"))
      throw this.expected('"frames"');
    return { kind, frames };
  }

  // range = address "]" "=" values | address "," formula "]" "=" "bytes[" address "]"
  private range(): Expectation {
    const address = this.addressPastBlanks();
    const length = this.acceptPastBlanks(Char.Comma) ? this.addressPastBlanks() : undefined;
    this.sign(Char.CloseBracket);
    this.equals();
    if (length === undefined) return { kind: "bytes", address, values: this.values() };
    if (!this.acceptWord("bytes[", "directive")) throw this.expected('"bytes["');
    const original = this.addressPastBlanks();
    this.sign(Char.CloseBracket);
    return { kind: "copy", address, length, original };
  }

  // values = (string | formula) {"," (string | formula)}
  private values(): Formula[] {
    const values: Formula[] = [];
    do {
      if (this.peekPastBlanks() !== Char.Quote) values.push(this.expression());
      else {
        const { start, end } = this.quoted();
        for (const code of this.bytes.subarray(start, end)) values.push(this.number(start, code));
      }
    } while (this.acceptPastBlanks(Char.Comma));
    return values;
  }

  // stub = address [result {"," result}]
  // result = (register | flag) "=" formula
  private stub(): Action {
    const routine = this.addressPastBlanks();
    const results: StubResult[] = [];
    if (![Char.End, Char.Semicolon].includes(this.peekPastBlanks())) {
      do {
        this.skipBlanks();
        const name = ["a", "x", "y", ...FLAGS.keys()].find((each) => this.acceptWord(each, "directive"));
        if (name === undefined) throw this.expected("a, x, y or a flag");
        this.equals();
        results.push({ name, value: this.expression() });
      } while (this.acceptPastBlanks(Char.Comma));
    }
    return { kind: "stub", routine, results };
  }

  /** Gives the text between the quotes, which may not be empty. */
  private quoted(): Span {
    const start = ++this.position;
    while (!this.atEnd && this.peek() !== Char.Quote) this.position++;
    if (this.atEnd) throw this.unclosedString(start - 1);
    if (this.position === start) throw this.expected("some text");
    return { line: this.line, start, end: this.position++ };
  }

  private addressPastBlanks(): Formula {
    this.skipBlanks();
    return this.address();
  }

  private sign(sign: Char): void {
    this.skipBlanks();
    this.expect(sign);
  }

  private equals(): void {
    this.sign(Char.Equals);
    this.accept(Char.Equals);
    this.skipBlanks();
  }
}
