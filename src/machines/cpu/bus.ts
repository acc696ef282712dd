// What a CPU sees of a machine: a bus on which every access takes a cycle, and two interrupt lines. The lines remember
// when they changed, so the CPU can ask after an instruction what it would have seen before its last cycle.

export const NEVER = Number.POSITIVE_INFINITY;

export type Interrupt = "irq" | "nmi";

export class InterruptLines {
  /** The cycle of an edge on NMI that the CPU has not yet acted on. */
  nmiAt = NEVER;
  /** Whether that pulse lasts only two cycles, so that a CPU which is fetching another vector misses it. */
  isNmiBrief = false;
  /** The interrupt that the CPU has decided to take in place of its next instruction. */
  pending: Interrupt | undefined = undefined;
  private irqFrom = NEVER;
  private irqUntil = 0;

  raiseNmi(cycle: number, isBrief = false): void {
    this.nmiAt = Math.min(this.nmiAt, cycle);
    this.isNmiBrief = isBrief;
  }

  /** Pulls or releases IRQ from that cycle on. The board combines its chips' requests. */
  setIrq(isPulled: boolean, cycle: number): void {
    if (isPulled === (this.irqUntil === NEVER)) return;
    if (isPulled && cycle > this.irqUntil) this.irqFrom = cycle;
    else if (isPulled) this.irqFrom = Math.min(this.irqFrom, cycle);
    this.irqUntil = isPulled ? NEVER : cycle;
  }

  /** Decides on an interrupt from the lines as they were in that cycle. */
  poll(cycle: number, masked: number): void {
    if (this.nmiAt <= cycle) this.pending = "nmi";
    else if (masked === 0 && this.irqFrom <= cycle && cycle < this.irqUntil) this.pending = "irq";
  }
}

export interface Bus {
  /** What the CPU would now read at each address, but for the chips' registers. */
  readonly memory: Uint8Array;
  readonly lines: InterruptLines;
  /** The number of the next cycle. */
  readonly cycles: number;
  /** An access first waits while a chip has the bus, and then takes one cycle. */
  read(address: number): number;
  write(address: number, value: number): void;
  /** Reads in no time, and without an effect on any chip. */
  peek(address: number): number;
}
