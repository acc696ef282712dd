// Intel HEX, for EPROM programmers. Each line is a record: a colon, then in hex the number of data bytes,
// a 16-bit address, the type, the data and a checksum. Numbers go high byte first, and gaps are left out.

import type { Program } from "../../base/segment.js";
import { hex, latin1Bytes, latin1Text } from "../../base/text.js";
import { bigEndian } from "../../base/words.js";
import { requireSixteenBits, segmentAt } from "../addresses.js";
import { FormatError } from "../format-error.js";
import { memorySegments } from "./memory-image.js";

const TYPE = { data: 0, end: 1, paragraph: 2, paragraphStart: 3, highAddress: 4, start: 5 } as const;
const BYTES_PER_RECORD = 16;
/** The longest record has this many characters, with its line end. */
const LONGEST_RECORD = 522;
const PARAGRAPH_SIZE = 16;
const BANK_SIZE = 0x10000;

function record(type: number, address: number, data: Uint8Array | readonly number[]): string {
  const bytes = [data.length, ...bigEndian(address, 2), type, ...data];
  const checksum = -bytes.reduce((sum, byte) => sum + byte) & 0xff;
  return `:${[...bytes, checksum].map((byte) => hex(byte, 2)).join("")}\n`;
}

export function writeIntelHex(program: Program): Uint8Array {
  const records: string[] = [];
  let currentBank = 0;
  for (const { loadAddress, bytes } of memorySegments(program)) {
    for (let offset = 0; offset < bytes.length; ) {
      const bank = Math.floor((loadAddress + offset) / BANK_SIZE);
      const address = (loadAddress + offset) % BANK_SIZE;
      if (bank !== currentBank) records.push(record(TYPE.highAddress, 0, bigEndian(bank, 2)));
      currentBank = bank;
      const data = bytes.subarray(offset, offset + Math.min(BYTES_PER_RECORD, BANK_SIZE - address));
      records.push(record(TYPE.data, address, data));
      offset += data.length;
    }
  }
  if (program.start !== undefined) records.push(record(TYPE.start, 0, bigEndian(program.start, 4)));
  records.push(record(TYPE.end, 0, []));
  return latin1Bytes(records.join(""));
}

export function isIntelHex(file: Uint8Array): boolean {
  return /^:(?:[\da-f]{2}){5,}(?:[\r\n]|$)/i.test(latin1Text(file.subarray(0, LONGEST_RECORD)));
}

function parseRecord(text: string, line: number): { type: number; address: number; data: number[] } {
  if (!/^:(?:[\da-f]{2}){5,260}$/i.test(text)) throw new FormatError(`line ${line} is no record of Intel HEX`);
  const bytes = text.match(/\w\w/g)!.map((digits) => Number.parseInt(digits, 16));
  const data = bytes.slice(4, -1);
  if (data.length !== bytes[0]) throw new FormatError(`the record in line ${line} has the wrong length`);
  if (bytes.reduce((sum, byte) => sum + byte) & 0xff) {
    throw new FormatError(`the record in line ${line} has the wrong checksum`);
  }
  return { type: bytes[3]!, address: numberOf(bytes.slice(1, 3)), data };
}

function numberOf(bytes: readonly number[]): number {
  return bytes.reduce((value, byte) => value * 256 + byte, 0);
}

/** Records that follow on from each other make one segment. */
export function readIntelHex(file: Uint8Array): Program {
  const runs: { address: number; data: number[] }[] = [];
  let base = 0;
  let start: number | undefined;
  const lines = latin1Text(file).split(/\r\n?|\n/);
  for (const [index, text] of lines.entries()) {
    if (text.trim() === "") continue;
    const { type, address, data } = parseRecord(text.trim(), index + 1);
    const last = runs.at(-1);
    if (type === TYPE.end) break;
    if (type === TYPE.highAddress) base = numberOf(data) * BANK_SIZE;
    else if (type === TYPE.paragraph) base = numberOf(data) * PARAGRAPH_SIZE;
    else if (type === TYPE.start) start = numberOf(data);
    else if (type === TYPE.paragraphStart)
      start = numberOf(data.slice(0, 2)) * PARAGRAPH_SIZE + numberOf(data.slice(2));
    else if (type !== TYPE.data) throw new FormatError(`the record in line ${index + 1} has the unknown type ${type}`);
    else if (last && last.address + last.data.length === base + address) last.data.push(...data);
    else if (data.length > 0) runs.push({ address: base + address, data });
  }
  const segments = runs.map(({ address, data }) => segmentAt(address, Uint8Array.from(data)));
  if (segments.length === 0) throw new FormatError("the file has no data records");
  requireSixteenBits(segments);
  return { segments, start, inits: [] };
}
