// Reads MADS into the IR. A statement that other dialects have too is translated, even where it was not assembled. Any
// other is known by what it emitted and defined.

import { Char, isQuote } from "../../../../base/characters.js";
import { extensionOf } from "../../../../base/paths.js";
import { displayText } from "../../../../base/text.js";
import { Diagnostic } from "../../../../diagnostics/diagnostic.js";
import type { MadsOutcome } from "../../../../dialects/xasm-family/mads/index.js";
import { splitSource } from "../../../../dialects/xasm-family/mads/lines.js";
import { splitArguments } from "../../../../dialects/xasm-family/mads/macro-arguments.js";
import { MadsSymbol } from "../../../../dialects/xasm-family/mads/symbol.js";
import { MadsLine } from "../../../../dialects/xasm-family/mads/syntax.js";
import { INIT_VECTOR, RUN_VECTOR } from "../../../../formats/atari/xex.js";
import { COMMAND_LINE, commandLineSource, type Range, type Source, spanOf, textOf } from "../../../../source/source.js";
import { type LineReader, ListReader } from "../../../../syntax/lines.js";
import {
  calculation,
  contains,
  FOREIGN,
  HERE,
  Identifier,
  type IrExpression,
  negated,
  number,
} from "../../ir/expressions.js";
import { ContentReader } from "./content.js";
import { bare } from "./names.js";

const PAGE = 0x100;
// biome-ignore format: a table
const BRANCH_WORDS: Readonly<Record<string, "if" | "else" | "end">> = {
  ".if": "if", ift: "if", ".ifdef": "if", ".ifndef": "if", ".elseif": "else", ".elif": "else", eli: "else",
  ".else": "else", els: "else", ".endif": "end", ".fi": "end", eif: "end",
};
/** These mean nothing to the bytes of another dialect, so a branch that is not taken can do without them. */
const IDLE_WORDS = [".print", ".echo", ".endp", ".pend", ".endl", ".lend", ".pages", ".endpg", ".use", ".using"];

/** The start of a line. The word is in lower case, and empty if the line has no directive or instruction. */
interface Head {
  readonly label: Range | undefined;
  readonly word: string;
}

export class MadsReader extends ContentReader {
  private readonly linesBySource = new Map<Source, readonly MadsLine[]>();
  private readonly madsTokens = this.outcome.analysis!.tokens;

  /** The definitions of the command line, which only the first pass has read. */
  protected override preamble(): MadsLine[] {
    const { symbols, analysis } = this.outcome;
    const defined = new Set(analysis!.references.flatMap(({ isDefinition, symbol }) => (isDefinition ? symbol : [])));
    const given = symbols.filter((symbol) => symbol.line.source.name === COMMAND_LINE && !defined.has(symbol));
    const lines = given.map((symbol) => `${textOf(symbol)} = ${symbol.value | 0}`);
    return lines.length === 0 ? [] : [...this.split(commandLineSource(lines))];
  }

  protected linesOf(source: Source): LineReader<MadsLine> {
    return new ListReader(this.split(source));
  }

  protected translate(written: MadsLine): void {
    const outer = this.definitions;
    this.scope = this.step?.scope ?? this.scope;
    this.collectDefinitions();
    this.line = written.rewritten ?? written;
    const { label, word } = this.head(this.line);
    const isEmpty = word === "" && this.parser.atEnd && !this.line.parts;
    if (!["equ", "=", "set", ".macro"].includes(word)) {
      if (label && !this.isLive) this.addLabel(this.declared(label));
      else if (label) this.addLabels();
    }
    const { length } = this.statements;
    const isRead = isEmpty || (!this.line.parts && this.parser.attempt(() => this.statement(word, label)) === true);
    if (this.step) this.addEmitted();
    while (this.hasNested) this.call(new Identifier("call"), [FOREIGN]);
    if (!isRead && this.statements.length === length) {
      if (this.isLive || IDLE_WORDS.includes(word)) this.addAsComment();
      else this.add({ is: "foreign" });
    }
    this.definitions = outer;
  }

