// Device 8, as its DOS looks from the serial bus: channels, file names and a status line. Its files are the folder's.

import { ByteBuffer } from "../../../base/byte-buffer.js";
import { latin1Bytes } from "../../../base/text.js";
import { statusOfFailure } from "../../machine.js";
import type { FileSystem } from "../../simulator.js";
import { textOf } from "../petscii.js";

export const COMMAND_CHANNEL = 15;
const LOAD_CHANNEL = 0;
const SAVE_CHANNEL = 1;

enum Report {
  Done = "00, OK",
  CannotWrite = "26,WRITE PROTECT ON",
  NotFound = "62,FILE NOT FOUND",
  Exists = "63,FILE EXISTS",
}

// name = ["@"] [["0"] ":"] file ["," type] ["," mode]
const NAME = /^(@)?(?:0?:)?([^,]*)(.*)$/s;
/** A drive's names have no extension, but the files of a folder often do. */
const EXTENSIONS = ["", ".prg", ".seq"];
/** These commands start the drive anew, which leaves nothing to do. */
const HARMLESS_COMMAND = /^(?:i|u[ij:;]|\n?$)/;

interface Reading {
  readonly bytes: Uint8Array;
  position: number;
}

interface Writing {
  readonly name: string;
  readonly content: ByteBuffer;
  savedLength: number;
}

const plainText = (codes: readonly number[]): string => codes.map((code) => textOf(code, true)).join("");

export class Drive {
  private readonly reading = new Map<number, Reading>();
  private readonly writing = new Map<number, Writing>();

  constructor(private readonly files: FileSystem) {
    this.report(Report.Done);
  }

  open(channel: number, codes: readonly number[]): void {
    this.close(channel);
    const [, at, name = "", options = ""] = NAME.exec(plainText(codes))!;
    const mode = channel === SAVE_CHANNEL ? "w" : channel === LOAD_CHANNEL ? "r" : /,([wa])/.exec(options)?.[1];
    try {
      this.report(
        mode === "w" ? this.create(channel, name, at !== undefined) : this.reopen(channel, name, mode === "a"),
      );
    } catch (error) {
      statusOfFailure(error);
      this.report(mode === "w" ? Report.CannotWrite : Report.NotFound);
    }
  }

  /** Tells whether the command can be done without the drive's own CPU and disk. */
  command(codes: readonly number[]): boolean {
    return HARMLESS_COMMAND.test(plainText(codes));
  }

  close(channel: number): void {
    if (channel === COMMAND_CHANNEL) return;
    const file = this.writing.get(channel);
    if (file) this.save(file);
    this.writing.delete(channel);
    this.reading.delete(channel);
  }

  /** Gives nothing if the channel has no more to read. */
  get(channel: number): { readonly byte: number; readonly isLast: boolean } | undefined {
    const file = this.reading.get(channel);
    if (file === undefined || file.position >= file.bytes.length) return undefined;
    const byte = file.bytes[file.position++]!;
    const isLast = file.position === file.bytes.length;
    if (isLast && channel === COMMAND_CHANNEL) this.report(Report.Done);
    return { byte, isLast };
  }

  put(channel: number, byte: number): void {
    this.writing.get(channel)?.content.fill(1, byte);
  }

  flush(): void {
    for (const file of this.writing.values()) this.save(file);
  }

  private create(channel: number, name: string, mayReplace: boolean): Report {
    const found = this.find(name);
    if (found && !mayReplace) return Report.Exists;
    this.writing.set(channel, { name: found?.name ?? name, content: new ByteBuffer(), savedLength: -1 });
    return Report.Done;
  }

  private reopen(channel: number, name: string, appends: boolean): Report {
    const found = this.find(name);
    if (found === undefined) return Report.NotFound;
    if (appends) {
      const content = new ByteBuffer();
      content.bytes(found.bytes);
      this.writing.set(channel, { name: found.name, content, savedLength: content.length });
    } else this.reading.set(channel, { bytes: found.bytes, position: 0 });
    return Report.Done;
  }

  private find(name: string): { name: string; bytes: Uint8Array } | undefined {
    for (const extension of EXTENSIONS) {
      const bytes = this.files.read(`D:${name}${extension}`);
      if (bytes) return { name: name + extension, bytes };
    }
    return undefined;
  }

  private save(file: Writing): void {
    if (file.savedLength === file.content.length) return;
    file.savedLength = file.content.length;
    try {
      this.files.write(`D:${file.name}`, file.content.toBytes());
    } catch (error) {
      statusOfFailure(error);
      this.report(Report.CannotWrite);
    }
  }

  private report(report: Report): void {
    this.reading.set(COMMAND_CHANNEL, { bytes: latin1Bytes(`${report},00,00\r`), position: 0 });
  }
}
