// Carries out the lines that start with `#`. They share the assembler's one pass, so a condition can ask about the
// labels above it.

import { Char, charSet, IS_DIGIT } from "../../base/characters.js";
import { displayText } from "../../base/text.js";
import { Diagnostic, Halt } from "../../diagnostics/diagnostic.js";
import { didYouMean } from "../../diagnostics/suggestions.js";
import { strayBranch } from "../../engine/legacy/conditions.js";
import { latin1Of, type Span, spanOf, textOf } from "../../source/source.js";
import { leavesOf, Node } from "../../syntax/expression.js";
import type { Name } from "../../syntax/names.js";
import { Scanner } from "../../syntax/scanner.js";
import { markNames } from "../../syntax/tokens.js";
import type { XaAssembler } from "./assembler.js";
import type { XaSymbol } from "./labels.js";
import { Macros } from "./macro-expander.js";
import { IS_NAME } from "./quotes.js";
import { commandLine, type XaExpression, type XaLine } from "./syntax.js";

/** A word matches whatever follows it, so one that starts another comes after that. */
export const PREPROCESSOR_HELP = {
  define: "Replace a name with text from here on. Parameters go in brackets straight after the name.",
  undef: "Remove a macro, and uncover the one of that name which it hid.",
  include: "Assemble another file here.",
  ifdef: "Assemble what follows if the macro is defined.",
  ifndef: "Assemble what follows unless the macro is defined.",
  ifldef: "Assemble what follows if the label is defined above.",
  iflused: "Assemble what follows if the label is defined or used above.",
  if: "Assemble what follows unless the value is 0.",
  else: "Switch to the other branch of the condition.",
  endif: "End the condition.",
  echo: "Show the text, with its macros replaced.",
  printdef: "Show the definition of a macro.",
  print: "Show an expression and its value.",
  error: "Stop with this message.",
};

type Word = keyof typeof PREPROCESSOR_HELP;

const WORDS = Object.keys(PREPROCESSOR_HELP) as Word[];
const TAKE_NAMES = new Set<Word | undefined>(["define", "undef", "ifdef", "ifndef", "ifldef", "iflused", "printdef"]);
export const PREDEFINED = ["XA_MAJOR=2", "XA_MINOR=4", "XA_PATCH=1"];
const ENDS_WORD = charSet(" \t");
const ENDS_MACRO_NAME = charSet(" \t(");
const ENDS_DEFINED_NAME = charSet("(=");
const ENDS_PARAMETER = charSet(" \t,)");
const ENDS_FILE_NAME = charSet('">');

export class Preprocessor extends Scanner {
  readonly macros: Macros;
  private readonly secondMark: number;

  constructor(private readonly assembler: XaAssembler) {
    super();
    this.macros = new Macros(assembler);
    this.secondMark = assembler.job.options.directiveMark?.charCodeAt(0) || Char.Hash;
    this.tokens = assembler.analysis?.tokens;
  }

  /** Defines xa's own macros and those of the command line, each written NAME=TEXT. */
  predefine(): void {
    const { assembler } = this;
    const given = assembler.job.defines.map(([name, value]) => `${name}=${value ?? ""}`);
    for (const text of [...(assembler.rules.isRelease23 ? [] : PREDEFINED), ...given]) {
      assembler.line = commandLine(text);
      this.begin(assembler.line);
      const name = this.until(ENDS_DEFINED_NAME);
      const parameters = this.parameters();
      this.accept(Char.Equals);
      this.macros.define(name, parameters, this.rest());
    }
  }

  isDirective({ source, start, end }: XaLine): boolean {
    const first = source.bytes[start];
    return (first === Char.Hash || first === this.secondMark) && start < end;
  }

  execute(line: XaLine): void {
    this.begin(line, line.start + 1);
    const word = WORDS.find((each) => this.sees(each));
    this.position += word?.length ?? 0;
    const span = this.spanFrom(line.start);
    this.mark("directive", line.start);
    this.skipBlanks();
    if (word === "if" && !this.assembler.conditions.isLive) this.enterNames();
    if (this.tokens && !this.assembler.conditions.isLive && TAKE_NAMES.has(word)) {
      markNames(this.tokens, this.rest(), IS_NAME);
    }
    if (word?.startsWith("if")) this.assembler.conditions.begin(span, () => this.holds(word));
    else if (word === "else" || word === "endif") this.branch(word, span);
    else if (this.assembler.conditions.isLive) this.command(word);
  }

  private holds(word: Word): boolean {
    if (word === "if") return this.knownValue("a condition") !== 0;
    // With -U, xa imports every label where it is first named.
    const isUseEnough = word === "iflused" || (word === "ifldef" && this.assembler.job.options.allowUndefined);
    if (isUseEnough) return this.label() !== undefined;
    if (word === "ifldef") return this.label()?.isSettled ?? false;
    return (this.macros.use(this.until(ENDS_WORD)) !== undefined) === (word === "ifdef");
  }

  /** xa reads a skipped `#if` too, so its names count as used, and are exported in that order. */
  private enterNames(): void {
    const { assembler } = this;
    try {
      for (const leaf of leavesOf(this.value())) {
        if (leaf.kind === Node.Symbol) assembler.use(assembler.labels.seek(leaf.name, leaf), leaf);
      }
    } catch (diagnostic) {
      if (!(diagnostic instanceof Diagnostic)) throw diagnostic;
    }
  }

