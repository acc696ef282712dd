// The macros of `#define`, and their replacement in a line. It is all text: the scan knows names, strings and `;`
// comments, but no numbers or directives. A body is expanded when it is defined and arguments before they are put in,
// so the result of a call needs no second scan, and none can go on for ever. Only older releases scan it again.

import { Char, type CharSet } from "../../base/characters.js";
import { LIMITS } from "../../base/limits.js";
import { latin1Text, plural } from "../../base/text.js";
import type { Code } from "../../diagnostics/codes.js";
import { Diagnostic, limitReached } from "../../diagnostics/diagnostic.js";
import { ProgramSymbol, Scope } from "../../engine/symbols.js";
import { type Line, type Range, SourceBuilder, type Span, spanOf } from "../../source/source.js";
import { checkLength } from "../../syntax/lines.js";
import type { Name, Names } from "../../syntax/names.js";
import { markNames } from "../../syntax/tokens.js";
import type { Rules } from "./options.js";
import { closingQuote, IS_NAME, READER_STOPS, STARTS_NAME } from "./quotes.js";
import { type Call, commandLine, type XaEngine, XaLine } from "./syntax.js";

const PAGE_SIZE = 0x4000;
const STRING_OPERATOR = "str(";
const QUOTE = spanOf(commandLine('"'));

/** A place in a body where an argument goes. */
interface Placeholder extends Range {
  readonly parameter: number;
}

export interface Macro {
  /** Names the macro in messages and in an analysis. It is not among the program's symbols. */
  readonly symbol: ProgramSymbol;
  /** Undefined if it takes no brackets. */
  readonly parameters: readonly Name[] | undefined;
  readonly body: Span;
  readonly placeholders: readonly Placeholder[];
  /** The earlier macro of this name, which `#undef` uncovers. */
  readonly hidden: Macro | undefined;
  /** With an analysis, the first step after its `#define`, and the first after its `#undef`. */
  readonly firstStep: number;
  endStep: number;
}

function endOfName(bytes: Uint8Array, start: number, end: number): number {
  let at = start + 1;
  while (at < end && IS_NAME[bytes[at]!] === 1) at++;
  return at;
}

/** Gives what is between the brackets, if the name from `start` to `end` begins `str(NAME)`. */
function stringOperand(line: Line, start: number, end: number, limit: number): Span | undefined {
  const { bytes } = line.source;
  if (end + 1 - start !== STRING_OPERATOR.length || latin1Text(bytes, start, end + 1) !== STRING_OPERATOR)
    return undefined;
  const length = bytes.subarray(end + 1, limit).indexOf(Char.CloseParen);
  return length < 0 ? undefined : { line, start: end + 1, end: end + 1 + length };
}

function callError(code: Code, macro: ProgramSymbol, cause: string, call: Span): Diagnostic {
  return new Diagnostic(code, `the macro ${macro.name.text} ${cause}`, call, [
    { message: "it is defined here", span: macro },
  ]);
}

export class Macros {
  /** All macros in the order of their definitions, with those that were removed or hidden since. */
  readonly all: Macro[] = [];
  /** The reader's stops and the first bytes of macro names, so that one scan cuts a line and tells if it may have a macro. */
  readonly stops: CharSet = READER_STOPS.slice();
  /** Each first byte has a bit for the length of each name that starts with it. That spares most words a look-up. */
  private readonly lengthsByInitial = new Int32Array(256);
  private readonly byName = new Map<Name, Macro | undefined>();
  private readonly scope = new Scope("macros", undefined);

  /** The texts that macros make share their memory, since each buffer of its own would cost more than its line. */
  private page = new Uint8Array();
  private used = 0;

  constructor(
    private readonly engine: Pick<XaEngine, "position" | "budget" | "analysis">,
    private readonly nameTable: Names,
    private readonly rules: Rules,
  ) {
    if (rules.hasStringOperator) this.stops[STRING_OPERATOR.charCodeAt(0)] = 1;
  }

  /** The names of the macros that are defined. */
  get names(): string[] {
    return [...this.byName].flatMap(([name, macro]) => (macro ? name.text : []));
  }

  /** Finds the macro that the span names, and tells an analysis of that use. */
  use(span: Span): Macro | undefined {
    return this.useAt(span.line, span.start, span.end);
  }

