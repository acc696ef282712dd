// What MADS knows of a name. Labels, macros, procedures and types share one table.

import { ProgramSymbol } from "../../../engine/symbols.js";
import type { Call, Statement } from "./statements.js";

/** What a name does where an instruction belongs. The same object must stand for it in every pass. */
export interface Callee {
  /** Reads one call. The statement is kept for as long as the call's name means this callee. */
  parseCall(call: Call): Statement;
  /** Whether that statement gives the line's label its meaning. */
  readonly ownsLabel?: boolean;
}

/** What a name stands for, if it is more than a label or a constant. Records are a row of one struct's instances. */
export type Role = "procedure" | "parameter" | "struct" | "field" | "records" | "enum" | "array";

export class MadsSymbol extends ProgramSymbol {
  bank = 0;
  /** What `.len` gives. */
  size: number | undefined = undefined;
  /** Where the label's byte is loaded, less where it runs. */
  loadOffset = 0;
  callee: Callee | undefined = undefined;
  /** Whether it is the name of a `.macro` or a `.define`, which has no value. */
  isMacro = false;
  /** Whether it is the name of a `.local`. */
  isArea = false;
  /** Whether it takes several values in one pass. */
  isReassigned = false;

  /** An anonymous label is known by its number. */
  override get fullName(): string {
    return /^\d/.test(this.name.text) ? this.scope.prefix + this.name.text : super.fullName;
  }
  role: Role | undefined = undefined;
  /** The number that the label table shows in place of the value. */
  serial: number | undefined = undefined;
}
