// What the parser makes of xa's text. A line holds statements, and a statement is labels and then one action.

import type { Form } from "../../cpu/modes.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { O65Target } from "../../formats/o65/module.js";
import { commandLineSource, type Line, type Range, type Source, type Span } from "../../source/source.js";
import type { Expression } from "../../syntax/expression.js";
import type { Name } from "../../syntax/names.js";
import type { DirectiveRow } from "./directives.js";
import type { XaSymbol } from "./labels.js";
import type { Mnemonic } from "./mnemonics.js";

/** A line as the preprocessor leaves it: joined, and without its C comments. Its number is that of its last part. */
export class XaLine implements Line {
  /** If this is the text that macros made of another line. */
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

/** Stands for the value of an option. */
export function commandLine(text: string): XaLine {
  const source = commandLineSource([text]);
  return new XaLine(source, 0, source.bytes.length, 1);
}

interface Origin {
  readonly line: XaLine;
  readonly calls: readonly Call[];
}

/** The text that took the place of a macro's name and arguments. */
export interface Call extends Range {
  readonly macro: Name;
  readonly written: Span;
}

/** A number, and the segment in which it is an address. */
export interface Quantity {
  readonly value: number;
  readonly target: O65Target;
}

export type Special =
  /** A string of any length but 1, or a name of any length. */
  | { readonly kind: "text"; readonly codes: readonly number[] }
  /** `:+` is 1, and `:--` is -2. */
  | { readonly kind: "unnamed"; readonly distance: number }
  /** These stand for a name or `*` in a hole: as it was at its line, or the symbol that had no value there. */
  | ({ readonly kind: "known" } & Quantity)
  | { readonly kind: "awaited"; readonly symbol: XaSymbol };

export type XaExpression = Expression<Special>;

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
  /** In bytes, as `` ` ``, `!` or `@` asks for it; else 0. */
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
  /** For text that xa accepts, but reads otherwise than it looks. */
  readonly warnings: readonly Diagnostic[] | undefined;
}
