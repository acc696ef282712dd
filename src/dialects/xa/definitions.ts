// Gives labels their values. An assignment from a later label is a hole like any other, so its value serves only the
// holes below it.

import type { SymbolKind } from "../../engine/symbols.js";
import { Node } from "../../syntax/expression.js";
import type { XaAssembler } from "./assembler.js";
import { type Field, type Slot, unstored } from "./fields.js";
import type { XaSymbol } from "./labels.js";
import { relocatedPart } from "./module.js";
import { type Assignment, type Label, Reach, type XaExpression } from "./syntax.js";

function claim(assembler: XaAssembler, label: Label, kind: SymbolKind): XaSymbol | undefined {
  const symbol = assembler.labels.claim(label);
  if (symbol === undefined) return undefined;
  symbol.kind = label.reach === Reach.Again ? "variable" : kind;
  assembler.lister?.speller.note(symbol, label);
  return symbol;
}

/** Sets it to the address of the statement at hand. */
export function defineLabel(assembler: XaAssembler, label: Label): void {
  const symbol = claim(assembler, label, "label");
  if (symbol === undefined) return;
  symbol.target = assembler.segments.region.target;
  symbol.assignedPart = undefined;
  assembler.define(symbol, assembler.here, label);
}

/** For an assignment that cannot be read, so that the uses of its label are no errors too. */
export function defineUnknown(assembler: XaAssembler, label: Label): void {
  const symbol = claim(assembler, label, "constant");
  if (symbol === undefined) return;
  symbol.isUnknown = true;
  assembler.define(symbol, 0, label);
}

export function assign(assembler: XaAssembler, { label, value }: Assignment): void {
  const symbol = claim(assembler, label, "constant");
  if (symbol === undefined) return;
  const result = assembler.evaluate(value);
  if (assembler.lateName === undefined) {
    assembler.putEvaluated(fieldOf(symbol), value, result);
    return assembler.define(symbol, result, label);
  }
  // Until the hole is filled, a label that is being redefined keeps its old value.
  if (!symbol.isDefined) Object.assign(symbol, assembler.span(label));
  symbol.isPending = true;
  assembler.analysis?.reference(symbol, assembler.span(label), true);
  assembler.putEvaluated(fieldOf(symbol), value, result);
}

/** The field that stores an assignment's value in its symbol, now or when the hole is filled. */
function fieldOf(symbol: XaSymbol): Field {
  const store = (assembler: XaAssembler, value: number, slot: Slot): void => {
    const anchor = assembler.module?.anchorOf(slot.value, slot.region);
    symbol.target = anchor?.target ?? "absolute";
    symbol.assignedPart = anchor && (relocatedPart(slot.value) ?? "word");
    symbol.isUnknown = false;
    if (assembler.isLastPass) Object.assign(symbol, { value, pass: assembler.pass, isPending: false });
  };
  const abandon = (): void => {
    symbol.isUnknown = true;
  };
  return unstored(store, abandon);
}

/** The value with its names and `*` replaced, so that it means the same when its hole is filled. */
export function bound(assembler: XaAssembler, node: XaExpression): XaExpression {
  if (node.kind === Node.Number) return node;
  const { start, end } = node;
  if (node.kind === Node.Unary) {
    return { kind: Node.Unary, start, end, operator: node.operator, operand: bound(assembler, node.operand) };
  }
  if (node.kind === Node.Binary) {
    const left = bound(assembler, node.left);
    return { kind: Node.Binary, start, end, operator: node.operator, left, right: bound(assembler, node.right) };
  }
  const symbol = symbolOf(assembler, node);
  const isHole = assembler.lateName !== undefined;
  if (symbol && (!symbol.isDefined || symbol.isUnknown || (symbol.isPending && isHole))) {
    return { kind: Node.Special, start, end, special: { kind: "awaited", symbol } };
  }
  const { target } = symbol ?? assembler.segments.region;
  return { kind: Node.Special, start, end, special: { kind: "known", value: symbol?.value ?? assembler.here, target } };
}

/** Undefined for `*`. */
function symbolOf({ labels }: XaAssembler, leaf: XaExpression): XaSymbol | undefined {
  if (leaf.kind === Node.Symbol) return labels.findUsed(leaf.name);
  const isUnnamed = leaf.kind === Node.Special && leaf.special.kind === "unnamed";
  return isUnnamed ? labels.seekUnnamed(leaf.special.distance, leaf) : undefined;
}
