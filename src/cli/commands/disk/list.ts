// poly65 disk list: a table of the files, and a line on the disk itself.

import { plural } from "../../../base/text.js";
import { isAtasciiText } from "../../../formats/atari/atascii.js";
import { isSavedFile } from "../../../formats/atari/mac65/saved-file.js";
import { isXex } from "../../../formats/atari/xex.js";
import { startsWithSysLine } from "../../../formats/commodore/prg.js";
import { type Disk, type DiskEntry, pathText } from "../../../formats/disk.js";
import { print } from "../../system/streams.js";
import { Selection } from "./selection.js";

function kindOf(content: Uint8Array): string {
  if (isXex(content) || startsWithSysLine(content)) return "executable";
  if (isSavedFile(content)) return "MAC/65 source";
  return isAtasciiText(content) ? "text" : "data";
}

function sizeAndKind(selection: Selection, entry: DiskEntry): [string, string] {
  if (entry.isFolder) return ["", "folder"];
  if (entry.isTitle) return ["", "title"];
  const content = selection.read(entry);
  return content ? [String(content.length), kindOf(content)] : ["", "damaged"];
}

export function describeDisk({ description, freeSectorCount }: Disk): string {
  return `${description}, ${plural(freeSectorCount, "free sector")}`;
}

export function listFiles(image: string, names: string[]): number {
  const selection = new Selection(image, names);
  const { entries, disk } = selection;
  const width = entries.reduce((widest, entry) => Math.max(widest, pathText(entry.path).length), "FILENAME.EXT".length);
  const row = (name: string, sectors: string, bytes: string, kind: string): void =>
    print(`${name.padEnd(width)}  ${sectors.padStart(7)}  ${bytes.padStart(8)}  ${kind}`);
  if (entries.length > 0) row("Name", "Sectors", "Bytes", "Kind");
  for (const entry of entries) {
    const [bytes, kind] = sizeAndKind(selection, entry);
    row(pathText(entry.path), String(entry.sectorCount), bytes, entry.isLocked ? `${kind}, locked` : kind);
  }
  print(`${plural(entries.filter((entry) => !entry.isFolder).length, "file")}; ${describeDisk(disk)}`);
  return selection.exitStatus;
}
