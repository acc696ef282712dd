// ATasm's reports of a program's names: the symbol table (-s), the label file (-l), the C and assembler headers
// (-hc, -ha) and asm-symbols.json (-hv). Editors parse them, so every blank is as ATasm writes it.

import { Char } from "../../../base/characters.js";
import { baseName } from "../../../base/paths.js";
import { compareText, displayText, hex, lowerHex, printable } from "../../../base/text.js";
import type { AtasmOutcome } from "../../../dialects/mac-family/atasm/index.js";
import type { AtasmSymbol } from "../../../dialects/mac-family/atasm/labels.js";
import { commentStart } from "../../../dialects/mac-family/atasm/lines.js";
import { isLocal } from "../../../dialects/mac-family/shared/regions.js";
import type { Job } from "../../../engine/dialect.js";
import type { Line } from "../../../source/source.js";

const ENTRIES_IN_ROW = 3;

interface Entry {
  /** The name is in capitals. */
  readonly name: string;
  readonly symbol: AtasmSymbol;
  /** A name from the command line has no line. */
  readonly line: Line | undefined;
}

function entriesByName({ reportedSymbols, commandLine }: AtasmOutcome, withLocals: boolean): Entry[] {
  const entries = reportedSymbols
    .filter(({ name }) => withLocals || !isLocal(name))
    .map((symbol) => {
      const line = symbol.line.source === commandLine ? undefined : symbol.reportedLine;
      return { name: symbol.name.text.toUpperCase(), symbol, line };
    });
  return entries.sort((one, other) => compareText(one.name, other.name));
}

function byValue(entries: readonly Entry[]): { constants: Entry[]; labels: Entry[] } {
  const sorted = [...entries].sort((one, other) => one.symbol.value - other.symbol.value);
  const withRole = (role: string) => sorted.filter(({ symbol }) => symbol.role === role);
  return { constants: withRole("constant"), labels: withRole("label") };
}

export function symbolTable(outcome: AtasmOutcome): string {
  const entries = entriesByName(outcome, false).filter(({ symbol }) => symbol.role !== "label" || !symbol.scope.prefix);
  let column = 0;
  const cell = ({ name, symbol: { role, value, lastLine }, line }: Entry): string => {
    const text = `${{ label: "", constant: " ", variable: "*" }[role]}${name}: ${lowerHex(value)}`;
    if (lastLine !== undefined && line) {
      column = 1;
      return `${text} [PROC @ '${line.source.name}' ln:${line.number}-${lastLine}]\n`;
    }
    column = (column + 1) % ENTRIES_IN_ROW;
    return `${text}\t\t${column === 0 ? "\n" : ""}`;
  };
  const cells = (isLabel: boolean): string =>
    entries
      .filter(({ symbol }) => (symbol.role === "label") === isLabel)
      .map(cell)
      .join("");
  return `\nEquates:\n${cells(false)}\n\nSymbol table:\n${cells(true)}\n`;
}

export function labelFile(outcome: AtasmOutcome): string {
  return entriesByName(outcome, false)
    .map(({ name, symbol }) => `${lowerHex(symbol.value)} ${name}\n`)
    .join("");
}

/** The constants and the labels of a header. A file that is named in the row above becomes a ditto mark. */
function headerRows(outcome: AtasmOutcome, row: (name: string, value: string, place: string) => string): string[] {
  const { constants, labels } = byValue(entriesByName(outcome, false));
  const width = [...constants, ...labels].reduce((longest, { name }) => Math.max(longest, name.length), 0);
  const fileOf = (entry: Entry | undefined) => entry && printable(entry.line?.source.name ?? "");
  return [constants, labels].map((entries) => {
    const rows = entries.map((entry, index) => {
      const file = fileOf(entry) === fileOf(entries[index - 1]) ? '"' : fileOf(entry);
      return row(entry.name.padEnd(width), hex(entry.symbol.value, 4), `${file} @ ${entry.line?.number ?? 0}`);
    });
    return rows.join("");
  });
}

export function cHeader(outcome: AtasmOutcome, sourceName: string): string {
  const base = printable(baseName(sourceName)).toUpperCase();
  const guard = `_${base.replaceAll(".", "_")}_`;
  const prefix = base.split(".")[0];
  const [constants, labels] = headerRows(
    outcome,
    (name, value, place) => `#define ${prefix}_${name} 0x${value} /* ${place.replaceAll("*/", "* /")} */\n`,
  );
  return `#ifndef ${guard}\n#define ${guard}\n\n/* Constants */\n${constants}\n/* Labels */\n${labels}\n#endif\n`;
}

export function assemblerHeader(outcome: AtasmOutcome): string {
  const [constants, labels] = headerRows(outcome, (name, value, place) => `${name} = $${value} ; ${place}\n`);
  return `\n; CONSTANTS\n${constants}\n; LABELS\n${labels}`;
}

function commentOf(line: Line): string | undefined {
  const start = commentStart(line, line.start);
  if (start === line.end || line.source.bytes[start] !== Char.Semicolon) return undefined;
  return (
    displayText(line.source.bytes, start + 1, line.end)
      .replaceAll("\t", " ")
      .trim() || undefined
  );
}

function jsonEntry({ name, symbol, line }: Entry, defines: Job["defines"]): object {
  const { value: addr, lastLine } = symbol;
  if (line === undefined) {
    const typed = defines[symbol.line.number - 1]?.filter((part) => part !== undefined);
    return { name, addr, cmdln: typed?.join("=") };
  }
  const proc = lastLine && `${line.number}-${lastLine}`;
  return { name, addr, file: line.source.name, ln: line.number, proc, com: commentOf(symbol.line) };
}

/** The letters after `-hv` choose constants, labels, Labels with the local ones, and macros. */
export function symbolsJson(outcome: AtasmOutcome, letters: string, job: Pick<Job, "files" | "defines">): string {
  const has = (letter: string): boolean => (letters || "clm").includes(letter);
  const { constants, labels } = byValue(entriesByName(outcome, true));
  const listOf = (entries: readonly Entry[], isListed: (symbol: AtasmSymbol) => boolean): object[] =>
    entries.filter(({ symbol }) => isListed(symbol)).map((entry) => jsonEntry(entry, job.defines));
  const macros = outcome.macros.map(({ name, line }) => ({
    name: name.text.toUpperCase(),
    file: line.source.name,
    ln: line.number,
    com: commentOf(line),
  }));
  const lists = {
    constants: listOf(constants, ({ isDumped }) => has("c") && isDumped),
    labels: listOf(labels, ({ name }) => (has("l") ? !isLocal(name) : has("L"))),
    macros: has("m") ? macros.sort((one, other) => compareText(one.name, other.name)) : [],
    includes: job.files.paths.reverse().map((file) => ({ file })),
  };
  const members = Object.entries(lists).map(
    ([key, rows]) => `"${key}":[\n${rows.map((row) => JSON.stringify(row)).join(",\n")}\n]\n`,
  );
  return `{\n${members.join(",")}}\n`;
}
