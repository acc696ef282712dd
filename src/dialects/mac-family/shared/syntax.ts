// The statements that MAC/65 and its descendant ATasm have in common. All of it is read-only, and reused by every pass
// and expansion. `Own` is the type of the statements that only one of the two has.

import type { Instruction as CpuInstruction } from "../../../cpu/instruction-set.js";
import type { Form } from "../../../cpu/modes.js";
import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { Line, Range } from "../../../source/source.js";
import type { Expression, SymbolNode } from "../../../syntax/expression.js";
import type { Name } from "../../../syntax/names.js";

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
  Empty,
  Invalid,
  Row,
  Label,
  Assignment,
  Instruction,
  Data,
  Floats,
  Origin,
  Storage,
  Condition,
  Macro,
  EndMacro,
  Local,
  Include,
  Own,
}

/** A name where it is defined. */
export interface Named extends Range {
  readonly name: Name;
}

/** A string or a file name. The range includes any quotes; the bytes do not. */
export interface Text extends Range {
  readonly kind: "text";
  readonly bytes: Uint8Array;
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

/** Its range goes from the mnemonic to the end of the operand. */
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
  readonly items: readonly (MacExpression | Text)[];
}

export interface Floats extends Range {
  readonly kind: Kind.Floats;
  /** Six bytes each. */
  readonly items: readonly Text[];
}

/** `*=` and `.DS`. */
export interface Move extends Range {
  readonly kind: Kind.Origin | Kind.Storage;
  readonly value: MacExpression;
}

export interface Condition extends Range {
  readonly kind: Kind.Condition;
  readonly word: ".if" | ".elseif" | ".else" | ".endif";
  /** A fault in it counts only if the answer matters. */
  readonly test: MacExpression | Diagnostic | undefined;
}

export interface MacroStart extends Range {
  readonly kind: Kind.Macro;
  /** Even without a good name, the body has to be passed over. */
  readonly title: Named | Diagnostic;
}

export interface Include extends Range {
  readonly kind: Kind.Include;
  readonly file: Text;
}

export interface OwnStatement extends Range {
  readonly kind: Kind.Own;
}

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
  | Condition
  | MacroStart
  | Include
  | (Range & { readonly kind: Kind.EndMacro | Kind.Local })
  | { readonly kind: Kind.Empty }
  | { readonly kind: Kind.Invalid; readonly diagnostic: Diagnostic };

export const EMPTY = { kind: Kind.Empty } as const;

export interface FamilyLine<Own> extends Line {
  /** Undefined until the line is first reached. */
  statement: Statement<Own> | undefined;
}

export function partsOf<Own extends OwnStatement>(statement: Statement<Own>): readonly Statement<Own>[] {
  return statement.kind === Kind.Row ? statement.parts : [statement];
}
