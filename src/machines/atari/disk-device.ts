// The handler of D:, with the commands and the answers of DOS 2.

import { latin1Bytes, latin1Text } from "../../base/text.js";
import { DosError } from "../../formats/atari/disk/dos-error.js";
import { diskNameOf, hasWildcard } from "../../formats/atari/disk/names.js";
import type { Chip } from "../cpu/chip.js";
import type { FileSystem } from "../simulator.js";
import { END_OF_LINE, FIELD, FIRST_BLOCK, OPEN, Status, workingByte, workingWord } from "./control-block.js";
import type { Device } from "./devices.js";
import { OpenFile } from "./open-file.js";

const COMMAND = { rename: 32, delete: 33, lock: 35, unlock: 36, point: 37, note: 38 } as const;
const FORMAT_COMMANDS = [253, 254];
const FILE_MODES = [OPEN.read, OPEN.write, OPEN.write | OPEN.append, OPEN.read | OPEN.write];
const CYCLES_PER_ACCESS = 10_000;
const LONGEST_NAME = 128;
/** NOTE and POINT count in the sectors of a single-density disk, as if the file began at sector 1. */
const BYTES_PER_SECTOR = 125;
/** A file name ends at the first character that it cannot hold. */
const FILE_NAME = /^.\d?:[\w@.*?>:/\\-]*/;
const LAST_PART = /[^>:/\\]*$/;

/** Makes a key that is the same for every spelling of a file that the pattern has matched. */
function keyOf(pattern: string, name: string): string {
  return (pattern.replace(/^D:/, "D1:").replace(LAST_PART, "") + name).toUpperCase();
}

export class DiskDevice implements Device {
  /** The open files, by the value of X that selects their control block. */
  private readonly openFiles = new Map<number, OpenFile>();
  /** The files that the program has locked. The locks last for the run, and leave the user's files as they are. */
  private readonly locks = new Set<string>();

  constructor(
    private readonly cpu: Chip,
    private readonly files: FileSystem,
  ) {}

  open(): Status {
    this.close();
    const [name] = this.access();
    const mode = workingByte(this.cpu, "aux1");
    if (!(mode & OPEN.directory) && !FILE_MODES.includes(mode)) return Status.BadDiskCommand;
    this.openFiles.set(this.cpu.x, this.fileFor(name, mode));
    return Status.Done;
  }

  close(): Status {
    const file = this.openFiles.get(this.cpu.x);
    this.openFiles.delete(this.cpu.x);
    file?.flush();
    return Status.Done;
  }

  get(): Status {
    return this.openFiles.get(this.cpu.x)?.get((byte) => (this.cpu.a = byte)) ?? Status.NotOpen;
  }

  put(): Status {
    return this.openFiles.get(this.cpu.x)?.put(this.cpu.a) ?? Status.NotOpen;
  }

  status(): Status {
    if (this.openFiles.has(this.cpu.x)) return Status.Done;
    const [name] = this.access();
    this.existing(name);
    this.refuseIfLocked(name);
    return Status.Done;
  }

  special(): Status {
    const command = workingByte(this.cpu, "command");
    if (command === COMMAND.note || command === COMMAND.point) return this.seek(command);
    if (FORMAT_COMMANDS.includes(command)) return Status.NotImplemented;
    if (!Object.values<number>(COMMAND).includes(command)) return Status.BadDiskCommand;
    const [name, rest] = this.access();
    if (command === COMMAND.rename) this.rename(name, /^[ ,]([\w@.-]+)/.exec(rest)?.[1]);
    else if (command === COMMAND.delete) this.remove(name);
    else this.setLocks(name, command === COMMAND.lock);
    return Status.Done;
  }

  flush(): void {
    for (const file of this.openFiles.values()) file.flush();
  }

