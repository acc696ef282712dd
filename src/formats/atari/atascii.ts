// Text between the Atari's character set and plain text. Only line ends and tabs differ in a way that editors mind.
// Every other byte is kept, as is a tab in a string, so that a source assembles to the same bytes in either form.

import { latin1Bytes, latin1Text } from "../../base/text.js";
import { sourceBytes } from "../../source/encoding.js";
import { isXex } from "./xex.js";

const END_OF_LINE = "\x9b";
const TAB = "\x7f";
/** Inverse video and graphics characters are rare in text. In code and data they are about two bytes in three. */
const LEAST_PLAIN_SHARE = 0.75;

export function isAtasciiText(file: Uint8Array): boolean {
  const lineEnd = END_OF_LINE.charCodeAt(0);
  const plain = file.filter((byte) => (byte >= 0x20 && byte < 0x80) || byte === lineEnd).length;
  return !isXex(file) && file.includes(lineEnd) && plain >= file.length * LEAST_PLAIN_SHARE;
}

function replaceTabs(line: string, from: string, to: string): string {
  return line.replace(/"[^"]*"|'.|./gs, (token) => (token === from ? to : token));
}

/** Gives undefined if the text has the graphics characters $0A or $0D, which would become line ends. */
export function plainTextOf(atascii: Uint8Array): Uint8Array | undefined {
  const text = latin1Text(atascii);
  if (/[\n\r]/.test(text)) return undefined;
  const lines = text.split(END_OF_LINE).map((line) => replaceTabs(line, TAB, "\t"));
  return latin1Bytes(lines.join("\n"));
}

export function atasciiOf(plainText: Uint8Array): Uint8Array {
  const lines = latin1Text(sourceBytes(plainText)).split(/\r\n?|\n/);
  return latin1Bytes(lines.map((line) => replaceTabs(line, "\t", TAB)).join(END_OF_LINE));
}

/** The code that shows the character when stored in screen memory. Bit 7, inverse video, is kept. */
export function screenCode(character: number): number {
  const plain = character & 0x7f;
  return plain < 0x20 ? character + 0x40 : plain < 0x60 ? character - 0x20 : character;
}
