// Reads the arguments of a debugger command. Blanks or commas separate them, so a value among others has no blanks in it.
// Every error is thrown as a Diagnostic.

import { Char, charSet } from "../../base/characters.js";
import { alternatives, displayText, dollarHex, latin1Bytes, latin1Text, utf8Bytes } from "../../base/text.js";
import { evaluate, type Formula, FormulaParser } from "../../debug/formula.js";
import type { Session } from "../../debug/session.js";
import type { Site } from "../../debug/source-map.js";
import { Diagnostic, type Notes } from "../../diagnostics/diagnostic.js";
import { LAST_ADDRESS } from "../../formats/addresses.js";
import { fileAndLine, fileSource, textOf } from "../../source/source.js";
import { Scanner } from "../../syntax/scanner.js";

/** What a command's PLACE stands for: an address, or a line of source with the address of each of its sites. */
export interface Location {
  readonly addresses: readonly number[];
  /** The number of bytes that the line emitted, or 1 for an address. */
  readonly size: number;
  readonly description: string;
}

const IS_SEPARATOR = charSet(" \t,");

export function usageError(message: string, notes: Notes = []): Diagnostic {
  return new Diagnostic("usage", message, undefined, notes);
}

/** Normalizes a path for comparison: its separators, its letter case and its accents. It gains a leading slash. */
function folded(path: string): string {
  return `/${path}`
    .replace(/[/\\](?:\.?[/\\])*/g, "/")
    .normalize()
    .toLowerCase();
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
    this.skipBlanks();
    const start = this.position;
    this.position = this.end;
    return textOf(this.spanFrom(start));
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
    return this.location("bytes").addresses[0]!;
  }

  // location = [file] ":" line | '"' file '":' line | '"' file ":" line '"' | address
  location(wanted: "code" | "bytes"): Location {
    const [, file, line] = this.takeFileAndLine() ?? [];
    if (file !== undefined) return this.locationOfLine(displayText(latin1Bytes(file)), Number(line), wanted);
    const formula = this.parse(false, (parser) => parser.address());
    const address = this.compute(formula, 0, LAST_ADDRESS);
    return { addresses: [address], size: 1, description: this.session.map.describe(address) };
  }

  /** Without quotes, a name with blanks has to be one of the program's files, since it may also be several arguments. */
  private takeFileAndLine(): RegExpExecArray | undefined {
    const plain =
      this.take(/^"([^"]*)":(\d+)/) ?? this.take(/^"([^"]*):(\d+)"/) ?? this.take(/^([^ \t]*):(\d+)(?![^ \t,])/);
    if (plain) return plain;
    const start = this.position;
    const spaced = this.take(/^(.*?):(\d+)(?![^ \t,])/s);
    if (spaced && this.filesNamed(displayText(latin1Bytes(spaced[1]!))).length > 0) return spaced;
    this.position = start;
    return undefined;
  }

  /** Finds the file that has exactly this path, or else those whose paths end in the name. */
  private filesNamed(name: string): string[] {
    const paths = [...new Set(this.session.map.beginnings().map(({ line }) => line.source.name))];
    return paths.includes(name) ? [name] : paths.filter((path) => folded(path).endsWith(folded(name)));
  }

  /** A line that emits nothing stands for the next that does. One that calls a macro stands for the macro's start. */
  private locationOfLine(file: string, number: number, wanted: "code" | "bytes"): Location {
    const { map, computer } = this.session;
    if (map.sites.length === 0) throw usageError("a binary has no lines; give an address or a label");
    const name = file || (map.siteAt(computer.pc, computer.memory) ?? map.sites[0]!).line.source.name;
    const paths = this.filesNamed(name);
    if (paths.length > 1) throw usageError(`${name} may be ${alternatives(paths)}`);
    const startOf = (site: Site): number | undefined => (wanted === "code" ? site.instructions[0] : site.address);
    const candidates = map
      .beginnings()
      .filter(
        ({ line, site }) => line.source.name === paths[0] && line.number >= number && startOf(site) !== undefined,
      );
    if (candidates.length === 0) throw usageError(`${name} has no ${wanted} from line ${number} on`);
    const nearest = candidates.reduce((best, each) => (each.line.number < best.line.number ? each : best));
    const addresses = candidates.filter(({ line }) => line === nearest.line).map(({ site }) => startOf(site)!);
    const description = `${fileAndLine(nearest.line)}, ${map.describe(addresses[0]!)}`;
    return { addresses, size: nearest.site.bytes.length, description };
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
