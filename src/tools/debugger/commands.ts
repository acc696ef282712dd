// The debugger's commands, as one table. A command first reads its arguments and gives back what it will do, so a line
// with a mistake anywhere in it does nothing.

import { alternatives, displayText, latin1Bytes, plural, printable } from "../../base/text.js";
import type { Breakpoint } from "../../debug/breakpoints.js";
import { FLAGS, REGISTERS } from "../../debug/formula.js";
import { instructionRow, memoryRows, numberText, traceRow } from "../../debug/rows.js";
import type { Session, Work } from "../../debug/session.js";
import { runTo, stepBack, stepInto, stepOut, stepOver } from "../../debug/stepping.js";
import { Diagnostic, notesIn } from "../../diagnostics/diagnostic.js";
import { didYouMean } from "../../diagnostics/suggestions.js";
import { LAST_ADDRESS, MEMORY_SIZE } from "../../formats/addresses.js";
import { FormatError } from "../../formats/format-error.js";
import { CommandLine, usageError } from "./command-line.js";
import { assembleLine } from "./line-assembler.js";
import { disassemblyListing, type Listing, markedText, sourceListing, stackRows } from "./listings.js";

/** Does the rest of a command's work, and gives the rows to show. */
type Action = () => readonly string[];

interface Command {
  /** The command's name and then its short forms, with blanks between them. */
  readonly names: string;
  readonly usage: string;
  readonly help: string;
  read(session: Session, line: CommandLine): Action | Work;
}

const ROWS_LISTED = 10;
const BYTES_EXAMINED = 64;
const MATCHES_SHOWN = 16;

export function position({ computer, map }: Session): string {
  return traceRow(computer, map, computer.pc, computer);
}

function breakpointRow(number: number, { kind, description }: Breakpoint): string {
  return `${kind} ${number} at ${description}`;
}

function addBreakpoint(kind: Breakpoint["kind"], { breakpoints }: Session, line: CommandLine): Action {
  if (line.atEnd) {
    const rows = [...breakpoints.byNumber].map(([number, point]) => breakpointRow(number, point));
    return () => (rows.length > 0 ? rows : ["there are no breakpoints or watchpoints"]);
  }
  const location = line.location(kind === "breakpoint" ? "code" : "bytes");
  const size = kind === "breakpoint" ? 1 : line.count(location.size, MEMORY_SIZE);
  const addresses = location.addresses.flatMap((first) =>
    Array.from({ length: size }, (_, at) => (first + at) & 0xffff),
  );
  const [condition, clause] = line.condition();
  const description = location.description + (size > 1 ? `, ${size} bytes` : "") + clause;
  const point = { kind, addresses, condition, description };
  return () => [breakpointRow(breakpoints.add(point), point)];
}

function deleteBreakpoints({ breakpoints }: Session, line: CommandLine): Action {
  const numbers = line.hasMore ? [line.count(1)] : [...breakpoints.byNumber.keys()];
  if (!numbers.every((number) => breakpoints.byNumber.has(number)))
    throw usageError(`no point has the number ${numbers[0]}`);
  return () => {
    breakpoints.remove(numbers);
    return [`deleted ${plural(numbers.length, "point")}`];
  };
}

function set(session: Session, line: CommandLine): Action {
  const name = line.take(/^(\w*)\s*=?/)![1]!.toLowerCase();
  const register = REGISTERS.find((each) => each === name);
  const flag = FLAGS.get(name) ?? 0;
  if (!register && !flag) throw usageError(`set takes ${alternatives([...REGISTERS, ...FLAGS.keys()])}`);
  const value = line.compute(line.formula(), 0, flag ? 1 : register === "pc" ? LAST_ADDRESS : 0xff);
  return () => {
    const { computer } = session;
    if (register) computer[register] = value;
    else computer.p = (computer.p & ~flag) | (value * flag);
    if (register === "pc") session.halt = undefined;
    return [position(session)];
  };
}

function print(_: Session, line: CommandLine): Action {
  const value = line.compute(line.formula());
  return () => [numberText(value)];
}

function examine(session: Session, line: CommandLine): Action {
  const first = line.hasMore ? line.address() : (session.examined + BYTES_EXAMINED) & 0xffff;
  const last = Math.min(first + line.count(BYTES_EXAMINED) - 1, LAST_ADDRESS);
  return () => {
    session.examined = first;
    return memoryRows(session.computer.memory, first, last);
  };
}

function store({ computer }: Session, address: number, bytes: ArrayLike<number>): void {
  for (let index = 0; index < bytes.length; index++) computer.write((address + index) & 0xffff, bytes[index]!);
}

function deposit(session: Session, line: CommandLine): Action {
  const [address, bytes] = [line.address(), line.byteList()];
  return () => {
    store(session, address, bytes);
    return memoryRows(session.computer.memory, address, Math.min(address + bytes.length - 1, LAST_ADDRESS));
  };
}

function search({ computer: { memory }, map }: Session, line: CommandLine): Action {
  const bytes = line.byteList();
  const found = [...memory.keys()].filter((at) => bytes.every((byte, index) => memory[at + index] === byte));
  const rest = found.length > MATCHES_SHOWN ? [`and ${found.length - MATCHES_SHOWN} more`] : [];
  const rows = [...found.slice(0, MATCHES_SHOWN).map((address) => map.describe(address)), ...rest];
  return () => (rows.length > 0 ? rows : ["not found"]);
}

