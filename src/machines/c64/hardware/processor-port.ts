// The 6510's own port: address 0 holds the direction of each bit, and address 1 its level.

/** The three bits of the banks and the sense of the tape's keys have resistors to the supply. */
const PULLED_UP = 0x17;
/** These bits lead nowhere. As inputs they keep the level that they last had as outputs. */
const FLOATING = 0xc8;

export class ProcessorPort {
  direction = 0;
  private data = 0;
  private charge = 0;

  get pins(): number {
    return (this.data & this.direction) | ((PULLED_UP | (this.charge & FLOATING)) & ~this.direction);
  }

  write(address: number, value: number): void {
    if (address === 0) this.direction = value;
    else this.data = value;
    this.charge = this.pins;
  }
}
