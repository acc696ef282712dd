// The margin with each line's address, bytes and cycles, as a listing has them.

import { type Extension, RangeSet, type StateEffect, type Text } from "@codemirror/state";
import { GutterMarker, gutter } from "@codemirror/view";
import { hex, plural } from "../../../src/base/text.js";
import type { LineCode } from "../engine/annotations.js";
import { Layer } from "./layer.js";
import { rangeOf } from "./positions.js";

/** A line with more bytes than this shows one fewer, and an ellipsis. */
const BYTES_SHOWN = 4;

function cell(name: string, textContent: string): HTMLElement {
  return Object.assign(document.createElement("span"), { className: `listing-${name}`, textContent });
}

class Row extends GutterMarker {
  constructor(private readonly code: LineCode) {
    super();
  }

  override toDOM(): Node {
    const { address, bytes, length, cycles } = this.code;
    const digits = bytes.map((byte) => hex(byte, 2));
    const shown = length > BYTES_SHOWN ? [...digits.slice(0, BYTES_SHOWN - 1), "…"] : digits;
    const row = cell("row", "");
    row.append(cell("address", hex(address, 4)), cell("bytes", shown.join(" ")), cell("cycles", cycles ?? ""));
    const all = `${plural(length, "byte")}: ${digits.join(" ")}${length > digits.length ? " …" : ""}`;
    row.title = cycles === undefined ? all : `${all}\n${cycles} cycles`;
    return row;
  }
}

const layer = new Layer<GutterMarker>();

export const listing: Extension = [
  layer.field,
  gutter({ class: "listing", markers: ({ state }) => state.field(layer.field) }),
];

export function setListing(text: Text, lines: readonly LineCode[]): StateEffect<unknown> {
  const rows = lines.map((code) => new Row(code).range(rangeOf(text, code).from));
  return layer.replace.of(RangeSet.of(rows, true));
}
