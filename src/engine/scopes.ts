// The scopes and expansions that are open at the current line.
//
// An expansion is one call of a macro, or one round of a repeat. Expansions are numbered in the order of assembly, and
// that serial number is their identity: the next pass finds the labels of the same expansion by it. Most define no
// name, so an expansion gets its scope only when it needs one.

import { LIMITS } from "../base/limits.js";
import { limitReached, tooDeep } from "../diagnostics/diagnostic.js";
import type { Span } from "../source/source.js";
import { type Name, NameTable } from "../syntax/names.js";
import type { Position } from "./position.js";
import { type ProgramSymbol, Scope } from "./symbols.js";

export interface Expansion<S extends ProgramSymbol = ProgramSymbol> {
  readonly kind: "macro" | "repeat";
  readonly name: string;
  readonly serial: number;
  readonly caller: Expansion<S> | undefined;
  /** The block that was open where the expansion began. */
  readonly block: Scope<S>;
  scope: Scope<S> | undefined;
}

export class Scopes<S extends ProgramSymbol = ProgramSymbol> {
  readonly global = new Scope<S>("", undefined, "", new NameTable<S>());
  /** The innermost scope that a directive has opened, or the global scope. */
  block = this.global;
  expansion: Expansion<S> | undefined = undefined;
  /** The blocks that are open, outermost first, each with the directive that opened it and the block to return to. */
  readonly openings: { readonly span: Span; readonly outer: Scope<S> }[] = [];
  /** Counts the expansions of this pass, and so is the serial number of the next. */
  expansionCount = 0;
  private readonly expansionScopes = new Map<number, Scope<S>>();
  private unnamedCount = 0;

  constructor(private readonly position: Position) {}

  /** The scope in which a name is sought first. */
  get innermost(): Scope<S> {
    const { block } = this;
    for (let expansion = this.expansion; expansion?.block === block; expansion = expansion.caller) {
      if (expansion.scope) return expansion.scope;
    }
    return block;
  }

  /** The scope that a name belongs to if it is defined at the current line. */
  get home(): Scope<S> {
    const { block, expansion } = this;
    return expansion?.block === block ? this.scopeOf(expansion) : block;
  }

  startPass(): void {
    this.block = this.global;
    this.expansion = undefined;
    this.openings.length = this.expansionCount = this.unnamedCount = 0;
  }

  /** Opens a block. One that has a name is reached from outside as `name.label`, and is reopened by that name. */
  open(span: Span, name: Name | undefined): void {
    const { home } = this;
    if (this.openings.length === LIMITS.nesting) throw tooDeep("blocks", span);
    this.openings.push({ span, outer: this.block });
    if (name) this.block = home.openChild(name, name.text, `${home.prefix}${name.text}.`);
    else this.block = this.numbered(home.openChild(++this.unnamedCount, `block ${this.unnamedCount}`));
  }

  /** Makes a scope that lies in no other, and is numbered like a block that has no name. */
  detached(): Scope<S> {
    return this.numbered(new Scope(`block ${++this.unnamedCount}`, undefined));
  }

  /** Tells whether there was a block to close. */
  close(): boolean {
    const opening = this.openings.pop();
    if (opening) this.block = opening.outer;
    return opening !== undefined;
  }

  enterExpansion(kind: Expansion["kind"], name: string): Expansion<S> {
    const serial = this.expansionCount++;
    const { block, expansion: caller } = this;
    this.expansion = { kind, name, serial, caller, block, scope: this.expansionScopes.get(serial) };
    return this.expansion;
  }

  leaveExpansion(): void {
    this.expansion = this.expansion?.caller;
  }

  /** Makes the scope of the expansion if it has none. `outer` is the scope around the outermost call. */
  scopeOf(expansion: Expansion<S>, outer = expansion.block): Scope<S> {
    if (expansion.scope) return expansion.scope;
    if (this.expansionScopes.size >= LIMITS.expansionScopes) {
      const message = `more than the limit of ${LIMITS.expansionScopes} macro calls and rounds define names`;
      throw limitReached(message, this.position.span());
    }
    const { caller, block, name, serial } = expansion;
    expansion.scope = new Scope(name, caller?.block === block ? this.scopeOf(caller, outer) : outer);
    this.expansionScopes.set(serial, expansion.scope);
    return expansion.scope;
  }

  private numbered(scope: Scope<S>): Scope<S> {
    scope.serial = this.unnamedCount;
    return scope;
  }
}
