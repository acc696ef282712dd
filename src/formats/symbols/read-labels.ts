// A file of labels goes in, and names with their addresses come out. Each line is tried against the layouts that
// assemblers and emulators write, so nobody has to say which one it is. The caller hears of any line that fits none.

import { LAST_ADDRESS } from "../addresses.js";

export interface Label {
  readonly name: string;
  readonly value: number;
}

const NAME = String.raw`(?<name>[a-z_@?.][\w@?.:]*)`;
const HEX = "(?<hex>[0-9a-f]+)";
const NUMBER = String.raw`(?:(?:\$|0x)${HEX}|(?<decimal>\d+))`;
const END = String.raw`\s*(?:;|//|$)`;

const LAYOUTS = Object.values({
  vice: String.raw`^al\s+(?:c:)?${HEX}\s+\.${NAME}`,
  equate: String.raw`^${NAME}\s*(?::?=|:|\s\.?equ\s)\s*${NUMBER}${END}`,
  nameFirst: String.raw`^(?:#define\s+)?${NAME}\s+(?:\$|0x)${HEX}${END}`,
  markedAddressFirst: String.raw`^(?:\$|0x)${HEX}\s+${NAME}${END}`,
  xa: `^${NAME}, 0x${HEX},`,
  // With xasm's flags or Altirra's bank in front, or with neither.
  addressFirst: String.raw`^(?:n?2?\s+|\d\d\s+)?(?<hex>[0-9a-f]{4})\s+${NAME}${END}`,
  // Only in these is an offset an address: the CPU's whole memory, and the RAM that starts at 0.
  mesen: `^(?:[a-z]+Memory|NesInternalRam|SnesWorkRam(?=:[01]?[0-9a-f]{3}:)):${HEX}:${NAME}`,
  dbg: String.raw`^sym\s.*name="${NAME}".*,val=0x${HEX}`,
}).map((pattern) => new RegExp(pattern, "i"));

/** The lines that are known to hold no label with an address. */
const OTHER_LINES = Object.values({
  comment: String.raw`^(?:$|[;*]|//|#(?!define\s))`,
  heading: "^(?:(?:xasm|mads) |Label table:|Source: )",
  altirraSourceLine: String.raw`^\d+ [0-9a-f]{4} [0-9a-f]{2}$`,
  xaUnnamed: String.raw`^(?:\(null\)|[+-]*), 0x`,
  mesenCartridge: `^(?:Nes|Snes)[a-z]+:${HEX}:`,
  dbgRecord: String.raw`^[a-z]+\t[a-z]+=`,
}).map((pattern) => new RegExp(pattern, "i"));
/** Under a label in xa's file, these rows tell where it is used. */
const XA_REFERENCE = /^ {4}\S.* \d+$/;

function isAddress(value: unknown): boolean {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) <= LAST_ADDRESS;
}

/** Gives undefined unless the text is a JSON symbol file, in whatever layout. */
function jsonLabels(text: string): Label[] | undefined {
  try {
    const { symbols } = JSON.parse(text) as { symbols: Label[] };
    return symbols.flatMap(({ name, value }) => (typeof name === "string" && isAddress(value) ? { name, value } : []));
  } catch {
    return undefined;
  }
}

export function readLabels(text: string, onUnread?: (lineNumber: number, reason: string) => void): Label[] {
  const isXaFile = /^\S*, 0x/.test(text);
  const labelsOn = (line: string, index: number): Label[] => {
    const trimmed = line.trim();
    const { name, hex, decimal } = LAYOUTS.map((layout) => layout.exec(trimmed)).find(Boolean)?.groups ?? {};
    const value = hex === undefined ? Number(decimal) : Number.parseInt(hex, 16);
    if (name !== undefined && isAddress(value)) return [{ name, value }];
    if (OTHER_LINES.some((other) => other.test(trimmed)) || (isXaFile && XA_REFERENCE.test(line))) return [];
    onUnread?.(
      index + 1,
      name ? `the value of ${name} is no 16-bit address` : 'it is not like "main = $2000" or "2000 main"',
    );
    return [];
  };
  return jsonLabels(text) ?? text.split(/\r\n|[\r\n\x9b]/).flatMap(labelsOn);
}
