// Reads the arguments of a debugger command. Blanks or commas separate them, so a value among others has no blanks in it.
// Every error is thrown as a Diagnostic.

import { Char, charSet } from "../../base/characters.js";
import { alternatives, displayText, dollarHex, latin1Bytes, latin1Text, utf8Bytes } from "../../base/text.js";
import { evaluate, type Formula, FormulaParser } from "../../debug/formula.js";
import { filesNamed, type Place, placeOfLabel, placeOfLine } from "../../debug/places.js";
import { lineName } from "../../debug/rows.js";
import type { Session } from "../../debug/session.js";
import { Diagnostic, type Notes } from "../../diagnostics/diagnostic.js";
import { LAST_ADDRESS } from "../../formats/addresses.js";
import { fileSource, type Span, textOf } from "../../source/source.js";
import { Scanner } from "../../syntax/scanner.js";

/** What a command's PLACE stands for: an address, or a line of source with the address of each of its sites. */
export interface Location {
  readonly place: Place;
  /** The number of bytes that the line emitted, or 1 for an address. */
  readonly size: number;
  readonly description: string;
  /** Tells the user if the place is not the line that they gave. */
  readonly note?: string;
}

/** Does the rest of a command's work, once all its arguments have been read, and gives the rows to show. */
export type Action = () => readonly string[];

const IS_SEPARATOR = charSet(" \t,");

export function usageError(message: string, notes: Notes = []): Diagnostic {
  return new Diagnostic("usage", message, undefined, notes);
}

export class CommandLine extends Scanner {
  constructor(
    text: string,
    private readonly session: Session,
  ) {
    super();
    const bytes = utf8Bytes(text.trim());
    this.begin({ source: fileSource("", bytes), start: 0, end: bytes.length, number: 1 });
  }

  /** Skips separators, and tells whether another argument follows. */
  get hasMore(): boolean {
    this.skip(IS_SEPARATOR);
    return !this.atEnd && !this.sees("if ");
  }

  /** The text that has not been read yet. */
  get remainder(): string {
    return textOf({ line: this.line, start: this.position, end: this.end });
  }

  finish(): void {
    if (this.hasMore || !this.atEnd) throw this.expected("the end of the command");
  }

  /** Steps over the pattern if it is next. */
  take(pattern: RegExp): RegExpExecArray | undefined {
    this.skip(IS_SEPARATOR);
    const match = pattern.exec(latin1Text(this.bytes, this.position)) ?? undefined;
    this.position += match?.[0].length ?? 0;
    return match;
  }

  /** Takes the rest of the line as it was typed. */
  rest(): string {
    return textOf(this.restSpan());
  }

  restSpan(): Span {
    this.skipBlanks();
    const start = this.position;
    this.position = this.end;
    return this.spanFrom(start);
  }

  /** Parses a formula that takes the rest of the line, and so may have blanks. */
  formula(): Formula {
    return this.parse(true, (parser) => parser.expression());
  }

  // condition = "if" formula
  condition(): [Formula | undefined, string] {
    if (!this.take(/^if\s/i)) return [undefined, ""];
    const formula = this.formula();
    return [formula, ` if ${textOf({ ...formula, line: this.line })}`];
  }

  compute(formula: Formula, lowest = Number.NEGATIVE_INFINITY, highest = Number.POSITIVE_INFINITY): number {
    const value = evaluate(formula, this.session.computer);
    if (Number.isNaN(value)) throw usageError("division by zero");
    if (value >= lowest && value <= highest) return value;
    throw usageError(`${value} (${dollarHex(value)}) is out of range: it takes ${lowest} to ${highest}`);
  }

  number(lowest: number, highest: number): number {
    const formula = this.parse(false, (parser) => parser.expression());
    return this.compute(formula, lowest, highest);
  }

  /** Evaluates the whole line as the operand of an instruction. */
  operand(): number {
    return this.compute(this.parse(false, (parser) => parser.address()));
  }

