// An NMOS 6502 that makes one access to a bus in each cycle, as the chip does: also the reads whose value it throws
// away, and the write of the old value in a read-modify-write. It counts no cycles itself, for the bus is the clock.
// It shares the opcode table and the arithmetic with processor.ts, which is several times as fast and knows no chips.

import { lazy } from "../../base/memoized.js";
import { add, compare, increment, shiftLeft, shiftRight, subtract } from "./arithmetic.js";
import { type Bus, NEVER } from "./bus.js";
import { Chip, Flag, OUTERMOST_STACK, RETURNED, STACK_PAGE, VECTORS } from "./chip.js";
import { Addressing, Field, Operation, packedOpcodes } from "./decoding.js";
import { announceRead } from "./operand-read.js";
import { modifyRare, pageMaskedStore, readRare } from "./rare-operations.js";

const nmosOpcodes = lazy(() => packedOpcodes("6502"));

export class BusProcessor extends Chip {
  private readonly opcodes = nmosOpcodes();

  constructor(private readonly bus: Bus) {
    super(false, bus.memory);
  }

  /**
   * Executes the instruction at `pc`, which must not be one that jams, and then polls the interrupt lines. After an
   * RTS that leaves the outermost routine, the program counter stays on the instruction.
   */
  // biome-ignore format: one line for each operation
  execute(): "return" | undefined {
    const { bus, pc: start, masked } = this;
    if (this.onRead !== undefined) announceRead(this, "6502");
    const packed = this.opcodes[this.fetch()]!;
    const mode: Addressing = (packed >> Field.Addressing) & 15;
    const operation: Operation = packed & 0xff;
    if (operation === Operation.jsr) return this.callSubroutine();
    const address = this.addressOf(mode, packed);

    switch (operation) {
      case Operation.lda: this.a = this.result = bus.read(address); break;
      case Operation.ldx: this.x = this.result = bus.read(address); break;
      case Operation.ldy: this.y = this.result = bus.read(address); break;
      case Operation.sta: this.store(address, this.a); break;
      case Operation.stx: this.store(address, this.x); break;
      case Operation.sty: this.store(address, this.y); break;

      case Operation.tax: this.x = this.result = this.a; break;
      case Operation.tay: this.y = this.result = this.a; break;
      case Operation.txa: this.a = this.result = this.x; break;
      case Operation.tya: this.a = this.result = this.y; break;
      case Operation.tsx: this.x = this.result = this.sp; break;
      case Operation.txs: this.sp = this.x; break;

      case Operation.pha: this.pushByte(this.a); break;
      case Operation.php: this.pushByte(this.p | Flag.Break); break;
      case Operation.pla: this.touchStack(); this.a = this.result = this.pullByte(); break;
      case Operation.plp: this.touchStack(); this.p = this.pullByte(); break;

      case Operation.and: this.a = this.result = this.a & bus.read(address); break;
      case Operation.ora: this.a = this.result = this.a | bus.read(address); break;
      case Operation.eor: this.a = this.result = this.a ^ bus.read(address); break;
      case Operation.adc: add(this, bus.read(address)); break;
      case Operation.sbc: subtract(this, bus.read(address)); break;
      case Operation.cmp: compare(this, this.a, bus.read(address)); break;
      case Operation.cpx: compare(this, this.x, bus.read(address)); break;
      case Operation.cpy: compare(this, this.y, bus.read(address)); break;
      case Operation.bit: this.testBits(bus.read(address)); break;

      case Operation.asl: case Operation.rol: case Operation.lsr: case Operation.ror:
      case Operation.inc: case Operation.dec: case Operation.slo: case Operation.rla:
      case Operation.sre: case Operation.rra: case Operation.dcp: case Operation.isb:
        if (mode === Addressing.acc) this.a = this.modified(operation, this.a);
        else this.modify(operation, address);
        break;
      case Operation.inx: this.x = increment(this, this.x, 1); break;
      case Operation.iny: this.y = increment(this, this.y, 1); break;
      case Operation.dex: this.x = increment(this, this.x, -1); break;
      case Operation.dey: this.y = increment(this, this.y, -1); break;

      case Operation.clc: this.carry = 0; break;
      case Operation.sec: this.carry = 1; break;
      case Operation.cli: this.masked = 0; break;
      case Operation.sei: this.masked = 1; break;
      case Operation.cld: this.decimal = 0; break;
      case Operation.sed: this.decimal = 1; break;
      case Operation.clv: this.overflow = 0; break;
      case Operation.nop: if (mode !== Addressing.imp) bus.read(address); break;

      case Operation.bpl: return this.branch(address, !this.negative);
      case Operation.bmi: return this.branch(address, this.negative);
      case Operation.bvc: return this.branch(address, this.overflow === 0);
      case Operation.bvs: return this.branch(address, this.overflow !== 0);
      case Operation.bcc: return this.branch(address, this.carry === 0);
      case Operation.bcs: return this.branch(address, this.carry !== 0);
      case Operation.bne: return this.branch(address, !this.zero);
      case Operation.beq: return this.branch(address, this.zero);

      case Operation.jmp: this.pc = address; break;
      case Operation.rts: return this.returnFromSubroutine(start);
      case Operation.rti: return this.returnFromInterrupt();
      case Operation.brk: return this.enterVector(VECTORS.irq, start + 2, this.p | Flag.Break);

      case Operation.sax: this.store(address, this.a & this.x); break;
      case Operation.sha: case Operation.shs: case Operation.shx: case Operation.shy:
        this.store(...pageMaskedStore(this, operation, address));
        break;
      default: readRare(this, operation, bus.read(address));
    }
    // CLI, SEI and PLP change the flag in their last cycle, which is too late for this poll.
    return this.poll(masked);
  }

