// Defines and finds names. One that is defined in a macro, or in a round of a repeat, belongs to that expansion.
// A name is sought there, then in the callers, then outside, and last among the labels that any expansion has defined.

import { dollarHex } from "../../../base/text.js";
import { Diagnostic, type Note, notesIn, withNotes } from "../../../diagnostics/diagnostic.js";
import type { Engine } from "../../../engine/engine.js";
import { definedHere, duplicateLabel, localWithoutScope } from "../../../engine/errors.js";
import type { Named } from "../../../engine/statements.js";
import { ProgramSymbol, Scope, type SymbolKind } from "../../../engine/symbols.js";
import { isKnown, makeValue, numberOf, UNKNOWN, type Value, waitsFor, withNumber } from "../../../engine/value.js";
import { type Range, type Span, textOf } from "../../../source/source.js";
import { type NameNode, Node } from "../../../syntax/expression.js";
import { type Name, NameTable } from "../../../syntax/names.js";
import { isLocal, Regions } from "../shared/regions.js";
import type { Assignment, Label, MacExpression, Question, Special } from "../shared/syntax.js";
import type { Banks } from "./banks.js";
import { NEEDS_SEMICOLON } from "./expression-parser.js";
import type { LineParser } from "./parser.js";
import type { ReportedLines } from "./reported-lines.js";
import type { AtasmLine, Switches } from "./syntax.js";

export class AtasmSymbol extends ProgramSymbol {
  /** How the symbol was first defined. `name: = value` can set it again all the same, which makes its `kind` a variable. */
  role: SymbolKind = "label";
  /** What `.BANKNUM` reports. */
  bank = 0;
  /** The innermost expansion that it was defined in. */
  within: "macro" | "repeat" | undefined = undefined;
  /** The line that ATasm's reports name for it. */
  reportedLine = this.line;
  /** False under `.OPT NO SYMDUMP`. */
  isDumped = true;
  /** For a procedure, the number of the line that ends it. */
  lastLine: number | undefined = undefined;
  /** The value of an equate that keeps it in every later pass, because it was below 256 in the first. */
  firstValue: number | undefined = undefined;
  /** Whether it is an equate that no pass has given a value, because it depends on a circle of equates. */
  isCircular = false;
}

/** What ATasm takes for a value that it does not know. */
const NO_VALUE = 0xffff;

type Services = Pick<
  Engine<AtasmLine, Special, AtasmSymbol>,
  "analysis" | "evaluator" | "macros" | "position" | "report" | "scopes" | "symbols"
>;

function symbolIn(scope: Scope<AtasmSymbol> | undefined, name: Name): AtasmSymbol | undefined {
  const symbol = scope?.symbols.get(name);
  return symbol !== undefined && symbol.pass > 0 ? symbol : undefined;
}

/** A result above $FFFF sticks there, and a negative one wraps. */
function toWord(number: number): number {
  return Math.min(number, 0xffff) & 0xffff;
}

export class Labels {
  readonly regions: Regions<AtasmSymbol>;
  /** Whether ATasm would add a pass, because a name that it took for absolute has turned out to be in page zero. */
  hasResized = false;
  /** The labels with a colon whose name was taken. Nothing can refer to them, but ATasm's reports list them. */
  overruled: AtasmSymbol[] = [];

  /** What the current expression is for. Only in a plain operand does `.DEF` see the names that are defined below. */
  private purpose: "operand" | "constant" | Assignment = "operand";
  /** What a name from an expansion means outside: its latest definition in this pass, or before any the first. */
  private readonly latest = new Map<Name, AtasmSymbol>();
  private readonly first = new Map<Name, AtasmSymbol>();
  /** For each name used so far in this pass, the number of the region that it was last used in. */
  private readonly referenced = new NameTable<number>();
  /** The variables that were read above their first assignment, and the value that they had from the last pass. */
  private readonly forwardVariables = new Map<AtasmSymbol, number>();
  /** The names that an address or an equate needed before the first pass had reached them. */
  private readonly unsized = new Set<Name>();
  private hasReadUnknown = false;
  /** With MAE's rule, the last ordinary label. */
  private outer: AtasmSymbol | undefined = undefined;
  private readonly outerScopes = new Map<AtasmSymbol, Scope>();

  constructor(
    private readonly engine: Services,
    private readonly state: {
      readonly banks: Banks;
      readonly switches: Switches;
      readonly reportedLines: ReportedLines;
    },
    private readonly parser: Pick<LineParser, "isReserved" | "names">,
    private readonly isMae: boolean,
  ) {
    this.regions = new Regions(engine.scopes.global);
  }

