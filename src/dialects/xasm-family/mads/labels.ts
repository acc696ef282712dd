// Defines names and finds what they mean. A dotted name is a path through scopes, whether or not a block has opened
// them. Nothing is forgotten between passes, so a name that is read early has the value that the last pass gave it.
//
// The labels of a macro call lie in a scope whose path MADS makes up from the open `.local`s, the open `.proc`, the
// macro's name with the number of the call, and the `.local`s again. A name is sought outwards from there, and only
// then from the caller's own scope. That is why a global may win (macro-called-in-a-local-in-a-proc-prefers-a-global).

import { Char } from "../../../base/characters.js";
import { LIMITS } from "../../../base/limits.js";
import { Diagnostic, limitReached } from "../../../diagnostics/diagnostic.js";
import type { Engine } from "../../../engine/engine.js";
import { definedHere, duplicateLabel } from "../../../engine/errors.js";
import type { Scope, SymbolKind } from "../../../engine/symbols.js";
import { isKnown, makeValue, numberOf, type Value, withNumber } from "../../../engine/value.js";
import { type Range, textOf } from "../../../source/source.js";
import { type NameNode, Node } from "../../../syntax/expression.js";
import type { Name, Names } from "../../../syntax/names.js";
import { NameLog } from "./name-log.js";
import type { Leaf, MadsLine } from "./statements.js";
import { MadsSymbol } from "./symbol.js";

export type MadsEngine = Engine<MadsLine, Leaf, MadsSymbol>;
export type MadsScope = Scope<MadsSymbol>;

/** The scopes that are open, apart from those of macro calls. */
export interface Place {
  readonly outside: MadsScope;
  /** The innermost of them that is no `.local`. */
  readonly procedure: MadsScope;
}

export function isTemporary({ bytes, start }: Name): boolean {
  return bytes[start] === Char.Question;
}

export class Labels {
  /** The scope that a new name goes into, and in which a name is sought first. */
  scope: MadsScope;
  place: Place;
  /** The bank that a new name gets. */
  bank = 0;
  /** Whether a name that starts with `?` belongs to the label before it, as after `opt ?+`. */
  hasMaeLocals = false;
  /** Is told of each name whose value is read. */
  onUse: ((symbol: MadsSymbol, node: NameNode) => void) | undefined = undefined;
  /** Tells whether the name leads into a procedure that is left out. */
  isExcluded: ((symbol: MadsSymbol, node: NameNode) => boolean) | undefined = undefined;
  onAmbiguousUse: ((symbol: MadsSymbol, node: NameNode) => void) | undefined = undefined;
  /** These are told of each name that has got its value. */
  readonly onDefine: ((symbol: MadsSymbol) => void)[] = [];
  readonly anonymous: Name;
  readonly log = new NameLog();
  /** Counts the reads of addresses, so that a caller can tell whether an expression has named one. */
  addressReadCount = 0;
  /** The names that take several values in a pass and were read before the first, each with what was read. */
  readonly readEarly = new Map<MadsSymbol, number | undefined>();
  private readonly root: Name;
  private readonly global: MadsScope;
  /** The scope of the innermost macro call, without the `.local`s that follow it. */
  private macro: MadsScope | undefined = undefined;
  private searchPaths: { readonly path: MadsScope; readonly within: MadsScope }[] = [];
  private maeScope: MadsScope | undefined = undefined;
  private hasBanks = false;
  private anonymousCount = 0;
  private readonly anonymousNames: Name[] = [];
  /** For the first label of a name, its namesake in the last bank that has one. */
  private readonly lastInBanks = new Map<MadsSymbol, MadsSymbol>();
  private readonly keys = new Map<Scope, Name>();
  private unresolved: Diagnostic | undefined = undefined;

  constructor(
    private readonly engine: MadsEngine,
    private readonly names: Names,
    private readonly keepsCase: boolean,
  ) {
    this.scope = this.global = engine.scopes.global;
    this.place = { outside: this.global, procedure: this.global };
    this.root = names.of("");
    this.anonymous = names.of("@");
  }

  /** The current scope as it would be without the macro calls. `.def` and `.proc` define their names there. */
  get outside(): MadsScope {
    return this.place.outside;
  }

  /** Whether the scope alone decides what a name means. */
  get hasPlainScopes(): boolean {
    return this.bank === 0 && !this.hasBanks && !this.hasMaeLocals && this.maeScope === undefined;
  }

  startPass(): void {
    this.macro = this.maeScope = this.unresolved = undefined;
    this.moveTo({ outside: this.global, procedure: this.global });
    this.bank = this.anonymousCount = 0;
    this.hasMaeLocals = false;
    this.searchPaths = [];
    this.readEarly.clear();
  }

