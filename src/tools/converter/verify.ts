// Assembles the converted files and compares the result with the source's: every byte, in the order of assembly, with
// the addresses at which it loads and runs. What is wrong is traced back to statements.

import { dollarHex } from "../../base/text.js";
import { wordAt } from "../../base/words.js";
import { locationOf } from "../../diagnostics/presentation.js";
import { build } from "../../driver/build.js";
import type { DialectName } from "../../driver/registry.js";
import type { Settings } from "../../driver/settings.js";
import type { ObjectCode } from "../../engine/object-code.js";
import { storedFragments } from "../../engine/object-code.js";
import { XEX_MARKER } from "../../formats/atari/xex.js";
import type { OutputFile } from "./files.js";
import { bodiesOf, expanded, isContent, printed, type Statement } from "./ir/statements.js";

/** An error that the target has given for a line of a converted file. */
export interface Complaint {
  readonly file: string;
  readonly line: number;
  readonly message: string;
}

/** Bytes that lie one after another. An address that cannot be told is undefined. */
interface Piece {
  readonly bytes: Uint8Array;
  readonly loadAddress: number | undefined;
  readonly runAddress: number | undefined;
}

export interface SourcePiece extends Piece {
  readonly loadAddress: number;
  readonly runAddress: number;
  /** Of its first byte, in the emitter. */
  readonly offset: number;
  /** Whether it starts a block even if the last one ends just before it. */
  readonly isBreak: boolean;
}

export type Built =
  | { readonly complaints: readonly Complaint[] }
  /** There is no file if its format cannot hold the program. */
  | { readonly pieces: readonly Piece[]; readonly file: Uint8Array | undefined };

export interface Flaw {
  /** Undefined if none is to blame. */
  readonly statement: Statement | undefined;
  readonly message: string;
}

export function piecesOf(objectCode: ObjectCode): SourcePiece[] {
  return storedFragments(objectCode).map(({ start, end, loadAddress, runAddress, isBreak = false }) => ({
    isBreak,
    bytes: objectCode.bytes.subarray(start, end),
    loadAddress,
    runAddress,
    offset: start,
  }));
}

export function builtByPoly65(
  files: readonly OutputFile[],
  dialect: DialectName,
  settings: Pick<Settings, "cpu" | "format">,
): Built {
  const byName = new Map(files.map(({ name, bytes }) => [name.toLowerCase(), { path: name, bytes }]));
  const host = { read: (path: string) => byName.get(path.toLowerCase()) };
  const { ok, outcome, diagnostics, output } = build(host.read(files[0]!.name)!, { host, dialect, ...settings });
  if (outcome?.errorCount === 0) return { pieces: piecesOf(outcome.code), file: ok ? output : undefined };
  const complaints = diagnostics
    .filter(({ severity }) => severity === "error")
    .map(({ span, frame: innermost, message }) => {
      let place = span;
      for (let frame = innermost; frame; frame = frame.parent) if (frame.kind !== "file") place = frame.call;
      return { file: "", line: 0, ...(place && locationOf(place)), message };
    });
  return { complaints };
}

/** The statements that were assembled and have bytes, each with the one that is printed for it. */
function* sourcesOfBytes(
  statements: readonly Statement[],
): Generator<readonly [source: Statement, printed: Statement]> {
  for (const statement of statements) {
    if (statement.is === "include" || statement.is === "condition")
      for (const body of bodiesOf(statement)) yield* sourcesOfBytes(body);
    else for (const part of expanded([statement])) if (part.assembled && isContent(part)) yield [part, statement];
  }
}

