// The files that go beside a source for ca65.

export const BLOCK_MACROS = `; The headers of an Atari executable. A block reaches from its xex_block to the next, or to an xex_end.

; Marks are places in the file, which no .org has a say in.
xex_count .set 0
xex_mark0:

        .macro xex_next_mark
xex_count .set xex_count+1
        .pushseg
        .code
        .reloc
.ident(.sprintf("xex_mark%d", xex_count)):
        .popseg
        .endmacro

; Starts a block. With a second argument, and at the start of the file, $FFFF comes before its header.
        .macro xex_block address, marked
xex_first .set address
        xex_next_mark
        .if *-xex_mark0 = 0 || .paramcount > 1
        .word $FFFF
        .endif
        .word xex_first
        .word xex_first+(.ident(.sprintf("xex_mark%d", xex_count+1))-(*+2))-1
xex_shift .set xex_first-(*-xex_mark0)
        .org xex_first
        .endmacro

; The same, unless the block at hand has just come to that address.
        .macro xex_org address
xex_here .set address
        .reloc
        .if xex_here = xex_shift+(*-xex_mark0)
        .org xex_here
        .else
        xex_block xex_here
        .endif
        .endmacro

        .macro xex_end
        .if xex_count
xex_here .set *
        xex_next_mark
        .org xex_here
        .endif
        .endmacro
`;

export const CONFIGURATION = `# The source sets its own addresses, so ld65 only has to write the bytes in order.
MEMORY {
    FILE:    start = 0, size = $1000000, file = %O;
    NOWHERE: start = 0, size = $1000000, file = "";
}
SEGMENTS {
    CODE:    load = FILE;
    DROPPED: load = NOWHERE, optional = yes;
}
`;
