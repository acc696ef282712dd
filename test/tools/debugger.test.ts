import fc from "fast-check";
import { expect, test } from "vitest";
import { instructionText } from "../../src/cpu/decode.js";
import { instructionSet } from "../../src/cpu/instruction-set.js";
import { instructionAt } from "../../src/debug/rows.js";
import { Controller } from "../../src/tools/debugger/controller.js";
import { draw } from "../../src/tools/debugger/screen.js";
import { debug, debuggeeOf } from "../support/debugger.js";

const SOURCE = `total equ $80
        org $600
main    ldx #3
loop    jsr add
        dex
        bne loop
        rts
; adds X to the total
add     txa
        clc
        adc total
        sta total
        rts
name    dta c'poly'
`;

test.each([
  [["step 2"], "add"],
  [["next 2"], "loop+3"],
  [["s 3", "finish"], "loop+3"],
  [["run add+1"], "add+1"],
  [["break add", "run"], "add"],
  [["break add", "step", "next"], "add"],
  [["b :8", "c"], "add"],
  [["b main:12", "c"], "add+4"],
  [["watch total", "r"], "add+6"],
  [["step 5", "back 3"], "add"],
  [["run", "watch total", "reverse"], "add+4"],
  [["run", "restart"], "main"],
  [["b add", "delete 1", "run"], "loop+6"],
  [["set pc add", "; a remark", ""], "add"],
])("%j stops at %s", (commands, place) => {
  const { ask, at } = debug(SOURCE);
  ask(...commands);
  expect(at()).toBe(place);
});

test.each([
  [["b add if x = 1", "run", "p byte[total]"], "breakpoint 1 at $0609 (add)\n5 ($05)"],
  [["w total", "run", "run"], "watchpoint 1: $0080 (total) was $03, is $05"],
  [["w total 2 if byte[total] > 5", "b"], "watchpoint 1 at $0080 (total), 2 bytes if byte[total] > 5"],
  [["run", "step"], "the program has returned; restart, go back, or set pc"],
  [["back"], "this is the start of the program"],
  [["x name 4"], "0610  70 6F 6C 79                                      poly"],
  [['deposit total 1, -1 <name "A"', "p word[total+2]"], "16656 ($4110)"],
  [['search "ol" $79'], "$0611 (name+1)"],
  [["search 1 2 3"], "not found"],
  [
    ["set a = 'A'", "set c 1", "regs"],
    "A=41 X=00 Y=00 SP=FD nv--dizC  main:3  main    ldx #3\n0 cycles, 0 instructions",
  ],
  [["s 2", "stack"], "01FC 04 06 loop+3\n01FE 00 00 the end"],
  [["b loop", "d main 2"], " >0600  A2 03     ldx #$03         ; main\n* 0602  20 09 06  jsr add          ; loop"],
  [["s", "list"], " >   4 loop    jsr add"],
  [["a main lda (total), y"], "0600  B1 80     lda (total),y"],
  [["a loop bne *+4"], "0602  D0 02     bne $0606"],
  [["help"], "undo one instruction"],
])("%j answers", (commands, answer) => {
  expect(debug(SOURCE).ask(...commands)).toContain(answer);
});

test.each([
  ["stpe", 'there is no command "stpe"; did you mean "step"?'],
  ["break ad", 'undefined label "ad"; a hexadecimal number is written $ad'],
  ["break lopo", 'undefined label "lopo"; did you mean "loop"?'],
  ["break :14", "main has no code from line 14 on"],
  ["deposit total 1 256", "256 ($0100) is out of range: it takes -128 to 255"],
  ["step 1 2", 'expected the end of the command, found "2"'],
  ["delete 4", "no point has the number 4"],
  ["set q 1", "set takes a, x, y, sp, pc, p, n, v, d, i, z or c"],
  ["a main bne $700", "a branch cannot reach $0700 from here"],
  ["a main lda #256", "$0100 is out of range: the operand takes up to $FF"],
  ["a main lda (256),y", "$0100 is out of range: the operand takes up to $FF"],
  ["a main jmp $10000", "$10000 is out of range: the operand takes up to $FFFF"],
  ["a main stz total", 'the 6502 has no instruction "stz"; did you mean "sta"?'],
  ["a main jmp #1", 'jmp takes "n" or "(n)"'],
])("%s is refused, and changes nothing", (command, message) => {
  const { ask, session } = debug(SOURCE);
  expect(ask(command)).toBe(message);
  expect([session.computer.cycles, session.computer.memory[0x80], session.computer.memory[0x600]]).toEqual([
    0, 0, 0xa2,
  ]);
});

