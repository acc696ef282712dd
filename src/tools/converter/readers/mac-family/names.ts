// Says what a name of MAC/65 or ATasm means where it stands, also on lines that were not assembled. What an expansion
// defines is its own, a name with a question mark is its region's, and outside all expansions a name that only they
// define means the latest of them.

import { type Group, Identifier } from "../../ir/expressions.js";

export class IrNames {
  private readonly globals = new Map<string, Identifier>();
  private readonly macros = new Map<string, Identifier>();
  private region = { group: { prefix: "" }, symbols: new Map<string, Identifier>() };
  /** The names of each open expansion, with the innermost last. */
  private readonly expansions: Map<string, Identifier>[] = [];
  private readonly latest = new Map<string, Identifier>();

  /** `outside` are the names that some line outside all expansions defines, in lower case. */
  constructor(private readonly outside: ReadonlySet<string>) {}

  nextRegion(prefix: string): void {
    this.region = { group: { prefix }, symbols: new Map() };
  }

  macro(name: string): Identifier {
    return entry(this.macros, name, undefined);
  }

  find(name: string): Identifier {
    const key = name.toLowerCase();
    const own = this.expansions.findLast((symbols) => symbols.has(key))?.get(key);
    return own ?? (this.outside.has(key) ? undefined : this.latest.get(key)) ?? this.findOutside(name);
  }

  /** A local's full name, under MAE's rule, is another way to reach it. */
  alias(fullName: string, symbol: Identifier): void {
    const earlier = this.globals.get(fullName.toLowerCase());
    if (earlier) this.region.symbols.set(`?${symbol.name.toLowerCase()}`, earlier);
    else this.globals.set(fullName.toLowerCase(), symbol);
  }

  /** Does the work with the names as its own. Only an expansion that was assembled leaves them behind. */
  within<Result>(prefix: string, names: readonly string[], isLive: boolean, work: () => Result): Result {
    const symbols = new Map<string, Identifier>();
    const group = { prefix };
    for (const name of names) {
      const key = name.toLowerCase();
      const wasUsedAbove = isLive && !this.outside.has(key) && !this.latest.has(key) && this.globals.has(key);
      symbols.set(key, wasUsedAbove ? this.findOutside(name) : new Identifier(bare(name), group));
    }
    if (isLive) for (const [key, symbol] of symbols) this.latest.set(key, symbol);
    this.expansions.push(symbols);
    const result = work();
    this.expansions.pop();
    return result;
  }

  private findOutside(name: string): Identifier {
    return bare(name) === name
      ? entry(this.globals, name, undefined)
      : entry(this.region.symbols, name, this.region.group);
  }
}

export function bare(name: string): string {
  return name.replace(/^[?:]/, "");
}

function entry(symbols: Map<string, Identifier>, name: string, group: Group | undefined): Identifier {
  const symbol = symbols.get(name.toLowerCase()) ?? new Identifier(bare(name), group);
  symbols.set(name.toLowerCase(), symbol);
  return symbol;
}
