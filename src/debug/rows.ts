// Registers, instructions and memory as rows of text, for the trace, a failed test and the debugger alike.

import { dollarHex, hex, hexBytes, printable } from "../base/text.js";
import { type Decoded, decode, instructionText, namesAddress } from "../cpu/decode.js";
import { executedOpcode } from "../machines/cpu/decoding.js";

import { fileAndLine, type Line, spanOf, textOf } from "../source/source.js";
import type { MachineView } from "./machine-view.js";
import type { SourceMap } from "./source-map.js";

type Registers = Pick<MachineView, "a" | "x" | "y" | "sp" | "p">;

const TAB_WIDTH = 8;
const INSTRUCTION_WIDTH = 32;
export const BYTES_IN_ROW = 16;

/** A flag that is set is in capitals. */
export function flagsText(status: number): string {
  return [..."nv--dizc"].map((flag, index) => (status & (0x80 >> index) ? flag.toUpperCase() : flag)).join("");
}

export function registersText({ a, x, y, sp, p }: Registers): string {
  return `A=${hex(a, 2)} X=${hex(x, 2)} Y=${hex(y, 2)} SP=${hex(sp, 2)} ${flagsText(p)}`;
}

/** Formats a number in both bases, as in `42 ($2A)`. */
export function numberText(value: number): string {
  return `${value} (${dollarHex(value)})`;
}

/** Gives the text of a line without control characters, and with its tabs expanded. */
export function lineText(line: Line): string {
  const expand = (_: string, before: string): string => before + " ".repeat(TAB_WIDTH - (before.length % TAB_WIDTH));
  return printable(textOf(spanOf(line))).replace(/([^\t]*)\t/g, expand);
}

/** Names a line by its position, and by the number that it bears if it has one, as in `game.m65:3 (line 120)`. */
export function lineName(line: Line): string {
  return fileAndLine(line) + (line.ownNumber === undefined ? "" : ` (line ${line.ownNumber})`);
}

/** Formats a line with its location, as in `game.asx:12  lda score`. */
export function sourceRow(line: Line): string {
  return `${printable(fileAndLine(line))}  ${lineText(line).trim()}`;
}

export function instructionAt({ cpu, memory }: MachineView, address: number): Decoded {
  return decode(executedOpcode(cpu, memory[address]!), address, memory, address);
}

/** Formats an instruction, as in `0600  AD 80 06  lda score`. In the missing ROM it names the routine instead. */
export function instructionRow(computer: MachineView, map: SourceMap, address: number): string {
  const { entryNames } = computer;
  if (computer.hardware === undefined && computer.isInRom(address))
    return `${hex(address, 4)}  ${entryNames.get(address) ?? "a routine"}, in ROM`;
  const decoded = instructionAt(computer, address);
  const bytes = Array.from({ length: decoded.size }, (_, index) => computer.memory[(address + index) & 0xffff]!);
  const name = namesAddress(decoded) ? (map.nameAt(decoded.value) ?? entryNames.get(decoded.value)) : undefined;
  return `${hex(address, 4)}  ${hexBytes(bytes).padEnd(8)}  ${printable(instructionText(decoded, name))}`;
}

/** Formats an instruction, the registers before it, and its line of source or else its label. */
export function traceRow(
  computer: MachineView,
  map: SourceMap,
  address: number,
  registers: Registers,
  line = map.siteAt(address, computer.memory)?.line,
): string {
  const origin = line ? sourceRow(line) : printable(map.labelAt(address) ?? "");
  const instruction = instructionRow(computer, map, address).padEnd(INSTRUCTION_WIDTH);
  return `${instruction} ${registersText(registers)}  ${origin}`.trimEnd();
}

export function memoryRows(memory: Uint8Array, first: number, last: number): string[] {
  const rows: string[] = [];
  for (let address = first; address <= last; address += BYTES_IN_ROW) {
    const bytes = [...memory.subarray(address, Math.min(address + BYTES_IN_ROW, last + 1))];
    const text = bytes.map((byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : ".")).join("");
    rows.push(`${hex(address, 4)}  ${hexBytes(bytes).padEnd(3 * BYTES_IN_ROW)} ${text}`);
  }
  return rows;
}
