// A debugger has one flat set of names, in an alphabet of its own, where a source may have `loop` in many scopes.
// Globals that the debugger can spell keep their names. A local gets its scope in front if another symbol has its name,
// and whatever still clashes gets a number.

import { LAST_ADDRESS } from "../addresses.js";
import type { DebugSymbol } from "./debug-info.js";

export interface NameRules {
  /** The characters that a name cannot hold. Each becomes `_`. */
  readonly forbidden: RegExp;
  /** The text between a scope and a name. */
  readonly separator: string;
  readonly ignoresCase?: boolean;
  readonly reserved?: readonly string[];
}

/** The symbols that can name an address. A variable has no one value, and so names none. */
export function addressSymbols(symbols: readonly DebugSymbol[], lastAddress = LAST_ADDRESS): DebugSymbol[] {
  return symbols.filter(({ kind, value }) => kind !== "variable" && value >= 0 && value <= lastAddress);
}

/** Sorts by address. At one address, labels come before constants, and globals before locals. */
export function byAddress(symbols: readonly DebugSymbol[]): DebugSymbol[] {
  const rank = ({ kind, scope }: DebugSymbol): number => (kind === "label" ? 0 : 2) + (scope === "" ? 0 : 1);
  return [...symbols].sort((first, second) => first.value - second.value || rank(first) - rank(second));
}

/** The same symbols in the same order, each with a name that is its own and follows the rules. */
export function withDebuggerNames(symbols: readonly DebugSymbol[], rules: NameRules): DebugSymbol[] {
  const keyOf = (name: string): string => (rules.ignoresCase ? name.toUpperCase() : name);
  const spelled = (name: string): string => name.replace(rules.forbidden, "_").replace(/^(?=\d|$)/, "_");
  const uses = new Map<string, number>();
  for (const { name } of symbols) uses.set(keyOf(name), (uses.get(keyOf(name)) ?? 0) + 1);

  const taken = new Set(rules.reserved?.map(keyOf));
  const claim = (name: string): boolean => !taken.has(keyOf(name)) && Boolean(taken.add(keyOf(name)));
  const keepsName = symbols.map(({ name, scope }) => scope === "" && name === spelled(name) && claim(name));
  const lastNumbers = new Map<string, number>();
  const numbered = (stem: string): string => {
    let number = lastNumbers.get(keyOf(stem)) ?? 1;
    do number++;
    while (!claim(`${stem}_${number}`));
    lastNumbers.set(keyOf(stem), number);
    return `${stem}_${number}`;
  };
  return symbols.map((symbol, index) => {
    if (keepsName[index]) return symbol;
    const needsScope = symbol.scope !== "" && uses.get(keyOf(symbol.name))! > 1;
    const name = spelled(needsScope ? symbol.scope + rules.separator + symbol.name : symbol.name);
    return { ...symbol, name: claim(name) ? name : numbered(name) };
  });
}
