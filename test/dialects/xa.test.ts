import fs from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DIRECTIVES } from "../../src/dialects/xa/directives.js";
import { OPTIONS } from "../../src/dialects/xa/options.js";
import { PREPROCESSOR_HELP } from "../../src/dialects/xa/preprocessor-words.js";
import { relocate } from "../../src/index.js";
import { assemblerFor, hex } from "../support/assembling.js";
import { folderWith, ROOT } from "../support/command.js";

const { hexOf, problemsOf, resultOf } = assemblerFor("xa");
const withOptions = (dialectOptions) => ({ dialectOptions });

describe("relocation", () => {
  const SEGMENTS = ["text", "data", "bss", "zero"];
  const address = fc
    .tuple(fc.constantFrom("text", "data", "bss"), fc.constantFrom("start", "end"), fc.integer({ min: -200, max: 200 }))
    .map(([segment, edge, offset]) => `${segment}_${edge}${offset < 0 ? "" : "+"}${offset}`);
  const uses = ["lda ?", "sta ?,x", "jmp (?)", "lda #<?", "ldx #>?", "lda @?", ".word ?", ".byt <?,>?", ".word ?-(?)"];
  const statement = fc.oneof(
    fc.tuple(fc.constantFrom(...uses), address).map(([use, place]) => use.replaceAll("?", place)),
    fc.constantFrom("lda (zero_start),y", "inc zero_start+1", "stx `zero_end", "bne *+4", ".dsb 300,7", "lda $d020"),
  );
  const program = fc.record({ text: fc.array(statement), data: fc.array(statement) }).map((bodies) => {
    const bodyOf = (segment) => bodies[segment] ?? [".dsb 9"];
    const fragment = (segment) => [`.${segment}`, `${segment}_start`, ...bodyOf(segment), `${segment}_end`];
    return SEGMENTS.toReversed().flatMap(fragment).join("\n");
  });
  // A known address in page zero would take a shorter instruction.
  const base = fc.integer({ min: 0x200, max: 0xd000 });
  const bases = fc.record({ text: base, data: base, bss: base, zero: fc.nat(200) });

  function moduleAt(source, { text, data, bss, zero }) {
    const dialectOptions = { relocatable: true, textBase: text, dataBase: data, bssBase: bss, zeroBase: zero };
    const { ok, output } = resultOf(source, { cpu: "65816", dialectOptions });
    expect(ok).toBe(true);
    return output;
  }

  test("assembling at one base and relocating to another is assembling there", () => {
    const property = fc.property(program, bases, bases, (source, from, to) => {
      expect(hex(relocate(moduleAt(source, from), { bases: to }).output)).toBe(hex(moduleAt(source, to)));
    });
    fc.assert(property, { seed: 65, numRuns: 150 });
  });

  test.each([" .dsb 2,<cell|1", " *= cell&3"])("%s has arithmetic that no entry can express", (line) => {
    const source = `.bss\ncell .word 0\n.text\n${line}`;
    expect(problemsOf(source, withOptions({ relocatable: true }))).toEqual([expect.stringMatching(/^4:.*not-reloc/)]);
  });

  test("a segment that is not stored needs no warning about its entries", () => {
    expect(problemsOf("start rts\n.bss\n .word <start", withOptions({ relocatable: true }))).toEqual([]);
  });

  test("with -U a label counts as defined once it is used, but a cheap one cannot be left undefined", () => {
    const options = withOptions({ relocatable: true, allowUndefined: true, ca65: true });
    expect(hexOf(" jsr far\n#ifldef far\n rts\n#endif", options)).toBe("20 00 00 60");
    expect(problemsOf(" jmp @near", options)).toEqual(["1:6 undefined-label"]);
  });
});

