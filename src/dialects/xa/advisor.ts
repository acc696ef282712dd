// Warns of the traps in xa's syntax, where a mistake is legal, and explains the errors that those traps lead to.

import { Char, lowerCase } from "../../base/characters.js";
import { Diagnostic, type Note, notesIn, REPORTED, withNotes } from "../../diagnostics/diagnostic.js";
import { didYouMean } from "../../diagnostics/suggestions.js";
import { forwardReference } from "../../engine/errors.js";
import { type Range, type Span, textOf, writtenSpan } from "../../source/source.js";
import type { NameNode } from "../../syntax/expression.js";
import type { Labels } from "./labels.js";
import type { Macros } from "./macro-expander.js";
import { MNEMONIC_LENGTH, type Mnemonics } from "./mnemonics.js";
import { IS_NAME } from "./quotes.js";
import type { XaSymbol } from "./symbol.js";
import {
  type Action,
  type Call,
  type Instruction,
  Kind,
  type Label,
  Reach,
  type Statement,
  type XaEngine,
  XaLine,
} from "./syntax.js";

const COLON_IN_COMMENT = "in xa a colon ends a ; comment; use // or -XMASM (--option masm) to keep it";
const OTHER_ASSEMBLERS_WORDS = ["ina", "dea", "tad", "tda", "tas", "tsa", "swa"];

function withNoteFirst(diagnostic: Diagnostic, note: Note): Diagnostic {
  return withNotes(diagnostic, () => [note, ...notesIn(diagnostic)]);
}

function contains(outer: Span, inner: Span): boolean {
  const isSameFile = outer.line.source.bytes === inner.line.source.bytes;
  return isSameFile && outer.start <= inner.start && inner.start < outer.end;
}

/** Tells whether a name follows the index letter. The y of `(n,s),y` does not count. */
function hasTextAfterIndex({ indexStart, end }: Instruction, bytes: Uint8Array): boolean {
  for (let at = indexStart + 1; at < end; at++) {
    if (IS_NAME[bytes[at]!] === 1 && lowerCase(bytes[at]!) !== Char.Y) return true;
  }
  return false;
}

function hasStrayBracket({ end }: Action, { commentStart }: Statement, bytes: Uint8Array): boolean {
  return end < commentStart && bytes.subarray(end, commentStart).includes(Char.CloseParen);
}

export class Advisor {
  /** Whether the current statement is what a colon has left of a comment. */
  private isRestOfComment = false;
  /** Labels that stand where an instruction would, and look like one. */
  private readonly lookalikes: { readonly span: Span; readonly index: number }[] = [];
  /** The forward references in constants, each with the index of its error. */
  private readonly refused: { index: number; symbol: XaSymbol; span: Span; what: string }[] = [];

  constructor(
    private readonly engine: Pick<XaEngine, "position" | "report" | "symbols">,
    private readonly labels: Labels,
    private readonly mnemonics: Mnemonics,
    private readonly macros: Macros,
  ) {}

  leaveLine(): void {
    this.isRestOfComment = false;
  }

  /** `previous` is the statement before it on its line. */
  check(statement: Statement, previous: Statement | undefined): void {
    const { action, labels } = statement;
    const { line } = this.engine.position;
    this.isRestOfComment = previous !== undefined && previous.commentStart < previous.end;
    if (statement.warnings && action?.kind !== Kind.Invalid)
      for (const each of statement.warnings) this.engine.report.lint(each);
    if (line.origin && statement.commentStart < statement.end) this.checkMacroComment(statement, line.origin.calls);
    if (action === undefined) {
      if (labels.length > 0 && !this.isRestOfComment) this.noteLookalike(labels, statement);
    } else if (this.isRestOfComment) {
      // A macro's body uses the colon on purpose, and so does one who puts a blank before it.
      const isProse = line.origin === undefined && line.source.bytes[statement.start - 2] !== Char.Space;
      if (isProse && action.kind !== Kind.Invalid) {
        this.lint("this part of a comment is assembled", action, COLON_IN_COMMENT);
      }
    } else if (action.kind === Kind.Instruction && hasTextAfterIndex(action, line.source.bytes)) {
      this.lint("the text after the index is ignored", action, "a comment starts with ;");
    } else if (action.kind !== Kind.Instruction && hasStrayBracket(action, statement, line.source.bytes)) {
      const rest = { start: action.end, end: statement.commentStart };
      this.lint('this ")" closes nothing, and the statement is ignored from there on', rest, 'a "(" may be missing');
    }
  }