  /** The scope in which names are sought first. */
  get scope(): Scope {
    const { innermost, global } = this.engine.scopes;
    return innermost !== global ? innermost : this.outer ? this.scopeUnder(this.outer) : this.regions.current;
  }

  startPass(): void {
    this.outer = undefined;
    this.hasReadUnknown = false;
    this.overruled = [];
    this.regions.startPass();
    for (const table of [this.latest, this.referenced, this.forwardVariables]) table.clear();
  }

  finishPass(): void {
    const { symbols, report } = this.engine;
    for (const [symbol, value] of this.forwardVariables) if (symbol.value !== value) symbols.firstChanged ??= symbol;
    // A value that is missing after the passes have converged without an error can only come of a circle.
    if (!this.hasReadUnknown || symbols.firstChanged || report.errorCount > 0) return;
    for (const symbol of symbols.all) {
      if (!symbol.isUnknown || symbol.pass === 0) continue;
      symbol.isCircular = true;
      symbols.firstChanged ??= symbol;
    }
  }

  evaluate(node: MacExpression, purpose: typeof this.purpose = "operand"): Value {
    this.purpose = purpose;
    return this.engine.evaluator.evaluate(node);
  }

  /** Evaluates an operand to the 16 bits that a statement works with. */
  word(node: MacExpression): Value {
    const value = this.evaluate(node);
    return numberOf(value) >>> 16 === 0 ? value : withNumber(value, toWord(numberOf(value)));
  }

  /** The same for a value that decides addresses or which lines are read. `what` names it in an error. */
  requireWord(node: MacExpression, what: string): number {
    this.purpose = "constant";
    return toWord(this.engine.evaluator.requireConstant(node, what));
  }

  find(name: Name): AtasmSymbol | undefined {
    for (let { expansion } = this.engine.scopes; expansion !== undefined; expansion = expansion.caller) {
      const symbol = symbolIn(expansion.scope, name);
      if (symbol !== undefined) return symbol;
    }
    const symbol = this.findOutside(name) ?? this.latest.get(name) ?? this.first.get(name);
    return symbol?.pass === 0 ? undefined : symbol;
  }

  isDefinedAbove(name: Name): boolean {
    const latest = this.latest.get(name);
    return this.visibleAbove(name) !== undefined || (latest !== undefined && latest.role !== "variable");
  }

  answer({ is, symbol: node }: Question): Value {
    const { name } = node;
    const symbol = this.find(name);
    if (is === "bank") return withNumber(this.valueOf(node), symbol?.bank ?? 0);
    if (symbol) this.engine.analysis?.reference(symbol, this.engine.position.span(node), false);
    if (is === "defined") return +(this.purpose === "operand" ? symbol !== undefined : this.isDefinedAbove(name));
    const region = this.referenced.get(name);
    return +(isLocal(name) ? region === this.regions.count : region !== undefined);
  }

  /** Reads the name in `%(name)`. */
  parameterNumber(span: Span): number | undefined {
    const symbol = this.find(this.parser.names.intern(span.line.source.bytes, span.start, span.end));
    if (symbol === undefined) return undefined;
    symbol.isUsed = true;
    this.engine.analysis?.reference(symbol, span, false);
    return symbol.value;
  }

  /** Whether the operand is a label or `*`, perhaps with a number added or subtracted. */
  isCodeAddress(operand: MacExpression): boolean {
    if (operand.kind === Node.Symbol) return this.find(operand.name)?.role === "label";
    if (operand.kind !== Node.Binary) return operand.kind === Node.Here;
    const { operation } = operand.operator;
    const isOffset = (operation === "add" || operation === "subtract") && operand.right.kind === Node.Number;
    return isOffset && this.isCodeAddress(operand.left);
  }

