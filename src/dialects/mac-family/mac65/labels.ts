// Defines and finds symbols. They keep their values from the first pass into the second, which must give every label
// outside a macro the same address again.

import { dollarHex } from "../../../base/text.js";
import { Diagnostic, type Note, notesIn, withNotes } from "../../../diagnostics/diagnostic.js";
import type { Engine } from "../../../engine/engine.js";
import { definedHere, duplicateLabel, undefinedLabel } from "../../../engine/errors.js";
import type { Named } from "../../../engine/statements.js";
import type { ProgramSymbol, SymbolKind } from "../../../engine/symbols.js";
import { isKnown, makeValue, numberOf, UNKNOWN, type Value, waitsFor } from "../../../engine/value.js";
import { type Range, textOf } from "../../../source/source.js";
import type { NameNode } from "../../../syntax/expression.js";
import type { Regions } from "../shared/regions.js";
import type { Assignment, MacExpression, Question } from "../shared/syntax.js";
import type { Calls } from "./calls.js";
import { misreading } from "./errors.js";
import { WORD } from "./expression-parser.js";

export class Labels {
  /** The first thing since the last label in phase that this pass may have done otherwise than the first. */
  suspect: Note | undefined = undefined;
  /** Whether a symbol of the current macro is read as it is now, and not as the macro will leave it. */
  private readsCurrentValues = false;
  /** How far the last label has moved. Each shift is reported once. */
  private shift = 0;
  /** The labels that each call of a macro may define again. */
  private readonly macroLabels = new Set<ProgramSymbol>();

  constructor(
    private readonly engine: Pick<Engine, "analysis" | "emitter" | "evaluator" | "position" | "report" | "symbols">,
    private readonly regions: Regions,
    private readonly calls: Calls,
    private readonly onReference: (symbol: ProgramSymbol, isDefinition: boolean) => void,
  ) {}

  /** The value of `*`. */
  get here(): number {
    return this.engine.emitter.address & WORD;
  }

  startPass(): void {
    this.suspect = undefined;
    this.shift = 0;
    for (const symbol of this.engine.symbols.all) symbol.isUsed = false;
  }

  /** Makes a dry run, and unless that has halted, brings all symbols back to what they are now. */
  withoutChanges(dryRun: () => boolean): boolean {
    const symbols = this.engine.symbols.all;
    const saved = symbols.map(({ value, pass, kind, isUnknown }) => ({ value, pass, kind, isUnknown }));
    if (!dryRun()) return false;
    for (const [index, symbol] of symbols.entries()) Object.assign(symbol, saved[index] ?? { value: 0, pass: 0 });
    return true;
  }

  defineLabel(label: Named): void {
    const { position, report } = this.engine;
    const { calls, macroLabels } = this;
    const symbol = this.symbolFor(label);
    const isRepeatable = calls.isInside && macroLabels.has(symbol) && symbol.kind === "label";
    if (symbol.pass === position.pass && !isRepeatable)
      return report.error(duplicateLabel(position.span(label), symbol));
    if (calls.isInside && symbol.pass === 0) macroLabels.add(symbol);
    const isFixed = symbol.pass > 0 && symbol.kind === "label" && !macroLabels.has(symbol);
    if (isFixed) this.checkPhase(symbol, label);
    this.define(symbol, "label", isFixed ? symbol.value : this.here, label);
  }

  /** Gives the number that was assigned. */
  assign(assignment: Assignment): number {
    const { position, report } = this.engine;
    const { value: expression, isVariable } = assignment;
    const symbol = this.symbolFor(assignment);
    if (symbol.pass === position.pass && !isVariable) report.error(duplicateLabel(position.span(assignment), symbol));
    // This is how `PASS .= PASS+1` counts the passes (new-set-label-starts-as-the-location-counter).
    if (symbol.pass === 0 && isVariable) this.define(symbol, "variable", this.here, assignment);
    const value = expression instanceof Diagnostic ? UNKNOWN : this.currentValue(expression);
    // A name that is defined above is no forward reference in MAC/65, whatever it was defined from.
    this.define(
      symbol,
      isVariable ? "variable" : "constant",
      makeValue(numberOf(value), isKnown(value), undefined),
      assignment,
    );
    return symbol.value;
  }

