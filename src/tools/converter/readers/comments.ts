// Finds the comments and the blank lines of a program's files, by line number. The dialects have marked the comments
// as they read them.

import { printable, utf8Text } from "../../../base/text.js";
import { type Line, type Source, type Span, spanOf, textOf, writtenSpan } from "../../../source/source.js";
import { plainLine, splitLines } from "../../../syntax/lines.js";
import type { Token } from "../../../syntax/tokens.js";

export interface Comment {
  /** The text has no comment marks. */
  readonly text: string;
  readonly isIndented: boolean;
}

/** Strips the marks from a comment. Text that has no mark gets the blank that would follow one. */
export function withoutMarks(comment: string): string {
  const bare = comment.replace(/\*\/$/, "");
  return printable(/^(?:\/[/*]|[;*|]|\s|$)/.test(bare) ? bare.replace(/^(?:\/[/*]|[;*|])/, "") : ` ${bare}`).trimEnd();
}

export class Comments {
  /** The comments by file and line, and then by where they start. */
  private readonly found = new Map<string, Map<number, Span>>();
  private readonly lines = new Map<Source, Line[]>();
  private tokensRead = 0;

  /** The list of tokens grows when a reader parses lines that were not assembled. */
  constructor(private readonly tokens: readonly Token[]) {}

  /** Several comments on one line are joined. */
  on(file: string, number: number): Comment | undefined {
    this.catchUp();
    const spans = [...(this.found.get(`${file}:${number}`)?.values() ?? [])].sort((a, b) => a.start - b.start);
    const [first] = spans;
    if (first === undefined) return undefined;
    const before = textOf(spanOf(first.line, { start: first.line.start, end: first.start }));
    return {
      text: spans.map((span) => withoutMarks(textOf(span))).join(""),
      isIndented: /^(?:\d+ )?\s+$/.test(before) && !/^\d+ $/.test(before),
    };
  }

  /** The text of a line up to its comment. */
  codeOf(line: Line): string {
    const text = textOf(spanOf(line));
    this.catchUp();
    const [comment] = this.found.get(`${line.source.name}:${line.number}`)?.values() ?? [];
    const at = comment ? text.lastIndexOf(textOf(comment)) : -1;
    return printable(
      (at < 0 ? text : text.slice(0, at))
        .trim()
        .replace(/^\d+\s+/, "")
        .replace(/("[^"]*"|'[^']*')|\s+/g, (_, quoted?: string) => quoted ?? " "),
    );
  }

  /** The lines as they stand in the file, without an empty last one. */
  linesOf(source: Source): readonly Line[] {
    let lines = this.lines.get(source);
    if (lines === undefined) {
      // This is not `isAtascii`: xasm also ends a line at $9B in a file whose other lines end in a carriage return.
      const hasAtariLineEnds = utf8Text(source.bytes) === undefined && !source.bytes.includes(0x0a);
      lines = splitLines(source, plainLine, () => hasAtariLineEnds);
      if (lines.at(-1)!.start === source.bytes.length) lines.pop();
      this.lines.set(source, lines);
    }
    return lines;
  }

  private catchUp(): void {
    for (; this.tokensRead < this.tokens.length; this.tokensRead++) {
      const token = this.tokens[this.tokensRead]!;
      if (token.kind !== "comment") continue;
      const span = writtenSpan(token);
      const key = `${span.line.source.name}:${span.line.number}`;
      const spans = this.found.get(key) ?? new Map<number, Span>();
      if (span.end > (spans.get(span.start)?.end ?? 0)) spans.set(span.start, span);
      this.found.set(key, spans);
    }
  }
}
