// Every opcode of every simulated CPU: its result, its flags and its cycles. What is expected is written out here, from
// the chips' documented behaviour, and never taken from the opcode table.
import { describe, expect, test } from "vitest";
import { createSimulator } from "../../src/index.js";
import { executedOpcode } from "../../src/machines/cpu/decoding.js";
import { bytesOf, programAt } from "../support/simulation.js";

const START = 0x600;
const FLAGS = { N: 0x80, V: 0x40, D: 0x08, I: 0x04, Z: 0x02, C: 0x01 };
const CODES = [...Array(256).keys()];

function load(hex, cpu = "6502", registers = {}) {
  return Object.assign(createSimulator(programAt(START, bytesOf(hex)), { cpu }), registers);
}

/** Such as "a=01 m=FF NC": `m` is the operand, and the flags that are named are set. */
function stateOf(text) {
  const values = [...text.matchAll(/(\w+)=(\w\w)/g)].map(([, name, value]) => [name, Number.parseInt(value, 16)]);
  const flags = [...text.replace(/\w+=\w\w/g, "")].reduce((sum, flag) => sum | (FLAGS[flag] ?? 0), 0x20);
  return { ...Object.fromEntries(values), p: flags };
}

// Each is "before > after", and is tried in every mode. `top` is the byte that the stack gives or has taken.
// biome-ignore format: a table
const EFFECTS = {
  lda: ["m=80 > a=80 N", "a=01 m=00 NC > a=00 ZC"], ldx: ["m=80 > x=80 N", "m=00 > x=00 Z"], ldy: ["m=80 > y=80 N", "m=00 > y=00 Z"],
  sta: ["a=80 > m=80"], stx: ["x=05 Z > m=05 Z"], sty: ["y=05 > m=05"], stz: ["a=01 m=FF > m=00"],
  tax: ["a=80 > x=80 N"], tay: ["a=00 > y=00 Z"], txa: ["x=80 > a=80 N"], tya: ["a=01 y=00 > a=00 Z"],
  tsx: ["sp=80 > x=80 N"], txs: ["x=00 > sp=00"],
  pha: ["a=81 > top=81 sp=7F"], phx: ["x=82 > top=82 sp=7F"], phy: ["y=83 > top=83 sp=7F"], php: ["NC > top=B1 sp=7F NC"],
  pla: ["top=80 > a=80 sp=81 N"], plx: ["top=00 > x=00 sp=81 Z"], ply: ["top=01 Z > y=01 sp=81"], plp: ["top=FF > sp=81 NVDIZC", "top=30 NZ > sp=81"],
  and: ["a=F0 m=9C > a=90 N", "a=0F m=F0 > a=00 Z"], ora: ["a=11 m=81 > a=91 N", "a=00 m=00 > Z"], eor: ["a=FF m=0F > a=F0 N", "a=55 m=55 > a=00 Z"],
  adc: ["a=01 m=02 C > a=04", "a=7F m=01 > a=80 NV", "a=80 m=80 > a=00 VZC", "a=FF m=02 V > a=01 C", "a=19 m=28 DC > a=48 D"],
  sbc: ["a=05 m=03 > a=01 C", "a=80 m=01 C > a=7F VC", "a=00 m=01 C > a=FF N", "a=03 m=03 C > a=00 ZC", "a=40 m=13 DC > a=27 DC"],
  cmp: ["a=05 m=05 > ZC", "a=05 m=06 VC > NV", "a=FF m=01 > NC"], cpx: ["x=05 m=05 > ZC", "x=05 m=06 > N"], cpy: ["y=05 m=04 > C", "y=05 m=06 > N"],
  bit: ["a=01 m=C0 > NVZ", "a=01 m=01 NVZ >"], "bit imm": ["a=01 m=C0 > Z", "a=01 m=01 NVZ > NV"],
  asl: ["m=C1 > m=82 NC", "m=00 C > m=00 Z"], lsr: ["m=01 N > m=00 ZC", "m=82 C > m=41"],
  rol: ["m=40 C > m=81 N", "m=80 > m=00 ZC"], ror: ["m=02 C > m=81 N", "m=01 > m=00 ZC"],
  inc: ["m=FF > m=00 Z", "m=7F C > m=80 NC"], dec: ["m=00 > m=FF N", "m=01 > m=00 Z"],
  inx: ["x=FF > x=00 Z"], iny: ["y=7F > y=80 N"], dex: ["x=00 > x=FF N"], dey: ["y=01 > y=00 Z"],
  clc: ["ZC > Z"], sec: ["> C"], cli: ["IC > C"], sei: ["> I"], cld: ["DV > V"], sed: ["> D"], clv: ["NV > N"], nop: ["m=80 ZC > ZC"],
  trb: ["a=0F m=3C > m=30", "a=01 m=80 > m=80 Z"], tsb: ["a=0F m=30 N > m=3F NZ"],
  slo: ["a=01 m=C0 > a=81 m=80 NC"], rla: ["a=0F m=81 C > a=03 m=03 C"], sre: ["a=FF m=03 > a=FE m=01 NC"], rra: ["a=01 m=03 > a=03 m=01"],
  dcp: ["a=04 m=05 > m=04 ZC"], isb: ["a=05 m=01 C > a=03 m=02 C"], lax: ["m=80 > a=80 x=80 N"], sax: ["a=F6 x=03 > m=02"],
  las: ["sp=F0 m=9F > a=90 x=90 sp=90 N"], anc: ["a=F0 m=8F > a=80 NC"], asr: ["a=0F m=F3 > a=01 C"],
  arr: ["a=FF m=80 C > a=C0 NVC", "a=FF m=C0 > a=60 C", "a=FF m=66 D > a=99 VDC"], sbx: ["a=0F x=3C m=02 > x=0A C"],
  ane: ["a=FF x=F3 m=8F > a=83 N"], lxa: ["a=FF m=81 > a=81 x=81 N"],
  sha: ["a=FF x=06 > m=02"], shs: ["a=FF x=06 > m=02 sp=06"], shx: ["x=FF > m=13"], shy: ["y=FF > m=13"],
  ...Object.fromEntries([0, 1, 2, 3, 4, 5, 6, 7].flatMap((bit) => {
    const hex = (value) => value.toString(16).padStart(2, "0");
    return [[`rmb${bit}`, [`m=FF > m=${hex(0xff ^ (1 << bit))}`]], [`smb${bit}`, [`m=00 Z > m=${hex(1 << bit)} Z`]]];
  })),
};
const JUMPS = /^(?:b(?!it)|j|rt)/;

