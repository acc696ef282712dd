// The statements that MAC/65 and its descendant ATasm have in common. They are read-only, and reused by every pass
// and expansion. `Own` is the type of the statements that only one of the two has.

import type { Instruction as CpuInstruction } from "../../../cpu/instruction-set.js";
import type { Form } from "../../../cpu/modes.js";
import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { CommonStatement, Named, ScopeEnd, ScopeStart } from "../../../engine/statements.js";
import type { Line, Range } from "../../../source/source.js";
import type { Expression, StringNode, SymbolNode } from "../../../syntax/expression.js";

/** `.DEF name`, `.REF name` or `.BANKNUM name`: a question about a symbol that does not need its value. */
export interface Question {
  readonly is: "defined" | "referenced" | "bank";
  readonly symbol: SymbolNode;
}

/** `%1` and `%(n)`, or as text `%$1` and `%$(n)`. */
export interface Parameter {
  readonly is: "parameter" | "textParameter";
  readonly index: MacExpression;
}

export type Special = Question | Parameter;
export type MacExpression = Expression<Special>;

export enum Kind {
  Row,
  Label,
  Assignment,
  Instruction,
  Data,
  Floats,
  Origin,
  Storage,
  Local,
  Repeat,
  RepeatEnd,
  Own,
}

export interface Label extends Named {
  readonly kind: Kind.Label;
  readonly hasColon: boolean;
}

/** `name = value`, or `name .= value` for a variable. */
export interface Assignment extends Named {
  readonly kind: Kind.Assignment;
  readonly hasColon: boolean;
  readonly isVariable: boolean;
  readonly value: MacExpression | Diagnostic;
}

/** The range of an instruction goes from the mnemonic to the end of the operand. */
export interface Instruction extends Range {
  readonly kind: Kind.Instruction;
  readonly instruction: CpuInstruction;
  readonly form: Form;
  readonly value: MacExpression | undefined;
}

/** `.BYTE`, `.SBYTE` (screen codes), `.CBYTE` (with a marked end), `.WORD` and `.DBYTE` (high byte first). */
export type DataType = "byte" | "sbyte" | "cbyte" | "word" | "dbyte";

/** From here on, the range of a statement is that of its directive. */
export interface Data extends Range {
  readonly kind: Kind.Data;
  readonly type: DataType;
  /** The `+n` that is added to every item. */
  readonly addend: MacExpression | undefined;
  readonly items: readonly MacExpression[];
}

export interface Floats extends Range {
  readonly kind: Kind.Floats;
  /** Each item has six bytes. */
  readonly items: readonly StringNode[];
}

/** `*=` and `.DS`. */
export interface Move extends Range {
  readonly kind: Kind.Origin | Kind.Storage;
  readonly value: MacExpression;
}

export interface OwnStatement extends Range {
  readonly kind: Kind.Own;
}

/** Only ATasm has repeats. They have kinds of their own, by which the engine finds the end of the block. */
export type AnyOwn = OwnStatement | { readonly kind: Kind.Repeat | Kind.RepeatEnd };

/** The parts of a line that has more than one, such as a label and an instruction. */
export interface Row<Own> {
  readonly kind: Kind.Row;
  readonly parts: readonly Statement<Own>[];
}

export type Statement<Own> =
  | Own
  | Row<Own>
  | Label
  | Assignment
  | Instruction
  | Data
  | Floats
  | Move
  | (Range & { readonly kind: Kind.Local })
  | Exclude<CommonStatement<Special>, ScopeStart | ScopeEnd>;

export interface FamilyLine<Own> extends Line {
  /** Undefined until the line is first reached. */
  statement: Statement<Own> | undefined;
}

export function partsOf<Own extends AnyOwn>(statement: Statement<Own>): readonly Statement<Own>[] {
  return statement.kind === Kind.Row ? statement.parts : [statement];
}
