// An operand has a form, which is how it is written, and a width, which is how many bytes it takes.
// A dialect reads the form and chooses the width; together they name one addressing mode.

export enum Form {
  None,
  Accumulator,
  Immediate,
  Address,
  AddressX,
  AddressY,
  /** `(a)` */
  Indirect,
  /** `(a,x)` */
  IndirectX,
  /** `(a),y` */
  IndirectY,
  /** `a,s` */
  Stack,
  /** `(a,s),y` */
  StackIndirectY,
  /** `[a]` */
  LongIndirect,
  /** `[a],y` */
  LongIndirectY,
  /** `a,b` */
  Pair,
}

export interface ModeFacts {
  readonly form: Form;
  /** The number of bytes after the opcode. An immediate operand of the 65816 may take one more. */
  readonly width: number;
  readonly title: string;
  /** How the operand is usually written; `%` stands for its value. */
  readonly pattern: string;
}

export const MODES = {
  imp: { form: Form.None, width: 0, title: "implied", pattern: "" },
  acc: { form: Form.Accumulator, width: 0, title: "accumulator", pattern: "a" },
  imm: { form: Form.Immediate, width: 1, title: "immediate", pattern: "#%" },
  zp: { form: Form.Address, width: 1, title: "zero page", pattern: "%" },
  zpx: { form: Form.AddressX, width: 1, title: "zero page,X", pattern: "%,x" },
  zpy: { form: Form.AddressY, width: 1, title: "zero page,Y", pattern: "%,y" },
  abs: { form: Form.Address, width: 2, title: "absolute", pattern: "%" },
  abx: { form: Form.AddressX, width: 2, title: "absolute,X", pattern: "%,x" },
  aby: { form: Form.AddressY, width: 2, title: "absolute,Y", pattern: "%,y" },
  ind: { form: Form.Indirect, width: 2, title: "(absolute)", pattern: "(%)" },
  izx: { form: Form.IndirectX, width: 1, title: "(zero page,X)", pattern: "(%,x)" },
  izy: { form: Form.IndirectY, width: 1, title: "(zero page),Y", pattern: "(%),y" },
  rel: { form: Form.Address, width: 1, title: "relative", pattern: "%" },
  izp: { form: Form.Indirect, width: 1, title: "(zero page)", pattern: "(%)" },
  iax: { form: Form.IndirectX, width: 2, title: "(absolute,X)", pattern: "(%,x)" },
  zpr: { form: Form.Pair, width: 2, title: "zero page,relative", pattern: "%,%" },
  lng: { form: Form.Address, width: 3, title: "long", pattern: "%" },
  lnx: { form: Form.AddressX, width: 3, title: "long,X", pattern: "%,x" },
  stk: { form: Form.Stack, width: 1, title: "stack,S", pattern: "%,s" },
  isy: { form: Form.StackIndirectY, width: 1, title: "(stack,S),Y", pattern: "(%,s),y" },
  ilz: { form: Form.LongIndirect, width: 1, title: "[zero page]", pattern: "[%]" },
  ily: { form: Form.LongIndirectY, width: 1, title: "[zero page],Y", pattern: "[%],y" },
  ila: { form: Form.LongIndirect, width: 2, title: "[absolute]", pattern: "[%]" },
  rll: { form: Form.Address, width: 2, title: "long relative", pattern: "%" },
  mov: { form: Form.Pair, width: 2, title: "source bank,destination bank", pattern: "%,%" },
} as const satisfies Record<string, ModeFacts>;

export type Mode = keyof typeof MODES;
