// Every opcode of every CPU. The assemblers, the disassembler, the simulator and the editor all read these rows.
// A cell is MODE=OPCODE:CYCLES, with "+" if crossing a page costs one more. A branch also takes one more when it is
// taken.
// Where several opcodes do the same, the first is the one that is assembled.

export type Rows = Readonly<Record<string, string>>;

/** The documented 6502. */
export const NMOS: Rows = {
  adc: "imm=69:2 zp=65:3 zpx=75:4 abs=6D:4 abx=7D:4+ aby=79:4+ izx=61:6 izy=71:5+",
  and: "imm=29:2 zp=25:3 zpx=35:4 abs=2D:4 abx=3D:4+ aby=39:4+ izx=21:6 izy=31:5+",
  asl: "acc=0A:2 zp=06:5 zpx=16:6 abs=0E:6 abx=1E:7",
  bcc: "rel=90:2+",
  bcs: "rel=B0:2+",
  beq: "rel=F0:2+",
  bit: "zp=24:3 abs=2C:4",
  bmi: "rel=30:2+",
  bne: "rel=D0:2+",
  bpl: "rel=10:2+",
  brk: "imp=00:7",
  bvc: "rel=50:2+",
  bvs: "rel=70:2+",
  clc: "imp=18:2",
  cld: "imp=D8:2",
  cli: "imp=58:2",
  clv: "imp=B8:2",
  cmp: "imm=C9:2 zp=C5:3 zpx=D5:4 abs=CD:4 abx=DD:4+ aby=D9:4+ izx=C1:6 izy=D1:5+",
  cpx: "imm=E0:2 zp=E4:3 abs=EC:4",
  cpy: "imm=C0:2 zp=C4:3 abs=CC:4",
  dec: "zp=C6:5 zpx=D6:6 abs=CE:6 abx=DE:7",
  dex: "imp=CA:2",
  dey: "imp=88:2",
  eor: "imm=49:2 zp=45:3 zpx=55:4 abs=4D:4 abx=5D:4+ aby=59:4+ izx=41:6 izy=51:5+",
  inc: "zp=E6:5 zpx=F6:6 abs=EE:6 abx=FE:7",
  inx: "imp=E8:2",
  iny: "imp=C8:2",
  jmp: "abs=4C:3 ind=6C:5",
  jsr: "abs=20:6",
  lda: "imm=A9:2 zp=A5:3 zpx=B5:4 abs=AD:4 abx=BD:4+ aby=B9:4+ izx=A1:6 izy=B1:5+",
  ldx: "imm=A2:2 zp=A6:3 zpy=B6:4 abs=AE:4 aby=BE:4+",
  ldy: "imm=A0:2 zp=A4:3 zpx=B4:4 abs=AC:4 abx=BC:4+",
  lsr: "acc=4A:2 zp=46:5 zpx=56:6 abs=4E:6 abx=5E:7",
  nop: "imp=EA:2",
  ora: "imm=09:2 zp=05:3 zpx=15:4 abs=0D:4 abx=1D:4+ aby=19:4+ izx=01:6 izy=11:5+",
  pha: "imp=48:3",
  php: "imp=08:3",
  pla: "imp=68:4",
  plp: "imp=28:4",
  rol: "acc=2A:2 zp=26:5 zpx=36:6 abs=2E:6 abx=3E:7",
  ror: "acc=6A:2 zp=66:5 zpx=76:6 abs=6E:6 abx=7E:7",
  rti: "imp=40:6",
  rts: "imp=60:6",
  sbc: "imm=E9:2 zp=E5:3 zpx=F5:4 abs=ED:4 abx=FD:4+ aby=F9:4+ izx=E1:6 izy=F1:5+",
  sec: "imp=38:2",
  sed: "imp=F8:2",
  sei: "imp=78:2",
  sta: "zp=85:3 zpx=95:4 abs=8D:4 abx=9D:5 aby=99:5 izx=81:6 izy=91:6",
  stx: "zp=86:3 zpy=96:4 abs=8E:4",
  sty: "zp=84:3 zpx=94:4 abs=8C:4",
  tax: "imp=AA:2",
  tay: "imp=A8:2",
  tsx: "imp=BA:2",
  txa: "imp=8A:2",
  txs: "imp=9A:2",
  tya: "imp=98:2",
};

