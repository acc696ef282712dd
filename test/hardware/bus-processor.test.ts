import { expect, test } from "vitest";
import { InterruptLines } from "../../src/machines/cpu/bus.js";
import { BusProcessor } from "../../src/machines/cpu/bus-processor.js";
import { Flag, VECTORS } from "../../src/machines/cpu/chip.js";
import { Processor } from "../../src/machines/cpu/processor.js";
import { randomBytes } from "../support/hardware.js";
import { bytesOf } from "../support/simulation.js";

const hex = (number) => number.toString(16);

function cpuOnRam(memory = new Uint8Array(0x10000)) {
  const bus = {
    memory,
    lines: new InterruptLines(),
    cycles: 0,
    log: [],
    read(address) {
      bus.log[bus.cycles++ & 15] = hex(address);
      return memory[address];
    },
    write(address, value) {
      bus.log[bus.cycles++ & 15] = `${hex(address)}=${hex(value)}`;
      memory[address] = value;
    },
  };
  return { bus, cpu: new BusProcessor(bus) };
}

/** The code is at $2F0, and the handlers of IRQ and NMI at $8000 and $9000. */
function withCode(code, registers = {}) {
  const { bus, cpu } = cpuOnRam();
  cpu.memory.set(bytesOf(code), 0x2f0);
  cpu.memory.set(bytesOf("00 90 00 00 00 80"), VECTORS.nmi);
  return { bus, cpu: Object.assign(cpu, { pc: 0x2f0, sp: 0xf0, ...registers }) };
}

test("both loops give the same results, reads and cycles for every opcode, in random programs", () => {
  const fast = new Processor("6502");
  fast.memory.set(randomBytes(1, 0x10000));
  const { bus, cpu } = cpuOnRam(fast.memory.slice());
  const noise = randomBytes(2, 256 * 100 * 8);
  const seen = new Set();
  let [read, written] = [undefined, []];
  cpu.onRead = (address) => (read = address);
  cpu.onWrite = fast.onWrite = (address) => written.push(address);
  const stateOf = ({ a, x, y, sp, p, pc, memory }, cycles) => [
    a,
    x,
    y,
    sp,
    p,
    pc,
    cycles,
    written.map((at) => memory[at]),
  ];
  for (let at = 0; at < noise.length; at += 8) {
    const [a, x, y, sp, p, high, low] = noise.subarray(at);
    // A JSR in the stack page can overwrite its own operand, which only the bus CPU notices.
    for (const chip of [fast, cpu]) Object.assign(chip, { a, x, y, sp, p, pc: ((high | 2) << 8) | low });
    fast.memory[fast.pc] = cpu.memory[cpu.pc] = at >> 3;
    for (let step = 0; step < 4 && fast.pc >> 8 !== 1; step++) {
      const [code, began] = [fast.memory[fast.pc], bus.cycles];
      [read, written, fast.cycles] = [undefined, [], 0];
      const halt = fast.execute(1);
      if ((halt === "jam") !== cpu.jams(code)) expect.unreachable(`only one loop jams at opcode ${hex(code)}`);
      seen.add(code);
      if (halt === "jam" || halt === "loop") break;
      if (halt === "brk") fast.enterHandler(VECTORS.irq, fast.pc + 2, fast.p | Flag.Break);
      cpu.execute();
      const wasRead = read === undefined || bus.log.includes(hex(read));
      const ours = [code, wasRead, stateOf(cpu, bus.cycles - began)];
      const theirs = [code, true, stateOf(fast, halt === "brk" ? 7 : fast.cycles)];
      if (String(ours) !== String(theirs)) expect(ours).toEqual(theirs);
    }
  }
  expect(seen.size).toBe(256);
  expect(Buffer.compare(cpu.memory, fast.memory)).toBe(0);
});

test.each([
  ["inx", "e8", "2f0 2f1"],
  ["lda $FF,x", "b5 ff", "2f0 2f1 ff 1"],
  ["lda $1200,x", "bd 00 12", "2f0 2f1 2f2 1202"],
  ["lda $12FF,x", "bd ff 12", "2f0 2f1 2f2 1201 1301"],
  ["sta $1200,x", "9d 00 12", "2f0 2f1 2f2 1202 1202=7"],
  ["inc $1200", "ee 00 12", "2f0 2f1 2f2 1200 1200=0 1200=1"],
  ["lda ($10,x)", "a1 10", "2f0 2f1 10 12 13 0"],
  ["sta ($FF),y", "91 ff", "2f0 2f1 ff 0 0 0=7"],
  ["jmp ($12FF)", "6c ff 12", "2f0 2f1 2f2 12ff 1200"],
  ["jsr $1200", "20 00 12", "2f0 2f1 1f0 1f0=2 1ef=f2 2f2"],
  ["rts", "60", "2f0 2f1 1f0 1f1 1f2 0"],
  ["pla", "68", "2f0 2f1 1f0 1f1"],
  ["bne into the next page", "d0 20", "2f0 2f1 2f2 212"],
  ["brk", "00", "2f0 2f1 1f0=2 1ef=f2 1ee=30 fffe ffff"],
])("%s makes the chip's accesses", (_, code, accesses) => {
  const { bus, cpu } = withCode(code, { a: 7, x: 2 });
  cpu.execute();
  expect(bus.log.join(" ")).toBe(accesses);
});

test.each([
  ["in an instruction's last cycle but one is taken after it", "ea ea", 0, 0, 1],
  ["in its last cycle waits for the next", "ea ea", 0, 1, 2],
  ["waits for the instruction after CLI", "58 ea", 1, 0, 2],
  ["is still taken after SEI", "78 ea", 0, 0, 1],
  ["is taken at once after RTI", "40", 1, 0, 1],
  ["in the second cycle of a taken branch waits for the next instruction", "d0 00 ea", 0, 1, 2],
])("an IRQ %s", (_, code, masked, cycle, instructions) => {
  const { bus, cpu } = withCode(code, { masked });
  bus.lines.setIrq(true, cycle);
  let count = 0;
  for (; bus.lines.pending === undefined && count < 5; count++) cpu.execute();
  expect(count).toBe(instructions);
  const began = bus.cycles;
  cpu.takeInterrupt();
  expect([cpu.pc, bus.cycles - began, cpu.memory[0x101 + cpu.sp] & Flag.Break]).toEqual([0x8000, 7, 0]);
});

test.each([
  [3, false, 0x9000, Number.POSITIVE_INFINITY],
  [4, false, 0x8000, 4],
  [4, true, 0x8000, Number.POSITIVE_INFINITY],
])("an NMI in cycle %i of a BRK (brief: %s) takes it over, waits or is lost", (cycle, isBrief, handler, left) => {
  const { bus, cpu } = withCode("00");
  bus.lines.raiseNmi(cycle, isBrief);
  cpu.execute();
  expect([cpu.pc, bus.lines.nmiAt]).toEqual([handler, left]);
});
