// The keys that work anywhere on the page. The buttons and the list of keys read this table too.

import { move, runOrPause, stop } from "./machine.js";
import { runTests } from "./tests.js";
import { download } from "./transfers.js";

export interface Shortcut {
  /** "Ctrl" is also the Command key. */
  readonly keys: string;
  readonly help: string;
  act(): void;
}

export const SHORTCUTS = {
  run: { keys: "Ctrl+Enter", help: "Run or pause", act: runOrPause },
  step: { keys: "F11", help: "Step", act: () => move("step") },
  over: { keys: "F10", help: "Step over a call", act: () => move("over") },
  back: { keys: "F7", help: "Step back", act: () => move("back") },
  line: { keys: "Shift+F11", help: "Step a line", act: () => move("line") },
  overLine: { keys: "Shift+F10", help: "Step over a line", act: () => move("overLine") },
  backLine: { keys: "Shift+F7", help: "Step back a line", act: () => move("backLine") },
  stop: { keys: "Shift+F5", help: "Stop", act: stop },
  test: { keys: "Ctrl+Shift+Enter", help: "Run the tests", act: runTests },
  save: { keys: "Ctrl+S", help: "Download the source", act: () => download({ kind: "source" }) },
} satisfies Record<string, Shortcut>;

export function obeyShortcut(event: KeyboardEvent): void {
  const modifiers = [(event.ctrlKey || event.metaKey) && "Ctrl", event.altKey && "Alt", event.shiftKey && "Shift"];
  const pressed = [...modifiers.filter(Boolean), event.key].join("+").toLowerCase();
  const shortcut = Object.values(SHORTCUTS).find(({ keys }) => keys.toLowerCase() === pressed);
  if (shortcut === undefined) return;
  event.preventDefault();
  event.stopPropagation();
  shortcut.act();
}
