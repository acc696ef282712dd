// What the target will know when it comes to a statement: which names it has met, and what a value works out to in its
// own arithmetic. It is told of each definition in turn.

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
import type { Statement } from "../ir/statements.js";
import type { Target } from "../printers/target.js";

export const WORD = 0xffff;
/** Constants that name each other have no end. */
const LONGEST_CHAIN = 8;

interface Definition {
  readonly value: number;
  /** Whether it names a later label, and so has no value in the first pass. */
  readonly isLate: boolean;
}

export class Knowledge {
  /** Where the statement at hand is; NaN if it is not assembled. */
  address = Number.NaN;
  private readonly definitions = new Map<Identifier, Definition>();
  private readonly used = new Set<Identifier>();
  /** What to take back after statements that are not assembled. */
  private undo: (() => void)[] | undefined = undefined;

  /** `constants` are those of the whole program that name a later label. */
  constructor(
    private readonly target: Target,
    private readonly constants: ReadonlyMap<Identifier, Statement<"assignment">>,
  ) {}

  define(symbol: Identifier, value: number, isLate: boolean): void {
    const earlier = this.definitions.get(symbol);
    this.undo?.push(() => (earlier ? this.definitions.set(symbol, earlier) : this.definitions.delete(symbol)));
    this.definitions.set(symbol, { value, isLate });
  }

  /** For a constant that is added at the top of the program. */
  settle(symbol: Identifier, value: number): void {
    this.definitions.set(symbol, { value, isLate: false });
  }

  use(value: IrExpression): void {
    if (this.undo === undefined) for (const symbol of symbolsIn(value)) this.used.add(symbol);
  }

  /** What the work defines is forgotten afterwards. */
  supposing<Result>(work: () => Result): Result {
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

  isLate(value: IrExpression): boolean {
    return partsOf(value).some((part) => part.is === "name" && (this.definitions.get(part.symbol)?.isLate ?? true));
  }

  /** NaN if the target cannot work it out. */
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

  /** The same in another arithmetic. */
  valueIn(arithmetic: Arithmetic, value: IrExpression): number {
    return evaluate(value, (part) => this.leaf(part), arithmetic);
  }

  /** A constant that will be defined from a still later label gives way to its definition. */
  withoutChains(value: IrExpression): IrExpression {
    if (this.target.resolvesChains) return value;
    // Constants that each name the next several times would grow without bound.
    let partsLeft: number = LIMITS.operators;
    const unchained = (whole: IrExpression, depth: number): IrExpression =>
      rewritten(whole, (part) => {
        if (part.is !== "name" || this.isDefined(part.symbol) || depth === LONGEST_CHAIN || partsLeft < 0) return part;
        const definition = this.constants.get(part.symbol)?.values[0];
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
        const isOutOfReach = symbol.isVariable || (this.constants.has(symbol) && !this.target.resolvesChains);
        return this.definitions.get(symbol)?.value ?? (isOutOfReach ? Number.NaN : symbol.value);
      }
      case "question":
        return Number(this.isDefined(part.symbol) || (part.asks === "referenced" && this.used.has(part.symbol)));
      default:
        return Number.NaN;
    }
  }
}