  /** Reports a forward reference in a constant. `finish` rewords the error if the label is never defined. */
  refuseForwardReference(node: NameNode, what: string): never {
    const { position, report } = this.engine;
    const span = position.span(node);
    const symbol = this.labels.findUsed(node.name);
    const index = report.diagnostics.list.length;
    report.error(forwardReference(span, what, undefined));
    if (symbol && report.diagnostics.list.length > index) this.refused.push({ index, symbol, span, what });
    throw REPORTED;
  }

  finish(): void {
    const { list } = this.engine.report.diagnostics;
    for (const { index, symbol, span: use, what } of this.refused) {
      const error = symbol.isDefined ? forwardReference(use, what, symbol) : this.labels.undefinedError(symbol, use);
      const { code, message, span, notes, reason } = this.explained(error);
      list[index] = { ...list[index]!, code, message, span, notes, reason };
    }
    for (const { span, index } of this.lookalikes) {
      const symbol = this.engine.symbols.all[index];
      if (symbol?.line !== span.line || symbol.start !== span.start || symbol.isUsed) continue;
      const { text } = symbol.name;
      const isForeign = OTHER_ASSEMBLERS_WORDS.includes(text.toLowerCase());
      const notes = isForeign ? [] : didYouMean(text, this.mnemonics.names);
      const message = `"${text}" is no instruction of xa, so it is a label and emits nothing`;
      if (isForeign || notes.length > 0) this.engine.report.lint(new Diagnostic("stray-label", message, span, notes));
    }
  }

  /** Moves a diagnostic from the body of a macro to its call, and adds what is known of the statement. */
  explained(given: Diagnostic): Diagnostic {
    const diagnostic = this.withSimilarMacros(given);
    const { span } = diagnostic;
    const isLoose = this.isRestOfComment && diagnostic.code !== "comment-or-operand";
    const plain = isLoose ? withNoteFirst(diagnostic, { message: COLON_IN_COMMENT }) : diagnostic;
    const calls = span?.line instanceof XaLine ? span.line.origin?.calls : undefined;
    const call = span && calls?.find(({ start, end }) => start <= span.start && span.start < end);
    if (!span || !call || contains(writtenSpan(call.written), writtenSpan(span))) return plain;
    const body = { message: `in the macro ${call.macro.text}`, span };
    // A misspelt word is still to be mended in the body.
    const notes = () => [body, ...notesIn(plain).map((note) => ({ replaces: span, ...note }))];
    return new Diagnostic(diagnostic.code, diagnostic.message, call.written, notes, diagnostic.reason);
  }

  /** The parser and the labels never see a macro's name, unless it is misspelt. */
  private withSimilarMacros(diagnostic: Diagnostic): Diagnostic {
    const { code, span } = diagnostic;
    if (span === undefined || (code !== "unknown-instruction" && code !== "undefined-label")) return diagnostic;
    return withNotes(diagnostic, () => {
      const notes = notesIn(diagnostic);
      return notes.length > 0 ? notes : didYouMean(textOf(span), this.macros.names);
    });
  }

  /** A `;` comment is part of a macro's body, so it hides whatever follows the call. */
  private checkMacroComment({ commentStart, end }: Statement, calls: readonly Call[]): void {
    const call = calls.find((each) => each.start <= commentStart && commentStart < each.end);
    if (call === undefined || call.end >= end) return;
    const hidden = textOf(this.engine.position.span({ start: call.end, end }))
      .replace(/;.*/, "")
      .trim();
    if (hidden === "") return;
    const message = `the comment in the macro ${call.macro.text} hides "${hidden}"`;
    const note = { message: "a ; comment is part of the text of a #define; write // there" };
    this.engine.report.lint(new Diagnostic("comment-or-operand", message, call.written, [note]));
  }

  private noteLookalike(labels: readonly Label[], { end }: Statement): void {
    const { position, symbols } = this.engine;
    const { line } = position;
    const word = labels[0]!;
    const isBare = word.reach === Reach.Block && word.start > line.start && (word.end < end || end === line.end);
    if (isBare && word.end - word.start === MNEMONIC_LENGTH) {
      this.lookalikes.push({ span: position.span(word), index: symbols.all.length });
    }
  }

  private lint(message: string, range: Range, note: string): void {
    this.engine.report.lint(
      new Diagnostic("comment-or-operand", message, this.engine.position.span(range), [{ message: note }]),
    );
  }
}
