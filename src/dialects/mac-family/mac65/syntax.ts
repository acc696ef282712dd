// The statements that MAC/65 has beyond those that it shares with ATasm, and its line.

import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { CacheableLine } from "../../../engine/line-cache.js";
import type { Named } from "../../../engine/statements.js";
import type { SavedLine } from "../../../formats/atari/mac65/saved-file.js";
import type { StringNode } from "../../../syntax/expression.js";
import type { FamilyLine, Instruction, MacExpression, OwnStatement, Statement } from "../shared/syntax.js";

export const DEFAULT_SWITCHES = {
  list: true,
  err: true,
  eject: true,
  obj: true,
  num: false,
  mlist: true,
  clist: true,
  xref: true,
};

/** The number by which `.SET` names what is added to load addresses. */
export const OFFSET_SETTING = 6;

/** What `.OPT` sets. */
export type Switches = Readonly<typeof DEFAULT_SWITCHES>;

interface OwnKind<Is extends string> extends OwnStatement {
  readonly is: Is;
}

/** The range of a call is the macro's name. */
export interface Call extends OwnKind<"call">, Named {
  readonly operands: readonly MacExpression[];
  /** What the line is if no macro has the name: `PHX` and `BRANCH` also read as instructions of the 65C02. */
  readonly otherwise: Instruction | undefined;
}

export interface Options extends OwnKind<"options"> {
  /** The changes are kept in order, because `NO OBJ,OBJ` starts a segment. */
  readonly changes: readonly (readonly [name: keyof Switches, isOn: boolean])[];
}

/** `.SET` and `.TAB`. */
export interface Setting extends OwnKind<"set" | "tab"> {
  readonly values: readonly MacExpression[];
}

/** `.TITLE`, `.PAGE` and `.ERROR`. */
export interface Message extends OwnKind<"title" | "page" | "error"> {
  readonly text: StringNode | undefined;
}

/** A warning about how the line was read, given when it is assembled. */
export interface ParserWarning extends OwnKind<"lint"> {
  readonly diagnostic: Diagnostic;
}

export type Own = Call | Options | Setting | Message | ParserWarning | OwnKind<"end">;

export type Mac65Statement = Statement<Own>;

export interface Mac65Line extends FamilyLine<Own>, CacheableLine {
  /** The bytes of the source with inverse video made plain. All but strings and comments are read from these. */
  readonly plain: Uint8Array;
  /** The number that the line begins with, if the source is numbered. */
  readonly ownNumber: number | undefined;
  /** Where the label's column is. */
  readonly textStart: number;
  /** The line as a tokenized file had it. */
  saved: SavedLine | undefined;
  /** The error that the syntax check found. It counts even where the line is not assembled. */
  diagnostic: Diagnostic | undefined;
}
