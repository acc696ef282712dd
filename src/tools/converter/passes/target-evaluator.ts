// Evaluates expressions as the target will when it reaches the current statement: in its arithmetic, and with only the
// symbols that it has met by then. The legalizer reports each definition in turn.

import { LIMITS } from "../../../base/limits.js";
import type { Arithmetic } from "../../../syntax/operators.js";
import {
  contains,
  evaluate,
  type Identifier,
  type IrExpression,
  partsOf,
  rewritten,
  symbolsIn,
} from "../ir/expressions.js";
import { expanded, isDefinition, type Statement } from "../ir/statements.js";
import type { Target } from "../target.js";

export const WORD = 0xffff;
/** Constants can be defined in a circle, so a chain of them is followed only this far. */
const LONGEST_CHAIN = 8;

interface Definition {
  readonly value: number;
  /** Whether the definition has a forward reference, and so has no value in the first pass. */
  readonly isForward: boolean;
}

export class TargetEvaluator {
  /** The address of the current statement, or NaN if it is not assembled. */
  address = Number.NaN;
  private readonly definitions = new Map<Identifier, Definition>();
  private readonly used = new Set<Identifier>();
  /** The steps that take back the definitions made inside `tentatively`. */
  private undo: (() => void)[] | undefined = undefined;
  /** The constants of the whole program that are defined with a forward reference. */
  private readonly forwardConstants = new Map<Identifier, IrExpression>();

  constructor(
    private readonly target: Target,
    program: readonly Statement[],
  ) {
    const known = new Set<Identifier>();
    for (const statement of expanded(program)) {
      if (statement.assembled === undefined || !isDefinition(statement)) continue;
      const { is, symbol, values } = statement;
      const isForward = values.flatMap(symbolsIn).some((each) => !known.has(each));
      if (isForward && is === "assignment" && !symbol.isVariable) this.forwardConstants.set(symbol, values[0]!);
      else known.add(symbol);
    }
  }

  define(symbol: Identifier, value: number, isForward: boolean): void {
    const earlier = this.definitions.get(symbol);
    this.undo?.push(() => (earlier ? this.definitions.set(symbol, earlier) : this.definitions.delete(symbol)));
    this.definitions.set(symbol, { value, isForward });
  }

  /** Defines a constant that is added at the top of the program, and so is never taken back. */
  defineAtTop(symbol: Identifier, value: number): void {
    this.definitions.set(symbol, { value, isForward: false });
  }

  use(value: IrExpression): void {
    if (this.undo === undefined) for (const symbol of symbolsIn(value)) this.used.add(symbol);
  }

  /** Runs work on statements that are not assembled, and then forgets what they defined. */
  tentatively<Result>(work: () => Result): Result {
    const outer = this.undo;
    this.undo = [];
    const result = work();
    for (const step of this.undo.reverse()) step();
    this.undo = outer;
    return result;
  }

  isDefined(symbol: Identifier): boolean {
    return this.definitions.has(symbol);
  }

  hasForwardReference(value: IrExpression): boolean {
    return partsOf(value).some((part) => part.is === "name" && (this.definitions.get(part.symbol)?.isForward ?? true));
  }

  /** Returns NaN if the target cannot compute the value. */
  valueOf(value: IrExpression): number {
    const isNarrow = this.target.symbolBits === 16;
    const leaf = (part: IrExpression): number => {
      const found = this.leaf(part);
      if (part.is === "number") return found > this.target.largestNumber ? Number.NaN : found;
      return isNarrow && !Number.isNaN(found) ? found & WORD : found;
    };
    const result = evaluate(value, leaf, this.target.arithmetic);
    // ATasm makes $FFFF of whatever is larger.
    return result !== (result | 0) || (isNarrow && result > WORD) ? Number.NaN : result;
  }

  /** Evaluates with the same symbols in another arithmetic, such as the source's. */
  valueIn(arithmetic: Arithmetic, value: IrExpression): number {
    return evaluate(value, (part) => this.leaf(part), arithmetic);
  }

  /** Replaces a forward reference to a constant by its definition, if that has a forward reference too. */
  withoutChains(value: IrExpression): IrExpression {
    if (this.target.resolvesChains) return value;
    // Constants that each name the next several times would grow without bound.
    let partsLeft: number = LIMITS.operators;
    const unchained = (whole: IrExpression, depth: number): IrExpression =>
      rewritten(whole, (part) => {
        if (part.is !== "name" || this.isDefined(part.symbol) || depth === LONGEST_CHAIN || partsLeft < 0) return part;
        const definition = this.forwardConstants.get(part.symbol);
        if (definition === undefined || contains(definition, "here")) return part;
        partsLeft -= partsOf(definition).length;
        return partsLeft < 0 ? part : unchained(definition, depth + 1);
      });
    return unchained(value, 0);
  }

  private leaf(part: IrExpression): number {
    switch (part.is) {
      case "number":
        return part.value;
      case "here":
        return this.address;
      case "name": {
        const { symbol } = part;
        const isOutOfReach = symbol.isVariable || (this.forwardConstants.has(symbol) && !this.target.resolvesChains);
        return this.definitions.get(symbol)?.value ?? (isOutOfReach ? Number.NaN : symbol.value);
      }
      case "question":
        return Number(this.isDefined(part.symbol) || (part.asks === "referenced" && this.used.has(part.symbol)));
      default:
        return Number.NaN;
    }
  }
}
