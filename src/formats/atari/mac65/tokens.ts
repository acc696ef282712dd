// MAC/65's tokens. A line is an optional name (its label), a statement token, then operand tokens.
// A name is a byte of $80 plus its length, then its characters.

export const NAME = 0x80;
export const LONGEST_NAME = 0x7f;

/** The statement tokens that are more than a word. */
export enum Head {
  /** A line that failed the syntax check: its text follows, the bad character in inverse video. */
  Wrong = 0x00,
  If = 0x01,
  EndIf = 0x03,
  /** The macro's name follows. */
  Call = 0x07,
  /** An indented semicolon. */
  Remark = 0x1a,
  /** A comment line, or any line typed in TEXT mode: its text follows. */
  Text = 0x58,
}

/** The index is the token. A dash stands for one that has no spelling. */
export const STATEMENTS = `
  - .IF .ELSE .ENDIF .MACRO .ENDM .TITLE - .PAGE .WORD .ERROR .BYTE .SBYTE .DBYTE .END .OPT
  .TAB .INCLUDE .DS .ORG .EQU BRA TRB TSB .FLOAT .CBYTE ; .LOCAL .SET *= = .=
  JSR JMP DEC INC LDX LDY STX STY CPX CPY BIT BRK CLC CLD CLI CLV
  DEX DEY INX INY NOP PHA PHP PLA PLP RTI RTS SEC SED SEI TAX TAY
  TSX TXA TXS TYA BCC BCS BEQ BMI BNE BPL BVC BVS ORA AND EOR ADC
  STA LDA CMP SBC ASL ROL LSR ROR - STZ DEA INA PHX PHY PLX PLY`
  .trim()
  .split(/\s+/);

/** The operand tokens that other bytes follow, and the quote on each side of a string. */
export enum Operand {
  HexWord = 0x05,
  HexByte = 0x06,
  DecimalWord = 0x07,
  DecimalByte = 0x08,
  Character = 0x0a,
  /** Plain text to the end of the line. */
  Comment = 0x3b,
  Quote = 0x41,
}

type Spellings = Readonly<Record<string, number>>;

/** The tokens that stand where a value is due, spelt as LIST does. */
export const BEFORE_VALUE: Spellings = {
  "%$": 0x0b,
  "%": 0x0c,
  "*": 0x0d,
  "-": 0x1e,
  "[": 0x1f,
  ".REF ": 0x2f,
  ".DEF ": 0x30,
  ".NOT ": 0x31,
  " <": 0x34,
  " >": 0x35,
  "#": 0x3e,
  A: 0x3f,
  "(": 0x40,
  '"': Operand.Quote,
  "NO ": 0x45,
  OBJ: 0x46,
  ERR: 0x47,
  EJECT: 0x48,
  LIST: 0x49,
  XREF: 0x4a,
  MLIST: 0x4b,
  CLIST: 0x4c,
  NUM: 0x4d,
};

/** The tokens that follow a value. */
export const AFTER_VALUE: Spellings = {
  "+": 0x12,
  "-": 0x13,
  "*": 0x14,
  "/": 0x15,
  "&": 0x16,
  "=": 0x18,
  "<=": 0x19,
  ">=": 0x1a,
  "<>": 0x1b,
  ">": 0x1c,
  "<": 0x1d,
  "]": 0x20,
  "!": 0x24,
  "^": 0x25,
  "\\": 0x27,
  " .AND ": 0x32,
  " .OR ": 0x33,
  ",X)": 0x36,
  "),Y": 0x37,
  ",Y": 0x38,
  ",X": 0x39,
  ")": 0x3a,
  ",": 0x3d,
};
