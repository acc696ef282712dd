// The commands that show, change, load and save the Atari's memory.

import { hex, hexBytes } from "../../base/text.js";
import { readXex, writeXex } from "../../formats/atari/xex.js";
import { FormatError } from "../../formats/format-error.js";
import { EditorError, ERROR } from "./devices.js";
import { diskFile, type Parts, type Workspace } from "./workspace.js";

const BYTES_PER_ROW = 8;

function hexValue(digits: string | undefined): number {
  return Number.parseInt(digits!, 16);
}

export function displayMemory({ devices, memory }: Workspace, { from, to }: Parts): void {
  const first = hexValue(from);
  const end = Math.min(to === undefined ? first + BYTES_PER_ROW : Math.max(hexValue(to), first) + 1, memory.length);
  devices.print("");
  for (let address = first; address < end; address += BYTES_PER_ROW) {
    const bytes = memory.subarray(address, Math.min(address + BYTES_PER_ROW, end));
    devices.print(`${hex(address, 4)} ${hexBytes(bytes)}`);
  }
}

/** A byte that is left out between commas stays as it is. */
export function changeMemory(workspace: Workspace, { from, bytes = "" }: Parts): void {
  const values = bytes.split(",").map(hexValue);
  const wide = values.find((value) => value > 0xff);
  if (wide !== undefined) throw new EditorError(ERROR.notAByte, `${hex(wide, 2)} is no byte`);
  for (const [offset, value] of values.entries()) {
    if (!Number.isNaN(value)) workspace.store((hexValue(from) + offset) & 0xffff, [value]);
  }
}

export function saveBinary({ devices, memory }: Workspace, { file, from, to }: Parts): void {
  const address = hexValue(from);
  const bytes = memory.subarray(address, hexValue(to) + 1);
  if (bytes.length === 0) throw new EditorError(ERROR.notBinary, `${to} comes before ${from}`);
  devices.write(diskFile(file!), writeXex([{ loadAddress: address, runAddress: address, bytes }]));
}

export function loadBinary(workspace: Workspace, { file }: Parts): void {
  const name = diskFile(file!);
  const content = workspace.devices.find(name).bytes;
  try {
    workspace.load(readXex(content), undefined);
  } catch (error) {
    throw error instanceof FormatError ? new EditorError(ERROR.notBinary, `${name}: ${error.message}`) : error;
  }
}
