// The ways into and out of the page: files, downloads, links and the browser's storage. None of them is the network.

import { effect } from "@preact/signals";
import { LIMITS, TOO_LARGE } from "../../../src/base/limits.js";
import { plural } from "../../../src/base/text.js";
import type { FoundFile } from "../../../src/engine/files.js";
import { engine } from "../engine/client.js";
import type { Product } from "../engine/products.js";
import { pack, unpack } from "../project/packing.js";
import type { Project } from "../project/project.js";
import { notice, reportFailure } from "./notices.js";
import { project, replaceProject } from "./workspace.js";

const LINK_PREFIX = "#program=";
const STORAGE_KEY = "poly65.project";
const SAVE_DELAY_MS = 400;
/** Chromium refuses a URL that is longer than this. */
const LONGEST_LINK = 2_000_000;

async function contentOf(file: File): Promise<FoundFile> {
  if (file.size > LIMITS.fileBytes) throw new Error(TOO_LARGE);
  return { path: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
}

export async function openFiles(files: readonly File[]): Promise<void> {
  if (files.length === 0) return;
  const what = files.length === 1 ? files[0]!.name : plural(files.length, "file");
  try {
    const opened = await engine.open(await Promise.all(files.map(contentOf)), project.value);
    replaceProject(opened.project, [`${opened.isAdded ? "Added" : "Opened"} ${what}.`, ...opened.notes].join(" "));
  } catch (error) {
    reportFailure(`Cannot open ${what}`, error);
  }
}

export async function download(product: Product): Promise<void> {
  try {
    const { path, bytes } = await engine.produce(project.value, product);
    const href = URL.createObjectURL(new Blob([bytes.slice()], { type: "application/octet-stream" }));
    Object.assign(document.createElement("a"), { href, download: path }).click();
    setTimeout(() => URL.revokeObjectURL(href));
  } catch (error) {
    reportFailure("Cannot make the file", error);
  }
}

export async function share(): Promise<void> {
  const link = new URL(LINK_PREFIX + pack(project.value), location.href).href;
  if (link.length > LONGEST_LINK) return reportFailure("Cannot make a link", "the files are too large for one");
  history.replaceState(null, "", link);
  try {
    await navigator.clipboard.writeText(link);
    notice.value = { text: "Copied a link that holds the source." };
  } catch {
    notice.value = { text: "The link in the address bar now holds the source." };
  }
}

/** Storage may be switched off or damaged. The page then starts with its example. */
function restore(): void {
  try {
    const stored = localStorage.getItem(STORAGE_KEY);
    if (stored !== null) project.value = unpack(stored);
  } catch {}
}

/** The project that needs no saving: the one in storage, or the one in the link that the page was opened with. */
let kept: Project | undefined;
let hasWarned = false;

function save(): void {
  if (kept === project.value) return;
  kept = project.value;
  try {
    localStorage.setItem(STORAGE_KEY, pack(kept));
  } catch {
    if (!hasWarned) reportFailure("The browser cannot keep this program", "download the source before you leave");
    hasWarned = true;
  }
}

/** Only looking at a link leaves the user's own program in storage. */
function followLink(): void {
  if (!location.hash.startsWith(LINK_PREFIX)) return;
  save();
  try {
    const linked = unpack(location.hash.slice(LINK_PREFIX.length));
    if (pack(linked) === pack(project.value)) return;
    kept = linked;
    replaceProject(linked, "Opened a shared program.");
  } catch (error) {
    reportFailure("Cannot open the link", error);
  }
}

/** Takes the project from the link or from the last visit, and stores every change for the next. */
export function keepProject(): void {
  restore();
  kept = project.value;
  followLink();
  effect(() => {
    if (project.value === kept) return undefined;
    // A reload must not bring back what the link holds.
    if (location.hash !== "") history.replaceState(null, "", location.pathname + location.search);
    const timer = setTimeout(save, SAVE_DELAY_MS);
    return () => clearTimeout(timer);
  });
  addEventListener("pagehide", save);
  addEventListener("hashchange", followLink);
}
