// One program in each dialect, with the same names, so that one test can ask the same of all.
// Each has an included file, a local label that two routines define, and a branch that is not taken.

export const SAMPLES = {
  xasm: {
    main: "main.asx",
    library: "lib/screen.asx",
    includedName: "lib/scr",
    local: "?loop",
    condition: "ift",
    files: {
      "main.asx": `colour equ $02C8 ; the border
debug equ 0
 org $2000
; Fills the screen,
; and returns.
start lda #1
 sta colour
 ldx #8
?loop dex
 bne ?loop ; first
 ift debug
 inc colour
 dec colour
 eif
 jsr clear
 rts
 icl 'lib/screen'
table dta 1,2,3
`,
      "lib/screen.asx": `clear ldy #0
?loop lda table,y
 sta colour ; again
 dey
 bne ?loop ; second
 rts
`,
    },
  },

  xa: {
    main: "main.a65",
    library: "lib/screen.a65",
    includedName: "lib/scr",
    local: "loop",
    condition: "#if",
    macroCall: "store(colour)",
    files: {
      "main.a65": `colour = $02C8 ; the border
debug = 0
#define store(where) lda #7 : sta where
 *= $2000
; Fills the screen,
; and returns.
start lda #1
 .(
 sta colour
 ldx #8
loop dex
 bne loop ; first
#if debug
 inc colour
 dec colour
#endif
 jsr clear
 store(colour)
 rts
 .)
#include "lib/screen.a65"
table .byt 1,2,3
`,
      "lib/screen.a65": `clear ldy #0
 .(
loop lda table,y
 sta colour ; again
 dey
 bne loop ; second
 rts
 .)
`,
    },
  },

  mads: {
    main: "main.mads",
    library: "lib/screen.asm",
    includedName: "lib/scr",
    local: "loop",
    condition: ".if",
    macroCall: "store colour",
    files: {
      "main.mads": `colour = $02C8 ; the border
debug = 0
 .macro store
 lda #7
 sta :1
 .endm
 org $2000
; Fills the screen,
; and returns.
start lda #1
 sta colour
 .local
 ldx #8
loop dex
 bne loop ; first
 .endl
 .if debug
 inc colour
 dec colour
 .endif
 jsr clear
 store colour
 rts
 icl "lib/screen.asm"
table .byte 1,2,3
`,
      "lib/screen.asm": `clear ldy #0
 .local
loop lda table,y
 sta colour ; again
 dey
 bne loop ; second
 rts
 .endl
`,
    },
  },

  atasm: {
    main: "main.m65",
    library: "lib/screen.m65",
    includedName: "lib/scr",
    local: "?loop",
    condition: ".if",
    macroCall: "store colour",
    files: {
      "main.m65": `colour = $02C8 ; the border
debug = 0
 .macro store
 lda #7
 sta %1
 .endm
 *= $2000
; Fills the screen,
; and returns.
start lda #1
 sta colour
 ldx #8
?loop dex
 bne ?loop ; first
 .if debug
 inc colour
 dec colour
 .endif
 jsr clear
 store colour
 rts
 .include "lib/screen.m65"
table .byte 1,2,3
`,
      "lib/screen.m65": ` .local
clear ldy #0
?loop lda table,y
 sta colour ; again
 dey
 bne ?loop ; second
 rts
`,
    },
  },

  mac65: {
    main: "main.asm",
    library: "SCREEN.ASM",
    includedName: "D:SCR",
    local: "?loop",
    condition: ".if",
    macroCall: "put colour",
    files: {
      "main.asm": `10 colour = $02C8 ; the border
20 debug = 0
30  .macro put
40  lda #7
50  sta %1
60  .endm
70  *= $2000
80 ; Fills the screen,
90 ; and returns.
100 start lda #1
110  sta colour
120  ldx #8
130 ?loop dex
140  bne ?loop ; first
150  .if debug
160  inc colour
170  dec colour
180  .endif
190  jsr clear
200  put colour
210  rts
220  .include #D:SCREEN.ASM
230 table .byte 1,2,3
`,
      "SCREEN.ASM": `10  .local
20 clear ldy #0
30 ?loop lda table,y
40  sta colour ; again
50  dey
60  bne ?loop ; second
70  rts
`,
    },
  },
};
