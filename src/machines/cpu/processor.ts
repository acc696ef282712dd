// The instruction loop. An opcode is a mode and an operation, so each instruction is two switches: one finds the
// address, the other acts on it. Both stay in one function, because a call for each instruction would halve the speed.

import { add, compare, increment, shiftLeft, shiftRight, subtract } from "./arithmetic.js";
import { Chip, Flag, OUTERMOST_STACK, RETURNED } from "./chip.js";
import { Addressing, Field, isCmos, Operation, packedOpcodes, type SimulatedCpu } from "./decoding.js";
import { bitOf, performRare } from "./rare-operations.js";

/** Why the loop ended early. The program counter is left on the instruction; only the RTS has been executed. */
export type Halt = "return" | "brk" | "loop" | "jam";

/** V8 makes faster code for a function that is called again and again than for one that never returns. */
const LONGEST_SLICE = 100_000;

export class Processor extends Chip {
  private readonly opcodes: Int32Array;

  constructor(readonly cpu: SimulatedCpu) {
    super(isCmos(cpu));
    this.opcodes = packedOpcodes(cpu);
  }

  /** Executes whole instructions until at least `cycles` have passed, or one slice of them. */
  // biome-ignore format: one line for each operation
  execute(cycles: number): Halt | undefined {
    const { memory, opcodes } = this;
    const budget = Math.min(Math.ceil(cycles), LONGEST_SLICE) | 0;
    let pc = this.pc | 0;
    let spent = 0;
    let executed = 0;
    let halt: Halt | undefined;

    running: while (spent < budget) {
      const code = memory[pc]!;
      const packed = opcodes[code]!;
      const mode: Addressing = (packed >> Field.Addressing) & 15;
      const operation: Operation = packed & 0xff;
      let cost = (packed >> Field.Cycles) & 15;
      let address = (pc + 1) & 0xffff;
      const low = memory[address]!;

      let next = pc + 2;
      if (mode <= Addressing.acc) next = pc + 1;
      else if (mode >= Addressing.zp) {
        if (mode <= Addressing.zp) address = low;
        else if (mode <= Addressing.abs) address = low | (memory[next++ & 0xffff]! << 8);
        else if (mode <= Addressing.izy) {
          const isIndirect = mode === Addressing.izy;
          const offset = (isIndirect ? memory[low]! : low) + (mode === Addressing.abx ? this.x : this.y);
          address = (offset + (memory[isIndirect ? (low + 1) & 0xff : next++ & 0xffff]! << 8)) & 0xffff;
          cost += (offset >> 8) & (packed >> Field.PagePenalty);
        } else if (mode <= Addressing.zpy) address = (low + (mode === Addressing.zpx ? this.x : this.y)) & 0xff;
        else {
          address = this.rareAddress(mode, address);
          if (mode === Addressing.zpr) next++;
        }
      }
      next &= 0xffff;

      let taken = false;
      switch (operation) {
        case Operation.lda: this.a = this.result = memory[address]!; break;
        case Operation.ldx: this.x = this.result = memory[address]!; break;
        case Operation.ldy: this.y = this.result = memory[address]!; break;
        case Operation.sta: this.write(address, this.a); break;
        case Operation.stx: this.write(address, this.x); break;
        case Operation.sty: this.write(address, this.y); break;
        case Operation.stz: this.write(address, 0); break;

        case Operation.tax: this.x = this.result = this.a; break;
        case Operation.tay: this.y = this.result = this.a; break;
        case Operation.txa: this.a = this.result = this.x; break;
        case Operation.tya: this.a = this.result = this.y; break;
        case Operation.tsx: this.x = this.result = this.sp; break;
        case Operation.txs: this.sp = this.x; break;

        case Operation.pha: this.push(this.a); break;
        case Operation.phx: this.push(this.x); break;
        case Operation.phy: this.push(this.y); break;
        case Operation.php: this.push(this.p | Flag.Break); break;
        case Operation.pla: this.a = this.result = this.pull(); break;
        case Operation.plx: this.x = this.result = this.pull(); break;
        case Operation.ply: this.y = this.result = this.pull(); break;
        case Operation.plp: this.p = this.pull(); break;

        case Operation.and: this.a = this.result = this.a & memory[address]!; break;
        case Operation.ora: this.a = this.result = this.a | memory[address]!; break;
        case Operation.eor: this.a = this.result = this.a ^ memory[address]!; break;
        case Operation.adc: add(this, memory[address]!); cost += this.isCmos ? this.decimal : 0; break;
        case Operation.sbc: subtract(this, memory[address]!); cost += this.isCmos ? this.decimal : 0; break;
        case Operation.cmp: compare(this, this.a, memory[address]!); break;
        case Operation.cpx: compare(this, this.x, memory[address]!); break;
        case Operation.cpy: compare(this, this.y, memory[address]!); break;
        case Operation.bit: this.testBits(memory[address]!, mode); break;

        case Operation.asl: case Operation.rol: {
          const lowBit = operation === Operation.rol ? this.carry : 0;
          if (mode === Addressing.acc) this.a = shiftLeft(this, this.a, lowBit);
          else this.write(address, shiftLeft(this, memory[address]!, lowBit));
          break;
        }
        case Operation.lsr: case Operation.ror: {
          const highBit = operation === Operation.ror ? this.carry : 0;
          if (mode === Addressing.acc) this.a = shiftRight(this, this.a, highBit);
          else this.write(address, shiftRight(this, memory[address]!, highBit));
          break;
        }
        case Operation.inc: case Operation.dec: {
          const step = operation === Operation.inc ? 1 : -1;
          if (mode === Addressing.acc) this.a = increment(this, this.a, step);
          else this.write(address, increment(this, memory[address]!, step));
          break;
        }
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
        case Operation.nop: break;

        case Operation.bpl: taken = !this.negative; break;
        case Operation.bmi: taken = this.negative; break;
        case Operation.bvc: taken = this.overflow === 0; break;
        case Operation.bvs: taken = this.overflow !== 0; break;
        case Operation.bcc: taken = this.carry === 0; break;
        case Operation.bcs: taken = this.carry !== 0; break;
        case Operation.bne: taken = !this.zero; break;
        case Operation.beq: taken = this.zero; break;
        case Operation.bra: taken = true; break;
        case Operation.bbr: taken = (memory[address]! & bitOf(code)) === 0; break;
        case Operation.bbs: taken = (memory[address]! & bitOf(code)) !== 0; break;

        case Operation.jmp:
          if (address === pc) { halt = "loop"; break running; }
          next = address;
          break;
        case Operation.jsr: this.pushWord(next - 1); next = address; break;
        case Operation.rts: {
          const isOutermost = this.sp >= OUTERMOST_STACK;
          next = (this.pullWord() + 1) & 0xffff;
          if (isOutermost && next === RETURNED) { halt = "return"; spent += cost; executed++; break running; }
          break;
        }
        case Operation.rti: this.p = this.pull(); next = this.pullWord(); break;
        case Operation.brk: halt = "brk"; break running;
        case Operation.jam: halt = "jam"; break running;
        default: performRare(this, operation, code, address);
      }

      if (taken) {
        const distance = (memory[(next - 1) & 0xffff]! << 24) >> 24;
        const target = (next + distance) & 0xffff;
        if (target === pc) { halt = "loop"; break; }
        cost += target >> 8 === next >> 8 ? 1 : 2;
        next = target;
      }
      pc = next;
      spent += cost;
      executed++;
    }

    this.pc = pc;
    this.cycles += spent;
    this.instructions += executed;
    return halt;
  }

  private rareAddress(mode: Addressing, operand: number): number {
    const low = this.memory[operand]!;
    if (mode === Addressing.izx) return this.wordInPage((low + this.x) & 0xff);
    if (mode === Addressing.izp) return this.wordInPage(low);
    if (mode === Addressing.iax) return this.word((this.word(operand) + this.x) & 0xffff);
    if (mode === Addressing.zpr) return low;
    // The NMOS chip's `jmp ($12FF)` reads $12FF and $1200.
    return this.isCmos ? this.word(this.word(operand)) : this.wordInPage(this.word(operand));
  }

  /** The high byte comes from the same page as the low one. */
  private wordInPage(address: number): number {
    return this.memory[address]! | (this.memory[(address & 0xff00) | ((address + 1) & 0xff)]! << 8);
  }

  /** An immediate operand sets only Z. */
  private testBits(value: number, mode: Addressing): void {
    if (mode !== Addressing.imm) this.overflow = (value >> 6) & 1;
    this.setNegativeAndZero(mode === Addressing.imm ? this.p : value, this.a & value);
  }
}
