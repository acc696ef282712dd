// Moves constants to the top of the program where the target has to know them earlier than the source's assembler did:
// an address in page zero that is used above its definition.

import { Form } from "../../../cpu/modes.js";
import { contains, type Identifier, symbolsIn } from "../ir/expressions.js";
import { expanded, isDefinition, opcodeOf, type Statement, withLists } from "../ir/statements.js";

/** Finds the constants that do not depend on a condition, a macro or the current address. */
function fixedConstants(statements: readonly Statement[]): Statement<"assignment">[] {
  return statements.flatMap((statement) => {
    if (statement.is === "include") return fixedConstants(statement.body);
    const isFixed = statement.is === "assignment" && statement.assembled && !statement.symbol.isVariable;
    return isFixed && !contains(statement.values[0]!, "here", "question", "foreign") ? [statement] : [];
  });
}

/** Whether the statement is an instruction that took page zero where it had the choice. */
function isShortened(statement: Statement): boolean {
  if (statement.is !== "instruction" || statement.assembled === undefined || statement.form === Form.Immediate)
    return false;
  const { instruction, form, width } = statement;
  return (
    !instruction.isBranch && !width && opcodeOf(statement)?.width === 1 && instruction.exactly(form, 2) !== undefined
  );
}

/**
 * The symbol and all that it depends on, each after those that it names, without those that were `seen` before. It does
 * not recurse, since a chain of constants can be as long as the program.
 */
function dependenciesFirst(
  symbol: Identifier,
  namesIn: (symbol: Identifier) => Identifier[],
  seen: Set<Identifier>,
): Identifier[] {
  const ordered: Identifier[] = [];
  const waiting = [{ symbol, isReady: false }];
  for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
    if (next.isReady) ordered.push(next.symbol);
    if (seen.has(next.symbol)) continue;
    seen.add(next.symbol);
    waiting.push({ ...next, isReady: true });
    for (const name of namesIn(next.symbol).reverse()) waiting.push({ symbol: name, isReady: false });
  }
  return ordered;
}

export function hoistConstants(statements: readonly Statement[]): Statement[] {
  const constants = new Map(fixedConstants(statements).map((each) => [each.symbol, each]));
  /** Each of these statements refers only to those before it. */
  const hoisted = new Set<Statement>();
  const namesIn = (symbol: Identifier): Identifier[] => constants.get(symbol)?.values.flatMap(symbolsIn) ?? [];
  const [judged, movable, moved] = [new Set<Identifier>(), new Set<Identifier>(), new Set<Identifier>()];
  const isMovable = (symbol: Identifier): boolean => {
    for (const each of dependenciesFirst(symbol, namesIn, judged)) {
      if (constants.has(each) && namesIn(each).every((name) => movable.has(name))) movable.add(each);
    }
    return movable.has(symbol);
  };
  const hoist = (symbol: Identifier): void => {
    for (const each of dependenciesFirst(symbol, namesIn, moved)) hoisted.add(constants.get(each)!);
  };

  const known = new Set<Identifier>();
  for (const statement of expanded(statements)) {
    const forward = statement.values.flatMap(symbolsIn).filter((symbol) => !known.has(symbol));
    if (isShortened(statement)) forward.filter(isMovable).forEach(hoist);
    if (statement.assembled && isDefinition(statement) && forward.length === 0) known.add(statement.symbol);
  }
  const without = (list: readonly Statement[]): Statement[] =>
    list.filter((each) => !hoisted.has(each)).map((each) => (each.is === "include" ? withLists(each, without) : each));
  return atTop(without(statements), [...hoisted]);
}

/** Puts statements after the comments that a program opens with. */
export function atTop(statements: readonly Statement[], added: readonly Statement[]): Statement[] {
  const firstCode = statements.findIndex(({ is }) => is !== "comment");
  const start = Math.max(firstCode, 0);
  return [...statements.slice(0, start), ...added, ...statements.slice(start)];
}
