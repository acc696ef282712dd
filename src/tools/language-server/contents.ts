// The files as the user sees them: a buffer that is open in the editor hides the file that it came from.
// Paths are absolute and have forward slashes. A buffer that has no file yet goes by its URI. One file may have many
// paths, through links or on a disk that ignores letter case, but it has one URI.

import type { TextDocuments } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { URI, Utils } from "vscode-uri";
import { memoized } from "../../base/memoized.js";
import { baseName, folderOf, isAbsolute } from "../../base/paths.js";
import { latin1Bytes, utf8Bytes, utf8Text } from "../../base/text.js";
import type { FoundFile, Host } from "../../engine/files.js";
import { sourceBytes } from "../../source/encoding.js";
import { type Disk, DiskView } from "./disk-view.js";

export function pathOf(uri: string): string {
  const parsed = URI.parse(uri);
  return parsed.scheme === "file" ? Utils.resolvePath(parsed).fsPath.replaceAll("\\", "/") : uri;
}

/** Removes `.` and `..`, so that a file has one path however a source spells it. */
export function normalPath(path: string): string {
  return isAbsolute(path) ? pathOf(URI.file(path).toString()) : path;
}

export function parentOf(folder: string): string {
  return folderOf(folder.slice(0, -1));
}

/** Gives undefined for a file that cannot be read, whatever the reason. */
export function readQuietly(host: Host, path: string): FoundFile | undefined {
  try {
    return host.read(path);
  } catch {
    return undefined;
  }
}

interface OpenBuffer {
  readonly document: TextDocument;
  /** Whether its file is in a code page. Then a character is one byte of a string, not two or three. */
  readonly isEightBit: boolean;
  readonly stamp: string;
}

export class Contents implements Host {
  /** The editor's folders. Each ends in a slash. */
  roots: readonly string[] = [];
  /** Counts the times that files may have changed. */
  private moment = 0;
  private readonly buffers = new Map<string, OpenBuffer>();
  /** The path that is shown for each file that is not open, by the file's identity. */
  private readonly shownPaths = new Map<string, string>();
  private readonly view = this.perMessage(() => new DiskView(this.disk));
  private readonly uris = this.perMessage(() =>
    memoized((path: string) => URI.file(this.shownPathOf(path)).toString()),
  );
  /** An editor that saves by renaming gives a file a new identity, so a buffer cannot keep the one that it had. */
  private readonly buffersByIdentity = this.perMessage(
    () => new Map([...this.buffers].map(([path, buffer]) => [this.identityOf(path), buffer])),
  );
  /** Maps the real paths of the editor's folders to the paths that the editor uses, which may be links. */
  private readonly editorFolders = this.perMessage(() => {
    const folders = new Set([...this.roots, ...this.openPaths.filter(isAbsolute).map(folderOf)]);
    for (const folder of folders) if (isAbsolute(parentOf(folder))) folders.add(parentOf(folder));
    return new Map([...folders].reverse().map((folder) => [this.realPath(folder).replace(/\/?$/, "/"), folder]));
  });

  constructor(
    readonly disk: Disk,
    documents: TextDocuments<TextDocument>,
  ) {
    let changes = 0;
    documents.onDidChangeContent(({ document }) => {
      const path = pathOf(document.uri);
      const isEightBit = this.buffers.get(path)?.isEightBit ?? this.isEightBit(path);
      this.buffers.set(path, { isEightBit, document, stamp: `change ${changes++}` });
      this.invalidate();
    });
    documents.onDidClose(({ document }) => {
      this.buffers.delete(pathOf(document.uri));
      this.invalidate();
    });
  }

  /** Drops the cached values. It is called before each piece of work, since files may have changed unannounced. */
  invalidate(): void {
    this.moment++;
  }

  /** This must be called when files may have been moved. */
  forgetPaths(): void {
    this.shownPaths.clear();
  }

  /** Caches a value from its first use until `invalidate`. */
  perMessage<Value>(make: () => Value): () => Value {
    let kept: { readonly moment: number; readonly value: Value } | undefined;
    return () => {
      if (kept?.moment !== this.moment) kept = { moment: this.moment, value: make() };
      return kept.value;
    };
  }

  get openPaths(): string[] {
    return [...this.buffers.keys()];
  }

  documentAt(path: string): TextDocument | undefined {
    return this.bufferAt(path)?.document;
  }

  /** All paths of a file give one URI, so that no edit is made twice. An open file keeps the editor's spelling. */
  uriOf(path: string): string {
    return this.documentAt(path)?.uri ?? this.uris()(path);
  }

  /** Gives a key that is the same for all paths of one file. */
  identityOf(path: string): string {
    if (!isAbsolute(path)) return path;
    return this.view().statusOf(path)?.identity ?? `${this.realPath(folderOf(path))}/${baseName(path)}`;
  }

  stampOf(path: string): string | undefined {
    return this.bufferAt(path)?.stamp ?? (isAbsolute(path) ? this.view().statusOf(path)?.stamp : undefined);
  }

  /** The names of folders end in a slash. */
  list(folder: string): ReadonlySet<string> {
    return this.view().list(folder);
  }

  read(written: string): FoundFile | undefined {
    const path = normalPath(written);
    const buffer = this.bufferAt(path);
    // Reading a device or a pipe could block, or swallow the editor's own messages.
    if (buffer === undefined) return this.stampOf(path) === undefined ? undefined : this.disk.read(path);
    const text = buffer.document.getText();
    return { path, bytes: buffer.isEightBit ? latin1Bytes(text.replace(/[^\0-\xff]/g, "?")) : utf8Bytes(text) };
  }

  readSimilar(path: string): FoundFile | undefined {
    const found = isAbsolute(path) ? this.disk.similarPath(normalPath(path)) : undefined;
    return found === undefined ? undefined : this.read(found);
  }

  private realPath(path: string): string {
    return normalPath(this.view().realPath(path));
  }

  /** Hard links have no path that is more real than another, so the first that is met is kept. */
  private shownPathOf(path: string): string {
    const identity = this.identityOf(path);
    const known = this.shownPaths.get(identity);
    if (known !== undefined && this.identityOf(known) === identity) return known;
    const real = this.realPath(path);
    let folder = folderOf(real);
    while (isAbsolute(folder) && !this.editorFolders().has(folder)) folder = parentOf(folder);
    const editorFolder = this.editorFolders().get(folder);
    const shown = editorFolder === undefined ? real : this.view().asListed(editorFolder, real.slice(folder.length));
    this.shownPaths.set(identity, shown);
    return shown;
  }

  private bufferAt(path: string): OpenBuffer | undefined {
    return this.buffers.get(path) ?? this.buffersByIdentity().get(this.identityOf(path));
  }

  private isEightBit(path: string): boolean {
    const saved = readQuietly(this, path);
    return saved !== undefined && utf8Text(sourceBytes(saved.bytes)) === undefined;
  }
}
