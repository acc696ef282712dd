// What can be wrong with an instruction, worded once for all dialects.

import { alternatives, dollarHex, plural } from "../base/text.js";
import { Diagnostic, type Note } from "../diagnostics/diagnostic.js";
import { didYouMean } from "../diagnostics/suggestions.js";
import { type Span, textOf } from "../source/source.js";
import { type Cpu, type Instruction, instructionSet } from "./instruction-set.js";
import { Form, MODES } from "./modes.js";

/** Names the first of the dialect's CPUs that would do. */
function otherCpu(cpus: readonly Cpu[], mnemonic: string, form?: Form): Note[] {
  const able = cpus.find((cpu) => {
    const instruction = instructionSet(cpu).instructions.get(mnemonic);
    return form === undefined ? instruction : instruction?.nearest(form, 0);
  });
  return able ? [{ message: `the ${able} has it: choose that CPU with --cpu ${able}` }] : [];
}

/** `words` gives all that the dialect would accept here. */
export function unknownInstruction(span: Span, cpus: readonly Cpu[], words: () => Iterable<string>): Diagnostic {
  const word = textOf(span);
  return new Diagnostic("unknown-instruction", `unknown instruction "${word}"`, span, () => {
    const notes = otherCpu(cpus, word.toLowerCase());
    return notes.length > 0 ? notes : didYouMean(word, words());
  });
}

export function noSuchMode(
  span: Span,
  { mnemonic, opcodes }: Instruction,
  form: Form,
  cpus: readonly Cpu[],
): Diagnostic {
  const titles = Object.values(MODES).flatMap((mode) => (mode.form === form ? mode.title : []));
  const message =
    form === Form.None
      ? `${mnemonic} needs an operand`
      : `${mnemonic} has no ${alternatives(titles.slice(0, 2))} addressing mode`;
  return new Diagnostic("addressing-mode", message, span, () => [
    { message: `${mnemonic} takes: ${opcodes.map(({ mode }) => MODES[mode].title).join("; ")}` },
    ...otherCpu(cpus, mnemonic, form),
  ]);
}

/** This error is for a mode that has no absolute form. */
export function outsidePageZero(span: Span, address: number): Diagnostic {
  return new Diagnostic(
    "out-of-range",
    `this addressing mode needs an address in page zero, not ${dollarHex(address)}`,
    span,
  );
}

export function reaches(distance: number): boolean {
  return distance >= -128 && distance <= 127;
}

/** The distance counts from the byte after the branch. */
export function branchTooFar(span: Span, distance: number, notes: readonly Note[]): Diagnostic {
  const excess = plural(distance < 0 ? -128 - distance : distance - 127, "byte");
  return new Diagnostic("branch-range", `branch is out of range: its target is ${excess} too far`, span, notes);
}

/** This note is for a dialect that has `jeq` and its kin. */
export function jumpInstead(branch: string): Note {
  return { message: `j${branch.slice(1)} jumps any distance on the same condition` };
}

/** The 6502 does not carry into the high byte of the pointer's address. */
export function jumpThroughPageEnd(span: Span, pointer: number): Diagnostic {
  const message = `buggy indirect jump: a 6502 reads the high byte from ${dollarHex(pointer & 0xff00)}, not ${dollarHex(pointer + 1)}`;
  return new Diagnostic("indirect-jump-bug", message, span);
}

/** `howToForce` says how the dialect asks for page zero. */
export function missedZeroPage(span: Span, address: number, howToForce: string): Diagnostic {
  const message = `${dollarHex(address)} is in page zero, but this takes an absolute address: its label is defined further on`;
  return new Diagnostic("missed-zero-page", message, span, [
    { message: `define the label above this line, or ${howToForce}` },
  ]);
}
