// Reads the source files, and carries out the lines that start with `#`. They share the assembler's one pass, so a
// condition can ask about the labels above it.

import { Char, charSet, IS_DIGIT, lowerCase } from "../../base/characters.js";
import { displayText } from "../../base/text.js";
import { Diagnostic, Halt } from "../../diagnostics/diagnostic.js";
import { didYouMean } from "../../diagnostics/suggestions.js";
import type { BranchWord } from "../../engine/conditionals.js";
import { latin1Of, type Source, type Span, spanOf, textOf } from "../../source/source.js";
import { leavesOf, Node } from "../../syntax/expression.js";
import type { Name } from "../../syntax/names.js";
import { Scanner, syntaxErrorOf } from "../../syntax/scanner.js";
import { markNames } from "../../syntax/tokens.js";
import type { Labels } from "./labels.js";
import type { Listing } from "./listing.js";
import { Macros } from "./macro-expander.js";
import type { XaJob } from "./options.js";
import type { StatementParser } from "./parser.js";
import { EXTENDED_HELP, PREPROCESSOR_HELP, type Word } from "./preprocessor-words.js";
import { IS_NAME } from "./quotes.js";
import { SourceReader } from "./reader.js";
import type { XaSymbol } from "./symbol.js";
import { commandLine, type XaEngine, type XaExpression, type XaLine } from "./syntax.js";

const BRANCHES: Partial<Record<Word, BranchWord>> = { elif: "elseIf", else: "else", endif: "end" };
const DEFINED = "defined";
const TAKE_NAMES = new Set<Word | undefined>(["define", "undef", "ifdef", "ifndef", "ifldef", "iflused", "printdef"]);
const ENDS_WORD = charSet(" \t");
const ENDS_MACRO_NAME = charSet(" \t(");
const ENDS_DEFINED_NAME = charSet("(=");
const ENDS_PARAMETER = charSet(" \t,)");
const ENDS_OPERAND = charSet(" \t)");
const ENDS_FILE_NAME = charSet('">');

type Service = "position" | "report" | "budget" | "analysis" | "reader" | "conditionals" | "evaluator";

/** A line of `#echo`, `#print` or `-B`, with one character for each byte. */
export interface Notice {
  readonly text: string;
  /** How many diagnostics came before it. */
  readonly position: number;
}

export class Preprocessor extends Scanner {
  readonly macros: Macros;
  readonly notices: Notice[] = [];
  /** The name that asked for each included file, by the path at which it was found. xa shows that name. */
  readonly writtenNames = new Map<string, string>();
  private readonly words: readonly Word[];
  private readonly secondMark: number;
  private readonly sourcesRead = new Set<Source>();
  private readonly includesAfterLine: { readonly name: string; readonly span: Span }[] = [];
  private reader!: SourceReader;

  constructor(
    private readonly engine: Pick<XaEngine, Service>,
    private readonly job: XaJob,
    private readonly labels: Labels,
    private readonly parser: StatementParser,
    private readonly listing: Listing | undefined,
  ) {
    super();
    this.macros = new Macros(engine, parser.names, parser.rules);
    const extended = parser.rules.hasExtendedPreprocessor ? EXTENDED_HELP : {};
    this.words = Object.keys({ ...PREPROCESSOR_HELP, ...extended }) as Word[];
    this.secondMark = job.options.directiveMark?.charCodeAt(0) || Char.Hash;
    this.tokens = engine.analysis?.tokens;
  }

  readSource(source: Source, call: Span | undefined): void {
    const { engine, listing, reader: outer } = this;
    if (this.sourcesRead.has(source)) engine.budget.spendOnText(source.bytes.length);
    this.sourcesRead.add(source);
    this.reader = new SourceReader(engine, this.parser.rules, this.macros.stops, source);
    if (call === undefined) listing?.nameFile(this.fileNameOf(source));
    engine.reader.read("file", source.name, call, this.reader);
    if (call && engine.conditionals.isLive) listing?.nameFile(this.fileNameOf(this.reader.source));
    this.reader = outer;
  }

