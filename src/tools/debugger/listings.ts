// The stack, and the code around a location as source or as disassembly, for the commands and for the screen.

import { hex, hexBytes, printable } from "../../base/text.js";
import type { Breakpoint } from "../../debug/breakpoints.js";
import { returnAddressAt } from "../../debug/call-stack.js";
import type { Place } from "../../debug/places.js";
import { instructionAt, instructionRow, lineName, lineText } from "../../debug/rows.js";
import type { Session } from "../../debug/session.js";
import { addressText } from "../../formats/addresses.js";
import { STACK_PAGE } from "../../machines/cpu/chip.js";
import { fileAndLine, type Line, type Source } from "../../source/source.js";
import { plainLine, splitLines } from "../../syntax/lines.js";

interface CodeRow {
  readonly text: string;
  /** The text by which a command names this row. */
  readonly location: string;
  /** Where the row's code begins. */
  readonly place: Place;
  readonly isCurrent: boolean;
}

/** Gives the row at a distance from the location that is listed. Past either end of a file there is none. */
export type Listing = (distance: number) => CodeRow | undefined;

/** Disassembly falls into step within a few instructions, so it is started this many bytes early. */
const RUN_UP = 16;

const splitSources = new WeakMap<Source, Line[]>();

export function linesOf(source: Source): Line[] {
  const lines = splitSources.get(source) ?? splitLines(source, plainLine);
  splitSources.set(source, lines);
  return lines;
}

export function sourceListing({ map, statement }: Session, around: Line): Listing {
  const lines = linesOf(around.source);
  const middle = lines.findLastIndex(({ start }) => start <= around.start);
  const current = statement?.line;
  const beginnings = map.beginnings.code().get(around.source.name) ?? [];
  return (distance) => {
    const line = lines[middle + distance];
    if (line === undefined) return undefined;
    const isHere = (other: Line): boolean => other.start >= line.start && other.start <= line.end;
    const sites = beginnings.filter((each) => isHere(each.line)).map(({ site }) => site);
    return {
      text: `${String(line.number).padStart(4)} ${lineText(line)}`,
      location: fileAndLine(line),
      place: { addresses: sites.map(({ instructions }) => instructions[0]!), sites },
      isCurrent: current?.source === line.source && isHere(current),
    };
  };
}

export function disassemblyListing({ map, computer }: Session, around: number): Listing {
  const sizeAt = (address: number): number => instructionAt(computer, address & 0xffff).size;
  const after = (address: number): number => (address + sizeAt(address)) & 0xffff;
  const before = (address: number): number => {
    for (let start = address - RUN_UP; start < address; start++) {
      let at = start;
      while (at + sizeAt(at) < address) at += sizeAt(at);
      if (at + sizeAt(at) === address) return at & 0xffff;
    }
    return (address - 1) & 0xffff;
  };
  const known = new Map([[0, around]]);
  return (distance) => {
    const direction = Math.sign(distance);
    let nearest = distance;
    while (!known.has(nearest)) nearest -= direction;
    for (; nearest !== distance; nearest += direction) {
      known.set(nearest + direction, (direction > 0 ? after : before)(known.get(nearest)!));
    }
    const address = known.get(distance)!;
    const label = map.labelAt(address);
    const instruction = instructionRow(computer, map, address);
    const text = label === undefined ? instruction : `${instruction.padEnd(32)} ; ${printable(label)}`;
    return { text, location: String(address), place: { addresses: [address] }, isCurrent: address === computer.pc };
  };
}

export function breakpointsOf({ breakpoints }: Session, { place }: CodeRow): number[] {
  const isHere = ({ triggers, addresses, sites }: Breakpoint): boolean =>
    triggers.includes("execute") &&
    (sites && place.sites
      ? sites.some((site) => place.sites!.includes(site))
      : addresses.some((address) => place.addresses.includes(address)));
  return [...breakpoints.byNumber].filter(([, point]) => isHere(point)).map(([number]) => number);
}

/** `*` marks a breakpoint, and `>` the next instruction. */
export function markedText(session: Session, row: CodeRow): string {
  return `${breakpointsOf(session, row).length > 0 ? "*" : " "}${row.isCurrent ? ">" : " "}${row.text}`;
}

/** Lists the routines, interrupts and macros that the program is in, from the innermost outwards. */
export function callRows(session: Session): string[] {
  return session.callStack().map(({ kind, name, address, line }, index) => {
    const title = kind === "routine" ? name : kind === "macro" ? `macro ${name}` : `${kind.toUpperCase()} ${name}`;
    return `#${index} ${title} at ${line ? `${lineName(line)}, ` : ""}${session.map.describe(address)}`;
  });
}

/** Lists the stack from the top down. A return address takes one row, with the name of its target. */
export function stackRows({ computer, map }: Session): string[] {
  const rows: string[] = [];
  for (let address = STACK_PAGE + computer.sp + 1; address <= STACK_PAGE + 0xff; address++) {
    const next = returnAddressAt(computer, address);
    const note = typeof next === "number" ? printable(map.nameNear(next) ?? addressText(next)) : next;
    const bytes = hexBytes(computer.memory.subarray(address, address + (note ? 2 : 1)));
    rows.push(`${hex(address, 4)} ${bytes}${note ? ` ${note}` : ""}`);
    if (note) address++;
  }
  return rows;
}
