// `.rept` repeats a block and `:count` the rest of its line. Their arguments are values, pasted as decimal text. A line
// is pasted and parsed once for each set of values that it meets.

import { Char } from "../../../base/characters.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { outOfRange, strayEnd, unclosedBlock } from "../../../engine/errors.js";
import { isKnown, numberOf, type Value } from "../../../engine/value.js";
import type { Range, Span } from "../../../source/source.js";
import { ListReader } from "../../../syntax/lines.js";
import type { Feature, MadsAssembler } from "./assembler.js";
import { type Placeholder, placeholdersIn } from "./macro-arguments.js";
import type { LineParser } from "./parser.js";
import { type Directive, type MadsExpression, MadsLine, NOTHING, type Statement, type Word } from "./syntax.js";

const MOST_ROUNDS = 0x7fffffff;
/** `.end` closes any of these, so inside a repeat it is theirs first. */
const INNER_OPENERS = [".local", ".proc", ".struct", ".array", ".enum", ".pages", "#if", "#while"];
// biome-ignore format: a list
const INNER_CLOSERS = [".endl", ".endp", ".ends", ".enda", ".ende", ".endpg", "#end", ".end"];

interface Template {
  readonly placeholders: readonly Placeholder[];
  readonly pasted: Map<string, MadsLine>;
}

interface BodyLine {
  readonly line: MadsLine;
  /** The arguments do not reach into an inner repeat. */
  readonly isNested: boolean;
}

export class Repeats implements Feature {
  private readonly opener: Directive = {
    help: "Repeat the lines up to .endr. # counts the rounds, and further values become :1, :2 and so on.",
    parse: (parser, word) => this.parseBlock(parser, word),
  };
  private readonly closer: Directive = {
    help: "End a .rept.",
    parse(parser, word) {
      throw strayEnd({ line: parser.line, ...word }, ".endr", ".rept");
    },
  };
  readonly directives: Feature["directives"] = {
    ".rept": this.opener,
    ".endr .rend": this.closer,
    ":": { parse: (parser) => this.parseLine(parser) },
  };
  readonly leaves: Feature["leaves"] = {
    "# .r": { help: "The round of a repeat, from 0.", parse: (_, word) => ({ evaluate: () => this.counter(word) }) },
  };
  lineCounter: number | undefined = undefined;
  private blockCounter: number | undefined = undefined;
  private readonly templates = new Map<MadsLine, Template>();

  constructor(private readonly mads: MadsAssembler) {}

  startPass(): void {
    this.lineCounter = this.blockCounter = undefined;
  }

  private counter(word: Range): Value {
    const { evaluator, position } = this.mads.engine;
    const counter = this.lineCounter ?? this.blockCounter;
    return (
      counter ?? evaluator.fail(new Diagnostic("no-counter", "# has a value only in a repeat", position.span(word)))
    );
  }

  /** A count that depends on later lines may be wrong until the last pass. */
  private countOf(expression: MadsExpression): number {
    const { report, position } = this.mads.engine;
    const value = this.mads.evaluate(expression);
    const count = numberOf(value) | 0;
    if (!isKnown(value)) return 0;
    if (count < 0) report.inLastPass("error", outOfRange(position.span(expression), "a count", count, 0, MOST_ROUNDS));
    return count;
  }

  // repeatedLine = ":" expression BLANKS statement
  private parseLine(parser: LineParser): Statement {
    if (parser.atEnd) return NOTHING;
    const count = parser.tightly(() => parser.expression());
    if (!parser.atBlank) throw parser.expected("a blank and a statement");
    const { source, number } = parser.line;
    const body = new MadsLine(source, parser.position, parser.end, number);
    const isPlain = this.templateOf(body).placeholders.length === 0;
    parser.position = parser.end;
    const run = (): void => {
      const rounds = this.countOf(count);
      const outer = this.lineCounter;
      for (let round = 0; round < rounds; round++) {
        this.lineCounter = round;
        this.mads.executeInside(isPlain ? body : this.pasted(body, [round]), false);
      }
      this.lineCounter = outer;
    };
    return { run };
  }

  // repeat = expression { [","] expression }
  private parseBlock(parser: LineParser, word: Range): Statement {
    const values = parser.attempt(() => {
      const list: MadsExpression[] = [];
      do {
        parser.skipBlanks();
        list.push(parser.tightly(() => parser.expression()));
        parser.acceptPastBlanks(Char.Comma);
      } while (parser.peekPastBlanks() !== Char.End);
      return list;
    });
    const run = (): void => {
      const span = this.mads.engine.position.span(word);
      const body = this.capture(span);
      if (values instanceof Diagnostic) throw values;
      this.repeat(body, this.countOf(values[0]!), values.slice(1), span);
    };
    return { run };
  }

  private capture(opening: Span): BodyLine[] {
    const { directives } = this.mads.parser;
    const body: BodyLine[] = [];
    const isAmong = (words: readonly string[], row: Word) => words.some((word) => directives.get(word) === row);
    let depth = 0;
    let openBlocks = 0;
    for (let line = this.mads.takeLine(); line !== undefined; line = this.mads.takeLine()) {
      const { directive } = line;
      const isNested = depth > 0;
      if (directive === this.opener) depth++;
      else if (directive === this.closer || (openBlocks <= 0 && directive === directives.get(".end"))) depth--;
      else if (directive && isAmong(INNER_OPENERS, directive)) openBlocks++;
      else if (directive && isAmong(INNER_CLOSERS, directive)) openBlocks--;
      if (depth < 0) return body;
      body.push({ line, isNested });
    }
    throw unclosedBlock(opening, "repeat", ".endr");
  }

  private repeat(body: readonly BodyLine[], rounds: number, args: readonly MadsExpression[], span: Span): void {
    const { reader, budget } = this.mads.engine;
    const { lineCounter, blockCounter } = this;
    const isPlain = body.every(({ line, isNested }) => isNested || this.templateOf(line).placeholders.length === 0);
    let lines = body.map(({ line }) => line);
    this.lineCounter = undefined;
    for (let round = 0; round < rounds; round++) {
      this.blockCounter = round;
      budget.spend(1);
      const values = args.map((argument) => this.mads.number(argument));
      if (!isPlain) lines = body.map(({ line, isNested }) => (isNested ? line : this.pasted(line, values)));
      reader.read("repeat", ".rept", span, new ListReader(lines));
    }
    this.lineCounter = lineCounter;
    this.blockCounter = blockCounter;
  }

  private templateOf(line: MadsLine): Template {
    const template = this.templates.get(line) ?? { placeholders: placeholdersIn(line), pasted: new Map() };
    this.templates.set(line, template);
    return template;
  }

  /** A number that has no argument stays as it is, since it may be the count of a line. */
  private pasted(line: MadsLine, values: readonly number[]): MadsLine {
    const { placeholders, pasted } = this.templateOf(line);
    const replacements = placeholders.map(({ number }) =>
      (number === 0 ? values.length : values[number - 1])?.toString(),
    );
    if (replacements.every((text) => text === undefined)) return line;
    const key = replacements.join();
    const result = pasted.get(key) ?? this.mads.expander.fill(line, placeholders, replacements, line);
    pasted.set(key, result);
    return result;
  }
}
