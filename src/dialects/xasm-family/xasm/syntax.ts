// What the parser makes of a line of xasm: one of the family's statements, one of the engine's, or one of these.

import type { CacheableLine } from "../../../engine/line-cache.js";
import type { Conditional, EMPTY, Include, Invalid } from "../../../engine/statements.js";
import type { Range } from "../../../source/source.js";
import type { Expression } from "../../../syntax/expression.js";
import type { Name } from "../../../syntax/names.js";
import type { Insert, Instruction, Kind, Pair, Unit } from "../shared/syntax.js";

export interface XasmLine extends CacheableLine {
  label: Name | undefined;
  /** A line has no statement before it is first reached, nor once its bytes are cached. */
  statement: Statement | undefined;
}

/** The repeat counter `#`; the number of a hardware register, such as $2F for `^2f`; or what stands in braces. */
export type Special = "counter" | number | Instruction<Special> | Insert<Special>;

export interface Repeat extends Range {
  readonly kind: Kind.Repeat;
  readonly count: Expression<Special>;
  readonly body: Statement;
}

export interface Origin extends Range {
  readonly kind: Kind.Origin;
  /** `a:` forces a header, `f:` also puts $FF $FF before it, and `r:` leaves the load address alone. */
  readonly prefix: "a" | "f" | "r" | undefined;
  readonly value: Expression<Special>;
}

/** `run` or `ini`, which stores its value in a block of its own at the vector's address. */
export interface Vector extends Omit<Origin, "kind"> {
  readonly kind: Kind.Vector;
  readonly vector: number;
}

/** The letters of `opt`: fill gaps, 5200 registers, headers, listing, object file, and warnings of unused labels. */
export type Switches = Readonly<Record<"f" | "g" | "h" | "l" | "o" | "u", boolean>>;

export type Statement =
  | Unit<Special>
  | Pair<Special>
  | Repeat
  | Origin
  | Vector
  | Conditional<Special>
  | Include
  | typeof EMPTY
  | (Invalid & { readonly countsWhenSkipped: boolean })
  | (Range & { readonly kind: Kind.Equate | Kind.Assertion; readonly value: Expression<Special> })
  | (Range & { readonly kind: Kind.End })
  | (Range & { readonly kind: Kind.Options; readonly switches: Partial<Switches> });