  /** A name without a value has mostly had an error of its own. If none has, the first use of one is reported. */
  finishPass(): void {
    const { report } = this.engine;
    if (this.unresolved && report.errorCount === 0) report.error(this.unresolved);
  }

  moveTo(place: Place): void {
    this.place = place;
    this.scope = this.macro ? this.withLocals(this.macro) : place.outside;
  }

  /** `home` holds the macro, and `name` is that of the call. Gives what `leaveMacro` needs. */
  enterMacro(home: Scope, name: Name): MadsScope | undefined {
    const { macro: outer, global } = this;
    const withProcedure = this.along(outer ?? this.withLocals(global), this.place.procedure, global);
    this.macro = this.child(this.along(withProcedure, home, global), name);
    this.moveTo(this.place);
    return outer;
  }

  leaveMacro(outer: MadsScope | undefined): void {
    this.macro = outer;
    this.moveTo(this.place);
  }

  /** `.use` takes the full name of a scope. */
  addSearchPath(node: NameNode): void {
    const symbol = this.find(node);
    // Naming a procedure here does not keep it in under `-x` (use-keeps-no-procedure).
    if (symbol) this.isDefined(node);
    else this.engine.symbols.missing(node);
    this.searchPaths.push({ path: this.scopeNamed(node, this.global), within: this.outside });
  }

  /** Finds what the name means here, without using it. */
  find(node: NameNode): MadsSymbol | undefined {
    return this.findInScopes(node) ?? this.findOnSearchPaths(node);
  }

  private findInScopes(node: NameNode): MadsSymbol | undefined {
    const { scope, maeScope } = this;
    const local = maeScope && isTemporary(node.name) ? maeScope : undefined;
    const symbol = (local && this.findIn(local, node)) ?? this.findFrom(scope, node);
    if (symbol !== undefined) return symbol;
    const { outside } = this.place;
    return outside === scope ? undefined : this.findFrom(outside, node);
  }

  /** Finds what a call names. Inside a procedure, a global macro beats that of a `.local` around it. */
  findCallee(node: NameNode): MadsSymbol | undefined {
    const { outside, procedure } = this.place;
    const nearest = this.findFrom(outside, node);
    if (!nearest?.isMacro) return this.find(node);
    const global = procedure === this.global ? undefined : this.findIn(this.global, node);
    return global?.isMacro ? global : nearest;
  }

  /** The scope in which the names inside a procedure or a `.local` lie. */
  membersOf({ scope, name }: MadsSymbol): MadsScope {
    return this.child(this.along(this.global, scope, this.global), name);
  }

  /** Looks in this one scope. */
  findIn(scope: MadsScope, node: NameNode): MadsSymbol | undefined {
    const home = node.kind === Node.Symbol ? scope : this.childOf(scope, node.object);
    const symbol = home?.symbols.get(node.name);
    if (symbol === undefined || symbol.bank === this.bank) return symbol;
    // Bank 0 sees every bank, and of several labels with one name the last.
    return (
      home!.child(this.bank)?.symbols.get(node.name) ?? ((this.bank === 0 && this.lastInBanks.get(symbol)) || symbol)
    );
  }

  /** The full name as MADS's files and messages have it. */
  spelling({ scope, name }: MadsSymbol): string {
    return this.keepsCase ? scope.prefix + name.text : (scope.prefix + name.text).toUpperCase();
  }

  /** Asking is no use of the name, but an editor still follows it. */
  isDefined(node: NameNode): boolean {
    const symbol = this.find(node);
    if (symbol) this.engine.analysis?.reference(symbol, this.engine.position.span(node), false);
    return symbol !== undefined && this.isExcluded?.(symbol, node) !== true;
  }

  /** The value of a name in an expression. */
  read(node: NameNode): Value {
    const symbol = this.findInScopes(node);
    if (symbol === undefined || !symbol.isPlain) return this.valueOf(node, symbol);
    if (this.log.isOpen) this.log.noteReading(symbol);
    return this.use(symbol, node);
  }

  valueOf(node: NameNode, symbol = this.find(node)): Value {
    if (symbol === undefined) return this.engine.symbols.missing(node);
    if (!symbol.isMacro && symbol.role !== "struct" && symbol.role !== "enum") return this.use(symbol, node);
    const span = this.engine.position.span(node);
    const message = `"${textOf(span)}" is ${symbol.isMacro ? "a macro" : "a type"}, and has no value`;
    return this.engine.evaluator.fail(new Diagnostic("syntax", message, span, [definedHere(symbol)]));
  }