  fileNameOf({ name }: Source): string {
    return this.writtenNames.get(name) ?? name;
  }

  say(text: string): void {
    this.notices.push({ text: text.replaceAll("\t", " "), position: this.engine.report.diagnostics.list.length });
  }

  /** Replaces the macros in the line that was read last. */
  expand(line: XaLine): XaLine {
    return (this.reader.mayHaveMacro && this.macros.expand(line, line.start)) || line;
  }

  includeAfterLine(name: string, span: Span): void {
    this.includesAfterLine.push({ name, span });
  }

  /** Reads the files that `.include` has named on this line. */
  finishLine(line: XaLine): void {
    if (this.includesAfterLine.length === 0) return;
    this.engine.position.line = line;
    for (const { name, span } of this.includesAfterLine.splice(0)) this.includeFile(name, span);
  }

  /** Defines xa's own macros and those of the command line, each written NAME=TEXT. */
  predefine(): void {
    const { position } = this.engine;
    const given = this.job.defines.map(([name, value]) => `${name}=${value ?? ""}`);
    for (const text of [...this.parser.rules.predefinedMacros, ...given]) {
      position.line = commandLine(text);
      this.begin(position.line);
      const name = this.until(ENDS_DEFINED_NAME);
      const parameters = this.parameters();
      this.accept(Char.Equals);
      this.macros.define(name, parameters, this.rest());
    }
  }

  isDirective(line: XaLine): boolean {
    const start = this.markOf(line);
    const first = line.source.bytes[start];
    return (first === Char.Hash || first === this.secondMark) && start < line.end;
  }

  /** Gives the offset at which a directive's `#` would stand. */
  private markOf(line: XaLine): number {
    if (!this.parser.rules.hasLooseDirectives) return line.start;
    this.begin(line);
    this.skipBlanks();
    return this.position;
  }

  private seesWord(word: string): boolean {
    if (!this.parser.rules.hasLooseDirectives) return this.sees(word);
    return [...word].every((letter, index) => lowerCase(this.peek(index)) === letter.charCodeAt(0));
  }

  execute(line: XaLine): void {
    const start = this.markOf(line);
    this.begin(line, start + 1);
    const word = this.words.find((each) => this.seesWord(each));
    this.position += word?.length ?? 0;
    const span = this.spanFrom(start);
    this.mark("directive", start);
    this.skipBlanks();
    const { conditionals } = this.engine;
    if (word === "if" && !conditionals.isLive && !this.seesDefined) this.declareNames();
    if (this.tokens && !conditionals.isLive && TAKE_NAMES.has(word)) markNames(this.tokens, this.rest(), IS_NAME);
    const branch = word?.startsWith("if") ? "if" : word && BRANCHES[word];
    if (branch) conditionals.branch(branch, span, () => this.holds(word));
    else if (conditionals.isLive || word === "file") this.command(word, start);
    if (!this.parser.rules.labelTestsHaveElse && word?.startsWith("ifl")) conditionals.refuseOtherBranches();
  }

  private get seesDefined(): boolean {
    return this.parser.rules.hasExtendedPreprocessor && this.sees(DEFINED);
  }

  // test = "defined" "(" name ")" | name      The rest of the line is not read, so `&&` and `||` do nothing.
  private namesMacro(): boolean {
    const start = this.position;
    const isBracketed = this.seesDefined;
    if (isBracketed) {
      this.position += DEFINED.length;
      this.skipBlanks();
    }
    const isOpen = isBracketed && this.accept(Char.OpenParen);
    this.skipBlanks();
    const name = this.until(isOpen ? ENDS_OPERAND : ENDS_WORD);
    this.skipBlanks();
    const isWhole = isOpen ? this.accept(Char.CloseParen) : !isBracketed && /^[a-z_]\w*$/i.test(textOf(name));
    if (!isWhole || this.peekPastBlanks() !== Char.End) {
      this.position = this.end;
      const message = "the OSDK's xa evaluates nothing here: it only asks whether the first name is a macro";
      this.engine.report.lint(this.diagnostic("ignored-text", message, start));
    }
    return isOpen === isBracketed && this.macros.use(name) !== undefined;
  }

