import { describe, expect, test } from "vitest";
import { assemble, createSimulator } from "../../src/index.js";
import { targetOf } from "../support/simulation.js";

const text = (bytes) => Buffer.from(bytes).toString("latin1");

/** A disk in memory. */
function diskWith(contents = {}) {
  const files = new Map(Object.entries(contents));
  return {
    contents: () => Object.fromEntries(files),
    read: (name) => (files.has(name) ? Buffer.from(files.get(name), "latin1") : undefined),
    write: (name, content) => files.set(name, text(content)),
    remove: (name) => files.delete(name),
    list: () => ({
      files: [...files.keys()].map((name) => ({ name: name.slice(2), sectors: 1, isLocked: false })),
      freeSectors: 700,
    }),
  };
}

/** An Atari whose CIO the test calls itself. A call gives the status, and what the buffer then holds. */
function atari(options = {}, source = " org $2000\n rts") {
  const machine = createSimulator(assemble(source, { dialect: "xasm" }), { machine: "atari", ...options });
  const cio = (channel, command, buffer = "", { mode, length = buffer.length } = {}) => {
    const block = 0x340 + 16 * channel;
    machine.memory.set(Buffer.from(`${buffer}\x9b`, "latin1"), 0x3000);
    machine.memory.set([command, 0, 0x00, 0x30], block + 2);
    machine.memory.set([length, length >> 8, ...(mode ? [mode] : [])], block + 8);
    machine.x = 16 * channel;
    expect(machine.call(0xe456)).toBe("return");
    expect(machine.p >> 7).toBe(machine.y >> 7);
    return [machine.y, text(machine.memory.subarray(0x3000, 0x3000 + machine.memory[block + 8]))];
  };
  return { machine, cio, open: (channel, name, mode) => cio(channel, 3, name, { mode })[0] };
}