  jams(code: number): boolean {
    return (this.opcodes[code]! & 0xff) === Operation.jam;
  }

  /** Takes the seven cycles that lead into the handler of the pending interrupt. */
  takeInterrupt(): void {
    const { bus } = this;
    const vector = VECTORS[bus.lines.pending ?? "irq"];
    bus.lines.pending = undefined;
    bus.read(this.pc);
    bus.read(this.pc);
    this.enterVector(vector, this.pc, this.p);
  }

  /** Lets a cycle pass in which the CPU only looks out for an interrupt. */
  idle(): void {
    this.bus.read(STACK_PAGE);
    this.poll(this.masked);
  }

  /** The chip acts on what the lines showed in an instruction's last cycle but one. */
  private poll(masked: number): undefined {
    const { bus } = this;
    bus.lines.poll(bus.cycles - 2, masked);
  }

  private fetch(): number {
    const { pc } = this;
    this.pc = (pc + 1) & 0xffff;
    return this.bus.read(pc);
  }

  private store(address: number, value: number): void {
    if (this.onWrite !== undefined) this.onWrite(address);
    this.bus.write(address, value & 0xff);
  }

  /** Takes all the cycles before the one that reads or writes the operand. */
  private addressOf(mode: Addressing, packed: number): number {
    const { bus, pc } = this;
    switch (mode) {
      case Addressing.imp:
      case Addressing.acc:
        bus.read(pc);
        return pc;
      case Addressing.imm:
      case Addressing.rel:
        this.pc = (pc + 1) & 0xffff;
        return pc;
      case Addressing.zp:
        return this.fetch();
      case Addressing.abs:
        return this.fetchWord();
      case Addressing.abx:
        return this.indexed(this.fetchWord(), this.x, packed);
      case Addressing.aby:
        return this.indexed(this.fetchWord(), this.y, packed);
      case Addressing.izy:
        return this.indexed(this.wordInPage(this.fetch()), this.y, packed);
      case Addressing.zpx:
        return this.indexedInPageZero(this.x);
      case Addressing.zpy:
        return this.indexedInPageZero(this.y);
      case Addressing.izx:
        return this.wordInPage(this.indexedInPageZero(this.x));
      default:
        return this.wordInPage(this.fetchWord());
    }
  }

  private fetchWord(): number {
    return this.fetch() | (this.fetch() << 8);
  }

  /** The high byte comes from the same page as the low one. */
  private wordInPage(address: number): number {
    return this.bus.read(address) | (this.bus.read((address & 0xff00) | ((address + 1) & 0xff)) << 8);
  }

