// What every editor of the page has.

import { defaultKeymap, history, historyKeymap, indentLess, insertTab } from "@codemirror/commands";
import { lintKeymap } from "@codemirror/lint";
import { highlightSelectionMatches, search, searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import { drawSelection, EditorView, highlightActiveLine, highlightSpecialChars, keymap } from "@codemirror/view";
import { colours } from "./colours.js";
import { debugging } from "./debugging.js";
import { lineMessages } from "./diagnostics.js";
import { listing } from "./listing.js";

/** The usual Enter indents anew with blanks, and drops those of an empty line. Here a line's start has meaning. */
function breakLine(view: EditorView): boolean {
  const { from } = view.state.selection.main;
  const line = view.state.doc.lineAt(from);
  const indent = /^[ \t]*/.exec(line.text.slice(0, from - line.from))![0];
  view.dispatch(view.state.replaceSelection(`\n${indent}`), { scrollIntoView: true, userEvent: "input" });
  return true;
}

export const SETUP: Extension = [
  debugging,
  listing,
  colours,
  lineMessages,
  history(),
  drawSelection(),
  highlightActiveLine(),
  highlightSpecialChars(),
  highlightSelectionMatches(),
  search({ top: true }),
  EditorState.tabSize.of(8),
  EditorView.contentAttributes.of({ "aria-label": "Source", tabindex: "0" }),
  keymap.of([
    { key: "Enter", run: breakLine },
    { key: "Tab", run: insertTab, shift: indentLess },
    ...defaultKeymap,
    ...historyKeymap,
    ...searchKeymap,
    ...lintKeymap,
  ]),
];
