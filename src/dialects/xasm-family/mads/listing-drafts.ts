// What a row of the listing is made from while its line runs, and how each word is shown.

import { Char } from "../../../base/characters.js";
import { latin1Text } from "../../../base/text.js";
import { type Line, latin1Of, spanOf } from "../../../source/source.js";
import { endOfCode } from "./lines.js";
import type { Elements, LineRow } from "./listing.js";
import { inCapitals } from "./macro-arguments.js";
import type { MadsLine } from "./syntax.js";

/** What a row without bytes shows before its text. Any other word shows the address, once there has been a byte. */
export const WORDS = {
  nothing: ".endl .endp .ends .ende .enda .end .macro .rept .struct .define .undef ert .public end .exitm",
  /** These show nothing either, but have a row even in a macro. */
  always: "opt .print",
  value: ".extrn smb equ = set .def += -= ++ --",
  reserved: ".ds",
  /** The address, even before the first byte. */
  address: ".array lmb nmb rmb",
  /** The address that the line leaves. */
  newAddress: ".local",
  /** The address, but no row in a macro. */
  outsideMacros: ".proc .enum .var .zpvar icl .align",
} as const;

export const UNLISTED_IN_MACROS = [".sav", ".link"];
/** In a macro, these have a row only with bytes or a label. */
export const HIDDEN_IN_MACROS = [".array", ":", "#end", "lmb", "nmb", "rmb"];

export type Shown = keyof typeof WORDS | "usual" | "anonymous";

/** What is known of a row while its line runs. */
export interface Draft {
  readonly line: MadsLine | undefined;
  readonly number: number;
  text: LineRow["text"];
  address: number;
  readonly start: number;
  hasOrigin: boolean;
  readonly isLive: boolean;
  readonly isInMacro: boolean;
  /** Whether it is a statement of a divided line. */
  readonly isPart: boolean;
  shown: Shown | undefined;
  value: number | undefined;
  elements: Elements[] | undefined;
  inserted: Uint8Array | undefined;
  /** The body of a macro or a repeat that the line has taken. */
  readonly captured: MadsLine[];
  isDone: boolean;
}

/** The statement of a line as MADS keeps it: in capitals, and without its comment. */
export function keptText(line: Line): string | undefined {
  let end = endOfCode(line);
  while (line.source.bytes[end] === Char.Backslash && end < line.end) end = endOfCode(line, end + 1);
  const text = inCapitals(latin1Text(line.source.bytes, line.start, end));
  return text === "" || (end < line.end && text.trim() === "") ? undefined : text;
}

export function isCallOnStack({ text }: Draft): boolean {
  return typeof text === "string" && text.startsWith(" @");
}

export function startsWithLabel({ line }: Draft): boolean {
  return line !== undefined && /^(?:[\w?@]|\s+[\w?@.]+:(?:\s|$))/.test(latin1Of(spanOf(line)));
}
