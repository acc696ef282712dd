// Gives every symbol a name that the target takes and cannot confuse with another. A name that can stay does, so those
// are handed out first.

import { append } from "../../../base/groups.js";
import type { Identifier } from "../ir/expressions.js";
import { isDefinition, printed, referencesIn, type Statement } from "../ir/statements.js";
import type { Target } from "../target.js";
import type { ScopedProgram } from "./locals.js";

export interface Naming {
  readonly names: ReadonlyMap<Identifier, string>;
  /** The source's global names that had to change. */
  readonly renamed: readonly { readonly from: string; readonly to: string }[];
}

function legalName(name: string): string {
  return name.replace(/\W/g, "_").replace(/^(?![a-z_])/i, "_");
}

/** A set of names that must differ. `isBarred` tells which others it cannot have, such as reserved words. */
class Namespace {
  private readonly taken = new Set<string>();
  /** The last number that was put after each name. */
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly ignoresCase: boolean,
    private readonly isBarred: (name: string) => boolean,
  ) {}

  has(name: string): boolean {
    return this.taken.has(this.ignoresCase ? name.toLowerCase() : name) || this.isBarred(name);
  }

  /** Takes the first candidate that is free, or else the last one with a number after it. */
  claim(...candidates: string[]): string {
    const stem = candidates.at(-1)!;
    let name = candidates.find((candidate) => !this.has(candidate));
    while (name === undefined || this.has(name)) {
      this.counts.set(stem, (this.counts.get(stem) ?? 1) + 1);
      name = `${stem}_${this.counts.get(stem)}`;
    }
    this.taken.add(this.ignoresCase ? name.toLowerCase() : name);
    return name;
  }
}

/** Finds the symbols whose definition has a forward reference, directly or through another such symbol. */
function definedFromLater(definitions: readonly (Statement & { readonly symbol: Identifier })[]): Set<Identifier> {
  const known = new Set<Identifier>();
  const waiting = new Set<Identifier>();
  for (const definition of definitions) {
    const { symbol } = definition;
    (referencesIn(definition).every((each) => each === symbol || known.has(each)) ? known : waiting).add(symbol);
  }
  return waiting;
}

export function assignNames({ statements, scopes }: ScopedProgram, target: Target): Naming {
  const { ignoresCase, locals, allowsMacroName = () => true } = target;
  const all = [...printed(statements)];
  const macros = all.filter((each) => each.is === "macro");
  const macroNames = new Set(macros.map(({ symbol }) => symbol));
  const live = all.filter(({ assembled }) => assembled).filter(isDefinition);
  const symbols = new Set([...live.map(({ symbol }) => symbol), ...macroNames, ...all.flatMap(referencesIn)]);
  const reserved = new Set(target.spelling.reservedWords().map((word) => word.toLowerCase()));
  const isReserved = (name: string): boolean => reserved.has(name.toLowerCase());
  const globals = new Namespace(ignoresCase, isReserved);
  const names = new Map<Identifier, string>();

  const forMacro = (name: string): string => (allowsMacroName(name) ? name : `m_${name}`);
  const preferredName = (symbol: Identifier): string =>
    macroNames.has(symbol) ? forMacro(legalName(symbol.name)) : legalName(symbol.name);
  const ordinary = [...symbols].filter(({ group }) => group === undefined);
  for (const symbol of ordinary) {
    if (preferredName(symbol) === symbol.name && !globals.has(symbol.name))
      names.set(symbol, globals.claim(symbol.name));
  }
  for (const symbol of ordinary.filter((each) => !names.has(each))) {
    names.set(symbol, globals.claim(preferredName(symbol), ...(isReserved(symbol.name) ? [`${symbol.name}_`] : [])));
  }

  const promoted = [...symbols].filter((symbol) => symbol.group && !scopes.has(symbol));
  const uses = new Map<string, Identifier[]>();
  for (const symbol of promoted) append(uses, symbol.name.toLowerCase(), symbol);
  for (const symbol of promoted) {
    const { name, group } = symbol;
    const full = legalName(group!.prefix ? `${group!.prefix}_${name}` : name);
    const keepsName = uses.get(name.toLowerCase())!.length === 1 && legalName(name) === name;
    names.set(symbol, keepsName ? globals.claim(name, full) : globals.claim(full));
  }

  // In xa, a name that has no value yet when its block ends is handed outwards, and no later block may define it.
  const escaping = target.locals.reach === "block" ? definedFromLater(live) : new Set<Identifier>();
  for (const symbol of escaping) if (scopes.has(symbol)) names.set(symbol, globals.claim(legalName(symbol.name)));

  const spaces = new Map<object, Namespace>();
  for (const [symbol, scope] of scopes) {
    if (escaping.has(symbol)) continue;
    const space = spaces.get(scope) ?? new Namespace(ignoresCase, (name) => locals.mark === "" && globals.has(name));
    spaces.set(scope, space);
    names.set(
      symbol,
      space.claim(locals.mark ? locals.mark + symbol.name.replace(/\W/g, "_") : legalName(symbol.name)),
    );
  }
  const ofMacros = new Set([...macroNames].map((symbol) => names.get(symbol)));
  for (const { parameters, body } of macros) {
    const inBody = new Set([...printed(body)].flatMap(referencesIn).map((symbol) => names.get(symbol)));
    const space = new Namespace(ignoresCase, (name) => isReserved(name) || inBody.has(name) || ofMacros.has(name));
    for (const parameter of parameters)
      names.set(parameter, space.claim(forMacro(legalName(parameter.name)), `arg_${legalName(parameter.name)}`));
  }
  const renamed = ordinary
    .filter((symbol) => names.get(symbol) !== symbol.name)
    .map((symbol) => ({ from: symbol.name, to: names.get(symbol)! }));
  return { names, renamed };
}