  private holds(word: Word | undefined): boolean {
    if (word === "elif" || (word === "if" && this.seesDefined)) return this.namesMacro();
    if (word === "if") return this.isTrue();
    // With -U, xa imports every label where it is first named.
    const isUseEnough = word === "iflused" || (word === "ifldef" && this.job.options.allowUndefined);
    if (isUseEnough) return this.label() !== undefined;
    if (word === "ifldef") return this.label()?.isDefinedOrImported ?? false;
    return (this.macros.use(this.until(ENDS_WORD)) !== undefined) === (word === "ifdef");
  }

  /** xa reads a skipped `#if` too, so its names count as used, and are exported in that order. */
  private declareNames(): void {
    try {
      for (const leaf of leavesOf(this.value())) {
        if (leaf.kind === Node.Symbol) this.labels.use(this.labels.seek(leaf.name, leaf), leaf);
      }
    } catch (thrown) {
      syntaxErrorOf(thrown);
    }
  }

  /** Parses the rest of the line. If it has macros, their text becomes the current line. */
  private value(): XaExpression {
    const { position } = this.engine;
    const expanded = this.macros.expand(position.line, this.position);
    if (expanded) position.line = expanded;
    return this.parser.wholeValue(position.line, expanded?.start ?? this.position);
  }

  private constant(what: string): number {
    const value = this.value();
    for (const warning of this.parser.warnings ?? []) this.engine.report.lint(warning);
    return this.engine.evaluator.requireConstant(value, what);
  }

  /** A condition with an error is false, so its `#else` branch is assembled. */
  private isTrue(): boolean {
    try {
      return this.constant("a condition") !== 0;
    } catch (thrown) {
      this.engine.report.recover(thrown);
      return false;
    }
  }

  private command(word: Word | undefined, start: number): void {
    switch (word) {
      case "define":
        return this.define();
      case "undef":
        return this.macros.undefine(this.until(ENDS_WORD));
      case "include":
        return this.include();
      case "echo":
        return this.say(latin1Of(this.expandedRest()));
      case "printdef":
        return this.printDefinition();
      case "print":
        return this.print();
      case "file":
        this.accept(Char.Quote);
        return this.reader.rename(textOf(this.until(ENDS_FILE_NAME)), 1);
      case "error":
        throw new Halt(new Diagnostic("user-error", textOf(this.rest()) || "#error", this.engine.position.span()));
      default:
        return IS_DIGIT[this.peek()] ? this.lineMarker() : this.unknown(start);
    }
  }

  // print = [ caption "=" ] value
  private print(): void {
    const hasCaptions = this.parser.rules.hasExtendedPreprocessor;
    const written = latin1Of(this.rest());
    const equals = hasCaptions ? written.indexOf("=") : -1;
    this.position += equals + 1;
    const shown = `${equals < 0 ? written : written.slice(0, equals)}=${latin1Of(this.expandedRest())}`;
    this.say(`${shown}=${hasCaptions ? " " : ""}${this.constant("a printed value")}`);
  }

  private define(): void {
    const name = this.until(ENDS_MACRO_NAME);
    this.mark("macro", name.start);
    const parameters = this.parameters();
    this.skipBlanks();
    const body = this.rest();
    if (this.tokens) this.parser.markBody(body);
    if (name.end > name.start) this.macros.define(name, parameters, body);
  }

  // parameters = [ "(" name { separator name } [ ")" ] ]      A name may be empty, so `F()` has one.
  private parameters(): Name[] | undefined {
    const opening = this.position;
    if (!this.accept(Char.OpenParen)) return undefined;
    const parameters: Name[] = [];
    do {
      parameters.push(this.parameter());
    } while (this.acceptSeparator());
    if (!this.accept(Char.CloseParen)) {
      const message = 'the parameters have no ")", so they take the whole line and the macro is empty';
      this.engine.report.lint(this.diagnostic("ignored-text", message, opening));
    }
    return parameters;
  }

