// Defines and finds names. One that is defined in a macro, or in a round of a repeat, belongs to that expansion.
// A name is sought there, then in the callers, then outside, and last among the labels that any expansion has defined.

import { LIMITS } from "../../../base/limits.js";
import { dollarHex } from "../../../base/text.js";
import { Diagnostic, limitReached, type Note, notesIn, withNotes } from "../../../diagnostics/diagnostic.js";
import { definedHere, duplicateLabel, localWithoutScope, undefinedLabel } from "../../../engine/errors.js";
import type { Named } from "../../../engine/statements.js";
import { ProgramSymbol, Scope, type SymbolKind } from "../../../engine/symbols.js";
import { type Range, textOf } from "../../../source/source.js";
import { Node, type SymbolNode } from "../../../syntax/expression.js";
import { type Name, NameTable } from "../../../syntax/names.js";
import { isLocal } from "../shared/regions.js";
import type { Assignment, Label, MacExpression } from "../shared/syntax.js";
import type { AtasmAssembler } from "./assembler.js";
import { NEEDS_SEMICOLON } from "./expression-parser.js";
import type { LineParser } from "./parser.js";

export class AtasmSymbol extends ProgramSymbol {
  /** How it was first defined. `name: = value` can set it again all the same, which makes its `kind` a variable. */
  role: SymbolKind = "label";
  /** What `.BANKNUM` reports. */
  bank = 0;
  /** The innermost expansion that it was defined in. */
  within: Expansion["kind"] | undefined = undefined;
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

interface Expansion {
  readonly kind: "macro" | "repeat";
  readonly name: string;
  readonly caller: Expansion | undefined;
  /** Counts the expansions of a pass, so that the next pass finds the same scope. */
  readonly serial: number;
  /** Made when the first name is defined in it. */
  scope: Scope | undefined;
}

function symbolIn(scope: Scope | undefined, name: Name): AtasmSymbol | undefined {
  const symbol = scope?.symbols.get(name) as AtasmSymbol | undefined;
  return symbol !== undefined && symbol.pass > 0 ? symbol : undefined;
}

export class Labels {
  /** The first name of the expression at hand that is not defined above. */
  nameAhead: SymbolNode | undefined = undefined;
  /** Whether ATasm would add a pass, because a name that it took for absolute has turned out to be in page zero. */
  hasResized = false;
  /** The name that the `=` at hand defines. */
  equating: Name | undefined = undefined;
  /** The labels with a colon whose name was taken. Nothing can refer to them, but ATasm's reports list them. */
  overruled: AtasmSymbol[] = [];

  /** What the global scope holds, to be found faster. */
  private readonly globals = new NameTable<AtasmSymbol>();
  private expansion: Expansion | undefined = undefined;
  private expansionCount = 0;
  private readonly expansionScopes = new Map<number, Scope>();
  /** What a name from an expansion means outside: its latest definition in this pass, or before any the first. */
  private readonly latest = new Map<Name, AtasmSymbol>();
  private readonly first = new Map<Name, AtasmSymbol>();
  /** For each name used so far in this pass, the number of the region that it was last used in. */
  private readonly referenced = new NameTable<number>();
  /** The variables that were read above their first assignment, and the value that they had from the last pass. */
  private readonly readAhead = new Map<AtasmSymbol, number>();
  /** The names that an address or an equate needed before the first pass had reached them. */
  private readonly unsized = new Set<Name>();
  private hasValueless = false;
  /** With MAE's rule, the last ordinary label. */
  private outer: AtasmSymbol | undefined = undefined;
  private readonly outerScopes = new Map<AtasmSymbol, Scope>();

  constructor(
    private readonly assembler: AtasmAssembler,
    private readonly parser: LineParser,
    private readonly isMae: boolean,
  ) {}

  get isInExpansion(): boolean {
    return this.expansion !== undefined;
  }

  /** Where names are sought first. */
  get scope(): Scope {
    let { expansion } = this;
    while (expansion && !expansion.scope) expansion = expansion.caller;
    return expansion?.scope ?? (this.outer ? this.scopeUnder(this.outer) : this.assembler.regions.current);
  }

