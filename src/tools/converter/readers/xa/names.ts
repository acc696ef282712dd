// Says what a name of xa means where it stands. On a line that was assembled the assembler has said so already. For
// the others this follows the blocks itself: a name that a block turns out not to define is handed outwards.

import { isCheap } from "../../../../dialects/xa/symbol.js";
import type { ProgramSymbol, Scope } from "../../../../engine/symbols.js";
import type { Name } from "../../../../syntax/names.js";
import { type Group, Identifier } from "../../ir/expressions.js";

/** A use of a name, which can still be bound to another symbol. */
export interface Use {
  readonly is: "name";
  symbol: Identifier;
}

interface Block {
  readonly group: Group;
  readonly defined: Map<Name, Identifier>;
  readonly unbound: [Name, Use][];
}

export class IrNames {
  /** The last global label, after which the locals that follow are named. */
  private outer = "";
  private readonly globals = new Map<string, Identifier>();
  private readonly locals = new Map<ProgramSymbol, Identifier>();
  private readonly groups = new Map<Scope, Group>();
  /** The open blocks that were not assembled, innermost last. */
  private readonly blocks: Block[] = [];
  private cheap = { group: { prefix: "" }, symbols: new Map<Name, Identifier>() };
  private readonly unnamed: Identifier[] = [];
  private unnamedCount = 0;

  constructor(private readonly globalScope: Scope) {}

  global(name: string): Identifier {
    const symbol = this.globals.get(name) ?? new Identifier(name);
    this.globals.set(name, symbol);
    return symbol;
  }

  ofSymbol(symbol: ProgramSymbol): Identifier {
    const { name, scope } = symbol;
    if (scope === this.globalScope) return this.global(name.text);
    const group = this.groups.get(scope) ?? { prefix: this.outer };
    const local = this.locals.get(symbol) ?? new Identifier(name.text.replace("@", ""), group);
    this.groups.set(scope, group);
    this.locals.set(symbol, local);
    return local;
  }

  /** Call at each definition of a label. */
  noteLabel(symbol: Identifier, name: Name): void {
    if (symbol.group === undefined) this.outer = symbol.name;
    if (!isCheap(name)) this.cheap = { group: { prefix: this.outer }, symbols: new Map() };
  }

  /** 0 is a definition, 1 the next one and -1 the last. Those that were not assembled are kept apart. */
  unnamedLabel(distance: number, isLive: boolean): Identifier {
    const fresh = () => new Identifier("label", { prefix: this.outer });
    if (distance === 0 && !isLive) return fresh();
    const index = distance === 0 ? this.unnamedCount++ : this.unnamedCount + (distance > 0 ? distance - 1 : distance);
    this.unnamed[index] ??= fresh();
    return this.unnamed[index];
  }

  openBlock(): void {
    this.blocks.push({ group: { prefix: this.outer }, defined: new Map(), unbound: [] });
  }

  closeBlock(): void {
    const block = this.blocks.pop();
    for (const [name, use] of block?.unbound ?? []) {
      const symbol = block?.defined.get(name);
      if (symbol) use.symbol = symbol;
      else this.blocks.at(-1)?.unbound.push([name, use]);
    }
  }

  /** Binds a use on a line that was not assembled. `scope` is the block that the assembler was in. */
  use(name: Name, scope: Scope): Use {
    const use: Use = { is: "name", symbol: this.outside(name, scope) };
    if (!isCheap(name)) this.blocks.at(-1)?.unbound.push([name, use]);
    return use;
  }

  /** The same for a definition. */
  define(name: Name, scope: Scope, levelsUp: number): Identifier {
    const block = isCheap(name) ? undefined : this.blocks[this.blocks.length - 1 - levelsUp];
    if (block === undefined) return this.outside(name, scope);
    const symbol = block.defined.get(name) ?? new Identifier(name.text, block.group);
    block.defined.set(name, symbol);
    return symbol;
  }

  private outside(name: Name, scope: Scope): Identifier {
    if (isCheap(name)) {
      const symbol = this.cheap.symbols.get(name) ?? new Identifier(name.text.slice(1), this.cheap.group);
      this.cheap.symbols.set(name, symbol);
      return symbol;
    }
    const symbol = scope.find(name);
    return symbol ? this.ofSymbol(symbol) : this.global(name.text);
  }
}
