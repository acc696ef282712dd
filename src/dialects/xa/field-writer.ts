// Puts values into fields and labels. A value that names only labels defined above is stored at once. Any other leaves
// a fixup with every name in it bound: to the value that it has at that line, or to the symbol that has none yet.

import { bindLeaves, type Fixup, Fixups } from "../../engine/fixups.js";
import { addressIn } from "../../engine/relocation.js";
import { isKnown, makeValue, numberOf, relocationOf, UNKNOWN, type Value, waitsFor } from "../../engine/value.js";
import type { Range } from "../../source/source.js";
import { Node } from "../../syntax/expression.js";
import { DATA_BYTE, DATA_WORD, receiver, type XaField } from "./fields.js";
import type { Labels } from "./labels.js";
import { checkedRelocation, type Module, type Site } from "./module.js";
import type { Segments } from "./segments.js";
import type { XaSymbol } from "./symbol.js";
import type { Assignment, Label, Special, XaEngine, XaExpression, XaLine } from "./syntax.js";

type Service = "position" | "report" | "budget" | "emitter" | "encoder" | "evaluator" | "symbols" | "analysis";
type XaFixup = Fixup<XaLine, Special> & Site & { readonly field: XaField };

export class FieldWriter {
  readonly fixups: Fixups<XaFixup>;
  /** The address of the current statement, which is the value of `*`. */
  here = 0;
  /** The address that xa's error messages give: that of the next instruction, or of the data that is wrong. */
  errorAddress = 0;

  constructor(
    private readonly engine: Pick<XaEngine, Service>,
    private readonly labels: Labels,
    private readonly segments: Segments,
    private readonly module: Module | undefined,
  ) {
    this.fixups = new Fixups(engine, (fixup) => this.apply(fixup));
  }

  beginStatement(): void {
    this.here = this.errorAddress = this.engine.emitter.address;
  }

  hereValue(): Value {
    return makeValue(this.here, true, undefined, this.segments.region.relocation);
  }

  /** Stores an operand of a directive. */
  putData(field: XaField, expression: XaExpression): void {
    this.errorAddress = this.engine.emitter.address;
    this.put(field, expression);
  }

  /** Gives the field its room, and stores the value now or later. */
  put(field: XaField, expression: XaExpression, value = this.engine.evaluator.evaluate(expression)): void {
    const { emitter, position } = this.engine;
    const { size } = field;
    const offset = emitter.length;
    const isPlain = typeof value === "number" && value >= field.lowest && value <= field.highest && !field.isRelative;
    for (let index = 0; index < size; index++) emitter.byte(isPlain ? value >> (8 * index) : 0);
    if (isPlain) return field.receive?.(value);
    const isForward = waitsFor(value) !== undefined;
    const fixup = {
      field: (isForward && field.forward) || field,
      expression: isForward ? bindLeaves(expression, this.bind) : expression,
      offset,
      line: position.line,
      frame: position.frame,
      region: this.segments.region,
      statementAddress: this.here,
    };
    if (isForward) this.fixups.add(fixup);
    else this.store(fixup, value);
  }

  /** `previous` is the label before this one in its statement. */
  defineLabel(label: Label, previous: Label | undefined): void {
    const symbol = this.labels.claim(label, "label", previous);
    if (symbol === undefined) return;
    symbol.assignedPart = undefined;
    this.engine.symbols.define(symbol, this.hereValue(), label);
  }

  /** An assignment with a forward reference is a fixup like any other, so its value serves only the fixups below it. */
  assign({ label, value: expression }: Assignment): void {
    const { evaluator, symbols, position, analysis } = this.engine;
    const symbol = this.labels.claim(label, "constant");
    if (symbol === undefined) return;
    const value = evaluator.evaluate(expression);
    if (waitsFor(value) === undefined) return symbols.define(symbol, this.assignable(symbol, value), label);
    // Until the fixup is applied, a label that is being redefined keeps its old value.
    if (!symbol.isDefined) Object.assign(symbol, position.span(label));
    symbol.isPending = true;
    analysis?.reference(symbol, position.span(label), true);
    const field = receiver((received) => {
      const final = this.assignable(symbol, received);
      symbol.isUnknown = !isKnown(final);
      if (symbol.isUnknown) return;
      const relocation = relocationOf(final);
      Object.assign(symbol, { value: numberOf(final), relocation, pass: position.pass, isPending: false });
    });
    this.put(field, expression, value);
  }

  /** The value of a forward reference in the fixup that is being applied. */
  finalValue(symbol: XaSymbol, range: Range): Value {
    const { evaluator, position } = this.engine;
    if (symbol.isDefined || symbol.isUnknown) return currentValue(symbol);
    const { field, region } = this.fixups.current!;
    const external = field.size > 0 && !field.isRelative && region.relocation && this.module?.external(symbol);
    if (external) return makeValue(0, true, undefined, external);
    return evaluator.fail(this.labels.undefinedError(symbol, position.span(range)));
  }

  private readonly bind = (leaf: XaExpression): XaExpression => {
    const { start, end } = leaf;
    const symbol = this.labels.symbolAt(leaf);
    if (symbol && (!symbol.isDefined || symbol.isUnknown || symbol.isPending)) {
      return { kind: Node.Special, start, end, special: { kind: "forward", symbol } };
    }
    const value = symbol ? currentValue(symbol) : this.hereValue();
    if (typeof value === "number") return { kind: Node.Number, start, end, value };
    return { kind: Node.Special, start, end, special: { kind: "bound", value } };
  };

  /** Only xa's label file shows which part of an address was assigned. Elsewhere the label is a whole address. */
  private assignable(symbol: XaSymbol, value: Value): Value {
    const relocation = checkedRelocation(value, this.engine);
    if (!isKnown(value) || relocation?.misuse) return makeValue(numberOf(value), false, undefined);
    symbol.assignedPart = relocation && (relocation.part === "whole" ? "word" : relocation.part);
    return makeValue(numberOf(value), true, undefined, relocation && addressIn(relocation.section));
  }

  private apply(fixup: XaFixup): void {
    const { field, offset, region } = fixup;
    this.here = fixup.statementAddress;
    this.errorAddress = offset + region.toAddress + (field === DATA_BYTE || field === DATA_WORD ? 0 : field.size);
    this.store(fixup, this.engine.evaluator.evaluate(fixup.expression));
  }

  private store(fixup: XaFixup, value: Value): void {
    const { field, offset, region } = fixup;
    const { module, fixups } = this;
    if (field.isRelative && module && !module.allowsBranch(fixup, value)) return;
    const isValid = fixups.patch(fixup, value, offset + region.toAddress);
    if (field.receive) field.receive(isValid ? value : UNKNOWN);
    else if (isValid && !field.isRelative) module?.addEntry(fixup, field.size, value, fixup === fixups.current);
  }
}

function currentValue({ value, isUnknown, relocation }: XaSymbol): Value {
  return makeValue(value, !isUnknown, undefined, relocation);
}
