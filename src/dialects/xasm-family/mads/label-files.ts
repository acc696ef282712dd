// The label table and the two headers, as MADS writes them. Emulators and other sources read them, so every tab counts.

import { ByteBuffer } from "../../../base/byte-buffer.js";
import { baseName } from "../../../base/paths.js";
import { hex, latin1Bytes, utf8Bytes } from "../../../base/text.js";
import type { Role } from "./symbol.js";

export const MADS_TITLE = "mads 2.1.8";

/** One definition of a name. A reopened `.local` has several. */
export interface LabelRow {
  /** The full name, in capitals unless letter case matters. */
  readonly name: string;
  /** For a struct, records and an array, this is a serial number. */
  readonly value: number;
  readonly bank: number;
  readonly role: Role | "external" | "label" | "constant";
  readonly isInProcedure: boolean;
}

const SPECIAL_BANKS: Partial<Record<LabelRow["role"], number>> = {
  parameter: 0xfff4,
  array: 0xfff6,
  records: 0xfff7,
  external: 0xfff8,
  enum: 0xfffd,
  struct: 0xfffe,
};

const HEADER_GROUPS = [
  ["CONSTANS", "constant"],
  ["VARIABLES", "label"],
  ["PROCEDURES", "procedure"],
] as const;

/** Gives 4, 6 or 8 digits. */
export function hexDigits(value: number): string {
  const bits = value >>> 0;
  return hex(bits, bits > 0xffffff ? 8 : bits > 0xffff ? 6 : 4);
}

/** Starts a file with MADS's title and the arguments of the command. */
export function titled(args: string, ...parts: Uint8Array[]): Uint8Array {
  const file = new ByteBuffer();
  for (const part of [utf8Bytes(`${MADS_TITLE}\n${args}\n`), ...parts]) file.bytes(part);
  return file.toBytes();
}

export function labelTableOf(rows: readonly LabelRow[]): Uint8Array {
  const lines = rows.map(
    ({ name, value, bank, role }) => `${hex(SPECIAL_BANKS[role] ?? bank, 2)}\t${hexDigits(value)}\t${name}\n`,
  );
  return latin1Bytes(`Label table:\n${lines.join("")}`);
}

function belongsInHeader({ role, isInProcedure }: LabelRow): boolean {
  return !isInProcedure && SPECIAL_BANKS[role] === undefined;
}

/** Has the names of bank 0, but not the anonymous labels. */
export function cHeaderOf(rows: readonly LabelRow[], sourceFile: string): Uint8Array {
  const prefix = baseName(sourceFile).split(".")[0]!.toUpperCase();
  const lines = rows
    .filter((row) => belongsInHeader(row) && row.bank === 0 && !/(^|\.)\d+@$/.test(row.name))
    .map(({ name, value }) => `#define ${prefix}_${name.replaceAll(".", "_")} 0x${hexDigits(value)}\n`);
  return utf8Bytes(`#ifndef _${prefix}_ASM_H_\n#define _${prefix}_ASM_H_\n\n${lines.join("")}\n#endif\n`);
}

/** Has the names bank by bank and group by group, the last one first. */
export function madsHeaderOf(rows: readonly LabelRow[]): Uint8Array {
  const listed = rows.filter(belongsInHeader).reverse();
  let text = "";
  for (const bank of [...new Set(listed.map((row) => row.bank))].sort((one, other) => one - other)) {
    if (bank > 0) text += `\n lmb #${bank}\t\t; BANK #${bank}\n`;
    for (const [title, role] of HEADER_GROUPS) {
      const group = listed.filter((row) => row.bank === bank && row.role === role);
      if (group.length > 0) text += `\n; ${title}\n`;
      for (const { name, value } of group) text += `${name}\t=\t$${hexDigits(value)}\n`;
    }
  }
  return latin1Bytes(text);
}
