// The macro calls that are open.
//
// Inside a macro, a use above a definition means the definition of this very call. MAC/65 runs each call twice to know
// it. Here the second pass has a dry run as a whole, and each call then looks up what it defined in that.

import type { ProgramSymbol } from "../../../engine/symbols.js";
import type { Value } from "../../../engine/value.js";
import type { Name } from "../../../syntax/names.js";
import type { Call } from "./syntax.js";

export interface Argument {
  readonly value: Value;
  /** A string, a name, or a call, which stands for its macro's name and a blank. */
  readonly text: Uint8Array | Name | Call;
}

type Definitions = Map<ProgramSymbol, number>;

/** What one call has defined. */
interface Defined {
  readonly call: Call;
  /** The labels that the call's own lines have defined. */
  labels: Definitions | undefined;
  /** An outermost call keeps all symbols, with those of the calls in it. */
  symbols: Definitions | undefined;
}

interface OpenCall extends Defined {
  readonly serial: number;
  readonly arguments: readonly Argument[];
  readonly parent: OpenCall | undefined;
  /** The same call in the dry run. */
  readonly inDryRun: Defined | undefined;
}

export class Calls {
  /** Whether a macro has defined a symbol, in any pass. If not, no dry run is needed. */
  haveDefined = false;
  private innermost: OpenCall | undefined = undefined;
  private outermost: OpenCall | undefined = undefined;
  /** The calls that defined anything in the dry run, by their serial numbers. */
  private readonly dryRun = new Map<number, Defined>();
  private isDryRun = false;

  get isInside(): boolean {
    return this.innermost !== undefined;
  }

  get arguments(): readonly Argument[] | undefined {
    return this.innermost?.arguments;
  }

  startPass(isDryRun: boolean): void {
    this.innermost = this.outermost = undefined;
    this.isDryRun = isDryRun;
  }

  enter(serial: number, call: Call, values: readonly Argument[]): void {
    const candidate = this.dryRun.get(serial);
    const inDryRun = candidate?.call === call ? candidate : undefined;
    const parent = this.innermost;
    this.innermost = { call, serial, arguments: values, parent, inDryRun, labels: undefined, symbols: undefined };
    this.outermost ??= this.innermost;
  }

  leave(): void {
    const { call, serial, parent, labels, symbols } = this.innermost!;
    if (this.isDryRun && (labels || symbols)) this.dryRun.set(serial, { call, labels, symbols });
    this.innermost = parent;
    if (parent === undefined) this.outermost = undefined;
  }

  /** Call after each definition. */
  noteDefinition(symbol: ProgramSymbol): void {
    const { innermost, outermost } = this;
    if (innermost === undefined || outermost === undefined) return;
    this.haveDefined = true;
    outermost.symbols = (outermost.symbols ?? new Map()).set(symbol, symbol.value);
    if (symbol.kind === "label") innermost.labels = (innermost.labels ?? new Map()).set(symbol, symbol.value);
  }

  /** The value that an open call is yet to give the symbol, if any. */
  comingValue(symbol: ProgramSymbol): number | undefined {
    const { outermost } = this;
    if (!outermost?.inDryRun?.symbols?.has(symbol)) return undefined;
    for (let call = this.innermost; call !== undefined; call = call.parent) {
      const value = call.inDryRun?.labels?.get(symbol);
      if (value !== undefined) return call.labels?.has(symbol) ? undefined : value;
    }
    return outermost.symbols?.has(symbol) ? undefined : outermost.inDryRun.symbols.get(symbol);
  }
}
