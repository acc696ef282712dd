import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { fixture } from "../formats/fixtures.js";
import { assemblerFor, hex } from "../support/assembling.js";
import { folderWith, ROOT } from "../support/command.js";

const dialect = assemblerFor("atasm");
const program = (lines) => [" *=$2000", ...lines].join("\n");
const hexOf = (...lines) => dialect.hexOf(program(lines));
const problemsOf = (...lines) => dialect.problemsOf(program(lines));

describe("oddities, with the bytes that ATasm 1.30 gives", () => {
  test.each([
    ["text after an index is ignored", [" lda $80,x foo, bar", " lda ($80),y foo", " lda #1,x"], "b5 80 b1 80 a9 01"],
    ["a digit that is not binary counts as 0", [" lda #~102"], "a9 04"],
    ["a literal without its digits is 0", [" lda #$", " lda #'"], "a9 00 a9 00"],
    ["either bracket closes the other", [" lda #[1)"], "a9 01"],
    ["a later + begins a new list", [" .byte 1,+2,3"], "01 05"],
    ["a string runs to the last quote of its item", [' .byte "a" "b"', ' .byte """'], "61 22 20 22 62 22"],
    ["a word without a blank is one label", [" lda#1", " foo:nop", " inx"], "e8"],
    ["numbers wrap at 32 bits", [" .byte 4294967297&3,$123456789>>28,1<<33"], "01 02 02"],
    [".DEF in an operand sees later labels", [" lda #.def x", "x nop"], "a9 01 ea"],
    ["a name with a colon can be set again", ["x nop", "x: = 1", " .word x"], "ea 01 00"],
    ["an equals sign parts arguments", [" .macro m", " .byte %0", " .endm", " m a=b", " m a.=b"], "02 02"],
    ["a variable of a repeat is seen after it", [" .rept 2", "v .= 3", " .endr", " .byte v"], "03"],
    ["an equate of a later label makes a branch long", ["x = y", " jeq x", "y"], "d0 03 4c 05 20"],
    ["a condition may name an equate of a later label", ["x = y", " .if x", " inx", " .endif", "y = 0", " nop"], "ea"],
    ["literals that touch are one decimal number", [" .byte $$12,~~1,1$2,2'0"], "12 01 0c f8"],
    ["a small equate keeps its first value", ["s lda z", "e nop", "n = e-s", " .byte n", "z = $80"], "a5 80 ea 03"],
    ["equates that name each other are $FFFF", [" .word one+1,two", "one = two", "two = one"], "ff ff ff ff"],
    ["a name in its own equate is the address", [" nop", "q = q+1", " .word q"], "ea 02 20"],
    [".REF misses a known name in an equate", ["f = 1", "q = f", " .if .ref f", " inx", " .endif", " nop"], "ea"],
    [".REF counts a later name in an equate", ["q = f", "f = $300", " .if .ref f", " inx", " .endif"], "e8"],
    ["words after .ENDM are assembled there", [" .macro m", " inx", " .endm m", " nop", " m"], "e8 ea e8"],
    ["words after .ENDR come before the rounds", [" .rept 2", " inx", " .endr top", " jmp top"], "e8 e8 4c 00 20"],
    [
      "an added pass begins in the last bank",
      ["l lda z", " .bank", " .bank 2,7", " .byte .banknum l", "z = 1"],
      "a5 01 07",
    ],
    ["bank 0 reports no other number", [" .bank ,5", "x .byte .banknum x"], "00"],
  ])("%s", (_, lines, bytes) => {
    expect(hexOf(...lines)).toBe(bytes);
  });

  test("a .SET 6 before the first bank holds in the last, and not in bank 0", () => {
    const { output } = dialect.resultOf(" *=$400\n .set 6,$4000\n nop\n .bank\n rts\n .bank\n inx");
    expect(hex(output)).toBe("ff ff 01 04 01 04 60 00 44 00 44 ea 02 44 02 44 e8");
  });

  test("addresses go on from 0 after $FFFF", () => {
    const { output, diagnostics } = dialect.resultOf(" *=$fffe\n .ds 4\nx nop\n *=$ffff\n .word x");
    expect(hex(output)).toBe("ff ff 00 00 00 00 00 02 00 02 00 ea ff ff ff ff 02");
    expect(diagnostics).toEqual([]);
  });
});

