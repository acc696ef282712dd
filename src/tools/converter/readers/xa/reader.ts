// Reads xa into the IR. Its macros are all text, and three kinds are told apart here: one that is a value
// becomes a constant, one that is whole statements becomes a macro, and any other is replaced where it is used.
// So each line is expanded again with only the last two kinds, and checked against what the assembler made of it.

import { LIMITS } from "../../../../base/limits.js";
import { latin1Text } from "../../../../base/text.js";
import type { XaOutcome } from "../../../../dialects/xa/index.js";
import { Macros } from "../../../../dialects/xa/macro-expander.js";
import { Mnemonics } from "../../../../dialects/xa/mnemonics.js";
import { rulesOf } from "../../../../dialects/xa/options.js";
import { StatementParser } from "../../../../dialects/xa/parser.js";
import { EXTENDED_HELP, PREPROCESSOR_HELP } from "../../../../dialects/xa/preprocessor-words.js";
import { SourceReader } from "../../../../dialects/xa/reader.js";
import { commandLine, Kind, type Statement, type XaExpression, XaLine } from "../../../../dialects/xa/syntax.js";
import { Budget } from "../../../../engine/budget.js";
import type { Files } from "../../../../engine/files.js";
import { Position } from "../../../../engine/position.js";
import { type Source, type Span, textOf } from "../../../../source/source.js";
import { leavesOf, Node } from "../../../../syntax/expression.js";
import type { LineReader } from "../../../../syntax/lines.js";
import type { Name } from "../../../../syntax/names.js";
import { WRAPPING_32 } from "../../../../syntax/operators.js";
import {
  calculation,
  evaluate,
  FOREIGN,
  Identifier,
  type IrExpression,
  nameOf,
  number,
  rewritten,
} from "../../ir/expressions.js";
import { printed } from "../../ir/statements.js";
import { StatementReader } from "./statements.js";

const DIRECTIVE = new RegExp(`^\\s*.(${Object.keys({ ...PREPROCESSOR_HELP, ...EXTENDED_HELP }).join("|")})?\\s*`, "i");
const DEFINITION = /^([^\s(=]*)(?:\(([^)]*)\))?\s*/;

export class XaReader extends StatementReader {
  protected readonly arithmetic = WRAPPING_32;
  protected readonly shrinksForwardReferences = false;

  private readonly parser: StatementParser;
  /** The macros that are no constants. */
  private readonly macros: Macros;
  private readonly statementMacros = new Map<Name, Identifier>();
  private readonly textMacros = new Set<Name>();

  private readonly services;

  constructor(outcome: XaOutcome, files: Files) {
    super(outcome, files);
    const { names, analysis } = outcome;
    const position = new Position<XaLine>();
    this.services = { position, analysis, budget: new Budget(position, LIMITS.statements, undefined) };
    this.services.budget.startPass();
    this.parser = new StatementParser(names, rulesOf(outcome.job.options), new Mnemonics(outcome.cpu));
    this.parser.tokens = analysis!.tokens;
    this.macros = new Macros(this.services, names, this.parser.rules);
    for (const text of this.parser.rules.predefinedMacros) {
      const [line, equals] = [commandLine(text), text.indexOf("=")];
      this.macros.define({ line, start: 0, end: equals }, undefined, { line, start: equals + 1, end: text.length });
      this.textMacros.add(names.of(text.slice(0, equals)));
    }
  }

  protected linesOf(source: Source): LineReader<XaLine> {
    return new SourceReader(this.services, this.parser.rules, this.macros.stops, source);
  }

  /** The assembler takes the definitions of the command line without a step. */
  protected override preamble(): XaLine[] {
    return this.outcome.job.defines.map(([name, value = ""]) => commandLine(`#define ${name} ${value}`));
  }

  protected translate(line: XaLine): void {
    this.scope = this.step?.scope ?? this.scope;
    this.services.position.line = line;
    const mark = this.parser.rules.hasLooseDirectives
      ? latin1Text(line.source.bytes, line.start, line.end).trimStart().charAt(0)
      : String.fromCharCode(line.source.bytes[line.start]!);
    if (line.start < line.end && (mark === "#" || mark === this.outcome.job.options.directiveMark))
      return this.directive(line);
    const own = this.unlessItFails(() => this.macros.expand(line, line.start) ?? line);
    const statements = own && this.statementsOf(own, own.start);
    const parsed = this.isLive ? line.parsed : undefined;
    if (own && statements && (parsed === undefined || this.agrees(own, statements, parsed))) {
      this.showsOriginal = own !== line;
      this.lineOfCalls(own, statements, parsed?.statements);
    } else if (parsed) {
      this.showsOriginal = true;
      this.inLine(parsed.line, () => this.run(parsed.statements, parsed.statements));
    } else this.add({ is: "foreign" });
  }

  private statementsOf(line: XaLine, start: number): Statement[] {
    const statements: Statement[] = [];
    this.parser.beginLine(new XaLine(line.source, start, line.end, line.number));
    for (let statement = this.parser.next(); statement; statement = this.parser.next()) statements.push(statement);
    return statements;
  }

