// Defines names and finds what they mean. A dotted name is a path through scopes, whether or not a block has opened
// them. Nothing is forgotten between passes, so a name that is read early has the value that the last pass gave it.

import { Char } from "../../../base/characters.js";
import type { Engine } from "../../../engine/engine.js";
import { duplicateLabel } from "../../../engine/errors.js";
import type { Scope, SymbolKind } from "../../../engine/symbols.js";
import { makeValue, type Value } from "../../../engine/value.js";
import { type NameNode, Node } from "../../../syntax/expression.js";
import type { Name } from "../../../syntax/names.js";
import { MadsSymbol } from "./symbol.js";
import type { Leaf, MadsLine } from "./syntax.js";

export type MadsEngine = Engine<MadsLine, Leaf, MadsSymbol>;
export type MadsScope = Scope<MadsSymbol>;

export function isTemporary({ bytes, start }: Name): boolean {
  return bytes[start] === Char.Question;
}

export class Labels {
  /** The scope that a new name goes into, and in which a name is sought first. */
  scope: MadsScope;
  /** The bank that a new name gets. */
  bank = 0;
  /** Is told of each name whose value is read. */
  onUse: ((symbol: MadsSymbol, node: NameNode) => void) | undefined = undefined;
  /** These are told of each name that has got its value. */
  readonly onDefine: ((symbol: MadsSymbol) => void)[] = [];

  constructor(
    private readonly engine: MadsEngine,
    private readonly root: Name,
  ) {
    this.scope = engine.scopes.global;
  }

  startPass(): void {
    this.scope = this.engine.scopes.global;
    this.bank = 0;
  }

  /** Finds what the name means here, without using it. */
  find(node: NameNode): MadsSymbol | undefined {
    for (let scope: MadsScope | undefined = this.scope; scope !== undefined; scope = scope.parent) {
      const symbol = this.findIn(scope, node);
      if (symbol) return symbol;
    }
    return undefined;
  }

  /** Looks in this one scope. */
  findIn(scope: MadsScope, node: NameNode): MadsSymbol | undefined {
    return (node.kind === Node.Symbol ? scope : this.childOf(scope, node.object))?.symbols.get(node.name);
  }

  valueOf(node: NameNode): Value {
    const symbol = this.find(node);
    return symbol ? this.use(symbol, node) : this.engine.symbols.missing(node);
  }

  use(symbol: MadsSymbol, node: NameNode): Value {
    const { analysis, position } = this.engine;
    symbol.isUsed = true;
    analysis?.reference(symbol, position.span(node), false);
    this.onUse?.(symbol, node);
    return makeValue(symbol.value, !symbol.isUnknown, undefined, symbol.relocation);
  }

  /** Gives the name a value in the scope. Gives undefined, after an error, if this pass has defined it already. */
  define(node: NameNode, value: Value, kind: SymbolKind = "label", scope = this.scope): MadsSymbol | undefined {
    const { symbols, position, report, emitter } = this.engine;
    const home = node.kind === Node.Symbol ? scope : this.scopeNamed(node.object, scope);
    const range = node.kind === Node.Symbol ? node : { start: node.end - node.name.text.length, end: node.end };
    const symbol = symbols.declare(home, node.name, isTemporary(node.name) ? "variable" : kind, range);
    if (symbol.pass === position.pass && symbol.kind !== "variable") {
      report.error(duplicateLabel(position.span(node), symbol));
      return undefined;
    }
    symbols.define(symbol, value, range);
    symbol.bank = this.bank;
    symbol.loadOffset = emitter.loadAddress - emitter.address;
    for (const listener of this.onDefine) listener(symbol);
    return symbol;
  }

  /** Declares a name that is no symbol of the program, as that of a macro is. */
  declareHidden({ name, start, end }: NameNode, scope: MadsScope): MadsSymbol {
    const symbol =
      scope.symbols.get(name) ?? new MadsSymbol(name, scope, "constant", this.engine.position.line, start, end);
    scope.symbols.set(name, symbol);
    return symbol;
  }

  /** The scope that holds the members of this name, as it would be defined in `outer`. It is made if it is new. */
  scopeNamed(node: NameNode, outer = this.scope): MadsScope {
    const { name } = node;
    if (name === this.root) return this.engine.scopes.global;
    const parent = node.kind === Node.Symbol ? outer : this.scopeNamed(node.object, outer);
    return parent.child(name) ?? parent.openChild(name, name.text, `${parent.prefix}${name.text}.`);
  }

  private childOf(scope: MadsScope, node: NameNode): MadsScope | undefined {
    if (node.kind === Node.Member) return this.childOf(scope, node.object)?.child(node.name);
    return node.name === this.root ? this.engine.scopes.global : scope.child(node.name);
  }
}