describe("passes", () => {
  test("a branch that is too far only until its operands shrink is no error", () => {
    const lines = [" bne over", " .rept 60", " lda pointer", " .endr", "over rts", "pointer = $80"];
    expect(hexOf(...lines)).toMatch(/^d0 78 a5 80/);
  });

  test("a label in a branch that a later pass skips is forgotten", () => {
    const lines = [" lda pointer", " .if * = $2003", "gone", " .endif", "pointer = $80"];
    expect(dialect.resultOf(program(lines)).symbols.map(({ name }) => name)).toEqual(["pointer"]);
  });

  test("a small equate that no longer fits its addresses gets a warning", () => {
    expect(problemsOf("start lda pointer", "size = *-start", " .byte size", "pointer = $80")).toEqual([
      "3:1 ignored-definition",
    ]);
  });

  test("a line without names is checked in the last pass, and is skipped like any other", () => {
    expect(problemsOf(" lda ($100),y", " bne $3000")).toEqual(["2:7 out-of-range", "3:6 branch-range"]);
    expect(hexOf("n .= 0", " .rept 3", " .if n <> 1", " inx", " .endif", "n .= n+1", " .endr")).toBe("e8 e8");
  });

  test("there are as many regions as the manual promises", () => {
    const region = [" .local", "?here = 1"];
    expect(dialect.hexOf(program([...Array(65536).fill(region).flat(), " .byte ?here"]))).toBe("01");
  });

  test("a dot is an operator after a name that is defined further on", () => {
    expect(hexOf(" lda #p.and q", " lda io.mode", "p = 1", "q = 2", "io.mode = 3")).toBe("a9 01 a5 03");
  });

  test("a skipped line of a macro may call a macro that is defined later", () => {
    const outer = [" .macro outer", " .if %1", " inner", " .endif", " .endm"];
    expect(hexOf(...outer, " outer 0", " .macro inner", " inx", " .endm", " outer 1")).toBe("e8");
  });

  test("sizes that never settle are reported at the label that moves", () => {
    expect(dialect.problemsOf(" *=$fc\n lda $1fe-x\nx")).toEqual(["3:1 unsettled"]);
  });

  test("equates that name each other get a warning each", () => {
    const warnings = ["2:1 circular-definition", "3:1 circular-definition"];
    expect(problemsOf("one = two", "two = one", " lda one")).toEqual(warnings);
  });

  test("a long chain of equates is no circle, and meets the limit of passes", () => {
    const chain = (length) => [
      " lda e0",
      ...Array.from({ length }, (_, n) => `e${n} = e${n + 1}`),
      `e${length} = $1234`,
    ];
    expect(hexOf(...chain(20))).toBe("ad 34 12");
    const { diagnostics } = dialect.resultOf(program(chain(31)));
    expect(diagnostics.map(({ message }) => message)).toEqual([expect.stringContaining("limit of 32 passes")]);
  });
});

describe("errors", () => {
  test("unrelated mistakes give one error each", () => {
    const lines = ["start ldaa #1", " lda scroe", "score .byte 1 2", " .bites 1", " bne start+300", "score nop"];
    expect(problemsOf(...lines)).toEqual([
      "2:7 unknown-instruction",
      "3:6 undefined-label",
      "4:15 syntax",
      "5:2 unknown-directive",
      "6:6 branch-range",
      "7:1 duplicate-label",
    ]);
  });

  test("a relative origin needs an origin before it", () => {
    expect(dialect.problemsOf(" *=*+2\n nop")).toEqual(["1:4 no-origin"]);
  });

  test("a wrong equate, origin or condition brings no second error", () => {
    expect(problemsOf("size = 1+", " lda #1/size", " .ds size")).toEqual(["2:10 syntax"]);
    expect(dialect.problemsOf(" *=start\n nop")).toEqual(["1:4 undefined-label"]);
    expect(problemsOf(" .if 1 == 2", " .else", " .endif")).toEqual(["2:9 syntax"]);
  });

  test("an error in an argument points at the call, and one in the body at the body", () => {
    const macro = [" .macro put", " lda %1+absent", " .endm"];
    expect(problemsOf(...macro, " put missing")).toEqual(["3:9 undefined-label", "5:6 undefined-label"]);
  });

  test("an error that a repeat meets again is given once", () => {
    const lines = [" .macro put", " sta #%1", " .endm", " .rept 500", " put 1", " .endr"];
    expect(problemsOf(...lines)).toEqual(["3:2 addressing-mode"]);
  });

  test("a condition on a missing parameter keeps its .ENDIF", () => {
    expect(problemsOf(" .macro m", " .if %1", " .endif", " .endm", " m")).toEqual(["3:6 missing-parameter"]);
  });

  test("a macro that calls itself, or doubles its argument, meets a limit at its place", () => {
    expect(problemsOf(" .macro m", " m", " .endm", " m")).toEqual(["3:2 limit"]);
    expect(hexOf(" .macro m", " m %1%1", " .endm", " m x")).toMatch(/line is longer/);
  });

  test.each([
    ["nested-repeat", [" .rept 2", " .rept 2", " .endr", " .endr"]],
    ["out-of-range", [" .rept -1", " .endr"]],
    ["out-of-range", [" .set 6,$f000", " nop"]],
    ["addressing-mode", [" .opt ill", " dcp $80,y"]],
    ["unclosed-procedure", [" .proc open"]],
    ["reserved-name", [" .macro lda", " .endm"]],
    ["division-by-zero", [" .float2u8 1/0.0"]],
    ["syntax", [" .float2u8 3&1"]],
    ["syntax", [" .sin 1,2"]],
    ["addressing-mode", [" beq #3"]],
  ])("%s: %j", (code, lines) => {
    expect(dialect.resultOf(program(lines))).toMatchObject({ ok: false, diagnostics: [{ code }] });
  });
});

