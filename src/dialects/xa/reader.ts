// A file's bytes in, lines out: C comments and CRs are dropped, and a line that ends in a backslash is joined with the
// next. Most lines need none of that and stay views of the file; the others are put together from their parts.

import { Char, type CharSet, nextMember } from "../../base/characters.js";
import { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Reporter } from "../../engine/reporter.js";
import { isAtascii, withoutLastLineEnds } from "../../source/encoding.js";
import { fileSource, latin1Of, type Source, SourceBuilder, type Span, spanOf } from "../../source/source.js";
import { checkLength, checkLineCount, type LineReader } from "../../syntax/lines.js";
import type { Rules } from "./options.js";
import { closingQuote, READER_STOPS } from "./quotes.js";
import { type XaEngine, XaLine } from "./syntax.js";

/** xa knows only LF, and so would read a file from an old Macintosh or an Atari as one line. */
function lineEndOf(bytes: Uint8Array): Char {
  if (isAtascii(bytes)) return Char.AtariLineEnd;
  const text = withoutLastLineEnds(bytes);
  return text.includes(Char.LineFeed) || !text.includes(Char.Return) ? Char.LineFeed : Char.Return;
}

export class SourceReader implements LineReader<XaLine> {
  /** Whether the last line has a byte that starts the name of some macro. */
  mayHaveMacro = false;
  private readonly bytes: Uint8Array;
  private readonly lineEnd: Char;
  private position = 0;
  private number = 0;
  /** Whether the line last cut has nothing to drop or join. */
  private isPlain = true;

  /** The state of the line that is being put together. */
  private parts: Span[] = [];
  private isInString = false;
  private isAfterSemicolon = false;
  private commentDepth = 0;
  private commentOpening: Span | undefined = undefined;
  /** The end of a C comment that has kept a `;` comment from ending with its line. Cyclotron is built that way. */
  private hiddenBy: Span | undefined = undefined;

  constructor(
    private readonly engine: Pick<XaEngine, "budget" | "analysis"> & { readonly report?: Reporter },
    private readonly rules: Rules,
    private readonly macroStops: CharSet,
    public source: Source,
  ) {
    checkLineCount(source);
    this.lineEnd = lineEndOf(source.bytes);
    this.bytes = this.lineEnd === Char.LineFeed ? source.bytes : withoutLastLineEnds(source.bytes);
  }

  next(): XaLine | undefined {
    this.mayHaveMacro = false;
    const line = this.cut();
    return line === undefined || (this.isPlain && !this.rules.dropsComments) ? line : this.joined(line);
  }

  /** Gives the next line another place, as a marker of cpp does. */
  rename(name: string, number: number): void {
    this.source = fileSource(name, this.bytes);
    this.number = number - 1;
  }

  private cut(): XaLine | undefined {
    const { bytes, lineEnd, position: start } = this;
    if (start >= bytes.length) return undefined;
    const { length } = bytes;
    let stops = this.macroStops;
    let end = start;
    let returns = 0;
    let hasComment = false;
    for (; end < length; end++) {
      end = nextMember(bytes, end, length, stops);
      const byte = end < length ? bytes[end]! : lineEnd;
      if (byte === lineEnd) break;
      if (byte === Char.Return) returns++;
      else if (byte === Char.Slash) hasComment ||= bytes[end + 1] === Char.Slash || bytes[end + 1] === Char.Star;
      else {
        this.mayHaveMacro = true;
        stops = READER_STOPS;
      }
    }
    this.position = end + 1;
    for (; returns > 0 && bytes[end - 1] === Char.Return; returns--) end--;
    this.isPlain = !hasComment && returns === 0 && (end === start || bytes[end - 1] !== Char.Backslash);
    const line = new XaLine(this.source, start, end, ++this.number);
    checkLength(line);
    return line;
  }

  /** xa drops a line whose comment is still open at the end of the file, with the text before that comment. */
  private joined(first: XaLine): XaLine | undefined {
    this.parts = [];
    this.isInString = false;
    this.isAfterSemicolon = false;
    for (let line: XaLine | undefined = first; line !== undefined; line = this.cut()) {
      this.engine.budget.spend(Number(line !== first));
      if (this.rules.dropsComments) this.takeCode(line);
      else this.take(line);
      if (this.commentDepth === 0 && !this.joinsNext(line)) break;
    }
    if (this.commentDepth > 0) {
      const lost = this.rules.dropsComments ? "the rest of the file is" : "its whole line and the rest of the file are";
      const message = `this comment is never closed with */, so ${lost} ignored`;
      this.engine.report?.lint(new Diagnostic("unclosed-comment", message, this.commentOpening));
      if (!this.rules.dropsComments) return undefined;
    }
    const [part = { ...first, line: first, end: first.start }, second] = this.parts;
    if (second === undefined && part.start === first.start && this.number === first.number) {
      return new XaLine(this.source, part.start, part.end, this.number);
    }
    const text = new SourceBuilder();
    for (const { line, start, end } of this.parts) text.copy(line, start, end);
    const line = new XaLine(text.toSource(this.source.name), 0, text.length, this.number);
    checkLength(line);
    return line;
  }

