// What CIO asks of a device's handler, and the devices that the ROM has: P:, C:, E:, S: and K:.

import type { Chip } from "../cpu/chip.js";
import { CYCLES_PER_BYTE, statusOfFailure } from "../machine.js";
import type { Demand, Terminal } from "../terminal.js";
import { END_OF_LINE, Status, workingByte } from "./control-block.js";

/** The routines of a handler, in the order of its table. */
export const HANDLER_ENTRIES = ["open", "close", "get", "put", "status", "special"] as const;
export type Entry = (typeof HANDLER_ENTRIES)[number];

/**
 * Each routine gives a status, or throws an error that has one. A byte goes through A, and X selects the control block.
 * `demand` is all that the caller is going to get, of which `get` gives the first byte.
 */
export type Device = Partial<Record<Entry, (demand: Demand) => Status>>;

/** A device's routine as the CPU calls it, which leaves the status in Y. */
export type HandlerRoutine = (demand?: Demand) => void;

export function routineOf(cpu: Chip, device: Device, entry: Entry): HandlerRoutine {
  const movesByte = entry === "get" || entry === "put";
  const otherwise = movesByte || entry === "special" ? Status.NotImplemented : Status.Done;
  return (demand = 1) => {
    try {
      cpu.y = device[entry]?.(demand) ?? otherwise;
    } catch (error) {
      cpu.y = statusOfFailure(error);
    }
    cpu.result = cpu.y;
    if (movesByte && cpu.y <= Status.LastByte) cpu.cycles += CYCLES_PER_BYTE;
  };
}

const GRAPHICS = "♥├▕┘┤┐╱╲◢▗◣▝▘▔▁▖♣┌─┼●▄▎┬┴▌└␛↑↓←→";
/** The codes that move the cursor, clear or ring have nothing to show. */
const EDITING = new Set([0x1b, 0x1c, 0x1d, 0x1e, 0x1f, 0x7d, 0x7e, 0x9c, 0x9d, 0x9e, 0x9f, 0xfd, 0xfe, 0xff]);
const UNLIKE_ASCII: Readonly<Record<number, string>> = { 96: "♦", 123: "♠", 127: "\t" };
const TAB = 0x7f;
export const LAST_TEXT_MODE = 2;
/** The numbers of the commands DRAWTO and FILL. */
const SCREEN_COMMANDS = [17, 18];

/** Inverse video is shown as normal. */
export function textOf(code: number): string {
  if (code === END_OF_LINE) return "\n";
  if (EDITING.has(code)) return "";
  return GRAPHICS[code & 0x7f] ?? UNLIKE_ASCII[code & 0x7f] ?? String.fromCharCode(code & 0x7f);
}

function keyOf(character: string): number {
  if (character === "\n") return END_OF_LINE;
  return character === "\t" ? TAB : (character > "~" ? "?" : character).charCodeAt(0);
}

/** Gives the devices in the order of HATABS. The screen and the printer both print to the terminal. */
export function romDevices(cpu: Chip, terminal: Terminal): Record<"P" | "C" | "E" | "S" | "K", Device> {
  let showsText = true;
  const get = (demand: Demand): Status => {
    const character = terminal.read(demand);
    if (character === "") return Status.EndOfFile;
    cpu.a = keyOf(character);
    return Status.Done;
  };
  const put = (): Status => {
    terminal.print(textOf(cpu.a));
    return Status.Done;
  };
  const setMode = (mode: number): Status => {
    showsText = (mode & 0x0f) <= LAST_TEXT_MODE;
    return Status.Done;
  };
  // No picture is kept: points and lines are taken, and every point reads as the background.
  const getPoint = (): Status => {
    cpu.a = 0;
    return Status.Done;
  };
  return {
    P: { put },
    // No recorder is connected.
    C: { open: () => Status.Timeout },
    E: { open: () => setMode(0), get, put },
    S: {
      open: () => setMode(workingByte(cpu, "aux2")),
      get: getPoint,
      put: () => (showsText ? put() : Status.Done),
      special: () => (SCREEN_COMMANDS.includes(workingByte(cpu, "command")) ? Status.Done : Status.BadCommand),
    },
    K: { get },
  };
}
