// Fixups, for a dialect that reads its source once. A value with a forward reference gets its room at once, and leaves
// a fixup. After the last line the fixups are applied in order, each as if its line were the current one again.

import { LIMITS } from "../base/limits.js";
import type { Frame } from "../diagnostics/diagnostic.js";
import type { Line } from "../source/source.js";
import { type Expression, Node } from "../syntax/expression.js";
import type { Budget } from "./budget.js";
import type { Emitter } from "./emitter.js";
import type { Encoder } from "./encoder.js";
import type { Field } from "./fields.js";
import type { Position } from "./position.js";
import type { Reporter } from "./reporter.js";
import { isKnown, type Value } from "./value.js";

/** A field that has its room in the emitter, at `offset`, but not yet its value. */
export interface Fixup<L extends Line = Line, Special = unknown> {
  readonly field: Field;
  readonly expression: Expression<Special>;
  readonly offset: number;
  readonly line: L;
  readonly frame: Frame | undefined;
}

interface Services {
  readonly position: Position;
  readonly budget: Budget;
  readonly emitter: Emitter;
  readonly encoder: Encoder;
  readonly report: Reporter;
}

/** Replaces each leaf that is no number, so that the expression means at the end what it meant at its line. */
export function bindLeaves<Special>(
  node: Expression<Special>,
  bind: (leaf: Expression<Special>) => Expression<Special>,
): Expression<Special> {
  if (node.kind !== Node.Unary && node.kind !== Node.Binary) return node.kind === Node.Number ? node : bind(node);
  const { start, end, operator } = node;
  if (node.kind === Node.Unary)
    return { kind: node.kind, start, end, operator, operand: bindLeaves(node.operand, bind) };
  const left = bindLeaves(node.left, bind);
  return { kind: node.kind, start, end, operator, left, right: bindLeaves(node.right, bind) };
}

export class Fixups<F extends Fixup> {
  /** The fixup that is being applied. */
  current: F | undefined = undefined;
  /** The index of the first diagnostic that was found after the last line. */
  firstDiagnostic = Number.POSITIVE_INFINITY;
  private readonly pending: F[] = [];

  /** `apply` evaluates a fixup's expression, and makes a patch, a relocation entry or an error of it. */
  constructor(
    private readonly services: Services,
    private readonly apply: (fixup: F) => void,
  ) {}

  add(fixup: F): void {
    this.services.budget.spend(LIMITS.statementsInFixup);
    this.pending.push(fixup);
  }

  applyAll(): void {
    const { position, report } = this.services;
    this.firstDiagnostic = report.diagnostics.list.length;
    for (const fixup of this.pending) {
      this.current = fixup;
      position.line = fixup.line;
      position.frame = fixup.frame;
      try {
        this.apply(fixup);
      } catch (thrown) {
        report.recover(thrown);
      }
    }
    this.pending.length = 0;
    this.current = position.frame = undefined;
  }

  /** Stores a value in the field at this address. Gives false, and leaves the room as it is, if the value is wrong. */
  patch({ field, expression, offset }: F, value: Value, address: number): boolean {
    const { encoder, emitter, report } = this.services;
    const { errorCount } = report;
    const stored = encoder.checked(field, value, address, expression);
    if (!isKnown(value) || report.errorCount > errorCount) return false;
    for (let index = 0; index < field.size; index++) emitter.data[offset + index] = stored >> (8 * index);
    return true;
  }
}
