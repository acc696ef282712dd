// Collects the diagnostics of one pass. An error never ends a pass: a wrong value is reported and replaced, so that
// sizes and later labels stay right. Each pass starts with an empty list, so that of the last pass is the result.

import { LIMITS } from "../base/limits.js";
import { Diagnostic, DiagnosticList, Halt, REPORTED, type Severity } from "../diagnostics/diagnostic.js";
import type { Position } from "./position.js";

/** Lets a dialect change a diagnostic before it is listed, or drop it by giving undefined. A fatal one ends the assembly. */
export type Review = (diagnostic: Diagnostic, isFatal: boolean) => Diagnostic | undefined;

export class Reporter {
  diagnostics = new DiagnosticList();
  /** Counts all that was reported in any pass, even if it was dropped. The line cache watches this. */
  reportCount = 0;

  constructor(
    private readonly position: Position,
    private readonly emitter: { readonly address: number },
    private readonly review: Review,
    /** Assembly stops at this many errors in one pass. */
    public errorLimit: number = LIMITS.errorsCounted,
  ) {}

  get errorCount(): number {
    return this.diagnostics.errorCount;
  }

  error(diagnostic: Diagnostic): void {
    this.add(diagnostic, "error", false);
  }

  /** Reports a warning that the dialect's original gives too. */
  warn(diagnostic: Diagnostic): void {
    this.add(diagnostic, "warning", false);
  }

  /** Reports a warning of our own. */
  lint(diagnostic: Diagnostic): void {
    this.add(diagnostic, "warning", true);
  }

  /** Reports what is wrong with a value, unless another pass follows, in which the value may be right. */
  inLastPass(level: "error" | "warn" | "lint", diagnostic: Diagnostic): void {
    if (this.position.isLastPass) this[level](diagnostic);
    else this.reportCount++;
  }

  /** Reports what a statement has thrown. Anything but a diagnostic is thrown on. */
  recover(thrown: unknown): void {
    if (!(thrown instanceof Diagnostic)) throw thrown;
    if (thrown === REPORTED) this.reportCount++;
    else this.error(thrown);
  }

  /** Runs work that may halt the assembly, and tells whether it came to its end. */
  guarded(work: () => void): boolean {
    try {
      work();
      return true;
    } catch (thrown) {
      const cause = thrown instanceof Halt ? thrown.diagnostic : thrown;
      if (cause === undefined) return false;
      if (!(cause instanceof Diagnostic)) throw thrown;
      const span = cause.span ?? (this.position.frame && this.position.span());
      const error = this.located({ ...cause, span }, "error", false);
      // The error that ends the assembly may be reworded, but is never dropped.
      const reviewed = this.review(error, true);
      this.diagnostics.add(reviewed?.severity === "error" ? reviewed : error);
      return false;
    }
  }

  private add(diagnostic: Diagnostic, severity: Severity, isLint: boolean): void {
    this.reportCount++;
    const reviewed = this.review(this.located(diagnostic, severity, isLint), false);
    if (reviewed === undefined) return;
    this.diagnostics.add(reviewed);
    if (reviewed.severity === "error" && this.errorCount >= this.errorLimit) throw new Halt();
  }

  private located(diagnostic: Diagnostic, severity: Severity, isLint: boolean): Diagnostic {
    return { ...diagnostic, severity, isLint, frame: this.position.frame, address: this.emitter.address };
  }
}
