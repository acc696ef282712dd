// For a variable that the target cannot have, each assignment gets a constant of its own. After a condition that sets
// it, the name has to be the same whichever branch is taken, so every branch ends by defining that name.

import { Identifier, nameOf, rewritten, symbolsIn } from "../ir/expressions.js";
import {
  type Branch,
  expanded,
  isDefinition,
  referencesIn,
  type Statement,
  sibling,
  withLists,
  withParts,
  withValues,
} from "../ir/statements.js";
import type { Target } from "../target.js";

/** The constant that holds each variable's value at some point. A branch keeps only what it changes. */
class Versions {
  readonly changes = new Map<Identifier, Identifier>();

  constructor(private readonly outer?: Versions) {}

  get(variable: Identifier): Identifier | undefined {
    return this.changes.get(variable) ?? this.outer?.get(variable);
  }
}

class Renumbering {
  /** A use above the first assignment means the last one, which is known only at the end. */
  readonly forwardUses = new Map<Identifier, Identifier>();
  private readonly counts = new Map<Identifier, number>();

  constructor(private readonly variables: ReadonlySet<Identifier>) {}

  list(statements: readonly Statement[], versions: Versions): Statement[] {
    return statements.map((statement) => this.statement(statement, versions));
  }

  private nextVersion(variable: Identifier, value: number): Identifier {
    const count = (this.counts.get(variable) ?? 0) + 1;
    this.counts.set(variable, count);
    const version = new Identifier(count === 1 ? variable.name : `${variable.name}_${count}`, variable.group);
    version.value = value;
    return version;
  }

  private statement(original: Statement, versions: Versions): Statement {
    const statement = withValues(original, (value) =>
      rewritten(value, (part) => {
        if (!("symbol" in part) || !this.variables.has(part.symbol)) return part;
        const current = versions.get(part.symbol);
        return { ...part, symbol: current ?? (part.is === "name" ? this.finalVersion(part.symbol) : part.symbol) };
      }),
    );
    if (statement.is === "condition") return { ...statement, branches: this.branches(statement, versions) };
    if (statement.is === "macro") return statement;
    if (statement.is === "repeat") {
      const isStateful = [...expanded(statement.body)].some((each) => each.is === "assignment");
      const body = isStateful ? statement.body : this.list(statement.body, versions);
      return { ...statement, body, rounds: statement.rounds?.map((round) => this.list(round, versions)) };
    }
    if (!("symbol" in statement) || !this.variables.has(statement.symbol))
      return withLists(statement, (list) => this.list(list, versions));
    const symbol = this.nextVersion(statement.symbol, statement.assembled?.result ?? Number.NaN);
    versions.changes.set(statement.symbol, symbol);
    return { ...statement, symbol };
  }

  private finalVersion(variable: Identifier): Identifier {
    const symbol =
      this.forwardUses.get(variable) ??
      Object.assign(new Identifier(`${variable.name}_last`), { value: variable.value });
    this.forwardUses.set(variable, symbol);
    return symbol;
  }

  private branches(condition: Statement<"condition">, versions: Versions): Branch[] {
    const { branches, sourceLine, assembled } = condition;
    const isOpen = branches.at(-1)!.test !== undefined;
    const isTaken = assembled && !branches.some((branch) => branch.isTaken);
    const otherwise: Branch = { test: undefined, isTaken, body: [], sourceLine };
    const ways = [...branches, ...(isOpen ? [otherwise] : [])].map((branch) => {
      const own = new Versions(versions);
      return { branch: { ...branch, body: this.list(branch.body, own) }, own };
    });
    const changed = new Set(ways.flatMap(({ own }) => [...own.changes.keys()]));
    for (const variable of changed) {
      const defining = ways.filter(({ own }) => own.get(variable));
      const value = defining.find(({ branch }) => branch.isTaken)?.own.get(variable)?.value ?? Number.NaN;
      const joined = defining.length === 1 ? defining[0]!.own.get(variable)! : this.nextVersion(variable, value);
      for (const { branch, own } of defining.length === 1 ? [] : defining) {
        const assignment = sibling(condition, {
          is: "assignment",
          symbol: joined,
          values: [nameOf(own.get(variable)!)],
        });
        const outcome = branch.isTaken && assembled ? { ...assembled, result: value } : undefined;
        branch.body.push({ ...assignment, assembled: outcome });
      }
      versions.changes.set(variable, joined);
    }
    return ways.map(({ branch }) => branch).filter(({ body }, index) => index < branches.length || body.length > 0);
  }
}

/** No target can be relied on to assign a forward reference to a variable. */
function variablesToReplace(statements: readonly Statement[], { variables: support }: Target): Set<Identifier> {
  const variables = new Set<Identifier>();
  const defined = new Set<Identifier>();
  for (const statement of expanded(statements)) {
    const isForward = statement.assembled && statement.values.flatMap(symbolsIn).some((symbol) => !defined.has(symbol));
    const own = isDefinition(statement) ? [statement.symbol] : [];
    const affected =
      support === "none" || (support === "unsafe" && isForward) ? referencesIn(statement) : isForward ? own : [];
    for (const symbol of affected) if (symbol.isVariable) variables.add(symbol);
    for (const symbol of statement.assembled ? own : []) defined.add(symbol);
  }
  return variables;
}

export function replaceVariables(statements: readonly Statement[], target: Target): readonly Statement[] {
  const variables = variablesToReplace(statements, target);
  if (variables.size === 0) return statements;
  const renumbering = new Renumbering(variables);
  const versions = new Versions();
  const renumbered = renumbering.list(statements, versions);
  const last = new Map([...renumbering.forwardUses].map(([variable, use]) => [use, versions.get(variable) ?? use]));
  if (last.size === 0) return renumbered;
  return withParts(renumbered, (part) => (part.is === "name" ? nameOf(last.get(part.symbol) ?? part.symbol) : part));
}