  /** Evaluates a condition or an assignment, which do not look ahead in a macro (set-above-a-set-sees-the-old-value). */
  currentValue(node: MacExpression): Value {
    this.readsCurrentValues = true;
    const value = this.engine.evaluator.evaluate(node);
    this.readsCurrentValues = false;
    return value;
  }

  valueOf(node: NameNode): Value {
    const symbol = this.symbolFor(node);
    const coming = this.readsCurrentValues ? undefined : this.calls.comingValue(symbol);
    const value = symbol.pass > 0 ? this.engine.symbols.use(symbol, node) : UNKNOWN;
    symbol.isUsed = true;
    this.onReference(symbol, false);
    if (coming !== undefined) return makeValue(coming, true, waitsFor(value));
    if (!isKnown(value)) this.reportUnknown(symbol, node);
    return value;
  }

  /** Answers `.DEF`, or `.REF`, which asks whether the name has appeared above in any role. */
  answer({ is, symbol: node }: Question): Value {
    const { position, analysis } = this.engine;
    const symbol = this.symbolFor(node);
    const isAbove = symbol.pass === position.pass;
    const hasAppeared = symbol.isUsed || isAbove;
    const isDefined = symbol.pass > 0 && !symbol.isUnknown;
    symbol.isUsed = true;
    if (symbol.pass > 0) analysis?.reference(symbol, position.span(node), false);
    this.onReference(symbol, false);
    if (is === "referenced") return +hasAppeared;
    return makeValue(+isDefined, true, isDefined && !isAbove ? { node, isDirect: true } : undefined);
  }

  /** If the value has a forward reference, notes that as the likely cause of the next phase error. */
  suspectForward(value: Value, range: Range, effect: string): void {
    const name = waitsFor(value)?.node.name;
    if (name === undefined || !this.engine.position.isLastPass) return;
    this.suspect ??= {
      message: `${effect} "${name.text}", so define it further up`,
      span: this.engine.position.span(range),
    };
  }

  /** A name is entered when it first appears. */
  private symbolFor(named: Named): ProgramSymbol {
    return this.engine.symbols.declare(this.regions.scopeOf(named.name), named.name, "label", named);
  }

  private define(symbol: ProgramSymbol, kind: SymbolKind, value: Value, named: Named): void {
    symbol.kind = kind;
    this.engine.symbols.define(symbol, value, named);
    this.calls.noteDefinition(symbol);
    this.onReference(symbol, true);
  }

  private checkPhase(symbol: ProgramSymbol, label: Named): void {
    const { engine, suspect, here } = this;
    const shift = here - symbol.value;
    const isNewShift = shift !== 0 && shift !== this.shift;
    this.shift = shift;
    this.suspect = undefined;
    if (!isNewShift) return;
    const [first, second] = [symbol.value, here].map(dollarHex);
    const message = `"${symbol.fullName}" is at ${first} in the first pass, but at ${second} in the second`;
    engine.report.error(new Diagnostic("phase", message, engine.position.span(label), suspect ? [suspect] : []));
  }

  private reportUnknown(symbol: ProgramSymbol, node: NameNode): void {
    const { position, report, symbols } = this.engine;
    // If this pass has defined the symbol, the error has been given there.
    if (!position.isLastPass || symbol.pass === position.pass) return;
    const span = position.span(node);
    if (symbol.pass > 0) {
      const message = `"${textOf(span)}" has no value yet: it is defined further on, from a label that is later still`;
      const notes = [definedHere(symbol), { message: "MAC/65 has two passes: move that line above this one" }];
      return report.error(new Diagnostic("undefined-label", message, span, notes));
    }
    const visible = () => [
      ...symbols.all.filter(({ scope }) => scope.depth === 0),
      ...symbols.all.filter(({ scope }) => scope === symbol.scope),
    ];
    const error = undefinedLabel(span, () => visible().flatMap((each) => (each.pass > 0 ? each.fullName : [])));
    const notes = (): readonly Note[] => {
      const reasons = [...this.regions.elsewhere(node.name), ...misreading(span)];
      return reasons.length > 0 ? reasons : notesIn(error);
    };
    report.error(withNotes(error, notes));
  }
}