describe("the Atari", () => {
  test("runs each INIT routine before it loads on, and then the RUN address", () => {
    const overlay = (value) => ` org $2000\n lda #${value}\n sta $80,x+\n rts\n`;
    const machine = targetOf(`${overlay(1)} ini $2000\n${overlay(2)} ini $2000\n${overlay(3)} run $2000`).boot();
    expect([machine.run(), ...machine.memory.subarray(0x80, 0x84)]).toEqual(["return", 1, 2, 3, 0]);
  });

  test("ends a program that jumps through DOSVEC", () => {
    expect(targetOf(" org $2000\n jmp ($a)").boot().run()).toBe("return");
  });

  test("names a routine of the ROM that it does not serve", () => {
    const machine = targetOf(" org $2000\n jsr $e459").boot();
    expect(machine.explain(machine.run())).toContain("$E459 (SIOV)");
  });

  test("runs a program's own code in the place of the ROM", () => {
    const machine = targetOf(" org $2000\n jmp $e456\n org $e456\n lda #7\n rts").boot();
    expect([machine.run(), machine.a]).toEqual(["return", 7]);
  });

  test.each(["$346", "$e406"])("prints through the pointer at %s", (pointer) => {
    const machine = targetOf(` org $2000\n lda:pha ${pointer}+1\n lda:pha ${pointer}\n lda #'!'\n rts`).boot();
    expect([machine.run(), machine.output]).toEqual(["return", "!"]);
  });

  test("prints lines and bytes to E:, S: and P:", () => {
    const { machine, cio, open } = atari();
    cio(0, 9, "one\x9bunseen");
    cio(0, 11, "\x7dtw\xef");
    expect([open(1, "P:", 8), open(2, "S:", 12)]).toEqual([1, 1]);
    cio(1, 9, "!");
    cio(2, 11, "\0");
    expect(machine.output).toBe("one\ntwo!\n♥");
  });

  test("reads lines from E: and keys from K:", () => {
    const typed = ["first\nmuch too", " long\nk"];
    const { machine, cio, open } = atari({ readInput: () => typed.shift() });
    expect(cio(0, 5, "", { length: 40 })).toEqual([1, "first\x9b"]);
    expect(cio(0, 5, "", { length: 5 })).toEqual([137, "much\x9b"]);
    open(1, "K:", 4);
    expect([cio(1, 7)[0], machine.a, cio(1, 7)[0]]).toEqual([1, 0x6b, 136]);
  });

  test("writes, appends to, reads, renames and deletes a file", () => {
    const files = diskWith();
    const { cio, open } = atari({ files });
    for (const mode of [8, 9])
      expect([open(1, "D:A", mode), cio(1, 9, `m${mode}`)[0], cio(1, 12)[0]]).toEqual([1, 1, 1]);
    open(1, "D:A", 4);
    expect(cio(1, 5, "", { length: 9 })).toEqual([1, "m8\x9b"]);
    expect(cio(1, 7, "", { length: 9 })).toEqual([136, "m9\x9b"]);
    cio(2, 32, "D:A,B");
    expect(files.contents()).toEqual({ "D:B": "m8\x9bm9\x9b" });
    cio(2, 33, "D:B");
    expect(files.contents()).toEqual({});
  });

  test("goes back to a place that it noted, and saves a file that was left open", () => {
    const files = diskWith({ "D:A": "abcdef" });
    const { cio, open } = atari({ files });
    open(1, "D:A", 12);
    cio(1, 7, "", { length: 2 });
    cio(1, 38);
    cio(1, 7, "", { length: 3 });
    cio(1, 37);
    cio(1, 11, "X");
    expect(files.contents()).toEqual({ "D:A": "abXdef" });
  });

  test("lists a directory as DOS does", () => {
    const { cio, open } = atari({ files: diskWith({ "D:GAME.M65": "" }) });
    open(1, "D:*.*", 6);
    expect(cio(1, 7, "", { length: 99 })[1]).toBe("  GAME    M65 001\x9b700 FREE SECTORS\x9b");
  });

  test("answers mistakes with the numbers of CIO and DOS", () => {
    const { cio, open } = atari({ files: diskWith({ "D:A": "" }) });
    expect([open(0, "E:", 4), open(1, "Q:", 4), open(3, "D:NONE", 4), cio(1, 7)[0]]).toEqual([129, 130, 170, 133]);
    expect([open(1, "D:A", 4), cio(1, 11, "x")[0], open(2, "D:B", 8), cio(2, 7)[0]]).toEqual([1, 135, 1, 131]);
    expect([cio(1, 1)[0], cio(8, 7)[0]]).toEqual([132, 134]);
    expect([open(4, "D:A", 0), open(5, "D:A", 13), cio(6, 99, "D:A")[0]]).toEqual([168, 168, 168]);
  });

  test("keeps a channel in use after a failed OPEN, until it is closed", () => {
    const { cio, open } = atari({ files: diskWith() });
    expect([open(1, "D:A", 4), open(1, "D:A", 8), cio(1, 12)[0], open(1, "D:A", 8)]).toEqual([170, 129, 1, 1]);
  });

  test("gives 3 with the last byte of a file", () => {
    const { cio, open } = atari({ files: diskWith({ "D:A": "ab\x9b" }) });
    for (const channel of [1, 2]) open(channel, "D:A", 4);
    expect([cio(1, 7, "..")[0], cio(1, 7)[0], cio(1, 7)[0], cio(2, 5, ".....")[0]]).toEqual([1, 3, 136, 3]);
  });

  test("does not let a file grow in update mode", () => {
    const files = diskWith({ "D:A": "ab" });
    const { cio, open } = atari({ files });
    open(1, "D:A", 12);
    expect([cio(1, 11, "xyz")[0], files.contents()]).toEqual([136, { "D:A": "xy" }]);
  });

  test("puts A and a line end for a line of length 0, and leaves the last byte of a buffer in A", () => {
    const { machine, cio } = atari();
    machine.a = 0x41;
    cio(0, 9);
    cio(0, 11, "xy");
    expect([machine.output, machine.a]).toEqual(["A\nxy", 0x79]);
  });

  test("refuses to write once the program has overwritten the mode", () => {
    expect(atari().cio(0, 11, "x", { mode: 4 })[0]).toBe(135);
  });

  test("locks and unlocks a file", () => {
    const { cio, open } = atari({ files: diskWith({ "D:A": "" }) });
    const answers = [35, 13, 33].map((command) => cio(1, command, "D:A")[0]);
    expect([...answers, open(2, "D:A", 8), cio(1, 35, "D:B")[0]]).toEqual([1, 167, 167, 167, 170]);
    expect([cio(1, 36, "D:A")[0], open(3, "D:A", 8)]).toEqual([1, 1]);
  });

  test("has the devices in the order of the real HATABS", () => {
    const { memory } = atari({ files: diskWith() }).machine;
    expect([text([0, 3, 6, 9, 12, 15].map((row) => memory[0x31a + row])), memory[0x340]]).toEqual(["PCESKD", 6]);
  });

  test("calls a handler that the program has added, with the block in page zero", () => {
    const handler = [
      " org $2000\n mva #'Z' $329\n mwa #table $32a\n rts",
      "table dta a(open-1,ok-1,get-1,put-1,ok-1,none-1)",
      "open mva $21 $80\n stx $81\nok ldy #1\nnone rts",
      "get inc $82\n lda $82\n ldx #0\n bpl ok",
      "put ldx $83\n sta $90,x\n inc $83\n bne ok",
    ];
    const { machine, cio, open } = atari({}, handler.join("\n"));
    machine.run();
    expect([open(2, "Z3:", 12), ...machine.memory.subarray(0x80, 0x82)]).toEqual([1, 3, 0x20]);
    expect([cio(2, 7, "..."), machine.x]).toEqual([[1, "\x01\x02\x03"], 0x20]);
    expect([cio(2, 9, "hi")[0], text(machine.memory.subarray(0x90, 0x93))]).toEqual([1, "hi\x9b"]);
    expect([cio(2, 40)[0], cio(2, 12)[0], cio(2, 7)[0]]).toEqual([146, 1, 133]);
  });

  test("lets a program put its own routine in front of the editor's", () => {
    const copy = " org $2000\n ldx #11\n mva:rpl $e400,x $600,x-\n mwa #put-1 $606\n mwa #$600 $321\n rts";
    const { machine, cio } = atari({}, `${copy}\nput eor #$20\n tay\n lda:pha $e407\n lda:pha $e406\n tya\n rts`);
    machine.run();
    expect([cio(0, 11, "abc")[0], machine.output]).toEqual([1, "ABC"]);
  });

  test("reaches the cycle limit in a line that never ends", () => {
    const { machine, open } = atari();
    open(1, "S:", 12);
    machine.memory[0x352] = 5;
    expect(machine.call(0xe456, 1_000_000)).toBe("limit");
  });
});

