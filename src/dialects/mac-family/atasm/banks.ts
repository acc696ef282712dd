// Where the bytes that follow will go: the address, the bank, and how far from its address each byte is stored.

import { dollarHex } from "../../../base/text.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { Engine } from "../../../engine/engine.js";
import { noOrigin } from "../../../engine/errors.js";
import { LAST_ADDRESS } from "../../../formats/addresses.js";
import type { Range } from "../../../source/source.js";
import { NO_BANK } from "./object-file.js";

export class Banks {
  current = NO_BANK;
  /** What `.BANKNUM` gives for a label here. */
  reported = 0;
  private hasOrigin = false;
  private offset = 0;
  private readonly offsets = new Map<number, number>();
  private readonly reportedNumbers = new Map<number, number>();
  private readonly names = new Map<string, string>();
  /** The bank that ended the pass before. A `.SET 6` before the first switch belongs to it, as the bytes there do. */
  private last = NO_BANK;

  constructor(
    private readonly engine: Pick<Engine, "emitter" | "position" | "report">,
    /** Whether each `*=` opens a bank. */
    readonly isAutomatic: boolean,
  ) {}

  /** The value of `*`. */
  get here(): number {
    return this.engine.emitter.address & LAST_ADDRESS;
  }

  /** In a pass that ATasm adds, labels before the first switch report the bank that ended the pass before. */
  startPass(isAdded: boolean): void {
    this.last = this.current;
    this.current = NO_BANK;
    if (!isAdded) this.reported = 0;
    this.hasOrigin = false;
    this.offset = 0;
    for (const map of [this.offsets, this.reportedNumbers, this.names]) map.clear();
    // Bank 0 is there from the start, so it can report no other number.
    this.reportedNumbers.set(0, 0);
    // Before any origin the address is $FFFF (origin-saved-before-it-is-set).
    this.moveTo(LAST_ADDRESS);
  }

  setOrigin(address: number): void {
    this.hasOrigin = true;
    this.moveTo(address);
  }

  moveTo(address: number): void {
    const runAddress = address & LAST_ADDRESS;
    this.engine.emitter.place({ runAddress, loadAddress: runAddress + this.offset, bank: this.current });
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
    this.moveTo(this.engine.emitter.address);
  }

  /** Names the segment that loads at this address, unless it has a name. ATasm misses one that `.SET 6` moved. */
  name(name: string): void {
    const key = `${this.current} ${this.here}`;
    if (!this.names.has(key)) this.names.set(key, name);
  }

  nameAt(bank: number, address: number): string | undefined {
    return this.names.get(`${bank} ${address}`);
  }

  needOrigin(range: Range): void {
    if (this.hasOrigin) return;
    this.engine.report.error(noOrigin(this.engine.position.span(range), "*= $2000"));
    this.setOrigin(0x2000);
  }

  beforeBytes(range: Range): void {
    const { emitter, position, report } = this.engine;
    if (this.hasOrigin && this.offset === 0 && emitter.address <= LAST_ADDRESS) return;
    this.needOrigin(range);
    if (emitter.address > LAST_ADDRESS) {
      report.lint(
        new Diagnostic("address-wraps", "the address has passed $FFFF, and goes on from 0", position.span(range)),
      );
      this.moveTo(emitter.address);
    }
    if (emitter.loadAddress >= 0 && emitter.loadAddress <= LAST_ADDRESS) return;
    const message = `.SET 6 would store this at ${dollarHex(emitter.loadAddress)}, outside memory`;
    report.error(new Diagnostic("out-of-range", message, position.span(range)));
    this.setOffset(0);
  }
}
