// The debugger's commands, as one table. A command first reads its arguments and gives back what it will do, so a line
// with a mistake anywhere in it does nothing.

import { alternatives, displayText, latin1Bytes, plural, printable } from "../../base/text.js";
import { FLAGS, REGISTERS } from "../../debug/formula.js";
import { instructionRow, memoryRows, numberText } from "../../debug/rows.js";
import type { Session } from "../../debug/session.js";
import type { Motion, Stride } from "../../debug/stepping.js";
import { Diagnostic, notesIn } from "../../diagnostics/diagnostic.js";
import { didYouMean } from "../../diagnostics/suggestions.js";
import { LAST_ADDRESS, MEMORY_SIZE } from "../../formats/addresses.js";
import { FormatError } from "../../formats/format-error.js";
import { type Action, CommandLine, usageError } from "./command-line.js";
import { beam, chips, displayList, input, runToNext, runToScanLine } from "./hardware-commands.js";
import { assembleLine } from "./line-assembler.js";
import { callRows, disassemblyListing, type Listing, markedText, sourceListing, stackRows } from "./listings.js";
import type { Monitor } from "./monitor.js";
import { addPoint, deletePoints, display, restart, undisplay } from "./points.js";

interface Command {
  /** The command's name and then its short forms, with blanks between them. */
  readonly names: string;
  readonly usage: string;
  readonly help: string;
  read(monitor: Monitor, line: CommandLine): Action | Motion;
}

const ROWS_LISTED = 10;
const BYTES_EXAMINED = 64;
const MATCHES_SHOWN = 16;

function set(monitor: Monitor, line: CommandLine): Action {
  const name = line.take(/^(\w*)\s*=?/)![1]!.toLowerCase();
  const register = REGISTERS.find((each) => each === name);
  const flag = FLAGS.get(name) ?? 0;
  if (!register && !flag) throw usageError(`set takes ${alternatives([...REGISTERS, ...FLAGS.keys()])}`);
  const value = line.compute(line.formula(), 0, flag ? 1 : register === "pc" ? LAST_ADDRESS : 0xff);
  return () => {
    const { session } = monitor;
    session.setRegister(register ?? "p", register ? value : (session.computer.p & ~flag) | (value * flag));
    return [monitor.position()];
  };
}

function print(_: Monitor, line: CommandLine): Action {
  const value = line.compute(line.formula());
  return () => [numberText(value)];
}

function examine(monitor: Monitor, line: CommandLine): Action {
  const first = line.hasMore ? line.address() : (monitor.examined + BYTES_EXAMINED) & 0xffff;
  const last = Math.min(first + line.count(BYTES_EXAMINED) - 1, LAST_ADDRESS);
  return () => {
    monitor.examined = first;
    return memoryRows(monitor.session.computer.memory, first, last);
  };
}

function deposit({ session }: Monitor, line: CommandLine): Action {
  const [address, bytes] = [line.address(), line.byteList()];
  return () => {
    session.write(address, bytes);
    return memoryRows(session.computer.memory, address, Math.min(address + bytes.length - 1, LAST_ADDRESS));
  };
}

function search({ session: { computer, map } }: Monitor, line: CommandLine): Action {
  const { memory } = computer;
  const bytes = line.byteList();
  const found = [...memory.keys()].filter((at) => bytes.every((byte, index) => memory[at + index] === byte));
  const rest = found.length > MATCHES_SHOWN ? [`and ${found.length - MATCHES_SHOWN} more`] : [];
  const rows = [...found.slice(0, MATCHES_SHOWN).map((address) => map.describe(address)), ...rest];
  return () => (rows.length > 0 ? rows : ["not found"]);
}

function assemble({ session }: Monitor, line: CommandLine): Action {
  const { computer, map } = session;
  const address = line.address();
  if (!line.hasMore) throw line.expected("an instruction");
  const evaluate = (text: string): number => new CommandLine(text.replace(/^\*/, `${address}`), session).operand();
  const bytes = assembleLine(line.rest(), computer.cpu, address, evaluate);
  return () => {
    session.write(address, bytes);
    return [instructionRow(computer, map, address)];
  };
}

