// Checks whether the body of a macro or a repeat, filled in as the target will do it, matches the source's expansion.
// Both have been legalized, so they also differ where one call needs a size or a mask of its own.

import { evaluate, FOREIGN, type IrExpression, number, rewritten } from "../ir/expressions.js";
import { bodiesOf, isDefinition, printed, referencesIn, type Statement, valuesOf } from "../ir/statements.js";

type Substitution = (value: IrExpression) => IrExpression;

/** Two expressions that differ only in grouping get the same fingerprint. Each name stands for a number. */
function fingerprint(value: IrExpression): string {
  if (value.is === "text") return value.codes.join();
  const numberFor = (name: string): number =>
    [...name.toLowerCase()].reduce((hash, each) => (hash * 31 + each.charCodeAt(0)) % 0x7001, 0) + 0x1234;
  return String(
    evaluate(value, (leaf) =>
      leaf.is === "number" ? leaf.value : numberFor("symbol" in leaf ? leaf.symbol.name : leaf.is),
    ),
  );
}

export function withoutComments(statements: readonly Statement[]): Statement[] {
  return statements.filter(({ is }) => is !== "comment");
}

function summaryOf(statement: Statement, fill: Substitution): string {
  const details =
    statement.is === "instruction" ? [statement.instruction.mnemonic, statement.form, statement.width] : [];
  return [statement.is, ...details, ...valuesOf(statement).map((value) => fingerprint(rewritten(value, fill)))].join();
}

function matches(body: readonly Statement[], expansion: readonly Statement[], fill: Substitution): boolean {
  const [template, actual] = [withoutComments(body), withoutComments(expansion)];
  return template.length === actual.length && template.every((each, index) => isAlike(each, actual[index]!, fill));
}

/** In a condition, only the branch that is taken has to match. */
function isAlike(template: Statement, actual: Statement, fill: Substitution): boolean {
  if (actual.fallbackReason || summaryOf(template, fill) !== summaryOf(actual, (value) => value)) return false;
  const matters = (index: number): boolean => actual.is !== "condition" || actual.branches[index]!.isTaken === true;
  return bodiesOf(actual).every(
    (body, index) => !matters(index) || matches(bodiesOf(template)[index] ?? [], body, fill),
  );
}

/** In xa a name in a macro means what it does at the call, which may be a block's own label. */
function bindsTheSameSymbols(body: readonly Statement[], call: Statement<"call">): boolean {
  const actual = [...printed(call.expansion!)];
  const known = new Set([...printed(body), call, ...actual.filter(isDefinition)].flatMap(referencesIn));
  return actual.every(
    (statement) => !statement.assembled || referencesIn(statement).every((symbol) => known.has(symbol)),
  );
}

/** `measuresStrings` is the target's rule. */
export function callMatches(body: readonly Statement[], call: Statement<"call">, measuresStrings: boolean): boolean {
  const fill: Substitution = (part) => {
    if (part.is !== "parameter") return part;
    const argument = part.index === 0 ? number(call.values.length) : (call.values[part.index - 1] ?? FOREIGN);
    if (!measuresStrings || part.isText === (argument.is === "text")) return argument;
    return argument.is === "text" ? number(argument.codes.length) : FOREIGN;
  };
  return matches(body, call.expansion!, fill) && bindsTheSameSymbols(body, call);
}

export function roundMatches(body: readonly Statement[], round: readonly Statement[], index: number): boolean {
  return matches(body, round, (part) => (part.is === "counter" ? number(index) : part));
}
