// Source and fonts as rows of pixels go in, and a ROM's image comes out. The bundles hold only the
// text, and a machine builds its ROM when it is first used.

import { assemble } from "../../driver/assemble.js";
import { addressText } from "../../formats/addresses.js";
import { UNSERVED } from "./firmware.js";

export interface RomSource {
  readonly dialect: "xa" | "xasm";
  readonly origin: number;
  readonly size: number;
  /** The text of each file by its name. The first includes the others. */
  readonly files: Readonly<Record<string, string>>;
  /** Bytes that no source gives, such as a font, by their address. */
  readonly data: ReadonlyMap<number, Uint8Array>;
}

export interface Rom {
  readonly image: Uint8Array;
  /** Gives the value of one of the source's labels. */
  addressOf(label: string): number;
}

export const GLYPH_SIZE = 8;

/** A mistake in the source is ours and not the user's, so it throws a plain Error. */
export function buildRom({ dialect, origin, size, files, data }: RomSource): Rom {
  const [fileName, text] = Object.entries(files)[0]!;
  const assembly = assemble(text, { dialect, fileName, readFile: (path) => files[path] });
  if (!assembly.ok) {
    throw new Error(assembly.diagnostics.map(({ file, line, message }) => `${file}:${line}: ${message}`).join("\n"));
  }
  const image = new Uint8Array(size).fill(UNSERVED);
  const isUsed = new Uint8Array(size);
  for (const [address, bytes] of [
    ...assembly.segments.map((part) => [part.runAddress, part.bytes] as const),
    ...data,
  ]) {
    const start = address - origin;
    const overlap = isUsed.subarray(start, start + bytes.length).indexOf(1);
    if (overlap >= 0) throw new Error(`${fileName} has two parts at ${addressText(address + overlap)}`);
    isUsed.fill(1, start, start + bytes.length);
    image.set(bytes, start);
  }
  const labels = new Map(assembly.symbols.map(({ name, value }) => [name.toUpperCase(), value]));
  return {
    image,
    addressOf(label) {
      const address = labels.get(label.toUpperCase());
      if (address === undefined) throw new Error(`${fileName} has no label ${label}`);
      return address;
    },
  };
}

/** Reads glyphs of 8 by 8 pixels that stand side by side, drawn with `#` and `.`. Other lines are comments. */
export function readFont(text: string): Uint8Array {
  const rows = text.split("\n").flatMap((line) => (/^\s*[#.]/.test(line) ? [line.trim().split(/\s+/)] : []));
  const bytes: number[] = [];
  for (let top = 0; top < rows.length; top += GLYPH_SIZE) {
    for (const column of rows[top]!.keys()) {
      for (const row of rows.slice(top, top + GLYPH_SIZE)) {
        bytes.push(Number.parseInt(row[column]!.replaceAll("#", "1").replaceAll(".", "0"), 2));
      }
    }
  }
  return Uint8Array.from(bytes);
}
