// Keeps the origin and the blocks of the object file. Everything that emits bytes or moves the address goes through here.

import { dollarHex } from "../../../../base/text.js";
import { Diagnostic } from "../../../../diagnostics/diagnostic.js";
import { outOfRange } from "../../../../engine/errors.js";
import { isKnown, numberOf } from "../../../../engine/value.js";
import { LAST_ADDRESS } from "../../../../formats/addresses.js";
import type { Range } from "../../../../source/source.js";
import { Skips } from "../../shared/skips.js";
import { type Block, FILL_BYTE, XexBlocks } from "../../shared/xex-blocks.js";
import type { Feature, MadsAssembler } from "../assembler.js";
import type { MadsExpression } from "../syntax.js";
import type { Letter, Switches } from "./switches.js";

/** What the file is. Once it has left `dos`, the address can only be moved by `blk`. */
export type FileKind = "dos" | "reloc" | "sparta";

export class Layout implements Feature {
  // Each pass has blocks and skips of its own.
  blocks!: XexBlocks;
  skips!: Skips;
  kind: FileKind = "dos";
  /** What `opt f+` fills gaps with. */
  fillByte = FILL_BYTE;
  /** The load address less the run address, as the last origin has set it. A `.local` with an address adds to that. */
  private originOffset = 0;
  /** Whether the next header is the first, although bytes have come before it. */
  private owesMarker = false;

  constructor(
    private readonly mads: MadsAssembler,
    readonly switches: Switches,
  ) {
    switches.listeners.push((letter) => this.follow(letter));
  }

  startPass(): void {
    this.blocks = new XexBlocks(this.mads.engine, { f: false, h: true, o: true });
    this.blocks.fillByte = this.fillByte;
    this.skips = new Skips(this.mads.engine);
    this.kind = "dos";
    this.originOffset = 0;
    this.owesMarker = false;
  }

  finishPass(): void {
    this.skips.finishPass();
    this.blocks.finishPass();
  }

  /** Call before a statement emits bytes, and give what this returns to `endUnit` afterwards. */
  beginUnit(): number {
    this.blocks.beforeBytes();
    return this.mads.engine.emitter.address;
  }

  endUnit(start: number): void {
    this.skips.endUnit(start);
    const { emitter, report, position } = this.mads.engine;
    if (emitter.address <= LAST_ADDRESS + 1 || this.switches.on.c) return;
    report.inLastPass("warn", new Diagnostic("address-wraps", "these bytes lie past $FFFF", position.span()));
  }

  /** Lets `.by` and its kin emit before the first origin, where their bytes go out with no header. */
  allowingNoOrigin(emit: () => void): void {
    const { blocks } = this;
    if (blocks.hasOrigin || !blocks.switches.h || this.kind !== "dos") return emit();
    blocks.setSwitches({ h: false });
    emit();
    blocks.setSwitches({ h: true });
    this.owesMarker = true;
  }

  emitBytes(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    const start = this.beginUnit();
    this.mads.engine.emitter.bytes(bytes);
    this.endUnit(start);
  }

  /** Goes on with the block if this is the current address or `opt f+` fills up to it, and otherwise opens one. */
  moveTo(run: number, load?: number): void {
    const { blocks, switches } = this;
    const { emitter, report, position } = this.mads.engine;
    const { address, loadAddress } = emitter;
    // The load address stays too, if none is given (org-at-the-run-address-keeps-the-load-address).
    if (blocks.hasOrigin && run === address && (load ?? loadAddress) === loadAddress) return;
    const first = load ?? run;
    this.originOffset = first - run;
    // A gap is filled or not as the switches stand at its origin, whatever they are at the next byte.
    const fills = switches.on.f && switches.on.o;
    if (fills !== blocks.switches.f) blocks.setSwitches({ f: fills });
    const isFilled = fills && blocks.continueAt(first);
    if (isFilled && first >= loadAddress) return emitter.place({ runAddress: run });
    if (isFilled) {
      const message = `cannot fill backwards, from ${dollarHex(loadAddress)} to ${dollarHex(first)}`;
      report.inLastPass("error", new Diagnostic("fill-backwards", message, position.span()));
    }
    this.open(run, first);
  }

  /** Opens a block even at the current address. */
  open(run: number, load: number, header?: Block["header"]): Block {
    this.blocks.forgetNext();
    // A header that begins with $FF $FF would be taken for the marker.
    const block = this.blocks.open(load, undefined, load === LAST_ADDRESS || this.owesMarker, header);
    this.owesMarker = false;
    this.mads.engine.emitter.place({ runAddress: run });
    return block;
  }

  /** Steps over addresses without storing anything. That forgets a load address from `org`. */
  reserve(count: number): void {
    if (count === 0) return;
    const { address, loadAddress } = this.mads.engine.emitter;
    this.blocks.requireOrigin();
    this.moveTo(address + count, loadAddress - this.originOffset + count);
    this.originOffset = 0;
    if (count > 0) this.skips.endUnit(address);
  }

  /** Puts bytes into the file that are loaded nowhere, such as a table of addresses to relocate. */
  insert(bytes: Uint8Array): void {
    const { address, loadAddress } = this.mads.engine.emitter;
    const { hasOrigin } = this.blocks;
    this.open(address, loadAddress, () => bytes);
    this.open(address, loadAddress);
    this.blocks.hasOrigin = hasOrigin && this.kind === "dos";
  }

  requireFixedAddresses(word: Range): void {
    if (this.kind === "dos") return;
    const message = `this cannot be used in ${this.kind === "reloc" ? "a .reloc" : "a SpartaDOS X"} file`;
    throw new Diagnostic("not-relocatable", message, this.mads.engine.position.span(word));
  }

  /** Evaluates what moves the address or counts bytes. A wrong value is reported, and counts as the nearest right one. */
  inRange(expression: MadsExpression, what: string, lowest: number, highest: number): number {
    const value = this.mads.evaluate(expression);
    const number = numberOf(value);
    if (number >= lowest && number <= highest) return number;
    const { report, position } = this.mads.engine;
    const span = position.span(expression);
    if (isKnown(value)) report.inLastPass("error", outOfRange(span, what, number, lowest, highest));
    return number < lowest ? lowest : highest;
  }

  address(expression: MadsExpression): number {
    return this.inRange(expression, "an address", 0, this.switches.on.c ? 0xffffff : LAST_ADDRESS);
  }

  private follow(letter: Letter): void {
    if (letter !== "h" && letter !== "o") return;
    const { blocks } = this;
    const { address, loadAddress } = this.mads.engine.emitter;
    blocks.setSwitches({ h: this.switches.on.h, o: this.switches.on.o });
    const isEmpty = blocks.all.at(-1)?.offset === this.mads.engine.emitter.length;
    if ((letter === "o" || isEmpty) && blocks.hasOrigin && this.kind === "dos") this.open(address, loadAddress);
  }
}