  define(span: Span, parameters: readonly Name[] | undefined, written: Span): void {
    const { line, start, end } = span;
    const name = this.nameAt(line, start, end);
    const body = this.expanded(written, 0);
    const placeholders = parameters ? this.placeholdersIn(body, parameters) : [];
    const symbol = new ProgramSymbol(name, this.scope, "constant", line, start, end);
    this.engine.analysis?.reference(symbol, span, true);
    const hidden = this.byName.get(name);
    const macro = { symbol, parameters, body, placeholders, hidden, firstStep: this.nextStep, endStep: Infinity };
    this.byName.set(name, macro);
    this.all.push(macro);
    const initial = line.source.bytes[start]!;
    this.stops[initial] = 1;
    this.lengthsByInitial[initial]! |= 1 << (end - start);
  }

  undefine(span: Span): void {
    const macro = this.use(span);
    if (macro === undefined) return;
    this.byName.set(macro.symbol.name, macro.hidden);
    macro.endStep = this.nextStep;
  }

  isVisible(macro: Macro): boolean {
    return this.byName.get(macro.symbol.name) === macro;
  }

  /** Gives the text of the line from `start` on with its macros replaced, or undefined if it has none. */
  expand(line: Line, start: number): XaLine | undefined {
    return this.replaced(line, start, line.end, 0);
  }

  private get nextStep(): number {
    return this.engine.analysis?.steps.length ?? 0;
  }

  private nameAt({ source }: Line, start: number, end: number): Name {
    return this.nameTable.intern(source.bytes, start, end);
  }

  private useAt(line: Line, start: number, end: number): Macro | undefined {
    if ((this.lengthsByInitial[line.source.bytes[start]!]! & (1 << (end - start))) === 0) return undefined;
    const macro = this.byName.get(this.nameAt(line, start, end));
    const { analysis } = this.engine;
    if (macro && analysis) {
      analysis.reference(macro.symbol, { line, start, end }, false);
      analysis.tokens.push({ kind: "macro", line, start, end });
    }
    return macro;
  }

  private expanded(span: Span, depth: number): Span {
    const line = this.replaced(span.line, span.start, span.end, depth);
    return line ? spanOf(line) : span;
  }

  private replaced(line: Line, from: number, to: number, depth: number): XaLine | undefined {
    const { bytes } = line.source;
    let made: { readonly text: SourceBuilder; readonly calls: Call[] } | undefined;
    let copied = from;
    let end = from;
    for (let start = this.nextName(bytes, end, to); start < to; start = this.nextName(bytes, end, to)) {
      end = endOfName(bytes, start, to);
      const macro = this.useAt(line, start, end);
      const operand = macro || !this.rules.hasStringOperator ? undefined : stringOperand(line, start, end, to);
      if (macro === undefined && operand === undefined) continue;
      made ??= { text: new SourceBuilder(), calls: [] };
      const { text, calls } = made;
      text.copy(line, copied, start);
      if (macro === undefined) {
        for (const part of [QUOTE, this.use(operand!)?.body ?? operand!, QUOTE]) this.append(text, part);
        copied = end = operand!.end + 1;
        continue;
      }
      const at = text.length;
      const written = { line, start, end };
      copied = end = this.call(macro, written, to, text, depth);
      calls.push({ macro: macro.symbol.name, written, start: at, end: text.length });
    }
    if (made === undefined) return undefined;
    made.text.copy(line, copied, to);
    const result = this.lineOf(made.text, line);
    result.origin = { line, calls: made.calls };
    return result;
  }

  private lineOf(text: SourceBuilder, { source, number }: Line): XaLine {
    this.engine.budget.spendOnText(text.length);
    if (this.used + text.length > this.page.length) {
      this.page = new Uint8Array(Math.max(PAGE_SIZE, text.length));
      this.used = 0;
    }
    const bytes = new Uint8Array(this.page.buffer, this.used, text.length);
    this.used += text.length;
    return new XaLine(text.toSource(source.name, bytes), 0, text.length, number);
  }

  /** Adds the text of one call, and gives the offset at which the call ends. */
  private call(macro: Macro, name: Span, limit: number, text: SourceBuilder, depth: number): number {
    if (depth >= LIMITS.nesting) {
      const message = `the macro ${macro.symbol.name.text} expands without end, or deeper than the limit of ${LIMITS.nesting}`;
      throw limitReached(message, this.engine.position.span());
    }
    if (macro.parameters === undefined) {
      this.append(text, this.rules.rescans === "all" ? this.expanded(macro.body, depth + 1) : macro.body);
      return name.end;
    }
    const written = this.argumentsOf(macro, name, limit);
    const values = written.map((argument) => this.expanded(argument, depth + 1));
    this.markUnused(macro, written);
    if (this.rules.rescans !== "none") {
      const once = new SourceBuilder();
      this.substitute(macro, values, once);
      this.append(text, this.expanded(spanOf(this.lineOf(once, name.line)), depth + 1));
    } else this.substitute(macro, values, text);
    return written.at(-1)!.end + 1;
  }

