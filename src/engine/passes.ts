// The pass drivers. How often the source is read is part of a language, because the same text gives other bytes
// depending on when a name is known. A dialect chooses one of these.

import { LIMITS } from "../base/limits.js";
import { Diagnostic, DiagnosticList } from "../diagnostics/diagnostic.js";
import type { Engine } from "./engine.js";
import type { Fixup, Fixups } from "./fixups.js";
import type { ProgramSymbol } from "./symbols.js";

type Runner = Pick<Engine, "runPass" | "position" | "report"> & {
  readonly symbols: { readonly all: readonly ProgramSymbol[]; firstChanged: ProgramSymbol | undefined };
};

/** Reads the source once. The dialect leaves a fixup for each forward reference, which are applied at the end. */
export function runOnce(engine: Runner, fixups: Pick<Fixups<Fixup>, "applyAll">): void {
  engine.runPass(true, fixups);
}

/**
 * The first pass fixes every size and label, and the second has all values. `between` runs after the first, and may
 * give false to stop there.
 */
export function runTwice(engine: Runner, between = (): boolean => true): void {
  if (engine.runPass(false) && between()) engine.runPass(true);
}

/**
 * Reads the source again and again, until a pass changes no symbol. That pass has read only final values, so its bytes
 * and diagnostics are the result. Any pass after the first may turn out to be the last, so each reports as if it were.
 */
export function runUntilConverged(engine: Runner): void {
  const { position, report, symbols } = engine;
  if (!engine.runPass(false)) return;
  // From here on an error may go away as sizes change, so a caller that wants only the first cannot stop at it.
  report.errorLimit = LIMITS.errorsCounted;
  while (engine.runPass(true)) {
    forgetUnreached(engine);
    const { firstChanged } = symbols;
    if (firstChanged === undefined) return;
    if (position.pass < LIMITS.passes) continue;
    report.guarded(() => report.error(neverConverges(firstChanged)));
    return;
  }
}

/**
 * The same, but a symbol keeps its value even if no later pass reaches its line. `needsPass` tells whether something
 * else has changed. With `endsApart`, one more pass is the only last one, for a dialect that does costly work in it.
 */
export function runRemembering(engine: Runner, needsPass: () => boolean, endsApart: boolean): void {
  const { position, report, symbols } = engine;
  const { errorLimit } = report;
  // An error may go away as values change, so a caller that wants only the first cannot stop at it.
  report.errorLimit = LIMITS.errorsCounted;
  while (engine.runPass(position.pass > 0 && !endsApart)) {
    const { firstChanged } = symbols;
    if (position.pass > 1 && firstChanged === undefined && !needsPass()) {
      report.errorLimit = errorLimit;
      if (endsApart) engine.runPass(true);
      return;
    }
    if (position.pass < LIMITS.passes) continue;
    report.diagnostics = new DiagnosticList();
    report.guarded(() => report.error(neverConverges(firstChanged)));
    return;
  }
}

/** A symbol whose line the pass did not reach is undefined in the next. */
function forgetUnreached({ position, symbols }: Runner): void {
  for (const symbol of symbols.all) {
    if (symbol.pass === 0 || symbol.pass === position.pass) continue;
    symbol.pass = 0;
    symbols.firstChanged ??= symbol;
  }
}

function neverConverges(symbol: ProgramSymbol | undefined): Diagnostic {
  const message = `${symbol ? `"${symbol.fullName}"` : "the program"} has not settled within the limit of ${LIMITS.passes} passes`;
  const hint = "look above it for a size or a condition that depends on an address which it moves itself";
  return new Diagnostic("unsettled", message, symbol, [{ message: hint }]);
}