test.each(["6502", "r65c02"])("the line assembler reads every instruction of the %s as it is shown", (cpu) => {
  const { ask, session } = debug(SOURCE, { cpu });
  const { computer } = session;
  const { instructions } = instructionSet(cpu === "6502" ? "6502x" : cpu);
  for (const { code, width } of [...instructions.values()].flatMap(({ opcodes }) => opcodes)) {
    const bytes = [code, 0x12, 0x34].slice(0, 1 + width);
    computer.memory.set(bytes, 0x700);
    const text = instructionText(instructionAt(computer, 0x700));
    computer.memory.fill(0xff, 0x700, 0x703);
    ask(`assemble $700 ${text}`);
    expect([...computer.memory.subarray(0x700, 0x701 + width)], text).toEqual(bytes);
  }
});

test("going back undoes any code exactly", () => {
  const { ask, session } = debug(SOURCE);
  const snapshot = () => {
    const { a, x, y, sp, p, pc, cycles, memory } = session.computer;
    return [a, x, y, sp, p, pc, cycles, Buffer.from(memory).toString("latin1")].join();
  };
  let moved = 0;
  const property = fc.property(fc.uint8Array({ minLength: 40, maxLength: 40 }), (code) => {
    ask("restart");
    session.computer.memory.set(code, 0x600);
    const before = snapshot();
    ask("step 30");
    if (snapshot() !== before) moved++;
    ask("reverse");
    return snapshot() === before;
  });
  fc.assert(property, { seed: 65, numRuns: 50 });
  expect(moved).toBeGreaterThan(25);
});

test("going back passes the end of an INIT routine", () => {
  const { ask } = debug(" org $600\n rts\n ini $600\n org $600\n inx\n rts\n run $600");
  expect(ask("step", "list")).toContain(">   5  inx");
  expect(ask("back", "list")).toContain(">   2  rts");
  expect(ask("run", "print x")).toBe("the program returned\n1 ($01)");
});

test("a run ends at the cycle limit, and the history where it is full", () => {
  expect(debug(" org $600\nl inc $80\n jmp l").ask("run", "reverse")).toMatch(
    /cycle limit.*\nonly the last 250000 steps/,
  );
});

test("a program that reads waits until something is typed", () => {
  const call = (command) => ` mva #${command} $342\n mwa #$3000 $344\n mwa #40 $348\n jsr $e456\n`;
  const { ask } = debug(` org $600\n${call(5)}${call(9)} rts`);
  expect(ask("run")).toContain("waits for input");
  expect(ask("type Hello", "run")).toBe("Hello\nthe program returned");
});

test("the screen fills a terminal of any size, whatever keys come", () => {
  const keys = ["f1", "f4", "f5", "f6", "f7", "f8", "f9", "up", "down", "tab", "pageup", "return", "^p", "x", "d", "é"];
  const paint = { inverse: String, bold: String, dim: String };
  const size = fc.record({ columns: fc.integer({ min: 3, max: 130 }), rows: fc.integer({ min: 1, max: 50 }) });
  const debuggee = debuggeeOf(SOURCE);
  const property = fc.property(fc.array(fc.constantFrom(...keys)), size, (pressed, { columns, rows }) => {
    const controller = new Controller(debuggee);
    for (const key of pressed) Array.from(controller.press(key));
    const picture = draw(controller.view, { columns, rows }, paint);
    expect(picture.rows.map((row) => row.length)).toEqual(Array(rows).fill(columns));
  });
  fc.assert(property, { seed: 65, numRuns: 100 });
});

test("the page keys move through a long answer", () => {
  const controller = new Controller(debuggeeOf(SOURCE));
  const lastRowAfter = (...keys) => {
    for (const key of keys) Array.from(controller.press(key));
    return controller.view.log.at(-1).slice(0, 4);
  };
  expect([lastRowAfter(..."x 0 $400", "return"), lastRowAfter("pageup"), lastRowAfter("pagedown")]).toEqual([
    "03F0",
    "0330",
    "03F0",
  ]);
});