  /** Spends the time of a visit to the directory. Gives the name in the call's buffer, and the text after it. */
  private access(): [string, string] {
    const { cpu } = this;
    cpu.cycles += CYCLES_PER_ACCESS;
    const start = workingWord(cpu, "buffer");
    const text = latin1Text(cpu.memory.subarray(start, start + LONGEST_NAME));
    const name = FILE_NAME.exec(text)?.[0];
    if (name === undefined) throw new DosError("badName", `${text} names no file`);
    // A program may have given this handler another letter in HATABS.
    return [`D${name.slice(1)}`, text.slice(name.length)];
  }

  private fileFor(name: string, mode: number): OpenFile {
    if (mode & OPEN.directory) return new OpenFile(mode, this.directory(name));
    if (mode === OPEN.read) return new OpenFile(mode, this.existing(name));
    const old = mode === OPEN.write ? new Uint8Array() : this.existing(name);
    if (this.locks.size > 0) this.refuseIfLocked(name);
    // Writing at once lets OPEN report a file that is locked on the disk, or a full disk.
    this.files.write(name, old);
    return new OpenFile(mode, old, (content) => this.files.write(name, content));
  }

  private seek(command: number): Status {
    const { cpu } = this;
    const file = this.openFiles.get(cpu.x);
    if (file === undefined) return Status.NotOpen;
    const aux3 = FIRST_BLOCK + cpu.x + FIELD.aux3;
    if (command === COMMAND.note) {
      cpu.writeWord(aux3, Math.floor(file.position / BYTES_PER_SECTOR) + 1);
      cpu.write(aux3 + 2, file.position % BYTES_PER_SECTOR);
      return Status.Done;
    }
    const [sector, offset] = [cpu.word(aux3), cpu.memory[aux3 + 2]!];
    if (sector === 0 || offset > BYTES_PER_SECTOR) return Status.BadPoint;
    file.position = (sector - 1) * BYTES_PER_SECTOR + offset;
    return Status.Done;
  }

  private list(pattern: string): ReturnType<FileSystem["list"]> {
    const { files, freeSectors } = this.files.list(pattern);
    const withLocks = files.map((file) => ({
      ...file,
      isLocked: file.isLocked || this.locks.has(keyOf(pattern, file.name)),
    }));
    return { files: withLocks, freeSectors };
  }

  private setLocks(pattern: string, isLocked: boolean): void {
    this.existing(pattern);
    for (const { name } of this.files.list(pattern).files) {
      if (isLocked) this.locks.add(keyOf(pattern, name));
      else this.locks.delete(keyOf(pattern, name));
    }
  }

  private refuseIfLocked(pattern: string): void {
    if (this.list(pattern).files.some(({ isLocked }) => isLocked)) throw new DosError("locked", `${pattern} is locked`);
  }

  private remove(pattern: string): void {
    if (this.locks.size > 0) this.refuseIfLocked(pattern);
    this.files.remove(pattern);
  }

  private existing(name: string): Uint8Array {
    const content = this.files.read(name);
    if (content === undefined) throw new DosError("notFound", `there is no file ${name}`);
    return content;
  }

  /** Serves the command `D:OLD,NEW`, which never replaces a file. */
  private rename(name: string, newName: string | undefined): void {
    const content = this.existing(name);
    const target = name.replace(LAST_PART, newName ?? "");
    if (newName === undefined || hasWildcard(name) || this.files.read(target)) {
      throw new DosError("badName", `${name} cannot get that name`);
    }
    this.refuseIfLocked(name);
    this.files.write(target, content);
    this.files.remove(name);
  }

  // row = ("*" | " ") " " stem extension " " sectors
  private directory(pattern: string): Uint8Array {
    const count = (sectors: number): string => String(Math.min(sectors, 999)).padStart(3, "0");
    const { files, freeSectors } = this.list(pattern);
    const rows = files.map(({ name, sectors, isLocked }) => {
      const [stem = "", extension = ""] = diskNameOf(name).split(".");
      return `${isLocked ? "*" : " "} ${stem.padEnd(8)}${extension.padEnd(3)} ${count(sectors)}`;
    });
    return latin1Bytes([...rows, `${count(freeSectors)} FREE SECTORS`, ""].join(String.fromCharCode(END_OF_LINE)));
  }
}
