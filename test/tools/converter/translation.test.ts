// What the converted source looks like. That it gives the same bytes is the converter's own check, which has passed
// whenever there is any text.
import { describe, expect, test } from "vitest";
import { converted, DIALECTS, linesOf } from "./support.js";

const lines = (dialect, to, source, options) => linesOf(converted(dialect, to, source, options));
const codesOf = ({ diagnostics }) => diagnostics.map(({ line, code }) => `${line} ${code}`);

describe("what stays", () => {
  const source = "; Title: one\n\nMask equ %1010\n org $0600\nMain lda #'a' load it\n and #Mask\n dta 010,$0a\n";

  test.each([
    ["xa", ["// Title: one", "", "Mask = %1010", "*= $0600", "Main lda #'a' // load it", "and #Mask", ".byt 010,$0a"]],
    ["atasm", ["; Title: one", "", "Mask = ~1010", "*= $0600", "Main lda #'a ; load it", "and #Mask", ".byte 010,$0a"]],
    ["mac65", ["; Title: one", "", "Mask = $0A", "*= $0600", "Main LDA #'a ; load it", "AND #Mask", ".BYTE 010,$0a"]],
  ])("comments, blank lines, names and numbers, in %s", (to, expected) => {
    expect(lines("xasm", to, source)).toEqual(expected);
  });

  test("the heading of an earlier conversion does not", () => {
    const once = converted("xasm", "atasm", source).text;
    expect(lines("atasm", "xa", once).filter((line) => line.startsWith("//"))).toEqual(["// Title: one"]);
  });

  test("text keeps its style where the target has it, and else shows in a comment", () => {
    const text = ' *=$600\n .sbyte "Hi"\n .byte +$80,"Go"\n .sbyte +$c0,"UP"\n';
    expect(lines("atasm", "mac65", text).slice(1)).toEqual(['.SBYTE "Hi"', '.BYTE +$80,"Go"', '.SBYTE +$C0,"UP"']);
    expect(lines("atasm", "xasm", text).slice(1)).toEqual([
      'dta d"Hi"',
      'dta c"Go"*',
      'dta $F5,$F0 ; .sbyte +$c0,"UP"',
    ]);
  });
});

