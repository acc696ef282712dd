// Guesses which files may include a given one, so that only those need to be assembled to find out. A file is a
// candidate if it holds the name of the file, or of another candidate.

import { append } from "../../base/groups.js";
import { baseName, extensionOf, folderOf, isAbsolute, withExtension } from "../../base/paths.js";
import { displayText } from "../../base/text.js";
import { DIALECTS } from "../../driver/registry.js";
import { type Contents, parentOf, readQuietly } from "./contents.js";

export const SOURCE_EXTENSIONS: ReadonlySet<string> = new Set([
  ...Object.values(DIALECTS).flatMap(({ extensions }) => extensions),
  ...[".asm", ".s", ".inc", ".i", ".i65", ".h", ".def", ".mac"],
]);
const NOT_SEARCHED = /^(?:\.|node_modules\/)/;
/** The search goes outwards from the file, and gives up here: the workspace may be a whole home folder. */
const MOST_FOLDERS = 1000;
/** A word that may end the name of a file: an extension follows it, or a quote. */
const NAME_END = /(?<![\p{L}\p{N}_-])([\p{L}\p{N}_-]*)(?=(\.[\p{L}\p{N}_-]+)|['"])/gu;

/** In `icl 'lib/hero.asx'` this finds `hero.asx`, and some words that no source is likely to be called. */
function nameEndsIn(text: string): string[] {
  return Array.from(text.matchAll(NAME_END), ([, word, extension = ""]) => word + extension);
}

function distance(from: string, to: string): number {
  const [first, second] = [from.split("/").slice(0, -1), to.split("/").slice(0, -1)];
  let shared = 0;
  while (shared < first.length && first[shared] === second[shared]) shared++;
  return first.length + second.length - 2 * shared;
}

interface SourceText {
  readonly stamp: string | undefined;
  /** The text is in lower case. */
  readonly text: string;
  readonly nameEnds: ReadonlySet<string>;
}

/** The folders and files that have been searched during one message. */
class Index {
  readonly folders = new Set<string>();
  readonly texts = new Map<string, string>();
  readonly byNameEnd = new Map<string, string[]>();
  readonly byIdentity = new Map<string, string[]>();
}

export class Includers {
  private readonly texts = new Map<string, SourceText>();
  private readonly index: () => Index;

  constructor(private readonly contents: Contents) {
    this.index = contents.perMessage(() => {
      const index = new Index();
      for (const path of contents.openPaths) this.add(path, index);
      return index;
    });
  }

  /** Lists likely main files first: those that no other file names, and among them the open and the near ones. */
  candidates(path: string, root: string | undefined): string[] {
    if (!isAbsolute(path)) return [];
    this.searchAround(folderOf(path), root);
    const own = new Set([path, ...this.pathsOf(path)]);
    const found = new Set([path]);
    const named = new Set<string>();
    for (const included of found) {
      const paths = new Set([included, ...this.pathsOf(included)]);
      for (const source of [...paths].flatMap((each) => this.sourcesNaming(each))) {
        if (paths.has(source)) continue;
        found.add(source);
        named.add(included);
      }
    }
    const candidates = [...found].filter((source) => !own.has(source));
    const rank = (source: string): number => (this.contents.documentAt(source) ? -1 : distance(path, source));
    const outermost = candidates.filter((source) => !named.has(source)).sort((a, b) => rank(a) - rank(b));
    return [...outermost, ...candidates.filter((source) => named.has(source)).reverse()];
  }

  /** Finds the sources that are this very file, perhaps as a link with another name. */
  private pathsOf(path: string): readonly string[] {
    return this.index().byIdentity.get(this.contents.identityOf(path)) ?? [];
  }

  private sourcesNaming(path: string): string[] {
    const { texts, byNameEnd } = this.index();
    const name = baseName(path).toLowerCase();
    // A name without an extension need have nothing after it, as in `.include #D:LIB`.
    if (extensionOf(name) === "") return [...texts.keys()].filter((source) => texts.get(source)!.includes(name));
    return [name, withExtension(name, "'")].flatMap((spelling) => byNameEnd.get(nameEndsIn(spelling).at(-1)!) ?? []);
  }

  /** Outside a workspace, only the file's folder and the one above are looked at. */
  private searchAround(own: string, root: string | undefined): void {
    const index = this.index();
    if (root !== undefined && index.folders.has(own)) return;
    const folders = new Set(root === undefined ? [own, parentOf(own) || own] : [own]);
    for (const folder of folders) {
      if (root !== undefined && folder.length > root.length) folders.add(parentOf(folder));
      if (index.folders.has(folder)) continue;
      const isGrowing = root !== undefined && folders.size < MOST_FOLDERS;
      index.folders.add(folder);
      for (const name of this.contents.list(folder)) {
        if (NOT_SEARCHED.test(name)) continue;
        if (name.endsWith("/") && isGrowing) folders.add(folder + name);
        else if (SOURCE_EXTENSIONS.has(extensionOf(name).toLowerCase())) this.add(folder + name, index);
      }
    }
  }

  private add(path: string, index: Index): void {
    if (index.texts.has(path)) return;
    const { text, nameEnds } = this.textOf(path);
    index.texts.set(path, text);
    append(index.byIdentity, this.contents.identityOf(path), path);
    for (const nameEnd of nameEnds) append(index.byNameEnd, nameEnd, path);
  }

  private textOf(path: string): SourceText {
    const stamp = this.contents.stampOf(path);
    const known = this.texts.get(path);
    if (known && known.stamp === stamp) return known;
    const file = readQuietly(this.contents, path);
    const text = file ? displayText(file.bytes).toLowerCase() : "";
    const fresh = { stamp, text, nameEnds: new Set(nameEndsIn(text)) };
    this.texts.set(path, fresh);
    return fresh;
  }
}
