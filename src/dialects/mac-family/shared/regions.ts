// A name that starts with a question mark, or in MAC/65 with a colon, belongs to a region. `.LOCAL` begins the next.

import { Char } from "../../../base/characters.js";
import type { Note } from "../../../diagnostics/diagnostic.js";
import { type ProgramSymbol, Scope } from "../../../engine/symbols.js";
import type { Name } from "../../../syntax/names.js";

export function isLocal({ bytes, start }: Name): boolean {
  return bytes[start] === Char.Question || bytes[start] === Char.Colon;
}

export class Regions<S extends ProgramSymbol = ProgramSymbol> {
  /** The scopes by number, through all passes. A region gets one when a name is first sought in it. */
  private readonly scopes = new Map<number, Scope<S>>();
  /** The number of the current region, from 0. */
  count = 0;

  constructor(private readonly globalScope: Scope<S>) {}

  get current(): Scope<S> {
    let scope = this.scopes.get(this.count);
    if (scope === undefined) {
      scope = new Scope(`region ${this.count}`, this.globalScope);
      this.scopes.set(this.count, scope);
    }
    return scope;
  }

  startPass(): void {
    this.count = 0;
  }

  next(): void {
    this.count++;
  }

  scopeOf(name: Name): Scope<S> {
    return isLocal(name) ? this.current : this.globalScope;
  }

  /** Explains a name that is undefined here, if another region has it. */
  elsewhere(name: Name): Note[] {
    for (const { symbols } of this.scopes.values()) {
      const span = symbols.get(name);
      if (span && span.pass > 0) {
        return [{ message: "another local region has it, and a name with ? is not seen outside its own", span }];
      }
    }
    return [];
  }
}