  count(otherwise: number, highest = 0x7fffffff): number {
    return this.hasMore ? this.number(1, highest) : otherwise;
  }

  // bytes = {value | '"' text '"'}
  byteList(): number[] {
    const bytes: number[] = [];
    do {
      const text = this.take(/^"([^"]*)"/)?.[1];
      if (text === undefined) bytes.push(this.number(-0x80, 0xff) & 0xff);
      else for (const character of text) bytes.push(character.charCodeAt(0));
    } while (this.hasMore);
    if (bytes.length === 0) throw usageError("the text is empty");
    return bytes;
  }

  address(): number {
    return this.location("bytes").place.addresses[0]!;
  }

  // location = [file] ":" line | '"' file '":' line | '"' file ":" line '"' | address
  // line = ["#"] digits
  location(wanted: "code" | "bytes"): Location {
    const { map } = this.session;
    const [, file, line] = this.takeFileAndLine() ?? [];
    if (file !== undefined) return this.locationOfLine(displayText(latin1Bytes(file)), line!, wanted);
    const formula = this.parse(false, (parser) => parser.address());
    const address = this.compute(formula, 0, LAST_ADDRESS);
    const place = placeOfLabel(map, textOf({ ...formula, line: this.line }), address);
    return { place, size: 1, description: map.describe(address) };
  }

  /** Without quotes, a name with blanks has to be one of the program's files, since it may also be several arguments. */
  private takeFileAndLine(): RegExpExecArray | undefined {
    const plain =
      this.take(/^"([^"]*)":(#?\d+)/) ?? this.take(/^"([^"]*):(#?\d+)"/) ?? this.take(/^([^ \t]*):(#?\d+)(?![^ \t,])/);
    if (plain) return plain;
    const start = this.position;
    const spaced = this.take(/^(.*?):(#?\d+)(?![^ \t,])/s);
    if (spaced && filesNamed(this.session.map, displayText(latin1Bytes(spaced[1]!))).length > 0) return spaced;
    this.position = start;
    return undefined;
  }

  /** A number is a position in the file. After `#`, or beyond the file's end, it is one that MAC/65's lines bear. */
  private locationOfLine(file: string, text: string, wanted: "code" | "bytes"): Location {
    const { map, statement } = this.session;
    if (map.sites.length === 0) throw usageError("a binary has no lines; give an address or a label");
    const name = file || (statement ?? map.sites[0]!).line.source.name;
    const [path = "", ...others] = filesNamed(map, name);
    if (others.length > 0) throw usageError(`${name} may be ${alternatives([path, ...others])}`);
    const number = Number(text.replace("#", ""));
    const byPosition = text.startsWith("#") ? undefined : placeOfLine(map, path, number, wanted);
    const place = byPosition ?? placeOfLine(map, path, number, wanted, "ownNumber");
    if (place === undefined) throw usageError(`${name} has no ${wanted} from line ${text} on`);
    const { line, sites, addresses, isMoved } = place;
    const description = `${lineName(line)}, ${map.describe(addresses[0]!)}`;
    const note = `line ${number} has no ${wanted}, so this is at line ${byPosition ? line.number : line.ownNumber}`;
    return { place, size: sites[0]!.bytes.length, description, note: isMoved ? note : undefined };
  }

  private parse(allowsBlanks: boolean, read: (parser: FormulaParser) => Formula): Formula {
    const { map, computer } = this.session;
    const parser = new FormulaParser(map, map.siteAt(computer.pc, computer.memory)?.step, allowsBlanks);
    this.skip(IS_SEPARATOR);
    parser.begin(this.line, this.position);
    const formula = read(parser);
    this.position = parser.position;
    if (!IS_SEPARATOR[this.peek()] && this.peek() !== Char.End) throw this.expected("an operator or a blank");
    return formula;
  }
}
