// Decides which macros, calls and repeats stay, and writes out the others.
//
// A macro stays if the target can hold its body. Each call is then judged alone, by whether it agrees with that body.

import { append } from "../../../base/groups.js";
import { constantOf, contains, Identifier, type IrExpression, isTruth, partsOf } from "../ir/expressions.js";
import {
  commentedOut,
  expanded,
  isDefinition,
  isPlacement,
  printed,
  referencesIn,
  type Statement,
  valuesOf,
  withLists,
} from "../ir/statements.js";
import type { Parameter } from "../printers/printer.js";
import type { Target } from "../printers/target.js";
import { callAgrees, roundAgrees, withoutRemarks } from "./agreement.js";
import { guardOf, lastResort } from "./fallback.js";
import { type Failures, keyOf } from "./legalize.js";
import { asComments, asCondition, isSwitch, joined } from "./written-out.js";

class Expander {
  private readonly definitions = new Map<Identifier, Statement<"macro">[]>();
  private readonly verdicts = new Map<Identifier, boolean>();
  private readonly mentionCounts: Map<Identifier, number>;
  /** The most that any call or definition of each macro has. */
  private readonly parameters = new Map<Identifier, number>();
  /** Of the calls and repeats that are being written out. */
  private depth = 0;

  constructor(
    statements: readonly Statement[],
    private readonly target: Target,
    private readonly failures: Failures,
  ) {
    this.mentionCounts = countMentions(statements);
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
        case "macro":
          return this.keeps(statement.symbol)
            ? [this.withParameters(statement)]
            : [
                commentedOut(statement),
                ...asComments(statement.body.filter(({ written }) => written !== statement.written)),
              ];
        case "call":
          return this.callStays(statement)
            ? [statement]
            : this.writtenOut(statement, statement.expansion && [statement.expansion]);
        case "repeat":
          if (this.repeatStays(statement)) return [statement];
          return isSwitch(statement) ? this.list(asCondition(statement)) : this.writtenOut(statement, statement.rounds);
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

  private writtenOut(statement: Statement, parts: readonly Statement[][] | undefined): Statement[] {
    if (parts === undefined) return lastResort(statement, `${this.target.title} has nothing like this`);
    const isOutermost = this.depth++ === 0;
    const body = parts.flatMap((part) => this.list(part));
    this.depth--;
    const heading = isOutermost ? [{ ...commentedOut(statement), isExpansion: true } as Statement] : [];
    if (statement.is !== "repeat") return [...heading, ...body];
    return [...heading, ...guardOf(statement, statement.values[0]!, parts.length), ...joined(body)];
  }

  /** Each parameter gets a name, for a target that needs one. */
  private withParameters(macro: Statement<"macro">): Statement {
    const indexes = parametersIn(macro).map(({ index }) => index);
    const length = Math.max(macro.parameters.length, this.parameters.get(macro.symbol) ?? 0, ...new Set(indexes));
    this.parameters.set(macro.symbol, length);
    return {
      ...macro,
      parameters: Array.from({ length }, (_, index) => macro.parameters[index] ?? new Identifier(`arg${index + 1}`)),
    };
  }

  /** A macro that calls itself does not stay, since its verdict is still "no" while it is being reached. */
  private keeps(symbol: Identifier): boolean {
    if (!this.verdicts.has(symbol)) {
      const definitions = this.definitions.get(symbol) ?? [];
      this.verdicts.set(symbol, false);
      const isSingle = definitions.length > 0 && definitions.filter(({ assembled }) => assembled).length <= 1;
      this.verdicts.set(symbol, isSingle && definitions.every((each) => this.isPrintable(each)));
    }
    return this.verdicts.get(symbol)!;
  }

  private isPrintable(macro: Statement<"macro">): boolean {
    const rules = this.target.macros;
    if (rules === undefined || this.failures.has(keyOf(macro))) return false;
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
    const isFit = (each: Statement): boolean =>
      isMovable(each) &&
      (!isDefinition(each) || each.symbol.isVariable) &&
      (each.is !== "call" || this.keeps(each.macro));
    return (
      withoutRemarks(body).length > 0 && [...printed(body)].every(isFit) && this.target.repeats(withoutRemarks(body))
    );
  }

  private callStays(call: Statement<"call">): boolean {
    const { macro, values, expansion } = call;
    if (!this.keeps(macro) || this.failures.has(keyOf(call)) || values.some((value) => !this.isArgument(value)))
      return false;
    if (expansion === undefined) return true;
    const definitions = this.definitions.get(macro)!;
    const { body } = definitions.find(({ assembled }) => assembled) ?? definitions[0]!;
    return callAgrees(body, call, this.target.macros!.measuresStrings) && this.isSelfContained(expansion);
  }

  private isArgument(value: IrExpression): boolean {
    // ATasm would end the argument at an `=`.
    if (value.is !== "text") return !contains(value, "foreign", "question") && !partsOf(value).some(isTruth);
    const text = String.fromCharCode(...value.codes.subarray(0, 0x100));
    return /^[ -~]{1,200}$/.test(text) && ![...this.target.spelling.unquotable].some((each) => text.includes(each));
  }

  private repeatStays(repeat: Statement<"repeat">): boolean {
    const { body, rounds = [], values } = repeat;
    if (this.failures.has(keyOf(repeat)) || !this.isArgument(values[0]!) || !this.isRepeatable(body)) return false;
    return rounds.every((round, index) => roundAgrees(body, round, index) && this.isSelfContained(round));
  }

  /** Whether nothing outside it names its labels, and all that it calls stays too. */
  private isSelfContained(expansion: readonly Statement[]): boolean {
    const live = [...printed(expansion)].filter(({ assembled }) => assembled);
    const labels = live.filter(isDefinition).filter(({ symbol }) => !symbol.isVariable);
    const counts = labels.length > 0 ? countMentions(expansion) : undefined;
    return (
      labels.every(({ symbol }) => counts!.get(symbol) === this.mentionCounts.get(symbol)) &&
      live.every((each) => (each.is === "call" ? this.callStays(each) : each.is !== "repeat" || this.repeatStays(each)))
    );
  }
}

function parametersIn({ body }: Statement<"macro">): Parameter[] {
  const values = [...printed(body)].flatMap(valuesOf);
  return values.flatMap(partsOf).filter((part) => part.is === "parameter");
}

/** Whether it uses a parameter both as a string and as the length of that. */
function measuresString(macro: Statement<"macro">): boolean {
  const parameters = parametersIn(macro);
  const strings = new Set(parameters.filter(({ isText }) => isText).map(({ index }) => index));
  return parameters.some(({ index, isText }) => !isText && strings.has(index));
}

/** Whether it can be part of a body, which is printed once for many places. */
function isMovable(statement: Statement): boolean {
  const isForeign = valuesOf(statement).some((value) => contains(value, "foreign"));
  return (
    !isPlacement(statement) && !statement.whyRaw && !isForeign && !["macro", "include", "binary"].includes(statement.is)
  );
}

function countMentions(statements: readonly Statement[]): Map<Identifier, number> {
  const counts = new Map<Identifier, number>();
  for (const statement of expanded(statements)) {
    for (const symbol of referencesIn(statement)) counts.set(symbol, (counts.get(symbol) ?? 0) + 1);
  }
  return counts;
}

export function withExpansions(statements: readonly Statement[], target: Target, failures: Failures): Statement[] {
  return new Expander(statements, target, failures).list(statements);
}
