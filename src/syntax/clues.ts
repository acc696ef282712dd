// A quick look at a source, which tells the dialects that are worth trying. Each dialect says what it knows, and
// nothing about the others: a line that one knows and another does not is evidence by itself.

import { ByteBuffer } from "../base/byte-buffer.js";
import { Char, IS_LETTER } from "../base/characters.js";
import { latin1Text } from "../base/text.js";
import { fileSource, type Line, type Source } from "../source/source.js";

export interface Clues {
  /** Matches the start of every statement that the dialect has, but for the CPU's instructions. */
  readonly statement: RegExp;
  /** Matches a label as it may be written in the first column. */
  readonly label: RegExp;
  /** Matches what the dialect's users tend to write, though others could. Every match in a text counts. */
  readonly habit?: RegExp;
  /** Matches the dialect's way to write what others only tolerate. It counts only if no dialect accepts the source. */
  readonly spelling?: RegExp;
  /** Matches the start of a file that is not text, and so can be in no other dialect. */
  readonly signature?: RegExp;
  /** This marks a dialect that accepts most of another's sources. It is chosen only if no other accepts a source. */
  readonly isLastResort?: true;
}

/** A line as nearly every assembler would cut it. */
export interface RoughLine extends Line {
  readonly label: string;
  /** The text between the label and the first semicolon. */
  readonly statement: string;
}

/** The start of a source, with one character for each byte. */
export interface Sample {
  readonly text: string;
  readonly lines: readonly RoughLine[];
}

export const LARGEST_SAMPLE = 65536;
/** Only this much of a line is looked at, which bounds the work of every pattern. */
export const WIDEST_LINE = 200;
const LINE = /([^\n\r\x9b]*)(?:\r\n|[\n\r\x9b]|$)/g;
// fields = [lineNumber] [label] statement, where only a label with a colon may be indented
const FIELDS = /^(?:\d+[ \t]?)?(?:([-+&]*[\w?@][\w?@.]*:?)|\s+([\w?@]+:)(?!\S))?\s*([^;]*)/;
const OPENS_COMMENT = /^\s*\/\*/;

export function sampleOf(source: Source, size: number): Sample {
  const text = latin1Text(source.bytes, 0, Math.min(size, source.bytes.length));
  const lines: RoughLine[] = [];
  let isInComment = false;
  for (const { 1: whole = "", index: start } of text.matchAll(LINE)) {
    const head = whole.slice(0, WIDEST_LINE);
    isInComment ||= OPENS_COMMENT.test(head);
    const [, first, indented, statement = ""] = FIELDS.exec(isInComment ? "" : head)!;
    const label = first ?? indented ?? "";
    lines.push({ source, start, end: start + whole.length, number: lines.length + 1, label, statement });
    isInComment &&= !whole.includes("*/");
  }
  return { text, lines };
}

/**
 * Makes a sample of the first line with each dotted directive, from anywhere in the source. A long program may show
 * its dialect only far down, and this finds such a line at a small part of the cost of reading them all.
 */
export function directivesOf({ name, bytes }: Source): Sample {
  const seen = new Set<number>();
  const text = new ByteBuffer();
  for (let dot = bytes.indexOf(Char.Dot); dot >= 0; dot = bytes.indexOf(Char.Dot, dot + 1)) {
    // Four letters tell most directives apart, and make a small number.
    let key = 0;
    for (let at = dot + 1; at <= dot + 4 && IS_LETTER[bytes[at]!]; at++) key = (key << 5) | (bytes[at]! & 31);
    if (key === 0 || seen.has(key) || bytes[dot - 1]! > Char.Space) continue;
    const from = Math.max(0, dot - WIDEST_LINE);
    const before = /(?:^|[\n\r\x9b])([\w?@: \t]*)$/.exec(latin1Text(bytes, from, dot))?.[1];
    if (before === undefined) continue;
    seen.add(key);
    text.text(`${before}${/^.*/.exec(latin1Text(bytes, dot, Math.min(dot + WIDEST_LINE, bytes.length)))![0]}\n`);
  }
  return sampleOf(fileSource(name, text.toBytes()), LARGEST_SAMPLE);
}

/** Counts the labels and statements that the dialect knows. */
export function knownIn({ text, lines }: Sample, clues: Clues): number {
  if (clues.signature?.test(text)) return Number.POSITIVE_INFINITY;
  let count = 0;
  for (const { label, statement } of lines) {
    if (label !== "" && clues.label.test(label)) count++;
    if (statement !== "" && clues.statement.test(statement)) count++;
  }
  return count;
}

export function habitsIn({ text }: Sample, { habit }: Clues): number {
  return (habit && text.match(habit)?.length) ?? 0;
}

export function habitsAndSpellingsIn(sample: Sample, clues: Clues): number {
  return habitsIn(sample, clues) + ((clues.spelling && sample.text.match(clues.spelling)?.length) ?? 0);
}

/** Makes a pattern for `Clues.statement`, from alternatives that are separated by blanks. Letter case does not matter. */
export function anyOf(alternatives: string): RegExp {
  return new RegExp(`^(?:${alternatives.trim().split(/\s+/).join("|")})`, "i");
}