function assemble(session: Session, line: CommandLine): Action {
  const { computer, map } = session;
  const address = line.address();
  if (!line.hasMore) throw line.expected("an instruction");
  const evaluate = (text: string): number => new CommandLine(text.replace(/^\*/, `${address}`), session).operand();
  const bytes = assembleLine(line.rest(), computer.cpu, address, evaluate);
  return () => {
    store(session, address, bytes);
    return [instructionRow(computer, map, address)];
  };
}

function listed(session: Session, listing: Listing, first: number, count: number): Action {
  const rows = Array.from({ length: count }, (_, index) => listing(first + index) ?? []).flat();
  return () => rows.map((row) => markedText(session, row));
}

function disassemble(session: Session, line: CommandLine): Action {
  const address = line.hasMore ? line.address() : session.computer.pc;
  return listed(session, disassemblyListing(session, address), 0, line.count(ROWS_LISTED, MEMORY_SIZE));
}

function list(session: Session, line: CommandLine): Action {
  const { map, computer } = session;
  const address = line.hasMore ? line.address() : computer.pc;
  const site = map.siteAt(address, computer.memory) ?? map.sites.find((each) => each.address === address);
  if (site === undefined)
    throw usageError(`there is no source for ${map.describe(address)}; disassemble shows the code`);
  return listed(session, sourceListing(session, site.line), 1 - ROWS_LISTED / 2, ROWS_LISTED);
}

function registers(session: Session): Action {
  const { cycles, instructions } = session.computer;
  return () => [position(session), `${plural(cycles, "cycle")}, ${plural(instructions, "instruction")}`];
}

function typeLine({ typed }: Session, line: CommandLine): Action {
  const text = line.rest();
  return () => {
    typed.push(text === "^D" ? "" : `${text}\n`);
    return [];
  };
}

function run(session: Session, line: CommandLine): Work {
  return runTo(session, line.hasMore ? line.location("code").addresses : []);
}

function restart(session: Session): Action {
  return () => {
    session.restart();
    return [position(session)];
  };
}

function quit(session: Session): Action {
  return () => {
    session.isOver = true;
    return [];
  };
}

function help(): Action {
  return () => [
    ...COMMANDS.filter(({ read }) => read !== help).map(
      ({ names, usage, help }) => `${`${names.replaceAll(" ", ", ")} ${usage}`.padEnd(34)} ${help}`,
    ),
    "A PLACE is a label, $0600, FILE:LINE or :LINE. A VALUE is like byte[score+x]*2.",
  ];
}

// biome-ignore format: a table
const COMMANDS: readonly Command[] = [
  { names: "step s", usage: "[COUNT]", help: "execute one instruction", read: (session, line) => stepInto(session, line.count(1)) },
  { names: "next n", usage: "[COUNT]", help: "the same, but over a JSR", read: (session, line) => stepOver(session, line.count(1)) },
  { names: "finish f", usage: "", help: "run until this routine returns", read: stepOut },
  { names: "run r continue c", usage: "[PLACE]", help: "go on, as far as the place", read: run },
  { names: "back", usage: "[COUNT]", help: "undo one instruction", read: (session, line) => stepBack(session, line.count(1)) },
  { names: "reverse", usage: "", help: "go back to a breakpoint or watchpoint", read: (session) => stepBack(session, Infinity) },
  { names: "restart", usage: "", help: "load the program afresh", read: restart },
  { names: "break b", usage: "[PLACE] [if VALUE]", help: "stop before the place; alone, list all", read: (...on) => addBreakpoint("breakpoint", ...on) },
  { names: "watch w", usage: "PLACE [COUNT] [if VALUE]", help: "stop after a write to these bytes", read: (...on) => addBreakpoint("watchpoint", ...on) },
  { names: "delete", usage: "[NUMBER]", help: "remove one of those, or all", read: deleteBreakpoints },
  { names: "registers regs", usage: "", help: "show the registers and the cycles", read: registers },
  { names: "stack", usage: "", help: "show the stack and its return addresses", read: (session) => () => stackRows(session) },
  { names: "print p", usage: "VALUE", help: "work out a value", read: print },
  { names: "set", usage: "REGISTER VALUE", help: "change a register or a flag", read: set },
  { names: "examine x", usage: "[PLACE] [COUNT]", help: "show memory", read: examine },
  { names: "deposit", usage: "PLACE BYTES", help: 'change memory; BYTES are like 1 $FF "text"', read: deposit },
  { names: "search", usage: "BYTES", help: "find them in memory", read: search },
  { names: "assemble a", usage: "PLACE INSTRUCTION", help: "put one instruction there", read: assemble },
  { names: "disassemble d", usage: "[PLACE] [COUNT]", help: "show instructions", read: disassemble },
  { names: "list l", usage: "[PLACE]", help: "show source", read: list },
  { names: "type", usage: "[TEXT]", help: "give the program a line; ^D ends its input", read: typeLine },
  { names: "help h ?", usage: "", help: "show this", read: help },
  { names: "quit q", usage: "", help: "leave the debugger", read: quit },
];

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
export function* perform(session: Session, text: string): Generator<void, Outcome> {
  const line = new CommandLine(text, session);
  const word = line.take(/^[^ \t;#]+/)?.[0];
  if (word === undefined) return "done";
  try {
    const work = commandNamed(displayText(latin1Bytes(word))).read(session, line);
    line.finish();
    if (typeof work === "function") for (const row of work()) session.log.row(printable(row));
    else yield* work;
    return typeof work === "function" ? "done" : "moved";
  } catch (thrown) {
    return { error: printable(errorText(thrown)) };
  }
}