describe("a cheap name with no cheap label", () => {
  const options = withOptions({ ca65: true });

  test("means the global label", () => {
    expect(hexOf("cell = $80\n lda @cell", options)).toBe("a5 80");
  });

  test.each([
    ["after a cheap label", "cell = $80\n@other lda @cell", "2:12"],
    ["for a label of a block", ".(\ncell = $80\n lda @cell\n.)", "3:6"],
  ])("is undefined %s", (_, source, place) => {
    expect(problemsOf(source, options)).toEqual([`${place} undefined-label`]);
  });
});

test("a listing keeps a blank before a line number of five digits, as xa does", () => {
  expect(resultOf(`${"\n".repeat(9999)} nop`, { listing: true }).listing).toMatch(/^ 10000 A:1000 {2}ea/m);
});

describe("errors", () => {
  test("unrelated mistakes give one error each", () => {
    const source = ["twice lda #300", " lad #1", "twice jmp nowhere", " ldy $80,y", " bne *+200", " .bite 1"];
    expect(problemsOf(source.join("\n")).toSorted()).toEqual([
      "1:12 out-of-range",
      "2:2 unknown-instruction",
      "3:1 duplicate-label",
      "3:11 undefined-label",
      "4:2 addressing-mode",
      "5:6 branch-range",
      "6:2 unknown-directive",
    ]);
  });

  test.each([
    ["block", " nop\n .(\n nop", "2:2 unclosed-block"],
    ["comment", " nop /* open\n nop", "1:6 unclosed-comment"],
    ["false condition", " nop\n#if 0\n nop", "2:1 unclosed-condition"],
    ["list of parameters", "#define F(a\n nop", "1:10 ignored-text"],
    ["list of arguments", "#define F(a) a\n F(nop", "2:2 argument-count"],
  ])("an unclosed %s is named", (_, source, diagnostic) => {
    expect(problemsOf(source)).toEqual([diagnostic]);
  });

  test("a closing bracket too many is ignored with a warning", () => {
    expect(problemsOf("size = (1+2))*4")).toEqual(["1:13 comment-or-operand"]);
  });

  test("release 2.3 leaves a character after adc in ASCII too, up to the first label", () => {
    const source = 'zero = 0\none = 1\n adc #"A"\n adc #1+"A"\n adc #one+"A"\n sbc #"A"';
    expect(hexOf(source, withOptions({ charset: "PETSCII", release: "2.3" }))).toBe("69 41 69 42 69 62 e9 61");
  });

  test("text after a label gets a warning only where its bytes are not those of the manual", () => {
    const source = 'a = 1\nb = 2\n .byt a,"x","12",b,"x"\n .aasc a,"x",b,"xy"\n#if a+"x"\n#endif';
    const places = ["3:9", "4:16", "5:7"].map((place) => `${place} converted-character`);
    expect(problemsOf(source, withOptions({ charset: "PETSCII" }))).toEqual(places);
  });

  test.each([
    [" ldx $12,x", "1:2 wrong-index"],
    ["-a = 1\n-a %= 2", "2:4 ignored-text"],
    [' *= "ab"', "1:5 ignored-text"],
    [" .as(", "1:5 ignored-text"],
    ["#define F(x y)", "1:13 ignored-text"],
    ["#define P $30 ; page\n sta P,y\n sta P ; fine", "2:6 comment-or-operand"],
  ])("%j passes as in xa, with a warning", (source, diagnostic) => {
    expect(problemsOf(source)).toEqual([diagnostic]);
  });

  test("a character after adc gets a warning if the character set changes it", () => {
    const source = ' adc #"A"\n adc #"0"\n sbc #"A"';
    expect(problemsOf(source, withOptions({ charset: "PETSCII" }))).toEqual(["1:7 converted-character"]);
    expect(problemsOf(source)).toEqual([]);
  });

  test("release 2.3 takes any other index for X", () => {
    const source = " rol $12,z\n lda $1000, :nop";
    expect(hexOf(source, withOptions({ release: "2.3" }))).toBe("36 12 bd 00 10 ea");
    expect(problemsOf(source)).toEqual(["1:10 syntax", "2:13 syntax"]);
  });

  test("a macro that expands without end is named", () => {
    const endless = "#define C(x) C(x)\n C(1)";
    expect(hexOf(endless, withOptions({ release: "2.3" }))).toMatch(/^the macro C expands without end/);
  });

  test("macros that double their text stop at the limit of a line", () => {
    const doublings = Array.from({ length: 40 }, (_, index) => `#define M${index + 1} M${index}+M${index}`);
    expect(hexOf(["#define M0 1", ...doublings].join("\n"))).toMatch(/longer than the limit of 1 MiB/);
  });
});

