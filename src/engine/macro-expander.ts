// Hands out the lines of a macro with the arguments of one call put in as text, also into names and strings. So a body
// that doubles its argument with `*2` gives 5 for `1+2`. A line without a placeholder is handed out as it is, and so is
// parsed only once. So is any other line of one call, for as long as the passes give it the same replacements.

import { ByteBuffer } from "../base/byte-buffer.js";
import { LIMITS } from "../base/limits.js";
import { ExpandedSource, type Replacement, substitute } from "../source/expanded-source.js";
import { type Line, latin1Of, type Range, type Source, type Span, spanOf } from "../source/source.js";
import { checkLength, type LineReader } from "../syntax/lines.js";
import type { Name } from "../syntax/names.js";
import type { Budget } from "./budget.js";
import { missingParameter } from "./errors.js";
import type { Reporter } from "./reporter.js";

/** Expanded lines share pages of text, since an array for each would cost more than assembling it. */
const PAGE_SIZE = 16_384;
/** A line that is longer than this may make its page grow. */
const LONG_LINE = 256;

/** A place in a macro's body where an argument goes, with what the dialect's pattern has matched there. */
export interface Placeholder extends Span {
  readonly match: RegExpMatchArray;
}

/** One call of a macro. The arguments are parts of the calling line. */
export interface CallSite {
  readonly name: Name;
  readonly caller: Line;
  readonly arguments: readonly Range[];
}

/** Gives a replacement for each placeholder of one line, or a whole line to execute in its place. */
export type Filler<L extends Line> = (site: CallSite) => readonly Replacement[] | L;

export interface SubstitutionRules<L extends Line> {
  /** A global pattern that finds the placeholders. By default its first group is the number of an argument, from 1. */
  readonly placeholder: RegExp;
  /** Makes the dialect's line for expanded text. */
  makeLine(source: Source, start: number, end: number, number: number, template: L): L;
  /** Replaces the default. It is asked once for each line of a body that has placeholders. */
  fillerFor?(template: L, placeholders: readonly Placeholder[]): Filler<L>;
}

interface Template<L extends Line> {
  readonly line: L;
  readonly placeholders: readonly Placeholder[];
  readonly fill: Filler<L> | undefined;
}

/** Makes the lines that have replacements in place of their placeholders. */
export class ExpandedLines<L extends Line> {
  private page = new ByteBuffer(0);
  private lineStart = 0;

  constructor(
    private readonly rules: Pick<SubstitutionRules<L>, "makeLine">,
    private readonly budget: Budget,
  ) {}

  fill(line: L, placeholders: readonly Span[], replacements: readonly Replacement[], caller: Line): L {
    if (this.page.length > this.page.data.length - LONG_LINE) this.page = new ByteBuffer(PAGE_SIZE);
    const start = this.page.length;
    const source = new ExpandedSource(start, line, placeholders, replacements, caller);
    this.lineStart = start;
    substitute(this, source);
    source.bytes = this.page.data;
    this.budget.spendOnText(Math.max(line.end - line.start, this.page.length - start));
    return this.rules.makeLine(source, start, this.page.length, line.number, line);
  }

  /** Gives the earlier line again if it was made of the same parts, so that it need not be parsed again. */
  refill(earlier: L, line: L, placeholders: readonly Span[], replacements: readonly Replacement[], caller: Line): L {
    const { source, start, end } = earlier;
    const isSame = source instanceof ExpandedSource && source.isMadeOf(line, replacements, caller);
    if (!isSame) return this.fill(line, placeholders, replacements, caller);
    this.budget.spendOnText(Math.max(line.end - line.start, end - start));
    return earlier;
  }

  /** With `insert`, takes the parts of a line from `substitute`. */
  copy(line: Line, start: number, end: number): void {
    checkLength(line, this.page.length - this.lineStart + end - start);
    this.page.copy(line.source.bytes, start, end);
  }

  insert(bytes: ArrayLike<number>): void {
    this.page.bytes(bytes);
  }
}

export class MacroExpander<L extends Line> {
  private readonly templates = new WeakMap<L, Template<L>[]>();
  /** The lines of each call, by the list of arguments in its statement. */
  private readonly calls = new Map<readonly Range[], L[]>();
  private keptCount = 0;
  private readonly lines: ExpandedLines<L>;

  constructor(
    private readonly rules: SubstitutionRules<L>,
    budget: Budget,
    private readonly report: Pick<Reporter, "error">,
  ) {
    this.lines = new ExpandedLines(rules, budget);
  }

  linesOf(body: readonly L[], site: CallSite): LineReader<L> {
    const templates = this.templatesOf(body);
    return new CallReader(this.lines, templates, site, this.keptLines(body, site));
  }

  /** A call begins with the lines of the body, and puts in each line that it makes. */
  private keptLines(body: readonly L[], site: CallSite): L[] | undefined {
    const earlier = this.calls.get(site.arguments);
    if (earlier !== undefined) return earlier.length === body.length ? earlier : undefined;
    this.keptCount += 1 + body.length;
    if (this.keptCount > LIMITS.keptMacroLines) return undefined;
    const lines = body.slice();
    this.calls.set(site.arguments, lines);
    return lines;
  }

  /** Every pass captures a body anew, so its templates are kept by its first line, which all passes share. */
  private templatesOf(body: readonly L[]): Template<L>[] {
    const first = body[0];
    if (first === undefined) return [];
    const templates = this.templates.get(first) ?? body.map((line) => this.templateOf(line));
    this.templates.set(first, templates);
    return templates;
  }

  private templateOf(line: L): Template<L> {
    const placeholders = [...latin1Of(spanOf(line)).matchAll(this.rules.placeholder)].map((match) => {
      const start = line.start + match.index;
      return { line, start, end: start + match[0].length, match };
    });
    if (placeholders.length === 0) return { line, placeholders, fill: undefined };
    return { line, placeholders, fill: this.rules.fillerFor?.(line, placeholders) ?? this.byNumber(placeholders) };
  }

  private byNumber(placeholders: readonly Placeholder[]): Filler<L> {
    return (site) =>
      placeholders.map((placeholder) => {
        const number = Number(placeholder.match[1]);
        const argument = site.arguments[number - 1];
        if (argument === undefined) this.report.error(missingParameter(placeholder, number, site.arguments.length));
        return argument ?? "0";
      });
  }
}

class CallReader<L extends Line> implements LineReader<L> {
  private index = 0;

  constructor(
    private readonly lines: ExpandedLines<L>,
    private readonly templates: readonly Template<L>[],
    private readonly site: CallSite,
    private readonly kept: L[] | undefined,
  ) {}

  next(): L | undefined {
    const { lines, templates, site, kept, index } = this;
    if (index === templates.length) return undefined;
    const { line, placeholders, fill } = templates[this.index++]!;
    if (fill === undefined) return line;
    const replacements = fill(site);
    if ("source" in replacements) return replacements;
    if (kept === undefined) return lines.fill(line, placeholders, replacements, site.caller);
    kept[index] = lines.refill(kept[index]!, line, placeholders, replacements, site.caller);
    return kept[index];
  }
}