  private parameter(): Name {
    const { names, rules } = this.parser;
    const before = this.position;
    this.skipBlanks();
    const { start, end } = this.until(ENDS_PARAMETER);
    this.mark("parameter", start);
    this.skipBlanks();
    if (rules.trimsParameters || this.position - before === end - start) return names.intern(this.bytes, start, end);
    const message = "the OSDK's xa never replaces this parameter, because of the blank beside it";
    this.engine.report.lint(this.diagnostic("ignored-text", message, before));
    return names.intern(this.bytes, before, this.position);
  }

  /** xa takes any character but `)` for a comma. */
  private acceptSeparator(): boolean {
    if (this.accept(Char.Comma)) return true;
    if (this.atEnd || this.peek() === Char.CloseParen) return false;
    const start = this.position++;
    this.engine.report.lint(this.diagnostic("ignored-text", "xa takes this for a comma between two parameters", start));
    return true;
  }

  private include(): void {
    const written = this.rest();
    // A name in quotes or angle brackets is taken as it is.
    if (this.peek() !== Char.Quote && this.peek() !== Char.Less) {
      const { line, start } = this.expandedRest();
      this.begin(line, start);
    }
    if (!this.accept(Char.Quote)) this.accept(Char.Less);
    const name = this.until(ENDS_FILE_NAME);
    const span = name.line === written.line ? name : written;
    this.tokens?.push({ kind: "string", ...span });
    this.includeFile(textOf(name), span);
  }

  /** Without the file all that follows would be wrong, so its lack ends the assembly. */
  private includeFile(name: string, span: Span): void {
    const { reader, conditionals, report } = this.engine;
    let source: Source;
    try {
      source = reader.findSource(name, span);
    } catch (thrown) {
      throw thrown instanceof Diagnostic ? new Halt(thrown) : thrown;
    }
    this.writtenNames.set(source.name, name);
    this.readSource(source, span);
    if (!conditionals.isLive) report.warn(conditionals.unclosed("#endif in its own file")!);
  }

  private printDefinition(): void {
    const macro = this.macros.use(this.until(ENDS_WORD));
    if (macro === undefined) return;
    const parameters = macro.parameters ? `(${macro.parameters.map(({ text }) => text).join()})` : "";
    this.say(`\n${macro.symbol.name.text}${parameters}=${latin1Of(macro.body)}`);
  }

  // marker = "#" number '"' file '"' { flag }
  private lineMarker(): void {
    const number = this.digits(10);
    this.skipBlanks();
    this.expect(Char.Quote);
    const { start, end } = this.until(ENDS_FILE_NAME);
    const isBracketed = this.peek() === Char.Greater;
    this.reader.rename(displayText(this.bytes, start, isBracketed ? end + 1 : end), number);
  }

  private unknown(start: number): never {
    const hasBlank = this.position > start + 1;
    const word = textOf(this.until(ENDS_WORD));
    const known = this.words.map((each) => `#${each}`);
    const notes = () => {
      if (hasBlank) return [{ message: "no blank may follow the #" }];
      if (word === "elif") return [{ message: "write #else and then #if, and close each with #endif" }];
      return didYouMean(`#${word}`, known);
    };
    throw this.diagnostic("unknown-directive", `unknown directive "#${word}"`, start, notes);
  }

  private label(): XaSymbol | undefined {
    const { labels, parser } = this;
    const { analysis } = this.engine;
    const start = this.position;
    this.skip(IS_NAME);
    this.mark("symbol", start);
    const symbol = labels.find(parser.names.intern(this.bytes, start, this.position));
    if (symbol && analysis) {
      analysis.reference(symbol, this.spanFrom(start), false);
      labels.tests.push(analysis.references.at(-1)!);
    }
    return symbol;
  }

  private until(ends: Uint8Array): Span {
    const start = this.position;
    while (!this.atEnd && ends[this.atBlank ? Char.Space : this.peek()] !== 1) this.position++;
    return this.spanFrom(start);
  }

  private rest(): Span {
    return { line: this.line, start: this.position, end: this.end };
  }

  private expandedRest(): Span {
    const expanded = this.macros.expand(this.engine.position.line, this.position);
    return expanded ? spanOf(expanded) : this.rest();
  }
}