/** Points the operand at $0040 or $1240, whatever the index registers hold, and gives that address. */
function placeOperand(machine, mode) {
  const { memory, x, y } = machine;
  const word = (at, value) => memory.set([value, value >> 8], at);
  const index = /x$/.test(mode) ? x : /y$/.test(mode) ? y : 0;
  if (mode === "imm") return START + 1;
  if (mode.startsWith("zp")) memory[START + 1] = 0x40 - index;
  else if (mode.startsWith("ab")) word(START + 1, 0x1240 - index);
  else if (mode.startsWith("iz")) {
    memory[START + 1] = 0x20 - (mode === "izx" ? x : 0);
    word(0x20, 0x1240 - (mode === "izy" ? y : 0));
  }
  return mode.startsWith("zp") ? 0x40 : 0x1240;
}

describe.each(["6502", "65c02", "r65c02"])("the %s", (cpu) => {
  test("gives each opcode's result and flags, and changes nothing else", () => {
    for (const { code, mnemonic, mode, width } of CODES.map((each) => executedOpcode(cpu, each))) {
      for (const effect of JUMPS.test(mnemonic) ? [] : (EFFECTS[`${mnemonic} ${mode}`] ?? EFFECTS[mnemonic])) {
        const [before, after] = (mode === "acc" ? effect.replaceAll("m=", "a=") : effect).split(">").map(stateOf);
        const { m = 0x55, top = 0x55, ...registers } = { a: 0x11, x: 2, y: 3, sp: 0x80, ...before };
        const machine = load("00", cpu, registers);
        const [operand, stack] = [placeOperand(machine, mode), mnemonic.startsWith("ph") ? 0x180 : 0x181];
        Object.assign(machine.memory, { [START]: code, [operand]: m, [stack]: top });
        machine.step();
        const { a, x, y, sp, p, pc, memory } = machine;
        const found = { a, x, y, sp, p, pc, m: memory[operand], top: memory[stack] };
        expect(found, `${mnemonic} ${mode}: ${effect}`).toEqual({
          ...registers,
          m,
          top,
          pc: START + 1 + width,
          ...after,
        });
      }
    }
  });
});

