; Prints the squares of 1 to 9 on an Atari 8-bit computer, through the operating system's screen editor.
;   poly65 mads squares.asm -o:squares.xex
;   poly65 run squares.asm

IOCB    = $0340                 ; channel 0
CIOV    = $e456
PUT_RECORD = 9
EOL     = $9b

        .struct Channel         ; the start of a channel's control block
        handler, device, command, status .byte
        buffer, putter, length .word
        .ends

        .zpvar = $80
        .zpvar number .byte

; Stores A as one digit of the line.
digit   .macro place
        ora #'0'
        sta line.:place
        .endm

        org $3000

        .proc main
        mva #1 number
again   lda number
        digit root
        ldx number
        lda squares,x
        decimal @
        print #line
        inc number
        #if .byte number <= #9
        jmp again
        #end
        rts
        .endp

; Writes a number below 100 into the line.
        .proc decimal (.byte a) .reg
        ldx #0
@       cmp #10
        bcc @+
        sbc #10
        inx
        bne @-
@       digit ones
        txa
        digit tens
        rts
        .endp

        .proc print (.word xy) .reg
        stx IOCB+Channel.buffer+1
        sty IOCB+Channel.buffer
        mwa #.len(line) IOCB+Channel.length
        mva #PUT_RECORD IOCB+Channel.command
        ldx #0
        jmp CIOV
        .endp

        .local line
root    .byte '0 squared is '
tens    .byte '0'
ones    .byte '0',EOL
        .endl

squares :10 .byte #*#

        run main
