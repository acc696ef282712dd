// Counts the statements of a pass, so that a source that never ends meets a limit and not the end of memory.

import { LIMITS } from "../base/limits.js";
import { Diagnostic, Halt } from "../diagnostics/diagnostic.js";
import { tooManyStatements } from "../syntax/lines.js";
import type { Position } from "./position.js";

/** Assembles the same program without an analysis, and gives its diagnostics. */
export type DryRun = () => readonly Diagnostic[];

export class Budget {
  private left = 0;

  /**
   * An analysis keeps something of every statement, and would fill the memory before a runaway source met the limit. So
   * once a program proves large, a dry run without an analysis first decides whether it ends.
   */
  constructor(
    private readonly position: Position,
    private readonly limit: number,
    private dryRun: DryRun | undefined,
  ) {}

  startPass(): void {
    this.left = this.dryRun ? LIMITS.statementsBeforeDryRun : this.limit;
  }

  /** Counts work that a line does, in statements. */
  spend(count: number): void {
    this.left -= count;
    if (this.left < 0) this.runOut();
  }

  /** Counts text that is parsed once more, as what a macro makes is. */
  spendOnText(length: number): void {
    this.spend(Math.ceil(length / LIMITS.madeBytesInStatement));
  }

  private runOut(): void {
    const { dryRun, limit } = this;
    if (dryRun === undefined) throw tooManyStatements(this.position.line, limit);
    this.dryRun = undefined;
    const reached = dryRun().find(({ code }) => code === "limit");
    if (reached) throw new Halt(new Diagnostic("limit", reached.message, undefined, [], reached.reason));
    this.spend(LIMITS.statementsBeforeDryRun - limit);
  }
}