  private indexedInPageZero(index: number): number {
    const base = this.fetch();
    this.bus.read(base);
    return (base + index) & 0xff;
  }

  /** The chip first reads from the base's page. Only a read that stays in that page makes do with this access. */
  private indexed(base: number, index: number, packed: number): number {
    const address = (base + index) & 0xffff;
    const uncarried = (base & 0xff00) | (address & 0xff);
    if (uncarried !== address || packed >> Field.PagePenalty === 0) this.bus.read(uncarried);
    return address;
  }

  private testBits(value: number): void {
    this.overflow = (value >> 6) & 1;
    this.setNegativeAndZero(value, this.a & value);
  }

  private modify(operation: Operation, address: number): void {
    const value = this.bus.read(address);
    this.bus.write(address, value);
    this.store(address, this.modified(operation, value));
  }

  // biome-ignore format: one line for each operation
  private modified(operation: Operation, value: number): number {
    switch (operation) {
      case Operation.asl: return shiftLeft(this, value, 0);
      case Operation.rol: return shiftLeft(this, value, this.carry);
      case Operation.lsr: return shiftRight(this, value, 0);
      case Operation.ror: return shiftRight(this, value, this.carry);
      case Operation.inc: return increment(this, value, 1);
      case Operation.dec: return increment(this, value, -1);
      default: return modifyRare(this, operation, value);
    }
  }

  /** A branch that is taken within its page does not poll again, so it can delay an interrupt by an instruction. */
  private branch(operand: number, isTaken: boolean): undefined {
    const { bus, pc } = this;
    const distance = (bus.read(operand) << 24) >> 24;
    this.poll(this.masked);
    if (!isTaken) return;
    bus.read(pc);
    this.pc = (pc + distance) & 0xffff;
    if (this.pc >> 8 === pc >> 8) return;
    bus.read((pc & 0xff00) | (this.pc & 0xff));
    this.poll(this.masked);
  }

  private touchStack(): void {
    this.bus.read(STACK_PAGE | this.sp);
  }

  private pushByte(value: number): void {
    this.store(STACK_PAGE | this.sp, value);
    this.sp = (this.sp - 1) & 0xff;
  }

  private pullByte(): number {
    this.sp = (this.sp + 1) & 0xff;
    return this.bus.read(STACK_PAGE | this.sp);
  }

  /** JSR fetches the high byte of its target last, after it has pushed the return address. */
  private callSubroutine(): undefined {
    const low = this.fetch();
    this.touchStack();
    this.pushByte(this.pc >> 8);
    this.pushByte(this.pc);
    this.pc = low | (this.bus.read(this.pc) << 8);
    this.poll(this.masked);
  }

  /** Takes the last four cycles of the RTS at `start`. */
  protected returnFromSubroutine(start: number): "return" | undefined {
    const isOutermost = this.sp >= OUTERMOST_STACK;
    this.touchStack();
    this.pc = this.pullByte() | (this.pullByte() << 8);
    this.fetch();
    this.poll(this.masked);
    if (!isOutermost || this.pc !== RETURNED) return undefined;
    this.pc = start;
    return "return";
  }

  private returnFromInterrupt(): undefined {
    this.touchStack();
    this.p = this.pullByte();
    this.pc = this.pullByte() | (this.pullByte() << 8);
    this.poll(this.masked);
  }

  /**
   * An NMI that comes before the status is pushed takes over a BRK or an IRQ that is under way. There is no poll at the
   * end, so a handler's first instruction always runs.
   */
  private enterVector(vector: number, returnAddress: number, pushedStatus: number): undefined {
    const { bus } = this;
    const { lines } = bus;
    this.pushByte(returnAddress >> 8);
    this.pushByte(returnAddress);
    this.pushByte(pushedStatus);
    const isTakenOver = lines.nmiAt <= bus.cycles - 2;
    if (isTakenOver || (lines.isNmiBrief && lines.nmiAt < bus.cycles)) lines.nmiAt = NEVER;
    this.masked = 1;
    this.pc = this.wordInPage(isTakenOver ? VECTORS.nmi : vector);
  }
}
