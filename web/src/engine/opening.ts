// Files that the user opened or dropped go in, and a project comes out. Files that the current project has, or asks
// for, join it. Anything else starts a new one, whose main file is the source that includes the most of the others.

import { extensionOf, withExtension } from "../../../src/base/paths.js";
import { utf8Bytes } from "../../../src/base/text.js";
import { DIALECTS } from "../../../src/driver/registry.js";
import { SPELLINGS } from "../../../src/driver/spellings.js";
import type { FoundFile } from "../../../src/engine/files.js";
import { openDisk } from "../../../src/formats/atari/disk/open.js";
import { detokenize } from "../../../src/formats/atari/mac65/list.js";
import { isSavedFile } from "../../../src/formats/atari/mac65/saved-file.js";
import { FormatError } from "../../../src/formats/format-error.js";
import { detectFormat } from "../../../src/formats/program-file.js";
import { defaultDialectFor, disassemble } from "../../../src/tools/disassembler/disassemble.js";
import { type Project, withFiles } from "../project/project.js";
import { textOfFile } from "../project/text.js";
import { buildProject, hostOf, plainName } from "./building.js";

export interface Opened {
  readonly project: Project;
  /** Whether the files joined the current project. */
  readonly isAdded: boolean;
  /** Sentences for the user. */
  readonly notes: readonly string[];
}

/** The last five are not read, but opening one says what it is. */
const DISK_EXTENSIONS = [".atr", ".xfd", ".dcm", ".atx", ".d64", ".d71", ".d81", ".g64"];

/** A damaged file costs only itself. */
function filesOnDisk(image: Uint8Array, notes: string[]): FoundFile[] {
  const disk = openDisk(image);
  const skip = (error: unknown, what = "A folder"): [] => {
    if (!(error instanceof FormatError)) throw error;
    notes.push(`${what} is left out: ${error.message}.`);
    return [];
  };
  const entries = disk.listAll(skip).filter((entry) => !entry.isFolder && !entry.isTitle);
  return entries.flatMap((entry) => {
    const path = entry.path.join("/");
    try {
      return listed({ path, bytes: disk.read(entry) });
    } catch (error) {
      return skip(error, path);
    }
  });
}

/** A tokenized file becomes the text that MAC/65 lists, so that it can be edited. */
function listed({ path, bytes }: FoundFile): FoundFile {
  return { path, bytes: isSavedFile(bytes) ? detokenize(bytes) : bytes };
}

/** The plain names of the files that a build of the project reads or looks for. */
function soughtNames(project: Project): Set<string> {
  const names = new Set([plainName(project.main)]);
  const { read, readSimilar } = hostOf(project);
  const noting = (path: string): FoundFile | undefined => {
    names.add(plainName(path));
    return read(path);
  };
  buildProject(project, { host: { read: noting, readSimilar } });
  return names;
}

function likeliestMain(files: readonly FoundFile[], sources: readonly FoundFile[]): string {
  if (sources.length === 1) return sources[0]!.path;
  const extensions = Object.values(DIALECTS).flatMap((dialect) => dialect.extensions);
  const ranked = sources.map(({ path }) => {
    const build = buildProject({ files, main: path });
    const isNamedSo = extensions.includes(extensionOf(path).toLowerCase());
    return { path, reach: build.files.length, signs: 2 * Number(build.output.length > 0) + Number(isNamedSo) };
  });
  return ranked.sort((first, second) => second.reach - first.reach || second.signs - first.signs)[0]!.path;
}

/** Gives undefined for raw bytes, which do not say where they load. */
function disassembled({ path, bytes }: FoundFile): Project | undefined {
  const format = detectFormat(bytes, path);
  if (format === "raw") return undefined;
  const dialect = defaultDialectFor(format);
  const main = withExtension(path, SPELLINGS[dialect].extension);
  return { main, dialect, files: [{ path: main, bytes: utf8Bytes(disassemble(bytes, { format, dialect })) }] };
}

/** Adds the files if the current project has or asks for one of them. Each replaces the file with its name. */
function joined(files: readonly FoundFile[], current: Project): Project | undefined {
  const sought = soughtNames(current);
  if (!files.some(({ path }) => sought.has(plainName(path)))) return undefined;
  const { readSimilar } = hostOf(current);
  const renamed = files.map(({ path, bytes }) => ({ path: readSimilar(path)?.path ?? path, bytes }));
  return withFiles(current, renamed);
}

/** Gives undefined if none of the files is text. */
function newProject(files: readonly FoundFile[]): Project | undefined {
  const sources = files.filter(({ bytes }) => textOfFile(bytes) !== undefined);
  return sources[0] && withFiles({ files: [], main: likeliestMain(files, sources) }, files);
}

function isDisk({ path }: FoundFile): boolean {
  return DISK_EXTENSIONS.includes(extensionOf(path).toLowerCase());
}

/** Throws a FormatError that says why, if there is nothing to open. */
export function open(given: readonly FoundFile[], current: Project): Opened {
  const notes: string[] = [];
  const hasDisk = given.some(isDisk);
  const files = given.flatMap((file) => (isDisk(file) ? filesOnDisk(file.bytes, notes) : listed(file)));
  const added = hasDisk ? undefined : joined(files, current);
  const project = added ?? newProject(files);
  if (project) return { project, isAdded: added !== undefined, notes };
  if (hasDisk) throw new FormatError("there is no source on the disk");
  const disassembly = files.length === 1 && disassembled(files[0]!);
  if (disassembly) return { project: disassembly, isAdded: false, notes: ["This is its disassembly."] };
  throw new FormatError("it is no source or program, and the present source does not include it");
}
