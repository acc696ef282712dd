// A line of text in, its tokens out, as MAC/65's editor makes them. The parser checks the line and marks its words and
// values; what lies between those is punctuation, which the tables of tokens spell.

import { ByteBuffer } from "../../../base/byte-buffer.js";
import { Char, lowerCase } from "../../../base/characters.js";
import { memoized } from "../../../base/memoized.js";
import { latin1Text } from "../../../base/text.js";
import { Diagnostic, Halt } from "../../../diagnostics/diagnostic.js";
import { MOST_TOKENS } from "../../../formats/atari/mac65/saved-file.js";
import {
  AFTER_VALUE,
  BEFORE_VALUE,
  Head,
  LONGEST_NAME,
  NAME,
  Operand,
  STATEMENTS,
} from "../../../formats/atari/mac65/tokens.js";
import { spanOf } from "../../../source/source.js";
import { Node } from "../../../syntax/expression.js";
import type { Token } from "../../../syntax/tokens.js";
import { copyOf, INVERSE } from "./lines.js";
import { LineParser } from "./parser.js";
import type { Mac65Line } from "./syntax.js";

export interface Tokenized {
  /** A line with a syntax error is kept as marked text. A line that is too long has no tokens at all. */
  readonly tokens: Uint8Array | undefined;
  readonly diagnostic: Diagnostic | undefined;
}

interface Row {
  readonly spelling: string;
  readonly token: number;
}

/** Gives the spellings in lower case, longest first. */
function rowsOf(spellings: typeof BEFORE_VALUE): Row[] {
  const rows = Object.entries(spellings).map(([spelling, token]) => ({
    spelling: spelling.trim().toLowerCase(),
    token,
  }));
  return rows.sort((one, other) => other.spelling.length - one.spelling.length);
}

function byFirstByte(rows: readonly Row[]): (byte: number) => Row[] {
  return memoized((byte) => rows.filter(({ spelling }) => spelling.charCodeAt(0) === byte));
}

const afterValueRows = byFirstByte(rowsOf(AFTER_VALUE));
/** `A` and the words of `.OPT` are no values, so a comma can come where one seems due. */
const allRows = byFirstByte([...rowsOf(BEFORE_VALUE), ...rowsOf(AFTER_VALUE)]);
const statementToken = memoized((word: string) => STATEMENTS.indexOf(word));
/** An operator is due after these. */
const ENDS_VALUE = [BEFORE_VALUE["*"], AFTER_VALUE["]"], AFTER_VALUE[")"]];

function isValue({ kind }: Token): boolean {
  return kind === "symbol" || kind === "number" || kind === "string" || kind === "macro";
}

function capital(code: number): number {
  return code >= Char.A && code <= Char.Z ? code - 0x20 : code;
}

export class Tokenizer extends LineParser {
  private readonly output = new ByteBuffer(MOST_TOKENS);
  private hasLongName = false;

  constructor() {
    super("65c02");
  }

  tokenize(original: Mac65Line): Tokenized {
    const line = copyOf(original);
    const marks: Token[] = [];
    this.tokens = marks;
    try {
      if (line.diagnostic === undefined) this.parse(line);
    } catch (halt) {
      if (!(halt instanceof Halt)) throw halt;
      line.diagnostic = halt.diagnostic;
    }
    this.tokens = undefined;
    this.start(line);
    if (line.diagnostic) this.wrongLine(line.diagnostic);
    else this.goodLine(marks);
    return this.result(line.diagnostic);
  }

  /** Gives the line as TEXT mode holds it. */
  verbatim(line: Mac65Line): Tokenized {
    this.start(line);
    this.rest(Head.Text);
    return this.result(undefined);
  }

  private start(line: Mac65Line): void {
    this.begin(line);
    this.output.length = 0;
    this.hasLongName = false;
  }

  private result(diagnostic: Diagnostic | undefined): Tokenized {
    if (this.output.length <= MOST_TOKENS && !this.hasLongName) return { tokens: this.output.toBytes(), diagnostic };
    const limits = `a line holds ${MOST_TOKENS} bytes of tokens, and a name or a string ${LONGEST_NAME} characters`;
    const tooLong = new Diagnostic("line-too-long", `this line is too long for MAC/65: ${limits}`, spanOf(this.line));
    return { tokens: undefined, diagnostic: diagnostic ?? tooLong };
  }

  private wrongLine({ code, span }: Diagnostic): void {
    const { output, line } = this;
    const offset = code === "unclosed-string" ? line.end : (span?.start ?? 0);
    const at = 1 + Math.max(0, offset - line.textStart);
    this.rest(Head.Wrong);
    if (at === output.length) output.byte(Char.Space);
    output.data[at] = capital(output.data[at]!) | INVERSE;
  }

