// Defines and finds symbols. They keep their values from the first pass into the second, which must give every label
// outside a macro the same address again.

import { dollarHex } from "../../../base/text.js";
import { Diagnostic, type Note, notesIn, withNotes } from "../../../diagnostics/diagnostic.js";
import { definedHere, duplicateLabel, undefinedLabel } from "../../../engine/errors.js";
import type { Named } from "../../../engine/statements.js";
import type { ProgramSymbol, SymbolKind } from "../../../engine/symbols.js";
import { textOf } from "../../../source/source.js";
import type { SymbolNode } from "../../../syntax/expression.js";
import { NameTable } from "../../../syntax/names.js";
import type { Assignment } from "../shared/syntax.js";
import type { Mac65Assembler } from "./assembler.js";
import { misreading } from "./errors.js";

export class Labels {
  /** The first thing since the last label in phase that this pass may have done otherwise than the first. */
  suspect: Note | undefined = undefined;
  /** Whether a symbol of the macro at hand is read as it is now, and not as the macro will leave it. */
  readsPresent = false;
  /** By how much the last label has moved. One shift is reported once. */
  private shift = 0;
  /** Labels that each call of a macro may define again. */
  private readonly ofMacros = new Set<ProgramSymbol>();
  /** The global scope once more, in a table that is quicker than its map. */
  private readonly globals = new NameTable<ProgramSymbol>();

  constructor(private readonly assembler: Mac65Assembler) {}

  startPass(): void {
    this.suspect = undefined;
    this.shift = 0;
    for (const symbol of this.assembler.symbols) symbol.isUsed = false;
  }

  /** Gives a function that brings all symbols back to what they are now. */
  snapshot(): () => void {
    const { symbols } = this.assembler;
    const saved = symbols.map(({ value, pass, kind, isUnknown }) => ({ value, pass, kind, isUnknown }));
    return () => {
      for (const [index, symbol] of symbols.entries()) Object.assign(symbol, saved[index] ?? { value: 0, pass: 0 });
    };
  }

  label(label: Named): void {
    const { assembler } = this;
    const { here, calls } = assembler;
    const symbol = this.symbolFor(label);
    const isRepeatable = calls.isInside && this.ofMacros.has(symbol) && symbol.kind === "label";
    if (symbol.pass === assembler.pass && !isRepeatable) {
      return assembler.error(duplicateLabel(assembler.span(label), symbol));
    }
    if (calls.isInside && symbol.pass === 0) this.ofMacros.add(symbol);
    const isFixed = symbol.pass > 0 && symbol.kind === "label" && !this.ofMacros.has(symbol);
    if (isFixed) this.checkPhase(symbol, label);
    this.set(symbol, "label", isFixed ? symbol.value : here, label, false);
  }

  assign(assignment: Assignment): void {
    const { assembler } = this;
    const { value: expression, isVariable } = assignment;
    const symbol = this.symbolFor(assignment);
    if (symbol.pass === assembler.pass && !isVariable) {
      assembler.error(duplicateLabel(assembler.span(assignment), symbol));
    }
    // This is how `PASS .= PASS+1` counts the passes (new-set-label-starts-as-the-location-counter).
    if (symbol.pass === 0 && isVariable) this.set(symbol, "variable", assembler.here, assignment, false);
    const value = expression instanceof Diagnostic ? 0 : assembler.present(expression);
    const isUnknown = expression instanceof Diagnostic || assembler.isUnknown;
    this.set(symbol, isVariable ? "variable" : "constant", value, assignment, isUnknown);
    assembler.lister?.showValue(value);
  }

  valueOf(node: SymbolNode): number {
    const { assembler } = this;
    const symbol = this.symbolFor(node);
    const coming = this.readsPresent ? undefined : assembler.calls.comingValue(symbol);
    const { isUnknown } = assembler;
    const value = symbol.pass > 0 ? assembler.use(symbol, node) : 0;
    symbol.isUsed = true;
    assembler.lister?.refer(symbol, false);
    if (coming !== undefined) {
      assembler.isUnknown = isUnknown;
      return coming;
    }
    if (symbol.pass === 0 || symbol.isUnknown) this.lacksValue(symbol, node);
    return value;
  }

  /** Answers `.DEF`, or `.REF`, which asks whether the name has appeared above in any role. */
  ask(node: SymbolNode, question: "defined" | "referenced"): boolean {
    const { assembler } = this;
    const symbol = this.symbolFor(node);
    const hasAppeared = symbol.isUsed || symbol.pass === assembler.pass;
    const isDefined = symbol.pass > 0 && !symbol.isUnknown;
    symbol.isUsed = true;
    if (symbol.pass > 0) assembler.analysis?.reference(symbol, assembler.span(node), false);
    assembler.lister?.refer(symbol, false);
    if (question === "referenced") return hasAppeared;
    if (isDefined && symbol.pass !== assembler.pass) assembler.lateName ??= node;
    return isDefined;
  }

  /** A name is entered when it first appears. */
  private symbolFor(named: Named): ProgramSymbol {
    const { assembler, globals } = this;
    const { name } = named;
    const known = globals.get(name);
    if (known !== undefined) return known;
    const scope = assembler.regions.scopeOf(name);
    const symbol = scope.symbols.get(name) ?? assembler.declare(scope, name, "label", named);
    if (scope === assembler.globalScope) globals.set(name, symbol);
    return symbol;
  }

  private set(symbol: ProgramSymbol, kind: SymbolKind, value: number, named: Named, isUnknown: boolean): void {
    const { assembler } = this;
    symbol.kind = kind;
    symbol.isUnknown = isUnknown;
    assembler.define(symbol, value, named);
    assembler.calls.note(symbol);
    assembler.lister?.refer(symbol, true);
  }

  private checkPhase(symbol: ProgramSymbol, label: Named): void {
    const { assembler, suspect } = this;
    const shift = assembler.here - symbol.value;
    const isNews = shift !== 0 && shift !== this.shift;
    this.shift = shift;
    this.suspect = undefined;
    if (!isNews) return;
    const [first, second] = [symbol.value, assembler.here].map(dollarHex);
    const message = `"${symbol.fullName}" is at ${first} in the first pass, but at ${second} in the second`;
    assembler.error(new Diagnostic("phase", message, assembler.span(label), suspect ? [suspect] : []));
  }

  private lacksValue(symbol: ProgramSymbol, node: SymbolNode): void {
    const { assembler } = this;
    assembler.isUnknown = true;
    // If this pass has defined it, the error has been given there.
    if (!assembler.isLastPass || symbol.pass === assembler.pass) return;
    const span = assembler.span(node);
    if (symbol.pass > 0) {
      const message = `"${textOf(span)}" has no value yet: it is defined further on, from a label that is later still`;
      const notes = [definedHere(symbol), { message: "MAC/65 has two passes: move that line above this one" }];
      return assembler.error(new Diagnostic("undefined-label", message, span, notes));
    }
    const visible = () => [...assembler.globalScope.symbols.values(), ...symbol.scope.symbols.values()];
    const diagnostic = undefinedLabel(span, () => visible().flatMap((each) => (each.pass > 0 ? each.fullName : [])));
    const notes = (): readonly Note[] => {
      const reasons = [...assembler.regions.elsewhere(node.name), ...misreading(span)];
      return reasons.length > 0 ? reasons : notesIn(diagnostic);
    };
    assembler.error(withNotes(diagnostic, notes));
  }
}