  valueOf(node: NameNode): Value {
    const { position, report, symbols } = this.engine;
    const { purpose } = this;
    const symbol = this.find(node.name);
    const isForward = symbol?.pass !== position.pass;
    const isInEquate = typeof purpose === "object" && !purpose.isVariable;
    if (isForward && isInEquate && node.name === purpose.name) {
      // ATasm makes the name a label before it reads the equate, so `q = q+1` is `*+1`.
      const message = `"${node.name.text}" is used in its own definition, where it stands for *`;
      report.lint(new Diagnostic("circular-definition", message, position.span(node)));
      return this.state.banks.here;
    }
    // `.REF` does not count the use of a known name in an equate.
    if (isForward || !isInEquate) this.referenced.set(node.name, this.regions.count);
    if (symbol === undefined) {
      if (position.isLastPass) report.error(this.undefinedError(node));
      // The first pass cannot tell a forward reference from an undefined name, so `requireConstant` must blame neither.
      return makeValue(0, false, { node, isDirect: false });
    }
    if (isForward && symbol.kind === "variable") this.forwardVariables.set(symbol, symbol.value);
    if (symbol.isUnknown && position.isLastPass) this.hasReadUnknown = true;
    return symbols.use(symbol, node);
  }

  /** Call with an address or an equate that lacks its value. */
  noteUnsized(value: Value): void {
    const reference = waitsFor(value);
    if (reference && this.engine.position.pass === 1) this.unsized.add(reference.node.name);
  }

  /** Gives undefined if the name keeps an earlier value. */
  defineLabel(label: Label | Assignment, value: number): AtasmSymbol | undefined {
    const symbol = this.declare(label, "label");
    const { pass, line } = this.engine.position;
    const isOutside = this.engine.scopes.expansion === undefined;
    if (symbol.pass === pass) {
      if (label.hasColon && isOutside) {
        const overruled = new AtasmSymbol(symbol.name, symbol.scope, "label", line, label.start, label.end);
        this.overruled.push(Object.assign(overruled, { pass, value }));
      }
      return this.ignoreDefinition(symbol, label, label.hasColon);
    }
    this.define(symbol, "label", label, value);
    if (this.isMae && isOutside && !isLocal(label.name)) this.outer = symbol;
    return symbol;
  }

  /** A name from the command line is a label, so the source cannot equate it again. */
  assign(assignment: Assignment, isFromCommandLine: boolean): void {
    const { position, report, symbols } = this.engine;
    const { value: expression, isVariable, hasColon } = assignment;
    if (expression instanceof Diagnostic) report.error(expression);
    const result = expression instanceof Diagnostic ? UNKNOWN : this.evaluate(expression, assignment);
    const word = isVariable ? numberOf(result) & 0xffff : toWord(numberOf(result));
    if (!isKnown(result)) this.noteUnsized(result);
    if (isFromCommandLine) return void this.defineLabel(assignment, word);

    const role = isVariable ? "variable" : "constant";
    const visible = isVariable || hasColon ? this.visibleAbove(assignment.name) : undefined;
    const symbol = visible ?? this.declare(assignment, role);
    const value = makeValue(isKnown(result) ? word : 0, isKnown(result) || symbol.isCircular, waitsFor(result));
    if (symbol.pass !== position.pass) {
      this.define(symbol, role, assignment, withNumber(value, this.equatedNumber(symbol, assignment, value)));
    } else if (isVariable ? symbol.role === "variable" : hasColon) {
      symbol.kind = "variable";
      symbols.define(symbol, value, assignment);
    } else if (isVariable || symbol.role === "label") throw this.duplicateError(symbol, assignment);
    else this.ignoreDefinition(symbol, assignment, false);
  }

  private findOutside(name: Name): AtasmSymbol | undefined {
    const { global } = this.engine.scopes;
    if (!isLocal(name)) return symbolIn(global, name);
    if (!this.isMae) return symbolIn(this.regions.current, name);
    return this.outer && symbolIn(global, this.fullName(this.outer, name));
  }

  private visibleAbove(name: Name): AtasmSymbol | undefined {
    const { position, scopes } = this.engine;
    for (let { expansion } = scopes; expansion !== undefined; expansion = expansion.caller) {
      const symbol = symbolIn(expansion.scope, name);
      if (symbol?.pass === position.pass) return symbol;
    }
    const symbol = this.findOutside(name);
    return symbol?.pass === position.pass ? symbol : undefined;
  }

  private fullName(outer: AtasmSymbol, local: Name): Name {
    return this.parser.names.of(outer.name.text + local.text);
  }

  private scopeUnder(outer: AtasmSymbol): Scope {
    const scope = this.outerScopes.get(outer) ?? new Scope(outer.fullName, this.engine.scopes.global, outer.fullName);
    this.outerScopes.set(outer, scope);
    return scope;
  }

