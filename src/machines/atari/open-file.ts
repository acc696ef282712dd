// A file that a program has open on D:. It is held in memory, and is saved when it is closed.

import { ByteBuffer } from "../../base/byte-buffer.js";
import { LIMITS } from "../../base/limits.js";
import { DosError } from "../../formats/atari/disk/dos-error.js";
import { OPEN, Status } from "./control-block.js";

export class OpenFile {
  position: number;
  private readonly content = new ByteBuffer();
  private isChanged = false;

  constructor(
    private readonly mode: number,
    bytes: Uint8Array,
    private readonly save?: (content: Uint8Array) => void,
  ) {
    this.content.bytes(bytes);
    this.position = mode & OPEN.append && mode & OPEN.write ? bytes.length : 0;
  }

  /** Gives the next byte to `take`. DOS tells when that is the last of a file. */
  get(take: (byte: number) => void): Status {
    if (this.position >= this.content.length) return Status.EndOfFile;
    take(this.content.data[this.position++]!);
    return this.position === this.content.length && !(this.mode & OPEN.directory) ? Status.LastByte : Status.Done;
  }

  /** A file that is open for update does not grow. */
  put(byte: number): Status {
    const { content } = this;
    if (this.save === undefined) return Status.ReadOnly;
    if (this.position >= content.length) {
      if (this.mode & OPEN.read) return Status.EndOfFile;
      if (this.position > content.length) return Status.BadPoint;
      if (content.length >= LIMITS.fileBytes) throw new DosError("diskFull", "the file is too large");
      content.fill(1, 0);
    }
    content.data[this.position++] = byte;
    this.isChanged = true;
    return Status.Done;
  }

  flush(): void {
    if (!this.isChanged) return;
    this.isChanged = false;
    this.save?.(this.content.toBytes());
  }
}