describe("where xa goes wrong", () => {
  test.each([
    ["a forced size that the instruction lacks moves no label", " lda `p,y\n .word *\np = 1", "b9 01 00 03 10"],
    ["a forced size that is the only one is ignored", " lda (`p),y\np = 1", "b1 01"],
    [
      "an argument that grows leaves the next one alone",
      "#define TWICE(v) v+v\n#define PAIR(a,b) a,b\n .byt PAIR(TWICE(00000000000001),9)",
      "02 09",
    ],
    ["the empty rest of a file can be inserted", ' .bin 2,0,"two"\n nop', "ea"],
    ["words may follow an ignored directive", " .list on\n .end start\n nop", "ea"],
    ["lines may end in CR", " nop\r inx\r", "ea e8"],
    ["a UTF-8 mark is no label", "\ufeff nop", "ea"],
  ])("%s", (_, source, bytes) => {
    expect(hexOf(source, { files: { two: "ab" } })).toBe(bytes);
  });

  test.each([" ora (1,y)", " ora [1,x]", ' *= "ab"', "-count )= 1", "-count -="])(
    "%s is an error, and nothing else",
    (source) => {
      expect(problemsOf(source, { cpu: "65816" })).toEqual([expect.stringMatching(/^1:/)]);
    },
  );

  test("an HTML listing keeps source text as text", () => {
    const { listing } = resultOf(' .asc "<b>" ; <i>&', { listing: true, ...withOptions({ listingFormat: "html" }) });
    expect(listing).not.toMatch(/<[bi]>/);
    expect(listing).toMatch(/&lt;b&gt;.*&lt;i&gt;&amp;/);
  });

  test("an output never overwrites a source", async (context) => {
    const folder = folderWith(context, { "main.s": " nop\n" });
    expect(await folder.run("xa -o main.s main.s")).toMatchObject({ status: 1 });
    expect(folder.text("main.s")).toBe(" nop\n");
  });
});

test("conditions and labels have no small limits", () => {
  const labels = Array.from({ length: 6000 }, (_, index) => `label${index} = ${index}`).join("\n");
  expect(hexOf(`${"#if 1\n".repeat(40)}${labels}\n .word label5999\n${"#endif\n".repeat(40)}`)).toBe("6f 17");
});

test("-? shows the help", async (context) => {
  expect(await folderWith(context).run("xa '-?'")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Usage: xa/),
  });
});

describe("the manual", () => {
  const manual = fs.readFileSync(`${ROOT}/docs/xa.md`, "utf8");

  test("names every directive and option", () => {
    const words = [
      ...DIRECTIVES.flatMap(({ names }) => names.map((name) => `\`${name}`)),
      ...Object.keys(PREPROCESSOR_HELP).map((word) => `\`#${word}`),
      ...Object.keys(OPTIONS).flatMap((name) => (name.endsWith("Base") ? [] : `--option ${name}`)),
    ];
    expect(words.filter((word) => !manual.includes(word))).toEqual([]);
  });

  test("has an example that runs", async (context) => {
    const folder = folderWith(context, { "hello.a65": fs.readFileSync(`${ROOT}/examples/xa/hello.a65`) });
    const { stdout } = await folder.run("xa -O PETSCII -o hello.prg hello.a65 && poly65 run hello.prg");
    expect(stdout).toBe("HELLO FROM XA!\n".repeat(3));
  });
});
