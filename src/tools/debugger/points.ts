// The commands that set breakpoints, watchpoints and values on show, and `restart`, which carries them to a new build.

import { plural } from "../../base/text.js";
import type { Breakpoint, Trigger } from "../../debug/breakpoints.js";
import { lineText } from "../../debug/rows.js";
import type { Session } from "../../debug/session.js";
import { Diagnostic } from "../../diagnostics/diagnostic.js";
import { MEMORY_SIZE } from "../../formats/addresses.js";
import type { Line } from "../../source/source.js";
import { type Action, CommandLine, type Location, usageError } from "./command-line.js";
import { linesOf } from "./listings.js";
import type { Monitor } from "./monitor.js";

const HIGHEST_BANK = 0xff;
const CLAUSE = /^(bank|hit)\s+(?!if\s)/i;

interface Reading {
  readonly point: Breakpoint;
  readonly description: string;
  /** All that follows the place, as it was typed. */
  readonly clauses: string;
}

// clauses = [count] {("bank" | "hit") value} [condition]
function readClauses(session: Session, line: CommandLine, triggers: readonly Trigger[], location: Location): Reading {
  const clauses = line.remainder;
  let { place, description } = location;
  let clause = line.take(CLAUSE);
  if (!triggers.includes("execute")) {
    const size = clause ? location.size : line.count(location.size, MEMORY_SIZE);
    const bytesFrom = (first: number): number[] => Array.from({ length: size }, (_, at) => (first + at) & 0xffff);
    place = { addresses: place.addresses.flatMap(bytesFrom), line: place.line };
    if (size > 1) description += `, ${size} bytes`;
    if (triggers.includes("read")) description += triggers.includes("write") ? ", read or written" : ", read";
  }
  let point: Breakpoint = { ...place, triggers };
  for (clause ??= line.take(CLAUSE); clause; clause = line.take(CLAUSE)) {
    const isBank = clause[1]!.toLowerCase() === "bank";
    if (isBank && !session.computer.hardware) throw usageError("only the hardware has banks; start with --hardware");
    const value = isBank ? line.number(0, HIGHEST_BANK) : line.count(1);
    point = isBank ? { ...point, bank: value } : { ...point, stopsAtHit: (count) => count >= value };
    description += isBank ? `, in bank ${value}` : `, from hit ${value} on`;
  }
  const [condition, text] = line.condition();
  return { point: { ...point, condition }, description: description + text, clauses };
}

function readPoint(
  session: Session,
  line: CommandLine,
  triggers: readonly Trigger[],
): Reading & Pick<Location, "note"> {
  const location = line.location(triggers.includes("execute") ? "code" : "bytes");
  return { ...readClauses(session, line, triggers, location), note: location.note };
}

/** A point on a line is remembered by its file, since `:12` means another file once the program has moved on. */
function install(monitor: Monitor, { point, description, clauses }: Reading, text: string, known?: number): string {
  const number = monitor.session.breakpoints.add(point, known);
  const row = `${point.triggers.includes("execute") ? "breakpoint" : "watchpoint"} ${number} at ${description}`;
  monitor.points.set(number, { row, text: point.line ? clauses : text });
  return row;
}

export function addPoint(monitor: Monitor, line: CommandLine, ...triggers: Trigger[]): Action {
  if (line.atEnd) {
    const rows = [...monitor.points.values()].map(({ row }) => row);
    return () => (rows.length > 0 ? rows : ["there are no breakpoints or watchpoints"]);
  }
  const text = line.remainder;
  const reading = readPoint(monitor.session, line, triggers);
  return () => [install(monitor, reading, text), ...(reading.note ? [reading.note] : [])];
}

function remove({ session, points }: Monitor, numbers: readonly number[]): void {
  session.breakpoints.remove(numbers);
  for (const number of numbers) points.delete(number);
}

export function deletePoints(monitor: Monitor, line: CommandLine): Action {
  const numbers = line.hasMore ? [line.count(1)] : [...monitor.points.keys()];
  if (!numbers.every((number) => monitor.points.has(number))) throw usageError(`no point has the number ${numbers[0]}`);
  return () => {
    remove(monitor, numbers);
    return [`deleted ${plural(numbers.length, "point")}`];
  };
}

export function display(monitor: Monitor, line: CommandLine): Action {
  if (line.atEnd) return () => (monitor.displays.length > 0 ? monitor.displayRows() : ["no value is on show"]);
  const [text, formula] = [line.remainder.trim(), line.formula()];
  return () => {
    monitor.displays.push({ text, formula });
    return monitor.displayRows().slice(-1);
  };
}

export function undisplay(monitor: Monitor, line: CommandLine): Action {
  const number = line.hasMore ? line.count(1) : undefined;
  if (number !== undefined && number > monitor.displays.length) throw usageError(`no value has the number ${number}`);
  return () => {
    monitor.displays = monitor.displays.filter((_, index) => number !== undefined && index + 1 !== number);
    return monitor.displayRows();
  };
}

/** Finds a line again in its edited file: of the lines with its text, the one with the most of its old neighbours. */
function movedNumber({ map }: Session, old: Line): number {
  const source = map.beginnings.bytes().get(old.source.name)?.[0]?.line.source;
  const [before, after] = [linesOf(old.source).map(lineText), source ? linesOf(source).map(lineText) : []];
  const from = old.number - 1;
  const score = (index: number): number =>
    [-3, -2, -1, 1, 2, 3].filter((step) => after[index + step] === before[from + step]).length -
    Math.abs(index - from) / (before.length + after.length);
  const alike = [...after.keys()].filter((index) => after[index] === before[from]);
  return (alike.sort((one, other) => score(other) - score(one))[0] ?? from) + 1;
}

/** Gives the rows of `attempt`, or says what is dropped if the new build does not have what it names. */
function orDropped(what: string, attempt: () => string[]): string[] {
  try {
    return attempt();
  } catch (thrown) {
    if (!(thrown instanceof Diagnostic)) throw thrown;
    return [`${what} is dropped: ${thrown.message}`];
  }
}

function carryOver(monitor: Monitor): string[] {
  const { session } = monitor;
  const [points, displays] = [new Map(session.breakpoints.byNumber), monitor.displays.splice(0)];
  const texts = new Map(monitor.points);
  remove(monitor, [...points.keys()]);
  const pointRows = [...points].flatMap(([number, { line, triggers }]) =>
    orDropped(`point ${number}`, () => {
      const text = (line ? `"${line.source.name}":${movedNumber(session, line)} ` : "") + texts.get(number)!.text;
      return [install(monitor, readPoint(session, new CommandLine(text, session), triggers), text, number)];
    }),
  );
  const displayRows = displays.flatMap(({ text }) =>
    orDropped(`the value ${text}`, () => {
      monitor.displays.push({ text, formula: new CommandLine(text, session).formula() });
      return [];
    }),
  );
  return [...pointRows, ...displayRows];
}

export function restart(monitor: Monitor): Action {
  return () => {
    const rebuilt = monitor.subject.rebuild?.();
    monitor.session.restart(rebuilt);
    if (rebuilt === undefined) return monitor.stopRows();
    monitor.subject = rebuilt;
    return [`${rebuilt.name} has changed, and is loaded anew`, ...carryOver(monitor), ...monitor.stopRows()];
  };
}
