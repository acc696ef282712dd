// The machine's memory as bytes and as instructions. A memory reference is an address, written as `0x0600`.

import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { hex, hexBytes, latin1Bytes, latin1Text, parseNumber } from "../../base/text.js";
import { instructionText, namesAddress } from "../../cpu/decode.js";
import type { Backend } from "../../debug/backend.js";
import { instructionAt } from "../../debug/rows.js";
import { MEMORY_SIZE } from "../../formats/addresses.js";
import { within } from "./expressions.js";
import { refusal } from "./launch.js";
import type { Sources } from "./sources.js";

const LONGEST_INSTRUCTION = 3;

export function referenceTo(address: number): string {
  return `${address < 0 ? "-" : ""}0x${hex(Math.abs(address), 4)}`;
}

/** The result may lie outside the memory, as editors read around an address. */
export function addressOf(reference: string, offset = 0): number {
  const address = parseNumber(reference.replace(/^-/, ""));
  if (address === undefined || !Number.isInteger(offset)) throw refusal(`"${reference}" is no address`);
  return (reference.startsWith("-") ? -address : address) + offset;
}

export function readMemory({ machine }: Backend, wanted: Dap.ReadMemoryArguments): Dap.ReadMemoryResponse["body"] {
  const start = addressOf(wanted.memoryReference, wanted.offset);
  const count = within(wanted.count, 0, Number.MAX_SAFE_INTEGER);
  if (start < 0) return { address: referenceTo(start), unreadableBytes: Math.min(count, -start) };
  const length = Math.max(0, Math.min(count, MEMORY_SIZE - start));
  const bytes = Uint8Array.from({ length }, (_, index) => machine.peek(start + index));
  return { address: referenceTo(start), data: btoa(latin1Text(bytes)), unreadableBytes: count - length };
}

export async function writeMemory(
  backend: Backend,
  { memoryReference, offset, data, allowPartial }: Dap.WriteMemoryArguments,
): Promise<Dap.WriteMemoryResponse["body"]> {
  const start = within(addressOf(memoryReference, offset), 0, MEMORY_SIZE - 1);
  const bytes = latin1Bytes(atob(data));
  const fitting = bytes.subarray(0, MEMORY_SIZE - start);
  if (fitting.length < bytes.length && !allowPartial) throw refusal("the bytes go past the end of the memory");
  await backend.write(start, fitting);
  return { bytesWritten: fitting.length };
}

/** Where instructions start: decoding goes forwards, and starts afresh at the anchor and wherever the source has one. */
function startsAround({ machine, map }: Backend, anchor: number, before: number, after: number): number[] {
  const isKnown = (address: number): boolean => address === anchor || map.siteAt(address, machine.memory) !== undefined;
  const next = (address: number): number => {
    const size = address >= 0 && address < MEMORY_SIZE ? instructionAt(machine, address).size : 1;
    let end = address + 1;
    while (end < address + size && !isKnown(end)) end++;
    return end;
  };
  const earlier: number[] = [];
  for (let at = anchor - before * LONGEST_INSTRUCTION; at < anchor; at = next(at)) earlier.push(at);
  const starts = [...earlier.slice(earlier.length - before), anchor];
  while (starts.length <= before + after) starts.push(next(starts.at(-1)!));
  return starts;
}

function instructionIn(backend: Backend, sources: Sources, start: number, end: number): Dap.DisassembledInstruction {
  const { machine, map } = backend;
  const address = referenceTo(start);
  if (start < 0 || start >= MEMORY_SIZE) return { address, instruction: "", presentationHint: "invalid" };
  const decoded = instructionAt(machine, start);
  const bytes = machine.memory.subarray(start, end);
  const name = namesAddress(decoded) ? (map.nameAt(decoded.value) ?? machine.entryNames.get(decoded.value)) : undefined;
  const data = `.byte ${[...bytes].map((byte) => `$${hex(byte, 2)}`).join(",")}`;
  const line = map.siteAt(start, machine.memory)?.line;
  const place = line && sources.locate(line);
  return {
    address,
    instructionBytes: hexBytes(bytes),
    instruction: decoded.size === bytes.length ? instructionText(decoded, name) : data,
    symbol: map.labelAt(start),
    location: place?.source,
    line: place?.line,
  };
}

/** The protocol wants exactly the count that was asked for, so rows beyond the memory are marked as invalid. */
export function disassemble(
  backend: Backend,
  sources: Sources,
  { memoryReference, offset, instructionOffset = 0, instructionCount }: Dap.DisassembleArguments,
): Dap.DisassembledInstruction[] {
  const count = within(instructionCount, 0, MEMORY_SIZE);
  const before = Math.max(0, -within(instructionOffset, -MEMORY_SIZE, MEMORY_SIZE));
  const all = startsAround(backend, addressOf(memoryReference, offset), before, instructionOffset + count);
  const starts = all.slice(before + instructionOffset);
  return starts.slice(0, count).map((start, index) => instructionIn(backend, sources, start, starts[index + 1]!));
}
