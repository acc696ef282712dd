// The loader in the first two sectors of a boot disk. It reads blocks from sector 4 on, each a first address, a last
// address and the bytes between, and calls INITAD after each, as DOS does. It keeps its pointers in its own operands,
// so a program may load into page zero. The last block points INITAD at `finish`, which runs the program.

/** Bytes, then their source for xasm; a test assembles it. `pp` is the loader's page and `qq` the next. */
const LISTING = `
00 02       |        dta 0,2           ; the OS loads two sectors
00 pp       |        dta a(origin)     ; to here,
70 pp       |        dta a(done)       ; and calls the code below
A9 70       | block  lda #<done
8D E2 02    |        sta $2e2          ; INITAD: nothing, unless this block sets it
A9 pp       |        lda #>done
8D E3 02    |        sta $2e3
20 4B pp    |        jsr next
8D 2C pp    |        sta store+1
20 4B pp    |        jsr next
8D 2D pp    |        sta store+2
20 4B pp    |        jsr next
8D 32 pp    |        sta low+1
20 4B pp    |        jsr next
8D 37 pp    |        sta high+1
20 4B pp    | copy   jsr next
8D 00 00    | store  sta a:0
AD 2C pp    |        lda store+1
C9 00       | low    cmp #0
AD 2D pp    |        lda store+2
E9 00       | high   sbc #0            ; the carry is set at the last address
EE 2C pp    |        inc store+1
D0 03       |        bne same
EE 2D pp    |        inc store+2
90 E6       | same   bcc copy
20 48 pp    |        jsr init
4C 06 pp    |        jmp block
6C E2 02    | init   jmp ($2e2)
A2 80       | next   ldx #$80          ; the place in the buffer; $80 is its end
10 1A       |        bpl take
A2 0B       | read   ldx #11
BD 7A pp    | fill   lda request,x     ; all of it, as an init routine may have used SIO
9D 00 03    |        sta $300,x
CA          |        dex
10 F7       |        bpl fill
20 59 E4    |        jsr $e459         ; SIOV
30 F0       |        bmi read          ; try again, as the OS does when it boots
EE 84 pp    |        inc sector
D0 03       |        bne first
EE 85 pp    |        inc sector+1
A2 00       | first  ldx #0
BD 00 qq    | take   lda origin+$100,x
E8          |        inx
8E 4C pp    |        stx next+1
60          | done   rts
20 77 pp    | finish jsr run
4C 74 pp    | wait   jmp wait          ; there is no DOS to return to
6C E0 02    | run    jmp ($2e0)        ; RUNAD
31 01 52 40 | request dta $31,1,$52,$40 ; disk 1, read
00 qq       |        dta a(origin+$100) ; into the buffer,
07 00       |        dta 7,0           ; within seven seconds,
80 00       |        dta a(128)        ; this many bytes
04 00       | sector dta a(4)
`;

/**
 * An init routine that follows the loader if the program needs the RAM under BASIC. It leaves the machine as if that
 * had been started without BASIC, and changes nothing that counts where a cartridge is in the way or the RAM ends.
 */
export const BASIC_OFF_LISTING = `
A5 6A       | off    lda $6a           ; RAMTOP
C9 A0       |        cmp #$a0
D0 E4       |        bne done
AD 01 D3    |        lda $d301         ; PORTB
09 02       |        ora #2
8D 01 D3    |        sta $d301
AD 00 A0    |        lda $a000
EE 00 A0    |        inc $a000
CD 00 A0    |        cmp $a000
F0 D1       |        beq done          ; it is still no RAM
A9 C0       |        lda #$c0
85 6A       |        sta $6a
8D E4 02    |        sta $2e4          ; RAMSIZ
8D F8 03    |        sta $3f8          ; BASICF keeps BASIC out after a reset
A2 00       |        ldx #0
86 06       |        stx $06           ; TRAMSZ: there is no cartridge
A9 0C       |        lda #12           ; close the editor,
8D 42 03    |        sta $342
8D 4A 03    |        sta $34a
20 56 E4    |        jsr $e456         ; CIOV
A9 03       |        lda #3            ; and open it at the new top of RAM
8D 42 03    |        sta $342
A9 CC       |        lda #<editor
8D 44 03    |        sta $344
A9 pp       |        lda #>editor
8D 45 03    |        sta $345
A2 00       |        ldx #0
4C 56 E4    |        jmp $e456
45 3A 9B    | editor dta c'E:',$9b
`;

/** Offsets from the start of the loader. `end` is that of its buffer. */
export const LOADER = { done: 0x70, finish: 0x71, basicOff: 0x86, end: 0x180 } as const;

function bytesOf(listing: string, page: number): Uint8Array {
  const placeholders: Readonly<Record<string, number>> = { pp: page, qq: page + 1 };
  const bytes = listing.replace(/\|.*/g, "").trim().split(/\s+/);
  return Uint8Array.from(bytes, (byte) => placeholders[byte] ?? Number.parseInt(byte, 16));
}

export function loaderAt(page: number): Uint8Array {
  return bytesOf(LISTING, page);
}

export function basicOffAt(page: number): Uint8Array {
  return bytesOf(BASIC_OFF_LISTING, page);
}
