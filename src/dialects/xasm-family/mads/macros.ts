// `.macro` and its calls. Arguments are text. A call pastes them into the body once, and keeps those lines for every
// later pass; a line of the body that has no placeholder is shared by all calls.

import { Char, isQuote } from "../../../base/characters.js";
import { latin1Text } from "../../../base/text.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { duplicateMacro, strayEnd, unclosedBlock } from "../../../engine/errors.js";
import type { Replacement } from "../../../source/expanded-source.js";
import { latin1Of, type Range, type Span, textOf } from "../../../source/source.js";
import type { NameNode } from "../../../syntax/expression.js";
import { ListReader } from "../../../syntax/lines.js";
import type { Name } from "../../../syntax/names.js";
import { markNames } from "../../../syntax/tokens.js";
import type { Feature, MadsAssembler } from "./assembler.js";
import { IS_NAME } from "./expression-parser.js";
import { inCapitals, type Placeholder, placeholdersIn, splitArguments } from "./macro-arguments.js";
import type { LineParser } from "./parser.js";
import type { Repeats } from "./repeats.js";
import type { Callee, MadsSymbol } from "./symbol.js";
import type { Call, Directive, MadsExpression, MadsLine, Statement } from "./syntax.js";

const MISSING_ARGUMENT = "$FFFFFFFF";

interface Heading {
  readonly name: NameNode;
  /** The names of the parameters, in lower case. */
  readonly parameters: readonly string[];
  readonly separator: number;
  /** Whether each argument becomes two: its addressing mode in quotes, and the rest. */
  readonly splitsModes: boolean;
}

interface Template {
  readonly line: MadsLine;
  readonly placeholders: readonly Placeholder[];
  /** Whether the letter case of an argument could show in the bytes. */
  readonly hasString: boolean;
}

interface Macro {
  readonly heading: Heading;
  readonly symbol: MadsSymbol;
  readonly body: readonly MadsLine[];
  templates: readonly Template[] | undefined;
  readonly fullName: string;
  /** How often this pass has called it. The scope of each call is named by that number. */
  callCount: number;
  readonly callNames: Name[];
}

/** An argument is text, or else a value that is worked out for each call. */
type Argument = { readonly text: string; readonly range?: Range } | { readonly value: MadsExpression };

export class Macros implements Feature {
  private readonly opener: Directive = {
    help: "Define a macro. Its arguments are :1, :2 and so on, or the names listed here after a colon.",
    parse: (parser, word, label) => this.parseDefinition(parser, word, label),
    ownsLabel: true,
    countsWhenSkipped: true,
  };
  private readonly closer: Directive = {
    help: "End the definition of a macro.",
    parse(parser, word) {
      throw strayEnd({ line: parser.line, ...word }, ".endm", ".macro");
    },
  };
  readonly directives: Feature["directives"] = {
    ".macro": this.opener,
    ".endm .mend": this.closer,
    ".exitm .exit": { help: "Leave the macro.", parse: (_, word) => ({ run: () => this.exit(word) }) },
  };
  private readonly all: Macro[] = [];
  private isExiting = false;

  constructor(
    private readonly mads: MadsAssembler,
    private readonly repeats: Repeats,
  ) {}

  startPass(): void {
    for (const macro of this.all) macro.callCount = 0;
  }

  private parseDefinition(parser: LineParser, word: Range, label: NameNode | undefined): Statement {
    const heading = parser.attempt(() => this.parseHeading(parser, label));
    return { run: () => this.define(heading, this.mads.engine.position.span(word)) };
  }

