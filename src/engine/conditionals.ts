// If and else. The stack of open conditions knows whether the current line is assembled, which is called live.

import { LIMITS } from "../base/limits.js";
import { Diagnostic, tooDeep } from "../diagnostics/diagnostic.js";
import type { Span } from "../source/source.js";
import type { Reporter } from "./reporter.js";

export type BranchWord = "if" | "elseIf" | "else" | "end";

export interface ConditionalRules {
  /** How messages spell each word. */
  readonly spellings: Readonly<Record<"if" | "else" | "end", string> & { elseIf?: string }>;
  /** What a branch after an `else` does: it is skipped, it switches assembly on or off, or it is this error. */
  readonly afterElse?: "skip" | "toggle" | ((word: string, span: Span, elseSpan: Span) => Diagnostic);
  /** The words that the original accepts where no condition is open. An `else` then opens a false one. */
  readonly toleratedWithoutIf?: readonly BranchWord[];
  /** Whether the original accepts a program that ends in a true branch. */
  readonly mayStayOpen?: boolean;
}

interface OpenCondition {
  readonly opening: Span;
  /** Whether assembly was on where the condition opened. */
  readonly isReached: boolean;
  /** Whether one of its branches has been chosen. */
  isDecided: boolean;
  elseSpan: Span | undefined;
}

function cannotFollowElse(spelling: string, word: string, span: Span, elseSpan: Span): Diagnostic {
  const notes = [{ message: `${spelling} is here`, span: elseSpan }];
  return new Diagnostic("stray-condition", `${word} cannot follow ${spelling}`, span, notes);
}

export class Conditionals {
  isLive = true;
  private readonly open: OpenCondition[] = [];

  constructor(
    private readonly rules: ConditionalRules,
    private readonly report: Reporter,
  ) {}

  startPass(): void {
    this.isLive = true;
    this.open.length = 0;
  }

  get depth(): number {
    return this.open.length;
  }

  /** Drops the conditions that a macro has opened, when it is left early. */
  closeDownTo(depth: number): void {
    this.open.splice(depth);
  }

  /** Carries out one of the four words. The test runs only if its answer matters; if it throws, no branch is taken. */
  branch(word: BranchWord, span: Span, test: () => boolean): void {
    if (word === "if") return this.begin(span, test);
    const condition = this.open.at(-1);
    if (condition === undefined) return this.withoutIf(word, span);
    if (word === "end") {
      this.isLive = this.open.pop()!.isReached;
      return;
    }
    if (condition.elseSpan) this.afterElse(condition, this.rules.spellings[word]!, span, condition.elseSpan);
    if (word === "else") condition.elseSpan = span;
    this.choose(condition, word === "else" ? () => true : test);
  }

  /** No later branch of the innermost condition will be taken. */
  refuseOtherBranches(): void {
    this.open.at(-1)!.isDecided = true;
  }

  /** The error for the innermost open condition, if there is one. `closer` says what should have closed it. */
  unclosed(closer = this.rules.spellings.end): Diagnostic | undefined {
    const opening = this.open.at(-1)?.opening;
    return opening && new Diagnostic("unclosed-condition", `this condition is never closed with ${closer}`, opening);
  }

  finishPass(): void {
    const unclosed = this.unclosed();
    if (unclosed && this.isLive && this.rules.mayStayOpen) this.report.lint(unclosed);
    else if (unclosed) this.report.error(unclosed);
  }

  private begin(opening: Span, test: () => boolean): void {
    if (this.open.length === LIMITS.nesting) throw tooDeep("conditions", opening);
    const condition = { opening, isReached: this.isLive, isDecided: false, elseSpan: undefined };
    this.open.push(condition);
    this.choose(condition, test);
  }

  private choose(condition: OpenCondition, test: () => boolean): void {
    this.isLive = false;
    if (!condition.isReached || condition.isDecided) return;
    condition.isDecided = true;
    this.isLive = test();
    condition.isDecided = this.isLive;
  }

  private afterElse(condition: OpenCondition, word: string, span: Span, elseSpan: Span): void {
    const { afterElse, spellings } = this.rules;
    if (afterElse === "toggle") condition.isDecided = this.isLive;
    else if (afterElse === undefined) throw cannotFollowElse(spellings.else, word, span, elseSpan);
    else if (afterElse !== "skip") throw afterElse(word, span, elseSpan);
  }

  private withoutIf(word: BranchWord, span: Span): void {
    const { spellings, toleratedWithoutIf } = this.rules;
    const message = `${spellings[word]} has no ${spellings.if} before it`;
    const stray = new Diagnostic("stray-condition", message, span, [], word === "end" ? undefined : "else-without-if");
    if (!toleratedWithoutIf?.includes(word)) throw stray;
    this.report.lint(stray);
    if (word === "else") this.begin(span, () => false);
  }
}
