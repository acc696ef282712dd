// A snapshot of Atari++ is text. Each line that starts `+RAM::` is followed by one page of memory in hex,
// from page 0 up. The pages are read, changed and written back; every other line is copied.

import { hex, latin1Bytes, latin1Text } from "../../../base/text.js";
import { FormatError } from "../../format-error.js";

const PAGE_MARK = "+RAM::";
const PAGE_SIZE = 256;
const PAGES = 256;
const DIGITS_PER_LINE = 80;

interface Page {
  readonly bytes: Uint8Array;
  readonly lineEnd: string;
}

export function isAtariPlusPlusState(state: Uint8Array): boolean {
  return latin1Text(state).includes(`${PAGE_MARK}Page`);
}

/** The text between the pages, and the pages, in the order of the file. */
function parse(text: string): (string | Page)[] {
  const parts: (string | Page)[] = [];
  let lineNumber = 0;
  let pageCount = 0;
  let copiedTo = 0;
  let offset = 0;
  const nextLine = (): string => {
    const start = offset;
    offset = text.indexOf("\n", start) + 1 || text.length;
    lineNumber++;
    return text.slice(start, offset);
  };
  while (offset < text.length && pageCount < PAGES) {
    const heading = nextLine();
    if (!heading.startsWith(PAGE_MARK)) continue;
    parts.push(text.slice(copiedTo, offset));
    let digits = "";
    while (digits.length < 2 * PAGE_SIZE && offset < text.length) {
      const line = nextLine().trim();
      if (line.startsWith("#")) continue;
      if (/[^0-9a-f]/i.test(line)) break;
      digits += line;
    }
    if (digits.length !== 2 * PAGE_SIZE) {
      throw new FormatError(`page ${pageCount} of the Atari++ state is not 512 hex digits, at line ${lineNumber}`);
    }
    const bytes = Uint8Array.from(digits.match(/../g)!, (pair) => Number.parseInt(pair, 16));
    parts.push({ bytes, lineEnd: heading.endsWith("\r\n") ? "\r\n" : "\n" });
    pageCount++;
    copiedTo = offset;
  }
  return [...parts, text.slice(copiedTo)];
}

function pageText({ bytes, lineEnd }: Page): string {
  const digits = Array.from(bytes, (byte) => hex(byte, 2).toLowerCase()).join("");
  return digits.replace(new RegExp(`.{1,${DIGITS_PER_LINE}}`, "g"), `$&${lineEnd}`);
}

/** Lets `change` edit the memory, which is as long as the snapshot's pages, and gives the new snapshot. */
export function changeAtariPlusPlusState(state: Uint8Array, change: (memory: Uint8Array) => void): Uint8Array {
  const parts = parse(latin1Text(state));
  const pages = parts.filter((part) => typeof part !== "string");
  const memory = new Uint8Array(pages.length * PAGE_SIZE);
  for (const [index, page] of pages.entries()) memory.set(page.bytes, index * PAGE_SIZE);
  change(memory);
  for (const [index, page] of pages.entries())
    page.bytes.set(memory.subarray(index * PAGE_SIZE).subarray(0, PAGE_SIZE));
  return latin1Bytes(parts.map((part) => (typeof part === "string" ? part : pageText(part))).join(""));
}
