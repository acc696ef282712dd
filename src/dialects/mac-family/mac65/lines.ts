// A file in, its lines out, in the order of assembly. The file may be tokenized, numbered text or plain text.
// Tokens become the text that LIST gives, so that one parser reads all three and messages can show the line.

import { Char, IS_DIGIT } from "../../../base/characters.js";
import { int32 } from "../../../base/integers.js";
import { latin1Bytes, utf8Text } from "../../../base/text.js";
import { Diagnostic, Halt } from "../../../diagnostics/diagnostic.js";
import type { Files } from "../../../engine/files.js";
import { EMPTY } from "../../../engine/statements.js";
import { listedNumber, spellLines } from "../../../formats/atari/mac65/list.js";
import { isSavedFile, readSavedFile, type SavedLine } from "../../../formats/atari/mac65/saved-file.js";
import { Head } from "../../../formats/atari/mac65/tokens.js";
import { FormatError } from "../../../formats/format-error.js";
import { blankLength } from "../../../source/encoding.js";
import { fileSource, type Source, type Span, spanOf } from "../../../source/source.js";
import { type MakeLine, splitLines } from "../../../syntax/lines.js";
import { Kind } from "../shared/syntax.js";
import type { Mac65Line } from "./syntax.js";

export const INVERSE = 0x80;
const ATARI_TAB = 0x7f;

/** Makes inverse video plain. Only an Atari's text has it, so UTF-8 and ASCII stay as they are. */
function withoutInverse(bytes: Uint8Array): Uint8Array {
  if (utf8Text(bytes) !== undefined) return bytes;
  return bytes.map((byte) => (byte === ATARI_TAB ? Char.Space : byte < INVERSE + Char.Space ? byte : byte & ~INVERSE));
}

function firstVisible(plain: Uint8Array, start: number, end: number): number {
  let position = start;
  for (let step = 1; position < end && step > 0; position += step) step = blankLength(plain, position);
  return position;
}

function isComment({ plain, start, end }: Mac65Line): boolean {
  const first = firstVisible(plain, start, end);
  return first === end || plain[first] === Char.Semicolon || plain[start] === Char.Star;
}

/** A line's number is taken off, with the one blank after it. */
function lineMaker(plain: Uint8Array, isNumbered: boolean): MakeLine<Mac65Line> {
  return (source, start, end, number) => {
    let ownNumber: number | undefined;
    let textStart = start;
    for (let at = isNumbered ? firstVisible(plain, start, end) : end; at < end && IS_DIGIT[plain[at]!]; at++) {
      ownNumber = (ownNumber ?? 0) * 10 + plain[at]! - Char.Zero;
      textStart = at + 1;
    }
    if (ownNumber !== undefined && textStart < end) textStart += blankLength(plain, textStart);
    return newLine(source, start, end, number, plain, ownNumber, textStart);
  };
}

function newLine(
  source: Source,
  start: number,
  end: number,
  number: number,
  plain: Uint8Array,
  ownNumber: number | undefined,
  textStart: number,
): Mac65Line {
  return {
    source,
    start: int32(start),
    end: int32(end),
    number: int32(number),
    plain,
    ownNumber,
    textStart: int32(textStart),
    statement: undefined,
    saved: undefined,
    cachedStart: 0,
    cachedEnd: 0,
    diagnostic: undefined,
  };
}

/** Gives a line that can be parsed again without changing this one. A spread would take longer than that parse. */
export function copyOf({ source, start, end, number, plain, ownNumber, textStart, diagnostic }: Mac65Line): Mac65Line {
  const copy = newLine(source, start, end, number, plain, ownNumber, textStart);
  copy.diagnostic = diagnostic;
  return copy;
}

export function isEmpty({ plain, textStart, end }: Mac65Line): boolean {
  return firstVisible(plain, textStart, end) === end;
}

/** Makes one line as it is typed into the editor, with a character for each byte. */
export function typedLine(text: string): Mac65Line {
  const bytes = latin1Bytes(text);
  return lineMaker(withoutInverse(bytes), true)(fileSource("", bytes), 0, bytes.length, 1);
}

/** Gives the lines in the order of the file, with their numbers still part of the text. */
export function rawLines(source: Source): Mac65Line[] {
  return splitLines(source, lineMaker(withoutInverse(source.bytes), false));
}

function lacksNumber(line: Mac65Line): Mac65Line {
  line.statement = EMPTY;
  line.diagnostic = new Diagnostic("syntax", "this line has no number, though the lines before it have", spanOf(line));
  return line;
}

/** Sorts the lines as the editor would: a repeated number replaces its line, and a bare number deletes it. */
function inNumberOrder(lines: readonly Mac65Line[]): Mac65Line[] {
  const make = lineMaker(lines[0]!.plain, true);
  const byNumber = new Map<number, Mac65Line>();
  const strays: Mac65Line[] = [];
  for (const { source, start, end, number } of lines) {
    const line = make(source, start, end, number);
    if (line.ownNumber === undefined) {
      if (!isComment(line)) strays.push(lacksNumber(line));
    } else if (isEmpty(line)) byNumber.delete(line.ownNumber);
    else byNumber.set(line.ownNumber, line);
  }
  return [...strays, ...[...byNumber.values()].sort((one, other) => one.ownNumber! - other.ownNumber!)];
}

/** The first line that is no comment decides whether the text is numbered. */
export function textLines(source: Source): Mac65Line[] {
  const lines = rawLines(source);
  const first = lines.find((line) => !isComment(line));
  const isNumbered = first && IS_DIGIT[first.plain[firstVisible(first.plain, first.start, first.end)]!];
  return isNumbered ? inNumberOrder(lines) : lines.filter((line) => !isEmpty(line));
}

/** Saved lines keep their order. MAC/65 passes over lines of text and lines that failed its syntax check. */
function savedLines(name: string, saved: readonly SavedLine[]): Mac65Line[] {
  const texts = spellLines(saved, "numbered");
  const source = fileSource(name, latin1Bytes(texts.join("\n")));
  const make = lineMaker(source.bytes, true);
  let start = 0;
  return saved.map((each, index) => {
    const line = make(source, start, start + texts[index]!.length, index + 1);
    line.saved = each;
    if (each.tokens[0] === Head.Text && !/^\d+ ;/.test(texts[index]!)) line.statement = EMPTY;
    if (each.tokens[0] === Head.Wrong) {
      const range = { start: start + listedNumber(each.number).length, end: line.end };
      const message = "this line was saved with a syntax error, and MAC/65 leaves such a line out";
      const diagnostic = new Diagnostic("skipped-line", message, spanOf(line, range));
      line.statement = { kind: Kind.Own, is: "lint", ...range, diagnostic };
    }
    start = line.end + 1;
    return line;
  });
}

/** The span is the line that includes the source. */
export function linesOf(source: Source, files: Files, span: Span | undefined): Mac65Line[] {
  if (!isSavedFile(source.bytes)) return textLines(source);
  try {
    return savedLines(source.name, readSavedFile(files.contentOf(source)));
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    throw new Halt(new Diagnostic("damaged-file", span ? `${source.name}: ${error.message}` : error.message, span));
  }
}
