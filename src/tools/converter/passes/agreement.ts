// Whether the body of a macro or a repeat, filled in as the target will do it, says what the source made of it.
// Both have been fitted, so they also differ where one call needs a size or a mask of its own.

import { evaluate, FOREIGN, type IrExpression, number, rewritten } from "../ir/expressions.js";
import { bodiesOf, isDefinition, printed, referencesIn, type Statement, valuesOf } from "../ir/statements.js";

type Filling = (value: IrExpression) => IrExpression;

/** The same for two values that differ only in how they are grouped. Each name stands for a number of its own. */
function sampleOf(value: IrExpression): string {
  if (value.is === "text") return value.codes.join();
  const numberFor = (name: string): number =>
    [...name.toLowerCase()].reduce((hash, each) => (hash * 31 + each.charCodeAt(0)) % 0x7001, 0) + 0x1234;
  return String(
    evaluate(value, (leaf) =>
      leaf.is === "number" ? leaf.value : numberFor("symbol" in leaf ? leaf.symbol.name : leaf.is),
    ),
  );
}

export function withoutRemarks(statements: readonly Statement[]): Statement[] {
  return statements.filter(({ is }) => is !== "comment");
}

function summaryOf(statement: Statement, fill: Filling): string {
  const details =
    statement.is === "instruction" ? [statement.instruction.mnemonic, statement.form, statement.width] : [];
  return [statement.is, ...details, ...valuesOf(statement).map((value) => sampleOf(rewritten(value, fill)))].join();
}

function agrees(body: readonly Statement[], expansion: readonly Statement[], fill: Filling): boolean {
  const [written, made] = [withoutRemarks(body), withoutRemarks(expansion)];
  return written.length === made.length && written.every((each, index) => isAlike(each, made[index]!, fill));
}

/** Of a condition, only the branch that is taken counts. */
function isAlike(written: Statement, made: Statement, fill: Filling): boolean {
  if (made.whyRaw || summaryOf(written, fill) !== summaryOf(made, (value) => value)) return false;
  const matters = (index: number): boolean => made.is !== "condition" || made.branches[index]!.isTaken === true;
  return bodiesOf(made).every((body, index) => !matters(index) || agrees(bodiesOf(written)[index] ?? [], body, fill));
}

/** In xa a name in a macro means what it does at the call, which may be a block's own label. */
function seesTheSame(body: readonly Statement[], call: Statement<"call">): boolean {
  const made = [...printed(call.expansion!)];
  const known = new Set([...printed(body), call, ...made.filter(isDefinition)].flatMap(referencesIn));
  return made.every(
    (statement) => !statement.assembled || referencesIn(statement).every((symbol) => known.has(symbol)),
  );
}

/** `measuresStrings` is the target's rule. */
export function callAgrees(body: readonly Statement[], call: Statement<"call">, measuresStrings: boolean): boolean {
  const fill: Filling = (part) => {
    if (part.is !== "parameter") return part;
    const argument = part.index === 0 ? number(call.values.length) : (call.values[part.index - 1] ?? FOREIGN);
    if (!measuresStrings || part.isText === (argument.is === "text")) return argument;
    return argument.is === "text" ? number(argument.codes.length) : FOREIGN;
  };
  return agrees(body, call.expansion!, fill) && seesTheSame(body, call);
}

export function roundAgrees(body: readonly Statement[], round: readonly Statement[], index: number): boolean {
  return agrees(body, round, (part) => (part.is === "counter" ? number(index) : part));
}