  /** An argument that the body has no place for is never parsed. */
  private markUnused({ placeholders }: Macro, written: readonly Span[]): void {
    const { analysis } = this.engine;
    if (analysis === undefined) return;
    const unused = written.filter((_, index) => !placeholders.some(({ parameter }) => parameter === index));
    for (const argument of unused) markNames(analysis.tokens, argument, IS_NAME);
  }

  private substitute({ body, placeholders }: Macro, values: readonly Span[], text: SourceBuilder): void {
    let copied = body.start;
    for (const { start, end, parameter } of placeholders) {
      text.copy(body.line, copied, start);
      this.append(text, values[parameter]!);
      copied = end;
    }
    text.copy(body.line, copied, body.end);
    checkLength(this.engine.position.line, text.length);
  }

  private append(text: SourceBuilder, { line, start, end }: Span): void {
    text.copy(line, start, end);
    checkLength(this.engine.position.line, text.length);
  }

  // arguments = "(" text { "," text } ")"
  private argumentsOf({ symbol, parameters = [] }: Macro, name: Span, limit: number): Span[] {
    const { line } = name;
    const { bytes } = line.source;
    if (name.end === limit || bytes[name.end] !== Char.OpenParen) {
      throw callError("syntax", symbol, 'needs its arguments, with "(" straight after its name', name);
    }
    const found: Span[] = [];
    let depth = 1;
    for (let start = name.end + 1, at = start; at < limit && depth > 0; at++) {
      const byte = bytes[at]!;
      if (byte === Char.Quote) at = closingQuote(bytes, at, limit, this.rules);
      else if (byte === Char.Apostrophe && at + 2 < limit && bytes[at + 2] === byte) at += 2;
      else if (byte === Char.OpenParen) depth++;
      else if (byte === Char.CloseParen ? --depth === 0 : byte === Char.Comma && depth === 1) {
        found.push({ line, start, end: at });
        start = at + 1;
      }
    }
    if (depth > 0)
      throw callError("argument-count", symbol, 'lacks the ")" after its arguments', { ...name, end: limit });
    if (found.length === parameters.length) return found;
    const cause = `takes ${plural(parameters.length, "argument")}, not ${found.length}`;
    throw callError("argument-count", symbol, cause, { ...name, end: found.at(-1)!.end + 1 });
  }

  private placeholdersIn({ line, start: from, end: to }: Span, parameters: readonly Name[]): Placeholder[] {
    const { bytes } = line.source;
    const placeholders: Placeholder[] = [];
    let end = from;
    for (let start = this.nextName(bytes, end, to); start < to; start = this.nextName(bytes, end, to)) {
      end = endOfName(bytes, start, to);
      const parameter = parameters.lastIndexOf(this.nameAt(line, start, end));
      if (parameter < 0) continue;
      placeholders.push({ start, end, parameter });
      this.engine.analysis?.tokens.push({ kind: "parameter", line, start, end });
    }
    return placeholders;
  }

  /** `from` is the start of the text or the end of a name. Gives `to` if no name follows. */
  private nextName(bytes: Uint8Array, from: number, to: number): number {
    const { rules } = this;
    let isInComment = false;
    for (let at = from; at < to; at++) {
      const byte = bytes[at]!;
      if (STARTS_NAME[byte] === 1) {
        if (!isInComment) return at;
      } else if (byte === Char.Quote || (byte === Char.Apostrophe && rules.hasSingleQuotes)) {
        if (!rules.replacesInStrings) at = closingQuote(bytes, at, to, rules);
      } else if (byte === Char.Colon) isInComment = false;
      else if (byte === Char.Semicolon) {
        // 2.4 gives up the rest of the line: semicolon-in-column-one-or-after-a-name-ends-replacement.
        if (!rules.colonEndsComment || (at === from && rules.semicolonCanEndReplacement)) return to;
        isInComment = true;
      }
    }
    return to;
  }
}