/** Takes the headers out of a file whose source has written them as data, as that for ca65 does. */
export function unpacked(
  file: Uint8Array,
  statements: readonly Statement[],
  expected: readonly SourcePiece[],
): Piece[] {
  const headers = new Set<number>();
  const live = (list: readonly Statement[]): Statement[] =>
    list.flatMap((each) =>
      each.is === "condition"
        ? live(each.branches.find(({ isTaken }) => isTaken)?.body ?? [])
        : each.is === "include"
          ? live(each.body)
          : [each],
    );
  for (const statement of live(statements))
    if (statement.is === "origin" && statement.hasHeader && statement.leads !== "within")
      headers.add(statement.firstByte!);
  const pieces: Piece[] = [];
  let [position, address, last] = [0, 0, -1];
  for (const { bytes, offset } of expected) {
    if (headers.has(offset)) {
      if (address <= last) break;
      if (wordAt(file, position) === XEX_MARKER) position += 2;
      [address, last] = [wordAt(file, position), wordAt(file, position + 2)];
      position += 4;
    }
    const isInBlock = address <= last;
    pieces.push({
      bytes: file.subarray(position, position + bytes.length),
      loadAddress: isInBlock ? address : undefined,
      runAddress: undefined,
    });
    position += bytes.length;
    address += bytes.length;
  }
  return [...pieces, { bytes: file.subarray(position), loadAddress: undefined, runAddress: undefined }];
}

interface Cell {
  readonly byte: number;
  readonly loadAddress: number | undefined;
  readonly runAddress: number | undefined;
  readonly offset: number;
}

function* cellsOf(pieces: readonly (Piece & { readonly offset?: number })[]): Generator<Cell, undefined> {
  const at = (address: number | undefined, index: number) =>
    address === undefined ? address : (address + index) & 0xffff;
  for (const { bytes, loadAddress, runAddress, offset = 0 } of pieces) {
    for (const [index, byte] of bytes.entries())
      yield { byte, loadAddress: at(loadAddress, index), runAddress: at(runAddress, index), offset: offset + index };
  }
}

function differenceOf(wanted: Cell, found: Cell | undefined): string | undefined {
  const what = `the byte at ${dollarHex(wanted.runAddress!)}`;
  if (found === undefined) return `${what} is missing`;
  const stray = (["runAddress", "loadAddress"] as const).find(
    (each) => wanted[each] !== undefined && (found[each] ?? wanted[each]) !== wanted[each],
  );
  if (stray)
    return `${what} ${stray === "runAddress" ? "is" : "loads"} at ${dollarHex(found[stray]!)}, not at ${dollarHex(wanted[stray]!)}`;
  return found.byte === wanted.byte ? undefined : `${what} is ${dollarHex(found.byte)}, not ${dollarHex(wanted.byte)}`;
}

/** Empty if the conversion is proved. */
export function flawsOf(
  built: Built,
  expected: readonly Piece[],
  statements: readonly Statement[],
  files: readonly OutputFile[],
): Flaw[] {
  if ("complaints" in built) {
    const macros = [...printed(statements)].filter(({ is }) => is === "macro");
    const owners = new Map(macros.flatMap((macro) => [...printed([macro])].map((each) => [each, macro] as const)));
    const pages = new Map(files.map(({ name, page }) => [name, page]));
    return built.complaints.map(({ file, line, message }) => {
      const statement = pages.get(file)?.statements[line - 1];
      return { statement: statement && (owners.get(statement) ?? statement), message };
    });
  }
  const sources = [...sourcesOfBytes(statements)];
  const flaws: Flaw[] = [];
  const cells = cellsOf(built.pieces);
  let index = 0;
  for (const wanted of cellsOf(expected)) {
    const found = cells.next().value;
    const message = differenceOf(wanted, found);
    if (message === undefined) continue;
    while ((sources[index + 1]?.[0].assembled?.offset ?? Number.POSITIVE_INFINITY) <= wanted.offset) index++;
    const [source, statement] = sources[index] ?? [];
    // Another opcode or another place moves labels, which explains all that differs before and after.
    const isOpcode = source?.is === "instruction" && source.assembled!.offset === wanted.offset;
    if (isOpcode || differenceOf(wanted, found && { ...found, byte: wanted.byte })) return [{ statement, message }];
    if (flaws.at(-1)?.statement !== statement || flaws.length === 0) flaws.push({ statement, message });
  }
  return flaws.length === 0 && cells.next().value
    ? [{ statement: undefined, message: "it has bytes that the source has not" }]
    : flaws;
}