  /** Gives the symbol that a definition on the current line is about. */
  private declare(named: Named, kind: SymbolKind): AtasmSymbol {
    const { position, scopes, symbols } = this.engine;
    const { outer, regions } = this;
    const { name } = named;
    if (scopes.expansion) return symbols.declare(scopes.scopeOf(scopes.expansion, regions.current), name, kind, named);
    if (!this.isMae || !isLocal(name)) return symbols.declare(regions.scopeOf(name), name, kind, named);
    if (outer === undefined) throw localWithoutScope(position.span(named), name.text);
    // Under MAE's rule a local is a global with a longer name.
    const symbol = symbols.declare(scopes.global, this.fullName(outer, name), kind, named);
    if (symbol.pass === 0) symbol.scope = this.scopeUnder(outer);
    return symbol;
  }

  /** Makes the symbol's first definition of this pass. */
  private define(symbol: AtasmSymbol, role: SymbolKind, named: Label | Assignment, value: Value): void {
    const { position, scopes, symbols } = this.engine;
    const { banks, switches, reportedLines } = this.state;
    const { expansion } = scopes;
    if (symbol.bank !== banks.reported) symbols.firstChanged ??= symbol;
    if (position.pass === 1 && numberOf(value) <= 0xff && this.unsized.has(named.name))
      this.hasResized ||= isKnown(value);
    symbol.role = role;
    symbol.bank = banks.reported;
    symbol.within = expansion?.kind;
    symbol.isDumped = switches.symdump;
    symbol.reportedLine = reportedLines.of(position);
    symbols.define(symbol, value, named);
    if (expansion === undefined || (role === "variable" && expansion.kind === "macro")) return;
    const isFirst = !this.latest.has(named.name);
    if (isFirst) this.first.set(named.name, symbol);
    if (isFirst || !named.hasColon) this.latest.set(named.name, symbol);
  }

  /** Overlapping files of equates, and labels with colons in published programs, rely on the first value staying. */
  private ignoreDefinition(symbol: AtasmSymbol, range: Range, hasColon: boolean): undefined {
    if (symbol.role === "variable" || (symbol.value > 0xff && !hasColon)) throw this.duplicateError(symbol, range);
    const span = this.engine.position.span(range);
    const message = `"${textOf(span)}" is defined again, and keeps its first value of ${dollarHex(symbol.value)}`;
    this.engine.report.warn(new Diagnostic("ignored-definition", message, span, [definedHere(symbol)]));
  }

  private duplicateError(symbol: AtasmSymbol, range: Range): Diagnostic {
    const error = duplicateLabel(this.engine.position.span(range), symbol);
    const hint = { message: "a name that changes is set with .= every time, also the first" };
    return symbol.role === "label" ? error : withNotes(error, [...notesIn(error), hint]);
  }

  /** Gives the number that ATasm gives an equate at its first definition in a pass, which may not be the computed one. */
  private equatedNumber(symbol: AtasmSymbol, assignment: Assignment, value: Value): number {
    const { position, report, scopes } = this.engine;
    const { firstValue } = symbol;
    const number = numberOf(value);
    if (symbol.isCircular) {
      const message = `"${symbol.fullName}" is $FFFF, because its definition goes round in a circle`;
      report.lint(new Diagnostic("circular-definition", message, position.span(assignment)));
      return NO_VALUE;
    }
    if (assignment.isVariable || assignment.hasColon || scopes.expansion) return number;
    if (position.pass === 1 && isKnown(value) && number <= 0xff) symbol.firstValue = number;
    if (firstValue === undefined || firstValue === number) return number;
    const message = `"${symbol.fullName}" keeps the ${dollarHex(firstValue)} of the first pass, though it now comes to ${dollarHex(number)}`;
    const notes = [{ message: "define the addresses in page zero above their first use" }];
    report.lint(new Diagnostic("ignored-definition", message, position.span(assignment), notes));
    return firstValue;
  }

  private undefinedError(node: NameNode): Diagnostic {
    const error = this.engine.symbols.undefinedError(node);
    const reasons = this.reasonsUndefined(node);
    return reasons.length > 0 ? withNotes(error, reasons) : error;
  }

  private reasonsUndefined({ name, start, end }: NameNode): Note[] {
    if (end - start > name.end - name.start) return [NEEDS_SEMICOLON];
    if (this.parser.isReserved(name)) return [{ message: "A and the mnemonics are reserved, and cannot be labels" }];
    if (this.engine.macros!.defined.has(name)) return [{ message: "it is a macro, which has no value" }];
    return isLocal(name) ? this.regions.elsewhere(name) : [];
  }
}