  /** Ranges are read in the current line, so text that macros have made has to take its place. */
  private inLine<Result>(line: XaLine, work: () => Result): Result {
    const written = this.line;
    this.line = line;
    const result = work();
    this.line = written;
    return result;
  }

  /** A constant whose text is `1+2` is not 3 where it stands before `*`. */
  private agrees(own: XaLine, statements: readonly Statement[], parsed: NonNullable<XaLine["parsed"]>): boolean {
    const summary = ({ labels, action }: Statement): string => {
      const values = !action || action.kind === Kind.Invalid ? [] : "value" in action ? [action.value] : action.values;
      const names = [...labels, ...(action?.kind === Kind.Assignment ? [action.label] : [])].map(({ name }) => name.id);
      return [
        names,
        action?.kind,
        action?.kind === Kind.Instruction && [action.form, action.width],
        values.map((value) => this.sample(value)),
      ].join();
    };
    // Only the assembler's parser knows which label makes xa convert a text, or not.
    if (parsed.statements.some(({ warnings }) => warnings?.some(({ code }) => code === "converted-character")))
      return false;
    if (parsed.line.origin === undefined && own.origin === undefined) return true;
    return statements.map(summary).join("|") === parsed.statements.map(summary).join("|");
  }

  /** The value with some number for each label. */
  private sample(node: XaExpression): number {
    // In the value of a constant, the other constants have been replaced already.
    const sampled = (value: IrExpression, isInConstant = false): number =>
      evaluate(value, (leaf) => {
        if (leaf.is !== "name") return leaf.is === "number" ? leaf.value : 1;
        const constant = this.constants.get(this.outcome.names.of(leaf.symbol.name));
        return constant && !isInConstant ? sampled(constant.value, true) : 0x1235 + 0x107 * leaf.symbol.name.length;
      });
    if (node.kind === Node.Unary) return node.operator.apply(this.sample(node.operand), 0);
    if (node.kind === Node.Binary) return node.operator.apply(this.sample(node.left), this.sample(node.right));
    return node.kind === Node.Number
      ? node.value
      : node.kind === Node.Symbol
        ? sampled(nameOf(new Identifier(node.name.text)))
        : 1;
  }

  /** Statements that one call of a macro has made, and nothing else, are the expansion of that call. */
  private lineOfCalls(line: XaLine, statements: readonly Statement[], assembled = statements): void {
    let done = 0;
    const runUpTo = (end: number): void => {
      const from = done;
      while (done < statements.length && (statements[done]!.action?.start ?? statements[done]!.start) < end) done++;
      this.inLine(line, () => this.run(statements.slice(from, done), assembled.slice(from, done)));
    };
    for (const call of line.origin?.calls ?? []) {
      const macro = this.statementMacros.get(call.macro);
      const first = statements.find((each) => each.commentStart > call.start);
      const after = latin1Text(line.source.bytes, call.end, line.end);
      if (!macro || !first || (first.action?.start ?? call.start) < call.start || !/^\s*(?:$|[:;])/.test(after))
        continue;
      runUpTo(first.start);
      const index = statements.indexOf(first);
      const before = first.labels.filter(({ start }) => start < call.start);
      this.inLine(line, () => this.run([{ ...first, labels: before, action: undefined }], [assembled[index]!]));
      statements = statements.with(index, { ...first, labels: first.labels.slice(before.length) });
      this.assembled = this.isLive ? { start: 0, end: Number.POSITIVE_INFINITY } : undefined;
      const { expansion } = this.add({ is: "call", macro, values: this.argumentsOf(call.written), expansion: [] });
      expansion!.push(...this.captureStatements(this.isLive, () => runUpTo(call.end)));
      this.showsOriginal = line.origin!.calls.length > 1;
    }
    runUpTo(Number.POSITIVE_INFINITY);
  }

  private argumentsOf(call: Span): IrExpression[] {
    const open = call.line.source.bytes.indexOf(0x28, call.start);
    if (open < 0 || open >= call.end) return [];
    const list = new XaLine(call.line.source, open + 1, call.end - 1, call.line.number);
    const text = this.unlessItFails(() => this.macros.expand(list, list.start) ?? list);
    const values = text && this.unlessItFails(() => this.parser.wholeList(text, text.start));
    return values ? this.inLine(text, () => values.map((value) => this.value(value))) : [FOREIGN];
  }