describe("warnings", () => {
  test.each([
    ["2:2 stray-label", [" lad count"]],
    ["2:7 comment-or-operand", [" lda #80 20/200"]],
    ["2:7 truncated-value", [" lda #$1234"]],
    ["2:7 indirect-jump-bug", [" jmp ($30ff)"]],
    ["2:2 unclosed-comment", [" /* open", " nop"]],
    ["4:2 overlap", [" .byte 1,2", " *=$2001", " nop"]],
    ["3:2 init-before-code", ["setup rts", " .init setup", " .bank"]],
  ])("%s", (diagnostic, lines) => {
    expect(problemsOf(...lines)).toEqual([diagnostic]);
  });
});

describe("the library", () => {
  test("segments tell where .SET 6 code runs, though the file has one block", () => {
    const { segments, output } = dialect.resultOf(" *=$600\n nop\n *=$80\n .set 6,$581\n rts");
    expect(hex(output)).toBe("ff ff 00 06 01 06 ea 60");
    expect(segments).toMatchObject([
      { loadAddress: 0x600, runAddress: 0x600 },
      { loadAddress: 0x601, runAddress: 0x80 },
    ]);
  });

  test("options and defines are those of the command line", () => {
    const options = { dialectOptions: { raw: true, fill: 7 }, defines: { gap: "1+1" }, cpu: "6502x" };
    expect(hex(dialect.resultOf(" *=$600\n lax $80\n .ds gap\n rts", options).output)).toBe("a7 80 07 07 60");
  });

  test("a source with Atari line ends is read", () => {
    expect(dialect.hexOf(Buffer.from("10 *=$600\x9b20 RTS\x9b", "latin1"))).toBe("60");
  });
});

