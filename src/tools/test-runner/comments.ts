// A comment goes in, and out comes what it means to a test: an expectation, a near miss of one, or nothing.
// A near miss is a check that its writer takes to be made, so it is never passed over in silence.

import { Char } from "../../base/characters.js";
import { type Formula, FormulaParser } from "../../debug/formula.js";
import type { SourceMap } from "../../debug/source-map.js";
import { Diagnostic } from "../../diagnostics/diagnostic.js";
import { didYouMean } from "../../diagnostics/suggestions.js";
import type { Step } from "../../engine/analysis.js";
import { latin1Of, type Span } from "../../source/source.js";

export interface Check {
  /** The span of the formula. */
  readonly span: Span;
  readonly formula: Formula | Diagnostic;
}

export interface NearMiss {
  readonly diagnostic: Diagnostic;
  /** Whether it has both a word like `expect` and a formula. Without them it may well be prose. */
  readonly isClear: boolean;
}

/** MAC/65 lists an indented comment with blanks after its first semicolon. */
const KEYWORD = /^\s*;\s*;\s*expect\b\s*/i;
/** Matches the marks and the first word of a comment, or of a second comment within it. */
const OPENING = /(?<marks>^[^\w]*|;[^\w]*)(?<word>[a-z]*)[\s:]*/gi;
const OTHER_KEYWORDS = /^(?:exp|expt|expect[a-z]*|assert[a-z]*)$/i;
const COMMENTED_OUT = /^\s*;\s+;;/;
const COMPARISON = /[=<>]/;
const NEAR_MISS = "this looks like an expectation, but is not one";
const FORM = [{ message: "an expectation is a whole comment, such as: ;; expect a = 42" }];

// check = formula [";" comment]
function parse(span: Span, map: SourceMap, step: Step): Check {
  const parser = new FormulaParser(map, step);
  parser.begin(span.line, span.start);
  parser.end = span.end;
  try {
    const formula = parser.expression();
    const written = parser.spanFrom(span.start);
    parser.skipBlanks();
    if (!parser.atEnd && parser.peek() !== Char.Semicolon) throw parser.expected("an operator or the end");
    return { span: written, formula };
  } catch (thrown) {
    if (!(thrown instanceof Diagnostic)) throw thrown;
    return { span, formula: thrown };
  }
}

// expectation = ";;" "expect" check
export function checkIn(comment: Span, map: SourceMap, step: Step): Check | undefined {
  const keyword = KEYWORD.exec(latin1Of(comment))?.[0];
  return keyword ? parse({ ...comment, start: comment.start + keyword.length }, map, step) : undefined;
}

export function nearMissIn(comment: Span, map: SourceMap, step: Step): NearMiss | undefined {
  const text = latin1Of(comment).replace(/\s*\*\/\s*$/, "");
  const isFormula = (offset: number): boolean => {
    const rest = { line: comment.line, start: comment.start + offset, end: comment.start + text.length };
    return !(parse(rest, map, step).formula instanceof Diagnostic);
  };
  for (const { 0: opening, index, groups } of text.matchAll(OPENING)) {
    if (index === 0 && KEYWORD.test(text)) continue;
    const { marks = "", word = "" } = groups!;
    const [wordStart, restStart] = [index + marks.length, index + opening.length];
    const hasTwoMarks = /;\s*;/.test(marks);
    const isKeyword = OTHER_KEYWORDS.test(word) || didYouMean(word, ["expect"]).length > 0;
    if (!isKeyword && !hasTwoMarks) continue;
    const compares = COMPARISON.test(text.slice(restStart));
    const isCheck = isFormula(restStart) || (hasTwoMarks && isKeyword && compares);
    if (!(isKeyword ? isCheck || hasTwoMarks || compares : compares && (isCheck || isFormula(wordStart)))) continue;
    const span = { line: comment.line, start: comment.start + index, end: comment.start + wordStart + word.length };
    const diagnostic = new Diagnostic("misspelt-expectation", NEAR_MISS, span, FORM);
    return { diagnostic, isClear: isKeyword && isCheck && !COMMENTED_OUT.test(opening) };
  }
  return undefined;
}