  private split(source: Source): readonly MadsLine[] {
    const lines = this.linesBySource.get(source) ?? splitSource(source, this.madsTokens).lines;
    this.linesBySource.set(source, lines);
    return lines;
  }

  /** Leaves the parser after the word. */
  private head(line: MadsLine): Head {
    const { parser } = this;
    parser.tokens = this.madsTokens;
    if (line.codeEnd < 0) parser.scan(line);
    parser.tokens = undefined;
    parser.open(line);
    const label = parser.attempt(() => parser.label());
    parser.skipBlanks();
    const start = parser.position;
    parser.directive();
    return {
      label: label instanceof Diagnostic ? undefined : label,
      word: textOf(parser.spanFrom(start)).toLowerCase(),
    };
  }

  private declared(label: Range): Identifier {
    const written = this.text(label);
    return this.template?.labels.get(written.toLowerCase()) ?? this.names.declared(written, this.scope);
  }

  private expression(): IrExpression {
    const value = this.value(this.parser.expression());
    if (contains(value, "here")) this.place();
    return value;
  }

  private get atEnd(): boolean {
    return this.parser.peekPastBlanks() === Char.End;
  }

  /** Gives false, and adds nothing, if the statement has no translation. */
  private statement(word: string, label: Range | undefined): boolean {
    const branchWord = BRANCH_WORDS[word];
    if (branchWord) this.addBranch(branchWord, this.test(word));
    else if (word === ".macro") return this.macro(label);
    else if (word === "equ" || word === "=" || word === "set") return label !== undefined && this.equate(label);
    else if (word === "org") this.origin();
    else if (word === ".ds") return this.reserve();
    else if (word === ".align") this.align();
    else if (word === "run" || word === "ini") return this.vector(word === "run" ? RUN_VECTOR : INIT_VECTOR);
    else if (word === "icl") this.include();
    else if (word === "ins") return this.insert();
    else if (word === "opt") this.options();
    else if (word === "ert" || word === ".error") this.error();
    else if (word === ":") return this.repeatedLine();
    else if (word === ".rept") return this.repeat();
    else if (word === "") return this.macroCall();
    else {
      const content = this.content(word);
      return content !== undefined && this.atEnd && this.addContent(content);
    }
    return true;
  }

  private test(word: string): IrExpression | undefined {
    const { parser } = this;
    if (BRANCH_WORDS[word] === "end" || word === ".else" || word === "els") return undefined;
    const test = parser.attempt((): IrExpression => {
      if (!word.endsWith("def")) return this.expression();
      const symbol = this.symbol(parser.functionOperand(() => parser.reference()));
      const question = { is: "question", asks: "defined", symbol } as const;
      return word === ".ifdef" ? question : negated(question);
    });
    return test instanceof Diagnostic ? FOREIGN : test;
  }

  private equate(label: Range): boolean {
    const value = this.expression();
    if (!this.atEnd) return false;
    const definition = this.definitions.shift();
    if (this.isLive && this.step && definition === undefined) return false;
    // MADS keeps a negative value as 32 bits without a sign.
    const name = definition && definition.value > 0x7fffffff ? undefined : definition;
    this.addAssignment(definition ? this.names.of(definition.symbol) : this.declared(label), value, name);
    return true;
  }

  /** Bytes on such a line are variables, which go before the move. */
  private origin(): void {
    const { parser } = this;
    parser.skipBlanks();
    const keepsLoad = parser.prefix(["r"]) !== undefined;
    if (this.isLive && (this.offset < this.endOffset || parser.peek() === Char.OpenBracket)) return;
    const run = this.expression();
    const load = parser.nextItem() ? this.expression() : keepsLoad ? HERE : run;
    const [runAddress, loadAddress] = [this.nextStep?.address ?? this.evaluate(run), this.evaluate(load)];
    if (this.isLive && Number.isNaN(runAddress + (load === run ? 0 : loadAddress))) return;
    if (load === HERE && load !== run) this.place();
    if (load === run) this.addMove({ is: "origin", values: [run] }, runAddress);
    else {
      if (load !== HERE || this.isPhased) this.addMove({ is: "origin", values: [load] }, loadAddress);
      this.addMove({ is: "phase", values: [run] }, runAddress);
    }
    this.notePlacement(load === run ? runAddress : loadAddress);
  }

