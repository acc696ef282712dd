// Errors in place: the span is underlined, the message follows its line, and the notes and the fix show on hover.

import { type Diagnostic as Mark, setDiagnostics } from "@codemirror/lint";
import type { EditorState, Extension, TransactionSpec } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";
import type { Fix } from "../engine/assistance.js";
import type { ShownDiagnostic } from "../engine/report.js";
import { Layer } from "./layer.js";
import { rangeOf } from "./positions.js";

const messages = new Layer<Decoration>();

export const lineMessages: Extension = [messages.field, EditorView.decorations.from(messages.field)];

export function applyFix(view: EditorView, fix: Fix): void {
  const { from, to } = rangeOf(view.state.doc, fix);
  view.dispatch({ changes: { from, to, insert: fix.text }, selection: { anchor: from + fix.text.length } });
  view.focus();
}

function markOf(state: EditorState, diagnostic: ShownDiagnostic): Mark {
  const { severity, code, message, notes, fix } = diagnostic;
  const mend = (view: EditorView): void => {
    if (fix && view.state.doc === state.doc) applyFix(view, fix);
  };
  return {
    ...rangeOf(state.doc, diagnostic),
    severity,
    source: code,
    message: [message, ...notes.map((note) => note.message)].join("\n"),
    actions: fix ? [{ name: fix.title, apply: mend }] : [],
  };
}

export function setDiagnosticMarks(state: EditorState, diagnostics: readonly ShownDiagnostic[]): TransactionSpec[] {
  const firstOnLine = new Map(diagnostics.toReversed().map((diagnostic) => [diagnostic.line, diagnostic]));
  const tails = [...firstOnLine.values()].map(({ line, severity, message }) => {
    const tail = Decoration.line({ class: `has-${severity}`, attributes: { "data-message": message } });
    return tail.range(rangeOf(state.doc, { line }).from);
  });
  const marks = diagnostics.map((diagnostic) => markOf(state, diagnostic));
  return [setDiagnostics(state, marks), { effects: messages.replace.of(Decoration.set(tails, true)) }];
}
