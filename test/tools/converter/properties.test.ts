import { describe, expect, test } from "vitest";
import { assemble } from "../../../src/index.js";
import { Random } from "../../differential/random.mjs";
import { cellsOf, converted, DIALECTS, expectSameBytes, rebuilt, TARGETS } from "./support.js";

describe("a change in both the source and the result gives the same bytes", () => {
  const SOURCES = {
    xasm: `SIZE equ 3
FAST equ 1
 org $2000
start mwa #table+SIZE*2 $80
 ift FAST
 lda #SIZE&1+2
 els
?wait lda #-SIZE
 bne ?wait
 eif
:SIZE dta $ea
table dta l(table-SIZE),h(table+SIZE<<8)
 run start
`,
    xa: `#define SIZE 3
#define FAST 1
#define PUT(value,place) lda #value : sta place+SIZE
 *=$2000
start PUT(SIZE+1&6, table)
#if FAST
 .dsb SIZE,1
#else
 .( : wait dex : bne wait : .)
#endif
table .byt >table+SIZE*64, 1<<SIZE-1
`,
    atasm: `SIZE = 3
FAST = 1
step .= 1
 .macro put
 .if %1>4
 lda #%1
 .else
 ldx #%1
 .endif
 .endm
 *= $2000
 put SIZE
 .if FAST
step .= step+SIZE
 .endif
 .ds SIZE
table .byte step,>table+1,SIZE%%2
 .dc SIZE step
`,
    mac65: `SIZE = 3
FAST = 1
 .MACRO PUT
 LDA #%1*2
 .ENDM
 *= $2000
 PUT SIZE+1
 .IF FAST .AND SIZE<5
 .CBYTE +SIZE,"AB"
 .ELSE
 LDA #-SIZE
 .ENDIF
TABLE .BYTE >TABLE+SIZE*64
 .DBYTE TABLE+SIZE
`,
    mads: `SIZE = 3
FAST = 1
put .macro value
 mva #:value $80
 .endm
 org $2000
.proc start
 put SIZE
 adw $80 #table+SIZE
 .if FAST
 lda #1|SIZE
 .else
wait dex
 bne wait
 .endif
 #if .byte $80 > #SIZE
 asl @
 #end
.endp
 .ds SIZE
table :SIZE .byte SIZE*2
 .word start,table+SIZE
 run start
`,
  };
  const setting = (name, value) => (text) => text.replace(new RegExp(`(${name}\\s+(?:= |equ )?)\\d`), `$1${value}`);
  const pairs = DIALECTS.flatMap((from) => TARGETS.map((to) => [from, to]));

  test.each(pairs)("from %s to %s", (from, to) => {
    const result = converted(from, to, SOURCES[from]);
    expect(result.diagnostics).toEqual([]);
    const before = cellsOf(assemble(SOURCES[from], { dialect: from }));
    for (const edit of [setting("SIZE", 6), setting("FAST", 0)]) {
      const expected = cellsOf(assemble(edit(SOURCES[from]), { dialect: from }));
      expect(expected).not.toEqual(before);
      // xa writes no headers, so ld65's file would not tell its addresses.
      const isRaw = to === "ca65" && from === "xa";
      const found = cellsOf(rebuilt(result, to, edit, { loadAddress: isRaw ? expected[0][0] : undefined }));
      expect(found).toEqual(expected);
    }
  });
});

describe("generated programs convert", () => {
  const SEEDS = 30;
  const OPTIONS = {
    xasm: () => ({}),
    mac65: () => ({}),
    mads: () => ({}),
    atasm: (args) => ({
      cpu: "6502x",
      defines: { GIVEN: 7 },
      dialectOptions: { mae: args.includes("-mae"), autoBank: args.includes("-a") },
    }),
    xa: (args) => ({
      cpu: args.includes("-w") ? "65816" : undefined,
      dialectOptions: {
        ca65: args.includes("-XCA65"),
        masm: args.includes("-XMASM") || args.includes("-M"),
        cNumbers: args.includes("-XC"),
        unnamedLabels: args.includes("-a"),
        carets: args.includes("-k"),
      },
    }),
  };

  test.each(DIALECTS)(
    "from %s to each dialect",
    async (from) => {
      const { generate } = await import(`../../differential/generators/${from}.mjs`);
      const compared = Object.fromEntries(DIALECTS.map((to) => [to, 0]));
      for (let seed = 1; seed <= SEEDS; seed++) {
        const program = generate(new Random(seed));
        const entries = Object.entries(program.files).map(([name, lines]) => [
          name,
          Buffer.from(`${lines.join("\n")}\n`, "latin1"),
        ]);
        const files = Object.fromEntries(entries);
        const options = OPTIONS[from](program.args);
        const settings = { dialect: from, readFile: (path) => files[path], ...options };
        const source = assemble(entries[0][1], settings);
        for (const to of source.ok ? DIALECTS : []) {
          const result = converted(from, to, entries[0][1], { files, ...options });
          if (result.diagnostics[0]?.code === "unconvertible") continue;
          expect(result.ok ? "" : result.diagnostics[0].message, `seed ${seed}, to ${to}`).toBe("");
          if (expectSameBytes(entries[0][1], settings, result, to, `seed ${seed}, to ${to}`) > 0) compared[to]++;
        }
      }
      for (const to of DIALECTS) expect(compared[to], `programs compared in ${to}`).toBeGreaterThan(SEEDS / 4);
    },
    60_000,
  );
});
