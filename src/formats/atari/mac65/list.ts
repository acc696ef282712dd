// Tokens in, the text that MAC/65's LIST gives out. Text here has one character for each byte.

import { hex, latin1Bytes } from "../../../base/text.js";
import { ByteReader } from "../../byte-reader.js";
import { FormatError } from "../../format-error.js";
import { readSavedFile, type SavedLine } from "./saved-file.js";
import { AFTER_VALUE, BEFORE_VALUE, Head, NAME, Operand, STATEMENTS } from "./tokens.js";

/** Where the statement, the operand and the comment begin, as `.TAB` gives them. */
export type Tabs = readonly [statement: number, operand: number, comment: number];

export type Numbering = "numbered" | "plain";

export const DEFAULT_TABS: Tabs = [8, 12, 20];

const INDENT = 2;
const SPELLINGS = new Map(
  [...Object.entries(BEFORE_VALUE), ...Object.entries(AFTER_VALUE)].map(([spelling, token]) => [token, spelling]),
);

/** A line number is listed with an even count of digits unless it is 0, and with a blank after it. */
export function listedNumber(number: number): string {
  const digits = String(number);
  return `${digits.length % 2 === 0 || number === 0 ? "" : "0"}${digits} `;
}

/** A field that would start past its tab gets one blank before it. */
function tabbed(text: string, tab: number): string {
  return text.padEnd(Math.max(tab, text.length) + 1);
}

class TokenReader extends ByteReader {
  constructor(private readonly line: SavedLine) {
    super(line.tokens);
  }

  get atEnd(): boolean {
    return this.offset === this.file.length;
  }

  get atName(): boolean {
    return !this.atEnd && this.file[this.offset]! >= NAME;
  }

  accept(token: number): boolean {
    if (this.file[this.offset] !== token) return false;
    this.offset++;
    return true;
  }

  name(): string {
    return this.text(this.byte() - NAME);
  }

  rest(): string {
    return this.text(this.file.length - this.offset);
  }

  operand(): string {
    if (this.atName) return this.name();
    const token = this.byte();
    switch (token) {
      case Operand.HexWord:
        return `$${hex(this.number(2), 4)}`;
      case Operand.HexByte:
        return `$${hex(this.byte(), 2)}`;
      case Operand.DecimalWord:
        return String(this.number(2));
      case Operand.DecimalByte:
        return String(this.byte());
      case Operand.Character:
        return `'${this.text(1)}`;
      default:
        if (!SPELLINGS.has(token)) throw this.damaged(`the unknown operand token $${hex(token, 2)}`);
        return SPELLINGS.get(token)!;
    }
  }

  damaged(what: string): FormatError {
    return new FormatError(`the tokenized file is damaged in line ${this.line.number}: it has ${what}`);
  }

  protected cutOff(): FormatError {
    return this.damaged("a token that runs past the end of the line");
  }
}

/** Spells lines one after another: each `.IF` that it has spelt indents what follows, up to its `.ENDIF`. */
export class LineSpeller {
  private tabs = DEFAULT_TABS;
  private depth = 0;

  /** New tabs end the indentation too. */
  useTabs(tabs: Tabs): void {
    if (tabs !== this.tabs) this.depth = 0;
    this.tabs = tabs;
  }

  /** `lead` stands before the label, and counts for the columns. */
  spell(line: SavedLine, lead = listedNumber(line.number)): string {
    const reader = new TokenReader(line);
    if (reader.accept(Head.Wrong)) return `${lead}ERROR - ${reader.rest()}`;
    if (reader.accept(Head.Text)) return lead + reader.rest();
    let text = reader.atName ? lead + reader.name() : lead;
    if (reader.atEnd) return text;

    const [statementTab, operandTab, commentTab] = this.tabs;
    const head = reader.byte();
    const word = head === Head.Call && reader.atName ? ` ${reader.name()}` : (STATEMENTS[head] ?? "-");
    if (word === "-") throw reader.damaged(`the unknown statement token $${hex(head, 2)}`);
    const indent = this.depth * INDENT;
    text = tabbed(tabbed(text, statementTab + indent) + word, operandTab + indent);
    if (head === Head.If) this.depth++;
    if (head === Head.EndIf && this.depth > 0) this.depth--;
    while (!reader.atEnd) {
      text = reader.accept(Operand.Comment) ? tabbed(text, commentTab) + reader.rest() : text + reader.operand();
    }
    return text;
  }
}

/** Spells lines as LIST does, or without their numbers as PRINT does. */
export function spellLines(lines: readonly SavedLine[], numbers: Numbering): string[] {
  const speller = new LineSpeller();
  return lines.map((line) => speller.spell(line, numbers === "plain" ? "" : undefined));
}

/** Lines end in LF, unless a line holds $0A or $0D as a character. Then they end in $9B, as on the Atari. */
export function textFileOf(lines: readonly string[], isForAtari = false): Uint8Array {
  const lineEnd = isForAtari || /[\n\r]/.test(lines.join("")) ? "\x9b" : "\n";
  return latin1Bytes([...lines, ""].join(lineEnd));
}

export function detokenize(file: Uint8Array, numbers: Numbering = "numbered"): Uint8Array {
  return textFileOf(spellLines(readSavedFile(file), numbers));
}
