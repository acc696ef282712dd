// The listing of `poly65 build`, which has one form for all dialects. It is made from the engine's analysis: a row for
// each execution of a line, and one more for each further instruction or handful of bytes that the line gives.

import { grouped } from "../base/groups.js";
import { memoized } from "../base/memoized.js";
import { hex, hexBytes, plural, printable } from "../base/text.js";
import { type Site, sitesOf, writtenLine } from "../debug/source-map.js";
import type { Frame } from "../diagnostics/diagnostic.js";
import type { Build } from "../driver/build.js";
import type { PassResult } from "../engine/pass-result.js";
import { type Line, type Source, spanOf, textOf } from "../source/source.js";
import { plainLine, splitLines } from "../syntax/lines.js";
import { cyclesText, timedInstructions } from "./timing.js";

const BYTES_PER_ROW = 4;
/** Data beyond this many rows is only counted. */
const MOST_DATA_ROWS = 8;

interface Cells {
  readonly address: string;
  readonly bytes: string;
  readonly cycles: string;
}

const NO_CELLS: Cells = { address: "", bytes: "", cycles: "" };

function row(line: string, mark: string, { address, bytes, cycles }: Cells, text: string): string {
  return `${line.padStart(5)}${mark.padEnd(1)} ${address.padStart(6)}  ${bytes.padEnd(11)}  ${cycles.padEnd(3)}  ${text}`.trimEnd();
}

function valueText(value: number): string {
  return `${value < 0 ? "-" : ""}${hex(Math.abs(value), 4)}`;
}

function byteRows(bytes: Uint8Array, address: number, cycles = ""): Cells[] {
  const count = Math.ceil(bytes.length / BYTES_PER_ROW);
  return Array.from({ length: Math.min(count, MOST_DATA_ROWS) }, (_, index) => {
    const start = index * BYTES_PER_ROW;
    const isCut = count > MOST_DATA_ROWS && index === MOST_DATA_ROWS - 1;
    const shown = hexBytes(bytes.subarray(start, start + BYTES_PER_ROW));
    const text = isCut ? `... ${plural(bytes.length - start, "more byte")}` : shown;
    return { address: hex(address + start, 4), bytes: text, cycles: index === 0 ? cycles : "" };
  });
}

/** Each instruction starts a row. `cycles` holds their times, by their offsets in the object code. */
function siteRows({ address, offset, bytes, instructions, use }: Site, cycles: ReadonlyMap<number, string>): Cells[] {
  if (use === "padding") return [];
  const starts = [0, ...instructions.map((each) => each - address).filter((start) => cycles.has(offset + start))];
  return starts.flatMap((start, index) =>
    byteRows(bytes.subarray(start, starts[index + 1]), address + start, cycles.get(offset + start)),
  );
}

/** Gives what each step shows if it has no bytes: the value of the first symbol that it defines. */
function definitions({ analysis, symbols }: PassResult): Map<number, Cells> {
  // A macro has references as a symbol does, but is not among the program's symbols.
  const withValues = new Set(symbols);
  const cells = new Map<number, Cells>();
  for (const { isDefinition, symbol, value, step } of analysis!.references) {
    if (!isDefinition || !withValues.has(symbol) || cells.has(step)) continue;
    const shown = symbol.kind === "label" ? { address: hex(value, 4) } : { bytes: `= ${valueText(value)}` };
    cells.set(step, { ...NO_CELLS, ...shown });
  }
  return cells;
}

function symbolTable({ symbols }: PassResult): string[] {
  const rows = symbols
    .filter(({ pass }) => pass > 0)
    .map(({ fullName, value }) => ({
      key: fullName.toLowerCase(),
      text: `${valueText(value).padStart(13)}  ${fullName}`,
    }))
    .sort((first, second) => (first.key < second.key ? -1 : Number(first.key > second.key)));
  return rows.length === 0 ? [] : ["", "Symbols", ...rows.map(({ text }) => printable(text))];
}

/** Files as their authors wrote them. The engine executes no line of a macro's definition, and may drop comments. */
class WrittenLines {
  private readonly linesOf = memoized((source: Source) => splitLines(source, plainLine).filter(isWritten));
  /** How many lines of each file that is being read have been listed. */
  private readonly listed = new Map<Frame, number>();

  /** Gives the whole line, with what the engine left out of it, unless the dialect counts lines its own way. */
  whole(line: Line): Line {
    const whole = this.linesOf(line.source)[line.number - 1];
    return whole && whole.start <= line.start && line.start <= whole.end ? whole : line;
  }

  /** Counts the line of this number as listed, and gives those before it that are not. */
  before(source: Source, number: number, frame: Frame): readonly Line[] {
    const count = this.listed.get(frame) ?? 0;
    this.listed.set(frame, Math.max(count, number));
    return this.linesOf(source).slice(count, number - 1);
  }
}

/** What follows a file's last line end is no line to its reader, and nor is one that a preprocessor has emptied. */
function isWritten({ source, start }: Line): boolean {
  return start < source.bytes.length;
}

/** The build must have succeeded, with its analysis. */
export function listingOf(build: Build, cpu: string | undefined): string {
  const result = build.outcome!;
  const sites = grouped(sitesOf(result), ({ step }) => step);
  const cycles = new Map(timedInstructions(build, cpu).map((each) => [each.start, cyclesText(each)]));
  const defined = definitions(result);
  const rows = [row("Line", "", { address: "Addr", bytes: "Bytes", cycles: "Cyc" }, "Source")];
  const written = new WrittenLines();
  let file: string | undefined;
  const list = ({ source, number }: Line, shown: Line, mark = "", cells = NO_CELLS): void => {
    if (source.name !== file) rows.push("", `File ${printable(source.name)}`);
    file = source.name;
    rows.push(row(String(number), mark, cells, printable(textOf(spanOf(shown)))));
  };
  const steps = result
    .analysis!.steps.map((step, index) => ({ step, index, line: writtenLine(step.line) }))
    .filter(({ line }) => isWritten(line));
  const lastSteps = new Map(steps.map(({ step }) => [step.frame, step]));
  for (const { step, index, line } of steps) {
    const { frame } = step;
    const isExpansion = frame.kind !== "file";
    // The body of a repeat is listed by its rounds.
    if (frame.kind === "repeat") written.before(line.source, line.number, frame.parent!);
    if (!isExpansion) for (const each of written.before(line.source, line.number, frame)) list(each, each);
    const [first = defined.get(index), ...rest] = (sites.get(step) ?? []).flatMap((site) => siteRows(site, cycles));
    list(line, isExpansion ? step.line : written.whole(line), step.isLive ? (isExpansion ? "+" : "") : "-", first);
    for (const cells of rest) rows.push(row("", "", cells, ""));
    if (isExpansion || lastSteps.get(frame) !== step) continue;
    for (const each of written.before(line.source, Infinity, frame)) list(each, each);
  }
  return `${[...rows, ...symbolTable(result)].join("\n")}\n`;
}
