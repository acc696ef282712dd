// A file's bytes as text for the editor, and edited text as bytes again. A string in a source holds the bytes that
// were typed, so a file that is not UTF-8 is shown with one character for each byte, and is saved the same way.

import { latin1Bytes, latin1Text, utf8Bytes, utf8Text } from "../../../src/base/text.js";
import { isAtasciiText } from "../../../src/formats/atari/atascii.js";
import { isXex } from "../../../src/formats/atari/xex.js";
import { sourceBytes } from "../../../src/source/encoding.js";

export type Encoding = "utf8" | "latin1" | "atascii";

export interface FileText {
  readonly text: string;
  readonly encoding: Encoding;
}

/** Text has a few control characters, as graphics in strings. Code and pictures are full of them. */
const MOST_CONTROL_SHARE = 0.05;
const CONTROL = /(?![\t\n\r])\p{Cc}/gu;

/** The Atari has its own line end and tab. Where ASCII has those it has graphics, which are shown by their names. */
const ATASCII = { stored: "\x9b\x7f\n\r\t", shown: "\n\t␊␍␉" };

function translated(text: string, from: string, to: string): string {
  return text.replace(new RegExp(`[${from}]`, "g"), (character) => to[from.indexOf(character)]!);
}

/** Gives undefined if the file is not text. */
export function textOfFile(file: Uint8Array): FileText | undefined {
  const bytes = sourceBytes(file);
  if (isXex(file) || (bytes.length === 0 && file.includes(0))) return undefined;
  const utf8 = utf8Text(bytes);
  const text = utf8 ?? latin1Text(bytes);
  const isAtascii = utf8 === undefined && isAtasciiText(bytes) && text.split("\x9b").length >= text.split("\n").length;
  if (isAtascii) return { text: translated(text, ATASCII.stored, ATASCII.shown), encoding: "atascii" };
  if ((text.match(CONTROL)?.length ?? 0) > text.length * MOST_CONTROL_SHARE) return undefined;
  return { text, encoding: utf8 === undefined ? "latin1" : "utf8" };
}

export function bytesOfText({ text, encoding }: FileText): Uint8Array {
  if (encoding === "utf8") return utf8Bytes(text);
  const stored = encoding === "atascii" ? translated(text, ATASCII.shown, ATASCII.stored) : text;
  return latin1Bytes(stored.replace(/[\u{100}-\u{10ffff}]+/gu, (wide) => latin1Text(utf8Bytes(wide))));
}

/** Gives as many bytes as the file has, with lines that end where the editor's do. */
export function shownBytes(bytes: Uint8Array): Uint8Array {
  const content = textOfFile(bytes);
  return content?.encoding === "atascii" ? latin1Bytes(content.text.replace(/[^\n]/g, " ")) : bytes;
}
