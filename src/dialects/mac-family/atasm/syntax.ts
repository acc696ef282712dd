// The statements that ATasm adds to those of its family.

import type { Instruction as CpuInstruction } from "../../../cpu/instruction-set.js";
import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { CacheableLine } from "../../../engine/line-cache.js";
import type { Range } from "../../../source/source.js";
import type { StringNode } from "../../../syntax/expression.js";
import type {
  Data,
  FamilyLine,
  Statement as FamilyStatement,
  Kind,
  Label,
  MacExpression,
  OwnStatement,
} from "../shared/syntax.js";

export interface AtasmLine extends FamilyLine<Own | Repeat>, CacheableLine {
  /** The code starts with the line, or after a block comment that began on an earlier one. */
  codeStart: number;
}

export type Statement = FamilyStatement<Own | Repeat>;

/** `.REPT` and `.ENDR`. */
export type Repeat =
  | (Range & { readonly kind: Kind.Repeat; readonly count: MacExpression | Diagnostic })
  | (Range & { readonly kind: Kind.RepeatEnd });

/** `JEQ` and its kin. */
export interface LongBranch extends OwnStatement {
  readonly is: "longBranch";
  /** The plain branch on the same condition. */
  readonly branch: CpuInstruction;
  readonly target: MacExpression;
  /** The target as it was written, with any brackets. */
  readonly operand: Range;
}

/** `.DC`. */
export interface Fill extends OwnStatement {
  readonly is: "fill";
  readonly count: MacExpression;
  readonly value: MacExpression;
}

/** `.SIN` and `.COS`. */
export interface Wave extends OwnStatement {
  readonly is: "wave";
  readonly shape: "sin" | "cos";
  readonly part: "word" | "low" | "high";
  readonly angle: MacExpression;
  readonly steps: MacExpression;
  readonly scale: MacExpression;
}

/** `.FLOAT2U8` and its kin. The numbers in the items may have fractions. */
export interface Reals extends OwnStatement {
  readonly is: "reals";
  readonly type: "byte" | "word" | "dbyte";
  readonly items: readonly MacExpression[];
}

export interface Bank extends OwnStatement {
  readonly is: "bank";
  readonly number: MacExpression | undefined;
  /** What `.BANKNUM` gives for its labels. */
  readonly reported: MacExpression | undefined;
}

/** `.RUN` and `.INIT`. */
export interface Vector extends OwnStatement {
  readonly is: "vector";
  readonly name: "RUN" | "INIT";
  readonly address: number;
  readonly data: Data;
}

/** `.ERROR`, `.WARN`, `.GUARD` and `.NOTIFY`. */
export interface Message extends OwnStatement {
  readonly is: "message";
  readonly type: "error" | "warn" | "guard" | "notify";
  readonly condition: MacExpression | undefined;
  readonly text: StringNode | undefined;
  readonly values: readonly MacExpression[];
}

/** The words of `.OPT`. */
export interface Switches {
  /** Give warnings. */
  readonly err: boolean;
  /** Allow undocumented instructions. */
  readonly ill: boolean;
  readonly list: boolean;
  /** Store bytes. */
  readonly obj: boolean;
  /** Put constants into asm-symbols.json. */
  readonly symdump: boolean;
}

/** A warning of the parser, which is given if the line is assembled. */
export interface ParserWarning extends OwnStatement {
  readonly is: "warning" | "lint";
  readonly diagnostic: Diagnostic;
}

export type Own =
  | LongBranch
  | Fill
  | Wave
  | Reals
  | Bank
  | Vector
  | Message
  | ParserWarning
  | (OwnStatement & { readonly is: "align" | "offset"; readonly value: MacExpression })
  | (OwnStatement & { readonly is: "binary" | "segmentName"; readonly text: StringNode })
  | (OwnStatement & { readonly is: "procedure"; readonly label: Label })
  | (OwnStatement & { readonly is: "options"; readonly switches: Partial<Switches> })
  | (OwnStatement & { readonly is: "endProcedure" | "undocumented" | "ignored" });
