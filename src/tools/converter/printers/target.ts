// What the converter has to know of an assembler that it writes for. Each printer has one such table. It describes the
// original assembler, which may be stricter than poly65 is in that dialect.

import type { Cpu } from "../../../cpu/instruction-set.js";
import type { Spelling } from "../../../engine/spelling.js";
import type { Arithmetic } from "../../../syntax/operators.js";
import type { Identifier, Question } from "../ir/expressions.js";
import type { Statement } from "../ir/statements.js";
import type { Printer } from "./printer.js";

export interface Target {
  /** As people write it. */
  readonly title: string;
  readonly spelling: Spelling;
  readonly cpus: readonly Cpu[];
  printer(context: Context): Printer;

  /** NaN for what it cannot work out. */
  readonly arithmetic: Arithmetic;
  /** That can be written as a number. */
  readonly largestNumber: number;
  readonly symbolBits: 16 | 32;
  /** The lowest value that it stores as a byte without complaint. */
  readonly lowestByte: number;
  /**
   * How it sizes an address that names a later label: as `absolute`; the same, unless another name in it is in page
   * zero, which `misleads` it; by its `final` value; or so that only an address outside page zero is `safe`.
   */
  readonly lateAddresses: "absolute" | "misleads" | "final" | "safe";
  /** Whether a constant that names a later label can be used above its own line. */
  readonly resolvesChains: boolean;
  readonly checksLateAssertions: boolean;
  /** Those that are `unsafe` have their last value in a statement that names a later label. */
  readonly variables: "safe" | "unsafe" | "none";
  /** What a condition can ask of a name: as its `whole` test or the opposite of that, or as any `part` of it. */
  readonly questions: Partial<Record<Question["asks"], "whole" | "part">>;
  /** Whether it asks them again in its last pass, when it has seen the whole source. */
  readonly asksTwice: boolean;

  readonly hasReals: boolean;
  /** Whether it can insert a binary file: from this offset, or without one as a whole. */
  inserts(offset?: number): boolean;
  readonly macros: MacroRules | undefined;
  /** Whether it can repeat these statements. */
  repeats(body: readonly Statement[]): boolean;

  /** How code is made to run elsewhere than it loads. */
  readonly relocation: "phase" | "offset" | "none";
  /** Whether its output has the headers of an Atari executable. Those `asData` are written by a macro of the printer's. */
  readonly headers: "always" | "optional" | "asData" | "never";
  /** Whether it has statements for DOS's vectors. */
  readonly hasVectors: boolean;
  /** Whether it can assemble without storing. */
  readonly dropsBytes: boolean;

  readonly ignoresCase: boolean;
  /** A local name holds up to the next ordinary `label`, in a `region`, or in a `block`. */
  readonly locals: { readonly reach: "label" | "region" | "block"; readonly mark: string };
  /** Whether a macro or a parameter can have this name, beyond the rules for labels. */
  allowsMacroName?(name: string): boolean;
  /** Where it has rules for the name of an included file. The count is above 1 if the plain name is taken. */
  fileName?(stem: string, count: number, extension: string): string;

  /** The command that builds the result with the original assembler. */
  command(file: string, cpu: Cpu): string;
}

interface MacroRules {
  /** Whether `%1` of a string is its length, and not the string. */
  readonly measuresStrings: boolean;
  readonly pastesText: boolean;
  /** Whether the macros that a body calls have to be defined above it. */
  readonly expandsAtDefinition: boolean;
  /** Whether a body can hold this statement. */
  holds(statement: Statement): boolean;
}

/** What a printer is told of the whole program. */
export interface Context {
  readonly target: Target;
  readonly cpu: Cpu;
  /** All that is printed, in order. */
  readonly statements: readonly Statement[];
  /** A macro may be defined in several branches. */
  readonly macros: ReadonlyMap<Identifier, readonly Statement<"macro">[]>;
  /** Whether the output starts with headers on. */
  readonly hasHeaders: boolean;
  nameOf(symbol: Identifier): string;
  isLocal(symbol: Identifier): boolean;
  /** Of the main file, without a folder. */
  readonly fileName: string;
  /** The name of the file that holds what the statement brings in. */
  fileOf(statement: Statement<"include" | "binary">): string;
}
