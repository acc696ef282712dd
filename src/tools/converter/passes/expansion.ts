// Decides which macros, calls and repeats stay, and expands the others.
//
// A macro stays if the target can hold its body. Each call of it then stays if its expansion matches that body.

import { append } from "../../../base/groups.js";
import {
  constantOf,
  contains,
  Identifier,
  type IrExpression,
  isTruth,
  type Parameter,
  partsOf,
} from "../ir/expressions.js";
import {
  commentedOut,
  expanded,
  isDefinition,
  isPlacement,
  partsIn,
  printed,
  referencesIn,
  type Statement,
  withLists,
} from "../ir/statements.js";
import type { Target } from "../target.js";
import { callMatches, roundMatches, withoutComments } from "./equivalence.js";
import { fallback, guardFor } from "./fallback.js";
import { type Failures, failureKey } from "./legalize.js";
import { asComments, asCondition, isSwitch, mergeData } from "./unrolling.js";

class Expander {
  private readonly definitions = new Map<Identifier, Statement<"macro">[]>();
  private readonly keptMacros = new Map<Identifier, boolean>();
  private readonly referenceCounts: Map<Identifier, number>;
  /** The most parameters or arguments that any definition or call of each macro has. */
  private readonly parameters = new Map<Identifier, number>();
  /** How many calls and repeats are being expanded around the current statement. */
  private depth = 0;

  constructor(
    statements: readonly Statement[],
    private readonly target: Target,
    private readonly failures: Failures,
  ) {
    this.referenceCounts = countReferences(statements);
    for (const statement of expanded(statements)) {
      if (statement.is === "macro") append(this.definitions, statement.symbol, statement);
      if (statement.is !== "call") continue;
      const { macro, values } = statement;
      this.parameters.set(macro, Math.max(this.parameters.get(macro) ?? 0, values.length));
    }
  }

  list(statements: readonly Statement[]): Statement[] {
    return statements.flatMap((statement) => {
      switch (statement.is) {
        case "macro": {
          if (this.keeps(statement.symbol)) return [this.withParameters(statement)];
          const body = statement.body.filter(({ sourceLine }) => sourceLine !== statement.sourceLine);
          return [commentedOut(statement), ...asComments(body)];
        }
        case "call":
          return this.callStays(statement)
            ? [statement]
            : this.expand(statement, statement.expansion && [statement.expansion]);
        case "repeat":
          if (this.repeatStays(statement)) return [statement];
          return isSwitch(statement) ? this.list(asCondition(statement)) : this.expand(statement, statement.rounds);
        case "condition":
          return this.condition(statement);
        case "comment":
          return this.depth > 0 ? [] : [statement];
        default:
          return [withLists(statement, (list) => this.list(list))];
      }
    });
  }

  /** In an expansion, a test of the arguments' numbers has been decided for good. */
  private condition(statement: Statement<"condition">): Statement[] {
    const isFalse = ({ test }: { readonly test: IrExpression | undefined }): boolean =>
      test !== undefined && constantOf(test) === 0;
    const open = this.depth > 0 ? statement.branches.filter((branch) => !isFalse(branch)) : statement.branches;
    const [first] = open;
    if (first === undefined) return [];
    const isDecided = this.depth > 0 && (first.test === undefined || !Number.isNaN(constantOf(first.test)));
    return isDecided ? this.list(first.body) : [withLists({ ...statement, branches: open }, (list) => this.list(list))];
  }

  private expand(statement: Statement, parts: readonly Statement[][] | undefined): Statement[] {
    if (parts === undefined) return fallback(statement, `${this.target.title} has nothing like this`);
    const isOutermost = this.depth++ === 0;
    const body = parts.flatMap((part) => this.list(part));
    this.depth--;
    const heading = isOutermost ? [{ ...commentedOut(statement), isExpansion: true } as Statement] : [];
    if (statement.is !== "repeat") return [...heading, ...body];
    return [...heading, ...guardFor(statement, statement.values[0]!, parts.length), ...mergeData(body)];
  }

  /** Each parameter gets a name, for a target that needs one. */
  private withParameters(macro: Statement<"macro">): Statement {
    const indexes = parametersIn(macro).map(({ index }) => index);
    const length = Math.max(macro.parameters.length, this.parameters.get(macro.symbol) ?? 0, ...new Set(indexes));
    this.parameters.set(macro.symbol, length);
    const parameters = Array.from({ length }, (_, at) => macro.parameters[at] ?? new Identifier(`arg${at + 1}`));
    return { ...macro, parameters };
  }

  /** A macro that calls itself does not stay, since it counts as not kept while it is being checked. */
  private keeps(symbol: Identifier): boolean {
    if (!this.keptMacros.has(symbol)) {
      const definitions = this.definitions.get(symbol) ?? [];
      this.keptMacros.set(symbol, false);
      const isSingle = definitions.length > 0 && definitions.filter(({ assembled }) => assembled).length <= 1;
      this.keptMacros.set(symbol, isSingle && definitions.every((each) => this.isPrintable(each)));
    }
    return this.keptMacros.get(symbol)!;
  }

