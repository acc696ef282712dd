// The driver for a dialect whose sizes depend on values that come later: it runs the program from the top again and
// again, until a pass changes no symbol. That pass has read only final values, so its bytes and problems are the
// result.

import { LIMITS } from "../../base/limits.js";
import { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { ProgramSymbol } from "../symbols.js";
import type { Assembler } from "./assembler.js";

/** A symbol whose line the pass did not reach is unknown to the next. */
function forgetUnreached(assembler: Assembler): void {
  for (const symbol of assembler.symbols) {
    if (symbol.pass === 0 || symbol.pass === assembler.pass) continue;
    symbol.pass = 0;
    assembler.unsettled ??= symbol;
  }
}

function neverSettles(symbol: ProgramSymbol): Diagnostic {
  const message = `"${symbol.fullName}" has not settled within the limit of ${LIMITS.passes} passes`;
  const hint = "look above it for a size or a condition that depends on an address which it moves itself";
  return new Diagnostic("unsettled", message, symbol, [{ message: hint }]);
}

/** Any pass after the first may turn out to be the last, so each of them reports as if it were. */
export function runUntilConverged(assembler: Assembler): void {
  if (!assembler.runPass(false)) return;
  // From here on an error may go away as the sizes settle, so a caller that wants only the first cannot stop at it.
  assembler.errorLimit = LIMITS.errorsCounted;
  while (assembler.runPass(true)) {
    forgetUnreached(assembler);
    const { unsettled } = assembler;
    if (unsettled === undefined) return;
    if (assembler.pass < LIMITS.passes) continue;
    assembler.guarded(() => assembler.error(neverSettles(unsettled)));
    return;
  }
}
