// Where the bytes that follow will go: the address, the bank, and how far from its address each byte is stored.

import { dollarHex } from "../../../base/text.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { noOrigin } from "../../../engine/errors.js";
import { LAST_ADDRESS } from "../../../formats/addresses.js";
import type { Range } from "../../../source/source.js";
import type { AtasmAssembler } from "./assembler.js";
import { NO_BANK } from "./object-file.js";

export class Banks {
  current = NO_BANK;
  /** What `.BANKNUM` gives for a label here. */
  reported = 0;
  private hasOrigin = false;
  private offset = 0;
  private readonly offsets = new Map<number, number>();
  /** Bank 0 is there from the start, so it can report no other number. */
  private readonly reportedNumbers = new Map([[0, 0]]);
  private readonly names = new Map<string, string>();

  constructor(
    private readonly assembler: AtasmAssembler,
    /** The bank that ended the pass before. A `.SET 6` before the first switch belongs to it, as the bytes there do. */
    private readonly last = NO_BANK,
  ) {}

  /** Before any origin the address is $FFFF (origin-saved-before-it-is-set). */
  startPass(): void {
    this.moveTo(LAST_ADDRESS);
  }

  setOrigin(address: number): void {
    this.hasOrigin = true;
    this.moveTo(address);
  }

  moveTo(address: number): void {
    const runAddress = address & LAST_ADDRESS;
    this.assembler.emitter.place({ runAddress, loadAddress: runAddress + this.offset, bank: this.current });
  }

  /** A bank keeps the number that it first reported. */
  open(bank = this.current + 1, reported = bank): void {
    this.current = bank;
    this.reported = this.reportedNumbers.get(bank) ?? reported;
    this.reportedNumbers.set(bank, this.reported);
    this.setOffset(this.offsets.get(bank) ?? 0);
  }

  setOffset(offset: number): void {
    this.offset = offset;
    this.offsets.set(this.current === NO_BANK ? this.last : this.current, offset);
    this.moveTo(this.assembler.emitter.address);
  }

  /**
   * Names the segment that loads at this address, unless it has a name. So ATasm misses one that `.SET 6` has moved.
   */
  name(name: string): void {
    const key = `${this.current} ${this.assembler.here}`;
    if (!this.names.has(key)) this.names.set(key, name);
  }

  nameAt(bank: number, address: number): string | undefined {
    return this.names.get(`${bank} ${address}`);
  }

  needOrigin(range: Range): void {
    if (this.hasOrigin) return;
    this.assembler.error(noOrigin(this.assembler.span(range), "*= $2000"));
    this.setOrigin(0x2000);
  }

  beforeBytes(range: Range): void {
    const { assembler } = this;
    const { emitter } = assembler;
    if (this.hasOrigin && this.offset === 0 && emitter.address <= LAST_ADDRESS) return;
    this.needOrigin(range);
    if (emitter.address > LAST_ADDRESS) {
      assembler.lint(
        new Diagnostic("address-wraps", "the address has passed $FFFF, and goes on from 0", assembler.span(range)),
      );
      this.moveTo(emitter.address);
    }
    if (emitter.loadAddress >= 0 && emitter.loadAddress <= LAST_ADDRESS) return;
    const message = `.SET 6 would store this at ${dollarHex(emitter.loadAddress)}, outside memory`;
    assembler.error(new Diagnostic("out-of-range", message, assembler.span(range)));
    this.setOffset(0);
  }
}