  // heading = [NAME] (parameters | "(" parameters ")") [string]
  private parseHeading(parser: LineParser, label: NameNode | undefined): Heading {
    parser.skipBlanks();
    const name = label ?? parser.reference("macro");
    const span = { line: parser.line, start: name.start, end: name.end };
    if (parser.isReserved(name)) throw new Diagnostic("reserved-name", `"${textOf(span)}" is a reserved word`, span);
    const hasParenthesis = parser.acceptPastBlanks(Char.OpenParen);
    const parameters: string[] = [];
    while (IS_NAME[parser.peekPastBlanks()]) {
      const start = parser.position;
      parser.skip(IS_NAME);
      parser.mark("parameter", start);
      parameters.push(latin1Of(parser.spanFrom(start)).toLowerCase());
      parser.nextItem();
    }
    if (hasParenthesis) parser.expect(Char.CloseParen);
    const quote = parser.peekPastBlanks();
    const declared = (isQuote(quote) ? parser.string()[0] : undefined) ?? Char.Comma;
    // A character of a name cannot separate, whatever the manual shows.
    const separator = IS_NAME[declared] ? Char.Space : declared;
    parser.endStatement();
    return { name, parameters, separator, splitsModes: quote === Char.Quote };
  }

  /** Even a skipped or wrong definition has a body to pass over. The first definition that any pass meets stays. */
  private define(heading: Heading | Diagnostic, opening: Span): void {
    const { labels, engine } = this.mads;
    const body = this.capture(opening);
    if (!engine.conditionals.isLive) return;
    if (heading instanceof Diagnostic) throw heading;
    const symbol = labels.declareHidden(heading.name, labels.outside);
    if (symbol.pass === engine.position.pass) throw duplicateMacro(engine.position.span(heading.name), symbol);
    symbol.pass = engine.position.pass;
    engine.analysis?.reference(symbol, engine.position.span(heading.name), true);
    if (symbol.callee) return;
    const macro: Macro = {
      heading,
      symbol,
      body,
      templates: undefined,
      fullName: symbol.fullName,
      callCount: 0,
      callNames: [],
    };
    this.all.push(macro);
    symbol.callee = this.calleeFor(macro);
    symbol.isMacro = this.mads.hasMacros = true;
    this.mads.requirePass();
    const { tokens } = this.mads.parser;
    if (tokens) for (const line of body) markNames(tokens, { line, start: line.start, end: line.codeEnd }, IS_NAME);
  }

  private capture(opening: Span): MadsLine[] {
    const body: MadsLine[] = [];
    for (let line = this.mads.takeLine(); line !== undefined; line = this.mads.takeLine()) {
      if (line.directive === this.closer) return body;
      if (line.directive === this.opener) {
        const notes = [{ message: "the outer macro begins here; is its .endm missing?", span: opening }];
        const span = { line, start: line.start, end: line.codeEnd };
        this.mads.engine.report.error(new Diagnostic("nested-macro", "a macro cannot define another", span, notes));
        body.length = 0;
      } else body.push(line);
    }
    // The macro is defined all the same, so that its calls need no errors.
    this.mads.engine.report.error(unclosedBlock(opening, "macro", ".endm"));
    return [];
  }

  private calleeFor(macro: Macro): Callee {
    return {
      parseCall: (call) => {
        const args = this.argumentsOf(call, macro.heading);
        const span = { line: call.line, start: call.name.start, end: call.name.end };
        const isFixed = args.every((argument) => "text" in argument);
        const expansions = new Map<string, readonly MadsLine[]>();
        let lines: readonly MadsLine[] | undefined;
        const run = (): void => {
          if (lines === undefined || !isFixed) {
            const texts = args.map((each) => ("text" in each ? each : { text: String(this.mads.number(each.value)) }));
            const key = isFixed ? "" : texts.map(({ text }) => text).join();
            lines = expansions.get(key) ?? this.expand(macro, texts, call.line);
            if (!isFixed) expansions.set(key, lines);
          }
          this.execute(macro, span, lines);
        };
        return { run };
      },
    };
  }