describe("expressions", () => {
  test.each([
    ["xasm", "p+q&3", "xa", "p+(q&3)"],
    ["xa", "p+q&3", "xasm", "[p+q]&3"],
    ["xasm", ">p+1", "xa", "((p>>8)&$FF)+1"],
    ["xasm", ">p+1", "mac65", "[>p]+1"],
    ["mac65", ">p+1", "atasm", ">[p+1]"],
    ["xasm", "p%q", "xa", "p-p/q*q"],
    ["xasm", "p<<2", "mac65", "p*4"],
    ["xasm", "p-q", "xa", "<(p-q)"],
    ["mac65", "-p/$1000", "xasm", "$0F"],
  ])("%s's %s is, in %s, %s", (from, value, to, expected) => {
    const start = from === "xasm" ? "p equ 5\nq equ 7\n org $600" : "p = 5\nq = 7\n *= $600";
    expect(/#(\S+)/.exec(lines(from, to, `${start}\n lda #${value}\n`).at(-1))[1]).toBe(expected);
  });

  test("an address does not become indirect or immediate by its first character", () => {
    expect(lines("xasm", "xa", " org $600\n lda [1+2]*3\n").at(-1)).toBe("lda 0+(1+2)*3");
    expect(lines("atasm", "xasm", " *=$600\n lda <$1234\n").at(-1)).toBe("lda [<$1234]");
  });

  test("a forward reference to a constant that has one itself is replaced by its definition", () => {
    expect(lines("atasm", "xasm", " *=$600\n jmp next\nnext = last+1\nlast nop\n")[1]).toBe("jmp last+1");
  });
});

describe("sizes", () => {
  const forward = " org $600\n lda cell\ncell equ $80\n";

  test("are forced where the target would choose otherwise", () => {
    expect(lines("xasm", "xa", forward)[1]).toBe("lda cell");
    expect(lines("xa", "xasm", " *=$600\n lda !$80\n")[1]).toBe("lda a:$80");
    expect(lines("atasm", "ca65", " *=$600\n lda cell\n *=$80\ncell .ds 1\n")[1]).toBe("lda z:cell");
  });

  test("a constant in page zero moves above its first use", () => {
    expect(lines("atasm", "mac65", " *=$600\n lda cell\ncell = $80\n")).toEqual(["cell = $80", "*= $600", "LDA cell"]);
  });

  test("where they cannot be forced, only the opcode becomes a number", () => {
    const result = converted("xasm", "atasm", forward);
    expect(linesOf(result).slice(1, 3)).toEqual([".byte $AD ; lda cell", ".word cell"]);
    expect([result.rawStatements, codesOf(result)]).toEqual([1, ["2 raw-bytes"]]);
  });
});

describe("names", () => {
  test("change if they are reserved, or differ only in case", () => {
    const { renamed } = converted("xa", "atasm", " *=$600\nLoop nop\nloop nop\na jmp loop\n");
    expect(renamed).toEqual([
      { from: "loop", to: "loop_2" },
      { from: "a", to: "a_" },
    ]);
  });

  const routines = " org $600\none dex\n?l bne ?l\ntwo dey\n?l bne ?l\n";
  test.each([
    ["ca65", "one: dex|@l: bne @l|two: dey|@l: bne @l"],
    ["atasm", ".local|one dex|?l bne ?l|.local|two dey|?l bne ?l"],
    ["xa", "one dex|.(|l bne l|.)|two dey|.(|l bne l|.)"],
  ])("stay local in %s", (to, expected) => {
    expect(lines("xasm", to, routines).join("|")).toContain(expected);
  });

  test("a local that reaches past an ordinary label becomes global in xasm", () => {
    expect(lines("atasm", "xasm", " *=$600\none dex\n?l nop\ntwo bne ?l\n").slice(2)).toEqual(["l nop", "two bne l"]);
  });

  test("a variable becomes a constant for each of its values in xasm", () => {
    const source = "n .= 1\nn .= n+1\n *=$600\n .byte n\n";
    expect(lines("atasm", "xasm", source)).toEqual(["n equ 1", "n_2 equ n+1", "org $600", "dta n_2"]);
  });
});

describe("oddities of the originals", () => {
  test.each([
    ["ATasm takes only + after *= *", "xasm", " org $600\n nop\n org *-1\n", "atasm", "*= [*-1]"],
    ["ATasm fills less than 32 KiB at once", "xasm", " org $600\n:$8001 dta 0\n", "atasm", ".dc $8001-$7FFF 0"],
    ["xasm flips a character before *", "atasm", " *=$600\n .word 'a*2\n", "xasm", "dta a(['a']*2)"],
    ["xa fixups see the last value", "atasm", "n .= 1\n *=$600\n .word n+e\nn .= 2\ne nop\n", "xa", "n_2 = 2"],
    ["ca65 cannot set a variable from a forward reference", "xa", "-p = e+1\n sta p\ne rts\n", "ca65", "p = e+1"],
    ["ca65 moves * inside bbr", "xa", " bbr #1,$80,*\n", "ca65", "bbr1 $80,*-2"],
    ["xa binds a macro's names at the call", "xa", "#define GO jmp e\n .(\n GO\ne rts\n .)\n", "ca65", "jmp e"],
    ["MAC/65 has inverse video in comments", "mac65", Uint8Array.of(0x3b, 0xc8, 0xc9, 0x9b), "xasm", ";HI"],
  ])("%s", (_, from, source, to, expected) => {
    expect(lines(from, to, source)).toContain(expected);
  });
});

describe("macros and repeats", () => {
  const wait = " .MACRO WAIT\n LDX #%1*2\nL DEX\n BNE L\n .ENDM\n *= $600\n WAIT 1+2 ; long\n";

  test("an argument that was a value gets brackets where it will be text", () => {
    expect(lines("mac65", "atasm", wait).at(-1)).toBe("WAIT [1+2] ; long");
    expect(lines("mac65", "ca65", wait).slice(0, 3)).toEqual([".macro WAIT arg1", ".local L", "ldx #arg1*2"]);
    expect(lines("mac65", "xa", wait)[0]).toBe("#define WAIT(arg1) \\");
  });

  test("a call is written out if its text would mean something else as a value", () => {
    const result = converted("atasm", "mac65", `${wait} WAIT 3\n`);
    expect(linesOf(result).slice(-6)).toEqual([
      "; WAIT 1+2 ; long",
      "LDX #1+2*2",
      ".LOCAL",
      "?L DEX",
      "BNE ?L",
      "WAIT 3",
    ]);
    expect(result.expansions).toBe(1);
  });

  test("xasm has none, so the definition is left as a comment", () => {
    expect(lines("mac65", "xasm", wait).slice(0, 2)).toEqual(["; .MACRO WAIT", "; LDX #%1*2"]);
  });

  test("a pseudo command shows its line", () => {
    expect(lines("xasm", "atasm", " org $600\n mva #1 $80 set\n").slice(1)).toEqual([
      "lda #1 ; mva #1 $80 ; set",
      "sta $80",
    ]);
  });

  const table = "n equ 3\n org $600\n:n dta #*2\n";
  test("a repeat stays where the target has one", () => {
    expect(lines("xasm", "ca65", table).slice(2, 5)).toEqual([".repeat n,index", ".byte index*2", ".endrepeat"]);
    expect(lines("xasm", "atasm", table)).toContain(".byte rept_index*2");
  });

  test("one with a count of 0 or 1 becomes a condition", () => {
    expect(lines("xasm", "mac65", "on equ 0\n org $600\n:on brk\n").join("|")).toMatch(
      /\.IF on ; :on brk\|.*BRK\|\.ENDIF$/,
    );
  });

  test("elsewhere it is written out, with a check of its count", () => {
    const [heading, check, data] = lines("xasm", "xa", table).slice(2);
    expect([heading, check.split(",")[0], data]).toEqual(["// :n dta #*2", ".assert n==3", ".byt 0,2,4"]);
  });
});

describe("conditions", () => {
  test("a switch that is only asked about becomes a constant in xasm", () => {
    const result = lines("xa", "xasm", " *=$600\n#ifdef TRACE\n brk\n#endif\n");
    expect(result).toEqual(["TRACE equ 0 ; not defined in the source", "org $600", "ift TRACE", "brk", "eif"]);
  });

  test("MAC/65's guard is read as its first pass takes it", () => {
    const source = " .IF .NOT .DEF N\nN = 3\n .ENDIF\n *= $600\n LDA #N\n";
    expect(lines("mac65", "ca65", source).slice(0, 3)).toEqual([".if !.defined(N)", "N = 3", ".endif"]);
    expect(codesOf(converted("mac65", "xasm", source))).toEqual(["1 fixed-condition"]);
  });

  test("one that an included file leaves open goes on in the includer", () => {
    const result = lines("xasm", "xa", " org $600\n icl 'open'\n brk\n els\n nop\n eif\n", {
      files: { "open.asx": " ift 0\n" },
    });
    expect(result.slice(2)).toEqual(["#if 0", "brk", "#else", "nop", "#endif"]);
  });

  test("what cannot be converted in a branch that is not taken becomes an error there", () => {
    const result = converted("xasm", "atasm", " org $600\n nop\n ift 0\n dta b(sin(0,9,4))\n eif\n");
    expect(linesOf(result)[3]).toMatch(/^\.error "not converted.* ; dta b\(sin/);
    expect(codesOf(result)).toEqual(["4 unconverted-branch"]);
  });
});

describe("where bytes go", () => {
  test("ATasm gets a bank for a block that goes back, so that the file keeps its order", () => {
    expect(lines("xasm", "atasm", " org $700\n nop\n org $600\n rts\n").join("|")).toBe(
      "*= $700|nop|.bank|*= $600|rts",
    );
  });

  test("a phase and an offset stand for each other", () => {
    expect(lines("xasm", "mac65", " org $600\n org r:$80\n rts\n")).toContain(".SET 6,load_offset");
    expect(lines("mac65", "xasm", " .SET 6,$100\n *= $600\n RTS\n")).toContain("org r:$600");
    expect(codesOf(converted("xasm", "xa", " org $600\n org r:$80\n rts\n"))).toEqual(["2 file-layout"]);
  });

  test("a Commodore load address stays out of an Atari executable", () => {
    const result = converted("xa", "atasm", " .word $0801\n *=$0801\n rts\n");
    expect(linesOf(result)).toEqual(["; .word $0801", "*= $0801", "rts"]);
    expect(result.text).toContain("--format prg");
  });
});

describe("files", () => {
  const files = { "lib/part.asx": " ins 'data.bin',1,2\n", "data.bin": Uint8Array.of(1, 2, 3, 4) };
  const source = " org $600\n icl 'lib/part'\n icl 'lib/part'\n";

  test.each([
    ["xa", "out/m data.bin part.a65"],
    ["atasm", "out/m data-1.bin part.asm"],
    ["mac65", "out/m DATA.M65 PART.M65"],
    ["ca65", "out/m data.bin part.s m.cfg m-xex.inc"],
  ])("for %s are %s", (to, expected) => {
    const result = converted("xasm", to, source, { files, outputName: "out/m" });
    expect(result.files.map(({ path }) => path).join(" ")).toBe(expected.replaceAll(" ", " out/"));
    expect(result.checked).toBe(to !== "ca65");
  });
});

describe("refusals", () => {
  test.each(DIALECTS.slice(1))("65816 code for %s", (to) => {
    const result = converted("xa", to, " *=$600\n nop\n xba\n", { cpu: "65816" });
    expect([result.ok, result.files, codesOf(result)]).toEqual([false, [], ["3 unconvertible"]]);
  });

  test("a source with errors, a module and an unknown target", () => {
    expect(codesOf(converted("xasm", "xa", " org $600\n lda nothing\n"))).toEqual(["2 undefined-label"]);
    expect(codesOf(converted("xa", "ca65", " rts\n", { dialectOptions: { relocatable: true } }))).toEqual([
      "1 unconvertible",
    ]);
    expect(lines("xa", "acme", " rts\n")[0]).toMatch(/^no such target/);
  });

  test("more statements than the limit", () => {
    expect(codesOf(converted("xasm", "xa", ` opt h-\n${" org 0\n:65535 dta l(#)\n".repeat(4)}`))).toEqual(["9 limit"]);
  });

  test("a result that differs names the line", () => {
    expect(codesOf(converted("xa", "xasm", " *=$12000\n nop\n", { cpu: "65816" }))).toEqual(["1 conversion-differs"]);
  });
});

describe("MADS", () => {
  test("gets macros and local labels", () => {
    const source = " .macro put\n lda #%1\n .endm\n *= $600\nmain put 3\n?loop dex\n bne ?loop\n .byte 2*3*4/5,'A|1";
    expect(linesOf(converted("atasm", "mads", source))).toEqual([
      ...["put .macro", "lda #:1", ".endm", "org $600", "main put 3"],
      ...[".local", "loop dex", "bne loop", ".endl", ".byte [2*3*4]/5,['A']|1"],
    ]);
  });

  test("gives its macros, and its procedures as plain labels", () => {
    const source = "put .macro\n sta :1\n .endm\n org $600\n.proc draw\nx put $80\n.endp\n jmp draw.x";
    const lines = linesOf(converted("mads", "atasm", source));
    expect(lines).toEqual(expect.arrayContaining([".macro put", "sta %1", "draw", "draw_x put $80", "jmp draw_x"]));
  });

  test("gives the definitions of the command line", () => {
    const result = converted("mads", "xasm", " org $600\n lda #LIVES", { defines: { LIVES: 3 } });
    expect(linesOf(result)).toEqual(["LIVES equ 3", "org $600", "lda #LIVES"]);
  });

  test("does not give relocatable code", () => {
    expect(linesOf(converted("mads", "xasm", " .reloc\nstart jmp start"))).toEqual([
      "relocatable code cannot be converted",
    ]);
  });
});
