// The facts about a target assembler that the passes need. They describe the original assembler, which may be stricter
// than poly65 is in that dialect.

import type { Cpu } from "../../cpu/instruction-set.js";
import type { Spelling } from "../../engine/spelling.js";
import type { Arithmetic } from "../../syntax/operators.js";
import type { Question } from "./ir/expressions.js";
import type { Statement } from "./ir/statements.js";

/** Stands in for an address that is not known. No dialect objects to it. */
export const ANY_ADDRESS = 0x1000;

export interface Target {
  /** The assembler's name, as messages spell it. */
  readonly title: string;
  readonly spelling: Spelling;
  readonly cpus: readonly Cpu[];

  /** An operation gives NaN where the target cannot compute the result. */
  readonly arithmetic: Arithmetic;
  /** The largest literal that the target accepts. */
  readonly largestNumber: number;
  readonly symbolBits: 16 | 32;
  /** The lowest value that the target accepts as a byte. */
  readonly lowestByte: number;
  /**
   * How the target sizes an operand with a forward reference. `absolute`: always as two bytes. `guessed`: likewise,
   * unless another name in it is in page zero. `final`: by its final value. `unreliable`: rightly only outside page zero.
   */
  readonly forwardAddresses: "absolute" | "guessed" | "final" | "unreliable";
  /** Whether a constant that is defined with a forward reference can itself be used above its definition. */
  readonly resolvesChains: boolean;
  readonly allowsForwardAssertions: boolean;
  /** An `unsafe` variable has its final value in any statement with a forward reference. */
  readonly variables: "safe" | "unsafe" | "none";
  /** The questions that a condition can ask: as its `whole` test, negated or not, or as any `part` of it. */
  readonly questions: Partial<Record<Question["asks"], "whole" | "part">>;
  /** Whether the target asks them again in its last pass, when it has seen the whole source. */
  readonly asksTwice: boolean;

  readonly hasReals: boolean;
  /** Whether the target can insert a binary file from this offset, or the whole file if none is given. */
  inserts(offset?: number): boolean;
  readonly macros: MacroRules | undefined;
  /** Whether the target can repeat these statements. */
  repeats(body: readonly Statement[]): boolean;

  /** How code is made to run elsewhere than it loads. */
  readonly relocation: "phase" | "offset" | "none";
  /** Whether the output has the headers of an Atari executable. With `asData`, a macro of the printer writes them. */
  readonly headers: "always" | "optional" | "asData" | "never";
  /** Whether the target has directives for DOS's run and init vectors. */
  readonly hasVectors: boolean;
  /** Whether the address after such a directive is the one before it, and not the end of the vector. */
  readonly returnsFromVectors?: boolean;
  /** Whether the target can assemble bytes without storing them. */
  readonly dropsBytes: boolean;

  readonly ignoresCase: boolean;
  /** A local name holds up to the next ordinary `label`, in a `region`, or in a `block`. */
  readonly locals: { readonly reach: "label" | "region" | "block"; readonly mark: string };
  /** Whether a macro or a parameter can have this name, beyond the rules for labels. */
  allowsMacroName?(name: string): boolean;
  /** Names an included file, if the target restricts such names. The count is above 1 if the plain name is taken. */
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