function listed(session: Session, listing: Listing, first: number, count: number): Action {
  const rows = Array.from({ length: count }, (_, index) => listing(first + index) ?? []).flat();
  return () => rows.map((row) => markedText(session, row));
}

function disassemble({ session }: Monitor, line: CommandLine): Action {
  const address = line.hasMore ? line.address() : session.computer.pc;
  return listed(session, disassemblyListing(session, address), 0, line.count(ROWS_LISTED, MEMORY_SIZE));
}

function list({ session }: Monitor, line: CommandLine): Action {
  const { map, computer } = session;
  const place = line.hasMore
    ? line.location("bytes").place
    : { addresses: [computer.pc], line: session.statement?.line };
  const address = place.addresses[0]!;
  const site =
    place.sites?.[0] ?? map.siteAt(address, computer.memory) ?? map.sites.find((each) => each.address === address);
  const middle = place.line ?? site?.line;
  if (middle === undefined)
    throw usageError(`there is no source for ${map.describe(address)}; disassemble shows the code`);
  return listed(session, sourceListing(session, middle), 1 - ROWS_LISTED / 2, ROWS_LISTED);
}

function registers(monitor: Monitor): Action {
  const { cycles, instructions } = monitor.session.computer;
  return () => [monitor.position(), `${plural(cycles, "cycle")}, ${plural(instructions, "instruction")}`];
}

function typeLine({ session }: Monitor, line: CommandLine): Action {
  const text = line.rest();
  return () => {
    session.type(text === "^D" ? "" : `${text}\n`);
    return [];
  };
}

function run(_: Monitor, line: CommandLine): Motion {
  return { kind: "run", to: line.hasMore ? line.location("code").place : undefined };
}

function stepping(kind: "into" | "over" | "back", by: Stride): Command["read"] {
  return (_, line) => ({ kind, by, count: line.count(1) });
}

function quit(monitor: Monitor): Action {
  return () => {
    monitor.isOver = true;
    return [];
  };
}

/** Each of the two pages fits on a screen of 24 rows. */
function help(_: Monitor, line: CommandLine): Action {
  const isMore = line.take(/^more\b/i) !== undefined;
  return () => [
    ...(isMore ? FURTHER_COMMANDS : BASIC_COMMANDS)
      .filter(({ read }) => read !== help)
      .map(({ names, usage, help }) => `${`${names.replaceAll(" ", ", ")} ${usage}`.padEnd(34)} ${help}`),
    isMore
      ? "Before its if, a breakpoint or watchpoint takes hit COUNT and bank NUMBER."
      : "A PLACE is a label, $0600 or [FILE]:LINE; a VALUE, byte[score+x]. See help more.",
  ];
}

// biome-ignore format: a table
const BASIC_COMMANDS: readonly Command[] = [
  { names: "step s", usage: "[COUNT]", help: "execute one instruction", read: stepping("into", "instruction") },
  { names: "next n", usage: "[COUNT]", help: "the same, but over a JSR", read: stepping("over", "instruction") },
  { names: "finish f", usage: "", help: "run until this routine returns", read: () => ({ kind: "out" }) },
  { names: "run r continue c", usage: "[PLACE]", help: "go on, as far as the place", read: run },
  { names: "back", usage: "[COUNT]", help: "undo one instruction", read: stepping("back", "instruction") },
  { names: "reverse", usage: "", help: "go back to a breakpoint or watchpoint", read: () => ({ kind: "reverse" }) },
  { names: "restart", usage: "", help: "build the program, and load it afresh", read: restart },
  { names: "break b", usage: "[PLACE] [if VALUE]", help: "stop before the place; alone, list all", read: (...on) => addPoint(...on, "execute") },
  { names: "watch w", usage: "PLACE [COUNT] [if VALUE]", help: "stop after a write to these bytes", read: (...on) => addPoint(...on, "write") },
  { names: "delete", usage: "[NUMBER]", help: "remove one of those, or all", read: deletePoints },
  { names: "registers regs", usage: "", help: "show the registers and the cycles", read: registers },
  { names: "stack", usage: "", help: "show the stack and its return addresses", read: ({ session }) => () => stackRows(session) },
  { names: "print p", usage: "VALUE", help: "work out a value", read: print },
  { names: "set", usage: "REGISTER VALUE", help: "change a register or a flag", read: set },
  { names: "examine x", usage: "[PLACE] [COUNT]", help: "show memory", read: examine },
  { names: "deposit", usage: "PLACE BYTES", help: 'change memory; BYTES are like 1 $FF "text"', read: deposit },
  { names: "search", usage: "BYTES", help: "find them in memory", read: search },
  { names: "assemble a", usage: "PLACE INSTRUCTION", help: "put one instruction there", read: assemble },
  { names: "disassemble d", usage: "[PLACE] [COUNT]", help: "show instructions", read: disassemble },
  { names: "list l", usage: "[PLACE]", help: "show source", read: list },
  { names: "type", usage: "[TEXT]", help: "give the program a line; ^D ends its input", read: typeLine },
  { names: "help h ?", usage: "[more]", help: "show this", read: help },
  { names: "quit q", usage: "", help: "leave the debugger", read: quit },
];

