// One instruction as text goes in, and its bytes come out. It reads what the debugger shows, whatever the program's
// dialect, by matching the operand against the pattern of each mode that the instruction has.

import { ByteBuffer } from "../../base/byte-buffer.js";
import { alternatives, dollarHex } from "../../base/text.js";
import { type Cpu, instructionSet, type Opcode } from "../../cpu/instruction-set.js";
import { MODES } from "../../cpu/modes.js";
import { didYouMean } from "../../diagnostics/suggestions.js";
import { Encoder } from "../../engine/encoder.js";
import { branchField, type Field, strictField, USUAL_FIELDS } from "../../engine/fields.js";
import { Position } from "../../engine/position.js";
import { Reporter } from "../../engine/reporter.js";
import { usageError } from "./command-line.js";

/** Gives the parts of the operand that stand for values, if it matches the pattern of the opcode's mode. */
function match({ mode }: Opcode, operand: string): string[] | undefined {
  if (mode === "acc") return /^[a@]?$/i.test(operand) ? [] : undefined;
  const pattern = MODES[mode].pattern.replace(/[()]/g, "\\$&").replaceAll("%", "([^,#]+)");
  return new RegExp(`^${pattern}$`, "i").exec(operand)?.slice(1);
}

/** Gives one of the engine's fields the debugger's wording. */
function reworded({ size, lowest, highest }: Field): Field {
  const limit = `the operand takes up to ${dollarHex(highest)}`;
  return strictField(size, lowest, highest, (_, value) => usageError(`${dollarHex(value)} is out of range: ${limit}`));
}

/** The bytes of one instruction, which tell the encoder the address of the next. */
class InstructionBytes extends ByteBuffer {
  constructor(private readonly origin: number) {
    super();
  }

  get address(): number {
    return this.origin + this.length;
  }
}

/** BBR and BBS have two values: the address that they test, and their target. */
function encode(opcode: Opcode, values: readonly number[], address: number): Uint8Array {
  const value = values.at(-1) ?? 0;
  const fields = {
    ...USUAL_FIELDS,
    immediate: reworded(USUAL_FIELDS.immediate),
    zeroPage: reworded(USUAL_FIELDS.zeroPage),
    absolute: reworded(USUAL_FIELDS.absolute),
    branch: branchField(() => usageError(`a branch cannot reach ${dollarHex(value)} from here`)),
  };
  const [position, emitter] = [new Position(), new InstructionBytes(address)];
  const errors: string[] = [];
  const report = new Reporter(position, emitter, ({ message }) => void errors.push(message));
  const encoder = new Encoder({ cpus: [], fields, indirectJumpBug: undefined }, position, emitter, report, undefined);
  const nowhere = { start: 0, end: 0 };
  position.isLastPass = true;
  if (opcode.mode === "zpr") {
    encoder.opcode(opcode.code);
    encoder.put(fields.zeroPage, values[0]!, nowhere);
    encoder.put(fields.branch, value, nowhere);
  } else encoder.instruction(opcode, value, nowhere);
  if (errors.length > 0) throw usageError(errors.at(-1)!);
  return emitter.toBytes();
}

export function assembleLine(text: string, cpu: Cpu, address: number, evaluate: (text: string) => number): Uint8Array {
  const [word = "", ...parts] = text.replace(/(?<!');.*/, "").split(/(?<!')\s+/);
  const { instructions } = instructionSet(cpu === "6502" ? "6502x" : cpu);
  const instruction = instructions.get(word.toLowerCase());
  if (instruction === undefined) {
    throw usageError(`the ${cpu} has no instruction "${word}"`, didYouMean(word, instructions.keys()));
  }
  // A value wholly in brackets is an indirect operand, so `lda (p),y` never reads as `lda p,y`.
  const candidates = instruction.opcodes.flatMap((opcode) => {
    const texts = match(opcode, parts.join(""));
    return texts && !/^\(.*\)$/.test(texts[0] ?? "") ? [{ opcode, texts }] : [];
  });
  candidates.sort((one, other) => one.texts.length - other.texts.length || one.opcode.width - other.opcode.width);
  if (candidates.length === 0) {
    const forms = new Set(
      instruction.opcodes.map(({ mode }) => MODES[mode].pattern.replaceAll("%", "n") || "no operand"),
    );
    throw usageError(`${instruction.mnemonic} takes ${alternatives([...forms].map((form) => `"${form}"`))}`);
  }
  const values = candidates[0]!.texts.map(evaluate);
  const { opcode } = values.every((value) => value <= 0xff) ? candidates[0]! : candidates.at(-1)!;
  return encode(opcode, values, address);
}
