// What makes the debugger one of source, and what it does on the hardware.
import { describe, expect, test } from "vitest";
import { inferredCalls, stackFrames } from "../../src/debug/call-stack.js";
import { SimulatedBackend } from "../../src/debug/simulated-backend.js";
import { debug, debuggeeOf } from "../support/debugger.js";

const MACROS = ` .macro twice
 inx
 jsr sub
 .endm
 .macro outer
 twice
 iny
 .endm
 *= $600
main outer
 outer
; a comment
last
 rts
sub lda $80
 rts
`;
const macros = () => debug(MACROS, { dialect: "atasm" });

describe("steps by line", () => {
  test.each([
    [
      ["nl", "nl"],
      [11, 14],
    ],
    [
      ["sl", "sl", "sl", "sl", "sl", "sl", "sl"],
      [6, 2, 3, 15, 16, 7, 11],
    ],
    [
      ["sl", "nl", "nl"],
      [6, 7, 11],
    ],
    [
      ["nl 2", "bl", "bl"],
      [14, 11, 10],
    ],
    [
      ["b :2", "run", "delete", "nl"],
      [10, 2, 2, 3],
    ],
    [
      ["b :11", "run", "nl"],
      [10, 11, 14],
    ],
  ])("%j through macros", (commands, lines) => {
    expect(macros().linesAfter(...commands)).toEqual(lines);
  });

  test("a line that loops or repeats is one step, in spite of its breakpoint", () => {
    const { ask, linesAfter } = debug(" org $600\n ldx #3\n mva:rpl #7 $80,x-\n:4 inx\n rts");
    expect(linesAfter("b :3", "nl", "nl", "nl", "bl", "bl")).toEqual([2, 3, 4, 5, 4, 3]);
    expect(ask("p x")).toBe("3 ($03)");
  });

  test.each([
    ["xa", "#define TWO inx:inx\n*=$600\n nop\n TWO\nTWO\n rts", [4, 5, 6]],
    ["mac65", "10  .MACRO TWO\n20  INX\n30  INX\n40  .ENDM\n50  *=$600\n60  NOP\n70  TWO\n80  TWO\n90  RTS", [7, 8, 9]],
    ["mads", ".macro two\n inx\n inx\n.endm\n org $600\n nop\n two\n two\n rts", [7, 8, 9]],
  ])("a macro call of %s is one step", (dialect, source, lines) => {
    expect(debug(source, { dialect }).linesAfter("nl", "nl", "nl")).toEqual(lines);
  });
});

test.each([
  [["b :12"], "breakpoint 1 at main:14, $060A (last)\nline 12 has no code, so this is at line 14"],
  [["b sub hit 2", "run", "p x"], "2 ($02)"],
  [["b sub hit 2", "run", "reverse", "reverse", "run", "p x"], "2 ($02)"],
  [["rwatch $80", "run"], "watchpoint 1: $0080 is read, and was $00"],
  [["run", "awatch $80", "reverse", "p pc = sub && x = 2"], "1 ($01)"],
  [["display x + 1", "nl", "display"], "1: x + 1 = 2 ($02)"],
  [["frame"], "this machine has no chips; start the debugger with --hardware"],
  [
    ["run sub", "bt"],
    /#0 sub at main:15.*\n#1 macro twice at main:3.*\n#2 macro outer at main:6.*\n#3 main at main:10/i,
  ],
])("%j answers", (commands, answer) => {
  expect(
    macros()
      .ask(...commands)
      .toLowerCase(),
  ).toMatch(typeof answer === "string" ? answer.toLowerCase() : answer);
});

test("a breakpoint stops only in its overlay", () => {
  const overlay = (name, step) => ` org $600\n${name} lda #0\n ${step}\n rts\n ini $600\n`;
  for (const place of ["second", ":10"]) {
    const { ask } = debug(` org $700\n rts\n ini $700\n${overlay("first", "inx")}${overlay("second", "iny")}`);
    expect(ask(`b ${place}`, "run", "p x")).toMatch(/1 \(\$01\)$/);
  }
});

test("MAC/65's own numbers are places", () => {
  const { ask } = debug("1  *=$600\n2 ; none\n4  NOP\n100 ; none\n110  INX\n120  RTS", { dialect: "mac65" });
  expect(ask("b :100")).toBe("breakpoint 1 at main:5 (line 110), $0601\nline 100 has no code, so this is at line 110");
  expect(ask("b :#4", "b :4")).toMatch(/main:3 \(line 4\).*\n.*main:5 \(line 110\)/);
});

