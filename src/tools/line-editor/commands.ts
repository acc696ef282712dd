// The editor's commands. Each is a row: how it is written, for people and as a pattern, and what it does.

import { hex } from "../../base/text.js";
import { assemble } from "./assembling.js";
import { deleteLines, enterFile, find, list, load, numberLines, renumber, replace, save } from "./editing.js";
import { changeMemory, displayMemory, loadBinary, saveBinary } from "./memory.js";
import { Program } from "./program.js";
import { type Dialogue, numbersIn, type Parts, type Workspace } from "./workspace.js";

type Action<Result> = (workspace: Workspace, parts: Parts) => Result;

interface Command {
  readonly word: string;
  readonly usage: string;
  readonly help: string;
  readonly pattern: RegExp;
  /** Gives a dialogue if the command has more to ask. */
  readonly start: Action<Dialogue | undefined>;
}

const HIGHEST_ADDRESS = 0x9c1f;

const file = (name: string): string => String.raw`#\s*(?<${name}>[^\s,<]+)`;
const word = (name: string): string => String.raw`(?<${name}>0*[\dA-F]{1,4})`;
const decimal = (name: string): string => String.raw`(?<${name}>\d+(?:\.\d*)?)`;
const NUMBERS = `${decimal("first")}(?: , ${decimal("second")})?`;
const SOUGHT = String.raw`(?<mark>\S)(?<old>(?:(?!\k<mark>).)+)\k<mark>`;
const LISTED = `(?:${file("file")}(?: , (?=\\d)|$))?(?:${NUMBERS})?`;

/** In `syntax`, which is a pattern, a blank stands for any number of them. */
function dialogue(usage: string, syntax: string, help: string, start: Command["start"]): Command {
  const name = /^(?:[A-Z]+|\?)/.exec(usage)![0];
  const pattern = new RegExp(`^${name.replace("?", "\\?")} ${syntax}$`.replaceAll(" ", "\\s*"), "is");
  return { word: name, usage, help, pattern, start };
}

/** Makes a command that asks nothing. */
function command(usage: string, syntax: string, help: string, run: Action<void>): Command {
  return dialogue(usage, syntax, help, (workspace, parts) => void run(workspace, parts));
}

function leave(workspace: Workspace): void {
  workspace.exit = { to: "dos" };
}

export const COMMANDS: readonly Command[] = [
  command(
    "ASM [#SOURCE],[#LISTING],[#OBJECT],[#XREF]",
    `(?:${file("source")})?(?: , (?:${file("listing")})?(?: , (?:${file("object")})?(?: , (?:${file("xref")})?)?)?)?`,
    "assemble; #- is no listing",
    assemble,
  ),
  command("BLOAD #FILE", file("file"), "load an executable into memory", loadBinary),
  command("BSAVE #FILE<FROM,TO", `${file("file")} < ${word("from")} , ${word("to")}`, "save memory", saveBinary),
  command("BYE", "", "leave", leave),
  command("CP", "", "leave", leave),
  command(
    "C ADDRESS<BYTE,...",
    String.raw`${word("from")} <(?<bytes> [\dA-F]*(?: , [\dA-F]*)*)`,
    "change memory",
    changeMemory,
  ),
  command("DDT", "", "debug what is in memory", (workspace) => {
    workspace.exit = { to: "debugger", workspace };
  }),
  command("DEL FIRST[,LAST]", NUMBERS, "delete lines", deleteLines),
  command("DOS", "", "leave", leave),
  command("D FROM[,TO]", `${word("from")}(?: , ${word("to")})?`, "display memory", displayMemory),
  command("ENTER #FILE[,M|,A]", `${file("file")}(?: , (?<how>[MA]))?`, "read text; M merges, A numbers it", enterFile),
  command("FIND/TEXT/[FIRST[,LAST]][,A]", `${SOUGHT} (?:${NUMBERS})?(?: , (?<how>A))?`, "find the first, or all", find),
  command("HELP", "", "list these commands", ({ devices }) => {
    const width = Math.max(...COMMANDS.map(({ usage }) => usage.length)) + 2;
    for (const { usage, help } of COMMANDS) devices.print(usage.padEnd(width) + help);
  }),
  command("LIST [#FILE,][FIRST[,LAST]]", LISTED, "list lines", list),
  command("LOAD #FILE[,A]", `${file("file")}(?: , (?<how>A))?`, "read tokens; A appends", load),
  command("LOMEM ADDRESS", word("from"), "NEW, at another address", (workspace, { from }) => {
    workspace.lowestAddress = Number.parseInt(from!, 16);
    workspace.program = new Program();
  }),
  command("NEW", "", "clear the program, and check syntax", (workspace) => {
    workspace.program = new Program();
  }),
  dialogue("NUM [[FIRST,]STEP]", `(?:${NUMBERS})?`, "number lines until one is empty", numberLines),
  command("PRINT [#FILE,][FIRST[,LAST]]", LISTED, "list without numbers", (workspace, parts) =>
    list(workspace, parts, "plain"),
  ),
  command("REN [[FIRST,]STEP]", `(?:${NUMBERS})?`, "renumber", renumber),
  dialogue(
    "REP/OLD/NEW/[FIRST[,LAST]][,A|,Q]",
    String.raw`${SOUGHT}(?<new>(?:(?!\k<mark>).)*)\k<mark> (?:${NUMBERS})?(?: , (?<how>[AQ]))?`,
    "replace the first, all, or ask",
    replace,
  ),
  command("SAVE #FILE", file("file"), "write tokens", save),
  command("SIZE", "", "show the memory in use", ({ devices, lowestAddress, program }) => {
    const addresses = [lowestAddress, Math.min(lowestAddress + program.size, 0xffff), HIGHEST_ADDRESS];
    devices.print(addresses.map((address) => hex(address, 4)).join("   "));
  }),
  command("TEXT", "", "clear the program, and take any text", (workspace) => {
    workspace.program = new Program(true);
  }),
  command("? $HEX", String.raw`\$${word("from")}`, "convert to decimal", ({ devices }, { from }) =>
    devices.print(`=${Number.parseInt(from!, 16)}`),
  ),
  command("? DECIMAL", decimal("first"), "convert to hex", ({ devices }, parts) => {
    const [value = 0] = numbersIn(parts);
    devices.print(value > 0xffff ? "WHAT?" : `=$${hex(value, 4)}`);
  }),
];
