// The state of the debugger goes in, and the rows of its screen come out, each exactly as wide as the terminal.
//
//     title
//     source or disassembly | registers
//                           | stack
//     memory
//     log
//     prompt
//     keys

import { hex, printable } from "../../base/text.js";
import { BYTES_IN_ROW, flagsText, instructionRow, memoryRows } from "../../debug/rows.js";
import { LAST_ADDRESS } from "../../formats/addresses.js";
import { type Listing, markedText, stackRows } from "./listings.js";
import { beamText, type Monitor } from "./monitor.js";

interface Size {
  readonly columns: number;
  readonly rows: number;
}

export type Paint = Readonly<Record<"inverse" | "bold" | "dim", (text: string) => string>>;

export interface View {
  readonly monitor: Monitor;
  readonly codeTitle: string;
  readonly listing: Listing;
  /** The row of the listing that the keys act on. */
  readonly cursor: number;
  readonly log: readonly string[];
  /** How many of the log's last rows answer the latest command. They are all shown, over the panes if need be. */
  readonly replyLength: number;
  readonly input: string;
  readonly isBusy: boolean;
}

interface Picture {
  readonly rows: readonly string[];
  /** The caret's row and column count from 0. */
  readonly caret: { readonly row: number; readonly column: number };
}

export const MEMORY_ROWS = 4;
const LOG_ROWS = 4;
const SIDE_WIDTH = 25;
const SMALLEST: Size = { columns: 50, rows: 16 };
const PROMPT = "> ";
const KEYS = "F1 help  F3 line  F5 run  F6 back  F7 step  F8 next  F9 break  ^D quit";

function fit(text: string, width: number): string {
  const characters = [...text.replaceAll("\t", " ").trimEnd()];
  if (characters.length > width) return `${characters.slice(0, width - 1).join("")}…`;
  return characters.join("") + " ".repeat(width - characters.length);
}

function rule(title: string, width: number): string {
  return fit(`─ ${title} `.padEnd(width, "─"), width);
}

function titleRow({ monitor, codeTitle }: View, width: number): string {
  const { cpu, cycles, hardware } = monitor.session.computer;
  const status = ` ${hardware ? beamText(hardware) : cpu}  ${cycles} cycles `;
  const room = Math.max(0, width - status.length);
  return fit(fit(` ${printable(codeTitle).slice(1 - room)}`, room) + status, width);
}

function sideRows({ monitor }: View, paint: Paint): string[] {
  const { session } = monitor;
  const { computer, map } = session;
  const { a, x, y, sp, p, pc } = computer;
  const instruction = instructionRow(computer, map, pc).split(/ {2,}/).at(-1)!;
  const registers = [`PC ${hex(pc, 4)} ${instruction}`, `A ${hex(a, 2)}  X ${hex(x, 2)}  Y ${hex(y, 2)}`];
  const padded = (row: string): string => fit(` ${row}`, SIDE_WIDTH);
  return [
    ...[...registers, `P ${hex(p, 2)}  ${flagsText(p)}`].map(padded),
    ...monitor.displayRows().map(padded),
    paint.dim(rule(`stack  SP ${hex(sp, 2)}`, SIDE_WIDTH)),
    ...stackRows(session).map(padded),
  ];
}

/** The cursor's row is a third of the way down, unless a file begins there. */
function codeRows({ monitor, listing, cursor }: View, { columns, rows }: Size, paint: Paint): string[] {
  let first = cursor - Math.floor(rows / 3);
  while (first < cursor && listing(first) === undefined) first++;
  return Array.from({ length: rows }, (_, index) => {
    const row = listing(first + index);
    const text = fit(row ? markedText(monitor.session, row) : "", columns);
    return first + index === cursor ? paint.inverse(text) : row?.isCurrent ? paint.bold(text) : text;
  });
}

function paneRows(view: View, { columns, rows }: Size, paint: Paint): string[] {
  const { examined, session } = view.monitor;
  const { computer, map } = session;
  const side = sideRows(view, paint);
  const code = codeRows(view, { columns: columns - SIDE_WIDTH - 1, rows: rows - MEMORY_ROWS - 2 }, paint);
  const first = Math.min(examined, LAST_ADDRESS + 1 - MEMORY_ROWS * BYTES_IN_ROW);
  return [
    paint.inverse(titleRow(view, columns)),
    ...code.map((row, index) => row + paint.dim("│") + (side[index] ?? fit("", SIDE_WIDTH))),
    paint.dim(rule(`memory at ${printable(map.describe(first))}`, columns)),
    ...memoryRows(computer.memory, first, first + MEMORY_ROWS * BYTES_IN_ROW - 1).map((row) => fit(` ${row}`, columns)),
  ];
}

export function draw(view: View, size: Size, paint: Paint): Picture {
  const { columns } = size;
  const isRoomy = columns >= SMALLEST.columns && size.rows >= SMALLEST.rows;
  // A very long reply takes the row of keys too.
  const keys = isRoomy && view.replyLength < size.rows - 1 ? [view.isBusy ? "Running. Esc or ^C stops it." : KEYS] : [];
  const room = size.rows - 1 - keys.length;
  const panes = isRoomy ? paneRows(view, { columns, rows: room - LOG_ROWS - 1 }, paint) : [];
  const logHeight = isRoomy ? Math.min(Math.max(LOG_ROWS, view.replyLength), room) : room;
  const above = logHeight < room ? [...panes.slice(0, room - logHeight - 1), paint.dim("─".repeat(columns))] : [];
  const log = Array.from({ length: logHeight }, (_, index) => fit(view.log.at(index - logHeight) ?? "", columns));
  const prompt = [...(PROMPT + view.input)].slice(1 - columns);
  return {
    rows: [
      ...above,
      ...log,
      fit(prompt.join(""), columns),
      ...keys.map((row) => paint.inverse(fit(` ${row}`, columns))),
    ],
    caret: { row: room, column: prompt.length },
  };
}
