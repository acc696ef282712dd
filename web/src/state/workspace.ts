// The project, and which part of it is on the screen.

import { batch, computed, signal } from "@preact/signals";
import type { SourceLocation } from "../../../src/diagnostics/presentation.js";
import { EXAMPLES } from "../project/examples.js";
import { fileAt, type Project } from "../project/project.js";
import { notice } from "./notices.js";

export const PANELS = ["Memory", "Symbols", "Tests"] as const;
export type Panel = (typeof PANELS)[number];
/** A phone has room for one of these. A wide screen shows the source, the run and one panel. */
export const VIEWS = ["Source", "Run", ...PANELS] as const;
export type View = (typeof VIEWS)[number];

export type Destination = Pick<SourceLocation, "file" | "line"> & Partial<SourceLocation>;

export const project = signal<Project>(EXAMPLES[0]!.project);
export const openPath = signal<string | undefined>(undefined);
export const openFile = computed(
  () => fileAt(project.value, openPath.value ?? "") ?? fileAt(project.value, project.value.main)!,
);
export const view = signal<View>("Source");
export const panel = signal<Panel>("Memory");
/** Where the editor was last asked to put its cursor. */
export const destination = signal<Destination | undefined>(undefined);
/** The address that the memory panel was last asked for. */
export const watchedAddress = signal<number | undefined>(undefined);

export function show(next: View): void {
  batch(() => {
    view.value = next;
    if (next !== "Source" && next !== "Run") panel.value = next;
  });
}

export function goTo(place: Destination): void {
  if (fileAt(project.value, place.file) === undefined) return;
  batch(() => {
    openPath.value = place.file;
    view.value = "Source";
  });
  destination.value = { ...place };
}

export function changeProject(changes: Partial<Project>): void {
  project.value = { ...project.value, ...changes };
}

/** Makes a change that discards text. Unless that was an untouched example, one click brings it back. */
export function replaceProject(next: Project, text: string): void {
  const earlier = project.value;
  const isOwnWork = !EXAMPLES.some((example) => example.project.files === earlier.files);
  batch(() => {
    project.value = next;
    openPath.value = undefined;
    watchedAddress.value = undefined;
    view.value = "Source";
    notice.value = {
      text,
      undo: isOwnWork ? () => replaceProject(earlier, `Went back to ${earlier.main}.`) : undefined,
    };
  });
}
