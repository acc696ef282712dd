// xa's listing, plain or in HTML: the rows that the lister has recorded, with their bytes now that all holes are
// filled.

import { Char } from "../../base/characters.js";
import { LOWER_HEX_DIGITS, ReportBuffer } from "../../base/report-buffer.js";
import type { Span } from "../../source/source.js";
import type { XaAssembler } from "./assembler.js";
import { bareName, blockNumberOf, isCheap, isUnnamed } from "./labels.js";
import type { Lister, StatementRow } from "./lister.js";
import { type Anchor, LABELS_WIDTH } from "./speller.js";

const NUMBER_WIDTH = 4;
const BYTES_PER_ROW = 16;
const BYTE_WIDTH = 3;
const BYTES_WIDTH = 25;
const ELLIPSIS = "...";
const SEGMENT_LETTERS = { undefined: "U", absolute: "A", text: "T", data: "D", bss: "B", zero: "Z" };

class Listing {
  private readonly out = new ReportBuffer();
  private readonly tableIndexes: Map<Span, number>;
  private lineNumber = 0;
  /** How much of the speller's text and of its anchors has been used. */
  private copied = 0;
  private anchorCount = 0;

  constructor(
    private readonly assembler: XaAssembler,
    private readonly lister: Lister,
  ) {
    const entries = lister.speller.isHtml ? assembler.labels.table : [];
    this.tableIndexes = new Map(entries.map((entry, index) => [entry, index]));
  }

  list(): Uint8Array {
    const { out, lister } = this;
    if (lister.speller.isHtml) out.text("<html><head><title>(null)</title></head><body><pre>\n");
    for (const row of lister.rows) {
      if (row.isHeading) this.addHeading(row.textEnd);
      else this.addStatement(row);
    }
    if (lister.speller.isHtml) out.text("</pre></body></html>\n");
    return out.toBytes();
  }

  private addHeading(textEnd: number): void {
    this.out.endRow();
    this.endWithText(textEnd);
    this.out.endRow();
    this.lineNumber = 0;
  }

  /** The text goes beside the last bytes if there is room for it, and else below them. */
  private addStatement(row: StatementRow): void {
    const { out } = this;
    const { data } = this.assembler.emitter;
    const { offset, length, listedBytes } = row;
    if (row.lineNumber > this.lineNumber + 1) out.endRow();
    this.lineNumber = row.lineNumber;
    const isCut = listedBytes > 0 && length > listedBytes;
    const shown = isCut ? listedBytes - 1 : length;
    let address = row.address;
    this.beginRow(row, address);
    for (let count = 1; count <= shown; count++) {
      out.hex(data[offset + count - 1]!, 2, LOWER_HEX_DIGITS);
      out.byte(Char.Space);
      if (count % BYTES_PER_ROW > 0) continue;
      address += BYTES_PER_ROW;
      out.endRow();
      this.beginRow(row, address);
    }
    if (isCut) out.text(ELLIPSIS);
    const used = (shown % BYTES_PER_ROW) * BYTE_WIDTH + (isCut ? ELLIPSIS.length : 0);
    const width = BYTES_WIDTH + (row.hasLabels ? 0 : LABELS_WIDTH);
    const hasRoom = used + Number(isCut) <= width;
    if (!hasRoom) {
      out.endRow();
      this.beginRow(row, address);
    }
    out.padTo(out.column + width - (hasRoom ? used : 0));
    this.endWithText(row.textEnd);
  }

  private beginRow({ lineNumber, target }: StatementRow, address: number): void {
    const { out } = this;
    out.byte(Char.Space);
    out.alignRight(String(lineNumber), NUMBER_WIDTH);
    out.byte(Char.Space);
    out.text(SEGMENT_LETTERS[target]);
    out.byte(Char.Colon);
    out.hex(address, 4, LOWER_HEX_DIGITS);
    out.text("  ");
  }

  /** xa's row ends at a zero in a string. */
  private endWithText(textEnd: number): void {
    const { out } = this;
    const { text, anchors } = this.lister.speller;
    let end = this.copied;
    while (end < textEnd && text.data[end] !== 0) end++;
    for (; this.anchorCount < anchors.length && anchors[this.anchorCount]!.offset < textEnd; this.anchorCount++) {
      const anchor = anchors[this.anchorCount]!;
      if (anchor.offset >= end) continue;
      out.copy(text.data, this.copied, anchor.offset);
      out.text(this.tagOf(anchor));
      this.copied = anchor.offset;
    }
    out.copy(text.data, this.copied, end);
    out.endRow();
    this.copied = textEnd;
  }

  private tagOf({ symbol, isDefinition }: Anchor): string {
    const name = isUnnamed(symbol.name)
      ? `U${this.tableIndexes.get(symbol)}`
      : (isCheap(symbol.name) ? "C" : "_") + bareName(symbol);
    const id = blockNumberOf(symbol) + name;
    return isDefinition ? `<a name="${id}"> </a>` : `<a href="#${id}">`;
  }
}

export function listingOf(assembler: XaAssembler): Uint8Array | undefined {
  const { lister, diagnostics } = assembler;
  // A build that fails is listed too, but of one that ran away that would take longer than it did.
  if (lister === undefined || diagnostics.list.at(-1)?.code === "limit") return undefined;
  return new Listing(assembler, lister).list();
}
