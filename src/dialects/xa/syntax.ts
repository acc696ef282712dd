// What the parser makes of xa's text. A line holds statements, and a statement is labels and then one action.

import type { Form } from "../../cpu/modes.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Engine } from "../../engine/engine.js";
import type { Value } from "../../engine/value.js";
import { commandLineSource, type Line, type Range, type Source, type Span } from "../../source/source.js";
import type { Expression } from "../../syntax/expression.js";
import type { Name } from "../../syntax/names.js";
import type { DirectiveRow } from "./directives.js";
import type { Mnemonic } from "./mnemonics.js";
import type { XaSymbol } from "./symbol.js";

/** A line as the preprocessor leaves it: joined, and without its C comments. Its number is that of its last part. */
export class XaLine implements Line {
  /** The line that was written, if this one is what its macros made of it. */
  origin: Origin | undefined = undefined;
  /** Kept for an analysis only. Their ranges lie in `line`, which differs from this one if it has macros. */
  parsed: { readonly line: XaLine; readonly statements: Statement[] } | undefined = undefined;

  constructor(
    readonly source: Source,
    readonly start: number,
    readonly end: number,
    readonly number: number,
  ) {}
}

/** Makes a line of the value of an option, so that a message can point at it. */
export function commandLine(text: string): XaLine {
  const source = commandLineSource([text]);
  return new XaLine(source, 0, source.bytes.length, 1);
}

interface Origin {
  readonly line: Line;
  readonly calls: readonly Call[];
}

/** The text that took the place of a macro's name and arguments. */
export interface Call extends Range {
  readonly macro: Name;
  readonly written: Span;
}

export type Special =
  /** `:+` is 1, and `:--` is -2. */
  | { readonly kind: "unnamed"; readonly distance: number }
  /** In a fixup these replace a name or `*`: its value at that line, or the symbol that had no value there. */
  | { readonly kind: "bound"; readonly value: Value }
  | { readonly kind: "forward"; readonly symbol: XaSymbol };

export type XaExpression = Expression<Special>;
export type XaEngine = Engine<XaLine, Special, XaSymbol>;

export enum Reach {
  Block,
  /** `+name`, or `&name` for each level up. */
  Outer,
  /** `-name` */
  Again,
  /** `@name` */
  Cheap,
  /** `:` */
  Unnamed,
}

/** Its range is the name, with the `@` of a cheap one. */
export interface Label extends Range {
  readonly name: Name;
  readonly reach: Reach;
  readonly levelsUp: number;
}

export enum Kind {
  Instruction,
  Directive,
  Assignment,
  Invalid,
}

export interface Instruction extends Range {
  readonly kind: Kind.Instruction;
  readonly mnemonic: Mnemonic;
  readonly form: Form;
  /** The bytes of operand that `` ` ``, `!` or `@` asks for, or 0. */
  readonly width: number;
  readonly values: readonly XaExpression[];
  /** Where its index letter is, after which xa reads no further; else its end. */
  readonly indexStart: number;
}

export interface Directive extends Range {
  readonly kind: Kind.Directive;
  readonly row: DirectiveRow;
  readonly operandStart: number;
  readonly values: readonly XaExpression[];
}

export interface Assignment extends Range {
  readonly kind: Kind.Assignment;
  readonly label: Label;
  /** For `-name += 1` it is `name+1`, and starts at the name. */
  readonly value: XaExpression;
  readonly operandStart: number;
}

export interface Invalid extends Range {
  readonly kind: Kind.Invalid;
  readonly diagnostic: Diagnostic;
  /** The label that it was to give a value. */
  readonly label: Label | undefined;
}

export type Action = Instruction | Directive | Assignment | Invalid;

/** Its range runs from one colon to the next. */
export interface Statement extends Range {
  readonly labels: readonly Label[];
  readonly action: Action | undefined;
  /** The label of `name =` with no value, which gets a row in the table of labels and nothing else. */
  readonly unassigned: Label | undefined;
  /** Where its `;` is, or its end. */
  readonly commentStart: number;
  /** The warnings for text that xa accepts, but reads otherwise than it looks. */
  readonly warnings: readonly Diagnostic[] | undefined;
}
