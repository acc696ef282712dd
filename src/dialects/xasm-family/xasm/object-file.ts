// Decides where blocks begin and what is filled, and writes the object file. Bytes go out in source order, so the file
// is the emitter's bytes with headers put between them.

import { ByteBuffer } from "../../../base/byte-buffer.js";
import { dollarHex } from "../../../base/text.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { noOrigin } from "../../../engine/errors.js";
import { storedFragments } from "../../../engine/object-code.js";
import { writeXexHeader, XEX_MARKER } from "../../../formats/atari/xex.js";
import type { Range, Span } from "../../../source/source.js";
import type { XasmAssembler } from "./assembler.js";
import type { OriginPrefix, Switches } from "./syntax.js";

const FILL_BYTE = 0xff;

export interface Block {
  readonly first: number;
  /** The last address assembled in it while headers were on. Without one it has no header. */
  last: number | undefined;
  readonly prefix: OriginPrefix;
  /** As they were on the line that opened it. */
  readonly switches: Switches;
  readonly span: Span;
  readonly lineCount: number;
  /** Where its header goes among the emitter's bytes. */
  readonly offset: number;
  /** Whether $FF $FF comes before the header. Known once the file has been written. */
  hasMarker: boolean;
}

export class ObjectFile {
  hasOrigin = false;
  /** How many lines had been read when the file got its first byte. */
  startedAt = Number.POSITIVE_INFINITY;
  private readonly blocks: Block[] = [];
  private block: Block | undefined = undefined;
  private blockOfLastByte: Block | undefined = undefined;
  /** The load address after the last byte. */
  private next: number | undefined = undefined;
  /** Whether no byte has come since the origin or the options changed. */
  private isInterrupted = true;

  constructor(private readonly assembler: XasmAssembler) {}

  needOrigin(range?: Range): void {
    if (this.hasOrigin) return;
    this.hasOrigin = true;
    this.assembler.error(noOrigin(this.assembler.span(range), "org $2000"));
  }

  beforeBytes(): void {
    if (this.isInterrupted) this.resume();
  }

  /** Call before the origin or the options change. */
  interrupt(): void {
    if (this.isInterrupted) return;
    this.isInterrupted = true;
    this.next = this.assembler.emitter.loadAddress;
    this.blockOfLastByte = this.block;
    if (this.block && this.assembler.switches.h) this.block.last = this.next - 1;
  }

  /** Gives the block, if this opens one. */
  setOrigin(address: number, prefix: OriginPrefix, range: Range): Block | undefined {
    const { emitter, switches, lineCount } = this.assembler;
    this.interrupt();
    if (prefix === "r") {
      this.needOrigin(range);
      emitter.place({ runAddress: address });
      return undefined;
    }
    const span = this.assembler.span(range);
    if (prefix && !switches.h) throw new Diagnostic("headers-off", "this needs a header, but opt h- is in force", span);
    const opens = prefix !== undefined || this.next === undefined || (address !== this.next && !switches.f);
    this.hasOrigin = true;
    emitter.place({ loadAddress: address, runAddress: address, isBreak: opens });
    this.block = this.blockOfLastByte;
    if (!opens) return undefined;
    const offset = emitter.length;
    this.block = { first: address, last: undefined, prefix, switches, span, lineCount, offset, hasMarker: false };
    this.blocks.push(this.block);
    return this.block;
  }

  /** Makes the next `org` open a block, and keeps the next byte from being filled up to. */
  forgetNext(): void {
    this.interrupt();
    this.next = undefined;
  }

  finish(): void {
    this.interrupt();
    for (const { prefix, last, span } of this.blocks) {
      if (prefix && last === undefined)
        this.assembler.error(new Diagnostic("empty-block", "this block has no bytes", span));
    }
  }

  write(): Uint8Array {
    const { emitter } = this.assembler;
    const file = new ByteBuffer(emitter.length + 6);
    const headed = this.blocks.filter(hasHeader);
    let written = 0;
    const writeHeadersUpTo = (offset: number): void => {
      while (written < headed.length && headed[written]!.offset <= offset) this.writeHeader(headed[written++]!, file);
    };
    for (const { start, end } of storedFragments(emitter.code())) {
      writeHeadersUpTo(start);
      file.bytes(emitter.data.subarray(start, end));
    }
    writeHeadersUpTo(emitter.length);
    return file.toBytes();
  }

  private writeHeader(block: Block, file: ByteBuffer): void {
    block.hasMarker = block.prefix === "f" || file.length === 0;
    if (!block.switches.o) return;
    if (block.hasMarker) file.word(XEX_MARKER);
    writeXexHeader(file, block.first, block.last! - block.first + 1);
    this.startedAt = Math.min(this.startedAt, block.lineCount);
  }

  private resume(): void {
    const { emitter, switches, lineCount } = this.assembler;
    this.isInterrupted = false;
    if (switches.h) this.needOrigin();
    if (switches.o) this.startedAt = Math.min(this.startedAt, lineCount);
    if (!switches.f || this.next === undefined) return;
    const { loadAddress, address: runAddress } = emitter;
    if (loadAddress < this.next) {
      const message = `cannot fill backwards, from ${dollarHex(this.next)} to ${dollarHex(loadAddress)}`;
      this.assembler.error(new Diagnostic("fill-backwards", message, this.assembler.span()));
    }
    const hasNewHeader = this.block !== this.blockOfLastByte && this.block?.switches.h;
    if (loadAddress <= this.next || hasNewHeader || !switches.o) return;
    emitter.place({ loadAddress: this.next, runAddress: this.next, use: "padding", isBreak: false });
    emitter.fill(loadAddress - this.next, FILL_BYTE);
    emitter.place({ loadAddress, runAddress, use: "stored" });
  }
}

export function hasHeader(block: Block): boolean {
  return block.switches.h && block.last !== undefined;
}