describe("the Commodore 64", () => {
  const basic = " opt h-\n org $801\n dta a(end,10),$9e,c'2062',0\nend dta a(0),2\n";

  test("is chosen for a program that starts with a SYS line, and follows it", () => {
    const target = targetOf(
      `${basic} ldx #0\nl lda m,x+\n seq:jsr $ffd2\n bne l\n rts\nm dta 147,c'HI',13,14,$c8,c'I',0`,
    );
    const machine = target.boot();
    expect([target.machine, machine.run(), machine.output]).toEqual(["c64", "return", "HI\nHi"]);
  });

  test("reads characters until the input ends", () => {
    const typed = ["ab\n"];
    const machine = targetOf(`${basic}l jsr $ffe4\n sne:rts\n jsr $ffd2\n jmp l`).boot({
      readInput: () => typed.shift(),
    });
    expect([machine.run(), machine.output]).toEqual(["return", "AB\n"]);
  });

  test.each([
    ["GETIN", "$ffe4", { a: 0x4b, x: 1, y: 0x4b, carry: 0 }],
    ["CLRCHN", "$ffcc", { a: 0, x: 3, y: 9 }],
    ["STOP", "$ffe1", { x: 9, y: 9, carry: 1, zero: false }],
  ])("leaves the registers as %s does", (_, address, registers) => {
    const machine = targetOf(`${basic} ldx #9\n ldy #9\n jmp ${address}`).boot({ readInput: () => "k" });
    machine.run();
    expect(Object.fromEntries(Object.keys(registers).map((name) => [name, machine[name]]))).toEqual(registers);
  });

  test("names a call that it does not serve", () => {
    const machine = targetOf(`${basic} jsr $ffd5`).boot();
    expect(machine.explain(machine.run())).toContain("$FFD5 (LOAD)");
  });
});

test("the library calls one routine again and again", () => {
  const program = assemble(" org $600\ndouble asl @\n rts", { dialect: "xasm" });
  const machine = createSimulator(program);
  const doubled = [1, 21, 200].map((a) => Object.assign(machine, { a }).call(0x600) && machine.a);
  expect(doubled).toEqual([2, 42, 144]);
});
