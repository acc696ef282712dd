// A picture of memory with one character for each page, then a table of the segments and the gaps between them.
// Banks share addresses on purpose, so each bank is drawn alone.

import { append } from "../../base/groups.js";
import type { Program, Segment } from "../../base/segment.js";
import { plural, printable } from "../../base/text.js";
import { addressRange, addressText, endOf, MEMORY_SIZE } from "../addresses.js";

const SEGMENT_COLOURS = ["green", "cyan", "yellow", "magenta", "blue"] as const;
export type MapColour = (typeof SEGMENT_COLOURS)[number] | "red" | "dim";
export type Paint = (text: string, colour: MapColour) => string;

const PAGE_SIZE = 256;
const PAGES_PER_ROW = 64;
const ROW_SIZE = PAGE_SIZE * PAGES_PER_ROW;
const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const LEGEND = "One character is a page of 256 bytes: A full, a partly used, . free, ! overlapping.";

/** The range does not include `end`. */
interface AddressRange {
  readonly first: number;
  readonly end: number;
}

interface Block extends AddressRange {
  readonly segment: Segment;
  readonly letter: string;
  readonly colour: MapColour;
  /** The end of all the blocks before this one. Below it this block overlaps them, and above it memory is free. */
  readonly reached: number;
}

interface Page {
  used: number;
  hasOverlap: boolean;
  /** The block with the most bytes here, and their number. */
  owner: Block;
  owned: number;
}

function blocksOf(segments: readonly Segment[]): Block[] {
  let reached = 0;
  return [...segments]
    .sort((first, second) => first.loadAddress - second.loadAddress)
    .map((segment, index) => {
      const letter = LETTERS[index % LETTERS.length]!;
      const colour = SEGMENT_COLOURS[index % SEGMENT_COLOURS.length]!;
      const block = { segment, first: segment.loadAddress, end: endOf(segment), letter, colour, reached };
      reached = Math.max(reached, block.end);
      return block;
    });
}

function pagesOf(blocks: readonly Block[]): Map<number, Page> {
  const pages = new Map<number, Page>();
  for (const block of blocks) {
    for (let address = block.first - (block.first % PAGE_SIZE); address < block.end; address += PAGE_SIZE) {
      const first = Math.max(block.first, address);
      const end = Math.min(block.end, address + PAGE_SIZE);
      const page = pages.get(address) ?? { used: 0, hasOverlap: false, owner: block, owned: 0 };
      page.used += Math.max(0, end - Math.max(first, block.reached));
      page.hasOverlap ||= first < block.reached;
      if (end - first > page.owned) Object.assign(page, { owner: block, owned: end - first });
      pages.set(address, page);
    }
  }
  return pages;
}

function cellOf(page: Page | undefined): [text: string, colour: MapColour] {
  if (page === undefined) return [".", "dim"];
  if (page.hasOverlap) return ["!", "red"];
  return [page.used === PAGE_SIZE ? page.owner.letter : page.owner.letter.toLowerCase(), page.owner.colour];
}

/** Draws the first 64 KiB, and above that only the rows that hold something. */
function picture(pages: ReadonlyMap<number, Page>, paint: Paint): string[] {
  const addresses = [0, 0x4000, 0x8000, 0xc000, ...pages.keys()];
  const rows = [...new Set(addresses.map((address) => address - (address % ROW_SIZE)))];
  const width = addressText(rows.at(-1)!).length;
  return rows.map((row) => {
    const cells = Array.from({ length: PAGES_PER_ROW }, (_, index) => cellOf(pages.get(row + index * PAGE_SIZE)));
    return `${addressText(row).padStart(width)}  ${cells.map((cell) => paint(...cell)).join("")}`;
  });
}

function details({ segment, first, end, reached }: Block, paint: Paint): string {
  const parts: string[] = [];
  if (segment.name) parts.push(printable(segment.name));
  if (segment.runAddress !== first) parts.push(`runs at ${addressText(segment.runAddress)}`);
  if (first < reached) parts.push(paint(`overlaps at ${addressRange(first, Math.min(end, reached) - 1)}`, "red"));
  return parts.join(", ");
}

function table(blocks: readonly Block[], top: number, paint: Paint): string[] {
  const width = addressRange(top - 2, top - 1).length;
  const columns = ({ first, end }: AddressRange): string =>
    `${addressRange(first, end - 1).padEnd(width)}  ${String(end - first).padStart(String(top).length)}`;
  const gap = (first: number, end: number): string[] =>
    first < end ? [paint(`   ${columns({ first, end })}  free`, "dim")] : [];
  const rows = blocks.flatMap((block) => [
    ...gap(block.reached, block.first),
    `${paint(block.letter, block.colour)}  ${columns(block)}  ${details(block, paint)}`.trimEnd(),
  ]);
  const last = blocks.at(-1);
  return [...rows, ...gap(last ? Math.max(last.end, last.reached) : 0, top)];
}

function drawBank(segments: readonly Segment[], paint: Paint): string[] {
  const blocks = blocksOf(segments);
  const pages = pagesOf(blocks);
  const used = [...pages.values()].reduce((sum, page) => sum + page.used, 0);
  // Memory ends with the last 64 KiB that the program reaches.
  const top = blocks.reduce((highest, { end }) => Math.max(highest, end - 1), 0) + 1;
  const size = Math.ceil(top / MEMORY_SIZE) * MEMORY_SIZE;
  const totals = `${plural(used, "byte")} used in ${plural(blocks.length, "segment")}, ${size - used} free`;
  return [...picture(pages, paint), "", ...table(blocks, size, paint), "", totals];
}

export function drawMemoryMap({ segments, start, inits }: Program, paint: Paint = (text) => text): string {
  const banks = new Map<number, Segment[]>();
  for (const segment of segments) if (segment.bytes.length > 0) append(banks, segment.bank ?? 0, segment);
  if (banks.size === 0) banks.set(0, []);
  const drawings = [...banks]
    .sort(([first], [second]) => first - second)
    .map(([bank, members]) => [...(banks.size > 1 ? [`Bank ${bank}`] : []), ...drawBank(members, paint)].join("\n"));
  const footer = [
    ...inits.map((init) => `Init at ${addressText(init)}`),
    ...(start === undefined ? [] : [`Start at ${addressText(start)}`]),
    paint(LEGEND, "dim"),
  ];
  return `${drawings.join("\n\n")}\n${footer.join("\n")}\n`;
}
