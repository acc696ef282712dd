// Addresses as the formats' messages give them, and the bound that most formats set on them.

import type { Segment } from "../base/segment.js";
import { hex } from "../base/text.js";
import { FormatError } from "./format-error.js";

export const LAST_ADDRESS = 0xffff;
export const MEMORY_SIZE = 0x10000;

export function addressText(address: number): string {
  return `$${hex(address, 4)}`;
}

export function addressRange(first: number, last: number): string {
  return first === last ? addressText(first) : `${addressText(first)}-${addressText(last)}`;
}

/** Makes a segment that runs where it loads. */
export function segmentAt(address: number, bytes: Uint8Array): Segment {
  return { loadAddress: address, runAddress: address, bytes };
}

/** The address after the last byte. */
export function endOf({ loadAddress, bytes }: Segment): number {
  return loadAddress + bytes.length;
}

export function sizeOf(segments: readonly Segment[]): number {
  return segments.reduce((sum, { bytes }) => sum + bytes.length, 0);
}

export function requireSixteenBits(segments: readonly Segment[]): void {
  const beyond = segments.find((segment) => endOf(segment) - 1 > LAST_ADDRESS);
  if (beyond === undefined) return;
  const range = addressRange(beyond.loadAddress, endOf(beyond) - 1);
  throw new FormatError(
    `the segment at ${range} goes past ${addressText(LAST_ADDRESS)}, the last address of this format`,
  );
}

export function byteAt(segments: readonly Segment[], address: number): number | undefined {
  const segment = segments.find((each) => each.loadAddress <= address && address < endOf(each));
  return segment?.bytes[address - segment.loadAddress];
}

/** Whether no segment has a byte from `first` up to, but without, `end`. */
export function isFree(segments: readonly Segment[], first: number, end: number): boolean {
  return segments.every((segment) => endOf(segment) <= first || segment.loadAddress >= end);
}