// A row for each high digit. A capital is its place in the alphabet, and one more across a page. Branches are not
// taken, but for BRA, and `-` jams.
// biome-ignore format: a table
const CYCLES = {
  6502: `76-8335532224466 2E-844662D27DD77 66-8335542224466 2E-844662D27DD77 66-8335532223466 2E-844662D27DD77
         66-8335542225466 2E-844662D27DD77 2626333322224444 26-6444425255555 2626333322224444 2E-E44442D2DDDDD
         2628335522224466 2E-844662D27DD77 2628335522224466 2E-844662D27DD77`,
  "65c02": `7621535132216461 2E5154612D216DF1 6621335142214461 2E5144612D21DDF1 6621335132213461 2E5144612D318DF1
         6621335142216461 2E5144612D416DF1 3621333122214441 2651444125214551 2621333122214441 2E5144412D21DDD1
         2621335122214461 2E5144612D314D71 2621335122214461 2E5144612D414D71`,
};

test.each(["6502", "65c02", "r65c02"])("each opcode of the %s takes its cycles, within a page and across", (cpu) => {
  const table = CYCLES[cpu.replace("r", "")].replace(/\s/g, "");
  const measured = CODES.map((code) => {
    const [within, across] = [0, 0xff].map((index) => {
      // The flag that a branch tests is set against it.
      const machine = load("00 10 12", cpu, { x: index, y: index, p: code & 0x20 ? 0 : 0xc3 });
      Object.assign(machine.memory, { [START]: code, 16: code & 0x80 && (code & 15) === 15 ? 0 : 0xff, 65535: 0x30 });
      return machine.step() === "jam" ? "-" : machine.cycles;
    });
    return across === within + 1 ? String.fromCharCode(64 + within) : within === across ? `${within}` : "?";
  });
  const wanted = [...table].map((cell, code) => (cpu === "r65c02" && (code & 7) === 7 ? "5" : cell));
  expect(measured.join("")).toBe(wanted.join(""));
});

test.each([
  ["bpl", "10", "", "N"],
  ["bmi", "30", "N", ""],
  ["bvc", "50", "", "V"],
  ["bvs", "70", "V", ""],
  ["bcc", "90", "", "C"],
  ["bcs", "B0", "C", ""],
  ["bne", "D0", "", "Z"],
  ["beq", "F0", "Z", ""],
])("%s takes 2 cycles to pass, 3 to branch and 4 to leave the page", (_, code, taken, passed) => {
  const outcome = (distance, flags) => {
    const machine = load(code + distance, "6502", stateOf(flags));
    machine.step();
    return [machine.pc, machine.cycles];
  };
  expect([outcome("10", passed), outcome("10", taken), outcome("F0", taken)]).toEqual([
    [0x602, 2],
    [0x612, 3],
    [0x5f2, 4],
  ]);
});

test.each([0, 1, 2, 3, 4, 5, 6, 7])("bbr%i and its bbs test that bit", (bit) => {
  const next = (code, value) => {
    const machine = load("00 40 10", "r65c02");
    Object.assign(machine.memory, { [START]: code + 16 * bit, 64: value });
    machine.step();
    return machine.pc;
  };
  const [only, allBut] = [1 << bit, 0xff ^ (1 << bit)];
  expect([next(0x0f, allBut), next(0x0f, only), next(0x8f, only), next(0x8f, allBut)]).toEqual([
    0x613, 0x603, 0x613, 0x603,
  ]);
});

test.each([
  ["jmp", "6502", "4C 34 12", 0x1234],
  ["bra", "65c02", "80 7F", 0x681],
  ["jmp (a) at a page's end", "6502", "6C FF 20", 0x1133],
  ["jmp (a) at a page's end", "65c02", "6C FF 20", 0x2233],
  ["jmp (a,x)", "65c02", "7C FD 20", 0x2233],
])("%s on the %s", (_, cpu, code, target) => {
  const machine = load(code, cpu, { x: 2 });
  Object.assign(machine.memory, { 8192: 0x11, 8447: 0x33, 8448: 0x22 });
  machine.step();
  expect(machine.pc).toBe(target);
});

