// Decides which local names can stay local in the target, and where its regions or blocks have to be.
// The others become global. The result is the scope of each local: names have to differ only within one.

import type { Group, Identifier } from "../ir/expressions.js";
import {
  bodiesOf,
  expanded,
  isDefinition,
  printed,
  referencesIn,
  type Statement,
  sibling,
  withLists,
} from "../ir/statements.js";
import type { Target } from "../target.js";

export interface ScopedProgram {
  readonly statements: readonly Statement[];
  readonly scopes: ReadonlyMap<Identifier, object>;
}

const MOST_GLOBALS_IN_BLOCK = 2;

interface Extent {
  first: number;
  last: number;
}

const outsideMacros = (statements: readonly Statement[]): Statement[] => [...printed(statements, false)];

function extend<Key>(extents: Map<Key, Extent>, key: Key, position: number): void {
  extents.set(key, { first: extents.get(key)?.first ?? position, last: position });
}

function localsIn(statement: Statement): Identifier[] {
  return referencesIn(statement).filter(({ group, isVariable }) => group && !isVariable);
}

/** Scopes locals that end at the next ordinary name. A local that becomes global ends others in its turn. */
function betweenLabels(statements: readonly Statement[], target: Target): ScopedProgram {
  const all = outsideMacros(statements);
  const extents = new Map<Identifier, Extent>();
  all.forEach((statement, position) => {
    for (const symbol of localsIn(statement)) extend(extents, symbol, position);
  });
  const isOrdinary = (statement: Statement): boolean => isDefinition(statement) && !extents.has(statement.symbol);
  const hidesNames = (statement: Statement): boolean =>
    statement.is === "call"
      ? [...expanded([statement])].some(isDefinition)
      : target.headers === "asData" &&
        (statement.is === "output" || (statement.is === "origin" && statement.hasHeader === true));
  for (let count = Number.POSITIVE_INFINITY; extents.size < count; ) {
    count = extents.size;
    let passed = 0;
    const endsBefore = all.map((statement) => (isOrdinary(statement) || hidesNames(statement) ? ++passed : passed));
    const start = all.findIndex((statement) => statement.assembled && isOrdinary(statement));
    for (const [symbol, { first, last }] of extents) {
      if (start < 0 || first <= start || endsBefore[first - 1] !== endsBefore[last]) extents.delete(symbol);
    }
  }
  const scopes = new Map<Identifier, object>();
  let scope = {};
  for (const statement of all) {
    if (statement.assembled && isOrdinary(statement)) scope = {};
    for (const symbol of localsIn(statement)) if (extents.has(symbol)) scopes.set(symbol, scope);
  }
  return { statements, scopes };
}

/** The first assignment to a variable would make it the block's own, and each global label in it needs a mark. */
function fitsInBlock(statements: readonly Statement[]): boolean {
  const symbols = statements.filter(isDefinition).map(({ symbol }) => symbol);
  const globals = symbols.filter(({ group }) => !group);
  return !symbols.some(({ isVariable }) => isVariable) && globals.length <= MOST_GLOBALS_IN_BLOCK;
}

/** Puts regions or blocks around groups of locals. Groups that overlap share one. */
class Regions {
  readonly scopes = new Map<Identifier, object>();

  constructor(private readonly hasEnds: boolean) {}

  list(statements: readonly Statement[]): Statement[] {
    const result: Statement[] = [];
    let done = 0;
    const passOn = (end: number): void => {
      for (const statement of statements.slice(done, end)) {
        const isNested = statement.is === "include" || statement.is === "condition";
        result.push(isNested ? withLists(statement, (list) => this.list(list)) : statement);
      }
    };
    for (const { first, last } of this.extentsIn(statements)) {
      const start = this.startFor(statements, first, done);
      passOn(start);
      done = last + 1;
      // A block takes in the end of its routine.
      while (this.hasEnds && statements[done]?.is === "instruction" && localsIn(statements[done]!).length === 0) done++;
      const inside = statements.slice(start, done);
      const all = outsideMacros(inside);
      const isScoped = !this.hasEnds || fitsInBlock(all);
      const mark = (isOpening: boolean): Statement[] =>
        isScoped && (isOpening || this.hasEnds) ? [sibling(statements[start]!, { is: "region", isOpening })] : [];
      for (const symbol of isScoped ? all.flatMap(localsIn) : []) this.scopes.set(symbol, inside);
      for (const statement of [...mark(true), ...inside, ...mark(false)]) result.push(statement);
    }
    passOn(statements.length);
    return result;
  }

  /** Finds the extents, as indexes into the list, of the groups that do not lie within one body. */
  private extentsIn(statements: readonly Statement[]): Extent[] {
    const extents = new Map<Group, Extent>();
    const homes = new Map<Group, Set<object>>();
    const note = (part: Statement, home: object, index: number): void => {
      for (const { group } of localsIn(part)) {
        extend(extents, group!, index);
        homes.set(group!, (homes.get(group!) ?? new Set()).add(home));
      }
    };
    statements.forEach((statement, index) => {
      note(statement, statements, index);
      for (const body of statement.is === "macro" ? [] : bodiesOf(statement)) {
        for (const part of outsideMacros(body)) note(part, statement.is === "repeat" ? statements : body, index);
      }
    });
    const merged: Extent[] = [];
    for (const [group, extent] of extents) {
      const last = merged.at(-1);
      if (homes.get(group)!.size === 1 && !homes.get(group)!.has(statements)) continue;
      if (last && extent.first <= last.last) last.last = Math.max(last.last, extent.last);
      else merged.push(extent);
    }
    return merged;
  }

  /** A region starts at its routine's label if that is near. A block starts just after it, to keep the label outside. */
  private startFor(statements: readonly Statement[], first: number, earliest: number): number {
    for (let at = first - 1; at >= earliest; at--) {
      const { is, sourceLine } = statements[at]!;
      if (is === "include" || is === "condition") break;
      const afterLine = statements[at + 1]!.sourceLine === sourceLine ? at + 2 : at + 1;
      if (is === "label") return this.hasEnds ? Math.min(afterLine, first) : at;
    }
    return first;
  }
}

export function assignScopes(statements: readonly Statement[], target: Target): ScopedProgram {
  if (target.locals.reach === "label") return betweenLabels(statements, target);
  const regions = new Regions(target.locals.reach === "block");
  return { statements: regions.list(statements), scopes: regions.scopes };
}
