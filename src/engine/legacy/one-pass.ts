// The driver for a dialect that reads its source once. What names a later label gets its size at once and leaves a
// hole. When all lines have been read the holes are filled in order, each as if its line were at hand again.

import { LIMITS } from "../../base/limits.js";
import type { Frame } from "../../diagnostics/diagnostic.js";
import type { Line } from "../../source/source.js";
import type { SymbolNode } from "../../syntax/expression.js";
import type { Reference } from "../analysis.js";
import type { ProgramSymbol } from "../symbols.js";
import { Assembler } from "./assembler.js";

/** Where a hole was left. A dialect adds what goes into it. */
export interface Hole<L extends Line> {
  readonly line: L;
  readonly frame: Frame | undefined;
}

export abstract class OnePassAssembler<L extends Line, Special, H extends Hole<L>> extends Assembler<L, Special> {
  /** In an analysis: the uses of symbols that had no value yet. */
  readonly awaitedUses: Reference[] = [];
  /** The index of the first problem that was found after the last line. */
  firstLateProblem = Number.POSITIVE_INFINITY;
  private readonly holes: H[] = [];

  /** `isLastPass` is set by now. */
  protected abstract fill(hole: H): void;
  /** Checks what can be known only when every hole is filled. */
  protected abstract finish(): void;

  run(): void {
    if (!this.runPass(false)) return;
    this.isLastPass = true;
    this.firstLateProblem = this.diagnostics.list.length;
    this.guarded(() => {
      this.fillHoles();
      this.finish();
    });
    for (const use of this.awaitedUses) use.value = use.symbol.value;
  }

  defer(hole: H): void {
    this.countStatements(LIMITS.statementsInHole);
    this.holes.push(hole);
  }

  override use(symbol: ProgramSymbol, node: SymbolNode): number {
    const value = super.use(symbol, node);
    if (this.analysis && symbol.pass === 0) this.awaitedUses.push(this.analysis.references.at(-1)!);
    return value;
  }

  protected override credited(line: L): Line {
    return line;
  }

  private fillHoles(): void {
    for (const hole of this.holes) {
      this.line = hole.line;
      this.frame = hole.frame;
      try {
        this.fill(hole);
      } catch (thrown) {
        this.giveUp(thrown);
      }
    }
    this.holes.length = 0;
    this.frame = undefined;
  }
}
