// The commands that read, write, search and number the lines of the program.

import { latin1Text } from "../../base/text.js";
import { isEmpty, rawLines, typedLine } from "../../dialects/mac-family/mac65/lines.js";
import { listedNumber, type Numbering, spellLines } from "../../formats/atari/mac65/list.js";
import {
  isSavedFile,
  LAST_LINE_NUMBER,
  readSavedFile,
  type SavedLine,
  writeSavedFile,
} from "../../formats/atari/mac65/saved-file.js";
import { FormatError } from "../../formats/format-error.js";
import { sourceBytes } from "../../source/encoding.js";
import { fileSource } from "../../source/source.js";
import { EditorError, ERROR } from "./devices.js";
import { Program } from "./program.js";
import { type Dialogue, diskFile, isOnDrive, numbersIn, type Parts, type Workspace } from "./workspace.js";

const STEP = 10;

/** All lines, the one of a number, or those from one number to another. */
function chosenLines({ program }: Workspace, parts: Parts): SavedLine[] {
  const [first, last = first] = numbersIn(parts);
  return program.between(first ?? 0, last ?? LAST_LINE_NUMBER);
}

/** What FIND and REP search: the line as it is listed, without its number. */
function textOf(line: SavedLine): string {
  return spellLines([line], "numbered")[0]!.slice(listedNumber(line.number).length);
}

export function list(workspace: Workspace, parts: Parts, numbering: Numbering = "numbered"): void {
  const lines = chosenLines(workspace, parts);
  workspace.writeText(parts.file, spellLines(lines, numbering));
  if (isOnDrive(parts.file ?? "") && lines.length === workspace.program.lines.length) workspace.markSaved();
}

export function deleteLines({ program }: Workspace, parts: Parts): void {
  const [first = 0, last = first] = numbersIn(parts);
  program.delete(first, last);
}

export function renumber({ program }: Workspace, parts: Parts): void {
  const [first = STEP, step] = numbersIn(parts);
  program.renumber(step === undefined ? STEP : first, step ?? first);
}

export function save(workspace: Workspace, { file }: Parts): void {
  workspace.devices.write(diskFile(file!), writeSavedFile(workspace.program.lines));
  workspace.markSaved();
}

function savedLinesIn(name: string, content: Uint8Array): SavedLine[] {
  try {
    const lines = readSavedFile(content);
    // Spelling them finds a bad token now, while the program in memory is still whole.
    spellLines(lines, "plain");
    return lines;
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    const hint = isSavedFile(content) ? "" : "; ENTER reads text";
    throw new EditorError(ERROR.notSaved, `${name}: ${error.message}${hint}`);
  }
}

export function load(workspace: Workspace, { file, how }: Parts): void {
  const name = diskFile(file!);
  const lines = savedLinesIn(name, workspace.devices.find(name).bytes);
  if (how === undefined) workspace.program = new Program(workspace.program.isText);
  workspace.program.append(lines);
  if (how === undefined) workspace.markSaved();
}

function textLinesIn(name: string, content: Uint8Array, numbering: Numbering): string[] {
  if (isSavedFile(content)) return spellLines(savedLinesIn(name, content), numbering);
  const lines = rawLines(fileSource(name, sourceBytes(content))).filter((line) => !isEmpty(line));
  return lines.map(({ source, start, end }) => latin1Text(source.bytes, start, end));
}

/** If ENTER fails, the program is as it was. */
export function enterFile(workspace: Workspace, { file, how = "" }: Parts): void {
  const name = diskFile(file!);
  const isPlain = /A/i.test(how);
  const texts = textLinesIn(name, workspace.devices.find(name).bytes, isPlain ? "plain" : "numbered");
  const lines = texts.map((text, index) => typedLine(isPlain ? `${(index + 1) * STEP} ${text}` : text));
  if (lines.some(({ ownNumber }) => ownNumber === undefined)) {
    throw new EditorError(ERROR.lineNumber, `${name} has lines without a number: ENTER #${name},A numbers them`);
  }
  const program = new Program(workspace.program.isText);
  if (/M/i.test(how)) program.append(workspace.program.lines);
  for (const line of lines) workspace.showIfWrong(program.enter(line.ownNumber!, line));
  workspace.program = program;
  if (!/M/i.test(how)) workspace.markSaved();
}

export function find(workspace: Workspace, parts: Parts): void {
  const found = chosenLines(workspace, parts).filter((line) => textOf(line).includes(parts.old!));
  for (const line of parts.how === undefined ? found.slice(0, 1) : found) workspace.list(line);
}

/** REP shows a changed line as it stands, not in its columns again. The first syntax error ends the command. */
export function* replace(workspace: Workspace, parts: Parts): Dialogue {
  const { old = "", new: replacement = "", how } = parts;
  for (let line of chosenLines(workspace, parts)) {
    let text = textOf(line);
    for (let at = text.indexOf(old); at >= 0; at = text.indexOf(old, at)) {
      if (how?.toUpperCase() === "Q") {
        workspace.list(line);
        if (!/^\s*Y/i.test(yield "?")) {
          at += old.length;
          continue;
        }
      }
      text = text.slice(0, at) + replacement + text.slice(at + old.length);
      at += replacement.length;
      const entered = workspace.program.replace(line, typedLine(`${line.number} ${text}`));
      if (entered?.diagnostic) return workspace.showIfWrong(entered);
      if (entered) workspace.devices.print(listedNumber(line.number) + text);
      if (how === undefined) return;
      if (entered === undefined) break;
      line = entered.line;
    }
  }
}

/** NUM ends at an empty line, or before a number that is in use. */
export function* numberLines(workspace: Workspace, parts: Parts): Dialogue {
  const { program } = workspace;
  const [first = STEP, second] = numbersIn(parts);
  const step = second ?? first;
  let next = second === undefined ? (program.lines.at(-1)?.number ?? 0) + step : first;
  for (; !program.has(next); next += step) {
    if (next > LAST_LINE_NUMBER) throw new EditorError(ERROR.numbering, `there can be no line ${next}`);
    const text = yield `${next} `;
    if (text.trim() === "") return;
    workspace.showIfWrong(program.enter(next, typedLine(`${next} ${text}`)));
  }
}