  /** Keeps all of the line that is no comment. */
  private take(line: XaLine): void {
    const { bytes, rules } = this;
    const { end } = line;
    let at = this.commentDepth > 0 ? this.pastComment(line, line.start, line.start) : line.start;
    let kept = at;
    while (at < end) {
      const byte = bytes[at];
      const next = at + 1 < end ? bytes[at + 1] : Char.End;

      if (byte === Char.Quote) this.isInString = !this.isInString;
      else if (this.isInString) {
        const escapes =
          byte === Char.Caret ? rules.hasCaretEscape : byte === Char.Backslash && rules.hasBackslashEscape;
        if (escapes && !this.isAfterSemicolon && (next === Char.Quote || next === byte)) at++;
      } else if (byte === Char.Semicolon) this.isAfterSemicolon = true;
      else if (byte === Char.Apostrophe && !this.isAfterSemicolon) {
        const closing = closingQuote(bytes, at, end, rules);
        if (closing < end) at = closing;
      } else if (byte === Char.Slash && (next === Char.Slash || next === Char.Star)) {
        this.keep(line, kept, at);
        kept = at = this.pastOpening(line, at, next === Char.Star);
        continue;
      }
      at++;
    }
    this.keep(line, kept, end);
  }

  /**
   * Drops `;` comments too. The two kinds of comment do not hide each other's marks: a C comment may open after `;`,
   * and a `;` inside one ends its line, as the case comments-do-not-hide-each-other shows.
   */
  private takeCode(line: XaLine): void {
    const { bytes } = this;
    const { end } = line;
    let isQuoted = false;
    const { hiddenBy } = this;
    let isAfterMark = hiddenBy !== undefined;
    let closedAt = -1;
    /** Where the current run of code or of comment began. */
    let run = line.start;
    const endRun = (at: number): void => {
      if (isAfterMark || this.commentDepth > 0) this.marked(line, run, at);
      else this.keep(line, run, at);
      run = at;
    };
    for (let at = run; at < end; at++) {
      const byte = bytes[at];
      const next = at + 1 < end ? bytes[at + 1] : Char.End;
      const isInBlock = this.commentDepth > 0;
      if (byte === Char.Quote && !isInBlock) isQuoted = !isQuoted;
      else if (isQuoted) continue;
      else if (byte === Char.Semicolon || (byte === Char.Slash && next === Char.Slash && !isInBlock)) {
        if (!isAfterMark && !isInBlock) endRun(at);
        isAfterMark = true;
        if (byte === Char.Slash) at++;
      } else if (byte === Char.Slash && next === Char.Star) {
        if (!isAfterMark && !isInBlock) endRun(at);
        if (this.commentDepth++ === 0) this.commentOpening = { line, start: at, end: at + 2 };
        at++;
      } else if (byte === Char.Star && next === Char.Slash && isInBlock) {
        at++;
        if (this.commentDepth === 1 && !isAfterMark) endRun(at + 1);
        if (--this.commentDepth === 0) closedAt = at + 1;
      }
    }
    endRun(end);
    this.hiddenBy = isAfterMark && closedAt === end ? { line, start: end - 2, end } : undefined;
    if (hiddenBy && /^\s*[^\s;/]/.test(latin1Of(spanOf(line)))) {
      const message = "the OSDK's xa ignores this line, because the one above has a comment mark and ends in */";
      const notes = [{ message: "a blank after this would end the comment", span: hiddenBy }];
      this.engine.report?.lint(new Diagnostic("ignored-text", message, spanOf(line), notes));
    }
  }

  /** Drops the backslash that joins the next line, if that is the last thing kept of this one. */
  private joinsNext(line: XaLine): boolean {
    const last = this.parts.at(-1);
    if (last?.line !== line || this.bytes[last.end - 1] !== Char.Backslash) return false;
    this.parts[this.parts.length - 1] = { ...last, end: last.end - 1 };
    return true;
  }

  private pastOpening(line: XaLine, start: number, isBlock: boolean): number {
    if (!isBlock) return this.marked(line, start, line.end);
    this.commentDepth = 1;
    this.commentOpening = { line, start, end: start + 2 };
    return this.pastComment(line, start, start + 2);
  }

  /** Goes as far as the open comments do on this line. */
  private pastComment(line: XaLine, start: number, from: number): number {
    const { bytes } = this;
    const { commentsNest } = this.rules;
    for (let at = from; at + 1 < line.end; at++) {
      if (bytes[at] === Char.Star && bytes[at + 1] === Char.Slash) this.commentDepth--;
      else if (commentsNest && bytes[at] === Char.Slash && bytes[at + 1] === Char.Star) this.commentDepth++;
      else continue;
      at++;
      if (this.commentDepth === 0) return this.marked(line, start, at + 1);
    }
    return this.marked(line, start, line.end);
  }

  private marked(line: XaLine, start: number, end: number): number {
    if (end > start) this.engine.analysis?.tokens.push({ kind: "comment", line, start, end });
    return end;
  }

  private keep(line: XaLine, from: number, to: number): void {
    for (let start = from, end = from; end <= to; end++) {
      if (end < to && this.bytes[end] !== Char.Return) continue;
      if (end > start) this.parts.push({ line, start, end });
      start = end + 1;
    }
  }
}