  private isPrintable(macro: Statement<"macro">): boolean {
    const rules = this.target.macros;
    if (rules === undefined || this.failures.has(failureKey(macro))) return false;
    const body = [...printed(macro.body)];
    const own = new Set(body.filter(isDefinition).map(({ symbol }) => symbol));
    const fits = (statement: Statement): boolean =>
      isMovable(statement) &&
      rules.holds(statement) &&
      referencesIn(statement).every((symbol) => symbol.group === undefined || own.has(symbol)) &&
      (statement.is !== "call" || this.isCallable(statement, macro)) &&
      (statement.is !== "repeat" || this.isRepeatable(statement.body));
    return body.every(fits) && (rules.measuresStrings || !measuresString(macro));
  }

  private isCallable({ macro, values }: Statement<"call">, caller: Statement<"macro">): boolean {
    const order = [...this.definitions.keys()];
    const isKnown = !this.target.macros!.expandsAtDefinition || order.indexOf(macro) < order.indexOf(caller.symbol);
    return isKnown && this.keeps(macro) && values.every((value) => this.isArgument(value));
  }

  private isRepeatable(body: readonly Statement[]): boolean {
    const canRepeat = (each: Statement): boolean =>
      isMovable(each) &&
      (!isDefinition(each) || each.symbol.isVariable) &&
      (each.is !== "call" || this.keeps(each.macro));
    return (
      withoutComments(body).length > 0 &&
      [...printed(body)].every(canRepeat) &&
      this.target.repeats(withoutComments(body))
    );
  }

  private callStays(call: Statement<"call">): boolean {
    const { macro, values, expansion } = call;
    if (!this.keeps(macro) || this.failures.has(failureKey(call)) || values.some((value) => !this.isArgument(value)))
      return false;
    if (expansion === undefined) return true;
    const definitions = this.definitions.get(macro)!;
    const { body } = definitions.find(({ assembled }) => assembled) ?? definitions[0]!;
    return callMatches(body, call, this.target.macros!.measuresStrings) && this.isSelfContained(expansion);
  }

  private isArgument(value: IrExpression): boolean {
    // ATasm would end the argument at an `=`.
    if (value.is !== "text") return !contains(value, "foreign", "question") && !partsOf(value).some(isTruth);
    const text = String.fromCharCode(...value.codes.subarray(0, 0x100));
    return /^[ -~]{1,200}$/.test(text) && ![...this.target.spelling.unquotable].some((each) => text.includes(each));
  }

  private repeatStays(repeat: Statement<"repeat">): boolean {
    const { body, rounds = [], values } = repeat;
    if (this.failures.has(failureKey(repeat)) || !this.isArgument(values[0]!) || !this.isRepeatable(body)) return false;
    return rounds.every((round, index) => roundMatches(body, round, index) && this.isSelfContained(round));
  }

  /** Whether nothing outside the expansion refers to its labels, and all the calls in it stay too. */
  private isSelfContained(expansion: readonly Statement[]): boolean {
    const live = [...printed(expansion)].filter(({ assembled }) => assembled);
    const labels = live.filter(isDefinition).filter(({ symbol }) => !symbol.isVariable);
    const counts = labels.length > 0 ? countReferences(expansion) : undefined;
    return (
      labels.every(({ symbol }) => counts!.get(symbol) === this.referenceCounts.get(symbol)) &&
      live.every((each) => (each.is === "call" ? this.callStays(each) : each.is !== "repeat" || this.repeatStays(each)))
    );
  }
}

function parametersIn({ body }: Statement<"macro">): Parameter[] {
  return [...printed(body)].flatMap(partsIn).filter((part) => part.is === "parameter");
}

/** Whether the macro uses a parameter both as a string and as the length of that string. */
function measuresString(macro: Statement<"macro">): boolean {
  const parameters = parametersIn(macro);
  const strings = new Set(parameters.filter(({ isText }) => isText).map(({ index }) => index));
  return parameters.some(({ index, isText }) => !isText && strings.has(index));
}

/** Whether the statement can be part of a body, which is printed once for many places. */
function isMovable(statement: Statement): boolean {
  const isForeign = partsIn(statement).some(({ is }) => is === "foreign");
  return (
    !isPlacement(statement) &&
    !statement.fallbackReason &&
    !isForeign &&
    !["macro", "include", "binary"].includes(statement.is)
  );
}

function countReferences(statements: readonly Statement[]): Map<Identifier, number> {
  const counts = new Map<Identifier, number>();
  for (const statement of expanded(statements)) {
    for (const symbol of referencesIn(statement)) counts.set(symbol, (counts.get(symbol) ?? 0) + 1);
  }
  return counts;
}

export function expandMacros(statements: readonly Statement[], target: Target, failures: Failures): Statement[] {
  return new Expander(statements, target, failures).list(statements);
}