  private reserve(): boolean {
    const count = this.expression();
    const address = this.nextStep?.address ?? this.address + this.evaluate(count);
    this.place();
    if (!this.atEnd || (this.isLive && (this.isPhased || this.offset < this.endOffset || !(address >= this.address))))
      return false;
    this.addMove({ is: "reserve", values: [count] }, address);
    this.notePlacement();
    return true;
  }

  private align(): void {
    const boundary = this.atEnd ? number(PAGE) : this.expression();
    const fill = this.parser.nextItem() ? this.expression() : undefined;
    const next = calculation("add", HERE, calculation("subtract", boundary, 1));
    const aligned = calculation("multiply", calculation("divide", next, boundary), boundary);
    const address = this.evaluate(aligned);
    if (this.isLive && (address !== this.nextStep?.address || (!fill && this.offset < this.endOffset))) return;
    this.showsOriginal = true;
    if (fill && this.offset < this.endOffset) this.placeBytes();
    else this.place();
    if (fill) this.add({ is: "fill", values: [calculation("subtract", aligned, HERE), fill] }, address - this.address);
    else {
      this.addMove({ is: "origin", values: [aligned] }, address);
      this.notePlacement();
    }
  }

  /** Variables may come before the vector, and after it at the end of the source. */
  private vector(address: number): boolean {
    const values = [this.expression()];
    if (this.isLive) {
      if (!this.addEmittedBefore(address)) return false;
      this.setOutput({ isStored: true });
    }
    this.add({ is: "vector", address, values }, 2);
    this.forgetPlacement();
    return true;
  }

  private include(): void {
    const { text } = this.parser.fileName();
    const name = extensionOf(text.replaceAll("\\", "/")) === "" ? `${text}.asm` : text;
    this.addInclude(() => this.files.source(name, spanOf(this.line)));
  }

  private insert(): boolean {
    const file = this.parser.fileName();
    const values: IrExpression[] = [];
    while (this.parser.nextItem()) values.push(this.expression());
    if (!this.atEnd || (this.isLive && !values.every((value) => this.evaluate(value) >= 0))) return false;
    if (this.offset < this.endOffset) this.placeBytes();
    this.addBinary(file.text, file, values);
    return true;
  }

  private options(): void {
    const switches = this.text(this.parser.rest());
    const signOf = (letter: string) => [...switches.matchAll(new RegExp(`${letter}\\s*([+-])`, "gi"))].at(-1)?.[1];
    if (signOf("c") && this.isLive) this.cpu = signOf("c") === "+" ? "65816" : "6502x";
    const { length } = this.statements;
    if (signOf("h")) this.setOutput({ hasHeaders: signOf("h") === "+" });
    if (this.statements.length === length) this.addAsComment();
  }

  private error(): void {
    const { parser } = this;
    const test = isQuote(parser.peekPastBlanks()) ? undefined : this.expression();
    parser.nextItem();
    const message = isQuote(parser.peekPastBlanks()) ? displayText(parser.string()) : "";
    this.add(test ? { is: "assertion", message, values: [negated(test)] } : { is: "error", message });
  }