describe("the drop-in", () => {
  test("--wudsn gives the older shape of messages", async (context) => {
    const folder = folderWith(context, { "main.asm": ' *=$600\n .error "stop"\n' });
    expect((await folder.run("atasm --wudsn main.asm")).stderr).toContain('In main.asm, line 2--\n Error: "stop" \n');
  });

  test("no output replaces a source", async (context) => {
    const folder = folderWith(context, { "main.asm": " *=$600\n rts\n" });
    expect((await folder.run("atasm -lmain.asm main.asm")).status).toBe(1);
    expect(folder.text("main.asm")).toBe(" *=$600\n rts\n");
  });

  test("a row of the trace shows a label only if that is the word before it", async (context) => {
    const source = " *=$600\none\n .if 1\n inx\n .endif\ntwo\nthree:\n lax $80\n";
    const { stdout } = await folderWith(context, { "main.asm": source }).run("atasm -u -v main.asm");
    expect(stdout).toBe("\n00:06  E8        inx\n01:06  A7 80  TWO  lax $80\n");
  });

  test("a blank after a full row of data takes a slot of the next", async (context) => {
    const folder = folderWith(context, { "main.asm": " *=$600\n .byte 1,2,3,4, 5,6,7,8\n" });
    expect((await folder.run("atasm -v main.asm")).stdout).toContain("\n04:06  05 06 07 \n07:06  08 \n");
  });

  test("the listing names a file each time that it is included", async (context) => {
    const folder = folderWith(context, { "main.asm": " *=$600\n .include part\n .include part\n", part: " nop\n" });
    await folder.run("atasm -gmain.lst main.asm");
    expect(folder.text("main.lst").match(/^Source: part$/gm)).toHaveLength(2);
  });

  test("an ignored directive parts a label from its row, and an empty .DC leaves an empty line", async (context) => {
    const folder = folderWith(context, { "main.asm": ' *=$600\none\n .title "t"\n inx\n .dc 0 1\n' });
    expect((await folder.run("atasm -v main.asm")).stdout).toBe("\n00:06  E8        inx\n\n");
  });

  test("code that .SET 6 has moved shows no label in the trace, and no name in the map", async (context) => {
    const folder = folderWith(context, { "main.asm": ' .set 6,$1000\n *=$600 "Moved"\none\n inx\n' });
    const { stdout, stderr } = await folder.run("atasm -v main.asm");
    expect(stdout).toBe("\n00:16  E8        inx\n");
    expect(stderr).toContain("$1600-$1600 CODE");
  });

  test("a comment for the debugger does not name its file", async (context) => {
    const folder = folderWith(context, { "main.asm": ";##TRACE\n *=$600\n nop\n" });
    await folder.run("atasm -gmain.lst main.asm");
    expect(folder.text("main.lst")).toContain(")\n 1 ;##TRACE\n\nSource: main.asm\n3 0600");
  });

  test("the label file has every definition of a label with a colon", async (context) => {
    const folder = folderWith(context, { "main.asm": " *=$600\nloop: nop\nloop: nop\n" });
    await folder.run("atasm -lmain.lab main.asm");
    expect(folder.text("main.lab")).toBe("0600 LOOP\n0601 LOOP\n");
  });

  test("local constants are in the JSON file, and with -mae in the symbol table", async (context) => {
    const folder = folderWith(context, { "main.asm": " *=$600\nmain nop\n?size = 2\n?end nop\n" });
    await folder.run("atasm -hv main.asm");
    const { constants, labels } = JSON.parse(folder.text("asm-symbols.json"));
    expect([...constants, ...labels].map(({ name }) => name)).toEqual(["?SIZE", "MAIN"]);
    expect((await folder.run("atasm -mae -s main.asm")).stdout.match(/\S+(?=: )/g)).toEqual(["MAIN?SIZE", "MAIN"]);
  });

  test("the JSON file has each definition as it was typed", async (context) => {
    const folder = folderWith(context, { "main.asm": "" });
    await folder.run("atasm -hv -Doff= -Don main.asm");
    expect(JSON.parse(folder.text("asm-symbols.json")).labels.map(({ cmdln }) => cmdln)).toEqual(["off=", "on"]);
  });

  test("warnings are counted at the end, and notices are not", async (context) => {
    const folder = folderWith(context, { "main.asm": ' *=$600\n lda #300\n .warn "w"\n .notify 1,"n"\n' });
    expect((await folder.run("atasm main.asm")).stderr).toContain("Success. (2 warnings)");
  });

  test(".REGION, the manual's other word for .NAME, names a segment", async (context) => {
    const folder = folderWith(context, { "main.asm": ' *=$600\n .region "Boot"\n nop\n' });
    expect((await folder.run("atasm main.asm")).stderr).toContain("$0600-$0600 Boot");
  });

  test("a fill byte that is no number is refused", async (context) => {
    const folder = folderWith(context, { "main.asm": " *=$600\n rts\n" });
    const { status, stderr } = await folder.run("atasm -r -f0x10 main.asm");
    expect([status, stderr]).toEqual([1, expect.stringContaining("-f0x10: expected an operator")]);
  });

  test.for([
    ["not a disk image", Buffer.from("hello")],
    ["sector 7 loops back to sector 6", fixture("sd-three-files.atr").fill(6, 910, 911)],
  ])("-x changes nothing and says: %s", async ([message, image], context) => {
    const folder = folderWith(context, { "main.asm": " *=$600\n rts\n", "disk.atr": image });
    expect((await folder.run("atasm -xdisk.atr main.asm")).stderr).toContain(message);
    expect(folder.bytes("disk.atr").equals(image)).toBe(true);
  });

  test("the example runs", async (context) => {
    const folder = folderWith(context, { "hello.asm": fs.readFileSync(`${ROOT}/examples/atasm/hello.asm`) });
    const { stdout } = await folder.run("atasm -ohello.xex hello.asm && poly65 run hello.xex");
    expect(stdout).toBe("Hello from ATasm!\n".repeat(3));
  });
});

test("a call that is repeated follows the name that picks its argument", () => {
  const macro = [" .macro pick", " .byte %(N)", " .endm", "N .= 1"];
  expect(hexOf(...macro, " .rept 3", " pick 7,<later,9", "N .= N+1", " .endr", "later")).toBe("07 03 09");
});
