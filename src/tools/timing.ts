// The instructions that a build has emitted, read back from its bytes, and the time that each takes.

import { type Decoded, decode, isRelative } from "../cpu/decode.js";
import { instructionSet, isCpu } from "../cpu/instruction-set.js";
import type { Build } from "../driver/build.js";
import { DIALECTS } from "../driver/registry.js";

export interface TimedInstruction extends Decoded {
  /** The instruction's offset in the object code. */
  readonly start: number;
  readonly fewestCycles: number;
  /** The cycles if a branch is taken, or an index crosses a page. */
  readonly mostCycles: number;
}

function cyclesOf({ opcode, address, size, value }: Decoded): [fewest: number, most: number] {
  const { cycles, pagePenalty, mnemonic, mode } = opcode;
  if (!pagePenalty) return [cycles, cycles];
  // No index can leave a page from its very start.
  if (!isRelative(opcode)) return [cycles, mode !== "izy" && (value & 0xff) === 0 ? cycles : cycles + 1];
  const taken = cycles + 1 + Number(value >> 8 !== (address + size) >> 8);
  return [mnemonic === "bra" ? taken : cycles, taken];
}

/** `2/3` is a branch, not taken and taken; `4+` takes one more if the index crosses a page. */
export function cyclesText({ opcode, fewestCycles, mostCycles }: TimedInstruction): string {
  if (fewestCycles === mostCycles) return String(fewestCycles);
  return isRelative(opcode) ? `${fewestCycles}/${mostCycles}` : `${fewestCycles}+`;
}

/** Needs the build's analysis. Unless a CPU is given, an opcode is timed on the plainest one that has it. */
export function timedInstructions({ outcome, dialect }: Build, cpu: string | undefined): TimedInstruction[] {
  if (outcome?.analysis === undefined) return [];
  const { bytes, fragments } = outcome.code;
  const sets = [...(cpu !== undefined && isCpu(cpu) ? [cpu] : []), ...DIALECTS[dialect].cpus].map(instructionSet);
  let index = 0;
  return outcome.analysis.instructions.flatMap((start) => {
    // The limit on the output can stop an opcode from being stored.
    if (start === bytes.length) return [];
    while (fragments[index]!.end <= start) index++;
    const fragment = fragments[index]!;
    const code = bytes[start]!;
    const opcode = sets.find((set) => set.decode[code])?.decode[code];
    if (opcode === undefined) return [];
    const decoded = decode(opcode, fragment.runAddress + start - fragment.start, bytes, start);
    const [fewestCycles, mostCycles] = cyclesOf(decoded);
    return { ...decoded, start, fewestCycles, mostCycles };
  });
}