  private directive(line: XaLine): void {
    const [head, written = ""] = DIRECTIVE.exec(latin1Text(line.source.bytes, line.start, line.end))!;
    const rest = { line, start: line.start + head.length, end: line.end };
    const name = this.outcome.names.of(/^[\w@]*/.exec(textOf(rest))![0]);
    const word = written.toLowerCase();
    switch (word) {
      case "define":
        return this.define(rest);
      case "undef":
        for (const known of this.isLive ? [this.constants, this.statementMacros, this.textMacros] : [])
          known.delete(name);
        if (this.isLive) this.macros.undefine({ ...rest, end: rest.start + name.text.length });
        return this.addAsComment();
      case "include":
        return this.addInclude(() => this.files.source(textOf(rest).replace(/^["<]|[">].*$/g, ""), rest));
      case "if":
        return this.addBranch("if", this.valueIn(rest) ?? FOREIGN);
      case "elif":
        return this.addBranch("else", FOREIGN);
      case "ifdef":
      case "ifndef":
      case "ifldef":
      case "iflused": {
        const symbol = word.startsWith("ifl") ? this.names.use(name, this.scope).symbol : this.names.global(name.text);
        const question: IrExpression = { is: "question", asks: word === "iflused" ? "referenced" : "defined", symbol };
        // Other dialects cannot ask about a macro that is no constant.
        this.showsOriginal = !word.startsWith("ifl") && !symbol.isFlag && this.textMacros.has(name);
        if (this.showsOriginal) return this.addBranch("if", number(Number(word === "ifdef")));
        return this.addBranch("if", word === "ifndef" ? calculation("not", question) : question);
      }
      case "else":
      case "endif":
        return this.addBranch(word === "else" ? "else" : "end");
      case "error":
        return void this.add({ is: "error", message: textOf(rest) });
      default:
        return this.addAsComment();
    }
  }

  private parsedValue({ line, start }: Span): { readonly node: XaExpression; readonly line: XaLine } | undefined {
    return this.unlessItFails(() => {
      const expanded = this.macros.expand(line, start);
      const [node, extra] = this.parser.wholeList(expanded ?? line, expanded?.start ?? start);
      return node && !extra
        ? { node, line: expanded ?? new XaLine(line.source, line.start, line.end, line.number) }
        : undefined;
    });
  }

  private valueIn(span: Span): IrExpression | undefined {
    const parsed = this.parsedValue(span);
    return parsed && this.inLine(parsed.line, () => this.value(parsed.node));
  }

  /** Whether it means the same wherever it is used. */
  private isConstant(node: XaExpression): boolean {
    const { globalScope } = this.outcome;
    return leavesOf(node).every((leaf) => {
      if (leaf.kind !== Node.Symbol) return leaf.kind === Node.Number;
      const label = leaf === node ? undefined : globalScope.symbols.get(leaf.name);
      return this.constants.has(leaf.name) || (label !== undefined && label.pass > 0 && label.kind !== "variable");
    });
  }

  private define(rest: Span): void {
    const { names } = this.outcome;
    const [head, written = "", list] = DEFINITION.exec(latin1Text(rest.line.source.bytes, rest.start, rest.end))!;
    const name = names.of(written);
    const body = { ...rest, start: rest.start + head.length };
    const parameters = list?.split(",").map((each) => names.of(each.trim()));
    const node = parameters ? undefined : this.parsedValue(body)?.node;
    const isFlag = !parameters && textOf(body).trim() === "";
    const value = isFlag ? number(1) : node && this.isConstant(node) ? this.valueIn(body) : undefined;
    const isNew = this.isLive || !this.isDefined(this.names.global(written));
    if (written === "") return this.addAsComment();
    if (isNew && (value === undefined || isFlag)) {
      this.constants.delete(name);
      this.unlessItFails(() => this.macros.define({ ...rest, end: rest.start + written.length }, parameters, body));
    }
    if (value === undefined && this.isLive) this.textMacros.add(name);
    if (value === undefined) return this.defineMacro(name, parameters ?? [], body);
    const symbol = this.names.global(written);
    symbol.isVariable ||= this.isLive && this.isDefined(symbol);
    symbol.isFlag ||= isFlag;
    if (!isFlag && isNew) this.constants.set(name, { symbol, value: this.withoutConstants(value) });
    this.addAssignment(symbol, value);
  }

  /** As the text of a macro has them: replaced when it is defined. */
  private withoutConstants(value: IrExpression): IrExpression {
    return rewritten(
      value,
      (part) => (part.is === "name" && this.constants.get(this.outcome.names.of(part.symbol.name))?.value) || part,
    );
  }

  private defineMacro(name: Name, parameters: readonly Name[], body: Span): void {
    const line = new XaLine(body.line.source, body.start, body.end, body.line.number);
    const text = this.unlessItFails(() => this.macros.expand(line, line.start)) ?? line;
    const statements = this.statementsOf(text, text.start);
    this.parameters = parameters;
    this.names.openBlock();
    const template = this.captureStatements(false, () => this.inLine(text, () => this.run(statements, statements)));
    this.names.closeBlock();
    this.parameters = [];
    const all = [...printed(template)];
    if (all.some(({ is }) => is === "foreign" || is === "include") || all.every(({ is }) => is === "label"))
      return this.addAsComment();
    const symbol = this.statementMacros.get(name) ?? new Identifier(name.text);
    this.statementMacros.set(name, symbol);
    this.add({ is: "macro", symbol, parameters: parameters.map((each) => new Identifier(each.text)), body: template });
  }
}
