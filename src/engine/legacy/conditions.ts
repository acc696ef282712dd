// The stack of open conditions, which knows whether the line at hand is assembled.

import { LIMITS } from "../../base/limits.js";
import { Diagnostic, tooDeep } from "../../diagnostics/diagnostic.js";
import type { Span } from "../../source/source.js";

export interface Condition {
  readonly opening: Span;
  /** Whether assembly was on where it opened. */
  readonly isReached: boolean;
  /** Whether one of its branches has been chosen. */
  isDecided: boolean;
  /** Its `else`, once that has been met. */
  otherwise: Span | undefined;
}

export class Conditions {
  isLive = true;
  private readonly open: Condition[] = [];

  get innermost(): Condition | undefined {
    return this.open.at(-1);
  }

  get depth(): number {
    return this.open.length;
  }

  /** The test runs only if its answer matters. If it throws, no branch is taken. */
  begin(opening: Span, test: () => boolean): void {
    if (this.open.length === LIMITS.nesting) throw tooDeep("conditions", opening);
    const condition = { opening, isReached: this.isLive, isDecided: false, otherwise: undefined };
    this.open.push(condition);
    this.nextBranch(condition, test);
  }

  nextBranch(condition: Condition, test: () => boolean): void {
    const isOpen = condition.isReached && !condition.isDecided;
    this.isLive = false;
    if (!isOpen) return;
    condition.isDecided = true;
    this.isLive = test();
    condition.isDecided = this.isLive;
  }

  lastBranch(condition: Condition, otherwise: Span): void {
    condition.otherwise = otherwise;
    this.nextBranch(condition, () => true);
  }

  end(): void {
    this.isLive = this.open.pop()?.isReached ?? true;
  }
}

export function unclosedCondition({ opening }: Condition, closer: string): Diagnostic {
  return new Diagnostic("unclosed-condition", `this condition is never closed with ${closer}`, opening);
}

export function strayBranch(directive: string, opener: string, span: Span): Diagnostic {
  const reason = /^.?el/i.test(directive) ? "else-without-if" : undefined;
  return new Diagnostic("stray-condition", `${directive} has no ${opener} before it`, span, [], reason);
}
