// The script inside the screen's panel. Pictures come in as messages, and the keyboard goes out as messages.

/// <reference lib="dom" />

import type { Input } from "../../../src/machines/hardware/types.js";
import type { PictureBody } from "../../../src/tools/debug-adapter/screen-protocol.js";
import { Controls } from "./controls.js";

declare function acquireVsCodeApi(): { postMessage(message: Input | "ready" | "shown"): void };

const ARROW_USES = [
  { label: "move the first stick", port: 0 },
  { label: "move the second stick", port: 1 },
  { label: "move the cursor", port: undefined },
];

const editor = acquireVsCodeApi();
const controls = new Controls();
const image = document.querySelector("img")!;
const choice = document.querySelector("select")!;

function send(inputs: readonly Input[]): void {
  for (const input of inputs) editor.postMessage(input);
}

window.addEventListener("message", ({ data }: MessageEvent<PictureBody>) => {
  image.src = `data:image/png;base64,${data.png}`;
  document.querySelector("output")!.value = `frame ${data.frame}`;
  requestAnimationFrame(() => editor.postMessage("shown"));
});
window.addEventListener("focus", () => image.focus());

image.addEventListener("keydown", (event) => {
  // Shift and Tab lead out of the picture, for those who have no mouse.
  const isEditors = event.metaKey || (event.shiftKey && (event.key === "Tab" || event.ctrlKey));
  const inputs = isEditors ? undefined : controls.press(event);
  if (inputs === undefined) return;
  event.preventDefault();
  event.stopPropagation();
  send(inputs);
});
image.addEventListener("keyup", ({ code }) => send(controls.release(code)));
image.addEventListener("blur", () => send(controls.releaseAll()));

choice.append(...ARROW_USES.map(({ label }) => new Option(label)));
choice.addEventListener("change", () => {
  controls.port = ARROW_USES[choice.selectedIndex]!.port;
});
editor.postMessage("ready");