  /** The rest of the line. If it has macros, their text becomes the line at hand. */
  private value(): XaExpression {
    const { line, start } = this.expandedRest();
    this.assembler.line = line as XaLine;
    return this.assembler.parser.wholeValue(line, start);
  }

  private knownValue(what: string): number {
    const { assembler } = this;
    const value = this.value();
    for (const warning of assembler.parser.warnings ?? []) assembler.lint(warning);
    return assembler.known(value, what);
  }

  /** Each `#else` toggles, even one that has no `#if`. */
  private branch(word: Word, span: Span): void {
    const { assembler } = this;
    const { conditions } = assembler;
    const open = conditions.innermost;
    if (open === undefined) assembler.lint(strayBranch(`#${word}`, "#if", span));
    if (word === "endif") return conditions.end();
    if (open === undefined) return conditions.begin(span, () => false);
    open.isDecided = conditions.isLive;
    conditions.lastBranch(open, span);
  }

  private command(word: Word | undefined): void {
    const { assembler, macros } = this;
    switch (word) {
      case "define":
        return this.define();
      case "undef":
        return macros.undefine(this.until(ENDS_WORD));
      case "include":
        return this.include();
      case "echo":
        return assembler.say(latin1Of(this.expandedRest()));
      case "printdef":
        return this.printDefinition();
      case "print": {
        const shown = [this.rest(), this.expandedRest()].map(latin1Of);
        return assembler.say([...shown, this.knownValue("a printed value")].join("="));
      }
      case "error":
        throw new Halt(new Diagnostic("user-error", textOf(this.rest()) || "#error", assembler.span()));
      default:
        return IS_DIGIT[this.peek()] ? this.lineMarker() : this.unknown();
    }
  }

  private define(): void {
    const name = this.until(ENDS_MACRO_NAME);
    this.mark("macro", name.start);
    const parameters = this.parameters();
    this.skipBlanks();
    const body = this.rest();
    if (this.tokens) this.assembler.parser.markBody(body);
    if (name.end > name.start) this.macros.define(name, parameters, body);
  }

  // parameters = [ "(" name { separator name } [ ")" ] ]      A name may be empty, so `F()` has one.
  private parameters(): Name[] | undefined {
    const opening = this.position;
    if (!this.accept(Char.OpenParen)) return undefined;
    const parameters: Name[] = [];
    do {
      this.skipBlanks();
      const { start, end } = this.until(ENDS_PARAMETER);
      this.mark("parameter", start);
      parameters.push(this.assembler.names.intern(this.bytes, start, end));
      this.skipBlanks();
    } while (this.acceptSeparator());
    if (!this.accept(Char.CloseParen)) {
      const message = 'the parameters have no ")", so they take the whole line and the macro is empty';
      this.assembler.lint(this.diagnostic("ignored-text", message, opening));
    }
    return parameters;
  }

  /** xa takes any character but `)` for a comma. */
  private acceptSeparator(): boolean {
    if (this.accept(Char.Comma)) return true;
    if (this.atEnd || this.peek() === Char.CloseParen) return false;
    const start = this.position++;
    this.assembler.lint(this.diagnostic("ignored-text", "xa takes this for a comma between two parameters", start));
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
    this.assembler.include(textOf(name), span);
  }

  private printDefinition(): void {
    const macro = this.macros.use(this.until(ENDS_WORD));
    if (macro === undefined) return;
    const parameters = macro.parameters ? `(${macro.parameters.map(({ text }) => text).join()})` : "";
    this.assembler.say(`\n${macro.symbol.name.text}${parameters}=${latin1Of(macro.body)}`);
  }

  // marker = "#" number '"' file '"' { flag }
  private lineMarker(): void {
    const number = this.digits(10);
    this.skipBlanks();
    this.expect(Char.Quote);
    const { start, end } = this.until(ENDS_FILE_NAME);
    const isBracketed = this.peek() === Char.Greater;
    this.assembler.reader.rename(displayText(this.bytes, start, isBracketed ? end + 1 : end), number);
  }

  private unknown(): never {
    const hasBlank = this.position > this.line.start + 1;
    const word = textOf(this.until(ENDS_WORD));
    const notes = () => {
      if (hasBlank) return [{ message: "no blank may follow the #" }];
      if (word === "elif") return [{ message: "write #else and then #if, and close each with #endif" }];
      return didYouMean(
        `#${word}`,
        WORDS.map((each) => `#${each}`),
      );
    };
    throw this.diagnostic("unknown-directive", `unknown directive "#${word}"`, this.line.start, notes);
  }

  private label(): XaSymbol | undefined {
    const { labels, names, analysis } = this.assembler;
    const start = this.position;
    this.skip(IS_NAME);
    this.mark("symbol", start);
    const symbol = labels.find(names.intern(this.bytes, start, this.position));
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
    const expanded = this.macros.expand(this.assembler.line, this.position);
    return expanded ? spanOf(expanded) : this.rest();
  }
}
