// poly65's own SYSEQU.M65 and IOMAC.LIB, for a program that includes them and comes without MAC/65's disk.
// Programs were written for OSS's files, so these follow the files where the manual describes them otherwise.

import { latin1Bytes } from "../../../base/text.js";
import { fileSource, type Source } from "../../../source/source.js";

const SYSEQU = `; The Atari's central input and output, CIO
CIO = $E456
EOL = $9B
; The fields of channel 0's control block. Add 16 for each further channel.
IOCB = $0340
IOCBLEN = 16
ICHID = IOCB
ICDNO = IOCB+1
ICCOM = IOCB+2
ICSTA = IOCB+3
ICBADR = IOCB+4
ICPUT = IOCB+6
ICBLEN = IOCB+8
ICAUX1 = IOCB+10
ICAUX2 = IOCB+11
ICAUX3 = IOCB+12
ICAUX4 = IOCB+13
ICAUX5 = IOCB+14
ICAUX6 = IOCB+15
; Commands, for ICCOM
COPN = 3
CGTXTR = 5
CGBINR = 7
CPTXTR = 9
CPBINR = 11
CCLOSE = 12
CSTAT = 13
CREN = 32
CERA = 33
CPRO = 35
CUNP = 36
CPOINT = 37
CNOTE = 38
; Ways to open a file, for ICAUX1
OPIN = 4
OPDIR = 6
OPOUT = 8
OPAPND = 9
OPUPD = 12
; The location counter at the place of the include
SAVEPC = *
; Variables of the operating system, and the cartridge's start vector
WARMST = $08
APPMHI = $0E
MEMTOP = $02E5
MEMLO = $02E7
CARTLOC = $BFFA
; The vectors that DOS calls when it loads a file
GOADR = $02E0
INITADR = $02E2
; The pointer to the command processor of OS/A+, and offsets from where it points
CPALOC = $0A
CPGNFN = $03
CPDFDV = $07
CPBUFP = $0A
CPEXFL = $0B
CPEXFN = $0C
CPEXNP = $1C
CPFNAM = $21
RUNLOC = $3D
CPCMDB = $3F
CPCMDGO = $F3
; The bits of CPEXFL
EXCYES = $80
EXCSCR = $40
EXCSUP = $20
EXCNEW = $10
`;

const IOMAC = `; Input and output through CIO. Each macro leaves the status in Y.
@IO.COMMAND = $0342
@IO.BUFFER = $0344
@IO.LENGTH = $0348
@IO.AUX = $034A
@IO.CALL = $E456
;
; Programs call @CH, @CV, @FL and @GP from macros of their own, so those keep OSS's names and arguments.
; channel: X = 16 times a number up to 7, or times the byte at an address
 .MACRO @CH
 .IF %1<=7
 LDX #%1*16
 .ELSE
 LDA %1
 ASL A
 ASL A
 ASL A
 ASL A
 TAX
 .ENDIF
 .ENDM
; value: A = a number up to 255, or the byte at an address
 .MACRO @CV
 .IF %1<=255
 LDA #%1
 .ELSE
 LDA %1
 .ENDIF
 .ENDM
; field, value
 .MACRO @IO.BYTE
 @CV %2
 STA %1,X
 .ENDM
; field, word
 .MACRO @IO.WORD
 LDA #<%2
 STA %1,X
 LDA #>%2
 STA %1+1,X
 .ENDM
; string, last byte: puts them in line, behind a jump
 .MACRO @IO.INLINE
 JMP *+4+%1
 .BYTE %$1,%2
 .ENDM
; file name: a string or an address
 .MACRO @FL
 .IF %1<=255
 @IO.INLINE %$1,0
 @IO.WORD @IO.BUFFER,*-%1-1
 .ELSE
 @IO.WORD @IO.BUFFER,%1
 .ENDIF
 .ENDM
; channel, command
 .MACRO @IO.BEGIN
 @CH %1
 @IO.BYTE @IO.COMMAND,%2
 .ENDM
; channel, buffer, length, command. The length is a count, however large.
 .MACRO @GP
 @IO.BEGIN %1,%4
 @IO.WORD @IO.BUFFER,%2
 @IO.WORD @IO.LENGTH,%3
 JSR @IO.CALL
 .ENDM
;
 .MACRO XIO
 .IF %0<2 .OR %0>5
 .ERROR "write XIO command,channel[,aux1,aux2][,name]"
 .ENDIF
 @IO.BEGIN %2,%1
 .IF %0<=3
 @IO.BYTE @IO.AUX,0
 STA @IO.AUX+1,X
 .ELSE
 @IO.BYTE @IO.AUX,%3
 @IO.BYTE @IO.AUX+1,%4
 .ENDIF
 .IF %0&1
 @FL %(%0)
 .ELSE
 @FL "S:"
 .ENDIF
 JSR @IO.CALL
 .ENDM
;
 .MACRO OPEN
 XIO 3,%1,%2,%3,%4
 .ENDM
;
 .MACRO CLOSE
 @IO.BEGIN %1,12
 JSR @IO.CALL
 .ENDM
;
 .MACRO BGET
 @GP %1,%2,%3,7
 .ENDM
;
 .MACRO BPUT
 @GP %1,%2,%3,11
 .ENDM
;
 .MACRO INPUT
 .IF %0=2
 @GP %1,%2,255,5
 .ELSE
 @GP %1,%2,%3,5
 .ENDIF
 .ENDM
; A text of 128 or more is an address, so a buffer may lie in the upper half of page zero.
 .MACRO PRINT
 .IF %0=1
 JMP *+4
 .BYTE $9B
 @GP %1,*-1,1,9
 .ELSE
 .IF %2<=127
 @IO.INLINE %$2,$9B
 @GP %1,*-%2-1,%2+1,9
 .ELSE
 .IF %0=2
 @GP %1,%2,255,9
 .ELSE
 @GP %1,%2,%3,9
 .ENDIF
 .ENDIF
 .ENDIF
 .ENDM
`;

/** The sources are made once, so that each is the same object however often it is included. */
const SOURCES = new Map(
  Object.entries({ "SYSEQU.M65": SYSEQU, "IOMAC.LIB": IOMAC }).map(([name, text]) => [
    name,
    fileSource(`poly65's ${name}`, latin1Bytes(text)),
  ]),
);

/** Takes the name in capitals. */
export function builtInSource(name: string): Source | undefined {
  return SOURCES.get(name);
}
