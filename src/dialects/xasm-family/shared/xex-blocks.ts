// Keeps the blocks of one pass, fills the gaps between them, and writes the object file. Bytes go out in source order,
// so the file is the emitter's bytes with headers put between them. The dialect decides which origin opens a block.

import { ByteBuffer } from "../../../base/byte-buffer.js";
import { dollarHex } from "../../../base/text.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { Engine } from "../../../engine/engine.js";
import { noOrigin } from "../../../engine/errors.js";
import { storedFragments } from "../../../engine/object-code.js";
import { writeXexHeader, XEX_MARKER } from "../../../formats/atari/xex.js";
import type { Range, Span } from "../../../source/source.js";

export const FILL_BYTE = 0xff;

/** The letters of `opt` that shape the file: fill gaps, write headers, write anything at all. */
type OutputSwitches = Readonly<Record<"f" | "h" | "o", boolean>>;

export interface Block {
  readonly first: number;
  /** The last address that was assembled in the block while headers were on. Without one it has no header. */
  last: number | undefined;
  /** The switches as they were on the line that opened the block. */
  readonly switches: OutputSwitches;
  /** The directive that demands this block, which then must not be empty. */
  readonly demand: Span | undefined;
  /** Where the header goes among the emitter's bytes. */
  readonly offset: number;
  /** Whether $FF $FF comes before the header. Writing the file sets this for the header that starts it. */
  hasMarker: boolean;
  /** Makes what stands in place of the usual header, for a block of this length. It is written even for an empty one. */
  readonly header: ((length: number) => Uint8Array) | undefined;
}

export function hasHeader(block: Block): boolean {
  return block.switches.h && block.last !== undefined;
}

export class XexBlocks<Switches extends OutputSwitches = OutputSwitches> {
  hasOrigin = false;
  fillByte = FILL_BYTE;
  readonly all: Block[] = [];
  private block: Block | undefined = undefined;
  private blockOfLastByte: Block | undefined = undefined;
  /** The load address after the last byte. */
  private next: number | undefined = undefined;
  /** Whether no byte has come since the origin or the switches changed. */
  private isInterrupted = true;

  constructor(
    private readonly engine: Pick<Engine, "position" | "report" | "emitter">,
    public switches: Switches,
  ) {}

  requireOrigin(range?: Range): void {
    if (this.hasOrigin) return;
    this.hasOrigin = true;
    this.engine.report.error(noOrigin(this.engine.position.span(range), "org $2000"));
  }

  beforeBytes(): void {
    if (this.isInterrupted) this.resume();
  }

  setSwitches(changes: Partial<Switches>): void {
    this.interrupt();
    this.switches = { ...this.switches, ...changes };
    this.engine.emitter.place({ use: this.switches.o ? "stored" : "dropped" });
  }

  /** Moves to the address within the block of the last byte. Gives false if it is neither next nor filled up to. */
  continueAt(address: number): boolean {
    this.interrupt();
    if (this.next === undefined || (address !== this.next && !this.switches.f)) return false;
    this.moveTo(address, this.blockOfLastByte, false);
    return true;
  }

  open(first: number, demand: Span | undefined, hasMarker: boolean, header?: Block["header"]): Block {
    const { switches } = this;
    this.interrupt();
    if (demand && !switches.h)
      throw new Diagnostic("headers-off", "this needs a header, but opt h- is in force", demand);
    const block = { first, last: undefined, switches, demand, offset: this.engine.emitter.length, hasMarker, header };
    this.all.push(block);
    this.moveTo(first, block, true);
    return block;
  }

  /** Makes the next origin open a block, and keeps the next byte from being filled up to. */
  forgetNext(): void {
    this.interrupt();
    this.next = undefined;
  }

  /** Notes where the bytes have ended. Call before the origin changes. */
  interrupt(): void {
    if (this.isInterrupted) return;
    this.isInterrupted = true;
    this.next = this.engine.emitter.loadAddress;
    this.blockOfLastByte = this.block;
    if (this.block && this.switches.h) this.block.last = this.next - 1;
  }

  finishPass(): void {
    const { report } = this.engine;
    this.interrupt();
    for (const { demand, last } of this.all) {
      if (demand && last === undefined) report.error(new Diagnostic("empty-block", "this block has no bytes", demand));
    }
  }

  write(): Uint8Array {
    const code = this.engine.emitter.code();
    const file = new ByteBuffer(code.bytes.length + 6);
    const unwritten = this.all.filter((block) => block.header || hasHeader(block)).reverse();
    const writeHeadersUpTo = (offset: number): void => {
      while (unwritten.length > 0 && unwritten.at(-1)!.offset <= offset) writeHeader(unwritten.pop()!, file);
    };
    for (const { start, end } of storedFragments(code)) {
      writeHeadersUpTo(start);
      file.bytes(code.bytes.subarray(start, end));
    }
    writeHeadersUpTo(code.bytes.length);
    return file.toBytes();
  }

  private moveTo(address: number, block: Block | undefined, isBreak: boolean): void {
    this.hasOrigin = true;
    this.block = block;
    this.engine.emitter.place({ loadAddress: address, runAddress: address, isBreak });
  }

  private resume(): void {
    const { emitter, report, position } = this.engine;
    const { switches, next } = this;
    this.isInterrupted = false;
    if (switches.h) this.requireOrigin();
    if (!switches.f || next === undefined) return;
    const { loadAddress, address: runAddress } = emitter;
    if (loadAddress < next) {
      const message = `cannot fill backwards, from ${dollarHex(next)} to ${dollarHex(loadAddress)}`;
      report.error(new Diagnostic("fill-backwards", message, position.span()));
    }
    const hasNewHeader = this.block !== this.blockOfLastByte && this.block?.switches.h;
    if (loadAddress <= next || hasNewHeader || !switches.o) return;
    emitter.place({ loadAddress: next, runAddress: next, use: "padding", isBreak: false });
    emitter.fill(loadAddress - next, this.fillByte);
    emitter.place({ loadAddress, runAddress, use: "stored" });
  }
}

function writeHeader(block: Block, file: ByteBuffer): void {
  if (block.header) return file.bytes(block.header(block.last === undefined ? 0 : block.last - block.first + 1));
  block.hasMarker ||= file.length === 0;
  if (!block.switches.o) return;
  if (block.hasMarker) file.word(XEX_MARKER);
  writeXexHeader(file, block.first, block.last! - block.first + 1);
}
