// A comment goes in, and out comes what it means to a test: a statement, a near miss of one, or nothing.
// A near miss is a check that its writer takes to be made, so it is never passed over in silence.

import { Char } from "../../base/characters.js";
import type { SourceMap } from "../../debug/source-map.js";
import { Diagnostic } from "../../diagnostics/diagnostic.js";
import { didYouMean } from "../../diagnostics/suggestions.js";
import type { Step } from "../../engine/analysis.js";
import { latin1Of, type Span } from "../../source/source.js";
import { syntaxErrorOf } from "../../syntax/scanner.js";
import { ACTIONS, type Action, type Statement, StatementParser } from "./statements.js";

export interface TestComment {
  /** The span of what follows the keyword. */
  readonly span: Span;
  readonly statement: Statement | Diagnostic;
}

export interface NearMiss {
  readonly diagnostic: Diagnostic;
  /** Whether it has both a word like `expect` and a formula. Without them it may well be prose. */
  readonly isClear: boolean;
}

/** MAC/65 lists an indented comment with blanks after its first semicolon. */
const KEYWORD = /^\s*;\s*;\s*expect\b\s*/i;
const FIRST_WORD = /^\s*;\s*;\s*([a-z]+)\s+/i;
const FRAME_COUNT = /^(?:\d+|\S+\s+fr\w*)\s*$/i;
/** After its keyword, a text of this shape is no prose. */
const ACTION_SHAPES: Readonly<Record<Action["kind"], RegExp>> = {
  play: FRAME_COUNT,
  wait: FRAME_COUNT,
  input: /^(?:stick|button|paddle|key|type)\d?(?:\s+\S+){0,2}\s*$/i,
  stub: /^\S+\s*(?:$|\w+\s*=)/,
};
/** Matches the marks and the first word of a comment, or of a second comment within it. */
const OPENING = /(?<marks>^[^\w]*|;[^\w]*)(?<word>[a-z]*)[\s:]*/gi;
const OTHER_KEYWORDS = /^(?:exp|expt|expect[a-z]*|assert[a-z]*)$/i;
const COMMENTED_OUT = /^\s*;\s+;;/;
const COMPARISON = /[=<>]/;
const NEAR_MISS = "this looks like an expectation, but is not one";
const FORM = [{ message: "an expectation is a whole comment, such as: ;; expect a = 42" }];

// comment = statement [";" remark]
function parse(span: Span, map: SourceMap, step: Step, action?: Action["kind"]): TestComment {
  const parser = new StatementParser(map, step);
  parser.begin(span.line, span.start);
  parser.end = span.end;
  try {
    const statement = action ? parser.action(action) : parser.expectation();
    const written = parser.spanFrom(span.start);
    parser.skipBlanks();
    if (!parser.atEnd && parser.peek() !== Char.Semicolon) throw parser.expected("an operator or the end");
    return { span: written, statement };
  } catch (thrown) {
    return { span, statement: syntaxErrorOf(thrown) };
  }
}

export function expectationIn(comment: Span, map: SourceMap, step: Step): TestComment | undefined {
  const keyword = KEYWORD.exec(latin1Of(comment))?.[0];
  return keyword ? parse({ ...comment, start: comment.start + keyword.length }, map, step) : undefined;
}

/** The keywords of actions are everyday words, so a comment that does not parse is only a near miss. */
export function actionIn(comment: Span, map: SourceMap, step: Step): TestComment | NearMiss | undefined {
  const text = latin1Of(comment);
  const [opening = "", word = ""] = FIRST_WORD.exec(text) ?? [];
  const action = ACTIONS.find((kind) => kind === word.toLowerCase());
  if (action === undefined) return undefined;
  const parsed = parse({ ...comment, start: comment.start + opening.length }, map, step, action);
  if (!(parsed.statement instanceof Diagnostic)) return parsed;
  return { diagnostic: parsed.statement, isClear: ACTION_SHAPES[action].test(text.slice(opening.length)) };
}

export function nearMissIn(comment: Span, map: SourceMap, step: Step): NearMiss | undefined {
  const text = latin1Of(comment).replace(/\s*\*\/\s*$/, "");
  const isFormula = (offset: number): boolean => {
    const rest = { line: comment.line, start: comment.start + offset, end: comment.start + text.length };
    return !(parse(rest, map, step).statement instanceof Diagnostic);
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
