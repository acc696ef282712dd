// `.define` makes a macro of one line, whose name is replaced wherever a later or an earlier statement has it.

import { Char, IS_DIGIT, isQuote } from "../../../base/characters.js";
import { LIMITS } from "../../../base/limits.js";
import { latin1Text } from "../../../base/text.js";
import { Diagnostic, limitReached } from "../../../diagnostics/diagnostic.js";
import { duplicateLabel } from "../../../engine/errors.js";
import { latin1Of, type Span, textOf } from "../../../source/source.js";
import type { NameNode } from "../../../syntax/expression.js";
import type { Name } from "../../../syntax/names.js";
import type { Feature, MadsAssembler } from "./assembler.js";
import { IS_NAME, STARTS_NAME } from "./expression-parser.js";
import { afterString } from "./lines.js";
import { splitArguments } from "./macro-arguments.js";
import type { LineParser } from "./parser.js";
import type { MadsSymbol } from "./symbol.js";
import type { MadsLine, Statement } from "./syntax.js";

const PLACEHOLDER = /(?::|%%)(\d)/g;
/** The name after one of these words is asked about, and not replaced. $C2 begins a no-break space. */
const ASKS_ABOUT_NAME = /\.(?:def|ifdef|ifndef|undef|define)[\s\xc2]*[([]?[\s\xc2]*$/i;

/** The places of a line that spell the name of some definition. */
interface Candidates {
  readonly names: readonly NameNode[];
  /** How many names had been defined when the line was searched. */
  readonly knownCount: number;
  readonly pasted: Map<string, MadsLine>;
}

export class Defines implements Feature {
  readonly directives: Feature["directives"] = {
    ".define": {
      help: "Replace this name by the rest of the line, with :1 to :9 from brackets after the name.",
      parse: (parser) => this.parseDefine(parser),
    },
    ".undef": { help: "End a .define.", parse: (parser) => this.parseUndefine(parser) },
  };
  private readonly texts = new Map<MadsSymbol, string>();
  private readonly names = new Set<Name>();
  private readonly candidates = new Map<MadsLine, Candidates>();

  constructor(private readonly mads: MadsAssembler) {}

  private parseDefine(parser: LineParser): Statement {
    parser.skipBlanks();
    const name = parser.reference("macro");
    const text = latin1Of({ line: parser.line, ...parser.rest() });
    return { run: () => this.define(name, text) };
  }

  /** MADS forgets no name, so the text still stands in for it, until the next `.define`. */
  private parseUndefine(parser: LineParser): Statement {
    const { labels } = this.mads;
    parser.skipBlanks();
    const name = parser.reference("macro");
    const run = (): void => {
      const symbol = labels.find(name);
      if (symbol) labels.use(symbol, name);
    };
    return { run };
  }

  private define(name: NameNode, text: string): void {
    const { mads } = this;
    const { position, analysis } = mads.engine;
    const symbol = mads.labels.declareHidden(name, mads.labels.scope);
    if (!this.texts.has(symbol)) {
      if (symbol.pass > 0) throw duplicateLabel(position.span(name), symbol);
      mads.requirePass();
    }
    symbol.pass = position.pass;
    symbol.isMacro = mads.hasMacros = true;
    analysis?.reference(symbol, position.span(name), true);
    this.texts.set(symbol, text);
    this.names.add(name.name);
    mads.rewrite ??= (line) => this.rewritten(line);
  }

  private rewritten(line: MadsLine): MadsLine {
    let result = line;
    for (let depth = 0; ; depth++) {
      const next = this.pastedOnce(result);
      if (next === undefined) return result;
      if (depth === LIMITS.nesting) {
        const message = `a .define leads to itself, past the limit of ${LIMITS.nesting} nested macros`;
        throw limitReached(message, { line, start: line.start, end: line.codeEnd }, "macros");
      }
      this.mads.parser.scan(next);
      result = next;
    }
  }

  private pastedOnce(line: MadsLine): MadsLine | undefined {
    const { labels, expander } = this.mads;
    const { names, pasted } = this.candidatesOf(line);
    if (names.length === 0) return undefined;
    const places: Span[] = [];
    const replacements: string[] = [];
    for (const name of names) {
      const symbol = name.start < (places.at(-1)?.end ?? 0) ? undefined : labels.find(name);
      const text = symbol && this.texts.get(symbol);
      if (symbol === undefined || text === undefined) continue;
      labels.use(symbol, name);
      const { args, end } = text.search(PLACEHOLDER) < 0 ? { args: [], end: name.end } : argumentsAfter(line, name);
      places.push({ line, start: name.start, end });
      replacements.push(text.replace(PLACEHOLDER, (whole, digit) => args[Number(digit) - 1] ?? whole));
    }
    if (places.length === 0) return undefined;
    const key = places.map(({ start }, index) => `${start} ${replacements[index]}`).join("\n");
    const result = pasted.get(key) ?? expander.fill(line, places, replacements, line);
    pasted.set(key, result);
    return result;
  }

  private candidatesOf(line: MadsLine): Candidates {
    const known = this.candidates.get(line);
    if (known?.knownCount === this.names.size) return known;
    const found = { names: this.namesIn(line), knownCount: this.names.size, pasted: known?.pasted ?? new Map() };
    this.candidates.set(line, found);
    return found;
  }

  /** A label keeps its name, and so do the arguments of a macro, until they reach its body. */
  private namesIn(line: MadsLine): NameNode[] {
    const { parser } = this.mads;
    if (line.parts || line.directive === parser.directives.get(".define")) return [];
    const { tokens } = parser;
    const { bytes } = line.source;
    const names: NameNode[] = [];
    parser.tokens = undefined;
    parser.open(line);
    parser.label();
    for (let isFirst = true; parser.peekPastBlanks() !== Char.End; isFirst = false) {
      const first = parser.peek();
      if (isQuote(first)) parser.position = afterString(bytes, parser.position, parser.end);
      else if (STARTS_NAME[first]) {
        const name = parser.reference();
        const isPrefix = isQuote(parser.peek());
        const isDefined = this.names.has(name.name) && !isPrefix && !(isFirst && line.directive);
        if (isDefined && !ASKS_ABOUT_NAME.test(latin1Text(bytes, Math.max(line.start, name.start - 40), name.start)))
          names.push(name);
        if (isFirst && !isDefined && line.directive === undefined) break;
      } else {
        parser.position++;
        if (first === Char.Dollar || first === Char.Dot || IS_DIGIT[first]) parser.skip(IS_NAME);
      }
    }
    parser.tokens = tokens;
    return names;
  }
}

function argumentsAfter(line: MadsLine, name: NameNode): { args: string[]; end: number } {
  const { bytes } = line.source;
  const text = latin1Text(bytes, name.end, line.codeEnd);
  const start = name.end + text.search(/\S|$/);
  const [group] = splitArguments(bytes, { start, end: line.codeEnd }, Char.Comma);
  const end = group && /^\s*[([]/.test(text) ? afterBrackets(bytes, start, group.end) : undefined;
  if (end === undefined) {
    const span = { line, start: name.start, end: name.end };
    throw new Diagnostic("syntax", `"${textOf(span)}" needs its arguments in brackets`, span);
  }
  const inner = latin1Text(bytes, start + 1, end - 1);
  const from = start + 1 + inner.search(/\S|$/);
  const ranges = splitArguments(bytes, { start: from, end: end - 1 }, Char.Comma);
  return { args: ranges.map((range) => latin1Text(bytes, range.start, range.end)), end };
}

function afterBrackets(bytes: Uint8Array, start: number, end: number): number | undefined {
  for (let at = start, depth = 0; at < end; at++) {
    const byte = bytes[at]!;
    if (isQuote(byte)) at = afterString(bytes, at, end) - 1;
    else if (byte === Char.OpenParen || byte === Char.OpenBracket) depth++;
    else if ((byte === Char.CloseParen || byte === Char.CloseBracket) && --depth === 0) return at + 1;
  }
  return undefined;
}