// biome-ignore format: a table
const FURTHER_COMMANDS: readonly Command[] = [
  { names: "stepline sl", usage: "[COUNT]", help: "execute one line, into a call or macro", read: stepping("into", "line") },
  { names: "nextline nl", usage: "[COUNT]", help: "the same, but over them", read: stepping("over", "line") },
  { names: "backline bl", usage: "[COUNT]", help: "undo one line", read: stepping("back", "line") },
  { names: "rwatch", usage: "PLACE [COUNT] [if VALUE]", help: "stop after a read of them", read: (...on) => addPoint(...on, "read") },
  { names: "awatch", usage: "PLACE [COUNT] [if VALUE]", help: "stop after a read or a write", read: (...on) => addPoint(...on, "read", "write") },
  { names: "where bt", usage: "", help: "show the calls, interrupts and macros", read: ({ session }) => () => callRows(session) },
  { names: "display", usage: "[VALUE]", help: "keep a value on show", read: display },
  { names: "undisplay", usage: "[NUMBER]", help: "take one off, or all", read: undisplay },
  { names: "frame", usage: "[COUNT]", help: "run to the start of the next frame", read: (...on) => runToNext("frame", ...on) },
  { names: "scanline", usage: "[LINE]", help: "run to that scan line, or the next", read: runToScanLine },
  { names: "interrupt", usage: "[COUNT]", help: "run into the next interrupt", read: (...on) => runToNext("interrupt", ...on) },
  { names: "beam", usage: "", help: "show the frame, scan line and cycle", read: beam },
  { names: "chips", usage: "[NAME]", help: "show the chips' registers", read: chips },
  { names: "dlist", usage: "[PLACE]", help: "show the display list", read: displayList },
  { names: "input", usage: "CONTROL", help: "move a stick or press a key, as a script does", read: input },
];

const COMMANDS = [...BASIC_COMMANDS, ...FURTHER_COMMANDS];

function commandNamed(word: string): Command {
  const command = COMMANDS.find(({ names }) => names.split(" ").includes(word.toLowerCase()));
  if (command) return command;
  const names = COMMANDS.flatMap((each) => each.names.split(" "));
  throw usageError(`there is no command "${word}"`, [
    ...didYouMean(word, names),
    { message: "help lists the commands" },
  ]);
}

export type Outcome = "moved" | "done" | { readonly error: string };

/** A FormatError comes from a disk that does not take a file which the program has left open. */
function errorText(thrown: unknown): string {
  if (thrown instanceof FormatError) return thrown.message;
  if (!(thrown instanceof Diagnostic)) throw thrown;
  const [note] = notesIn(thrown);
  return note ? `${thrown.message}; ${note.message}` : thrown.message;
}

/** Carries out one line. A line that starts with `;` or `#` is a comment. */
export function* perform(monitor: Monitor, text: string): Generator<void, Outcome> {
  const line = new CommandLine(text, monitor.session);
  const word = line.take(/^[^ \t;#]+/)?.[0];
  if (word === undefined) return "done";
  try {
    const work = commandNamed(displayText(latin1Bytes(word))).read(monitor, line);
    line.finish();
    if (typeof work === "function") for (const row of work()) monitor.log.row(printable(row));
    else yield* monitor.move(work);
    return typeof work === "function" ? "done" : "moved";
  } catch (thrown) {
    return { error: printable(errorText(thrown)) };
  }
}
