// The macro calls that are open.
//
// Inside a macro, a use above a definition means the definition of this very call. MAC/65 runs each call twice to know
// it. Here the second pass is rehearsed as a whole, and each call then looks up what its rehearsal defined.

import type { ProgramSymbol } from "../../../engine/symbols.js";
import type { Argument } from "./arguments.js";
import type { Call } from "./syntax.js";

type Definitions = Map<ProgramSymbol, number>;

/** What one call has defined. */
interface Defined {
  readonly call: Call;
  /** The labels of its own lines. */
  labels: Definitions | undefined;
  /** For an outermost call: all symbols, with those of the calls in it. */
  symbols: Definitions | undefined;
}

interface Expansion extends Defined {
  /** Counts the calls of a pass. */
  readonly number: number;
  readonly arguments: readonly Argument[];
  readonly parent: Expansion | undefined;
  /** The same call in the rehearsal. */
  readonly rehearsed: Defined | undefined;
}

export class Calls {
  /** Whether a macro has defined a symbol, in any pass. If not, there is nothing to rehearse. */
  haveDefined = false;
  private innermost: Expansion | undefined = undefined;
  private outermost: Expansion | undefined = undefined;
  private count = 0;
  /** By the number of the call, if it defined anything. */
  private readonly rehearsal = new Map<number, Defined>();
  private isRehearsing = false;

  get isInside(): boolean {
    return this.innermost !== undefined;
  }

  get arguments(): readonly Argument[] | undefined {
    return this.innermost?.arguments;
  }

  startPass(isRehearsal: boolean): void {
    this.innermost = undefined;
    this.outermost = undefined;
    this.count = 0;
    this.isRehearsing = isRehearsal;
  }

  enter(call: Call, values: readonly Argument[]): void {
    const number = this.count++;
    const candidate = this.rehearsal.get(number);
    const rehearsed = candidate?.call === call ? candidate : undefined;
    const parent = this.innermost;
    this.innermost = { call, number, arguments: values, parent, rehearsed, labels: undefined, symbols: undefined };
    this.outermost ??= this.innermost;
  }

  leave(): void {
    const { call, number, parent, labels, symbols } = this.innermost!;
    if (this.isRehearsing && (labels || symbols)) this.rehearsal.set(number, { call, labels, symbols });
    this.innermost = parent;
    if (parent === undefined) this.outermost = undefined;
  }

  /** Call after each definition. */
  note(symbol: ProgramSymbol): void {
    const { innermost, outermost } = this;
    if (innermost === undefined || outermost === undefined) return;
    this.haveDefined = true;
    outermost.symbols = (outermost.symbols ?? new Map()).set(symbol, symbol.value);
    if (symbol.kind === "label") innermost.labels = (innermost.labels ?? new Map()).set(symbol, symbol.value);
  }

  /** The value that an open call is yet to give the symbol, if any. */
  comingValue(symbol: ProgramSymbol): number | undefined {
    const { outermost } = this;
    if (!outermost?.rehearsed?.symbols?.has(symbol)) return undefined;
    for (let call = this.innermost; call !== undefined; call = call.parent) {
      const value = call.rehearsed?.labels?.get(symbol);
      if (value !== undefined) return call.labels?.has(symbol) ? undefined : value;
    }
    return outermost.symbols?.has(symbol) ? undefined : outermost.rehearsed.symbols.get(symbol);
  }
}