test("a pointer at $FF takes its high byte from $00", () => {
  const machine = load("B1 FF");
  Object.assign(machine.memory, { 255: 0x01, 0: 0x20, 256: 0x30, 8193: 7 });
  machine.step();
  expect(machine.a).toBe(7);
});

test("jsr pushes the address of its last byte, and the outermost rts ends the run", () => {
  const machine = load("20 04 06 60 60");
  machine.step();
  expect([machine.pc, machine.sp, ...machine.memory.subarray(0x1fc, 0x1fe)]).toEqual([0x604, 0xfb, 0x02, 0x06]);
  expect([machine.run(), machine.cycles, machine.instructions]).toEqual(["return", 18, 3]);
});

test.each([
  ["brk", "EA 00", 2],
  ["loop", "EA 4C 01 06", 2],
  ["loop", "18 90 FE", 2],
  ["jam", "EA 02", 2],
])("the instruction that stops a run with %s is not counted", (stop, code, cycles) => {
  const machine = load(code);
  expect([machine.run(), machine.pc, machine.cycles, machine.instructions]).toEqual([stop, 0x601, cycles, 1]);
});

test("a run ends at its limit, and can be taken up again", () => {
  const machine = load("E8 D0 FD 60");
  expect([machine.run(100), machine.cycles, machine.run(), machine.x]).toEqual(["limit", 100, "return", 0]);
});

describe.each(["6502", "65c02"])("interrupts of the %s", (cpu) => {
  const masked = cpu === "6502" ? 0x2c : 0x24;
  test.each([
    ["brk", (machine) => machine.step(), 0x3000, [0x38, 0x02, 0x06]],
    ["irq", (machine) => machine.irq(), 0x3000, [0x28, 0x00, 0x06]],
    ["nmi", (machine) => machine.nmi(), 0x2000, [0x28, 0x00, 0x06]],
  ])("%s enters its handler, and rti comes back", (_, raise, handler, pushed) => {
    const machine = load("00", cpu, { p: FLAGS.D });
    Object.assign(machine.memory, { 65531: 0x20, 65535: 0x30, [handler]: 0x40 });
    raise(machine);
    expect([machine.pc, machine.p, machine.cycles]).toEqual([handler, masked, 7]);
    expect([...machine.memory.subarray(0x1fb, 0x1fe)]).toEqual(pushed);
    machine.step();
    expect([machine.pc, machine.p, machine.sp]).toEqual([0x600 + pushed[1], 0x28, 0xfd]);
  });

  test("an irq waits while interrupts are disabled", () => {
    const machine = load("EA", cpu, { p: FLAGS.I });
    expect([machine.irq(), machine.pc]).toEqual([false, START]);
  });
});

test.each(["6502", "65c02"])("the %s adds and subtracts every pair of decimal numbers", (cpu) => {
  const bcd = (value) => Number.parseInt(String((value + 100) % 100), 16);
  const machine = load("00", cpu);
  const wrong = [];
  for (let index = 0; index < 40_000; index++) {
    const [left, right, carry, isSum] = [
      index % 100,
      Math.floor(index / 100) % 100,
      Math.floor(index / 1e4) % 2,
      index < 2e4,
    ];
    machine.memory.set([isSum ? 0x69 : 0xe9, bcd(right)], START);
    Object.assign(machine, { pc: START, a: bcd(left), p: FLAGS.D | carry }).step();
    const exact = isSum ? left + right + carry : left - right - 1 + carry;
    if (machine.a !== bcd(exact) || (machine.p & 1) !== Number(isSum ? exact > 99 : exact >= 0)) wrong.push(index);
  }
  expect(wrong).toEqual([]);
});

test.each([
  ["6502", "69 01", "a=99 D", "a=00 NDC", 2],
  ["65c02", "69 01", "a=99 D", "a=00 DZC", 3],
  ["6502", "69 80", "a=80 D", "a=60 VDZC", 2],
  ["6502", "69 0F", "a=0F D", "a=14 D", 2],
  ["6502", "E9 0F", "a=20 DC", "a=1B DC", 2],
  ["65c02", "E9 0F", "a=20 DC", "a=0B DC", 3],
])("the %s has its own decimal oddities: %s with %s", (cpu, code, before, after, cycles) => {
  const machine = load(code, cpu, stateOf(before));
  machine.step();
  expect({ a: machine.a, p: machine.p, cycles: machine.cycles }).toEqual({ ...stateOf(after), cycles });
});