  // line = TEXT | [NAME] [REMARK [COMMENT] | CALL NAME operands | STATEMENT operands]
  private goodLine(marks: readonly Token[]): void {
    let next = marks[0]?.kind === "lineNumber" ? 1 : 0;
    if (marks[next]?.kind === "label") this.putCapitals(marks[next++]!);
    const head = marks[next++];
    if (head === undefined) return;
    this.position = head.start;
    if (head.kind === "comment") return head.start === this.line.textStart ? this.rest(Head.Text) : this.commentLine();

    const word = this.capitals(head.start, head.end);
    this.position = head.end;
    this.output.byte(head.kind === "macro" ? Head.Call : statementToken(word));
    if (head.kind === "macro") this.putName(`${word} `);
    else if (word === ".FLOAT" || word === ".INCLUDE") return this.namesToTheEnd(word);
    else if (word.endsWith("BYTE") && next < marks.length) this.modifier(marks[next]!);
    this.operands(marks, next);
  }

  private commentLine(): void {
    this.output.byte(Head.Remark);
    this.position++;
    this.skipBlanks();
    if (!this.atEnd) this.rest(Operand.Comment);
  }

  /** These operands are kept as text, with any comment after them. */
  private namesToTheEnd(word: string): void {
    if (word === ".INCLUDE" && this.acceptPastBlanks(Char.Hash)) this.output.byte(BEFORE_VALUE["#"]!);
    const text = this.capitals(this.position, this.end);
    for (const [index, name] of (word === ".FLOAT" ? text.split(",") : [text]).entries()) {
      if (index > 0) this.output.byte(AFTER_VALUE[","]!);
      this.putName(name.replace(/^[ \t]+/, ""));
    }
  }

  /** The plus of `.BYTE +1,2` is a token. That of `.BYTE +1` belongs to the number, and is dropped. */
  private modifier(first: Token): void {
    this.skipBlanks();
    if (first.start > this.position && this.accept(Char.Plus)) this.output.byte(AFTER_VALUE["+"]!);
  }

  private operands(marks: readonly Token[], first: number): void {
    let isValueDue = true;
    for (let index = first; index < marks.length; index++) {
      const mark = marks[index]!;
      if (mark.kind !== "comment" && !isValue(mark)) continue;
      this.punctuation(mark.start, isValueDue);
      if (mark.kind === "comment") return this.rest(Operand.Comment);
      this.value(mark);
      this.position = mark.end;
      isValueDue = false;
    }
    this.punctuation(this.end, isValueDue);
  }

  private punctuation(end: number, startsBeforeValue: boolean): void {
    let isValueDue = startsBeforeValue;
    this.end = end;
    for (this.skipBlanks(); !this.atEnd; this.skipBlanks()) {
      const rows = (isValueDue ? allRows : afterValueRows)(lowerCase(this.peek()));
      const { spelling, token } = rows.find((row) => this.sees(row.spelling))!;
      this.output.byte(token);
      this.position += spelling.length;
      isValueDue = !ENDS_VALUE.includes(token);
    }
    this.end = this.line.end;
  }

  private value(mark: Token): void {
    const { kind, start, end } = mark;
    const { output } = this;
    if (kind === "symbol") return this.putCapitals(mark);
    if (kind === "macro") return this.putName(`${this.capitals(start, end)} `);
    if (kind === "string") {
      output.byte(Operand.Quote);
      this.putName(latin1Text(this.atariString().bytes));
      return output.byte(Operand.Quote);
    }
    const first = this.peek();
    const node = this.primary();
    const value = node.kind === Node.Number ? node.value : 0;
    if (first !== Char.Apostrophe && value > 0xff) {
      output.byte(first === Char.Dollar ? Operand.HexWord : Operand.DecimalWord);
      return output.word(value);
    }
    if (first === Char.Apostrophe) output.byte(Operand.Character);
    else output.byte(first === Char.Dollar ? Operand.HexByte : Operand.DecimalByte);
    output.byte(value);
  }

  private capitals(start: number, end: number): string {
    let text = "";
    for (let index = start; index < end; index++) text += String.fromCharCode(capital(this.bytes[index]!));
    return text;
  }

  private putCapitals({ start, end }: Token): void {
    this.beginName(end - start);
    for (let index = start; index < end; index++) this.output.byte(capital(this.bytes[index]!));
  }

  private putName(name: string): void {
    this.beginName(name.length);
    this.output.text(name);
  }

  private beginName(length: number): void {
    if (length > LONGEST_NAME) this.hasLongName = true;
    this.output.byte(NAME + length);
  }

  /** Writes the token, then the rest of the line as it was typed. */
  private rest(token: number): void {
    this.output.byte(token);
    this.output.copy(this.line.source.bytes, this.position, this.end);
  }
}
