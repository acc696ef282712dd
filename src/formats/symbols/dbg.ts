// The debug file of the ld65 linker, version 2.0: records that refer to each other by number.
// A line has spans, a span is a part of a segment, and a symbol has the line that defines it.
// The program is one module with one scope. Mesen reads with patterns, so records and keys keep ld65's order.

import type { Segment } from "../../base/segment.js";
import { hex, printable } from "../../base/text.js";
import { LAST_ADDRESS } from "../addresses.js";
import { type DebugInfo, type DebugSymbol, joinRows, type OutputFile } from "./debug-info.js";
import { type NameRules, withDebuggerNames } from "./names.js";
import { fileOffsets, Placement } from "./placement.js";

/** Keys whose value is undefined are left out. */
type Fields = Readonly<Record<string, string | number | undefined>>;

const NAMES: NameRules = { forbidden: /[^\w@]/g, separator: "_" };

/** The format has no escapes. */
function quoted(text: string): string {
  return `"${printable(text).replaceAll('"', "'")}"`;
}

function hexField(value: number, digits: number): string {
  return `0x${hex(value >>> 0, digits)}`;
}

function addressSize(lastAddress: number): string {
  if (lastAddress < 0 || lastAddress > 0xffffff) return "long";
  return lastAddress > LAST_ADDRESS ? "far" : lastAddress > 0xff ? "absolute" : "zeropage";
}

function record(keyword: string, fields: Fields): string {
  const pairs = Object.entries(fields).filter(([, value]) => value !== undefined);
  return `${keyword}\t${pairs.map(([key, value]) => `${key}=${value}`).join(",")}`;
}

/** Numbers the files, and the lines of each, as they are first used. */
class Sources {
  readonly files = new Map<string, { id: number; lineIds: Map<number, number> }>();
  readonly lines: { file: number; line: number; spans: number[] }[] = [];

  addFile(name: string): { id: number; lineIds: Map<number, number> } {
    if (!this.files.has(name)) this.files.set(name, { id: this.files.size, lineIds: new Map() });
    return this.files.get(name)!;
  }

  lineId(file: string, line: number): number {
    const { id, lineIds } = this.addFile(file);
    if (!lineIds.has(line)) lineIds.set(line, this.lines.push({ file: id, line, spans: [] }) - 1);
    return lineIds.get(line)!;
  }
}

function extent(name: string, start: number, size: number): Fields {
  return {
    name: quoted(name),
    start: hexField(start, 6),
    size: hexField(size, 4),
    addrsize: addressSize(start + size - 1),
  };
}

function filledSegments(segments: readonly Segment[], output: OutputFile): Fields[] {
  const offsets = fileOffsets(segments, output.bytes);
  return segments.map(({ name, runAddress, bytes }, index) => ({
    ...extent(name ?? `SEGMENT${index}`, runAddress, bytes.length),
    type: "ro",
    oname: offsets && quoted(output.path),
    ooffs: offsets?.[index],
  }));
}

/** Mesen passes over a label without a segment, so those of memory that the program does not fill get one. */
function unfilledSegment(labels: readonly DebugSymbol[]): Fields[] {
  if (labels.length === 0) return [];
  const values = labels.map(({ value }) => value).sort((first, second) => first - second);
  return [{ ...extent("BSS", values[0]!, values.at(-1)! - values[0]! + 1), type: "rw" }];
}

export function writeDbg(info: DebugInfo, output: OutputFile): string {
  const placement = new Placement(info);
  const sources = new Sources();
  sources.addFile(info.files[0] ?? output.path);
  const spans = placement.lines.map(({ file, line, segment, offset, length }, id) => {
    sources.lines[sources.lineId(file, line)]!.spans.push(id);
    return { seg: segment, start: offset, size: length };
  });
  const unfilled: DebugSymbol[] = [];
  const named = withDebuggerNames(
    info.symbols.filter(({ kind }) => kind !== "variable"),
    NAMES,
  );
  const symbols = named.map((symbol) => {
    const isLabel = symbol.kind === "label";
    const location = placement.of(symbol);
    if (isLabel && !location) unfilled.push(symbol);
    return {
      name: quoted(symbol.name),
      addrsize: addressSize(symbol.value),
      scope: 0,
      def: symbol.line > 0 ? sources.lineId(symbol.file, symbol.line) : undefined,
      val: hexField(symbol.value, 1),
      seg: isLabel ? (location?.segment ?? info.segments.length) : undefined,
      type: isLabel ? "lab" : "equ",
    };
  });
  const tables: Record<string, readonly Fields[]> = {
    csym: [],
    // With no date in it, the same source gives the same file.
    file: [...sources.files.keys()].map((name) => ({ name: quoted(name), size: 0, mtime: hexField(0, 8), mod: 0 })),
    lib: [],
    line: sources.lines.map(({ file, line, spans }) => ({ file, line, span: spans.join("+") || undefined })),
    mod: [{ name: quoted(output.path), file: 0 }],
    seg: [...filledSegments(info.segments, output), ...unfilledSegment(unfilled)],
    span: spans,
    scope: [{ name: quoted(""), mod: 0 }],
    sym: symbols,
    type: [],
  };
  const keywords = Object.keys(tables);
  return joinRows([
    record("version", { major: 2, minor: 0 }),
    record("info", Object.fromEntries([...keywords].sort().map((keyword) => [keyword, tables[keyword]!.length]))),
    ...keywords.flatMap((keyword) => tables[keyword]!.map((fields, id) => record(keyword, { id, ...fields }))),
  ]);
}