  private argumentsOf({ line, operands }: Call, { separator, splitsModes }: Heading): Argument[] {
    const { bytes } = line.source;
    return splitArguments(bytes, operands, separator).flatMap((range): Argument[] => {
      const first = bytes[range.start];
      if (!splitsModes) return [this.argumentAt(line, range)];
      const mode = { text: first === Char.Hash || first === Char.Less || first === Char.Greater ? "'#'" : "' '" };
      if (first === Char.Less || first === Char.Greater) return [mode, { value: this.valueAt(line, range) }];
      return [mode, this.argumentAt(line, { start: range.start + (first === Char.Hash ? 1 : 0), end: range.end })];
    });
  }

  /** Double quotes around a whole argument are dropped, and a bare counter is passed as its value. */
  private argumentAt(line: MadsLine, range: Range): Argument {
    const text = latin1Text(line.source.bytes, range.start, range.end);
    if (text === "#" || text === ".r" || text === ".R") return { value: this.valueAt(line, range) };
    if (/^"(?:[^"]|"")*"$/.test(text)) {
      const inner = text.slice(1, -1).replaceAll('""', '"');
      return inner.includes('"')
        ? { text: inner }
        : { text: inner, range: { start: range.start + 1, end: range.end - 1 } };
    }
    return { text: this.mads.job.options.caseSensitive ? text : inCapitals(text), range };
  }

  private valueAt(line: MadsLine, range: Range): MadsExpression {
    const { parser } = this.mads;
    parser.open(line, range.start);
    parser.end = range.end;
    const value = parser.expression();
    parser.endStatement();
    return value;
  }

  /** Where its capitals cannot show, an argument is copied as it was written, so that tools can follow it back. */
  private expand(macro: Macro, args: readonly { text: string; range?: Range }[], caller: MadsLine): MadsLine[] {
    const { expander, job } = this.mads;
    macro.templates ??= macro.body.map((line) => this.templateOf(line, macro.heading));
    return macro.templates.map(({ line, placeholders, hasString }) => {
      if (placeholders.length === 0) return line;
      const replacements = placeholders.map(({ number }): Replacement => {
        const argument = args[number - 1];
        if (argument === undefined) return number === 0 ? String(args.length) : MISSING_ARGUMENT;
        return hasString || job.wantsListing ? argument.text : (argument.range ?? argument.text);
      });
      return expander.fill(line, placeholders, replacements, caller);
    });
  }

  private templateOf(line: MadsLine, { parameters }: Heading): Template {
    const placeholders = placeholdersIn(line, parameters);
    for (const { start, end } of placeholders) this.mads.parser.tokens?.push({ kind: "parameter", line, start, end });
    return { line, placeholders, hasString: line.source.bytes.subarray(line.start, line.codeEnd).some(isQuote) };
  }

  private execute(macro: Macro, call: Span, lines: readonly MadsLine[]): void {
    const { labels, engine } = this.mads;
    const { repeats } = this;
    const { lineCounter } = repeats;
    const { symbol, callNames } = macro;
    const number = macro.callCount++;
    callNames[number] ??= this.mads.parser.names.of(symbol.name.text + number);
    const outer = labels.enterMacro(symbol.scope, callNames[number]);
    // The counter of a repeated line reads as 0 in the macro that it calls (repeated-call-passes-the-counter).
    if (lineCounter !== undefined) repeats.lineCounter = 0;
    const depth = engine.conditionals.depth;
    this.mads.listener?.beginMacro(labels.spelling(symbol), symbol.line);
    engine.reader.read("macro", macro.fullName, call, new ListReader(lines));
    this.mads.listener?.endMacro();
    if (this.isExiting) engine.conditionals.closeDownTo(depth);
    this.isExiting = false;
    repeats.lineCounter = lineCounter;
    labels.leaveMacro(outer);
  }

  private exit(word: Range): void {
    const { position, reader } = this.mads.engine;
    if (position.frame?.kind !== "macro") throw strayEnd(position.span(word), ".exitm", ".macro");
    this.isExiting = true;
    reader.leave();
  }
}
