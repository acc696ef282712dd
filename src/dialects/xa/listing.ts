// xa's listing, plain or in HTML. Its rows are recorded as the statements are executed, and written out at the end, when
// the fixups have given them their bytes.

import { Char } from "../../base/characters.js";
import { LOWER_HEX_DIGITS, ReportBuffer } from "../../base/report-buffer.js";
import { latin1Text, utf8Bytes } from "../../base/text.js";
import type { Span } from "../../source/source.js";
import { rulesOf, type XaOptions } from "./options.js";
import { type Region, type Segments, targetOf } from "./segments.js";
import { type Anchor, LABELS_WIDTH, Speller } from "./speller.js";
import { isCheap, isUnnamed } from "./symbol.js";
import { Kind, type Statement, type XaEngine } from "./syntax.js";

const NUMBER_WIDTH = 4;
const BYTES_PER_ROW = 16;
const BYTE_WIDTH = 3;
const BYTES_WIDTH = 25;
const ELLIPSIS = "...";
const SEGMENT_LETTERS = { undefined: "U", absolute: "A", text: "T", data: "D", bss: "B", zero: "Z" };

interface StatementRow {
  /** Where the row's text ends in the speller. It starts where that of the row before ends. */
  readonly textEnd: number;
  readonly lineNumber: number;
  readonly hasLabels: boolean;
  readonly region: Region;
  readonly address: number;
  /** Where the statement's bytes are in the emitter. */
  readonly offset: number;
  readonly length: number;
  readonly listedBytes: number;
}

export class Listing {
  readonly speller: Speller;
  /** The most bytes that are shown of a statement, as `.listbytes` has set it; 0 is no limit. */
  listedBytes = 8;
  /** A heading is just the end of its text. */
  private readonly rows: (StatementRow | number)[] = [];
  private heading: string | undefined = undefined;
  /** The region and the offset at which the current statement began. */
  private region!: Region;
  private offset = 0;

  private readonly out = new ReportBuffer();
  private tableIndexes = new Map<Span, number>();
  private lineNumber = 0;
  /** How much of the speller's text and of its anchors has been written out. */
  private copied = 0;
  private anchorCount = 0;

  constructor(
    private readonly engine: Pick<XaEngine, "position" | "emitter">,
    private readonly segments: Segments,
    options: XaOptions,
  ) {
    this.speller = new Speller(options.listingFormat === "html", rulesOf(options));
  }

  /** xa names the file at each line that is no directive, at the start of a main source and at the end of any other. */
  nameFile(name: string): void {
    if (name === this.heading) return;
    this.heading = name;
    this.speller.escaped(latin1Text(utf8Bytes(name)));
    this.rows.push(this.speller.text.length);
  }

  beginStatement(): void {
    this.region = this.segments.region;
    this.offset = this.engine.emitter.length;
    this.speller.forget();
  }

  add(statement: Statement, address: number): void {
    if (statement.action?.kind === Kind.Invalid) return;
    const { speller, region, offset, listedBytes } = this;
    const { source, number: lineNumber } = this.engine.position.line;
    const length = this.engine.emitter.length - offset;
    const hasLabels = statement.labels.length > 0;
    speller.spell(statement, source.bytes);
    this.rows.push({
      textEnd: speller.text.length,
      lineNumber,
      hasLabels,
      region,
      address,
      offset,
      length,
      listedBytes,
    });
  }

  toBytes(labelTable: readonly Span[]): Uint8Array {
    const { out } = this;
    const { isHtml } = this.speller;
    if (isHtml) this.tableIndexes = new Map(labelTable.map((entry, index) => [entry, index]));
    if (isHtml) out.text("<html><head><title>(null)</title></head><body><pre>\n");
    for (const row of this.rows) {
      if (typeof row === "number") this.writeHeading(row);
      else this.writeStatement(row);
    }
    if (isHtml) out.text("</pre></body></html>\n");
    return out.toBytes();
  }

  private writeHeading(textEnd: number): void {
    this.out.endRow();
    this.endWithText(textEnd);
    this.out.endRow();
    this.lineNumber = 0;
  }

  /** The text goes beside the last bytes if there is room for it, and else below them. */
  private writeStatement(row: StatementRow): void {
    const { out } = this;
    const { data } = this.engine.emitter;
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

  private beginRow({ lineNumber, region }: StatementRow, address: number): void {
    const { out } = this;
    out.byte(Char.Space);
    out.alignRight(String(lineNumber), NUMBER_WIDTH);
    out.byte(Char.Space);
    out.text(SEGMENT_LETTERS[targetOf(region.relocation)]);
    out.byte(Char.Colon);
    out.hex(address, 4, LOWER_HEX_DIGITS);
    out.text("  ");
  }

  /** xa's row ends at a zero in a string. */
  private endWithText(textEnd: number): void {
    const { out } = this;
    const { text, anchors } = this.speller;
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
      : (isCheap(symbol.name) ? "C" : "_") + symbol.bareName;
    const id = symbol.scope.serial + name;
    return isDefinition ? `<a name="${id}"> </a>` : `<a href="#${id}">`;
  }
}