  /** `distance` is 0 for the next anonymous label, and -1 for the last. */
  anonymousValue(distance: number, { start, end }: Range): Value {
    const name = this.anonymousName(this.anonymousCount + distance);
    return this.valueOf({ kind: Node.Symbol, start, end, name });
  }

  use(symbol: MadsSymbol, node: NameNode): Value {
    const { analysis, position } = this.engine;
    symbol.isUsed = true;
    if (symbol.isAddress) this.addressReadCount++;
    analysis?.reference(symbol, position.span(node), false);
    this.onUse?.(symbol, node);
    if (symbol.isReassigned) this.noteReassigned(symbol, node);
    if (symbol.isUnknown && position.isLastPass) this.unresolved ??= this.unresolvedError(symbol, node);
    return makeValue(symbol.value, !symbol.isUnknown, undefined, symbol.relocation);
  }

  /** Gives the name a value in the scope. Gives undefined, after an error, if this pass has defined it already. */
  define(written: NameNode, value: Value, kind: SymbolKind = "label", scope = this.scope): MadsSymbol | undefined {
    const { symbols, position, report, emitter } = this.engine;
    const isAnonymous = written.name === this.anonymous;
    const node = isAnonymous ? { ...written, name: this.anonymousName(this.anonymousCount++) } : written;
    const isLocal = isTemporary(node.name);
    const outer = (isLocal && this.maeScope) || scope;
    const home = node.kind === Node.Symbol ? outer : this.scopeNamed(node.object, outer);
    const range = node.kind === Node.Symbol ? node : lastPartOf(written);
    const symbolKind = isLocal && !this.hasMaeLocals ? "variable" : kind;
    const symbol = symbols.declare(this.homeInBank(home, node.name), node.name, symbolKind, range);
    if (symbol.pass === 0) this.log.noteDeclaration(node.name);
    if (symbol.kind === "variable") symbol.isReassigned = true;
    const mayRepeat = symbol.isReassigned && (symbol.kind === "variable" || symbol.isArea);
    if (symbol.isMacro || (symbol.pass === position.pass && !mayRepeat)) {
      report.error(duplicateLabel(position.span(node), symbol));
      return undefined;
    }
    // A name that takes several values has changed only if it was read early: see `readEarly`.
    const firstChanged = symbol.pass === 0 ? (symbols.firstChanged ?? symbol) : symbols.firstChanged;
    symbols.define(symbol, storedValue(value), range);
    if (mayRepeat) symbols.firstChanged = firstChanged;
    symbol.bank = this.bank;
    this.hasBanks ||= this.bank !== 0;
    this.log.noteDefinition(isAnonymous || !symbol.isPlain ? undefined : symbol);
    symbol.isAddress = kind === "label";
    if (symbol.scope !== home) this.lastInBanks.set(home.symbols.get(node.name)!, symbol);
    symbol.loadOffset = emitter.loadAddress - emitter.address;
    if (this.hasMaeLocals && !isLocal && !isAnonymous) this.maeScope = this.child(home, node.name);
    for (const listener of this.onDefine) listener(symbol);
    return symbol;
  }

  /** Defines a symbol from the line that did so in an earlier pass. Gives false if only `define` can tell what happens. */
  defineAgain(symbol: MadsSymbol, value: number): boolean {
    const { symbols, position, emitter } = this.engine;
    if (symbol.pass === position.pass || symbol.line !== position.line || !symbol.isPlain || value < 0) return false;
    if (symbol.value !== value) symbols.firstChanged ??= symbol;
    symbol.pass = position.pass;
    symbol.value = value;
    symbol.loadOffset = emitter.loadAddress - emitter.address;
    for (let index = 0; index < this.onDefine.length; index++) this.onDefine[index]!(symbol);
    return true;
  }

  /** Defines the name of a `.local`, which may be opened again. */
  defineArea(node: NameNode, value: Value): MadsSymbol | undefined {
    const earlier = this.findIn(this.scope, node);
    if (earlier?.isArea && earlier.pass === this.engine.position.pass) earlier.isReassigned = true;
    const symbol = this.define(node, value);
    if (symbol) symbol.isArea = true;
    return symbol;
  }

