// The files of a disk in the format of SpartaDOS, which SpartaDOS X and BW-DOS share.
// A file is written to free sectors, which are then marked as used; then its entry leads to them, and only then are the
// sectors of the file that it replaces released. So the order of the changes is itself safe to cut off anywhere.

import { type DiskPath, pathText, type SectorWrite } from "../../../disk.js";
import { AtariDisk, type Destination, diskFull } from "../atari-disk.js";
import { DosError } from "../dos-error.js";
import { type Container, checkSectorCount, DiskImage, type Geometry } from "../image.js";
import { diskNameOf } from "../names.js";
import { Directory, emptyDirectory, entryBytes, LONGEST_FILE, type SpartaEntry, STATUS } from "./directory.js";
import { MappedFile, sectorsNeeded } from "./mapped-file.js";
import { VERSION, Volume } from "./volume.js";

export class SpartaDisk extends AtariDisk<SpartaEntry> {
  private readonly volume = new Volume(this.image);
  protected readonly isWritable = this.volume.version !== VERSION.first;
  readonly dos = this.isWritable ? "SpartaDOS" : "SpartaDOS 1";
  private hasSafeOrder = true;

  /** Makes an empty disk, without DOS itself. */
  static format(geometry: Geometry, container: Container): SpartaDisk {
    checkSectorCount(geometry);
    const volume = Volume.format(DiskImage.blank(geometry, container));
    const content = emptyDirectory(0, "MAIN");
    volume.mark(MappedFile.create(volume, [], content, volume.freeSectors()).sectors(content.length), false);
    return new SpartaDisk(volume.image.bytes);
  }

  get freeSectorCount(): number {
    return this.volume.freeSectors().length;
  }

  list(folder?: SpartaEntry): SpartaEntry[] {
    return new Directory(this.volume, folder).entries();
  }

  /** Unlike DOS 2, SpartaDOS lets a name begin with a digit. */
  nameFor(hostPath: string): string {
    const name = diskNameOf(hostPath);
    if (/^[\w@]+(?:\.[\w@]+)?$/.test(name)) return name;
    throw new DosError("badName", `SpartaDOS cannot open ${pathText([hostPath])}: a name has letters, digits and _`);
  }

  safeWrites(): readonly SectorWrite[] | undefined {
    return this.hasSafeOrder ? this.volume.writes : undefined;
  }

  protected contentOf({ path, firstMap, length }: SpartaEntry): Uint8Array {
    return new MappedFile(this.volume, path, firstMap).read(length);
  }

  protected sectorsOf(entry: SpartaEntry): number[] {
    if (entry.isFolder) return new Directory(this.volume, entry).sectors();
    return new MappedFile(this.volume, entry.path, entry.firstMap).sectors(entry.length);
  }

  protected isFree(sector: number): boolean {
    return this.volume.isFree(sector);
  }

  protected override unlistedEntries(): SpartaEntry[] {
    const flags = { isFolder: true, isLocked: false, isTitle: false };
    const firstMap = this.volume.mainDirectory;
    return [{ name: "", path: [], ...flags, sectorCount: 0, parent: undefined, offset: 0, firstMap, length: 0 }];
  }

  protected addFile(path: DiskPath, destination: Destination<SpartaEntry>, content: Uint8Array): void {
    if (content.length > LONGEST_FILE) {
      throw new DosError("diskFull", `${pathText(path)} is too long: a file holds up to ${LONGEST_FILE} bytes`);
    }
    this.add(path, destination, content, STATUS.inUse);
  }

  protected addFolder(path: DiskPath, destination: Destination<SpartaEntry>): void {
    const parentMap = destination.folder?.firstMap ?? this.volume.mainDirectory;
    this.add(path, destination, emptyDirectory(parentMap, destination.name), STATUS.inUse | STATUS.folder);
  }

  protected release(entry: SpartaEntry): void {
    const sectors = this.sectorsOf(entry);
    new Directory(this.volume, entry.parent).deleteEntry(entry);
    this.volume.moveBootFile(entry.firstMap, 0);
    this.volume.mark(sectors, true);
  }

  private add(path: DiskPath, destination: Destination<SpartaEntry>, content: Uint8Array, status: number): void {
    const { volume } = this;
    const { folder, name, old } = destination;
    const directory = new Directory(volume, folder);
    const fileSectors = sectorsNeeded(content.length, this.image.sectorSize);
    let released = old ? this.sectorsOf(old) : [];
    let free = volume.freeSectors();
    let offset = directory.offsetFor(old);
    if (free.length < fileSectors + directory.sectorsToGrow(offset)) {
      // There is no room for both versions, so the new one overwrites the old.
      offset = old?.offset ?? offset;
      const needed = fileSectors + directory.sectorsToGrow(offset);
      free = [...released, ...free];
      if (free.length < needed) throw diskFull(path, needed, free.length);
      released = released.slice(fileSectors);
      this.hasSafeOrder = false;
    }
    const file = MappedFile.create(volume, path, content, free);
    volume.mark(file.sectors(content.length), false);
    directory.setEntry(offset, entryBytes(status, file.firstMap, content.length, name), free);
    if (old === undefined) return;
    if (offset !== old.offset) directory.deleteEntry(old);
    volume.moveBootFile(old.firstMap, file.firstMap);
    volume.mark(released, true);
  }
}
