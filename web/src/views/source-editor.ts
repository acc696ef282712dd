// Binds CodeMirror to the page's state: the open file goes in, with what the engine says of it, and edits come out.

import { EditorState } from "@codemirror/state";
import { EditorView, type ViewUpdate } from "@codemirror/view";
import { computed, effect } from "@preact/signals";
import type { FoundFile } from "../../../src/engine/files.js";
import { assistance, type Position } from "../editor/assistance.js";
import { setColours } from "../editor/colours.js";
import { breakpointLines, setCurrentLine } from "../editor/debugging.js";
import { applyFix, setDiagnosticMarks } from "../editor/diagnostics.js";
import { setListing } from "../editor/listing.js";
import { rangeOf } from "../editor/positions.js";
import { SETUP } from "../editor/setup.js";
import type { Fix, Point } from "../engine/assistance.js";
import { engine } from "../engine/client.js";
import { withFiles } from "../project/project.js";
import { bytesOfText, type Encoding, textOfFile } from "../project/text.js";
import { assembled, freshReport, shownReport } from "../state/assembly.js";
import { breakpoints, currentPlace } from "../state/machine.js";
import { outcomes } from "../state/tests.js";
import { destination, goTo, openFile, project } from "../state/workspace.js";

/** A file's cursor, history and breakpoints last as long as any project holds the file. */
const states = new WeakMap<FoundFile, EditorState>();
const editor = new EditorView();

/** Waits until the engine has the text that the position is in. */
async function pointAt(position: Position): Promise<Point> {
  const file = openFile.value.path;
  await assembled();
  return { file, ...position };
}

const ASSISTANCE = assistance({
  explain: async (position) => engine.explain(await pointAt(position)),
  complete: async (position) => engine.complete(await pointAt(position)),
  async goToDefinition(position) {
    const place = await engine.define(await pointAt(position));
    if (place) goTo(place);
  },
});

function noteUpdate({ state, docChanged }: ViewUpdate, encoding: Encoding): void {
  const shown = openFile.peek();
  const file = docChanged ? { path: shown.path, bytes: bytesOfText({ text: state.doc.toString(), encoding }) } : shown;
  states.set(file, state);
  breakpoints.set(file, breakpointLines(state));
  if (docChanged) project.value = withFiles(project.peek(), [file]);
}

/** Gives undefined for a file that is not text. */
function stateOf(file: FoundFile): EditorState | undefined {
  if (states.has(file)) return states.get(file);
  const content = textOfFile(file.bytes);
  if (content === undefined) return undefined;
  const listener = EditorView.updateListener.of((update) => {
    if (update.transactions.length > 0) noteUpdate(update, content.encoding);
  });
  const state = EditorState.create({ doc: content.text, extensions: [ASSISTANCE, SETUP, listener] });
  states.set(file, state);
  return state;
}

export const isTextOpen = computed(() => stateOf(openFile.value) !== undefined);

/** Reading this inside an effect puts the open file into the editor first. Undefined if it is not text. */
function shownPath(): string | undefined {
  const state = stateOf(openFile.value);
  if (state && state !== editor.state) editor.setState(state);
  return state && openFile.value.path;
}

function annotate(): void {
  const [path, report] = [shownPath(), freshReport.value];
  if (path === undefined || report === undefined) return;
  const { tokens = [], lines = [] } = report.annotations.get(path) ?? {};
  editor.dispatch({ effects: [setColours(editor.state.doc, tokens), setListing(editor.state.doc, lines)] });
}

function markDiagnostics(): void {
  const [path, report] = [shownPath(), shownReport.value];
  if (path === undefined || report === undefined || report !== freshReport.value) return;
  const diagnostics = [...report.diagnostics, ...outcomes.value.flatMap(({ failure }) => failure ?? [])];
  const here = diagnostics.filter(({ file }) => file === path);
  editor.dispatch(...setDiagnosticMarks(editor.state, here));
}

function markCurrentLine(): void {
  const [path, place] = [shownPath(), currentPlace.value];
  if (path === undefined) return;
  editor.dispatch({ effects: setCurrentLine(editor.state.doc, place?.file === path ? place.line : undefined) });
}

function moveCursor(): void {
  const place = destination.value;
  if (place === undefined) return;
  const { from, to } = rangeOf(editor.state.doc, place);
  editor.dispatch({ selection: { anchor: from, head: to }, effects: EditorView.scrollIntoView(from, { y: "center" }) });
  // On a phone the editor is still hidden.
  requestAnimationFrame(() => editor.focus());
}

export function mend(fix: Fix): void {
  goTo(fix);
  if (shownReport.value === freshReport.value) applyFix(editor, fix);
}

/** The page calls this once, and keeps the editor for as long as it lives. */
export function mountEditor(parent: HTMLElement): void {
  parent.append(editor.dom);
  for (const follow of [annotate, markDiagnostics, markCurrentLine, moveCursor]) effect(follow);
}