  private repeatedLine(): boolean {
    const { parser, line, counter } = this;
    const count = parser.tightly(() => this.expression());
    const rest = new MadsLine(line.source, parser.position, parser.end, line.number);
    const read = (round: IrExpression) => {
      const { word } = this.head(rest);
      this.counter = round;
      const content = parser.attempt(() => this.content(word));
      this.counter = counter;
      return content instanceof Diagnostic || !this.atEnd ? undefined : content;
    };
    const rounds = this.evaluate(count);
    const template = read({ is: "counter" });
    if (template === undefined || (this.isLive && !(rounds >= 0))) return false;
    if (this.isLive && rounds > 0) {
      this.placeBytes();
      const isUniform = template.every(
        ({ is, values = [] }) => is === "data" || !values.some((each) => contains(each, "counter", "here", "foreign")),
      );
      if (!isUniform || !(rounds * this.sizeOf(template) <= this.endOffset - this.offset)) return false;
    }
    const [only] = template;
    const byte = template.length === 1 && only!.is === "data" && only!.type === "byte" ? only!.values! : [];
    if (byte.length === 1 && !contains(byte[0]!, "foreign", "counter", "here", "text")) {
      this.add({ is: "fill", values: [count, byte[0]!] }, rounds);
      return true;
    }
    const body = this.captureStatements(false, () => this.addContent(template));
    const repeat = this.add({ is: "repeat", values: [count], body, rounds: this.isLive ? [] : undefined });
    for (let round = 0; round < rounds && this.isLive; round++)
      repeat.rounds!.push(this.captureStatements(true, () => this.addContent(read(number(round, `${round}`))!)));
    return true;
  }

  private repeat(): boolean {
    if (!this.hasNested) return false;
    const { counter } = this;
    const count = this.parser.tightly(() => this.expression());
    const lines = this.nestedLines();
    this.counter = { is: "counter" };
    const { rounds } = this.add({ is: "repeat", values: [count], body: this.readUnassembled(lines), rounds: [] });
    while (this.hasNested) {
      this.counter = number(rounds!.length, `${rounds!.length}`);
      rounds!.push(this.readNested());
    }
    this.counter = counter;
    this.skipPast(lines.at(-1));
    return true;
  }

  /** The assembler has passed over the body, so its lines are taken from the file. */
  private macro(label: Range | undefined): boolean {
    const { parser, line } = this;
    parser.skipBlanks();
    const symbol = this.symbol(label ?? parser.reference());
    const names =
      this.text(parser.rest())
        .replace(/["'].*/, "")
        .match(/[\w?@]+/g) ?? [];
    const following = this.step ? this.split(line.source).slice(line.number) : [];
    const end = following.findIndex((each) => [".endm", ".mend"].includes(this.head(each.rewritten ?? each).word));
    if (end < 0) return false;
    const lines = following.slice(0, end);
    const group = { prefix: symbol.name };
    const labels = lines.flatMap((each) => {
      const range = this.head(each.rewritten ?? each).label;
      const written = range && textOf(spanOf(each.rewritten ?? each, range));
      return written ? [[written.toLowerCase(), new Identifier(bare(written), group)] as const] : [];
    });
    this.template = { parameters: names.map((name) => `:${name.toLowerCase()}`), labels: new Map(labels) };
    const body = this.readUnassembled(lines);
    this.template = undefined;
    this.add({ is: "macro", symbol, parameters: names.map((name) => new Identifier(name)), body });
    this.skipPast(following[end]);
    return true;
  }

  private macroCall(): boolean {
    const { parser, line } = this;
    const name = parser.reference();
    const isMacro = this.hasNested || (!this.isLive && this.isMacro(this.symbol(name)));
    if (!isMacro || (this.isLive && this.offset < this.endOffset)) return false;
    const args = splitArguments(line.source.bytes, parser.rest(), Char.Comma).map(({ start, end }) => {
      parser.open(line, start);
      parser.end = end;
      const value = parser.attempt(() => this.value(parser.expression()));
      return value instanceof Diagnostic || !parser.atEnd ? FOREIGN : value;
    });
    this.call(this.symbol(name), args);
    return true;
  }

  private isMacro(identifier: Identifier): boolean {
    const symbol = this.names.symbolOf(identifier);
    return symbol instanceof MadsSymbol && symbol.isMacro;
  }

  private call(macro: Identifier, values: readonly IrExpression[]): void {
    this.place();
    const { expansion } = this.add({ is: "call", macro, values, expansion: this.isLive ? [] : undefined });
    for (const statement of this.readNested()) expansion?.push(statement);
  }
}

/** Whether the program is a module that a linker or a loader places. */
export function isRelocatable({ symbols }: MadsOutcome): boolean {
  return symbols.some(({ relocation }) => relocation !== undefined);
}