/** What the NMOS chip does with the other opcodes. */
export const UNDOCUMENTED: Rows = {
  anc: "imm=0B,2B:2",
  ane: "imm=8B:2",
  arr: "imm=6B:2",
  asr: "imm=4B:2",
  dcp: "zp=C7:5 zpx=D7:6 abs=CF:6 abx=DF:7 aby=DB:7 izx=C3:8 izy=D3:8",
  isb: "zp=E7:5 zpx=F7:6 abs=EF:6 abx=FF:7 aby=FB:7 izx=E3:8 izy=F3:8",
  jam: "imp=02,12,22,32,42,52,62,72,92,B2,D2,F2:2",
  las: "aby=BB:4+",
  lax: "zp=A7:3 zpy=B7:4 abs=AF:4 aby=BF:4+ izx=A3:6 izy=B3:5+",
  lxa: "imm=AB:2",
  nop: "imp=1A,3A,5A,7A,DA,FA:2 imm=80,82,89,C2,E2:2 zp=04,44,64:3 zpx=14,34,54,74,D4,F4:4 abs=0C:4 abx=1C,3C,5C,7C,DC,FC:4+",
  rla: "zp=27:5 zpx=37:6 abs=2F:6 abx=3F:7 aby=3B:7 izx=23:8 izy=33:8",
  rra: "zp=67:5 zpx=77:6 abs=6F:6 abx=7F:7 aby=7B:7 izx=63:8 izy=73:8",
  sax: "zp=87:3 zpy=97:4 abs=8F:4 izx=83:6",
  sbc: "imm=EB:2",
  sbx: "imm=CB:2",
  sha: "aby=9F:5 izy=93:6",
  shs: "aby=9B:5",
  shx: "aby=9E:5",
  shy: "abx=9C:5",
  slo: "zp=07:5 zpx=17:6 abs=0F:6 abx=1F:7 aby=1B:7 izx=03:8 izy=13:8",
  sre: "zp=47:5 zpx=57:6 abs=4F:6 abx=5F:7 aby=5B:7 izx=43:8 izy=53:8",
};

/** The NCR 65C02 adds these, and the 65816 keeps them. */
export const CMOS: Rows = {
  adc: "izp=72:5",
  and: "izp=32:5",
  bit: "imm=89:2 zpx=34:4 abx=3C:4+",
  bra: "rel=80:2+",
  cmp: "izp=D2:5",
  dec: "acc=3A:2",
  eor: "izp=52:5",
  inc: "acc=1A:2",
  jmp: "iax=7C:6",
  lda: "izp=B2:5",
  ora: "izp=12:5",
  phx: "imp=DA:3",
  phy: "imp=5A:3",
  plx: "imp=FA:4",
  ply: "imp=7A:4",
  sbc: "izp=F2:5",
  sta: "izp=92:5",
  stz: "zp=64:3 zpx=74:4 abs=9C:4 abx=9E:5",
  trb: "zp=14:5 abs=1C:6",
  tsb: "zp=04:5 abs=0C:6",
};

/** Older opcodes that the 65C02 runs in another time. */
export const CMOS_TIMING: Rows = {
  asl: "abx=1E:6+",
  jmp: "ind=6C:6",
  lsr: "abx=5E:6+",
  rol: "abx=3E:6+",
  ror: "abx=7E:6+",
};

/** Rockwell's bit instructions. The bit's number ends the mnemonic. */
export function rockwellRows(): Rows {
  const rows: Record<string, string> = {};
  for (let bit = 0; bit < 8; bit++) {
    const code = (first: number): string => (first + bit * 0x10).toString(16).padStart(2, "0");
    rows[`rmb${bit}`] = `zp=${code(0x07)}:5`;
    rows[`smb${bit}`] = `zp=${code(0x87)}:5`;
    rows[`bbr${bit}`] = `zpr=${code(0x0f)}:5+`;
    rows[`bbs${bit}`] = `zpr=${code(0x8f)}:5+`;
  }
  return rows;
}

/** The 65816 adds these. Cycles are for 8-bit registers and a direct page that starts a page. */
export const W65816: Rows = {
  adc: "lng=6F:5 lnx=7F:5 stk=63:4 isy=73:7 ilz=67:6 ily=77:6",
  and: "lng=2F:5 lnx=3F:5 stk=23:4 isy=33:7 ilz=27:6 ily=37:6",
  brl: "rll=82:4",
  cmp: "lng=CF:5 lnx=DF:5 stk=C3:4 isy=D3:7 ilz=C7:6 ily=D7:6",
  cop: "imm=02:7",
  eor: "lng=4F:5 lnx=5F:5 stk=43:4 isy=53:7 ilz=47:6 ily=57:6",
  jmp: "lng=5C:4 ila=DC:6",
  jsr: "lng=22:8 iax=FC:8",
  lda: "lng=AF:5 lnx=BF:5 stk=A3:4 isy=B3:7 ilz=A7:6 ily=B7:6",
  mvn: "mov=54:7",
  mvp: "mov=44:7",
  ora: "lng=0F:5 lnx=1F:5 stk=03:4 isy=13:7 ilz=07:6 ily=17:6",
  pea: "abs=F4:5",
  pei: "izp=D4:6",
  per: "rll=62:6",
  phb: "imp=8B:3",
  phd: "imp=0B:4",
  phk: "imp=4B:3",
  plb: "imp=AB:4",
  pld: "imp=2B:5",
  rep: "imm=C2:3",
  rtl: "imp=6B:6",
  sbc: "lng=EF:5 lnx=FF:5 stk=E3:4 isy=F3:7 ilz=E7:6 ily=F7:6",
  sep: "imm=E2:3",
  sta: "lng=8F:5 lnx=9F:5 stk=83:4 isy=93:7 ilz=87:6 ily=97:6",
  stp: "imp=DB:3",
  tcd: "imp=5B:2",
  tcs: "imp=1B:2",
  tdc: "imp=7B:2",
  tsc: "imp=3B:2",
  txy: "imp=9B:2",
  tyx: "imp=BB:2",
  wai: "imp=CB:3",
  wdm: "imm=42:2",
  xba: "imp=EB:3",
  xce: "imp=FB:2",
};