  /** Declares a name that is no symbol of the program, as that of a macro is. */
  declareHidden(node: NameNode, outer: MadsScope): MadsSymbol {
    const scope = node.kind === Node.Symbol ? outer : this.scopeNamed(node.object, outer);
    const { start, end } = lastPartOf(node);
    const symbol =
      scope.symbols.get(node.name) ??
      new MadsSymbol(node.name, scope, "constant", this.engine.position.line, start, end);
    if (symbol.pass === 0) this.log.noteDeclaration(node.name);
    scope.symbols.set(node.name, symbol);
    return symbol;
  }

  /** The scope that holds the members of this name, as it would be defined in `outer`. It is made if it is new. */
  scopeNamed(node: NameNode, outer = this.scope): MadsScope {
    if (node.name === this.root) return this.global;
    return this.child(node.kind === Node.Symbol ? outer : this.scopeNamed(node.object, outer), node.name);
  }

  /** The scope has the name that MADS gives it, and the label table leaves out what is in it. */
  unnamedScope(number: number): MadsScope {
    const scope = this.child(this.outside, this.names.of(`L@C?L?${number - 1}`));
    scope.serial = number;
    return scope;
  }

  /** Each bank may have a label of the same name. All but the first lie in a child scope that has the bank's number. */
  private homeInBank(home: MadsScope, name: Name): MadsScope {
    const first = home.symbols.get(name);
    if (first === undefined || first.bank === this.bank || first.kind === "variable" || first.isMacro) return home;
    return home.openChild(this.bank, home.name, home.prefix);
  }

  private child(parent: MadsScope, name: Name): MadsScope {
    const known = parent.child(name);
    if (known) return known;
    if (this.keys.size === LIMITS.expansionScopes) {
      const message = `the program has more than the limit of ${LIMITS.expansionScopes} macro calls and scopes`;
      throw limitReached(message, this.engine.position.span());
    }
    const scope = parent.openChild(name, name.text, `${parent.prefix}${name.text}.`);
    this.keys.set(scope, name);
    return scope;
  }

  /** Goes from `start` along the path that leads from `from`, or else from the global scope, to `to`. */
  private along(start: MadsScope, to: Scope, from: Scope): MadsScope {
    if (to === from || to.parent === undefined) return start;
    const scope = this.child(this.along(start, to.parent, from), this.keys.get(to) ?? this.names.of(to.name));
    scope.serial = to.serial;
    return scope;
  }

  private withLocals(start: MadsScope): MadsScope {
    return this.along(start, this.place.outside, this.place.procedure);
  }

  private childOf(scope: MadsScope, node: NameNode): MadsScope | undefined {
    if (node.kind === Node.Member) return this.childOf(scope, node.object)?.child(node.name);
    return node.name === this.root ? this.global : scope.child(node.name);
  }

  /** Looks in this scope, and then in each outer one. */
  findFrom(innermost: MadsScope, node: NameNode): MadsSymbol | undefined {
    for (let scope: MadsScope | undefined = innermost; scope !== undefined; scope = scope.parent) {
      const symbol = this.findIn(scope, node);
      if (symbol !== undefined) return symbol;
    }
    return undefined;
  }

  private findOnSearchPaths(node: NameNode): MadsSymbol | undefined {
    for (const { path, within } of this.searchPaths) {
      const symbol = this.findIn(path, node);
      if (symbol && isWithin(this.outside, within)) return symbol;
    }
    return undefined;
  }

  private anonymousName(number: number): Name {
    if (number < 0) return this.anonymous;
    this.anonymousNames[number] ??= this.names.of(`${number}@`);
    return this.anonymousNames[number];
  }

  private noteReassigned(symbol: MadsSymbol, node: NameNode): void {
    if (symbol.pass !== this.engine.position.pass)
      this.readEarly.set(symbol, symbol.isUnknown ? undefined : symbol.value);
    if (symbol.isArea) this.onAmbiguousUse?.(symbol, node);
  }

  private unresolvedError(symbol: MadsSymbol, node: NameNode): Diagnostic {
    const span = this.engine.position.span(node);
    const message = `"${textOf(span)}" never gets a value: it depends on itself, or on a name that was not known`;
    return new Diagnostic("forward-reference", message, span, [definedHere(symbol)]);
  }
}

function lastPartOf({ name, end }: NameNode): Range {
  return { start: end - (name.end - name.start), end };
}

/** A name holds 32 bits without a sign, so `a = -1` makes it $FFFFFFFF. */
function storedValue(value: Value): Value {
  const number = numberOf(value);
  return number >= 0 && number <= 0xffffffff ? value : withNumber(value, isKnown(value) ? number >>> 0 : 0);
}

function isWithin(inner: MadsScope | undefined, outer: MadsScope): boolean {
  return inner !== undefined && (inner === outer || isWithin(inner.parent, outer));
}
