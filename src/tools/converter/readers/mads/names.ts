// Gives each symbol of MADS its identifier. A name that is used only inside its own scope is local, and any other gets
// its scopes before it. On a line that was not assembled, a name is sought by its spelling.

import type { Analysis } from "../../../../engine/analysis.js";
import type { ProgramSymbol, Scope } from "../../../../engine/symbols.js";
import { textOf } from "../../../../source/source.js";
import { type Group, Identifier } from "../../ir/expressions.js";

function isWithin(inner: Scope | undefined, outer: Scope): boolean {
  return inner !== undefined && (inner === outer || isWithin(inner.parent, outer));
}

/** The names of the scopes that the source has named, from the outermost. */
function pathOf({ parent, name, serial }: Scope): string[] {
  return parent === undefined ? [] : [...pathOf(parent), ...(serial === 0 ? [name] : [])];
}

export function bare(name: string): string {
  return name === "@" ? "anon" : name.replace(/^[?:]/, "");
}

export class MadsNames {
  private readonly identifiers = new Map<ProgramSymbol | string, Identifier>();
  private readonly byFullName = new Map<string, ProgramSymbol>();
  private readonly symbols = new Map<Identifier, ProgramSymbol>();
  private readonly groups = new Map<Scope, Group>();
  private readonly definitionCounts = new Map<ProgramSymbol, number>();
  private readonly usedOutside = new Set<ProgramSymbol>();

  constructor({ references, steps }: Analysis) {
    for (const { symbol, isDefinition, step } of references) {
      this.byFullName.set(symbol.fullName.toLowerCase(), symbol);
      if (isDefinition) this.definitionCounts.set(symbol, (this.definitionCounts.get(symbol) ?? 0) + 1);
      if (!isWithin(steps[step]?.scope, symbol.scope)) this.usedOutside.add(symbol);
    }
  }

  of(symbol: ProgramSymbol): Identifier {
    const known = this.identifiers.get(symbol);
    if (known) return known;
    const { scope, kind, value } = symbol;
    const written = textOf(symbol);
    const isLocal = scope.parent !== undefined && !this.usedOutside.has(symbol);
    const identifier =
      written === "@"
        ? new Identifier(bare(written), { prefix: "" })
        : isLocal
          ? new Identifier(bare(written), this.groupOf(scope))
          : new Identifier([...pathOf(scope), bare(written)].join("_"));
    identifier.isVariable = kind === "variable" && this.definitionCounts.get(symbol)! > 1;
    identifier.value = value | 0;
    this.identifiers.set(symbol, identifier);
    this.symbols.set(identifier, symbol);
    return identifier;
  }

  symbolOf(identifier: Identifier): ProgramSymbol | undefined {
    return this.symbols.get(identifier);
  }

  /** What the name would mean in this scope. */
  find(written: string, innermost: Scope | undefined): Identifier {
    const key = written.replace(/^:/, "").toLowerCase();
    for (let scope = innermost; scope !== undefined; scope = scope.parent) {
      const symbol = this.byFullName.get(written.startsWith(":") ? key : scope.prefix.toLowerCase() + key);
      if (symbol) return this.of(symbol);
    }
    const identifier = this.identifiers.get(key) ?? new Identifier(bare(written));
    this.identifiers.set(key, identifier);
    return identifier;
  }

  /** What a definition of the name would define in this scope. */
  declared(written: string, scope: Scope | undefined): Identifier {
    if (written === "@") return new Identifier(bare(written), { prefix: "" });
    const symbol = this.byFullName.get(`${scope?.prefix ?? ""}${written}`.toLowerCase());
    return symbol ? this.of(symbol) : this.find(written, undefined);
  }

  private groupOf(scope: Scope): Group {
    const group = this.groups.get(scope) ?? { prefix: pathOf(scope).join("_") };
    this.groups.set(scope, group);
    return group;
  }
}