test("a step over a read ends after it, and a step back gives the input back", () => {
  const read = " mva #7 $342\n mwa #0 $348\n ldx #0\n jmp $e456";
  const { ask, at } = debug(` org $600\n jsr get\none jsr get\ntwo rts\nget${read}\n run $600`);
  expect(ask("next")).toContain("waits for input");
  expect([ask("type AB", "next", "p a"), at()]).toEqual(["65 ($41)", "one"]);
  expect(ask("next", "reverse", "next", "p a", "next", "p a")).toContain("65 ($41)\n66 ($42)");
});

test("a restart carries points and values over to the edited source", () => {
  const { ask, monitor } = debug(" org $600\n inx\n iny\nold\nnew rts");
  monitor.subject = { ...monitor.subject, rebuild: () => debuggeeOf(" org $600\n nop\n inx\n iny\nnew rts") };
  ask("b :3 if x = 1", "b old", "w new", "display new");
  expect(ask("restart")).toMatch(
    /1 at main:4, \$0602 if x = 1\npoint 2 is dropped.*\n.*3 at \$0603.*\n.*\n1: new = 1539/,
  );
  expect(ask("run")).toBe("breakpoint 1 at $0602");
});

test("a backend's motion can be paused", async () => {
  const backend = new SimulatedBackend(debug(" org $600\nl inx\n jmp l").session, async () => backend.pause());
  expect(await backend.move({ kind: "run" })).toEqual({ kind: "paused" });
});

describe("on the hardware", () => {
  const GAME = ` org $2000
main mwa #list $230
 mwa #dli $200
 mva #$c0 $d40e
loop jsr wait
tick inc $80
 jmp loop
wait lda:cmp:req 20
 rts
dli pha
 inc $81
 mva $81 $d01a
 pla
 rti
list dta $70,$70,$c2,a($3000),2,2,$41,a(list)
 run main`;
  const game = () => debug(GAME, { hardware: true });

  test("the call stack leads from an interrupt to the main loop, also long after a step back", () => {
    const { ask, session } = game();
    const stack = /^#0 NMI dli at main:11.*\n#1 wait at main:8.*\n#2 main at main:5[^\n]*$/;
    ask("b :11 hit 3", "run");
    expect(ask("bt")).toMatch(stack);
    const { map, computer } = session;
    expect(stackFrames(map, computer, inferredCalls(map, computer)).map(({ line }) => line.number)).toEqual([11, 8, 5]);
    expect(ask("delete", "frame 40", "b :11 if byte[$81] = 2", "reverse", "beam")).toMatch(/frame 3, line 3\d/);
    expect(ask("bt")).toMatch(/^#0 NMI dli at main:11.*\n#1 wait at main:8/);
  });

  test("steps pass over interrupts, both ways", () => {
    expect(game().linesAfter("run tick", "nl", "nl", "nl", "bl", "next", "nl 2", "sl", "sl")).toEqual([
      6, 7, 5, 6, 5, 6, 5, 8, 9,
    ]);
  });

  test("it follows the beam, and shows the chips and the display list", () => {
    const { ask } = game();
    expect(ask("frame 2", "scanline 20", "beam")).toMatch(/^frame 2, line 20,/);
    expect(ask("interrupt", "beam")).toMatch(/^an NMI has come\nframe 2, line 31,/);
    expect(ask("scanline", "scanline", "chips colbk")).toBe("D01A  COLBK  02  %00000010");
    expect(ask("dlist")).toMatch(
      /2 x 8 blank lines\n.*line 24 +mode 2, LMS \$3000, DLI\n[\s\S]*line 48 +JVB \$.* \(list\)$/,
    );
  });

  test("going back and forwards gives the same state, and finds a write", () => {
    const { ask, session } = game();
    const state = () => [ask("regs", "beam", "chips"), Buffer.from(session.computer.memory).toString("hex")];
    ask("frame 3", "step");
    const before = state();
    ask("back 20000", "step 20000");
    expect(state()).toEqual(before);
    expect(ask("watch $80", "reverse")).toContain("was $03, is $02");
    expect(session.statement.line.number).toBe(6);
  });

  test("it takes keys and sticks", () => {
    expect(game().ask("type a", "input stick left", "frame 2", "p byte[$2fc]", "p byte[$278]")).toBe(
      "63 ($3F)\n11 ($0B)",
    );
  });

  test("a breakpoint stops only in its bank", () => {
    const bank = (portB) => ` mva #${portB} $d301\n mva #$60 $4000\n inx\n jsr $4000\n`;
    const { ask } = debug(` org $2000\n ldx #0\n${bank("$e3")}${bank("$e7")} rts`, { hardware: true });
    expect(ask("b $4000 bank 2", "run", "p x")).toMatch(/2 \(\$02\)$/);
  });
});
