// What both kinds of computer tell of a step and of a stop.

import type { Program } from "../base/segment.js";
import { plural } from "../base/text.js";
import { addressText } from "../formats/addresses.js";
import type { Computer, Transfer } from "./computer.js";
import { OPCODE, STACK_PAGE } from "./cpu/chip.js";
import { uncopiedCodeAt } from "./loader.js";
import type { Stop } from "./simulator.js";

export function transferOf(opcode: number): Transfer {
  if (opcode === OPCODE.brk || opcode === OPCODE.jsr) return "call";
  return opcode === OPCODE.rts || opcode === OPCODE.rti ? "return" : undefined;
}

export function stopAddressOf(computer: Computer): number {
  const call = (computer.word(STACK_PAGE + computer.sp + 1) - 2) & 0xffff;
  return computer.isInRom() && computer.memory[call] === OPCODE.jsr ? call : computer.pc;
}

export function explainStop(computer: Computer, program: Program, stop: Stop): string {
  const { pc } = computer;
  const place = addressText(pc);
  if (stop === "return") return "the program returned";
  if (stop === "brk") return `BRK at ${place}${uncopiedCodeAt(program, pc)}`;
  if (stop === "loop") return `the instruction at ${place} jumps to itself`;
  if (stop === "limit") return `the cycle limit was reached at ${place}`;
  if (stop === "frames") return `stopped at ${place} after ${plural(computer.hardware?.frame ?? 0, "frame")}`;
  if (!computer.isInRom()) return `the CPU jammed at ${place}`;
  const name = computer.entryNames.get(pc);
  const advice = computer.hardware ? "; --rom takes a ROM that has it" : "";
  return `call to ${place}${name ? ` (${name})` : ""}, in ROM, which the simulator does not serve${advice}`;
}