  startPass(): void {
    this.expansion = this.outer = undefined;
    this.hasValueless = false;
    this.expansionCount = 0;
    this.overruled = [];
    this.latest.clear();
    this.referenced.clear();
    this.readAhead.clear();
  }

  finishPass(): void {
    const { assembler } = this;
    for (const [symbol, value] of this.readAhead) if (symbol.value !== value) assembler.unsettled ??= symbol;
    // A value that is missing after the passes have converged without an error can only come of a circle.
    if (!this.hasValueless || assembler.unsettled || assembler.diagnostics.errorCount > 0) return;
    for (const symbol of assembler.symbols as AtasmSymbol[]) {
      if (!symbol.isUnknown || symbol.pass === 0) continue;
      symbol.isCircular = true;
      assembler.unsettled ??= symbol;
    }
  }

  enter(kind: Expansion["kind"], name: string): void {
    const serial = this.expansionCount++;
    this.expansion = { kind, name, caller: this.expansion, serial, scope: this.expansionScopes.get(serial) };
  }

  leave(): void {
    this.expansion = this.expansion?.caller;
  }

  find(name: Name): AtasmSymbol | undefined {
    for (let expansion = this.expansion; expansion !== undefined; expansion = expansion.caller) {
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

  isReferenced(name: Name): boolean {
    const region = this.referenced.get(name);
    return isLocal(name) ? region === this.assembler.regions.count : region !== undefined;
  }

  /** Any other branch operand below 256 is the displacement itself. */
  isCodeAddress(operand: MacExpression): boolean {
    if (operand.kind === Node.Symbol) return this.find(operand.name)?.role === "label";
    if (operand.kind !== Node.Binary) return operand.kind === Node.Here;
    const { operation } = operand.operator;
    const isOffset = (operation === "add" || operation === "subtract") && operand.right.kind === Node.Number;
    return isOffset && this.isCodeAddress(operand.left);
  }

  valueOf(node: SymbolNode): number {
    const { assembler } = this;
    const symbol = this.find(node.name);
    const isAhead = symbol?.pass !== assembler.pass;
    if (isAhead && node.name === this.equating) return this.ownValue(node);
    // `.REF` does not count the use of a known name in an equate.
    if (isAhead || this.equating === undefined) this.referenced.set(node.name, assembler.regions.count);
    if (symbol === undefined) {
      if (assembler.isLastPass) assembler.error(this.undefined(node));
      assembler.isUnknown = true;
      assembler.lateName ??= node;
      return 0;
    }
    if (isAhead) {
      this.nameAhead ??= node;
      if (symbol.kind === "variable") this.readAhead.set(symbol, symbol.value);
    }
    if (symbol.isUnknown && assembler.isLastPass) this.hasValueless = true;
    return assembler.use(symbol, node);
  }

  /** Call when an address or an equate that has just been evaluated lacks its value. */
  noteUnsized(): void {
    const { lateName, pass } = this.assembler;
    if (lateName && pass === 1) this.unsized.add(lateName.name);
  }

  /** Undefined if the name keeps an earlier value. */
  defineLabel(label: Label | Assignment, value: number): AtasmSymbol | undefined {
    const symbol = this.claim(label, "label");
    const { pass, line } = this.assembler;
    if (symbol.pass === pass) {
      if (label.hasColon && this.expansion === undefined) {
        const overruled = new AtasmSymbol(symbol.name, symbol.scope, "label", line, label.start, label.end);
        this.overruled.push(Object.assign(overruled, { pass, value }));
      }
      return this.again(symbol, label, label.hasColon);
    }
    this.set(symbol, "label", label, value);
    if (this.isMae && this.expansion === undefined && !isLocal(label.name)) this.outer = symbol;
    return symbol;
  }

  /** The value has just been evaluated. */
  assign(assignment: Assignment, value: number): void {
    const { assembler } = this;
    const { lateName } = assembler;
    const { isVariable, hasColon } = assignment;
    const role = isVariable ? "variable" : "constant";
    const visible = isVariable || hasColon ? this.visibleAbove(assignment.name) : undefined;
    const symbol = visible ?? this.claim(assignment, role);
    const isUnknown = assembler.isUnknown && !symbol.isCircular;
    if (symbol.pass !== assembler.pass) {
      if (symbol.isUnknown !== isUnknown) assembler.unsettled ??= symbol;
      this.set(symbol, role, assignment, this.equatedValue(symbol, assignment, value));
    } else if (isVariable ? symbol.role === "variable" : hasColon) {
      symbol.kind = "variable";
      assembler.define(symbol, value, assignment);
    } else if (isVariable || symbol.role === "label") throw this.duplicate(symbol, assignment);
    else return this.again(symbol, assignment, false);
    symbol.isUnknown = isUnknown;
    symbol.hasForwardReference = lateName !== undefined;
  }

  private findOutside(name: Name): AtasmSymbol | undefined {
    const global = this.globals.get(name);
    if (global !== undefined) return global.pass > 0 ? global : undefined;
    if (!isLocal(name)) return undefined;
    const { globalScope, regions } = this.assembler;
    return this.isMae
      ? this.outer && symbolIn(globalScope, this.fullName(this.outer, name))
      : symbolIn(regions.current, name);
  }

  private visibleAbove(name: Name): AtasmSymbol | undefined {
    const { pass } = this.assembler;
    for (let expansion = this.expansion; expansion !== undefined; expansion = expansion.caller) {
      const symbol = symbolIn(expansion.scope, name);
      if (symbol?.pass === pass) return symbol;
    }
    const symbol = this.findOutside(name);
    return symbol?.pass === pass ? symbol : undefined;
  }

  private fullName(outer: AtasmSymbol, local: Name): Name {
    return this.parser.names.of(outer.name.text + local.text);
  }

  private scopeUnder(outer: AtasmSymbol): Scope {
    const scope = this.outerScopes.get(outer) ?? new Scope(outer.fullName, this.assembler.globalScope, outer.fullName);
    this.outerScopes.set(outer, scope);
    return scope;
  }

  private scopeOf(expansion: Expansion): Scope {
    if (expansion.scope) return expansion.scope;
    const { caller, name, serial } = expansion;
    if (this.expansionScopes.size >= LIMITS.expansionScopes) {
      const message = `more than the limit of ${LIMITS.expansionScopes} macro calls and rounds define names`;
      throw limitReached(message, this.assembler.span());
    }
    expansion.scope = new Scope(name, caller ? this.scopeOf(caller) : this.assembler.regions.current);
    this.expansionScopes.set(serial, expansion.scope);
    return expansion.scope;
  }

  /** The symbol that a definition here is about. */
  private claim(named: Named, kind: SymbolKind): AtasmSymbol {
    const { assembler, expansion, outer } = this;
    const isMaeLocal = this.isMae && expansion === undefined && isLocal(named.name);
    if (isMaeLocal && outer === undefined) throw localWithoutScope(assembler.span(named), named.name.text);
    const name = isMaeLocal ? this.fullName(outer!, named.name) : named.name;
    const home = expansion ? this.scopeOf(expansion) : assembler.regions.scopeOf(name);
    const known =
      home === assembler.globalScope ? this.globals.get(name) : (home.symbols.get(name) as AtasmSymbol | undefined);
    if (known) return known;
    const scope = isMaeLocal ? this.scopeUnder(outer!) : home;
    const symbol = new AtasmSymbol(name, scope, kind, assembler.line, named.start, named.end);
    home.symbols.set(name, symbol);
    if (home === assembler.globalScope) this.globals.set(name, symbol);
    assembler.symbols.push(symbol);
    return symbol;
  }

  /** The first definition of this pass. */
  private set(symbol: AtasmSymbol, role: SymbolKind, named: Label | Assignment, value: number): void {
    const { assembler, expansion } = this;
    if (symbol.pass === 0 || symbol.bank !== assembler.banks.reported) assembler.unsettled ??= symbol;
    if (assembler.pass === 1 && value <= 0xff && this.unsized.has(named.name)) {
      this.hasResized ||= role === "label" || !assembler.isUnknown;
    }
    symbol.role = role;
    symbol.bank = assembler.banks.reported;
    symbol.within = expansion?.kind;
    symbol.isDumped = assembler.switches.symdump;
    assembler.define(symbol, value, named);
    symbol.reportedLine = expansion ? assembler.reportedLine(assembler.line, assembler.frame) : assembler.line;
    if (expansion === undefined || (role === "variable" && expansion.kind === "macro")) return;
    const isFirst = !this.latest.has(named.name);
    if (isFirst) this.first.set(named.name, symbol);
    if (isFirst || !named.hasColon) this.latest.set(named.name, symbol);
  }

  /** Overlapping files of equates, and labels with colons in published programs, rely on the first value staying. */
  private again(symbol: AtasmSymbol, range: Range, hasColon: boolean): undefined {
    if (symbol.role === "variable" || (symbol.value > 0xff && !hasColon)) throw this.duplicate(symbol, range);
    const span = this.assembler.span(range);
    const message = `"${textOf(span)}" is defined again, and keeps its first value of ${dollarHex(symbol.value)}`;
    this.assembler.warn(new Diagnostic("ignored-definition", message, span, [definedHere(symbol)]));
  }

  private duplicate(symbol: AtasmSymbol, range: Range): Diagnostic {
    const diagnostic = duplicateLabel(this.assembler.span(range), symbol);
    const hint = { message: "a name that changes is set with .= every time, also the first" };
    return symbol.role === "label" ? diagnostic : withNotes(diagnostic, [...notesIn(diagnostic), hint]);
  }

  /** ATasm makes the name a label before it reads the equate, so `q = q+1` is `*+1`. */
  private ownValue(node: SymbolNode): number {
    const { assembler } = this;
    const message = `"${node.name.text}" is used in its own definition, where it stands for *`;
    assembler.lint(new Diagnostic("circular-definition", message, assembler.span(node)));
    return assembler.here;
  }

  /** The value that ATasm gives an equate at its first definition in a pass. It is not always the computed one. */
  private equatedValue(symbol: AtasmSymbol, assignment: Assignment, value: number): number {
    const { assembler } = this;
    const { firstValue, fullName } = symbol;
    if (symbol.isCircular) {
      const message = `"${fullName}" is $FFFF, because its definition goes round in a circle`;
      assembler.lint(new Diagnostic("circular-definition", message, assembler.span(assignment)));
      return NO_VALUE;
    }
    if (assignment.isVariable || assignment.hasColon || this.expansion) return value;
    if (assembler.pass === 1 && !assembler.isUnknown && value <= 0xff) symbol.firstValue = value;
    if (firstValue === undefined || firstValue === value) return value;
    const message = `"${fullName}" keeps the ${dollarHex(firstValue)} of the first pass, though it now comes to ${dollarHex(value)}`;
    const notes = [{ message: "define the addresses in page zero above their first use" }];
    assembler.lint(new Diagnostic("ignored-definition", message, assembler.span(assignment), notes));
    return firstValue;
  }

  private undefined(node: SymbolNode): Diagnostic {
    const { assembler } = this;
    const span = assembler.span(node);
    const diagnostic = undefinedLabel(span, () => assembler.symbols.map(({ fullName }) => fullName));
    const reasons = this.reasons(node);
    return reasons.length > 0 ? withNotes(diagnostic, reasons) : diagnostic;
  }

  private reasons(node: SymbolNode): Note[] {
    const { name, start, end } = node;
    if (end - start > name.end - name.start) return [NEEDS_SEMICOLON];
    if (this.parser.isReserved(name)) return [{ message: "A and the mnemonics are reserved, and cannot be labels" }];
    if (this.assembler.macros.has(name)) return [{ message: "it is a macro, which has no value" }];
    return isLocal(name) ? this.assembler.regions.elsewhere(name) : [];
  }
}
