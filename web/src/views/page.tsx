// The whole page, and what lies over it: the notice, and the veil that shows while files are dragged.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { notice } from "../state/notices.js";
import { openFiles } from "../state/transfers.js";
import { PANELS, panel, show, VIEWS, view } from "../state/workspace.js";
import { Button, Switcher } from "./controls.js";
import { Diagnostics } from "./diagnostics.js";
import { Header } from "./header.js";
import { Machine } from "./machine.js";
import { Memory } from "./memory.js";
import { Source } from "./source.js";
import { Symbols } from "./symbols.js";
import { Tests } from "./tests.js";

const PANEL_VIEWS = { Memory, Symbols, Tests };
const NOTICE_MS = 5000;

function closeNotice(): void {
  notice.value = undefined;
}

function NoticeBar(): JSX.Element {
  const shown = notice.value;
  useEffect(() => {
    if (shown === undefined || shown.isFailure || shown.undo) return undefined;
    const timer = setTimeout(closeNotice, NOTICE_MS);
    return () => clearTimeout(timer);
  }, [shown]);
  return (
    <div class="notices" role="status" aria-label="Notice">
      {shown && (
        <div class={shown.isFailure ? "notice failure" : "notice"}>
          <p>{shown.text}</p>
          {shown.undo && <Button icon="back" label="Undo" onClick={shown.undo} />}
          <Button icon="cross" label="Close" look="bare" onClick={closeNotice} />
        </div>
      )}
    </div>
  );
}

function DropVeil(): JSX.Element | null {
  const isDragging = useSignal(false);
  useEffect(() => {
    const follow = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      // Else the editor would paste the file's text, or the browser would leave the page for it.
      event.preventDefault();
      event.stopPropagation();
      isDragging.value = event.type === "dragover";
      if (event.type === "drop") openFiles([...event.dataTransfer.files]);
    };
    for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, follow, { capture: true });
  }, []);
  return isDragging.value ? <div class="veil">Drop sources, a tokenized file, a disk image or a program</div> : null;
}

export function Page(): JSX.Element {
  const PanelView = PANEL_VIEWS[panel.value];
  return (
    <div class="page" data-view={view.value}>
      <Header />
      <main>
        <section class="card work" aria-label="Editor">
          <Source />
          <Diagnostics />
        </section>
        <Machine />
        <section class="card inspector" aria-label={panel.value}>
          <Switcher label="Panels" names={PANELS} current={panel.value} onChoose={show} />
          <div class="panel">
            <PanelView />
          </div>
        </section>
      </main>
      <Switcher label="Views" names={VIEWS} current={view.value} onChoose={show} />
      <NoticeBar />
      <DropVeil />
    </div>
  );
}
