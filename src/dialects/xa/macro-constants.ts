// xa programs keep their constants in `#define`. The macros of a finished assembly go in, and out come those whose
// text is one value, for tests, the debugger and symbol files. The assembly itself never asks for them.

import { Diagnostic } from "../../diagnostics/diagnostic.js";
import { type MacroConstant, ProgramSymbol, type Scope } from "../../engine/symbols.js";
import { COMMAND_LINE } from "../../source/source.js";
import { Node } from "../../syntax/expression.js";
import type { Macro, Macros } from "./macro-expander.js";
import type { Rules } from "./options.js";
import type { StatementParser } from "./parser.js";
import type { XaExpression } from "./syntax.js";

/** Gives NaN if it depends on where the macro is used, as `*` and local labels do. */
function valueIn(globals: Scope, node: XaExpression): number {
  if (node.kind === Node.Number) return node.value;
  if (node.kind === Node.Symbol) {
    const symbol = globals.symbols.get(node.name);
    return symbol && symbol.pass > 0 && symbol.kind !== "variable" ? symbol.value : Number.NaN;
  }
  if (node.kind !== Node.Unary && node.kind !== Node.Binary) return Number.NaN;
  const left = valueIn(globals, node.kind === Node.Unary ? node.operand : node.left);
  const right = node.kind === Node.Unary ? 0 : valueIn(globals, node.right);
  return Number.isNaN(left + right) ? Number.NaN : node.operator.apply(left, right);
}

function valueOfBody({ body }: Macro, parser: StatementParser, globals: Scope): number {
  const values = parser.attempt(() => parser.wholeList(body.line, body.start));
  return values instanceof Diagnostic || values.length !== 1 ? Number.NaN : valueIn(globals, values[0]!);
}

function isPredefined({ symbol: { name, line } }: Macro, { predefinedMacros }: Rules): boolean {
  return line.source.name === COMMAND_LINE && predefinedMacros.some((text) => text.startsWith(`${name.text}=`));
}

export function macroConstantsOf(macros: Macros, parser: StatementParser, globalScope: Scope): MacroConstant[] {
  return macros.all.flatMap((macro) => {
    const value =
      macro.parameters || isPredefined(macro, parser.rules) ? Number.NaN : valueOfBody(macro, parser, globalScope);
    if (Number.isNaN(value)) return [];
    const { name, line, start, end } = macro.symbol;
    const symbol = new ProgramSymbol(name, globalScope, "constant", line, start, end);
    symbol.value = value;
    const isFinal = macros.isVisible(macro) && !globalScope.symbols.get(name)?.pass;
    return { symbol, firstStep: macro.firstStep, endStep: macro.endStep, isFinal };
  });
}
