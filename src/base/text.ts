// Source is bytes. These functions turn bytes and numbers into text for people, and text back into bytes.

import { lazy } from "./memoized.js";

export const HEX_DIGITS = "0123456789ABCDEF";
/** Listings ask for many bytes and words, which are far quicker looked up than converted. */
const hexBytePairs = lazy(() => [...HEX_DIGITS].flatMap((high) => [...HEX_DIGITS].map((low) => high + low)));

export function hex(value: number, digits: number): string {
  if (digits === 2 && (value & 0xff) === value) return hexBytePairs()[value]!;
  if (digits === 4 && (value & 0xffff) === value) return hexBytePairs()[value >> 8]! + hexBytePairs()[value & 0xff]!;
  return value.toString(16).toUpperCase().padStart(digits, "0");
}

/** Prints a number as C's `%0Nx` does. */
export function lowerHex(value: number, digits = 4): string {
  return (value >>> 0).toString(16).padStart(digits, "0");
}

/** Gives text such as `A9 00 60`. */
export function hexBytes(bytes: ArrayLike<number>): string {
  return Array.from(bytes, (byte) => hex(byte, 2)).join(" ");
}

/** Prints a number as a 6502 programmer writes it: `$0A`, `$0600`, `-$01`. */
export function dollarHex(value: number): string {
  const magnitude = Math.abs(value);
  return `${value < 0 ? "-" : ""}$${hex(magnitude, magnitude > 0xff ? 4 : 2)}`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** This order for `sort` is the same in every locale. */
export function compareText(one: string, other: string): number {
  return one < other ? -1 : +(one > other);
}

/** Gives "a", "a or b", or "a, b or c". */
export function alternatives(words: readonly string[]): string {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} or ${words.at(-1)}`;
}

/** Up to this length, a view of the bytes costs more than their characters do one by one. */
const SHORT_TEXT = 12;

/** Gives one character for each byte, so that `latin1Bytes` gives the same bytes back. */
export function latin1Text(bytes: Uint8Array, start = 0, end = bytes.length): string {
  const CHUNK = 4096;
  let text = "";
  if (end - start <= SHORT_TEXT && end <= bytes.length) {
    for (let index = start; index < end; index++) text += String.fromCharCode(bytes[index]!);
    return text;
  }
  for (let from = start; from < end; from += CHUNK) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(from, Math.min(from + CHUNK, end)));
  }
  return text;
}

export function latin1Bytes(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

export function utf8Bytes(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

/** Gives undefined if the bytes are not valid UTF-8. */
export function utf8Text(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Decodes bytes as an editor would: as UTF-8 if they are valid as that, and else as Latin-1. */
export function displayText(bytes: Uint8Array, start = 0, end = bytes.length): string {
  return shortAscii(bytes, start, end) ?? utf8Text(bytes.subarray(start, end)) ?? latin1Text(bytes, start, end);
}

/** Most text that is asked for is a name, for which a decoder is slow to set up. */
function shortAscii(bytes: Uint8Array, start: number, end: number): string | undefined {
  if (end - start > 32 || end > bytes.length) return undefined;
  let text = "";
  for (let index = start; index < end; index++) {
    if (bytes[index]! >= 0x80) return undefined;
    text += String.fromCharCode(bytes[index]!);
  }
  return text;
}

/** Replaces control characters one for one, so that a terminal shows them and does not obey them. */
export function printable(text: string): string {
  return text.replace(/(?!\t)[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (control) => {
    const code = control.charCodeAt(0);
    return code < 0x20 ? String.fromCharCode(0x2400 + code) : "\ufffd";
  });
}

export function sameBytes(first: Uint8Array, second: Uint8Array): boolean {
  return first.length === second.length && first.every((byte, index) => byte === second[index]);
}

/** Reads a number as it is typed on a command line: `$0600`, `0x600` or `1536`. */
export function parseNumber(text: string): number | undefined {
  const hexDigits = /^(?:\$|0x)([0-9a-f]+)$/i.exec(text)?.[1];
  if (hexDigits !== undefined) return Number.parseInt(hexDigits, 16);
  return /^\d+$/.test(text) ? Number(text) : undefined;
}
